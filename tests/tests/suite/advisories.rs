//! Warnings about rules that mean something else than they seem to, and about encodings.

use rml_codegen::internal::{Options, Product};

use crate::{compile_files, compile_text};

const TERMS: &str = "datatype ty = Int | Bool | Prod of ty list
datatype exp = Num of int | Var of string | Add of exp * exp | Tuple of exp list\n";

/// `«` stands at each place where the warning must point, and it points nowhere else.
fn assert_marks(warning: &str, marked: &str) {
    let marked = TERMS.to_owned() + marked;
    let place = |(offset, _)| {
        let before = marked[..offset].replace('«', "");
        let (line, last) = before.split('\n').enumerate().last().unwrap();
        format!("main.rml:{}:{}", line + 1, last.chars().count() + 1)
    };
    let wanted: Vec<_> = marked.match_indices('«').map(place).collect();
    let outcome = compile_text(marked.replace('«', ""), Product::Nothing);
    let given = outcome.messages.iter().filter(|it| it.starts_with(&format!("warning[{warning}]")));
    let given: Vec<_> =
        given.map(|it| it.split("--> ").nth(1).unwrap().lines().next().unwrap()).collect();
    assert!(outcome.text.is_some() && given == wanted, "{marked}\n{}", outcome.messages.join("\n"));
}

#[test]
fn a_val_captures_a_variable() {
    let marks = |source| assert_marks("captured-variable", source);
    marks(
        "judgement j : |- exp : ty = rule |- a : «t & |- b : t --- |- Add(a, b) : t end val t = Int",
    );
    marks("val t = Int judgement j : |- exp : ty = rule |- a : «t --- |- Add(a, _) : t end");
    marks(
        "val env = 1 judgement j : int |- exp : ty = rule env |- a : t --- «env |- Add(a, _) : t end",
    );
    marks("val x = \"x\" judgement j : |- exp : ty = axiom |- Var «x : Int end");
    marks("judgement j : |- exp : ty = axiom |- Tuple [] : Prod [«t] end val t = Int");
    marks("relation f = rule «n = m + 1 --- f m => n end val n = 1");
    marks("transition s : exp = rule «n = m + 1 --- Num m -> Num n end val n = 1");
    marks("reduction r : exp = axiom Num m when «n = m + 1 ==> Num n end val n = 1");
    marks(
        "val truth = Bool judgement j : |- exp : ty = rule |- a : truth --- |- Add(a, _) : truth end",
    );
    marks("val zero = Num 0 judgement j : |- exp : ty = axiom |- zero : Int end");
    marks("val n = 1 relation f = rule n = m --- f m end");
}

#[test]
fn a_variable_is_bound_again() {
    let marks = |rule: &str| {
        let others =
            "relation numeric = axiom numeric Int end relation next = axiom next(t : ty) => t end";
        assert_marks("rebound-variable", &format!("{others} relation f: exp => ty = {rule} end"));
    };
    marks("rule f a => t & numeric t & f b => «t --- f Add(a, b) => t");
    marks("rule f a => t & f b => «t --- f Add(a, b) => t");
    marks("rule f a => t & next t => u & f b => «t --- f Add(a, b) => u");
    marks("rule f a => t & not f b => «t --- f Add(a, b) => t");
    marks("rule f a => t & f b => u & let Prod [«t] = u --- f Add(a, b) => t");
    marks("rule f a => t & next t => t & next t => t --- f Add(a, _) => t");
    marks("rule f a => t & print t & f b => t --- f Add(a, b) => t");
    marks("rule not f a => t & f b => t --- f Add(a, b) => t");
    assert_marks(
        "rebound-variable",
        "relation g = axiom g Num n => n end relation check = rule g e => «n --- check(e, (n : int)) end",
    );
}

#[test]
fn an_entity_starts_afresh() {
    let marks = |rest: &str| {
        let start = "entity env : inherited ty = Int  entity out : emitted int list
            judgement var : |- string : ty = axiom |- _ : t with env = t end
            judgement say : |- int : ty = axiom |- n : Int with out = [n] end";
        assert_marks("reset-entity", &format!("{start} {rest}"));
    };
    let j = "judgement j : |- exp : ty = axiom |- Var x : var x  axiom |- Num n : say n";
    marks(&format!("{j} axiom |- Tuple es : Prod(list_map(es, «j)) end"));
    marks(&format!("{j} axiom |- Add(a, _) : «via a end relation via = axiom via e => j e end"));
    marks(&format!("{j} axiom |- Add(_, _) : «via 1 end relation via = axiom via n => say n end"));
    marks(&format!(
        "{j} axiom |- Tuple _ : Prod(list_map([\"\"], «via)) end relation via = axiom via x => var x end"
    ));
    marks(&format!(
        "{j} axiom |- Add(_, _) : via \"\" end relation via = rule var x => t with env = Int --- via x => t end"
    ));
    marks(&format!("{j} end relation all = axiom all es => list_map(es, j) end"));
    let all = "judgement all : |- string list : ty list = axiom |- xs : list_map(xs, «var) end";
    marks(&format!("{all} relation go = rule all [] => ts with env = Bool --- go => ts end"));
    marks(&all.replace('«', ""));
    marks(
        "transition s : exp = rule var x => Int & «via x => Int --- Var x -> Num 0 end relation via = axiom via x => var x end",
    );
}

#[test]
fn a_premise_is_proved_again() {
    let marks = |rules: &str| {
        let start = "relation f: exp => ty = rule print n --- f Num n => Int";
        assert_marks("repeated-premise", &format!("{start} {rules} end"));
    };
    let both = "rule f a => Int & f b => Int --- f Add(a, b) => Int";
    marks(&format!(
        "{both} rule f a => Bool --- f Add(a, _) => Bool rule «f b => Bool --- f Add(_, b) => Bool"
    ));
    marks(&format!("{both} rule f a => Int & f b => Bool --- f Add(a, b) => Bool"));
    marks("rule f a => Int --- f Add(a, Num _) => Int rule «f a => t --- f Add(a, _) => t");
    marks("rule f a => Int --- f Add(a, Num _) => Int rule f a => t --- f Add(a, Var _) => t");
    marks(
        "rule n = 0 & f a => Int --- f Add(a, Num n) => Int rule not n = 0 & f a => t --- f Add(a, Num n) => t",
    );
    assert_marks(
        "repeated-premise",
        &format!("relation f = {both} rule f b => Bool --- f Add(_, b) => Bool end"),
    );
    assert_marks(
        "repeated-premise",
        "judgement j : |- exp : ty = rule print n --- |- Num n : Int
         rule |- a : Int & |- b : Int --- |- Add(a, b) : Int  rule «|- b : Bool --- |- Add(_, b) : Bool end",
    );
}

#[test]
fn dynamics_and_binders_tell_rules_apart() {
    let marks = |one: &str, other: &str| {
        let start = "datatype tm = Z | S of tm | P of tm * tm | Lam of (tm -> tm)
            dynamic Even = Z | S Odd and Odd = S Even  dynamic Pair = P(_, _)  dynamic Big = S(S _)";
        let (one, mark) = one.strip_prefix('!').map_or((one, ""), |one| (one, "«"));
        let rules = format!("axiom |- {one} : 1 axiom {mark}|- {other} : 2");
        assert_marks(
            "overlapping-rules",
            &format!("{start} judgement j : |- tm : int = {rules} end"),
        );
    };
    marks("(_ : Even)", "(_ : Pair)");
    marks("(_ : Even)", "(_ : Odd)");
    marks("S (_ : Even)", "(_ : Even)");
    marks("S Z", "(_ : Big)");
    marks("!(_ : Even)", "(_ : Big)");
    marks("Lam(|x| x)", "Lam(|_| Z)");
    marks("Lam(|x| x)", "Lam(|_| _e)");
    marks("Lam(|x| S x)", "Lam(|x| P(x, _))");
    marks("Lam(|x| Lam(|_| x))", "Lam(|_| Lam(|y| y))");
    marks("!Lam(|x| x)", "Lam(|y| y)");
    marks("!Lam(|x| x)", "Lam(|y| _m y)");
}

#[test]
fn an_advisory_is_denied_only_by_name() {
    let builds = |comment: &str, switches: &[&str]| {
        let mut options = Options::default();
        options.levels.deny = true;
        for name in switches {
            options.levels.set(name, true).unwrap();
        }
        let source =
            format!("(* {comment} *) relation f = rule n = m + 1 --- f m => n end val n = 1");
        let outcome = compile_files(&[("main.rml", source.as_bytes())], &options, Product::Nothing);
        assert!(outcome.messages[0].starts_with("warning[captured-variable]"));
        outcome.text.is_some()
    };
    assert!(builds("", &[]) && builds("", &["all"]) && builds("rml: warn(all)", &[]));
    assert!(!builds("", &["captured-variable"]) && !builds("rml: warn(captured-variable)", &[]));
}

/// The warnings about a file whose second line is a comment of these bytes, and the Rust for `val s`.
fn read(comment: &[u8], string: &[u8]) -> (Vec<String>, String) {
    let bytes = [b"\r\n(* ", comment, b" *) val s = \"", string, b"\""].concat();
    let outcome = compile_text(bytes, Product::Rust);
    (outcome.messages, outcome.text.unwrap())
}

#[test]
fn a_stray_byte_leaves_the_utf8_alone() {
    let (messages, rust) = read(b"it\x92s", "café".as_bytes());
    assert!(
        matches!(&messages[..], [only] if only.contains("0x92") && only.contains("main.rml:2:6"))
    );
    assert_eq!(rust, read(b"", "café".as_bytes()).1);
    let after_mark = compile_text(b"\xEF\xBB\xBF(* \xE9 *)", Product::Nothing).messages;
    assert!(matches!(&after_mark[..], [only] if only.contains("0xE9")));
}

#[test]
fn other_code_pages_draw_a_warning() {
    let cp1251: &[u8] = b"\xCF\xF0\xE8\xE2\xE5\xF2";
    let gbk = [b"\xD6\xD0\xCE\xC4", b"\xC4\xE3\xBA\xC3"];
    let cp932 =
        [b"\x93\xFA\x96\x7B\x8C\xEA", b"\x83\x65\x83\x58\x83\x67", b"\x82\xB1\x82\xF1\x82\xC9"];
    for text in [cp1251, gbk[0], gbk[1], cp932[0], cp932[1], cp932[2]] {
        let (messages, _) = read(text, b"");
        assert!(
            matches!(&messages[..], [only] if only.contains("doubtful-encoding") && only.contains("main.rml:2:")),
            "{text:x?}"
        );
    }
}

#[test]
fn western_text_is_read_without_a_word() {
    for text in
        ["Linköping åäö ÅÄÖ", "größer", "ação", "«\u{a0}café\u{a0}»", "«CAFÉ»", "þú ± ½", "¿qué?"]
    {
        let latin1: Vec<u8> = text.chars().map(|it| it as u8).collect();
        assert_eq!(read(b"", &latin1), (Vec::new(), read(b"", text.as_bytes()).1), "{text}");
    }
}
