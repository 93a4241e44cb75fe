//! Finds what each block needs, and removes the bindings that nothing uses.

use std::collections::BTreeSet;

use super::{Binder, Block, End, Expr, Label, Stmt, Var};

#[derive(Clone, Default, PartialEq)]
pub struct Live {
    /// The variables used from here on, up to a jump.
    pub vars: BTreeSet<Var>,
    /// The enclosing labels that may be jumped to.
    pub labels: BTreeSet<Label>,
}

impl Live {
    fn use_all(&mut self, exprs: Vec<&Expr>) {
        for expr in exprs {
            expr.for_each_var(&mut |var| {
                self.vars.insert(var);
            });
        }
    }

    fn include(&mut self, other: &Live) {
        self.vars.extend(&other.vars);
        self.labels.extend(&other.labels);
    }

    fn bind(&mut self, binders: &[Binder]) {
        for var in binders.iter().flatten() {
            self.vars.remove(var);
        }
    }

    /// What is needed once the expressions of `end` have been evaluated.
    pub fn after(end: &End) -> Self {
        let mut live = Self::default();
        for child in end.children() {
            live.include(&child.live);
        }
        match end {
            End::Jump(label, _) => {
                live.labels.insert(*label);
            }
            End::Try(results, ..) => live.bind(results),
            End::Switch { subject, arms, .. } => {
                for arm in arms {
                    live.bind(&arm.fields);
                }
                live.vars.insert(*subject);
            }
            _ => {}
        }
        live
    }

    pub fn before(end: &End) -> Self {
        let mut live = Self::after(end);
        live.use_all(end.exprs());
        live
    }

    /// Goes back over what `stmt` binds.
    pub fn unbind(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Let(var, _) | Stmt::Mark(var) => {
                self.vars.remove(var);
            }
            Stmt::Call(binders, _) | Stmt::Take { fields: binders, .. } => self.bind(binders),
            Stmt::Labelled { params, .. } => {
                for param in params {
                    self.vars.remove(param);
                }
            }
            Stmt::Undo(_) | Stmt::Push(_) | Stmt::Discard(_) | Stmt::Restore { .. } => {}
        }
    }

    /// Goes back over what `stmt` uses.
    pub fn add_uses(&mut self, stmt: &Stmt) {
        self.use_all(stmt.exprs());
        match stmt {
            Stmt::Undo(var) | Stmt::Discard(var) | Stmt::Take { subject: var, .. } => {
                self.vars.insert(*var);
            }
            Stmt::Restore { subject, fields, .. } => {
                self.vars.extend(fields.iter().chain([subject]))
            }
            Stmt::Labelled { label, body, .. } => {
                self.include(&body.live);
                self.labels.remove(label);
            }
            _ => {}
        }
    }
}

pub fn analyse(body: &mut Block) {
    body.walk_mut(&mut |block| {
        match &mut block.end {
            End::Try(results, _, branches) => prune(results, &branches[0].live),
            End::Switch { arms, .. } => {
                for arm in arms {
                    prune(&mut arm.fields, &arm.body.live);
                }
            }
            _ => {}
        }
        remove_trivial_match(block);
        let mut live = Live::before(&block.end);
        let mut kept = Vec::new();
        for mut stmt in std::mem::take(&mut block.stmts).into_iter().rev() {
            match &mut stmt {
                Stmt::Let(var, _) | Stmt::Mark(var) if !live.vars.contains(var) => continue,
                Stmt::Call(binders, _) | Stmt::Take { fields: binders, .. } => {
                    prune(binders, &live)
                }
                _ => {}
            }
            live.unbind(&stmt);
            live.add_uses(&stmt);
            kept.push(stmt);
        }
        kept.reverse();
        (block.stmts, block.live) = (kept, live);
    });
}

/// Removes a match that has one way to go and binds nothing.
fn remove_trivial_match(block: &mut Block) {
    if let End::Switch { arms, default: None, .. } = &mut block.end
        && let [arm] = &mut arms[..]
        && !arm.moves
        && arm.fields.iter().all(Option::is_none)
    {
        block.stmts.append(&mut arm.body.stmts);
        block.end = std::mem::replace(&mut arm.body.end, End::Fail);
    }
}

fn prune(binders: &mut [Binder], live: &Live) {
    for binder in binders {
        *binder = binder.filter(|var| live.vars.contains(var));
    }
}
