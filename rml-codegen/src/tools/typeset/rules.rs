//! Rules as inference figures.

use super::Writer;
use super::document::{Block, Figure, Formula, Piece, Style};
use super::names::variable;
use crate::syntax::{Goal, GoalKind, Head, Mention, Rule, Sequent, Shape, Term};

impl Writer<'_> {
    /// Each rule comes with its arrow, which only those of reductions and transitions use.
    /// Figures stand side by side, except that a comment keeps to the rules that it is about.
    pub fn rules(&mut self, rules: &[(&Rule, &str)]) {
        let (mut is_under_comment, mut is_closed) = (false, true);
        for &(rule, arrow) in rules {
            let gap = &self.code[self.code_before(rule.span).len()..rule.span.start as usize];
            is_closed |= is_under_comment && gap.matches('\n').count() > 1;
            let leading = self.comments.before(rule.span.start);
            let own = self.comments.through(rule.span.end);
            let (has_own, has_comment) = (!own.is_empty(), !own.is_empty() || !leading.is_empty());
            self.prose([leading, own].concat());
            let figure = self.figure(rule, arrow);
            match self.blocks.last_mut() {
                Some(Block::Figures(figures)) if !is_closed => figures.push(figure),
                _ => {
                    self.blocks.push(Block::Figures(vec![figure]));
                    is_under_comment = has_comment;
                }
            }
            is_closed = has_own;
        }
    }

    fn figure(&mut self, rule: &Rule, arrow: &str) -> Figure {
        self.contexts.clear();
        // From the inputs to the results, so that a context is known as one where it is plugged.
        let inputs = self.terms(&rule.arguments);
        let written_below = |goal: &&Goal| rule.conclusion.contains(goal.span);
        let (conditions, above) =
            rule.premises.split_at(rule.premises.iter().take_while(written_below).count());
        let premises = above.iter().map(|goal| self.goal(goal)).collect();
        let empty = Formula::default();
        let conclusion = match &rule.head {
            Head::Relation(name) => {
                self.with_results(empty.sign(&name.text).parentheses(inputs), &rule.results)
            }
            Head::Sequent(shape) => sequent(*shape, inputs, self.terms(&rule.results)),
            Head::Arrow => {
                Formula::joined(inputs.into_iter().chain(self.terms(&rule.results)), arrow)
            }
            Head::Strict => empty.keyword("strict").then(Formula::joined(inputs, ",")),
        };
        let conclusion = self.with_conditions(conclusion, conditions);
        Figure {
            name: rule.name.as_ref().map(ToString::to_string),
            premises: (!matches!(rule.head, Head::Strict)).then_some(premises),
            conclusion: self.with_mentions(conclusion, &rule.mentions),
        }
    }

    fn goal(&mut self, goal: &Goal) -> Formula {
        let empty = Formula::default();
        match &goal.kind {
            GoalKind::Prove(call, results) => {
                let call = self.term(call);
                self.with_results(call, results)
            }
            GoalKind::Sequent(None, sequent) => self.sequent(sequent),
            GoalKind::Sequent(Some(name), sequent) => {
                self.name(name, true).parentheses([self.sequent(sequent)])
            }
            GoalKind::Rewrite(from, to) => Formula::joined([self.term(from), self.term(to)], "⟹"),
            GoalKind::Equal(left, right) => {
                Formula::joined([self.term(left), self.term(right)], "=")
            }
            GoalKind::Let(pattern, value) => empty
                .keyword("let")
                .then(Formula::joined([self.term(pattern), self.term(value)], "=")),
            GoalKind::Each(goals, count) => {
                let all = self.conjunction(goals);
                self.overlined(all, count.as_ref())
            }
            GoalKind::Not(goals) => empty.sign("¬").parentheses([self.conjunction(goals)]),
            GoalKind::Else(goals, error) => {
                self.scope(goals).keyword("else").group(self.term(error))
            }
            GoalKind::Try(call, results) => {
                let call = empty.keyword("try").then(self.term(call));
                self.with_results(call, results)
            }
            GoalKind::With(goal, mentions) => {
                let goal = self.goal(goal);
                self.with_mentions(goal, mentions)
            }
            GoalKind::Forall(names, goals) => {
                let names = Formula::joined(names.iter().map(|name| variable(&name.text)), ",");
                empty.sign("∀").then(names).sign(".").with(Piece::Break).group(self.scope(goals))
            }
            GoalKind::Assume(hypothesis, goals) => empty
                .keyword("assume")
                .group(self.goal(hypothesis))
                .keyword("in")
                .group(self.scope(goals)),
        }
    }

    fn conjunction(&mut self, goals: &[Goal]) -> Formula {
        let conjunct = |goal: &Goal| match goal.kind {
            // These would seem to reach over the next.
            GoalKind::Forall(..) | GoalKind::Assume(..) if goals.len() > 1 => {
                Formula::default().parentheses([self.goal(goal)])
            }
            _ => self.goal(goal),
        };
        Formula::joined(goals.iter().map(conjunct), "∧")
    }

    fn scope(&mut self, goals: &[Goal]) -> Formula {
        let all = self.conjunction(goals);
        if goals.len() == 1 { all } else { Formula::default().parentheses([all]) }
    }

    pub fn sequent(&mut self, written: &Sequent) -> Formula {
        let subject = self.code_before(written.inputs[written.shape.inherited].span);
        let is_step =
            written.shape.relates.is_none() && !subject.ends_with("|-") && !subject.ends_with('⊢');
        let (inputs, outputs) = (self.terms(&written.inputs), self.terms(&written.outputs));
        match is_step {
            true => Formula::joined(inputs.into_iter().chain(outputs), "→"),
            false => sequent(written.shape, inputs, outputs),
        }
    }

    fn with_results(&mut self, call: Formula, results: &[Term]) -> Formula {
        match results {
            [] => call,
            [only] => Formula::joined([call, self.term(only)], "⇒"),
            _ => Formula::joined([call, Formula::default().parentheses(self.terms(results))], "⇒"),
        }
    }

    pub fn with_conditions(&mut self, formula: Formula, conditions: &[Goal]) -> Formula {
        if conditions.is_empty() {
            return formula;
        }
        Formula::default().group(formula).keyword("when").group(self.conjunction(conditions))
    }

    fn with_mentions(&mut self, formula: Formula, mentions: &[Mention]) -> Formula {
        if mentions.is_empty() {
            return formula;
        }
        let mention = |it: &Mention| {
            let values = [&it.value].into_iter().chain(&it.after).map(|value| self.term(value));
            Formula::of(Style::Plain, it.entity.to_string())
                .infix("=")
                .group(Formula::joined(values, "→"))
        };
        let mentions = Formula::joined(mentions.iter().map(mention), ",");
        Formula::default().group(formula).keyword("with").group(mentions)
    }
}

pub fn sequent(shape: Shape, mut inputs: Vec<Formula>, outputs: Vec<Formula>) -> Formula {
    let symbol = shape.relates.map(|it| it.to_string()).unwrap_or_default();
    let subject = Formula::joined(inputs.split_off(shape.inherited), &symbol);
    let left = match shape.inherited {
        0 if shape.relates.is_some() => Formula::default(),
        0 => Formula::of(Style::Plain, "⊢").with(Piece::Space),
        _ => Formula::default().group(Formula::joined(inputs, ",")).infix("⊢"),
    };
    let separator = match shape.separator {
        "" => return left.then(subject),
        "->" => "→",
        "=>" => "⇒",
        colon => colon,
    };
    left.then(subject).infix(separator).group(Formula::joined(outputs, ","))
}
