#![deny(deprecated)]

rml_runtime::rml! {
    relation first = axiom first(x, y) => x end

    (* rml: allow(unused-variable) *)
    relation second = axiom second(x, y) => y end
}

fn main() {}
