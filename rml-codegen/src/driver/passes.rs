//! The passes, in order.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::analysis::effects::EffectAnalysis;
use crate::base::diagnostic::{Diagnostics, Reported, Severity, count};
use crate::base::ids::Table;
use crate::base::lint::{Levels, Lint};
use crate::base::source::{Sources, Span};
use crate::base::{graph, limits};
use crate::check::{infer, lint, resolve, slips};
use crate::elaborate::{
    binders, dynamics, errors, groups, inspection, judgements, records, small_step, span_fields,
    threading, unknowns,
};
use crate::emit::check_attributes;
use crate::ir::layout::Layouts;
use crate::ir::{self, FnId, Functions};
use crate::lower::{self, memoise, specialise};
use crate::optimise::{
    Compiled, constants, expectations, inlining, ownership, partial_inlining, sharing,
    stack_checks, tail_calls,
};
use crate::program::{LIBRARY, ModuleId, Program, library};
use crate::syntax::Text;
use crate::syntax::load::{self, Input, Loaded};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Where `with` looks after the importing file's folder.
    pub include: Vec<PathBuf>,
    /// Modules of which only the interface counts, each with the path of a Rust module.
    pub bindings: Vec<(String, String)>,
    /// The path by which a generated file reaches the runtime, if not `::rml_runtime`.
    pub runtime: Option<String>,
    pub levels: Levels,
    /// Cargo shows the warnings, so there should be few.
    pub is_in_build: bool,
    /// Tries every rule on its own. That changes what adjacent rules share, and serves only to measure.
    pub skips_determinacy: bool,
    /// The reduction or transition that a stepper runs.
    pub stepped: Option<String>,
    /// The rules tell an inspector what they do.
    pub inspects: bool,
    /// The names in a macro's body that the caller of a `macro_rules!` wrote, in order.
    pub callers_names: Vec<Span>,
}

/// What one run has read, and what it has to say.
#[derive(Default)]
pub struct Session<'a> {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub observer: Observer<'a>,
}

/// The program between two passes.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    /// The one that has just run.
    pub pass: &'static str,
    pub program: &'a Program,
    /// From `lower` on.
    pub functions: Option<&'a Functions>,
}

/// Whoever wants to see each stage.
#[derive(Default)]
pub struct Observer<'a>(pub Option<&'a mut dyn FnMut(Stage<'_>)>);

impl Observer<'_> {
    fn after(&mut self, pass: &'static str, program: &Program, functions: Option<&Functions>) {
        if let Some(observe) = &mut self.0 {
            observe(Stage { pass, program, functions });
        }
    }
}

/// The passes recurse as deep as the input nests, which the limits bound.
pub fn on_large_stack<T>(run: impl FnOnce() -> T) -> T {
    stacker::grow(limits::STACK, run)
}

/// From text to typed core relations. Nothing after this can refuse a program.
pub fn check(
    inputs: Vec<Input>,
    options: &Options,
    session: &mut Session<'_>,
) -> Result<Program, Reported> {
    let program = load_and_elaborate(inputs, options, session);
    let diagnostics = &mut session.diagnostics;
    if program.is_err() {
        // An error may be all that is behind a warning, and the switches may not have been read.
        // But a wrong encoding may be what is behind the error.
        let kept = [Severity::Error, Severity::Warning(Lint::DoubtfulEncoding)];
        diagnostics.all.retain(|diagnostic| kept.contains(&diagnostic.severity));
        return program;
    }
    let warnings = diagnostics.deniable_count();
    if options.levels.deny && warnings > 0 {
        diagnostics.error(None, format!("{}, and warnings are denied", count(warnings, "warning")));
    }
    diagnostics.checkpoint().and(program)
}

fn load_and_elaborate(
    inputs: Vec<Input>,
    options: &Options,
    Session { sources, diagnostics, observer }: &mut Session<'_>,
) -> Result<Program, Reported> {
    let (loaded, roots) = load::load(
        library::interface(),
        inputs,
        &options.include,
        &options.bindings,
        sources,
        diagnostics,
    );
    diagnostics.checkpoint()?;
    if !options.inspects {
        return to_core(&loaded, roots, options, sources, false, diagnostics, observer);
    }
    // The marks would mislead the warnings, so those come from the plain program.
    to_core(
        &loaded,
        roots.clone(),
        options,
        sources,
        false,
        diagnostics,
        &mut Observer::default(),
    )?;
    let mut again = Diagnostics::default();
    to_core(&loaded, roots, options, sources, true, &mut again, observer)
        .inspect_err(|_| diagnostics.all.append(&mut again.all))
}

fn to_core(
    loaded: &Table<ModuleId, Loaded>,
    roots: Vec<ModuleId>,
    options: &Options,
    sources: &Sources,
    is_inspected: bool,
    diagnostics: &mut Diagnostics,
    observer: &mut Observer<'_>,
) -> Result<Program, Reported> {
    let mut after = |pass, program: &Program| observer.after(pass, program, None);
    // Every name has a meaning, and calls in expressions are premises.
    let resolved = |revised: &BTreeSet<Span>, diagnostics: &mut Diagnostics| {
        let mut program = resolve::resolve(loaded, roots.clone(), revised, diagnostics);
        bind_modules(&mut program, options, diagnostics);
        program
    };
    let mut program = resolved(&BTreeSet::new(), diagnostics);
    after("resolve", &program);
    // Every expression has a type.
    infer::infer(&mut program, &|it| resolved(it, &mut Diagnostics::default()), diagnostics);
    after("infer", &program);
    if diagnostics.checkpoint().is_err() {
        slips::explain(&program, sources, diagnostics);
    } else {
        lint::lint_variables(&program, diagnostics);
        // Selections are patterns and calls, and each update is a relation.
        records::elaborate(&mut program);
        after("records", &program);
        // `...`, `if`, `else` and `try` are calls.
        groups::outline(&mut program, is_inspected, diagnostics);
        errors::refuse_as_values(&mut program, diagnostics);
        after("groups", &program);
        dynamics::record(&mut program);
        binders::add_variables(&mut program, diagnostics);
        after("binders", &program);
        // Entities and hypotheses are arguments and results.
        threading::thread(&mut program, diagnostics);
        after("threading", &program);
    }
    if diagnostics.checkpoint().is_ok() {
        // Every variable is bound once, before it is used.
        judgements::schedule(&mut program, diagnostics);
        after("judgements", &program);
    }
    let wanted = lint::Wanted::new(loaded, &options.levels, diagnostics);
    if diagnostics.checkpoint().is_ok() {
        let openness = unknowns::open_datatypes(&mut program);
        lint::lint(&program, &wanted, diagnostics);
        lint::warn_of_captures(&program, &options.callers_names, diagnostics);
        // No constant can leave its scope.
        binders::add_checks(&mut program);
        after("escapes", &program);
        // If it is asked for, rules say how far they have come.
        if is_inspected {
            inspection::mark_rules(&mut program, sources);
        }
        after("inspect-rules", &program);
        // Following and unifying unknowns are premises like any other.
        if let Some(openness) = openness {
            unknowns::rewrite(&mut program, &openness);
        }
        after("unknowns", &program);
        lint::lint_effects(&program, &wanted, diagnostics);
        // A caught error undoes what entities did, and an error has a place.
        errors::finish(&mut program);
        after("places", &program);
    }
    // Every type parameter has its bounds.
    infer::bound(&mut program, diagnostics);
    after("bounds", &program);
    diagnostics.checkpoint()?;
    // No premise has several answers: searching and stepping are relations.
    span_fields::expose(&mut program);
    small_step::elaborate(&mut program, &wanted, diagnostics);
    span_fields::hide(&mut program);
    infer::bound_derived(&mut program, diagnostics);
    after("small-step", &program);
    check_attributes(&program, diagnostics);
    wanted.filter(diagnostics);
    diagnostics.checkpoint().map(|()| program)
}

/// From core relations to functions. With `keeps_all`, those that nothing uses stay too.
pub fn optimise(
    mut program: Program,
    options: &Options,
    keeps_all: bool,
    observer: &mut Observer<'_>,
) -> Compiled {
    // In an inspected program, calls say how they begin and end.
    inspection::finish(&mut program);
    observer.after("inspect-calls", &program, None);
    // Relations that are passed by name are called directly, and no scope check waits for its type.
    binders::settle_checks(&mut program);
    specialise::specialise(&mut program);
    observer.after("specialise", &program, None);
    // No recursive test looks at a cell twice.
    memoise::memoise(&mut program);
    observer.after("memoise", &program, None);

    let mut after = |pass, program: &Program, functions: &Functions| {
        observer.after(pass, program, Some(functions));
    };
    let (effects, mut layouts) = (EffectAnalysis::new(&program), Layouts::new(&program));
    // Each relation is a tree of tests and calls, and it is known which can fail.
    let lower::Lowered { mut functions, backtracking } =
        lower::lower(&program, &effects, !options.skips_determinacy);
    drop_unused(&program, &mut functions, keeps_all);
    after("lower", &program, &functions);
    // An `if` is a branch of its rule.
    inlining::inline_conditionals(&program, &mut functions);
    drop_unused(&program, &mut functions, keeps_all);
    after("inlining", &program, &functions);
    // A closed term is built once for each thread.
    constants::hoist(&program, &layouts, &mut functions);
    after("constants", &program, &functions);
    // No cycle consists of tail calls alone.
    tail_calls::make_loops(&mut program, &mut layouts, &mut functions);
    drop_unused(&program, &mut functions, keeps_all);
    after("tail-calls", &program, &functions);
    // A premise that expects one constructor of a recursive call gets its fields.
    expectations::specialise_on_results(&program, &layouts, &mut functions);
    let mut is_used = drop_unused(&program, &mut functions, keeps_all);
    after("expectations", &program, &functions);
    // Every use of a variable is a move, a borrow or a clone.
    ownership::decide(&program, &layouts, &mut functions);
    after("ownership", &program, &functions);
    // A traversal that changes nothing allocates nothing.
    sharing::keep_unchanged_nodes(&program, &layouts, &mut functions);
    after("sharing", &program, &functions);
    // Every cycle of calls checks the stack.
    let recursion = stack_checks::place_stack_checks(&program, &mut functions);
    after("stack-checks", &program, &functions);
    // The leaves of a tree cost no call.
    partial_inlining::split_base_cases(&mut functions, &recursion);
    partial_inlining::inline_flat_tests(&program, &mut functions);
    after("partial-inlining", &program, &functions);
    // A value is matched once, where that takes no more work.
    ownership::by_value::match_once(&layouts, &mut functions);
    after("by-value", &program, &functions);
    for _ in is_used.len()..functions.len() {
        is_used.push(true);
    }
    Compiled { program, layouts, effects, functions, is_used, backtracking, recursion }
}

fn drop_unused(program: &Program, functions: &mut Functions, keeps_all: bool) -> Table<FnId, bool> {
    let roots = program.definitions.iter().filter(|(_, definition)| {
        definition.module != LIBRARY && (keeps_all || definition.export.is_some())
    });
    let roots = roots.map(|(id, _)| id).chain(program.stepping_entries()).chain(program.goals());
    let is_used = graph::reachable(&ir::use_graph(functions), roots.map(FnId::from));
    for id in functions.ids().filter(|&id| !is_used[id]) {
        functions[id].body = None;
    }
    is_used
}

fn bind_modules(program: &mut Program, options: &Options, diagnostics: &mut Diagnostics) {
    for (name, path) in &options.bindings {
        let module = program
            .modules
            .values_mut()
            .skip(1)
            .find(|module| module.is_interface_only && *module.name.text == **name);
        let mistake = match module {
            None => {
                "no imported module of that name has an interface that Rust can provide".to_owned()
            }
            Some(_) if !resolve::is_rust_path(path, false) => {
                format!("{path:?} is not a Rust path")
            }
            Some(module) => {
                module.binding = Some(Text { text: path.clone(), span: module.name.span });
                continue;
            }
        };
        diagnostics.error(None, format!("cannot bind `{name}`: {mistake}"));
    }
}
