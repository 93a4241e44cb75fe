//! Which terms count as the values of a reduction: no declaration says, but the dynamics hint at
//! it.

use super::focus::Focus;
use crate::base::graph;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::Ty;
use crate::program::{DefId, Role, Rule};

impl Elaborator<'_> {
    /// Rules that succeed on the whole terms that are values.
    pub fn values(&self, index: usize, focus: Option<&Focus>) -> Vec<Rule> {
        let reduction = &self.program.reductions[index];
        let step = &self.program.definitions[reduction.step];
        let mut whole = Rule::blank(step.name.span);
        let term = whole.variable("term", &step.scheme.ty.args()[0]);
        let part = focus
            .filter(|it| it.spine.child.ty != term.ty)
            .map(|it| (it.spine.rule.clone(), it.spine.child.clone()));
        let rules = [&reduction.axioms, &reduction.inferences].into_iter().flatten().copied();
        let is_used =
            graph::reachable(&self.program.reference_graph(), rules.chain([reduction.step]));
        let mut values = Vec::new();
        for (rule, term) in
            [(whole.taking(std::slice::from_ref(&term)), term)].into_iter().chain(part)
        {
            for (id, type_args) in self.value_dynamics(&term.ty, |id| is_used[id], reduction.step) {
                values.push(
                    rule.clone()
                        .then(&self.program.mention(id, type_args, rule.span), vec![term.clone()]),
                );
            }
        }
        values
    }

    /// Those whose names say so, or else those that are used.
    fn value_dynamics(
        &self,
        ty: &Ty,
        is_used: impl Fn(DefId) -> bool,
        step: DefId,
    ) -> Vec<(DefId, Vec<Ty>)> {
        let definitions = &self.program.definitions;
        let dynamics = definitions.ids().filter(|&id| {
            definitions[id].role == Role::Dynamic && definitions[id].copy_of.is_none()
        });
        let near = dynamics
            .filter(|&id| is_used(id) || definitions[id].module == definitions[step].module);
        let mut fitting: Vec<_> =
            near.filter_map(|id| Some((id, self.type_args_for(id, ty)?))).collect();
        let is_named = |id: DefId| {
            let name = definitions[id].name.text.to_lowercase();
            ["v", "vs", "a", "val", "vals", "value", "values", "answer", "answers", "result"]
                .contains(&name.as_str())
        };
        let has_named = fitting.iter().any(|it| is_named(it.0));
        fitting.retain(|it| if has_named { is_named(it.0) } else { is_used(it.0) });
        fitting
    }

    pub fn define_is_value(&mut self, step: DefId, values: Vec<Rule>) -> Option<DefId> {
        let ty = self.program.definitions[step].scheme.ty.args()[0].clone();
        let is_value = (!values.is_empty())
            .then(|| self.program.derive(step, "is_value", vec![ty], Vec::new()))?;
        for rule in values {
            self.program.add_rule(&is_value, rule);
        }
        Some(is_value.definition())
    }
}
