//! What people write who come from other languages: each slip gets one error with the right form.

use rml_codegen::internal::Product;

use crate::compile_text;

const EXP: &str = "datatype exp = Num of int | Var of string | Add of exp * exp\n";

/// Each line has a source, in which `«` marks the error, and after `⟶` words of the message.
fn slips() -> impl Iterator<Item = (String, &'static str)> {
    include_str!("slips.txt").lines().map(|line| {
        let (source, words) = line.split_once(" ⟶ ").unwrap();
        (EXP.to_owned() + &source.replace("\\n", "\n"), words)
    })
}

#[test]
fn each_slip_gets_one_error_with_the_right_form() {
    let mut wrong = Vec::new();
    for (marked, words) in slips() {
        let before = marked.split_once('«').unwrap().0;
        let (line, last) = before.split('\n').enumerate().last().unwrap();
        let place = format!("main.rml:{}:{}\n", line + 1, last.chars().count() + 1);
        let messages = compile_text(marked.replace('«', ""), Product::Nothing).messages;
        let says = |message: &str| {
            let mut own =
                message.lines().filter(|it| it.starts_with("error") || it.contains("= help"));
            own.any(|it| it.contains(words))
        };
        if !matches!(&messages[..], [only] if only.contains(&place) && says(only)) {
            wrong.push(format!(
                "{}\nwanted: {words}\n{}",
                &marked[EXP.len()..],
                messages.join("\n")
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn a_foreign_keyword_that_the_user_defines_is_no_slip() {
    let source = "relation when = axiom when x => x end relation f = axiom f x => when y end";
    let messages = compile_text(source, Product::Nothing).messages;
    assert!(matches!(&messages[..], [only] if only.contains("unknown name `y`")), "{messages:?}");
}

#[test]
fn spliced_slips_get_located_errors() {
    let sources: Vec<Vec<char>> =
        slips().map(|it| it.0[EXP.len()..].replace('«', "").chars().collect()).collect();
    let mut seed = 15_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for _ in 0..120 {
        let [one, other] = [(); 2].map(|()| &sources[below(sources.len())]);
        let parts = [&one[..below(one.len() + 1)], &other[below(other.len() + 1)..]];
        let source: String = parts.concat().into_iter().collect();
        let outcome = compile_text(&source, Product::Nothing);
        assert!(outcome.messages.iter().all(|it| it.contains("main.rml:")), "{source}");
    }
}

#[test]
fn a_comment_may_hold_the_marks_of_the_other_kind() {
    for comment in [
        "(* a/* b *)",
        "(* a */ b *)",
        "/* f(*p) */",
        "/* (int *) p */",
        "(* src/*.rml (* and *) */ *)",
    ] {
        let source = format!("{comment} val x = 1 (* more *) val y = x");
        let outcome = compile_text(&source, Product::Nothing);
        assert!(
            outcome.text.is_some() && outcome.messages.is_empty(),
            "{source}\n{:?}",
            outcome.messages
        );
    }
    // Where both readings parse, either end closes either kind.
    let outcome = compile_text("val x = 1 (* /* *) val x = 2 (* */ *)", Product::Nothing);
    assert!(outcome.text.is_some(), "{:?}", outcome.messages);
}
