//! Functions, as indented pseudo-code. `&x` is a variable that holds a reference.

use super::{applied, distinct, joined, sequence};
use crate::base::ids::Table;
use crate::ir::{
    Access, Binder, Block, Call, Callee, End, Expr, FnId, Function, Functions, Inlining, Passing,
    Source, Stmt, Var,
};
use crate::program::comparison::Outcomes;
use crate::program::{Case, Program};

pub fn text(program: &Program, functions: &Functions) -> String {
    let names = functions.map(|function| {
        let origin = &program.definitions[function.origin];
        let name = program.qualified(&origin.name, origin.module, program.roots[0]);
        if function.suffix.is_empty() {
            name
        } else {
            format!("{name}.{}", function.suffix.trim_start_matches('_'))
        }
    });
    let names = distinct(names.values().map(|name| Some(name.as_str()))).collect();
    let texts = functions.iter().filter_map(|(id, function)| {
        let vars = distinct(function.vars.values().map(|var| var.name.as_deref())).collect();
        let mut writer = FunctionWriter { program, names: &names, vars, text: String::new() };
        writer.function(id, function, function.body.as_ref()?);
        Some(writer.text)
    });
    texts.collect::<Vec<_>>().join("\n")
}

struct FunctionWriter<'a> {
    program: &'a Program,
    names: &'a Table<FnId, String>,
    vars: Table<Var, String>,
    text: String,
}

impl FunctionWriter<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn function(&mut self, id: FnId, function: &Function, body: &Block) {
        let ty = |ty: &_| self.program.type_text(ty, &function.type_params, function.module);
        let params = joined(function.params.iter().zip(&function.passing), |(&param, &passing)| {
            let borrowed = if passing == Passing::Reference { "&" } else { "" };
            format!("{}: {borrowed}{}", self.vars[param], ty(&function.vars[param].ty))
        });
        let mut head =
            format!("fn {}({params}) -> {}", self.names[id], sequence(&function.outputs, ty));
        let borrows_from = function
            .borrows_from
            .map(|index| format!("borrows from {}", self.vars[function.params[index]]));
        let remarks = [
            function.can_fail.then_some("can fail"),
            borrows_from.as_deref(),
            function.checks_stack.then_some("checks the stack"),
            matches!(function.inlining, Inlining::Wanted | Inlining::Always).then_some("inlined"),
        ];
        for remark in remarks.into_iter().flatten() {
            head += &format!(", {remark}");
        }
        self.line(0, &head);
        self.block(1, body);
    }

    fn block(&mut self, depth: usize, block: &Block) {
        for stmt in &block.stmts {
            self.line(depth, &self.stmt(stmt));
            if let Stmt::Labelled { body, .. } = stmt {
                self.block(depth + 1, body);
            }
        }
        self.line(depth, &self.end(&block.end));
        match &block.end {
            End::If(_, branches) | End::Try(_, _, branches) => {
                self.block(depth + 1, &branches[0]);
                self.line(depth, "else");
                self.block(depth + 1, &branches[1]);
            }
            End::Switch { arms, default, .. } => {
                for arm in arms {
                    let cases = arm.cases.iter().map(|case| self.pattern(case, &arm.fields));
                    let moves = if arm.moves { "move " } else { "" };
                    self.line(
                        depth,
                        &format!("| {moves}{}", cases.collect::<Vec<_>>().join(" | ")),
                    );
                    self.block(depth + 1, &arm.body);
                }
                if let Some(default) = default {
                    self.line(depth, "| _");
                    self.block(depth + 1, default);
                }
            }
            _ => {}
        }
    }

    fn stmt(&self, stmt: &Stmt) -> String {
        match stmt {
            Stmt::Let(var, value) => format!("{} = {}", self.vars[*var], self.expr(value)),
            Stmt::Call(results, call) => self.binding(results, call),
            Stmt::Labelled { label, params, .. } => {
                applied(format!("block {}", label.0), params, |&var| self.vars[var].clone())
            }
            Stmt::Mark(mark) => format!("{} = mark", self.vars[*mark]),
            Stmt::Undo(mark) => format!("undo {}", self.vars[*mark]),
            Stmt::Push(element) => format!("push {}", self.expr(element)),
            Stmt::Take { subject, case, fields, .. } => {
                format!("take {} from {}", self.pattern(case, fields), self.vars[*subject])
            }
            Stmt::Discard(var) => format!("discard {}", self.vars[*var]),
            Stmt::Restore { subject, .. } => format!("restore {}", self.vars[*subject]),
        }
    }

    fn end(&self, end: &End) -> String {
        match end {
            End::Return(results) => format!("return {}", sequence(results, |it| self.expr(it))),
            End::Fail => "fail".to_owned(),
            End::Unreachable => "unreachable".to_owned(),
            End::Jump(label, values) => {
                applied(format!("leave {}", label.0), values, |it| self.expr(it))
            }
            End::TailCall(call) => format!("return {}", self.call(call)),
            End::Repeat(arguments) => applied("repeat".to_owned(), arguments, |argument| {
                let slot = if argument.source == Source::Slot { "slot " } else { "" };
                format!("{slot}{}", self.expr(&argument.value))
            }),
            End::If(condition, _) => format!("if {}", self.expr(condition)),
            End::Try(results, call, _) => format!("try {}", self.binding(results, call)),
            End::Switch { subject, access, .. } => format!("match {}", self.var(*subject, *access)),
        }
    }

    fn binding(&self, results: &[Binder], call: &Call) -> String {
        if results.is_empty() {
            return self.call(call);
        }
        format!("{} = {}", sequence(results, |it| self.binder(*it)), self.call(call))
    }

    fn binder(&self, binder: Binder) -> String {
        binder.map_or("_", |var| &self.vars[var]).to_owned()
    }

    fn pattern(&self, case: &Case, fields: &[Binder]) -> String {
        applied(self.case(case), fields, |it| self.binder(*it))
    }

    fn case(&self, case: &Case) -> String {
        self.program.case_text(case, self.program.roots[0])
    }

    fn call(&self, call: &Call) -> String {
        let callee = match &call.callee {
            Callee::Function(target) => self.names[target.function].clone(),
            Callee::Value(value) => self.expr(value),
        };
        let clone = if call.copies_result { "clone " } else { "" };
        format!("{clone}{callee}({})", joined(&call.args, |it| self.expr(it)))
    }

    fn var(&self, var: Var, access: Access) -> String {
        let prefix = match access {
            Access::Value => "",
            Access::Reference => "&",
            Access::Clone => "clone ",
        };
        format!("{prefix}{}", self.vars[var])
    }

    fn expr(&self, expr: &Expr) -> String {
        let built = |name: String, parts: &[Expr]| applied(name, parts, |it| self.expr(it));
        match expr {
            Expr::Var(var, access) => self.var(*var, *access),
            Expr::Construct(case, _, fields) => built(self.case(case), fields),
            Expr::List(_, parts) => built("cons".to_owned(), parts),
            Expr::Relation(target) | Expr::Val(target) => self.names[target.function].clone(),
            Expr::Compare(wanted, _, operands) => {
                let signs =
                    [(Outcomes::LESS, "<"), (Outcomes::GREATER, ">"), (Outcomes::EQUAL, "=")];
                let sign: String =
                    signs.iter().filter(|it| wanted.includes(it.0)).map(|it| it.1).collect();
                let sign = if sign.is_empty() { "<>" } else { &sign };
                format!("{} {sign} {}", self.expr(&operands[0]), self.expr(&operands[1]))
            }
            Expr::Constant(_, value) => format!("constant {}", self.expr(value)),
            Expr::Changed(parts) => {
                let pairs = joined(parts[1..].chunks(2), |pair| {
                    format!("{} or {}", self.expr(&pair[1]), self.expr(&pair[0]))
                });
                format!("{} if changed with {pairs}", self.expr(&parts[0]))
            }
            Expr::Rebuilt(parts) => {
                let pairs = joined(parts[2..].chunks(2), |pair| {
                    format!("{} is {}", self.expr(&pair[0]), self.expr(&pair[1]))
                });
                format!("{} if {pairs} else {}", self.expr(&parts[0]), self.expr(&parts[1]))
            }
        }
    }
}
