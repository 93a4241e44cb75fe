//! Checks rules. The expected type flows inward, so that an error marks the smallest part at fault.

mod callees;
mod errors;
mod overloading;
mod records;

use std::collections::HashMap;

use super::classes::{Class, WrittenNumber};
use super::errors::ErrorTypes;
use super::is_seen_through_interface;
use super::unify::{self, Clash, Unifier};
use crate::base::diagnostic::{Diagnostic, Diagnostics, count};
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::program::types::{Head, Scheme, Ty};
use crate::program::{
    Body, Case, DefId, Definition, Exp, ExpKind, Goal, GoalKind, Instance, LIBRARY, Local, LocalId,
    Pattern, PatternKind, Program, Role, Rule,
};
use crate::syntax::Literal;

pub struct RuleChecker<'a> {
    program: &'a Program,
    diagnostics: &'a mut Diagnostics,
    unifier: &'a mut Unifier,
    /// The definitions whose types are being inferred, which are not polymorphic yet.
    inferring: &'a HashMap<DefId, Ty>,
    definition: &'a Definition,
    scheme: &'a Scheme,
    errors: Option<&'a ErrorTypes>,
    /// The type of the errors that may arise here.
    raises: Option<Ty>,
    locals: Table<LocalId, Local>,
    /// The site that makes the present type expected, and what it is.
    reason: Option<(Span, &'static str)>,
    /// The variables of the present rule that have their types.
    is_typed: Table<LocalId, bool>,
    /// The type of each number in it. One whose type is stated occurs twice.
    numbers: HashMap<Span, Ty>,
}

impl<'a> RuleChecker<'a> {
    pub fn new(
        program: &'a Program,
        diagnostics: &'a mut Diagnostics,
        unifier: &'a mut Unifier,
        inferring: &'a HashMap<DefId, Ty>,
        definition: &'a Definition,
        scheme: &'a Scheme,
    ) -> Self {
        Self {
            program,
            diagnostics,
            unifier,
            inferring,
            definition,
            scheme,
            errors: None,
            raises: None,
            locals: Table::default(),
            reason: None,
            is_typed: Table::default(),
            numbers: HashMap::new(),
        }
    }

    /// Checks what is raised too, for the definition `id`.
    pub fn raising(self, errors: &'a ErrorTypes, id: DefId) -> Self {
        Self { errors: Some(errors), raises: errors.of(id).cloned(), ..self }
    }

    pub fn check_all(&mut self, rules: &mut [Rule], signature: Option<Span>) {
        let mut reason = signature.map(|span| (span, "the type is declared here"));
        if self.definition.role == Role::Rewrite && signature.is_none() {
            reason = rules.first().map(|rule| {
                (rule.arguments[0].span, "both sides have one type, and this is the left")
            });
        }
        let first = if matches!(self.definition.role, Role::Plain | Role::Transition) {
            "the first rule is here"
        } else {
            "the first alternative is here"
        };
        for rule in rules {
            self.locals = std::mem::take(&mut rule.locals);
            self.is_typed = self.locals.map(|_| self.definition.judgement.is_some());
            self.numbers.clear();
            if self.definition.judgement.is_some() {
                for local in self.locals.values_mut() {
                    local.ty = self.unifier.fresh();
                }
            }
            self.rule(rule, reason);
            rule.locals = std::mem::take(&mut self.locals);
            reason.get_or_insert((rule.conclusion, first));
        }
    }

    fn rule(&mut self, rule: &mut Rule, reason: Option<(Span, &'static str)>) {
        let ty = &self.scheme.ty;
        let (inputs, outputs) = self.definition.inputs_and_outputs(ty);
        let is_named = ty.head() != Head::Error && self.definition.judgement.is_none();
        let name = is_named.then(|| format!("`{}`", self.definition.name));
        self.reason = reason;
        let inputs =
            self.sequence(inputs, rule.arguments.len(), &name, Side::Arguments, rule.conclusion);
        for (pattern, ty) in rule.arguments.iter().zip(&inputs) {
            self.pattern(pattern, ty);
        }
        let postponed = self.plain_goals(&mut rule.premises);
        if let Some(results) = &mut rule.results {
            self.reason = reason;
            let outputs =
                self.sequence(outputs, results.len(), &name, Side::Results, rule.conclusion);
            for (exp, ty) in results.iter_mut().zip(&outputs) {
                self.exp(exp, ty);
            }
        }
        self.check_postponed(postponed);
    }

    /// `types`, if there are as many as `written`. A relation without a `name` has had its error.
    fn sequence(
        &mut self,
        types: &[Ty],
        written: usize,
        name: &Option<String>,
        side: Side,
        span: Span,
    ) -> Vec<Ty> {
        if types.len() == written {
            return types.to_vec();
        }
        if let Some(name) = name {
            let is_tuple = |ty: &Ty| ty.head() == Head::Tuple && ty.args().len() == written;
            let wants_tuple = matches!(types, [only] if is_tuple(&self.unifier.shallow(only)));
            let message = match side {
                Side::Arguments => {
                    format!("{name} takes {}, not {written}", count(types.len(), "argument"))
                }
                Side::Results => {
                    format!("{name} gives {}, not {written}", count(types.len(), "result"))
                }
                Side::Expression => format!(
                    "{name} gives {}, but a call in an expression needs one",
                    count(types.len(), "result")
                ),
            };
            let error = self.error(span, message);
            if wants_tuple {
                error.help("one tuple needs parentheses of its own: `((a, b))`");
            } else if written == 0 && side == Side::Results {
                error.help("results stand after `=>`; `_` ignores one");
            }
        }
        vec![Ty::plain(Head::Error); written]
    }

    fn goal(&mut self, goal: &mut Goal) {
        self.reason = None;
        if self.definition.role != Role::Plain {
            self.choose_transition(goal);
        }
        if self.is_misread(goal) {
            return;
        }
        if self.selects(goal) {
            return self.selection(goal);
        }
        self.read_as_condition(goal);
        let is_try = self.program.calls_builtin(goal, "try");
        match &mut goal.kind {
            GoalKind::Call { callee, arguments, results } if is_try => {
                self.attempt(callee, arguments, results, goal.span)
            }
            GoalKind::Call { callee, arguments, results } => {
                self.call(callee, arguments, results, goal.span)
            }
            GoalKind::Equal(left, right) => {
                let ty = self.infer(left);
                self.exp(right, &ty);
            }
            // The second branch of an `if` must agree with the first.
            GoalKind::Let(Pattern { kind: PatternKind::Bind(local, inner), .. }, exp)
                if matches!(inner.kind, PatternKind::Wildcard)
                    && self.is_typed[*local]
                    && self.locals[*local].name.is_none() =>
            {
                self.exp(exp, &self.locals[*local].ty.clone());
            }
            GoalKind::Let(pattern, exp) => {
                let ty = self.infer(exp);
                self.pattern(pattern, &ty);
            }
            GoalKind::Not(goals) => {
                for goal in goals {
                    self.goal(goal);
                }
            }
        }
    }

    fn call(&mut self, callee: &mut Exp, arguments: &mut [Exp], results: &[Pattern], span: Span) {
        let mut ty = self.callee_type(callee, arguments.len(), span);
        if let Head::Unknown(_) = ty.head() {
            let guess = self.guess(callee.span, arguments.len(), results.len());
            self.expect(&ty, &guess, callee.span);
            ty = self.as_relation(guess, arguments.len(), span);
        }
        let mut name = match &callee.kind {
            ExpKind::Local(local) => {
                self.locals[*local].name.as_ref().map(|name| format!("`{name}`"))
            }
            ExpKind::Global(instance) => {
                let called = &self.program.definitions[instance.definition];
                let promised = called.export.as_ref().and_then(|export| export.signature);
                let site =
                    called.signature.or(promised).map(|span| (span, "the type is declared here"));
                let what = match called.role {
                    Role::Dynamic => "the dynamic is declared here",
                    Role::Context { .. } => "the context is declared here",
                    _ => "the relation is defined here",
                };
                self.reason = site
                    .or(Some((called.name.span, what)))
                    .filter(|_| called.module != LIBRARY && called.role != Role::Constraint);
                let name =
                    self.program.qualified(&called.name, called.module, self.definition.module);
                Some(if called.is_internal() { "this".to_owned() } else { format!("`{name}`") })
            }
            _ => None,
        };
        let refused =
            ty.signature().is_none().then(|| name.take().unwrap_or_else(|| "this".to_owned()));
        if let Some(name) = refused.filter(|_| ty.head() != Head::Error) {
            let label = format!("it has the type `{}`", self.text(&ty));
            let error = self
                .diagnostics
                .error(callee.span, format!("{name} is not a relation"))
                .label(label);
            if ty.head().is_number() && arguments.len() == 1 {
                error.help("`x -1` is a call of `x`; to subtract, write `x - 1`");
            }
        }
        if let Some(ExpKind::Global(first)) = arguments.first().map(|argument| &argument.kind)
            && let entity @ Definition { role: Role::Entity, .. } =
                &self.program.definitions[first.definition]
        {
            self.reason = entity.signature.map(|span| (span, "the entity has this type"));
        }
        let (inputs, outputs) = ty.signature().unwrap_or_default();
        let inputs = self.sequence(inputs, arguments.len(), &name, Side::Arguments, span);
        for (exp, ty) in arguments.iter_mut().zip(&inputs) {
            self.exp(exp, ty);
        }
        let is_unnamed = |pattern: &Pattern| matches!(pattern.kind, PatternKind::Bind(local, _) if self.locals[local].name.is_none());
        let side = if results.iter().any(is_unnamed) { Side::Expression } else { Side::Results };
        let outputs = self.sequence(outputs, results.len(), &name, side, span);
        for (pattern, ty) in results.iter().zip(&outputs) {
            self.pattern(pattern, ty);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, ty: &Ty) {
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Bind(local, inner) => {
                if std::mem::replace(&mut self.is_typed[*local], true) {
                    self.expect(ty, &self.locals[*local].ty.clone(), pattern.span);
                } else {
                    self.locals[*local].ty = ty.clone();
                }
                self.pattern(inner, ty);
            }
            PatternKind::Case(case, fields) => {
                let ty = self.case(case, fields.len(), ty, pattern.span);
                let types = self.program.field_types(case, &ty);
                for (field, ty) in fields.iter().zip(&types) {
                    self.pattern(field, ty);
                }
            }
        }
    }

    fn infer(&mut self, exp: &mut Exp) -> Ty {
        let ty = self.unifier.fresh();
        self.exp(exp, &ty);
        ty
    }

    fn exp(&mut self, exp: &mut Exp, expected: &Ty) {
        exp.ty = match &mut exp.kind {
            ExpKind::Construct(case, fields) => {
                exp.ty = self.case(case, fields.len(), expected, exp.span);
                let types = self.program.field_types(case, &exp.ty);
                for (field, ty) in fields.iter_mut().zip(&types) {
                    self.exp(field, ty);
                }
                return;
            }
            ExpKind::List(parts) => {
                exp.ty = self.case(&Case::Cons, 2, expected, exp.span);
                let (tail, elements) = parts.split_last_mut().expect("a list has a tail");
                for element in elements {
                    self.exp(element, &exp.ty.args()[0]);
                }
                return self.exp(tail, &exp.ty);
            }
            ExpKind::Local(local) => self.locals[*local].ty.clone(),
            ExpKind::Global(instance) => {
                let ty = self.instantiate(instance);
                self.pass_on_errors(instance, exp.span);
                ty
            }
            ExpKind::Error => Ty::plain(Head::Error),
        };
        self.expect(expected, &exp.ty, exp.span);
    }

    fn instantiate(&mut self, instance: &mut Instance) -> Ty {
        let used = &self.program.definitions[instance.definition];
        let scheme = match (&used.export, self.inferring.get(&instance.definition)) {
            (Some(export), _) if is_seen_through_interface(used, self.definition.module) => {
                &export.scheme
            }
            (_, Some(ty)) => return ty.clone(),
            _ => &used.scheme,
        };
        let compares = matches!(used.body, Body::Builtin(it) if it.comparison.is_some());
        let class = |param| Class::of_param(param).or(compares.then_some(Class::Compared));
        instance.type_args =
            scheme.params.iter().map(|it| self.unifier.fresh_in(class(it))).collect();
        let classes = &mut self.unifier.classes;
        for number in classes.generalised.get(&instance.definition).into_iter().flatten() {
            classes.numbers.push(WrittenNumber {
                ty: number.ty.substitute(&instance.type_args),
                ..number.clone()
            });
        }
        scheme.ty.substitute(&instance.type_args)
    }

    /// The head of the type of a value with this case, and its number of arguments.
    fn head_of(&self, case: &Case, width: usize) -> (Head, usize) {
        match case {
            Case::Literal(Literal::Bool(_)) => (Head::Bool, 0),
            Case::Literal(Literal::Int(_)) => (Head::Int, 0),
            Case::Literal(Literal::Real(_)) => (Head::Real, 0),
            Case::Literal(Literal::Char(_)) => (Head::Char, 0),
            Case::Literal(Literal::String(_)) => (Head::String, 0),
            Case::Nil | Case::Cons => (Head::List, 1),
            Case::None | Case::Some => (Head::Option, 1),
            Case::Tuple => (Head::Tuple, width),
            Case::Variant(data, _) => {
                (Head::Data(*data), self.program.datatypes[*data].params.len())
            }
        }
    }

    /// The type of a value with this case, made to agree with `expected`.
    fn case(&mut self, case: &Case, width: usize, expected: &Ty, span: Span) -> Ty {
        if let Case::Literal(number @ (Literal::Int(_) | Literal::Real(_))) = case {
            return self.number(number, expected, span);
        }
        let (head, arity) = self.head_of(case, width);
        let expected = self.unifier.shallow(expected);
        if (expected.head(), expected.args().len()) == (head, arity) {
            return expected;
        }
        let found = Ty::new(head, self.unifier.fresh_types(arity));
        self.expect(&expected, &found, span);
        found
    }

    fn number(&mut self, value: &Literal, expected: &Ty, span: Span) -> Ty {
        let class = if matches!(value, Literal::Int(_)) { Class::Integer } else { Class::Float };
        let expected = self.unifier.shallow(expected);
        let ty = match self.numbers.get(&span) {
            Some(known) if span != Span::NOWHERE => known.clone(),
            _ if class.admits(expected.head()) && expected.head() != Head::Error => {
                expected.clone()
            }
            _ => self.unifier.fresh_in(Some(class)),
        };
        self.expect(&expected, &ty, span);
        self.numbers.insert(span, ty.clone());
        self.unifier.classes.numbers.push(WrittenNumber {
            value: value.clone(),
            ty: ty.clone(),
            span,
        });
        ty
    }

    fn expect(&mut self, expected: &Ty, found: &Ty, span: Span) {
        let Err(clash) = self.unifier.unify(expected, found) else { return };
        if clash == Clash::TooLarge {
            return unify::report_too_large(span, self.diagnostics);
        }
        let heads = [expected, found].map(|ty| self.unifier.known(ty).head());
        let label = format!("expected `{}`, found `{}`", self.text(expected), self.text(found));
        let message = if clash == Clash::Infinite {
            "this would need a type that contains itself"
        } else {
            "mismatched types"
        };
        let program = self.program;
        let error = self.error(span, message.to_owned()).label(label);
        match heads {
            [Head::Real, Head::Int] => {
                error.help("write a real such as `2.0`, or convert with `int_real`");
            }
            [Head::Int, Head::Real] => {
                error.help("the operators on reals end in a dot: `+.`, `<.`");
            }
            [one, other] if one != other && one.is_number() && other.is_number() => {
                error.help("`convert x` changes the type of a number if its value fits, and `cast x` in any case");
            }
            [Head::Data(data), _] if program.datatypes[data].context.is_some() => {
                error.help("a decomposition needs a pattern for the hole: `(h : H) p`");
            }
            [Head::Param(_), _] | [_, Head::Param(_)] => {
                error.help("a type variable in a signature stands for every type");
            }
            _ => {}
        }
    }

    fn error(&mut self, span: Span, message: String) -> &mut Diagnostic {
        let error = self.diagnostics.error(span, message);
        if let Some((span, note)) = self.reason {
            error.notes.push((span, note.to_owned()));
        }
        error
    }

    fn text(&mut self, ty: &Ty) -> String {
        self.program.type_text(&self.unifier.known(ty), &self.scheme.params, self.definition.module)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Arguments,
    Results,
    Expression,
}
