//! Functions in direct style: the form between core relations and Rust.
//!
//! `lower` makes it, `optimise` rewrites it and `emit` writes it out. A [`Function`] is a tree of
//! [`Block`]s, each some statements and one [`End`]. There is no backtracking left: failure is a
//! result, on which the caller branches or which it passes on.
//!
//! Every block ends by leaving it. Every variable is bound once, except that [`Stmt::Take`] binds
//! borrowed fields again as owners, and so does a `Let` that clones its own variable. [`Passing`], [`Access`] and [`Source`] are placeholders until
//! the ownership pass has run.

mod calls;
pub mod layout;
pub mod liveness;
mod visit;

use std::rc::Rc;

pub use calls::{call_graph, relation_values, use_graph};
use liveness::Live;

use crate::base::ids::{Table, id};
use crate::program::comparison::Outcomes;
use crate::program::types::{Head, Ty, TypeParam};
use crate::program::{Case, DefId, ModuleId};

id! {
    /// Each definition has the function with its own number; those that the compiler adds follow.
    FnId
}
id!(Var);
id!(Label);

pub type Functions = Table<FnId, Function>;

impl From<DefId> for FnId {
    fn from(definition: DefId) -> Self {
        Self(definition.0)
    }
}

#[derive(Clone)]
pub struct Function {
    /// The definition that it is, or is a piece or copy of.
    pub origin: DefId,
    /// What its name has after that of the definition.
    pub suffix: Rc<str>,
    pub module: ModuleId,
    pub type_params: Vec<TypeParam>,
    pub params: Vec<Var>,
    pub passing: Vec<Passing>,
    pub outputs: Vec<Ty>,
    pub can_fail: bool,
    pub vars: Table<Var, Variable>,
    /// The rule that each label leads to.
    pub labels: Table<Label, usize>,
    /// Built-ins and externs have none.
    pub body: Option<Block>,
    /// The parameter that its result is a reference into.
    pub borrows_from: Option<usize>,
    /// It collects elements with [`Stmt::Push`], and puts them before its result.
    pub builds_list: bool,
    pub checks_stack: bool,
    pub inlining: Inlining,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    Free,
    Wanted,
    /// In an optimised build.
    Always,
    Never,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    Reference,
}

#[derive(Clone)]
pub struct Variable {
    pub ty: Ty,
    pub name: Option<Rc<str>>,
}

/// Where a value is bound; none if nothing uses it.
pub type Binder = Option<Var>;

#[derive(Clone, PartialEq)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub end: End,
    /// What is needed on entry, as of the last run of [`liveness::analyse`].
    pub live: Live,
}

#[derive(Clone, PartialEq)]
pub enum Stmt {
    Let(Var, Expr),
    /// If the call fails, so does the function.
    Call(Vec<Binder>, Call),
    /// A jump to `label` binds `params` and goes on after this statement.
    Labelled {
        label: Label,
        params: Vec<Var>,
        body: Block,
    },
    Mark(Var),
    Undo(Var),
    Push(Expr),
    /// Binds anew, now as owners, the fields that a match on `subject` has borrowed.
    Take {
        subject: Var,
        case: Case,
        fields: Vec<Binder>,
        from_cell: bool,
    },
    /// Ends a variable that is known to own nothing.
    Discard(Var),
    /// Puts back the cell, or the `fields`, that a match has moved out of `subject`. Unless it
    /// `assigns`, that holds only to the end of the block.
    Restore {
        subject: Var,
        case: Case,
        fields: Vec<Var>,
        assigns: bool,
    },
}

#[derive(Clone, PartialEq)]
pub enum End {
    Return(Vec<Expr>),
    Fail,
    Unreachable,
    Jump(Label, Vec<Expr>),
    TailCall(Call),
    /// A tail call of the function itself.
    Repeat(Vec<Argument>),
    If(Expr, Box<[Block; 2]>),
    /// Goes on with the first block if the call succeeds, and else with the second.
    Try(Vec<Binder>, Call, Box<[Block; 2]>),
    Switch {
        subject: Var,
        access: Access,
        arms: Vec<Arm>,
        default: Option<Box<Block>>,
    },
}

#[derive(Clone, PartialEq)]
pub struct Arm {
    /// If there are several, none binds a field.
    pub cases: Vec<Case>,
    pub fields: Vec<Binder>,
    /// The pattern moves the payload out of the subject. That of a list is its first cell if the
    /// body takes or restores it, and else its head and tail.
    pub moves: bool,
    pub body: Block,
}

/// The next value of a loop's parameter.
#[derive(Clone, PartialEq)]
pub struct Argument {
    pub value: Expr,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// A value, or a reference into the same parameter.
    Plain,
    /// A reference that may point elsewhere than the parameter did on entry.
    Foreign,
    /// The parameter is a reference, and the loop must keep the value for it.
    Slot,
}

#[derive(Clone, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub args: Vec<Expr>,
    /// The callee returns a reference, but the caller needs a value.
    pub copies_result: bool,
}

#[derive(Clone, PartialEq)]
pub enum Callee {
    Function(Target),
    Value(Expr),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    pub function: FnId,
    pub type_args: Vec<Ty>,
}

#[derive(Clone, PartialEq)]
pub enum Expr {
    Var(Var, Access),
    Construct(Case, Ty, Vec<Expr>),
    /// The elements, then the tail.
    List(Ty, Vec<Expr>),
    Relation(Target),
    Val(Target),
    /// True for the first outcomes, out of the second, which are all that the operands' type has.
    Compare(Outcomes, Outcomes, Box<[Expr; 2]>),
    /// Built once for each thread.
    Constant(Ty, Box<Expr>),
    /// The first expression if, of the pairs after the second, each is one value twice; else the second.
    Rebuilt(Vec<Expr>),
    /// `None` if, of the pairs after the first expression, each second is `None`. Else `Some` of that
    /// expression, in which each such option stands for its contents, or for the first of its pair.
    Changed(Vec<Expr>),
}

/// How a variable is used. Ownership decides it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// It holds a value, which is moved, copied or borrowed as the place demands.
    Value,
    /// It holds a reference, which the place takes as it is.
    Reference,
    /// The place needs a value that the variable cannot give up.
    Clone,
}

impl Block {
    pub fn new(stmts: Vec<Stmt>, end: End) -> Self {
        Self { stmts, end, live: Live::default() }
    }
}

impl From<End> for Block {
    fn from(end: End) -> Self {
        Self::new(Vec::new(), end)
    }
}

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Self::Var(var, Access::Value)
    }
}

impl Expr {
    pub fn as_var(&self) -> Option<Var> {
        if let Self::Var(var, _) = self { Some(*var) } else { None }
    }
}

impl Call {
    pub fn new(function: FnId, type_args: Vec<Ty>, args: Vec<Expr>) -> Self {
        Self {
            callee: Callee::Function(Target { function, type_args }),
            args,
            copies_result: false,
        }
    }

    pub fn target(&self) -> Option<&Target> {
        if let Callee::Function(target) = &self.callee { Some(target) } else { None }
    }
}

impl Function {
    /// A function with this one's origin and types, but no parameters, variables or body yet.
    pub fn sibling(&self, suffix: &str) -> Self {
        Self {
            origin: self.origin,
            suffix: suffix.into(),
            module: self.module,
            type_params: self.type_params.clone(),
            params: Vec::new(),
            passing: Vec::new(),
            outputs: self.outputs.clone(),
            can_fail: self.can_fail,
            vars: Table::default(),
            labels: Table::default(),
            body: None,
            borrows_from: None,
            builds_list: false,
            checks_stack: false,
            inlining: Inlining::Free,
        }
    }

    pub fn new_var(&mut self, ty: Ty, name: Option<Rc<str>>) -> Var {
        self.vars.push(Variable { ty, name })
    }

    pub fn new_param(&mut self, ty: Ty, name: Option<Rc<str>>) -> Var {
        self.passing.push(Passing::in_public(&ty));
        let param = self.new_var(ty, name);
        self.params.push(param);
        param
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Ty> {
        self.params.iter().map(|&param| &self.vars[param].ty)
    }

    /// Its type as a relation.
    pub fn ty(&self) -> Ty {
        Ty::relation(self.inputs().cloned().collect(), self.outputs.clone())
    }

    /// The type arguments of a call at the function's own types.
    pub fn own_type_args(&self) -> Vec<Ty> {
        Ty::params(self.type_params.len())
    }

    pub fn is_loop(&self) -> bool {
        let mut repeats = false;
        self.for_each_block(&mut |block| repeats |= matches!(block.end, End::Repeat(_)));
        repeats
    }
}

impl Passing {
    pub fn in_public(ty: &Ty) -> Self {
        if ty.is_scalar() { Self::Value } else { Self::Reference }
    }
}

impl Target {
    /// Whether the type arguments are exactly the caller's `type_params`.
    pub fn is_at_own_types(&self, type_params: usize) -> bool {
        self.type_args.len() == type_params
            && self.type_args.iter().enumerate().all(|(index, ty)| ty.head() == Head::Param(index))
    }
}
