//! A macro's tokens as the text that the grammar reads, with the way back.

use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};

use super::place;
use super::signs::{self, Sign};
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
    is_in_comment: bool,
    /// Those whose reading is a guess.
    signs: Vec<Sign>,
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

    /// The names that came into the call through a `macro_rules!`.
    pub fn callers_names(&self, file: source::FileId) -> Vec<source::Span> {
        let tokens = self.tokens.iter().filter(|token| place::is_the_callers(token.1));
        let name = |&(start, _): &(usize, Span)| {
            let rest = &self.text[start..];
            let length = rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
            source::Span::new(file, start..start + length)
        };
        tokens.map(name).collect()
    }

    pub fn callers_token(&self) -> Option<Span> {
        self.tokens.iter().map(|token| token.1).find(|&span| place::is_the_callers(span))
    }

    /// Returns whether the text has changed.
    pub fn revise_signs(&mut self, errors: Vec<source::Span>) -> bool {
        signs::revise(&mut self.signs, &mut self.text, errors)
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
                // An attribute is Rust, and keeps its spelling.
                TokenTree::Punct(mark)
                    if mark.as_char() == '#'
                        && !self.is_in_comment
                        && tokens.peek().is_some_and(is_bracketed) =>
                {
                    let attribute = tokens.next().expect("it was just seen");
                    self.token(&format!("#{attribute}"), attribute.span());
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
            Delimiter::None => return self.fragment(group, depth),
        };
        self.token(open, group.span_open());
        let was_in_comment = self.is_in_comment;
        let is_star = |tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == '*');
        self.is_in_comment |= open == "(" && group.stream().into_iter().next().is_some_and(is_star);
        self.stream(group.stream(), depth + 1)?;
        self.token(close, group.span_close());
        self.is_in_comment = was_in_comment;
        Ok(())
    }

    /// A fragment of a `macro_rules!` is one operand, as it is in Rust. So is a `block`.
    fn fragment(&mut self, group: &Group, depth: usize) -> syn::Result<()> {
        let trees: Vec<_> = group.stream().into_iter().collect();
        let is_operator = |tree: &TokenTree| match tree {
            TokenTree::Punct(mark) => !"'.#".contains(mark.as_char()),
            TokenTree::Ident(word) => word == "as",
            _ => false,
        };
        let operand = match &trees[..] {
            [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => block.stream(),
            [_, _, ..] if trees.iter().any(is_operator) && !self.is_in_comment => group.stream(),
            _ => return self.stream(group.stream(), depth + 1),
        };
        let mut parentheses = Group::new(Delimiter::Parenthesis, operand);
        parentheses.set_span(group.span());
        self.group(&parentheses, depth)
    }

    /// Not with an arrow, a turnstile or a line.
    fn ends_with_minus(&self) -> bool {
        self.text.strip_suffix('-').is_some_and(|before| !before.ends_with(['-', '|']))
    }

    /// For tokens without positions. Rust itself says which marks touch each other.
    fn likely_touches(&self, next: &str) -> bool {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let last = self.tokens.last().map_or("", |token| &self.text[token.0..]);
        let mantissa = last.strip_suffix(['e', 'E']);
        next == "." || next == ")"
            || self.text.ends_with(['(', '~', '#'])
            || next == "~" && mantissa.is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
            // A switch has the form `rml: allow(unused-variable)`.
            || self.is_in_comment && (self.text.ends_with(is_word) || next.starts_with(is_word))
    }

    /// Tokens touch in the text where they touch in the source: `x -1` is not `x - 1`.
    fn token(&mut self, text: &str, span: Span) {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let has_position = place::has_position(span);
        let is_number = text.starts_with(|c: char| c.is_ascii_digit());
        if !has_position && is_number && !self.is_in_comment && self.ends_with_minus() {
            self.text.pop();
            let before = self.tokens.len().checked_sub(2).map_or(0, |index| self.tokens[index].0);
            self.signs.push(Sign::push(&mut self.text, before));
            self.is_joint = true;
        }
        let touches =
            if has_position { self.end == Some(span.start()) } else { self.likely_touches(text) };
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

fn is_bracketed(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket)
}

/// The text of `[doc = "..."]`.
fn doc_comment(tree: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = tree else { return None };
    let tokens: Vec<_> = group.stream().into_iter().take(4).collect();
    if let [TokenTree::Group(meta)] = &tokens[..]
        && meta.delimiter() == Delimiter::None
    {
        return doc_comment(&tokens[0]);
    }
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
