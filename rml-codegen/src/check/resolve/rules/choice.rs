//! Alternatives within a filling. They are tried for each decomposition, so they become a premise
//! with several answers: a call of a definition that has a rule for each.
//!
//! It takes the term and the bound variables in scope, and gives the variables of the alternatives.
//! One that only some of them have is *partial*, and comes as an option. The rule cannot use it,
//! but it must still equal its other occurrences, and be without the bound variables.
//!
//! ```text
//! Let(x, (e : E) (Var x | It))   is   Let(x, (e : E) t)  &  alternatives(t) => o  &  o agrees with x
//!                                     alternatives(Var y) => SOME y     alternatives(It) => NONE
//! ```

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::{RuleResolver, Value, levels};
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::{
    Body, Case, DefId, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, Role, Rule,
};
use crate::syntax::{Name, Term, TermKind};

/// The variables that an alternative binds.
type Variables = IndexMap<Rc<str>, LocalId>;

impl RuleResolver<'_, '_> {
    /// Whether an alternative holds the hole of a context, or a call that a judgement computes.
    pub fn needs_own_rule<'t>(&mut self, term: &'t Term, bound: &mut Vec<&'t Name>) -> bool {
        let is_bound = |this: &Self, term: &Term| {
            let is_inner = |name: &Name| bound.iter().any(|it| it.text == name.text);
            this.as_bound(term).is_some() || term.as_short_name().is_some_and(is_inner)
        };
        let parts: Vec<&Term> = match &term.kind {
            TermKind::Name(path) => return self.is_hole(path),
            _ if self.is_computed(term) => return true,
            TermKind::Apply(path, part) if self.judgement.is_some() && self.is_variable(path) => {
                return !part.sequence().iter().all(|argument| is_bound(self, argument));
            }
            TermKind::Abstraction(name, body) => {
                bound.push(name);
                let found = self.needs_own_rule(body, bound);
                bound.pop();
                return found;
            }
            _ => term.parts(),
        };
        parts.into_iter().any(|part| self.needs_own_rule(part, bound))
    }

    pub fn choice(&mut self, terms: &[Term], span: Span, first_local: usize) -> Pattern {
        let name = Name { text: "alternatives".into(), span };
        let id = self.resolver.hidden_definition(name, self.module, Role::Alternatives);
        if self.judgement.is_some() {
            self.resolver.program.alternatives_of_judgements.insert(id);
        }
        let mut each = self.each_alternative(id, terms, span);
        let mut names = IndexMap::<Rc<str>, Name>::new();
        let depths: HashMap<_, _> = terms.iter().flat_map(levels::depths_within).collect();
        for (rule, variables) in &each {
            let written = variables.values().filter_map(|&local| rule.locals[local].name.clone());
            for name in written {
                names.entry(name.text.clone()).or_insert(name);
            }
        }
        names.sort_keys();
        let (whole, position, mut results) = (self.unnamed(span), self.after.len(), Vec::new());
        for name in names.values() {
            let is_common = each.iter().all(|(_, variables)| variables.contains_key(&name.text));
            for (rule, variables) in &mut each {
                let value = variables.get(&name.text);
                let value = value.map(|&it| Exp::local(&rule.locals, it, rule.locals[it].span));
                let result = match value {
                    Some(value) if is_common => value,
                    value => self.optional(value, rule.span),
                };
                rule.results.get_or_insert_default().push(result);
            }
            let local = match depths.get(&name.text) {
                _ if !is_common => self.partial(name),
                Some(&depth) if depth > 0 => self.bind_sequence(name, depth, first_local),
                _ => self.bind(name, first_local),
            };
            results.push(Pattern::variable(local, name.span));
        }
        self.resolver.program.definitions[id].body =
            Body::Rules(each.into_iter().map(|(rule, _)| rule).collect());
        let given = [whole].into_iter().chain(self.bound.iter().map(|bound| bound.0));
        let arguments = given.map(|local| Exp::local(&self.locals, local, span)).collect();
        let callee = self.global(Some(Value::Definition(id)), span);
        self.after.insert(position, Goal::call(callee, arguments, results));
        Pattern::variable(whole, span)
    }

    fn each_alternative(
        &mut self,
        id: DefId,
        terms: &[Term],
        span: Span,
    ) -> Vec<(Rule, Variables)> {
        let name_of = |local| self.visible.iter().find(|it| *it.1 == local).map(|it| it.0.clone());
        let constants: Vec<_> = self.bound.iter().map(|bound| name_of(bound.0)).collect();
        let mut inner = RuleResolver::new(self.resolver, id, self.module);
        (inner.written_role, inner.judgement) = (self.written_role, self.judgement.clone());
        let resolve = |inner: &mut RuleResolver<'_, '_>, term: &Term| {
            inner.bound = constants.iter().map(|_| (inner.unnamed(span), None)).collect();
            let given: Vec<_> = inner.bound.iter().map(|bound| bound.0).collect();
            let named = constants.iter().zip(&given);
            inner.visible = named.filter_map(|(name, &it)| Some((name.clone()?, it))).collect();
            let mut arguments = vec![inner.pattern(term, 0)];
            arguments.extend(given.iter().map(|&local| Pattern::variable(local, span)));
            let mut variables = std::mem::take(&mut inner.visible);
            variables.retain(|_, local| !given.contains(local));
            let premises = inner.after.drain(..).chain(inner.goals.drain(..)).collect();
            let locals = std::mem::take(&mut inner.locals);
            let mut rule = Rule { arguments, premises, locals, ..Rule::blank(term.span) };
            // What the alternative gives counts as a use.
            rule.results =
                Some(variables.values().map(|&it| Exp::local(&rule.locals, it, span)).collect());
            inner.drop_unused_sequences(&mut rule);
            inner.levels.clear();
            rule.results = Some(Vec::new());
            inner.drop_unused_results(&mut rule, &variables);
            (rule, variables)
        };
        terms.iter().flat_map(|term| inner.versions(span, |inner| resolve(inner, term))).collect()
    }

    fn optional(&self, value: Option<Exp>, span: Span) -> Exp {
        let case = if value.is_some() { Case::Some } else { Case::None };
        self.untyped(ExpKind::Construct(case, Vec::from_iter(value)), span)
    }

    fn partial(&mut self, name: &Name) -> LocalId {
        let local = self.unnamed(name.span);
        let option = Exp::local(&self.locals, local, name.span);
        if self.role != Role::Plain || self.judgement.is_some() {
            self.agree_with_partials(name, &option);
        }
        if let Some(&earlier) = self.visible.get(&name.text).filter(|_| self.role != Role::Plain) {
            let earlier =
                self.optional(Some(Exp::local(&self.locals, earlier, name.span)), name.span);
            self.agree(option, earlier);
        }
        self.partials.push((name.text.clone(), local));
        local
    }

    /// Asks that a new variable equals the partial ones of its name.
    pub fn equal_to_partials(&mut self, name: &Name, local: LocalId) {
        let value = self.optional(Some(Exp::local(&self.locals, local, name.span)), name.span);
        self.agree_with_partials(name, &value);
    }

    fn agree_with_partials(&mut self, name: &Name, option: &Exp) {
        for (_, earlier) in self.partials.clone().into_iter().filter(|it| it.0 == name.text) {
            self.agree(Exp::local(&self.locals, earlier, name.span), option.clone());
        }
    }

    /// Asks that two options are equal, unless one is `NONE`.
    fn agree(&mut self, left: Exp, right: Exp) {
        let span = left.span;
        let [one, other] = [[left.clone(), right.clone()], [right, left]].map(|options| {
            let first = self.unnamed(span);
            let results = vec![Pattern::variable(first, span)];
            self.after.push(Goal::call(self.builtin("first_some", span), options.into(), results));
            Exp::local(&self.locals, first, span)
        });
        self.after.push(Goal { kind: GoalKind::Equal(one, other), span });
    }

    /// Ends a rule of a judgement. Only now is it known which partial variables occur elsewhere.
    pub fn equate_shared_partials(&mut self, rule: &mut Rule) {
        let in_premises = rule.premises.iter().flat_map(flow::within);
        let occurring: Vec<_> = in_premises.chain(flow::in_conclusion(rule)).collect();
        for (name, option) in self.partials.clone() {
            let Some(&shared) = self.visible.get(&name) else { continue };
            if !occurring.contains(&shared) {
                rule.locals[shared].name = None;
                continue;
            }
            std::mem::swap(&mut self.locals, &mut rule.locals);
            let span = self.locals[option].span;
            let [partial, whole] = [option, shared].map(|it| Exp::local(&self.locals, it, span));
            self.agree(partial, self.optional(Some(whole), span));
            std::mem::swap(&mut self.locals, &mut rule.locals);
            rule.for_each_level_mut(&mut |goals, _| {
                let binds = |goal: &Goal| flow::of_patterns(flow::patterns(goal)).contains(&option);
                if let Some(position) = goals.iter().position(binds) {
                    goals.splice(position + 1..position + 1, self.after.drain(..));
                }
            });
        }
    }

    /// Drops the results that a finished rule does not use, and that are not `kept`.
    pub fn drop_unused_results(&mut self, rule: &mut Rule, kept: &Variables) {
        self.partials.clear();
        let program = &mut self.resolver.program;
        let mut has_choice = false;
        rule.for_each_goal(&mut |goal| {
            has_choice |= program.role_of(goal) == Some(Role::Alternatives)
        });
        if !has_choice {
            return;
        }
        let mut counts = rule.locals.map(|_| 0);
        let in_premises = rule.premises.iter().flat_map(flow::within);
        for local in in_premises.chain(flow::in_conclusion(rule)).chain(kept.values().copied()) {
            counts[local] += 1;
        }
        rule.for_each_level_mut(&mut |goals, locals| {
            for goal in goals {
                let (Some(Role::Alternatives), GoalKind::Call { callee, results, .. }) =
                    (program.role_of(goal), &mut goal.kind)
                else {
                    continue;
                };
                let mut alternatives = program.definitions[callee.definition()].take_rules();
                for (index, local) in
                    flow::of_patterns(results.iter().rev()).into_iter().enumerate().rev()
                {
                    if counts[local] == 1 {
                        locals[local].name = None;
                        results.remove(index);
                        for given in alternatives.iter_mut().filter_map(|it| it.results.as_mut()) {
                            given.remove(index);
                        }
                    }
                }
                program.definitions[callee.definition()].put_rules(alternatives);
            }
        });
    }
}
