//! What is called although it is no relation: an abstraction, a context, and a condition.

use super::RuleChecker;
use crate::base::source::Span;
use crate::check::infer::unify::curried;
use crate::program::types::{Head, Ty};
use crate::program::{Exp, ExpKind, Goal, GoalKind, Instance, LIBRARY, Pattern, Role};

impl RuleChecker<'_> {
    /// The type of `callee` as a relation, if it can be called.
    pub(super) fn callee_type(&mut self, callee: &mut Exp, arity: usize, span: Span) -> Ty {
        let ty = self.infer(callee);
        let ty = self.unifier.decided(&ty);
        if let ExpKind::Global(instance) = &callee.kind
            && let Role::Context { data, .. } = self.program.definitions[instance.definition].role
            && let [whole, hole] = ty.args()
        {
            // Among contexts that mention each other, nothing names the decomposition.
            let is_known = !self.inferring.contains_key(&instance.definition);
            let context = if is_known {
                Ty::new(Head::Data(data), instance.type_args.clone())
            } else {
                Ty::unit()
            };
            callee.ty = Ty::relation(vec![whole.clone()], vec![context, hole.clone()]);
            return callee.ty.clone();
        }
        self.as_relation(ty, arity, span)
    }

    /// A type for the variable that is called at `site`, if nothing has told one so far.
    pub(super) fn guess(&mut self, site: Span, inputs: usize, outputs: usize) -> Ty {
        let types = self.unifier.fresh_types(inputs + outputs);
        let guesses = &mut self.unifier.guesses;
        if inputs == 0 || outputs != 1 {
            return Ty::new(Head::Relation { inputs }, types);
        }
        guesses.is_any_made = true;
        match guesses.corrected.get(&site) {
            _ if guesses.is_trial => Ty::new(Head::Callee(site), types),
            Some(Head::Abs) => curried(&types),
            Some(&Head::Data(data)) if self.program.datatypes[data].context.is_some() => {
                let args = self.unifier.fresh_types(self.program.datatypes[data].params.len());
                Ty::new(Head::Data(data), args)
            }
            _ => Ty::new(Head::Relation { inputs }, types),
        }
    }

    /// What calling a value of type `ty` takes and gives.
    pub(super) fn as_relation(&mut self, ty: Ty, arity: usize, span: Span) -> Ty {
        if let Head::Callee(_) = ty.head() {
            return Ty::new(Head::Relation { inputs: ty.args().len() - 1 }, ty.args().to_vec());
        }
        if ty.head() == Head::Abs {
            let (mut inputs, mut body) = (Vec::new(), ty);
            while body.head() == Head::Abs && inputs.len() < arity.max(1) {
                inputs.push(body.args()[0].clone());
                body = self.unifier.shallow(&body.args()[1]);
            }
            return Ty::relation(inputs, vec![body]);
        }
        let Head::Data(data) = ty.head() else { return ty };
        let Some(context) = self.program.datatypes[data].context else { return ty };
        let scheme = &self.program.definitions[context].scheme;
        match scheme.ty.args() {
            [whole, hole] if scheme.params.len() == ty.args().len() => {
                Ty::relation(vec![hole.clone()], vec![whole.clone()]).substitute(ty.args())
            }
            _ => {
                if self.diagnostics.checkpoint().is_ok() {
                    self.diagnostics.error(span, "a context's own conditions cannot plug it");
                }
                Ty::plain(Head::Error)
            }
        }
    }

    /// A bare step of a part of another type belongs to the transition of that type.
    pub(super) fn choose_transition(&mut self, goal: &mut Goal) {
        let is_bare = self.program.role_of(goal) == Some(Role::Transition);
        if let GoalKind::Call {
            callee: Exp { kind: ExpKind::Global(called), span, .. },
            arguments,
            ..
        } = &mut goal.kind
            && is_bare
            && *span == goal.span
            && let Some(part) = arguments.first().and_then(Exp::as_local)
            && let [only] = self
                .program
                .transitions_of(called.definition, &self.unifier.known(&self.locals[part].ty))[..]
        {
            called.definition = only;
        }
    }

    /// A call or a variable that stands alone and has a `bool` must be `true`.
    pub(super) fn read_as_condition(&mut self, goal: &mut Goal) {
        let GoalKind::Call { callee, arguments, results } = &mut goal.kind else { return };
        let has_no_results = |called: &Instance| {
            matches!(
                self.program.definitions[called.definition].scheme.ty.signature(),
                Some((_, []))
            )
        };
        if !results.is_empty() || matches!(&callee.kind, ExpKind::Global(it) if has_no_results(it))
        {
            return;
        }
        let truth = Pattern { span: goal.span, ..Exp::truth(true).pattern() };
        // In a relation or a judgement, what could be a call without results is one.
        let is_plain = self.definition.role == Role::Plain;
        if is_plain && self.is_named_comparison(callee) {
            return;
        }
        let ty = self.infer(callee);
        let ty = self.unifier.shallow(&ty);
        match ty.signature() {
            Some((_, [result])) => match self.unifier.known(result).head() {
                Head::Bool | Head::Unknown(_) => results.push(truth),
                _ if is_plain => {}
                Head::Error => results.push(truth),
                _ => {
                    let label = format!("expected `bool`, found `{}`", self.text(result));
                    self.diagnostics
                        .error(goal.span, "this is no condition")
                        .label(label)
                        .help("to match its result, add `=> pattern`");
                    results.push(Pattern::wildcard(goal.span));
                }
            },
            None if arguments.is_empty() && (!is_plain || ty.head() == Head::Bool) => {
                goal.kind = GoalKind::Let(truth, callee.clone());
            }
            _ => {}
        }
    }

    /// `int_lt` and its like come from RML, where `=> true` and `=> false` are equally common, so
    /// a missing result is more likely a slip. As conditions they have their operators.
    fn is_named_comparison(&self, callee: &Exp) -> bool {
        let ExpKind::Global(called) = &callee.kind else { return false };
        let definition = &self.program.definitions[called.definition];
        let is_comparison = |(ty, test)| {
            matches!(ty, "int" | "real") && matches!(test, "lt" | "le" | "eq" | "ne" | "ge" | "gt")
        };
        definition.module == LIBRARY
            && definition.name.text.split_once('_').is_some_and(is_comparison)
    }

    /// Whether a premise such as `f x > 0` cannot be a call of `f` on a `bool`. Inference then starts again.
    pub(super) fn is_misread(&mut self, goal: &mut Goal) -> bool {
        let GoalKind::Call { callee, results, .. } = &mut goal.kind else { return false };
        let Some(&is_connective) = self.program.doubtful_calls.get(&callee.span) else {
            return false;
        };
        // The callee may itself be selected, by a goal that has its span.
        if goal.span == callee.span {
            return false;
        }
        let ty = self.callee_type(callee, 1, goal.span);
        let Some(([input], [output])) = ty.signature() else { return false };
        let [takes_bool, gives_bool] = [input, output].map(|ty| {
            matches!(self.unifier.known(ty).head(), Head::Bool | Head::Unknown(_) | Head::Error)
        });
        let is_call = takes_bool
            && (!results.is_empty() || gives_bool && self.definition.role != Role::Plain);
        let is_misread = is_connective || !is_call;
        self.unifier.guesses.comparisons.extend(is_misread.then_some(callee.span));
        is_misread
    }
}
