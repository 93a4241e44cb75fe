//! Rules, whose expressions hold no calls: those have become premises.

use super::types::{Ty, substitute_all};
use super::{Case, DefId, Program};
use crate::base::ids::{Table, id};
use crate::base::source::Span;
use crate::syntax::Name;

id!(LocalId);

#[derive(Clone)]
pub struct Rule {
    pub name: Option<Name>,
    pub span: Span,
    pub conclusion: Span,
    pub locals: Table<LocalId, Local>,
    pub arguments: Vec<Pattern>,
    pub premises: Vec<Goal>,
    /// None for `=> fail`.
    pub results: Option<Vec<Exp>>,
}

#[derive(Clone)]
pub struct Local {
    /// One that holds the result of a call in an expression has none.
    pub name: Option<Name>,
    pub ty: Ty,
    pub span: Span,
}

/// A premise.
#[derive(Clone)]
pub struct Goal {
    pub kind: GoalKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum GoalKind {
    Call { callee: Exp, arguments: Vec<Exp>, results: Vec<Pattern> },
    Equal(Exp, Exp),
    Let(Pattern, Exp),
    Not(Vec<Goal>),
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    Wildcard,
    Bind(LocalId, Box<Pattern>),
    Case(Case, Vec<Pattern>),
}

#[derive(Clone)]
pub struct Exp {
    pub kind: ExpKind,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone)]
pub enum ExpKind {
    Local(LocalId),
    Global(Instance),
    Construct(Case, Vec<Exp>),
    /// The elements, then the tail. It is flat, since it may be very long.
    List(Vec<Exp>),
    /// Stands where an error was reported.
    Error,
}

/// A definition at particular types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub definition: DefId,
    pub type_args: Vec<Ty>,
}

impl Rule {
    /// Whether it has a place in the source. The rule that tries the hypotheses of a judgement has
    /// none.
    pub fn is_written(&self) -> bool {
        self.span != Span::NOWHERE
    }

    /// Whether some arguments match the patterns of both.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.arguments.iter().zip(&other.arguments).all(|(left, right)| left.overlaps(right))
    }

    /// Visits every goal, those under `not` too.
    pub fn for_each_goal<'a>(&'a self, visit: &mut impl FnMut(&'a Goal)) {
        for goal in &self.premises {
            goal.walk(visit);
        }
    }

    /// Changes the premises, and those under each `not`, the innermost first.
    pub fn for_each_level_mut(
        &mut self,
        change: &mut impl FnMut(&mut Vec<Goal>, &mut Table<LocalId, Local>),
    ) {
        fn level(
            goals: &mut Vec<Goal>,
            locals: &mut Table<LocalId, Local>,
            change: &mut impl FnMut(&mut Vec<Goal>, &mut Table<LocalId, Local>),
        ) {
            for goal in goals.iter_mut() {
                if let GoalKind::Not(inner) = &mut goal.kind {
                    level(inner, locals, change);
                }
            }
            change(goals, locals);
        }
        level(&mut self.premises, &mut self.locals, change);
    }

    /// Visits every expression and every part of one.
    pub fn for_each_exp<'a>(&'a self, visit: &mut impl FnMut(&'a Exp)) {
        self.for_each_goal(&mut |goal| match &goal.kind {
            GoalKind::Call { callee, arguments, .. } => {
                for exp in std::iter::once(callee).chain(arguments) {
                    exp.walk(visit);
                }
            }
            GoalKind::Equal(left, right) => {
                for exp in [left, right] {
                    exp.walk(visit);
                }
            }
            GoalKind::Let(_, exp) => exp.walk(visit),
            GoalKind::Not(_) => {}
        });
        for exp in self.results.iter().flatten() {
            exp.walk(visit);
        }
    }

    pub fn for_each_exp_mut(&mut self, visit: &mut impl FnMut(&mut Exp)) {
        for goal in &mut self.premises {
            goal.walk_exps_mut(visit);
        }
        for exp in self.results.iter_mut().flatten() {
            exp.walk_mut(visit);
        }
    }

    pub fn for_each_instance<'a>(&'a self, visit: &mut impl FnMut(&'a Instance, Span)) {
        self.for_each_exp(&mut |exp| {
            if let ExpKind::Global(instance) = &exp.kind {
                visit(instance, exp.span);
            }
        });
    }

    /// The definitions that it mentions other than to call them.
    pub fn values(&self) -> Vec<&Exp> {
        let (mut callees, mut values) = (Vec::new(), Vec::new());
        self.for_each_goal(&mut |goal| callees.extend(goal.called().map(std::ptr::from_ref)));
        self.for_each_exp(&mut |exp| {
            if let ExpKind::Global(instance) = &exp.kind
                && !callees.contains(&std::ptr::from_ref(instance))
            {
                values.push(exp);
            }
        });
        values
    }

    /// Replaces every type in the rule.
    pub fn map_types(&mut self, map: &mut impl FnMut(&Ty, Span) -> Ty) {
        for local in self.locals.values_mut() {
            local.ty = map(&local.ty, local.span);
        }
        self.for_each_exp_mut(&mut |exp| {
            exp.ty = map(&exp.ty, exp.span);
            if let ExpKind::Global(instance) = &mut exp.kind {
                for ty in &mut instance.type_args {
                    *ty = map(ty, exp.span);
                }
            }
        });
    }
}

impl Goal {
    pub fn call(callee: Exp, arguments: Vec<Exp>, results: Vec<Pattern>) -> Self {
        Self { span: callee.span, kind: GoalKind::Call { callee, arguments, results } }
    }

    /// The definition that it calls by name.
    pub fn called(&self) -> Option<&Instance> {
        let GoalKind::Call { callee, .. } = &self.kind else { return None };
        if let ExpKind::Global(instance) = &callee.kind { Some(instance) } else { None }
    }

    pub fn arguments(&self) -> &[Exp] {
        if let GoalKind::Call { arguments, .. } = &self.kind { arguments } else { &[] }
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Goal)) {
        visit(self);
        if let GoalKind::Not(goals) = &self.kind {
            for goal in goals {
                goal.walk(visit);
            }
        }
    }

    pub fn walk_exps_mut(&mut self, visit: &mut impl FnMut(&mut Exp)) {
        match &mut self.kind {
            GoalKind::Call { callee, arguments, .. } => {
                for exp in std::iter::once(callee).chain(arguments) {
                    exp.walk_mut(visit);
                }
            }
            GoalKind::Equal(left, right) => {
                for exp in [left, right] {
                    exp.walk_mut(visit);
                }
            }
            GoalKind::Let(_, exp) => exp.walk_mut(visit),
            GoalKind::Not(goals) => {
                for goal in goals {
                    goal.walk_exps_mut(visit);
                }
            }
        }
    }
}

impl Exp {
    pub fn local(locals: &Table<LocalId, Local>, local: LocalId, span: Span) -> Self {
        Self { kind: ExpKind::Local(local), ty: locals[local].ty.clone(), span }
    }

    /// The pattern of this form, with `variable` for each part that is no constructor.
    pub fn to_pattern(&self, variable: &mut impl FnMut(&Exp) -> LocalId) -> Pattern {
        let case =
            |case, fields| Pattern { kind: PatternKind::Case(case, fields), span: self.span };
        let mut parts =
            |parts: &[Exp]| parts.iter().map(|part| part.to_pattern(variable)).collect::<Vec<_>>();
        match &self.kind {
            ExpKind::Construct(built, fields) => case(built.clone(), parts(fields)),
            ExpKind::List(elements) => {
                let cons = |tail, head| case(Case::Cons, vec![head, tail]);
                parts(elements).into_iter().rev().reduce(cons).expect("a list has a tail")
            }
            _ => Pattern::variable(variable(self), self.span),
        }
    }

    /// The relation that this names, if it is known.
    pub fn as_relation(&self, program: &Program) -> Option<&Instance> {
        let ExpKind::Global(instance) = &self.kind else { return None };
        (!program.definitions[instance.definition].is_val).then_some(instance)
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Exp)) {
        visit(self);
        if let ExpKind::Construct(_, parts) | ExpKind::List(parts) = &self.kind {
            for part in parts {
                part.walk(visit);
            }
        }
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Exp)) {
        visit(self);
        if let ExpKind::Construct(_, parts) | ExpKind::List(parts) = &mut self.kind {
            for part in parts {
                part.walk_mut(visit);
            }
        }
    }
}

impl Pattern {
    pub fn wildcard(span: Span) -> Self {
        Self { kind: PatternKind::Wildcard, span }
    }

    pub fn variable(local: LocalId, span: Span) -> Self {
        Self { kind: PatternKind::Bind(local, Box::new(Self::wildcard(span))), span }
    }

    pub fn is_irrefutable(&self, program: &Program) -> bool {
        self.case().is_none_or(|(case, fields)| {
            program.sibling_count(case) == Some(1)
                && fields.iter().all(|field| field.is_irrefutable(program))
        })
    }

    /// Whether some value matches both.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.case().zip(other.case()).is_none_or(|(left, right)| {
            left.0 == right.0
                && left.1.iter().zip(right.1).all(|(left, right)| left.overlaps(right))
        })
    }

    /// The case that it tests for, with the patterns of its fields.
    pub fn case(&self) -> Option<(&Case, &[Pattern])> {
        match &self.kind {
            PatternKind::Wildcard => None,
            PatternKind::Bind(_, pattern) => pattern.case(),
            PatternKind::Case(case, fields) => Some((case, fields)),
        }
    }
}

impl Instance {
    pub fn substitute(&self, args: &[Ty]) -> Self {
        Self { definition: self.definition, type_args: substitute_all(&self.type_args, args) }
    }
}
