//! Where hypotheses cannot reach, and how that is told.

use rml_codegen::internal::Product;

use super::{TERMS, refused};
use crate::compile_text;

const SIZE: &str =
    "relation size = axiom size A => 1 end relation two = axiom two(_ : tm) => 2 end";
const BLIND: &str = "would not see the hypotheses of `size`";

fn messages(rules: &str) -> Vec<String> {
    compile_text(format!("{TERMS} {SIZE} {rules}"), Product::Nothing).messages
}

#[test]
fn a_value_from_outside_cannot_be_called_in_the_scope() {
    let programs = [
        "relation u = rule let f = size & assume size A => 3 in «f(A) => n --- u() => n end",
        "relation call = axiom call(f, t) => «f(t) end
         relation u = rule assume size A => 3 in call(f, A) => n --- u f => n end
         relation v = axiom v() => u size end",
        "relation u = rule assume size A => 3 in «list_map([A], f) => n --- u (SOME f) => n end
         val some = SOME size relation v = axiom v() => u some end",
        "relation get = axiom get() => size end \
         relation u = rule get() => f & assume size A => 3 in «f(A) => n --- u() => n end",
    ];
    for rules in programs {
        refused(&format!("{SIZE} {rules}"), BLIND);
    }
}

#[test]
fn one_relation_may_get_other_values_outside_the_scope() {
    let rules = "relation call = axiom call(f, t) => f(t) end
         relation u = rule assume size A => 3 in call(two, A) => n --- u() => n + call(size, A) end";
    assert_eq!(messages(rules), [""; 0]);
}

#[test]
fn errors_speak_of_what_is_written() {
    let reduction = "reduction «r : tm = axiom x when size x => 3 ==> A end
         relation u = rule assume size A => 3 in r_star A => t --- u() => t end";
    refused(&format!("{SIZE} {reduction}"), "`r` would not see");
    assert_eq!(messages(&reduction.replace('«', "")).len(), 1);

    let uncovered = messages(
        "(* rml: warn(uncovered-case) *) relation w = axiom w A => size A end
         relation u = rule assume size A => 3 in w A => n --- u() => n end",
    );
    assert!(uncovered[0].contains("no rule covers `w(App(_, _))`"), "{uncovered:?}");
}

#[test]
fn derived_rules_meet_their_bounds() {
    let rules = "extern type x = \"X\" datatype 'a e = L of 'a | P of 'a * 'a
         reduction r : x e = axiom P(a, b) when a = b ==> L a inference t ==> u --- t |==> u end";
    let found = messages(rules);
    assert!(found.len() == 1 && found[0].contains("`x` cannot be compared"), "{found:?}");
}
