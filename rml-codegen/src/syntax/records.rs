//! Selectors and updates.

use super::parse::{Node, Parsed, Parser, Rule, first, parts, required};
use super::{Assignment, Name, Selector, Term, TermKind};
use crate::base::limits;
use crate::base::source::Span;

pub fn is_selector(node: &Node<'_>) -> bool {
    matches!(node.as_rule(), Rule::field_selector | Rule::index)
}

impl Parser<'_> {
    fn selector(&mut self, node: Node<'_>) -> Parsed<Selector> {
        let span = self.span(&node);
        Ok(match (node.as_rule(), node.as_str().strip_prefix('.')) {
            (Rule::index, _) => Selector::Index(Box::new(self.term(first(node))?), span),
            (_, None) => Selector::Field(self.name(&node)),
            (_, Some(text)) => {
                let text = text.trim_start();
                let start = span.end - u32::try_from(text.len()).unwrap_or_default();
                Selector::Field(Name { text: text.into(), span: Span { start, ..span } })
            }
        })
    }

    pub fn select(&mut self, mut term: Term, selectors: Vec<Node<'_>>) -> Parsed<Term> {
        for node in selectors {
            let (span, selector) = (term.span.to(self.span(&node)), self.selector(node)?);
            term = self.node(TermKind::Select(Box::new(term), selector), span)?;
        }
        Ok(term)
    }

    pub fn update(&mut self, node: Node<'_>) -> Parsed<TermKind> {
        let pieces = &mut parts(node);
        let whole = Box::new(self.term(required(pieces))?);
        Ok(TermKind::Update(whole, pieces.map(|it| self.assignment(it)).collect::<Parsed<_>>()?))
    }

    fn assignment(&mut self, node: Node<'_>) -> Parsed<Assignment> {
        let (span, mut pieces) = (self.span(&node), parts(node).collect::<Vec<_>>());
        if pieces.len() > limits::WIDTH {
            return self.refuse(span, format!("this path has more than {} steps", limits::WIDTH));
        }
        let value = self.term(pieces.pop().expect("the grammar requires a value"))?;
        let path = pieces.into_iter().map(|it| self.selector(it)).collect::<Parsed<_>>()?;
        Ok(Assignment { path, value })
    }
}
