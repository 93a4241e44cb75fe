//! Abstractions and the constants of `forall`, after Hannan and Miller's *Enriching a Meta-Language With Higher-Order Features*.

mod escapes;

pub use escapes::add_checks;

use crate::diagnostic::Diagnostics;
use crate::graph;
use crate::ids::Table;
use crate::program::{Body, DataId, GoalKind, Program};
use crate::source::Span;
use crate::types::{Head, Ty};

/// Gives a constructor for variables to each datatype that something binds.
pub fn add_variables(program: &mut Program, diagnostics: &mut Diagnostics) {
    let mut bound: Vec<(Ty, Span, bool)> = Vec::new();
    let mut within = |ty: &Ty, span, may_vary| {
        ty.for_each_part(&mut |part| {
            bound.extend(
                (part.head() == Head::Abs).then(|| (part.args()[0].clone(), span, may_vary)),
            )
        });
    };
    for constructor in program.datatypes.values().flat_map(|datatype| &datatype.constructors) {
        constructor.fields.iter().for_each(|field| within(field, constructor.name.span, false));
    }
    program.aliases.iter().for_each(|alias| within(&alias.scheme.ty, alias.name.span, true));
    for definition in program.definitions.values().filter(|it| !matches!(it.body, Body::Builtin(_)))
    {
        let promised = definition.export.iter().map(|export| &export.scheme);
        promised
            .chain([&definition.scheme])
            .for_each(|scheme| within(&scheme.ty, definition.name.span, true));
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
                datatype
                    .constructors
                    .last_mut()
                    .into_iter()
                    .for_each(|it| it.docs.push(" A variable that is free here.".to_owned()));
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
}

/// The datatypes whose values can hold a variable of one of `sorts`, whatever their type arguments.
pub fn holders(program: &Program, sorts: impl IntoIterator<Item = DataId>) -> Table<DataId, bool> {
    graph::reachable(&graph::reversed(&program.datatype_graph()), sorts)
}
