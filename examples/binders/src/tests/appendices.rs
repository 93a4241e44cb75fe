//! The transformation of Appendix A, and the eight test cases of Appendix B.

use rml_runtime::Abs;

use super::{assert_value, term, type_of};
use crate::ml::{self, Definition, Equations};

const FACTORIAL: &str = "fix fact => fn n => if n == 0 then 1 else n * fact (n - 1)";
const APPEND: &str = "fix app => fn k => fn l => if k == nil then l else hd k :: app (tl k) l";
const EVEN_ODD: &str = "fix both => (fn x => if x == 0 then true else snd both (x - 1),
                                     fn x => if x == 0 then false else fst both (x - 1))";

fn factorial_of_3() -> String {
    format!("let fact = {FACTORIAL} in fact 3")
}

fn two_lists_appended() -> String {
    format!("let app = {APPEND} in app (1 :: 2 :: nil) (3 :: 4 :: nil)")
}

#[test]
fn case_1_types_factorial() {
    assert_eq!(type_of(FACTORIAL).unwrap(), "Arrow(Int, Int)");
}

#[test]
fn case_2_types_a_call_of_factorial() {
    assert_eq!(type_of(&factorial_of_3()).unwrap(), "Int");
}

#[test]
fn case_3_evaluates_factorial() {
    assert_value(&factorial_of_3(), "Num(6)");
}

#[test]
fn case_4_types_append() {
    assert_eq!(type_of(APPEND).unwrap(), "Arrow(List(_0), Arrow(List(_0), List(_0)))");
}

#[test]
fn case_5_types_a_call_of_append() {
    assert_eq!(type_of(&two_lists_appended()).unwrap(), "List(Int)");
}

#[test]
fn case_6_evaluates_append() {
    let list = "Cons(Num(1), Cons(Num(2), Cons(Num(3), Cons(Num(4), Nil))))";
    assert_value(&two_lists_appended(), list);
}

#[test]
fn case_7_types_even_and_odd() {
    assert_eq!(type_of(EVEN_ODD).unwrap(), "Prod(Arrow(Int, Bool), Arrow(Int, Bool))");
}

#[test]
fn case_8_evaluates_even() {
    assert_value(&format!("let both = {EVEN_ODD} in fst both 3"), "Truth(false)");
}

#[test]
fn two_equations_become_a_fixed_point() {
    let equations = "Receq(|even| |odd| Define((even, odd), (
        Lamb(|n| If(Binary(Equal, n, Num 0), Truth true, App(odd, Binary(Minus, n, Num 1)))),
        Lamb(|n| If(Binary(Equal, n, Num 0), Truth false, App(even, Binary(Minus, n, Num 1)))))))";
    assert_eq!(ml::fixed_point(&equations.parse().unwrap()), Ok(term(EVEN_ODD)));
}

#[test]
fn equations_must_define_their_own_variables_in_order() {
    let swapped = Equations::receq(Abs::new("f", |f| {
        Abs::new("g", |g| Definition::define((g, f), (term("1"), term("2"))))
    }));
    assert!(ml::fixed_point(&swapped).is_err());
}
