//! Forms that say what a call of a hand-written relation does. Rules are drawn with the call.

use super::generator::{Generator, Variable};
use super::model::{Form, Rules, Tree};
use super::sequences::is_sequence;
use super::signature::Sort::{self, Int, Table, Term, Terms};
use super::signature::{Constructor, Typing};

pub struct Shorthand {
    pub relation: &'static str,
    parameters: &'static [Sort],
    /// A premise has none.
    result: Option<Sort>,
    /// `$0` stands for the first argument.
    pub template: &'static str,
    /// Whether the template is for one position of its list arguments, under `...`.
    pub is_repeated: bool,
    /// `@` stands for the relation. Those with `$first` are for each constructor whose first field is a term.
    rules: &'static str,
}

const fn once(
    relation: &'static str,
    parameters: &'static [Sort],
    result: Option<Sort>,
    template: &'static str,
    rules: &'static str,
) -> Shorthand {
    Shorthand { relation, parameters, result, template, is_repeated: false, rules }
}

const fn repeated(shorthand: Shorthand) -> Shorthand {
    Shorthand { is_repeated: true, ..shorthand }
}

#[rustfmt::skip]
const SHORTHANDS: &[Shorthand] = &[
    once("choose", &[Int, Int, Term, Term], Some(Term), "(if $0 < $1 then $2 else $3)",
        "rule int_lt(i, j) => true --- @(i, j, a, _) => a  axiom @(_, _, _, b) => b"),
    once("first_field", &[Term], Some(Term), "(($0).term0)", "axiom @($first(a$rest)) => a"),
    once("set_first_field", &[Term, Term], Some(Term), "{$0 with term0 = $1}",
        "axiom @($first(_$rest), a) => $first(a$rest)"),
    once("element", &[Terms, Int], Some(Term), "(($0).[$1])",
        "axiom @(a :: _, 0) => a  axiom @(_ :: r, i) => @(r, i - 1)"),
    once("set_element", &[Terms, Int, Term], Some(Terms), "{$0 with .[$1] = $2}",
        "axiom @(_ :: r, 0, b) => b :: r  axiom @(a :: r, i, b) => a :: @(r, i - 1, b)"),
    once("set_key", &[Table, Int, Int], Some(Table), "{$0 with .[$1] = $2}",
        "axiom @(m, k, v) => map_set(m, k, v)"),
    once("copies", &[Term, Int], Some(Terms), "[$0 ...($1)]",
        "axiom @(_, 0) => []  rule int_lt(0, n) => true --- @(a, n) => a :: @(a, n - 1)"),
    once("high_bits", &[Int, Int], Some(Int),
        "(cast(shift_right(bit_not(wrapping_sub((cast($0) : u8), cast($1))), 6)) : int)",
        "axiom @(i, j) => (255 - ((i - j) % 256 + 256) % 256) / 64"),
    once("low_bits", &[Int], Some(Int),
        "(convert(bit_and(bit_xor((convert($0) : u16) - 1, 1), 3)) : int)",
        "rule int_lt(0, i) => true & int_lt(i, 65536) => true --- @ i => (i - 1) % 4 / 2 * 2 + i % 2"),
    once("is_within", &[Term, Term], None, "$0 <: $1",
        "rule a = b --- @(a, b)  rule @(a, b) --- @(a, F b)  rule @(a, c) & @(b, d) --- @(P(a, b), P(c, d))"),
    repeated(once("pair_each", &[Terms, Term], Some(Terms), "P($0, $1)",
        "axiom @([], _) => []  axiom @(a :: r, b) => P(a, b) :: @(r, b)")),
    repeated(once("pair_up", &[Terms, Terms], Some(Terms), "P($0, $1)",
        "axiom @([], []) => []  axiom @(a :: r, b :: s) => P(a, b) :: @(r, s)")),
    repeated(once("none_is", &[Terms, Term], None, "$0 != $1",
        "axiom @([], _)  rule not a = b & @(r, b) --- @(a :: r, b)")),
];

pub fn shorthand_called(form: &Form) -> Option<&'static Shorthand> {
    SHORTHANDS.iter().find(|it| *form == Form::Call(it.relation))
}

impl Generator {
    /// No argument can fail, since a call computes them all and a shorthand may not.
    pub fn shorthand(&mut self, result: Option<Sort>) -> Option<Tree> {
        let is_plain = |it: &Variable| is_sequence(&it.name) && it.parameters.is_empty();
        let has_sequence = self.variables.iter().any(is_plain);
        let fits = |it: &&Shorthand| {
            it.result == result
                && if it.parameters.contains(&Terms) {
                    has_sequence
                } else {
                    self.features.shorthands
                }
        };
        let fitting: Vec<_> = SHORTHANDS.iter().filter(fits).collect();
        let shorthand = self.random.choice(fitting)?;
        let arguments = shorthand.parameters.iter().map(|sort| match sort {
            Terms => Some(Tree::variable(&self.some_variable(is_plain)?.name)),
            _ => Some(self.expression(*sort, 0)),
        });
        Some(Form::Call(shorthand.relation).of(arguments.collect::<Option<Vec<_>>>()?))
    }
}

pub fn use_shorthands(rules: &mut Rules) {
    for rule in &mut rules.rules {
        rule.rewrite(&mut |tree| {
            if let Some(shorthand) = shorthand_called(&tree.form).filter(|it| !it.is_repeated) {
                tree.form = Form::Template(shorthand.template);
            }
        });
    }
}

/// The declarations that `users` needs.
pub fn definitions(users: &str, constructors: &[&Constructor], typing: Typing) -> String {
    let mut text = String::new();
    for Shorthand { relation, rules, .. } in SHORTHANDS {
        if !users.contains(&format!("{relation}(")) {
            continue;
        }
        let mut rules = rules.replace('@', relation);
        if rules.contains("$first") {
            let has_field =
                |it: &&&Constructor| it.sort == Term && it.fields.first() == Some(&Term);
            let for_each = constructors.iter().filter(has_field).map(|tag| {
                let rest: String = (1..tag.fields.len()).map(|i| format!(", b{i}")).collect();
                rules.replace("$first", tag.name).replace("$rest", &rest) + " "
            });
            rules = for_each.collect();
        }
        text += &format!("relation {relation} = {rules} end\n");
    }
    if users.contains(" <: ") {
        let term = typing.term(true);
        text += &format!(
            "judgement within : {term} <: {term} =\n  axiom a <: a\n  \
               default rule a <: b --- a <: F b\n  rule a <: c & b <: d --- P(a, b) <: P(c, d)\n\
             end\n"
        );
    }
    text
}
