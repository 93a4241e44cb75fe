//! The first split of a list with which the rest of a rule succeeds.
//!
//! The search only counts the front, and allocates nothing:
//!
//! ```text
//! scan(rest, n, ..)      = the rest of the rule, in which the front is the first n of the list
//! scan(x :: rest, n, ..) = scan(rest, n + 1, ..)        if x may be in the front
//! ```
//!
//! If the rule asks for a known length before it has an effect, only that split is tried.

use super::{as_front, delay_in};
use crate::analysis::flow;
use crate::elaborate::search::inline::cut;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, DefId, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, Rule, patterns_of, types_of,
};
use crate::syntax::Literal;

impl Elaborator<'_> {
    /// `rule` without the split at `position`, or `None` if that is another choice.
    pub fn scan(
        &mut self,
        rule: &Rule,
        position: usize,
        owner: DefId,
        axioms: &[(DefId, Rule)],
    ) -> Option<Rule> {
        let context = rule.premises[position]
            .called()
            .filter(|it| self.program.splits.contains(&it.definition))?;
        let automaton = self.automata[&context.definition].instance(&context.type_args, 1);
        let step = automaton.frames().next()?.2.segment.clone();
        let (mut rule, int) = (rule.clone(), Ty::plain(Head::Int));
        let split = rule.premises.remove(position);
        let (list, back) = (split.arguments()[0].clone(), flow::patterns(&split)[1].clone());
        let count = rule.variable("count", &int);
        self.count_front(
            &mut rule,
            &flow::of_patterns(&flow::patterns(&split)[..1]),
            &list,
            &count,
        )?;
        if let Some(computing) = self.known_count(&mut rule, position, &list, &back, &count) {
            let skip = self.define_skip(owner, &step.rule, &step.child);
            let skipping = Goal::call(skip, vec![list, count], vec![back]);
            rule.premises.splice(position..position, computing.into_iter().chain([skipping]));
            return Some(self.expand_choices(rule, owner, axioms));
        }
        let outputs = rule.results.as_deref().map(types_of).unwrap_or_default();
        let is_counted = flow::free_in_rule(&rule).contains(&flow::of_exps([&count])[0]);
        let counter = Vec::from_iter(is_counted.then_some(count));
        let (live, attempt) =
            cut(&mut rule, position, [vec![back], patterns_of(&counter)].concat());
        let inputs = [vec![list.ty.clone()], types_of(&counter), types_of(&live)].concat();
        let scan = self.program.derive(owner, "scan", inputs.clone(), outputs);
        let attempt = self.expand_choices(attempt, owner, axioms);
        self.program.add_rule(&scan, attempt);

        let mut further = step.rule;
        let mut others = further.variables(&inputs[1..]);
        further.arguments.extend(patterns_of(&others));
        if is_counted {
            let add = self.program.library("wrapping_add", &[int]);
            others[0] = further.result_of(&add, vec![others[0].clone(), Exp::int(1)]);
        }
        self.program.add_rule(&scan, further.then(&scan, [vec![step.child], others].concat()));
        let zero = counter.iter().map(|_| Exp::int(0)).collect();
        Some(rule.then(&scan, [vec![list], zero, live].concat()))
    }

    /// Restates what `rule` does with the front, whose `stacks` these are, in terms of its length.
    fn count_front(
        &self,
        rule: &mut Rule,
        stacks: &[LocalId],
        list: &Exp,
        count: &Exp,
    ) -> Option<()> {
        let program = &*self.program;
        let plugs = |goal: &Goal| {
            as_front(program, goal).is_some()
                && goal.arguments()[0].as_local().is_some_and(|it| stacks.contains(&it))
        };
        let mut fronts = Vec::new();
        rule.for_each_goal(&mut |goal| {
            if plugs(goal) && matches!(goal.arguments()[1].kind, ExpKind::Construct(Case::Nil, _)) {
                fronts.extend(flow::of_patterns(flow::patterns(goal)));
            }
        });
        rule.for_each_level_mut(&mut |goals, _| {
            for goal in goals.iter_mut().filter(|goal| program.calls_builtin(goal, "list_length")) {
                if goal.arguments()[0].as_local().is_some_and(|it| fronts.contains(&it)) {
                    goal.kind = GoalKind::Let(flow::patterns(goal)[0].clone(), count.clone());
                }
            }
        });
        delay_in(program, rule);
        rule.for_each_level_mut(&mut |goals, _| {
            for goal in goals {
                let is_ours = goal.called().is_some_and(|it| program.is_plug(it.definition))
                    && goal.arguments()[0].as_local().is_some_and(|it| stacks.contains(&it));
                if is_ours {
                    let prefix =
                        Exp { span: goal.span, ..program.library("list_prefix", list.ty.args()) };
                    let arguments = vec![list.clone(), count.clone(), goal.arguments()[1].clone()];
                    *goal = Goal::call(prefix, arguments, flow::patterns(goal).to_vec());
                }
            }
        });
        (!flow::free_in_rule(rule).iter().any(|it| stacks.contains(it))).then_some(())
    }

    /// The goals that compute `count`, if the premises from `position` on fix the length of the front or of the back.
    fn known_count(
        &self,
        rule: &mut Rule,
        position: usize,
        list: &Exp,
        back: &Pattern,
        count: &Exp,
    ) -> Option<Vec<Goal>> {
        let pure = rule.premises[position..]
            .iter()
            .take_while(|it| !self.effects.is_observable(self.program, it));
        let goals: Vec<_> = pure.cloned().collect();
        let later = flow::of_patterns(
            goals.iter().flat_map(flow::patterns).chain([back, &count.pattern()]),
        );
        let known = |pattern: &Pattern| self.known_length(pattern, &goals, &later);
        let (mut fixed, mut end) = (0, back);
        while let Some((Case::Cons, [_, tail])) = end.case() {
            (fixed, end) = (fixed + 1, tail);
        }
        let mut computing = rule.sibling();
        let length = goals.iter().find_map(|goal| match &goal.kind {
            GoalKind::Let(pattern, value) if value.as_local() == count.as_local() => known(pattern),
            GoalKind::Call { arguments, results, .. }
                if self.program.calls_builtin(goal, "list_length") =>
            {
                flow::of_patterns([end]).contains(&arguments[0].as_local()?).then_some(())?;
                let (wanted, subtract) =
                    (known(&results[0])?, self.program.library("int_sub", &[]));
                let whole = computing.result_of(
                    &self.program.library("list_length", list.ty.args()),
                    vec![list.clone()],
                );
                let rest = computing.result_of(&subtract, vec![whole, wanted]);
                Some(if fixed == 0 {
                    rest
                } else {
                    computing.result_of(&subtract, vec![rest, Exp::int(fixed)])
                })
            }
            _ => None,
        })?;
        rule.locals = computing.locals;
        computing.premises.push(Goal::matching(count.pattern(), length));
        Some(computing.premises)
    }

    /// The value that a length must have to match `pattern` and pass `goals`, if no `later` variable is in it.
    fn known_length(&self, pattern: &Pattern, goals: &[Goal], later: &[LocalId]) -> Option<Exp> {
        if let Some((case, _)) = pattern.case() {
            return Some(Exp::new(case.clone(), &Ty::plain(Head::Int), Vec::new()));
        }
        let names = flow::of_patterns([pattern]);
        goals.iter().find_map(|goal| {
            let is_true =
                |it: &Pattern| matches!(it.case(), Some((Case::Literal(Literal::Bool(true)), _)));
            let [left, right] = match &goal.kind {
                GoalKind::Equal(left, right) => [left, right],
                GoalKind::Call { arguments, results, .. }
                    if self.program.calls_builtin(goal, "int_eq") && is_true(&results[0]) =>
                {
                    [&arguments[0], &arguments[1]]
                }
                _ => return None,
            };
            let is_length = |it: &Exp| it.as_local().is_some_and(|it| names.contains(&it));
            let is_known = |it: &Exp| flow::of_exps([it]).iter().all(|it| !later.contains(it));
            [[left, right], [right, left]]
                .into_iter()
                .find(|[one, other]| is_length(one) && is_known(other))
                .map(|it| it[1].clone())
        })
    }

    /// From a list and a count to the list without so many elements, each of which passes `step`.
    fn define_skip(&mut self, owner: DefId, step: &Rule, rest: &Exp) -> Exp {
        let (int, list) = (Ty::plain(Head::Int), rest.ty.clone());
        let skip = self.program.derive(owner, "skip", vec![list.clone(), int.clone()], vec![list]);
        self.program.add_rule(
            &skip,
            step.sibling().taking(&[rest.clone(), Exp::int(0)]).giving(vec![rest.clone()]),
        );
        let mut further = step.clone();
        let count = further.variable("count", &int);
        further.arguments.push(count.pattern());
        let fewer = self.count_down(&mut further, &count);
        self.program.add_rule(&skip, further.then(&skip, vec![rest.clone(), fewer]));
        skip
    }
}
