//! Builds typed rules, for the passes that turn other notation into relations.

use super::types::{Head, Scheme, Ty};
use super::{
    Body, Case, Constructor, Datatype, DefId, Definition, Exp, ExpKind, Goal, GoalKind, Local,
    LocalId, Pattern, PatternKind, Program, Role, Rule, Visibility,
};
use crate::base::ids::{Id, Table};
use crate::base::source::Span;
use crate::syntax::{Literal, Name};

pub fn types_of(exps: &[Exp]) -> Vec<Ty> {
    exps.iter().map(|exp| exp.ty.clone()).collect()
}

pub fn patterns_of(exps: &[Exp]) -> Vec<Pattern> {
    exps.iter().map(Exp::pattern).collect()
}

impl Exp {
    pub fn new(case: Case, ty: &Ty, fields: Vec<Exp>) -> Self {
        let kind = if case == Case::Cons {
            ExpKind::List(fields)
        } else {
            ExpKind::Construct(case, fields)
        };
        Self { kind, ty: ty.clone(), span: Span::NOWHERE }
    }

    fn literal(literal: Literal, head: Head) -> Self {
        Self::new(Case::Literal(literal), &Ty::plain(head), Vec::new())
    }

    pub fn int(int: usize) -> Self {
        Self::literal(Literal::Int(int as i128), Head::Int)
    }

    pub fn truth(truth: bool) -> Self {
        Self::literal(Literal::Bool(truth), Head::Bool)
    }

    pub fn string(text: &str) -> Self {
        Self::literal(Literal::String(text.as_bytes().into()), Head::String)
    }

    pub fn tuple(parts: Vec<Exp>) -> Self {
        Self::new(Case::Tuple, &Ty::tuple(types_of(&parts)), parts)
    }

    /// One value as itself, and any other number as a tuple.
    pub fn together(mut parts: Vec<Exp>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::tuple(parts) }
    }

    /// `[]` or `NONE`.
    pub fn empty(ty: &Ty) -> Self {
        Self::new(if ty.head() == Head::List { Case::Nil } else { Case::None }, ty, Vec::new())
    }

    pub fn some(self) -> Self {
        Self::new(Case::Some, &self.ty.option(), vec![self])
    }

    pub fn cons(self, tail: &Exp) -> Self {
        Self::new(Case::Cons, &tail.ty, vec![self, tail.clone()])
    }

    /// The text of a string literal.
    pub fn text(&self) -> String {
        let ExpKind::Construct(Case::Literal(Literal::String(bytes)), _) = &self.kind else {
            unreachable!("this is a string")
        };
        String::from_utf8_lossy(bytes).into_owned()
    }

    pub fn as_int(&self) -> Option<i128> {
        if let ExpKind::Construct(Case::Literal(Literal::Int(int)), _) = self.kind {
            Some(int)
        } else {
            None
        }
    }

    pub fn as_local(&self) -> Option<LocalId> {
        if let ExpKind::Local(local) = self.kind { Some(local) } else { None }
    }

    /// The pattern that binds the variables of this, which holds nothing else but constructors.
    pub fn pattern(&self) -> Pattern {
        self.to_pattern(&mut |part| part.as_local().expect("a pattern has no other leaves"))
    }

    pub fn outputs(&self) -> &[Ty] {
        self.ty.signature().expect("a callee is a relation").1
    }
}

impl Pattern {
    /// This pattern, with the whole value in `variable` too.
    pub fn naming(self, variable: &Exp) -> Self {
        let local = variable.as_local().expect("only a variable can be bound");
        Self { span: self.span, kind: PatternKind::Bind(local, Box::new(self)) }
    }

    pub fn fields_mut(&mut self) -> &mut [Pattern] {
        match &mut self.kind {
            PatternKind::Wildcard => &mut [],
            PatternKind::Bind(_, inner) => inner.fields_mut(),
            PatternKind::Case(_, fields) => fields,
        }
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        visit(self);
        match &mut self.kind {
            PatternKind::Wildcard => {}
            PatternKind::Bind(_, inner) => inner.walk_mut(visit),
            PatternKind::Case(_, fields) => {
                for field in fields {
                    field.walk_mut(visit);
                }
            }
        }
    }
}

impl Goal {
    pub fn matching(pattern: Pattern, value: Exp) -> Self {
        Self { span: pattern.span, kind: GoalKind::Let(pattern, value) }
    }

    pub fn walk_patterns_mut(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        match &mut self.kind {
            GoalKind::Call { results, .. } => {
                for result in results {
                    result.walk_mut(visit);
                }
            }
            GoalKind::Let(pattern, _) => pattern.walk_mut(visit),
            GoalKind::Equal(..) => {}
            GoalKind::Not(goals) => {
                for goal in goals {
                    goal.walk_patterns_mut(visit);
                }
            }
        }
    }
}

impl Rule {
    pub fn blank(span: Span) -> Self {
        let (arguments, premises, results) = (Vec::new(), Vec::new(), Some(Vec::new()));
        Self {
            name: None,
            span,
            conclusion: span,
            locals: Table::default(),
            arguments,
            premises,
            results,
        }
    }

    /// A blank rule that has the variables of this one.
    pub fn sibling(&self) -> Self {
        Self { name: self.name.clone(), locals: self.locals.clone(), ..Self::blank(self.span) }
    }

    /// Likewise, for some of its premises.
    pub fn part(&self) -> Self {
        Self { name: None, conclusion: self.conclusion, ..self.sibling() }
    }

    pub fn variable(&mut self, name: &str, ty: &Ty) -> Exp {
        let name = (!name.is_empty()).then(|| Name { text: name.into(), span: self.span });
        let local = self.locals.push(Local { name, ty: ty.clone(), span: self.span });
        self.local(local)
    }

    pub fn variables(&mut self, types: &[Ty]) -> Vec<Exp> {
        types.iter().map(|ty| self.variable("", ty)).collect()
    }

    pub fn local(&self, local: LocalId) -> Exp {
        Exp::local(&self.locals, local, self.span)
    }

    /// Adds a premise, and returns its results.
    pub fn call(&mut self, callee: &Exp, arguments: Vec<Exp>) -> Vec<Exp> {
        let results = self.variables(callee.outputs());
        self.expect(callee, arguments, &results);
        results
    }

    pub fn result_of(&mut self, callee: &Exp, arguments: Vec<Exp>) -> Exp {
        self.call(callee, arguments).remove(0)
    }

    /// Adds a premise whose results must have these forms.
    pub fn expect(&mut self, callee: &Exp, arguments: Vec<Exp>, results: &[Exp]) {
        self.premises.push(Goal::call(callee.clone(), arguments, patterns_of(results)));
    }

    pub fn taking(self, arguments: &[Exp]) -> Self {
        Self { arguments: patterns_of(arguments), ..self }
    }

    pub fn giving(self, results: Vec<Exp>) -> Self {
        Self { results: Some(results), ..self }
    }

    /// Ends the rule with a tail call.
    pub fn then(mut self, callee: &Exp, arguments: Vec<Exp>) -> Self {
        let results = self.call(callee, arguments);
        self.giving(results)
    }

    /// The last premise, if it is a call whose results the rule gives as they are.
    pub fn tail_call(&self) -> Option<&Goal> {
        let (last, given) = (self.premises.last()?, self.results.as_ref()?);
        let GoalKind::Call { results, .. } = &last.kind else { return None };
        let is_passed = |(pattern, exp): (&Pattern, &Exp)| {
            matches!(pattern.kind, PatternKind::Bind(local, _) if exp.as_local() == Some(local))
                && pattern.case().is_none()
        };
        (results.len() == given.len() && results.iter().zip(given).all(is_passed)).then_some(last)
    }

    /// Takes over the variables of `other`, and returns that in terms of them.
    pub fn absorb(&mut self, other: &Self) -> Self {
        let (mut other, offset) = (other.clone(), self.locals.len());
        let shift = |local: &mut LocalId| *local = LocalId::new(local.index() + offset);
        other.for_each_exp_mut(&mut |exp| {
            if let ExpKind::Local(local) = &mut exp.kind {
                shift(local);
            }
        });
        other.for_each_pattern_mut(&mut |pattern| {
            if let PatternKind::Bind(local, _) = &mut pattern.kind {
                shift(local);
            }
        });
        for local in other.locals.values() {
            self.locals.push(local.clone());
        }
        other
    }

    pub fn for_each_pattern_mut(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        for pattern in &mut self.arguments {
            pattern.walk_mut(visit);
        }
        for goal in &mut self.premises {
            goal.walk_patterns_mut(visit);
        }
    }

    pub fn at_types(&self, type_args: &[Ty]) -> Self {
        let mut rule = self.clone();
        rule.map_types(&mut |ty, _| ty.substitute(type_args));
        rule
    }
}

impl Program {
    fn name_after(&self, origin: DefId, suffix: &str) -> Name {
        let name = &self.definitions[origin].name;
        Name { text: format!("{name}_{suffix}").into(), span: name.span }
    }

    /// Declares a relation that has the type parameters of `origin`, and returns it as a callee there.
    pub fn derive(
        &mut self,
        origin: DefId,
        suffix: &str,
        inputs: Vec<Ty>,
        outputs: Vec<Ty>,
    ) -> Exp {
        let (name, from) = (self.name_after(origin, suffix), &self.definitions[origin]);
        let scheme = Scheme::new(from.scheme.params.clone(), Ty::relation(inputs, outputs));
        let copy_of = from.copy_of.or(Some(origin));
        let id = self.definitions.push(Definition {
            copy_of,
            ..Definition::new(name, from.module, scheme, Role::Derived)
        });
        self.own(id)
    }

    /// A definition at its own type parameters.
    pub fn own(&self, id: DefId) -> Exp {
        let definition = &self.definitions[id];
        self.mention(id, Ty::params(definition.scheme.params.len()), definition.name.span)
    }

    pub fn library(&self, name: &str, type_args: &[Ty]) -> Exp {
        self.mention(self.builtin(name), type_args.to_vec(), Span::NOWHERE)
    }

    pub fn add_rule(&mut self, relation: &Exp, rule: Rule) {
        if let Body::Rules(rules) = &mut self.definitions[relation.definition()].body {
            rules.push(rule);
        }
    }

    /// Adds a rule for whatever the others leave, which `finish` completes.
    pub fn add_default(&mut self, relation: &Exp, finish: impl FnOnce(Rule, Vec<Exp>) -> Rule) {
        let mut rule = Rule::blank(relation.span);
        let arguments = rule.variables(relation.ty.signature().expect("it is a relation").0);
        self.add_rule(relation, finish(rule.taking(&arguments), arguments));
    }

    /// Declares a datatype that has the type parameters of `origin`.
    pub fn derive_datatype(&mut self, origin: DefId, suffix: &str) -> Ty {
        let (name, from) = (self.name_after(origin, suffix), &self.definitions[origin]);
        let blank = Datatype::new(name, from.module, from.scheme.params.clone());
        let data = self.datatypes.push(Datatype { visibility: Visibility::Derived, ..blank });
        self.general_type(data)
    }

    pub fn add_variant(&mut self, ty: &Ty, name: &str, fields: Vec<Ty>) -> Case {
        let Head::Data(data) = ty.head() else { unreachable!("only a datatype has variants") };
        let datatype = &mut self.datatypes[data];
        let (name, labels) =
            (Name { text: name.into(), span: datatype.name.span }, vec![None; fields.len()]);
        datatype.constructors.push(Constructor { labels, ..Constructor::new(name, fields) });
        Case::Variant(data, datatype.constructors.len() - 1)
    }
}

impl Exp {
    pub fn definition(&self) -> DefId {
        let ExpKind::Global(instance) = &self.kind else { unreachable!("this names a definition") };
        instance.definition
    }
}
