//! Sets of terms, as a regular tree grammar: what patterns, dynamics and contexts can match.
//!
//! Takes patterns and premises, and gives a *shape*: a nonterminal, which stands for a set of
//! terms. Conditions are not run, but marked as `Maybe`. The program stays as it is. Unless an
//! error is reported, every cycle of shapes passes a constructor. `witnesses` decides whether a set
//! is empty.

mod conjunction;
pub mod witnesses;

use std::collections::{HashMap, HashSet};

use crate::analysis::flow;
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::{Table, id};
use crate::elaborate::contexts::automaton::{Automata, Automaton, Frame, Move};
use crate::elaborate::contexts::is_constant;
use crate::elaborate::search::is_choice;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::Head;
use crate::program::{
    Case, DefId, Goal, GoalKind, LocalId, Pattern, PatternKind, Program, Role, Rule,
};

id!(ShapeId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Case(Case, Vec<ShapeId>),
    Either(Vec<ShapeId>),
    /// Of none, it is every term.
    All(Vec<ShapeId>),
    Not(ShapeId),
    /// A condition decides, which looks at no more than the parts marked `Read`.
    Maybe,
    /// Any term, but a condition looks into it.
    Read,
}

pub struct Shapes {
    table: Table<ShapeId, Shape>,
    known: HashMap<Shape, ShapeId>,
    automata: Automata,
    dynamics: HashMap<DefId, ShapeId>,
    /// By the context, and what is in its hole.
    fillings: HashMap<(DefId, ShapeId), ShapeId>,
}

pub const ANY: ShapeId = ShapeId(0);
pub const NOTHING: ShapeId = ShapeId(1);

impl std::ops::Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.table[id]
    }
}

/// What the premises of a rule ask of its variables.
struct Constraints<'a> {
    goals: HashMap<LocalId, Vec<&'a Goal>>,
    read: HashSet<LocalId>,
    child: Option<(LocalId, ShapeId)>,
    rule: &'a Rule,
}

impl Shapes {
    /// Finds the shape of each dynamic, and refuses one that would test itself for ever.
    pub fn new(program: &Program, automata: &Automata, diagnostics: &mut Diagnostics) -> Self {
        let (table, known, dynamics, fillings) = Default::default();
        let mut shapes = Self { table, known, automata: automata.clone(), dynamics, fillings };
        shapes.intern(Shape::All(Vec::new()));
        shapes.intern(Shape::Either(Vec::new()));
        for (id, dynamic) in program.definitions.iter().filter(|(_, it)| it.role == Role::Dynamic) {
            let shape = shapes.of_dynamic(program, id);
            if shapes.same_level(shape).contains(&shape) {
                let error = diagnostics.error(
                    dynamic.name.span,
                    format!("the dynamic `{}` is one of its own alternatives", dynamic.name),
                );
                error.help("it may contain itself only under a constructor");
            }
        }
        shapes
    }

    /// The shapes that `shape` asks of the same term, directly or not.
    pub fn same_level(&self, shape: ShapeId) -> Vec<ShapeId> {
        let (mut found, mut waiting) = (indexmap::IndexSet::new(), vec![shape]);
        while let Some(next) = waiting.pop() {
            let parts = match &self[next] {
                Shape::Either(parts) | Shape::All(parts) => parts.as_slice(),
                Shape::Not(part) => std::slice::from_ref(part),
                _ => &[],
            };
            for &part in parts {
                if found.insert(part) {
                    waiting.push(part);
                }
            }
        }
        found.into_iter().collect()
    }

    pub fn intern(&mut self, shape: Shape) -> ShapeId {
        *self.known.entry(shape.clone()).or_insert_with(|| self.table.push(shape))
    }

    pub fn all(&mut self, mut parts: Vec<ShapeId>) -> ShapeId {
        parts.retain(|&part| part != ANY);
        if let [only] = parts[..] { only } else { self.intern(Shape::All(parts)) }
    }

    pub fn either(&mut self, mut parts: Vec<ShapeId>) -> ShapeId {
        parts.retain(|&part| part != NOTHING);
        if let [only] = parts[..] { only } else { self.intern(Shape::Either(parts)) }
    }

    fn reserve(&mut self) -> ShapeId {
        self.table.push(Shape::Either(Vec::new()))
    }

    pub fn of_dynamic(&mut self, program: &Program, id: DefId) -> ShapeId {
        if let Some(&shape) = self.dynamics.get(&id) {
            return shape;
        }
        let shape = self.reserve();
        self.dynamics.insert(id, shape);
        let alternatives =
            program.definitions[id].rules().iter().map(|rule| self.of_rule(program, rule, None));
        self.table[shape] = Shape::Either(alternatives.collect());
        shape
    }

    /// What the first argument of `rule` must be for all its premises to hold, with a further
    /// constraint on one variable.
    pub fn of_rule(
        &mut self,
        program: &Program,
        rule: &Rule,
        child: Option<(LocalId, ShapeId)>,
    ) -> ShapeId {
        let mut constraints =
            Constraints { goals: HashMap::new(), read: HashSet::new(), child, rule };
        let mut parts: HashSet<_> = flow::of_patterns(&rule.arguments[..1]).into_iter().collect();
        let constants = flow::of_patterns(
            rule.premises.iter().filter(|goal| is_constant(program, goal)).flat_map(flow::patterns),
        );
        let mut has_condition = false;
        for goal in rule.premises.iter().filter(|goal| !is_constant(program, goal)) {
            if let Some(subject) =
                subject_of(program, goal, &constants).filter(|subject| parts.contains(subject))
            {
                constraints.goals.entry(subject).or_default().push(goal);
                if program.role_of(goal) != Some(Role::Alternatives) {
                    parts.extend(flow::of_patterns(flow::patterns(goal).last()));
                }
            } else {
                has_condition = true;
                constraints.read.extend(flow::within(goal));
            }
        }
        let shape = self.of_pattern(program, &rule.arguments[0], &constraints);
        let condition = if has_condition { self.intern(Shape::Maybe) } else { ANY };
        self.all(vec![shape, condition])
    }

    fn of_pattern(
        &mut self,
        program: &Program,
        pattern: &Pattern,
        constraints: &Constraints<'_>,
    ) -> ShapeId {
        match &pattern.kind {
            PatternKind::Wildcard => ANY,
            PatternKind::Case(case, fields) => {
                let fields = fields
                    .iter()
                    .map(|field| self.of_pattern(program, field, constraints))
                    .collect();
                self.intern(Shape::Case(case.clone(), fields))
            }
            PatternKind::Bind(local, inner) => {
                let mut parts = vec![self.of_pattern(program, inner, constraints)];
                if let Some((child, shape)) = constraints.child
                    && child == *local
                {
                    parts.push(shape);
                }
                let ty = &constraints.rule.locals[*local].ty;
                if constraints.read.contains(local) && !ty.is_scalar() && ty.head() != Head::String
                {
                    parts.push(self.intern(Shape::Read));
                }
                for goal in constraints.goals.get(local).into_iter().flatten() {
                    parts.push(self.of_goal(program, goal, constraints));
                }
                self.all(parts)
            }
        }
    }

    fn of_goal(
        &mut self,
        program: &Program,
        goal: &Goal,
        constraints: &Constraints<'_>,
    ) -> ShapeId {
        match (&goal.kind, goal.called().map(|called| called.definition)) {
            (GoalKind::Not(inner), _) => {
                let shape = self.of_goal(program, &inner[0], constraints);
                self.intern(Shape::Not(shape))
            }
            (_, Some(context)) if self.automata.contains_key(&context) => {
                let filling = self.of_pattern(program, &flow::patterns(goal)[1], constraints);
                let shape = self.filled(program, context, filling);
                self.read_through(shape, &flow::patterns(goal)[..1], constraints)
            }
            // An abstraction is like a tuple of its body alone.
            _ if program.calls_builtin(goal, "apply") => {
                let body = self.of_pattern(program, &flow::patterns(goal)[0], constraints);
                self.intern(Shape::Case(Case::Tuple, vec![body]))
            }
            (_, Some(dynamic)) => {
                let shape = self.of_dynamic(program, dynamic);
                self.read_through(shape, flow::patterns(goal), constraints)
            }
            (_, None) => self.of_pattern(program, &flow::patterns(goal)[0], constraints),
        }
    }

    /// `shape`, of a term whose `parts` a condition or a further pattern may look into.
    fn read_through(
        &mut self,
        shape: ShapeId,
        parts: &[Pattern],
        constraints: &Constraints<'_>,
    ) -> ShapeId {
        let is_read = parts.iter().any(|part| part.case().is_some())
            || flow::of_patterns(parts).iter().any(|local| constraints.read.contains(local));
        let marks = if is_read {
            vec![self.intern(Shape::Read), self.intern(Shape::Maybe)]
        } else {
            Vec::new()
        };
        self.all([vec![shape], marks].concat())
    }

    fn filled(&mut self, program: &Program, context: DefId, filling: ShapeId) -> ShapeId {
        if let Some(&shape) = self.fillings.get(&(context, filling)) {
            return shape;
        }
        let automaton = self.automata[&context].clone();
        let states: Vec<_> = automaton.states.iter().map(|_| self.reserve()).collect();
        self.fillings.insert((context, filling), states[0]);
        self.fill(program, &automaton, &states, &|_, number| {
            if number == Some(0) { filling } else { NOTHING }
        });
        states[0]
    }

    /// For each state, the terms with some position that has the shape that `sought` gives: for
    /// a state and the number of a hole there, or without a number for the state as such.
    pub fn containing(
        &mut self,
        program: &Program,
        automaton: &Automaton,
        sought: &dyn Fn(usize, Option<usize>) -> ShapeId,
    ) -> Vec<ShapeId> {
        let states: Vec<_> = automaton.states.iter().map(|_| self.reserve()).collect();
        self.fill(program, automaton, &states, sought);
        states
    }

    fn fill(
        &mut self,
        program: &Program,
        automaton: &Automaton,
        states: &[ShapeId],
        sought: &dyn Fn(usize, Option<usize>) -> ShapeId,
    ) {
        for (index, state) in automaton.states.iter().enumerate() {
            let each = state.moves.iter().map(|it| match it {
                Move::Hole(number) => sought(index, Some(*number)),
                Move::Frame(frame) => self.of_frame(program, frame, states[frame.target]),
            });
            let parts = each.chain([sought(index, None)]).filter(|&part| part != NOTHING).collect();
            self.table[states[index]] = Shape::Either(parts);
        }
    }

    pub fn of_frame(&mut self, program: &Program, frame: &Frame, child: ShapeId) -> ShapeId {
        self.of_rule(
            program,
            &frame.segment.rule,
            frame.segment.child.as_local().map(|local| (local, child)),
        )
    }

    /// How many levels of a term `shape` looks at, if there is a bound.
    pub fn depth(&self, shape: ShapeId) -> Option<usize> {
        self.depth_within(shape, &mut HashMap::new())
    }

    fn depth_within(
        &self,
        shape: ShapeId,
        known: &mut HashMap<ShapeId, Option<usize>>,
    ) -> Option<usize> {
        if let Some(&depth) = known.get(&shape) {
            return depth;
        }
        known.insert(shape, None);
        let mut deepest = |parts: &[ShapeId]| {
            parts
                .iter()
                .try_fold(0, |depth, &part| Some(self.depth_within(part, known)?.max(depth)))
        };
        let depth = match &self[shape] {
            Shape::Case(_, fields) => deepest(fields)? + 1,
            Shape::Either(parts) | Shape::All(parts) => deepest(parts)?,
            Shape::Not(part) => deepest(&[*part])?,
            Shape::Maybe => 0,
            Shape::Read => return None,
        };
        known.insert(shape, Some(depth));
        Some(depth)
    }

    /// Whether being of `shape` has nothing to do with the part at the end of `path`.
    pub fn ignores(&self, shape: ShapeId, path: &[usize]) -> bool {
        [vec![shape], self.same_level(shape)].concat().into_iter().all(|part| {
            match (&self[part], path) {
                (Shape::Case(_, fields), [index, rest @ ..]) => {
                    fields.get(*index).is_none_or(|&field| self.ignores(field, rest))
                }
                (Shape::Case(..) | Shape::Read, _) => false,
                _ => true,
            }
        })
    }
}

impl Elaborator<'_> {
    /// The tests that `rule` makes of `subject` alone, from its premise at `from` on. They end at
    /// the first effect, which the rule has even if a later test fails.
    pub fn closed_test(&self, rule: &Rule, subject: &Pattern, from: usize) -> Rule {
        let (mut known, mut premises) = (flow::of_patterns([subject]), Vec::new());
        let may_have_effect =
            |goal: &Goal| self.is_observable(goal) || self.program.calls_builtin(goal, "rewrite");
        for goal in rule.premises[from..].iter().take_while(|goal| !may_have_effect(goal)) {
            let is_closed =
                flow::free_in(std::slice::from_ref(goal)).iter().all(|local| known.contains(local));
            if is_closed && self.is_pure(goal) {
                known.extend(flow::of_patterns(flow::patterns(goal)));
                premises.push(goal.clone());
            }
        }
        // What follows the last test only computes the result.
        let is_test = |goal: &Goal| {
            let results = flow::patterns(goal);
            results.is_empty()
                || is_choice(self.program, goal)
                || results.iter().any(|it| !it.is_irrefutable(self.program))
        };
        premises.truncate(premises.iter().rposition(is_test).map_or(0, |last| last + 1));
        Rule { arguments: vec![subject.clone()], premises, ..rule.sibling() }
    }
}

/// The variable whose shape is all that `goal` asks about.
pub fn subject_of(program: &Program, goal: &Goal, constants: &[LocalId]) -> Option<LocalId> {
    match &goal.kind {
        GoalKind::Let(_, value) => value.as_local(),
        GoalKind::Not(inner) if inner.len() == 1 => subject_of(program, &inner[0], constants),
        _ if program.calls_builtin(goal, "apply") => goal.arguments()[0]
            .as_local()
            .filter(|_| goal.arguments()[1].as_local().is_some_and(|it| constants.contains(&it))),
        _ if matches!(
            program.role_of(goal)?,
            Role::Dynamic | Role::Context { .. } | Role::Alternatives
        ) =>
        {
            goal.arguments()[0].as_local()
        }
        _ => None,
    }
}
