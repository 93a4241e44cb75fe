//! Resolves patterns. In a relation, a variable in one always binds anew.

use std::rc::Rc;

use super::{RuleResolver, Value, sequences};
use crate::base::ids::Id;
use crate::base::limits;
use crate::base::source::Span;
use crate::program::{Case, Exp, Goal, GoalKind, Local, LocalId, Pattern, PatternKind, Role};
use crate::syntax::{Name, Path, Term, TermKind};

const NO_SELECTION: &str =
    "a pattern cannot select or update; it names fields as in `Point(x = a)`";

type Labels = [Option<Rc<str>>];

impl RuleResolver<'_, '_> {
    /// The patterns for a relation's arguments or results.
    pub fn patterns(&mut self, terms: &[Term], labels: &Labels, span: Span) -> Vec<Pattern> {
        self.fields(terms, labels, span, self.locals.len())
    }

    /// The variables from `first_local` on belong to the same pattern.
    pub fn pattern(&mut self, term: &Term, first_local: usize) -> Pattern {
        self.size += 1;
        let span = term.span;
        if let Some(pattern) = self
            .grammar_pattern(term, first_local)
            .or_else(|| self.binder_pattern(term, first_local))
        {
            return pattern;
        }
        let kind = match &term.kind {
            _ if self.is_computed(term) => return self.computed(term),
            TermKind::Wildcard => PatternKind::Wildcard,
            TermKind::Alternatives(terms) => return self.alternatives(terms, span, first_local),
            TermKind::Abstraction(name, body) => {
                return self.abstraction_pattern(name, body, span, first_local);
            }
            TermKind::Constrained(inner, ty) => return self.constrained(inner, ty, first_local),
            TermKind::Filling(name, parts) => return self.filling(name, parts, span, first_local),
            TermKind::Raise(error) => self.no_pattern(span, "a pattern cannot raise", [&**error]),
            TermKind::At(terms) => self.no_pattern(
                span,
                "a pattern ignores spans; ask for one with `span_of`",
                &terms[..],
            ),
            TermKind::Sequent(_) => self.no_pattern(span, "a sequent is not a pattern", []),
            TermKind::Literal(literal) => {
                PatternKind::Case(Case::Literal(literal.clone()), Vec::new())
            }
            TermKind::Name(path) if self.is_variable(path) => {
                return Pattern::variable(self.bind(&path.name, first_local), span);
            }
            TermKind::Name(path) if self.as_record(path).is_some() => {
                self.no_pattern(span, NO_SELECTION, [])
            }
            TermKind::Name(path) => self.constructor(path, &[], span, first_local),
            TermKind::Apply(path, argument) => {
                self.constructor(path, argument.sequence(), span, first_local)
            }
            TermKind::Group(terms) if terms.len() == 1 => {
                return self.pattern(&terms[0], first_local);
            }
            TermKind::Group(terms) => {
                PatternKind::Case(Case::Tuple, self.fields(terms, &[], span, first_local))
            }
            TermKind::List(terms, None)
                if terms.iter().any(sequences::is_repeated) && terms.len() <= limits::NESTING =>
            {
                return self.sequence_pattern(terms, span, first_local);
            }
            TermKind::Repeat(element, _) => {
                self.no_pattern(span, "a pattern cannot flatten sequences", [&**element])
            }
            TermKind::If(_) => self.no_pattern(span, "a pattern cannot hold `if`", []),
            TermKind::Select(..) | TermKind::Update(..) | TermKind::Readings(_) => {
                self.no_pattern(span, NO_SELECTION, [])
            }
            TermKind::List(terms, tail) => {
                return self.list(terms, tail.as_deref(), span, first_local);
            }
            TermKind::As(left, right) => {
                match [(left, right), (right, left)].map(|(name, rest)| (&name.kind, rest)) {
                    [(TermKind::Name(path), pattern), _] | [_, (TermKind::Name(path), pattern)]
                        if self.is_variable(path) =>
                    {
                        let local = self.bind(&path.name, first_local);
                        PatternKind::Bind(local, Box::new(self.pattern(pattern, first_local)))
                    }
                    _ => self.no_pattern(
                        left.span,
                        "one side of `as` must be a variable",
                        [&**left, right],
                    ),
                }
            }
            TermKind::Field(name, term) => {
                self.no_pattern(name.span, &format!("there is no field `{name}` here"), [&**term])
            }
            TermKind::Operation(operator, operands) => self.no_pattern(
                span,
                &format!("a pattern cannot hold `{}`", operator.symbol),
                operands,
            ),
        };
        Pattern { kind, span }
    }

    pub fn is_variable(&self, path: &Path) -> bool {
        path.module.is_none()
            && !matches!(
                self.resolver.global(&path.name.text, self.module),
                Some(Value::Constructor(_))
            )
    }

    pub fn bind(&mut self, name: &Name, first_local: usize) -> LocalId {
        if self.judgement.is_some() && self.role != Role::Alternatives {
            let local = self.shared_variable(name);
            return self.element_of(local, name);
        }
        if let Some(&earlier) = self.visible.get(&name.text).filter(|_| self.role != Role::Plain) {
            let earlier = self.element_of(earlier, name);
            return self.equal_to(earlier, name.span);
        }
        let local = self.locals.push(Local {
            name: Some(name.clone()),
            ty: self.untyped.clone(),
            span: name.span,
        });
        self.note_bound(local);
        if self.role != Role::Plain {
            self.equal_to_partials(name, local);
        }
        if let Some(first) =
            self.visible.insert(name.text.clone(), local).filter(|old| old.index() >= first_local)
        {
            self.resolver
                .diagnostics
                .error(name.span, format!("`{name}` is bound twice in one pattern"))
                .help(format!(
                    "to ask for equal values, use two names and a premise: `{name} = other`"
                ))
                .note(self.locals[first].span, "it is first bound here");
        }
        local
    }

    /// A variable for a pattern, whose value must be that of `earlier`.
    pub fn equal_to(&mut self, earlier: LocalId, span: Span) -> LocalId {
        let local = self.unnamed(span);
        let [left, right] = [local, earlier].map(|local| Exp::local(&self.locals, local, span));
        self.after.push(Goal { kind: GoalKind::Equal(left, right), span });
        local
    }

    fn list(
        &mut self,
        terms: &[Term],
        tail: Option<&Term>,
        span: Span,
        first_local: usize,
    ) -> Pattern {
        if terms.len() > limits::NESTING {
            let message = format!("this pattern has more than {} elements", limits::NESTING);
            return Pattern { kind: self.no_pattern(span, &message, terms), span };
        }
        let heads: Vec<_> = terms.iter().map(|term| self.pattern(term, first_local)).collect();
        let end = match tail {
            Some(tail) => self.pattern(tail, first_local),
            None => Pattern { kind: PatternKind::Case(Case::Nil, Vec::new()), span },
        };
        let cons =
            |tail, head| Pattern { kind: PatternKind::Case(Case::Cons, vec![head, tail]), span };
        heads.into_iter().rev().fold(end, cons)
    }

    fn constructor(
        &mut self,
        path: &Path,
        terms: &[Term],
        span: Span,
        first_local: usize,
    ) -> PatternKind {
        let outcome = self.outcome_case(path).map(Value::Constructor);
        let case =
            match outcome.or_else(|| self.resolver.value(path, self.module, "constructor", &[])) {
                Some(Value::Constructor(case)) => case,
                Some(Value::Definition(_)) => {
                    return self.no_pattern(
                        path.span(),
                        &format!("`{path}` is not a constructor"),
                        terms,
                    );
                }
                None => return self.after_error(terms),
            };
        let labels = match case {
            Case::Variant(data, index)
                if terms.iter().any(|term| matches!(term.kind, TermKind::Field(..))) =>
            {
                self.resolver.program.datatypes[data].constructors[index].labels.clone()
            }
            _ => Vec::new(),
        };
        let fields = self.fields(terms, &labels, span, first_local);
        if self.has_arity(&case, path, fields.len(), span) {
            PatternKind::Case(case, fields)
        } else {
            PatternKind::Wildcard
        }
    }

    /// Positional patterns, then named ones; if any is named, the rest may be left out.
    fn fields(
        &mut self,
        terms: &[Term],
        labels: &Labels,
        span: Span,
        first_local: usize,
    ) -> Vec<Pattern> {
        let positional = terms
            .iter()
            .take_while(|term| labels.is_empty() || !matches!(term.kind, TermKind::Field(..)));
        let mut fields: Vec<_> =
            positional.map(|term| Some(self.pattern(term, first_local))).collect();
        for term in &terms[fields.len()..] {
            fields.resize(fields.len().max(labels.len()), None);
            let TermKind::Field(name, pattern) = &term.kind else {
                self.no_pattern(
                    term.span,
                    "a positional pattern cannot follow a named one",
                    [term],
                );
                continue;
            };
            let pattern = self.pattern(pattern, first_local);
            let diagnostics = &mut *self.resolver.diagnostics;
            match labels.iter().position(|label| label.as_ref() == Some(&name.text)) {
                Some(index) if fields[index].is_none() => fields[index] = Some(pattern),
                Some(_) => {
                    diagnostics.error(name.span, format!("the field `{name}` is matched twice"));
                }
                None => {
                    let error =
                        diagnostics.error(name.span, format!("there is no field `{name}` here"));
                    error.suggest(&name.text, labels.iter().flatten().map(|label| &**label));
                }
            }
        }
        fields.into_iter().map(|field| field.unwrap_or(Pattern::wildcard(span))).collect()
    }

    pub fn no_pattern<'t>(
        &mut self,
        span: Span,
        message: &str,
        parts: impl IntoIterator<Item = &'t Term>,
    ) -> PatternKind {
        self.resolver.diagnostics.error(span, message);
        self.after_error(parts)
    }

    /// Binds the variables of `parts`, so that their uses draw no further errors.
    pub fn after_error<'t>(&mut self, parts: impl IntoIterator<Item = &'t Term>) -> PatternKind {
        for part in parts {
            let part = if let TermKind::Field(_, pattern) = &part.kind { pattern } else { part };
            self.pattern(part, self.locals.len());
        }
        PatternKind::Wildcard
    }
}
