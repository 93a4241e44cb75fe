//! Builds terms from flat runs of names, atoms and operators.

use std::collections::VecDeque;

use super::operator::{self, Level, Operator};
use super::parse::{Node, Parsed, Parser, Rule, optional, parts, required};
use super::sequents::ends_in;
use super::{Literal, Term, TermKind, literal};
use crate::base::diagnostic::Reported;
use crate::base::limits;
use crate::base::source::Span;

type Run<'a> = VecDeque<Node<'a>>;

impl Parser<'_> {
    pub fn term(&mut self, node: Node<'_>) -> Parsed<Term> {
        if node.as_rule() != Rule::field {
            return self.whole(parts(node).collect());
        }
        let span = self.span(&node);
        let parts = &mut parts(node);
        let (name, value) = (self.name(&required(parts)), self.term(required(parts))?);
        self.node(TermKind::Field(name, Box::new(value)), span)
    }

    /// In a goal, all that follows a relation's name is its argument: `f x :: xs`.
    /// Only `f(x) + 1` is read as an expression would be.
    pub fn goal_term(&mut self, node: Node<'_>) -> Parsed<Term> {
        let span = self.span(&node);
        let mut run: Run<'_> = parts(node).collect();
        let rule = |index: usize| run.get(index).map(Node::as_rule);
        let takes_the_rest = match (rule(0), rule(1)) {
            (Some(Rule::path), Some(Rule::group)) => {
                run.get(2).is_some_and(|next| next.as_str() == "::")
            }
            (Some(Rule::path), Some(next)) => !matches!(next, Rule::infix | Rule::placing),
            _ => false,
        };
        let relation =
            takes_the_rest.then(|| run.pop_front()).flatten().map(|name| self.path(&name));
        let term = self.whole(run)?;
        match relation {
            Some(relation) => self.node(TermKind::Apply(relation, Box::new(term)), span),
            None => Ok(term),
        }
    }

    /// `raise` and `at` bind loosest.
    fn whole(&mut self, mut run: Run<'_>) -> Parsed<Term> {
        if let Some(raise) = run.front().filter(|node| node.as_rule() == Rule::raising).cloned() {
            run.pop_front();
            let error = self.whole(run)?;
            let span = self.span(&raise).to(error.span);
            return self.node(TermKind::Raise(Box::new(error)), span);
        }
        let Some(at) = run.iter().position(|node| node.as_rule() == Rule::placing) else {
            return self.operations(&mut run, Level::Comparison, 0);
        };
        let source = self.whole(run.split_off(at + 1))?;
        run.pop_back();
        let node = self.whole(run)?;
        let span = node.span.to(source.span);
        self.node(TermKind::At(Box::new([node, source])), span)
    }

    /// Precedence climbing over the operators that bind at least as tightly as `least`.
    fn operations(&mut self, run: &mut Run<'_>, least: Level, depth: usize) -> Parsed<Term> {
        if let Some(binder) = run.front().filter(|node| node.as_rule() == Rule::binder).cloned() {
            run.pop_front();
            if depth > limits::NESTING {
                return self.too_deep(self.span(&binder));
            }
            let mut term = self.operations(run, least, depth + 1)?;
            let span = self.span(&binder).to(term.span);
            for name in parts(binder).collect::<Vec<_>>().iter().rev() {
                term = self.node(TermKind::Abstraction(self.name(name), Box::new(term)), span)?;
            }
            return Ok(term);
        }
        let mut left = self.operand(run)?;
        while let Some((level, operator)) = next_infix(run).filter(|(level, _)| *level >= least) {
            if depth > limits::NESTING {
                return self.too_deep(left.span);
            }
            run.pop_front();
            let start = left.span;
            let mut operands = vec![left];
            let right = match operator.symbol {
                "::" => self.rest_of_list(&mut operands, run, depth)?,
                _ if level.groups_to_the_right() => self.operations(run, level, depth + 1)?,
                _ => self.operations(run, tighter(level), depth + 1)?,
            };
            let span = start.to(right.span);
            left = self.node(joined(operator, operands, right), span)?;
        }
        Ok(left)
    }

    /// Adds the further elements of a `::` chain, so that a long one is no deep term, and returns its tail.
    fn rest_of_list(
        &mut self,
        elements: &mut Vec<Term>,
        run: &mut Run<'_>,
        depth: usize,
    ) -> Parsed<Term> {
        let mut last = self.operations(run, Level::Sum, depth + 1)?;
        while next_infix(run).is_some_and(|(_, next)| next.symbol == "::") {
            run.pop_front();
            elements
                .push(std::mem::replace(&mut last, self.operations(run, Level::Sum, depth + 1)?));
        }
        let Some((Level::List, operator)) = next_infix(run) else { return Ok(last) };
        run.pop_front();
        let right = self.operations(run, Level::List, depth + 1)?;
        let span = last.span.to(right.span);
        self.node(joined(operator, vec![last], right), span)
    }

    /// Prefixes, then names, each applied to all that follows it.
    fn operand(&mut self, run: &mut Run<'_>) -> Parsed<Term> {
        let length = run.iter().take_while(|node| node.as_rule() != Rule::infix).count();
        let mut nodes = run.drain(..length).rev().peekable();
        let mut term = self.atom(required(&mut nodes))?;
        // `m(a)(b)` is `m(a, b)`.
        while let Some(group) = nodes.next_if(|node| node.as_rule() == Rule::group) {
            let earlier = self.atom(group)?;
            let span = earlier.span.to(term.span);
            let (TermKind::Group(mut all), TermKind::Group(later)) = (earlier.kind, term.kind)
            else {
                return self.refuse(span, "a sequent cannot be applied");
            };
            all.extend(later);
            if all.len() > limits::WIDTH {
                return self.refuse(span, format!("these are more than {} terms", limits::WIDTH));
            }
            term = self.node(TermKind::Group(all), span)?;
        }
        for node in nodes {
            let span = self.span(&node).to(term.span);
            let kind = match node.as_rule() {
                Rule::prefix => TermKind::Operation(operator::prefix(node.as_str()), vec![term]),
                Rule::filling => self.filling(&node, term)?,
                _ => TermKind::Apply(self.path(&node), Box::new(term)),
            };
            term = self.node(kind, span)?;
        }
        Ok(term)
    }

    pub fn atom(&mut self, node: Node<'_>) -> Parsed<Term> {
        let span = self.span(&node);
        let kind = match node.as_rule() {
            Rule::path => TermKind::Name(self.path(&node)),
            Rule::wildcard => TermKind::Wildcard,
            Rule::number => match literal::number(node.as_str()) {
                Ok(number) => TermKind::Literal(number),
                Err(message) => return self.refuse(span, message),
            },
            Rule::string => TermKind::Literal(Literal::String(self.string(&node)?.into())),
            Rule::character => match self.string(&node)?[..] {
                [byte] => TermKind::Literal(Literal::Char(byte)),
                _ => return self.refuse(span, "a character is exactly one byte"),
            },
            Rule::list => TermKind::List(self.terms(node)?, None),
            _ if ends_in(Rule::sequent_tail, &node) => TermKind::Sequent(self.sequent(node)?),
            _ if ends_in(Rule::step_tail, &node) && parts(node.clone()).count() != 2 => {
                return self.refuse_unless_slip(span, "a step has one term on each side");
            }
            _ if ends_in(Rule::step_tail, &node) => TermKind::Sequent(self.step(node)?),
            _ => match self.terms(node)? {
                terms if terms.len() <= limits::WIDTH => TermKind::Group(terms),
                _ => {
                    return self
                        .refuse(span, format!("these are more than {} terms", limits::WIDTH));
                }
            },
        };
        self.node(kind, span)
    }

    fn terms(&mut self, node: Node<'_>) -> Parsed<Vec<Term>> {
        let (mut terms, parts) = (Vec::new(), &mut parts(node));
        while let Some(first) = parts.next() {
            let mut alternatives = vec![self.term(first)?];
            while optional(parts, Rule::or_else).is_some() {
                alternatives.push(self.term(required(parts))?);
            }
            let span = alternatives[0].span.to(alternatives[alternatives.len() - 1].span);
            let mut term = match <[Term; 1]>::try_from(alternatives) {
                Ok([only]) => only,
                Err(several) => self.node(TermKind::Alternatives(several), span)?,
            };
            if let Some(constraint) = optional(parts, Rule::constraint) {
                let ty = self.ty(super::parse::first(constraint))?;
                let span = span.to(ty.span);
                term = self.node(TermKind::Constrained(Box::new(term), Box::new(ty)), span)?;
            }
            terms.push(term);
        }
        Ok(terms)
    }

    pub fn string(&mut self, node: &Node<'_>) -> Parsed<Vec<u8>> {
        let quoted = node.as_str().trim_start_matches('#');
        let span = self.span(node);
        literal::string(quoted).map_err(|escape| {
            let start = span.end as usize - quoted.len();
            let span = Span::new(span.file, start + escape.start..start + escape.end);
            self.diagnostics.error(span, "unknown escape").help(
                r#"the escapes are \\ \" \n \r \t \f \a \b \v, \^C, and three digits up to \255"#,
            );
            Reported
        })
    }

    fn node(&mut self, kind: TermKind, span: Span) -> Parsed<Term> {
        let deepest = |terms: &[Term]| terms.iter().map(|term| term.depth).max().unwrap_or(0);
        let depth = match &kind {
            TermKind::Wildcard | TermKind::Literal(_) | TermKind::Name(_) => 0,
            // Parentheses are bounded by the scan.
            TermKind::Group(terms) => deepest(terms),
            TermKind::Apply(_, term)
            | TermKind::Raise(term)
            | TermKind::Field(_, term)
            | TermKind::Constrained(term, _)
            | TermKind::Abstraction(_, term) => term.depth + 1,
            TermKind::Filling(_, terms) | TermKind::At(terms) => deepest(&**terms) + 1,
            TermKind::As(name, term) => name.depth.max(term.depth) + 1,
            TermKind::Operation(_, terms) | TermKind::Alternatives(terms) => deepest(terms) + 1,
            TermKind::Sequent(sequent) => deepest(&sequent.inputs).max(deepest(&sequent.outputs)),
            TermKind::List(terms, tail) => {
                deepest(terms).max(tail.as_ref().map_or(0, |tail| tail.depth)) + 1
            }
        };
        if depth > limits::NESTING { self.too_deep(span) } else { Ok(Term { kind, span, depth }) }
    }

    fn too_deep<T>(&mut self, span: Span) -> Parsed<T> {
        self.refuse(span, format!("this term nests more than {} deep", limits::NESTING))
    }
}

fn next_infix(run: &Run<'_>) -> Option<(Level, Operator)> {
    run.front().map(|node| operator::infix(node.as_str()))
}

fn tighter(level: Level) -> Level {
    match level {
        Level::Comparison => Level::List,
        Level::List => Level::Sum,
        Level::Sum => Level::Product,
        Level::Product | Level::Power => Level::Power,
    }
}

fn joined(operator: Operator, mut left: Vec<Term>, right: Term) -> TermKind {
    match operator.symbol {
        "::" => TermKind::List(left, Some(Box::new(right))),
        "as" => TermKind::As(Box::new(left.remove(0)), Box::new(right)),
        _ => TermKind::Operation(operator, left.into_iter().chain([right]).collect()),
    }
}
