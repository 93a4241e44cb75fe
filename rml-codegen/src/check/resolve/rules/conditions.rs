//! `if`, `&&`, `||`, and premises that are boolean expressions.

use super::RuleResolver;
use crate::base::source::Span;
use crate::check::resolve::scope::Value;
use crate::program::types::{Head, Ty};
use crate::program::{Case, Exp, GoalKind, Pattern};
use crate::syntax::{Term, TermKind};

impl RuleResolver<'_, '_> {
    pub fn conditional(&mut self, [condition, yes, no]: &[Term; 3], span: Span) -> Exp {
        self.branches(condition, [Some(yes), Some(no)], span)
    }

    /// `a && b` is `if a then b else false`, and `a || b` is `if a then true else b`.
    pub fn connective(&mut self, is_and: bool, operands: &[Term], span: Span) -> Exp {
        let right = Some(&operands[1]);
        self.branches(&operands[0], if is_and { [right, None] } else { [None, right] }, span)
    }

    /// A branch that is left out has the value of the condition.
    fn branches(&mut self, condition: &Term, branches: [Option<&Term>; 2], span: Span) -> Exp {
        let (condition, result) = (self.exp(condition), self.unnamed(span));
        let is_connective = branches.iter().any(Option::is_none);
        if branches.iter().all(|it| {
            it.is_some_and(|it| matches!(it.kind, TermKind::Raise(_)) || self.is_fail(it))
        }) {
            let help = "write `raise if test then one else other`";
            return self.refuse(span, "neither branch of this `if` has a value", help);
        }
        self.do_builtin("branch", vec![condition], span);
        for (branch, (truth, end)) in
            branches.into_iter().zip([(true, "other_branch"), (false, "joined")])
        {
            match branch {
                Some(Term { kind: TermKind::Raise(error), span, .. }) => self.raise(error, *span),
                Some(term) if self.is_fail(term) => self.do_builtin("fail", Vec::new(), term.span),
                _ => {
                    let value = branch.map_or(Exp { span, ..Exp::truth(truth) }, |it| self.exp(it));
                    let span = value.span;
                    if is_connective && branch.is_some() {
                        let test =
                            self.type_test(Ty::plain(Head::Bool).into(), span, value.clone());
                        self.goals.push(test);
                    }
                    self.push(GoalKind::Let(Pattern::variable(result, span), value), span);
                }
            }
            self.do_builtin(end, Vec::new(), span);
        }
        Exp::local(&self.locals, result, span)
    }

    /// Chooses between the two readings of a premise such as `f x > 0`.
    pub fn reading<'t>(&mut self, term: &'t Term) -> &'t Term {
        let TermKind::Readings(readings) = &term.kind else { return term };
        let [call, test] = &**readings;
        let (TermKind::Apply(path, _), TermKind::Operation(operator, _)) = (&call.kind, &test.kind)
        else {
            return call;
        };
        let home = self.resolver.home(path, self.module).unwrap_or(self.module);
        let is_constructor =
            matches!(self.resolver.global(&path.name.text, home), Some(Value::Constructor(_)));
        if is_constructor || self.resolver.revised.contains(&path.span()) {
            return test;
        }
        self.resolver.program.doubtful_calls.insert(path.span(), operator.is_connective());
        call
    }

    /// A premise whose term is an expression that calls nothing by name. Without results, it must be `true`.
    pub fn as_test(&mut self, term: &Term, results: &[Term]) -> Option<GoalKind> {
        let is_expression = match &term.kind {
            TermKind::Group(terms) if terms.len() == 1 => return self.as_test(&terms[0], results),
            TermKind::Operation(operator, _) => operator.is_connective(),
            TermKind::Name(path) => {
                let is_truth = matches!(
                    self.resolver.global(&path.name.text, self.module),
                    Some(Value::Constructor(Case::Literal(_)))
                );
                is_truth || self.as_record(path).is_some()
            }
            TermKind::Constrained(..) => true,
            kind => matches!(kind, TermKind::If(_) | TermKind::Select(..) | TermKind::Update(..)),
        };
        if !is_expression || results.len() > 1 {
            return None;
        }
        let value = self.exp(term);
        let pattern = match results {
            [result] => self.pattern(result, self.locals.len()),
            _ => {
                let test = self.type_test(Ty::plain(Head::Bool).into(), term.span, value.clone());
                self.goals.push(test);
                Pattern { span: term.span, ..Exp::truth(true).pattern() }
            }
        };
        Some(GoalKind::Let(pattern, value))
    }
}
