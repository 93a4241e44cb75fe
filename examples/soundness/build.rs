//! Compiles the rules, and a copy of them for each bug.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const RULES: &str = "rules/lambda.rml";

/// A name, a piece of one line of the rules, and what the copy has instead.
const BUGS: [(&str, &str, &str); 8] = [
    ("argument_unchecked", "env |- arg : a", "env |- arg : _"),
    ("branches_differ", "env |- no : t", "env |- no : _"),
    ("outer_binding_wins", "(x, a) :: env |-", "list_append(env, [(x, a)]) |-"),
    ("context_missing", "| Pair(E, _) | Pair(V, E)", "| Pair(E, _)"),
    ("wrong_component", "(_ : V), (r : V))) ==> r", "(r : V), (_ : V))) ==> r"),
    ("sum_overflows", "Num(saturated_sum(a, b))", "Num(a + b)"),
    ("shadowing_ignored", "rule  not x = y  ---  subst(Lam", "axiom subst(Lam"),
    ("branch_not_substituted", "subst(no, x, v))", "no)"),
];

fn main() -> Result<(), Box<dyn Error>> {
    rml_codegen::Build::new().file(RULES).deny_warnings().compile()?;

    let (rules, out) = (fs::read_to_string(RULES)?, PathBuf::from(env::var("OUT_DIR")?));
    for (name, right, wrong) in BUGS {
        if rules.matches(right).count() != 1 {
            return Err(format!("{RULES} must have `{right}` once, for the bug {name}").into());
        }
        let copy = out.join(format!("{name}.rml"));
        fs::write(&copy, rules.replace(right, wrong))?;
        // Cargo watches the copy, and would run this script again if it were newer than this run.
        fs::File::options().write(true).open(&copy)?.set_modified(std::time::UNIX_EPOCH)?;
        rml_codegen::Build::new().file(copy).allow("all").compile()?;
    }
    Ok(())
}
