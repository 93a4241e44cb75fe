//! Every step of a transition, by an agenda.
//!
//! The agenda's rules take whether to stop at each premise's first step, as the transition itself
//! does, then the term, and the entities in a pack. They give names, a term and a pack.

use super::packing::{Packing, Packings, packed};
use crate::elaborate::entities::forms::{given_arguments, in_order};
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Exp, Goal, GoalKind, Need, Rule, Stepping, patterns_of, types_of};
use crate::syntax::Flow;

impl Elaborator<'_> {
    pub(super) fn declare_enumerations(&mut self, steps: &[DefId]) -> Packings {
        let mut packings = Packings::new();
        for &step in steps {
            let packing = self.packing(step, packings.values());
            let term = self.program.definitions[step].scheme.ty.args()[0].clone();
            let signature = [Ty::plain(Head::Bool), Ty::plain(Head::String).list()]
                .map(|first| [first, term.clone()].into_iter().chain(packing.ty()).collect());
            let agenda = self.declare_agenda(step, signature);
            self.agendas.insert(step, agenda);
            packings.insert(step, packing);
        }
        packings
    }

    pub(super) fn define_enumeration(&mut self, step: DefId, packings: &Packings) {
        let rules = self.program.definitions[step].rules().iter();
        let rules = rules.map(|rule| self.agenda_rule(step, rule, packings)).collect();
        self.define_agenda(step, &self.agendas[&step].clone(), rules, &[]);
    }

    fn agenda_rule(&self, step: DefId, rule: &Rule, packings: &Packings) -> Rule {
        let rule = packed(rule, step, packings);
        let mut rule = self.with_names(rule.name.as_ref(), &rule, &|goal| self.is_step(goal));
        let commits = rule.variable("commits", &Ty::plain(Head::Bool));
        rule.arguments.insert(0, commits.pattern());
        for goal in rule.premises.iter_mut().filter(|goal| self.is_step(goal)) {
            if let GoalKind::Call { arguments, .. } = &mut goal.kind {
                arguments.insert(0, commits.clone());
            }
        }
        rule
    }

    /// Defines `all`, and the relations that give Rust one step at a time.
    pub(super) fn define_stepping(
        &mut self,
        step: DefId,
        all: DefId,
        values: Vec<Rule>,
        packing: &Packing,
    ) -> Stepping {
        let (agenda, needs) = (self.agendas[&step].clone(), &packing.needs);
        let mut rule = Rule::blank(agenda.next.span);
        let tasks = rule.variables(agenda.start.outputs());
        let [names, term] = [0, 1].map(|index| rule.variable("", &agenda.next.outputs()[index]));
        let changing = || needs.iter().filter(|need| need.is_changed);
        let changed: Vec<_> = changing().map(|need| rule.variable("", need.ty())).collect();
        let pack = packing.unpack_changes(&mut rule, patterns_of(&changed), &mut Vec::new());
        let further = rule.variable("agenda", &tasks[0].ty);
        let found = [names.pattern(), term.pattern()].into_iter().chain(pack);
        let found = found.chain([further.pattern()]).collect();
        rule.premises.push(Goal::call(agenda.next.clone(), tasks.clone(), found));
        let mut results = vec![in_order(self.program, &mut rule, names), term];
        for (need, value) in changing().zip(changed) {
            let is_reversed = need.flow == Flow::Emitted;
            results.push(if is_reversed {
                in_order(self.program, &mut rule, value)
            } else {
                value
            });
        }
        results.push(further);
        let next = self.program.derive(all, "next", types_of(&tasks), types_of(&results));
        self.program.add_rule(&next, rule.taking(&tasks).giving(results));

        let mut rule = Rule::blank(next.span);
        let mut first = rule.variables(&agenda.start.ty.args()[..2]);
        let [given, further] = given_arguments(&mut rule, needs);
        let arguments = [first.clone(), given].concat();
        let start = self.program.derive(all, "start", types_of(&arguments), types_of(&tasks));
        first.extend(packing.pack(further, &[]));
        self.program.add_rule(&start, rule.taking(&arguments).then(&agenda.start, first));

        let taken = self.program.needs(all).to_vec();
        self.define_all(all, &agenda.start, &next, |arguments| {
            let value = |need: &Need| {
                taken
                    .iter()
                    .position(|it| it.channel == need.channel)
                    .map_or(need.initial.clone(), |index| arguments[index + 1].clone())
            };
            let pack = packing.pack(needs.iter().map(value).collect(), &[]);
            [Exp::truth(false), arguments[0].clone()].into_iter().chain(pack).collect()
        });
        Stepping {
            start: start.definition(),
            next: next.definition(),
            is_value: self.define_is_value(step, values),
        }
    }
}
