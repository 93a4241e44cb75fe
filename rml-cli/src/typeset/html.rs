//! HTML that needs no other file.

use rml_codegen::internal::document::{Accent, Formula, Piece, Style};

use super::code_spans;
use super::lines::{Line, lines};

pub fn page(title: &str, style: &str, body: &str) -> String {
    format!(
        include_str!("page.html"),
        title = escaped(title),
        formulas = include_str!("formulas.css"),
        style = style,
        body = body
    )
}

/// In lines of about `most` ems, which a narrow window breaks further.
pub fn formula(formula: &Formula, most: f32) -> String {
    let line = |line: &Line| {
        format!("<span style=\"padding-left:{:.1}em\">{}</span>", line.indent, pieces(&line.pieces))
    };
    match &lines(formula, most)[..] {
        [only] => format!("<span class=\"formula\">{}</span>", pieces(&only.pieces)),
        all => format!(
            "<span class=\"formula lines\">{}</span>",
            all.iter().map(line).collect::<String>()
        ),
    }
}

fn pieces(pieces: &[Piece]) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Word(style, text) => word(*style, text),
        Piece::Scripts(subscript, primes) if subscript.is_empty() => "′".repeat(*primes),
        Piece::Scripts(subscript, primes) => {
            format!("{}<sub>{}</sub>", "′".repeat(*primes), escaped(subscript))
        }
        Piece::Space | Piece::Break => " ".to_owned(),
        Piece::Open | Piece::Close => String::new(),
        Piece::Begin(Accent::Overbar) => "<span class=\"overbar\">".to_owned(),
        Piece::End(Accent::Overbar) => "</span>".to_owned(),
        Piece::Begin(Accent::Exponent) => "<sup>".to_owned(),
        Piece::End(Accent::Exponent) => "</sup>".to_owned(),
    };
    pieces.iter().map(piece).collect()
}

fn word(style: Style, text: &str) -> String {
    let text = escaped(text);
    match style {
        Style::Plain => text,
        Style::Keyword => format!("<b>{text}</b>"),
        Style::Variable => format!("<var>{text}</var>"),
        Style::Literal => format!("<code>{text}</code>"),
        Style::Constructor => format!("<span class=\"constructor\">{text}</span>"),
        Style::RuleName => format!("<span class=\"name\">{text}</span>"),
    }
}

pub fn rule_name(name: &str) -> String {
    word(Style::RuleName, name)
}

pub fn prose(text: &str) -> String {
    let span = |(text, is_code)| word(if is_code { Style::Literal } else { Style::Plain }, text);
    code_spans(text).into_iter().map(span).collect::<String>().replace('\n', "<br>\n")
}

/// Fit for an attribute too.
pub fn escaped(text: &str) -> String {
    let text = text.replace(|it: char| it.is_control() && !it.is_whitespace(), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
