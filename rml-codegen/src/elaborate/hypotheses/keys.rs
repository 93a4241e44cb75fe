//! Which types can be the key that hypotheses are filed under.
//!
//! A key needs an order, which a type with unknowns lacks. Those types show only once judgements
//! are scheduled, and that needs the hypotheses threaded. So this errs towards more of them.

use std::collections::HashSet;

use crate::analysis::flow;
use crate::base::graph;
use crate::base::ids::Table;
use crate::check::infer::own_type_args;
use crate::program::types::{Head, Ty};
use crate::program::{DataId, DefId, GoalKind, Instance, LocalId, Program, Rule};

/// The datatypes whose values may come to hold an unknown.
pub fn may_hold_unknowns(program: &Program) -> Table<DataId, bool> {
    // Types of which there may be unknowns, each with the definition whose parameters it has.
    let mut waiting: Vec<(DefId, Ty)> = Vec::new();
    let mut uses = program.definitions.map(|_| Vec::new());
    for (id, definition) in program.definitions.iter() {
        let mut note = |used: &Instance| {
            uses[used.definition].push((id, own_type_args(program, used, definition.module)));
        };
        for rule in definition.rules() {
            rule.for_each_instance(&mut |used, _| note(used));
            if definition.judgement.is_some() {
                let known = known_in_order(rule);
                let late = rule.locals.iter().filter(|(local, _)| !known.contains(local));
                waiting.extend(late.map(|(_, local)| (id, local.ty.clone())));
            }
        }
        for axiom in program.applied_axioms(id) {
            note(&axiom);
        }
        if let Some(export) = &definition.export {
            // The interface's own parameters are given where it is used.
            let fixed = export.type_args.iter().map(without_params).collect();
            uses[id].push((id, fixed));
        }
    }
    waiting.push((program.builtin("unknown"), Ty::plain(Head::Param(0))));
    let (mut datatypes, mut params) = (Vec::new(), HashSet::new());
    while let Some((owner, ty)) = waiting.pop() {
        ty.for_each_head(&mut |head| match head {
            Head::Data(data) => datatypes.push(data),
            Head::Param(index) if params.insert((owner, index)) => {
                waiting.extend(uses[owner].iter().map(|(user, args)| (*user, args[index].clone())));
            }
            _ => {}
        });
    }
    // To match an unknown, a pattern makes unknowns of its parts.
    let mentions = program.datatype_graph();
    let within = graph::reachable(&mentions, datatypes);
    graph::reachable(&graph::reversed(&mentions), mentions.ids().filter(|&data| within[data]))
}

fn without_params(ty: &Ty) -> Ty {
    match ty.head() {
        Head::Param(_) => Ty::unit(),
        head => Ty::new(head, ty.args().iter().map(without_params).collect()),
    }
}

/// The variables that get a value if the premises run as written. None of them starts as an unknown.
fn known_in_order(rule: &Rule) -> HashSet<LocalId> {
    let mut known: HashSet<_> = flow::of_patterns(&rule.arguments).into_iter().collect();
    rule.for_each_goal(&mut |goal| {
        if !matches!(goal.kind, GoalKind::Not(_))
            && flow::read_by(goal).iter().all(|local| known.contains(local))
        {
            known.extend(flow::of_patterns(flow::patterns(goal)));
        }
    });
    known
}
