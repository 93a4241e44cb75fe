//! Warnings about core relations, and the comments that switch any warning on or off.
//!
//! Takes a typed program whose premises are in running order, and changes nothing in it. Passes
//! report their warnings whatever the levels; [`Wanted::filter`] drops the unwanted ones at the
//! end.

mod captured;
mod coverage;
mod hygiene;
mod overlap;
mod rebound;
mod repeated;
mod unused;

use std::ops::Range;

pub use hygiene::warn_of_captures;

use crate::base::diagnostic::{Diagnostics, Severity};
use crate::base::ids::Table;
use crate::base::lint::{Levels, Lint, named};
use crate::base::source::FileId;
use crate::program::{ModuleId, Program};
use crate::syntax::load::Loaded;

/// What one comment switches on or off, and where.
struct LintOverride {
    lint: Lint,
    is_enabled: bool,
    /// By its own name, not by `all`.
    is_named: bool,
    file: FileId,
    bytes: Range<u32>,
}

/// The levels, with the comments that change them.
pub struct Wanted<'a> {
    levels: &'a Levels,
    /// The narrowest first, since it decides.
    overrides: Vec<LintOverride>,
}

impl<'a> Wanted<'a> {
    pub fn new(
        loaded: &Table<ModuleId, Loaded>,
        levels: &'a Levels,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut overrides = Vec::new();
        for module in loaded.values() {
            read_overrides(module, &mut overrides, diagnostics);
        }
        overrides.sort_by_key(|it| it.bytes.len());
        Self { levels, overrides }
    }

    pub fn anywhere(&self, lint: Lint) -> bool {
        self.levels.is_enabled(lint) || self.overrides.iter().any(|it| it.lint == lint)
    }

    /// Drops the warnings that are switched off. Those asked for by name can be denied.
    pub fn filter(&self, diagnostics: &mut Diagnostics) {
        diagnostics.all.retain_mut(|diagnostic| {
            let (Severity::Warning(lint), Some(span)) = (diagnostic.severity, diagnostic.span)
            else {
                return true;
            };
            let applies = |it: &&LintOverride| {
                (it.lint, it.file) == (lint, span.file) && it.bytes.contains(&span.start)
            };
            let is_named = self.levels.is_named(lint)
                || self.overrides.iter().filter(applies).any(|it| it.is_enabled && it.is_named);
            diagnostic.is_advisory &= !is_named;
            self.overrides
                .iter()
                .find(applies)
                .map_or(self.levels.is_enabled(lint), |it| it.is_enabled)
        });
    }
}

/// The warnings about names, which need the rules as they were written.
pub fn lint_variables(program: &Program, diagnostics: &mut Diagnostics) {
    captured::warn(program, diagnostics);
    rebound::warn(program, diagnostics);
}

/// The warning that needs all effects, those of binding unknowns too.
pub fn lint_effects(program: &Program, wanted: &Wanted<'_>, diagnostics: &mut Diagnostics) {
    if wanted.anywhere(Lint::RepeatedPremise) {
        repeated::warn(program, diagnostics);
    }
}

pub fn lint(program: &Program, wanted: &Wanted<'_>, diagnostics: &mut Diagnostics) {
    unused::warn(program, diagnostics);
    coverage::warn_of_unreachable_rules(program, diagnostics);
    overlap::warn(program, diagnostics);
    if wanted.anywhere(Lint::UncoveredCase) {
        coverage::warn_of_uncovered_cases(program, diagnostics);
    }
}

/// A comment covers the declaration that it stands in or before, or with `-file` the file.
fn read_overrides(
    module: &Loaded,
    overrides: &mut Vec<LintOverride>,
    diagnostics: &mut Diagnostics,
) {
    let syntax = &module.syntax;
    let interface = syntax.header.iter().flat_map(|header| &header.interface);
    let declarations: Vec<_> =
        interface.chain(&syntax.body).map(|declaration| declaration.span).collect();
    for directive in &syntax.directives {
        let Some((verb, names)) = directive.text.split_once('(') else { continue };
        let (verb, is_whole_file) =
            verb.trim().strip_suffix("-file").map_or((verb.trim(), false), |verb| (verb, true));
        if !matches!(verb, "allow" | "warn") {
            continue;
        }
        let next =
            declarations.get(declarations.partition_point(|span| span.end <= directive.span.start));
        let bytes = if is_whole_file {
            0..u32::MAX
        } else {
            next.map_or(0..0, |span| span.start..span.end)
        };
        for name in names.trim_end_matches(')').split(',') {
            match named(name.trim()) {
                Err(message) => {
                    diagnostics.error(directive.span, message);
                }
                Ok(lints) => overrides.extend(lints.into_iter().map(|lint| LintOverride {
                    lint,
                    is_enabled: verb == "warn",
                    is_named: name.trim() == lint.name(),
                    file: directive.span.file,
                    bytes: bytes.clone(),
                })),
            }
        }
    }
}
