//! The operators: how tightly they bind, and which built-in each one calls.

#[derive(Clone, Copy)]
pub struct Operator {
    pub symbol: &'static str,
    pub builtin: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Or,
    And,
    Comparison,
    List,
    Sum,
    Product,
    Power,
}

impl Level {
    pub fn groups_to_the_right(self) -> bool {
        matches!(self, Self::Or | Self::And | Self::List | Self::Power)
    }
}

impl Operator {
    /// Whether it gives a `bool`.
    pub fn is_test(self) -> bool {
        infix(self.symbol).0 <= Level::Comparison
    }

    pub fn is_connective(self) -> bool {
        matches!(self.symbol, "&&" | "||")
    }
}

const INFIX: &[(Level, &[(&str, &str)])] = &[
    (Level::Power, &[("^.", "float_pow")]),
    (Level::Product, &[("*", "number_mul"), ("/", "number_div"), ("%", "number_mod")]),
    (Level::Product, &[("*.", "float_mul"), ("/.", "float_div"), ("%.", "float_mod")]),
    (Level::Sum, &[("+", "number_add"), ("-", "number_sub"), ("+&", "string_append")]),
    (Level::Sum, &[("+.", "float_add"), ("-.", "float_sub")]),
    // `::` and `as` are forms of term, and call nothing.
    (Level::List, &[("@", "list_append"), ("::", ""), ("as", "")]),
    (Level::Comparison, &[("==", "value_eq"), ("!=", "value_ne"), ("<>", "value_ne")]),
    (
        Level::Comparison,
        &[("<", "value_lt"), ("<=", "value_le"), (">", "value_gt"), (">=", "value_ge")],
    ),
    (Level::Comparison, &[("==.", "float_eq"), ("!=.", "float_ne"), ("<>.", "float_ne")]),
    (Level::Comparison, &[("<.", "float_lt"), ("<=.", "float_le"), (">.", "float_gt")]),
    (Level::Comparison, &[(">=.", "float_ge"), ("==&", "string_equal")]),
    // These two become conditionals.
    (Level::And, &[("&&", "")]),
    (Level::Or, &[("||", "")]),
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
        "-" => Operator { symbol: "-", builtin: "number_neg" },
        _ => Operator { symbol: "-.", builtin: "float_neg" },
    }
}

/// The operator that calls this built-in.
pub fn symbol_of(builtin: &str) -> Option<&'static str> {
    let infixes = INFIX.iter().flat_map(|level| level.1).copied();
    let prefixes = ["-", "-."].map(|text| (text, prefix(text).builtin));
    infixes.chain(prefixes).find(|it| it.1 == builtin).map(|it| it.0)
}
