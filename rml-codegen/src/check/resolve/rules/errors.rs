//! `raise`, `else`, `try` and `at`, as calls of built-ins.

use super::RuleResolver;
use crate::base::source::Span;
use crate::program::{Case, Exp, ExpKind, GoalKind};
use crate::syntax::{self, Path, Term, TermKind};

impl RuleResolver<'_, '_> {
    pub fn do_builtin(&mut self, name: &str, arguments: Vec<Exp>, span: Span) {
        let callee = self.builtin(name, span);
        self.push(GoalKind::Call { callee, arguments, results: Vec::new() }, span);
    }

    /// The span that `at source` gives, if it has one.
    pub fn place(&mut self, source: &Term) -> Exp {
        let (callee, arguments) = (self.builtin("place", source.span), vec![self.exp(source)]);
        let place = self.result_of(callee, arguments, source.span);
        self.untyped(place, source.span)
    }

    /// `error` may end in `at`.
    pub fn raise(&mut self, error: &Term, span: Span) {
        let arguments = match &error.kind {
            TermKind::At(terms) => vec![self.exp(&terms[0]), self.place(&terms[1])],
            _ => vec![
                self.exp(error),
                self.untyped(ExpKind::Construct(Case::None, Vec::new()), span),
            ],
        };
        self.do_builtin("raise", arguments, span);
    }

    /// `goals else error`.
    pub fn guard(&mut self, goals: &[syntax::Goal], error: &Term, span: Span) {
        let before = self.visible.clone();
        self.do_builtin("guard", Vec::new(), span);
        for goal in goals {
            self.goal(goal);
        }
        self.do_builtin("otherwise", Vec::new(), span);
        // Where the premise has bound a name anew, the error means the older variable.
        let mut after = self.visible.clone();
        self.visible.extend(before);
        self.raise(error, error.span);
        if self.judgement.is_some() {
            after.extend(std::mem::take(&mut self.visible));
        }
        self.visible = after;
        self.do_builtin("guarded", Vec::new(), span);
    }

    pub fn outcome_case(&mut self, path: &Path) -> Option<Case> {
        let is_variable = self.visible.contains_key(&path.name.text);
        (!is_variable).then(|| self.resolver.outcome_case(path, self.module)).flatten()
    }

    /// `try call => results`.
    pub fn attempt(&mut self, call: &Term, results: &[Term], span: Span) -> GoalKind {
        self.resolver.outcome();
        let (tried, arguments) = self.call(call);
        if results.len() != 1 {
            self.resolver
                .diagnostics
                .error(span, "`try` has one result")
                .help("write `try f(x) => OK y`, or `=> ERROR(error, place)`");
        }
        let (callee, arguments) = (self.builtin("try", span), [vec![tried], arguments].concat());
        GoalKind::Call { callee, arguments, results: self.patterns(results, &[], span) }
    }
}
