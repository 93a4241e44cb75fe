//! Builds declarations, rules and goals.

use super::parse::{Node, Parsed, Parser, Rule as R, first, optional, parts, required};
use super::reductions::stepping_relations;
use super::sequents::ends_in;
use super::{
    Constructor, Declaration, DeclarationKind, Equality, Extern, Goal, GoalKind, Head, Modifiers,
    Rule, Rules, Sequent, Term, TermKind, Text, Type, TypeKind, TypeName,
};
use crate::base::limits;
use crate::base::lint::Lint;
use crate::base::source::Span;

const MOST_NEGATIONS: usize = limits::NESTING / 20;

impl Parser<'_> {
    /// `keyword` is the one before `node`, if the node does not start with its own.
    pub fn declarations(
        &mut self,
        node: Node<'_>,
        keyword: Option<Span>,
        modifiers: Modifiers,
    ) -> Parsed<Vec<Declaration>> {
        let span = keyword.unwrap_or(self.span(&node)).to(self.span(&node));
        let docs = self.docs_before(span.start as usize);
        let parts = &mut parts(node.clone());
        let kinds = match node.as_rule() {
            R::reduction => {
                let (name, reduction) =
                    (self.name(&required(parts)), self.reduction(node.clone())?);
                let relations = stepping_relations(&name, &reduction.ty)
                    .map(|(name, ty)| DeclarationKind::Relation(name, Some(ty), Rules::default()));
                relations.into_iter().chain([DeclarationKind::Reduction(name, reduction)]).collect()
            }
            R::transition => {
                let (name, ty, mut rules) = (
                    self.name(&required(parts)),
                    self.ty(required(parts))?,
                    Some(self.rules(node.clone())?),
                );
                let relations = stepping_relations(&name, &ty).map(|(name, ty)| {
                    DeclarationKind::Relation(name, Some(ty), rules.take().unwrap_or_default())
                });
                relations.into_iter().chain([DeclarationKind::Transition(name, ty)]).collect()
            }
            R::reduction_signature => {
                stepping_relations(&self.name(&required(parts)), &self.ty(required(parts))?)
                    .map(|(name, ty)| DeclarationKind::Signature { name, ty, is_relation: true })
                    .into()
            }
            _ => vec![self.declaration(node.clone(), span, modifiers)?],
        };
        Ok(kinds.into_iter().map(|kind| Declaration { kind, docs: docs.clone(), span }).collect())
    }

    fn declaration(
        &mut self,
        node: Node<'_>,
        span: Span,
        modifiers: Modifiers,
    ) -> Parsed<DeclarationKind> {
        let rule = node.as_rule();
        let opener = node.clone().into_inner().next().map(|token| token.as_rule());
        let equality = match opener {
            Some(R::kw_eqtype) => Equality::Promised,
            Some(R::kw_abstype) => Equality::IfPossible,
            _ => Equality::Never,
        };
        let parts = &mut parts(node.clone());
        let head = required(parts);
        Ok(match rule {
            R::import => {
                let is_open = node.into_inner().any(|token| token.as_rule() == R::opening);
                DeclarationKind::Import { file: self.text(&head)?, is_open }
            }
            R::alias => DeclarationKind::Alias(self.type_name(head), self.ty(required(parts))?),
            R::datatype => {
                let constructors =
                    parts.map(|part| self.constructor(part)).collect::<Parsed<_>>()?;
                let attributes = self.attributes_before([span.start, self.span(&node).start]);
                DeclarationKind::Datatype {
                    name: self.type_name(head),
                    constructors,
                    modifiers,
                    attributes,
                }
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
                DeclarationKind::Relation(self.name(&head), ty, self.rules(node)?)
            }
            R::judgement => DeclarationKind::Judgement(self.name(&head), self.judgement(node)?),
            R::judgement_signature => DeclarationKind::Signature {
                name: self.name(&head),
                ty: self.form(required(parts))?.0,
                is_relation: true,
            },
            R::dynamic | R::context => {
                let rules = self.rules(node)?;
                let kind = if rule == R::dynamic {
                    DeclarationKind::Dynamic
                } else {
                    DeclarationKind::Context
                };
                kind(self.name(&head), rules)
            }
            R::entity => DeclarationKind::Entity(self.name(&head), self.entity(node)?),
            R::datatype_extension | R::grammar_extension | R::rules_extension => {
                self.extension(node)?
            }
            R::extern_type => {
                let (name, path) = (self.type_name(head), self.text(&required(parts))?);
                let traits = self.extern_traits(&name, parts.next())?;
                DeclarationKind::ExternType(name, equality, path, traits)
            }
            R::extern_relation => {
                let ty = self.ty(required(parts))?;
                let (path, is_pure) = (self.text(&required(parts))?, opener == Some(R::kw_pure));
                let states =
                    parts.flat_map(super::parse::parts).map(|state| self.path(&state)).collect();
                DeclarationKind::ExternRelation(
                    self.name(&head),
                    ty,
                    Extern { path, is_pure, states },
                )
            }
            R::extern_state => {
                DeclarationKind::ExternState(self.name(&head), self.text(&required(parts))?)
            }
            R::extern_module => {
                DeclarationKind::ExternModule(self.name(&head), self.text(&required(parts))?)
            }
            other => unreachable!("{other:?} is no declaration"),
        })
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

    pub fn constructor(&mut self, node: Node<'_>) -> Parsed<Constructor> {
        let parts = &mut parts(node);
        let name = self.name(&required(parts));
        let fields = match parts.next().map(|ty| self.ty(ty)).transpose()? {
            None => Vec::new(),
            Some(Type { kind: TypeKind::Product(fields), .. }) => fields,
            Some(field) => vec![field],
        };
        let attributes = self.constructor_attributes(name.span, &fields);
        Ok(Constructor { docs: self.constructor_docs(name.span), name, fields, attributes })
    }

    pub fn rule(&mut self, node: Node<'_>) -> Parsed<Rule> {
        let span = self.span(&node);
        let pieces = &mut parts(node);
        let name = optional(pieces, R::rule_name).map(|label| self.name(&label));
        let premises = pieces.next_if(is_premises).map(|premises| self.premises(premises, 0));
        let above = premises.transpose()?.unwrap_or_default();
        let conclusion = required(pieces);
        let mut conclusion_span = self.span(&conclusion);
        let (mut condition, clauses): (Vec<_>, Vec<_>) =
            pieces.partition(|it| it.as_rule() == R::side_condition);
        let (head, arguments, results) = if conclusion.as_rule() == R::sequent {
            let Sequent { shape, inputs, outputs } = self.sequent(conclusion)?;
            (Head::Sequent(shape), inputs, outputs)
        } else {
            let pieces = &mut parts(conclusion);
            let relation = self.path(&required(pieces)).name;
            let arguments = self.sequence(optional(pieces, R::term))?;
            condition.extend(optional(pieces, R::test_condition));
            let results = self.sequence(pieces.next().and_then(|results| parts(results).next()))?;
            (Head::Relation(relation), arguments, results)
        };
        if let Some(condition) = condition.first() {
            conclusion_span.end = conclusion_span.end.max(self.span(condition).end);
        }
        let mut premises = self.condition(condition.pop())?;
        premises.extend(above);
        let mentions = self.mentions(clauses.into_iter().next())?;
        Ok(Rule {
            name,
            premises,
            head,
            arguments,
            results,
            mentions,
            span,
            conclusion: conclusion_span,
        })
    }

    pub fn sequence(&mut self, node: Option<Node<'_>>) -> Parsed<Vec<Term>> {
        Ok(match node.map(|node| self.term(node)).transpose()? {
            None => Vec::new(),
            Some(Term { kind: TermKind::Group(terms), .. }) => terms,
            Some(term) => vec![term],
        })
    }

    pub fn premises(&mut self, node: Node<'_>, depth: usize) -> Parsed<Vec<Goal>> {
        let mut goals = Vec::new();
        let parts = &mut parts(node);
        while let Some(part) = parts.next() {
            if part.as_rule() == R::stray {
                let span = self.span(&part);
                self.diagnostics.warning(Lint::StrayAmpersand, span, "no premise follows this `&`");
            } else {
                goals.extend(self.premise(part, optional(parts, R::otherwise), depth)?);
            }
        }
        Ok(goals)
    }

    /// One goal, or the several that stand in one pair of parentheses.
    pub fn goal(&mut self, node: Node<'_>, depth: usize) -> Parsed<Vec<Goal>> {
        let span = self.span(&node);
        let negations =
            node.clone().into_inner().take_while(|part| part.as_rule() == R::kw_not).count();
        let ellipses = parts(node.clone()).filter(|part| part.as_rule() == R::ellipsis).count();
        if depth + negations + ellipses > MOST_NEGATIONS {
            return self.refuse(
                span,
                format!(
                    "`not`, `forall`, `assume` and `...` nest more than {MOST_NEGATIONS} deep here"
                ),
            );
        }
        let head = first(node.clone());
        let mut goals = match (head.as_rule(), parts(node.clone()).nth(1)) {
            _ if is_premises(&head) => self.group(node, depth + negations)?,
            (R::forall, Some(body)) => {
                let names = parts(head).map(|name| self.name(&name)).collect();
                vec![Goal {
                    kind: GoalKind::Forall(names, self.goal(body, depth + negations + 1)?),
                    span,
                }]
            }
            (R::assumption | R::sequent_assumption, Some(body)) => {
                let hypothesis = Box::new(self.goal(first(head), depth)?.remove(0));
                vec![Goal {
                    kind: GoalKind::Assume(hypothesis, self.goal(body, depth + negations + 1)?),
                    span,
                }]
            }
            (R::attempt, clause) => {
                let call = self.attempt(head)?;
                vec![self.with(call, clause)?]
            }
            (R::call | R::sequent_call | R::step_call | R::test, clause) => {
                let call = self.goal(head, depth)?.remove(0);
                vec![self.with(call, clause)?]
            }
            _ if ends_in(R::step_tail, &node) => {
                vec![Goal { kind: GoalKind::Sequent(None, self.step(node)?), span }]
            }
            _ if ends_in(R::sequent_tail, &node) || ends_in(R::relating_tail, &node) => {
                vec![Goal { kind: GoalKind::Sequent(None, self.sequent(node)?), span }]
            }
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
                let has_arrow = results.is_some();
                let patterns = self.sequence(results.and_then(|results| parts(results).next()))?;
                let kind =
                    if has_arrow { GoalKind::Prove(call, patterns) } else { call.into_goal() };
                vec![Goal { kind, span }]
            }
        };
        for _ in 0..negations {
            goals = vec![Goal { kind: GoalKind::Not(goals), span }];
        }
        Ok(goals)
    }

    /// The premises in the parentheses of a goal, under its ellipses.
    fn group(&mut self, node: Node<'_>, depth: usize) -> Parsed<Vec<Goal>> {
        let open = node.clone().into_inner().find(|it| it.as_rule() == R::open);
        let (start, ellipses) =
            (self.span(&open.unwrap_or(node.clone())), parts(node.clone()).skip(1));
        let mut goals = self.premises(first(node.clone()), depth + parts(node).count() - 1)?;
        for ellipsis in ellipses {
            let span = start.to(self.span(&ellipsis));
            goals = vec![Goal { kind: GoalKind::Each(goals, self.length(ellipsis)?), span }];
        }
        Ok(goals)
    }
}

fn is_premises(node: &Node<'_>) -> bool {
    matches!(
        node.as_rule(),
        R::premises | R::sequent_premises | R::step_premises | R::tests | R::side_premises
    )
}
