rml_runtime::rml! {
    relation noisy =
      rule print("a") print("b") --- noisy
    end

    val x = { 1 }
}

fn main() {}
