//! What the compiler tells of an inspected program.

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;

/// A rule or a premise, as it is written.
pub struct Source {
    pub(super) file: &'static str,
    pub(super) line: u32,
    pub(super) text: &'static str,
    /// Of a rule, its name or else nothing. A premise has none.
    pub(super) name: Option<&'static str>,
}

impl Source {
    #[doc(hidden)]
    pub const fn new(
        file: &'static str,
        line: u32,
        text: &'static str,
        name: Option<&'static str>,
    ) -> Self {
        Self { file, line, text, name }
    }

    /// The file, as the compiler was given it. It is empty for an assumption.
    pub fn file(&self) -> &'static str {
        self.file
    }

    /// The line of the premise, or of the rule's conclusion.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The premise, or the rule's conclusion, on one line.
    pub fn text(&self) -> &'static str {
        self.text
    }

    /// The name of a rule that has one.
    pub fn name(&self) -> Option<&'static str> {
        self.name.filter(|name| !name.is_empty())
    }
}

/// `file:line`.
impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.file.is_empty() { Ok(()) } else { write!(f, "{}:{}", self.file, self.line) }
    }
}

/// Something that can be called.
pub struct Subject {
    /// As the root module would write it.
    pub name: &'static str,
    /// How its calls are written.
    pub form: Form,
    /// The entities whose values follow its inputs.
    pub given: &'static [&'static str],
    /// The entities whose values follow its outputs.
    pub changed: &'static [&'static str],
}

/// How a call is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `name(inputs) => outputs`.
    Relation,
    /// A judgement, with what stands after its subject.
    Sequent(&'static str),
    /// A judgement that relates its last two inputs by a symbol, and what stands after those.
    Relating(&'static str, &'static str),
    /// Some premises of a rule, such as those under an ellipsis. They count as that rule's own.
    /// Its one value, if it has any, is the position in a sequence.
    Part,
    /// A reduction or a transition, with its arrow.
    Step(&'static str),
    /// An axiom that an inference applies. It is compiled into that, so nothing marks its failure.
    Axiom,
    /// Some attributes of a judgement, computed ahead. Derivations leave it out.
    Pass,
}

/// A place in a rule: the subject that it belongs to, its source, and what happens there.
pub struct Site(pub usize, pub usize, pub Check);

/// What a rule does after a mark. The mark is given the values that are named here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// It begins or ends.
    Rule,
    /// It begins a premise.
    Premise,
    /// It calls something that records itself.
    Call,
    /// It calls this subject, which does not, with the values.
    Builtin(usize),
    /// It matches the value against this pattern.
    Match(&'static str),
    /// It compares the found value with the expected one.
    Equal,
    /// It compares the lengths of two sequences, of which these are the names.
    Lengths(&'static str, &'static str),
    /// It proves a negation.
    Not,
    /// It applies the axioms to the value.
    Rewrite,
    /// It tests the value, of which this is said if that fails.
    Test(&'static str),
}

/// All of one program.
pub struct Table {
    pub(super) subjects: &'static [Subject],
    pub(super) sources: &'static [Source],
    pub(super) sites: &'static [Site],
    /// The name and the full path of each file that is the user's.
    pub(super) paths: &'static [(&'static str, &'static str)],
    /// How often each source has been used.
    pub(super) uses: OnceLock<Box<[AtomicU64]>>,
}

impl Table {
    /// Marks give indices into these.
    pub const fn new(
        subjects: &'static [Subject],
        sources: &'static [Source],
        sites: &'static [Site],
        paths: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { subjects, sources, sites, paths, uses: OnceLock::new() }
    }
}

/// A site, with its table.
#[derive(Clone, Copy)]
pub(super) struct SiteRef(pub &'static Table, pub usize);

impl SiteRef {
    pub fn subject(self) -> &'static Subject {
        &self.0.subjects[self.0.sites[self.1].0]
    }

    pub fn source(self) -> &'static Source {
        &self.0.sources[self.0.sites[self.1].1]
    }

    pub fn check(self) -> Check {
        self.0.sites[self.1].2
    }
}
