//! Types as formulas.

use super::Writer;
use super::document::{Formula, Piece, Style};
use super::names::variable;
use super::terms::sort;
use crate::syntax::{Name, Type, TypeKind};

impl Writer<'_> {
    pub fn types(&self, types: &[Type]) -> Vec<Formula> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    pub fn ty(&self, ty: &Type) -> Formula {
        let formula = match &ty.kind {
            TypeKind::Variable(name) => type_variable(name),
            TypeKind::Applied(arguments, path) if arguments.is_empty() => sort(path),
            TypeKind::Applied(arguments, path) => {
                self.type_sequence(arguments).with(Piece::Space).then(sort(path))
            }
            TypeKind::Product(factors) => Formula::joined(self.types(factors), "×"),
            // Its label is that of the bound type.
            TypeKind::Abstraction(sides) => return Formula::joined(self.types(sides), "→"),
            TypeKind::Raises(both) => self.raising(self.ty(&both[0]), Some(&both[1])),
            TypeKind::Group(types) => Formula::default().parentheses(self.types(types)),
            TypeKind::Relation(inputs, outputs) => {
                Formula::joined([inputs, outputs].map(|side| self.type_sequence(side)), "⇒")
            }
        };
        match &ty.label {
            Some(label) => {
                Formula::of(Style::Plain, format!("{label}:")).with(Piece::Space).then(formula)
            }
            None => formula,
        }
    }

    pub fn raising(&self, form: Formula, error: Option<&Type>) -> Formula {
        match error {
            Some(error) => form.keyword("raises").then(self.ty(error)),
            None => form,
        }
    }

    /// The parser has taken the parentheses off, if there were any.
    fn type_sequence(&self, types: &[Type]) -> Formula {
        match types {
            [only @ Type { kind: TypeKind::Variable(_) | TypeKind::Applied(..), .. }] => {
                self.ty(only)
            }
            _ => Formula::default().parentheses(self.types(types)),
        }
    }

    /// A constructor's field, where commas make further parentheses needless.
    pub fn field(&self, ty: &Type) -> Formula {
        match &ty.kind {
            TypeKind::Group(inner) if ty.label.is_none() && inner.len() == 1 => self.ty(&inner[0]),
            _ => self.ty(ty),
        }
    }
}

/// What stands to the left in the declaration of a type.
pub fn declared(params: &[Name], name: Formula) -> Formula {
    match params {
        [] => name,
        [only] => type_variable(only).with(Piece::Space).then(name),
        _ => Formula::default()
            .parentheses(params.iter().map(type_variable))
            .with(Piece::Space)
            .then(name),
    }
}

fn type_variable(name: &Name) -> Formula {
    let letters = name.text.trim_start_matches('\'');
    Formula::of(Style::Variable, &name.text[..name.text.len() - letters.len()])
        .then(variable(letters))
}
