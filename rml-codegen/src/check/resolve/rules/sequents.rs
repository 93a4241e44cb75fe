//! Resolves sequents and `exists`, and the variables of a judgement's rules.

use super::{RuleResolver, Value};
use crate::base::source::Span;
use crate::check::resolve::outcome::is_outcome;
use crate::program::{DefId, Exp, ExpKind, GoalKind, Local, LocalId, Overload, Pattern};
use crate::syntax::{self, Name, Path, Sequent, Shape, Term, TermKind};

impl RuleResolver<'_, '_> {
    pub fn sequent(&mut self, name: Option<&Path>, sequent: &Sequent, span: Span) -> GoalKind {
        let (callee, arguments) =
            (self.sequent_callee(name, sequent, span), self.exps(&sequent.inputs));
        GoalKind::Call { callee, arguments, results: self.patterns(&sequent.outputs, &[], span) }
    }

    pub fn sequent_callee(&mut self, name: Option<&Path>, sequent: &Sequent, span: Span) -> Exp {
        let mut callee = match name {
            Some(path) => self.callee(path),
            None => {
                let chosen = self.judgement_of(sequent.shape, span);
                self.global(chosen.map(Value::Definition), span)
            }
        };
        if let ExpKind::Global(instance) = &callee.kind
            && !self.has_shape(instance.definition, sequent.shape, span)
        {
            callee.kind = ExpKind::Error;
        }
        callee
    }

    pub fn shape(&self, id: DefId) -> Option<Shape> {
        Some(self.resolver.program.definitions[id].judgement.as_ref()?.shape)
    }

    /// A judgement that a bare sequent can belong to. If there are others, inference chooses.
    fn judgement_of(&mut self, shape: Shape, span: Span) -> Option<DefId> {
        if self.judgement.is_none() && shape.relates.is_none() {
            return Some(self.id);
        }
        let (own, group) =
            self.judgement.clone().map_or((None, Vec::new()), |it| (Some(it.0), it.1));
        let (mut near, mut far) = (group.clone(), self.resolver.judgements_in_scope(self.module));
        near.retain(|&id| self.shape(id) == Some(shape));
        far.retain(|id| self.shape(*id) == Some(shape) && !group.contains(id));
        for &id in &far {
            let home = self.resolver.program.definitions[id].module;
            let import = self.resolver.scopes[self.module].opened.get(&home);
            self.resolver.used_imports.extend(import.map(|it| (self.module, it.module)));
        }
        let first = near.first().or(far.first()).copied();
        if near.len() + far.len() > 1 {
            self.resolver.program.overloads.insert(span, Overload { near, far });
        }
        if let Some(symbol) = shape.relates.filter(|_| first.is_none()) {
            let message = format!("no judgement in scope has the form `{shape}`");
            self.resolver.diagnostics.error(span, message).help(match &*symbol.to_string() {
                "≤" | "≥" => "to compare, write `<=` or `>=`".to_owned(),
                _ => format!("declare one as in `judgement j : t {symbol} t = rules end`"),
            });
            return None;
        }
        first.or(own)
    }

    pub fn has_shape(&mut self, id: DefId, written: Shape, span: Span) -> bool {
        let Some(declared) = self.shape(id).filter(|&shape| shape != written) else { return true };
        let name = &self.resolver.program.definitions[id].name;
        self.resolver
            .diagnostics
            .error(span, format!("this sequent does not have the form of `{name}`"))
            .label(format!("expected `{declared}`, found `{written}`"))
            .note(name.span, "the judgement is declared here");
        false
    }

    /// The variables of `exists x` or `exists (x, y)`, unless the user has a relation of that name.
    pub fn as_exists<'t>(&self, term: &'t Term) -> Option<&'t [Term]> {
        let TermKind::Apply(Path { module: None, name }, variables) = &term.kind else {
            return None;
        };
        let is_free = |name: &str| {
            !self.visible.contains_key(name) && self.resolver.global(name, self.module).is_none()
        };
        (&*name.text == "exists" && is_free(&name.text)).then(|| variables.sequence())
    }

    pub fn exists(&mut self, variable: &Term) {
        let span = variable.span;
        if !matches!(&variable.kind, TermKind::Name(path) if self.is_variable(path)) {
            self.resolver.diagnostics.error(span, "only a variable can follow `exists`");
        }
        let (callee, result) =
            (self.builtin("unknown", span), self.pattern(variable, self.locals.len()));
        self.push(GoalKind::Call { callee, arguments: Vec::new(), results: vec![result] }, span);
    }

    /// A name that is matched anywhere in a rule is a variable in all of it, even if a relation has that name.
    pub fn declare_matched_variables(&mut self, rule: &syntax::Rule) {
        for name in self.matched_variables(rule) {
            self.shared_variable(name);
        }
    }

    /// Each occurrence in a pattern, and on the left of an equation.
    pub fn matched_variables<'t>(&self, rule: &'t syntax::Rule) -> Vec<&'t Name> {
        let (mut names, bound) = (Vec::new(), &mut Vec::new());
        for term in rule.arguments.iter().chain(self.matched_mentions(&rule.mentions, true)) {
            self.matched_in(term, bound, &mut names);
        }
        self.matched_by(&rule.premises, bound, &mut names);
        names.sort_by_key(|name| name.span);
        names
    }

    fn matched_by<'t>(
        &self,
        goals: &'t [syntax::Goal],
        bound: &mut Vec<&'t Name>,
        names: &mut Vec<&'t Name>,
    ) {
        for goal in goals {
            let patterns = match &goal.kind {
                syntax::GoalKind::Prove(_, results) | syntax::GoalKind::Try(_, results) => {
                    &results[..]
                }
                syntax::GoalKind::Sequent(_, sequent) => &sequent.outputs,
                syntax::GoalKind::Let(pattern, _) | syntax::GoalKind::Rewrite(_, pattern) => {
                    std::slice::from_ref(pattern)
                }
                syntax::GoalKind::Equal(left, _) if self.is_unbound(left) => {
                    std::slice::from_ref(left)
                }
                syntax::GoalKind::Equal(..) => &[],
                syntax::GoalKind::Not(inner)
                | syntax::GoalKind::Assume(_, inner)
                | syntax::GoalKind::Each(inner, _)
                | syntax::GoalKind::Else(inner, _) => {
                    self.matched_by(inner, bound, names);
                    &[]
                }
                syntax::GoalKind::With(inner, mentions) => {
                    self.matched_by(std::slice::from_ref(inner), bound, names);
                    for term in self.matched_mentions(mentions, false) {
                        self.matched_in(term, bound, names);
                    }
                    &[]
                }
                syntax::GoalKind::Forall(constants, inner) => {
                    bound.extend(constants);
                    self.matched_by(inner, bound, names);
                    bound.truncate(bound.len() - constants.len());
                    &[]
                }
            };
            for term in patterns {
                self.matched_in(term, bound, names);
            }
        }
    }

    pub fn matched_in<'t>(
        &self,
        term: &'t Term,
        bound: &mut Vec<&'t Name>,
        names: &mut Vec<&'t Name>,
    ) {
        let is_bound = |term: &Term| {
            term.as_short_name().is_some_and(|name| bound.iter().any(|it| it.text == name.text))
        };
        let parts: Vec<&Term> = match &term.kind {
            TermKind::Apply(path, part)
                if self.is_variable(path)
                    && !bound.is_empty()
                    && part.sequence().iter().all(is_bound)
                    && (self.judgement.is_none()
                        || self.resolver.global(&path.name.text, self.module).is_none()) =>
            {
                return names.push(&path.name);
            }
            _ if self.is_computed(term) || is_bound(term) => return,
            TermKind::Name(path) => {
                if self.is_variable(path) {
                    names.push(&path.name);
                }
                return;
            }
            TermKind::Apply(path, _) if self.is_variable(path) && !is_outcome(path) => return,
            TermKind::Abstraction(name, body) => {
                bound.push(name);
                self.matched_in(body, bound, names);
                bound.pop();
                return;
            }
            _ => term.parts(),
        };
        for part in parts {
            self.matched_in(part, bound, names);
        }
    }

    /// Whether `path` is a variable of a judgement's rule that has not occurred yet.
    pub fn is_new_variable(&self, path: &Path) -> bool {
        self.judgement.is_some()
            && path.module.is_none()
            && self.resolver.global(&path.name.text, self.module).is_none()
            && (self.visible.contains_key(&path.name.text)
                || self.resolver.revised.contains(&path.span())
                || self.resolver.global_or_yielding(&path.name.text, self.module).is_none())
    }

    pub fn shared_variable(&mut self, name: &Name) -> LocalId {
        let local =
            || Local { name: Some(name.clone()), ty: self.untyped.clone(), span: name.span };
        let local =
            *self.visible.entry(name.text.clone()).or_insert_with(|| self.locals.push(local()));
        if let Some(&depth) =
            self.depths.get(&name.text).filter(|_| self.bound.iter().all(|it| it.0 != local))
        {
            self.levels.insert(local, 0..depth);
        }
        local
    }

    /// Whether a term in a judgement's pattern is a val or a call, to which the value must be equal.
    pub fn is_computed(&self, term: &Term) -> bool {
        let definition = |path: &Path| {
            let home = self.resolver.home(path, self.module)?;
            let Value::Definition(id) = self.resolver.global(&path.name.text, home)? else {
                return None;
            };
            Some(&self.resolver.program.definitions[*id])
        };
        self.judgement.is_some()
            && match &term.kind {
                TermKind::Name(path) | TermKind::Apply(path, _)
                    if self.as_record(path).is_some() =>
                {
                    true
                }
                TermKind::Name(path) => definition(path).is_some_and(|it| it.is_val),
                TermKind::Apply(path, _) => {
                    definition(path).is_some()
                        || !self.visible.contains_key(&path.name.text)
                            && self.as_miller_pattern(term).is_none()
                            && self.is_variable(path)
                            && self
                                .resolver
                                .global_or_yielding(&path.name.text, self.module)
                                .is_some()
                }
                kind => matches!(
                    kind,
                    TermKind::Operation(..)
                        | TermKind::If(_)
                        | TermKind::Select(..)
                        | TermKind::Update(..)
                ),
            }
    }

    pub fn computed(&mut self, term: &Term) -> Pattern {
        let (local, span) = (self.unnamed(term.span), term.span);
        let equal = GoalKind::Equal(self.untyped(ExpKind::Local(local), span), self.exp(term));
        self.push(equal, span);
        Pattern::variable(local, span)
    }
}
