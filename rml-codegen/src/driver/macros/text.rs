//! A macro's tokens as the text that the grammar reads, with the way back.

use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};

use crate::base::{limits, source};

#[derive(Default)]
pub struct MacroText {
    pub text: String,
    /// Where each token starts in the text.
    tokens: Vec<(usize, Span)>,
    /// Where the last token ended in the Rust source.
    end: Option<LineColumn>,
    /// The last token is a mark that Rust says the next one touches.
    is_joint: bool,
}

impl MacroText {
    pub fn new(tokens: TokenStream) -> syn::Result<Self> {
        let mut text = Self::default();
        text.stream(tokens, 0)?;
        Ok(text)
    }

    /// The first and the last token of `span`.
    pub fn spans(&self, span: source::Span) -> Option<(Span, Span)> {
        let at = |offset: usize| {
            Some(
                self.tokens
                    .get(self.tokens.partition_point(|token| token.0 <= offset).saturating_sub(1))?
                    .1,
            )
        };
        at(span.start as usize).zip(at(span.end.saturating_sub(1).max(span.start) as usize))
    }

    fn stream(&mut self, tokens: TokenStream, depth: usize) -> syn::Result<()> {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(tree) = tokens.next() {
            match tree {
                TokenTree::Group(group) if depth > limits::NESTING => {
                    return Err(syn::Error::new(
                        group.span_open(),
                        format!("brackets nest more than {} deep here", limits::NESTING),
                    ));
                }
                TokenTree::Group(group) => self.group(&group, depth)?,
                TokenTree::Punct(mark)
                    if mark.as_char() == '#' && tokens.peek().and_then(doc_comment).is_some() =>
                {
                    let comment = tokens.next().as_ref().and_then(doc_comment).unwrap_or_default();
                    self.text.extend(comment.split('\n').map(|line| format!("\n///{line}\n")));
                }
                TokenTree::Punct(mark) => {
                    self.token(&mark.to_string(), mark.span());
                    self.is_joint = mark.spacing() == Spacing::Joint;
                }
                TokenTree::Ident(name) => {
                    self.token(name.to_string().trim_start_matches("r#"), name.span())
                }
                TokenTree::Literal(literal) => {
                    self.token(&spelling(&literal.to_string()), literal.span())
                }
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &Group, depth: usize) -> syn::Result<()> {
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            Delimiter::None => return self.stream(group.stream(), depth + 1),
        };
        self.token(open, group.span_open());
        self.stream(group.stream(), depth + 1)?;
        self.token(close, group.span_close());
        Ok(())
    }

    /// Tokens touch in the text where they touch in the source: `x -1` is not `x - 1`.
    fn token(&mut self, text: &str, span: Span) {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let has_position = span.start() != span.end();
        // Tools without positions get the likelier reading.
        let likely_touches = text == "."
            || self.text.ends_with(['(', '-'])
                && text.starts_with(|c: char| c == '*' || c.is_ascii_digit())
            || text == ")";
        let touches = if has_position { self.end == Some(span.start()) } else { likely_touches };
        let would_merge = self.text.ends_with(is_word) && text.starts_with(is_word);
        if would_merge || !(touches || self.is_joint) {
            let is_on_new_line = self.end.is_some_and(|end| end.line != span.start().line);
            self.text.push(if is_on_new_line { '\n' } else { ' ' });
        }
        self.tokens.push((self.text.len(), span));
        self.text.push_str(text);
        (self.end, self.is_joint) = (Some(span.end()), false);
    }
}

/// The text of `[doc = "..."]`.
fn doc_comment(tree: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = tree else { return None };
    let tokens: Vec<_> = group.stream().into_iter().take(4).collect();
    let [TokenTree::Ident(name), TokenTree::Punct(_), text] = &tokens[..] else { return None };
    syn::parse2::<syn::LitStr>(text.clone().into())
        .ok()
        .filter(|_| name == "doc")
        .map(|text| text.value())
}

/// A character is written `'c'` here, since Rust refuses `#"c"`.
fn spelling(literal: &str) -> String {
    match literal.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some("\"") => r#"#"\"""#.to_owned(),
        Some("\\'") => "#\"'\"".to_owned(),
        Some(character) => format!("#\"{character}\""),
        None => literal.to_owned(),
    }
}
