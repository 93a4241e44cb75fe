//! Judgements: what they compile to, what is said of them, and how Rust meets their unknowns.

use rml_codegen::internal::Product;
use rml_runtime::{List, Lvar, resolve};

use crate::diagnostics::assert_refused;
use crate::warnings::assert_warns;
use crate::{compile, compile_text};

const SYNTAX: &str = "
    datatype exp = NUM of int | ID of string | LET of string * exp * exp | IF of exp * exp * exp
    datatype ty = INT | BOOL";

#[test]
fn a_safe_non_circular_judgement_is_the_relation_in_any_order() {
    let relation = "
        relation check: ((string * ty) list, exp) => ty =
          axiom check(_, NUM _) => INT
          rule  y = x                          ---  check((x, t) :: _, ID y) => t
          rule  not y = x & check(rho, ID y) => t  ---  check((x, _) :: rho, ID y) => t
          rule  check(rho, e) => a & check((x, a) :: rho, body) => t  ---  check(rho, LET(x, e, body)) => t
          rule  check(rho, c) => BOOL & check(rho, yes) => t & check(rho, no) = t
                ---  check(rho, IF(c, yes, no)) => t
        end";
    let judgement = |premises: [&str; 2]| {
        format!(
            "judgement check : (string * ty) list |- exp : ty =
               axiom _ |- NUM _ : INT
               axiom (x, t) :: _ |- ID x : t
               rule  not y = x & rho |- ID y : t  ---  (x, _) :: rho |- ID y : t
               rule  {}  ---  rho |- LET(x, e, body) : t
               rule  rho |- c : BOOL & rho |- yes : t & rho |- no : t  ---  rho |- IF(c, yes, no) : t
             end",
            premises.join(" & ")
        )
    };
    let rust = |rules: &str| compile_text(format!("{SYNTAX} {rules}"), Product::Rust).text.unwrap();
    let (first, second) = ("rho |- e : a", "(x, a) :: rho |- body : t");
    assert_eq!(rust(&judgement([first, second])), rust(relation));
    assert_eq!(rust(&judgement([second, first])), rust(relation));
    insta::assert_snapshot!(crate::shapes::functions(&rust(&judgement([second, first]))));
}

#[test]
fn passes_need_no_unknowns_and_only_some_types_hold_them() {
    let rust =
        |case: &str| compile(format!("run/{case}/main.rml").as_ref(), Product::Rust).text.unwrap();
    for word in ["Unknown", "Unify", "rt::mark", "rt::transaction", "rt::follow"] {
        assert!(!rust("judgement-data-flow").contains(word), "{word}");
    }
    let mini_ml = rust("judgement-mini-ml");
    let is_open = |name: &str| mini_ml.contains(&format!("Unknown(Lvar<{name}>)"));
    assert_eq!(["Ty", "Value", "Exp"].map(is_open), [true, true, false]);
}

#[test]
fn the_report() {
    let report = |case: &str| {
        compile(format!("run/{case}/main.rml").as_ref(), Product::DeterminacyReport).text.unwrap()
    };
    insta::assert_snapshot!(report("judgement-mini-ml") + &report("judgement-data-flow"));
}

#[test]
fn a_cycle_is_drawn() {
    let source = "
judgement next : int |- () : int = axiom n |- () : n + 1 end
judgement stuck : |- () : int =
  rule  next(a |- () : b) &
        next(b |- () : a)
        ---
        |- () : a
end";
    insta::assert_snapshot!(compile_text(source, Product::Nothing).messages.join("\n\n"));
}

#[test]
fn errors() {
    assert_refused(
        "judgement j : |- int : int = axiom |- count : «cuont end",
        "did you mean `count`?",
    );
    assert_refused(
        "judgement j : |- int : int = axiom |- _ : «_ end",
        "nothing in this rule computes",
    );
    assert_refused("judgement j : |- int : int = axiom «|- n => n end", "expected `|- _ : _`");
    assert_refused("judgement j : |- int = rule «1 |- 2 --- |- 3 end", "found `_ |- _`");
    assert_refused("judgement j : int |- bool = axiom x |- «x end", "mismatched types");
    assert_refused("judgement j : |- int = axiom j 1 «end", "expected `|-`");
    assert_refused("relation f = rule exists «x & x = 1 --- f end", "`int` cannot be unknown");
    assert_refused("relation f = rule exists v --- f => «SOME(v, v) end", "has 1 field");
    assert_refused(
        "datatype t = A judgement j : |- t = axiom |- A «judgement k : |- t = axiom |- A end",
        "closed by `end`",
    );
    assert_refused("datatype t = A of int judgement j «= axiom |- A 1 end", "expected `:`");
    assert_refused(
        "judgement s : int |- int : int = rule 1 / m => _ --- m |- n : n default axiom _ |- _ : 0 end \
         judgement f : |- int = rule s(m |- n : «m) --- |- n end",
        "wait for each other",
    );
    assert_refused("relation f = rule exists «1 --- f end", "only a variable");
    assert_refused("relation f = rule «unify(1, 1) --- f end", "unknown relation");
    assert_refused(
        "judgement any : |- int : 'a = axiom |- _ : _ end relation f = axiom f => «any 1 + 1 end",
        "`int` cannot be unknown",
    );
    assert_refused(
        "datatype t = T relation f = rule exists x & x = T --- f => «map_has(map_empty, x) end",
        "a type with unknowns",
    );
    assert_refused(
        "judgement j : |- bool = rule «|- 1 --- |- true and k : |- int = axiom |- 1 and l : |- int = axiom |- 2 end",
        "could belong to `k` or to `l`",
    );
}

#[test]
fn rules_that_can_both_apply() {
    let warns = |rules: &str, expected: &[&str]| {
        assert_warns(&format!("judgement j : int |- int : int = {rules} end"), expected);
    };
    warns("axiom 0 |- _ : 1  axiom _ |- 0 : 2", &["overlapping-rules"]);
    warns("axiom n |- n : 1  axiom _ |- _ : 2", &["overlapping-rules"]);
    warns(
        "rule a <= b => true --- a |- b : 1  rule a >= b => true --- a |- b : 2",
        &["overlapping-rules"],
    );
    warns("axiom n |- n : 1  axiom 1 |- 2 : 2", &[]);
    warns("rule [a] = [1] --- a |- _ : 1  rule (a, b) = (2, 3) --- a |- b : 2", &[]);
    assert_warns(
        "val one = 1 val two = 2 judgement j : |- int = axiom |- one axiom |- two end",
        &[],
    );
    warns("axiom 0 |- _ : 1  default axiom _ |- 0 : 2", &[]);
    warns("axiom n |- n : 1  rule not a = b --- a |- b : 2", &[]);
    warns("rule not a = 0 --- a |- _ : 1  axiom 0 |- _ : 2", &[]);
    warns("rule a < b => true --- a |- b : 1  rule a >= b => true --- a |- b : 2", &[]);
    warns("rule b |- a : 0 --- a |- b : 1  rule b |- a : 1 --- a |- b : 2", &[]);
}

#[test]
fn other_warnings() {
    let nat = "datatype nat = ZERO | SUCC of nat";
    assert_warns(
        &format!("{nat} judgement j : |- int : nat = axiom |- _ : n end"),
        &["unused-variable"],
    );
    assert_warns(&format!("{nat} judgement j : |- int : nat = axiom |- _ : _ end"), &[]);
    let last_rule_is_for_unknowns = "relation f = axiom f ZERO axiom f SUCC _ axiom f _ end
        relation g = rule exists n & f n --- g end";
    assert_warns(&format!("{nat} {last_rule_is_for_unknowns}"), &[]);
}

#[test]
fn its_words_are_not_reserved() {
    let source = "datatype judgement = J of cyclic  type cyclic = int
        relation exists = axiom exists judgement => judgement end
        relation isvar = rule exists cyclic => _ --- isvar cyclic end";
    assert_warns(source, &[]);
}

mod terms {
    rml_runtime::rml! {
        extern eqtype instant = "std::time::Duration"
        datatype term = LEAF of instant | PAIR of term * term | MANY of instant * term list

        judgement same : term |- term : term = axiom t |- t : t end
        judgement nest : int |- term : term =
          axiom 0 |- t : t
          rule  not n = 0 & same(u |- PAIR(t, t) : _) & n - 1 |- u : v  ---  n |- t : v
        end
        relation knot = rule exists t & t = PAIR(t, t)  ---  knot => t end
    }
}

#[test]
fn rust_sees_results_without_bound_unknowns() {
    use terms::{Term, knot, nest, same};
    let (variable, second) = (Lvar::new(), std::time::Duration::from_secs(1));
    let many = |term| Term::many(second, List::from([Term::leaf(second), term]));
    let open = many(Term::Unknown(variable.clone()));
    assert!(same(&open, &many(open.clone())).is_err() && variable.get().is_none());
    assert!(open != many(Term::leaf(second)));

    let is_closed = |term: &Term| matches!(term, Term::Many(parts) if parts.1.iter().all(|it| matches!(it, Term::Leaf(_))));
    assert!(is_closed(&same(&open, &many(Term::leaf(second))).unwrap()));
    assert!(!is_closed(&open) && is_closed(&resolve(&open)) && open == resolve(&open));

    // The result is deep, and would be vast if its parts were not shared.
    let (mut term, mut depth) = (nest(2_000, &Term::leaf(second)).unwrap(), 0);
    while let Term::Pair(parts) = term {
        (term, depth) = (parts.1.clone(), depth + 1);
    }
    assert_eq!((depth, term), (2_000, Term::leaf(second)));
    assert!(matches!(knot().unwrap(), Term::Pair(parts) if parts.0 == knot().unwrap()));
}
