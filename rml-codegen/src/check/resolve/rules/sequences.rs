//! Ellipses in patterns, expressions and premises. Each becomes goals between two markers, which
//! `levels` describes. A variable alone under its last ellipsis is the list itself, and needs none.

use super::RuleResolver;
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::{
    Body, Case, DefId, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, PatternKind, Role, Rule,
};
use crate::syntax;
use crate::syntax::{Name, Term, TermKind};

pub fn is_repeated(term: &Term) -> bool {
    matches!(term.kind, TermKind::Repeat(..))
}

fn case(case: Case, fields: Vec<Pattern>, span: Span) -> Pattern {
    Pattern { kind: PatternKind::Case(case, fields), span }
}

impl RuleResolver<'_, '_> {
    /// `(goals) ...`
    pub fn each(&mut self, goals: &[syntax::Goal], count: Option<&Term>, span: Span) {
        self.repeated(count, span, |this| {
            for goal in goals {
                this.goal(goal);
            }
            Vec::new()
        });
    }

    fn repeated(
        &mut self,
        count: Option<&Term>,
        span: Span,
        body: impl FnOnce(&mut Self) -> Vec<Goal>,
    ) {
        let (count, errors) =
            (count.map(|it| self.named_exp(it)), self.resolver.diagnostics.error_count());
        let (mut goals, sequences) = self.under_ellipsis(span, body);
        match count {
            Some(count) => goals.insert(1, self.marker("times", vec![count], Vec::new(), span)),
            None if sequences == 0 && self.resolver.diagnostics.error_count() == errors => {
                let error =
                    self.resolver.diagnostics.error(span, "nothing under this `...` is a sequence");
                error.help(if self.ellipses.is_empty() {
                    "a pattern such as `[x ...]` binds one, and `e ...(n)` makes `n` elements; lists are joined by `@`"
                } else {
                    "a sequence goes with the outermost ellipses; to use all of it here, first name it: `let xs = [x ...]`"
                });
            }
            None => {}
        }
        self.goals.append(&mut goals);
    }

    pub fn sequence_exp(&mut self, terms: &[Term], span: Span) -> Exp {
        let parts: Vec<_> = terms.iter().map(|term| (self.item(term), depth(term))).collect();
        let mut tail = None::<Exp>;
        for (mut part, depth) in parts.into_iter().rev() {
            let nil = self.untyped(ExpKind::Construct(Case::Nil, Vec::new()), span);
            for _ in 2..depth {
                part = self.builtin_result("list_concat", vec![part, nil.clone()], span);
            }
            tail = Some(match (depth, tail) {
                (0, Some(Exp { kind: ExpKind::List(mut parts), .. })) => {
                    parts.insert(0, part);
                    self.untyped(ExpKind::List(parts), span)
                }
                (0, tail) => self.untyped(ExpKind::List(vec![part, tail.unwrap_or(nil)]), span),
                (1, None) => part,
                (1, Some(tail)) => self.builtin_result("list_append", vec![part, tail], span),
                (_, tail) => {
                    self.builtin_result("list_concat", vec![part, tail.unwrap_or(nil)], span)
                }
            });
        }
        tail.expect("it has an ellipsis")
    }

    /// An element, or a list with one level for each ellipsis after it.
    fn item(&mut self, term: &Term) -> Exp {
        let TermKind::Repeat(element, count) = &term.kind else { return self.exp(term) };
        if let Some(list) = self
            .as_whole_list(element)
            .filter(|it| count.is_none() && !self.projections.contains(it))
        {
            let list = self.linked(list).0;
            return Exp::local(&self.locals, list, term.span);
        }
        let (list, value) = (self.unnamed(term.span), self.unnamed(element.span));
        self.repeated(count.as_deref(), term.span, |this| {
            let (item, span) = (this.item(element), element.span);
            if this.is_equated {
                let equation = GoalKind::Equal(Exp::local(&this.locals, value, span), item);
                return vec![this.link("element", list, value), Goal { kind: equation, span }];
            }
            vec![
                Goal::matching(Pattern::variable(value, span), item),
                this.link("collect", value, list),
            ]
        });
        Exp::local(&self.locals, list, term.span)
    }

    /// The variable that `element` is, if the ellipsis after it is its last.
    fn as_whole_list(&mut self, element: &Term) -> Option<LocalId> {
        let TermKind::Name(path) = &element.kind else { return None };
        let local = match self.visible.get(&path.name.text) {
            Some(&local) => Some(local).filter(|_| path.module.is_none())?,
            None => self.is_new_variable(path).then(|| self.shared_variable(&path.name))?,
        };
        self.is_list_here(local).then_some(local)
    }

    pub fn sequence_pattern(&mut self, terms: &[Term], span: Span, first_local: usize) -> Pattern {
        let Some((first, rest)) = terms.split_first() else {
            return case(Case::Nil, Vec::new(), span);
        };
        let TermKind::Repeat(element, length) = &first.kind else {
            let head = self.pattern(first, first_local);
            return case(
                Case::Cons,
                vec![head, self.sequence_pattern(rest, span, first_local)],
                span,
            );
        };
        let length = length.as_deref();
        if rest.is_empty() {
            return self.repeated_pattern(element, length, first.span, first_local);
        }
        if matches!(&element.kind, TermKind::Name(path) if self.is_hole(path)) {
            self.resolver
                .diagnostics
                .error(first.span, "a hole can stand only for the end of a list");
        }
        let (whole, position) = (self.unnamed(span), self.after.len());
        // Alternatives are tried for each split, as in the filling of a context.
        let was_filling = std::mem::replace(&mut self.is_filling, true);
        let front = self.repeated_pattern(element, length, first.span, first_local);
        let back = self.sequence_pattern(rest, span, first_local);
        self.is_filling = was_filling;
        let list = Exp::local(&self.locals, whole, span);
        self.after.insert(position, self.marker("split", vec![list], vec![front, back], span));
        Pattern::variable(whole, span)
    }

    /// The pattern for a list of which each element matches `element`.
    fn repeated_pattern(
        &mut self,
        element: &Term,
        length: Option<&Term>,
        span: Span,
        first_local: usize,
    ) -> Pattern {
        let is_hole = matches!(&element.kind, TermKind::Name(path) if self.is_hole(path));
        let mut pattern = match self.list_variable(element, first_local) {
            Some(variable) => Pattern::variable(variable, span),
            // The rest of the list is the hole.
            None if is_hole => self.pattern(element, first_local),
            None if matches!(element.kind, TermKind::Wildcard) => Pattern::wildcard(span),
            None => Pattern::variable(self.matched_list(element, span, first_local), span),
        };
        if let Some(length) = length {
            let list = self.unnamed(span);
            let list = Exp::local(&self.locals, list, span);
            let position = self.after.len();
            let results = vec![self.pattern(length, first_local)];
            pattern = pattern.naming(&list);
            self.after.insert(position, self.marker("list_length", vec![list], results, span));
        }
        pattern
    }

    /// Binds the variable that `element` is to a whole list, if that is all there is to do.
    fn list_variable(&mut self, element: &Term, first_local: usize) -> Option<LocalId> {
        let TermKind::Name(path) = &element.kind else { return None };
        let is_grammar = self.written_role != Role::Plain
            && (&*path.name.text == "BOX"
                || self.resolver.grammar_name(path, self.module).is_some());
        if is_grammar
            || !self.is_variable(path)
            || self.is_computed(element)
            || self.as_bound(element).is_some()
        {
            return None;
        }
        // A variable that the rule has already, and that is no list here, is compared with each element.
        let is_shared = self.judgement.is_some() && self.role != Role::Alternatives;
        if is_shared || self.role != Role::Plain && self.visible.contains_key(&path.name.text) {
            self.as_whole_list(element)?;
        }
        Some(self.bind_sequence(&path.name, 1, first_local))
    }

    fn matched_list(&mut self, element: &Term, span: Span, first_local: usize) -> LocalId {
        let list = self.unnamed(span);
        if let TermKind::Name(path) = &element.kind
            && self.is_strict
            && let Some(dynamic) = self.resolver.grammar_name(path, self.module)
            && self.resolver.program.definitions[dynamic].role == Role::Dynamic
        {
            let dynamic = self.list_dynamic(dynamic, span);
            self.after.push(self.test(dynamic, Exp::local(&self.locals, list, span), span));
            return list;
        }
        let (mut goals, _) = self.under_ellipsis(span, |this| {
            let value = this.unnamed(element.span);
            this.goals.push(this.link("element", list, value));
            let pattern = this.pattern(element, first_local);
            let value = Exp::local(&this.locals, value, element.span);
            this.goals.push(Goal::matching(pattern, value));
            Vec::new()
        });
        let collected =
            goals.iter().filter(|goal| self.resolver.program.calls_builtin(goal, "collect"));
        self.projections.extend(flow::of_patterns(collected.flat_map(flow::patterns)));
        self.after.append(&mut goals);
        list
    }

    /// The dynamic `[] | D :: Ds`. `strict` needs it before there are types.
    fn list_dynamic(&mut self, element: DefId, span: Span) -> DefId {
        if let Some(&known) = self.resolver.list_dynamics.get(&element) {
            return known;
        }
        let text = format!("[{} ...]", self.resolver.program.definitions[element].name).into();
        let id = self.resolver.hidden_definition(Name { text, span }, self.module, Role::Dynamic);
        let (mut empty, mut further) = (Rule::blank(span), Rule::blank(span));
        let [head, tail] = [(); 2].map(|()| further.variable("", &self.untyped));
        empty.arguments = vec![case(Case::Nil, Vec::new(), span)];
        further.arguments = vec![case(Case::Cons, vec![head.pattern(), tail.pattern()], span)];
        further.premises = vec![self.test(element, head, span), self.test(id, tail, span)];
        let definition = &mut self.resolver.program.definitions[id];
        (definition.body, definition.copy_of) = (Body::Rules(vec![empty, further]), Some(element));
        self.resolver.list_dynamics.insert(element, id);
        id
    }
}

/// How many ellipses follow an element.
fn depth(term: &Term) -> usize {
    if let TermKind::Repeat(element, _) = &term.kind { depth(element) + 1 } else { 0 }
}
