//! `strict`: the congruence rules of a constructor, and the tests that its other rules get.

use super::Resolver;
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{Body, Case, DefId, Exp, Goal, GoalKind, Pattern, Reduction, Role, Rule};
use crate::syntax::Name;

/// A constructor, and for each marked field its index and the dynamic that it must come to be in.
pub struct Strict {
    pub case: Case,
    pub width: usize,
    pub marks: Vec<(usize, Exp)>,
    pub span: Span,
}

impl Resolver<'_> {
    /// What a `strict` says, given as the rule that matches the constructor once it is ready.
    pub fn strict(&mut self, ready: &Rule) -> Option<Strict> {
        let marked = |goal: &Goal| {
            let (GoalKind::Call { callee, .. }, Role::Dynamic) =
                (&goal.kind, self.program.role_of(goal)?)
            else {
                return None;
            };
            let mut fields = ready.arguments[0].case()?.1.iter();
            Some((
                fields.position(|field| flow::of_patterns([field]) == flow::read_by(goal))?,
                callee.clone(),
            ))
        };
        let marks: Option<Vec<_>> = ready.premises.iter().map(marked).collect();
        let is_plain = |field: &Pattern| {
            field.case().is_none()
                && flow::of_patterns([field])
                    .iter()
                    .all(|&local| ready.locals[local].name.is_none())
        };
        match (ready.arguments[0].case(), marks) {
            (Some((case, fields)), Some(mut marks))
                if fields.iter().all(is_plain) && !marks.is_empty() =>
            {
                // Named fields may be written in any order.
                marks.sort_by_key(|mark| mark.0);
                Some(Strict { case: case.clone(), width: fields.len(), marks, span: ready.span })
            }
            // What is wrong with it has been said.
            _ if self
                .diagnostics
                .all
                .last()
                .and_then(|last| last.span)
                .is_some_and(|span| ready.span.contains(span)) =>
            {
                None
            }
            _ => {
                let error = self.diagnostics.error(
                    ready.arguments[0].span,
                    "`strict` takes a constructor with a dynamic or `_` for each field",
                );
                error.help("mark at least one, as in `strict If(V, _, _)` or `strict Call(V, [V ...])`; for other shapes, write a context");
                None
            }
        }
    }

    pub fn congruences(&mut self, id: DefId, strict: &Strict) -> Vec<Rule> {
        let ty = self.program.definitions[id]
            .scheme
            .ty
            .args()
            .first()
            .cloned()
            .filter(|ty| self.program.can_have(ty, &strict.case, strict.width));
        let Some(ty) = ty else {
            let error = self
                .diagnostics
                .error(strict.span, "this constructor is not of the transition's type");
            error.note(self.program.definitions[id].name.span, "the transition is declared here");
            return Vec::new();
        };
        let (types, mut rules) = (self.program.field_types(&strict.case, &ty), Vec::new());
        let constructor = if let Case::Variant(data, index) = strict.case {
            &self.program.datatypes[data].constructors[index].name.text
        } else {
            "cons"
        }
        .to_owned();
        for (index, dynamic) in &strict.marks {
            let Some(inner) = self.transition_of(id, &types[*index], dynamic.span) else {
                continue;
            };
            let mut rule =
                self.congruence(&strict.case, &ty, *index, Some(dynamic), inner, strict.span);
            rule.name = Some(Name {
                text: format!("{constructor}.{}", index + 1).into(),
                span: strict.span,
            });
            rules.push(rule);
        }
        rules
    }

    fn congruence(
        &self,
        case: &Case,
        ty: &Ty,
        index: usize,
        unless: Option<&Exp>,
        inner: DefId,
        span: Span,
    ) -> Rule {
        let mut rule = Rule::blank(span);
        let mut fields = rule.variables(&self.program.field_types(case, ty));
        rule.arguments = vec![Exp::new(case.clone(), ty, fields.clone()).pattern()];
        if let Some(dynamic) = unless {
            let test = Goal::call(dynamic.clone(), vec![fields[index].clone()], Vec::new());
            rule.premises.push(Goal { span: test.span, kind: GoalKind::Not(vec![test]) });
        }
        fields[index] =
            rule.result_of(&Exp { span, ..self.program.own(inner) }, vec![fields[index].clone()]);
        rule.giving(vec![Exp::new(case.clone(), ty, fields)])
    }

    /// The transition that steps a part of type `ty` for the transition `id`. A list steps by its elements.
    fn transition_of(&mut self, id: DefId, ty: &Ty, span: Span) -> Option<DefId> {
        match (&self.program.transitions_of(id, ty)[..], ty.args()) {
            ([only], _) => return Some(*only),
            ([], [element]) if ty.head() == Head::List => {
                let inner = self.transition_of(id, element, span)?;
                return Some(self.list_transition(inner, ty, span));
            }
            _ if ty.head() == Head::Error => {}
            (found, _) => {
                let (how_many, ty) = (
                    if found.is_empty() { "no" } else { "more than one" },
                    self.program.type_text(ty, &[], self.program.definitions[id].module),
                );
                self.diagnostics
                    .error(span, format!("{how_many} transition steps terms of type `{ty}`"))
                    .help("write the rule, with a premise `name(e -> e')`");
            }
        }
        None
    }

    fn list_transition(&mut self, inner: DefId, ty: &Ty, span: Span) -> DefId {
        let element = &self.program.definitions[inner];
        let name = Name { text: format!("{}_list", element.name).into(), span };
        let id = self.hidden_definition(name, element.module, Role::Transition);
        let definition = &mut self.program.definitions[id];
        (definition.scheme, definition.signature, definition.copy_of) =
            (Ty::relation(vec![ty.clone()], vec![ty.clone()]).into(), Some(span), Some(inner));
        let rules = [(0, inner), (1, id)]
            .map(|(index, inner)| self.congruence(&Case::Cons, ty, index, None, inner, span));
        self.program.definitions[id].body = Body::Rules(rules.into());
        self.program.reductions.push(Reduction::new(id, None, Vec::new(), Vec::new()));
        id
    }
}

impl Strict {
    /// Makes a rule for the constructor wait until it is ready.
    pub fn guard(&self, rule: &mut Rule) {
        if rule.arguments[0]
            .case()
            .is_none_or(|(case, fields)| *case != self.case || fields.len() != self.width)
        {
            return;
        }
        let mut pattern = rule.arguments[0].clone();
        for (position, (index, dynamic)) in self.marks.iter().enumerate() {
            let part = &mut pattern.fields_mut()[*index];
            let field = Exp { span: part.span, ..rule.variable("", &Ty::plain(Head::Error)) };
            *part = part.clone().naming(&field);
            rule.premises.insert(position, Goal::call(dynamic.clone(), vec![field], Vec::new()));
        }
        rule.arguments[0] = pattern;
    }
}
