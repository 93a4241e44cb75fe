//! Runs the grammar over a file, one declaration at a time.

use std::collections::BTreeMap;

use pest::Parser as _;
use pest::iterators::Pair;

use super::scan::{self, Nesting, Scanned};
use super::soft_keywords::{self, SoftKeywords, Words};
use super::{
    Declaration, DeclarationKind, Docs, Header, Modifiers, Module, Name, Path, expected,
    foreign_word, tokens,
};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::source::{FileId, Span};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar.pest"]
struct Grammar;

pub type Node<'a> = Pair<'a, Rule>;
pub type Parsed<T> = Result<T, Reported>;

/// Builds the tree of one file.
pub struct Parser<'a> {
    pub diagnostics: &'a mut Diagnostics,
    file: FileId,
    pub(super) code: &'a str,
    /// The same, with its soft keywords marked for the grammar.
    marked: &'a str,
    docs: &'a [(usize, String)],
    /// Those that nothing has claimed yet.
    pub(super) attributes: BTreeMap<u32, (Span, String)>,
    /// Where the present declaration starts; pest's positions count from here.
    pub at: usize,
    /// Where the one before it starts, unless that had an error.
    previous: Option<usize>,
}

/// The module, without the declarations that had errors. One that is bound to Rust loses its body.
/// `opened` are names, and no keywords.
pub fn parse(
    file: FileId,
    text: &str,
    is_bound: impl Fn(&Name) -> bool,
    opened: &Words,
    diagnostics: &mut Diagnostics,
) -> Module {
    let reading = read(file, text, &is_bound, opened);
    diagnostics.append(reading.diagnostics);
    let directives = reading.scanned.map_or(Vec::new(), |it| it.directives);
    Module { header: reading.header, body: reading.body, directives, keywords: reading.keywords }
}

/// The code and the comments, as `parse` tells them apart.
pub fn scan(file: FileId, text: &str, diagnostics: &mut Diagnostics) -> Option<Scanned> {
    let reading = read(file, text, &|_| false, &Words::new());
    if reading.scanned.is_none() {
        diagnostics.append(reading.diagnostics);
    }
    reading.scanned
}

/// A file, under one rule for comments.
#[derive(Default)]
struct Reading {
    scanned: Option<Scanned>,
    header: Option<Header>,
    body: Vec<Declaration>,
    keywords: SoftKeywords,
    diagnostics: Diagnostics,
}

/// The dialects differ in how comments nest. A file that RML 2's rule does not fit gets the other.
fn read(file: FileId, text: &str, is_bound: &dyn Fn(&Name) -> bool, opened: &Words) -> Reading {
    let mixed = read_with(file, text, is_bound, opened, Nesting::Mixed);
    if mixed.diagnostics.checkpoint().is_ok() {
        return mixed;
    }
    let own_kind = read_with(file, text, is_bound, opened, Nesting::OwnKind);
    let badness = |it: &Reading| (it.scanned.is_none(), it.diagnostics.error_count());
    if badness(&own_kind) < badness(&mixed) { own_kind } else { mixed }
}

fn read_with(
    file: FileId,
    text: &str,
    is_bound: &dyn Fn(&Name) -> bool,
    opened: &Words,
    nesting: Nesting,
) -> Reading {
    let mut reading = Reading::default();
    let (diagnostics, body) = (&mut reading.diagnostics, &mut reading.body);
    reading.scanned = scan::scan(file, text, nesting, diagnostics);
    let Some(Scanned { code, docs, directives, attributes, .. }) = &mut reading.scanned else {
        return reading;
    };
    let marked;
    (marked, reading.keywords) = soft_keywords::mark(code, opened);
    let attributes = std::mem::take(attributes);
    let mut parser = Parser {
        diagnostics,
        file,
        code,
        marked: &marked,
        docs,
        attributes,
        at: 0,
        previous: None,
    };
    reading.header = parser.header();
    let body_start = parser.at;
    let is_bound = reading.header.as_ref().is_some_and(|header| is_bound(&header.name));
    let mut unreported = Diagnostics::default();
    if is_bound {
        parser.diagnostics = &mut unreported;
    }
    while parser.has_more() {
        parser.item(Rule::body_item, body);
    }
    parser.refuse_unclaimed_attributes();
    let is_import = |it: &Declaration| matches!(it.kind, DeclarationKind::Import { .. });
    if is_bound && !(unreported.checkpoint().is_ok() && body.iter().all(is_import)) {
        body.clear();
        directives.retain(|directive| (directive.span.start as usize) < body_start);
    }
    reading
}

impl<'a> Parser<'a> {
    fn has_more(&mut self) -> bool {
        self.at = self.code.len() - self.code[self.at..].trim_start().len();
        self.at < self.code.len() && !self.diagnostics.is_full()
    }

    fn header(&mut self) -> Option<Header> {
        if !self.has_more() || expected::token(&self.code[self.at..]) != "module" {
            return None;
        }
        let docs = self.docs_before(self.at);
        let start = Span::new(self.file, self.at..self.at + "module".len());
        let mut name = Name { text: "".into(), span: start };
        if let Some(nodes) = self.run(Rule::header) {
            name = self.name(&first(nodes[0].clone()));
            self.at += nodes[0].as_span().end();
        }
        let mut interface = Vec::new();
        while self.has_more() {
            if self.item(Rule::interface_item, &mut interface) == Some(Rule::kw_end) {
                return Some(Header { name, docs, interface });
            }
        }
        if self.diagnostics.checkpoint().is_ok() {
            self.diagnostics.error(start, "this interface has no `end`");
        }
        Some(Header { name, docs, interface })
    }

    /// Parses declarations that start with one keyword, and returns what came first.
    fn item(&mut self, rule: Rule, into: &mut Vec<Declaration>) -> Option<Rule> {
        let nodes = self.run(rule)?;
        let (mut keyword, mut previous) = (None, rule);
        let has = |modifier| nodes.iter().take(2).any(|node| node.as_rule() == modifier);
        let modifiers =
            Modifiers { is_cyclic: has(Rule::kw_cyclic), is_located: has(Rule::kw_located) };
        for node in &nodes {
            if !is_token(node) {
                into.extend(
                    self.declarations(node.clone(), keyword, modifiers).into_iter().flatten(),
                );
            } else if !matches!(previous, Rule::kw_cyclic | Rule::kw_located | Rule::kw_and) {
                keyword = Some(self.span(node));
            }
            previous = node.as_rule();
        }
        self.previous = Some(self.at);
        self.at += nodes.last()?.as_span().end();
        Some(nodes[0].as_rule())
    }

    /// After an error, moves on to the next line that starts a declaration.
    fn run(&mut self, rule: Rule) -> Option<Vec<Node<'a>>> {
        let rest = &self.marked[self.at..];
        let error = match Grammar::parse(rule, rest) {
            Ok(nodes) => return Some(nodes.collect()),
            Err(error) => error,
        };
        let starts = [self.previous.take().unwrap_or(self.at), self.at];
        let offset = expected::report(&error, self.file, self.code, starts, self.diagnostics);
        let mut line_starts = rest.match_indices('\n').map(|(end, _)| self.at + end + 1);
        let resumes = |&start: &usize| {
            let line = self.code[start..].trim_start_matches([' ', '\t']);
            let word = expected::token(line);
            let is_start = match word {
                "with" => expected::is_import(line),
                "end" => rule != Rule::body_item,
                _ => expected::starts_declaration(word),
            };
            is_start && self.code.len() - line.len() >= offset
        };
        self.at = line_starts.find(resumes).unwrap_or(self.code.len());
        None
    }

    pub fn span(&self, node: &Node<'_>) -> Span {
        let start = self.at + node.as_span().start();
        // pest counts the blanks before an optional part that is absent.
        Span::new(self.file, start..start + node.as_str().trim_end().len())
    }

    /// The `///` lines that only blanks separate from `offset`.
    pub fn docs_before(&self, offset: usize) -> Docs {
        let blanks = self.code[..offset].trim_end().len();
        let from = |offset| self.docs.partition_point(|(start, _)| *start < offset);
        self.docs[from(blanks)..from(offset)].iter().map(|(_, line)| line.clone()).collect()
    }

    /// A constructor's documentation may stand before its `|`.
    pub fn constructor_docs(&self, name: Span) -> Docs {
        let bar = self.code[..name.start as usize].trim_end().strip_suffix('|').map(str::len);
        bar.into_iter().chain([name.start as usize]).flat_map(|at| self.docs_before(at)).collect()
    }

    /// The name in a `name`, `label` or `type_variable`.
    pub fn name(&self, node: &Node<'_>) -> Name {
        let text = node.as_str().trim_end_matches(':').trim_end();
        let span = self.span(node);
        let span = Span { end: span.start + text.len() as u32, ..span };
        let text: String = if text == "□" { "BOX" } else { text }.split_whitespace().collect();
        Name { text: text.into(), span }
    }

    pub fn path(&self, node: &Node<'_>) -> Path {
        let Some((module, name)) = node.as_str().split_once('.') else {
            return Path { module: None, name: self.name(node) };
        };
        let (module, name, span) = (module.trim_end(), name.trim_start(), self.span(node));
        let module_span = Span { end: span.start + module.len() as u32, ..span };
        let name_span = Span { start: span.end - name.len() as u32, ..span };
        Path {
            module: Some(Name { text: module.into(), span: module_span }),
            name: Name { text: name.into(), span: name_span },
        }
    }

    /// Like `refuse`, but a keyword of another language within `span` explains it better.
    pub fn refuse_unless_slip<T>(&mut self, span: Span, message: &str) -> Parsed<T> {
        let within: Vec<_> = tokens(&self.code[..span.end as usize], span.start as usize).collect();
        let mut starts = (1..within.len()).filter(|&index| within[index - 1].is("( ,"));
        let Some(slip) = starts.find_map(|index| foreign_word(&within[index..], false)) else {
            return self.refuse(span, message);
        };
        slip.report(self.file, self.diagnostics);
        Err(Reported)
    }

    pub fn refuse<T>(&mut self, span: Span, message: impl Into<String>) -> Parsed<T> {
        self.diagnostics.error(span, message);
        Err(Reported)
    }
}

fn is_token(node: &Node<'_>) -> bool {
    expected::spelling(node.as_rule()).is_some()
}

/// The children of `node`, without keywords and punctuation.
pub fn parts(node: Node<'_>) -> std::iter::Peekable<impl Iterator<Item = Node<'_>>> {
    node.into_inner().filter(|child| !is_token(child)).peekable()
}

pub fn first(node: Node<'_>) -> Node<'_> {
    required(&mut parts(node))
}

pub fn required<'a>(parts: &mut impl Iterator<Item = Node<'a>>) -> Node<'a> {
    parts.next().expect("the grammar requires this part")
}

pub fn optional<'a>(
    parts: &mut std::iter::Peekable<impl Iterator<Item = Node<'a>>>,
    rule: Rule,
) -> Option<Node<'a>> {
    parts.next_if(|part| part.as_rule() == rule)
}
