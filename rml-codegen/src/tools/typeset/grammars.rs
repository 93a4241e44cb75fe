//! Datatypes, dynamics and contexts as grammars, with the lines that their author chose.

use super::Writer;
use super::document::{Block, Formula, Production, Style};
use crate::base::source::Span;
use crate::syntax::{Constructor, Rule};

type Alternative = (Span, Formula);

impl Writer<'_> {
    pub fn constructors(&self, constructors: &[Constructor]) -> Vec<Alternative> {
        let alternative = |Constructor { name, fields, .. }: &Constructor| {
            let word = Formula::of(Style::Constructor, &*name.text);
            let Some(last) = fields.last() else { return (name.span, word) };
            (name.span.to(last.span), word.parentheses(fields.iter().map(|ty| self.field(ty))))
        };
        constructors.iter().map(alternative).collect()
    }

    pub fn patterns(&mut self, rules: &[Rule]) -> Vec<Alternative> {
        let alternative = |rule: &Rule| {
            let pattern = Formula::joined(self.terms(&rule.arguments), ",");
            (rule.span, self.with_conditions(pattern, &rule.premises))
        };
        rules.iter().map(alternative).collect()
    }

    /// An extension starts with an ellipsis, for the alternatives that there were.
    pub fn grammar(&mut self, mut left: Formula, is_extension: bool, alternatives: &[Alternative]) {
        let code = self.code;
        let share_a_line = |(a, _): &Alternative, (b, _): &Alternative| {
            !code[a.end as usize..b.start as usize].contains('\n')
        };
        for (index, line) in alternatives.chunk_by(share_a_line).enumerate() {
            let old = (is_extension && index == 0).then(|| Formula::of(Style::Plain, "…"));
            let right =
                Formula::joined(old.into_iter().chain(line.iter().map(|it| it.1.clone())), "|");
            let sign = if index == 0 { "::=" } else { "|" };
            self.production(std::mem::take(&mut left), sign, right, line[line.len() - 1].0);
        }
    }

    /// It takes the comments up to the end of `span`.
    pub fn production(&mut self, left: Formula, sign: &'static str, right: Formula, span: Span) {
        let comment = self.comments.through(span.end).join(" ");
        let production = Production { left, sign, right, comment };
        match self.blocks.last_mut() {
            Some(Block::Grammar(productions)) => productions.push(production),
            _ => self.blocks.push(Block::Grammar(vec![production])),
        }
    }
}
