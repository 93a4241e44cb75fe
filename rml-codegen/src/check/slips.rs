//! Slips that parse, and so show only as errors of names or types.
//!
//! `if c then a else b` is six names, each applied to the next. [`explain`] takes a program with such
//! errors. Where it knows the slip behind those of a rule, one error that names it replaces them.

mod names;
mod types;

use std::collections::BTreeMap;

use crate::base::diagnostic::{Diagnostics, Severity};
use crate::base::source::{Sources, Span};
use crate::program::{Definition, Program, Rule};
use crate::syntax::{self, Token};

/// A rule with errors.
struct Faulty<'a> {
    program: &'a Program,
    definition: &'a Definition,
    rule: &'a Rule,
    tokens: Vec<Token<'a>>,
    errors: Vec<Span>,
}

pub fn explain(program: &Program, sources: &Sources, diagnostics: &mut Diagnostics) {
    let errors = diagnostics.all.iter().filter(|it| it.severity == Severity::Error);
    let mut unexplained: Vec<Span> = errors.filter_map(|it| it.span).collect();
    let mut codes = BTreeMap::new();
    for (_, definition) in program.as_written() {
        for rule in definition.rules().iter().filter(|rule| rule.is_written()) {
            let (file, whole) = (rule.span.file, rule.span);
            let mut errors: Vec<_> = unexplained.extract_if(.., |it| whole.contains(*it)).collect();
            if errors.is_empty() {
                continue;
            }
            errors.sort_unstable();
            let scan = || syntax::scan(file, &sources[file].text, &mut Diagnostics::default());
            let Some(scanned) = codes.entry(file).or_insert_with(scan) else { continue };
            let tokens =
                syntax::tokens(&scanned.code[..whole.end as usize], whole.start as usize).collect();
            let faulty = Faulty { program, definition, rule, tokens, errors };
            if let Some(slip) = names::slip(&faulty) {
                diagnostics.withdraw(|span| whole.contains(span));
                slip.report(file, diagnostics);
            } else {
                for (span, slip) in types::slips(&faulty) {
                    diagnostics.withdraw(|error| span.contains(error));
                    slip.report(file, diagnostics);
                }
            }
        }
    }
    names::suggest_ours(sources, diagnostics);
}

impl<'a> Faulty<'a> {
    /// The first token from the start of `span` on.
    fn index(&self, span: Span) -> usize {
        self.tokens.partition_point(|token| token.at < span.start as usize)
    }

    fn token(&self, index: usize) -> Token<'a> {
        self.tokens.get(index).copied().unwrap_or(Token::NONE)
    }

    fn has_error_in(&self, span: Span) -> bool {
        self.errors.iter().any(|error| span.contains(*error))
    }
}
