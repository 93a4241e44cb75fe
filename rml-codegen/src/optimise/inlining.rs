//! Puts each conditional, and each term under `...`, back where it was written.
//!
//! Takes functions in which an `if` is a relation of its own, as the passes for entities and
//! unknowns need it. Afterwards it is a branch of its rule, so that a call in it can be a tail call,
//! and it borrows what it only reads.

use crate::base::ids::{Id, Table};
use crate::ir::{Binder, Block, Call, End, Expr, FnId, Function, Functions, Label, Stmt, Var};
use crate::program::{Program, Role};

/// What a conditional that is called more than once may add.
const MOST_GROWTH: usize = 40;

pub fn inline_conditionals(program: &Program, functions: &mut Functions) {
    let mut callers: Table<FnId, Vec<FnId>> = functions.map(|_| Vec::new());
    for (id, function) in functions.iter() {
        function.for_each_call(&mut |call| {
            if let Some(target) = call.target() {
                callers[target.function].push(id);
            }
        });
    }
    // An inner conditional comes after the one around it.
    for id in functions.ids().collect::<Vec<_>>().into_iter().rev() {
        let growth = functions[id].size() * callers[id].len().saturating_sub(1);
        if !is_inlined(program, &functions[id]) || growth > MOST_GROWTH || callers[id].contains(&id)
        {
            continue;
        }
        let callee = functions[id].clone();
        callers[id].dedup();
        for &caller in &callers[id] {
            let caller = &mut functions[caller];
            let Some(mut body) = caller.body.take() else { continue };
            body.walk_mut(&mut |block| inline_in(caller, block, id, &callee));
            caller.body = Some(body);
        }
    }
}

fn is_inlined(program: &Program, function: &Function) -> bool {
    let mut has_own_frame = false;
    function.for_each_call(&mut |call| {
        let is_builtin =
            |name| call.target().is_some_and(|it| it.function == program.builtin(name).into());
        has_own_frame |= ["locate", "framed"].into_iter().any(is_builtin);
    });
    let tests_first = |body: &Block| {
        matches!(&body.end, End::If(Expr::Var(flag, _), _) if function.params.first() == Some(flag))
            && body.stmts.is_empty()
    };
    program.definitions[function.origin].role == Role::Outlined
        && function.body.as_ref().is_some_and(|body| tests_first(body) || only_builds(body))
        && !has_own_frame
}

/// Like the element of a list under `...`, it takes its arguments apart and makes a term of them.
fn only_builds(body: &Block) -> bool {
    body.calls().is_empty()
        && match &body.end {
            End::Return(_) => true,
            End::Switch { arms, default: None, .. } => {
                matches!(&arms[..], [arm] if only_builds(&arm.body))
            }
            _ => false,
        }
}

fn inline_in(caller: &mut Function, block: &mut Block, id: FnId, callee: &Function) {
    let type_params = caller.type_params.len();
    let is_site = |call: &Call| {
        call.target().is_some_and(|it| it.function == id && it.is_at_own_types(type_params))
            && callee.type_params.len() == type_params
    };
    let mut returns = false;
    callee.for_each_block(&mut |block| {
        returns |= matches!(block.end, End::Return(_) | End::TailCall(_))
    });
    for stmt in std::mem::take(&mut block.stmts) {
        match stmt {
            Stmt::Call(results, call) if returns && is_site(&call) => {
                let body = conditional(caller, callee, call.args, &mut block.stmts);
                block.stmts.push(joined(caller, body, &results, callee));
            }
            other => block.stmts.push(other),
        }
    }
    if let End::TailCall(call) = &block.end
        && is_site(call)
    {
        let args = call.args.clone();
        block.end = conditional(caller, callee, args, &mut block.stmts).end;
    }
}

/// The callee's body, with the condition in its place.
fn conditional(
    caller: &mut Function,
    callee: &Function,
    args: Vec<Expr>,
    before: &mut Vec<Stmt>,
) -> Block {
    let condition = args.first().cloned();
    let mut body = instantiate(caller, callee, args, before);
    if let End::If(test, _) = &mut body.end
        && let Some(condition @ Expr::Compare(..)) = condition
    {
        *test = condition;
    }
    body.walk_mut(&mut return_directly);
    body
}

/// Rewrites `let x = e; x` as `e`, which is the form that later passes look for.
fn return_directly(block: &mut Block) {
    if let (Some(Stmt::Let(var, value)), End::Return(results)) =
        (block.stmts.last(), &mut block.end)
        && let [result] = &mut results[..]
        && result.as_var() == Some(*var)
    {
        *result = value.clone();
        block.stmts.pop();
    }
}

/// Makes `body` give its results to the statements after it.
fn joined(caller: &mut Function, mut body: Block, results: &[Binder], callee: &Function) -> Stmt {
    let label = caller.labels.push(0);
    let wanted = |values: Vec<Expr>| {
        values
            .into_iter()
            .zip(results)
            .filter(|(_, result)| result.is_some())
            .map(|it| it.0)
            .collect()
    };
    body.walk_mut(&mut |block| {
        block.end = match std::mem::replace(&mut block.end, End::Fail) {
            End::Return(values) => End::Jump(label, wanted(values)),
            End::TailCall(call) => {
                let vars: Vec<_> =
                    callee.outputs.iter().map(|ty| caller.new_var(ty.clone(), None)).collect();
                block.stmts.push(Stmt::Call(vars.iter().copied().map(Some).collect(), call));
                End::Jump(label, wanted(vars.into_iter().map(Expr::from).collect()))
            }
            other => other,
        };
    });
    Stmt::Labelled { label, params: results.iter().flatten().copied().collect(), body }
}

/// A copy of the callee's body with variables of the caller. The statements that bind its parameters go to `before`.
pub fn instantiate(
    caller: &mut Function,
    callee: &Function,
    args: Vec<Expr>,
    before: &mut Vec<Stmt>,
) -> Block {
    let mut vars = callee.vars.map(|var| caller.vars.push(var.clone()));
    let first_label = caller.labels.len();
    for &rule in callee.labels.values() {
        caller.labels.push(rule);
    }
    for (&param, arg) in callee.params.iter().zip(args) {
        match arg.as_var() {
            Some(var) => vars[param] = var,
            None => before.push(Stmt::Let(vars[param], arg)),
        }
    }
    let mut body = callee.body.clone().expect("only a function with a body is inlined");
    body.rename(&|var: Var| vars[var], &|label: Label| Label::new(first_label + label.index()));
    body
}
