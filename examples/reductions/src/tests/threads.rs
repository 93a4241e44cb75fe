use std::collections::BTreeSet;

const INCREMENT: &str = r#"Set("x", Add(Get "x", Num 1))"#;

fn race(left: &str, right: &str) -> BTreeSet<String> {
    crate::outcomes(format!("Par({left}, {right})").parse().unwrap())
}

fn finished(memories: impl IntoIterator<Item = String>) -> BTreeSet<String> {
    memories.into_iter().map(|memory| format!("(map[{memory}], Skip)")).collect()
}

fn counts(values: impl IntoIterator<Item = i64>) -> BTreeSet<String> {
    finished(values.into_iter().map(|x| format!(r#"("x", {x})"#)))
}

fn holding(lock: &str, body: &str) -> String {
    format!(r#"Seq(Lock "{lock}", Seq({body}, Unlock "{lock}"))"#)
}

#[test]
fn an_update_can_be_lost() {
    assert_eq!(race(INCREMENT, INCREMENT), counts([1, 2]));
}

#[test]
fn three_increments_each_can_end_as_low_as_two() {
    let thread = format!("Seq({INCREMENT}, Seq({INCREMENT}, {INCREMENT}))");
    assert_eq!(race(&thread, &thread), counts(2..=6));
}

#[test]
fn a_lock_loses_no_update() {
    let thread = holding("l", INCREMENT);
    assert_eq!(race(&thread, &thread), counts([2]));
}

#[test]
fn one_of_two_writes_is_always_seen() {
    let left = r#"Seq(Set("x", Num 1), Set("a", Get "y"))"#;
    let right = r#"Seq(Set("y", Num 1), Set("b", Get "x"))"#;
    let memory = |(a, b)| format!(r#"("a", {a}), ("b", {b}), ("x", 1), ("y", 1)"#);
    assert_eq!(race(left, right), finished([(0, 1), (1, 0), (1, 1)].map(memory)));
}

#[test]
fn locks_taken_in_opposite_orders_can_deadlock() {
    let thread = |outer, inner| holding(outer, &holding(inner, INCREMENT));
    let waiting = |outer, inner| format!(r#"Seq({}, Unlock "{outer}")"#, holding(inner, INCREMENT));
    let deadlock: crate::threads::Command =
        format!("Par({}, {})", waiting("p", "q"), waiting("q", "p")).parse().unwrap();
    let mut expected = counts([2]);
    expected.insert(format!(r#"(map[("p", 1), ("q", 1)], {deadlock})"#));
    assert_eq!(race(&thread("p", "q"), &thread("q", "p")), expected);
}
