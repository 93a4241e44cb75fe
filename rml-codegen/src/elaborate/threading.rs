//! Turns entities and hypotheses into arguments and results, of only the relations that need them.
//!
//! Takes typed rules in which `with` and `assume` have left calls of internal built-ins among the
//! premises. Afterwards those are gone, and `Program::threaded` says what each relation has gained.
//! With a mutable entity `store`:
//!
//! ```text
//! |- Seq(a, b) : v               if  |- a : _  &  |- b : v
//! run(Seq(a, b), s0) => (v, s2)  if  run(a, s0) => (_, s1)  &  run(b, s1) => (v, s2)
//! ```
//!
//! This is a split into worker and wrapper. The worker keeps the rules and the id, and gains the
//! arguments. The wrapper, its *front*, has the declared type, takes over the export, and passes
//! the initial values. The entities are those of I-MSOS, from Churchill, Mosses, Sculthorpe and
//! Torrini's *Reusable Components of Semantic Specifications*.

mod rules;

use std::collections::BTreeMap;

use crate::base::diagnostic::Diagnostics;
use crate::check::infer::own_type_args;
use crate::elaborate::entities::{self, forms, resets};
use crate::elaborate::hypotheses::{Hypotheses, needs};
use crate::program::types::Ty;
use crate::program::{
    Channel, DefId, Definition, Exp, ExpKind, GoalKind, Need, Program, Role, Threaded,
};
use crate::syntax::Flow;

pub fn thread(program: &mut Program, diagnostics: &mut Diagnostics) {
    if program.entities.len() == 0 && !program.uses_builtin(&["assume"]) {
        return;
    }
    let Ok(hypotheses) = Hypotheses::new(program, diagnostics) else { return };
    let assumed = needs::of_hypotheses(program, &hypotheses, diagnostics);
    let mut needs = entities::needs(program, diagnostics);
    resets::warn(program, &needs, diagnostics);
    for (id, judgements) in assumed {
        let need = |judgement| Need {
            channel: Channel::Hypotheses(judgement),
            flow: Flow::Inherited,
            initial: hypotheses.none(program, judgement),
            is_changed: false,
        };
        needs.entry(id).or_default().extend(judgements.into_iter().map(need));
    }
    if diagnostics.checkpoint().is_err() {
        return;
    }
    bypass_interfaces(program, &needs);
    let written = program.definitions.ids();
    for (id, needs) in needs {
        add_parameters(program, id, needs);
    }
    for id in written.collect::<Vec<_>>() {
        let mut all = program.definitions[id].take_rules();
        for rule in &mut all {
            rules::thread(program, &hypotheses, id, rule);
        }
        program.definitions[id].put_rules(all);
        forms::add(program, id);
    }
    hypotheses.add_lookups(program);
}

/// Calls from other modules no longer go through the interface.
fn bypass_interfaces<T>(program: &mut Program, threaded: &BTreeMap<DefId, T>) {
    program.for_each_rule_mut(|program, id, rule| {
        rule.for_each_level_mut(&mut |goals, _| {
            for goal in goals {
                if let GoalKind::Call { callee: Exp { kind: ExpKind::Global(called), .. }, .. } =
                    &mut goal.kind
                    && threaded.contains_key(&called.definition)
                {
                    called.type_args =
                        own_type_args(program, called, program.definitions[id].module);
                }
            }
        });
    });
}

fn add_parameters(program: &mut Program, id: DefId, needs: Vec<Need>) {
    let definition = &mut program.definitions[id];
    let front = Definition {
        docs: definition.docs.clone(),
        signature: definition.signature,
        export: definition.export.take(),
        copy_of: Some(id),
        ..Definition::new(
            definition.name.clone(),
            definition.module,
            definition.scheme.clone(),
            Role::Derived,
        )
    };
    let (inputs, outputs) = definition.inputs_and_outputs(&definition.scheme.ty);
    let (taken, changed, declared) =
        (needs.iter(), needs.iter().filter(|need| need.is_changed), outputs.len());
    let [inputs, outputs] = [
        inputs.iter().chain(taken.map(Need::ty)).cloned().collect(),
        outputs.iter().chain(changed.map(Need::ty)).cloned().collect(),
    ];
    definition.scheme.ty = Ty::relation(inputs, outputs);
    let front = program.definitions.push(front);
    let (worker, initial) =
        (program.own(id), needs.iter().map(|need| need.initial.clone()).collect());
    program.add_default(&program.own(front), |mut rule, arguments| {
        let results = rule.call(&worker, [arguments, initial].concat());
        rule.giving(results[..declared].to_vec())
    });
    program.threaded.insert(id, Threaded { needs, front });
}
