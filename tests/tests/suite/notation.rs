//! Sequences, records, conditions and machine numbers: their errors, their reports, and the macro.

use rml_codegen::internal::Product;
use rml_runtime::{Bytes, List, U8, rml};

use crate::compile_text;
use crate::diagnostics::assert_refused;

const POINT: &str = "datatype p = P of x: int * y: int";

#[test]
fn a_sequence_needs_its_ellipses() {
    assert_refused("relation f = axiom f [x ...] => «x end", "`x` is a sequence");
    assert_refused("relation f = axiom f [[x ...] ...] => [«x ...] end", "used under only 1");
    assert_refused("relation f = axiom f x => [«x ...] end", "nothing under this `...`");
    assert_refused(
        "judgement j : |- int list : int = rule (|- [e] : t) ... --- |- [e ...] : «t end",
        "after `exists t`, it is the same",
    );
}

#[test]
fn a_field_must_be_the_types() {
    let refused =
        |rule: &str, words| assert_refused(&format!("{POINT} relation f: {rule} end"), words);
    refused("p => int = axiom f r => «r.x 1", "this is not a relation");
    refused("p => int = axiom f r => r.«z", "the type `p` has no field `z`");
    refused("p => p = axiom f r => {r with «yy = 1}", "did you mean `y`?");
    refused("p => p = axiom f r => {r with y = «\"a\"}", "mismatched types");
    assert_refused("relation f = axiom f r => r.«x end", "no datatype has a field `x`");
}

#[test]
fn a_number_must_fit() {
    assert_refused("val x = («256 : u8)", "does not fit in `u8`");
    assert_refused("val x = («-1 : u32)", "does not fit in `u32`");
    assert_refused("relation f: u8 => u8 = axiom f x => x + «300 end", "does not fit in `u8`");
    assert_refused("relation f: (u8, i32) => u8 = axiom f(x, y) => x + «y end", "`convert x`");
    assert_refused("val x = «9223372036854775807 + 1", "no value in `int`");
}

#[test]
fn a_type_error_in_a_conditional_is_no_slip() {
    assert_refused("relation f = axiom f x => if «1 then x else x end", "mismatched types");
    assert_refused("relation f = axiom f x => if x then 1 else «\"a\" end", "mismatched types");
}

#[test]
fn a_relating_sequent_needs_its_judgement() {
    assert_refused("relation f = rule «1 <: 2 --- f end", "has the form `_ <: _`");
}

#[test]
fn a_certain_copy_is_reported() {
    let report = |rule: &str| {
        let source =
            format!("datatype s = S of v: int vector relation f: int => (s, s) = {rule} end");
        compile_text(source, Product::DeterminacyReport).text.unwrap()
    };
    let make = "let a = S(list_vector [n])";
    let kept = report(&format!("rule {make} --- f n => ({{a with v.[0] = 1}}, a)"));
    assert!(kept.contains("copies `a` at line 1"), "{kept}");
    let given_up =
        report(&format!("rule {make} --- f n => ({{a with v.[0] = 1}}, S(list_vector []))"));
    assert!(!given_up.contains("copies"), "{given_up}");
}

mod in_macro {
    super::rml! {
        datatype ty = Int | Top | Tuple of ty list
        datatype memory = Memory of data: bytes * writes: u32

        judgement sub : |- ty <: ty =
            axiom S-Top: _ <: Top
            axiom S-Int: Int <: Int
            rule  S-Tuple: (s <: t) ... --- Tuple [s ...] <: Tuple [t ...]
        end

        judgement find : (string * int) list |- string : int =
            rule g = [_ ..., (x, n), _ ...] --- g |- x : n
        end

        judgement arity : |- ty : int = rule t = Tuple [_ ...(n)] --- |- t : n end

        judgement same : |- ty list : ty =
            rule exists t & (s = t) ... --- |- [s ...] : t
        end

        relation poke: (memory, int, u8) => memory =
            axiom poke(m, at, byte) when at >= 0 && byte != 0 =>
                {m with data = bytes_store(m.data, at, byte), writes = m.writes + 1}
        end

        relation clamp: int list => int list =
            axiom clamp [n ...] => [(if n < 0 then 0 else n) ...]
        end
    }
}

#[test]
fn the_forms_work_in_the_macro() {
    use in_macro::{Memory, Ty, arity, clamp, find, poke, same, sub};
    let ty = |text: &str| text.parse::<Ty>().unwrap();
    assert!(sub(&ty("Tuple([Int, Int])"), &ty("Tuple([Top, Int])")).is_ok());
    assert!(sub(&ty("Tuple([Int])"), &ty("Tuple([Int, Int])")).is_err());
    assert_eq!(arity(&ty("Tuple([Int, Top])")), Ok(2));
    assert_eq!(same(&List::from([Ty::Top, Ty::Top])), Ok(Ty::Top));
    assert!(same(&List::from([Ty::Top, Ty::Int])).is_err());
    let names = List::from([("a".into(), 1), ("b".into(), 2), ("b".into(), 3)]);
    assert_eq!(find(&names, &"b".into()), Ok(2));
    assert_eq!(clamp(&List::from([-1, 2])), Ok(List::from([0, 2])));
    let before = Memory::memory(Bytes::from(vec![0, 0]), 0);
    assert_eq!(poke(&before, 1, U8(7)), Ok(Memory::memory(Bytes::from(vec![0, 7]), 1)));
    assert!(poke(&before, 1, U8(0)).is_err() && poke(&before, 2, U8(7)).is_err());
}
