use crate::describe_system_f;
use crate::system_f::{Ty, type_of};

const IDENTITY: &str = "Gen(|a| Lam(a, |x| x))";
const NAT: &str = "All(|n| Arrow(Arrow(n, n), Arrow(n, n)))";

#[track_caller]
fn assert_type(term: &str, ty: &str) {
    assert_eq!(type_of(&term.parse().unwrap()), Ok(ty.parse::<Ty>().unwrap()));
}

#[test]
fn a_type_has_the_names_of_its_term() {
    let constant = "Gen(|kept| Gen(|lost| Lam(kept, |x| Lam(lost, |y| x))))";
    assert_eq!(
        describe_system_f(constant).unwrap(),
        "All(|kept| All(|lost| Arrow(kept, Arrow(lost, kept))))"
    );
}

#[test]
fn instantiation_is_impredicative() {
    let ty = "All(|b| Arrow(b, b))";
    assert_type(&format!("App(Inst({IDENTITY}, {ty}), {IDENTITY})"), ty);
    assert_type(&format!("Lam({ty}, |x| App(Inst(x, {ty}), x))"), &format!("Arrow({ty}, {ty})"));
}

#[test]
fn instantiation_captures_nothing() {
    assert_type(
        "Gen(|b| Inst(Gen(|a| Gen(|b| Lam(a, |x| Lam(b, |y| x)))), b))",
        "All(|outer| All(|inner| Arrow(outer, Arrow(inner, outer))))",
    );
}

#[test]
fn types_the_successor_of_church_numerals() {
    let body = "Gen(|a| Lam(Arrow(a, a), |f| Lam(a, |x| App(f, App(App(Inst(n, a), f), x)))))";
    assert_type(&format!("Lam({NAT}, |n| {body})"), &format!("Arrow({NAT}, {NAT})"));
}

#[test]
fn rejects_what_has_no_type() {
    for term in [
        &format!("App({IDENTITY}, Num 1)"),
        "Inst(Num 1, Int)",
        "Gen(|a| App(Lam(a, |x| x), Num 1))",
        "Gen(|a| Gen(|b| Lam(Arrow(a, a), |f| Lam(b, |x| App(f, x)))))",
    ] {
        assert!(type_of(&term.parse().unwrap()).is_err(), "{term}");
    }
}
