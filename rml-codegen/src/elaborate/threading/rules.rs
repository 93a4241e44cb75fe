//! Passes entities and hypotheses through one rule.

use std::collections::{BTreeMap, VecDeque};

use crate::analysis::flow;
use crate::elaborate::entities::forms::in_order;
use crate::elaborate::entities::{Mark, as_mark, carries};
use crate::elaborate::hypotheses::{self, Hypotheses};
use crate::program::types::Head;
use crate::program::{
    Case, Channel, DefId, EntityId, Exp, ExpKind, Goal, GoalKind, Instance, Program, Rule,
};
use crate::syntax::Flow;

/// The present value of each channel. One that is absent has its initial value.
type Values = BTreeMap<Channel, Exp>;

struct Threader<'a> {
    program: &'a Program,
    hypotheses: &'a Hypotheses,
    rule: &'a mut Rule,
    carries: bool,
}

pub fn thread(program: &Program, hypotheses: &Hypotheses, id: DefId, rule: &mut Rule) {
    let mut values = Values::new();
    for need in program.needs(id) {
        let name = need.entity().map_or("assumed".into(), |entity| {
            program.definitions[program.entities[entity].initial].name.text.clone()
        });
        let value = rule.variable(&format!("_{name}"), need.ty());
        rule.arguments.push(value.pattern());
        values.insert(need.channel, value);
    }
    let goals = std::mem::take(&mut rule.premises);
    Threader { program, hypotheses, rule, carries: carries(program, id) }.goals(goals, &mut values);
    let changed = program.needs(id).iter().filter(|need| need.is_changed);
    if let Some(results) = &mut rule.results {
        results.extend(changed.map(|need| values[&need.channel].clone()));
    }
    // What still has the declared type is a mention as a value.
    rule.for_each_exp_mut(&mut |exp| {
        if let ExpKind::Global(Instance { definition, .. }) = &mut exp.kind
            && exp.ty.signature().is_some()
            && exp.ty.args().len() < program.definitions[*definition].scheme.ty.args().len()
        {
            *definition = program.front(*definition);
        }
    });
}

impl Threader<'_> {
    fn value(&self, values: &Values, channel: Channel) -> Exp {
        values.get(&channel).cloned().unwrap_or_else(|| match channel {
            Channel::Entity(entity) => self.program.initial_value(entity),
            Channel::Hypotheses(judgement) => self.hypotheses.none(self.program, judgement),
        })
    }

    /// Adds `goals` to the premises.
    fn goals(&mut self, goals: Vec<Goal>, values: &mut Values) {
        let mut goals = VecDeque::from(goals);
        let (mut given, mut taken, mut outer) = (Values::new(), Values::new(), Vec::new());
        while let Some(mut goal) = goals.pop_front() {
            if let Some((mark, entity)) = as_mark(self.program, &goal) {
                self.mark(mark, entity, goal, values, [&mut given, &mut taken]);
            } else if self.program.calls_builtin(&goal, "assume") {
                let (judgement, hypothesis) =
                    hypotheses::take(&mut std::iter::from_fn(|| goals.pop_front()));
                let (channel, table) = (
                    Channel::Hypotheses(judgement),
                    self.value(values, Channel::Hypotheses(judgement)),
                );
                outer.push((channel, table.clone()));
                values.insert(
                    channel,
                    self.hypotheses.extend(
                        self.program,
                        self.rule,
                        judgement,
                        table,
                        hypothesis,
                        goal.span,
                    ),
                );
            } else if self.program.calls_builtin(&goal, "discharge") {
                values.extend(outer.pop());
            } else if let GoalKind::Not(inner) = &mut goal.kind {
                let before = std::mem::take(&mut self.rule.premises);
                self.goals(std::mem::take(inner), &mut values.clone());
                *inner = std::mem::replace(&mut self.rule.premises, before);
                self.rule.premises.push(goal);
            } else {
                if !self.carries && matches!(goal.kind, GoalKind::Call { .. }) {
                    values.retain(|channel, _| matches!(channel, Channel::Hypotheses(_)));
                }
                let marks = goals.iter().map_while(|goal| as_mark(self.program, goal));
                taken = marks
                    .filter(|it| it.0 == Mark::Take)
                    .map(|(_, entity)| {
                        (Channel::Entity(entity), self.program.initial_value(entity))
                    })
                    .collect();
                self.call(&mut goal, values, std::mem::take(&mut given), &mut taken);
                self.rule.premises.push(goal);
            }
        }
    }

    fn mark(
        &mut self,
        mark: Mark,
        entity: EntityId,
        goal: Goal,
        values: &mut Values,
        [given, taken]: [&mut Values; 2],
    ) {
        let (channel, first) = (Channel::Entity(entity), self.rule.premises.len());
        let matching = |value| Goal::matching(flow::patterns(&goal)[0].clone(), value);
        match mark {
            Mark::Current => self.rule.premises.push(matching(self.value(values, channel))),
            Mark::Take => {
                let emitted = in_order(self.program, self.rule, self.value(taken, channel));
                self.rule.premises.push(matching(emitted));
            }
            Mark::Give => {
                given.insert(channel, goal.arguments()[1].clone());
            }
            Mark::Put if self.program.entities[entity].flow == Flow::Mutable => {
                values.insert(channel, goal.arguments()[1].clone());
            }
            Mark::Put => {
                values.insert(
                    channel,
                    self.emit(self.value(values, channel), goal.arguments()[1].clone()),
                );
            }
        }
        for added in &mut self.rule.premises[first..] {
            added.span = goal.span;
        }
    }

    fn emit(&mut self, so_far: Exp, emitted: Exp) -> Exp {
        match &emitted.kind {
            ExpKind::Construct(Case::Nil | Case::None, _) => so_far,
            ExpKind::List(parts) => {
                let (tail, elements) = parts.split_last().expect("a list has a tail");
                let reversed = elements.iter().rev().cloned().chain([so_far.clone()]).collect();
                self.emit(Exp { kind: ExpKind::List(reversed), ..so_far }, tail.clone())
            }
            _ => {
                let builtin =
                    if so_far.ty.head() == Head::List { "reverse_onto" } else { "first_some" };
                self.rule.result_of(
                    &self.program.library(builtin, so_far.ty.args()),
                    vec![so_far, emitted],
                )
            }
        }
    }

    /// `taken` has the emitted entities that start empty for this call, and gets what it emits of them.
    fn call(
        &mut self,
        goal: &mut Goal,
        values: &mut Values,
        mut given: Values,
        taken: &mut Values,
    ) {
        let is_mutable = |channel: &Channel| matches!(channel, Channel::Entity(entity) if self.program.entities[*entity].flow == Flow::Mutable);
        values.extend(given.clone().into_iter().filter(|(channel, _)| is_mutable(channel)));
        let (Some(called), GoalKind::Call { callee, arguments, results }) =
            (goal.called().cloned(), &mut goal.kind)
        else {
            return;
        };
        if self.program.needs(called.definition).is_empty() {
            return;
        }
        *callee = self.program.mention(called.definition, called.type_args, callee.span);
        for need in self.program.needs(called.definition) {
            let holder = if taken.contains_key(&need.channel) { &mut *taken } else { &mut *values };
            arguments.push(
                given.remove(&need.channel).unwrap_or_else(|| self.value(holder, need.channel)),
            );
            if need.is_changed {
                let after = self.rule.variable("", need.ty());
                results.push(after.pattern());
                holder.insert(need.channel, after);
            }
        }
    }
}
