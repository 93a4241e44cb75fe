//! A context as an automaton that walks down a term.
//!
//! Contexts nest and recur, but a search needs to know just what it can do next. So a state is
//! what is left to pass on the way to the hole, and its moves are to find the hole here, or to
//! enter a *frame*: some constructors around one part.
//!
//! ```text
//! context E  = BOX | Neg E | Tuple Es       state 0 (E):   the hole is here
//! and     Es = E :: _ | V :: Es                            Neg(.)    to state 0
//!                                                          Tuple(.)  to state 1
//!                                           state 1 (Es):  . :: _    to state 0
//!                                                          V :: .    to state 1
//! ```
//!
//! Invariant: the runs from state 0 to a hole are the decompositions of the term, in the order of
//! the alternatives, and the frames of a run are its context. Every frame passes a constructor or
//! a binder, so every run ends. Several runs may reach one hole (`overlaps`); then the first counts.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::segments::{Piece, Segment, pieces};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;

use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, Exp, Instance, Program, Role, Rule, types_of};

/// By context.
pub type Automata = BTreeMap<DefId, Rc<Automaton>>;

#[derive(Clone)]
pub struct Automaton {
    /// The type of its stacks.
    pub stack: Ty,
    /// The empty stack.
    pub top: Case,
    /// The first is where it starts.
    pub states: Vec<State>,
}

#[derive(Clone)]
pub struct State {
    pub ty: Ty,
    /// In the order in which they are tried.
    pub moves: Vec<Move>,
}

#[derive(Clone)]
pub enum Move {
    /// With the number of what is tried there. A context alone has just one such thing.
    Hole(usize),
    Frame(Rc<Frame>),
}

pub struct Frame {
    pub segment: Segment,
    /// Holds the segment's fields, and the rest of the stack.
    pub case: Case,
    pub target: usize,
}

impl Frame {
    /// Declares the frame as a variant of `stack`.
    pub fn new(program: &mut Program, stack: &Ty, segment: Segment, target: usize) -> Self {
        let outermost = segment.rule.arguments[0].case().map(|(case, _)| case);
        let name = match outermost {
            Some(Case::Variant(data, index)) => {
                &program.datatypes[*data].constructors[*index].name.text
            }
            Some(Case::Cons) => "Cons",
            _ => "Part",
        };
        let position = segment.path().and_then(|path| path.first().copied()).unwrap_or(0) + 1;
        let taken = |name: &String| {
            let Head::Data(data) = stack.head() else { return false };
            program.datatypes[data].constructors.iter().any(|other| *other.name.text == **name)
        };
        let mut names = (0..).map(|primes| format!("{name}_{position}{}", "'".repeat(primes)));
        let name = names.find(|name| !taken(name)).unwrap_or_default();
        let fields = [types_of(&segment.fields), vec![stack.clone()]].concat();
        Self { case: program.add_variant(stack, &name, fields), segment, target }
    }

    pub fn on(&self, stack: &Exp) -> Exp {
        Exp::new(
            self.case.clone(),
            &stack.ty,
            self.segment.fields.iter().chain([stack]).cloned().collect(),
        )
    }

    /// A rule that makes ready to rebuild the frame, and a variable for the rest of the stack.
    pub fn leaving(&self, stack: &Ty) -> (Rule, Exp) {
        let mut rule =
            Rule { premises: self.segment.closing.clone(), ..self.segment.rule.sibling() };
        let outer = rule.variable("outer", stack);
        (rule, outer)
    }
}

impl Automaton {
    pub fn empty_stack(&self) -> Exp {
        Exp::new(self.top.clone(), &self.stack, Vec::new())
    }

    /// Each frame, with its state and its position there.
    pub fn frames(&self) -> impl Iterator<Item = (usize, usize, &Frame)> {
        self.states.iter().enumerate().flat_map(|(source, state)| {
            state.moves.iter().enumerate().filter_map(move |(index, it)| match it {
                Move::Frame(frame) => Some((source, index, &**frame)),
                Move::Hole(_) => None,
            })
        })
    }

    /// The automaton at these types, with `holes` things to try in its hole.
    pub fn instance(&self, type_args: &[Ty], holes: usize) -> Self {
        let moves = |state: &State| {
            let each = state.moves.iter().flat_map(|it| match it {
                Move::Hole(_) => (0..holes).map(Move::Hole).collect(),
                Move::Frame(frame) => {
                    let (segment, case) = (frame.segment.at_types(type_args), frame.case.clone());
                    vec![Move::Frame(Rc::new(Frame { segment, case, target: frame.target }))]
                }
            });
            each.collect()
        };
        let states = self
            .states
            .iter()
            .map(|state| State { ty: state.ty.substitute(type_args), moves: moves(state) });
        Self {
            stack: self.stack.substitute(type_args),
            top: self.top.clone(),
            states: states.collect(),
        }
    }
}

/// A piece of an alternative of a context at some types, or with no piece the context itself.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    context: Instance,
    piece: Option<(usize, usize)>,
}

enum BuildError {
    Endless,
    NoHole,
}

type Alternatives = BTreeMap<DefId, Vec<Vec<Piece>>>;

struct Builder<'a> {
    program: &'a mut Program,
    alternatives: &'a Alternatives,
    stack: Ty,
    /// What is left to pass on the way to the hole, the next last; and the type there.
    states: IndexMap<Vec<Item>, Ty>,
}

pub fn build_all(program: &mut Program, diagnostics: &mut Diagnostics) -> Automata {
    let mut alternatives = Alternatives::new();
    for id in program.datatypes.values().filter_map(|datatype| datatype.context) {
        let context = &program.definitions[id];
        let each = context
            .rules()
            .iter()
            .flat_map(|rule| pieces(program, rule, &context.scheme.ty.args()[0], diagnostics));
        alternatives.insert(id, each.collect());
    }
    let mut automata = Automata::new();
    for &id in alternatives.keys() {
        match build(program, &alternatives, id) {
            Ok(automaton) => {
                automata.insert(id, Rc::new(automaton));
            }
            Err(BuildError::NoHole) if diagnostics.checkpoint().is_err() => {}
            Err(BuildError::NoHole) => {
                let name = &program.definitions[id].name;
                diagnostics
                    .error(name.span, format!("the context `{name}` never comes to its hole"))
                    .help("add the alternative `BOX`");
            }
            Err(BuildError::Endless) => {
                let name = &program.definitions[id].name;
                diagnostics
                    .error(
                        name.span,
                        format!("the context `{name}` nests without end, or in too many ways"),
                    )
                    .help("a context may contain itself only next to the hole: `F E`, not `E F`");
            }
        }
    }
    automata
}

fn build(
    program: &mut Program,
    alternatives: &Alternatives,
    id: DefId,
) -> Result<Automaton, BuildError> {
    let Role::Context { data, .. } = program.definitions[id].role else {
        return Err(BuildError::Endless);
    };
    let (stack, whole) =
        (program.general_type(data), program.definitions[id].scheme.ty.args()[0].clone());
    program.datatypes[data].constructors.clear();
    let top = program.add_variant(&stack, "BOX", Vec::new());
    let root = Item {
        context: Instance { definition: id, type_args: stack.args().to_vec() },
        piece: None,
    };
    let mut builder =
        Builder { program, alternatives, stack, states: IndexMap::from([(vec![root], whole)]) };
    let mut states = Vec::new();
    while let Some((items, ty)) = builder.states.get_index(states.len()) {
        let (items, mut state) = (items.clone(), State { ty: ty.clone(), moves: Vec::new() });
        builder.moves(items, &mut Vec::new(), &mut state.moves)?;
        states.push(state);
    }
    let automaton = Automaton { stack: builder.stack, top, states };
    program.datatypes[data].writings =
        automaton.frames().map(|(_, _, frame)| frame.segment.writing(program)).collect();
    let mut moves = automaton.states.iter().flat_map(|state| &state.moves);
    if moves.any(|it| matches!(it, Move::Hole(_))) {
        Ok(automaton)
    } else {
        Err(BuildError::NoHole)
    }
}

impl Builder<'_> {
    /// `seen` is what has been expanded without passing a constructor, and would only repeat
    /// itself.
    fn moves(
        &mut self,
        mut items: Vec<Item>,
        seen: &mut Vec<Vec<Item>>,
        moves: &mut Vec<Move>,
    ) -> Result<(), BuildError> {
        if seen.contains(&items) {
            return Ok(());
        }
        if seen.len() > limits::CONTEXT_WIDTH || items.len() > limits::CONTEXT_NESTING {
            return Err(BuildError::Endless);
        }
        seen.push(items.clone());
        let Some(Item { context, piece }) = items.pop() else {
            moves.push(Move::Hole(0));
            return Ok(());
        };
        let alternatives = &self.alternatives[&context.definition];
        let Some((alternative, piece)) = piece else {
            for (alternative, pieces) in alternatives.iter().enumerate() {
                let inner = pieces.iter().enumerate().rev().map(|(index, piece)| match piece {
                    Piece::Context(nested) => {
                        Item { context: nested.substitute(&context.type_args), piece: None }
                    }
                    Piece::Segment(_) => {
                        Item { context: context.clone(), piece: Some((alternative, index)) }
                    }
                });
                self.moves(items.iter().cloned().chain(inner).collect(), seen, moves)?;
            }
            return Ok(());
        };
        let Piece::Segment(segment) = &alternatives[alternative][piece] else { return Ok(()) };
        let segment = segment.at_types(&context.type_args);
        let (target, _) = self.states.insert_full(items, segment.child.ty.clone());
        moves.push(Move::Frame(Rc::new(Frame::new(self.program, &self.stack, segment, target))));
        if self.states.len() > limits::CONTEXT_STATES { Err(BuildError::Endless) } else { Ok(()) }
    }
}
