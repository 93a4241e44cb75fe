//! Finds a smallest term that has some shapes and lacks others.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::{ANY, Shape, ShapeId, Shapes};
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, ModuleId, Program};
use crate::syntax::Literal;

/// Ways that one search may look at.
const FUEL: usize = 400_000;

/// What to assume of a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conditions {
    /// It turns out as needed, so that no example is missed.
    Helpful,
    /// Nothing, so that an example is sure to be one.
    Unknown,
}

pub enum Example {
    None,
    Term(String),
    /// The search took too long.
    Undecided,
}

/// Shapes that a term must have, with `true`, or lack.
type Demands = BTreeSet<(ShapeId, bool)>;
/// A type, and whether a term there can be a variable.
type Place = (Ty, bool);
/// Demands on fields, by their index.
type Way = BTreeSet<(usize, ShapeId, bool)>;

#[derive(Default)]
struct Question {
    /// A constructor, and the question for each of its fields. No constructor is a value that has no written form.
    ways: Vec<(Option<Case>, Vec<usize>)>,
    /// The size of the smallest answer, and its way.
    best: Option<(usize, usize)>,
}

pub struct Finder {
    conditions: Conditions,
    reader: ModuleId,
    questions: IndexMap<(Place, Demands), Question>,
    fuel: usize,
}

impl Elaborator<'_> {
    /// Whether no term of type `ty` meets the demands, however conditions turn out.
    pub fn is_impossible(&self, owner: DefId, ty: &Ty, demands: &[(ShapeId, bool)]) -> bool {
        let mut finder = Finder::new(Conditions::Helpful, self.program.definitions[owner].module);
        matches!(finder.find(self.program, &self.shapes, ty, demands), Example::None)
    }
}

impl Finder {
    pub fn new(conditions: Conditions, reader: ModuleId) -> Self {
        Self { conditions, reader, questions: IndexMap::new(), fuel: 0 }
    }

    pub fn find(
        &mut self,
        program: &Program,
        shapes: &Shapes,
        ty: &Ty,
        demands: &[(ShapeId, bool)],
    ) -> Example {
        let settled = self.questions.len();
        let question =
            self.ask((ty.clone(), self.conditions == Conditions::Helpful), demands.iter().copied());
        self.fuel = FUEL;
        let mut next = settled;
        while let Some(((place, demands), _)) = self.questions.get_index(next) {
            let Some(ways) = self.ways(program, shapes, &place.clone(), &demands.clone()) else {
                self.questions.truncate(settled);
                return Example::Undecided;
            };
            self.questions[next].ways = ways;
            next += 1;
        }
        while (settled..next).rev().fold(false, |changed, index| self.improve(index) | changed) {}
        self.questions[question]
            .best
            .map_or(Example::None, |_| Example::Term(self.text(program, question)))
    }

    fn ask(&mut self, place: Place, demands: impl Iterator<Item = (ShapeId, bool)>) -> usize {
        let entry =
            self.questions.entry((place, demands.filter(|&it| it != (ANY, true)).collect()));
        let index = entry.index();
        entry.or_default();
        index
    }

    fn improve(&mut self, index: usize) -> bool {
        let size = |fields: &[usize]| {
            fields.iter().try_fold(1, |size: usize, &field| {
                Some(size.saturating_add(self.questions[field].best?.0))
            })
        };
        let sizes = self.questions[index]
            .ways
            .iter()
            .enumerate()
            .filter_map(|(way, (_, fields))| Some((size(fields)?, way)));
        let best = sizes.min();
        std::mem::replace(&mut self.questions[index].best, best) != best
    }

    fn ways(
        &mut self,
        program: &Program,
        shapes: &Shapes,
        (ty, is_open): &Place,
        demands: &Demands,
    ) -> Option<Vec<(Option<Case>, Vec<usize>)>> {
        let (mut found, is_binder) = (Vec::new(), ty.head() == Head::Abs);
        let variable = program.variable_case(ty).filter(|_| *is_open).map(Some);
        for case in cases(program, shapes, ty, demands).into_iter().chain(variable) {
            let mut ways = vec![Way::new()];
            for &(shape, has) in demands {
                if !ways.is_empty() {
                    let further = self.ways_of(shapes, shape, has, case.as_ref())?;
                    ways = self.both(&ways, &further)?;
                }
            }
            let mut types =
                case.as_ref().map(|case| program.field_types(case, ty)).unwrap_or_default();
            types.drain(..usize::from(is_binder));
            for way in ways {
                let of_field =
                    |index| way.iter().filter(move |it| it.0 == index).map(|it| (it.1, it.2));
                found.push((
                    case.clone(),
                    types
                        .iter()
                        .enumerate()
                        .map(|(index, ty)| {
                            self.ask((ty.clone(), *is_open || is_binder), of_field(index))
                        })
                        .collect(),
                ));
            }
        }
        Some(found)
    }

    /// How a term that starts with `case` can have, or lack, `shape`.
    fn ways_of(
        &mut self,
        shapes: &Shapes,
        shape: ShapeId,
        has: bool,
        case: Option<&Case>,
    ) -> Option<Vec<Way>> {
        let only_if = |holds: bool| Some(if holds { vec![Way::new()] } else { Vec::new() });
        match &shapes[shape] {
            Shape::Read => only_if(has),
            Shape::Maybe => only_if(self.conditions == Conditions::Helpful),
            Shape::Not(inner) => self.ways_of(shapes, *inner, !has, case),
            Shape::Case(wanted, _) if Some(wanted) != case => only_if(!has),
            Shape::Case(_, fields) => {
                let each = fields
                    .iter()
                    .enumerate()
                    .filter(|(_, field)| **field != ANY)
                    .map(|(index, &field)| (index, field, has));
                Some(if has {
                    vec![each.collect()]
                } else {
                    each.map(|demand| Way::from([demand])).collect()
                })
            }
            Shape::All(parts) | Shape::Either(parts) => {
                let needs_each = matches!(shapes[shape], Shape::All(_)) == has;
                parts.iter().try_fold(only_if(needs_each)?, |ways, &part| {
                    let further = self.ways_of(shapes, part, has, case)?;
                    if needs_each {
                        self.both(&ways, &further)
                    } else {
                        Some([ways, further].concat())
                    }
                })
            }
        }
    }

    fn both(&mut self, left: &[Way], right: &[Way]) -> Option<Vec<Way>> {
        if right == [Way::new()] {
            return Some(left.to_vec());
        }
        let mut joined: Vec<Way> = Vec::new();
        for way in left.iter().flat_map(|left| right.iter().map(move |right| left | right)) {
            self.fuel = self.fuel.checked_sub(1 + joined.len() / 8)?;
            let is_absurd =
                way.iter().any(|&(index, shape, has)| way.contains(&(index, shape, !has)));
            if !is_absurd && !joined.iter().any(|weaker| weaker.is_subset(&way)) {
                joined.retain(|stronger| !way.is_subset(stronger));
                joined.push(way);
            }
        }
        Some(joined)
    }

    fn text(&self, program: &Program, index: usize) -> String {
        const LARGEST: usize = 200;
        let Question { ways, best: Some((size, way)) } = &self.questions[index] else {
            return String::new();
        };
        let (Some(case), fields) = &ways[*way] else { return "_".to_owned() };
        let fields: Vec<_> = fields
            .iter()
            .map(
                |&field| if *size > LARGEST { "...".to_owned() } else { self.text(program, field) },
            )
            .collect();
        let ty = self.questions.get_index(index).map(|(((ty, _), _), _)| ty);
        match (case, &fields[..]) {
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
            _ => format!("{}({})", program.case_text(case, self.reader), fields.join(", ")),
        }
    }
}

/// The constructors of `ty`; of a type with endless literals, those that are asked about and one more.
fn cases(program: &Program, shapes: &Shapes, ty: &Ty, demands: &Demands) -> Vec<Option<Case>> {
    let literals = |nth: fn(usize) -> Literal| {
        let parts =
            demands.iter().flat_map(|&(shape, _)| [vec![shape], shapes.same_level(shape)].concat());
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
        Head::Int => literals(|n| Literal::Int(n as i64)),
        Head::Real => literals(|n| Literal::Real((n as f64).to_bits())),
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
