//! Variables that a `macro_rules!` and its caller both name. Rust would keep them apart, but gives a
//! procedural macro no means to.

use crate::base::diagnostic::Diagnostics;
use crate::base::lint::Lint;
use crate::base::source::Span;
use crate::program::{ExpKind, Program};

/// `callers` holds, in order, the names in a macro's body that were written outside the call.
pub fn warn_of_captures(program: &Program, callers: &[Span], diagnostics: &mut Diagnostics) {
    if callers.is_empty() {
        return;
    }
    let is_callers = |span: Span| callers.binary_search(&span).is_ok();
    for rule in program.as_written().flat_map(|(_, definition)| definition.rules()) {
        let mut warn = |name: &str, first: Span, other: Span| {
            let is_name = |span: Span| (span.end - span.start) as usize == name.len();
            if is_name(first) && is_name(other) && is_callers(first) != is_callers(other) {
                let (caller, own) = if is_callers(first) { (first, other) } else { (other, first) };
                let message = format!("this `{name}` is the same variable as the macro's `{name}`");
                diagnostics
                    .warning(Lint::CapturedMacroVariable, caller, message)
                    .note(own, "the macro names it here")
                    .help("rename one of them; to share a variable, pass its name to the macro");
            }
        };
        rule.for_each_exp(&mut |exp| {
            if let ExpKind::Local(local) = exp.kind
                && let Some(name) = &rule.locals[local].name
            {
                warn(&name.text, name.span, exp.span);
            }
        });
        // A name that is bound again hides the earlier variable.
        let names: Vec<_> = rule.locals.values().flat_map(|local| &local.name).collect();
        for (index, name) in names.iter().enumerate() {
            if let Some(earlier) = names[..index].iter().rfind(|it| it.text == name.text) {
                warn(&name.text, earlier.span, name.span);
            }
        }
    }
}
