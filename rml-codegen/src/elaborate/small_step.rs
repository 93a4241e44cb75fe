//! Turns contexts, reductions and transitions into relations.
//!
//! A context becomes an automaton, whose stack of frames is the context's value.
//! The notation is that of Xiao, Ariola and Mauny's *From Syntactic Theories to Interpreters*.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use crate::analysis::effects::{EffectAnalysis, Effects};
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::Id;
use crate::base::source::Span;
use crate::check::lint::Wanted;
use crate::elaborate::contexts::automaton::{self, Automaton};
use crate::elaborate::contexts::cursor::Cursor;
use crate::elaborate::search::agenda::Agenda;
use crate::elaborate::tree_grammar::{ShapeId, Shapes};
use crate::program::{DefId, Exp, Goal, Instance, Program, Role};

pub type Automata = BTreeMap<DefId, Rc<Automaton>>;

pub struct Elaborator<'a> {
    pub program: &'a mut Program,
    pub diagnostics: &'a mut Diagnostics,
    /// Of the written definitions, and perhaps of some later ones.
    pub effects: EffectAnalysis,
    pub automata: Automata,
    pub cursors: BTreeMap<DefId, Cursor>,
    /// Of the transitions.
    pub agendas: BTreeMap<DefId, Agenda>,
    pub shapes: Shapes,
    /// The tests that spare a search, by context and by what is sought.
    pub guards: HashMap<(Instance, ShapeId), Exp>,
    /// The decompositions that a machine keeps up to date, which need no such test.
    pub focused: HashSet<Span>,
}

pub fn elaborate(program: &mut Program, wanted: &Wanted<'_>, diagnostics: &mut Diagnostics) {
    let has_grammar = |role| matches!(role, Role::Context { .. } | Role::Dynamic);
    if program.reductions.is_empty()
        && program.independent_extensions.is_empty()
        && !program.definitions.values().any(|it| has_grammar(it.role))
    {
        return;
    }
    let (effects, automata) =
        (EffectAnalysis::new(program), automaton::build_all(program, diagnostics));
    if diagnostics.checkpoint().is_err() {
        return;
    }
    let shapes = Shapes::new(program, &automata, diagnostics);
    let (cursors, agendas, guards, focused) = Default::default();
    let mut elaborator = Elaborator {
        program,
        diagnostics,
        effects,
        automata,
        cursors,
        agendas,
        shapes,
        guards,
        focused,
    };
    elaborator.define_cursors();
    elaborator.seal_binders();
    elaborator.warn_of_strangers();
    for index in 0..elaborator.program.reductions.len() {
        elaborator.reduction(index, wanted);
    }
    if elaborator.diagnostics.checkpoint().is_err() {
        return;
    }
    elaborator.transitions();
    // Searches join the definitions, and may hold further ones.
    let mut next = 0;
    while next < elaborator.program.definitions.len() {
        if !is_written_out(elaborator.program.definitions[DefId::new(next)].role) {
            elaborator.expand_searches(DefId::new(next));
        }
        next += 1;
    }
    for definition in program.definitions.values_mut().filter(|it| is_written_out(it.role)) {
        definition.take_rules();
    }
}

/// Whether the rules of such a definition have gone into others.
pub fn is_written_out(role: Role) -> bool {
    matches!(role, Role::Context { .. } | Role::Rewrite | Role::Alternatives)
}

impl Elaborator<'_> {
    /// Whether a written goal depends on its arguments alone, and does nothing else.
    pub fn is_pure(&self, goal: &Goal) -> bool {
        self.effects.of_goal(self.program, goal) == Effects::default()
    }
}

pub fn is_decomposition(program: &Program, goal: &Goal) -> bool {
    matches!(program.role_of(goal), Some(Role::Context { .. }))
}

pub fn is_constant(program: &Program, goal: &Goal) -> bool {
    program.calls_builtin(goal, "constant") || program.calls_builtin(goal, "watched_constant")
}

/// Whether a goal can have several answers.
pub fn is_choice(program: &Program, goal: &Goal) -> bool {
    is_decomposition(program, goal) || is_among_rules(program, goal)
}

/// Whether a goal chooses among axioms or alternatives.
pub fn is_among_rules(program: &Program, goal: &Goal) -> bool {
    program.calls_builtin(goal, "rewrite") || program.role_of(goal) == Some(Role::Alternatives)
}
