//! Proof trees in each format.

use std::fs;

use crate::support::{assert_compiles, assert_only_tags, between};
use crate::{ILL_TYPED, TYPED, folder, query};

fn drawn(goal: &str, format: &str, most: usize) -> String {
    let (status, text, errors) =
        query(&[goal, "--format", format, "--max-nodes", &most.to_string()]);
    assert_eq!(status, 0, "{errors}");
    text
}

#[test]
fn a_small_tree_is_drawn_whole() {
    let latex = drawn(TYPED, "latex", 3);
    insta::assert_snapshot!("latex", between(&latex, "\\begin{document}", "\\end{document}"));
    assert_compiles(&latex);
    insta::assert_snapshot!("html", between(&drawn(TYPED, "html", 3), "<main>", "</main>"));
    assert_eq!(drawn(TYPED, "text", 3), query(&[TYPED, "--derivation"]).1);
}

#[test]
fn a_cut_is_noted_at_the_top_and_in_its_place() {
    for format in ["latex", "html"] {
        let picture = drawn("down 9", format, 4).replace('\n', " ");
        assert!(picture.contains("shows 4 calls and leaves out 6"), "{picture}");
        assert!(picture.contains("6 calls cut"), "{picture}");
    }
}

#[test]
fn deep_and_wide_trees_are_split_and_lose_no_rule() {
    for (goal, nodes) in [("down 1500", 1501), ("fib 13", 753), ("each 300", 602)] {
        let latex = drawn(goal, "latex", 2000);
        assert_eq!(latex.matches("\\rmlinfer{").count(), nodes, "{goal}");
        let parts = latex.matches("\\rmlheading{").count();
        assert!(parts > 0, "{goal}");
        for number in 1..=parts {
            assert_eq!(latex.matches(&format!("{{D}}_{{{number}}}")).count(), 2, "{goal}");
        }
        assert_compiles(&latex);
    }
}

#[test]
fn a_deep_page_nests_less_than_browsers_allow() {
    let html = drawn("down 1500", "html", 2000);
    let depths = html.split('<').scan(0, |depth, tag| {
        *depth += i32::from(tag.starts_with("div")) - i32::from(tag.starts_with("/div"));
        Some(*depth)
    });
    assert!(depths.max().unwrap() < 100);
    assert_eq!(html.matches("<details").count(), 1500);
}

#[test]
fn terms_stay_text_and_what_rules_print_stays_out() {
    let goal = r#"noisy "</div><script>\\end{document}%$#_^~&\"é变""#;
    let (_, latex, errors) = query(&[goal, "--format", "latex"]);
    assert!(latex.starts_with('%') && latex.is_ascii() && errors == "noise\n", "{latex}{errors}");
    assert_eq!(latex.matches("\\end{document}").count(), 1);
    assert_compiles(&latex);
    let html = drawn(goal, "html", 9);
    assert!(html.contains("&lt;/div&gt;&lt;script&gt;"));
    assert_only_tags(between(&html, "<main>", "</main>"), "section div span code small");
}

#[test]
fn an_output_takes_its_format_from_its_name_and_survives_a_failure() {
    for (name, format) in [("tree.tex", "latex"), ("tree.html", "html"), ("tree.txt", "text")] {
        assert_eq!(query(&[TYPED, "-o", name]), (0, String::new(), String::new()));
        let (status, explanation, _) = query(&[ILL_TYPED, "-o", name]);
        assert!(status == 1 && explanation.contains("calc.rml:8"), "{explanation}");
        assert_eq!(fs::read_to_string(folder().join(name)).unwrap(), drawn(TYPED, format, 9));
    }
    assert_eq!(query(&[TYPED, "-o", "calc.rml"]).0, 2);
}
