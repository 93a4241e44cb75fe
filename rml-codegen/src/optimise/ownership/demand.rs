//! What each function would gain from owning each of its parameters.

use std::collections::BTreeSet;

use super::habits::Habit;
use super::provenance::{Link, Provenance};
use crate::base::graph;
use crate::base::ids::Table;
use crate::ir::{
    self, Block, Call, End, Expr, FnId, Function, Functions, Label, Passing, Stmt, Var,
};
use crate::program::{Body, Program};

/// How much a function would gain from owning a parameter, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    Nothing,
    /// It keeps some of the fields, and may reuse the cell.
    Parts,
    /// It keeps the value on some path, or replaces it as it loops.
    Whole,
    /// It keeps the value whenever it succeeds, so a clone is only moved to the caller.
    Always,
    /// It may update a vector within the value, which it would have to copy if that were shared.
    Update,
}

pub type Demands = Table<FnId, Vec<Demand>>;

pub fn demands(
    program: &Program,
    functions: &Functions,
    provenance: &Table<FnId, Provenance>,
    habits: &Table<FnId, Vec<Habit>>,
) -> Demands {
    let declared = |passing: &Passing| {
        if *passing == Passing::Value { Demand::Always } else { Demand::Nothing }
    };
    let mut demands: Demands =
        functions.map(|function| function.passing.iter().map(declared).collect());
    for (id, definition) in program.definitions.iter() {
        if let (Body::Update(_), Some(whole)) = (&definition.body, demands[id.into()].last_mut()) {
            *whole = Demand::Update;
        }
    }
    for update in ["vector_put", "vector_add", "bytes_do_store", "bytes_do_write", "bytes_grow"] {
        demands[program.builtin(update).into()][0] = Demand::Update;
    }
    let calls = ir::call_graph(functions);
    let callers = graph::reversed(&calls);
    let order = graph::components(&calls).index_of;
    let mut waiting: BTreeSet<_> = functions.ids().map(|id| (order[id], id)).collect();
    while let Some((_, id)) = waiting.pop_first() {
        let Some(body) = &functions[id].body else { continue };
        let found = DemandAnalysis {
            id,
            function: &functions[id],
            provenance: &provenance[id],
            habits: &habits[id],
            demands: &demands,
        }
        .run(body);
        if found != demands[id] {
            demands[id] = found;
            waiting.extend(callers[id].iter().chain([&id]).map(|&caller| (order[caller], caller)));
        }
    }
    demands
}

struct DemandAnalysis<'a> {
    id: FnId,
    function: &'a Function,
    provenance: &'a Provenance,
    habits: &'a [Habit],
    demands: &'a Demands,
}

/// The parameters that every successful path from here keeps; `None` stands for all.
type Kept = Option<BTreeSet<Var>>;

impl DemandAnalysis<'_> {
    fn run(&self, body: &Block) -> Vec<Demand> {
        let function = self.function;
        let mut found = self.demands[self.id].clone();
        let mut raise = |param: usize, demand: Demand| found[param] = found[param].max(demand);
        let is_loop = function.is_loop();
        body.walk(&mut |block| {
            let stmts = block.stmts.iter().flat_map(|stmt| self.in_stmt(stmt));
            for (var, demand) in stmts.chain(self.in_end(&block.end)) {
                let Some(param) = self.provenance.param(var) else { continue };
                let is_field =
                    |var: Var| !matches!(self.provenance.link(var), Some(Link::Within(_)));
                if demand == Demand::Update && self.provenance.ancestry(var).all(is_field) {
                    raise(param, demand);
                } else if var == function.params[param] {
                    raise(param, demand.min(Demand::Whole));
                } else if (is_loop || is_rebuilt(function, param))
                    && self.provenance.ancestry(var).all(is_field)
                {
                    raise(param, demand.min(Demand::Parts));
                }
            }
            if let End::Repeat(args) = &block.end {
                let is_new = |value: &Expr| {
                    value.as_var().is_none_or(|var| {
                        self.provenance.link(var).is_none() && self.provenance.param(var).is_none()
                    })
                };
                for (param, arg) in args.iter().enumerate() {
                    if is_new(&arg.value) {
                        raise(param, Demand::Whole);
                    }
                }
            }
        });
        let kept = self.always_kept(body, &mut function.labels.map(|_| None)).unwrap_or_default();
        for (param, var) in function.params.iter().enumerate() {
            if kept.contains(var) {
                raise(param, Demand::Always);
            }
        }
        for (param, habit) in self.habits.iter().enumerate() {
            if habit.is_program() && found[param] < Demand::Always {
                found[param] = Demand::Nothing;
            }
        }
        if let Some(param) = function.borrows_from {
            found[param] = Demand::Nothing;
        }
        found
    }

    fn always_kept(&self, block: &Block, labels: &mut Table<Label, Kept>) -> Kept {
        let add = |kept: &mut Kept, uses: Vec<(Var, Demand)>| {
            if let Some(kept) = kept {
                kept.extend(
                    uses.iter().filter(|using| using.1 >= Demand::Always).map(|using| using.0),
                );
            }
        };
        let mut kept = match &block.end {
            End::Jump(label, _) => labels[*label].clone(),
            End::Return(_) | End::TailCall(_) => Some(BTreeSet::new()),
            // A parameter that goes round unchanged is kept if the paths that leave keep it.
            End::Repeat(args) => Some(
                args.iter()
                    .zip(&self.function.params)
                    .filter_map(|(arg, &param)| arg.value.as_var().filter(|&var| var == param))
                    .collect(),
            ),
            end => {
                let branches =
                    end.children().into_iter().filter_map(|child| self.always_kept(child, labels));
                branches.reduce(|a, b| &a & &b)
            }
        };
        add(&mut kept, self.in_end(&block.end));
        for stmt in block.stmts.iter().rev() {
            if let Stmt::Labelled { label, body, .. } = stmt {
                labels[*label] = kept;
                kept = self.always_kept(body, labels);
            }
            add(&mut kept, self.in_stmt(stmt));
        }
        kept.map(|kept| kept.into_iter().filter(|var| self.function.params.contains(var)).collect())
    }

    fn in_stmt(&self, stmt: &Stmt) -> Vec<(Var, Demand)> {
        match stmt {
            Stmt::Call(_, call) => self.in_call(call),
            _ => demanded(stmt.exprs(), std::iter::repeat(Demand::Always)),
        }
    }

    fn in_end(&self, end: &End) -> Vec<(Var, Demand)> {
        match end {
            End::TailCall(call) | End::Try(_, call, _) => self.in_call(call),
            End::Repeat(_) => demanded(end.exprs(), self.demands[self.id].iter().copied()),
            End::Return(_) if self.function.borrows_from.is_none() => {
                demanded(end.exprs(), std::iter::repeat(Demand::Always))
            }
            _ => demanded(end.exprs(), std::iter::repeat(Demand::Nothing)),
        }
    }

    fn in_call(&self, call: &Call) -> Vec<(Var, Demand)> {
        let demands = call.target().map_or(&[][..], |target| &self.demands[target.function]);
        demanded(
            call.args.iter().collect(),
            demands.iter().copied().chain(std::iter::repeat(Demand::Nothing)),
        )
    }
}

/// Whether the function gives back something of the parameter's kind, as one that updates a state does.
pub fn is_rebuilt(function: &Function, param: usize) -> bool {
    let head = function.vars[function.params[param]].ty.head();
    function.outputs.iter().any(|output| output.contains(&mut |it| it == head))
}

/// Each variable in `exprs`, with how much its place wants to own it.
fn demanded(exprs: Vec<&Expr>, demands: impl Iterator<Item = Demand>) -> Vec<(Var, Demand)> {
    let mut uses = Vec::new();
    for (expr, demand) in exprs.into_iter().zip(demands) {
        if let Some(var) = expr.as_var() {
            uses.push((var, demand));
        }
        expr.walk(&mut |part| {
            if let Expr::Construct(_, _, fields) | Expr::List(_, fields) = part {
                uses.extend(
                    fields
                        .iter()
                        .filter_map(Expr::as_var)
                        .map(|var| (var, demand.max(Demand::Always))),
                );
            }
        });
    }
    uses
}
