//! `with` clauses. Each mention becomes a mark among the premises, which `threading` turns into arguments.

use super::{RuleResolver, Value};
use crate::base::source::Span;
use crate::program::{Exp, Goal, GoalKind, LIBRARY, Pattern, Role};
use crate::syntax::{self, Flow, Mention, Name, Term, TermKind};

impl RuleResolver<'_, '_> {
    /// For each mention of a known entity, its flow and its val, which gives the marks their types.
    fn entities<'m>(&mut self, mentions: &'m [Mention]) -> Vec<(Flow, Exp, &'m Mention)> {
        let mut found = Vec::<(Flow, Exp, &Mention)>::new();
        for mention in mentions {
            let path = &mention.entity;
            let Some(entity) = self.resolver.entity(path, self.module) else {
                self.after_error(
                    [&mention.value]
                        .into_iter()
                        .chain(&mention.after)
                        .filter(|term| term.as_short_name().is_some()),
                );
                continue;
            };
            let (flow, initial) = (
                self.resolver.program.entities[entity].flow,
                self.resolver.program.entities[entity].initial,
            );
            if let Some(first) = found.iter().find(|it| it.1.definition() == initial) {
                self.resolver
                    .diagnostics
                    .error(path.span(), format!("`{path}` is named twice"))
                    .note(first.1.span, "it is first named here");
            }
            if let Some(after) = mention.after.as_ref().filter(|_| flow != Flow::Mutable) {
                let error = self.resolver.diagnostics.error(
                    after.span,
                    format!("`{path}` is not mutable, so it has no value afterwards"),
                );
                error.note(
                    self.resolver.program.definitions[initial].name.span,
                    "it is declared here",
                );
            }
            found.push((flow, self.global(Some(Value::Definition(initial)), path.span()), mention));
        }
        found
    }

    pub fn marker(
        &self,
        name: &str,
        arguments: Vec<Exp>,
        results: Vec<Pattern>,
        span: Span,
    ) -> Goal {
        Goal::call(self.builtin(name, span), arguments, results)
    }

    fn carries_entities(&self) -> bool {
        self.judgement.is_some() || self.role == Role::Transition
    }

    /// Whether `term`, where it would give `entity` a value, is a new variable instead.
    fn names_present_value(&self, entity: &Exp, term: &Term) -> bool {
        let ty = &self.resolver.program.definitions[entity.definition()].scheme.ty;
        let is_built_in = |name: &Name| self.resolver.global(&name.text, LIBRARY).is_some();
        let gives_relation =
            ty.signature().is_some() && term.as_short_name().is_some_and(is_built_in);
        matches!(term.kind, TermKind::Wildcard) || self.is_unbound(term) && !gives_relation
    }

    /// Matches what a conclusion names on entry. Returns what it gives on exit.
    pub fn enter<'m>(&mut self, mentions: &'m [Mention]) -> Vec<(Exp, &'m Term)> {
        if let Some(first) = mentions.first().filter(|_| !self.carries_entities()) {
            let error = self
                .resolver
                .diagnostics
                .error(first.entity.span(), "a relation takes no entities");
            error.help("make it a judgement; a relation may put `with` only on a call");
        }
        let mut exits = Vec::new();
        for (flow, entity, mention) in self.entities(mentions) {
            if flow == Flow::Emitted {
                exits.push((entity, &mention.value));
                continue;
            }
            self.match_current(entity.clone(), &mention.value, 0);
            if let Some(after) = &mention.after {
                exits.push((entity, after));
            }
        }
        exits
    }

    fn match_current(&mut self, entity: Exp, term: &Term, first_local: usize) {
        let pattern = self.pattern(term, first_local);
        self.goals.push(self.marker("current", vec![entity], vec![pattern], term.span));
        self.goals.append(&mut self.after);
    }

    /// All values are computed first, since a call in one may change an entity.
    pub fn exit(&mut self, exits: Vec<(Exp, &Term)>) {
        let values: Vec<_> = exits
            .iter()
            .map(|(_, term)| (!matches!(term.kind, TermKind::Wildcard)).then(|| self.exp(term)))
            .collect();
        for ((entity, term), value) in exits.into_iter().zip(values) {
            if let Some(value) = value {
                self.goals.push(self.marker("put", vec![entity, value], Vec::new(), term.span));
            }
        }
    }

    pub fn with(&mut self, goal: &syntax::Goal, mentions: &[Mention]) {
        let (entities, mut given) = (self.entities(mentions), Vec::new());
        for (_, entity, Mention { value, .. }) in entities.iter().filter(|it| it.0 != Flow::Emitted)
        {
            let is_named = self.names_present_value(entity, value);
            if is_named && self.carries_entities() {
                self.match_current(entity.clone(), value, self.locals.len());
            } else if is_named {
                // Each call starts afresh, whatever an earlier one has left.
                let pattern = self.pattern(value, self.locals.len());
                self.goals.push(Goal::matching(pattern, entity.clone()));
                self.goals.append(&mut self.after);
            } else {
                let value = self.exp(value);
                given.push(self.marker(
                    "give",
                    vec![entity.clone(), value],
                    Vec::new(),
                    entity.span,
                ));
            }
        }
        let before = self.goals.len();
        self.goal(goal);
        let is_the_call =
            |it: &Goal| it.span == goal.span && matches!(it.kind, GoalKind::Call { .. });
        let position =
            self.goals[before..].iter().position(is_the_call).map(|position| before + position);
        let mut taken = Vec::new();
        for (flow, entity, mention) in entities {
            let (marker, term) = if flow == Flow::Emitted {
                ("take", Some(&mention.value))
            } else {
                ("current", mention.after.as_ref())
            };
            if let Some(term) = term {
                let pattern = self.pattern(term, self.locals.len());
                taken.push(self.marker(marker, vec![entity], vec![pattern], term.span));
            }
        }
        let Some(position) = position else {
            self.resolver.diagnostics.error(goal.span, "only a call can have `with`");
            return self.after.clear();
        };
        self.goals.splice(position + 1..position + 1, taken);
        self.goals.splice(position..position, given);
        self.goals.append(&mut self.after);
    }

    /// The terms of some mentions that are patterns.
    pub fn matched_mentions<'m>(
        &self,
        mentions: &'m [Mention],
        in_conclusion: bool,
    ) -> Vec<&'m Term> {
        let pattern = |mention: &'m Mention| {
            let entity =
                self.resolver.find(|scope| &scope.entities, &mention.entity, self.module)?;
            match (self.resolver.program.entities[entity].flow == Flow::Emitted, in_conclusion) {
                (true, false) | (false, true) => Some(&mention.value),
                (true, true) => None,
                (false, false) => mention.after.as_ref(),
            }
        };
        mentions.iter().filter_map(pattern).collect()
    }
}
