//! Judgements and sequents.

use std::fmt;

use super::parse::{Node, Parsed, Parser, Rule as R, parts, required};
use super::{GoalKind, Rules, Term, TermKind, Type, TypeKind};
use crate::base::limits;

pub struct Judgement {
    /// Its type as a relation.
    pub ty: Type,
    pub shape: Shape,
    /// The same for all that `and` joins.
    pub group: usize,
    pub rules: Rules,
}

pub struct Sequent {
    pub shape: Shape,
    /// The inherited attributes, then the subject or the two that it relates.
    pub inputs: Vec<Term>,
    pub outputs: Vec<Term>,
}

/// A sequent without its terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub inherited: usize,
    /// What stands between two subjects.
    pub relates: Option<Symbol>,
    /// Empty, if nothing is synthesized.
    pub separator: &'static str,
    synthesized: usize,
}

/// `<:`, `:>`, `~~` or a mathematical symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol(char, Option<char>);

impl Symbol {
    fn new(text: &str) -> Option<Self> {
        let mut characters = text.chars();
        Some(Self(characters.next()?, characters.next()))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&[self.0].into_iter().chain(self.1).collect::<String>())
    }
}

impl Sequent {
    pub fn step(before: Term, after: Term) -> Self {
        Self {
            shape: Shape { inherited: 0, relates: None, separator: "->", synthesized: 1 },
            inputs: vec![before],
            outputs: vec![after],
        }
    }
}

impl Shape {
    /// With as many synthesized attributes as another.
    pub fn synthesizing_as(self, other: Self) -> Self {
        Self { synthesized: other.synthesized, ..self }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [inherited, synthesized] =
            [self.inherited, self.synthesized].map(|count| vec!["_"; count].join(", "));
        let inputs = match self.relates {
            Some(symbol) if self.inherited == 0 => format!("_ {symbol} _"),
            Some(symbol) => format!("{inherited} |- _ {symbol} _"),
            None => format!("{inherited} |- _"),
        };
        f.write_str(format!("{inputs} {} {synthesized}", self.separator).trim())
    }
}

impl Term {
    /// The term as a premise that has no `=>`.
    pub(super) fn into_goal(self) -> GoalKind {
        let kind = match self.kind {
            TermKind::Apply(path, argument) => match argument.kind {
                TermKind::Sequent(sequent) => return GoalKind::Sequent(Some(path), sequent),
                kind => TermKind::Apply(path, Box::new(Self { kind, ..*argument })),
            },
            kind => kind,
        };
        GoalKind::Prove(Self { kind, ..self }, Vec::new())
    }
}

pub fn ends_in(tail: R, node: &Node<'_>) -> bool {
    node.clone().into_inner().rev().take(2).any(|part| part.as_rule() == tail)
}

impl<'a> Parser<'a> {
    pub fn judgement(&mut self, node: Node<'_>) -> Parsed<Judgement> {
        let (ty, shape) = self.form(required(&mut parts(node.clone()).skip(1)))?;
        Ok(Judgement { ty, shape, group: self.at, rules: self.rules(node)? })
    }

    pub fn form(&mut self, node: Node<'_>) -> Parsed<(Type, Shape)> {
        let span = self.span(&node);
        let (shape, inputs, outputs) = self.attributes(node.clone(), Self::product)?;
        let ty = Type { kind: TypeKind::Relation(inputs, outputs), label: None, span };
        Ok((self.with_raises(ty, node)?, shape))
    }

    /// `node` holds the inherited attributes, then a `sequent_tail`.
    pub fn sequent(&mut self, node: Node<'_>) -> Parsed<Sequent> {
        let (shape, inputs, outputs) = self.attributes(node, Self::term)?;
        Ok(Sequent { shape, inputs, outputs })
    }

    fn attributes<T>(
        &mut self,
        node: Node<'_>,
        attribute: fn(&mut Self, Node<'_>) -> Parsed<T>,
    ) -> Parsed<(Shape, Vec<T>, Vec<T>)> {
        let span = self.span(&node);
        let (mut inputs, mut outputs, mut separator) = (Vec::new(), Vec::new(), "");
        let (mut relates, mut has_turnstile) = (None, false);
        let pieces = parts(node).flat_map(|part| match part.as_rule() {
            R::sequent_tail | R::relating_tail => parts(part).collect(),
            _ => vec![part],
        });
        for piece in pieces {
            match (piece.as_rule(), piece.as_str()) {
                (R::raises, _) => {}
                (R::turnstile, _) => has_turnstile = true,
                (R::relates, symbol) if has_turnstile || inputs.len() == 1 => {
                    relates = Symbol::new(symbol)
                }
                (R::relates, symbol) => {
                    let message =
                        format!("without `|-`, one term stands on each side of `{symbol}`");
                    return self.refuse(self.span(&piece), message);
                }
                (R::or_else | R::constraint, _) => {
                    return self.refuse(
                        self.span(&piece),
                        "in a sequent, this needs parentheses of its own",
                    );
                }
                (R::separator, ":") => separator = ":",
                (R::separator, "->" | "→") => separator = "->",
                (R::separator, _) => separator = "=>",
                _ if separator.is_empty() => inputs.push(attribute(self, piece)?),
                _ => outputs.push(attribute(self, piece)?),
            }
        }
        if inputs.len().max(outputs.len()) > limits::WIDTH {
            return self.refuse(span, format!("these are more than {} attributes", limits::WIDTH));
        }
        let separator = if outputs.is_empty() { "" } else { separator };
        let inherited = inputs.len() - 1 - usize::from(relates.is_some());
        let shape = Shape { inherited, relates, separator, synthesized: outputs.len() };
        Ok((shape, inputs, outputs))
    }
}
