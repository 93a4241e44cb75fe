rml_runtime::rml! {
    datatype light = RED | AMBER | RED
}

fn main() {}
