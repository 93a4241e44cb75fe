//! Turns contexts, reductions and transitions into relations.
//!
//! Takes typed relations in which a premise may be a *choice*, one with several answers: it
//! decomposes a term by a context, or applies one of several axioms or alternatives. Gives the
//! program with the relations that search, step and repeat steps. Afterwards no premise has several
//! answers, and contexts, axioms and alternatives have no rules of their own.
//!
//! In order: `contexts` makes each context an automaton, `tree_grammar` finds the terms of each
//! dynamic, `extensions` warns of overlaps, `reductions` and `transitions` define their relations
//! (see `refocusing` for the repeated step), `search` expands the choices that are left,
//! `updates` spares the repeated step from copying its state, and `clustering` keeps matching small.
//!
//! The notation is that of Xiao, Ariola and Mauny's *From Syntactic Theories to Interpreters*.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{splits, updates};
use crate::analysis::effects::{EffectAnalysis, Effects};
use crate::analysis::totality::Totality;
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::Id;
use crate::base::source::Span;
use crate::check::lint::Wanted;
use crate::elaborate::contexts::automaton::{self, Automata};
use crate::elaborate::contexts::cursor::Cursor;
use crate::elaborate::search::agenda::Agenda;
use crate::elaborate::tree_grammar::{ShapeId, Shapes};
use crate::program::types::Ty;
use crate::program::{DefId, Exp, Goal, GoalKind, Instance, Program, Role};

/// The state of the pass. Each module that takes part adds its methods.
pub struct Elaborator<'a> {
    pub program: &'a mut Program,
    pub diagnostics: &'a mut Diagnostics,
    /// Of the written definitions, and perhaps of some later ones.
    pub effects: EffectAnalysis,
    /// Likewise.
    pub totality: Totality,
    pub automata: Automata,
    pub cursors: BTreeMap<DefId, Cursor>,
    /// The agenda of each transition.
    pub agendas: BTreeMap<DefId, Agenda>,
    pub shapes: Shapes,
    /// The tests that spare a search, by context and by what is sought.
    pub guards: HashMap<(Instance, ShapeId), Exp>,
    /// The decompositions that a machine keeps up to date, which need no such test.
    pub focused: HashSet<Span>,
    /// Each relation whose first rule just takes an ordinary step and goes on, with that step.
    pub repetitions: Vec<(DefId, DefId)>,
}

pub fn elaborate(program: &mut Program, wanted: &Wanted<'_>, diagnostics: &mut Diagnostics) {
    let has_grammar =
        |role| matches!(role, Role::Context { .. } | Role::Dynamic | Role::Alternatives);
    if program.reductions.is_empty()
        && program.independent_extensions.is_empty()
        && updates::path_and_block_updates(program).is_empty()
        && !program.definitions.values().any(|it| has_grammar(it.role))
    {
        return;
    }
    splits::delay_fronts(program);
    let (effects, automata) =
        (EffectAnalysis::new(program), automaton::build_all(program, diagnostics));
    if diagnostics.checkpoint().is_err() {
        return;
    }
    let shapes = Shapes::new(program, &automata, diagnostics);
    let (cursors, agendas, guards, focused, repetitions) = Default::default();
    let written = program.definitions.len();
    let mut elaborator = Elaborator {
        totality: Totality::new(program),
        program,
        diagnostics,
        effects,
        automata,
        cursors,
        agendas,
        shapes,
        guards,
        focused,
        repetitions,
    };
    elaborator.define_cursors();
    elaborator.add_escape_checks();
    elaborator.warn_of_overlapping_extensions();
    for index in 0..elaborator.program.reductions.len() {
        elaborator.elaborate_reduction(index, wanted);
    }
    if elaborator.diagnostics.checkpoint().is_err() {
        return;
    }
    elaborator.elaborate_transitions();
    elaborator.totality = Totality::new(elaborator.program);
    // Searches join the definitions, and may hold further ones.
    let mut next = 0;
    while next < elaborator.program.definitions.len() {
        if !is_inlined(elaborator.program.definitions[DefId::new(next)].role) {
            elaborator.expand_searches(DefId::new(next));
        }
        next += 1;
    }
    for definition in elaborator.program.definitions.values_mut().filter(|it| is_inlined(it.role)) {
        definition.take_rules();
    }
    if elaborator.diagnostics.checkpoint().is_ok() {
        elaborator.defer_updates();
        let program = &*elaborator.program;
        let steps = program.reductions.iter().filter(|it| !it.axioms.is_empty()).map(|it| it.step);
        let derived = steps.chain(program.definitions.ids().skip(written)).collect();
        elaborator.cluster_rules(derived);
    }
}

/// Whether the rules of such a definition have gone into others.
fn is_inlined(role: Role) -> bool {
    matches!(role, Role::Context { .. } | Role::Rewrite | Role::Alternatives)
}

impl Elaborator<'_> {
    /// Whether a written goal depends on its arguments alone, and does nothing else.
    pub fn is_pure(&self, goal: &Goal) -> bool {
        self.effects.of_goal(self.program, goal) == Effects::default()
    }

    /// Whether a written goal only matches a value, or asks whether it is in a pure dynamic.
    pub fn is_shape_test(&self, goal: &Goal) -> bool {
        match &goal.kind {
            GoalKind::Not(goals) => goals.iter().all(|goal| self.is_shape_test(goal)),
            GoalKind::Let(..) => true,
            _ => self.program.role_of(goal) == Some(Role::Dynamic) && self.is_pure(goal),
        }
    }

    /// The type arguments with which an axiom or a dynamic takes a `ty`.
    pub fn type_args_for(&self, id: DefId, ty: &Ty) -> Option<Vec<Ty>> {
        let scheme = &self.program.definitions[id].scheme;
        let mut args = vec![None; scheme.params.len()];
        scheme.ty.args()[0].match_instance(ty, &mut args).then(|| args.into_iter().collect())?
    }
}
