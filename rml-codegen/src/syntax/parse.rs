//! Runs the grammar over a file, one declaration at a time.

use pest::Parser as _;
use pest::iterators::Pair;

use super::scan::scan;
use super::{Declaration, DeclarationKind, Docs, Header, Module, Name, Path, expected};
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
    code: &'a str,
    docs: &'a [(usize, String)],
    /// Where the present declaration starts; pest's positions count from here.
    pub at: usize,
}

/// The module, without the declarations that had errors. One that is bound to Rust loses its body.
pub fn parse(
    file: FileId,
    text: &str,
    is_bound: impl Fn(&Name) -> bool,
    diagnostics: &mut Diagnostics,
) -> Module {
    let Some(scanned) = scan(file, text, diagnostics) else {
        return Module { header: None, body: Vec::new(), directives: Vec::new() };
    };
    let mut parser = Parser { diagnostics, file, code: &scanned.code, docs: &scanned.docs, at: 0 };
    let header = parser.header();
    let (body_start, mut body, mut directives) = (parser.at, Vec::new(), scanned.directives);
    let is_bound = header.as_ref().is_some_and(|header| is_bound(&header.name));
    let mut unreported = Diagnostics::default();
    if is_bound {
        parser.diagnostics = &mut unreported;
    }
    while parser.has_more() {
        parser.item(Rule::body_item, &mut body);
    }
    let is_import = |it: &Declaration| matches!(it.kind, DeclarationKind::Import { .. });
    if is_bound && !(unreported.checkpoint().is_ok() && body.iter().all(is_import)) {
        body.clear();
        directives.retain(|directive| (directive.span.start as usize) < body_start);
    }
    Module { header, body, directives }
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
        let is_cyclic = nodes[0].as_rule() == Rule::kw_cyclic;
        for node in &nodes {
            if !is_token(node) {
                into.extend(
                    self.declarations(node.clone(), keyword, is_cyclic).into_iter().flatten(),
                );
            } else if !matches!(previous, Rule::kw_cyclic | Rule::kw_and) {
                keyword = Some(self.span(node));
            }
            previous = node.as_rule();
        }
        self.at += nodes.last()?.as_span().end();
        Some(nodes[0].as_rule())
    }

    /// After an error, moves on to the next line that starts a declaration.
    fn run(&mut self, rule: Rule) -> Option<Vec<Node<'a>>> {
        let rest = &self.code[self.at..];
        let error = match Grammar::parse(rule, rest) {
            Ok(nodes) => return Some(nodes.collect()),
            Err(error) => error,
        };
        let offset = expected::report(&error, self.file, self.code, self.at, self.diagnostics);
        let mut line_starts = rest.match_indices('\n').map(|(end, _)| self.at + end + 1);
        let resumes = |&start: &usize| {
            let line = self.code[start..].trim_start_matches([' ', '\t']);
            let word = expected::token(line);
            let is_start =
                expected::starts_declaration(word) || word == "end" && rule != Rule::body_item;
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
        Name { text: if text == "□" { "BOX" } else { text }.into(), span }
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
