//! What the emitter finds out about the whole program before it writes.

use std::collections::BTreeSet;

use crate::base::graph;
use crate::base::ids::Table;
use crate::elaborate::binders;
use crate::ir::Expr;
use crate::optimise::Compiled;
use crate::program::types::{Ability, Head, Ty};
use crate::program::{Abilities, Body, DataId, Definition, Program, Role, Visibility};

/// Whether the public function of a definition takes the bound unknowns out of its results.
pub fn resolves_results(abilities: &Abilities<'_>, definition: &Definition) -> bool {
    let Some(export) = definition.export.as_ref().filter(|_| !definition.is_val) else {
        return false;
    };
    let results = Ty::new(Head::Tuple, definition.inputs_and_outputs(&export.scheme.ty).1.to_vec());
    let mut has_bounds = true;
    let need =
        &mut |param: usize, ability| has_bounds &= export.scheme.params[param].bounds.has(ability);
    abilities.holds_unknowns(&results)
        && abilities.require(Ability::Unify, &results, None, need).is_ok()
        && has_bounds
}

/// The datatypes that Rust code outside can meet.
pub fn public_types(compiled: &Compiled) -> Table<DataId, bool> {
    let program = &compiled.program;
    let is_exported =
        |visibility| matches!(visibility, Visibility::Public | Visibility::Abstract(_));
    let mut roots: Vec<_> = program
        .datatypes
        .ids()
        .filter(|&data| {
            let datatype = &program.datatypes[data];
            is_exported(datatype.visibility) || datatype.all_attributes().next().is_some()
        })
        .collect();
    for definition in program.definitions.values() {
        let seen = match &definition.body {
            Body::Extern(_) => Some(&definition.scheme),
            _ if definition.role == Role::Entity => Some(&definition.scheme),
            _ => definition.export.as_ref().map(|export| &export.scheme),
        };
        if let Some(scheme) = seen {
            scheme.ty.for_each_head(&mut |head| {
                if let Head::Data(data) = head {
                    roots.push(data);
                }
            });
        }
    }
    graph::reachable(&program.datatype_graph(), roots)
}

pub fn holds_variables(program: &Program) -> Option<Table<DataId, bool>> {
    let sorts: Vec<_> =
        program.datatypes.ids().filter(|&data| program.datatypes[data].is_sort).collect();
    (!sorts.is_empty()).then(|| binders::holders(program, sorts))
}

pub fn memoised(program: &Program) -> BTreeSet<DataId> {
    let (recall, mut datatypes) = (program.builtin("recall"), BTreeSet::new());
    for rule in program.definitions.values().flat_map(Definition::rules) {
        rule.for_each_instance(&mut |instance, _| {
            if let Some(Head::Data(data)) =
                instance.type_args.first().filter(|_| instance.definition == recall).map(Ty::head)
            {
                datatypes.insert(data);
            }
        });
    }
    datatypes
}

pub fn compared_by_identity(compiled: &Compiled) -> BTreeSet<DataId> {
    let mut datatypes = BTreeSet::new();
    for function in compiled.functions.values() {
        function.for_each_expr(&mut |expr| {
            let Expr::Rebuilt(parts) = expr else { return };
            let heads =
                parts[2..].iter().filter_map(Expr::as_var).map(|var| function.vars[var].ty.head());
            datatypes.extend(
                heads.filter_map(
                    |head| {
                        if let Head::Data(data) = head { Some(data) } else { None }
                    },
                ),
            );
        });
    }
    datatypes
}
