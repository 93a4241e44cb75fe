//! From text to the generated syntax tree.

pub use grammar::program;

use crate::syntax::{Exp, Prim};
use rml_runtime::Str;

fn curried(params: Vec<&str>, body: Exp) -> Exp {
    params.into_iter().rev().fold(body, |body, param| Exp::lam(param, body))
}

peg::parser!(grammar grammar() for str {
    rule _ = quiet!{ ([' ' | '\t' | '\r' | '\n'] / "--" [^'\n']*)* }
    rule word() -> &'input str = $(['a'..='z' | '_'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*)
    rule key(key: &'static str) = w:quiet!{ word() } _ {? if w == key { Ok(()) } else { Err(key) } }
    rule name() -> &'input str = w:quiet!{ word() } _ {?
        let is_keyword = ["let", "and", "in", "if", "then", "else", "case", "of"].contains(&w);
        if is_keyword { Err("a name") } else { Ok(w) }
    }

    pub rule program() -> Exp = _ e:exp() { e }

    rule exp() -> Exp
        = key("let") group:(definition() ++ key("and")) key("in") e:exp() { Exp::rec(group.into(), e) }
        / key("if") c:exp() key("then") yes:exp() key("else") no:exp() { Exp::if_(c, yes, no) }
        / key("case") e:exp() key("of") "[]" _ "->" _ empty:exp() "|" _ x:name() ":" _ xs:name() "->" _ other:exp() {
            Exp::case(e, empty, x, xs, other)
        }
        / "\\" _ params:name()+ "->" _ body:exp() { curried(params, body) }
        / operation()

    rule definition() -> (Str, Exp) = f:name() params:name()* "=" _ body:exp() { (f.into(), curried(params, body)) }

    rule operation() -> Exp = precedence! {
        l:(@) "=" _ r:@ { Exp::prim(Prim::Eq, l, r) }
        l:(@) "<" _ r:@ { Exp::prim(Prim::Less, l, r) }
        --
        head:@ ":" _ tail:(@) { Exp::cons(head, tail) }
        --
        l:(@) "+" _ r:@ { Exp::prim(Prim::Add, l, r) }
        l:(@) "-" _ r:@ { Exp::prim(Prim::Sub, l, r) }
        --
        l:(@) "*" _ r:@ { Exp::prim(Prim::Mul, l, r) }
        l:(@) "/" _ r:@ { Exp::prim(Prim::Div, l, r) }
        l:(@) "%" _ r:@ { Exp::prim(Prim::Mod, l, r) }
        --
        f:atom() args:atom()* { args.into_iter().fold(f, Exp::app) }
    }

    rule atom() -> Exp
        = digits:$(['0'..='9']+) _ {? digits.parse().map(Exp::Num).or(Err("a smaller number")) }
        / x:name() { Exp::var(x) }
        / "[]" _ { Exp::Nil }
        / "(" _ e:exp() ")" _ { e }
});
