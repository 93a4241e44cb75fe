//! Stopping rules that do not end.

use insta::assert_snapshot;
use rml_runtime::inspect::{Error, Inspector};
use rml_runtime::{Lvar, with_stack_limit};

use crate::{failure, numbers, page, reduction, term};

fn bounded(steps: u64) -> Inspector {
    Inspector::new().max_steps(steps)
}

#[test]
fn the_stop() {
    assert_snapshot!(page([
        bounded(1000).explain(|| numbers::forever(0)).unwrap_err(),
        bounded(1000).explain(|| reduction::calc_star(&term("Div(Num 1, Spin)"))).unwrap_err(),
    ]));
}

#[test]
fn the_bound_is_exact() {
    assert_eq!(bounded(4).explain(|| numbers::count(3)).unwrap(), 3);
    let Err(Error::Stopped { steps, calls, .. }) = bounded(3).explain(|| numbers::count(3)) else {
        panic!("not stopped")
    };
    let calls: Vec<_> = calls.iter().map(ToString::to_string).collect();
    assert_eq!((steps, calls.join(" ")), (3, "count(1) count(2) count(3)".to_owned()));
}

#[test]
fn a_stop_leaves_nothing_behind() {
    let (before, variable) = (failure(|| numbers::descend(2)).to_string(), Lvar::new());
    let stopped = bounded(50_000).explain(|| numbers::bind_and_loop(&variable));
    assert!(matches!(stopped, Err(Error::Stopped { .. })));
    assert_eq!(variable.get(), None);
    assert_eq!(numbers::count(50_000), Ok(50_000));
    assert_eq!(failure(|| numbers::descend(2)).to_string(), before);
}

#[test]
fn the_stack_limit_and_the_bound_pass_through_each_other() {
    let overflow = with_stack_limit(1 << 20, || Inspector::new().explain(|| numbers::forever(0)));
    assert_eq!(overflow.unwrap_err().relation(), "forever");
    let stopped =
        bounded(10).explain(|| with_stack_limit(1 << 20, || numbers::forever(0)).unwrap());
    assert!(matches!(stopped, Err(Error::Stopped { steps: 10, .. })));
}
