//! The format of a `printf`. Its type depends on its text, so a literal becomes calls of the library.

use super::scope::Scope;
use super::{Parsed, fatal};
use crate::syntax::{Constant, Exp, Origin};

/// Whether the next argument is a format.
pub fn is_awaited_by(function: &Exp) -> bool {
    let is_among = |function: &Exp, names: &[&str]| match function.bare() {
        Exp::Imported(it) => {
            matches!(&it.1, Origin::Library(name) if names.iter().any(|it| name == it))
        }
        _ => false,
    };
    match function.bare() {
        Exp::Apply(call) => is_among(&call.0, &["printf__fprintf"]),
        _ => is_among(function, &["printf__printf", "printf__eprintf", "printf__sprintf"]),
    }
}

pub fn format(scope: &mut Scope, mut text: &[u8], offset: usize) -> Parsed<Exp> {
    let mut parts = Vec::new();
    while let Some(start) = text.iter().position(|&byte| byte == b'%') {
        let options = text[start + 1..].iter().take_while(|byte| b"0123456789.+- #".contains(byte));
        let end = start + 1 + options.count();
        parts.push(("text", &text[..start]));
        parts.push(match text.get(end) {
            Some(b'%') => ("text", &text[end..=end]),
            Some(b'd' | b'i' | b'u' | b'x' | b'X' | b'o') => ("int", &text[start..=end]),
            Some(b'f' | b'e' | b'E' | b'g' | b'G') => ("float", &text[start..=end]),
            Some(b's') => ("string", &text[start..=end]),
            Some(b'c') => ("char", &text[start..=end]),
            Some(b'b') => ("bool", &text[start..=end]),
            _ => return fatal(offset, "a `%` of a format needs one of `diuxXofeEgGscb%` after it"),
        });
        text = &text[end + 1..];
    }
    parts.push(("text", text));
    let end = scope.variable("printf___end");
    Ok(parts.into_iter().filter(|(_, text)| !text.is_empty()).rfold(end, |rest, (kind, text)| {
        let function = scope.variable(&format!("printf___{kind}"));
        Exp::apply(Exp::apply(function, Exp::constant(Constant::string(text))), rest)
    }))
}
