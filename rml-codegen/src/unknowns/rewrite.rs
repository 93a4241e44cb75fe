//! Restates one rule for values that may be unknown.
//!
//! An equation becomes a unification, and a constructor pattern first follows
//! the value's bindings. In a judgement, a pattern that meets an unknown binds it.
//! That case gets a rule of its own, so that the usual one stays a plain match.

use std::collections::{HashMap, HashSet};

use super::Openness;
use crate::ids::Table;
use crate::program::{Case, DefId, Exp, ExpKind, Goal, GoalKind, Local, LocalId};
use crate::program::{Pattern, PatternKind, Program, Rule};
use crate::source::Span;
use crate::types::{Head, Ty};

/// Further patterns are built and unified, whatever they meet.
const MOST_EXTRA_RULES: usize = 6;

struct Rewriter<'a> {
    program: &'a Program,
    openness: &'a Openness,
    owner: DefId,
    is_judgement: bool,
    locals: Table<LocalId, Local>,
    bound: HashSet<LocalId>,
    /// For the stand-in of a repeated variable, that variable.
    originals: HashMap<LocalId, LocalId>,
    /// The goals so far, at the present level of `not`.
    goals: Vec<Goal>,
    /// Patterns so far that could bind an unknown, and which of them does in this version of the rule.
    choices: usize,
    binding_choice: Option<usize>,
    /// No other version of the rule differs from here on.
    is_general: bool,
}

/// A variable, and the pattern that it has yet to match once it is followed.
type Pending = (LocalId, Pattern);

/// The versions of each rule. Each shares the longest possible beginning with the one before.
pub fn rules(program: &Program, openness: &Openness, owner: DefId) -> Vec<Rule> {
    let written = program.definitions[owner].rules();
    let is_inspected =
        |input: usize| written.iter().any(|rule| rule.arguments[input].case().is_some());
    let inspected: Vec<_> =
        (0..written.first().map_or(0, |rule| rule.arguments.len())).map(is_inspected).collect();
    let mut versions = Vec::new();
    for rule in written {
        let version = |choice| version(program, openness, owner, rule, &inspected, choice);
        let (plain, choices) = version(None);
        versions.push(plain);
        versions.extend((0..choices).rev().map(|choice| version(Some(choice)).0));
    }
    versions
}

/// An argument that is `inspected` by any rule is followed once, for all of them.
fn version(
    program: &Program,
    openness: &Openness,
    owner: DefId,
    rule: &Rule,
    inspected: &[bool],
    binding_choice: Option<usize>,
) -> (Rule, usize) {
    let (definition, mut rule) = (&program.definitions[owner], rule.clone());
    let mut originals = HashMap::new();
    rule.for_each_goal(&mut |goal| {
        if let GoalKind::Equal(left, right) = &goal.kind
            && let (ExpKind::Local(stand_in), ExpKind::Local(original)) = (&left.kind, &right.kind)
            && rule.locals[*stand_in].name.is_none()
        {
            originals.insert(*stand_in, *original);
        }
    });
    let mut rewriter = Rewriter {
        program,
        openness,
        owner,
        is_judgement: definition.judgement.is_some(),
        locals: std::mem::take(&mut rule.locals),
        bound: HashSet::new(),
        originals,
        goals: Vec::new(),
        choices: 0,
        binding_choice,
        is_general: false,
    };
    let inputs = definition.inputs_and_outputs(&definition.scheme.ty).0;
    let mut pending = Vec::new();
    for ((pattern, ty), &is_inspected) in rule.arguments.iter_mut().zip(inputs).zip(inspected) {
        rewriter.split_one(pattern, ty, is_inspected, &mut pending);
    }
    rewriter.finish(pending);
    std::mem::take(&mut rule.premises).into_iter().for_each(|goal| rewriter.goal(goal));
    (Rule { locals: rewriter.locals, premises: rewriter.goals, ..rule }, rewriter.choices)
}

impl Rewriter<'_> {
    fn goal(&mut self, mut goal: Goal) {
        let pending = match &mut goal.kind {
            GoalKind::Call { callee, arguments, results } => {
                self.split(results, &callee.ty.args()[arguments.len()..])
            }
            GoalKind::Let(pattern, exp) => {
                self.split(std::slice::from_mut(pattern), std::slice::from_ref(&exp.ty))
            }
            GoalKind::Equal(left, right) if self.openness.holds_unknowns(&left.ty, self.owner) => {
                return self.unify(left.clone(), right.clone(), goal.span);
            }
            GoalKind::Equal(..) => Vec::new(),
            GoalKind::Not(inner) => {
                let (earlier, bound) = (std::mem::take(&mut self.goals), self.bound.clone());
                let was_general = std::mem::replace(&mut self.is_general, true);
                std::mem::take(inner).into_iter().for_each(|goal| self.goal(goal));
                *inner = std::mem::replace(&mut self.goals, earlier);
                (self.bound, self.is_general) = (bound, was_general);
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
            return pending.extend(self.split_fields(pattern, ty));
        }
        let local = self.temporary(ty, pattern.span);
        pending.push((local, std::mem::replace(pattern, Pattern::variable(local, pattern.span))));
    }

    fn split_fields(&mut self, pattern: &mut Pattern, ty: &Ty) -> Vec<Pending> {
        match &mut pattern.kind {
            PatternKind::Wildcard => Vec::new(),
            PatternKind::Bind(local, inner) => {
                self.bound.insert(*local);
                self.split_fields(inner, ty)
            }
            PatternKind::Case(case, fields) => {
                self.split(fields, &self.program.field_types(case, ty))
            }
        }
    }

    fn finish(&mut self, pending: Vec<Pending>) {
        for (local, mut pattern) in pending {
            let (span, mut value) = (pattern.span, Exp::local(&self.locals, local, pattern.span));
            let ty = value.ty.clone();
            if self.is_judgement && pattern.case().is_some() && self.can_build(&pattern, &ty) {
                self.is_general |= self.choices == MOST_EXTRA_RULES;
                if !self.is_general && self.binding_choice == Some(self.choices) {
                    value = self.unbound(value);
                    self.is_general = true;
                }
                if self.is_general {
                    let built = self.build(&pattern, &ty);
                    self.unify(value, built, span);
                    continue;
                }
                self.choices += 1;
            }
            let further = self.split_fields(&mut pattern, &ty);
            self.call("follow", &ty, vec![value], vec![pattern], span);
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
        self.call("follow", &ty, vec![value], vec![pattern], span);
        Exp::local(&self.locals, local, span)
    }

    fn original(&self, stand_in: LocalId) -> Option<LocalId> {
        self.originals.get(&stand_in).copied().filter(|original| self.bound.contains(original))
    }

    /// Whether each hole of the pattern has a value already, or can be an unknown.
    fn can_build(&self, pattern: &Pattern, ty: &Ty) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard => {
                matches!(ty.head(), Head::Data(data) if self.openness.inventable[data])
            }
            PatternKind::Bind(local, inner) => {
                inner.case().is_none() && self.original(*local).is_some()
                    || self.can_build(inner, ty)
            }
            PatternKind::Case(case, fields) => {
                let types = self.program.field_types(case, ty);
                fields.iter().zip(&types).all(|(field, ty)| self.can_build(field, ty))
            }
        }
    }

    /// The most general term that matches the pattern, with its variables bound.
    fn build(&mut self, pattern: &Pattern, ty: &Ty) -> Exp {
        let span = pattern.span;
        let kind = match &pattern.kind {
            PatternKind::Wildcard => {
                let local = self.temporary(ty, span);
                self.call("unknown", ty, Vec::new(), vec![Pattern::variable(local, span)], span);
                ExpKind::Local(local)
            }
            PatternKind::Bind(local, inner) => {
                let value = match self.original(*local).filter(|_| inner.case().is_none()) {
                    Some(original) => Exp::local(&self.locals, original, span),
                    None => self.build(inner, ty),
                };
                self.bound.insert(*local);
                self.goals.push(Goal {
                    kind: GoalKind::Let(Pattern::variable(*local, span), value),
                    span,
                });
                ExpKind::Local(*local)
            }
            PatternKind::Case(case, fields) => {
                let types = self.program.field_types(case, ty);
                let fields =
                    fields.iter().zip(&types).map(|(field, ty)| self.build(field, ty)).collect();
                if *case == Case::Cons {
                    ExpKind::List(fields)
                } else {
                    ExpKind::Construct(case.clone(), fields)
                }
            }
        };
        Exp { kind, ty: ty.clone(), span }
    }

    fn unify(&mut self, left: Exp, right: Exp, span: Span) {
        let (name, ty) =
            (if self.is_judgement { "unify_finite" } else { "unify" }, left.ty.clone());
        self.call(name, &ty, vec![left, right], Vec::new(), span);
    }

    fn call(
        &mut self,
        builtin: &str,
        ty: &Ty,
        arguments: Vec<Exp>,
        results: Vec<Pattern>,
        span: Span,
    ) {
        let callee = self.program.mention(self.program.builtin(builtin), vec![ty.clone()], span);
        self.goals.push(Goal::call(callee, arguments, results));
    }

    fn temporary(&mut self, ty: &Ty, span: Span) -> LocalId {
        self.locals.push(Local { name: None, ty: ty.clone(), span })
    }
}
