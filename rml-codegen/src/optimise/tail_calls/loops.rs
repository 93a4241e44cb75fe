//! Turns a function's tail calls of itself into repetition, also those under `::`.

use super::tail_callee;
use crate::ir::{Argument, Block, Call, End, Expr, FnId, Function, Source, Stmt};

pub fn close(id: FnId, function: &mut Function) {
    let type_params = function.type_params.len();
    let mut builds_list = false;
    function.for_each_block_mut(&mut |block| {
        builds_list |= push_before_recursion(id, type_params, block);
        if tail_callee(&block.end, type_params) == Some(id)
            && let End::TailCall(Call { args, .. }) = std::mem::replace(&mut block.end, End::Fail)
        {
            block.end = End::Repeat(
                args.into_iter().map(|value| Argument { value, source: Source::Plain }).collect(),
            );
        }
    });
    function.builds_list = builds_list;
}

/// Rewrites `let rest = f(..)?; x :: rest` as `push(x); f(..)`.
fn push_before_recursion(id: FnId, type_params: usize, block: &mut Block) -> bool {
    let (Some(Stmt::Call(binders, call)), End::Return(results)) = (block.stmts.last(), &block.end)
    else {
        return false;
    };
    let (&[Some(rest)], [list @ Expr::List(_, parts)]) = (&binders[..], &results[..]) else {
        return false;
    };
    let mut uses = 0;
    list.for_each_var(&mut |var| uses += usize::from(var == rest));
    let end = End::TailCall(call.clone());
    let Some((tail, elements)) = parts.split_last() else { return false };
    if tail.as_var() != Some(rest) || uses != 1 || tail_callee(&end, type_params) != Some(id) {
        return false;
    }
    let pushes: Vec<_> = elements.iter().cloned().map(Stmt::Push).collect();
    block.stmts.pop();
    block.stmts.extend(pushes);
    block.end = end;
    true
}
