//! The sorts, and the constructors from which a program takes its datatypes.

use crate::text::joined;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Term,
    /// The parameter of `'a tm`. It is run at `Name`, which can be bound and be an unknown.
    Item,
    Name,
    Int,
    Table,
    Terms,
    Abstraction(&'static Sort, &'static Sort),
}

#[derive(PartialEq)]
pub struct Constructor {
    pub name: &'static str,
    pub fields: &'static [Sort],
    pub sort: Sort,
}

impl Constructor {
    /// Fields of one name have one type, so that they can be selected.
    pub fn field(&self, index: usize) -> String {
        let kind = match self.fields[index] {
            Sort::Term => "term",
            _ => &self.name.to_lowercase(),
        };
        format!("{kind}{index}")
    }
}

const fn term(name: &'static str, fields: &'static [Sort]) -> Constructor {
    Constructor { name, fields, sort: Sort::Term }
}

const BODY: Sort = Sort::Abstraction(&Sort::Term, &Sort::Term);

pub const LEAF: &Constructor = &term("A", &[]);
pub const PAIR: &Constructor = &term("P", &[Sort::Term, Sort::Term]);
/// Counts down in long runs. Only the rules that do so mention it.
pub const WAIT: &Constructor = &term("Wait", &[Sort::Int]);
/// Steps all its elements. Only the rules that do so mention it.
pub const EACH: &Constructor = &term("Each", &[Sort::Terms]);
pub const LIST: &Constructor = &term("L", &[Sort::Terms]);
pub const NIL: &Constructor = &Constructor { name: "nil", fields: &[], sort: Sort::Terms };
pub const CONS: &Constructor =
    &Constructor { name: "cons", fields: &[Sort::Term, Sort::Terms], sort: Sort::Terms };

pub const ALWAYS: &[&Constructor] = &[
    LEAF,
    PAIR,
    NIL,
    CONS,
    &term("K", &[Sort::Item]),
    &term("N", &[Sort::Int]),
    &term("F", &[Sort::Term]),
    &Constructor { name: "Z", fields: &[], sort: Sort::Name },
    &Constructor { name: "S", fields: &[Sort::Name], sort: Sort::Name },
];
pub const OPTIONAL: &[&Constructor] =
    &[&term("G", &[Sort::Term]), &term("T", &[Sort::Term, Sort::Int, Sort::Term])];
pub const BINDING: &[&Constructor] = &[
    &term("Lam", &[BODY]),
    &term("Let", &[Sort::Term, BODY]),
    &term("Nu", &[Sort::Abstraction(&Sort::Name, &Sort::Term)]),
    &term("Hide", &[Sort::Abstraction(&Sort::Name, &Sort::Item)]),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    Polymorphic,
    Monomorphic,
}

impl Typing {
    /// The type of terms, for any item or for names.
    pub fn term(self, is_generic: bool) -> &'static str {
        match self {
            Typing::Polymorphic if is_generic => "'a tm",
            Typing::Polymorphic => "name tm",
            Typing::Monomorphic => "tm",
        }
    }

    fn of(self, sort: Sort) -> String {
        match sort {
            Sort::Term => self.term(true).into(),
            Sort::Item if self == Typing::Polymorphic => "'a".into(),
            Sort::Item | Sort::Name => "name".into(),
            Sort::Int => "int".into(),
            Sort::Table => "(int, int) map".into(),
            Sort::Terms => format!("{} list", self.term(true)),
            Sort::Abstraction(bound, body) => {
                format!("({} -> {})", self.of(*bound), self.of(*body))
            }
        }
    }
}

pub fn datatypes(constructors: &[&'static Constructor], typing: Typing) -> String {
    let declared = |constructor: &&Constructor| {
        let fields = constructor.fields.iter().enumerate();
        let fields: Vec<_> =
            fields.map(|(i, it)| format!("{}: {}", constructor.field(i), typing.of(*it))).collect();
        let of = if fields.is_empty() { "" } else { " of " };
        format!("{}{of}{}", constructor.name, joined(&fields, " * "))
    };
    let datatype = |sort| {
        let own = constructors.iter().chain([&WAIT, &EACH]).filter(|it| it.sort == sort);
        let own: Vec<_> = own.map(declared).collect();
        format!("datatype {} = {}\n", typing.of(sort), joined(&own, " | "))
    };
    datatype(Sort::Name) + &datatype(Sort::Term)
}
