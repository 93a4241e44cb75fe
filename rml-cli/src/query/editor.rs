//! What the line editor knows of goals: their names, and where one ends.

use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

/// The commands and the relations.
pub struct Completions(pub Vec<String>);

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_in_word = |it: char| it.is_alphanumeric() || "_'.:".contains(it);
        let start = line[..end].trim_end_matches(is_in_word).len();
        let fits = |word: &&String| {
            word.starts_with(&line[start..end]) && (start == 0 || !word.starts_with(':'))
        };
        Ok((start, self.0.iter().filter(fits).cloned().collect()))
    }
}

impl Validator for Completions {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if is_incomplete(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}

impl Helper for Completions {}

/// Whether a bracket is still open. An empty line or a `;` ends even such a goal.
pub fn is_incomplete(goal: &str) -> bool {
    let (mut depth, mut is_in_string, mut characters) = (0_isize, false, goal.chars());
    while let Some(character) = characters.next() {
        match (character, is_in_string) {
            ('"', _) => is_in_string = !is_in_string,
            ('\\', true) => {
                characters.next();
            }
            ('(' | '[', false) => depth += 1,
            (')' | ']', false) => depth -= 1,
            _ => {}
        }
    }
    depth > 0 && !is_in_string && !goal.trim_end_matches([' ', '\t', '\r']).ends_with(['\n', ';'])
}
