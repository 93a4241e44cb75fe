//! The syntax of generated reductions, and the terms that they run on.

use std::rc::Rc;

/// A constructor, or one of the three names below.
pub type Tag = &'static str;
pub const TUPLE: Tag = "";
pub const NIL: Tag = "[]";
pub const CONS: Tag = "::";

/// The positions of the fields that lead from a term to a part of it.
pub type Path = Vec<usize>;

#[derive(Clone, PartialEq)]
pub enum Term {
    Int(i64),
    Node(Tag, Rc<[Term]>),
    /// A term with `BOX` at the path.
    Context(Rc<Term>, Path),
}

#[derive(Clone)]
pub enum Pattern {
    Any,
    Variable(String),
    Int(i64),
    Node(Tag, Vec<Pattern>),
    As(String, Box<Pattern>),
    Either(Box<Pattern>, Box<Pattern>),
    /// `(x : V)`, or the bare name `V`.
    Member(Option<String>, String),
    /// `(h : H) p`, or `H p` on the way to a hole.
    Filled(Option<String>, String, Box<Pattern>),
    Hole,
}

#[derive(Clone)]
pub enum Exp {
    Variable(String),
    Int(i64),
    Node(Tag, Vec<Exp>),
    Plug(String, Box<Exp>),
    Operator(Box<Exp>, char, Box<Exp>),
    /// A count of a term's constructors, which any step inside it may change.
    Size(Box<Exp>),
    /// A term's first operand. It fails on most terms.
    Peel(Box<Exp>),
}

#[derive(Clone)]
pub enum Condition {
    Less(Exp, Exp),
    Equal(String, Exp),
    Gives(Exp, Pattern),
    Not(Box<Condition>),
}

#[derive(Clone)]
pub struct Alternative {
    pub pattern: Pattern,
    pub conditions: Vec<Condition>,
}

pub struct Definition {
    pub name: String,
    pub alternatives: Vec<Alternative>,
}

pub struct Rule {
    pub name: Option<String>,
    pub left: Pattern,
    pub conditions: Vec<Condition>,
    /// An inference has one, and an axiom none.
    pub premise: Option<(Exp, Pattern)>,
    pub right: Exp,
}

/// What a reduction steps: a term, or a store and a term.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Term,
    Stored(Tag),
}

pub struct Reduction {
    pub name: String,
    pub state: State,
    pub dynamics: Vec<Definition>,
    pub contexts: Vec<Definition>,
    pub rules: Vec<Rule>,
}

/// Terms, patterns and expressions are built alike.
pub trait Tree: Sized {
    fn node(tag: Tag, fields: Vec<Self>) -> Self;
    fn int(int: i64) -> Self;

    fn leaf(tag: Tag) -> Self {
        Self::node(tag, Vec::new())
    }

    /// `L` holds its operands in a list, and `B` in other types.
    fn operation(operator: Tag, operands: Vec<Self>) -> Self {
        let cons = |rest, first| Self::node(CONS, vec![first, rest]);
        let wrap = |(operand, tag)| Self::node(tag, vec![operand]);
        let fields = match operator {
            "L" => vec![operands.into_iter().rfold(Self::leaf(NIL), cons)],
            "B" => {
                let parts = operands.into_iter().zip(["Do", "SOME"]).map(wrap);
                vec![Self::node("Block", vec![Self::node(TUPLE, parts.collect())])]
            }
            _ => operands,
        };
        Self::node(operator, fields)
    }
}

impl Tree for Term {
    fn node(tag: Tag, fields: Vec<Self>) -> Self {
        Self::Node(tag, fields.into())
    }

    fn int(int: i64) -> Self {
        Self::Int(int)
    }
}

impl Tree for Pattern {
    fn node(tag: Tag, fields: Vec<Self>) -> Self {
        Self::Node(tag, fields)
    }

    fn int(int: i64) -> Self {
        Self::Int(int)
    }
}

impl Tree for Exp {
    fn node(tag: Tag, fields: Vec<Self>) -> Self {
        Self::Node(tag, fields)
    }

    fn int(int: i64) -> Self {
        Self::Int(int)
    }
}

impl From<Pattern> for Alternative {
    fn from(pattern: Pattern) -> Self {
        Self { pattern, conditions: Vec::new() }
    }
}

impl Term {
    pub fn fields(&self) -> &[Self] {
        match self {
            Self::Node(_, fields) => fields,
            _ => &[],
        }
    }

    pub fn at(&self, path: &[usize]) -> &Self {
        path.iter().fold(self, |term, &position| &term.fields()[position])
    }

    pub fn replaced(&self, path: &[usize], part: Self) -> Self {
        let (Self::Node(tag, fields), [position, rest @ ..]) = (self, path) else { return part };
        let mut fields = fields.to_vec();
        fields[*position] = fields[*position].replaced(rest, part);
        Self::node(tag, fields)
    }

    /// Whether it has at most `budget` parts, which are taken from the budget.
    pub fn fits(&self, budget: &mut isize) -> bool {
        *budget -= 1;
        *budget >= 0
            && match self {
                Self::Context(term, _) => term.fits(budget),
                _ => self.fields().iter().all(|field| field.fits(budget)),
            }
    }
}
