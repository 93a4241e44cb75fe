//! Type variables that only some types can stand for: those of literals and of operators.
//!
//! Such a variable has a *class*. One that nothing has decided by the end of its group becomes `int`
//! or `real`, so no relation is generalised over it. Alternatives are the exception, since they
//! are inferred apart from the rule that they stand in.

use super::unify::Unifier;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use crate::program::types::{Ability, Head, Ty, TypeParam};
use crate::program::{DefId, LIBRARY, Program, Role};
use crate::syntax::Literal;
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// Any type, for a comparison.
    Compared,
    Number,
    Integer,
    Float,
}

impl Class {
    const BOUNDS: [(Self, Ability); 3] = [
        (Self::Number, Ability::Number),
        (Self::Integer, Ability::Integer),
        (Self::Float, Ability::Float),
    ];

    pub fn of_param(param: &TypeParam) -> Option<Self> {
        Self::BOUNDS.into_iter().find(|it| param.bounds.has(it.1)).map(|it| it.0)
    }

    pub fn admits(self, head: Head) -> bool {
        match self {
            _ if head == Head::Error => true,
            Self::Compared => true,
            Self::Number => head.is_number(),
            Self::Integer => head.as_word().is_some(),
            Self::Float => head.is_float(),
        }
    }

    /// The class of the types that are in both, if there are any.
    pub fn and(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Compared, class) | (class, Self::Compared) => Some(class),
            (Self::Number, class) | (class, Self::Number) => Some(class),
            _ => (self == other).then_some(self),
        }
    }

    pub fn default_type(self) -> Ty {
        Ty::plain(if self == Self::Float { Head::Real } else { Head::Int })
    }
}

/// A number in the source, which must fit its type.
#[derive(Clone)]
pub struct WrittenNumber {
    pub value: Literal,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Default)]
pub struct Classes {
    /// By the number of an unknown.
    pub of: BTreeMap<usize, Class>,
    /// Those of the present group.
    pub numbers: Vec<WrittenNumber>,
    /// Those whose type is a parameter of some alternatives.
    pub generalised: HashMap<DefId, Vec<WrittenNumber>>,
}

impl Classes {
    pub fn of_type(&self, ty: &Ty) -> Option<Class> {
        if let Head::Unknown(index) = ty.head() { self.of.get(&index).copied() } else { None }
    }

    /// The type parameter that `unknown` becomes.
    pub fn param(&self, index: usize, unknown: &Ty) -> TypeParam {
        let mut param = TypeParam::inferred(index);
        if let Some((_, ability)) =
            Class::BOUNDS.iter().find(|it| Some(it.0) == self.of_type(unknown))
        {
            param.bounds.add(*ability);
        }
        param
    }
}

/// Decides the classes that are left, and checks that each number fits.
pub fn settle(
    program: &Program,
    group: &[DefId],
    inferring: &HashMap<DefId, Ty>,
    unifier: &mut Unifier,
    diagnostics: &mut Diagnostics,
) {
    let mut kept = Vec::new();
    for (id, ty) in group.iter().filter_map(|id| Some((*id, inferring.get(id)?))) {
        let definition = &program.definitions[id];
        if let Some(export) = definition.export.as_ref().filter(|it| it.signature.is_some()) {
            follow_interface(ty, &export.scheme.ty, unifier);
        }
        if definition.role == Role::Alternatives {
            kept.extend(unifier.unknowns_of(ty));
        }
    }
    for (index, class) in unifier.classes.of.clone() {
        let unknown = Ty::plain(Head::Unknown(index));
        if !kept.contains(&unknown) {
            unifier.unify(&unknown, &class.default_type()).ok();
        }
    }
    for number in std::mem::take(&mut unifier.classes.numbers) {
        let ty = unifier.shallow(&number.ty);
        if kept.contains(&ty) {
            unifier.classes.numbers.push(WrittenNumber { ty, ..number });
        } else {
            check_range(program, &number, &ty, diagnostics);
        }
    }
}

/// Keeps the numbers of the alternatives `id` for their uses. `params` are about to be generalised.
pub fn note_generalised(id: DefId, params: &[Ty], unifier: &mut Unifier) {
    let classes = &mut unifier.classes;
    classes.numbers.retain(|number| {
        let Some(index) = params.iter().position(|it| *it == number.ty) else { return true };
        let number = WrittenNumber { ty: Ty::plain(Head::Param(index)), ..number.clone() };
        classes.generalised.entry(id).or_default().push(number);
        false
    });
}

/// What the interface promises decides before the default does.
fn follow_interface(ty: &Ty, promised: &Ty, unifier: &mut Unifier) {
    let ty = unifier.shallow(ty);
    match (unifier.classes.of_type(&ty), ty.head()) {
        (Some(Class::Compared), Head::Unknown(index)) if promised.has_params() => {
            unifier.classes.of.remove(&index);
        }
        (Some(_), _) => {
            // A clash is reported when the two types are matched.
            unifier.unify(&ty, promised).ok();
        }
        (None, head) if head == promised.head() => {
            for (part, promised) in ty.args().iter().zip(promised.args()) {
                follow_interface(part, promised, unifier);
            }
        }
        _ => {}
    }
}

fn check_range(program: &Program, number: &WrittenNumber, ty: &Ty, diagnostics: &mut Diagnostics) {
    let label = match (&number.value, ty.head().as_word()) {
        (Literal::Int(int), Some(word)) if !word.values().contains(int) => {
            format!(
                "its values are those from {} to {}",
                word.values().start(),
                word.values().end()
            )
        }
        (Literal::Real(bits), _)
            if ty.head() == Head::Float32 && (f64::from_bits(*bits) as f32).is_infinite() =>
        {
            format!("its largest value is {:e}", f32::MAX)
        }
        _ => return,
    };
    // A term with its type stated is checked twice.
    if diagnostics.all.iter().all(|it| it.span != Some(number.span)) {
        let ty = program.type_text(ty, &[], LIBRARY);
        diagnostics.error(number.span, format!("this number does not fit in `{ty}`")).label(label);
    }
}
