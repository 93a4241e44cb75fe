//! Hoists constants.
//!
//! Takes the functions, and wraps in `Expr::Constant` each largest closed term that allocates enough
//! to be worth it. Afterwards each thread builds such a term once.

use crate::ir::layout::Layouts;
use crate::ir::{Expr, Functions};
use crate::program::Program;

/// Looking a constant up costs about as much as one allocation.
const FEWEST_ALLOCATIONS: usize = 3;

pub fn hoist(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    for function in
        functions.values_mut().filter(|function| !program.definitions[function.origin].is_val)
    {
        function.for_each_block_mut(&mut |block| {
            for expr in block.exprs_mut() {
                hoist_in(expr, layouts);
            }
        });
    }
}

fn hoist_in(expr: &mut Expr, layouts: &Layouts) {
    let (mut is_closed, mut allocations) = (true, 0);
    expr.walk(&mut |part| match part {
        Expr::Var(..) => is_closed = false,
        Expr::Construct(case, ty, _) => {
            is_closed &= !ty.has_params();
            allocations += usize::from(layouts.is_boxed(case));
        }
        Expr::List(ty, parts) => {
            is_closed &= !ty.has_params();
            allocations += parts.len() - 1;
        }
        Expr::Relation(target) | Expr::Val(target) => {
            is_closed &= !target.type_args.iter().any(|ty| ty.has_params())
        }
        Expr::Compare(..) | Expr::Constant(..) | Expr::Rebuilt(_) | Expr::Changed(_) => {}
    });
    match expr {
        _ if allocations < FEWEST_ALLOCATIONS => {}
        Expr::Construct(_, ty, _) | Expr::List(ty, _) if is_closed => {
            *expr = Expr::Constant(ty.clone(), Box::new(expr.clone()))
        }
        _ => {
            for part in expr.children_mut() {
                hoist_in(part, layouts);
            }
        }
    }
}
