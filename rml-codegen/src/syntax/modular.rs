//! Entities, transitions and extensions.

use super::parse::{Node, Parsed, Parser, Rule as R, optional, parts, required};
use super::{
    Constructor, DeclarationKind, Goal, GoalKind, Head, Path, Rule, Sequent, Term, Type, TypeName,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    /// It goes down to each premise.
    Inherited,
    /// It goes through the premises in turn.
    Mutable,
    /// It comes up from the premises, joined.
    Emitted,
}

pub struct Entity {
    pub flow: Flow,
    pub ty: Type,
    pub initial: Option<Term>,
}

/// `entity = value`, or `entity = value -> after`.
pub struct Mention {
    pub entity: Path,
    pub value: Term,
    pub after: Option<Term>,
}

/// Some rules, and how many of them stand before `default`.
#[derive(Default)]
pub struct Rules {
    pub all: Vec<Rule>,
    pub plain: usize,
}

/// The word after `extend`, for what has rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extended {
    Relation,
    Judgement,
    Transition,
    Dynamic,
    Context,
}

pub struct DatatypeExtension {
    pub datatype: Path,
    /// For the parameters.
    pub name: TypeName,
    pub constructors: Vec<Constructor>,
}

impl Parser<'_> {
    /// The rules among the parts of `node`.
    pub fn rules(&mut self, node: Node<'_>) -> Parsed<Rules> {
        let (mut all, mut plain) = (Vec::new(), None);
        for part in node.into_inner() {
            match part.as_rule() {
                R::kw_default => plain = Some(all.len()),
                R::clause | R::sequent_clause => all.push(self.rule(part)?),
                R::step_clause => all.push(self.step_rule(part)?),
                R::alternative => all.push(self.alternative(part)?),
                R::strict => all.push(Rule { head: Head::Strict, ..self.alternative(part)? }),
                _ => {}
            }
        }
        Ok(Rules { plain: plain.unwrap_or(all.len()), all })
    }

    fn step_rule(&mut self, node: Node<'_>) -> Parsed<Rule> {
        let span = self.span(&node);
        let pieces = &mut parts(node);
        let name = optional(pieces, R::rule_name).map(|label| self.name(&label));
        let above = optional(pieces, R::step_premises)
            .map(|premises| self.premises(premises, 0))
            .transpose()?;
        self.arrow_rule(span, name, above.unwrap_or_default(), pieces)
    }

    /// `a -> b`, which is like a sequent without inherited attributes.
    pub fn step(&mut self, node: Node<'_>) -> Parsed<Sequent> {
        let sides = &mut parts(node);
        let (before, after) = (self.term(required(sides))?, required(sides));
        let after =
            if after.as_rule() == R::step_tail { required(&mut parts(after)) } else { after };
        Ok(Sequent::step(before, self.term(after)?))
    }

    pub fn mentions(&mut self, node: Option<Node<'_>>) -> Parsed<Vec<Mention>> {
        let mention = |node| {
            let pieces = &mut parts(node);
            let (entity, value) = (self.path(&required(pieces)), self.term(required(pieces))?);
            Ok(Mention {
                entity,
                value,
                after: pieces.next().map(|after| self.term(after)).transpose()?,
            })
        };
        node.into_iter().flat_map(parts).map(mention).collect()
    }

    pub fn with(&mut self, goal: Goal, clause: Option<Node<'_>>) -> Parsed<Goal> {
        let Some(span) = clause.as_ref().map(|clause| goal.span.to(self.span(clause))) else {
            return Ok(goal);
        };
        Ok(Goal { kind: GoalKind::With(Box::new(goal), self.mentions(clause)?), span })
    }

    pub fn entity(&mut self, node: Node<'_>) -> Parsed<Entity> {
        let pieces = &mut parts(node).skip(1);
        let flow = match required(pieces).as_str() {
            "inherited" => Flow::Inherited,
            "mutable" => Flow::Mutable,
            _ => Flow::Emitted,
        };
        Ok(Entity {
            flow,
            ty: self.ty(required(pieces))?,
            initial: pieces.next().map(|term| self.term(term)).transpose()?,
        })
    }

    pub fn extension(&mut self, node: Node<'_>) -> Parsed<DeclarationKind> {
        let pieces = &mut parts(node.clone());
        let params = std::iter::from_fn(|| optional(pieces, R::type_variable))
            .map(|it| self.name(&it))
            .collect();
        let target = self.path(&required(pieces));
        let extended = match node.clone().into_inner().next().map(|keyword| keyword.as_rule()) {
            Some(R::kw_relation) => Extended::Relation,
            Some(R::kw_judgement) => Extended::Judgement,
            Some(R::kw_transition) => Extended::Transition,
            Some(R::kw_dynamic) => Extended::Dynamic,
            Some(R::kw_context) => Extended::Context,
            _ => {
                let (name, constructors) = (
                    TypeName { params, name: target.name.clone() },
                    pieces.map(|it| self.constructor(it)),
                );
                let constructors = constructors.collect::<Parsed<_>>()?;
                return Ok(DeclarationKind::DatatypeExtension(DatatypeExtension {
                    datatype: target,
                    name,
                    constructors,
                }));
            }
        };
        Ok(DeclarationKind::Extension(extended, target, self.rules(node)?))
    }
}
