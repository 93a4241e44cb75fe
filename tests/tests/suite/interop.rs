//! What the compiler says of attributes and of the traits of extern types. The runtime's tests run their Rust.

use rml_codegen::internal::{Options, Product};

use crate::{compile_files, compile_text};

/// `«` marks the error.
const MISTAKES: [(&str, &str); 13] = [
    ("«#[inline] relation f = axiom f 1 end", "can only stand before a datatype"),
    ("datatype t = A of («#[a] int) list", "can only stand before a datatype"),
    ("datatype t = A «#[a]", "can only stand before a datatype"),
    ("«#[derive(Eq] datatype t = A", "never closed"),
    ("«#[a b] datatype t = A", "not a Rust attribute"),
    ("«#[cfg_attr(unix, 1)] datatype t = A", "not a Rust attribute"),
    ("datatype t = A | «#[cfg_attr(unix, cfg(test))] B", "`cfg` cannot"),
    ("datatype t = A | B of t * «#[a] t", "one `Rc`"),
    ("datatype t = A | B of «#[serde(skip)] t * t", "one `Rc`"),
    ("#[derive(Serialize)] datatype t = A of «#[serde(rename = \"x\")] int", "without names"),
    ("extern type t = \"T\" with Ord, «Send", "no use for a trait `Send`"),
    ("extern type 'a t = \"T\" «with Ord", "with parameters"),
    ("extern type t = \"T\" «with Debug, FromStr", "not `Debug`"),
];

#[test]
fn each_mistake_gets_one_error() {
    for (marked, words) in MISTAKES {
        let place = format!("main.rml:1:{}\n", marked.find('«').unwrap() + 1);
        let messages = compile_text(marked.replace('«', ""), Product::Rust).messages;
        let is_right = matches!(&messages[..], [it] if it.contains(&place) && it.contains(words));
        assert!(is_right, "{marked}\n{}", messages.join("\n"));
    }
}

#[test]
fn any_attribute_gives_rust_or_an_error() {
    let pieces = [
        "derive(",
        "cfg_attr(",
        "serde(",
        "Serialize",
        "a",
        "super::a",
        ",",
        ")",
        "= \"]\"",
        "'",
        "\"",
        "r#",
        "[",
        "]",
        "//",
        "\n",
        "é",
        "] #[",
        "(*",
    ];
    let mut random = fastrand::Rng::with_seed(16);
    for _ in 0..300 {
        let length = random.usize(1..7);
        let text: String = (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let closing =
            ")".repeat(text.matches('(').count().saturating_sub(text.matches(')').count()));
        let outcome =
            compile_text(format!("#[{text}{closing}] datatype t = A of t"), Product::Rust);
        assert!(outcome.text.is_some() || outcome.messages[0].contains("main.rml:"), "{text}");
    }
}

const ATTRIBUTED: &str = "#[derive(serde::Serialize, Default)] datatype t = #[default] A | B of t
    extern relation own: t => t = \"id\"
    relation main: string list => () = axiom main _ end";

#[test]
fn an_executable_has_no_attributes() {
    let has_attributes =
        |product| compile_text(ATTRIBUTED, product).text.unwrap().contains("serde");
    assert!(has_attributes(Product::Rust) && !has_attributes(Product::Executable));
}

#[test]
fn every_path_to_the_runtime_is_replaced() {
    let with_runtime = |path: &str| {
        let options = Options { runtime: Some(path.to_owned()), ..Options::default() };
        compile_files(&[("main.rml", ATTRIBUTED.as_bytes())], &options, Product::Rust)
    };
    let rust = with_runtime("lang::engine").text.unwrap();
    assert!(rust.contains("use ::lang::engine::support as rt;") && !rust.contains("rml_runtime"));
    for path in ["super::engine", "a b", "", "a::<b>"] {
        assert!(
            with_runtime(path).messages[0].contains("must start with a crate's name"),
            "{path}"
        );
    }
}
