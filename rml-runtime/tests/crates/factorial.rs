rml_runtime::rml! {
    relation factorial =
      axiom factorial 0 => 1
      axiom factorial n => n * factorial(n - 1)
    end
}

fn main() {
    println!("{:?}", factorial(5));
}
