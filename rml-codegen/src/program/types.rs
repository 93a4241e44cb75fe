//! Types.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::DataId;
use crate::base::limits;
use crate::base::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Int,
    Real,
    /// An integer other than `int`.
    Word(Word),
    Float32,
    Bytes,
    Set,
    Bool,
    Char,
    String,
    List,
    Option,
    Vector,
    Array,
    Lvar,
    Map,
    Span,
    Tuple,
    /// The bound type, then the body.
    Abs,
    /// What the variant for variables holds.
    Variable,
    /// What a type variable stands for in a goal of `rml query`. The argument lists the sorts.
    Anything,
    /// The arguments are the inputs, then the outputs.
    Relation {
        inputs: usize,
    },
    Data(DataId),
    /// A parameter of the definition or datatype that the type occurs in.
    Param(usize),
    /// Only during inference.
    Unknown(usize),
    /// Only in a trial of inference: what is called at this place. The arguments are the inputs,
    /// then the one output.
    Callee(Span),
    /// Stands where an error was reported, and agrees with every type.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    pub is_signed: bool,
    pub bits: u8,
}

impl Head {
    pub const BYTE: Self = Self::word(false, 8);

    const fn word(is_signed: bool, bits: u8) -> Self {
        Self::Word(Word { is_signed, bits })
    }

    /// The width of an integer type.
    pub fn as_word(self) -> Option<Word> {
        match self {
            Self::Int => Some(Word { is_signed: true, bits: 64 }),
            Self::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Real | Self::Float32)
    }

    pub fn is_number(self) -> bool {
        self.is_float() || self.as_word().is_some()
    }
}

impl Word {
    pub fn values(self) -> std::ops::RangeInclusive<i128> {
        let least = if self.is_signed { -1 << (self.bits - 1) } else { 0 };
        least..=least + (1 << self.bits) - 1
    }
}

/// The built-in type constructors: name, head and number of arguments.
pub const BUILT_IN: [(&str, Head, usize); 24] = [
    ("int", Head::Int, 0),
    ("real", Head::Real, 0),
    ("bool", Head::Bool, 0),
    ("char", Head::Char, 0),
    ("string", Head::String, 0),
    ("list", Head::List, 1),
    ("option", Head::Option, 1),
    ("vector", Head::Vector, 1),
    ("array", Head::Array, 1),
    ("lvar", Head::Lvar, 1),
    ("map", Head::Map, 2),
    ("span", Head::Span, 0),
    ("u8", Head::BYTE, 0),
    ("u16", Head::word(false, 16), 0),
    ("u32", Head::word(false, 32), 0),
    ("u64", Head::word(false, 64), 0),
    ("i8", Head::word(true, 8), 0),
    ("i16", Head::word(true, 16), 0),
    ("i32", Head::word(true, 32), 0),
    ("f32", Head::Float32, 0),
    ("bytes", Head::Bytes, 0),
    ("set", Head::Set, 1),
    // Further names, after those by which the types are shown.
    ("i64", Head::Int, 0),
    ("f64", Head::Real, 0),
];

#[derive(Clone, Debug, Eq)]
pub struct Ty(Rc<Node>);

#[derive(Debug, PartialEq, Eq)]
struct Node {
    hash: u64,
    head: Head,
    args: Vec<Ty>,
    size: usize,
    depth: usize,
    has_params: bool,
    has_unknowns: bool,
}

impl Ty {
    pub fn new(head: Head, args: Vec<Ty>) -> Self {
        let mut hasher = std::hash::DefaultHasher::new();
        (head, &args).hash(&mut hasher);
        Self(Rc::new(Node {
            hash: hasher.finish(),
            size: args.iter().fold(1, |size: usize, arg| size.saturating_add(arg.0.size)),
            depth: args.iter().map(|arg| arg.0.depth + 1).max().unwrap_or(0),
            has_params: matches!(head, Head::Param(_)) || args.iter().any(Ty::has_params),
            has_unknowns: matches!(head, Head::Unknown(_)) || args.iter().any(Ty::has_unknowns),
            head,
            args,
        }))
    }

    pub fn plain(head: Head) -> Self {
        Self::new(head, Vec::new())
    }

    pub fn unit() -> Self {
        Self::plain(Head::Tuple)
    }

    pub fn tuple(parts: Vec<Ty>) -> Self {
        Self::new(Head::Tuple, parts)
    }

    /// One type as itself, and any other number as a tuple.
    pub fn together(mut parts: Vec<Ty>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::tuple(parts) }
    }

    pub fn list(&self) -> Self {
        Self::new(Head::List, vec![self.clone()])
    }

    pub fn option(&self) -> Self {
        Self::new(Head::Option, vec![self.clone()])
    }

    pub fn relation(inputs: Vec<Ty>, outputs: Vec<Ty>) -> Self {
        Self::new(Head::Relation { inputs: inputs.len() }, [inputs, outputs].concat())
    }

    /// The first `count` parameters.
    pub fn params(count: usize) -> Vec<Ty> {
        (0..count).map(|index| Self::plain(Head::Param(index))).collect()
    }

    pub fn head(&self) -> Head {
        self.0.head
    }

    pub fn args(&self) -> &[Ty] {
        &self.0.args
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    pub fn has_params(&self) -> bool {
        self.0.has_params
    }

    pub fn has_unknowns(&self) -> bool {
        self.0.has_unknowns
    }

    pub fn is_too_large(&self) -> bool {
        self.0.size > limits::TYPE_SIZE || self.0.depth > limits::TYPE_DEPTH
    }

    /// A number, a `bool` or a `char`: what public functions take by value.
    pub fn is_scalar(&self) -> bool {
        self.head().is_number() || matches!(self.head(), Head::Bool | Head::Char)
    }

    /// The inputs and outputs of a relation type.
    pub fn signature(&self) -> Option<(&[Ty], &[Ty])> {
        let Head::Relation { inputs } = self.head() else { return None };
        Some(self.args().split_at(inputs))
    }

    /// Replaces each parameter by the argument with its index.
    pub fn substitute(&self, args: &[Ty]) -> Ty {
        match self.head() {
            _ if !self.has_params() => self.clone(),
            Head::Param(index) => args[index].clone(),
            head => Self::new(head, substitute_all(self.args(), args)),
        }
    }

    /// Extends `args` so that substituting them gives `instance`, if that is possible.
    pub fn match_instance(&self, instance: &Ty, args: &mut [Option<Ty>]) -> bool {
        match self.head() {
            Head::Param(index) => args[index].get_or_insert_with(|| instance.clone()) == instance,
            _ if !self.has_params() => self == instance,
            head => {
                let mut pairs = self.args().iter().zip(instance.args());
                (head, self.args().len()) == (instance.head(), instance.args().len())
                    && pairs.all(|(general, instance)| general.match_instance(instance, args))
            }
        }
    }

    /// Whether the two might be equal, for some types of the parameters on each side.
    pub fn may_agree(&self, other: &Ty) -> bool {
        matches!((self.head(), other.head()), (Head::Param(_), _) | (_, Head::Param(_)))
            || (self.head(), self.args().len()) == (other.head(), other.args().len())
                && self.args().iter().zip(other.args()).all(|(own, other)| own.may_agree(other))
    }

    /// Whether the type, or one within it, passes `test`. Datatypes are not opened.
    pub fn contains(&self, test: &mut impl FnMut(Head) -> bool) -> bool {
        test(self.head()) || self.args().iter().any(|arg| arg.contains(test))
    }

    pub fn for_each_head(&self, visit: &mut impl FnMut(Head)) {
        self.for_each_part(&mut |part| visit(part.head()));
    }

    pub fn for_each_part(&self, visit: &mut impl FnMut(&Ty)) {
        visit(self);
        for arg in self.args() {
            arg.for_each_part(visit);
        }
    }

    pub fn for_each_param(&self, visit: &mut impl FnMut(usize)) {
        match self.head() {
            Head::Param(index) => visit(index),
            _ => {
                for arg in self.args() {
                    if arg.has_params() {
                        arg.for_each_param(visit);
                    }
                }
            }
        }
    }
}

pub fn substitute_all(types: &[Ty], args: &[Ty]) -> Vec<Ty> {
    types.iter().map(|ty| ty.substitute(args)).collect()
}

impl PartialEq for Ty {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Hash for Ty {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// What may be done with the values of a type: a built-in type class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ability {
    Equality,
    Order,
    Show,
    Read,
    /// Rust's `Eq` and `Hash`. No rule needs it.
    Hash,
    Unify,
    /// A value can be an unknown.
    Open,
    /// A value can stand under a binder.
    Scoped,
    /// A value may have a span, or is one.
    Spanned,
    /// A value can be given a span.
    Located,
    /// Only built-ins ask for these three.
    Number,
    Integer,
    Float,
}

/// What a definition needs of one of its type parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds(u16);

impl Bounds {
    pub fn has(self, ability: Ability) -> bool {
        self.0 & 1 << ability as u8 != 0
    }

    /// Returns whether it is new.
    pub fn add(&mut self, ability: Ability) -> bool {
        let is_new = !self.has(ability);
        self.0 |= 1 << ability as u8;
        is_new
    }

    pub fn iter(self) -> impl Iterator<Item = Ability> {
        use Ability::*;
        let all = [
            Equality, Order, Show, Read, Unify, Open, Scoped, Spanned, Located, Number, Integer,
            Float,
        ];
        all.into_iter().filter(move |&ability| self.has(ability))
    }
}

#[derive(Clone, Debug)]
pub struct TypeParam {
    /// With its quotes.
    pub name: Rc<str>,
    pub bounds: Bounds,
}

impl TypeParam {
    /// `'a`, `'b`, ... for a parameter that the user has not named.
    pub fn inferred(index: usize) -> Self {
        let letter = char::from(b'a' + (index % 26) as u8);
        let name =
            if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) };
        Self { name: name.into(), bounds: Bounds::default() }
    }
}

/// A polymorphic type. Parameters are numbered in the order in which they first occur.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub params: Vec<TypeParam>,
    pub ty: Ty,
    /// The type of the errors of a relation that can raise. The compiler's own relations do not say.
    pub raises: Option<Ty>,
}

impl Scheme {
    pub fn new(params: Vec<TypeParam>, ty: Ty) -> Self {
        Self { params, ty, raises: None }
    }
}

impl From<Ty> for Scheme {
    fn from(ty: Ty) -> Self {
        Self::new(Vec::new(), ty)
    }
}
