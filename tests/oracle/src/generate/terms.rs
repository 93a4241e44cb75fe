//! Expressions and patterns of a given type.

use super::{Generator, variable};
use crate::program::{Callee, Exp, Pattern, Tag, Type};

impl Generator {
    pub fn bind(&mut self, ty: &Type) -> usize {
        self.variables += 1;
        self.scope.push((self.variables, ty.clone()));
        self.variables
    }

    /// A way to build a value of `ty`, with the types of its fields. At depth 0 it does not recurse.
    fn shape(&mut self, ty: &Type, depth: usize) -> Option<(Tag, Vec<Type>)> {
        let is_full = depth > 0 && self.chance(70);
        Some(match ty {
            Type::Int => (Tag::Int(self.pick(&[0, 0, 1, 1, 2, 3, -1])), Vec::new()),
            Type::Bool => (Tag::Bool(self.random.bool()), Vec::new()),
            Type::String => (
                Tag::String(self.pick(&["", "a", "a", "seven b", "rather long"]).to_owned()),
                Vec::new(),
            ),
            Type::List(element) if is_full => (Tag::Cons, vec![(**element).clone(), ty.clone()]),
            Type::List(_) => (Tag::Nil, Vec::new()),
            Type::Option(element) if is_full => (Tag::Some, vec![(**element).clone()]),
            Type::Option(_) => (Tag::None, Vec::new()),
            Type::Tuple(parts) => (Tag::Tuple, parts.clone()),
            Type::Data(data) => {
                let index = if depth == 0 {
                    0
                } else {
                    self.random.usize(0..self.program.datatypes[*data].len())
                };
                (Tag::Variant(*data, index), self.program.datatypes[*data][index].clone())
            }
            Type::Lvar(_) | Type::IntArray | Type::Relation(..) => return None,
        })
    }

    pub fn pattern(&mut self, ty: &Type, depth: usize) -> Pattern {
        let tests = depth > 0 && self.chance(if *ty == Type::Int { 25 } else { 55 });
        let pattern = match tests.then(|| self.shape(ty, depth)).flatten() {
            Some((tag, fields)) => Pattern::Match(
                tag,
                fields.iter().map(|field| self.pattern(field, depth - 1)).collect(),
            ),
            None => Pattern::Wildcard,
        };
        if self.chance(if tests { 15 } else { 85 }) {
            Pattern::Bind(self.bind(ty), Box::new(pattern))
        } else {
            pattern
        }
    }

    /// Prefers the newest variables, which are results and parts.
    pub fn variable_of(&mut self, ty: &Type) -> Option<usize> {
        let candidates: Vec<_> = self
            .scope
            .iter()
            .filter(|(_, known)| known == ty)
            .map(|(variable, _)| *variable)
            .collect();
        if candidates.is_empty() || self.chance(50) {
            candidates.last().copied()
        } else {
            Some(self.pick(&candidates))
        }
    }

    pub fn exps(&mut self, types: &[Type], depth: usize) -> Vec<Exp> {
        types.iter().map(|ty| self.exp(ty, depth)).collect()
    }

    pub fn exp(&mut self, ty: &Type, depth: usize) -> Exp {
        if let Some(known) = self.variable_of(ty).filter(|_| depth == 0 || self.chance(70)) {
            return variable(known);
        }
        if depth > 0 && self.chance(20) {
            let (callee, inputs, outputs) = self.callee();
            if outputs == [ty.clone()] {
                return Exp::Call(callee, self.exps(&inputs, depth - 1));
            }
        }
        self.built(ty, depth, Self::exp)
    }

    pub fn constant(&mut self, ty: &Type, depth: usize) -> Exp {
        self.built(ty, depth, Self::constant)
    }

    fn built(&mut self, ty: &Type, depth: usize, part: fn(&mut Self, &Type, usize) -> Exp) -> Exp {
        if let Some((tag, fields)) = self.shape(ty, depth) {
            return Exp::Build(
                tag,
                fields.iter().map(|field| part(self, field, depth.saturating_sub(1))).collect(),
            );
        }
        match ty {
            Type::Lvar(_) => Exp::Call(Callee::Builtin("lvar_new"), Vec::new()),
            Type::IntArray => Exp::Call(
                Callee::Builtin("list_array"),
                vec![self.constant(&Type::List(Box::new(Type::Int)), 3)],
            ),
            _ => {
                let fits = |&index: &usize| {
                    let relation = &self.program.relations[index];
                    !relation.is_noisy
                        && *ty == Type::Relation(relation.inputs.clone(), relation.outputs.clone())
                };
                let candidates: Vec<_> = (0..self.callable).filter(fits).collect();
                Exp::Name(Callee::Relation(self.pick(&candidates)))
            }
        }
    }
}
