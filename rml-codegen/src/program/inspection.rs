//! What an inspected program tells of itself. Marks in its rules are indices into this; the runtime has the same types.

use std::path::PathBuf;

use indexmap::IndexMap;

use super::types::Ty;
use super::{DefId, Program};
use crate::base::source::Span;

#[derive(Default)]
pub struct Inspection {
    pub subjects: IndexMap<DefId, Subject>,
    pub sources: IndexMap<Span, Source>,
    pub sites: Vec<Site>,
    /// The definitions whose calls are recorded.
    pub framed: Vec<DefId>,
    pub goals: Vec<QueryGoal>,
    /// The vals that a goal can name.
    pub vals: Vec<(DefId, String)>,
}

/// What `rml query` can be asked.
#[cfg_attr(not(feature = "tools"), expect(dead_code))]
pub struct QueryGoal {
    /// The relation that takes the arguments as a tuple.
    pub entry: DefId,
    /// The name and the type of what that calls.
    pub texts: [String; 2],
    /// The type of the results together, if a goal can state them.
    pub results: Option<Ty>,
}

/// A relation, a judgement or a step, as the inspector names it.
pub struct Subject {
    pub name: String,
    pub form: Form,
    /// The names of the entities that it takes, and of those that it gives.
    pub entities: [Vec<String>; 2],
}

#[derive(Clone, Copy)]
pub enum Form {
    Relation,
    Sequent(&'static str),
    Relating(crate::syntax::Symbol, &'static str),
    Part,
    Step(&'static str),
    Axiom,
    Pass,
}

/// A premise, or a rule.
pub struct Source {
    pub file: String,
    /// Only a file of the user's has one.
    pub path: Option<PathBuf>,
    pub line: usize,
    pub text: String,
    /// Of a rule: its name, or else nothing.
    pub name: Option<String>,
}

/// A place in a rule that a mark reports, and what is checked there.
pub struct Site {
    pub subject: usize,
    pub source: usize,
    pub check: Check,
}

pub enum Check {
    Rule,
    Premise,
    Call,
    Builtin(usize),
    Match(String),
    Equal,
    Lengths([String; 2]),
    Not,
    Rewrite,
    Test(String),
}

impl Program {
    /// What the executable of `rml query` calls.
    pub fn goals(&self) -> impl Iterator<Item = DefId> {
        self.inspection.iter().flat_map(|it| {
            it.goals.iter().map(|goal| goal.entry).chain(it.vals.iter().map(|val| val.0))
        })
    }
}
