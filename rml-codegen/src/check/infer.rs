//! Type inference, in the manner of Hindley and Milner.
//!
//! [`infer`] takes a resolved program, and gives every definition and expression its type.
//! Definitions without a signature are inferred together if they mention each other, and then
//! generalised. If no error is reported, no inference variable is left, each bare sequent has its
//! judgement, and plugging a context and applying an abstraction are ordinary calls.
//!
//! [`bound`] runs later, once elaboration has added its unifications. Afterwards each type
//! parameter has its bounds, every use meets them, and Rust needs only finitely many instances.

mod applications;
mod bounds;
mod classes;
mod constants;
mod contexts;
mod errors;
mod guesses;
mod operators;
mod polymorphic_recursion;
mod rules;
mod unify;

pub use bounds::UNKNOWN_NEEDS_DATATYPE;
pub use constants::is_arithmetic;

use std::collections::{BTreeSet, HashMap};

use bounds::Rules;
use errors::ErrorTypes;
use guesses::Guesses;
use rules::RuleChecker;
use unify::Unifier;

use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::program::types::{Head, Scheme, Ty, substitute_all};
use crate::program::{DefId, Definition, ExpKind, GoalKind, Instance, ModuleId, Program, Role};

/// `resolve` gives the program as it was before, since a wrong guess makes inference start again.
/// It takes the doubtful calls and built-ins that are none.
pub fn infer(
    program: &mut Program,
    resolve: &dyn Fn(&BTreeSet<Span>) -> Program,
    diagnostics: &mut Diagnostics,
) {
    let (before, mut revised) = (diagnostics.clone(), BTreeSet::new());
    infer_revising(program, resolve, &mut revised, diagnostics);
    if diagnostics.error_count() > before.error_count() && !program.doubtful_builtins.is_empty() {
        revised.extend(&program.doubtful_builtins);
        let (mut other, mut found) = (resolve(&revised), before);
        infer_revising(&mut other, resolve, &mut revised, &mut found);
        if found.checkpoint().is_ok() {
            (*program, *diagnostics) = (other, found);
        }
    }
    if diagnostics.checkpoint().is_ok() {
        applications::make_calls(program);
        constants::fold(program, diagnostics);
        operators::specialise(program);
    }
}

fn infer_revising(
    program: &mut Program,
    resolve: &dyn Fn(&BTreeSet<Span>) -> Program,
    revised: &mut BTreeSet<Span>,
    diagnostics: &mut Diagnostics,
) {
    let (before, mut guesses) = (diagnostics.clone(), Guesses::default());
    infer_with(program, &mut guesses, diagnostics);
    if !guesses.comparisons.is_empty() {
        revised.append(&mut guesses.comparisons);
        (*program, *diagnostics, guesses) = (resolve(revised), before.clone(), Guesses::default());
        infer_with(program, &mut guesses, diagnostics);
    }
    if guesses.is_any_made && diagnostics.error_count() > before.error_count() {
        let mut trial = Guesses::trial();
        infer_with(&mut resolve(revised), &mut trial, &mut before.clone());
        if let Some(mut corrected) = trial.after_trial() {
            (*program, *diagnostics) = (resolve(revised), before);
            infer_with(program, &mut corrected, diagnostics);
        }
    }
}

fn infer_with(program: &mut Program, guesses: &mut Guesses, diagnostics: &mut Diagnostics) {
    let references = program.reference_graph();
    adopt_interface_types(program, &references);
    let mut unifier = Unifier::new(std::mem::take(guesses));
    let mut errors = ErrorTypes::new(program, &references, &mut unifier);
    // A declared type is known beforehand, so only the others give an order.
    let mut waits_for = references;
    for (id, definition) in program.definitions.iter() {
        waits_for[id].retain(|&other| {
            let (is_awaited, other) = (errors.is_awaited(other), &program.definitions[other]);
            (other.signature.is_none() || is_awaited)
                && !is_seen_through_interface(other, definition.module)
        });
    }
    // Any rule may get a context out of a term, and plug it.
    let contexts = program.datatypes.values().filter_map(|datatype| datatype.context);
    let is_early = graph::reachable(&waits_for, contexts);
    let mut groups = graph::components(&waits_for).in_order;
    groups.sort_by_key(|group| !is_early[group[0]]);
    for group in groups {
        infer_group(program, &group, &mut unifier, &mut errors, diagnostics);
        unifier.classes.of.clear();
        for id in group {
            match_interface(program, id, diagnostics);
            contexts::assign_types(program, id, diagnostics);
        }
    }
    errors.finish(program, &mut unifier, diagnostics);
    *guesses = unifier.guesses;
}

/// Finds what is needed of each type parameter, and refuses the types that Rust could not compile.
pub fn bound(program: &mut Program, diagnostics: &mut Diagnostics) {
    bounds::propagate(program, Rules::Written, diagnostics);
    if diagnostics.checkpoint().is_ok() {
        see_through_interfaces(program);
        polymorphic_recursion::refuse_unbounded_types(program, diagnostics);
    }
}

/// Likewise for the rules that contexts and reductions have become. They close binders, and apply
/// axioms at types that no written rule mentions.
pub fn bound_derived(program: &mut Program, diagnostics: &mut Diagnostics) {
    let has_contexts = program.datatypes.values().any(|datatype| datatype.context.is_some());
    if diagnostics.checkpoint().is_ok() && (has_contexts || !program.reductions.is_empty()) {
        bounds::propagate(program, Rules::Derived, diagnostics);
    }
}

/// Whether `user` knows the definition only by the type in its interface.
fn is_seen_through_interface(definition: &Definition, user: ModuleId) -> bool {
    definition.module != user
        && definition.export.as_ref().is_some_and(|export| export.signature.is_some())
}

/// The type arguments of `instance` in `user`, for the definition's own parameters. Only before `bound`.
pub fn own_type_args(program: &Program, instance: &Instance, user: ModuleId) -> Vec<Ty> {
    let used = &program.definitions[instance.definition];
    match used.export.as_ref().filter(|_| is_seen_through_interface(used, user)) {
        Some(export) => substitute_all(&export.type_args, &instance.type_args),
        None => instance.type_args.clone(),
    }
}

/// Makes the interface's type a definition's own, unless its module might use it at another.
fn adopt_interface_types(program: &mut Program, references: &Table<DefId, Vec<DefId>>) {
    let users = graph::reversed(references);
    for id in program.definitions.ids() {
        let module = program.definitions[id].module;
        let is_used_at_home =
            users[id].iter().any(|&user| user != id && program.definitions[user].module == module);
        let definition = &mut program.definitions[id];
        if let Some(export) = definition.export.as_ref().filter(|export| export.signature.is_some())
            && definition.signature.is_none()
            && !is_used_at_home
        {
            (definition.scheme, definition.signature) = (export.scheme.clone(), export.signature);
        }
    }
}

/// Checks definitions that depend on each other's types, or one with a signature.
fn infer_group(
    program: &mut Program,
    group: &[DefId],
    unifier: &mut Unifier,
    errors: &mut ErrorTypes,
    diagnostics: &mut Diagnostics,
) {
    let errors_before = diagnostics.error_count();
    let undeclared = group.iter().filter(|&&id| program.definitions[id].signature.is_none());
    let inferring: HashMap<DefId, Ty> =
        undeclared.map(|&id| (id, initial_type(program, id, unifier))).collect();
    let mut bodies: Vec<_> = group.iter().map(|&id| program.definitions[id].take_rules()).collect();
    for (&id, rules) in group.iter().zip(&mut bodies) {
        let definition = &program.definitions[id];
        let scheme = Scheme {
            ty: inferring.get(&id).unwrap_or(&definition.scheme.ty).clone(),
            ..definition.scheme.clone()
        };
        let mut checker =
            RuleChecker::new(program, diagnostics, unifier, &inferring, definition, &scheme)
                .raising(errors, id);
        checker.check_all(rules, definition.signature);
    }

    if unifier.guesses.is_trial {
        // An interface may be all that tells.
        for (&id, ty) in &inferring {
            if let Some(export) =
                program.definitions[id].export.as_ref().filter(|it| it.signature.is_some())
            {
                unifier.correct_guesses(ty, &export.scheme.ty);
            }
        }
    }

    classes::settle(program, group, &inferring, unifier, diagnostics);
    let pending = errors.pending_after(group, &inferring, program, unifier, diagnostics);
    let mut free_in =
        |ty| unifier.unknowns_of(ty).into_iter().filter(|it| !pending.contains(it)).collect();
    let quantified: HashMap<DefId, Vec<Ty>> =
        inferring.iter().map(|(&id, ty)| (id, free_in(ty))).collect();
    for (&id, mut rules) in group.iter().zip(bodies) {
        let own = quantified.get(&id).map_or(&[][..], Vec::as_slice);
        classes::note_generalised(id, own, unifier);
        let params =
            own.iter().enumerate().map(|(index, it)| unifier.classes.param(index, it)).collect();
        let mut too_large = None;
        let mut generalised = HashMap::new();
        let mut generalise = |ty: &Ty, span: Span| {
            unifier.generalise(ty, own, &pending, &mut generalised).unwrap_or_else(|| {
                too_large.get_or_insert(span);
                Ty::plain(Head::Error)
            })
        };
        for rule in &mut rules {
            rule.for_each_exp_mut(&mut |exp| {
                if let ExpKind::Global(Instance { definition, type_args }) = &mut exp.kind
                    && let Some(unknowns) = quantified.get(definition)
                    && (exp.ty == inferring[definition]
                        || program.definitions[*definition].role != Role::Plain)
                {
                    type_args.clone_from(unknowns);
                }
            });
            rule.map_types(&mut generalise);
        }
        let definition = &mut program.definitions[id];
        errors.generalise(id, |ty| generalise(ty, definition.name.span));
        if let Some(ty) = inferring.get(&id) {
            definition.scheme = Scheme::new(params, generalise(ty, definition.name.span));
        }
        if let Some(span) = too_large.filter(|_| diagnostics.error_count() == errors_before) {
            unify::report_too_large(span, diagnostics);
        }
        definition.put_rules(rules);
    }
}

/// The type of a definition without a signature, as far as its shape tells.
fn initial_type(program: &Program, id: DefId, unifier: &mut Unifier) -> Ty {
    let definition = &program.definitions[id];
    let Some(first) = definition.rules().first().filter(|_| !definition.is_val) else {
        return unifier.fresh();
    };
    if definition.role == Role::Rewrite {
        let term = unifier.fresh();
        return Ty::relation(vec![term.clone()], vec![term]);
    }
    let concluded = definition.rules().iter().find_map(|rule| Some(rule.results.as_ref()?.len()));
    // If every rule ends in `fail`, only others tell how many results it has.
    let promised = || Some(definition.export.as_ref()?.scheme.ty.signature()?.1.len());
    let received = || {
        let mut received = None;
        for rule in program.definitions.values().flat_map(Definition::rules) {
            rule.for_each_goal(&mut |goal| {
                if let GoalKind::Call { callee, results, .. } = &goal.kind
                    && matches!(&callee.kind, ExpKind::Global(instance) if instance.definition == id)
                {
                    received.get_or_insert(results.len());
                }
            });
        }
        received
    };
    let outputs = concluded.or_else(promised).or_else(received).unwrap_or(0);
    Ty::relation(unifier.fresh_types(first.arguments.len()), unifier.fresh_types(outputs))
}

/// Checks that the interface promises an instance of the definition's type.
fn match_interface(program: &mut Program, id: DefId, diagnostics: &mut Diagnostics) {
    let definition = &program.definitions[id];
    let Some(mut export) = definition.export.clone() else { return };
    if export.signature.is_none() {
        export.scheme = definition.scheme.clone();
    }
    let mut args = vec![None; definition.scheme.params.len()];
    let is_broken = |scheme: &Scheme| scheme.ty.contains(&mut |head| head == Head::Error);
    if !definition.scheme.ty.match_instance(&export.scheme.ty, &mut args)
        && !is_broken(&definition.scheme)
        && !is_broken(&export.scheme)
    {
        let errors_before = diagnostics.error_count();
        if definition.signature.is_none() {
            // Checking the rules against the interface finds the one at fault.
            let (unifier, inferring) = (&mut Unifier::default(), &HashMap::new());
            RuleChecker::new(program, diagnostics, unifier, inferring, definition, &export.scheme)
                .check_all(&mut definition.rules().to_vec(), export.signature);
        }
        if diagnostics.error_count() == errors_before {
            let text =
                |scheme: &Scheme| program.type_text(&scheme.ty, &scheme.params, definition.module);
            let message =
                format!("`{}` does not have the type that the interface declares", definition.name);
            let error =
                diagnostics.error(definition.signature.unwrap_or(definition.name.span), message);
            error.label(format!(
                "expected `{}`, found `{}`",
                text(&export.scheme),
                text(&definition.scheme)
            ));
            if let Some(span) = export.signature {
                error.notes.push((span, "the interface declares it here".to_owned()));
            }
        }
    }
    export.type_args =
        args.into_iter().map(|arg| arg.unwrap_or_else(|| Ty::plain(Head::Error))).collect();
    program.definitions[id].export = Some(export);
}

/// Restates each use through an interface in terms of the definition's own parameters.
fn see_through_interfaces(program: &mut Program) {
    program.for_each_rule_mut(|program, id, rule| {
        rule.for_each_exp_mut(&mut |exp| {
            if let ExpKind::Global(instance) = &mut exp.kind {
                instance.type_args =
                    own_type_args(program, instance, program.definitions[id].module);
            }
        });
    });
}
