//! Infers what each definition raises.
//!
//! A definition that can reach a `raise` has one error type, and mentioning it unifies that with the
//! caller's. Without a signature, it is generalised with the rest of the type. But a signature lets
//! callers be checked first, so there the error type stays *pending*: an inference variable that no
//! group generalises, and that [`ErrorTypes::finish`] fills in at the end.

use std::collections::HashMap;

use super::is_seen_through_interface;
use super::unify::Unifier;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Definition, Goal, GoalKind, Instance, LIBRARY, Program, Role};

pub struct ErrorTypes {
    /// In terms of the definition's own type parameters.
    of: Table<DefId, Option<Ty>>,
    /// A polymorphic signature that says nothing of errors, whose callers wait for its rules.
    is_awaited: Table<DefId, bool>,
    pending: Vec<Ty>,
}

/// The definitions whose errors pass through `definition`, each with the place of a mention.
fn mentions<'a>(program: &Program, definition: &'a Definition) -> Vec<(&'a Instance, Span)> {
    let (mut tried, mut found) = (Vec::new(), Vec::new());
    for rule in definition.rules() {
        rule.for_each_goal(&mut |goal: &Goal| {
            if let GoalKind::Call { arguments, .. } = &goal.kind
                && program.calls_builtin(goal, "try")
            {
                tried.extend(arguments.iter().map(|argument| argument.span));
            }
        });
        rule.for_each_instance(&mut |instance, span| found.push((instance, span)));
    }
    found.retain(|(_, span)| !tried.contains(span));
    found
}

/// Until types have chosen among judgements and transitions, this errs towards more.
fn can_raise(program: &Program, is_typed: bool) -> Table<DefId, bool> {
    let mut calls = program.definitions.map(|definition| {
        let mut called = Vec::new();
        for (instance, span) in mentions(program, definition) {
            called.push(instance.definition);
            let overload = program.overloads.get(&span).filter(|_| !is_typed);
            called.extend(overload.into_iter().flat_map(|it| it.near.iter().chain(&it.far)));
        }
        called
    });
    program.add_steps(&mut calls);
    let is_transition = |id: &DefId| program.definitions[*id].role == Role::Transition;
    let transitions: Vec<_> = program.definitions.ids().filter(is_transition).collect();
    for &id in transitions.iter().filter(|_| !is_typed) {
        calls[id].extend(&transitions);
    }
    let declared = program.definitions.iter().filter(|(_, it)| it.declared_error().is_some());
    graph::reachable(&graph::reversed(&calls), declared.map(|it| it.0))
}

impl ErrorTypes {
    pub fn new(
        program: &Program,
        references: &Table<DefId, Vec<DefId>>,
        unifier: &mut Unifier,
    ) -> Self {
        let (can_raise, components) = (can_raise(program, false), graph::components(references));
        let mut types = Self {
            of: program.definitions.map(|_| None),
            is_awaited: program.definitions.map(|_| false),
            pending: Vec::new(),
        };
        for (id, definition) in program.definitions.iter().filter(|(id, _)| can_raise[*id]) {
            let promised = definition.declared_error().filter(|ty| !ty.has_params());
            if let Some(declared) = definition.scheme.raises.as_ref().or(promised) {
                types.of[id] = Some(declared.clone());
                continue;
            }
            types.is_awaited[id] = definition.role == Role::Plain
                && !definition.scheme.params.is_empty()
                && components.in_order[components.index_of[id]].len() == 1;
            let ty = unifier.fresh();
            if (definition.signature.is_some() || definition.role != Role::Plain)
                && !types.is_awaited[id]
            {
                types.pending.push(ty.clone());
            }
            types.of[id] = Some(ty);
        }
        for reduction in &program.reductions {
            let members = reduction.relations().chain(reduction.rules());
            let mut raised = members.filter_map(|id| types.of[id].as_ref());
            if let Some(first) = raised.next() {
                for other in raised {
                    // They are fresh, or one declaration.
                    unifier.unify(first, other).ok();
                }
            }
        }
        types
    }

    pub fn of(&self, id: DefId) -> Option<&Ty> {
        self.of[id].as_ref()
    }

    pub fn is_awaited(&self, id: DefId) -> bool {
        self.is_awaited[id]
    }

    /// After the rules of a group are checked, the variables that it must not generalise.
    pub fn pending_after(
        &mut self,
        group: &[DefId],
        inferring: &HashMap<DefId, Ty>,
        program: &Program,
        unifier: &mut Unifier,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Ty> {
        let mut pending = Vec::new();
        for variable in std::mem::take(&mut self.pending) {
            if unifier.known(&variable).has_params() {
                let name = &program.definitions[group[0]].name;
                diagnostics
                    .error(name.span, format!("`{name}` gives a type variable to an error"))
                    .help("say what is raised: end the signature with `raises` and its type");
                unifier.give_up(&variable);
            }
            pending.extend(unifier.unknowns_of(&variable));
        }
        for (id, error) in group.iter().filter_map(|id| Some((id, self.of[*id].as_ref()?))) {
            let own = inferring.get(id).map(|ty| unifier.unknowns_of(ty)).unwrap_or_default();
            pending.extend(unifier.unknowns_of(error).into_iter().filter(|it| !own.contains(it)));
        }
        self.pending = pending.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
        self.pending.clone()
    }

    pub fn generalise(&mut self, id: DefId, generalise: impl FnOnce(&Ty) -> Ty) {
        self.of[id] = self.of[id].as_ref().map(generalise);
    }

    /// Fills in the pending types everywhere, and gives each definition that can raise its own.
    pub fn finish(
        self,
        program: &mut Program,
        unifier: &mut Unifier,
        diagnostics: &mut Diagnostics,
    ) {
        let is_needed = |(id, ty): (DefId, &Option<Ty>)| {
            ty.is_some() && program.definitions[id].module != LIBRARY
        };
        if !self.of.iter().any(is_needed) {
            return;
        }
        let mut done = HashMap::new();
        let mut fill = |ty: &Ty| {
            unifier.generalise(ty, &[], &[], &mut done).unwrap_or_else(|| Ty::plain(Head::Error))
        };
        program.for_each_rule_mut(|_, _, rule| rule.map_types(&mut |ty, _| fill(ty)));
        let can_raise = can_raise(program, true);
        for id in program.definitions.ids() {
            let definition = &mut program.definitions[id];
            definition.scheme.ty = fill(&definition.scheme.ty);
            definition.scheme.raises = self.of(id).filter(|_| can_raise[id]).map(&mut fill);
            if let Some(export) = definition.export.as_mut().filter(|it| it.signature.is_none()) {
                export.scheme = definition.scheme.clone();
            }
        }
        if diagnostics.checkpoint().is_ok() {
            for definition in program.definitions.values() {
                check_header(program, definition, diagnostics);
                check_calls(program, definition, diagnostics);
            }
        }
    }
}

fn check_header(program: &Program, definition: &Definition, diagnostics: &mut Diagnostics) {
    let (Some(raised), Some(export)) = (&definition.scheme.raises, &definition.export) else {
        return;
    };
    let (Some(span), name) = (export.signature, &definition.name) else { return };
    let raised = raised.substitute(&export.type_args);
    let text = program.type_text(&raised, &export.scheme.params, definition.module);
    let message = match &export.scheme.raises {
        Some(promised) if *promised == raised => return,
        Some(_) => format!("`{name}` raises `{text}`, not what the interface declares"),
        None => format!("`{name}` can raise an error, and the interface does not say so"),
    };
    let error = diagnostics.error(span, message).help(format!("end the type with `raises {text}`"));
    if let Some((_, span)) = mentions(program, definition)
        .into_iter()
        .find(|(it, _)| program.definitions[it.definition].scheme.raises.is_some())
    {
        error.note(span, "an error can come from here");
    }
}

/// Inference takes a recursive call to raise the caller's own type, which one at other types may not.
fn check_calls(program: &Program, definition: &Definition, diagnostics: &mut Diagnostics) {
    for (instance, span) in mentions(program, definition) {
        let used = &program.definitions[instance.definition];
        let scheme = match &used.export {
            Some(export) if is_seen_through_interface(used, definition.module) => &export.scheme,
            _ => &used.scheme,
        };
        let raised = scheme.raises.as_ref().map(|ty| ty.substitute(&instance.type_args));
        if raised.is_some() && raised != definition.scheme.raises {
            let message = format!("this raises another type than `{}` does", definition.name);
            diagnostics.error(span, message).help("all that one relation can raise has one type");
        }
    }
}
