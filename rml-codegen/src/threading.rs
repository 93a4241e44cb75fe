//! Turns what rules pass along without naming it into arguments, of only the relations that need them.
//!
//! Such a relation keeps its rules and its number, and gains arguments. A new one, with
//! the type that was declared, takes over its export and starts those arguments afresh.

mod hypotheses;
mod needs;

use std::collections::BTreeMap;

use hypotheses::Hypotheses;

use crate::diagnostic::Diagnostics;
use crate::infer::own_type_args;
use crate::program::{
    DefId, Definition, Exp, ExpKind, Goal, GoalKind, Instance, Program, Role, Rule,
};
use crate::types::Ty;

struct Threader<'a> {
    program: &'a Program,
    hypotheses: &'a Hypotheses,
    /// For each relation with new arguments, the judgements whose hypotheses it takes.
    needs: &'a BTreeMap<DefId, Vec<DefId>>,
    /// For each of those, the relation that has its declared type.
    fronts: &'a BTreeMap<DefId, DefId>,
}

pub fn thread(program: &mut Program, diagnostics: &mut Diagnostics) {
    if !program.uses_builtin(&["assume"]) {
        return;
    }
    let Ok(hypotheses) = Hypotheses::new(program, diagnostics) else { return };
    let needs = needs::of_hypotheses(program, &hypotheses, diagnostics);
    see_own_types(program, &needs);
    let written = program.definitions.ids();
    let fronts =
        needs.iter().map(|(&id, needed)| (id, widen(program, id, needed, &hypotheses))).collect();
    for id in written {
        let mut rules = program.definitions[id].take_rules();
        let threader =
            Threader { program, hypotheses: &hypotheses, needs: &needs, fronts: &fronts };
        rules.iter_mut().for_each(|rule| threader.rule(id, rule));
        program.definitions[id].put_rules(rules);
    }
    hypotheses.add_lookups(program, &needs);
}

/// Calls from other modules no longer go through the interface.
fn see_own_types<T>(program: &mut Program, widened: &BTreeMap<DefId, T>) {
    program.for_each_rule_mut(|program, id, rule| {
        rule.for_each_level_mut(&mut |goals, _| {
            for goal in goals {
                if let GoalKind::Call { callee: Exp { kind: ExpKind::Global(called), .. }, .. } =
                    &mut goal.kind
                    && widened.contains_key(&called.definition)
                {
                    called.type_args =
                        own_type_args(program, called, program.definitions[id].module);
                }
            }
        });
    });
}

/// Gives `id` its new type, and returns its front.
fn widen(program: &mut Program, id: DefId, needed: &[DefId], hypotheses: &Hypotheses) -> DefId {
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
    let added = needed.iter().map(|&judgement| hypotheses.table_type(judgement));
    definition.scheme.ty =
        Ty::relation(inputs.iter().cloned().chain(added).collect(), outputs.to_vec());
    let front = program.definitions.push(front);
    let (worker, empty) = (
        program.own(id),
        needed.iter().map(|&judgement| hypotheses.none(program, judgement)).collect(),
    );
    program.add_default(&program.own(front), |rule, arguments| {
        rule.then(&worker, [arguments, empty].concat())
    });
    front
}

impl Threader<'_> {
    fn rule(&self, id: DefId, rule: &mut Rule) {
        let mut tables = BTreeMap::new();
        for &judgement in self.needs.get(&id).into_iter().flatten() {
            let table = rule.variable("_assumed", &self.hypotheses.table_type(judgement));
            rule.arguments.push(table.pattern());
            tables.insert(judgement, table);
        }
        let goals = std::mem::take(&mut rule.premises);
        self.goals(rule, goals, tables);
        // What is left of the old type is a mention as a value.
        rule.for_each_exp_mut(&mut |exp| {
            if let ExpKind::Global(Instance { definition, .. }) = &mut exp.kind
                && let Some(&front) = self.fronts.get(definition)
                && exp.ty.args().len()
                    < self.program.definitions[*definition].scheme.ty.args().len()
            {
                *definition = front;
            }
        });
    }

    /// Adds `goals` to the premises of `rule`.
    fn goals(&self, rule: &mut Rule, goals: Vec<Goal>, mut tables: BTreeMap<DefId, Exp>) {
        let (mut goals, mut outer) = (goals.into_iter(), Vec::new());
        let table = |tables: &BTreeMap<DefId, Exp>, judgement| {
            tables
                .get(&judgement)
                .cloned()
                .unwrap_or_else(|| self.hypotheses.none(self.program, judgement))
        };
        while let Some(mut goal) = goals.next() {
            if self.program.calls_builtin(&goal, "assume") {
                outer.push(tables.clone());
                let (judgement, hypothesis) = hypotheses::take(&mut goals);
                let extended = self.hypotheses.extend(
                    self.program,
                    rule,
                    judgement,
                    table(&tables, judgement),
                    hypothesis,
                    goal.span,
                );
                tables.insert(judgement, extended);
                continue;
            }
            if self.program.calls_builtin(&goal, "discharge") {
                tables = outer.pop().unwrap_or_default();
                continue;
            }
            let called = goal.called().cloned();
            match &mut goal.kind {
                GoalKind::Not(inner) => {
                    let before = std::mem::take(&mut rule.premises);
                    self.goals(rule, std::mem::take(inner), tables.clone());
                    *inner = std::mem::replace(&mut rule.premises, before);
                }
                GoalKind::Call { callee, arguments, .. } => {
                    if let Some((called, needed)) = called.and_then(|called| {
                        self.needs.get(&called.definition).map(|needed| (called, needed))
                    }) {
                        *callee =
                            self.program.mention(called.definition, called.type_args, callee.span);
                        arguments.extend(needed.iter().map(|&judgement| table(&tables, judgement)));
                    }
                }
                GoalKind::Equal(..) | GoalKind::Let(..) => {}
            }
            rule.premises.push(goal);
        }
    }
}
