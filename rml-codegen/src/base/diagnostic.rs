//! Errors and warnings, and their text in rustc's style.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::base::limits;
use crate::base::lint::Lint;
use crate::base::source::{FileId, Sources, Span};

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A warning that must not fail a build, even one that denies warnings: the first release did
    /// not give it, and the user has not asked for it by name.
    pub is_advisory: bool,
    pub message: String,
    /// Only a file that cannot be read has none.
    pub span: Option<Span>,
    pub label: String,
    /// Other sites, with what stands there.
    pub notes: Vec<(Span, String)>,
    pub help: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning(Lint),
}

#[derive(Clone, Default)]
pub struct Diagnostics {
    pub all: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    pub fn error(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.errors += 1;
        // One more than the limit is kept, as the place for details that nobody reads.
        if self.errors > limits::ERRORS + 1 {
            self.all.pop_if(|last| last.severity == Severity::Error);
        }
        self.push(Severity::Error, span.into(), message.into())
    }

    pub fn warning(
        &mut self,
        lint: Lint,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.push(Severity::Warning(lint), Some(span), message.into())
    }

    fn push(&mut self, severity: Severity, span: Option<Span>, message: String) -> &mut Diagnostic {
        let (label, notes, help) = Default::default();
        let is_advisory = matches!(severity, Severity::Warning(lint) if lint.is_advisory());
        self.all.push(Diagnostic { severity, is_advisory, message, span, label, notes, help });
        self.all.last_mut().expect("one was just pushed")
    }

    /// Takes back what was said of a file.
    pub fn forget(&mut self, file: FileId) {
        self.all.retain(|it| it.span.is_none_or(|span| span.file != file));
        self.errors = self.all.iter().filter(|it| it.severity == Severity::Error).count();
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn append(&mut self, other: Self) {
        self.errors += other.errors;
        self.all.extend(other.all);
    }

    /// Takes back the errors at these places, for one that explains them better.
    pub fn withdraw(&mut self, is_explained: impl Fn(Span) -> bool) {
        let was_full = self.is_full();
        let is_withdrawn = |it: &mut Diagnostic| {
            it.severity == Severity::Error && it.span.is_some_and(&is_explained)
        };
        let withdrawn = self.all.extract_if(.., is_withdrawn).count();
        if !was_full {
            self.errors -= withdrawn;
        }
    }

    /// How many warnings fail a build that denies them.
    pub fn deniable_count(&self) -> usize {
        self.all.iter().filter(|it| it.severity != Severity::Error && !it.is_advisory).count()
    }

    /// Whether further errors would not be shown, so that their details need no work.
    pub fn is_full(&self) -> bool {
        self.errors >= limits::ERRORS
    }

    /// Puts warnings before errors, each in the order of the source, and says what the limits have cut off.
    pub fn arrange(&mut self, most_warnings: usize) -> Vec<String> {
        self.all.sort_by_key(|it| (it.severity == Severity::Error, it.span.is_none(), it.span));
        // One written rule may stand for several.
        self.all.dedup_by(|a, b| (a.span, &a.message, &a.label) == (b.span, &b.message, &b.label));
        let warnings = self.all.iter().filter(|it| it.severity != Severity::Error).count();
        self.all.truncate(warnings + limits::ERRORS);
        let left_out = self.all.drain(warnings.min(most_warnings)..warnings).count();
        let warnings =
            (left_out > 0).then(|| format!("{} left out", count(left_out, "further warning")));
        warnings
            .into_iter()
            .chain(self.is_full().then(|| format!("stopped after {} errors", limits::ERRORS)))
            .collect()
    }

    /// Stops the pipeline if there has been an error.
    pub fn checkpoint(&self) -> Result<(), Reported> {
        if self.errors == 0 { Ok(()) } else { Err(Reported) }
    }
}

/// An error is among the diagnostics.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

impl Diagnostic {
    pub fn label(&mut self, label: impl Into<String>) -> &mut Self {
        self.label = label.into();
        self
    }

    pub fn note(&mut self, span: Span, note: impl Into<String>) -> &mut Self {
        self.notes.push((span, note.into()));
        self
    }

    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help.push(help.into());
        self
    }

    /// Offers the closest of `candidates`, if one is close to `name`.
    pub fn suggest<'a>(
        &mut self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> &mut Self {
        match closest(name, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    pub fn render(&self, sources: &Sources, in_colour: bool) -> String {
        let title = match self.severity {
            Severity::Error => Level::ERROR.primary_title(&self.message),
            Severity::Warning(lint) => Level::WARNING.primary_title(&self.message).id(lint.name()),
        };
        let mut main = Group::with_title(title);
        if let Some(span) = self.span {
            main = with_excerpt(main, sources, span, &self.label);
        }
        let mut groups =
            vec![main.elements(self.help.iter().map(|help| Level::HELP.message(help)))];
        for (span, note) in &self.notes {
            let group = Group::with_title(Level::NOTE.secondary_title(note));
            groups.push(with_excerpt(group, sources, *span, ""));
        }
        if in_colour { Renderer::styled() } else { Renderer::plain() }.render(&groups)
    }
}

/// Shows the first line of `span`.
fn with_excerpt<'a>(
    group: Group<'a>,
    sources: &'a Sources,
    span: Span,
    label: &'a str,
) -> Group<'a> {
    const LONGEST_LINE: usize = 2_000;
    let file = &sources[span.file];
    let (start, end) = (span.start as usize, span.end as usize);
    let line = file.line(start);
    let bytes = file.line_bytes(line);
    let text = &file.text[bytes.clone()];
    if text.len() > LONGEST_LINE || text.contains(|c: char| c.is_control() && !c.is_whitespace()) {
        let group = group.element(Origin::path(file.location(start)));
        return group.elements((!label.is_empty()).then(|| Level::NOTE.message(label)));
    }
    let mark = AnnotationKind::Primary.span(start - bytes.start..end.min(bytes.end) - bytes.start);
    let mark = mark.label((!label.is_empty()).then_some(label));
    group.element(Snippet::source(text).path(&file.name).line_start(line).annotation(mark))
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 100;
    let tolerance = name.len().div_ceil(4).min(3);
    let lower = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| {
            name.len() <= LONGEST_NAME && candidate.len().abs_diff(name.len()) <= tolerance
        })
        .filter(|&candidate| candidate != name)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < name.chars().count())
        .min()
        .map(|(_, candidate)| candidate)
}

/// `1 result`, `2 results`.
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
