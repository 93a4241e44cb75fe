//! From text to the generated syntax tree.

pub use grammar::program;

use crate::source::{Exp, Function, Op, Stmt, Ty};
use rml_runtime::{List, Str};

const KEYWORDS: &str =
    "and begin div do else end function if mod program return then var while write";

peg::parser!(grammar grammar() for str {
    rule _ = quiet!{ ([' ' | '\t' | '\r' | '\n'] / "{" [^'}']* "}")* }
    rule word() -> &'input str = $(['a'..='z' | 'A'..='Z'] ['a'..='z' | 'A'..='Z' | '0'..='9']*)
    rule key(key: &'static str) = w:quiet!{ word() } _ {? if w == key { Ok(()) } else { Err(key) } }
    rule name() -> Str = w:quiet!{ word() } _ {?
        if KEYWORDS.split(' ').any(|key| key == w) { Err("a name") } else { Ok(w.into()) }
    }

    pub rule program() -> Function = _ key("program") f:name() ";" _ e:rest(&f, &List::new(), Ty::Integer) "." _ { e }

    rule function() -> Function
        = key("function") f:name() "(" _ params:params() ")" _ ":" _ result:ty() ";" _ e:rest(&f, &params, result) ";" _ { e }

    rule rest(f: &Str, params: &List<(Str, Ty)>, result: Ty) -> Function
        = locals:(key("var") v:typed() ";" _ { v })* inner:function()* key("begin") body:stmts() key("end") {
            Function::function(f.clone(), params.clone(), result, locals.into(), inner.into(), body)
        }

    rule params() -> List<(Str, Ty)> = params:(typed() ** ("," _)) { params.into() }
    rule typed() -> (Str, Ty) = x:name() ":" _ t:ty() { (x, t) }
    rule ty() -> Ty = key("integer") { Ty::Integer } / key("real") { Ty::Real } / key("boolean") { Ty::Boolean }

    rule stmts() -> List<Stmt> = stmts:(stmt() ** (";" _)) { stmts.into() }
    rule stmt() -> Stmt
        = key("write") e:exp() { Stmt::write(e) }
        / key("return") e:exp() { Stmt::return_(e) }
        / key("while") c:exp() key("do") body:stmts() key("end") { Stmt::while_(c, body) }
        / key("if") c:exp() key("then") yes:stmts() no:(key("else") s:stmts() { s })? key("end") {
            Stmt::if_(c, yes, no.unwrap_or_default())
        }
        / x:name() ":=" _ e:exp() { Stmt::assign(x, e) }

    rule number() -> Exp
        = text:$(['0'..='9']+ "." ['0'..='9']+) _ {? text.parse().map(Exp::Float).or(Err("a real")) }
        / text:$(['0'..='9']+) _ {? text.parse().map(Exp::Int).or(Err("a smaller number")) }

    rule exp() -> Exp = precedence! {
        l:(@) key("and") r:@ { Exp::binary(Op::And, l, r) }
        --
        l:(@) "=" _ r:@ { Exp::binary(Op::Eq, l, r) }
        l:(@) "<" _ r:@ { Exp::binary(Op::Less, l, r) }
        --
        l:(@) "+" _ r:@ { Exp::binary(Op::Add, l, r) }
        l:(@) "-" _ r:@ { Exp::binary(Op::Sub, l, r) }
        --
        l:(@) "*" _ r:@ { Exp::binary(Op::Mul, l, r) }
        l:(@) "/" _ r:@ { Exp::binary(Op::Divide, l, r) }
        l:(@) key("div") r:@ { Exp::binary(Op::Div, l, r) }
        l:(@) key("mod") r:@ { Exp::binary(Op::Mod, l, r) }
        --
        e:number() { e }
        f:name() "(" _ args:(exp() ** ("," _)) ")" _ { Exp::call(f, args.into()) }
        x:name() { Exp::Var(x) }
        "(" _ e:exp() ")" _ { e }
    }
});
