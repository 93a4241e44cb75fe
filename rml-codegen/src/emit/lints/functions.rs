//! The lints that depend on types, or on how values flow, which the tokens do not show.

use super::Lints;
use crate::emit::Emitter;
use crate::ir::{Block, Call, End, Expr, FnId, Function, Stmt, Var};
use crate::program::comparison::Outcomes;
use crate::program::types::{Head, Ty};
use crate::program::{Case, DataId, LIBRARY};
use crate::syntax::Literal;

/// A variant of no more parts than this is far below clippy's 200 bytes.
const SMALL_VARIANT: usize = 4;

impl Emitter<'_> {
    pub(super) fn check_functions(&self, lints: &mut Lints) {
        let compiled = self.compiled;
        for data in compiled.program.datatypes.ids() {
            lints.clippy("large_enum_variant", self.may_be_large(data));
        }
        for (id, function) in compiled.functions.iter().filter(|it| compiled.is_used[it.0]) {
            let definition = &compiled.program.definitions[function.origin];
            let mut has_unit = definition.module != LIBRARY
                && function
                    .vars
                    .values()
                    .map(|it| &it.ty)
                    .chain(&function.outputs)
                    .any(|it| *it == Ty::unit());
            function.for_each_expr(&mut |expr| match expr {
                Expr::Compare(wanted, possible, operands) => {
                    let is_equality =
                        [*wanted, possible.without(*wanted)].contains(&Outcomes::EQUAL);
                    comparison(function, is_equality, operands, lints);
                }
                Expr::Val(target) => {
                    has_unit |= compiled.functions[target.function].outputs[0]
                        .substitute(&target.type_args)
                        == Ty::unit();
                }
                Expr::Constant(ty, _) => has_unit |= *ty == Ty::unit(),
                _ => {}
            });
            lints.clippy("let_unit_value", has_unit);
            lints.clippy("unit_arg", has_unit);
            self.check_flow(id, function, lints);
        }
    }

    fn may_be_large(&self, data: DataId) -> bool {
        fn parts(ty: &Ty) -> usize {
            match ty.head() {
                Head::Tuple | Head::Option | Head::Data(_) => {
                    1 + ty.args().iter().map(parts).sum::<usize>()
                }
                _ => 1,
            }
        }
        let datatype = &self.compiled.program.datatypes[data];
        let mut variants =
            datatype.constructors.iter().zip(&self.compiled.layouts.of(data).is_boxed);
        // What an enum derives, it derives by way of a mirror that has all fields in line.
        let has_mirror = datatype.all_attributes().next().is_some();
        datatype.external.is_some()
            || variants.any(|(variant, &is_boxed)| {
                (has_mirror || !is_boxed)
                    && variant.fields.iter().map(parts).sum::<usize>() > SMALL_VARIANT
            })
    }

    fn check_flow(&self, id: FnId, function: &Function, lints: &mut Lints) {
        let Some(body) = &function.body else { return };
        let is_own = |call: &Call| call.target().is_some_and(|it| it.function == id);
        // The variables that are read, and those that are read other than to be passed round.
        let (mut is_read, mut matters) =
            (function.vars.map(|_| false), function.vars.map(|_| false));
        let (mut recurses, mut bound) = (false, Vec::<Var>::new());
        body.walk(&mut |block: &Block| {
            let mut passed_round: Vec<&Expr> = Vec::new();
            for call in block.calls().into_iter().filter(|call| is_own(call)) {
                recurses = true;
                passed_round.extend(&call.args);
            }
            let mut exprs = block.exprs();
            if let End::Repeat(args) = &block.end {
                let unchanged = args
                    .iter()
                    .zip(&function.params)
                    .filter(|it| it.0.value.as_var() == Some(*it.1));
                let unchanged: Vec<_> = unchanged.map(|it| &it.0.value).collect();
                exprs.retain(|expr| !unchanged.iter().any(|it| std::ptr::eq(*it, *expr)));
            }
            for expr in exprs {
                let is_passed_round = passed_round.iter().any(|it| std::ptr::eq(*it, expr));
                expr.for_each_var(&mut |var| {
                    is_read[var] = true;
                    matters[var] |= !is_passed_round;
                });
            }
            if let End::Switch { subject, .. } = block.end {
                (is_read[subject], matters[subject]) = (true, true);
            }
            for stmt in &block.stmts {
                match stmt {
                    Stmt::Labelled { params, .. } => bound.extend(params),
                    Stmt::Undo(var) | Stmt::Take { subject: var, .. } => {
                        (is_read[*var], matters[*var]) = (true, true);
                    }
                    _ => {}
                }
            }
        });
        let is_loop = function.is_loop();
        let named = function.params.iter().filter(|it| is_loop || body.live.vars.contains(it));
        let has_unread = named.chain(&bound).any(|&var| !is_read[var]);
        let implicit = &self.implicit[id];
        // Spans are kept in variables of which the functions know nothing.
        let has_places = self.compiled.program.has_located_types() || implicit.has_place;
        lints.rustc(
            "unused_variables",
            has_unread || has_places || self.compiled.program.inspection.is_some(),
        );
        lints.rustc("unused_assignments", has_unread || has_places);
        lints.rustc("unconditional_recursion", recurses && !function.checks_stack);
        lints.clippy(
            "only_used_in_recursion",
            (recurses || function.checks_stack)
                && (has_places
                    || !implicit.states.is_empty()
                    || function.params.iter().any(|&it| !matters[it])),
        );
    }
}

fn comparison(function: &Function, is_equality: bool, operands: &[Expr; 2], lints: &mut Lints) {
    let head = |operand: &Expr| match operand {
        Expr::Var(var, _) => Some(function.vars[*var].ty.clone()),
        Expr::Construct(_, ty, _) | Expr::List(ty, _) | Expr::Constant(ty, _) => Some(ty.clone()),
        _ => None,
    };
    let ty = operands.iter().find_map(head);
    let may_be = |wanted: Ty| ty.as_ref().is_none_or(|ty| *ty == wanted);
    lints.clippy("bool_comparison", may_be(Ty::plain(Head::Bool)));
    lints.clippy("unit_cmp", may_be(Ty::unit()));
    lints.clippy("eq_op", operands[0].as_var() == operands[1].as_var());
    let may_be_extreme = |operand: &Expr| match operand {
        Expr::Construct(Case::Literal(Literal::Int(int)), ty, _) if ty.head() == Head::Int => {
            [i64::MIN, i64::MAX].map(i128::from).contains(int)
        }
        Expr::Construct(Case::Literal(Literal::Real(_) | Literal::String(_)), ..) => false,
        _ => matches!(operand, Expr::Construct(..)),
    };
    let is_absurd = !is_equality && operands.iter().any(may_be_extreme);
    lints.clippy("absurd_extreme_comparisons", is_absurd);
    lints.rustc("unused_comparisons", is_absurd);
}
