//! From text to the generated syntax tree.

pub use grammar::program;

use crate::imp::{Exp, Op, Stmt};
use rml_runtime::{List, Str};

const KEYWORDS: &str = "and do else end if not or print proc then var while";

peg::parser!(grammar grammar() for str {
    rule _ = quiet!{ ([' ' | '\t' | '\r' | '\n'] / "#" [^'\n']*)* }
    rule word() -> &'input str = $(['a'..='z' | 'A'..='Z'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*)
    rule word_if(test: &dyn Fn(&str) -> bool) -> &'input str
        = quiet!{ w:word() _ {? if test(w) { Ok(w) } else { Err("") } } }
    rule key(key: &'static str) = word_if(&|w| w == key) / expected!(key)
    rule name() -> Str
        = w:word_if(&|w| !KEYWORDS.split(' ').any(|key| key == w)) { w.into() } / expected!("a name")

    pub rule program() -> List<Stmt> = _ body:block() { body }

    rule block() -> List<Stmt> = stmts:stmt()* { stmts.into() }
    rule stmt() -> Stmt
        = key("var") x:name() ":=" _ e:exp() { Stmt::var(x, e) }
        / key("proc") p:name() "(" _ x:name() ")" _ body:block() key("end") { Stmt::proc(p, x, body) }
        / key("print") e:exp() { Stmt::print(e) }
        / key("while") e:exp() key("do") body:block() key("end") { Stmt::while_(e, body) }
        / key("if") e:exp() key("then") yes:block() no:(key("else") no:block() { no })? key("end") {
            Stmt::if_(e, yes, no.unwrap_or_default())
        }
        / x:name() ":=" _ e:exp() { Stmt::assign(x, e) }
        / p:name() "(" _ e:exp() ")" _ { Stmt::call(p, e) }

    rule exp() -> Exp = precedence! {
        l:(@) key("or") r:@ { Exp::binary(Op::Or, l, r) }
        --
        l:(@) key("and") r:@ { Exp::binary(Op::And, l, r) }
        --
        key("not") e:(@) { Exp::not(e) }
        --
        l:(@) "=" _ r:@ { Exp::binary(Op::Equal, l, r) }
        l:(@) "<" _ r:@ { Exp::binary(Op::Less, l, r) }
        --
        l:(@) "+" _ r:@ { Exp::binary(Op::Add, l, r) }
        l:(@) "-" _ r:@ { Exp::binary(Op::Sub, l, r) }
        --
        l:(@) "*" _ r:@ { Exp::binary(Op::Mul, l, r) }
        l:(@) "/" _ r:@ { Exp::binary(Op::Div, l, r) }
        --
        digits:$(quiet!{ ['0'..='9']+ } / expected!("a number")) _ { Exp::num(digits) }
        x:name() { Exp::id(x) }
        "(" _ e:exp() ")" _ { e }
    }
});
