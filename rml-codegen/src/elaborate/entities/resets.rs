//! Warns where an entity that is in use starts again from its initial value.
//!
//! Entities pass only through judgements and transitions that are called by name. One that is passed
//! as a value, or reached through a relation, starts afresh, and what it changes or emits is lost.

use std::collections::{BTreeMap, BTreeSet};

use super::{as_mark, carries, named_at};
use crate::base::diagnostic::Diagnostics;
use crate::base::lint::Lint;
use crate::base::source::Span;
use crate::program::{DefId, EntityId, Goal, GoalKind, Need, Program};
use crate::syntax::Flow;

/// One definition's mention of another.
struct Mention {
    from: DefId,
    to: DefId,
    span: Span,
    /// The entities that its `with` names, or none if it is no call.
    named: Option<BTreeSet<EntityId>>,
}

pub fn warn(program: &Program, needs: &BTreeMap<DefId, Vec<Need>>, diagnostics: &mut Diagnostics) {
    let mentions = mentions(program);
    let carriers: BTreeSet<_> =
        program.definitions.ids().filter(|&id| carries(program, id)).collect();
    let passes = |it: &Mention| {
        it.named.is_some() && carriers.contains(&it.from) && carriers.contains(&it.to)
    };
    let mut warned = BTreeSet::new();
    for entity in program.entities.ids() {
        let needs_it =
            |id| needs.get(&id).is_some_and(|all| all.iter().any(|it| it.entity() == Some(entity)));
        let names_it =
            |it: &Mention| it.named.as_ref().is_some_and(|named| named.contains(&entity));
        // Where it may have another value than its first, or someone listens to it.
        let mut live: BTreeMap<_, _> =
            carriers.iter().filter(|&&id| needs_it(id)).map(|&id| (id, id)).collect();
        live.extend(mentions.iter().filter(|it| names_it(it)).map(|it| (it.to, it.to)));
        spread(&mut live, mentions.iter().filter(|it| passes(it)).map(|it| (it.from, it.to)));
        // The definitions that start it afresh, each with the judgement that they start it for.
        let starts = |it: &Mention| needs_it(it.to) && !names_it(it) && !passes(it);
        let outside = mentions.iter().filter(|it| !carriers.contains(&it.from));
        let mut fresh: BTreeMap<_, _> =
            outside.clone().filter(|it| starts(it)).map(|it| (it.from, it.to)).collect();
        spread(&mut fresh, outside.map(|it| (it.to, it.from)));
        for mention in mentions.iter().filter(|it| live.contains_key(&it.from)) {
            let user = if starts(mention) { Some(&mention.to) } else { fresh.get(&mention.to) };
            if let Some(&user) = user.filter(|_| warned.insert(mention.span)) {
                report(program, mention, entity, user, diagnostics);
            }
        }
    }
}

/// Gives the end of each edge the value of its start, unless it has one.
fn spread(values: &mut BTreeMap<DefId, DefId>, edges: impl Iterator<Item = (DefId, DefId)>) {
    let mut successors = BTreeMap::<DefId, Vec<DefId>>::new();
    for (from, to) in edges {
        successors.entry(from).or_default().push(to);
    }
    let mut waiting: Vec<_> = values.iter().map(|(&id, &value)| (id, value)).collect();
    while let Some((id, value)) = waiting.pop() {
        for next in successors.remove(&id).unwrap_or_default() {
            waiting.push((next, *values.entry(next).or_insert(value)));
        }
    }
}

fn mentions(program: &Program) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for (from, definition) in program.definitions.iter() {
        for rule in definition.rules() {
            let mut calls = BTreeMap::new();
            note_calls(program, &rule.premises, &mut calls);
            rule.for_each_instance(&mut |instance, span| {
                let to = instance.definition;
                mentions.push(Mention { from, to, span, named: calls.get(&(span, to)).cloned() });
            });
        }
    }
    mentions
}

fn note_calls(
    program: &Program,
    goals: &[Goal],
    calls: &mut BTreeMap<(Span, DefId), BTreeSet<EntityId>>,
) {
    for (position, goal) in goals.iter().enumerate() {
        if let GoalKind::Not(inner) = &goal.kind {
            note_calls(program, inner, calls);
        } else if let (GoalKind::Call { callee, .. }, Some(called), None) =
            (&goal.kind, goal.called(), as_mark(program, goal))
        {
            calls.insert((callee.span, called.definition), named_at(program, goals, position));
        }
    }
}

fn report(
    program: &Program,
    mention: &Mention,
    entity: EntityId,
    user: DefId,
    diagnostics: &mut Diagnostics,
) {
    let entity = &program.entities[entity];
    let [name, named, used] =
        [entity.initial, mention.to, user].map(|id| &program.definitions[id].name);
    let message = match entity.flow {
        Flow::Emitted => format!("what `{used}` emits to `{name}` is lost here"),
        _ => format!("`{used}` starts from the initial value of `{name}` here"),
    };
    let warning = diagnostics.warning(Lint::ResetEntity, mention.span, message);
    if mention.to == user {
        warning.label(format!("`{named}` is passed as a value, which takes no entities"));
        warning.help("call it by name: for a list, from a judgement with a rule for `[]` and one for `x :: xs`");
    } else {
        warning.label(format!("entities do not pass through `{named}`"));
        warning.help(format!(
            "make `{named}` a judgement, or have it call `{used}` with `with {name} = ...`"
        ));
    }
}
