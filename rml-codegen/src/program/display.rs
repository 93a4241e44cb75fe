//! Types and names, written as the user would in some module.

use super::types::{BUILT_IN, Head, Ty, TypeParam};
use super::{Case, LIBRARY, ModuleId, Program};
use crate::syntax::{Literal, Name};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Anywhere,
    BesideArrow,
    Operand,
}

impl Program {
    /// `name` of the module `home`, as `reader` would write it.
    pub fn qualified(&self, name: &Name, home: ModuleId, reader: ModuleId) -> String {
        if home == reader || home == LIBRARY {
            name.to_string()
        } else {
            format!("{}.{name}", self.modules[home].name)
        }
    }

    pub fn type_text(&self, ty: &Ty, params: &[TypeParam], reader: ModuleId) -> String {
        const LONGEST: usize = 400;
        let text = self.type_at(Position::Anywhere, ty, params, reader);
        match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }

    fn type_at(
        &self,
        position: Position,
        ty: &Ty,
        params: &[TypeParam],
        reader: ModuleId,
    ) -> String {
        let joined = |types: &[Ty], position, separator| {
            let texts: Vec<_> =
                types.iter().map(|ty| self.type_at(position, ty, params, reader)).collect();
            texts.join(separator)
        };
        let sequence = |types: &[Ty], position| match types {
            [only] if *only != Ty::unit() => joined(types, position, ""),
            _ => format!("({})", joined(types, Position::Anywhere, ", ")),
        };
        let within =
            |text: String, loosest| if position > loosest { format!("({text})") } else { text };
        let name = match ty.head() {
            Head::Param(index) => {
                return params.get(index).map_or("_", |param| &param.name).to_owned();
            }
            Head::Unknown(_) | Head::Callee(_) | Head::Error => return "_".to_owned(),
            Head::Tuple if ty.args().is_empty() => return "()".to_owned(),
            Head::Tuple => {
                return within(joined(ty.args(), Position::Operand, " * "), Position::BesideArrow);
            }
            Head::Abs => {
                let [bound, body] = [(0, Position::Operand), (1, Position::BesideArrow)].map(
                    |(index, position)| self.type_at(position, &ty.args()[index], params, reader),
                );
                return within(format!("{bound} -> {body}"), Position::BesideArrow);
            }
            Head::Relation { inputs } => {
                let (inputs, outputs) = ty.args().split_at(inputs);
                let [inputs, outputs] =
                    [inputs, outputs].map(|side| sequence(side, Position::BesideArrow));
                return within(format!("{inputs} => {outputs}"), Position::Anywhere);
            }
            Head::Data(data) => {
                self.qualified(&self.datatypes[data].name, self.datatypes[data].module, reader)
            }
            Head::Variable => "variable".to_owned(),
            head => BUILT_IN.iter().find(|it| it.1 == head).map_or("", |it| it.0).to_owned(),
        };
        match ty.args() {
            [] => name,
            args => format!("{} {name}", sequence(args, Position::Operand)),
        }
    }

    pub fn case_text(&self, case: &Case, reader: ModuleId) -> String {
        match case {
            Case::Literal(Literal::Bool(truth)) => truth.to_string(),
            Case::Literal(Literal::Int(int)) => int.to_string(),
            Case::Literal(Literal::Real(bits)) => format!("{:?}", f64::from_bits(*bits)),
            Case::Literal(Literal::Char(byte @ b' '..=b'~')) => {
                format!("#{:?}", char::from(*byte).to_string())
            }
            Case::Literal(Literal::Char(byte)) => format!("#\"\\{byte:03}\""),
            Case::Literal(Literal::String(bytes)) => {
                format!("{:?}", String::from_utf8_lossy(bytes))
            }
            Case::Nil => "[]".to_owned(),
            Case::Cons => "cons".to_owned(),
            Case::None => "NONE".to_owned(),
            Case::Some => "SOME".to_owned(),
            Case::Tuple => String::new(),
            Case::Variant(data, index) => {
                let datatype = &self.datatypes[*data];
                let name = &datatype.constructors[*index].name;
                self.qualified(name, ModuleId::of(name.span), reader)
            }
        }
    }
}
