//! What a rule of a transition does when the step of its premise emits nothing.

use std::collections::BTreeSet;

use crate::analysis::flow;
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::subject_of;
use crate::program::{
    Case, Channel, DefId, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, PatternKind, Rule,
};
use crate::syntax::Flow;

/// A rule that ends with one step of a part of its term.
pub struct Descent {
    /// With the premises before that step.
    pub rule: Rule,
    pub inner: DefId,
    pub child: LocalId,
    /// The inherited entities that it gives other values.
    pub inherited: Vec<(Channel, Exp)>,
    /// The emitted entities that it looks at.
    pub watched: BTreeSet<Channel>,
    /// It applies only if something is emitted. Otherwise it gives its term back around the part's
    /// result.
    pub is_handler: bool,
    /// It and the handlers that it stands in for, each with its position, as rules for when their
    /// step has been taken. They take the node around the step's result, their own entities, and
    /// those that the step gave. One is none if it cannot be run so.
    pub resumed: Vec<(usize, Option<Rule>)>,
}

impl Elaborator<'_> {
    /// The error says why a rule with a step among its premises is neither a congruence nor a
    /// handler.
    pub(super) fn descent(&self, id: DefId, rule: &Rule) -> Option<Result<Descent, &'static str>> {
        let mut steps = 0;
        rule.for_each_goal(&mut |goal| steps += usize::from(self.is_step(goal)));
        let mut rule = Some(rule.clone()).filter(|_| steps > 0)?;
        self.simplify(&mut rule);
        Some(match rule.premises.iter().position(|goal| self.is_step(goal)) {
            Some(position) if steps == 1 => self.examine(id, rule, position),
            _ => Err("has several steps among its premises, or one under `not`"),
        })
    }

    fn examine(&self, id: DefId, mut rule: Rule, position: usize) -> Result<Descent, &'static str> {
        let whole = rule.clone();
        let mut after = Rule {
            premises: rule.premises.split_off(position),
            results: rule.results.take(),
            ..rule.sibling()
        };
        let step = after.premises.remove(0);
        let (inner, arguments) =
            (step.called().expect("a step is a call").definition, step.arguments());
        let parts = flow::of_patterns(&rule.arguments[..1]);
        let child = arguments[0]
            .as_local()
            .filter(|child| parts.contains(child))
            .ok_or("steps something other than a part of its term")?;
        if !rule.premises.iter().all(|goal| self.is_pure(goal)) {
            return Err("has an effect before its step");
        }
        let own = |channel| {
            self.program
                .needs(id)
                .iter()
                .position(|need| need.channel == channel)
                .map(|index| &rule.arguments[index + 1])
        };
        let is_own = |channel, value: &Exp| {
            own(channel)
                .zip(value.as_local())
                .is_some_and(|(own, value)| flow::of_patterns([own]).contains(&value))
        };
        let (mut inherited, mut watched, mut passed) = (Vec::new(), BTreeSet::new(), Vec::new());
        let mut results = flow::patterns(&step)[1..].iter();
        for (need, value) in self.program.needs(inner).iter().zip(&arguments[1..]) {
            let result = need.is_changed.then(|| results.next()).flatten();
            match (need.flow, is_own(need.channel, value)) {
                (Flow::Inherited, true) => {}
                (Flow::Inherited, false) => inherited.push((need.channel, value.clone())),
                (Flow::Mutable, false) => {
                    return Err("gives its premise another value of a mutable entity");
                }
                (Flow::Emitted, false) => {
                    watched.insert(need.channel);
                    if let Some(result) = result {
                        after.premises.insert(0, Goal::matching(result.clone(), value.clone()));
                    }
                }
                (_, true) => {
                    if let Some(result) = result {
                        passed.push((need.channel, result));
                    }
                }
            }
        }
        let changing = self
            .program
            .needs(id)
            .iter()
            .zip(&rule.arguments[1..])
            .filter(|(need, _)| need.flow != Flow::Inherited);
        let read = [flow::free_in(&rule.premises), flow::of_exps(inherited.iter().map(|it| &it.1))]
            .concat();
        if changing.clone().any(|(_, pattern)| {
            pattern.case().is_some()
                || flow::of_patterns([pattern]).iter().any(|local| read.contains(local))
        }) {
            return Err("looks at a mutable entity before its step");
        }
        let is_handler = !self.assume_nothing_emitted(&mut after);
        if !is_handler {
            let results = after
                .results
                .as_deref()
                .filter(|_| after.premises.is_empty())
                .ok_or("has premises or calls after its step")?;
            let stepped = &flow::patterns(&step)[0];
            if stepped.case().is_some()
                || !rebuilds(&results[0], &rule.arguments[0], child, &flow::of_patterns([stepped]))
            {
                return Err("does not give its term back around the part's result");
            }
            for (need, result) in
                self.program.needs(id).iter().filter(|need| need.is_changed).zip(&results[1..])
            {
                let is_passed = match passed.iter().find(|it| it.0 == need.channel) {
                    Some((_, pattern)) => {
                        pattern.case().is_none()
                            && result
                                .as_local()
                                .is_some_and(|it| flow::of_patterns([*pattern]).contains(&it))
                    }
                    None => is_own(need.channel, result),
                };
                if !is_passed {
                    return Err("changes or emits an entity itself");
                }
            }
        }
        Ok(Descent {
            rule: rule.giving(Vec::new()),
            inner,
            child,
            inherited,
            watched,
            is_handler,
            resumed: vec![(0, self.resumed(whole, position, child, is_handler))],
        })
    }

    fn resumed(
        &self,
        mut rule: Rule,
        position: usize,
        child: LocalId,
        is_handler: bool,
    ) -> Option<Rule> {
        let step = rule.premises.remove(position);
        let own = flow::of_patterns(&rule.arguments[1..]);
        let emitted = self
            .program
            .needs(step.called()?.definition)
            .iter()
            .zip(&step.arguments()[1..])
            .filter(|it| it.0.flow == Flow::Emitted);
        let starts_empty = emitted.into_iter().all(|(_, value)| {
            is_empty(value) || value.as_local().is_some_and(|it| own.contains(&it))
        });
        // The machine is in the part, so that has passed the tests of the congruence.
        let mut before: Vec<_> = rule.premises.drain(..position).collect();
        before.retain(|goal| {
            is_handler
                || !flow::patterns(goal).is_empty()
                || subject_of(self.program, goal, &[]) != Some(child)
        });
        rule.premises.splice(0..0, before);
        // The part as it was is gone, and so is all that held it.
        let mut gone = Vec::new();
        rule.arguments[0].clone().walk_mut(&mut |pattern| {
            if let PatternKind::Bind(local, _) = pattern.kind
                && flow::of_patterns([&*pattern]).contains(&child)
            {
                gone.push(local);
            }
        });
        let is_self_contained = !flow::free_in_rule(&rule).iter().any(|local| gone.contains(local))
            && rule.premises.iter().all(|goal| self.is_pure(goal));
        let (stepped, entities) = flow::patterns(&step).split_first()?;
        rule.premises.insert(0, Goal::matching(stepped.clone(), rule.local(child)));
        rule.arguments.extend_from_slice(entities);
        (starts_empty && is_self_contained).then_some(rule)
    }

    /// Works out what `rule` does with emitted values that are empty. Returns whether it can
    /// succeed.
    fn assume_nothing_emitted(&self, rule: &mut Rule) -> bool {
        loop {
            self.simplify(rule);
            let same = |goal: &Goal| match goal.arguments() {
                [list] if is_empty(list) && self.program.calls_builtin(goal, "list_reverse") => {
                    Some(list.clone())
                }
                [so_far, more]
                    if is_empty(more)
                        && ["reverse_onto", "first_some"]
                            .iter()
                            .any(|name| self.program.calls_builtin(goal, name)) =>
                {
                    Some(so_far.clone())
                }
                _ => None,
            };
            let Some((position, value)) = rule
                .premises
                .iter()
                .enumerate()
                .find_map(|(position, goal)| Some((position, same(goal)?)))
            else {
                break;
            };
            rule.premises[position] =
                Goal::matching(flow::patterns(&rule.premises[position])[0].clone(), value);
        }
        !rule.premises.iter().any(|goal| match &goal.kind {
            GoalKind::Let(pattern, value) => is_empty(value) && pattern.case().is_some(),
            _ => false,
        })
    }
}

/// Whether `result` is what `pattern` has matched, with one of `stepped` in the place of `child`.
fn rebuilds(result: &Exp, pattern: &Pattern, child: LocalId, stepped: &[LocalId]) -> bool {
    let holds_child = flow::of_patterns([pattern]).contains(&child);
    match (&pattern.kind, &result.kind) {
        (PatternKind::Bind(local, _), _) if *local == child => {
            pattern.case().is_none() && result.as_local().is_some_and(|it| stepped.contains(&it))
        }
        (PatternKind::Bind(local, _), ExpKind::Local(used)) if local == used => !holds_child,
        (PatternKind::Bind(_, inner), _) => rebuilds(result, inner, child, stepped),
        (PatternKind::Case(case, fields), ExpKind::Construct(built, parts)) if case == built => {
            parts.iter().zip(fields).all(|(part, field)| rebuilds(part, field, child, stepped))
        }
        (PatternKind::Case(Case::Cons, fields), ExpKind::List(parts)) if parts.len() > 1 => {
            let tail = if let [tail] = &parts[1..] {
                tail.clone()
            } else {
                Exp { kind: ExpKind::List(parts[1..].to_vec()), ..result.clone() }
            };
            rebuilds(&parts[0], &fields[0], child, stepped)
                && rebuilds(&tail, &fields[1], child, stepped)
        }
        _ => false,
    }
}

fn is_empty(exp: &Exp) -> bool {
    matches!(exp.kind, ExpKind::Construct(Case::Nil | Case::None, _))
}
