//! Checks that all that a rule can raise has one type, and types `try`.

use super::RuleChecker;
use crate::base::source::Span;
use crate::check::infer::is_seen_through_interface;
use crate::program::types::{Head, Ty};
use crate::program::{Exp, Instance, Pattern};

impl RuleChecker<'_> {
    /// What the definition that is mentioned at `span` raises, this one does too.
    pub(super) fn pass_on_errors(&mut self, instance: &Instance, span: Span) {
        let (Some(own), Some(errors)) = (self.raises.clone(), self.errors) else { return };
        let used = &self.program.definitions[instance.definition];
        let raised = match &used.export {
            Some(export) if is_seen_through_interface(used, self.definition.module) => {
                export.scheme.raises.as_ref()
            }
            _ => errors.of(instance.definition),
        };
        let Some(raised) = raised.map(|ty| ty.substitute(&instance.type_args)) else { return };
        let raised = &raised;
        if self.unifier.unify(&own, raised).is_err() {
            let label = format!("expected `{}`, found `{}`", self.text(&own), self.text(raised));
            self.diagnostics
                .error(span, format!("`{}` would raise errors of two types", self.definition.name))
                .label(label)
                .help("give them one datatype, or catch this one with `try` and raise the other");
        }
    }

    /// `try f(x) => p`, whose first argument is `f`.
    pub(super) fn attempt(
        &mut self,
        callee: &mut Exp,
        arguments: &mut [Exp],
        results: &[Pattern],
        span: Span,
    ) {
        let (tried, arguments) = arguments.split_first_mut().expect("`try` has its relation");
        let error = self.unifier.fresh();
        let outer = self.raises.replace(error.clone());
        let ty = self.infer(tried);
        let ty = self.unifier.shallow(&ty);
        if ty.head() == Head::Abs || matches!(ty.head(), Head::Data(_)) {
            self.diagnostics.error(tried.span, "only a call of a relation can be tried");
        }
        let count = ty.signature().map_or(1, |(_, outputs)| outputs.len());
        self.call(tried, arguments, &vec![Pattern::wildcard(span); count], span);
        self.raises = outer;
        let outputs = self.unifier.shallow(&tried.ty).signature().map(|it| it.1.to_vec());
        let value = outputs.map_or(Ty::plain(Head::Error), Ty::together);
        let data = self.program.outcome.expect("a program with `try` has the type");
        let outcome = Ty::new(Head::Data(data), vec![value, error]);
        self.reason = None;
        for result in results {
            self.pattern(result, &outcome);
        }
        callee.ty = Ty::relation(Vec::new(), vec![outcome]);
    }
}
