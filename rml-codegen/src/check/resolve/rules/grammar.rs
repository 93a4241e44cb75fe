//! Patterns that name a dynamic, a context or a type. Each is a variable, and a goal that follows the match.

use super::{RuleResolver, Value};
use crate::base::source::Span;
use crate::program::types::{Scheme, Ty};
use crate::program::{Body, Case, DefId, Exp, ExpKind, Goal, LocalId, Pattern, PatternKind, Role};
use crate::syntax::{Name, Path, Term, TermKind, Type, TypeKind};

/// What stands in the hole of a context in a pattern.
#[derive(Clone, Copy)]
enum Filler<'t> {
    Pattern(&'t Term),
    /// The hole of the context that is being declared.
    Hole,
}

impl RuleResolver<'_, '_> {
    /// `BOX` and bare names of dynamics and contexts, which relations and judgements do not have.
    pub fn grammar_pattern(&mut self, term: &Term, first_local: usize) -> Option<Pattern> {
        let (path, filler) = match &term.kind {
            _ if self.written_role == Role::Plain => return None,
            TermKind::Name(path) => (path, Filler::Hole),
            TermKind::Apply(path, inner) => (path, Filler::Pattern(inner)),
            _ => return None,
        };
        let (span, is_bare) = (term.span, matches!(filler, Filler::Hole));
        let in_context = matches!(self.role, Role::Context { .. });
        if is_bare
            && path.module.is_none()
            && &*path.name.text == "BOX"
            && (in_context || self.is_variable(path))
        {
            return Some(self.hole(span));
        }
        if self.is_constructor_of_arity(path, is_bare) {
            return None;
        }
        let named = self.resolver.grammar_name(path, self.module)?;
        if self.resolver.program.definitions[named].role != Role::Dynamic {
            return Some(self.decomposed(named, None, filler, span, first_local));
        }
        is_bare.then(|| {
            let local = self.unnamed(span);
            self.after.push(self.test(named, Exp::local(&self.locals, local, span), span));
            Pattern::variable(local, span)
        })
    }

    /// Whether a bare name is, or holds, the hole of the context that is being declared.
    pub fn is_hole(&mut self, path: &Path) -> bool {
        let is_context = |role| matches!(role, Role::Context { .. });
        let is_box = path.module.is_none() && &*path.name.text == "BOX";
        is_context(self.role)
            && (is_box
                || !self.is_constructor_of_arity(path, true)
                    && self
                        .resolver
                        .grammar_name(path, self.module)
                        .is_some_and(|id| is_context(self.resolver.program.definitions[id].role)))
    }

    fn is_constructor_of_arity(&self, path: &Path, is_bare: bool) -> bool {
        let found =
            self.resolver.global(&path.name.text, self.module).filter(|_| path.module.is_none());
        let Some(Value::Constructor(Case::Variant(data, index))) = found else {
            return false;
        };
        self.resolver.program.datatypes[*data].constructors[*index].fields.is_empty() == is_bare
    }

    fn hole(&mut self, span: Span) -> Pattern {
        let local = self.unnamed(span);
        if matches!(self.role, Role::Context { .. }) {
            self.holes.push(local);
        } else {
            let error = self.resolver.diagnostics.error(span, "only a context can have a hole");
            error.help("to match what is in a context `H`, write `(h : H) pattern`");
        }
        Pattern::variable(local, span)
    }

    /// The one hole of the alternative at `span`, if that is of a context.
    pub fn the_hole(&mut self, span: Span) -> Option<Exp> {
        let (Role::Context { .. }, holes) = (self.role, std::mem::take(&mut self.holes)) else {
            return None;
        };
        match holes[..] {
            [only] => return Some(Exp::local(&self.locals, only, self.locals[only].span)),
            [] => {
                let error = self.resolver.diagnostics.error(span, "this alternative has no hole");
                error.help(
                    "each alternative of a context holds `BOX` or the name of a context, once",
                );
            }
            [first, second, ..] => {
                let error = self
                    .resolver
                    .diagnostics
                    .error(self.locals[second].span, "this alternative has two holes");
                error.note(self.locals[first].span, "the first is here");
            }
        }
        Some(self.untyped(ExpKind::Error, span))
    }

    pub fn filling(
        &mut self,
        name: &Path,
        [variable, filler]: &[Term; 2],
        span: Span,
        first_local: usize,
    ) -> Pattern {
        let named = self.resolver.grammar_name(name, self.module);
        let Some(context) =
            named.filter(|&id| self.resolver.program.definitions[id].role != Role::Dynamic)
        else {
            let message = if named.is_some() {
                format!("`{name}` is a dynamic, not a context")
            } else {
                format!("unknown context `{name}`")
            };
            let contexts =
                self.resolver.program.datatypes.values().filter(|it| it.context.is_some());
            self.resolver
                .diagnostics
                .error(name.span(), message)
                .suggest(&name.name.text, contexts.map(|it| &*it.name.text));
            return Pattern { kind: self.after_error([variable, filler]), span };
        };
        self.decomposed(context, Some(variable), Filler::Pattern(filler), span, first_local)
    }

    fn decomposed(
        &mut self,
        context: DefId,
        variable: Option<&Term>,
        filler: Filler<'_>,
        span: Span,
        first_local: usize,
    ) -> Pattern {
        let (whole, position) = (self.unnamed(span), self.after.len());
        let variable =
            variable.map_or(Pattern::wildcard(span), |term| self.pattern(term, first_local));
        let was_filling = std::mem::replace(&mut self.is_filling, true);
        let filler = match filler {
            Filler::Pattern(term) => self.pattern(term, first_local),
            Filler::Hole => self.hole(span),
        };
        self.is_filling = was_filling;
        let callee = self.global(Some(Value::Definition(context)), span);
        let goal =
            Goal::call(callee, vec![Exp::local(&self.locals, whole, span)], vec![variable, filler]);
        self.after.insert(position, goal);
        Pattern::variable(whole, span)
    }

    pub fn constrained(&mut self, inner: &Term, ty: &Type, first_local: usize) -> Pattern {
        let (inner, position) = (self.pattern(inner, first_local), self.after.len());
        let (span, local) = (inner.span, self.unnamed(inner.span));
        let test = self.constraint(ty, Exp::local(&self.locals, local, span));
        self.after.insert(position, test);
        bound(local, inner)
    }

    /// The goal that `value` is in a dynamic, or has a type.
    pub fn constraint(&mut self, ty: &Type, value: Exp) -> Goal {
        if let TypeKind::Applied(args, path) = &ty.kind
            && let Some(named) =
                self.resolver.grammar_name(path, self.module).filter(|_| args.is_empty())
            && self.resolver.program.definitions[named].role == Role::Dynamic
        {
            return self.test(named, value, ty.span);
        }
        let errors = self.resolver.diagnostics.error_count();
        let scheme = self.resolver.scheme(ty, self.module);
        let has_failed = self.resolver.diagnostics.error_count() > errors;
        if let Some(error) = self.resolver.diagnostics.all.last_mut().filter(|_| has_failed) {
            error.message = error.message.replace("unknown type", "unknown type or dynamic");
        }
        self.type_test(scheme, ty.span, value)
    }

    /// The goal that `value` has a type. Inference drops it.
    pub fn type_test(&mut self, mut scheme: Scheme, span: Span, value: Exp) -> Goal {
        scheme.ty = Ty::relation(vec![scheme.ty], Vec::new());
        let name = Name { text: "type".into(), span };
        let id = self.resolver.hidden_definition(name, self.module, Role::Constraint);
        let definition = &mut self.resolver.program.definitions[id];
        (definition.scheme, definition.signature, definition.body) =
            (scheme, Some(span), Body::Rules(Vec::new()));
        self.test(id, value, span)
    }

    pub fn test(&self, test: DefId, value: Exp, span: Span) -> Goal {
        Goal::call(self.global(Some(Value::Definition(test)), span), vec![value], Vec::new())
    }
}

fn bound(local: LocalId, inner: Pattern) -> Pattern {
    Pattern { span: inner.span, kind: PatternKind::Bind(local, Box::new(inner)) }
}
