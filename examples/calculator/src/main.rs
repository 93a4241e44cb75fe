//! `cargo run -p calculator -- 'LET("x", INT 6, MUL(VAR "x", INT 7))'`

rml_runtime::rml! {
    /// An arithmetic expression with local names.
    datatype exp = INT of int
                 | VAR of string
                 | NEG of exp
                 | ADD of exp * exp
                 | MUL of exp * exp
                 | DIV of exp * exp
                 | LET of name: string * bound: exp * body: exp

    /// Fails on an unbound name, on division by zero and on overflow.
    relation eval: ((string, int) map, exp) => int =
      axiom eval(_, INT n) => n
      axiom eval(env, VAR x) => map_get(env, x)
      axiom eval(env, NEG e) => - eval(env, e)
      axiom eval(env, ADD(l, r)) => eval(env, l) + eval(env, r)
      axiom eval(env, MUL(l, r)) => eval(env, l) * eval(env, r)
      axiom eval(env, DIV(l, r)) => eval(env, l) / eval(env, r)

      rule  eval(env, e) => v & eval(map_set(env, x, v), body) => result
            ------------------------------------------------------------
            eval(env, LET(x, e, body)) => result
    end

    relation calculate =
      axiom calculate e => eval(map_empty, e)
    end
}

fn main() -> std::process::ExitCode {
    let text = std::env::args().nth(1).unwrap_or(r#"LET("x", INT 6, MUL(VAR "x", INT 7))"#.into());
    match text.parse().map(|e| (calculate(&e), e)) {
        Ok((Ok(value), e)) => {
            println!("{e} = {value}");
            return std::process::ExitCode::SUCCESS;
        }
        Ok((Err(_), e)) => eprintln!("{e} has no value"),
        Err(error) => eprintln!("{error}"),
    }
    std::process::ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use super::{Exp, calculate};
    use rml_runtime::Fail;

    #[test]
    fn an_inner_name_hides_an_outer_one() {
        let inner = Exp::let_("x", Exp::neg(Exp::var("x")), Exp::mul(Exp::var("x"), Exp::Int(2)));
        assert_eq!(calculate(&Exp::let_("x", Exp::Int(5), Exp::add(inner, Exp::var("x")))), Ok(-5));
    }

    #[test]
    fn an_expression_without_a_value_fails() {
        for text in ["VAR \"y\"", "DIV(INT 1, INT 0)", "ADD(INT 9223372036854775807, INT 1)"] {
            assert_eq!(calculate(&text.parse().unwrap()), Err(Fail));
        }
    }
}
