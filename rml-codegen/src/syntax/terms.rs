//! Builds terms from flat runs of names, atoms and operators.

use std::collections::VecDeque;

use super::operator::{self, Level, Operator};
use super::parse::{Node, Parsed, Parser, Rule, optional, parts, required};
use super::records::is_selector;
use super::sequents::ends_in;
use super::{Literal, Term, TermKind, literal};
use crate::base::diagnostic::Reported;
use crate::base::limits;
use crate::base::source::Span;

type Run<'a> = VecDeque<Node<'a>>;

impl Parser<'_> {
    pub fn term(&mut self, node: Node<'_>) -> Parsed<Term> {
        if node.as_rule() != Rule::field {
            return self.complete(parts(node).collect());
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
        let mut run: Run<'_> = parts(node.clone()).collect();
        let rule = |index: usize| run.get(index).map(Node::as_rule);
        let takes_the_rest = match (rule(0), rule(1)) {
            (Some(Rule::path), Some(Rule::group)) => {
                run.get(2).is_some_and(|next| next.as_str() == "::")
            }
            (Some(Rule::path), Some(_)) => !ends_operand(&run[1]) && !is_selector(&run[1]),
            _ => false,
        };
        let relation =
            takes_the_rest.then(|| run.pop_front()).flatten().map(|name| self.path(&name));
        let term = self.complete(run)?;
        let Some(relation) = relation else { return Ok(term) };
        let is_test = matches!(&term.kind, TermKind::Operation(operator, _) if operator.is_test());
        let call = self.node(TermKind::Apply(relation, Box::new(term)), span)?;
        if !is_test {
            return Ok(call);
        }
        let readings = Box::new([call, self.term(node)?]);
        self.node(TermKind::Readings(readings), span)
    }

    /// The term that is all of `run`.
    fn complete(&mut self, mut run: Run<'_>) -> Parsed<Term> {
        let term = self.whole(&mut run, 0)?;
        match run.front() {
            None => Ok(term),
            Some(at) if at.as_rule() == Rule::placing => {
                self.refuse(self.span(at), "this term already has an `at`")
            }
            Some(stray) => self.refuse(self.span(stray), "no `if` belongs to this"),
        }
    }

    /// `raise` and `at` bind loosest.
    fn whole(&mut self, run: &mut Run<'_>, depth: usize) -> Parsed<Term> {
        let node = self.operations(run, Level::Or, depth)?;
        if take(run, Rule::placing).is_none() {
            return Ok(node);
        }
        let source = self.operations(run, Level::Or, depth)?;
        let span = node.span.to(source.span);
        self.node(TermKind::At(Box::new([node, source])), span)
    }

    /// What follows the `if` at `start`. The last branch reaches as far as it can.
    fn conditional(&mut self, start: Span, run: &mut Run<'_>, depth: usize) -> Parsed<Term> {
        let condition = self.whole(run, depth)?;
        if take(run, Rule::kw_then).is_none() {
            return self.incomplete(start, "this `if` has no `then`");
        }
        let yes = self.whole(run, depth)?;
        if take(run, Rule::kw_if_else).is_none() {
            return self.incomplete(start, "this `if` has no `else`");
        }
        let no = self.operations(run, Level::Or, depth)?;
        let span = start.to(no.span);
        self.node(TermKind::If(Box::new([condition, yes, no])), span)
    }

    fn incomplete<T>(&mut self, span: Span, message: &str) -> Parsed<T> {
        self.diagnostics.error(span, message).help(
            "write `if test then a else b`; the condition of a rule stands after `when`, before its arrow",
        );
        Err(Reported)
    }

    /// Precedence climbing over the operators that bind at least as tightly as `least`.
    fn operations(&mut self, run: &mut Run<'_>, least: Level, depth: usize) -> Parsed<Term> {
        let is_opening =
            |node: &Node<'_>| matches!(node.as_rule(), Rule::binder | Rule::raising | Rule::kw_if);
        if let Some(opening) = run.front().filter(|node| is_opening(node)).cloned() {
            run.pop_front();
            let start = self.span(&opening);
            if depth > limits::NESTING {
                return self.too_deep(start);
            }
            let mut term = match opening.as_rule() {
                Rule::kw_if => return self.conditional(start, run, depth + 1),
                Rule::raising => self.whole(run, depth + 1)?,
                _ => self.operations(run, least, depth + 1)?,
            };
            let span = start.to(term.span);
            if opening.as_rule() == Rule::raising {
                return self.node(TermKind::Raise(Box::new(term)), span);
            }
            for name in parts(opening).collect::<Vec<_>>().iter().rev() {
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
        let length = run.iter().take_while(|node| !ends_operand(node)).count();
        let mut nodes: Vec<_> = run.drain(..length).collect();
        let selectors = nodes.split_off(nodes.iter().position(is_selector).unwrap_or(length));
        let is_call = nodes.last().is_some_and(|last| last.as_rule() == Rule::group);
        let mut nodes = nodes.into_iter().rev().peekable();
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
        // After a call's parentheses, a selector applies to its result.
        if let Some(callee) = nodes.next_if(|node| is_call && node.as_rule() == Rule::path) {
            let span = self.span(&callee).to(term.span);
            term = self.node(TermKind::Apply(self.path(&callee), Box::new(term)), span)?;
        }
        term = self.select(term, selectors)?;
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
            Rule::update => self.update(node)?,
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
            while let Some(ellipsis) = optional(parts, Rule::ellipsis) {
                let (span, length) = (term.span.to(self.span(&ellipsis)), self.length(ellipsis)?);
                term = self.node(TermKind::Repeat(Box::new(term), length.map(Box::new)), span)?;
            }
            terms.push(term);
        }
        Ok(terms)
    }

    /// The `n` of `...(n)`.
    pub fn length(&mut self, ellipsis: Node<'_>) -> Parsed<Option<Term>> {
        parts(ellipsis).next().map(|length| self.term(length)).transpose()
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

    pub fn node(&mut self, kind: TermKind, span: Span) -> Parsed<Term> {
        let mut term = Term { kind, span, depth: 0 };
        // Parentheses are bounded by the scan.
        let own = usize::from(!matches!(term.kind, TermKind::Group(_) | TermKind::Sequent(_)));
        let depth = term.children().iter().map(|it| it.depth + own).max();
        term.depth = depth.unwrap_or(0);
        if term.depth > limits::NESTING { self.too_deep(span) } else { Ok(term) }
    }

    fn too_deep<T>(&mut self, span: Span) -> Parsed<T> {
        self.refuse(span, format!("this term nests more than {} deep", limits::NESTING))
    }
}

fn ends_operand(node: &Node<'_>) -> bool {
    matches!(node.as_rule(), Rule::infix | Rule::placing | Rule::kw_then | Rule::kw_if_else)
}

fn take<'a>(run: &mut Run<'a>, rule: Rule) -> Option<Node<'a>> {
    (run.front()?.as_rule() == rule).then(|| run.pop_front())?
}

fn next_infix(run: &Run<'_>) -> Option<(Level, Operator)> {
    run.front().filter(|it| it.as_rule() == Rule::infix).map(|it| operator::infix(it.as_str()))
}

fn tighter(level: Level) -> Level {
    match level {
        Level::Or => Level::And,
        Level::And => Level::Comparison,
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
