//! Files to syntax trees: what was written, before names mean anything.
//!
//! Takes the inputs of a run: files, or the text of a macro. Gives a [`Module`] for each, for all
//! that they import, and for the built-ins. Afterwards each import has its module, and nesting is
//! within `base::limits`, so later passes may recurse. A declaration with an error is reported and
//! left out.
//!
//! `load` finds the files. For each, `scan` blanks the comments and attributes, and `parse` runs `grammar.pest` on
//! one declaration at a time; `slips` or else `expected` words its errors. The other modules build
//! the tree from pest's nodes. This file has the tree's types.

mod attributes;
mod declarations;
mod errors;
mod expected;
mod extern_traits;
mod literal;
pub mod load;
mod modular;
mod operator;
mod parse;
mod records;
mod reductions;
mod scan;
mod sequents;
mod slips;
mod soft_keywords;
mod terms;
mod tokens;
mod types;

use std::fmt;
use std::rc::Rc;

pub use attributes::{Attribute, ConstructorAttributes};
pub use extern_traits::{ExternTraits, RustTrait};
pub use literal::Literal;
pub use modular::{DatatypeExtension, Entity, Extended, Flow, Mention, Rules};
pub use operator::{Operator, symbol_of};
pub use parse::{parse, scan};
pub use reductions::{Reduction, SUFFIXES};
pub use scan::Directive;
pub use sequents::{Judgement, Sequent, Shape, Symbol};
pub use slips::{Slip, foreign_word};
pub use soft_keywords::SoftKeywords;
pub use tokens::{Token, tokens};

use crate::base::source::Span;

pub struct Module {
    pub header: Option<Header>,
    pub body: Vec<Declaration>,
    pub directives: Vec<Directive>,
    pub keywords: SoftKeywords,
}

pub struct Header {
    pub name: Name,
    pub docs: Docs,
    pub interface: Vec<Declaration>,
}

/// The lines of `///` before something.
pub type Docs = Vec<String>;

pub struct Declaration {
    pub kind: DeclarationKind,
    pub docs: Docs,
    pub span: Span,
}

pub enum DeclarationKind {
    Import {
        file: Text,
        is_open: bool,
    },
    Alias(TypeName, Type),
    Datatype {
        name: TypeName,
        constructors: Vec<Constructor>,
        modifiers: Modifiers,
        attributes: Vec<Attribute>,
    },
    /// `type t`, `eqtype t` or `abstype t` in an interface.
    Abstract(TypeName, Equality),
    /// `val x: t` or `relation r: t` in an interface.
    Signature {
        name: Name,
        ty: Type,
        is_relation: bool,
    },
    Val(Name, Term),
    Relation(Name, Option<Type>, Rules),
    Judgement(Name, Judgement),
    Dynamic(Name, Rules),
    Context(Name, Rules),
    /// Its three relations are declared before it, without rules.
    Reduction(Name, Reduction),
    /// Likewise. The first of them has its rules.
    Transition(Name, Type),
    Entity(Name, Entity),
    DatatypeExtension(DatatypeExtension),
    Extension(Extended, Path, Rules),
    ExternType(TypeName, Equality, Text, ExternTraits),
    ExternRelation(Name, Type, Extern),
    ExternState(Name, Text),
    ExternModule(Name, Text),
}

/// The words before `datatype`.
#[derive(Clone, Copy, Default)]
pub struct Modifiers {
    pub is_cyclic: bool,
    pub is_located: bool,
}

/// The Rust function behind an extern relation.
pub struct Extern {
    pub path: Text,
    pub is_pure: bool,
    /// The states of the host that it takes.
    pub states: Vec<Path>,
}

/// Whether other modules may compare values of an abstract type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equality {
    Never,
    Promised,
    IfPossible,
}

pub struct TypeName {
    pub params: Vec<Name>,
    pub name: Name,
}

pub struct Constructor {
    pub name: Name,
    pub docs: Docs,
    pub fields: Vec<Type>,
    pub attributes: ConstructorAttributes,
}

#[derive(Clone)]
pub struct Type {
    pub kind: TypeKind,
    pub label: Option<Name>,
    pub span: Span,
}

#[derive(Clone)]
pub enum TypeKind {
    Variable(Name),
    Applied(Vec<Type>, Path),
    Product(Vec<Type>),
    /// The bound type, then the body.
    Abstraction(Vec<Type>),
    /// Parentheses: a sequence where one may stand.
    Group(Vec<Type>),
    Relation(Vec<Type>, Vec<Type>),
    /// A signature, and the type after `raises`.
    Raises(Box<[Type; 2]>),
}

pub struct Rule {
    pub name: Option<Name>,
    pub premises: Vec<Goal>,
    pub head: Head,
    pub arguments: Vec<Term>,
    pub results: Vec<Term>,
    pub mentions: Vec<Mention>,
    pub span: Span,
    pub conclusion: Span,
}

/// How a conclusion says what it concludes.
pub enum Head {
    Relation(Name),
    Sequent(Shape),
    /// The rule of a reduction, or an alternative, which names nothing.
    Arrow,
    /// `strict`, with its constructor as the argument.
    Strict,
}

pub struct Goal {
    pub kind: GoalKind,
    pub span: Span,
}

pub enum GoalKind {
    /// A call or an operation, and the patterns for its results.
    Prove(Term, Vec<Term>),
    /// With the name before it, if it has one.
    Sequent(Option<Path>, Sequent),
    /// `a ==> p`, which applies the axioms.
    Rewrite(Term, Term),
    Equal(Term, Term),
    Let(Term, Term),
    Not(Vec<Goal>),
    With(Box<Goal>, Vec<Mention>),
    Forall(Vec<Name>, Vec<Goal>),
    Assume(Box<Goal>, Vec<Goal>),
    /// Premises, and the error to raise if they fail.
    Else(Vec<Goal>, Term),
    /// `try call => pattern`.
    Try(Term, Vec<Term>),
    /// `(goals) ...`, or `(goals) ...(count)`.
    Each(Vec<Goal>, Option<Term>),
}

/// A pattern or an expression. One grammar for both spares the parser from backtracking.
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
    depth: usize,
}

pub enum TermKind {
    Wildcard,
    Literal(Literal),
    Name(Path),
    Apply(Path, Box<Term>),
    /// Parentheses: a sequence where one may stand, and otherwise grouping or a tuple.
    Group(Vec<Term>),
    /// `[a, b]`, or `a :: b :: tail`.
    List(Vec<Term>, Option<Box<Term>>),
    As(Box<Term>, Box<Term>),
    Field(Name, Box<Term>),
    /// `|x| e`.
    Abstraction(Name, Box<Term>),
    /// `p | q`.
    Alternatives(Vec<Term>),
    /// `p : t`, with a type or a dynamic.
    Constrained(Box<Term>, Box<Type>),
    /// `(h : H) p`: the context's name, then `h` and `p`.
    Filling(Path, Box<[Term; 2]>),
    Operation(Operator, Vec<Term>),
    Raise(Box<Term>),
    /// `e at x`.
    At(Box<[Term; 2]>),
    /// An element of a list, with `...` or `...(length)` after it.
    Repeat(Box<Term>, Option<Box<Term>>),
    If(Box<[Term; 3]>),
    Select(Box<Term>, Selector),
    /// `{value with path = e, ...}`.
    Update(Box<Term>, Vec<Assignment>),
    /// The premise `f x > 0`, as a call of `f` and as a comparison. The type of `f` decides.
    Readings(Box<[Term; 2]>),
    /// A sequent in parentheses, which makes sense only after a name and as a premise.
    Sequent(Sequent),
}

/// `.name` or `.[index]`.
pub enum Selector {
    Field(Name),
    Index(Box<Term>, Span),
}

pub struct Assignment {
    pub path: Vec<Selector>,
    pub value: Term,
}

impl Selector {
    pub fn span(&self) -> Span {
        match self {
            Self::Field(name) => name.span,
            Self::Index(_, span) => *span,
        }
    }

    pub fn index(&self) -> Option<&Term> {
        if let Self::Index(index, _) = self { Some(index) } else { None }
    }
}

impl Type {
    /// The type before `raises`, and the one after it.
    pub fn without_raises(&self) -> (&Self, Option<&Self>) {
        match &self.kind {
            TypeKind::Raises(both) => (&both[0], Some(&both[1])),
            _ => (self, None),
        }
    }
}

impl Term {
    /// The term as arguments, results or fields.
    pub fn sequence(&self) -> &[Term] {
        match &self.kind {
            TermKind::Group(terms) => terms,
            _ => std::slice::from_ref(self),
        }
    }

    /// The patterns directly within this one.
    pub fn parts(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Apply(_, part)
            | TermKind::Field(_, part)
            | TermKind::Abstraction(_, part)
            | TermKind::Constrained(part, _) => vec![part],
            TermKind::Group(parts) | TermKind::Alternatives(parts) => parts.iter().collect(),
            TermKind::Filling(_, parts) => parts.iter().collect(),
            TermKind::List(parts, tail) => parts.iter().chain(tail.as_deref()).collect(),
            TermKind::As(name, part) => vec![name, part],
            TermKind::Repeat(part, length) => {
                [&**part].into_iter().chain(length.as_deref()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// All the terms directly within this one, be it a pattern or an expression.
    pub fn children(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Operation(_, terms) => terms.iter().collect(),
            TermKind::Raise(error) => vec![error],
            TermKind::At(terms) | TermKind::Readings(terms) => terms.iter().collect(),
            TermKind::If(terms) => terms.iter().collect(),
            TermKind::Select(whole, selector) => {
                [&**whole].into_iter().chain(selector.index()).collect()
            }
            TermKind::Update(whole, assignments) => {
                let within = assignments
                    .iter()
                    .flat_map(|it| it.path.iter().filter_map(Selector::index).chain([&it.value]));
                [&**whole].into_iter().chain(within).collect()
            }
            TermKind::Sequent(sequent) => sequent.inputs.iter().chain(&sequent.outputs).collect(),
            _ => self.parts(),
        }
    }

    pub fn as_short_name(&self) -> Option<&Name> {
        match &self.kind {
            TermKind::Name(Path { module: None, name }) => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Path {
    pub module: Option<Name>,
    pub name: Name,
}

impl Path {
    pub fn span(&self) -> Span {
        self.module.as_ref().unwrap_or(&self.name).span.to(self.name.span)
    }
}

/// A string that names a file or a Rust path.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub span: Span,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.module {
            Some(module) => write!(f, "{module}.{}", self.name),
            None => self.name.fmt(f),
        }
    }
}
