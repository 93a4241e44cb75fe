//! `cargo run -p mini-ml -- 'LAM("f", LAM("x", APP(VAR "f", VAR "x")))'`

rml_runtime::include_rml!("src/infer.rml");

fn infer(text: &str) -> Result<String, String> {
    let term: Exp = text.parse().map_err(|error| format!("{error}"))?;
    type_of(&term).map(|ty| ty.to_string()).map_err(|_| "this term has no type".to_owned())
}

fn main() -> Result<(), String> {
    println!("{}", infer(&std::env::args().nth(1).ok_or("usage: mini-ml TERM")?)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::infer;

    const BOTH: &str = r#"PAIR(APP(VAR "id", NUM 1), APP(VAR "id", VAR "id"))"#;

    #[test]
    fn composition_has_its_most_general_type() {
        let compose = r#"LAM("f", LAM("g", LAM("x", APP(VAR "f", APP(VAR "g", VAR "x")))))"#;
        assert_eq!(infer(compose).unwrap(), "(('t0 -> 't1) -> (('t2 -> 't0) -> ('t2 -> 't1)))");
    }

    #[test]
    fn let_is_polymorphic_and_lambda_is_not() {
        assert_eq!(
            infer(&format!(r#"LET("id", LAM("x", VAR "x"), {BOTH})"#)).unwrap(),
            "(int * ('t0 -> 't0))"
        );
        assert!(infer(&format!(r#"LAM("id", {BOTH})"#)).is_err());
    }

    #[test]
    fn no_type_contains_itself() {
        assert!(infer(r#"LAM("x", APP(VAR "x", VAR "x"))"#).is_err());
        assert_eq!(infer(r#"FIX("f", LAM("x", APP(VAR "f", VAR "x")))"#).unwrap(), "('t0 -> 't1)");
    }
}
