//! Lets a traversal that only rebuilds say that nothing has changed, so that it clones nothing there.
//!
//! ```text
//! subst(VAR k) = if k == j { v } else { VAR k }     changed(VAR k) = if k == j { Some(v) } else { None }
//! subst(LAM b) = LAM(subst(b))                      changed(LAM b) = if let Some(c) = changed(b) { Some(LAM(c)) } else { None }
//!
//! subst(t) = changed(t) or else t
//! ```

use std::collections::BTreeMap;

use super::gives_back;
use crate::ir::{
    Access, Arm, Binder, Block, Call, Callee, End, Expr, FnId, Function, Functions, Passing, Stmt,
    liveness,
};
use crate::program::types::{Head, Ty};
use crate::program::{Case, Program, Role};

/// Each function that is treated so, with the parameter that it goes through.
type Traversals = BTreeMap<FnId, usize>;

pub fn report_changes(program: &Program, functions: &mut Functions) {
    let is_plain = |function: &Function| program.definitions[function.origin].role != Role::Catch;
    let candidates = functions.iter().filter(|(_, function)| is_plain(function));
    let mut traversals: Traversals =
        candidates.filter_map(|(id, it)| Some((id, traversed(it)?))).collect();
    loop {
        let before = traversals.clone();
        traversals.retain(|&id, &mut param| only_rebuilds(&functions[id], param, &before));
        if traversals.len() == before.len() {
            break;
        }
    }
    let first = functions.len() as u32;
    let copies: BTreeMap<_, _> = traversals.keys().copied().zip((first..).map(FnId)).collect();
    for (&id, &param) in &traversals {
        let copy = changed(&functions[id], param, &copies);
        let copy = functions.push(copy);
        call_and_default(&mut functions[id], param, copy);
    }
}

fn traversed(function: &Function) -> Option<usize> {
    let mut original = None;
    function.for_each_expr(&mut |expr| {
        if let Expr::Rebuilt(parts) = expr {
            original = parts[0].as_var();
        }
    });
    let is_simple = function.outputs.len() == 1 && !function.is_loop();
    function.params.iter().position(|&param| is_simple && Some(param) == original)
}

/// Whether each rebuilt node is returned at once, from children that serve nothing else; and no
/// callee could give the parameter back unnoticed.
fn only_rebuilds(function: &Function, param: usize, traversals: &Traversals) -> bool {
    let (whole, mut is_passed_on) = (function.params[param], false);
    let (mut uses, mut made_from) = (function.vars.map(|_| 0), BTreeMap::new());
    let (mut rebuilt, mut returned) = (0, Vec::new());
    function.for_each_expr(&mut |expr| match expr {
        Expr::Var(var, _) => uses[*var] += 1,
        Expr::Rebuilt(_) => rebuilt += 1,
        _ => {}
    });
    function.for_each_block(&mut |block| {
        is_passed_on |=
            block.calls().iter().flat_map(|call| &call.args).any(|arg| arg.as_var() == Some(whole));
        for (results, call) in bound_calls(block) {
            if let Some(&param) = call.target().and_then(|it| traversals.get(&it.function)) {
                made_from.extend(results[0].zip(call.args[param].as_var()));
            }
        }
        match &block.end {
            End::Return(results) => returned.extend(rebuilt_parts(&results[0]).map(<[_]>::to_vec)),
            End::Switch { subject, .. } => uses[*subject] += 1,
            End::Jump(_, args) => {
                is_passed_on |= args.iter().any(|arg| arg.as_var() == Some(whole))
            }
            _ => {}
        }
    });
    let is_child = |pair: &[Expr]| {
        pair[1]
            .as_var()
            .is_some_and(|new| uses[new] == 2 && made_from.get(&new).copied() == pair[0].as_var())
    };
    !is_passed_on
        && returned.len() == rebuilt
        && returned
            .iter()
            .all(|parts| parts[0].as_var() == Some(whole) && parts[2..].chunks(2).all(is_child))
}

fn rebuilt_parts(expr: &Expr) -> Option<&[Expr]> {
    if let Expr::Rebuilt(parts) = expr { Some(parts) } else { None }
}

fn bound_calls(block: &Block) -> impl Iterator<Item = (&Vec<Binder>, &Call)> {
    let stmts = block.stmts.iter().filter_map(|stmt| {
        if let Stmt::Call(results, call) = stmt { Some((results, call)) } else { None }
    });
    stmts.chain(if let End::Try(results, call, _) = &block.end {
        Some((results, call))
    } else {
        None
    })
}

fn option(ty: &Ty) -> Ty {
    Ty::new(Head::Option, vec![ty.clone()])
}

fn changed(original: &Function, param: usize, copies: &BTreeMap<FnId, FnId>) -> Function {
    let (whole, result) = (original.params[param], &original.outputs[0]);
    let suffix = format!("{}_changed", original.suffix).trim_start_matches('_').into();
    let mut copy = Function { suffix, outputs: vec![option(result)], ..original.clone() };
    let mut children = BTreeMap::new();
    original.for_each_expr(&mut |expr| {
        let pairs = rebuilt_parts(expr).into_iter().flat_map(|parts| parts[2..].chunks(2));
        children.extend(pairs.filter_map(|pair| pair[1].as_var().zip(pair[0].as_var())));
    });
    for (&child, &old) in &children {
        let new = &mut copy.vars[child];
        new.ty = option(&new.ty);
        new.name = new
            .name
            .take()
            .or(original.vars[old].name.as_ref().map(|old| format!("new_{old}").into()));
    }
    let wrapped = |case, fields| End::Return(vec![Expr::Construct(case, option(result), fields)]);
    let mut body = copy.body.take().expect("a traversal has a body");
    gives_back(&mut body, whole, &mut |value| *value = whole.into());
    body.walk_mut(&mut |block| {
        let stmts = block.stmts.iter_mut().filter_map(|stmt| {
            if let Stmt::Call(results, call) = stmt { Some((results, call)) } else { None }
        });
        let tried = if let End::Try(results, call, _) = &mut block.end {
            Some((results, call))
        } else {
            None
        };
        for (results, call) in stmts.chain(tried) {
            if let (&[Some(result)], Callee::Function(target)) = (&results[..], &mut call.callee)
                && children.contains_key(&result)
            {
                target.function = copies[&target.function];
            }
        }
        block.end = match std::mem::replace(&mut block.end, End::Fail) {
            End::Return(mut results) => match results.remove(0) {
                Expr::Rebuilt(mut parts) => End::Return(vec![Expr::Changed(parts.split_off(1))]),
                value if value.as_var() == Some(whole) => wrapped(Case::None, Vec::new()),
                value => wrapped(Case::Some, vec![value]),
            },
            End::TailCall(call) => {
                let value = copy.new_var(result.clone(), None);
                block.stmts.push(Stmt::Call(vec![Some(value)], call));
                wrapped(Case::Some, vec![value.into()])
            }
            other => other,
        };
    });
    liveness::analyse(&mut body);
    copy.body = Some(body);
    copy
}

/// Makes `function` ask its `copy`, and give its parameter if nothing has changed.
fn call_and_default(function: &mut Function, param: usize, copy: FnId) {
    let access = |passing: &Passing| {
        if *passing == Passing::Value { Access::Value } else { Access::Reference }
    };
    let args = function
        .params
        .iter()
        .zip(&function.passing)
        .map(|(&var, passing)| Expr::Var(var, access(passing)));
    let call = Call::new(copy, function.own_type_args(), args.collect());
    let result = function.outputs[0].clone();
    let (subject, new) = (
        function.new_var(option(&result), Some("changed".into())),
        function.new_var(result, Some("new".into())),
    );
    let arm = |case, fields, value: Expr| Arm {
        cases: vec![case],
        fields,
        moves: true,
        body: End::Return(vec![value]).into(),
    };
    let arms = vec![
        arm(Case::Some, vec![Some(new)], new.into()),
        Arm {
            moves: false,
            ..arm(Case::None, Vec::new(), Expr::Var(function.params[param], Access::Clone))
        },
    ];
    let end = End::Switch { subject, access: Access::Value, arms, default: None };
    let mut body = Block::new(vec![Stmt::Call(vec![Some(subject)], call)], end);
    liveness::analyse(&mut body);
    function.body = Some(body);
}
