//! Writes an automaton as structured code. A shared state follows a labelled block at its dominator.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexSet;

use super::automaton::{Automaton, Node, StateId};
use super::placement::{self, Placement, Plan};
use crate::analysis::determinacy::{self, CallId, Matrix, Value, ValueId, Values};
use crate::base::ids::Id;
use crate::ir::{
    Access, Arm, Binder, Block, Call, Callee, End, Expr, FnId, Function, Label, Stmt, Target, Var,
};
use crate::program::comparison::Outcomes;
use crate::program::{Case, Instance, Program};
use crate::syntax::Literal;

/// Up to this many strings are compared one by one, as words.
const FEW_STRINGS: usize = 8;

struct Writer<'a> {
    program: &'a Program,
    values: &'a Values,
    automaton: &'a Automaton,
    plan: Plan,
    first_part: FnId,
    /// The states that are functions of their own.
    parts: IndexSet<StateId>,
    function: Function,
    /// The variables of each value; the last is in scope.
    vars: HashMap<ValueId, Vec<Var>>,
    /// The values bound so far, the innermost last.
    scope: Vec<ValueId>,
    labels: HashMap<StateId, (Label, Vec<ValueId>)>,
}

/// The function of a relation, modelled on `declaration`, and then its parts, which get the ids from `first_part` on.
pub fn functions(
    program: &Program,
    matrix: &Matrix,
    automaton: &Automaton,
    declaration: &Function,
    first_part: FnId,
) -> Vec<Function> {
    let (parts, vars, scope, labels) = Default::default();
    let (values, plan, function) =
        (&matrix.values, placement::plan(automaton), declaration.sibling(""));
    let mut writer = Writer {
        program,
        values,
        automaton,
        plan,
        first_part,
        parts,
        function,
        vars,
        scope,
        labels,
    };
    let mut functions =
        vec![writer.function(declaration.sibling(""), &matrix.params, automaton.start)];
    while let Some(&state) = writer.parts.get_index(functions.len() - 1) {
        let part = Function { can_fail: automaton.can_fail(state), ..declaration.sibling("part") };
        functions.push(writer.function(
            part,
            &Vec::from_iter(automaton.needs(state).iter().copied()),
            state,
        ));
    }
    functions
}

impl Writer<'_> {
    fn function(&mut self, empty: Function, params: &[ValueId], start: StateId) -> Function {
        let previous = std::mem::replace(&mut self.function, empty);
        self.leave(0);
        for &param in params {
            let var =
                self.function.new_param(self.values.ty(param).clone(), self.values.name(param));
            self.enter(param, var);
        }
        let mut stmts = Vec::new();
        let end = self.state(start, &mut stmts);
        self.function.body = Some(Block::new(stmts, end));
        std::mem::replace(&mut self.function, previous)
    }

    fn enter(&mut self, value: ValueId, var: Var) {
        self.vars.entry(value).or_default().push(var);
        self.scope.push(value);
    }

    fn leave(&mut self, length: usize) {
        for value in self.scope.split_off(length) {
            self.vars.entry(value).or_default().pop();
        }
    }

    /// Binds `value` on the way to `next`.
    fn bind(&mut self, value: ValueId, next: StateId) -> Var {
        let var = self.function.new_var(self.values.ty(value).clone(), self.name(value, next));
        self.enter(value, var);
        var
    }

    /// What the nearest rule that needs `value` calls it.
    fn name(&self, value: ValueId, next: StateId) -> Option<Rc<str>> {
        const FARTHEST: usize = 24;
        let first = self.values.name(value)?;
        if matches!(self.values.get(value), Value::Mark(_)) {
            return Some(first);
        }
        let mut waiting = vec![next];
        for _ in 0..FARTHEST {
            let Some(state) = waiting.pop() else { break };
            let rule = self.automaton.active_rule(state);
            if let Some(name) = rule.and_then(|rule| self.values.name_in(value, rule)) {
                return Some(name);
            }
            let successors = self.automaton.node(state).successors().into_iter().rev();
            waiting.extend(successors.filter(|&it| self.automaton.needs(it).contains(&value)));
        }
        // Whatever else an unrelated rule has named may be something else to this one.
        matches!(self.values.get(value), Value::Field(_, Case::Variant(..), _)).then_some(first)
    }

    /// Binds those of `values` that `next` needs.
    fn binders(&mut self, values: impl Iterator<Item = Value>, next: StateId) -> Vec<Binder> {
        let needed = values.map(|value| {
            self.values.find(&value).filter(|value| self.automaton.needs(next).contains(value))
        });
        needed.collect::<Vec<_>>().into_iter().map(|value| Some(self.bind(value?, next))).collect()
    }

    fn var(&self, value: ValueId) -> Option<Var> {
        self.vars.get(&value)?.last().copied()
    }

    /// A block whose bindings end with it.
    fn block(&mut self, fill: impl FnOnce(&mut Self, &mut Vec<Stmt>) -> End) -> Block {
        let (length, mut stmts) = (self.scope.len(), Vec::new());
        let end = fill(self, &mut stmts);
        self.leave(length);
        Block::new(stmts, end)
    }

    fn branch(&mut self, state: StateId) -> Block {
        self.block(|writer, stmts| writer.go_to(state, stmts))
    }

    fn go_to(&mut self, state: StateId, stmts: &mut Vec<Stmt>) -> End {
        match self.plan.placement[state] {
            Placement::InLine => self.state(state, stmts),
            Placement::Labelled => {
                End::Jump(self.labels[&state].0, self.exprs(&self.labels[&state].1))
            }
            Placement::Function => {
                let part = FnId::new(self.first_part.index() + self.parts.insert_full(state).0);
                let args =
                    self.automaton.needs(state).iter().map(|&value| self.expr(value)).collect();
                End::TailCall(Call::new(part, self.function.own_type_args(), args))
            }
        }
    }

    fn state(&mut self, state: StateId, stmts: &mut Vec<Stmt>) -> End {
        let shared = self.plan.labels_at[state].clone();
        self.within_labels(&shared, state, stmts)
    }

    fn within_labels(&mut self, shared: &[StateId], state: StateId, stmts: &mut Vec<Stmt>) -> End {
        let Some((&last, earlier)) = shared.split_last() else { return self.node(state, stmts) };
        let passed: Vec<_> = self
            .automaton
            .needs(last)
            .iter()
            .copied()
            .filter(|&value| self.var(value).is_none())
            .collect();
        let label = self.function.labels.push(self.automaton.active_rule(last).unwrap_or(0));
        self.labels.insert(last, (label, passed.clone()));
        let body = self.block(|writer, stmts| writer.within_labels(earlier, state, stmts));
        let params = passed.into_iter().map(|value| self.bind(value, last)).collect();
        stmts.push(Stmt::Labelled { label, params, body });
        self.state(last, stmts)
    }

    fn node(&mut self, state: StateId, stmts: &mut Vec<Stmt>) -> End {
        match self.automaton.node(state) {
            Node::Fail => End::Fail,
            Node::Unreachable => End::Unreachable,
            Node::Return(results) => End::Return(self.exprs(results)),
            Node::Switch(subject, arms, default) => self.switch(*subject, arms, *default),
            Node::Compare(wanted, operands, branches) => End::If(
                self.comparison(*wanted, *operands),
                Box::new(branches.map(|branch| self.branch(branch))),
            ),
            &Node::Call(call, proved, failed) => self.call(call, proved, failed, stmts),
            &Node::Define(value, next) => {
                stmts.push(match *self.values.get(value) {
                    Value::Named(built) => {
                        let built = self.expr(built);
                        Stmt::Let(self.bind(value, next), built)
                    }
                    _ => Stmt::Mark(self.bind(value, next)),
                });
                self.go_to(next, stmts)
            }
            &Node::Undo(mark, next) => {
                stmts.push(Stmt::Undo(self.var(mark).expect("a mark is taken before it is used")));
                self.go_to(next, stmts)
            }
        }
    }

    fn call(
        &mut self,
        id: CallId,
        proved: StateId,
        failed: Option<StateId>,
        stmts: &mut Vec<Stmt>,
    ) -> End {
        let key = self.values.call(id);
        let callee = match &key.callee {
            determinacy::Callee::Known(instance) => Callee::Function(target(instance)),
            determinacy::Callee::Value(value) => Callee::Value(self.expr(*value)),
        };
        let call = Call { callee, args: self.exprs(&key.args), copies_result: false };
        let outputs = (0..key.outputs.len()).map(|index| Value::Output(id, index));
        if let Some(failed) = failed.filter(|&failed| failed != StateId::FAIL) {
            let length = self.scope.len();
            let (results, proved) = (self.binders(outputs, proved), self.branch(proved));
            self.leave(length);
            return End::Try(results, call, Box::new([proved, self.branch(failed)]));
        }
        if let Node::Return(results) = self.automaton.node(proved)
            && results.iter().map(|&result| self.values.get(result).clone()).eq(outputs.clone())
        {
            return End::TailCall(call);
        }
        stmts.push(Stmt::Call(self.binders(outputs, proved), call));
        self.go_to(proved, stmts)
    }

    fn switch(
        &mut self,
        value: ValueId,
        arms: &[(Vec<Case>, StateId)],
        default: Option<StateId>,
    ) -> End {
        let subject = self.var(value).expect("a subject is bound before it is matched");
        let is_chain = arms.iter().all(|arm| arm.0.len() == 1)
            && match &arms[0].0[0] {
                Case::Literal(Literal::Bool(truth)) => {
                    let mut targets = [arms[0].1, default.unwrap_or_else(|| arms[1].1)];
                    targets.rotate_left(usize::from(!truth));
                    return End::If(
                        subject.into(),
                        Box::new(targets.map(|target| self.branch(target))),
                    );
                }
                Case::Literal(Literal::String(_)) => arms.len() <= FEW_STRINGS,
                Case::Literal(_) => arms.len() == 1,
                _ => false,
            };
        if let Some(default) = default.filter(|_| is_chain) {
            return self.literal_chain(subject, arms, default).end;
        }
        let arms = arms.iter().map(|(cases, target)| {
            let width = if cases.len() == 1 {
                self.program.field_types(&cases[0], self.values.ty(value)).len()
            } else {
                0
            };
            let length = self.scope.len();
            let fields = self.binders(
                (0..width).map(|index| Value::Field(value, cases[0].clone(), index)),
                *target,
            );
            let body = self.branch(*target);
            self.leave(length);
            Arm { cases: cases.clone(), fields, moves: false, body }
        });
        let arms = arms.collect();
        End::Switch {
            subject,
            access: Access::Value,
            arms,
            default: default.map(|default| Box::new(self.branch(default))),
        }
    }

    fn literal_chain(
        &mut self,
        subject: Var,
        arms: &[(Vec<Case>, StateId)],
        default: StateId,
    ) -> Block {
        let Some(((cases, target), others)) = arms.split_first() else {
            return self.branch(default);
        };
        let ty = self.function.vars[subject].ty.clone();
        let possible = Outcomes::of_type(&ty);
        let operands = [subject.into(), Expr::Construct(cases[0].clone(), ty, Vec::new())];
        let branches = [self.branch(*target), self.literal_chain(subject, others, default)];
        End::If(Expr::Compare(Outcomes::EQUAL, possible, Box::new(operands)), Box::new(branches))
            .into()
    }

    fn comparison(&self, wanted: Outcomes, operands: [ValueId; 2]) -> Expr {
        let possible = Outcomes::of_type(self.values.ty(operands[0]));
        Expr::Compare(
            wanted.and(possible),
            possible,
            Box::new(operands.map(|operand| self.expr(operand))),
        )
    }

    fn exprs(&self, values: &[ValueId]) -> Vec<Expr> {
        values.iter().map(|&value| self.expr(value)).collect()
    }

    fn expr(&self, value: ValueId) -> Expr {
        match self.values.get(value) {
            Value::Construct(case, ty, fields) => {
                Expr::Construct(case.clone(), ty.clone(), self.exprs(fields))
            }
            Value::List(parts) => Expr::List(self.values.ty(value).clone(), self.exprs(parts)),
            Value::Compare(wanted, operands) => self.comparison(*wanted, *operands),
            Value::Global(instance) if self.program.definitions[instance.definition].is_val => {
                Expr::Val(target(instance))
            }
            Value::Global(instance) => Expr::Relation(target(instance)),
            _ => self.var(value).expect("a variable is bound before it is used").into(),
        }
    }
}

fn target(instance: &Instance) -> Target {
    Target { function: instance.definition.into(), type_args: instance.type_args.clone() }
}
