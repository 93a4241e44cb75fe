//! Syntax errors that come from the habits of other languages, or of paper.
//!
//! The grammar tells where a declaration stopped making sense. [`explain`] looks at the tokens
//! around that place for a known slip, which then replaces the list of expected tokens.

mod declarations;
mod rules;
mod terms;
mod words;

pub use words::foreign_word;

use super::expected::starts_declaration;
use super::tokens::{Token, tokens};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, Span};

/// How many tokens after the error are read.
const LOOKAHEAD: usize = 400;

pub struct Slip {
    bytes: std::ops::Range<usize>,
    message: String,
    help: String,
}

impl Slip {
    pub fn new(token: Token<'_>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { bytes: token.at..token.end(), message: message.into(), help: help.into() }
    }

    pub fn report(self, file: FileId, diagnostics: &mut Diagnostics) {
        diagnostics.error(Span::new(file, self.bytes), self.message).help(self.help);
    }
}

/// The place of an error.
struct Site<'a> {
    tokens: Vec<Token<'a>>,
    /// The token at which the grammar gave up.
    index: usize,
    /// The keyword of the declaration that this is in, or that it follows.
    keyword: usize,
    /// The keyword of the rule that it is in.
    rule: Option<usize>,
}

/// `start` is that of the declaration that the error at `at` lies in, or else follows.
pub fn explain(code: &str, start: usize, at: usize) -> Option<Slip> {
    let mut rest = tokens(code, start).peekable();
    let mut tokens: Vec<_> = std::iter::from_fn(|| rest.next_if(|it| it.end() <= at)).collect();
    let mut index = tokens.len();
    tokens.extend(rest.take(LOOKAHEAD));
    tokens.push(Token { at: code.trim_end().len(), ..Token::NONE });
    // Wherever it stands, a word that starts a declaration ends the one before.
    for at in 2..tokens.len() {
        let is_head = tokens[at - 1].is_name() && tokens[at].is(": =");
        tokens[at - 2].starts_line |=
            is_head && starts_declaration(tokens[at - 2].text) && !tokens[at - 2].is("with");
    }
    // A type before it may have taken the first words of this declaration.
    let line = tokens[..index].iter().rposition(|it| it.starts_line).unwrap_or(0);
    if line > 0 && tokens[0].is("datatype type") && starts_declaration(tokens[line].text) {
        return explain(code, tokens[line].at, at);
    }
    // A constructor whose fields are wrong parses as one without any.
    if index > 1
        && tokens[index].is("of")
        && tokens[index - 2].is("= |")
        && tokens[0].is("datatype")
    {
        index += 1;
    }
    let keyword = tokens.iter().position(|it| !it.is("extend extern cyclic"))?;
    let rule = tokens[..index].iter().rposition(|it| it.is("rule axiom inference end"));
    let rule = rule.filter(|&rule| !tokens[rule].is("end"));
    let site = Site { tokens, index, keyword, rule };
    words::comment(&site)
        .or_else(|| rules::full_stop(&site))
        .or_else(|| declarations::foreign(&site))
        .or_else(|| words::before_error(&site))
        .or_else(|| declarations::malformed(&site))
        .or_else(|| terms::slip(&site))
        .or_else(|| rules::slip(&site))
}

impl<'a> Site<'a> {
    /// The token this far after that of the error.
    fn near(&self, distance: isize) -> Token<'a> {
        let index = self.index.checked_add_signed(distance);
        index.and_then(|index| self.tokens.get(index)).copied().unwrap_or(Token::NONE)
    }

    fn found(&self) -> Token<'a> {
        self.near(0)
    }

    fn is_in(&self, declarations: &str) -> bool {
        self.keyword < self.index && self.tokens[self.keyword].is(declarations)
    }

    fn has_rules(&self) -> bool {
        self.is_in("relation judgement reduction transition")
    }

    fn is_closed(&self) -> bool {
        self.rule.is_none() && self.before().iter().any(|it| it.is("end"))
    }

    /// The tokens of the present rule, or else declaration, before the error.
    fn before(&self) -> &[Token<'a>] {
        &self.tokens[self.rule.unwrap_or(0)..self.index]
    }

    /// Those from the error on.
    fn after(&self) -> &[Token<'a>] {
        let rest = &self.tokens[self.index..];
        &rest[..rest.iter().position(|&it| ends_rule(it)).unwrap_or(rest.len())]
    }

    fn is_in_premises(&self) -> bool {
        self.rule.is_some_and(|rule| !self.tokens[rule].is("axiom"))
            && !self.before().iter().any(|it| it.is_dashes())
    }

    /// The innermost bracket that is open at the error.
    fn bracket(&self) -> Option<Token<'a>> {
        let depth = self.found().depth + usize::from(self.found().is(") ] }"));
        self.before().iter().rfind(|it| it.is("( [ {") && it.depth + 1 == depth).copied()
    }

    fn slip(&self, message: impl Into<String>, help: impl Into<String>) -> Option<Slip> {
        Some(Slip::new(self.found(), message, help))
    }
}

fn ends_rule(token: Token<'_>) -> bool {
    token.text.is_empty()
        || token.is("rule axiom inference default end relation datatype val type")
        || token.starts_line && starts_declaration(token.text) && !token.is("with")
}
