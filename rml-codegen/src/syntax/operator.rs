//! The operators: how tightly they bind, and which built-in each one calls.

#[derive(Clone, Copy)]
pub struct Operator {
    pub symbol: &'static str,
    pub builtin: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Comparison,
    List,
    Sum,
    Product,
    Power,
}

impl Level {
    pub fn groups_to_the_right(self) -> bool {
        matches!(self, Self::List | Self::Power)
    }
}

const INFIX: &[(Level, &[(&str, &str)])] = &[
    (Level::Power, &[("^.", "real_pow")]),
    (Level::Product, &[("*", "int_mul"), ("/", "int_div"), ("%", "int_mod")]),
    (Level::Product, &[("*.", "real_mul"), ("/.", "real_div"), ("%.", "real_mod")]),
    (Level::Sum, &[("+", "int_add"), ("-", "int_sub"), ("+&", "string_append")]),
    (Level::Sum, &[("+.", "real_add"), ("-.", "real_sub")]),
    // `::` and `as` are forms of term, and call nothing.
    (Level::List, &[("@", "list_append"), ("::", ""), ("as", "")]),
    (Level::Comparison, &[("==", "int_eq"), ("!=", "int_ne"), ("<>", "int_ne")]),
    (Level::Comparison, &[("<", "int_lt"), ("<=", "int_le"), (">", "int_gt"), (">=", "int_ge")]),
    (Level::Comparison, &[("==.", "real_eq"), ("!=.", "real_ne"), ("<>.", "real_ne")]),
    (Level::Comparison, &[("<.", "real_lt"), ("<=.", "real_le"), (">.", "real_gt")]),
    (Level::Comparison, &[(">=.", "real_ge"), ("==&", "string_equal")]),
];

pub fn infix(text: &str) -> (Level, Operator) {
    let found = INFIX.iter().find_map(|&(level, operators)| {
        let &(symbol, builtin) = operators.iter().find(|(symbol, _)| *symbol == text)?;
        Some((level, Operator { symbol, builtin }))
    });
    found.expect("the grammar has no other operator")
}

pub fn prefix(text: &str) -> Operator {
    match text {
        "-" => Operator { symbol: "-", builtin: "int_neg" },
        _ => Operator { symbol: "-.", builtin: "real_neg" },
    }
}
