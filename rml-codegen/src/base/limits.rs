//! Bounds on input, which keep time, memory and stack in check. docs/diagnostics.md lists them.

/// Bytes in one file.
pub const FILE_SIZE: usize = 16 << 20;
/// Levels of a term, a goal or brackets; also the length of a list pattern.
pub const NESTING: usize = 2_000;
/// Levels of a type. rustc gives up on traits a little above this.
pub const TYPE_DEPTH: usize = 40;
/// Parts of a type, with every abbreviation written out.
pub const TYPE_SIZE: usize = 2_000;
/// Premises, calls and parts of patterns in one rule.
pub const RULE_SIZE: usize = 10_000;
/// The same, in one relation.
pub const RELATION_SIZE: usize = 200_000;
/// Elements of a tuple, fields of a constructor, and arguments or results of a relation.
pub const WIDTH: usize = 255;
/// Passes that the judgements of one program are split into.
pub const PASSES: usize = 1_000;
/// Rules that the alternatives in the patterns of one rule stand for.
pub const VERSIONS: usize = 1_024;
/// Kinds of position in a context, with the contexts in it written out.
pub const CONTEXT_STATES: usize = 200;
/// Alternatives at one such position.
pub const CONTEXT_WIDTH: usize = 2_000;
/// Contexts that a context nests one inside another.
pub const CONTEXT_NESTING: usize = 20;
/// Errors reported in one run.
pub const ERRORS: usize = 50;
/// Warnings reported by the command, and by a build script or a macro, whose output is harder to page.
pub const WARNINGS: usize = 10_000;
pub const WARNINGS_IN_A_BUILD: usize = 100;
/// The stack that the compiler runs on; the system provides only what is touched.
pub const STACK: usize = if usize::BITS < 64 { 256 << 20 } else { 1 << 30 };
