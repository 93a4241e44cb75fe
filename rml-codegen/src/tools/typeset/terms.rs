//! Terms as formulas. The tree keeps the parentheses that were written, so none is added.

use super::Writer;
use super::document::{Accent, Formula, Piece, Style};
use super::names::{Meaning, variable};
use crate::base::source::Span;
use crate::syntax::{Literal, Path, Selector, Term, TermKind, TypeKind};

impl Writer<'_> {
    pub fn terms(&mut self, terms: &[Term]) -> Vec<Formula> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub fn term(&mut self, term: &Term) -> Formula {
        let empty = Formula::default();
        match &term.kind {
            TermKind::Wildcard => empty.sign("_"),
            TermKind::Literal(literal) => self.literal(literal, term.span),
            TermKind::Name(path) => self.name(path, false),
            TermKind::Apply(path, argument) => self.application(path, argument),
            TermKind::Group(terms) => match &terms[..] {
                [Term { kind: TermKind::Constrained(any, ty), .. }] if is_wildcard(any) => {
                    self.ty(ty)
                }
                _ => empty.parentheses(self.terms(terms)),
            },
            TermKind::List(elements, None) => empty.brackets(self.terms(elements)),
            TermKind::List(elements, Some(tail)) => {
                Formula::joined(self.terms(elements), "::").infix("::").then(self.term(tail))
            }
            TermKind::Repeat(element, length) => {
                let element = self.term(element);
                self.overlined(element, length.as_deref())
            }
            TermKind::If(terms) => {
                let words = ["if", "then", "else"].into_iter().zip(&**terms);
                words.fold(empty, |all, (word, term)| all.keyword(word).group(self.term(term)))
            }
            TermKind::Select(whole, selector) => self.term(whole).then(self.selector(selector)),
            TermKind::Update(whole, assignments) => {
                let whole = self.term(whole);
                let each = assignments.iter().map(|it| {
                    let path = it
                        .path
                        .iter()
                        .fold(Formula::default(), |all, it| all.then(self.selector(it)));
                    path.infix("=").group(self.term(&it.value))
                });
                empty
                    .sign("{")
                    .then(whole)
                    .keyword("with")
                    .group(Formula::joined(each, ","))
                    .sign("}")
            }
            // As it was written, which fits both.
            TermKind::Readings(readings) => match &readings[0].kind {
                TermKind::Apply(path, rest) => {
                    self.name(path, true).with(Piece::Space).then(self.term(rest))
                }
                _ => self.term(&readings[0]),
            },
            TermKind::Raise(error) => empty.keyword("raise").then(self.term(error)),
            TermKind::At(terms) => self.term(&terms[0]).keyword("at").then(self.term(&terms[1])),
            TermKind::As(name, term) => self.term(name).keyword("as").then(self.term(term)),
            TermKind::Field(name, value) => {
                empty.sign(&name.text).infix("=").then(self.term(value))
            }
            TermKind::Abstraction(name, body) => {
                let binder = Formula::of(Style::Variable, "λ").then(variable(&name.text));
                binder.sign(".").with(Piece::Break).then(self.term(body))
            }
            TermKind::Alternatives(terms) => Formula::joined(self.terms(terms), "|"),
            TermKind::Constrained(any, ty) if is_wildcard(any) => self.ty(ty),
            TermKind::Constrained(term, ty) => {
                if let TypeKind::Applied(_, path) = &ty.kind
                    && self.names.meaning(path) == Some(Meaning::Context)
                {
                    self.contexts.extend(term.as_short_name().map(|name| name.text.clone()));
                }
                self.term(term).infix(":").then(self.ty(ty))
            }
            TermKind::Filling(context, parts) => {
                let [name, filler] = &**parts;
                self.contexts.extend(name.as_short_name().map(|name| name.text.clone()));
                let mut context = sort(context);
                if !is_wildcard(name) {
                    context = empty.parentheses([self.term(name).infix(":").then(context)]);
                }
                self.plugged(context, filler)
            }
            TermKind::Operation(operator, operands) => match &operands[..] {
                [left, right] => {
                    self.term(left).infix(sign(operator.symbol)).group(self.term(right))
                }
                _ => self.terms(operands).into_iter().fold(empty.sign("−"), Formula::then),
            },
            TermKind::Sequent(sequent) => empty.parentheses([self.sequent(sequent)]),
        }
    }

    /// A sequence, with its length as an exponent.
    pub fn overlined(&mut self, element: Formula, length: Option<&Term>) -> Formula {
        let sequence = Formula::default()
            .with(Piece::Begin(Accent::Overbar))
            .then(element)
            .with(Piece::End(Accent::Overbar));
        let Some(length) = length else { return sequence };
        sequence
            .with(Piece::Begin(Accent::Exponent))
            .then(self.term(length))
            .with(Piece::End(Accent::Exponent))
    }

    fn selector(&mut self, selector: &Selector) -> Formula {
        match selector {
            Selector::Field(name) => Formula::of(Style::Plain, format!(".{name}")),
            Selector::Index(index, _) => Formula::default().brackets([self.term(index)]),
        }
    }

    /// Always with parentheses, as `show` writes it.
    fn application(&mut self, path: &Path, argument: &Term) -> Formula {
        let is_variable = path.module.is_none() && self.contexts.contains(&path.name.text);
        if is_variable || self.names.meaning(path) == Some(Meaning::Context) {
            return self.plugged(sort(path), argument);
        }
        match argument.kind {
            TermKind::Sequent(_) => self.name(path, true).then(self.term(argument)),
            _ => self.name(path, true).parentheses(self.terms(argument.sequence())),
        }
    }

    fn plugged(&mut self, context: Formula, filler: &Term) -> Formula {
        match filler.sequence() {
            [only] => context.brackets([self.term(only)]),
            _ => context.brackets([self.term(filler)]),
        }
    }

    /// A relation's name that is not applied is far more often a variable that hides it.
    pub fn name(&self, path: &Path, is_applied: bool) -> Formula {
        let style = match self.names.meaning(path) {
            Some(Meaning::Constructor) => Style::Constructor,
            Some(Meaning::Val) => Style::Plain,
            Some(Meaning::Relation) if is_applied || path.module.is_some() => Style::Plain,
            // A field of a variable.
            _ if path.module.as_ref().is_some_and(|it| !self.names.is_module(it)) => {
                return variable(path.module.as_ref().map_or("", |it| &it.text))
                    .sign(&format!(".{}", path.name));
            }
            // One that an extension has added to that module.
            None if path.module.is_some() => Style::Constructor,
            None if &*path.name.text == "BOX" => return Formula::of(Style::Plain, "□"),
            _ => return sort(path),
        };
        let is_clear = style == Style::Constructor && !self.names.is_ambiguous(&path.name);
        Formula::of(style, if is_clear { path.name.to_string() } else { path.to_string() })
    }

    fn literal(&self, literal: &Literal, span: Span) -> Formula {
        match literal {
            Literal::Bool(truth) => Formula::of(Style::Constructor, truth.to_string()),
            Literal::Char(byte) => Formula::of(Style::Literal, format!("#{}", quoted(&[*byte]))),
            Literal::String(bytes) => Formula::of(Style::Literal, quoted(bytes)),
            Literal::Int(_) | Literal::Real(_) => {
                let written = &self.code[span.start as usize..span.end as usize];
                Formula::of(Style::Plain, written.replace(['~', '-'], "−"))
            }
        }
    }
}

/// The name of a variable, a type, a dynamic or a context.
pub fn sort(path: &Path) -> Formula {
    let module =
        path.module.iter().map(|module| Formula::of(Style::Variable, format!("{module}.")));
    module.fold(Formula::default(), Formula::then).then(variable(&path.name.text))
}

fn is_wildcard(term: &Term) -> bool {
    matches!(term.kind, TermKind::Wildcard)
}

/// Operators on reals look like those on integers.
fn sign(symbol: &'static str) -> &'static str {
    match symbol.trim_end_matches('.') {
        "==" | "==&" => "=",
        "!=" | "<>" => "≠",
        "<=" => "≤",
        ">=" => "≥",
        "*" => "×",
        "-" => "−",
        "%" => "mod",
        "&&" => "∧",
        "||" => "∨",
        "+&" => "++",
        other => other,
    }
}

pub fn quoted(bytes: &[u8]) -> String {
    let numbered =
        |bytes: &[u8]| bytes.iter().map(|byte| format!("\\{byte:03}")).collect::<String>();
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => text.extend(character.escape_default()),
                _ if character.is_control() => text += &numbered(character.to_string().as_bytes()),
                _ => text.push(character),
            }
        }
        text += &numbered(chunk.invalid());
    }
    text + "\""
}
