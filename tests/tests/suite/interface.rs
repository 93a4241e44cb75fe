//! Generated items, as Rust code uses them.

use std::collections::{BTreeSet, HashSet};

use rml_runtime::{Fail, List, Lvar, Relation, Str, rml, with_stack_limit};

rml! {
    datatype exp = INT of int | VAR of string | NEG of exp | ADD of exp * exp
    datatype 'a tree = LEAF | NODE of 'a tree * 'a * 'a tree
    type env = (string * exp) list

    val example = ADD(INT 1, NEG(INT -5))

    relation eval =
      axiom eval INT v => v
      axiom eval NEG e => - eval e
      axiom eval ADD(l, r) => eval l + eval r
    end

    relation scalars: (int, real, bool, char) => (char, string) =
      axiom scalars(_, _, _, c) => (c, list_string [c, '"', '\'', '\n'])
    end

    relation first: (env, 'a) => exp = axiom first((_, e) :: _, _) => e end
    relation member = rule x = y --- member(x, NODE(_, y, _)) end
    relation twice = axiom twice(f, x) => f(f x) end
    relation runaway = axiom runaway n => runaway n + 1 end

    relation cautious =
      rule  runaway n => m  ---  cautious n => m
      axiom cautious _ => 0
    end

    relation bind_if_positive = rule lvar_set(v, n) & n > 0 => true --- bind_if_positive(v, n) end
    relation spacing = axiom spacing(f, x) => (f -1, x - 1) end
}

type Signature<A, B, R> = fn(&A, &B) -> Result<R, Fail>;

#[test]
fn signatures_follow_from_types() {
    let _: fn() -> Exp = example;
    let _: Signature<Env, i64, Exp> = first;
    let _: Signature<Str, Tree<Str>, ()> = member;
    assert_eq!(scalars(1, 2.0, true, b'c'), Ok((b'c', "c\"'\n".into())));
    assert_eq!(eval(&example()), Ok(6));
    assert_eq!(eval(&Exp::var("x")), Err(Fail));
    assert_eq!(first(&List::from([("x".into(), Exp::Int(1))]), &()), Ok(Exp::Int(1)));
}

#[test]
fn rust_functions_are_relations() {
    assert_eq!(twice(&Relation::new(|n: &i64| Ok(n * 3)), &2), Ok(18));
    assert_eq!(spacing(&Relation::new(|n| Ok(*n)), 10), Ok((-1, 9)));
}

#[test]
fn terms_are_text() {
    let tree: Tree<(i64, Option<Exp>)> =
        "NODE(LEAF, (-1, SOME NEG(VAR \"x\")), (LEAF))".parse().unwrap();
    assert_eq!(tree.to_string(), "NODE(LEAF, (-1, SOME(NEG(VAR(\"x\")))), LEAF)");
    let error = "ADD(INT 1,\n  MUL 2)".parse::<Exp>().unwrap_err();
    assert_eq!(error.to_string(), "2:3: expected one of INT, VAR, NEG, ADD, found `MUL`");
}

#[test]
fn deep_terms_just_work() {
    let deep = || (0..300_000).fold(Exp::Int(1), |e, _| Exp::add(Exp::Int(0), e));
    let text = deep().to_string();
    assert!(text.parse::<Exp>().unwrap() == deep());
    assert_eq!(eval(&deep()), Ok(1));
    assert_eq!(
        (HashSet::from([deep(), deep()]).len(), BTreeSet::from([deep(), deep()]).len()),
        (1, 1)
    );
    assert!(text[..text.len() - 1].parse::<Exp>().is_err());
}

#[test]
fn reading_stops_at_the_stack_limit() {
    let outcome = with_stack_limit(1 << 20, || "NEG ".repeat(1_000_000).parse::<Exp>()).unwrap();
    assert!(outcome.unwrap_err().to_string().contains("less deep"));
    assert!("(".repeat(1_000_000).parse::<Exp>().is_err());
}

#[test]
fn reading_mutated_text_never_panics_and_what_it_reads_shows_back() {
    type Everything = (Tree<Exp>, List<f64>, u8, rml_runtime::Map<Str, bool>);
    let text = r#"(NODE(LEAF, ADD(INT -1, VAR "a\n\065\^Aé\  \"), LEAF), [1.5e3, ~2, inf], #"\\", map[("k", true)])"#;
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..30_000 {
        let mut bytes = text.as_bytes().to_vec();
        let (here, other) = (random.usize(..bytes.len()), bytes[random.usize(..bytes.len())]);
        match random.u8(..4) {
            0 => bytes.truncate(here),
            1 => bytes[here] = random.u8(..),
            2 => bytes.insert(here, other),
            _ => _ = bytes.remove(here),
        }
        if let Ok(value) = rml_runtime::parse::<Everything>(&bytes) {
            assert_eq!(rml_runtime::parse(rml_runtime::show(&value)), Ok(value));
            accepted += 1;
        }
    }
    assert!(accepted > 100);
}

#[test]
fn no_rule_catches_runaway_recursion() {
    let overflow = with_stack_limit(4 << 20, || cautious(&1)).unwrap_err();
    assert_eq!(overflow.relation(), "runaway");
    assert_eq!(with_stack_limit(4 << 20, || eval(&example())), Ok(Ok(6)));
}

#[test]
fn a_failed_call_leaves_no_binding() {
    let variable = Lvar::new();
    assert_eq!((bind_if_positive(&variable, 0), variable.get()), (Err(Fail), None));
    assert_eq!((bind_if_positive(&variable, 1), variable.get()), (Ok(()), Some(1)));
}

#[test]
fn spellings_are_as_documented() {
    rml!(
        r#"
        datatype my_type = FOO_BAR | FooBar | Self of int | X'
        relation loop = axiom loop => 1 end
        relation fooBar = axiom fooBar => 2 end
        relation foo_bar = axiom foo_bar => 3 end
        relation f' = axiom f' => 4 end
    "#
    );
    assert_eq!([loop_(), foo_bar_2(), foo_bar(), f_prime()], [Ok(1), Ok(2), Ok(3), Ok(4)]);
    let all = List::from([
        MyType::FooBar2,
        MyType::FooBar,
        MyType::self_(1),
        MyType::Self_(2),
        MyType::XPrime,
    ]);
    assert_eq!(all.to_string(), "[FOO_BAR, FooBar, Self(1), Self(2), X']");
}

mod beside_hostile_names {
    #![allow(dead_code)]

    struct Result;
    struct Ok;
    struct Option;
    struct Clone;
    struct List;
    fn rt() {}

    rml_runtime::rml! { relation head = axiom head(x :: _) => SOME x end }
    rml_runtime::rml! { relation head_inner = axiom head_inner => 1 end }

    #[test]
    fn generated_code_does_not_see_them() {
        assert_eq!((head(&[1].into()).unwrap(), head_inner().unwrap()), (Some(1), 1));
    }
}

mod beside_a_glob_of_the_same_names {
    use super::*;

    rml! {
        datatype exp = ONLY
        relation eval = axiom eval ONLY => 1 end
        relation main = axiom main => 2 end
    }

    fn main() -> Result<i64, Fail> {
        eval(&Exp::Only)
    }

    #[test]
    fn generated_items_win_except_main() {
        assert_eq!(main(), Ok(1));
    }
}

mod externs {
    use rml_runtime::{Fail, List, Str};

    #[derive(Clone, PartialEq)]
    pub struct Point(i64, i64);

    fn origin() -> Point {
        Point(0, 0)
    }

    fn shifted(point: &Point, by: i64) -> Option<Point> {
        Some(Point(point.0.checked_add(by)?, point.1))
    }

    mod store_impl {
        use super::{Fail, List, Str};

        pub type T<A> = Vec<A>;

        pub fn empty<A>() -> T<A> {
            Vec::new()
        }

        pub fn push<A: Clone>(store: &T<A>, item: &A) -> T<A> {
            [store.clone(), vec![item.clone()]].concat()
        }

        pub fn names(store: &T<Str>) -> Result<List<Str>, Fail> {
            Ok(store.clone().into())
        }
    }

    rml_runtime::rml! {
        with "interfaces/store.rml"

        extern eqtype point = "Point"
        extern type duration = "std::time::Duration"
        extern relation start: () => point = "origin"
        extern relation shift: (point, int) => point = "self::shifted"
        extern relation checked_abs: int => int = "i64::checked_abs"

        datatype shape = DOT of point * string | WAIT of duration

        relation dot = axiom dot n => DOT(shift(start(), checked_abs n), "label") end
        relation stored = axiom stored x => Store.names(Store.push(Store.empty, x)) end
    }

    #[test]
    fn rust_types_and_functions_pass_through_rules() {
        let shape = dot(-3).unwrap();
        assert!(matches!(&shape, Shape::Dot(Point(3, 0), _)));
        assert_eq!(shape.to_string(), "DOT(<extern>, \"label\")");
        assert!(dot(i64::MIN).is_err() && "WAIT(1)".parse::<Shape>().is_err());
        assert_eq!(stored(&"x".into()), Ok(List::from([Str::from("x")])));
    }

    #[test]
    fn an_extern_can_be_local_to_a_function() {
        fn double(n: i64) -> i64 {
            n * 2
        }
        rml_runtime::rml! {
            extern relation double: int => int = "double"
            relation quadruple = axiom quadruple n => double(double n) end
        }
        assert_eq!(quadruple(4), Ok(16));
    }
}
