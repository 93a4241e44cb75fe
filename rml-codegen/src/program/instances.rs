//! The types at which polymorphic definitions are used, and copies at those types.

use std::collections::HashMap;

use super::types::Ty;
use super::{Body, DefId, Definition, ExpKind, Instance, ModuleId, Program};
use crate::base::graph;
use crate::base::ids::Id;

impl Program {
    /// The axioms that the premises of an inference apply. No rule mentions them.
    pub fn applied_axioms(&self, inference: DefId) -> Vec<Instance> {
        let Some(reduction) = self.reductions.iter().find(|it| it.inferences.contains(&inference))
        else {
            return Vec::new();
        };
        let goals = self.definitions[inference].rules().iter().flat_map(|rule| &rule.premises);
        let mut applied = Vec::new();
        for goal in goals.filter(|goal| self.calls_builtin(goal, "rewrite")) {
            applied.extend(reduction.axioms.iter().filter_map(|&definition| {
                let scheme = &self.definitions[definition].scheme;
                let mut args = vec![None; scheme.params.len()];
                scheme.ty.args()[0]
                    .match_instance(&goal.arguments()[0].ty, &mut args)
                    .then_some(())?;
                Some(Instance { definition, type_args: args.into_iter().collect::<Option<_>>()? })
            }));
        }
        applied
    }

    /// Copies these definitions, and those that lead to them, for each type without variables that
    /// rules use them at. The originals stay, for Rust to call at its own types.
    pub fn copy_for_each_type(&mut self, wanted: Vec<DefId>) {
        if wanted.is_empty() {
            return;
        }
        let leads_there = graph::reachable(&graph::reversed(&self.reference_graph()), wanted);
        let mut copies = HashMap::<Instance, DefId>::new();
        let mut next = 0;
        while next < self.definitions.len() {
            let user = DefId::new(next);
            let (mut rules, module) =
                (self.definitions[user].rules().to_vec(), self.definitions[user].module);
            for rule in &mut rules {
                rule.for_each_exp_mut(&mut |exp| {
                    if let ExpKind::Global(instance) = &mut exp.kind
                        && !instance.type_args.is_empty()
                        && !instance.type_args.iter().any(Ty::has_params)
                        && !self.definitions[instance.definition].rules().is_empty()
                        && leads_there[instance.definition]
                    {
                        let copy = || self.copy(instance, module);
                        let definition = *copies.entry(instance.clone()).or_insert_with(copy);
                        *instance = Instance { definition, type_args: Vec::new() };
                    }
                });
            }
            self.definitions[user].put_rules(rules);
            next += 1;
        }
    }

    fn copy(&mut self, Instance { definition, type_args }: &Instance, module: ModuleId) -> DefId {
        let original = &self.definitions[*definition];
        let scheme = original.scheme.ty.substitute(type_args).into();
        let copy = Definition {
            body: Body::Rules(original.rules().iter().map(|it| it.at_types(type_args)).collect()),
            copy_of: original.copy_of.or(Some(*definition)),
            is_val: original.is_val,
            ..Definition::new(original.name.clone(), module, scheme, original.role)
        };
        self.definitions.push(copy)
    }
}
