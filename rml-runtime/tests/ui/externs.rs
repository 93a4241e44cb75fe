fn length(text: &str) -> usize {
    text.len()
}

fn half(n: i64) -> f64 {
    n as f64 / 2.0
}

rml_runtime::rml! {
    extern relation missing: int => int = "nowhere"
    extern relation wrong_argument: string => int = "length"
    extern relation wrong_result: int => int = "half"
}

fn main() {}
