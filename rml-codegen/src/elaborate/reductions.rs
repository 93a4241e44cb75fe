//! The three relations of a reduction `r`.
//!
//! Takes its axioms and inferences. Gives the rules of `r` (the first step, by `search`), of
//! `r_all` (every step, by an agenda) and of `r_star` (first steps until none applies, by the
//! `machine`), and the warnings about decomposition. Afterwards the reduction's `stepping` names
//! the relations behind its iterators, and its `refocusing` the rules that go back to the root.

mod focus;
mod lints;
mod machine;
mod values;

use crate::check::lint::Wanted;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Derived, Role, Rule, Stepping};

impl Elaborator<'_> {
    pub fn elaborate_reduction(&mut self, index: usize, wanted: &Wanted<'_>) {
        let reduction = &self.program.reductions[index];
        let step = reduction.step;
        let Some(Derived { star, all }) =
            reduction.derived.filter(|_| self.program.definitions[step].role != Role::Transition)
        else {
            return;
        };
        let rules_of = |ids: &[DefId]| -> Vec<_> {
            let each = ids.iter().map(|&id| {
                self.program.definitions[id].rules().iter().map(move |rule| (id, rule.clone()))
            });
            each.flatten().collect()
        };
        let (roots, axioms) = match &reduction.inferences[..] {
            [] => (rules_of(&reduction.axioms), Vec::new()),
            inferences => (rules_of(inferences), rules_of(&reduction.axioms)),
        };
        self.refuse_unused_axioms(&roots, &axioms);
        if self.diagnostics.checkpoint().is_err() {
            return;
        }
        let ty = self.program.definitions[step].scheme.ty.args()[0].clone();
        let flat = self.flatten(&roots, &axioms);
        let focus = self.main_focus(&flat, &ty);
        let values = self.values(index, focus.as_ref());
        self.lint_decomposition(step, &flat, &values, wanted);
        self.program.reductions[index].refocusing = self.define_star(step, star, &flat, focus);

        for (_, rule) in &roots {
            let rule = self.expand_choices(rule.clone(), step, &axioms);
            self.program.add_rule(&self.program.own(step), rule);
        }
        let named = |rules: &[(DefId, Rule)]| -> Vec<_> {
            rules
                .iter()
                .map(|(id, rule)| {
                    (
                        *id,
                        self.with_names(Some(&self.program.definitions[*id].name), rule, &|goal| {
                            self.program.calls_builtin(goal, "rewrite")
                        }),
                    )
                })
                .collect()
        };
        let (roots, axioms) =
            (named(&roots).into_iter().map(|root| root.1).collect(), named(&axioms));
        let names = Ty::plain(Head::String).list();
        let agenda = self.declare_agenda(step, [vec![ty.clone()], vec![names, ty]]);
        self.define_agenda(step, &agenda, roots, &axioms);
        let next = self.program.derive(
            all,
            "next",
            agenda.start.outputs().to_vec(),
            agenda.next.outputs().to_vec(),
        );
        let reverse = self.program.library("list_reverse", &[Ty::plain(Head::String)]);
        self.program.add_default(&next, |mut rule, arguments| {
            let mut results = rule.call(&agenda.next, arguments);
            results[0] = rule.result_of(&reverse, vec![results[0].clone()]);
            rule.giving(results)
        });
        self.define_all(all, &agenda.start, &next, |arguments| arguments);
        let (start, next) = (agenda.start.definition(), next.definition());
        let is_value = self.define_is_value(step, values);
        self.program.reductions[index].stepping = Some(Stepping { start, next, is_value });
    }

    fn refuse_unused_axioms(&mut self, inferences: &[(DefId, Rule)], axioms: &[(DefId, Rule)]) {
        let premises = inferences.iter().flat_map(|(_, rule)| &rule.premises);
        let rewritten: Vec<_> = premises
            .filter(|goal| self.program.calls_builtin(goal, "rewrite"))
            .map(|goal| &goal.arguments()[0])
            .collect();
        for (id, axiom) in axioms {
            if rewritten.iter().any(|term| self.type_args_for(*id, &term.ty).is_some()) {
                continue;
            }
            let definition = &self.program.definitions[*id];
            let text =
                |ty| self.program.type_text(ty, &definition.scheme.params, definition.module);
            let error = self.diagnostics.error(axiom.conclusion, "no inference applies this axiom");
            error.label(format!(
                "it rewrites terms of type `{}`",
                text(&definition.scheme.ty.args()[0])
            ));
            match rewritten.first() {
                Some(term) => error.note(
                    term.span,
                    format!("this premise rewrites one of type `{}`", text(&term.ty)),
                ),
                None => error.help("an inference applies the axioms by a premise `a ==> b`"),
            };
        }
    }
}
