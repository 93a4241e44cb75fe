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
        Ok(if OpenGoal::default().push(context.input()).is_incomplete() {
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

/// A goal that is read in parts.
#[derive(Default)]
pub struct OpenGoal {
    pub text: String,
    depth: isize,
    is_in_string: bool,
    is_escaped: bool,
}

impl OpenGoal {
    pub fn push(&mut self, part: &str) -> &Self {
        self.text += part;
        for character in part.chars() {
            match (character, self.is_in_string) {
                _ if self.is_escaped => self.is_escaped = false,
                ('"', _) => self.is_in_string = !self.is_in_string,
                ('\\', true) => self.is_escaped = true,
                ('(' | '[', false) => self.depth += 1,
                (')' | ']', false) => self.depth -= 1,
                _ => {}
            }
        }
        self
    }

    /// Whether a bracket is still open. An empty line or a `;` ends even such a goal.
    pub fn is_incomplete(&self) -> bool {
        let is_ended = self.text.trim_end_matches([' ', '\t', '\r']).ends_with(['\n', ';']);
        self.depth > 0 && !self.is_in_string && !is_ended
    }
}
