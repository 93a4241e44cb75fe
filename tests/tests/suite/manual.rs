//! The rules in the README and the docs compile. Their Rust examples are doctests of `src/lib.rs`.

use rml_codegen::internal::Product;

use crate::{compile_text, entries};

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

fn read(path: impl AsRef<std::path::Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn rules_compile_without_warnings() {
    let pages: Vec<_> =
        entries("../docs").into_iter().chain(["../README.md".into()]).map(read).collect();
    let sources: Vec<_> = pages.iter().flat_map(|page| blocks(page, "rml")).collect();
    assert!(sources.len() > 5);
    for source in sources {
        assert_eq!(compile_text(source, Product::Rust).messages, [""; 0], "{source}");
    }
}

#[test]
fn the_readme_shows_what_is_generated() {
    let readme = read("../README.md");
    let rust = compile_text(blocks(&readme, "rml")[0], Product::Rust).text.unwrap();
    let words = |text: &str| text.split_whitespace().collect::<String>();
    assert!(words(&rust).contains(&words(blocks(&readme, "rust,ignore")[0])), "{rust}");
}

#[test]
fn every_page_is_a_doctest() {
    let library = read("src/lib.rs");
    for page in
        entries("../docs").into_iter().filter(|page| !blocks(&read(page), "rust").is_empty())
    {
        assert!(library.contains(page.to_str().unwrap()), "{}", page.display());
    }
}

#[test]
fn the_library_page_names_every_built_in() {
    let (page, table) = (read("../docs/library.md"), read("../rml-codegen/src/program/library.rs"));
    let names: Vec<_> = table
        .split("builtin(\"")
        .skip(1)
        .chain(table.split("later(\"").skip(1))
        .flat_map(|row| row.split('"').next().unwrap().split(' '))
        .collect();
    assert!(names.len() > 100);
    names.iter().for_each(|name| assert!(page.contains(&format!("`{name}`")), "{name}"));
}
