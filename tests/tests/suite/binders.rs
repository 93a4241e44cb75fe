//! Binders: the errors that they get.

mod hypotheses;
mod interface;
mod named;
mod polymorphic;
mod properties;

use rml_codegen::internal::{Options, Product};

use crate::diagnostics::assert_refused;
use crate::{compile_files, compile_text};

const TERMS: &str =
    "datatype tm = A | App of tm * tm | Lam of (tm -> tm) | Two of (tm -> tm -> tm)";
const ONE: &str = "relation one = axiom one 1 => 1 end";

fn refused(marked: &str, words: &str) {
    assert_refused(&format!("{TERMS} {marked}"), words);
}

#[test]
fn patterns_outside_the_fragment() {
    for pattern in ["Two(|x, y| «m(x, x))", "Lam(|x| «m(A))", "Lam(|x| «m(App(x, x)))"] {
        refused(&format!("relation f = axiom f {pattern} => m end"), "distinct bound variables");
    }
    refused("relation f = axiom f Lam(|x| App(m(x), «m(x))) => m end", "bound twice");
}

#[test]
fn only_a_datatype_has_variables() {
    refused("datatype t = «F of (int -> tm)", "type `int` cannot be bound");
    refused("datatype t = «F of (tm list -> tm)", "type `tm list` cannot be bound");
    refused("datatype t = «F of ((tm -> tm) -> tm)", "type `tm -> tm` cannot be bound");
    refused("relation f = rule forall «c in c = 1 --- f() end", "type `int` cannot be bound");
    refused("relation f = rule forall «c in print c --- f() end", "nothing tells which datatype");
    refused("val v = |«x| x", "nothing tells which datatype");
    refused("relation f = axiom f Lam(|«A| A) => A end", "is a constructor");
}

#[test]
fn applications() {
    refused("relation f = axiom f Lam m => «m(A, A) end", "takes 1 argument, not 2");
    refused("val m = |x| App(x, A) val v = «m(A)", "a val cannot hold a call");
}

#[test]
fn a_variable_ends_with_its_scope() {
    refused("relation f = axiom f Lam(|x| x) => «x end", "its scope is");
    refused("relation f = rule forall c in not c = A --- f() => «c end", "`c`");
    refused("relation f = rule forall c in not c = A & print «c --- f() end", "`c`");
}

#[test]
fn an_abstraction_is_never_unknown() {
    refused("relation f = rule exists «m --- f() => Lam m end", "cannot be unknown");
    refused("judgement j : |- tm : tm = axiom |- A : Lam «m end", "nothing in this rule computes");
}

#[test]
fn what_cannot_be_assumed() {
    let assuming =
        |hypothesis| format!("relation f = rule assume {hypothesis} in one 1 => 1 --- f() end");
    refused(&format!("{ONE} {}", assuming("«int_add(1, 2) => 4")), "that has rules");
    refused(&format!("{ONE} {}", assuming("one «_ => 2")), "`_` is not a value");
    refused(
        &format!("relation one = axiom one x => x end {}", assuming("«one 1 => 2")),
        "has variables",
    );
}

#[test]
fn hypotheses_do_not_reach_a_relation_in_a_variable() {
    let call = "relation call = axiom call(r, x) => r(x) end";
    refused(
        &format!(
            "{ONE} {call} relation f = rule assume one 1 => 2 in call(«one, 1) => 2 --- f() end"
        ),
        "would not see the hypotheses of `one`",
    );
}

#[test]
fn only_bound_datatypes_get_variables() {
    let rust = |source: String| compile_text(source, Product::Rust).text.unwrap();
    let with_types = rust(format!("{TERMS} datatype tp = Base | Of of tm"));
    assert_eq!(with_types.matches("Variable(Variable)").count(), 1);
    assert!(!rust("datatype tp = Base | Arrow of tp * tp".into()).contains("Scoped"));
}

#[test]
fn what_no_binder_reaches() {
    refused("cyclic datatype «c = C of c * c | B of (c -> c)", "can hold a bound variable");
    assert_refused(
        "datatype t = A | L of (t -> t) | «K of C context C = BOX | L(|x| C)",
        "a context that goes under a binder",
    );
}

#[test]
fn a_forgotten_forall() {
    let rules = |premise| {
        format!(
            "{TERMS} judgement j : |- tm : int = rule {premise} assume |- c : 1 in |- m(c) : n --- |- Lam m : n end"
        )
    };
    let messages = compile_text(rules(""), Product::Nothing).messages;
    assert!(messages.iter().any(|it| it.contains("write `forall c in`")), "{messages:?}");
    assert_eq!(compile_text(rules("forall c in"), Product::Nothing).messages, [""; 0]);
}

#[test]
fn a_subject_that_holds_an_abstract_type() {
    let main = b"with \"m.rml\" relation f = rule assume M.size M.A => 5 in M.size M.A => n --- f() => n end
        relation g = rule assume M.size t => 5 in M.size t => n --- g t => n end";
    let other = b"module M: datatype t = A | H of secret type secret relation size: t => int end
        datatype secret = S of t relation size = axiom size A => 1 end";
    let outcome =
        compile_files(&[("main.rml", main), ("m.rml", other)], &Options::default(), Product::Rust);
    assert_eq!(outcome.messages, [""; 0]);
}
