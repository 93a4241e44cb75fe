//! Core relations to functions in direct style.
//!
//! Takes a program in which every notation has been elaborated. [`specialise`] and [`memoise`]
//! first rewrite its relations; [`lower`] then runs determinacy and `matching` on each, and gives
//! the `ir`. Afterwards each relation is a tree of tests and calls, and it is known which can fail.
//!
//! Matching and failure depend on each other: a call that cannot fail needs no alternative. So
//! recursive relations are presumed to succeed, and are matched again when an automaton shows
//! otherwise.

mod matching;
pub mod memoise;
pub mod specialise;

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::determinacy;
use crate::analysis::effects::EffectAnalysis;
use crate::base::graph;
use crate::base::ids::{Id, Table};
use crate::ir::{FnId, Function, Functions, Inlining, Passing};
use crate::program::{Body, DefId, Definition, Program, Role};

pub struct Lowered {
    pub functions: Functions,
    /// For each relation, the pairs of rules between which it still backtracks.
    pub backtracking: Table<DefId, BTreeSet<(usize, usize)>>,
}

pub fn lower(program: &Program, effects: &EffectAnalysis, is_determinate: bool) -> Lowered {
    let mut functions: Functions =
        program.definitions.iter().map(|(id, definition)| declaration(id, definition)).collect();
    let mut can_fail: Table<DefId, bool> =
        functions.values().map(|function| function.can_fail).collect();
    let mut backtracking = can_fail.map(|_| BTreeSet::new());
    let references = program.reference_graph();
    let (users, components) = (graph::reversed(&references), graph::components(&references));
    for members in &components.in_order {
        let with_rules = members.iter().filter(|&&id| !program.definitions[id].rules().is_empty());
        let mut matrices: BTreeMap<_, _> = with_rules
            .map(|&id| (id, determinacy::matrix(program, effects, id, is_determinate)))
            .collect();
        let mut automata = BTreeMap::new();
        let mut undecided: BTreeSet<DefId> = matrices.keys().copied().collect();
        while let Some(id) = undecided.pop_first() {
            let matrix = matrices.get_mut(&id).expect("only relations with rules are undecided");
            let automaton = matching::automaton(program, &can_fail, matrix, is_determinate);
            can_fail[id] =
                automaton.can_fail(automaton.start) || program.definitions[id].role == Role::Catch;
            automata.insert(id, automaton);
            for &user in
                users[id].iter().filter(|&&user| can_fail[id] && components.together(user, id))
            {
                automata.remove(&user);
                if !can_fail[user] {
                    undecided.insert(user);
                }
            }
        }
        for (id, mut matrix) in matrices {
            let automaton = automata.remove(&id).unwrap_or_else(|| {
                matching::automaton(program, &can_fail, &mut matrix, is_determinate)
            });
            functions[id.into()].can_fail = can_fail[id];
            let mut made = matching::functions(
                program,
                &matrix,
                &automaton,
                &functions[id.into()],
                FnId::new(functions.len()),
            )
            .into_iter();
            functions[id.into()] = made.next().expect("a relation has a function");
            for part in made {
                functions.push(part);
            }
            backtracking[id] = automaton.backtracking;
        }
    }
    Lowered { functions, backtracking }
}

/// The function of a definition, without a body.
fn declaration(id: DefId, definition: &Definition) -> Function {
    let (inputs, outputs) = definition.inputs_and_outputs(&definition.scheme.ty);
    let mut function = Function {
        origin: id,
        suffix: "".into(),
        module: definition.module,
        type_params: definition.scheme.params.clone(),
        params: Vec::new(),
        passing: Vec::new(),
        outputs: outputs.to_vec(),
        can_fail: matches!(definition.body, Body::Extern(_)) && !definition.is_val,
        vars: Table::default(),
        labels: Table::default(),
        body: None,
        borrows_from: None,
        builds_list: false,
        checks_stack: false,
        inlining: Inlining::Free,
    };
    for ty in inputs {
        function.new_param(ty.clone(), None);
    }
    if let Body::Update(_) = definition.body {
        function.passing.fill(Passing::Value);
    }
    if let Body::Builtin(builtin) = definition.body {
        function.can_fail = builtin.can_fail;
        function.borrows_from = builtin.borrows.then_some(0);
        for (index, ty) in inputs.iter().enumerate() {
            if builtin.kept.contains(&index) || ty.signature().is_some() {
                function.passing[index] = Passing::Value;
            }
        }
    }
    function
}
