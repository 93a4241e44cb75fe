//! The `main` that runs each version on each term, and prints what `verdict` reads.
//!
//! After a line with the term come lines `QUESTION VERSION: EFFECTS ANSWER`.

use super::LONG_RUNS;
use super::inputs::Inputs;
use super::model::Premise;
use super::notation::{Notation, Version};
use super::signature::Typing;
use crate::text::joined;

const MOST_STEPS: usize = 14;
const MOST_CHARACTERS: usize = 300;
/// More frames than fit in the stack of a test.
const LONG_RUN: usize = 40_000;

/// A relation `name` that prints a line, and tells whether the premises hold.
fn question(name: &str, question: &str, premises: &str, answer: &str) -> String {
    format!(
        "relation {name} =\n  \
           rule print \"\\n{question} {name}: \" & let table = map_set(map_empty, 9, 9) &\n    \
             {premises} & print({answer}) --- {name} t => true\n  \
           axiom {name} _ => false\n\
         end\n"
    )
}

/// Steps until no rule applies. It gives `NONE` if that takes long, and then the star is not tried.
fn repetition(name: &str, term: &str) -> String {
    format!(
        "judgement again_{name} : int |- {term} : {term} option =\n  \
           rule not may_step(n, t) --- n |- t : NONE\n  \
           default rule {name} t => u & n - 1 |- u : v --- n |- t : v\n  \
           axiom _ |- t : SOME t\n\
         end\n"
    )
}

pub fn text(versions: &[Version], inputs: &Inputs, typing: Typing) -> String {
    let term = typing.term(false);
    let (mut text, mut asked, mut long) = (String::from("\n"), Vec::new(), Vec::new());
    for (index, Version { name, notation, rules }) in versions.iter().enumerate() {
        // A new variable names the declared value, so the two ways to start agree.
        let call = |callee: &str, result: &str, n: &str| match rules.has_entities() {
            false => (format!("{callee} => {result}"), format!("u{n}")),
            true => {
                let entry = if index == 0 { "0".to_owned() } else { format!("k{n}") };
                let given = format!("scope = table, count = {entry} -> c{n}");
                let with = format!("{given}, log = l{n}, thrown = t{n}");
                let answer = format!("(u{n}, {entry}, c{n}, l{n}, t{n})");
                (format!("{callee} => {result} with {with}"), answer)
            }
        };
        let step = |n| call(&format!("{name} t"), &format!("u{n}"), n);
        let (mut premises, mut answer) = step("1");
        if rules.has_entities() {
            premises = format!("{premises} & {}", step("2").0);
            answer = format!("({answer}, {})", step("2").1);
        }
        text += &question(&format!("by_{name}"), "step", &premises, &answer);
        asked.push(format!("by_{name} t => _"));
        if !notation.has_star() {
            continue;
        }

        text += &repetition(name, term);
        let (premises, answer) = call(&format!("again_{name}({MOST_STEPS}, t)"), "SOME u1", "1");
        text += &question(&format!("repeating_{name}"), "end", &premises, &answer);
        let (premises, answer) = call(&format!("{name}_star t"), "u1", "1");
        text += &question(&format!("star_{name}"), "end", &premises, &answer);
        text += &format!(
            "relation ends_{name} =\n  \
               rule repeating_{name} short => true & star_{name} t => _ --- ends_{name}(short, t)\n  \
               axiom ends_{name}(_, _)\n\
             end\n"
        );
        asked.push(format!("ends_{name}(t, t)"));
        long.push(format!("ends_{name}(short, t)"));

        // A repeated premise keeps the first step of each position, and recursion does not.
        let mut premises = rules.rules.iter().flat_map(|it| &it.premises);
        let repeats_step = premises.any(|it| matches!(it, Premise::Repeated(_)) && it.is_step());
        if *notation == Notation::Reduction || !rules.has_entities() && !repeats_step {
            let premises = format!("list_map({name}_all t, reached) => us");
            text += &question(&format!("all_{name}"), "all", &premises, "us");
            asked.push(format!("all_{name} t => _"));
        }
    }

    let waiting = joined(&inputs.waiting, ", ");
    let terms = joined(&inputs.terms, ",\\\n  \\");
    long.push("run(shorts, ts)".to_owned());
    let (asked, long) = (joined(&asked, " & "), joined(&long, " & "));
    text + &format!(
        "relation reached = axiom reached((_, u)) => u end\n\
         relation may_step =\n  \
           rule n > 0 => true & string_length(show t) < {MOST_CHARACTERS} => true \
           --- may_step(n, t)\n\
         end\n\
         relation ask : {term} list => () =\n  \
           axiom ask []\n  \
           rule print \"\\nterm \" & print t & {asked} & ask ts --- ask t :: ts\n\
         end\n\
         relation waiting : int => {term} list = axiom waiting n => [{waiting}] end\n\
         relation run : ({term} list, {term} list) => () =\n  \
           axiom run([], _)\n  \
           rule {long} --- run(short :: shorts, t :: ts)\n\
         end\n\
         relation main =\n  \
           rule run(waiting 2, waiting {LONG_RUN}) --- main [\"{LONG_RUNS}\"]\n  \
           rule ask(read \"[{terms}]\") --- main []\n\
         end\n"
    )
}
