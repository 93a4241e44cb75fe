//! Which judgements and transitions need which entities.
//!
//! An entity is a value that rules pass along without naming it: inherited, mutable or emitted.
//! A definition needs those that its rules name, and those that its callees need, unless the call's
//! `with` supplies or takes them. [`needs`] finds the least such sets, for `threading`.

pub mod forms;
pub mod resets;

use std::collections::{BTreeMap, BTreeSet};

use crate::base::diagnostic::Diagnostics;
use crate::program::{Channel, DefId, EntityId, Goal, GoalKind, Need, Program, Role};
use crate::syntax::Flow;

/// What a `with` clause has left among the premises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// Matches the present value.
    Current,
    /// Sets the value, or emits.
    Put,
    /// Sets the value for the next call.
    Give,
    /// Matches what the last call has emitted.
    Take,
}

pub fn as_mark(program: &Program, goal: &Goal) -> Option<(Mark, EntityId)> {
    let marks = [
        ("current", Mark::Current),
        ("put", Mark::Put),
        ("give", Mark::Give),
        ("take", Mark::Take),
    ];
    let (_, mark) = marks.into_iter().find(|(name, _)| program.calls_builtin(goal, name))?;
    Some((
        mark,
        program
            .entities
            .iter()
            .find(|(_, entity)| entity.initial == goal.arguments()[0].definition())?
            .0,
    ))
}

/// Whether entities pass through a definition. Any other starts them afresh for each call.
pub fn carries(program: &Program, id: DefId) -> bool {
    let definition = &program.definitions[id];
    match (definition.role, definition.copy_of) {
        (Role::Outlined, Some(owner)) => return carries(program, owner),
        (Role::Catch, _) => {
            let mut premises = definition.rules().iter().flat_map(|rule| &rule.premises);
            return premises
                .any(|goal| goal.called().is_some_and(|it| carries(program, it.definition)));
        }
        _ => {}
    }
    let mut transitions = program
        .reductions
        .iter()
        .filter(|it| program.definitions[it.step].role == Role::Transition);
    definition.judgement.is_some()
        || transitions.any(|it| it.relations().any(|relation| relation == id))
}

/// For each entity that is needed, whether it is changed.
type Used = BTreeMap<EntityId, bool>;

/// A call, and the entities that the caller sees to itself.
struct Call {
    caller: DefId,
    named: BTreeSet<EntityId>,
    /// The caller only looks at what would happen.
    changes_nothing: bool,
}

pub fn needs(program: &Program, diagnostics: &mut Diagnostics) -> BTreeMap<DefId, Vec<Need>> {
    let (mut used, mut calls) =
        (BTreeMap::<DefId, Used>::new(), BTreeMap::<DefId, Vec<Call>>::new());
    for (id, definition) in program.definitions.iter() {
        let (mut own, mut made) = (Used::new(), Vec::new());
        for rule in definition.rules() {
            collect_uses(program, &rule.premises, false, &mut own, &mut made, diagnostics);
        }
        if carries(program, id) {
            used.insert(id, own);
            for (callee, named, changes_nothing) in made {
                calls.entry(callee).or_default().push(Call { caller: id, named, changes_nothing });
            }
        }
    }
    for reduction in program.reductions.iter().filter(|it| used.contains_key(&it.step)) {
        let derived = reduction.derived.iter().flat_map(|it| [(it.star, false), (it.all, true)]);
        calls.entry(reduction.step).or_default().extend(derived.map(
            |(caller, changes_nothing)| Call { caller, named: BTreeSet::new(), changes_nothing },
        ));
    }
    let mut waiting: Vec<_> = used.keys().copied().collect();
    while let Some(callee) = waiting.pop() {
        let inner = used[&callee].clone();
        for call in calls.get(&callee).into_iter().flatten() {
            let outer = used.entry(call.caller).or_default();
            let before = outer.clone();
            for (&entity, &is_changed) in
                inner.iter().filter(|(entity, _)| !call.named.contains(entity))
            {
                if !call.changes_nothing || program.entities[entity].flow != Flow::Emitted {
                    *outer.entry(entity).or_default() |= is_changed && !call.changes_nothing;
                }
            }
            if *outer != before {
                waiting.push(call.caller);
            }
        }
    }
    let need = |(entity, is_changed): (EntityId, bool)| {
        let declared = &program.entities[entity];
        Need {
            channel: Channel::Entity(entity),
            flow: declared.flow,
            initial: program.initial_value(entity),
            is_changed,
        }
    };
    used.into_iter()
        .filter(|(_, used)| !used.is_empty())
        .map(|(id, used)| (id, used.into_iter().map(need).collect()))
        .collect()
}

fn collect_uses(
    program: &Program,
    goals: &[Goal],
    is_negated: bool,
    own: &mut Used,
    calls: &mut Vec<(DefId, BTreeSet<EntityId>, bool)>,
    diagnostics: &mut Diagnostics,
) {
    let mark_of = |goal| as_mark(program, goal);
    for (position, goal) in goals.iter().enumerate() {
        match (&goal.kind, mark_of(goal)) {
            (GoalKind::Not(inner), _) => {
                collect_uses(program, inner, true, own, calls, diagnostics)
            }
            (_, Some((Mark::Current, entity))) => {
                own.entry(entity).or_default();
            }
            (_, Some((Mark::Put | Mark::Give, entity)))
                if program.entities[entity].flow == Flow::Mutable && !is_negated =>
            {
                own.insert(entity, true);
            }
            (_, Some((Mark::Put, entity))) => {
                own.insert(entity, true);
            }
            (GoalKind::Call { .. }, None) => {
                let named = named_at(program, goals, position);
                match goal
                    .called()
                    .map(|called| called.definition)
                    .filter(|&called| carries(program, called))
                {
                    Some(called) => calls.push((called, named, is_negated)),
                    None if named.is_empty() => {}
                    None => {
                        diagnostics.error(goal.span, "this call takes no entities").help(
                            "only judgements and transitions do, when they are called by name",
                        );
                    }
                }
            }
            _ => {}
        }
    }
}

/// The entities that the `with` of the call at `position` gives or takes.
fn named_at(program: &Program, goals: &[Goal], position: usize) -> BTreeSet<EntityId> {
    let mark_of = |goal| as_mark(program, goal);
    let given =
        goals[..position].iter().rev().map_while(mark_of).take_while(|it| it.0 == Mark::Give);
    let taken = goals[position + 1..].iter().map_while(mark_of).filter(|it| it.0 == Mark::Take);
    given.chain(taken).map(|it| it.1).collect()
}
