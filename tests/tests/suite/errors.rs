//! Mistakes with errors, spans and the host, and what a raise becomes.

use rml_codegen::internal::{Options, Product};

use crate::{compile_files, compile_text};

/// The one error starts with `words`, and stands where the source has `«`.
#[track_caller]
fn assert_refused(marked: &str, words: &str) {
    let column = marked.find('«').unwrap() + 1;
    let outcome = compile_text(marked.replace('«', ""), Product::Rust);
    let [message] = &outcome.messages[..] else { panic!("{}", outcome.messages.join("\n")) };
    assert!(
        message.contains(words) && message.contains(&format!("main.rml:1:{column}\n")),
        "{message}"
    );
}

#[test]
fn an_error_has_one_type() {
    assert_refused(
        r#"relation f = axiom f 0 => raise 1  axiom f 1 => raise «"x" end"#,
        "expected `int`, found `string`",
    );
    assert_refused(
        r#"relation g = axiom g => raise 1 end relation f: int => () raises string = rule «g --- f _ end"#,
        "errors of two types",
    );
    assert_refused(
        "relation f: int => int raises «'e list = axiom f _ => raise [] end",
        "occurs only in the type of the errors",
    );
    assert_refused(
        "relation f: 'a => () = rule g x --- f x end relation «g: 'a => () = rule f x & raise x --- g x end",
        "gives a type variable to an error",
    );
}

#[test]
fn a_header_says_what_is_raised() {
    assert_refused(
        "module M: relation f: «int => int end relation f = axiom f n => raise n end",
        "end the type with `raises int`",
    );
    let library = b"module Lib: relation f: 'a => int raises 'a list end relation f = axiom f x => raise [x] end";
    let main = br#"with "lib.rml" relation g = axiom g => Lib.f true end"#;
    let rust = compile_files(
        &[("main.rml", main), ("lib.rml", library)],
        &Options::default(),
        Product::Rust,
    );
    assert!(rust.text.unwrap().contains("pub fn g() -> Result<i64, Error<List<bool>>>"));
}

#[test]
fn an_error_cannot_use_what_the_failed_premise_binds() {
    let words = "`n` has no value when the premise before `else` fails";
    assert_refused("relation f = rule string_int s => n else «n --- f s => n end", words);
    assert_refused(
        "judgement j : |- string : int = rule string_int s => n else «n --- |- s : n end",
        words,
    );
}

#[test]
fn what_raises_or_uses_the_host_is_no_value() {
    assert_refused(
        "relation f = axiom f n => raise n + 1 end val v = «f",
        "can raise an error, so it is no value",
    );
    assert_refused(
        r#"extern state s = "S" extern relation e: int => int = "e" with s relation f = axiom f => [«e] end"#,
        "uses the host, so it is no value",
    );
    assert_refused(
        "relation f: (int => int raises «int) => () = axiom f _ end",
        "can only end the signature",
    );
    let source = r#"extern state s = "S" extern relation e: () => () = "e" with s relation main = rule e --- main _ end"#;
    assert!(
        compile_text(source, Product::Executable).messages[0].contains("an executable has none")
    );
}

#[test]
fn misplaced_forms() {
    assert_refused("relation f = axiom f n => [«raise n] end", "cannot stand inside an expression");
    assert_refused(
        "datatype t = A relation f = axiom f x => «A at span_of x end",
        "cannot be given a span",
    );
    assert_refused(
        "relation f = axiom f => raise 1 at «2 end",
        "only the nodes of a `located datatype`",
    );
    assert_refused(r#"extern relation e: () => () = "e" with «nobody"#, "unknown state `nobody`");
    assert_refused(
        r#"extern state s = "S" extern pure relation «e: () => () = "e" with s"#,
        "cannot take a state",
    );
}

#[test]
fn a_pure_extern_is_shared_between_any_rules() {
    let calls = |word: &str| {
        let source = format!(
            r#"extern {word} relation e: int => int = "e"
            relation f = rule e a => 0 --- f(a, _) => 0  axiom f(_, 1) => 1  axiom f(a, _) => e a end"#
        );
        compile_text(source, Product::Rust).text.unwrap().matches(" e(a)").count()
    };
    assert!(calls("pure") < calls(""));
}

#[test]
fn a_variable_that_only_a_guard_uses_is_used() {
    let warnings = |premise: &str| {
        let source = format!("relation f = rule {premise} else n --- f n end");
        compile_text(source, Product::Rust).messages.len()
    };
    assert_eq!(warnings("(int_abs n => m & m = 1)"), 0);
    assert_eq!(warnings("(let m = n + 1 & not m = 1)"), 0);
    assert_eq!(warnings("not (int_abs n => m & m = 1)"), 0);
    assert_eq!(warnings("(int_abs n => m & n = 1)"), 1);
}
