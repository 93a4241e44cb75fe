//! The names of the warnings, and which of them are on.

use std::collections::BTreeSet;

use super::diagnostic::closest;

/// In the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lint {
    UnreachableRule,
    UnusedVariable,
    UnusedRelation,
    UnusedImport,
    MisspeltConstructor,
    StrayAmpersand,
    UncoveredCase,
    OverlappingRules,
    AmbiguousDecomposition,
    StuckTerm,
    CapturedVariable,
    ReboundVariable,
    ResetEntity,
    RepeatedPremise,
    DoubtfulEncoding,
    CapturedMacroVariable,
}

const NAMES: [(Lint, &str); 16] = [
    (Lint::UnreachableRule, "unreachable-rule"),
    (Lint::UnusedVariable, "unused-variable"),
    (Lint::UnusedRelation, "unused-relation"),
    (Lint::UnusedImport, "unused-import"),
    (Lint::MisspeltConstructor, "misspelt-constructor"),
    (Lint::StrayAmpersand, "stray-ampersand"),
    (Lint::UncoveredCase, "uncovered-case"),
    (Lint::OverlappingRules, "overlapping-rules"),
    (Lint::AmbiguousDecomposition, "ambiguous-decomposition"),
    (Lint::StuckTerm, "stuck-term"),
    (Lint::CapturedVariable, "captured-variable"),
    (Lint::ReboundVariable, "rebound-variable"),
    (Lint::ResetEntity, "reset-entity"),
    (Lint::RepeatedPremise, "repeated-premise"),
    (Lint::DoubtfulEncoding, "doubtful-encoding"),
    (Lint::CapturedMacroVariable, "captured-macro-variable"),
];

const OFF_BY_DEFAULT: [Lint; 3] =
    [Lint::UncoveredCase, Lint::AmbiguousDecomposition, Lint::StuckTerm];

impl Lint {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Whether it is newer than the first release, so that builds which deny warnings have passed
    /// without it.
    pub fn is_advisory(self) -> bool {
        self > Self::StuckTerm
    }
}

/// The warnings that a name stands for: one, or `all`.
pub fn named(name: &str) -> Result<Vec<Lint>, String> {
    let lints: Vec<Lint> = NAMES
        .iter()
        .filter(|known| known.1 == name || name == "all")
        .map(|known| known.0)
        .collect();
    if !lints.is_empty() {
        return Ok(lints);
    }
    let names = NAMES.map(|known| known.1);
    Err(match closest(name, names) {
        Some(known) => format!("unknown warning `{name}`; did you mean `{known}`?"),
        None => format!("unknown warning `{name}`; there are {}, and all", names.join(", ")),
    })
}

/// Which warnings are on, before any comment in the source changes that.
#[derive(Clone, Debug)]
pub struct Levels {
    enabled: BTreeSet<Lint>,
    /// Those that were switched on by their own names.
    named: BTreeSet<Lint>,
    pub deny: bool,
}

impl Default for Levels {
    fn default() -> Self {
        let enabled = NAMES
            .iter()
            .map(|known| known.0)
            .filter(|lint| !OFF_BY_DEFAULT.contains(lint))
            .collect();
        Self { enabled, named: BTreeSet::new(), deny: false }
    }
}

impl Levels {
    pub fn is_enabled(&self, lint: Lint) -> bool {
        self.enabled.contains(&lint)
    }

    pub fn is_named(&self, lint: Lint) -> bool {
        self.named.contains(&lint)
    }

    pub fn set(&mut self, name: &str, is_enabled: bool) -> Result<(), String> {
        for lint in named(name)? {
            if is_enabled {
                self.enabled.insert(lint);
                self.named.extend((name == lint.name()).then_some(lint));
            } else {
                self.enabled.remove(&lint);
            }
        }
        Ok(())
    }
}
