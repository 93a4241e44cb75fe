//! Which slots the variables of one function meet, and what their places say of them.

use std::rc::Rc;

use super::{Hint, ORDINALS, SIDES, Slot};
use crate::base::ids::Table;
use crate::ir::{Binder, Block, Call, End, Expr, FnId, Function, Stmt, Var};
use crate::optimise::Compiled;
use crate::program::Case;
use crate::program::types::Ty;

pub(super) fn hints(compiled: &Compiled, id: FnId) -> Table<Var, Hint> {
    let function = &compiled.functions[id];
    let mut finder =
        Finder { compiled, id, function, hints: function.vars.map(|_| Hint::default()) };
    if let Some(body) = &function.body {
        for (index, &param) in function.params.iter().enumerate() {
            finder.hints[param].slots.push(Slot::Param(id, index));
        }
        body.walk(&mut |block| finder.bindings(block));
        body.walk(&mut |block| finder.uses(block));
    }
    finder.hints
}

struct Finder<'a> {
    compiled: &'a Compiled,
    id: FnId,
    function: &'a Function,
    hints: Table<Var, Hint>,
}

impl Finder<'_> {
    fn bindings(&mut self, block: &Block) {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Call(results, call) => self.results(results, call),
                Stmt::Take { subject, case, fields, .. } => self.fields(*subject, case, fields),
                _ => {}
            }
        }
        match &block.end {
            End::Try(results, call, _) => self.results(results, call),
            End::Switch { subject, arms, .. } => {
                for arm in arms {
                    self.fields(*subject, &arm.cases[0], &arm.fields);
                }
            }
            _ => {}
        }
    }

    /// The callee, if its variables have anything to say.
    fn callee(&self, call: &Call) -> Option<FnId> {
        call.target().map(|it| it.function).filter(|&id| self.compiled.functions[id].body.is_some())
    }

    fn results(&mut self, results: &[Binder], call: &Call) {
        let callee = self.callee(call);
        let builtin = call.target().filter(|_| callee.is_none()).and_then(|target| {
            let origin = self.compiled.functions[target.function].origin;
            result_of_builtin(&self.compiled.program.definitions[origin].name.text)
        });
        for (index, result) in results.iter().enumerate() {
            let Some(hint) = result.map(|result| &mut self.hints[result]) else { continue };
            hint.slots.extend(callee.map(|callee| Slot::Result(callee, index)));
            (hint.role, hint.is_result) = (builtin.map(Rc::from), true);
        }
    }

    fn fields(&mut self, subject: Var, case: &Case, fields: &[Binder]) {
        let (program, ty) = (&self.compiled.program, &self.function.vars[subject].ty);
        let types = if fields.is_empty() { Vec::new() } else { program.field_types(case, ty) };
        for (index, field) in fields.iter().enumerate() {
            let Some(hint) = field.map(|field| &mut self.hints[field]) else { continue };
            let mut label = (*case == Case::Cons && index == 1).then(|| "rest".into());
            if let Case::Variant(data, variant) = *case {
                hint.slots.push(Slot::Field(data, variant, index));
                hint.is_field = true;
                label = program.datatypes[data].constructors[variant]
                    .labels
                    .get(index)
                    .cloned()
                    .flatten();
            }
            let alike = |among: &[Ty]| among.iter().filter(|it| **it == types[index]).count();
            let position = match alike(&types) {
                1 => None,
                2 => Some(SIDES[alike(&types[..index])]),
                _ => ORDINALS.get(alike(&types[..index])).copied(),
            };
            hint.is_role_apt = label.is_some();
            hint.role = label.or(position.map(Rc::from));
        }
    }

    fn uses(&mut self, block: &Block) {
        for call in block.calls() {
            if let Some(callee) = self.callee(call) {
                self.meet(&call.args, |index| Slot::Param(callee, index));
            }
        }
        let id = self.id;
        match &block.end {
            End::Return(results) => self.meet(results, |index| Slot::Result(id, index)),
            End::Repeat(args) => {
                let params = &self.function.params;
                for (arg, &param) in args.iter().zip(params) {
                    if let Some(var) = arg.value.as_var().filter(|var| !params.contains(var)) {
                        self.hints[var].next_of = Some(param);
                    }
                }
            }
            _ => {}
        }
        for expr in block.exprs() {
            expr.walk(&mut |expr| {
                if let Expr::Construct(Case::Variant(data, variant), _, fields) = expr {
                    self.meet(fields, |index| Slot::Field(*data, *variant, index));
                }
            });
        }
    }

    fn meet(&mut self, exprs: &[Expr], slot: impl Fn(usize) -> Slot) {
        for (index, expr) in exprs.iter().enumerate() {
            if let Some(var) = expr.as_var() {
                self.hints[var].slots.push(slot(index));
            }
        }
    }
}

fn result_of_builtin(name: &str) -> Option<&'static str> {
    Some(match name.rsplit('_').next()? {
        "add" if !name.starts_with("vector") => "sum",
        "sub" if !name.starts_with("string") => "difference",
        "mul" => "product",
        "div" => "quotient",
        "mod" => "remainder",
        "length" => "length",
        _ => return None,
    })
}
