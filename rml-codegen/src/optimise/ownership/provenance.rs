//! Which variable each one is a part of, as long as nothing has been moved.

use std::rc::Rc;

use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::{Binder, Block, Call, End, Function, Functions, Label, Stmt, Var};
use crate::program::Case;

/// One arm of a match.
pub struct MatchedArm {
    pub subject: Var,
    pub case: Case,
    pub fields: Vec<Binder>,
}

pub enum Link {
    Field(Rc<MatchedArm>),
    /// Somewhere within that variable.
    Within(Var),
}

pub struct Provenance {
    links: Table<Var, Option<Link>>,
    is_copy: Table<Var, bool>,
    param_index: Table<Var, Option<usize>>,
}

struct Finder<'a> {
    functions: &'a Functions,
    provenance: Provenance,
    /// How many labelled blocks enclose the binding of each variable.
    depths: Table<Var, usize>,
    depth: usize,
    /// The arguments of the jumps to each label so far.
    jumps: Table<Label, Vec<Vec<Option<Var>>>>,
}

impl Provenance {
    pub fn new(function: &Function, functions: &Functions, layouts: &Layouts) -> Self {
        let vars = &function.vars;
        let mut provenance = Self {
            links: vars.map(|_| None),
            is_copy: vars.map(|var| layouts.is_copy(&var.ty)),
            param_index: vars.map(|_| None),
        };
        for (index, &param) in function.params.iter().enumerate() {
            provenance.param_index[param] = Some(index);
        }
        let mut finder = Finder {
            functions,
            provenance,
            depths: vars.map(|_| 0),
            depth: 0,
            jumps: function.labels.map(|_| Vec::new()),
        };
        if let Some(body) = &function.body {
            finder.block(body);
        }
        finder.provenance
    }

    pub fn is_copy(&self, var: Var) -> bool {
        self.is_copy[var]
    }

    pub fn link(&self, var: Var) -> Option<&Link> {
        self.links[var].as_ref()
    }

    pub fn parent(&self, var: Var) -> Option<Var> {
        Some(match self.link(var)? {
            Link::Field(matched) => matched.subject,
            Link::Within(parent) => *parent,
        })
    }

    /// `var`, its parent, and so on.
    pub fn ancestry(&self, var: Var) -> impl Iterator<Item = Var> {
        std::iter::successors(Some(var), |&var| self.parent(var))
    }

    /// The parameter that `var` is or is a part of.
    pub fn param(&self, var: Var) -> Option<usize> {
        self.param_index[self.ancestry(var).last()?].filter(|_| !self.is_copy(var))
    }
}

/// The variable that the result of `call` is borrowed from.
pub fn borrowed_argument(call: &Call, functions: &Functions) -> Option<Var> {
    call.args[functions[call.target()?.function].borrows_from?].as_var()
}

impl Finder<'_> {
    fn bind(&mut self, var: Var, link: Option<Link>) {
        self.depths[var] = self.depth;
        self.provenance.links[var] = link.filter(|_| !self.provenance.is_copy(var));
    }

    fn call(&mut self, results: &[Binder], call: &Call) {
        for &result in results.iter().flatten() {
            self.bind(result, borrowed_argument(call, self.functions).map(Link::Within));
        }
    }

    fn block(&mut self, block: &Block) {
        for stmt in &block.stmts {
            match stmt {
                // A variable that is cloned into itself has been a part of another until then.
                Stmt::Let(var, value) if value.as_var() == Some(*var) => {}
                Stmt::Let(var, _) => self.bind(*var, None),
                Stmt::Call(results, call) => self.call(results, call),
                Stmt::Labelled { label, params, body } => self.labelled(*label, params, body),
                _ => {}
            }
        }
        match &block.end {
            End::Try(results, call, _) => self.call(results, call),
            End::Jump(label, args) => {
                self.jumps[*label].push(args.iter().map(|arg| arg.as_var()).collect())
            }
            End::Switch { subject, arms, .. } => {
                for arm in arms.iter().filter(|arm| !arm.fields.is_empty()) {
                    let matched = Rc::new(MatchedArm {
                        subject: *subject,
                        case: arm.cases[0].clone(),
                        fields: arm.fields.clone(),
                    });
                    for &field in arm.fields.iter().flatten() {
                        self.bind(field, Some(Link::Field(matched.clone())));
                    }
                }
            }
            _ => {}
        }
        for child in block.end.children() {
            self.block(child);
        }
    }

    /// A label's parameter is a reference if every jump passes a part of one variable from outside.
    fn labelled(&mut self, label: Label, params: &[Var], body: &Block) {
        self.depth += 1;
        self.block(body);
        self.depth -= 1;
        for (index, &param) in params.iter().enumerate() {
            let outside = |args: &Vec<Option<Var>>| {
                self.provenance
                    .ancestry(args[index]?)
                    .skip(1)
                    .find(|&var| self.depths[var] <= self.depth)
            };
            let referents: Vec<_> = self.jumps[label].iter().map(outside).collect();
            let referent =
                referents[0].filter(|_| referents.iter().all(|other| *other == referents[0]));
            self.bind(param, referent.map(Link::Within));
        }
    }
}
