//! Entities from Rust, through the macro.

use rml_runtime::{Fail, List};

use self::rules::*;

mod rules {
    rml_runtime::rml! {
        datatype term = Num of int | Add of term * term | Next | Given | Warn of string
                      | Or of term * term | Second of term

        dynamic V = Num _

        entity given : inherited int = 7
        entity counter : mutable int = 0
        entity seen : emitted int list
        entity warning : emitted string option

        transition step : term =
          strict Add(V, V)
          axiom add: Add(Num a, Num b) -> Num(a + b)
          axiom next: Next -> Num n with counter = n -> n + 1, seen = [n]
          axiom given: Given -> Num n with given = n
          axiom warn: Warn text -> Num 0 with warning = SOME text
          axiom left: Or(a, _) -> a
          axiom right: Or(_, b) -> b
          rule second: e -> Num 2 --- Second e -> Num 2
        end

        judgement eval : int |- term : int =
          axiom scale |- Next : scale * n with counter = n -> n + 1, seen = [n]
          rule scale |- a : x & scale |- b : y --- scale |- Add(a, b) : x + y
        end

        judgement pure : |- int : int = axiom |- n : n end
    }
}

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

#[test]
fn the_plain_functions_start_from_the_declared_values() {
    let sum = term("Add(Given, Add(Next, Next))");
    assert_eq!([step_star(&sum), step_star(&sum)], [Ok(Term::Num(8)), Ok(Term::Num(8))]);
    assert_eq!(step_trace(&sum).finish_within(5), Ok(Term::Num(8)));
    assert_eq!(step_steps(&sum).count(), 3);
    assert_eq!(
        format!("{:?}", Entities::default()),
        "Entities { given: 7, counter: 0, seen: [], warning: NONE }"
    );
}

#[test]
fn calls_go_on_from_each_other() {
    let mut entities = Entities { given: 100, counter: 5, ..Entities::default() };
    let first = term(r#"Add(Add(Next, Warn "first"), Given)"#);
    assert_eq!(step_star_with(&first, &mut entities), Ok(Term::Num(105)));
    assert_eq!(step_with(&term(r#"Warn "second""#), &mut entities), Ok(Term::Num(0)));
    assert_eq!(eval_with(10, &term("Add(Next, Next)"), &mut entities), Ok(130));
    let (seen, warning) = (List::from_iter([5, 6, 7]), Some("first".into()));
    assert_eq!(entities, Entities { given: 100, counter: 8, seen, warning, ..Entities::default() });
}

#[test]
fn a_call_that_fails_changes_nothing() {
    let mut entities = Entities::default();
    assert_eq!(eval_with(1, &term("Add(Next, Given)"), &mut entities), Err(Fail));
    assert_eq!(step_with(&term("Second Next"), &mut entities), Err(Fail));
    assert_eq!(entities, Entities::default());
}

#[test]
fn a_judgement_takes_the_entities_before_it_needs_any() {
    assert_eq!(pure_with(3, &mut Entities::default()), pure(3));
}

#[test]
fn each_step_has_its_own_entities() {
    let start = Entities { counter: 1, seen: List::from_iter([0]), ..Entities::default() };
    let text = |(term, after): (Term, Entities)| format!("{term} {} {}", after.counter, after.seen);
    let all = step_all_with(&term("Add(Next, Given)"), &start).map(|step| text(step.term));
    assert_eq!(Vec::from_iter(all), ["Add(Num(1), Given) 2 [0, 1]", "Add(Next, Num(7)) 1 [0]"]);
    let trace = step_trace_with(&term("Add(Next, Next)"), &start).map(|step| text(step.term));
    assert_eq!(
        Vec::from_iter(trace),
        ["Add(Num(1), Next) 2 [0, 1]", "Add(Num(1), Num(2)) 3 [0, 1, 2]", "Num(3) 3 [0, 1, 2]"]
    );
}

#[test]
fn a_trace_commits_as_the_transition_does() {
    let choosy = term("Second(Or(Num 1, Num 2))");
    assert_eq!((step(&choosy), step_trace(&choosy).count()), (Err(Fail), 0));
    let rules: Vec<_> = step_steps(&choosy).map(|step| step.rules.to_string()).collect();
    assert_eq!(rules, [r#"["right", "second"]"#]);
}
