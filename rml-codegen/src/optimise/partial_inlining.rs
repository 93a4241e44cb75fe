//! Partial inlining: splits a function that recurses over a tree into a fast path and the rest.
//!
//! Takes functions with their stack checks. Half of the calls of such a function end in a base
//! case, so those arms stay in a small function, which calls a copy of the original for the others.
//! rustc inlines the small one, and afterwards a base case pays for no frame and no stack check.

use super::stack_checks::Recursion;
use crate::ir::{
    Access, Arm, Block, Call, End, Expr, FnId, Function, Functions, Inlining, Passing, liveness,
};
use crate::program::{Case, Program, Role};

const LARGEST_BASE_CASE: usize = 6;
const LARGEST_FAST_PATH: usize = 16;

pub fn split_base_cases(functions: &mut Functions, recursion: &Recursion) {
    // The copies of a function count as that function.
    let mut recursive_calls = functions.map(|_| 0);
    for function in functions.values() {
        function.for_each_call(&mut |call| {
            if let Some(target) =
                call.target().filter(|it| functions[it.function].origin == function.origin)
            {
                recursive_calls[target.function] += 1;
            }
        });
    }
    for id in functions
        .ids()
        .filter(|&id| recursive_calls[id] > 1 && recursion.reaches_cycle[id] == Some(id))
    {
        let function = &functions[id];
        let rest = FnId(functions.len() as u32);
        let is_piece = matches!(&*function.suffix, "part" | "step" | "steps");
        let Some(mut fast_path) = fast_path(function, rest, recursion).filter(|_| !is_piece) else {
            continue;
        };
        let suffix = format!("{}_branch", function.suffix).trim_start_matches('_').into();
        liveness::analyse(&mut fast_path);
        functions.push(Function { suffix, inlining: Inlining::Never, ..functions[id].clone() });
        let function = &mut functions[id];
        (function.body, function.inlining, function.checks_stack, function.builds_list) =
            (Some(fast_path), Inlining::Wanted, false, false);
    }
}

/// A machine is so large that LLVM would inline nothing into it, not even a test of one constructor.
pub fn inline_flat_tests(program: &Program, functions: &mut Functions) {
    if !program.definitions.values().any(|it| it.role == Role::Machine) {
        return;
    }
    let only_returns =
        |block: &&Block| block.stmts.is_empty() && matches!(block.end, End::Return(_) | End::Fail);
    for function in functions
        .values_mut()
        .filter(|it| matches!(program.definitions[it.origin].role, Role::Dynamic | Role::Test))
    {
        if function.body.as_ref().is_some_and(|body| {
            body.stmts.is_empty()
                && matches!(body.end, End::Switch { .. })
                && body.end.children().iter().all(only_returns)
        }) {
            function.inlining = Inlining::Always;
        }
    }
}

fn fast_path(function: &Function, rest: FnId, recursion: &Recursion) -> Option<Block> {
    let body = function.body.as_ref().filter(|body| body.stmts.is_empty())?;
    let End::Switch { subject, access, arms, default } = &body.end else { return None };
    let is_base_case =
        |block: &Block| block.size() <= LARGEST_BASE_CASE && is_cheap(block, recursion);
    let (base_cases, branches): (Vec<&Arm>, Vec<&Arm>) =
        arms.iter().partition(|arm| is_base_case(&arm.body));
    let base_default = default.as_ref().filter(|default| is_base_case(default));
    let size: usize = base_cases
        .iter()
        .map(|arm| &arm.body)
        .chain(base_default.map(Box::as_ref))
        .map(Block::size)
        .sum();
    if !matches!(arms[0].cases[0], Case::Variant(..))
        || branches.is_empty()
        || !(1..=LARGEST_FAST_PATH).contains(&size)
    {
        return None;
    }
    let args = function.params.iter().zip(&function.passing);
    let args = args.map(|(&param, &passing)| {
        Expr::Var(param, if passing == Passing::Value { Access::Value } else { Access::Reference })
    });
    let onward =
        Block::from(End::TailCall(Call::new(rest, function.own_type_args(), args.collect())));
    let mut arms: Vec<Arm> = base_cases.into_iter().cloned().collect();
    if base_default.is_some() {
        let cases = branches.iter().flat_map(|arm| arm.cases.clone()).collect();
        arms.push(Arm { cases, fields: Vec::new(), moves: false, body: onward.clone() });
    }
    let default = Some(base_default.cloned().unwrap_or(Box::new(onward)));
    Some(End::Switch { subject: *subject, access: *access, arms, default }.into())
}

/// It does not recurse, repeat or build much.
fn is_cheap(block: &Block, recursion: &Recursion) -> bool {
    let mut is_cheap = true;
    block.walk(&mut |block| {
        let is_plain = |call: &&Call| {
            call.target().is_some_and(|target| recursion.reaches_cycle[target.function].is_none())
        };
        let is_flat = |expr: &&Expr| expr.children().len() < 2 || matches!(expr, Expr::Compare(..));
        is_cheap &= block.calls().iter().all(is_plain)
            && block.exprs().iter().all(is_flat)
            && !matches!(block.end, End::Repeat(_));
    });
    is_cheap
}
