//! Removes the lists between ellipses that a hand-written recursion would not build.
//!
//! ```text
//! rename [(x, e) ...] => [(x, f e) ...]
//! ```
//!
//! As resolved, the pattern makes a list of the `x` and one of the `e`, and the result goes through
//! both. Here the result goes through the matched list instead, and takes each element apart again.
//! The loop of the pattern then collects nothing, and goes unless it can fail.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::{Link, Loop};
use crate::analysis::flow;
use crate::base::source::Span;
use crate::elaborate::groups::{Premise, Rewriter};
use crate::program::{Goal, GoalKind, LocalId, Pattern, PatternKind, Program};

/// A sequence that is one variable of the pattern that each element of `list` has matched.
struct View {
    list: LocalId,
    pattern: Pattern,
    variable: LocalId,
}

impl Loop {
    /// The pattern that the body starts by matching against the element of its only sequence.
    fn pattern(&self) -> Option<&Pattern> {
        let ([(_, element)], None) = (&self.walked[..], &self.count) else { return None };
        match &self.body.first()?.kind {
            GoalKind::Let(pattern, value) if value.as_local() == Some(*element) => Some(pattern),
            _ => None,
        }
    }

    /// Whether `element` is just the element of the only sequence, by another name.
    fn is_walked_element(&self, element: LocalId) -> bool {
        let mut pattern = self.pattern();
        while let Some(PatternKind::Bind(local, inner)) = pattern.map(|it| &it.kind) {
            if *local == element {
                return true;
            }
            pattern = Some(inner);
        }
        false
    }

    fn does_nothing(&self, program: &Program) -> bool {
        let cannot_fail = |pattern: &Pattern| {
            let variables = flow::of_patterns([pattern]);
            pattern.is_irrefutable(program)
                && HashSet::<&LocalId>::from_iter(&variables).len() == variables.len()
        };
        self.collected.is_empty()
            && self.invariants.is_empty()
            && self.body.len() == 1
            && self.pattern().is_some_and(cannot_fail)
    }
}

impl Rewriter<'_> {
    pub fn simplify_loops(
        &mut self,
        premises: &mut Vec<Premise>,
        given: &HashSet<LocalId>,
        wanted: &HashSet<LocalId>,
    ) {
        let (mut views, mut simplified) = (HashMap::<LocalId, View>::new(), Vec::new());
        for premise in std::mem::take(premises) {
            let Premise::Loop(mut repetition) = premise else {
                simplified.push(premise);
                continue;
            };
            let mut aliases = self.take_aliases(&mut repetition, &views);
            for &(sequence, variable) in &repetition.collected {
                if let Some(pattern) =
                    repetition.pattern().filter(|it| flow::of_patterns([*it]).contains(&variable))
                    && !views.contains_key(&repetition.walked[0].0)
                {
                    views.insert(
                        sequence,
                        View { list: repetition.walked[0].0, pattern: pattern.clone(), variable },
                    );
                }
            }
            self.walk_sources(&mut repetition, &views);
            simplified.push(Premise::Loop(repetition));
            simplified.append(&mut aliases);
        }
        let mut counts = HashMap::<LocalId, usize>::new();
        for local in simplified
            .iter()
            .flat_map(Premise::occurrences)
            .chain(given.iter().chain(wanted).copied())
        {
            *counts.entry(local).or_default() += 1;
        }
        simplified.retain_mut(|premise| match premise {
            Premise::Loop(repetition) => {
                repetition.collected.retain(|link| counts[&link.0] > 1);
                !repetition.does_nothing(self.program)
            }
            _ => true,
        });
        *premises = simplified;
    }

    /// A sequence of the very elements of a list is that list.
    fn take_aliases(&self, repetition: &mut Loop, views: &HashMap<LocalId, View>) -> Vec<Premise> {
        let is_alias = |link: &Link| {
            repetition.is_walked_element(link.1) && !views.contains_key(&repetition.walked[0].0)
        };
        let aliases: Vec<_>;
        (aliases, repetition.collected) = repetition.collected.iter().copied().partition(is_alias);
        let binding = |(sequence, _): Link| {
            let pattern = Pattern::variable(sequence, repetition.span);
            Premise::Plain(Goal::matching(pattern, self.exp(repetition.walked[0].0)))
        };
        aliases.into_iter().map(binding).collect()
    }

    /// Makes `repetition` go through the lists that its sequences are views of.
    fn walk_sources(&mut self, repetition: &mut Loop, views: &HashMap<LocalId, View>) {
        // An explanation is to name the sequences.
        if self.is_recorded() {
            return;
        }
        // For each list and pattern, the variables that are wanted, with their names in this loop.
        let mut sources = IndexMap::<(LocalId, Span), (&Pattern, HashMap<LocalId, LocalId>)>::new();
        repetition.walked.retain(|(sequence, element)| {
            let Some(view) = views.get(sequence) else { return true };
            let source = sources
                .entry((view.list, view.pattern.span))
                .or_insert((&view.pattern, HashMap::new()));
            source.1.insert(view.variable, *element);
            false
        });
        for ((list, span), (pattern, mut names)) in sources {
            let element = self.rule.variable("", &self.rule.locals[list].ty.args()[0].clone());
            repetition.walked.push((list, flow::of_exps([&element])[0]));
            let pattern = renamed(pattern, &mut names);
            repetition.body.insert(0, Goal { span, ..Goal::matching(pattern, element) });
        }
    }

    /// A loop whose result is at once put before a list builds on that list.
    pub fn attach_tails(&self, premises: Vec<Premise>, wanted: &HashSet<LocalId>) -> Vec<Premise> {
        let (everywhere, mut attached) =
            (Vec::from_iter(premises.iter().flat_map(Premise::occurrences)), Vec::new());
        for premise in premises {
            if let (Premise::Plain(goal), Some(Premise::Loop(repetition))) = (&premise, attached.last_mut())
                && let ([(sequence, _)], None) = (&mut repetition.collected[..], &repetition.tail)
                && self.program.calls_builtin(goal, "list_append")
                && goal.arguments()[0].as_local() == Some(*sequence)
                && !wanted.contains(sequence)
                && everywhere.iter().filter(|it| *it == sequence).count() == 2
                && let [result @ Pattern { kind: PatternKind::Bind(whole, _), .. }] = flow::patterns(goal)
                && result.case().is_none()
                // In a judgement, the loop would have to wait for the tail.
                && (!self.is_judgement || flow::of_exps(&goal.arguments()[1..]).iter().all(|it| flow::of_patterns(&self.rule.arguments).contains(it)))
            {
                (*sequence, repetition.tail) = (*whole, Some(goal.arguments()[1].clone()));
            } else {
                attached.push(premise);
            }
        }
        attached
    }
}

/// `pattern` with only the variables in `names`, under their new names.
fn renamed(pattern: &Pattern, names: &mut HashMap<LocalId, LocalId>) -> Pattern {
    let kind = match &pattern.kind {
        PatternKind::Wildcard => PatternKind::Wildcard,
        PatternKind::Bind(local, inner) => match names.remove(local) {
            Some(name) => PatternKind::Bind(name, Box::new(renamed(inner, names))),
            None => return renamed(inner, names),
        },
        PatternKind::Case(case, fields) => {
            PatternKind::Case(case.clone(), fields.iter().map(|it| renamed(it, names)).collect())
        }
    };
    Pattern { kind, span: pattern.span }
}
