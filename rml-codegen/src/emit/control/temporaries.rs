//! A result that no rule has named, and that the next step uses once, is written where it is used.
//!
//! `let n = int_add(a, b)?; Ok(Num(n))` becomes `Ok(Num(int_add(a, b)?))`, but only if all that does
//! any work still happens in the same order.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::BodyWriter;
use crate::base::ids::Table;
use crate::ir::{Access, Argument, Block, Call, End, Expr, Passing, Source, Stmt, Var};
use crate::program::Case;
use crate::program::types::{Head, Ty};

/// A statement with more calls within it than this is harder to read than several.
const MOST_WITHIN: usize = 2;

/// The statement that each temporary stands for.
pub type Temporaries<'a> = BTreeMap<Var, &'a Stmt>;

/// An expression, and how its place takes it.
type Operand<'e> = (&'e Expr, Passing);

/// The variables that a step reads before it does any work, and whether it moves each.
type Front = Vec<(Var, bool)>;

impl<'a> BodyWriter<'a> {
    /// The code that gives `var`.
    pub fn variable(&self, var: Var) -> TokenStream {
        match self.temporaries.get(&var) {
            Some(Stmt::Call(_, call)) => self.propagated(call),
            Some(Stmt::Let(_, value)) => self.value(value),
            _ => self.names[&var].to_token_stream(),
        }
    }

    pub(super) fn is_temporary(&self, stmt: &Stmt) -> bool {
        result(stmt).is_some_and(|var| self.temporaries.contains_key(&var))
    }

    /// Whether no statement is written before the end of `block`.
    pub(super) fn is_only_end(&self, block: &Block) -> bool {
        block.stmts.iter().all(|stmt| self.is_temporary(stmt))
    }

    pub(super) fn find_temporaries(&self, body: &'a Block) -> Temporaries<'a> {
        let (uses, mut found) = (self.use_counts(), Temporaries::new());
        let mut blocks = vec![body];
        while let Some(block) = blocks.pop() {
            blocks.extend(block.end.children());
            let (mut front, mut within) = (self.front_of_end(&block.end), 0);
            let mut flag = if let End::If(flag, _) = &block.end { flag.as_var() } else { None };
            for stmt in block.stmts.iter().rev() {
                if let Stmt::Labelled { body, .. } = stmt {
                    blocks.push(body);
                }
                let tested = flag.take();
                let place = result(stmt).filter(|&var| uses[var] == 1).and_then(|var| {
                    let position = front.iter().position(|read| read.0 == var)?;
                    // Nothing borrows from a variable that has no other use.
                    let moved = front[..position].iter().filter(|read| read.1 && uses[read.0] > 1);
                    let moved: Vec<_> = moved.map(|read| read.0).collect();
                    let fits = within < MOST_WITHIN && self.can_follow(stmt, var, &moved);
                    (fits || tested == Some(var) && matches!(stmt, Stmt::Call(..)))
                        .then_some((var, position))
                });
                let (kept, count) = place.map_or((0, 0), |(_, position)| (position, within + 1));
                found.extend(place.map(|(var, _)| (var, stmt)));
                front.truncate(kept);
                within = count;
                if !matches!(stmt, Stmt::Call(_, call) if !self.takes_temporaries(call)) {
                    self.read(self.operands_of(stmt), &mut front);
                }
            }
        }
        found
    }

    fn use_counts(&self) -> Table<Var, usize> {
        let mut uses = self.function.vars.map(|_| 0);
        self.function.for_each_block(&mut |block| {
            for expr in block.exprs() {
                expr.for_each_var(&mut |var| uses[var] += 1);
            }
            for stmt in &block.stmts {
                if let Stmt::Discard(var)
                | Stmt::Take { subject: var, from_cell: false, .. }
                | Stmt::Restore { subject: var, .. } = stmt
                {
                    uses[*var] += 2;
                }
                if let Stmt::Restore { fields, .. } = stmt {
                    for &field in fields {
                        uses[field] += 2;
                    }
                }
            }
            if let End::Switch { subject, .. } = block.end {
                uses[subject] += 1;
            }
        });
        uses
    }

    /// Whether `stmt`, which gives `var`, may be evaluated when the variables in `moved` are gone.
    fn can_follow(&self, stmt: &Stmt, var: Var, moved: &[Var]) -> bool {
        let variable = &self.function.vars[var];
        let is_plain = match stmt {
            Stmt::Call(_, call) => {
                let implicit = call.target().map(|it| &self.scope.emitter.implicit[it.function]);
                !call.copies_result
                    && !self.scope.calls_builtin(call, "here")
                    && implicit.is_none_or(|it| it.states.is_empty())
            }
            Stmt::Let(_, value) => {
                matches!(value, Expr::Construct(..) | Expr::List(..)) && self.shows_its_type(value)
            }
            _ => false,
        };
        let operands = self.operands_of(stmt);
        // What is built only to be borrowed would live until the end of the larger statement.
        let lingers = |(operand, passing): &Operand<'_>| {
            *passing == Passing::Reference
                && !matches!(operand, Expr::Var(..) | Expr::Construct(Case::Literal(_), ..))
        };
        // What it reads might be a part of something that has been moved by then.
        let mut may_be_moved = false;
        for (operand, _) in &operands {
            operand.walk(&mut |part| {
                if let Expr::Var(var, access) = *part {
                    may_be_moved |=
                        !self.is_copy(var) && (access != Access::Value || moved.contains(&var));
                }
            });
        }
        variable.name.is_none()
            && variable.ty != Ty::unit()
            && is_plain
            && !operands.iter().any(lingers)
            && (!may_be_moved || moved.is_empty())
    }

    fn takes_temporaries(&self, call: &Call) -> bool {
        let functions = &self.scope.emitter.compiled.functions;
        call.target().is_some_and(|target| functions[target.function].borrows_from.is_none())
            && !["locate", "framed", "here", "raise"]
                .iter()
                .any(|it| self.scope.calls_builtin(call, it))
    }

    fn front_of_end(&self, end: &End) -> Front {
        let operands = match end {
            // Clippy objects to `Ok(f()?)`.
            End::Return(results)
                if matches!(results[..], [Expr::Var(_, Access::Value | Access::Reference)]) =>
            {
                Vec::new()
            }
            End::Return(results) => results.iter().map(|it| (it, Passing::Value)).collect(),
            End::If(condition, _) => vec![(condition, Passing::Reference)],
            End::TailCall(call) | End::Try(_, call, _) if self.takes_temporaries(call) => {
                self.operands(call)
            }
            End::Repeat(args) if self.span.is_none() => {
                let changed = args.iter().enumerate().filter(|it| !self.is_unchanged(it.0, it.1));
                let owns = |(index, arg): (usize, &Argument)| {
                    arg.source == Source::Slot || self.function.passing[index] == Passing::Value
                };
                changed.take_while(|&it| owns(it)).map(|it| (&it.1.value, Passing::Value)).collect()
            }
            // The others are matched by way of a method, which would borrow from the temporary.
            End::Switch { subject, arms, .. } if !self.is_located(*subject) => {
                let head = self.function.vars[*subject].ty.head();
                let is_direct = matches!(head, Head::Data(_) | Head::Option | Head::Int)
                    // The arguments of `matches!` are not formatted.
                    && (arms.len() > 2 || arms.iter().flat_map(|arm| &arm.fields).any(Option::is_some));
                return Vec::from_iter(is_direct.then_some((*subject, false)));
            }
            _ => Vec::new(),
        };
        let mut front = Front::new();
        self.read(operands, &mut front);
        front
    }

    /// Adds to `front`, and returns whether the operands take no work.
    fn read(&self, operands: Vec<Operand<'_>>, front: &mut Front) -> bool {
        operands.into_iter().all(|(operand, passing)| {
            let parts = |passing| operand.children().iter().map(|part| (part, passing)).collect();
            match operand {
                Expr::Var(var, access) => {
                    let is_owned = *access == Access::Value && !self.is_copy(*var);
                    front.push((*var, is_owned && passing == Passing::Value));
                    *access != Access::Clone
                }
                Expr::Construct(case, ..) => {
                    self.read(parts(Passing::Value), front)
                        && !self.scope.emitter.compiled.layouts.is_boxed(case)
                }
                Expr::List(..) => {
                    self.read(parts(Passing::Value), front);
                    false
                }
                Expr::Compare(..) => {
                    self.read(parts(Passing::Reference), front);
                    false
                }
                _ => false,
            }
        })
    }

    pub(super) fn operands<'e>(&self, call: &'e Call) -> Vec<Operand<'e>> {
        let callee = call.target().map(|it| &self.scope.emitter.compiled.functions[it.function]);
        let passing = |index: usize| callee.map_or(Passing::Reference, |it| it.passing[index]);
        call.exprs().into_iter().enumerate().map(|(index, arg)| (arg, passing(index))).collect()
    }

    pub(super) fn operands_of<'e>(&self, stmt: &'e Stmt) -> Vec<Operand<'e>> {
        match stmt {
            Stmt::Call(_, call) => self.operands(call),
            Stmt::Let(_, value) | Stmt::Push(value) => vec![(value, Passing::Value)],
            _ => Vec::new(),
        }
    }
}

/// The one variable that `stmt` gives.
fn result(stmt: &Stmt) -> Option<Var> {
    match stmt {
        Stmt::Let(var, _) => Some(*var),
        Stmt::Call(results, _) if results.len() == 1 => results[0],
        _ => None,
    }
}
