//! Name resolution: from syntax to core relations.
//!
//! Takes the loaded modules, and gives a `Program` in which only declarations have types.
//! Afterwards every name is an id, calls in expressions are premises, extensions have joined what
//! they extend, and `strict` and alternatives in patterns are written out as rules. What could not
//! be resolved is reported, and an error node stands in its place.
//!
//! All modules are declared before any type or rule is resolved, so order does not matter.

mod declare;
mod entities;
mod extensions;
mod modules;
mod outcome;
mod reductions;
mod rules;
mod scope;
mod strict;
mod types;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use scope::Scope;

use crate::base::diagnostic::Diagnostics;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::program::types::Scheme;
use crate::program::{Body, DataId, DefId, ModuleId, Program};
use crate::syntax::load::Loaded;
use crate::syntax::{self, Declaration};

struct Resolver<'a> {
    loaded: &'a Table<ModuleId, Loaded>,
    diagnostics: &'a mut Diagnostics,
    program: Program,
    scopes: Table<ModuleId, Scope>,
    aliases: Vec<PendingAlias<'a>>,
    /// Those of the declaration, then those of each extension, with the names that it gives the parameters.
    constructors: Table<DataId, Vec<Constructors<'a>>>,
    definitions: Table<DefId, PendingDefinition<'a>>,
    /// The judgements that `and` joins.
    groups: BTreeMap<(ModuleId, usize), Vec<DefId>>,
    /// Each with its number among the program's.
    reductions: Vec<(usize, &'a syntax::Reduction)>,
    /// Each importer with a module that it has mentioned.
    used_imports: BTreeSet<(ModuleId, ModuleId)>,
    /// The doubtful calls and built-ins that inference has found to be none.
    revised: &'a BTreeSet<Span>,
    /// For a dynamic, that of the lists of its members.
    list_dynamics: BTreeMap<DefId, DefId>,
}

type Constructors<'a> = (Place, &'a syntax::TypeName, &'a [syntax::Constructor]);

/// Where something is written, which decides what it can see.
#[derive(Clone, Copy)]
struct Place {
    module: ModuleId,
    in_interface: bool,
}

struct PendingAlias<'a> {
    place: Place,
    declaration: &'a Declaration,
    name: &'a syntax::TypeName,
    ty: &'a syntax::Type,
    state: AliasState,
}

enum AliasState {
    Waiting,
    Expanding,
    Done(Scheme),
}

#[derive(Default)]
struct PendingDefinition<'a> {
    /// The type in the interface, and whether it is that of a relation.
    specified: Option<(&'a syntax::Type, bool)>,
    defined: Option<&'a Declaration>,
    extensions: Vec<(ModuleId, &'a syntax::Rules)>,
    /// The names that its signature gives to arguments and to results.
    labels: [Vec<Option<Rc<str>>>; 2],
}

pub fn resolve(
    loaded: &Table<ModuleId, Loaded>,
    roots: Vec<ModuleId>,
    revised: &BTreeSet<Span>,
    diagnostics: &mut Diagnostics,
) -> Program {
    let mut resolver = Resolver {
        loaded,
        diagnostics,
        program: Program { roots, ..Program::default() },
        scopes: Table::default(),
        aliases: Vec::new(),
        constructors: Table::default(),
        definitions: Table::default(),
        groups: BTreeMap::new(),
        reductions: Vec::new(),
        used_imports: BTreeSet::new(),
        revised,
        list_dynamics: BTreeMap::new(),
    };
    for module in loaded.ids() {
        resolver.declare_module(module);
    }
    resolver.declare_extensions();
    resolver.refuse_interface_cycles();
    resolver.bind_extern_modules();
    resolver.resolve_aliases();
    resolver.resolve_constructors();
    for definition in resolver.program.definitions.ids() {
        resolver.resolve_signatures(definition);
    }
    resolver.resolve_entity_types();
    resolver.hide_internal_built_ins();
    for definition in resolver.program.definitions.ids() {
        if let Some(rules) = rules::resolve(&mut resolver, definition) {
            resolver.program.definitions[definition].body = Body::Rules(rules);
        }
    }
    resolver.resolve_reductions();
    resolver.refuse_cyclic_vals();
    resolver.warn_of_unused_imports();
    resolver.program
}

/// Only a path gets into generated code, whatever a string holds.
pub fn is_rust_path(text: &str, is_type: bool) -> bool {
    const LONGEST: usize = 500;
    let is_plain =
        |c: char| c.is_alphanumeric() || "_:<>,#' ".contains(c) || is_type && "()[]&;+".contains(c);
    let parses = || {
        if is_type {
            syn::parse_str::<syn::TypePath>(text).is_ok()
        } else {
            syn::parse_str::<syn::ExprPath>(text).is_ok()
        }
    };
    text.len() <= LONGEST && text.chars().all(is_plain) && parses()
}
