//! Abstractions and the constants of `forall`, after Hannan and Miller's *Enriching a Meta-Language With Higher-Order Features*.
//!
//! Takes a typed program, in which an abstraction is already calls of built-ins: `constant` makes a
//! fresh variable, `close` binds it, and `apply` substitutes. After [`add_variables`], each *sort*,
//! a datatype whose variables something binds, has a constructor for them. After [`add_checks`],
//! which needs scheduled rules, a rule fails where a constant would leave its scope.
//! [`settle_checks`] completes those checks that depend on a type parameter.

mod escapes;
mod pending;

pub use escapes::add_checks;
pub use pending::settle_checks;

use std::collections::BTreeMap;

use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{Body, DataId, DefId, GoalKind, Program, Role};

/// Gives a constructor for variables to each datatype that something binds.
pub fn add_variables(program: &mut Program, diagnostics: &mut Diagnostics) {
    let mut bound: Vec<(Ty, Span, bool)> = Vec::new();
    let mut within = |ty: &Ty, span, may_vary| {
        ty.for_each_part(&mut |part| {
            if part.head() == Head::Abs {
                bound.push((part.args()[0].clone(), span, may_vary));
            }
        });
    };
    for constructor in program.datatypes.values().flat_map(|datatype| &datatype.constructors) {
        for field in &constructor.fields {
            within(field, constructor.name.span, false);
        }
    }
    for alias in &program.aliases {
        within(&alias.scheme.ty, alias.name.span, true);
    }
    for definition in program.definitions.values().filter(|it| !matches!(it.body, Body::Builtin(_)))
    {
        let promised = definition.export.iter().map(|export| &export.scheme);
        for scheme in promised.chain([&definition.scheme]) {
            within(&scheme.ty, definition.name.span, true);
        }
    }
    for rule in program.definitions.values().flat_map(|definition| definition.rules()) {
        rule.for_each_goal(&mut |goal| {
            if let GoalKind::Call { callee, results, .. } = &goal.kind
                && ["constant", "parameter"].iter().any(|name| program.calls_builtin(goal, name))
            {
                bound.push((callee.outputs()[0].clone(), results[0].span, false));
            }
        });
    }
    for (ty, span, may_vary) in bound {
        match ty.head() {
            Head::Param(_) if may_vary => {}
            Head::Data(data) if program.datatypes[data].is_sort => {}
            Head::Data(data)
                if program.datatypes[data].external.is_none()
                    && program.datatypes[data].context.is_none() =>
            {
                program.add_variant(&ty, "Variable", vec![Ty::plain(Head::Variable)]);
                let datatype = &mut program.datatypes[data];
                datatype.is_sort = true;
                if let Some(variable) = datatype.constructors.last_mut() {
                    variable.docs.push(" A variable that is free here.".to_owned());
                }
            }
            _ if ty == Ty::unit() || ty.has_params() => {
                let error =
                    diagnostics.error(span, "nothing tells which datatype this variable is of");
                error.help("only a value of one datatype can be bound");
            }
            _ => {
                let text = program.type_text(&ty, &[], program.roots[0]);
                diagnostics
                    .error(span, format!("a variable of type `{text}` cannot be bound"))
                    .help("only a datatype has variables; wrap this type in one");
            }
        }
    }
    refuse_cycles(program, diagnostics);
    refuse_captured_binders(program, diagnostics);
}

/// Closing follows a cycle once, so a variable would stay free in its further laps.
fn refuse_cycles(program: &Program, diagnostics: &mut Diagnostics) {
    let sorts = program.datatypes.ids().filter(|&data| program.datatypes[data].is_sort);
    let holds_variables = holders(program, sorts);
    for (_, datatype) in
        program.datatypes.iter().filter(|(data, it)| it.is_cyclic && holds_variables[*data])
    {
        let error = diagnostics.error(
            datatype.name.span,
            format!("the cyclic datatype `{}` can hold a bound variable", datatype.name),
        );
        error.help(
            "no binder reaches into a cycle; use `cyclic` or binders for these terms, not both",
        );
    }
}

/// The frames of a context hold the variables of its binders, which a term must not.
fn refuse_captured_binders(program: &Program, diagnostics: &mut Diagnostics) {
    let opens = |&id: &DefId| {
        let mut goals = program.definitions[id].rules().iter().flat_map(|rule| &rule.premises);
        matches!(program.definitions[id].role, Role::Context { .. })
            && goals.any(|goal| program.calls_builtin(goal, "constant"))
    };
    let mut nesting = program.reference_graph();
    for used in nesting.values_mut() {
        used.retain(|&id| matches!(program.definitions[id].role, Role::Context { .. }));
    }
    let goes_under =
        graph::reachable(&graph::reversed(&nesting), program.definitions.ids().filter(opens));
    let is_refused = |head| matches!(head, Head::Data(data) if program.datatypes[data].context.is_some_and(|context| goes_under[context]));
    for constructor in
        program.datatypes.values().filter(|it| it.context.is_none()).flat_map(|it| &it.constructors)
    {
        if constructor.fields.iter().any(|field| field.contains(&mut |head| is_refused(head))) {
            let error = diagnostics.error(
                constructor.name.span,
                format!("`{}` holds a context that goes under a binder", constructor.name),
            );
            error.help("such a context can be plugged, but not kept in a term");
        }
    }
}

/// For each sort, the datatypes that can hold its variables.
pub struct Holders(BTreeMap<DataId, Table<DataId, bool>>);

impl Holders {
    pub fn new(program: &Program) -> Self {
        let sorts = program.datatypes.ids().filter(|&data| program.datatypes[data].is_sort);
        Self(sorts.map(|sort| (sort, holders(program, [sort]))).collect())
    }

    /// Whether a `ty` can hold a variable of the type `sort`, whatever its type parameters stand for.
    pub fn can_hold(&self, ty: &Ty, sort: &Ty) -> bool {
        let Head::Data(sort) = sort.head() else { return false };
        ty.contains(&mut |head| matches!(head, Head::Data(data) if self.0[&sort][data]))
    }

    /// Likewise, for some types of its parameters.
    pub fn may_hold(&self, ty: &Ty, sort: &Ty) -> bool {
        ty.has_params() || self.can_hold(ty, sort)
    }
}

/// The datatypes whose values can hold a variable of one of `sorts`, whatever their type arguments.
pub fn holders(program: &Program, sorts: impl IntoIterator<Item = DataId>) -> Table<DataId, bool> {
    graph::reachable(&graph::reversed(&program.datatype_graph()), sorts)
}
