//! Files as people save them.

use rml_codegen::internal::Product;

use crate::compile_text;

const SOURCE: &str = "(* Größe *)\n/// Costs 5 €.\nval prix = \"café \\\n   \\crème\nfin\" // done\nval\tlength = 1\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("form feed and Ctrl-Z", format!("{text}\x0c\n\x1a").into()),
    ]
}

#[test]
fn every_variant_is_the_same_program() {
    let clean = compile_text(SOURCE, Product::Rust).text.unwrap();
    assert!(clean.contains(r#""café crème\nfin""#) && clean.contains("Costs 5 €."));
    for (name, bytes) in variants(SOURCE) {
        assert_eq!(compile_text(bytes, Product::Rust).text.as_ref(), Some(&clean), "{name}");
    }
}

#[test]
fn columns_count_characters_in_every_variant() {
    for (name, bytes) in variants(&format!("{SOURCE}val é =\t[\"€\", 1]\n")) {
        let messages = compile_text(bytes, Product::Nothing).messages;
        assert!(messages[0].contains("main.rml:7:15\n"), "{name}: {messages:?}");
    }
}
