use rml_runtime::Map;

use crate::language::Entities;
use crate::language::expressions::{
    Term, Ty, step_all_with, step_star_with, step_trace_with, type_of_with,
};
use crate::{SAMPLE, report};

mod first_file {
    rml_runtime::include_rml!("rules/expressions.rml");
}

mod two_files {
    rml_runtime::include_rml!("rules/bindings.rml");
}

mod three_files {
    rml_runtime::include_rml!("rules/store.rml");
}

const PRINTING: &str = "If(Less(Num 1, Num 2), Seq(Print(Add(Num 3, Num 4)), Num 5), Num 6)";
const SUM: &str = r#"Fun("sum", "n",
    If(Less(Id "n", Num 1), Num 0, Add(Id "n", Apply(Id "sum", Add(Id "n", Num -1)))))"#;

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn run(text: &str) -> String {
    report(text).unwrap_or_else(|error| error.to_string())
}

#[test]
fn a_program_means_the_same_in_each_larger_language() {
    // The same Rust serves all four, although each has more entities than the one before.
    macro_rules! outcome {
        ($language:ident, $($run:ident)::+) => {{
            let mut entities = $language::Entities::default();
            let value = $($run)::+(&PRINTING.parse().unwrap(), &mut entities).unwrap();
            format!("{value} {:?}", entities.output)
        }};
    }
    use crate::language;
    let outcomes = [
        outcome!(first_file, first_file::step_star_with),
        outcome!(two_files, two_files::expressions::step_star_with),
        outcome!(three_files, three_files::expressions::step_star_with),
        outcome!(language, step_star_with),
    ];
    assert_eq!(outcomes, ["Num(5) [Num(7)]"; 4]);
}

#[test]
fn the_sample() {
    assert_eq!(run(SAMPLE), "Num(10)\nNum(45) : INT");
}

#[test]
fn scope_is_static() {
    let text = r#"Let("x", Num 1, Let("f", Fun("f", "y", Add(Id "x", Id "y")),
        Let("x", Num 10, Apply(Id "f", Id "x"))))"#;
    assert_eq!(run(text), "Num(11) : INT");
}

#[test]
fn a_handler_has_its_own_names_and_the_store_of_the_throw() {
    let text = r#"Let("r", Ref(Num 0), Let("x", Num 1,
        Catch(Let("x", Num 2, Seq(Set(Id "r", Num 30), Throw(Num 400))),
              "e", Add(Id "x", Add(Get(Id "r"), Id "e")))))"#;
    assert_eq!(run(text), "Num(431) : INT");
}

#[test]
fn other_ends() {
    assert_eq!(run("Add(Throw(Num 1), Seq(Print Null, Num 2))"), "uncaught Num(1)");
    assert_eq!(run("Set(Ref(Num 1), Bool true)"), "the term has no type");
    assert_eq!(run(r#"Id "x""#), "the term has no type");
    let overflow = format!("Add(Num({}), Num(1))", i64::MAX);
    assert_eq!(run(&overflow), format!("stuck at {overflow}"));
}

#[test]
fn recursion_may_be_deep() {
    assert_eq!(run(&format!("Apply({SUM}, Num 100000)")), "Num(5000050000) : INT");
}

#[test]
fn rust_chooses_the_entities_and_reads_them() {
    let program = term(r#"Seq(Set(Id "r", Add(Get(Id "r"), Num 1)), Ref(Bool true))"#);
    let mut entities = Entities {
        env: [("r".into(), Term::Loc(1))].into_iter().collect(),
        types: [("r".into(), Ty::ref_(Ty::Int))].into_iter().collect(),
        store: [(1, Term::Num(41))].into_iter().collect(),
        ..Entities::default()
    };
    assert_eq!(type_of_with(&program, &mut entities).unwrap().to_string(), "REF(BOOL)");
    assert_eq!(step_star_with(&program, &mut entities), Ok(Term::Loc(2)));
    let store: Map<_, _> = [(1, Term::Num(42)), (2, Term::Bool(true))].into_iter().collect();
    assert_eq!(entities.store, store);
}

#[test]
fn the_machine_agrees_with_single_steps() {
    for text in [SAMPLE, PRINTING, &format!("Print(Apply({SUM}, Num 9))")] {
        let mut entities = Entities::default();
        let stepwise = step_trace_with(&term(text), &entities).finish_within(1000).unwrap();
        let value = step_star_with(&term(text), &mut entities).unwrap();
        assert_eq!((value, entities), stepwise);
    }
}

#[test]
fn operands_interleave() {
    let race = term("Add(Seq(Print(Num 1), Num 0), Seq(Print(Num 2), Num 0))");
    let outputs: Vec<_> = step_all_with(&race, &Entities::default())
        .map(|step| format!("{} {:?}", step.rules, step.term.1.output))
        .collect();
    assert_eq!(
        outputs,
        [r#"["print", "Seq.1", "Add.1"] [Num(1)]"#, r#"["print", "Seq.1", "Add.2"] [Num(2)]"#]
    );
}
