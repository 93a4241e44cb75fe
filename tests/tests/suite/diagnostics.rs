//! Errors: their words, their places, and that one does not hide or cause another.

use rml_codegen::internal::{Options, Product};

use crate::{compile_files, compile_text};

/// `«` stands where the only error must point.
pub fn assert_refused(marked: &str, words: &str) {
    let column = marked.split_once('«').unwrap().0.chars().count() + 1;
    let outcome = compile_text(marked.replace('«', ""), Product::Executable);
    let errors: Vec<_> =
        outcome.messages.iter().filter(|message| message.starts_with("error")).collect();
    let is_right = matches!(errors[..], [only] if only.contains(words) && only.contains(&format!("main.rml:1:{column}\n")));
    assert!(
        is_right && outcome.text.is_none(),
        "{marked}\nwanted: {words}\n{}",
        outcome.messages.join("\n")
    );
}

#[test]
fn syntax() {
    assert_refused("relation f = axiom f 1 «val x = 1", "closed by `end`");
    assert_refused("val «let = 1", "`let` is a reserved word");
    assert_refused("val x = (1, 2«]", "still open");
    assert_refused("val x = 1 «(* open", "never closed");
    assert_refused("val x = «\"open", "never closed");
    assert_refused("val x = «18446744073709551616", "does not fit in 64 bits");
    assert_refused("val x = «#\"ab\"", "exactly one byte");
    assert_refused("val x = \"«\\256\"", "unknown escape");
    assert_refused("val é = 1 val x =«\u{a0}1", "no-break space");
    assert_refused("val x = «“a\" \"", "curly quote");
    assert_refused("«module M: val x: int", "no `end`");
    assert_refused("«fn f() {}", "expected a declaration");
}

#[test]
fn names() {
    assert_refused("val x = «list_revrse", "did you mean `list_reverse`?");
    assert_refused("relation f = axiom f count => «cuont end", "did you mean `count`?");
    assert_refused(
        "datatype t = LEAF of int relation f = axiom f «LAEF n => n end",
        "did you mean `LEAF`?",
    );
    assert_refused("val x = 1 val y = «Main.x", "cannot qualify its own names");
    assert_refused("val x = «int_abs 2", "a val cannot hold a call");
    assert_refused("val «x = [f] relation f = rule let _ = x --- f end", "depends on itself");
    assert_refused("datatype t = C of a: int relation f = axiom f C(«b = _) end", "no field `b`");
    assert_refused("module M: val x: «t end datatype t = C val x = C", "not in the interface");
    assert_refused("module M: type t end type «t = int", "needs a `datatype`");
    assert_refused("extern relation f: int => int = «\"f(); evil\"", "not a Rust path");
    assert_refused("with «\"missing.rml\"", "cannot find the file");
    assert_refused("with «\"main.rml\"", "imports itself");
}

#[test]
fn types() {
    assert_refused("relation f: int => int = axiom f n => «n -1 end", "to subtract, write `x - 1`");
    assert_refused("relation f = axiom f x => «print x end", "a call in an expression needs one");
    assert_refused(
        "module M: relation f: int => int end relation f = axiom f n => «\"\" end val g = f",
        "expected `int`, found `string`",
    );
    assert_refused("relation f = axiom f m => «map_has(m, lvar_new()) end", "keys of a map");
    assert_refused(
        "extern type t = \"T\" relation f: t => () = rule «print x --- f x end",
        "cannot be shown",
    );
    assert_refused(
        "extern type t = \"T\" relation eq = rule a = b --- eq(a, b) end relation f: t => () = rule «eq(x, x) --- f x end",
        "cannot be compared",
    );
}

#[test]
fn what_rustc_could_not_compile() {
    assert_refused(
        "relation f: (int, 'a) => () = rule «f(n, [x]) --- f(n, x) end",
        "ever larger types",
    );
    assert_refused("datatype 'a nest = END | «MORE of ('a * 'a) nest", "ever larger types");
}

#[test]
fn what_an_executable_needs() {
    assert_refused("«val x = 1", "no relation `main`");
    assert_refused("relation «main = axiom main 1 end", "`string list => ()`");
    assert_refused("module Main: end relation «main = axiom main _ end", "not in the interface");
}

#[test]
fn interfaces_cannot_import_each_other() {
    let files: [(_, &[u8]); 2] =
        [("a.rml", b"module A: with \"b.rml\" end"), ("b.rml", b"module B: with \"a.rml\" end")];
    insta::assert_snapshot!(
        compile_files(&files, &Options::default(), Product::Nothing).messages.join("\n\n")
    );
}

#[test]
fn several_syntax_errors_in_one_run() {
    let source = "datatype t = | A\nrelation f =\n  rule g x => --- f x) => 1\nend\nval x = [1, 2\nval fine = 1\n";
    insta::assert_snapshot!(compile_text(source, Product::Nothing).messages.join("\n\n"));
}

#[test]
fn several_type_errors_in_one_run() {
    let main = b"with \"shape.rml\"\nrelation area: Shape.t => real =\n  axiom area Shape.SQUARE(n) => n * n\n  axiom area CIRCLE(r) => r\n  axiom area(a, b) => sise a\nend\n";
    let files: [(_, &[u8]); 2] =
        [("main.rml", main), ("shape.rml", b"datatype t = SQUARE of int | CIRCLE of real")];
    insta::assert_snapshot!(
        compile_files(&files, &Options::default(), Product::Nothing).messages.join("\n\n")
    );
}
