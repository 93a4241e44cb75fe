//! Finds a *witness*: a smallest term that has some shapes and lacks others.
//!
//! Shapes recur, so terms cannot just be tried. A subproblem is a type with constraints. Choosing a
//! constructor turns those into constraints on its fields, which are subproblems again. With
//! `exp = Num of int | Neg of exp` and `dynamic V = Num _`:
//!
//! ```text
//! P0  an exp that is Neg(V)       P0 -> Neg(P1)     size 3: Neg(Num(0))
//! P1  an exp that is V            P1 -> Num(P2)     size 2
//! P2  an int                      P2 -> 0           size 1
//! ```
//!
//! There are finitely many subproblems. The search first finds the productions of all that it can
//! reach, and then lowers their sizes to a fixed point.
//!
//! Invariant: between searches, every stored subproblem has its final size, and one without a size
//! has no witness. A search that runs out of fuel removes those that it added.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::conjunction::Conjunction;
use super::{ANY, Shape, ShapeId, Shapes};
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::span_fields::has_span_field;
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, ModuleId, Program};
use crate::syntax::Literal;

/// Bounds the conjunctions that one search may look at.
const FUEL: usize = 400_000;

/// What to assume of a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conditions {
    /// It turns out as needed, so that no witness is missed.
    Optimistic,
    /// Nothing, so that a witness is sure to be one.
    Pessimistic,
}

pub enum Witness {
    None,
    Term(String),
    /// The search took too long.
    Undecided,
}

/// Shapes that a term must have, with `true`, or lack.
type Constraints = BTreeSet<(ShapeId, bool)>;
/// A type, and whether a term there can be a variable.
type Place = (Ty, bool);

#[derive(Default)]
struct Subproblem {
    /// A constructor, and the subproblem for each of its fields. No constructor is a value that has
    /// no written form.
    productions: Vec<(Option<Case>, Vec<usize>)>,
    /// The size of the smallest witness, and the index of its production.
    best: Option<(usize, usize)>,
}

pub struct WitnessSearch {
    conditions: Conditions,
    reader: ModuleId,
    subproblems: IndexMap<(Place, Constraints), Subproblem>,
    fuel: usize,
}

impl Elaborator<'_> {
    /// Whether no term of type `ty` meets the constraints, however conditions turn out.
    pub fn is_impossible(&self, owner: DefId, ty: &Ty, constraints: &[(ShapeId, bool)]) -> bool {
        let mut search =
            WitnessSearch::new(Conditions::Optimistic, self.program.definitions[owner].module);
        matches!(search.find(self.program, &self.shapes, ty, constraints), Witness::None)
    }
}

impl WitnessSearch {
    pub fn new(conditions: Conditions, reader: ModuleId) -> Self {
        Self { conditions, reader, subproblems: IndexMap::new(), fuel: 0 }
    }

    pub fn find(
        &mut self,
        program: &Program,
        shapes: &Shapes,
        ty: &Ty,
        constraints: &[(ShapeId, bool)],
    ) -> Witness {
        let settled = self.subproblems.len();
        let subproblem = self.intern(
            (ty.clone(), self.conditions == Conditions::Optimistic),
            constraints.iter().copied(),
        );
        self.fuel = FUEL;
        let mut next = settled;
        while let Some(((place, constraints), _)) = self.subproblems.get_index(next) {
            let Some(productions) =
                self.productions(program, shapes, &place.clone(), &constraints.clone())
            else {
                self.subproblems.truncate(settled);
                return Witness::Undecided;
            };
            self.subproblems[next].productions = productions;
            next += 1;
        }
        let mut changed = true;
        while changed {
            changed = false;
            for index in (settled..next).rev() {
                changed |= self.improve(index);
            }
        }
        self.subproblems[subproblem]
            .best
            .map_or(Witness::None, |_| Witness::Term(self.text(program, subproblem)))
    }

    fn intern(
        &mut self,
        place: Place,
        constraints: impl Iterator<Item = (ShapeId, bool)>,
    ) -> usize {
        let entry =
            self.subproblems.entry((place, constraints.filter(|&it| it != (ANY, true)).collect()));
        let index = entry.index();
        entry.or_default();
        index
    }

    fn improve(&mut self, index: usize) -> bool {
        let size = |fields: &[usize]| {
            fields.iter().try_fold(1, |size: usize, &field| {
                Some(size.saturating_add(self.subproblems[field].best?.0))
            })
        };
        let sizes = self.subproblems[index]
            .productions
            .iter()
            .enumerate()
            .filter_map(|(number, (_, fields))| Some((size(fields)?, number)));
        let best = sizes.min();
        std::mem::replace(&mut self.subproblems[index].best, best) != best
    }

    fn productions(
        &mut self,
        program: &Program,
        shapes: &Shapes,
        (ty, is_open): &Place,
        constraints: &Constraints,
    ) -> Option<Vec<(Option<Case>, Vec<usize>)>> {
        let (mut found, is_binder) = (Vec::new(), ty.head() == Head::Abs);
        let variable = program.variable_case(ty).filter(|_| *is_open).map(Some);
        for case in cases(program, shapes, ty, constraints).into_iter().chain(variable) {
            let mut conjunctions = vec![Conjunction::default()];
            for &(shape, has) in constraints {
                if !conjunctions.is_empty() {
                    let further = self.disjunction(shapes, shape, has, case.as_ref())?;
                    conjunctions = self.conjoin(conjunctions, &further)?;
                }
            }
            let mut types =
                case.as_ref().map(|case| program.field_types(case, ty)).unwrap_or_default();
            types.drain(..usize::from(is_binder));
            for conjunction in conjunctions {
                let of_field = |index| {
                    conjunction.demands().filter(move |it| it.0 == index).map(|it| (it.1, it.2))
                };
                found.push((
                    case.clone(),
                    types
                        .iter()
                        .enumerate()
                        .map(|(index, ty)| {
                            self.intern((ty.clone(), *is_open || is_binder), of_field(index))
                        })
                        .collect(),
                ));
            }
        }
        Some(found)
    }

    /// How a term that starts with `case` can have, or lack, `shape`, in disjunctive normal form.
    /// `None` if the fuel runs out.
    fn disjunction(
        &mut self,
        shapes: &Shapes,
        shape: ShapeId,
        has: bool,
        case: Option<&Case>,
    ) -> Option<Vec<Conjunction>> {
        let only_if =
            |holds: bool| Some(if holds { vec![Conjunction::default()] } else { Vec::new() });
        match &shapes[shape] {
            Shape::Read => only_if(has),
            Shape::Maybe => only_if(self.conditions == Conditions::Optimistic),
            Shape::Not(inner) => self.disjunction(shapes, *inner, !has, case),
            Shape::Case(wanted, _) if Some(wanted) != case => only_if(!has),
            Shape::Case(_, fields) => {
                let each = fields
                    .iter()
                    .enumerate()
                    .filter(|(_, field)| **field != ANY)
                    .map(|(index, &field)| (index, field, has));
                Some(if has {
                    vec![Conjunction::of(each)]
                } else {
                    each.map(|demand| Conjunction::of([demand])).collect()
                })
            }
            Shape::All(parts) | Shape::Either(parts) => {
                let needs_each = matches!(shapes[shape], Shape::All(_)) == has;
                parts.iter().try_fold(only_if(needs_each)?, |mut conjunctions, &part| {
                    let further = self.disjunction(shapes, part, has, case)?;
                    if needs_each {
                        self.conjoin(conjunctions, &further)
                    } else {
                        conjunctions.extend(further);
                        Some(conjunctions)
                    }
                })
            }
        }
    }

    fn conjoin(
        &mut self,
        left: Vec<Conjunction>,
        right: &[Conjunction],
    ) -> Option<Vec<Conjunction>> {
        if right == [Conjunction::default()] {
            return Some(left);
        }
        let mut joined: Vec<Conjunction> = Vec::new();
        for conjunction in
            left.iter().flat_map(|left| right.iter().map(move |right| left.and(right)))
        {
            self.fuel = self.fuel.checked_sub(1 + joined.len() / 8)?;
            if !conjunction.is_contradictory()
                && !joined.iter().any(|weaker| weaker.is_subset(&conjunction))
            {
                joined.retain(|stronger| !conjunction.is_subset(stronger));
                joined.push(conjunction);
            }
        }
        Some(joined)
    }

    fn text(&self, program: &Program, index: usize) -> String {
        const LARGEST: usize = 200;
        let Subproblem { productions, best: Some((size, best)) } = &self.subproblems[index] else {
            return String::new();
        };
        let (Some(case), fields) = &productions[*best] else { return "_".to_owned() };
        let fields: Vec<_> = fields
            .iter()
            .map(
                |&field| if *size > LARGEST { "...".to_owned() } else { self.text(program, field) },
            )
            .collect();
        let ty = self.subproblems.get_index(index).map(|(((ty, _), _), _)| ty);
        match (case, &fields[..fields.len() - usize::from(has_span_field(program, case))]) {
            (_, [body]) if ty.is_some_and(|ty| ty.head() == Head::Abs) => format!("|x| {body}"),
            _ if ty.and_then(|ty| program.variable_case(ty)).as_ref() == Some(case) => {
                "x".to_owned()
            }
            (Case::Cons, [head, tail]) if tail == "[]" => format!("[{head}]"),
            (Case::Cons, [head, tail]) => format!(
                "[{head}, {}]",
                tail.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(tail)
            ),
            (_, []) if *case != Case::Tuple => program.case_text(case, self.reader),
            (_, fields) => {
                format!("{}({})", program.case_text(case, self.reader), fields.join(", "))
            }
        }
    }
}

/// The constructors of `ty`; of a type with endless literals, those that are asked about and one
/// more.
fn cases(
    program: &Program,
    shapes: &Shapes,
    ty: &Ty,
    constraints: &Constraints,
) -> Vec<Option<Case>> {
    let literals = |nth: fn(usize) -> Literal| {
        let parts = constraints
            .iter()
            .flat_map(|&(shape, _)| [vec![shape], shapes.same_level(shape)].concat());
        let asked: BTreeSet<_> = parts
            .filter_map(|part| {
                if let Shape::Case(case, _) = &shapes[part] { Some(case.clone()) } else { None }
            })
            .collect();
        let fresh =
            (0..=asked.len()).map(|n| Case::Literal(nth(n))).find(|case| !asked.contains(case));
        fresh.into_iter().chain(asked).collect()
    };
    let cases = match ty.head() {
        Head::Int | Head::Word(_) => literals(|n| Literal::Int(n as i128)),
        Head::Real | Head::Float32 => literals(|n| Literal::Real((n as f64).to_bits())),
        Head::Char => literals(|n| Literal::Char((n + 97) as u8)),
        Head::String => {
            literals(|n| Literal::String(format!("x{}", "'".repeat(n)).as_bytes().into()))
        }
        Head::Bool => [false, true].map(|truth| Case::Literal(Literal::Bool(truth))).into(),
        Head::List => vec![Case::Nil, Case::Cons],
        Head::Option => vec![Case::None, Case::Some],
        Head::Tuple | Head::Abs => vec![Case::Tuple],
        Head::Data(data) if program.datatypes[data].external.is_none() => {
            (0..program.datatypes[data].written().len())
                .map(|index| Case::Variant(data, index))
                .collect()
        }
        _ => return vec![None],
    };
    cases.into_iter().map(Some).collect()
}
