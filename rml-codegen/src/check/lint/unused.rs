//! Variables and definitions that nothing uses, and variables that were meant to be constructors.

use crate::base::diagnostic::{Diagnostics, closest};
use crate::base::graph;
use crate::base::lint::Lint;
use crate::program::types::{Head, Ty};
use crate::program::{Case, ExpKind, ModuleId, Program, Role, Rule};
use crate::syntax::Name;

pub fn warn(program: &Program, diagnostics: &mut Diagnostics) {
    let exported =
        program.definitions.iter().filter(|(_, it)| it.export.is_some() || it.role != Role::Plain);
    let is_used = graph::reachable(&program.reference_graph(), exported.map(|(id, _)| id));
    for (id, definition) in program.as_written() {
        let name = &definition.name;
        if !is_used[id] && !name.text.starts_with('_') {
            let kind = if definition.is_val { "val" } else { "relation" };
            diagnostics
                .warning(
                    Lint::UnusedRelation,
                    name.span,
                    format!("the {kind} `{name}` is never used"),
                )
                .label("not in the interface, and nothing in the interface needs it");
        }
        for rule in definition.rules() {
            warn_of_variables(program, definition.module, rule, diagnostics);
        }
    }
}

fn warn_of_variables(
    program: &Program,
    module: ModuleId,
    rule: &Rule,
    diagnostics: &mut Diagnostics,
) {
    let mut is_used = rule.locals.map(|_| false);
    rule.for_each_exp(&mut |exp| {
        if let ExpKind::Local(local) = exp.kind {
            is_used[local] = true;
        }
    });
    for (id, local) in rule.locals.iter() {
        let Some(name) = local.name.as_ref().filter(|name| !name.text.starts_with('_')) else {
            continue;
        };
        let grammar = program
            .definitions
            .values()
            .filter(|it| matches!(it.role, Role::Dynamic | Role::Context { .. }));
        let is_capital = !is_used[id] && name.text.starts_with(char::is_uppercase);
        if let Some(meant) =
            is_capital.then(|| closest(&name.text, grammar.map(|it| &*it.name.text))).flatten()
        {
            let message = format!("`{name}` is a variable, which matches anything");
            diagnostics
                .warning(Lint::MisspeltConstructor, name.span, message)
                .help(format!("did you mean `{meant}`?"));
        } else if let Some(meant) = meant_constructor(program, module, name, &local.ty, is_used[id])
        {
            diagnostics
                .warning(
                    Lint::MisspeltConstructor,
                    name.span,
                    format!("`{name}` is a variable, which matches anything"),
                )
                .help(format!("did you mean the constructor `{meant}`?"));
        } else if !is_used[id] {
            diagnostics
                .warning(
                    Lint::UnusedVariable,
                    name.span,
                    format!("the variable `{name}` is never used"),
                )
                .help(format!("write `_` or `_{name}`"));
        }
    }
}

/// The constructor of `ty` that `name` resembles.
fn meant_constructor(
    program: &Program,
    module: ModuleId,
    name: &Name,
    ty: &Ty,
    is_used: bool,
) -> Option<String> {
    let is_capital = |text: &str| text.starts_with(char::is_uppercase);
    if is_used && (name.text.len() < 3 || !is_capital(&name.text)) {
        return None;
    }
    let (names, home): (Vec<&str>, _) = match ty.head() {
        Head::Bool => (vec!["true", "false"], None),
        Head::List => (vec!["nil"], None),
        Head::Option => (vec!["NONE"], None),
        Head::Data(data) => {
            let constructors = program.datatypes[data].written().iter();
            (constructors.map(|constructor| &*constructor.name.text).collect(), Some(data))
        }
        _ => return None,
    };
    // `add` for something of `ADD`'s type is an ordinary variable; `True` for `true` is not.
    let alike = names
        .iter()
        .copied()
        .filter(|other| is_capital(&name.text) || !is_capital(other) && name.text.len() > 2);
    let meant = names
        .iter()
        .copied()
        .find(|&other| other == &*name.text)
        .or_else(|| closest(&name.text, alike))?;
    let Some(data) = home else { return Some(meant.to_owned()) };
    let index = names.iter().position(|&other| other == meant)?;
    let has_fields = !program.datatypes[data].constructors[index].fields.is_empty();
    (!has_fields || !is_used).then(|| program.case_text(&Case::Variant(data, index), module))
}
