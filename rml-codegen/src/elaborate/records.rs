//! `x.name`, `x.[i]` and `{x with path = v}`.
//!
//! Takes typed rules in which these are calls of three built-ins. Afterwards a field is a pattern,
//! an element is borrowed by the built-in of its container, and each change is an [`Update`]:
//!
//! ```text
//! {s with globals.[i].value = v}      let Store(globals = gs) = s  &  list_element(gs, i) => g
//!                                     &  let Global _ = g  &  update(i, v, s) => t
//! ```
//!
//! The selections are all that can fail, and hold nothing once they have passed. So `ownership` can
//! move `s` into the update, which changes each unshared cell on the path in place.
//!
//! A value that is a changed copy of what it replaces, as in `{s with heap = map_set(s.heap, k, v)}`,
//! would be shared while it changes. Such a change joins the path instead.

mod paths;

use std::collections::HashMap;

use super::outlining::{Branch, Outliner};
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{
    Body, Case, Exp, ExpKind, Goal, GoalKind, Instance, PathStep, Pattern, PatternKind, Program,
    Role, Rule, Update, types_of,
};
use paths::{Change, Selections, Step};

struct Rewriter<'a> {
    program: &'a mut Program,
    outliner: Outliner,
    updates: HashMap<(Ty, Update), Exp>,
}

pub fn elaborate(program: &mut Program) {
    if !program.uses_builtin(&["select_field", "select_element"]) {
        return;
    }
    for id in program.definitions.ids() {
        let mut rules = program.definitions[id].take_rules();
        let mut rewriter =
            Rewriter { program, outliner: Outliner::new(id), updates: HashMap::new() };
        for rule in &mut rules {
            let selections = Selections::new(rewriter.program, rule);
            let goals = std::mem::take(&mut rule.premises);
            rule.premises = rewriter.level(goals, rule, &selections);
        }
        program.definitions[id].put_rules(rules);
    }
}

/// A goal that changes `bytes`, as a check and as a change that cannot fail.
pub fn split_block_update(program: &Program, goal: &Goal) -> Option<(Goal, Goal)> {
    let verb = ["store", "write"]
        .into_iter()
        .find(|it| program.calls_builtin(goal, &format!("bytes_{it}")))?;
    let half = |mood: &str, results: &[Pattern]| {
        let callee = program.library(&format!("bytes_{mood}_{verb}"), &goal.called()?.type_args);
        Some(Goal::call(
            Exp { span: goal.span, ..callee },
            goal.arguments().to_vec(),
            results.to_vec(),
        ))
    };
    half("can", &[]).zip(half("do", flow::patterns(goal)))
}

impl Rewriter<'_> {
    fn level(&mut self, goals: Vec<Goal>, rule: &mut Rule, selections: &Selections) -> Vec<Goal> {
        let mut rewritten = Vec::new();
        for goal in goals {
            let (span, result) = (goal.span, flow::of_patterns(flow::patterns(&goal)).pop());
            match (
                selections.step(self.program, &goal),
                result.and_then(|it| selections.changes.get(&it)),
            ) {
                (Some(Step::Field(fields)), _) => rewritten.push(self.field(&goal, &fields, rule)),
                (Some(Step::Element(whole, _)), _)
                    if whole.head() == Head::Map
                        && result.is_some_and(|it| selections.is_set(it)) => {}
                (Some(Step::Element(whole, index)), _) => {
                    let index = self.position(&whole, index, "convert", rule, &mut rewritten);
                    let callee = Exp { span, ..self.reader(&whole) };
                    rewritten.push(Goal::call(
                        callee,
                        vec![goal.arguments()[0].clone(), index],
                        flow::patterns(&goal).to_vec(),
                    ));
                }
                // Its changes are part of a later one.
                (None, Some(_)) if result.is_some_and(|it| selections.joined.contains(&it)) => {
                    rewritten.extend(selections.check_of(self.program, &goal));
                }
                (None, Some((whole, changes))) if self.program.calls_builtin(&goal, "assign") => {
                    let mut whole = whole.clone();
                    for change in changes {
                        whole = self.change(whole, change.clone(), span, rule, &mut rewritten);
                    }
                    let last = rewritten.last_mut().expect("an assignment changes something");
                    flow::patterns_mut(last)[0] = flow::patterns(&goal)[0].clone();
                }
                _ => rewritten.push(match goal.kind {
                    GoalKind::Not(inner) => {
                        Goal { kind: GoalKind::Not(self.level(inner, rule, selections)), span }
                    }
                    _ => goal,
                }),
            }
        }
        rewritten
    }

    fn field(&mut self, goal: &Goal, fields: &[(Case, usize)], rule: &mut Rule) -> Goal {
        let (whole, result, span) =
            (goal.arguments()[0].clone(), flow::patterns(goal)[0].clone(), goal.span);
        let matching = |(case, index): &(Case, usize), result: Pattern, whole: &Exp| {
            let mut fields =
                vec![Pattern::wildcard(span); self.program.field_types(case, &whole.ty).len()];
            fields[*index] = result;
            Goal::matching(
                Pattern { kind: PatternKind::Case(case.clone(), fields), span },
                whole.clone(),
            )
        };
        if let [only] = fields {
            return matching(only, result, &whole);
        }
        let (input, output) =
            (rule.variable("", &whole.ty), rule.variable("", &flow::outputs(goal)[0]));
        let branch = |it| Branch {
            premises: vec![matching(it, output.pattern(), &input)],
            results: Some(vec![output.clone()]),
        };
        let branches = fields.iter().map(branch).collect();
        let relation = self.outliner.relation(
            self.program,
            (Role::Selector, "field"),
            rule,
            &[input],
            branches,
            span,
        );
        Goal::call(relation, vec![whole], vec![result])
    }

    fn reader(&self, whole: &Ty) -> Exp {
        match whole.head() {
            Head::List => self.program.library("list_element", whole.args()),
            Head::Vector => self.program.library("vector_element", whole.args()),
            Head::Map => self.program.library("map_element", whole.args()),
            _ => self.program.library("bytes_load", &[Ty::plain(Head::BYTE)]),
        }
    }

    /// A position is an `int`, whatever integer was written.
    fn position(
        &self,
        whole: &Ty,
        index: Exp,
        conversion: &str,
        rule: &mut Rule,
        goals: &mut Vec<Goal>,
    ) -> Exp {
        if whole.head() == Head::Map || index.ty.head() == Head::Int {
            return index;
        }
        let position = rule.variable("", &Ty::plain(Head::Int));
        let callee = Exp {
            span: index.span,
            ..self.program.library(conversion, &[index.ty.clone(), position.ty.clone()])
        };
        goals.push(Goal::call(callee, vec![index], vec![position.pattern()]));
        position
    }

    fn change(
        &mut self,
        whole: Exp,
        Change { mut path, mut operation, mut operands }: Change,
        span: Span,
        rule: &mut Rule,
        goals: &mut Vec<Goal>,
    ) -> Exp {
        for step in &mut path {
            if let Step::Element(container, index) = step {
                *index = self.position(container, index.clone(), "cast", rule, goals);
            }
        }
        // A key may be new, and a byte is no `u8` of Rust's.
        if let (None, Some(Step::Element(container, index))) = (&operation, path.last().cloned())
            && matches!(container.head(), Head::Map | Head::Bytes)
        {
            let (name, type_args) = match container.head() {
                Head::Map => ("map_set", container.args().to_vec()),
                _ => ("bytes_do_store", vec![Ty::plain(Head::BYTE)]),
            };
            operation = Some(Instance { definition: self.program.builtin(name), type_args });
            operands.insert(0, index);
            path.pop();
        }
        let (mut arguments, mut steps) = (Vec::new(), Vec::new());
        for step in path {
            steps.push(match step {
                Step::Field(fields) => PathStep::Field(fields),
                Step::Element(container, index) => {
                    arguments.push(index);
                    let ExpKind::Global(reader) = self.reader(&container).kind else {
                        unreachable!("it is a built-in")
                    };
                    PathStep::Element(reader)
                }
            });
        }
        let (ty, update) = (whole.ty.clone(), Update { path: steps, operation });
        arguments.extend(operands.into_iter().chain([whole]));
        let relation = self.updates.entry((ty.clone(), update.clone())).or_insert_with(|| {
            let relation = self.program.derive(
                self.outliner.owner,
                "update",
                types_of(&arguments),
                vec![ty.clone()],
            );
            let definition = &mut self.program.definitions[relation.definition()];
            (definition.body, definition.name.span) = (Body::Update(update), span);
            relation
        });
        let result = rule.variable("", &ty);
        goals.push(Goal::call(Exp { span, ..relation.clone() }, arguments, vec![result.pattern()]));
        result
    }
}
