//! The hypotheses of a judgement: a map from a part of the subject to those about it, the newest first.
//!
//! `assume` adds to the map for the goals in its scope, and the judgement gains a first rule that
//! looks there. `threading` passes the map like an inherited entity.

mod keys;
pub mod needs;
mod values;

use std::collections::BTreeMap;

use crate::analysis::flow;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::source::Span;
use crate::program::types::{Ability, Head, Ty};
use crate::program::{
    Abilities, Body, Case, Channel, DefId, Exp, ExpKind, Goal, GoalKind, LIBRARY, Pattern,
    PatternKind, Program, Role, Rule,
};

pub struct Hypotheses(BTreeMap<DefId, Assumed>);

struct Assumed {
    scopes: Vec<Span>,
    inputs: Vec<Ty>,
    /// The inputs and the results, as a tuple.
    hypothesis: Ty,
    key: Key,
    key_type: Ty,
}

/// What the hypotheses are filed under.
enum Key {
    /// Every subject has this constructor. The key is those of its fields that have an order.
    Fields(Case, Vec<bool>),
    Subject,
    Nothing,
}

/// Takes a hypothesis from the goals after its mark: its judgement, and its inputs and results.
pub fn take(goals: &mut impl Iterator<Item = Goal>) -> (DefId, Vec<Exp>) {
    let call = goals.next().expect("a hypothesis follows its mark");
    let results = goals.take(flow::patterns(&call).len()).filter_map(|goal| {
        if let GoalKind::Equal(_, result) = goal.kind { Some(result) } else { None }
    });
    (
        call.called().expect("it was checked to name a relation").definition,
        call.arguments().iter().cloned().chain(results).collect(),
    )
}

impl Hypotheses {
    pub fn new(program: &Program, diagnostics: &mut Diagnostics) -> Result<Self, Reported> {
        let mut sites = BTreeMap::<DefId, Vec<(Span, Option<Case>)>>::new();
        for rule in program.definitions.values().flat_map(|definition| definition.rules()) {
            let mut goals = Vec::new();
            rule.for_each_goal(&mut |goal| goals.push(goal));
            for pair in goals.windows(2).filter(|pair| program.calls_builtin(pair[0], "assume")) {
                let called = pair[1]
                    .called()
                    .map(|called| (called.definition, &program.definitions[called.definition]));
                match called.filter(|(_, it)| {
                    matches!(it.body, Body::Rules(_)) && it.role == Role::Plain && !it.is_val
                }) {
                    Some((id, it)) if it.scheme.params.is_empty() => {
                        sites.entry(id).or_default().push((
                            pair[0].span,
                            pair[1]
                                .arguments()
                                .last()
                                .and_then(|subject| case_of(program, subject, &goals)),
                        ));
                    }
                    Some((_, it)) => {
                        diagnostics.error(
                            pair[1].span,
                            format!(
                                "`{}` cannot be assumed, since its type has variables",
                                it.name
                            ),
                        );
                    }
                    None => {
                        diagnostics.error(
                            pair[1].span,
                            "only a judgement or a relation that has rules can be assumed",
                        );
                    }
                }
            }
        }
        let abilities = Abilities::new(program);
        let holds_unknowns = keys::may_hold_unknowns(program);
        let is_ordered = |ty: &Ty| {
            abilities.require(Ability::Order, ty, Some(LIBRARY), &mut |_, _| {}).is_ok()
                && !ty
                    .contains(&mut |head| matches!(head, Head::Data(data) if holds_unknowns[data]))
        };
        let assumed = |(id, sites): (DefId, Vec<(Span, Option<Case>)>)| {
            let ty = &program.definitions[id].scheme.ty;
            let inputs = ty.signature().unwrap_or_default().0.to_vec();
            let common =
                sites[0].1.clone().filter(|_| sites.iter().all(|site| site.1 == sites[0].1));
            let (key, parts) = match (inputs.last(), common) {
                (Some(subject), Some(case)) => {
                    let mut fields = program.field_types(&case, subject);
                    let key = Key::Fields(case, fields.iter().map(is_ordered).collect());
                    fields.retain(is_ordered);
                    (key, fields)
                }
                (Some(subject), None) if is_ordered(subject) => {
                    (Key::Subject, vec![subject.clone()])
                }
                _ => (Key::Nothing, Vec::new()),
            };
            let scopes = sites.into_iter().map(|site| site.0).collect();
            (
                id,
                Assumed {
                    scopes,
                    inputs,
                    hypothesis: Ty::together(ty.args().to_vec()),
                    key,
                    key_type: Ty::together(parts),
                },
            )
        };
        diagnostics.checkpoint().map(|()| Self(sites.into_iter().map(assumed).collect()))
    }

    pub fn scopes(&self) -> impl Iterator<Item = (DefId, &[Span])> {
        self.0.iter().map(|(&id, assumed)| (id, &assumed.scopes[..]))
    }

    pub fn none(&self, program: &Program, judgement: DefId) -> Exp {
        program.library("map_empty", &self.0[&judgement].type_args())
    }

    /// Adds the premises that put a hypothesis into `table`, and returns the new table.
    pub fn extend(
        &self,
        program: &Program,
        rule: &mut Rule,
        judgement: DefId,
        table: Exp,
        hypothesis: Vec<Exp>,
        span: Span,
    ) -> Exp {
        let (assumed, first) = (&self.0[&judgement], rule.premises.len());
        let (pattern, key) = assumed.key(program, rule);
        if let Some(subject) = hypothesis[..assumed.inputs.len()].last() {
            rule.premises.push(Goal::matching(pattern, subject.clone()));
        }
        let push =
            program.library("map_push", &[assumed.key_type.clone(), assumed.hypothesis.clone()]);
        let table = rule.result_of(&push, vec![table, key, Exp::together(hypothesis)]);
        for goal in &mut rule.premises[first..] {
            goal.span = span;
        }
        table
    }

    /// Gives each judgement a first rule, which tries its hypotheses.
    pub fn add_lookups(&self, program: &mut Program) {
        for (&id, assumed) in &self.0 {
            let Some(position) =
                program.needs(id).iter().position(|need| need.channel == Channel::Hypotheses(id))
            else {
                continue;
            };
            let (mut rule, worker) = (Rule::blank(Span::NOWHERE), program.own(id));
            let arguments = rule.variables(worker.ty.signature().unwrap_or_default().0);
            let (pattern, key) = assumed.key(program, &mut rule);
            let (inputs, tables) = arguments.split_at(assumed.inputs.len());
            let candidates = rule.result_of(
                &program.library("map_get", &assumed.type_args()),
                vec![tables[position].clone(), key],
            );
            let results =
                rule.call(&assumed.define_search(program, id), [&[candidates], inputs].concat());
            let unchanged = tables
                .iter()
                .zip(program.needs(id))
                .filter(|(_, need)| need.is_changed)
                .map(|it| it.0.clone());
            let mut rule =
                rule.taking(&arguments).giving(results.into_iter().chain(unchanged).collect());
            if let Some(subject) = inputs.last() {
                rule.arguments[inputs.len() - 1] = pattern.naming(subject);
            }
            let definition = &mut program.definitions[id];
            let rules = [vec![rule], definition.take_rules()].concat();
            definition.put_rules(rules);
            if let Some(judgement) = &mut definition.judgement {
                judgement.plain_rules += 1;
            }
        }
    }
}

impl Assumed {
    fn type_args(&self) -> Vec<Ty> {
        vec![self.key_type.clone(), self.hypothesis.list()]
    }

    /// A pattern for the subject, and the key in terms of its variables.
    fn key(&self, program: &Program, rule: &mut Rule) -> (Pattern, Exp) {
        match (&self.key, self.inputs.last()) {
            (Key::Fields(case, is_used), Some(subject)) => {
                let fields = rule.variables(&program.field_types(case, subject));
                let pattern = |(field, &is_used): (&Exp, &bool)| {
                    if is_used { field.pattern() } else { Pattern::wildcard(rule.span) }
                };
                let kind = PatternKind::Case(
                    case.clone(),
                    fields.iter().zip(is_used).map(pattern).collect(),
                );
                (
                    Pattern { kind, span: rule.span },
                    Exp::together(
                        fields.into_iter().zip(is_used).filter(|it| *it.1).map(|it| it.0).collect(),
                    ),
                )
            }
            (Key::Subject, Some(subject)) => {
                let whole = rule.variable("", subject);
                (whole.pattern(), whole)
            }
            _ => (Pattern::wildcard(rule.span), Exp::tuple(Vec::new())),
        }
    }

    /// The relation that finds, among some hypotheses, the first with these inputs.
    fn define_search(&self, program: &mut Program, id: DefId) -> Exp {
        let outputs = program.own(program.front(id)).outputs().to_vec();
        let search = program.derive(
            id,
            "hypothesis",
            [vec![self.hypothesis.list()], self.inputs.clone()].concat(),
            outputs.clone(),
        );
        // It unifies as its judgement does.
        program.definitions[search.definition()].judgement =
            program.definitions[id].judgement.clone();
        let mut rule = Rule::blank(self.scopes[0]);
        let [assumed, results, given] =
            [&self.inputs, &outputs, &self.inputs].map(|types| rule.variables(types));
        let rest = rule.variable("rest", &self.hypothesis.list());
        let mut found = rule.taking(
            &[
                vec![Exp::together([assumed.clone(), results.clone()].concat()).cons(&rest)],
                given.clone(),
            ]
            .concat(),
        );
        let skipped = found.clone().then(&search, [vec![rest], given.clone()].concat());
        let equations = assumed.into_iter().zip(given).map(|(assumed, given)| Goal {
            span: found.span,
            kind: GoalKind::Equal(assumed, given),
        });
        found.premises = equations.collect();
        program.add_rule(&search, found.giving(results));
        program.add_rule(&search, skipped);
        search
    }
}

/// The constructor that `subject` is sure to have.
fn case_of(program: &Program, subject: &Exp, goals: &[&Goal]) -> Option<Case> {
    if let ExpKind::Construct(case, _) = &subject.kind {
        return Some(case.clone());
    }
    let makes_it = |goal: &&&Goal| {
        ["constant", "parameter"].iter().any(|name| program.calls_builtin(goal, name))
    };
    let is_constant = goals
        .iter()
        .filter(makes_it)
        .any(|goal| flow::of_patterns(flow::patterns(goal)).pop() == subject.as_local());
    program.variable_case(&subject.ty).filter(|_| is_constant)
}
