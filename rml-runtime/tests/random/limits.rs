//! What cannot be generated, names that could clash, and depth.

use std::marker::PhantomData;

use proptest::prelude::*;
use proptest::strategy::ValueTree;

use crate::{assert_shrinks, refusal, runner, samples, texts};

#[derive(Clone)]
pub struct Handle;

rml_runtime::rml! {
    extern type handle = "Handle"

    datatype stream = More of int * stream
    datatype callback = Callback of (int => int)
    datatype 'a boxed = Boxed of 'a

    datatype mixed =
        Plain | Streams of stream list | Stream of stream | Call of (int => int) | Calls of callback
      | Held of handle option | Cells of int array | Cell of int lvar | Resume of K

    context K = BOX | Streams [] :: K

    dynamic Calling = Call _ | Plain
    dynamic Streaming = More(0, _)

    datatype nat = Zero | Succ of nat
    dynamic Positive = Succ _
}

rml_runtime::rml! {
    datatype other = Other
    dynamic Calling = Other
}

/// A function of the user's hides the strategy of that name.
fn any_positive() -> u8 {
    1
}

/// Its inherent constant hides that of `Otherwise` where the bound holds.
struct Probe<T>(PhantomData<T>);

trait Otherwise {
    const IS_ARBITRARY: bool = false;
}

impl<T> Otherwise for Probe<T> {}

impl<T: Arbitrary> Probe<T> {
    const IS_ARBITRARY: bool = true;
}

#[test]
fn a_type_without_a_value_has_no_strategy() {
    let found = [
        Probe::<Mixed>::IS_ARBITRARY,
        Probe::<Stream>::IS_ARBITRARY,
        Probe::<Callback>::IS_ARBITRARY,
        Probe::<K>::IS_ARBITRARY,
    ];
    assert_eq!(found, [true, false, false, false]);
    assert!(refusal(any::<Boxed<Stream>>()).ends_with("Stream>` can be generated"));
}

#[test]
fn a_constructor_without_a_value_is_left_out() {
    let mut texts = texts(any::<Mixed>());
    texts.sort();
    texts.dedup();
    assert_eq!(texts, ["Plain", "Streams([])"]);
}

#[test]
fn strategies_take_no_name_from_the_user() {
    assert_eq!(any_positive(), 1);
    assert_eq!(samples(any::<Other>(), 1), [Other::Other]);
}

fn depth(mut nat: &Nat) -> usize {
    let mut depth = 0;
    while let Nat::Succ(inner) = nat {
        (nat, depth) = (inner, depth + 1);
    }
    depth
}

#[test]
fn deep_terms_need_no_large_stack() {
    let test = || {
        let strategy = any::<Nat>().max_size(100_000);
        let mut runner = runner(0);
        let mut trees = std::iter::repeat_with(|| strategy.new_tree(&mut runner).unwrap());
        let mut tree = trees.by_ref().take(20).find(|it| depth(&it.current()) > 50_000).unwrap();
        // Everything above 40 000 fails, so deep terms are edited too.
        for _ in 0..40 {
            let _ =
                if depth(&tree.current()) > 40_000 { tree.simplify() } else { tree.complicate() };
        }
        while tree.complicate() {}
        assert!((40_001..50_000).contains(&depth(&tree.current())));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_long_chain_shrinks_to_the_exact_length() {
    let depths = any::<Nat>().max_size(1000).prop_map(|nat| depth(&nat));
    assert_shrinks(depths, |&depth| depth > 300, &["301"]);
}
