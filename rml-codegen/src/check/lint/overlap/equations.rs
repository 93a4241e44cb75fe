//! Whether the patterns and equations of two rules can hold of the same arguments.

use std::collections::HashMap;

use super::shapes::Intersection;
use crate::base::source::Span;
use crate::program::{
    Case, DefId, Exp, ExpKind, GoalKind, LocalId, Pattern, PatternKind, Program, Role, Rule,
    Skeleton,
};

/// Past this many terms, the others count as anything. Vals can double at each line.
const MOST_TERMS: usize = 2_000;

enum Term {
    Anything,
    SameAs(usize),
    Case(Case, Vec<usize>),
    /// With its body.
    Abstraction(usize),
    /// The variable of a pattern's binder that stands under this many others.
    Bound(usize),
}

struct Solver<'a> {
    program: &'a Program,
    terms: Vec<Term>,
    /// The variables of the present rule.
    variables: HashMap<LocalId, usize>,
    equations: Vec<[usize; 2]>,
    /// The terms that must be in a dynamic.
    members: Vec<(usize, DefId)>,
    /// Bound variables, each with a term that must not hold it.
    avoided: Vec<[usize; 2]>,
}

pub fn can_all_hold(program: &Program, rules: [&Rule; 2]) -> bool {
    let (terms, variables, equations, members, avoided) = Default::default();
    let mut solver = Solver { program, terms, variables, equations, members, avoided };
    let [one, other] = rules.map(|rule| solver.rule(rule));
    solver.equations.push([one, other]);
    solver.solve()
}

impl Solver<'_> {
    fn add(&mut self, term: Term) -> usize {
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn variable(&mut self, local: LocalId) -> usize {
        let fresh = self.add(Term::Anything);
        *self.variables.entry(local).or_insert(fresh)
    }

    /// Notes the rule's equations, and gives its arguments as a tuple.
    fn rule(&mut self, rule: &Rule) -> usize {
        self.variables.clear();
        let mut binders = Vec::<Span>::new();
        for goal in &rule.premises {
            let equation = match &goal.kind {
                GoalKind::Equal(left, right) => [self.exp(left), self.exp(right)],
                GoalKind::Let(pattern, exp) => [self.pattern(pattern), self.exp(exp)],
                GoalKind::Call { callee, arguments, .. }
                    if self.program.role_of(goal) == Some(Role::Dynamic) =>
                {
                    let member = (self.exp(&arguments[0]), callee.definition());
                    self.members.push(member);
                    continue;
                }
                // A pattern `|x| p` applies a value that has no name, and has the pattern's span.
                GoalKind::Call { arguments, results, .. }
                    if self.program.calls_builtin(goal, "apply")
                        && arguments[0].span == goal.span =>
                {
                    let depth = binders.iter().filter(|outer| outer.contains(goal.span)).count();
                    binders.push(goal.span);
                    let bound = [self.exp(&arguments[1]), self.add(Term::Bound(depth))];
                    self.equations.push(bound);
                    let body = self.pattern(&results[0]);
                    [self.exp(&arguments[0]), self.add(Term::Abstraction(body))]
                }
                GoalKind::Call { arguments, .. } if self.program.calls_builtin(goal, "avoids") => {
                    let pair = [self.exp(&arguments[0]), self.exp(&arguments[1])];
                    self.avoided.push(pair);
                    continue;
                }
                GoalKind::Call { .. } | GoalKind::Not(_) => continue,
            };
            self.equations.push(equation);
        }
        let arguments = rule.arguments.iter().map(|argument| self.pattern(argument)).collect();
        self.add(Term::Case(Case::Tuple, arguments))
    }

    fn pattern(&mut self, pattern: &Pattern) -> usize {
        match &pattern.kind {
            PatternKind::Wildcard => self.add(Term::Anything),
            PatternKind::Bind(local, inner) => {
                let equation = [self.variable(*local), self.pattern(inner)];
                self.equations.push(equation);
                equation[0]
            }
            PatternKind::Case(case, fields) => {
                let fields = fields.iter().map(|field| self.pattern(field)).collect();
                self.add(Term::Case(case.clone(), fields))
            }
        }
    }

    fn exp(&mut self, exp: &Exp) -> usize {
        let anything = self.add(Term::Anything);
        match &exp.kind {
            _ if anything > MOST_TERMS => anything,
            ExpKind::Local(local) => self.variable(*local),
            ExpKind::Construct(case, fields) => {
                let fields = fields.iter().map(|field| self.exp(field)).collect();
                self.add(Term::Case(case.clone(), fields))
            }
            ExpKind::List(parts) => {
                let parts: Vec<_> = parts.iter().rev().map(|part| self.exp(part)).collect();
                let cons = |tail, head| self.add(Term::Case(Case::Cons, vec![head, tail]));
                parts.into_iter().reduce(cons).unwrap_or(anything)
            }
            ExpKind::Global(instance) if self.program.definitions[instance.definition].is_val => {
                let rule = self.program.definitions[instance.definition].rules().first();
                rule.and_then(|rule| rule.results.as_ref()?.first())
                    .map_or(anything, |value| self.exp(value))
            }
            ExpKind::Global(_) | ExpKind::Error => anything,
        }
    }

    fn solve(mut self) -> bool {
        while let Some(pair) = self.equations.pop() {
            let [left, right] = pair.map(|term| self.representative(term));
            match (&self.terms[left], &self.terms[right]) {
                _ if left == right => {}
                (Term::Case(one, _), Term::Case(other, _)) if one != other => return false,
                (Term::Case(_, ones), Term::Case(_, others)) => {
                    self.equations
                        .extend(ones.iter().zip(others).map(|(&one, &other)| [one, other]));
                    self.terms[left] = Term::SameAs(right);
                }
                (Term::Bound(one), Term::Bound(other)) if one != other => return false,
                (Term::Bound(_), Term::Case(..)) | (Term::Case(..), Term::Bound(_)) => {
                    return false;
                }
                (&Term::Abstraction(one), &Term::Abstraction(other)) => {
                    self.equations.push([one, other]);
                    self.terms[left] = Term::SameAs(right);
                }
                (Term::Anything, _) => self.terms[left] = Term::SameAs(right),
                _ => self.terms[right] = Term::SameAs(left),
            }
        }
        let shapes = &mut Intersection::new(self.program);
        self.members
            .iter()
            .all(|&(term, dynamic)| self.fits(term, &Skeleton::Dynamic(dynamic), shapes))
            && !self.avoided.iter().any(|&[bound, term]| self.holds(term, bound, shapes))
    }

    /// Whether `term` can have this shape, and be in the dynamics that it must be in.
    fn fits(&self, term: usize, shape: &Skeleton, shapes: &mut Intersection<'_>) -> bool {
        let (term, is_exhausted) = (self.representative(term), shapes.is_exhausted());
        match (&self.terms[term], shape) {
            _ if is_exhausted => true,
            (Term::Anything, _) => {
                let mut own = self.members.iter().filter(|it| self.representative(it.0) == term);
                own.all(|it| shapes.is_inhabited(&Skeleton::Dynamic(it.1), shape))
            }
            (_, Skeleton::Dynamic(dynamic)) => {
                shapes.alternatives(*dynamic).iter().any(|it| self.fits(term, it, shapes))
            }
            (Term::Case(case, fields), Skeleton::Case(wanted, parts)) => {
                case == wanted
                    && fields.iter().zip(parts).all(|(&field, part)| self.fits(field, part, shapes))
            }
            (Term::Abstraction(body), Skeleton::Abstraction(part)) => {
                self.fits(*body, part, shapes)
            }
            (Term::Bound(_), Skeleton::Case(..)) => false,
            _ => true,
        }
    }

    /// Whether the variable `bound` surely occurs in `term`.
    fn holds(&self, term: usize, bound: usize, shapes: &mut Intersection<'_>) -> bool {
        let Term::Bound(wanted) = self.terms[self.representative(bound)] else { return false };
        !shapes.is_exhausted()
            && match &self.terms[self.representative(term)] {
                Term::Bound(depth) => *depth == wanted,
                Term::Case(_, fields) => fields.iter().any(|&it| self.holds(it, bound, shapes)),
                Term::Abstraction(body) => self.holds(*body, bound, shapes),
                Term::Anything | Term::SameAs(_) => false,
            }
    }

    fn representative(&self, mut term: usize) -> usize {
        while let Term::SameAs(next) = self.terms[term] {
            term = next;
        }
        term
    }
}
