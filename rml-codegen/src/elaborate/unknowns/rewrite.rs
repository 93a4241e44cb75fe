//! Restates one rule for values that may be unknown.
//!
//! An equation becomes a unification, and a constructor pattern first follows
//! the value's bindings. In a judgement, a pattern that meets an unknown binds it.
//! That case gets a rule of its own, so that the usual one stays a plain match.
//!
//! In a judgement, `|- f : Arrow(a, b)` gives these two *versions* of its rule:
//!
//! ```text
//! |- f : t  &  follow(t) => Arrow(a, b)  &  ...
//! |- f : t  &  follow(t) => u as Unknown(_)  &  unknown() => a  &  unknown() => b
//!           &  unify_finite(u, Arrow(a, b))  &  ...
//! ```
//!
//! Invariant: a constructor of an open datatype is matched only against a value that has been
//! followed. Versions are the same up to the pattern at which one binds, so they share those
//! premises.

use std::collections::{BTreeSet, HashMap};

use super::Openness;
use crate::analysis::flow;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, DefId, Exp, ExpKind, Goal, GoalKind, Local, LocalId, Pattern, PatternKind, Program, Rule,
};

/// Further patterns are built and unified, whatever they meet.
const MOST_EXTRA_RULES: usize = 6;

/// What the versions of a rule have in common.
struct Source<'a> {
    program: &'a Program,
    openness: &'a Openness,
    owner: DefId,
    rule: &'a Rule,
    /// An argument that any rule looks into is followed once, for all of them.
    is_inspected: &'a [bool],
    /// For a variable, the variables on the other side of each equation that it is in.
    equations: HashMap<LocalId, Vec<Vec<LocalId>>>,
    /// The patterns for which those equations have turned out not to be enough.
    unbuildable: BTreeSet<Span>,
}

struct Rewriter<'a> {
    source: &'a Source<'a>,
    program: &'a Program,
    is_judgement: bool,
    locals: Table<LocalId, Local>,
    /// The goals so far, at the present level of `not`.
    goals: Vec<Goal>,
    /// Variables of a pattern that is being built, which cannot be unknowns and wait for their equation.
    /// Each has the span of that pattern.
    deferred: HashMap<LocalId, Span>,
    /// Goals that wait for a deferred variable or for each other.
    postponed: Vec<Goal>,
    /// Patterns with a deferred variable whose equation never came.
    never_bound: Vec<Span>,
    /// Patterns so far that could bind an unknown, and which of them does in this version of the rule.
    choices: usize,
    binding_choice: Option<usize>,
    /// No other version of the rule differs from here on.
    is_general: bool,
}

/// A variable, and the pattern that it has yet to match once it is followed.
type Pending = (LocalId, Pattern);

pub fn rules(program: &Program, openness: &Openness, owner: DefId) -> Vec<Rule> {
    let written = program.definitions[owner].rules();
    let inputs = 0..written.first().map_or(0, |rule| rule.arguments.len());
    let is_inspected: &Vec<_> = &inputs
        .map(|input| written.iter().any(|rule| rule.arguments[input].case().is_some()))
        .collect();
    let mut rules = Vec::new();
    for rule in written {
        let mut source = Source {
            program,
            openness,
            owner,
            rule,
            is_inspected,
            equations: equations(rule),
            unbuildable: BTreeSet::new(),
        };
        rules.extend(loop {
            match source.versions() {
                Ok(versions) => break versions,
                Err(never_bound) => source.unbuildable.extend(never_bound),
            }
        });
    }
    rules
}

fn equations(rule: &Rule) -> HashMap<LocalId, Vec<Vec<LocalId>>> {
    let mut equations = HashMap::<_, Vec<_>>::new();
    rule.for_each_goal(&mut |goal| {
        let GoalKind::Equal(left, right) = &goal.kind else { return };
        for [one, other] in [[left, right], [right, left]] {
            for local in flow::of_exps([one]) {
                equations.entry(local).or_default().push(flow::of_exps([other]));
            }
        }
    });
    equations
}

impl Source<'_> {
    /// Each shares the longest possible beginning with the one before. The error is the patterns
    /// whose deferred variables are never bound.
    fn versions(&self) -> Result<Vec<Rule>, Vec<Span>> {
        let (plain, choices) = self.version(None)?;
        let binding = (0..choices).rev().map(|choice| Ok(self.version(Some(choice))?.0));
        [Ok(plain)].into_iter().chain(binding).collect()
    }

    fn version(&self, binding_choice: Option<usize>) -> Result<(Rule, usize), Vec<Span>> {
        let (definition, mut rule) = (&self.program.definitions[self.owner], self.rule.clone());
        let (goals, deferred, postponed, never_bound) = Default::default();
        let mut rewriter = Rewriter {
            source: self,
            program: self.program,
            is_judgement: definition.judgement.is_some()
                || self.program.alternatives_of_judgements.contains(&self.owner),
            locals: std::mem::take(&mut rule.locals),
            goals,
            deferred,
            postponed,
            never_bound,
            choices: 0,
            binding_choice,
            is_general: false,
        };
        let inputs = definition.inputs_and_outputs(&definition.scheme.ty).0;
        let mut pending = Vec::new();
        for ((pattern, ty), &is_inspected) in
            rule.arguments.iter_mut().zip(inputs).zip(self.is_inspected)
        {
            rewriter.split_one(pattern, ty, is_inspected, &mut pending);
        }
        rewriter.finish(pending);
        rewriter.all(std::mem::take(&mut rule.premises));
        if !rewriter.never_bound.is_empty() {
            return Err(rewriter.never_bound);
        }
        Ok((Rule { locals: rewriter.locals, premises: rewriter.goals, ..rule }, rewriter.choices))
    }
}

impl Rewriter<'_> {
    fn all(&mut self, goals: Vec<Goal>) {
        for goal in goals {
            self.goal(goal);
        }
        self.never_bound.extend(self.deferred.drain().map(|(_, pattern)| pattern));
    }

    /// The bindings will be undone, so an error takes a copy of what they say.
    fn resolve_error(&mut self, raise: &mut Goal) {
        let GoalKind::Call { arguments, .. } = &mut raise.kind else { return };
        let (ty, span) = (arguments[0].ty.clone(), raise.span);
        if self.source.openness.holds_unknowns(&ty, self.source.owner) {
            let callee = Exp { span, ..self.program.library("resolve", std::slice::from_ref(&ty)) };
            let local = self.locals.push(Local { name: None, ty, span });
            let error = std::mem::replace(&mut arguments[0], Exp::local(&self.locals, local, span));
            self.goal(Goal::call(callee, vec![error], vec![Pattern::variable(local, span)]));
        }
    }

    fn is_unavailable(&self, local: &LocalId) -> bool {
        let gives = |goal: &Goal| flow::of_patterns(flow::patterns(goal)).contains(local);
        self.deferred.contains_key(local) || self.postponed.iter().any(gives)
    }

    /// Matches `matched` against `given`, if that binds deferred variables and needs nothing else
    /// that is unavailable.
    fn bind_deferred(&mut self, matched: &Exp, given: &Exp) -> bool {
        let mut unavailable = flow::of_exps([matched]);
        unavailable.retain(|local| self.is_unavailable(local));
        if unavailable.is_empty()
            || !unavailable.iter().all(|local| self.deferred.contains_key(local))
            || flow::of_exps([given]).iter().any(|local| self.is_unavailable(local))
        {
            return false;
        }
        let mut checks = Vec::new();
        let pattern = matched.to_pattern(&mut |part| match part.kind {
            ExpKind::Local(local) if self.deferred.remove(&local).is_some() => local,
            _ => flow::stand_in(&mut self.locals, part.clone(), &mut checks),
        });
        let postponed = std::mem::take(&mut self.postponed);
        self.run(Goal { kind: GoalKind::Let(pattern, given.clone()), span: matched.span });
        for goal in checks.into_iter().chain(postponed) {
            self.goal(goal);
        }
        true
    }

    fn goal(&mut self, mut goal: Goal) {
        if self.program.calls_builtin(&goal, "raise") {
            self.resolve_error(&mut goal);
        }
        if let GoalKind::Equal(left, right) = &goal.kind
            && (self.bind_deferred(left, right) || self.bind_deferred(right, left))
        {
            return;
        }
        if flow::within(&goal).iter().any(|local| self.is_unavailable(local)) {
            self.postponed.push(goal);
        } else {
            self.run(goal);
        }
    }

    fn run(&mut self, mut goal: Goal) {
        let pending = match &mut goal.kind {
            GoalKind::Call { callee, arguments, results } => {
                self.split(results, &callee.ty.args()[arguments.len()..])
            }
            GoalKind::Let(pattern, exp) => {
                self.split(std::slice::from_mut(pattern), std::slice::from_ref(&exp.ty))
            }
            GoalKind::Equal(left, right)
                if self.source.openness.holds_unknowns(&left.ty, self.source.owner) =>
            {
                goal = self.unify(left.clone(), right.clone(), goal.span);
                Vec::new()
            }
            GoalKind::Equal(..) => Vec::new(),
            GoalKind::Not(inner) => {
                use std::mem::{replace, take};
                let outer =
                    (take(&mut self.goals), take(&mut self.deferred), take(&mut self.postponed));
                let was_general = replace(&mut self.is_general, true);
                self.all(take(inner));
                *inner = take(&mut self.goals);
                ((self.goals, self.deferred, self.postponed), self.is_general) =
                    (outer, was_general);
                Vec::new()
            }
        };
        self.goals.push(goal);
        self.finish(pending);
    }

    /// Replaces by a variable each part of the patterns that might meet an unknown.
    fn split(&mut self, patterns: &mut [Pattern], types: &[Ty]) -> Vec<Pending> {
        let mut pending = Vec::new();
        for (pattern, ty) in patterns.iter_mut().zip(types) {
            self.split_one(pattern, ty, pattern.case().is_some(), &mut pending);
        }
        pending
    }

    fn split_one(
        &mut self,
        pattern: &mut Pattern,
        ty: &Ty,
        is_inspected: bool,
        pending: &mut Vec<Pending>,
    ) {
        if !is_inspected || self.program.unknown_case(ty).is_none() {
            pending.extend(self.split_fields(pattern, ty));
            return;
        }
        let local = self.temporary(ty, pattern.span);
        pending.push((local, std::mem::replace(pattern, Pattern::variable(local, pattern.span))));
    }

    fn split_fields(&mut self, pattern: &mut Pattern, ty: &Ty) -> Vec<Pending> {
        match &mut pattern.kind {
            PatternKind::Wildcard => Vec::new(),
            PatternKind::Bind(_, inner) => self.split_fields(inner, ty),
            PatternKind::Case(case, fields) => {
                self.split(fields, &self.program.field_types(case, ty))
            }
        }
    }

    fn finish(&mut self, pending: Vec<Pending>) {
        for (local, mut pattern) in pending {
            let (span, mut value) = (pattern.span, Exp::local(&self.locals, local, pattern.span));
            let ty = value.ty.clone();
            if self.is_judgement && pattern.case().is_some() && self.can_build(&pattern, &ty, span)
            {
                self.is_general |= self.choices == MOST_EXTRA_RULES;
                if !self.is_general && self.binding_choice == Some(self.choices) {
                    value = self.unbound(value);
                    self.is_general = true;
                }
                if self.is_general {
                    let built = self.build(&pattern, &ty, span);
                    self.goal(self.unify(value, built, span));
                    continue;
                }
                self.choices += 1;
            }
            let further = self.split_fields(&mut pattern, &ty);
            self.goals.push(self.call("follow", &ty, vec![value], vec![pattern], span));
            self.finish(further);
        }
    }

    /// Requires that `value` is an unbound unknown, and gives that.
    fn unbound(&mut self, value: Exp) -> Exp {
        let (ty, span) = (value.ty.clone(), value.span);
        let case = self.program.unknown_case(&ty).expect("only such a type is pending");
        let unknown =
            Pattern { kind: PatternKind::Case(case, vec![Pattern::wildcard(span)]), span };
        let local = self.temporary(&ty, span);
        let pattern = Pattern { kind: PatternKind::Bind(local, Box::new(unknown)), span };
        self.goals.push(self.call("follow", &ty, vec![value], vec![pattern], span));
        Exp::local(&self.locals, local, span)
    }

    fn can_be_unknown(&self, ty: &Ty) -> bool {
        matches!(ty.head(), Head::Data(data) if self.source.openness.can_be_unknown[data])
    }

    /// Whether each variable of the pattern can be an unknown, or can get its value elsewhere.
    fn can_build(&self, pattern: &Pattern, ty: &Ty, whole: Span) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard => self.can_be_unknown(ty),
            PatternKind::Bind(local, inner) => {
                let mut equations = self.source.equations.get(local).into_iter().flatten();
                self.can_build(inner, ty, whole)
                    || matches!(inner.kind, PatternKind::Wildcard)
                        && !self.source.unbuildable.contains(&whole)
                        && equations.any(|needs| !needs.iter().any(|it| self.is_unavailable(it)))
            }
            PatternKind::Case(case, fields) => {
                let types = self.program.field_types(case, ty);
                fields.iter().zip(&types).all(|(field, ty)| self.can_build(field, ty, whole))
            }
        }
    }

    /// The most general term that matches the pattern, with its variables bound.
    fn build(&mut self, pattern: &Pattern, ty: &Ty, whole: Span) -> Exp {
        let span = pattern.span;
        let kind = match &pattern.kind {
            PatternKind::Wildcard => {
                let local = self.temporary(ty, span);
                self.goals.push(self.call(
                    "unknown",
                    ty,
                    Vec::new(),
                    vec![Pattern::variable(local, span)],
                    span,
                ));
                ExpKind::Local(local)
            }
            PatternKind::Bind(local, inner) => {
                if matches!(inner.kind, PatternKind::Wildcard) && !self.can_be_unknown(ty) {
                    self.deferred.insert(*local, whole);
                } else {
                    let value = self.build(inner, ty, whole);
                    self.goal(binding(*local, value));
                }
                ExpKind::Local(*local)
            }
            PatternKind::Case(case, fields) => {
                let types = self.program.field_types(case, ty);
                let fields = fields
                    .iter()
                    .zip(&types)
                    .map(|(field, ty)| self.build(field, ty, whole))
                    .collect();
                if *case == Case::Cons {
                    ExpKind::List(fields)
                } else {
                    ExpKind::Construct(case.clone(), fields)
                }
            }
        };
        Exp { kind, ty: ty.clone(), span }
    }

    fn unify(&self, left: Exp, right: Exp, span: Span) -> Goal {
        let (name, ty) =
            (if self.is_judgement { "unify_finite" } else { "unify" }, left.ty.clone());
        self.call(name, &ty, vec![left, right], Vec::new(), span)
    }

    fn call(
        &self,
        builtin: &str,
        ty: &Ty,
        arguments: Vec<Exp>,
        results: Vec<Pattern>,
        span: Span,
    ) -> Goal {
        let callee = self.program.mention(self.program.builtin(builtin), vec![ty.clone()], span);
        Goal::call(callee, arguments, results)
    }

    fn temporary(&mut self, ty: &Ty, span: Span) -> LocalId {
        self.locals.push(Local { name: None, ty: ty.clone(), span })
    }
}

fn binding(local: LocalId, value: Exp) -> Goal {
    Goal { span: value.span, kind: GoalKind::Let(Pattern::variable(local, value.span), value) }
}
