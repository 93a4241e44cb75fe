//! The loop of an ellipsis.
//!
//! ```text
//! (eval(env, e) => v) ...     each([], _) => []
//!                             each(e :: es, env) => v :: vs   if  eval(env, e) => v  &  each(es, env) => vs
//! ```
//!
//! That is the recursion that one would write, and later passes make a loop of it. `fusion` first
//! removes the lists that one would not build.

mod fusion;

use std::collections::HashSet;

use super::groups::{Group, Kind, Premise, Rewriter};
use super::outlining::Branch;
use super::tree_grammar::subject_of;
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, Exp, Goal, GoalKind, LocalId, Pattern, PatternKind, Program, Role, Rule, patterns_of,
};

/// A sequence, and the variable for its element.
pub type Link = (LocalId, LocalId);

pub struct Loop {
    pub walked: Vec<Link>,
    pub collected: Vec<Link>,
    pub count: Option<Exp>,
    /// The other variables that it is given.
    pub invariants: Vec<LocalId>,
    pub body: Vec<Goal>,
    /// What follows the elements of the one sequence that it collects.
    pub tail: Option<Exp>,
    /// Whether the body can run without making an unknown.
    is_ready: bool,
    pub span: Span,
}

/// The variable that `goal` takes and the one that it gives, if it calls this built-in.
pub fn as_link(program: &Program, goal: &Goal, builtin: &str) -> Option<(LocalId, LocalId)> {
    program.calls_builtin(goal, builtin).then_some(())?;
    Some((goal.arguments()[0].as_local()?, *flow::of_patterns(flow::patterns(goal)).first()?))
}

impl Loop {
    pub fn outer_variables(&self) -> Vec<LocalId> {
        let sequences = self.walked.iter().chain(&self.collected).map(|link| link.0);
        sequences
            .chain(self.invariants.iter().copied())
            .chain(flow::of_exps(self.count.iter().chain(&self.tail)))
            .collect()
    }

    /// If all it asks is that each element of one list has some shape, the rule that tests an element.
    pub fn shape_test(&self, program: &Program, scope: &Rule) -> Option<Rule> {
        let ([(_, element)], [first, tests @ ..], None) =
            (&self.walked[..], &self.body[..], &self.count)
        else {
            return None;
        };
        let GoalKind::Let(pattern, value) = &first.kind else { return None };
        let is_closed = self.invariants.is_empty() && value.as_local() == Some(*element);
        (is_closed && tests.iter().all(|goal| subject_of(program, goal, &[]).is_some())).then(
            || Rule { arguments: vec![pattern.clone()], premises: tests.to_vec(), ..scope.part() },
        )
    }
}

impl Rewriter<'_> {
    pub fn find_loops(&mut self, premises: Vec<Premise>) -> Vec<Premise> {
        let each = premises.into_iter().map(|premise| match premise {
            Premise::Group(group) if group.kind == Kind::Ellipsis => {
                Premise::Loop(Box::new(self.find_loop(*group)))
            }
            other => other,
        });
        each.collect()
    }

    fn find_loop(
        &mut self,
        Group { parts: [goals, _], mut inputs, is_ready, span, .. }: Group,
    ) -> Loop {
        let (mut walked, mut collected, mut count, mut body) =
            (Vec::new(), Vec::new(), None, Vec::new());
        let own: Vec<_> = self.outside_groups(&goals).iter().map(flow::in_goal).collect();
        for goal in goals {
            let is_own = own.contains(&flow::in_goal(&goal)) && !flow::in_goal(&goal).is_empty();
            match ["element", "collect"]
                .map(|name| as_link(self.program, &goal, name).filter(|_| is_own))
            {
                [Some(link), _] if inputs.contains(&link.0) => walked.push(link),
                [Some(link), _] => collected.push(link),
                [_, Some((element, sequence))] => collected.push((sequence, element)),
                _ if body.is_empty() && self.program.calls_builtin(&goal, "times") => {
                    count = Some(goal.arguments()[0].clone())
                }
                _ => body.push(goal),
            }
        }
        if walked.is_empty() && count.is_none() {
            let error = self
                .diagnostics
                .error(span, "nothing in this rule computes a sequence that this goes through");
            error.help("one of them must be matched, or be the result of another premise");
        }
        let used: HashSet<_> = body.iter().flat_map(flow::within).collect();
        inputs.retain(|local| used.contains(local));
        Loop { walked, collected, count, invariants: inputs, body, tail: None, is_ready, span }
    }

    pub fn call_loop(&mut self, mut repetition: Loop) -> Vec<Goal> {
        let mut goals = Vec::new();
        // The analyses of steps know what a dynamic asks.
        if self.origin_role() != Role::Plain
            && !self.is_recorded()
            && let Some(test) = repetition.shape_test(self.program, self.rule)
        {
            goals.push(self.test_each(test, repetition.walked[0].0, repetition.span));
            if repetition.collected.is_empty() {
                return goals;
            }
        }
        // No position may have an effect if the lengths differ.
        if self.is_recorded() || self.may_have_effect(&repetition.body) {
            goals.extend(self.compare_lengths(&repetition));
        }
        let position =
            self.is_recorded().then(|| self.rule.variable("position", &Ty::plain(Head::Int)));
        if position.is_some() || !repetition.is_ready || self.has_choice(&repetition.body) {
            self.outline_body(&mut repetition, position.clone());
        }
        let sequences = self.exps(repetition.walked.iter().map(|link| &link.0));
        let (first, others) =
            (position.iter().map(|_| Exp::int(0)), self.exps(&repetition.invariants));
        let arguments = first
            .chain(repetition.count.clone())
            .chain(sequences)
            .chain(others)
            .chain(repetition.tail.clone());
        let results = self.exps(repetition.collected.iter().map(|link| &link.0));
        let arguments = arguments.collect();
        goals.push(Goal::call(
            self.define_loop(&repetition, position),
            arguments,
            patterns_of(&results),
        ));
        goals
    }

    fn may_have_effect(&self, body: &[Goal]) -> bool {
        body.iter().any(|goal| self.effects.is_observable(self.program, goal))
    }

    fn has_choice(&self, body: &[Goal]) -> bool {
        let is_choice = |goal: &Goal| {
            super::search::is_choice(self.program, goal)
                || self.program.calls_builtin(goal, "split")
        };
        self.outside_groups(body).iter().any(is_choice)
    }

    fn compare_lengths(&mut self, repetition: &Loop) -> Vec<Goal> {
        let mut lengths = Vec::from_iter(repetition.count.clone());
        if lengths.len() + repetition.walked.len() < 2 {
            return Vec::new();
        }
        let (span, mut goals) = (repetition.span, Vec::new());
        let at = |exp: Exp| Exp { span, ..exp };
        for &(sequence, element) in &repetition.walked {
            let name = self.rule.locals[element]
                .name
                .as_ref()
                .map(ToString::to_string)
                .unwrap_or_default();
            let (list, length) =
                (self.exp(sequence), self.rule.variable(&name, &Ty::plain(Head::Int)));
            let callee = at(self.program.library("list_length", list.ty.args()));
            goals.push(Goal::call(callee, vec![list], vec![length.pattern()]));
            lengths.push(length);
        }
        let same = at(self.program.library("same_length", &[]));
        goals.extend(
            lengths.windows(2).map(|pair| Goal::call(same.clone(), pair.to_vec(), Vec::new())),
        );
        goals
    }

    /// Then each position keeps its first success, and comes before the next.
    fn outline_body(&mut self, repetition: &mut Loop, position: Option<Exp>) {
        let suffix = if position.is_some() { "position" } else { "one" };
        let elements = repetition.walked.iter().map(|link| &link.1).chain(&repetition.invariants);
        let inputs: Vec<_> = position.into_iter().chain(self.exps(elements)).collect();
        let outputs = self.exps(repetition.collected.iter().map(|link| &link.1));
        let branch = Branch {
            premises: std::mem::take(&mut repetition.body),
            results: Some(outputs.clone()),
        };
        let relation = self.part(suffix, &inputs, vec![branch], repetition.span);
        repetition.body.push(Goal::call(relation, inputs, patterns_of(&outputs)));
    }

    fn define_loop(&mut self, repetition: &Loop, position: Option<Exp>) -> Exp {
        let (mut rule, int) = (self.rule.part(), Ty::plain(Head::Int));
        let rests = |rule: &mut Rule, links: &[Link]| -> Vec<_> {
            let rest = |&(sequence, element): &Link| {
                let name = self.rule.locals[element].name.as_ref();
                let name = name
                    .map_or("rest".to_owned(), |it| format!("{}s", it.text.trim_end_matches('\'')));
                rule.variable(&name, &self.rule.locals[sequence].ty)
            };
            links.iter().map(rest).collect()
        };
        let (walked, collected) =
            (rests(&mut rule, &repetition.walked), rests(&mut rule, &repetition.collected));
        let consed = |links: &[Link], rests: &[Exp]| -> Vec<_> {
            links.iter().zip(rests).map(|(link, rest)| self.exp(link.1).cons(rest)).collect()
        };
        let (lists, results) =
            (consed(&repetition.walked, &walked), consed(&repetition.collected, &collected));
        let count = repetition.count.as_ref().map(|_| rule.variable("count", &int));
        let tail = repetition.tail.as_ref().map(|it| rule.variable("tail", &it.ty));
        let others = [self.exps(&repetition.invariants), Vec::from_iter(tail.clone())].concat();
        let arguments = |position: Option<Exp>, count: Option<Exp>, lists: Vec<Exp>| -> Vec<_> {
            position.into_iter().chain(count).chain(lists).chain(others.clone()).collect()
        };
        let inputs = arguments(position.clone(), count.clone(), lists);
        let branch = [Branch { premises: repetition.body.clone(), results: Some(results.clone()) }];
        let suffix = if count.is_some() {
            "times"
        } else if tail.is_some() {
            "each_before"
        } else {
            "each"
        };
        let (relation, is_new) = self.outliner.declare(
            self.program,
            (Role::Outlined, suffix),
            &inputs,
            &branch,
            repetition.span,
        );
        if !is_new {
            return relation;
        }
        let empty = |lists: &[Exp]| lists.iter().map(|it| Exp::empty(&it.ty)).collect::<Vec<_>>();
        let at_end =
            arguments(position.clone(), count.as_ref().map(|_| Exp::int(0)), empty(&walked));
        let last =
            rule.clone().taking(&at_end).giving(tail.map_or(empty(&collected), |it| vec![it]));
        self.program.add_rule(&relation, last);

        if let Some(count) = &count {
            rule.expect(
                &self.program.library("int_gt", &[]),
                vec![count.clone(), Exp::int(0)],
                &[Exp::truth(true)],
            );
        }
        rule.premises.extend_from_slice(&repetition.body);
        let mut step = |name, it| {
            rule.result_of(
                &self.program.library(name, std::slice::from_ref(&int)),
                vec![it, Exp::int(1)],
            )
        };
        let next = arguments(
            position.map(|it| step("wrapping_add", it)),
            count.map(|it| step("wrapping_sub", it)),
            walked,
        );
        rule.expect(&relation, next, &collected);
        self.program.add_rule(&relation, rule.taking(&inputs).giving(results));
        relation
    }

    /// The dynamic of the lists whose elements pass `test`.
    fn test_each(&mut self, test: Rule, list: LocalId, span: Span) -> Goal {
        let list = self.exp(list);
        let (dynamic, is_new) =
            self.declare_for_shape(Role::Dynamic, "each", &test, &list.ty, span);
        if is_new {
            let mut further = test;
            let rest = further.variable("rest", &list.ty);
            let head = further.arguments.remove(0);
            further.arguments.push(Pattern {
                span,
                kind: PatternKind::Case(Case::Cons, vec![head, rest.pattern()]),
            });
            self.program.add_rule(&dynamic, self.rule.part().taking(&[Exp::empty(&list.ty)]));
            self.program.add_rule(&dynamic, further.then(&dynamic, vec![rest]));
        }
        Goal::call(dynamic, vec![list], Vec::new())
    }

    /// A definition over the lists of type `ty`, which is the same for all that ask the same of an element.
    pub fn declare_for_shape(
        &mut self,
        role: Role,
        suffix: &str,
        test: &Rule,
        ty: &Ty,
        span: Span,
    ) -> (Exp, bool) {
        let (mut scope, mut key) = (test.sibling(), test.clone());
        let (list, element) = (scope.variable("", ty), scope.variable("", &ty.args()[0]));
        key.premises.insert(0, Goal::matching(key.arguments.remove(0), element));
        let is_generic = !self.program.definitions[self.owner].scheme.params.is_empty();
        let outliner = if is_generic { &mut *self.outliner } else { &mut *self.common };
        let branch = [Branch { premises: key.premises, results: Some(Vec::new()) }];
        outliner.declare(self.program, (role, suffix), &[list], &branch, span)
    }
}
