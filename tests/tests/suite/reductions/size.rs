//! How much Rust a small-step rule costs.

use rml_codegen::internal::Product;

use crate::compile_text;

fn rust(source: String) -> String {
    compile_text(source, Product::Rust).text.unwrap()
}

fn lines_per_rule(source: fn(usize) -> String) -> usize {
    let [few, many] = [30, 60].map(|count| rust(source(count)).lines().count());
    (many - few) / 30
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// Its axioms look at different places of a list, and some only a dynamic tells apart.
fn stack_language(count: usize) -> String {
    let axiom = |n| match n % 3 {
        0 => format!("axiom Const a :: Op{n} :: k ==> Const(a + {n}) :: k\n"),
        1 => format!("axiom Const a :: Const b :: Op{n} :: k ==> Const(a + b) :: k\n"),
        _ => format!("axiom (a : V) :: (_ : V) :: Const c :: Op{n} :: k when c > {n} ==> a :: k\n"),
    };
    format!(
        "datatype instr = Const of int | Null | Label of instr list {}
         dynamic V = Const _ | Null
         context E = BOX | V :: E | Label E :: _
         reduction step : int * instr list =
           {}
           inference is ==> is' --- (n, (e : E) is) |==> (n, e is')
         end",
        each(count, |n| format!("| Op{n} ")),
        each(count, axiom),
    )
}

/// Each rule is two congruences and an axiom, under entities that it does not name.
fn operators(count: usize) -> String {
    format!(
        "datatype term = Num of int | Throw of int | Catch of term | Tick | Stuck {}
         dynamic V = Num _
         entity thrown : emitted int option
         {}
         transition step : term =
           axiom Tick -> Num 0 with {}
           axiom Throw n -> Stuck with thrown = SOME n
           axiom Catch((v : V)) -> v
           rule e -> e' with thrown = NONE --- Catch e -> Catch e'
           rule e -> _ with thrown = SOME n --- Catch e -> Num n
           {}
         end",
        each(count, |n| format!("| Op{n} of term * term ")),
        each(6, |n| format!("entity counter{n} : mutable int = 0 ")),
        Vec::from_iter((0..6).map(|n| format!("counter{n} = c{n} -> c{n} + 1"))).join(", "),
        each(count, |n| format!("strict Op{n}(V, V) axiom Op{n}(Num a, Num b) -> Num(a + b)\n")),
    )
}

#[test]
fn an_axiom_of_a_reduction_adds_few_lines() {
    let lines = lines_per_rule(stack_language);
    assert!(lines <= 80, "{lines} lines");
}

#[test]
fn an_operator_of_a_transition_adds_few_lines() {
    let lines = lines_per_rule(operators);
    assert!(lines <= 280, "{lines} lines");
}

#[test]
fn rustc_compiles_the_enumeration_only_on_demand() {
    let file = syn::parse_file(&rust(operators(2))).unwrap();
    let Some(syn::Item::Mod(module)) = file.items.last() else { panic!("no module") };
    let is_inline = |name: &str| {
        let function = module.content.iter().flat_map(|it| &it.1).find_map(|item| match item {
            syn::Item::Fn(function) if function.sig.ident == name => Some(function),
            _ => None,
        });
        function.expect(name).attrs.iter().any(|it| it.path().is_ident("inline"))
    };
    for name in ["step_all", "step_steps", "step_trace_with", "step_select", "step_resume"] {
        assert!(is_inline(name), "{name}");
    }
    assert!(!is_inline("step_star_down"));
}
