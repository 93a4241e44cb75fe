//! Steps and traces from Rust.

mod choices {
    use std::cell::Cell;

    thread_local!(pub static ADDITIONS: Cell<usize> = const { Cell::new(0) });

    fn counted_sum(a: i64, b: i64) -> i64 {
        ADDITIONS.set(ADDITIONS.get() + 1);
        a + b
    }

    rml_runtime::rml! {
        datatype exp = Num of int | Add of exp * exp | Loop of int
        extern relation sum: (int, int) => int = "counted_sum"

        context Any = BOX | Add(Any, _) | Add(_, Any)

        reduction step : exp =
          axiom add: Add(Num a, Num b) ==> Num(sum(a, b))
          axiom Loop n when n >= 0 ==> Loop(n + 1)

          inference inside:
            e ==> e1
            ---------------------
            (c : Any) e |==> c e1
        end
    }
}

use choices::{ADDITIONS, Exp, step, step_all, step_star, step_steps, step_trace};

const THREE_SUMS: &str = "Add(Add(Num 1, Num 2), Add(Add(Num 3, Num 4), Add(Num 5, Num 6)))";

fn term(text: &str) -> Exp {
    text.parse().unwrap()
}

#[test]
fn the_iterators_agree_with_the_relations() {
    let start = term(THREE_SUMS);
    let steps: Vec<_> = step_steps(&start).map(|step| (step.rules, step.term)).collect();
    assert_eq!(steps, step_all(&start).unwrap().iter().cloned().collect::<Vec<_>>());
    assert_eq!(steps.len(), 3);

    let trace: Vec<_> = step_trace(&start).map(|step| step.term).collect();
    let repeated = std::iter::successors(step(&start).ok(), |term| step(term).ok());
    assert_eq!(trace, repeated.collect::<Vec<_>>());
    assert_eq!((trace.len(), trace.last()), (5, Some(&Exp::Num(21))));
    assert_eq!(step_star(&start), Ok(Exp::Num(21)));

    let stuck = Exp::Loop(-1);
    assert_eq!((step_steps(&stuck).count(), step_trace(&stuck).count()), (0, 0));
}

#[test]
fn steps_name_their_rules_innermost_first() {
    let start = term("Add(Add(Num 1, Num 2), Loop 0)");
    let names = |step: rml_runtime::Step<Exp>| rml_runtime::show(&step.rules).to_string();
    let (add, again) = (r#"["add", "inside"]"#, r#"["step.2", "inside"]"#);
    assert_eq!(step_steps(&start).map(names).collect::<Vec<_>>(), [add, again]);
    assert_eq!(step_trace(&start).take(3).map(names).collect::<Vec<_>>(), [add, again, again]);
}

#[test]
fn a_step_is_made_only_when_it_is_asked_for() {
    fn additions(mut steps: impl Iterator) -> [usize; 3] {
        [0, 1, 2].map(|wanted| {
            assert!(wanted == 0 || steps.next().is_some());
            ADDITIONS.take()
        })
    }
    assert_eq!(additions(step_steps(&term(THREE_SUMS))), [0, 1, 1]);
    assert_eq!(additions(step_trace(&term(THREE_SUMS))), [0, 1, 1]);
}

#[test]
fn a_trace_can_be_bounded() {
    let within = |text, steps| step_trace(&term(text)).finish_within(steps).map_err(|out| out.term);
    assert_eq!(within(THREE_SUMS, 5), Ok(Exp::Num(21)));
    assert_eq!(within(THREE_SUMS, 4), Err(term("Add(Num 3, Num 18)")));
    assert_eq!(within(THREE_SUMS, 0), Err(term(THREE_SUMS)));
    assert_eq!(within("Num 1", 0), Ok(Exp::Num(1)));
    assert_eq!(within("Add(Num 1, Loop 0)", 1000), Err(term("Add(Num 1, Loop 1000)")));

    let mut begun = step_trace(&Exp::Loop(0));
    assert_eq!(begun.nth(9).unwrap().term, Exp::Loop(10));
    assert_eq!(begun.finish_within(5).unwrap_err().term, Exp::Loop(15));
}
