//! Names and expressions. A call in an expression becomes a premise.

use super::{RuleResolver, Value, sequences};
use crate::base::diagnostic::count;
use crate::base::source::Span;
use crate::program::{Case, Exp, ExpKind, GoalKind, Instance, Local, LocalId, Pattern, Role};
use crate::syntax::{Path, Term, TermKind};

impl RuleResolver<'_, '_> {
    pub fn call(&mut self, term: &Term) -> (Exp, Vec<Exp>) {
        match &term.kind {
            TermKind::Group(terms) if terms.len() == 1 => self.call(&terms[0]),
            TermKind::Readings(readings) => self.call(&readings[0]),
            TermKind::Name(path) => (self.callee(path), Vec::new()),
            TermKind::At(terms) => (
                self.builtin("with_span", term.span),
                vec![self.exp(&terms[0]), self.place(&terms[1])],
            ),
            TermKind::Apply(path, argument) => (self.callee(path), self.exps(argument.sequence())),
            TermKind::Operation(operator, operands) if !operator.is_connective() => {
                (self.builtin(operator.builtin, term.span), self.exps(operands))
            }
            _ => (
                self.refuse(
                    term.span,
                    "this premise calls no relation",
                    "to match a value, write `let pattern = value`",
                ),
                Vec::new(),
            ),
        }
    }

    pub fn callee(&mut self, path: &Path) -> Exp {
        match self.meaning(path, "relation") {
            Ok(exp) => exp,
            Err(_) => self.refuse(
                path.span(),
                &format!("`{path}` is a constructor, not a relation"),
                "to match a value, write `let pattern = value`",
            ),
        }
    }

    /// A variable or a definition, or else a constructor.
    pub fn meaning(&mut self, path: &Path, what: &str) -> Result<Exp, Case> {
        if let Some(&local) = self.visible.get(&path.name.text).filter(|_| path.module.is_none()) {
            let local = self.element_of(local, &path.name);
            return Ok(self.untyped(ExpKind::Local(local), path.span()));
        }
        if let Some(whole) = self.as_record(path) {
            let whole = self.meaning(&whole, "name")?;
            return Ok(self.field(whole, &path.name, path.span()));
        }
        let is_unknown =
            path.module.is_none() && self.resolver.global(&path.name.text, self.module).is_none();
        if is_unknown && let Some(help) = self.misplaced(path) {
            return Ok(self.refuse(path.span(), &format!("`{path}` is not a value here"), help));
        }
        let suggested =
            if is_unknown && !self.resolver.diagnostics.is_full() { self.visible.len() } else { 0 };
        let locals: Vec<&str> = self.visible.keys().take(suggested).map(|name| &**name).collect();
        match self.resolver.value(path, self.module, what, &locals) {
            Some(Value::Constructor(case)) => Err(case),
            value => Ok(self.global(value, path.span())),
        }
    }

    /// What to do about a name that means something, but not in an expression.
    pub fn misplaced(&mut self, path: &Path) -> Option<&'static str> {
        match self
            .resolver
            .grammar_name(path, self.module)
            .map(|id| self.resolver.program.definitions[id].role)
        {
            Some(Role::Dynamic) => {
                Some("it is a dynamic; to name one of its terms, match `(v : V)`")
            }
            Some(_) => Some("it is a context; match `(h : H) p`, and plug the variable: `h e`"),
            None if self.choices.leave_out(&path.name.text) => {
                Some("only some of the alternatives bind it")
            }
            None if self.resolver.find(|scope| &scope.entities, path, self.module).is_some() => {
                Some(
                    "it is an entity; to name its value, write `with entity = x` after the conclusion",
                )
            }
            None if self.unbound.contains(&path.name.text) => Some(
                "its scope is the body of its `|x|`, or the one goal after `in`; parenthesise several goals",
            ),
            None => match &*path.name.text {
                "BOX" if self.role != Role::Plain => {
                    Some("a hole stands only in a context's declaration")
                }
                "assume" => Some("write `assume hypothesis in goal`"),
                "forall" => Some("write `forall x in goal`"),
                _ => None,
            },
        }
    }

    pub fn global(&self, value: Option<Value>, span: Span) -> Exp {
        let Some(Value::Definition(definition)) = value else {
            return self.untyped(ExpKind::Error, span);
        };
        self.untyped(ExpKind::Global(Instance { definition, type_args: Vec::new() }), span)
    }

    pub fn builtin(&self, name: &str, span: Span) -> Exp {
        self.global(Some(Value::Definition(self.resolver.program.builtin(name))), span)
    }

    pub fn exps(&mut self, terms: &[Term]) -> Vec<Exp> {
        terms.iter().map(|term| self.exp(term)).collect()
    }

    pub fn exp(&mut self, term: &Term) -> Exp {
        let span = term.span;
        let kind = match &term.kind {
            TermKind::Literal(literal) => {
                ExpKind::Construct(Case::Literal(literal.clone()), Vec::new())
            }
            TermKind::Name(path) if self.is_new_variable(path) => {
                let local = self.shared_variable(&path.name);
                ExpKind::Local(self.element_of(local, &path.name))
            }
            TermKind::Name(path) => match self.meaning(path, "name") {
                Ok(exp) => {
                    let is_free = path.module.is_none()
                        && self.resolver.global(&path.name.text, self.module).is_none();
                    if is_free && self.judgement.is_some() && matches!(exp.kind, ExpKind::Global(_))
                    {
                        self.resolver.program.doubtful_builtins.insert(span);
                    }
                    return exp;
                }
                Err(case) => self.construct(case, path, &[], span),
            },
            TermKind::Abstraction(name, body) => self.abstraction(name, body, span),
            TermKind::Apply(path, argument) => {
                let outcome = self.outcome_case(path);
                match outcome.map_or_else(|| self.meaning(path, "constructor or relation"), Err) {
                    Ok(callee) => {
                        let arguments = self.exps(argument.sequence());
                        self.result_of(callee, arguments, span)
                    }
                    Err(case) => self.construct(case, path, argument.sequence(), span),
                }
            }
            TermKind::Raise(_) => {
                let help = "it is a premise, a branch of an `if`, or all of a rule's result";
                return self.refuse(span, "`raise` cannot stand inside an expression", help);
            }
            TermKind::If(terms) => return self.conditional(terms, span),
            TermKind::Operation(operator, operands) if operator.is_connective() => {
                return self.connective(operator.symbol == "&&", operands, span);
            }
            TermKind::Select(whole, selector) => {
                let whole = self.exp(whole);
                return self.select(whole, selector, span);
            }
            TermKind::Update(whole, assignments) => return self.update(whole, assignments, span),
            TermKind::List(terms, None) if terms.iter().any(sequences::is_repeated) => {
                return self.sequence_exp(terms, span);
            }
            TermKind::Repeat(..) => unreachable!("the grammar has an ellipsis only in a list"),
            TermKind::Operation(..) | TermKind::At(_) | TermKind::Readings(_) => {
                let (callee, arguments) = self.call(term);
                self.result_of(callee, arguments, span)
            }
            TermKind::Group(terms) if terms.len() == 1 => return self.exp(&terms[0]),
            TermKind::Group(terms) => ExpKind::Construct(Case::Tuple, self.exps(terms)),
            TermKind::List(terms, None) if terms.is_empty() => {
                ExpKind::Construct(Case::Nil, Vec::new())
            }
            TermKind::List(terms, tail) => {
                let mut parts = self.exps(terms);
                parts.push(match tail {
                    Some(tail) => self.exp(tail),
                    None => self.untyped(ExpKind::Construct(Case::Nil, Vec::new()), span),
                });
                ExpKind::List(parts)
            }
            TermKind::Sequent(_) => {
                return self.refuse(
                    span,
                    "a sequent is not a value",
                    "make it a premise: `name(sequent)`",
                );
            }
            TermKind::Wildcard if self.judgement.is_some() => ExpKind::Local(self.unnamed(span)),
            TermKind::Wildcard => {
                return self.refuse(span, "`_` is not a value", "it can stand only in a pattern");
            }
            TermKind::As(..) => {
                return self.refuse(span, "`as` is not a value", "it can stand only in a pattern");
            }
            TermKind::Constrained(inner, ty) => {
                let value = self.exp(inner);
                let test = self.constraint(ty, value.clone());
                self.goals.push(test);
                return value;
            }
            TermKind::Alternatives(_) => {
                return self.refuse(span, "`|` is not a value", "it can stand only in a pattern");
            }
            TermKind::Filling(..) => {
                return self.refuse(
                    span,
                    "only a pattern can decompose a term",
                    "to plug a context `h`, write `h e`",
                );
            }
            TermKind::Field(name, _) => {
                return self.refuse(
                    name.span,
                    "only the fields of a constructor can be named here",
                    "give the values in order",
                );
            }
        };
        self.untyped(kind, span)
    }

    pub fn construct(&mut self, case: Case, path: &Path, terms: &[Term], span: Span) -> ExpKind {
        if let (Case::Variant(data, index), true) =
            (&case, terms.iter().any(|it| matches!(it.kind, TermKind::Field(..))))
        {
            let labels = self.resolver.program.datatypes[*data].constructors[*index].labels.clone();
            let fields = self.named_fields(path, terms, &labels, span);
            return fields.map_or(ExpKind::Error, |fields| ExpKind::Construct(case, fields));
        }
        let fields = self.exps(terms);
        match case {
            _ if !self.has_arity(&case, path, fields.len(), span) => ExpKind::Error,
            Case::Cons => ExpKind::List(fields),
            _ => ExpKind::Construct(case, fields),
        }
    }

    pub fn has_arity(&mut self, case: &Case, path: &Path, given: usize, span: Span) -> bool {
        let (arity, declared) = match case {
            Case::Variant(data, index) => {
                let constructor = &self.resolver.program.datatypes[*data].constructors[*index];
                (constructor.fields.len(), Some(constructor.name.span))
            }
            Case::Cons => (2, None),
            other => (usize::from(*other == Case::Some), None),
        };
        if arity != given {
            let message = format!("`{path}` has {}, but is given {given}", count(arity, "field"));
            let error = self.resolver.diagnostics.error(span, message);
            if arity == 1 && given > 1 {
                error.help(format!("one tuple needs parentheses of its own: `{path}((a, b))`"));
            } else if (arity, given) == (1, 0) && span.end > path.span().end {
                error.help(format!("the unit needs parentheses of its own: `{path}(())`"));
            }
            if let Some(span) = declared {
                error.notes.push((span, "it is declared here".to_owned()));
            }
        }
        arity == given
    }

    /// Makes the call a premise, and stands for its result.
    pub fn result_of(&mut self, callee: Exp, arguments: Vec<Exp>, span: Span) -> ExpKind {
        if matches!(callee.kind, ExpKind::Error) {
            return ExpKind::Error;
        }
        let local = self.unnamed(span);
        self.push(
            GoalKind::Call { callee, arguments, results: vec![Pattern::variable(local, span)] },
            span,
        );
        ExpKind::Local(local)
    }

    pub fn unnamed(&mut self, span: Span) -> LocalId {
        self.locals.push(Local { name: None, ty: self.untyped.clone(), span })
    }

    pub fn untyped(&self, kind: ExpKind, span: Span) -> Exp {
        Exp { kind, ty: self.untyped.clone(), span }
    }

    pub fn refuse(&mut self, span: Span, message: &str, help: &str) -> Exp {
        self.resolver.diagnostics.error(span, message).help(help);
        self.untyped(ExpKind::Error, span)
    }
}
