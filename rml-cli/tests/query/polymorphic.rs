//! Goals in which a term of a type variable stands under a binder.

use std::fs;

use crate::support::outcome;
use crate::{RML, command, folder};

const RULES: &str = "datatype tm = A | App of tm * tm
    relation inst : ('a -> 'b, 'a) => 'b = axiom inst(m, v) => m(v) end
    relation gives : (tm -> 'a, 'a) => () = rule m(A) = t --- gives(m, t) end";

#[test]
fn a_bound_variable_is_replaced_in_any_term() {
    fs::write(folder().join("binder.rml"), RULES).unwrap();
    let query = |goal| outcome(command(RML).args(["query", "binder.rml", goal]));
    for (goal, result) in [
        ("inst(|x| App(x, x), A)", "App(A, A)\n"),
        ("inst(|x| [SOME x,xs, \"x\"], App(A, A))", "[SOME(App(A, A)), xs, \"x\"]\n"),
        ("inst(|x| [F(|x| x), x], A)", "[F(|x|x), A]\n"),
    ] {
        let (status, printed, _) = query(goal);
        assert_eq!((status, printed.as_str()), (0, result));
    }
    assert_eq!([query("gives(|x| [x], [A])").0, query("gives(|x| [x], [x])").0], [0, 1]);
}
