//! Dynamics, contexts and reductions.

use std::iter::Peekable;

use super::parse::{Node, Parsed, Parser, Rule as R, optional, parts, required};
use super::{Goal, GoalKind, Head, Name, Path, Rule, Term, TermKind, Type, TypeKind};
use crate::base::source::Span;

pub struct Reduction {
    pub ty: Type,
    pub axioms: Vec<Rule>,
    pub inferences: Vec<Rule>,
}

/// What the three relations of a reduction or a transition have after its name.
pub const SUFFIXES: [&str; 3] = ["", "_star", "_all"];

/// The names and types of those relations.
pub fn stepping_relations(name: &Name, term: &Type) -> [(Name, Type); 3] {
    let (span, (term, error)) = (term.span, term.without_raises());
    let of = |kind| Type { kind, label: None, span };
    let built_in = |args, text: &str| {
        let [module, name] = ["RML", text].map(|text| Name { text: text.into(), span });
        of(TypeKind::Applied(args, Path { module: Some(module), name }))
    };
    let names = built_in(vec![built_in(Vec::new(), "string")], "list");
    let steps = built_in(vec![of(TypeKind::Product(vec![names, term.clone()]))], "list");
    SUFFIXES.map(|suffix| {
        let result = if suffix == "_all" { &steps } else { term };
        let name = Name { text: format!("{name}{suffix}").into(), span: name.span };
        let ty = of(TypeKind::Relation(vec![term.clone()], vec![result.clone()]));
        match error {
            Some(error) => (name, of(TypeKind::Raises(Box::new([ty, error.clone()])))),
            None => (name, ty),
        }
    })
}

impl Parser<'_> {
    /// An alternative of a dynamic or a context, as a rule without results.
    pub fn alternative(&mut self, node: Node<'_>) -> Parsed<Rule> {
        let span = self.span(&node);
        let parts = &mut parts(node);
        let arguments = vec![self.term(required(parts))?];
        let premises = self.condition(parts.next())?;
        let (results, mentions) = Default::default();
        Ok(Rule {
            name: None,
            premises,
            head: Head::Arrow,
            arguments,
            results,
            mentions,
            span,
            conclusion: span,
        })
    }

    pub fn condition(&mut self, node: Option<Node<'_>>) -> Parsed<Vec<Goal>> {
        node.map_or(Ok(Vec::new()), |node| self.premises(required(&mut parts(node)), 0))
    }

    pub fn reduction(&mut self, node: Node<'_>) -> Parsed<Reduction> {
        let parts = &mut parts(node).skip(1);
        let ty = self.ty(required(parts))?;
        let mut reduction = Reduction { ty, axioms: Vec::new(), inferences: Vec::new() };
        for part in parts {
            let is_axiom = part.as_rule() == R::rewrite_axiom;
            let rules = if is_axiom { &mut reduction.axioms } else { &mut reduction.inferences };
            rules.push(self.rewrite_rule(part)?);
        }
        Ok(reduction)
    }

    fn rewrite_rule(&mut self, node: Node<'_>) -> Parsed<Rule> {
        let span = self.span(&node);
        let pieces = &mut parts(node);
        let name = optional(pieces, R::rule_name).map(|label| self.name(&label));
        let mut above = Vec::new();
        while let Some(premise) = pieces.next_if(|part| part.as_rule() != R::term) {
            if premise.as_rule() == R::goal {
                above.extend(self.premise(premise, optional(pieces, R::otherwise), 0)?);
                continue;
            }
            let (span, sides) = (self.span(&premise), &mut parts(premise));
            let kind = GoalKind::Rewrite(self.term(required(sides))?, self.term(required(sides))?);
            above.push(Goal { kind, span });
        }
        self.arrow_rule(span, name, above, pieces)
    }

    /// What follows the line in a reduction or a transition: a term, its condition, the result and the entities.
    pub fn arrow_rule<'n>(
        &mut self,
        span: Span,
        name: Option<Name>,
        above: Vec<Goal>,
        pieces: &mut Peekable<impl Iterator<Item = Node<'n>>>,
    ) -> Parsed<Rule> {
        let left = self.term(required(pieces))?;
        let mut premises = self.condition(optional(pieces, R::condition))?;
        premises.extend(above);
        let (right, mentions) = (self.term(required(pieces))?, self.mentions(pieces.next())?);
        let (conclusion, head) = (left.span.to(right.span), Head::Arrow);
        Ok(Rule {
            name,
            premises,
            head,
            arguments: vec![left],
            results: vec![right],
            mentions,
            span,
            conclusion,
        })
    }

    /// `(h : H)`, before what fills its hole.
    pub fn filling(&mut self, node: &Node<'_>, filler: Term) -> Parsed<TermKind> {
        let pieces = &mut parts(node.clone());
        let variable = self.atom(required(pieces))?;
        Ok(TermKind::Filling(self.path(&required(pieces)), Box::new([variable, filler])))
    }
}
