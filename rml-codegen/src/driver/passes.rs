//! The passes, in order.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::analysis::effects::EffectAnalysis;
use crate::base::diagnostic::{Diagnostics, Reported, Severity};
use crate::base::ids::Table;
use crate::base::source::Sources;
use crate::base::{graph, limits};
use crate::check::lint::Levels;
use crate::check::{infer, lint, resolve};
use crate::elaborate::{
    binders, dynamics, inspection, judgements, small_step, threading, unknowns,
};
use crate::ir::layout::Layouts;
use crate::ir::{self, FnId, Functions};
use crate::lower;
use crate::lower::{memoise, specialise};
use crate::optimise::stack_checks::Recursion;
use crate::optimise::{constants, ownership, partial_inlining, sharing, stack_checks, tail_calls};
use crate::program::{DefId, LIBRARY, ModuleId, Program};
use crate::syntax::Text;
use crate::syntax::load;
use crate::syntax::load::{Input, Loaded};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Where `with` looks after the importing file's folder.
    pub include: Vec<PathBuf>,
    /// Modules that are only an interface, each with the path of a Rust module.
    pub bindings: Vec<(String, String)>,
    pub levels: Levels,
    /// Cargo shows the warnings, so there should be few.
    pub is_in_build: bool,
    /// Tries every rule on its own. That changes what adjacent rules share, and serves only to measure.
    pub skips_determinacy: bool,
    /// The reduction or transition that a stepper runs.
    pub stepped: Option<String>,
    /// The rules tell an inspector what they do.
    pub inspects: bool,
}

/// What one run has read, and what it has to say.
#[derive(Default)]
pub struct Session {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
}

pub struct Compiled {
    pub program: Program,
    pub layouts: Layouts,
    pub effects: EffectAnalysis,
    pub functions: Functions,
    pub is_used: Table<FnId, bool>,
    pub backtracking: Table<DefId, BTreeSet<(usize, usize)>>,
    pub recursion: Recursion,
}

/// The passes recurse as deep as the input nests, which the limits bound.
pub fn on_large_stack<T>(run: impl FnOnce() -> T) -> T {
    stacker::grow(limits::STACK, run)
}

/// From text to typed core relations. Nothing after this can refuse a program.
pub fn check(
    inputs: Vec<Input>,
    options: &Options,
    session: &mut Session,
) -> Result<Program, Reported> {
    let Session { sources, diagnostics } = session;
    let program = elaborate(inputs, options, sources, diagnostics).inspect_err(|_| {
        // An error may be all that is behind a warning, and the switches may not have been read.
        diagnostics.all.retain(|diagnostic| diagnostic.severity == Severity::Error);
    })?;
    let warnings =
        diagnostics.all.iter().filter(|diagnostic| diagnostic.severity != Severity::Error).count();
    if options.levels.deny && warnings > 0 {
        diagnostics.error(
            None,
            format!(
                "{}, and warnings are denied",
                crate::base::diagnostic::count(warnings, "warning")
            ),
        );
    }
    diagnostics.checkpoint().map(|()| program)
}

fn elaborate(
    inputs: Vec<Input>,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Reported> {
    let (loaded, roots) = load::load(inputs, &options.include, sources, diagnostics);
    diagnostics.checkpoint()?;
    let program = to_core(&loaded, roots.clone(), options, None, diagnostics)?;
    if !options.inspects {
        return Ok(program);
    }
    // The marks would mislead the warnings, so those come from the plain program.
    let mut again = Diagnostics::default();
    to_core(&loaded, roots, options, Some(sources), &mut again)
        .inspect_err(|_| diagnostics.all.append(&mut again.all))
}

/// With the sources, the program is marked for inspection.
fn to_core(
    loaded: &Table<ModuleId, Loaded>,
    roots: Vec<ModuleId>,
    options: &Options,
    inspected: Option<&Sources>,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Reported> {
    // Every name has a meaning, and calls in expressions are premises.
    let mut program = resolve::resolve(loaded, roots, diagnostics);
    bind_modules(&mut program, options, diagnostics);
    // Every expression has a type.
    infer::infer(&mut program, diagnostics);
    if diagnostics.checkpoint().is_ok() {
        dynamics::record(&mut program);
        binders::add_variables(&mut program, diagnostics);
        // Entities and hypotheses are arguments and results.
        threading::thread(&mut program, diagnostics);
    }
    if diagnostics.checkpoint().is_ok() {
        // Every variable is bound once, before it is used.
        judgements::schedule(&mut program, diagnostics);
    }
    let wanted = lint::Wanted::new(loaded, &options.levels, diagnostics);
    if diagnostics.checkpoint().is_ok() {
        let openness = unknowns::open_datatypes(&mut program);
        lint::lint(&program, &wanted, diagnostics);
        // No constant can leave its scope.
        binders::add_checks(&mut program);
        // If it is asked for, rules say how far they have come.
        inspected.into_iter().for_each(|sources| inspection::mark_rules(&mut program, sources));
        // Following and unifying unknowns are premises like any other.
        if let Some(openness) = openness {
            unknowns::rewrite(&mut program, &openness);
        }
    }
    // Every type parameter has its bounds.
    infer::bound(&mut program, diagnostics);
    diagnostics.checkpoint()?;
    // No premise has several answers: searching and stepping are relations.
    small_step::elaborate(&mut program, &wanted, diagnostics);
    wanted.filter(diagnostics);
    diagnostics.checkpoint().map(|()| program)
}

/// From core relations to functions. With `keeps_all`, those that nothing uses stay too.
pub fn optimise(mut program: Program, options: &Options, keeps_all: bool) -> Compiled {
    // In an inspected program, calls say how they begin and end.
    inspection::finish(&mut program);
    // Relations that are passed by name are called directly.
    specialise::specialise(&mut program);
    // No recursive test looks at a cell twice.
    memoise::add_notes(&mut program);
    let (effects, mut layouts) = (EffectAnalysis::new(&program), Layouts::new(&program));
    // Each relation is a tree of tests and calls, and it is known which can fail.
    let lower::Lowered { mut functions, backtracking } =
        lower::lower(&program, &effects, !options.skips_determinacy);
    drop_unused(&program, &mut functions, keeps_all);
    constants::hoist(&program, &layouts, &mut functions);
    // No cycle consists of tail calls alone.
    tail_calls::make_loops(&mut program, &mut layouts, &mut functions);
    let mut is_used = drop_unused(&program, &mut functions, keeps_all);
    // Every use of a variable is a move, a borrow or a clone.
    ownership::decide(&program, &layouts, &mut functions);
    sharing::keep_unchanged_nodes(&layouts, &mut functions);
    // Every cycle of calls checks the stack.
    let recursion = stack_checks::place_stack_checks(&program, &mut functions);
    partial_inlining::split_off(&mut functions, &recursion);
    partial_inlining::inline_flat_tests(&program, &mut functions);
    (is_used.len()..functions.len()).for_each(|_| _ = is_used.push(true));
    Compiled { program, layouts, effects, functions, is_used, backtracking, recursion }
}

fn drop_unused(program: &Program, functions: &mut Functions, keeps_all: bool) -> Table<FnId, bool> {
    let roots = program.definitions.iter().filter(|(_, definition)| {
        definition.module != LIBRARY && (keeps_all || definition.export.is_some())
    });
    let roots = roots.map(|(id, _)| id).chain(program.stepping_entries()).chain(program.goals());
    let is_used = graph::reachable(&ir::use_graph(functions), roots.map(FnId::from));
    functions.ids().filter(|&id| !is_used[id]).for_each(|id| functions[id].body = None);
    is_used
}

fn bind_modules(program: &mut Program, options: &Options, diagnostics: &mut Diagnostics) {
    for (name, path) in &options.bindings {
        let module = program
            .modules
            .values_mut()
            .skip(1)
            .find(|module| module.is_interface_only && *module.name.text == **name);
        match module {
            None => {
                _ = diagnostics.error(
                    None,
                    format!(
                        "cannot bind `{name}`: no imported module of that name is only an interface"
                    ),
                )
            }
            Some(_) if !resolve::is_rust_path(path, false) => {
                _ = diagnostics
                    .error(None, format!("cannot bind `{name}`: {path:?} is not a Rust path"))
            }
            Some(module) => {
                module.binding = Some(Text { text: path.clone(), span: module.name.span })
            }
        }
    }
}
