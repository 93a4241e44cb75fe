//! What `rml check --determinacy` says of each relation.

mod judgements;

use std::collections::BTreeSet;

use crate::base::graph;
use crate::base::source::{Sources, Span};
use crate::ir::{self, FnId};
use crate::optimise::Compiled;
use crate::optimise::ownership::copies::{CertainCopy, OtherOwner, certain_copies};
use crate::program::{Abilities, Body, DefId, Definition, Reduction, Refocusing, Role};

pub fn determinacy(compiled: &Compiled, sources: &Sources) -> String {
    let program = &compiled.program;
    let written = program.plain().filter(|(_, it)| !it.is_val && !it.rules().is_empty());
    let reductions =
        program.written_reductions().map(|it| (it.step, &program.definitions[it.step]));
    let mut relations: Vec<_> = written.chain(reductions).collect();
    relations.sort_by_key(|(_, definition)| definition.name.span);
    let copies = certain_copies(compiled);
    let (mut text, abilities) = (String::new(), Abilities::new(program));
    for (id, definition) in relations {
        let file = &sources[definition.name.span.file];
        let line = file.line(definition.name.span.start as usize);
        text += &format!("{}:{line}: {}\n", file.name, definition.name);
        let failure =
            if compiled.functions[id.into()].can_fail { "can fail" } else { "cannot fail" };
        let remarks = match program.reductions.iter().find(|it| it.step == id) {
            Some(reduction) => refocusing(reduction, definition, sources),
            None => [
                judgements::lines(program, &abilities, id, sources),
                vec![failure.to_owned()],
                backtracking(compiled, id, sources),
                vec![stack(compiled, id)],
            ]
            .concat(),
        };
        for remark in remarks.into_iter().chain(copies_in(compiled, &copies, id, sources)) {
            text += &format!("  {remark}\n");
        }
    }
    text
}

/// Of a reduction or a transition, those of its repeated step.
fn copies_in(
    compiled: &Compiled,
    copies: &[CertainCopy],
    id: DefId,
    sources: &Sources,
) -> BTreeSet<String> {
    let (program, functions) = (&compiled.program, &compiled.functions);
    let derived = program.reductions.iter().find(|it| it.step == id).and_then(|it| it.derived);
    let is_run = derived.map(|it| graph::reachable(&ir::call_graph(functions), [it.star.into()]));
    let written = |function: FnId| {
        let origin = functions[function].origin;
        program.definitions[origin].copy_of.unwrap_or(origin)
    };
    let is_own = |copy: &&CertainCopy| match &is_run {
        Some(is_run) => {
            is_run[copy.function] && program.definitions[written(copy.function)].role != Role::Plain
        }
        None => written(copy.function) == id,
    };
    let line = |copy: &CertainCopy| {
        let callee = &program.definitions[functions[copy.callee].origin];
        let site = match callee.body {
            Body::Update(_) => {
                format!("at {}", place(callee.name.span, &program.definitions[id], sources))
            }
            _ => format!("for `{}`", program.definitions[written(copy.callee)].name),
        };
        let what = copy.variable.as_ref().map_or("a value".to_owned(), |name| format!("`{name}`"));
        let why = match copy.owner {
            OtherOwner::Caller => "it is borrowed, since no rule that calls this can give it up",
            OtherOwner::Later => {
                "the old value is used afterwards, or by a later rule if this one fails"
            }
            OtherOwner::Constant => "it is a constant",
        };
        format!("copies {what} {site}: {why}")
    };
    copies.iter().filter(is_own).map(line).collect()
}

fn refocusing(reduction: &Reduction, step: &Definition, sources: &Sources) -> Vec<String> {
    let star = format!("{}_star", step.name);
    match &reduction.refocusing {
        Refocusing::Never(why) => vec![format!("{star} starts each step from the root: {why}")],
        Refocusing::Except(obstacles) => {
            let line = |(span, why): &(Span, String)| {
                format!("but goes to the root for {}: {why}", place(*span, step, sources))
            };
            [format!("{star} refocuses")].into_iter().chain(obstacles.iter().map(line)).collect()
        }
    }
}

/// One written rule may have several versions, which have its span.
fn rule_title(definition: &Definition, span: Span, sources: &Sources) -> String {
    if span == Span::NOWHERE {
        return "the hypotheses".to_owned();
    }
    let mut rules: Vec<_> = definition.rules().iter().filter(|rule| rule.is_written()).collect();
    rules.dedup_by_key(|rule| rule.span);
    let index = rules.iter().position(|rule| rule.span == span).unwrap_or(0);
    let name = rules.get(index).and_then(|rule| rule.name.as_ref());
    let name = name.map_or((index + 1).to_string(), |name| format!("`{name}`"));
    format!("rule {name} ({})", place(span, definition, sources))
}

/// An extension is in another file than its definition.
fn place(span: Span, definition: &Definition, sources: &Sources) -> String {
    let (file, line) = (&sources[span.file], sources[span.file].line(span.start as usize));
    if span.file == definition.name.span.file {
        format!("line {line}")
    } else {
        format!("{}:{line}", file.name)
    }
}

fn backtracking(compiled: &Compiled, id: DefId, sources: &Sources) -> Vec<String> {
    let definition = &compiled.program.definitions[id];
    let span = |index: usize| definition.rules()[index].span;
    let pairs: BTreeSet<_> =
        compiled.backtracking[id].iter().map(|&(from, to)| [span(from), span(to)]).collect();
    if pairs.is_empty() {
        return vec!["does not backtrack".to_owned()];
    }
    let titles =
        pairs.into_iter().map(|pair| pair.map(|rule| rule_title(definition, rule, sources)));
    titles.map(|[from, to]| format!("backtracks from {from} to {to}")).collect()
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
