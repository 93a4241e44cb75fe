//! Which variables of a rule are places within others, and which are changed copies.

use std::collections::{HashMap, HashSet};

use super::split_block_update;
use crate::analysis::flow;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, Exp, ExpKind, Goal, GoalKind, Instance, LocalId, Pattern, PatternKind, Program, Rule,
};

#[derive(Clone)]
pub enum Step {
    Field(Vec<(Case, usize)>),
    /// The type of the container, and the index.
    Element(Ty, Exp),
}

#[derive(Clone)]
pub struct Change {
    pub path: Vec<Step>,
    pub operation: Option<Instance>,
    /// Without an operation, the new value.
    pub operands: Vec<Exp>,
}

#[derive(Default)]
pub struct Selections {
    /// For a selected variable, what it is selected from. One that only names another has no step.
    parents: HashMap<LocalId, (Exp, Option<Step>)>,
    /// For a changed copy, the original and the changes.
    pub changes: HashMap<LocalId, (Exp, Vec<Change>)>,
    /// The copies that are never made, since their changes are part of another's.
    pub joined: HashSet<LocalId>,
    /// For a copy that a `let` names, its earlier variable.
    renamed: HashMap<LocalId, LocalId>,
    /// The ends of the paths that are assigned to.
    places: HashSet<LocalId>,
    occurrences: HashMap<LocalId, usize>,
}

const CHANGE_IN_PLACE: [&str; 5] = ["vector_add", "map_set", "map_remove", "set_add", "set_remove"];

impl Step {
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Field(one), Self::Field(other)) => one == other,
            (Self::Element(_, one), Self::Element(_, other)) => is_same(one, other),
            _ => false,
        }
    }

    fn may_be_same(&self, other: &Self) -> bool {
        matches!(self, Self::Element(..)) || self.is_same(other)
    }
}

fn is_same(one: &Exp, other: &Exp) -> bool {
    match (&one.kind, &other.kind) {
        (ExpKind::Local(one), ExpKind::Local(other)) => one == other,
        (ExpKind::Construct(one @ Case::Literal(_), _), ExpKind::Construct(other, _)) => {
            one == other
        }
        _ => false,
    }
}

impl Selections {
    pub fn new(program: &Program, rule: &Rule) -> Self {
        let (mut selections, mut bindings) = (Self::default(), rule.locals.map(|_| 0));
        for local in rule.premises.iter().flat_map(flow::within).chain(flow::in_conclusion(rule)) {
            *selections.occurrences.entry(local).or_default() += 1;
        }
        for local in flow::of_patterns(&rule.arguments) {
            bindings[local] += 1;
        }
        rule.for_each_goal(&mut |goal| {
            for local in flow::of_patterns(flow::patterns(goal)) {
                bindings[local] += 1;
            }
        });
        rule.for_each_goal(&mut |goal| {
            if let [pattern @ Pattern { kind: PatternKind::Bind(result, _), .. }] =
                flow::patterns(goal)
                && pattern.case().is_none()
                && bindings[*result] == 1
            {
                selections.record(program, goal, *result);
            }
        });
        selections
    }

    pub fn step(&self, program: &Program, goal: &Goal) -> Option<Step> {
        let [whole, selector] = goal.arguments() else { return None };
        match whole.ty.head() {
            Head::Data(data) if program.calls_builtin(goal, "select_field") => {
                Some(Step::Field(program.fields_named(data, &selector.text())))
            }
            _ => program
                .calls_builtin(goal, "select_element")
                .then(|| Step::Element(whole.ty.clone(), selector.clone())),
        }
    }

    /// Whether `local` is only the end of a path that is assigned to.
    pub fn is_set(&self, local: LocalId) -> bool {
        self.places.contains(&local)
    }

    /// What can fail of a goal whose change is joined to another.
    pub fn check_of(&self, program: &Program, goal: &Goal) -> Option<Goal> {
        if program.calls_builtin(goal, "vector_setnth") {
            let [vector, index] = [0, 1].map(|it| goal.arguments()[it].clone());
            let reader =
                Exp { span: goal.span, ..program.library("vector_element", vector.ty.args()) };
            return Some(Goal::call(
                reader,
                vec![vector, index],
                vec![Pattern::wildcard(goal.span)],
            ));
        }
        Some(split_block_update(program, goal)?.0)
    }

    fn record(&mut self, program: &Program, goal: &Goal, result: LocalId) {
        let arguments = goal.arguments();
        if let Some(step) = self.step(program, goal) {
            self.parents.insert(result, (arguments[0].clone(), Some(step)));
        } else if let GoalKind::Let(_, value @ Exp { kind: ExpKind::Local(_), .. }) = &goal.kind {
            // In a judgement, two variables may name each other.
            if self.origin(value).0.as_local() != Some(result) {
                self.parents.insert(result, (value.clone(), None));
            }
            if let Some(copy) = self.only_use(value) {
                self.changes.insert(result, self.changes[&copy].clone());
                self.renamed.insert(result, copy);
            }
        } else if program.calls_builtin(goal, "assign") {
            self.record_assignment(arguments, result);
        } else if let Some(change) = operation(program, goal) {
            self.changes.insert(result, (arguments[0].clone(), vec![change]));
        }
    }

    /// The variable of a changed copy, if `value` is its only use.
    fn only_use(&self, value: &Exp) -> Option<LocalId> {
        value.as_local().filter(|it| self.changes.contains_key(it) && self.occurrences[it] == 2)
    }

    fn record_assignment(&mut self, arguments: &[Exp], result: LocalId) {
        let [whole, length, place, value] = arguments else { return };
        let (mut path, mut at) = (Vec::new(), place.clone());
        for _ in 0..length.as_int().unwrap_or(0) {
            let Some((parent, step)) = at.as_local().and_then(|it| self.parents.get(&it)) else {
                return;
            };
            path.splice(..0, step.clone());
            at = parent.clone();
        }
        let changes = self.joined_changes(whole, &at, place, value).map(|changes| {
            let within =
                |change: Change| Change { path: [path.clone(), change.path].concat(), ..change };
            changes.into_iter().map(within).collect()
        });
        self.places.extend(place.as_local().filter(|_| changes.is_none()));
        let replacement =
            || vec![Change { path: path.clone(), operation: None, operands: vec![value.clone()] }];
        self.changes.insert(result, (whole.clone(), changes.unwrap_or_else(replacement)));
    }

    /// The changes by which `value` comes from `place`, which is selected from `base`, if nothing
    /// else needs the copies between, and nothing from `base` to `whole` has changed that place.
    fn joined_changes(
        &mut self,
        whole: &Exp,
        base: &Exp,
        place: &Exp,
        value: &Exp,
    ) -> Option<Vec<Change>> {
        let (root, path) = self.origin(place);
        let (own, mut current) = (&path[self.origin(base).1.len()..], whole);
        while !is_same(current, base) {
            let (earlier, changes) = self.changes.get(&current.as_local()?)?;
            let touches = |change: &Change| {
                change.path.iter().zip(own).all(|(one, other)| one.may_be_same(other))
            };
            current = Some(earlier).filter(|_| !changes.iter().any(touches))?;
        }
        let (mut changes, mut copies, mut at) = (Vec::new(), Vec::new(), value);
        loop {
            let copy = self.only_use(at)?;
            let (original, own) = &self.changes[&copy];
            changes.splice(..0, own.clone());
            copies.push(copy);
            at = original;
            let (other_root, other_path) = self.origin(at);
            let mut steps = path.iter().zip(&other_path);
            if is_same(&root, &other_root)
                && path.len() == other_path.len()
                && steps.all(|(one, other)| one.is_same(other))
            {
                break;
            }
        }
        for copy in copies {
            self.joined
                .extend(std::iter::successors(Some(copy), |it| self.renamed.get(it).copied()));
        }
        Some(changes)
    }

    /// The outermost value that `exp` is a place in, and the path to it.
    fn origin(&self, exp: &Exp) -> (Exp, Vec<Step>) {
        let (mut at, mut path) = (exp, Vec::new());
        while let Some((parent, step)) = at.as_local().and_then(|it| self.parents.get(&it)) {
            path.splice(..0, step.clone());
            at = parent;
        }
        (at.clone(), path)
    }
}

/// What a call does to its first argument, if it can do that in place.
fn operation(program: &Program, goal: &Goal) -> Option<Change> {
    let (container, operands) = goal.arguments().split_first()?;
    if program.calls_builtin(goal, "vector_setnth") {
        let path = vec![Step::Element(container.ty.clone(), operands[0].clone())];
        return Some(Change { path, operation: None, operands: operands[1..].to_vec() });
    }
    let total = split_block_update(program, goal).map(|it| it.1);
    let total = total
        .as_ref()
        .or(CHANGE_IN_PLACE.iter().any(|it| program.calls_builtin(goal, it)).then_some(goal))?;
    Some(Change {
        path: Vec::new(),
        operation: total.called().cloned(),
        operands: operands.to_vec(),
    })
}
