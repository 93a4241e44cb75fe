//! The syntax of generated programs. Variables, relations and constructors are numbers.

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    String,
    List(Box<Type>),
    Option(Box<Type>),
    Tuple(Vec<Type>),
    Data(usize),
    Lvar(Box<Type>),
    IntArray,
    Relation(Vec<Type>, Vec<Type>),
}

#[derive(Clone, PartialEq)]
pub enum Tag {
    Int(i64),
    Bool(bool),
    String(String),
    Nil,
    Cons,
    None,
    Some,
    Tuple,
    Variant(usize, usize),
}

#[derive(Clone, PartialEq)]
pub enum Callee {
    Relation(usize),
    Builtin(&'static str),
    Variable(usize),
}

#[derive(Clone)]
pub enum Exp {
    Name(Callee),
    Build(Tag, Vec<Exp>),
    Call(Callee, Vec<Exp>),
}

#[derive(Clone)]
pub enum Pattern {
    Wildcard,
    Bind(usize, Box<Pattern>),
    Match(Tag, Vec<Pattern>),
}

#[derive(Clone)]
pub enum Goal {
    Call(Callee, Vec<Exp>, Vec<Pattern>),
    Equal(usize, Exp),
    Let(Pattern, Exp),
    Not(Vec<Goal>),
}

#[derive(Clone)]
pub struct Rule {
    pub arguments: Vec<Pattern>,
    pub premises: Vec<Goal>,
    /// None for `=> fail`.
    pub results: Option<Vec<Exp>>,
}

#[derive(Clone, Default)]
pub struct Relation {
    pub inputs: Vec<Type>,
    pub outputs: Vec<Type>,
    /// Without a signature it may be inferred to be polymorphic.
    pub has_signature: bool,
    /// It may print and change arrays.
    pub is_noisy: bool,
    pub rules: Vec<Rule>,
}

#[derive(Default)]
pub struct Program {
    /// The fields of each constructor of each datatype.
    pub datatypes: Vec<Vec<Vec<Type>>>,
    /// The last is `main`.
    pub relations: Vec<Relation>,
}
