//! Abstractions, patterns under binders, `forall` and `assume`. Each becomes calls of built-ins.

use std::collections::HashSet;

use super::RuleResolver;
use crate::analysis::flow;
use crate::base::lint::Lint;
use crate::base::source::Span;
use crate::program::{Exp, ExpKind, Goal, GoalKind, Local, LocalId, Pattern, Role};
use crate::syntax::{self, Name, Path, Term, TermKind};

const FRAGMENT: &str = "in a pattern, a variable can be applied only to distinct bound variables";

impl RuleResolver<'_, '_> {
    /// The goal that makes a constant for `name`, which `builtin` gives. It is in scope until `unbind`.
    /// It shows as `hint` or, if that is empty, as the variable of the first abstraction that it opens.
    fn bind_constant(&mut self, name: &Name, builtin: &str, hint: &str, span: Span) -> (Goal, Exp) {
        if !self.is_variable(&Path { module: None, name: name.clone() }) {
            self.resolver
                .diagnostics
                .error(name.span, format!("`{name}` is a constructor, and cannot be bound"));
        }
        // Rules that begin alike share a constant. Those of a reduction are put into each other.
        let site = if self.role == Role::Plain {
            self.constants
        } else {
            name.span.start as usize + ((name.span.file.0 as usize) << 24)
        };
        self.constants += 1;
        let local = self.locals.push(Local {
            name: Some(name.clone()),
            ty: self.untyped.clone(),
            span: name.span,
        });
        self.bound.push((local, self.visible.insert(name.text.clone(), local)));
        let arguments = vec![Exp::int(site), Exp::string(hint)];
        let goal = Goal::call(
            self.builtin(builtin, span),
            arguments,
            vec![Pattern::variable(local, name.span)],
        );
        (goal, Exp::local(&self.locals, local, name.span))
    }

    fn unbind(&mut self, name: &Name) {
        self.unbound.push(name.text.clone());
        match self.bound.pop().and_then(|(_, hidden)| hidden) {
            Some(hidden) => self.visible.insert(name.text.clone(), hidden),
            None => self.visible.shift_remove(&name.text),
        };
    }

    /// The bound variable that `term` is.
    pub fn as_bound(&self, term: &Term) -> Option<LocalId> {
        let local = *self.visible.get(&term.as_short_name()?.text)?;
        self.bound.iter().any(|bound| bound.0 == local).then_some(local)
    }

    /// `|name| body`, as a value.
    pub fn abstraction(&mut self, name: &Name, body: &Term, span: Span) -> ExpKind {
        let (goal, constant) = self.bind_constant(name, "constant", &name.text, name.span);
        self.push(goal.kind, span);
        let body = self.exp(body);
        self.unbind(name);
        self.result_of(self.builtin("close", span), vec![constant, body], span)
    }

    /// `|name| body`, as a pattern.
    pub fn abstraction_pattern(
        &mut self,
        name: &Name,
        body: &Term,
        span: Span,
        first_local: usize,
    ) -> Pattern {
        let whole = self.unnamed(span);
        let (goal, constant) = self.bind_constant(name, "constant", "", name.span);
        self.after.push(goal);
        let position = self.after.len();
        let body = self.pattern(body, first_local);
        self.unbind(name);
        let mut variables = flow::of_patterns(
            self.after[position..].iter().flat_map(flow::patterns).chain([&body]),
        );
        let inner: HashSet<_> = self.after[position..]
            .iter()
            .filter(|goal| self.resolver.program.calls_builtin(goal, "constant"))
            .flat_map(flow::in_goal)
            .collect();
        // What an ellipsis binds is checked as a whole sequence.
        let is_element = |local: &LocalId| self.is_closed_element(*local, position);
        variables.retain(|local| !is_element(local));
        variables.extend(self.sequences_matched(position));
        variables.retain(|local| {
            let is_partial = self.partials.iter().any(|partial| partial.1 == *local);
            (self.locals[*local].name.is_some() || is_partial) && !inner.contains(local)
        });
        let arguments = vec![Exp::local(&self.locals, whole, span), constant.clone()];
        self.after.insert(position, Goal::call(self.builtin("apply", span), arguments, vec![body]));
        for local in variables {
            let arguments = vec![constant.clone(), Exp::local(&self.locals, local, span)];
            self.after.push(Goal::call(self.builtin("avoids", span), arguments, Vec::new()));
        }
        Pattern::variable(whole, span)
    }

    /// The variable at the head of `term`, and the distinct bound variables that it is applied to.
    pub fn as_miller_pattern<'t>(&self, term: &'t Term) -> Option<(&'t Name, Vec<LocalId>)> {
        let TermKind::Apply(path, arguments) = &term.kind else { return None };
        let bound = arguments
            .sequence()
            .iter()
            .map(|argument| self.as_bound(argument))
            .collect::<Option<Vec<_>>>()?;
        let is_distinct =
            !bound.is_empty() && bound.iter().collect::<HashSet<_>>().len() == bound.len();
        (is_distinct && self.may_be_applied(path)).then_some((&path.name, bound))
    }

    fn may_be_applied(&self, path: &Path) -> bool {
        path.module.is_none()
            && (self.visible.contains_key(&path.name.text)
                || self.resolver.global(&path.name.text, self.module).is_none())
    }

    /// A bound variable, or a variable that is applied.
    pub fn binder_pattern(&mut self, term: &Term, first_local: usize) -> Option<Pattern> {
        let span = term.span;
        if let Some(constant) = self.as_bound(term) {
            return Some(Pattern::variable(self.equal_to(constant, span), span));
        }
        let Some((name, bound)) = self.as_miller_pattern(term) else {
            return self.applied_variable(term);
        };
        let whole = self.unnamed(span);
        let (mut body, position) = (whole, self.after.len());
        for (index, &constant) in bound.iter().enumerate().rev() {
            let closed = if index == 0 { self.bind(name, first_local) } else { self.unnamed(span) };
            let arguments =
                [constant, body].map(|local| Exp::local(&self.locals, local, span)).into();
            let goal = Goal::call(
                self.builtin("close", span),
                arguments,
                vec![Pattern::variable(closed, name.span)],
            );
            self.after.insert(position + bound.len() - 1 - index, goal);
            body = closed;
        }
        Some(Pattern::variable(whole, span))
    }

    /// Outside Miller's fragment, a judgement can still compare with the value, if it knows the variable.
    fn applied_variable(&mut self, term: &Term) -> Option<Pattern> {
        let TermKind::Apply(path, arguments) = &term.kind else { return None };
        if self.is_computed(term) {
            return None;
        }
        let is_known = self.visible.contains_key(&path.name.text);
        let looks_like_one =
            is_known || !self.bound.is_empty() && path.name.text.starts_with(char::is_lowercase);
        if !self.may_be_applied(path) || !looks_like_one {
            return None;
        }
        if is_known && self.judgement.is_some() {
            return Some(self.computed(term));
        }
        let error = self.resolver.diagnostics.error(term.span, FRAGMENT);
        error.help(
            "such a match can have many answers; match a variable, and compare it in a premise",
        );
        self.after_error(arguments.sequence());
        self.bind(&path.name, self.locals.len());
        Some(Pattern::wildcard(term.span))
    }

    /// The goal that makes each constant has the span of the whole, which marks its scope.
    pub fn forall(&mut self, names: &[Name], goals: &[syntax::Goal], span: Span) {
        for name in names {
            let (goal, _) = self.bind_constant(name, "parameter", "", span);
            self.push(goal.kind, span);
        }
        for goal in goals {
            self.goal(goal);
        }
        for name in names.iter().rev() {
            self.unbind(name);
        }
    }

    /// A mark, the hypothesis as a call, an equation for each of its results, the goals, and another mark.
    pub fn assume(&mut self, hypothesis: &syntax::Goal, goals: &[syntax::Goal], span: Span) {
        self.warn_of_unknown_subject(hypothesis);
        let (callee, inputs, outputs) = match &hypothesis.kind {
            syntax::GoalKind::Sequent(name, sequent) => (
                self.sequent_callee(name.as_ref(), sequent, hypothesis.span),
                self.exps(&sequent.inputs),
                &sequent.outputs,
            ),
            syntax::GoalKind::Prove(term, results) => {
                let (callee, arguments) = self.call(term);
                (callee, arguments, results)
            }
            _ => {
                self.refuse(
                    hypothesis.span,
                    "this cannot be assumed",
                    "assume a sequent, or a call",
                );
                return;
            }
        };
        let outputs = self.exps(outputs);
        let results: Vec<_> =
            outputs.iter().map(|output| (self.unnamed(output.span), output.span)).collect();
        self.mark("assume", span);
        let patterns =
            results.iter().map(|&(local, span)| Pattern::variable(local, span)).collect();
        self.push(GoalKind::Call { callee, arguments: inputs, results: patterns }, hypothesis.span);
        for ((local, span), output) in results.into_iter().zip(outputs) {
            self.push(GoalKind::Equal(Exp::local(&self.locals, local, span), output), span);
        }
        for goal in goals {
            self.goal(goal);
        }
        self.mark("discharge", span);
    }

    fn warn_of_unknown_subject(&mut self, hypothesis: &syntax::Goal) {
        let syntax::GoalKind::Sequent(_, sequent) = &hypothesis.kind else { return };
        if let Some(subject) = sequent
            .inputs
            .last()
            .filter(|subject| self.judgement.is_some() && self.is_unbound(subject))
            && let Some(name) = subject.as_short_name()
        {
            let message = format!("nothing gives `{name}` a value, so it is a new unknown");
            self.resolver
                .diagnostics
                .warning(Lint::UnusedVariable, name.span, message)
                .help(format!("for a new constant, write `forall {name} in` before `assume`"));
        }
    }

    fn mark(&mut self, builtin: &str, span: Span) {
        self.push(Goal::call(self.builtin(builtin, span), Vec::new(), Vec::new()).kind, span);
    }
}
