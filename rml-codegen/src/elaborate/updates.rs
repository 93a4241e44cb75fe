//! Lets the repeated step update an unshared vector or map in place.
//!
//! # The problem
//!
//! A step that fails must leave the state as it was. So while a premise can still fail, the old
//! vector has a use, and an update of it is a copy.
//!
//! # Example
//!
//! ```text
//! vector_setnth(m, i, x) => m' & n - 1 => k                     as written
//! vector_reaches(m, i, 0) & n - 1 => k & vector_put(m, i, 0, x) => m'
//! ```
//!
//! An update that can fail is *split* into a *check*, which only reads, and a *commit*, which cannot
//! fail. Commits, and what depends on them, are *deferred* behind the premises that can fail. By
//! then the old vector has no other use, and `ownership` moves it. A relation that updates is split
//! in the same way (`splitting`), so the update may be any number of calls away.
//!
//! # Invariant
//!
//! A deferred premise is pure and cannot fail, and passes no visible effect. So the rule has the
//! same outcome and effects, and shares the same effects with its neighbours.

mod deferral;
mod inlining;
mod splitting;

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::effects::EffectAnalysis;
use crate::analysis::totality::Totality;
use crate::base::graph::{self, Components};
use crate::base::ids::Table;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{Body, DefId, Goal, Program};

/// The built-ins that change their first argument in place if it is unshared.
const OF_VECTORS: &[&str] = &["vector_setnth", "vector_update", "vector_add", "vector_put"];
const OF_BYTES: &[&str] =
    &["bytes_store", "bytes_do_store", "bytes_write", "bytes_do_write", "bytes_grow"];
const OF_SETS: &[&str] = &["set_add", "set_remove"];
const OF_MAPS: &[&str] = &["map_set", "map_remove"];

struct Updates<'e, 'a> {
    elaborator: &'e mut Elaborator<'a>,
    /// The relations that may give an updated vector. A copy of that costs more than any check.
    of_vectors: BTreeSet<DefId>,
    /// Those, and the ones that may give an updated map.
    of_any: BTreeSet<DefId>,
    components: Components<DefId>,
    /// None for a relation that cannot tell whether it succeeds without updating.
    checks: BTreeMap<DefId, Option<DefId>>,
    commits: BTreeMap<DefId, DefId>,
}

impl Elaborator<'_> {
    pub fn defer_updates(&mut self) {
        let references = self.program.reference_graph();
        let users = graph::reversed(&references);
        let builtins =
            |names: &[&str]| names.iter().map(|name| self.program.builtin(name)).collect();
        let mut of_vectors = BTreeSet::new();
        for id in path_and_block_updates(self.program) {
            let whole = self.program.definitions[id].scheme.ty.args().last().map(Ty::head);
            of_vectors.extend(
                whole.into_iter().flat_map(|head| updating(self.program, &users, vec![id], head)),
            );
        }
        // Wherever these are updated, not only in a repeated step.
        let mut roots = Vec::from_iter(of_vectors.clone());
        of_vectors.extend(updating(self.program, &users, builtins(OF_VECTORS), Head::Vector));
        let mut of_any =
            &of_vectors | &updating(self.program, &users, builtins(OF_MAPS), Head::Map);
        of_any.extend(updating(self.program, &users, builtins(OF_SETS), Head::Set));
        let repeated = self.program.reductions.iter().filter_map(|it| Some(it.derived?.star));
        roots.extend(repeated.filter(|star| of_any.contains(star)));
        if roots.is_empty() || self.program.inspection.is_some() {
            return;
        }
        (self.effects, self.totality) =
            (EffectAnalysis::new(self.program), Totality::new(self.program));
        for (repetition, step) in std::mem::take(&mut self.repetitions) {
            if of_any.contains(&step) {
                self.inline_step(repetition, step);
            }
        }
        let (is_run, components) =
            (graph::reachable(&references, roots), graph::components(&references));
        let mut callees_first = components.in_order.concat();
        callees_first.retain(|&id| is_run[id] && of_any.contains(&id));
        let (checks, commits) = Default::default();
        let mut updates =
            Updates { elaborator: self, of_vectors, of_any, components, checks, commits };
        for &id in &callees_first {
            updates.inline_chains(id);
        }
        for id in callees_first {
            updates.defer_in(id);
        }
    }
}

/// The updates by `{s with ...}`, and those of `bytes` that the program uses.
pub fn path_and_block_updates(program: &Program) -> Vec<DefId> {
    let updates = program.definitions.iter().filter(|it| matches!(it.1.body, Body::Update(_)));
    let of_bytes = if program.uses_builtin(OF_BYTES) { OF_BYTES } else { &[] };
    updates.map(|it| it.0).chain(of_bytes.iter().map(|name| program.builtin(name))).collect()
}

/// The `updates`, and the relations that lead to one and whose results can hold a `container`.
fn updating(
    program: &Program,
    users: &Table<DefId, Vec<DefId>>,
    updates: Vec<DefId>,
    container: Head,
) -> BTreeSet<DefId> {
    let leads_to_one = graph::reachable(users, updates);
    let direct = program
        .datatypes
        .iter()
        .filter(|(_, data)| data.fields().any(|field| field.contains(&mut |it| it == container)));
    let is_holder =
        graph::reachable(&graph::reversed(&program.datatype_graph()), direct.map(|(id, _)| id));
    let mut holds = |head| head == container || matches!(head, Head::Data(data) if is_holder[data]);
    let found = program.definitions.iter().filter(|(id, definition)| {
        let outputs = definition.inputs_and_outputs(&definition.scheme.ty).1;
        leads_to_one[*id] && !definition.is_val && outputs.iter().any(|ty| ty.contains(&mut holds))
    });
    found.map(|(id, _)| id).collect()
}

fn calls_one_of(relations: &BTreeSet<DefId>, goal: &Goal) -> bool {
    goal.called().is_some_and(|called| relations.contains(&called.definition))
}
