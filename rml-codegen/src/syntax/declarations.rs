//! Builds declarations, rules and goals.

use super::parse::{Node, Parsed, Parser, Rule as R, first, optional, parts, required};
use super::{Constructor, Declaration, DeclarationKind, Equality, Goal, GoalKind, Rule};
use super::{Term, TermKind, Text, Type, TypeKind, TypeName};
use crate::limits;
use crate::lint::Lint;
use crate::source::Span;

impl Parser<'_> {
    /// `keyword` is the one before `node`, if the node does not start with its own.
    pub fn declaration(&mut self, node: Node<'_>, keyword: Option<Span>) -> Parsed<Declaration> {
        let span = keyword.unwrap_or(self.span(&node)).to(self.span(&node));
        let docs = self.docs_before(span.start as usize);
        let rule = node.as_rule();
        let opener = node.clone().into_inner().next().map(|token| token.as_rule());
        let equality = match opener {
            Some(R::kw_eqtype) => Equality::Promised,
            Some(R::kw_abstype) => Equality::IfPossible,
            _ => Equality::Never,
        };
        let parts = &mut parts(node);
        let head = required(parts);
        let kind = match rule {
            R::import => DeclarationKind::Import(self.text(&head)?),
            R::alias => DeclarationKind::Alias(self.type_name(head), self.ty(required(parts))?),
            R::datatype => {
                let constructors =
                    parts.map(|part| self.constructor(part)).collect::<Parsed<_>>()?;
                DeclarationKind::Datatype(self.type_name(head), constructors)
            }
            R::abstract_type => DeclarationKind::Abstract(self.type_name(head), equality),
            R::signature => DeclarationKind::Signature {
                name: self.name(&head),
                ty: self.ty(required(parts))?,
                is_relation: opener == Some(R::kw_relation),
            },
            R::val => DeclarationKind::Val(self.name(&head), self.term(required(parts))?),
            R::relation => {
                let ty = optional(parts, R::ty).map(|ty| self.ty(ty)).transpose()?;
                let rules = parts.map(|part| self.rule(part)).collect::<Parsed<_>>()?;
                DeclarationKind::Relation(self.name(&head), ty, rules)
            }
            R::extern_type => DeclarationKind::ExternType(
                self.type_name(head),
                equality,
                self.text(&required(parts))?,
            ),
            R::extern_relation => {
                let ty = self.ty(required(parts))?;
                DeclarationKind::ExternRelation(self.name(&head), ty, self.text(&required(parts))?)
            }
            R::extern_module => {
                DeclarationKind::ExternModule(self.name(&head), self.text(&required(parts))?)
            }
            other => unreachable!("{other:?} is no declaration"),
        };
        Ok(Declaration { kind, docs, span })
    }

    fn text(&mut self, node: &Node<'_>) -> Parsed<Text> {
        let text = String::from_utf8_lossy(&self.string(node)?).into_owned();
        Ok(Text { text, span: self.span(node) })
    }

    fn type_name(&self, node: Node<'_>) -> TypeName {
        let mut params: Vec<_> = parts(node).map(|part| self.name(&part)).collect();
        let name = params.pop().expect("the grammar requires a name");
        TypeName { params, name }
    }

    fn constructor(&mut self, node: Node<'_>) -> Parsed<Constructor> {
        let parts = &mut parts(node);
        let name = self.name(&required(parts));
        let fields = match parts.next().map(|ty| self.ty(ty)).transpose()? {
            None => Vec::new(),
            Some(Type { kind: TypeKind::Product(fields), .. }) => fields,
            Some(field) => vec![field],
        };
        Ok(Constructor { docs: self.constructor_docs(name.span), name, fields })
    }

    fn rule(&mut self, node: Node<'_>) -> Parsed<Rule> {
        let span = self.span(&node);
        let pieces = &mut parts(node);
        let name = optional(pieces, R::label).map(|label| self.name(&label));
        let premises = optional(pieces, R::premises).map(|premises| self.premises(premises, 0));
        let premises = premises.transpose()?.unwrap_or_default();
        let conclusion = required(pieces);
        let conclusion_span = self.span(&conclusion);
        let pieces = &mut parts(conclusion);
        let relation = self.name(&required(pieces));
        let arguments = self.sequence(optional(pieces, R::term))?;
        let results = self.sequence(pieces.next().and_then(|results| parts(results).next()))?;
        Ok(Rule { name, premises, relation, arguments, results, span, conclusion: conclusion_span })
    }

    fn sequence(&mut self, node: Option<Node<'_>>) -> Parsed<Vec<Term>> {
        Ok(match node.map(|node| self.term(node)).transpose()? {
            None => Vec::new(),
            Some(Term { kind: TermKind::Group(terms), .. }) => terms,
            Some(term) => vec![term],
        })
    }

    fn premises(&mut self, node: Node<'_>, depth: usize) -> Parsed<Vec<Goal>> {
        let mut goals = Vec::new();
        for part in parts(node) {
            if part.as_rule() == R::stray {
                let span = self.span(&part);
                self.diagnostics.warning(Lint::StrayAmpersand, span, "no premise follows this `&`");
            } else {
                goals.extend(self.goal(part, depth)?);
            }
        }
        Ok(goals)
    }

    /// One goal, or the several that stand in one pair of parentheses.
    fn goal(&mut self, node: Node<'_>, depth: usize) -> Parsed<Vec<Goal>> {
        const MOST_NEGATIONS: usize = limits::NESTING / 20;
        let span = self.span(&node);
        let negations =
            node.clone().into_inner().take_while(|part| part.as_rule() == R::kw_not).count();
        if depth + negations > MOST_NEGATIONS {
            return self.refuse(span, format!("`not` nests more than {MOST_NEGATIONS} deep here"));
        }
        let head = first(node.clone());
        let mut goals = match (head.as_rule(), parts(node).nth(1)) {
            (R::premises, _) => self.premises(head, depth + negations)?,
            (R::let_goal, _) => {
                let parts = &mut parts(head);
                let kind = GoalKind::Let(self.term(required(parts))?, self.term(required(parts))?);
                vec![Goal { kind, span }]
            }
            (_, Some(right)) if right.as_rule() == R::term => {
                vec![Goal { kind: GoalKind::Equal(self.term(head)?, self.term(right)?), span }]
            }
            (_, results) => {
                let call = self.goal_term(head)?;
                let patterns = self.sequence(results.and_then(|results| parts(results).next()))?;
                vec![Goal { kind: GoalKind::Prove(call, patterns), span }]
            }
        };
        for _ in 0..negations {
            goals = vec![Goal { kind: GoalKind::Not(goals), span }];
        }
        Ok(goals)
    }
}
