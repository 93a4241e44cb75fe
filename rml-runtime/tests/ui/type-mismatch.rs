rml_runtime::rml! {
    datatype exp = NUM of int | ADD of exp * exp

    relation eval: exp => int =
      axiom eval NUM n => "zero"
      axiom eval ADD(l, r) => eval l + evl r
    end
}

fn main() {}
