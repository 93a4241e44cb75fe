//! The arithmetic of vals is done here, so that a val cannot fail when it is used.

/// Whether a val may call it.
pub fn is_arithmetic(definition: &Definition) -> bool {
    let name = &*definition.name.text;
    let (family, operation) = name.split_once('_').unwrap_or((name, ""));
    definition.module == LIBRARY
        && match family {
            "number" | "wrapping" | "bit" | "shift" | "cast" | "convert" => true,
            "float" => !matches!(operation, "lt" | "le" | "eq" | "ne" | "ge" | "gt"),
            _ => false,
        }
}

pub fn fold(program: &mut Program, diagnostics: &mut Diagnostics) {
    let computes =
        |it: &Definition| it.is_val && it.rules().iter().any(|rule| !rule.premises.is_empty());
    if !program.definitions.values().any(computes) {
        return;
    }
    for id in graph::components(&program.reference_graph()).in_order.concat() {
        if computes(&program.definitions[id]) && diagnostics.checkpoint().is_ok() {
            let mut rules = program.definitions[id].take_rules();
            fold_rule(program, &mut rules[0], diagnostics);
            program.definitions[id].put_rules(rules);
        }
    }
}

fn fold_rule(program: &Program, rule: &mut Rule, diagnostics: &mut Diagnostics) {
    let mut values = HashMap::new();
    for goal in std::mem::take(&mut rule.premises) {
        let Some(called) = goal
            .called()
            .map(|it| &program.definitions[it.definition])
            .filter(|it| is_arithmetic(it))
        else {
            rule.premises.push(goal);
            continue;
        };
        let operands =
            goal.arguments().iter().map(|it| number(program, it, &values).ok_or(it.span));
        let ty = &flow::outputs(&goal)[0];
        match operands
            .collect::<Result<Vec<_>, _>>()
            .map(|it| compute(&called.name.text, &it, ty.head()))
        {
            Ok(Some(value)) => values.insert(flow::of_patterns(flow::patterns(&goal))[0], value),
            Ok(None) => {
                let ty = program.type_text(ty, &[], LIBRARY);
                diagnostics
                    .error(goal.span, format!("this has no value in `{ty}`"))
                    .label("it overflows, or divides by zero");
                return;
            }
            Err(span) => {
                diagnostics
                    .error(span, "a val can compute only with constants")
                    .help("make it a relation without arguments");
                return;
            }
        };
    }
    rule.for_each_exp_mut(&mut |exp| {
        if let Some(value) = exp.as_local().and_then(|local| values.get(&local)) {
            exp.kind = ExpKind::Construct(Case::Literal(value.to_literal()), Vec::new());
        }
    });
}

#[derive(Clone, Copy, PartialEq)]
enum Number {
    Integer(i128),
    Float(f64),
}

use std::collections::HashMap;

use Number::{Float, Integer};

use crate::analysis::flow;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::program::types::Head;
use crate::program::{Case, Definition, Exp, ExpKind, LIBRARY, LocalId, Program, Rule};
use crate::syntax::Literal;

impl Number {
    fn to_literal(self) -> Literal {
        match self {
            Integer(integer) => Literal::Int(integer),
            Float(float) => Literal::Real(float.to_bits()),
        }
    }

    /// As by Rust's `as`.
    fn cast(self, head: Head) -> Self {
        match (self, head.as_word()) {
            (Integer(integer), Some(word)) => {
                let least = *word.values().start();
                Integer(integer.wrapping_sub(least).rem_euclid(1 << word.bits) + least)
            }
            (Float(float), Some(word)) => {
                Integer((float as i128).clamp(*word.values().start(), *word.values().end()))
            }
            (Integer(integer), None) if head == Head::Float32 => Float((integer as f32).into()),
            (Integer(integer), None) => Float(integer as f64),
            (Float(float), None) if head == Head::Float32 => Float((float as f32).into()),
            (Float(_), None) => self,
        }
    }

    fn equals(self, other: Self) -> bool {
        match (self, other) {
            (Integer(integer), Float(float)) | (Float(float), Integer(integer)) => {
                float.fract() == 0.0 && float as i128 == integer
            }
            _ => self == other,
        }
    }
}

fn number(program: &Program, exp: &Exp, values: &HashMap<LocalId, Number>) -> Option<Number> {
    match &exp.kind {
        ExpKind::Local(local) => values.get(local).copied(),
        ExpKind::Construct(Case::Literal(Literal::Int(integer)), _) => Some(Integer(*integer)),
        ExpKind::Construct(Case::Literal(Literal::Real(bits)), _) => {
            Some(Float(f64::from_bits(*bits)).cast(exp.ty.head()))
        }
        ExpKind::Global(val) => {
            let value =
                program.definitions[val.definition].rules().first()?.results.as_ref()?.first()?;
            number(program, value, &HashMap::new())
        }
        _ => None,
    }
}

/// What the built-in gives in the type `head`, unless it fails or that is not finite.
fn compute(builtin: &str, operands: &[Number], head: Head) -> Option<Number> {
    let bits = i128::from(head.as_word().map_or(0, |word| word.bits));
    let exact = match (builtin, operands) {
        ("cast" | "convert", &[number]) => number,
        ("number_neg", &[Integer(a)]) => Integer(-a),
        ("bit_not", &[Integer(a)]) => Integer(!a),
        ("float_neg", &[Float(a)]) => Float(-a),
        (_, &[Integer(a), Integer(b)]) => Integer(match builtin {
            "number_add" | "wrapping_add" => a + b,
            "number_sub" | "wrapping_sub" => a - b,
            "number_mul" => a.checked_mul(b)?,
            "wrapping_mul" => a.wrapping_mul(b),
            "number_div" => a.checked_div(b)?,
            "number_mod" => a.checked_rem(b)?,
            "bit_and" => a & b,
            "bit_or" => a | b,
            "bit_xor" => a ^ b,
            "shift_left" if (0..bits).contains(&b) => a << b,
            "shift_right" if (0..bits).contains(&b) => a >> b,
            _ => return None,
        }),
        (_, &[Float(a), Float(b)]) => Float(match builtin {
            "float_add" => a + b,
            "float_sub" => a - b,
            "float_mul" => a * b,
            "float_div" => a / b,
            "float_mod" => a % b,
            _ => a.powf(b),
        }),
        _ => return None,
    };
    let (value, must_fit) =
        (exact.cast(head), builtin == "convert" || builtin.starts_with("number_"));
    let is_finite = !matches!(value, Float(float) if !float.is_finite());
    (is_finite && (!must_fit || value.equals(exact))).then_some(value)
}
