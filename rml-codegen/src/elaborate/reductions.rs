//! The three relations of a reduction.

pub mod focus;
pub mod lints;
pub mod machine;
pub mod values;

use crate::check::lint::Wanted;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Derived, Exp, Goal, GoalKind, Role, Rule, Stepping};
use crate::syntax::Name;

impl Elaborator<'_> {
    pub fn reduction(&mut self, index: usize, wanted: &Wanted<'_>) {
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
        self.refuse_idle_axioms(&roots, &axioms);
        if self.diagnostics.checkpoint().is_err() {
            return;
        }
        let ty = self.program.definitions[step].scheme.ty.args()[0].clone();
        let flat = self.flatten(&roots, &axioms);
        let focus = self.main_focus(&flat, &ty);
        let values = self.values(index, focus.as_ref());
        self.lint(step, &flat, &values, wanted);
        self.program.reductions[index].refocusing = self.define_star(step, star, &flat, focus);

        for (_, rule) in &roots {
            let rule = self.searching(rule.clone(), step, &axioms);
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

    fn refuse_idle_axioms(&mut self, inferences: &[(DefId, Rule)], axioms: &[(DefId, Rule)]) {
        let premises = inferences.iter().flat_map(|(_, rule)| &rule.premises);
        let rewritten: Vec<_> = premises
            .filter(|goal| self.program.calls_builtin(goal, "rewrite"))
            .map(|goal| &goal.arguments()[0])
            .collect();
        for (id, axiom) in axioms {
            if rewritten.iter().any(|term| self.fit(*id, &term.ty).is_some()) {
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

    /// Defines `all` as what `next` gives, from the agenda that `start` makes of some arguments.
    pub fn define_all(
        &mut self,
        all: DefId,
        start: &Exp,
        next: &Exp,
        arguments: impl FnOnce(Vec<Exp>) -> Vec<Exp>,
    ) {
        let (all, program) = (self.program.own(all), &mut *self.program);
        let collect = program.derive(
            all.definition(),
            "collect",
            start.outputs().to_vec(),
            all.outputs().to_vec(),
        );
        program.add_default(&collect, |mut rule, arguments| {
            let mut results = rule.call(next, arguments);
            let others = rule.result_of(&collect, results.split_off(results.len() - 1));
            results.truncate(2);
            rule.giving(vec![Exp::tuple(results).cons(&others)])
        });
        program.add_default(&collect, |rule, _| rule.giving(vec![Exp::empty(&all.outputs()[0])]));
        program.add_default(&all, |mut rule, given| {
            let tasks = rule.call(start, arguments(given));
            rule.then(&collect, tasks)
        });
    }

    /// The rule, with a further first result, as its premises that are steps have: the names of the rules used, the outermost first.
    pub fn with_names(
        &self,
        own: Option<&Name>,
        rule: &Rule,
        is_step: &dyn Fn(&Goal) -> bool,
    ) -> Rule {
        let (mut rule, string) = (rule.clone(), Ty::plain(Head::String));
        let (append, mut names) =
            (self.program.library("list_append", std::slice::from_ref(&string)), None);
        for position in 0..rule.premises.len() {
            if !is_step(&rule.premises[position]) {
                continue;
            }
            let inner = rule.variable("names", &string.list());
            if let GoalKind::Call { results, .. } = &mut rule.premises[position].kind {
                results.insert(0, inner.pattern());
            }
            names = Some(match names {
                Some(earlier) => rule.result_of(&append, vec![inner, earlier]),
                None => inner,
            });
        }
        let inner = names.unwrap_or(Exp::empty(&string.list()));
        let names = own.map_or(inner.clone(), |name| Exp::string(&name.text).cons(&inner));
        rule.results.iter_mut().for_each(|results| results.insert(0, names.clone()));
        rule
    }
}
