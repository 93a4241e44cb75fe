//! The members of dynamics.

use rml_runtime::List;

use crate::{assert_covers, assert_shrinks, refusal, samples, texts};

rml_runtime::rml!(
    r##"
    datatype exp =
        Num of int | Name of string | Lit of char * real * bool | Add of exp * exp
      | Tuple of exp list | Raise of exp option
      | Wide of int * int * int * int * int * int * int * int * int * int * int * int * int

    dynamic V = Num _ | Tuple Vs
    and Vs = [] | V :: Vs

    dynamic Answer = V | Raise(SOME V)
    dynamic Exact = Num -7 | Name "rare" | Lit(#"q", 2.5, true) | Wide(1, _, _, _, _, _, _, _, _, _, _, 12, 13)
    dynamic State = (V, NONE, [_])
    dynamic Several = _ :: _ :: _

    dynamic Even = Num n when n % 2 = 0 | Add(Even, Even)
    dynamic Three = e when sum e = 3
    dynamic Impossible = Num n when n < n
    dynamic Endless = Add(Endless, _)

    context E = BOX | Add(E, _) | Add(V, E)
    dynamic Raising = (_ : E) Raise _

    relation sum =
      axiom sum Num n => n
      axiom sum Add(l, r) => sum l + sum r
    end

    relation is_answer = axiom is_answer (_ : Answer) end
    relation is_raising = axiom is_raising (_ : Raising) end
"##
);

#[test]
fn members_follow_recursive_patterns() {
    assert!(samples(any_answer(), 300).iter().all(|e| is_answer(e).is_ok()));
    assert_covers(&texts(any_answer()), &["Raise(SOME(Tuple", "Tuple([Tuple([Num", "Tuple([])"]);
    assert!(samples(any_v().max_size(500), 20).iter().any(|e| e.to_string().len() > 1000));
    assert!(samples(any_vs(), 100).iter().any(|list| list.len() > 3));
}

#[test]
fn members_have_the_literals_of_their_patterns() {
    let pieces = ["Num(-7)", r#"Name("rare")"#, r#"Lit(#"q", 2.5, true)"#, ", 12, 13)"];
    assert_covers(&texts(any_exact()), &pieces);
}

#[test]
fn a_dynamic_may_have_any_type() {
    for (_, none, one) in samples(any_state::<bool, Exp>(), 50) {
        assert_eq!((none, one.len()), (None, 1));
    }
    assert_shrinks(any_several::<i64>(), |_: &List<i64>| true, &["[0, 0]"]);
}

#[test]
fn members_meet_conditions_and_are_not_all_small() {
    let threes = samples(any_three(), 20);
    assert!(threes.iter().all(|e| sum(e) == Ok(3)));
    assert!(threes.iter().any(|e| e.to_string().matches("Add").count() > 1));

    let evens = texts(any_even());
    assert!(
        evens
            .iter()
            .all(|text| ["1)", "3)", "5)", "7)", "9)"].iter().all(|odd| !text.contains(odd)))
    );
    assert!(evens.iter().any(|text| text.matches("Add").count() > 10));

    assert!(samples(any_raising(), 100).iter().all(|e| is_raising(e).is_ok()));
}

#[test]
fn members_stay_members_while_they_shrink() {
    let is_nested = |e: &Exp| {
        assert!(is_answer(e).is_ok(), "{e}");
        e.to_string().contains("Raise")
    };
    assert_shrinks(any_answer(), is_nested, &["Raise(SOME(Num(0)))"]);
    assert_shrinks(any_even(), |e| sum(e).is_ok_and(|n| n > 0), &["Num(2)"]);
    assert_shrinks(any_raising(), |_| true, &["Raise(NONE)"]);
}

#[test]
fn a_dynamic_without_members_says_so() {
    assert_eq!(refusal(any_impossible()), "found no member of `Impossible` up to size 30");
    assert_eq!(refusal(any_endless()), "no `Endless` can be generated");
}
