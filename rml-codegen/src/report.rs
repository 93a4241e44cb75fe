//! What `rml check --determinacy` says of each relation.

use std::fmt::Write;

use crate::compile::Compiled;
use crate::program::{DefId, Definition};
use crate::source::Sources;

pub fn determinacy(compiled: &Compiled, sources: &Sources) -> String {
    let program = &compiled.program;
    let is_written = |definition: &Definition| {
        !definition.is_val && definition.copy_of.is_none() && !definition.rules().is_empty()
    };
    let mut relations: Vec<_> =
        program.definitions.iter().filter(|(_, definition)| is_written(definition)).collect();
    relations.sort_by_key(|(_, definition)| definition.name.span);
    let mut text = String::new();
    for (id, definition) in relations {
        let file = &sources[definition.name.span.file];
        let _ = writeln!(
            text,
            "{}:{}: {}",
            file.name,
            file.line(definition.name.span.start as usize),
            definition.name
        );
        let failure =
            if compiled.functions[id.into()].can_fail { "can fail" } else { "cannot fail" };
        for line in [
            vec![failure.to_owned()],
            backtracking(compiled, id, sources),
            vec![stack(compiled, id)],
        ]
        .concat()
        {
            let _ = writeln!(text, "  {line}");
        }
    }
    text
}

fn backtracking(compiled: &Compiled, id: DefId, sources: &Sources) -> Vec<String> {
    let rule = |index: usize| {
        let rule = &compiled.program.definitions[id].rules()[index];
        let name = rule.name.as_ref().map_or((index + 1).to_string(), |name| format!("`{name}`"));
        format!("rule {name} (line {})", sources[rule.span.file].line(rule.span.start as usize))
    };
    let pairs = compiled.backtracking[id]
        .iter()
        .map(|&(from, to)| format!("backtracks from {} to {}", rule(from), rule(to)));
    if compiled.backtracking[id].is_empty() {
        vec!["does not backtrack".to_owned()]
    } else {
        pairs.collect()
    }
}

fn stack(compiled: &Compiled, id: DefId) -> String {
    let program = &compiled.program;
    let Some(recursive) = compiled.recursion.reaches_cycle[id.into()] else {
        return "runs in constant stack".to_owned();
    };
    let origin = compiled.functions[recursive].origin;
    let origin = program.definitions[origin].copy_of.unwrap_or(origin);
    if origin == id {
        return "uses stack: it recurses outside tail position".to_owned();
    }
    let recursive = &program.definitions[origin];
    format!(
        "uses stack: it calls `{}`, which recurses",
        program.qualified(&recursive.name, recursive.module, program.definitions[id].module)
    )
}
