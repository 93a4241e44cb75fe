//! Programs as source text.

use std::fmt::{Display, Formatter, Result};

use crate::program::{Callee, Exp, Goal, Pattern, Program, Tag, Type};

pub fn joined(items: &[impl Display], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

/// The form of `show`, which is also a term of the notation.
pub fn built(tag: &Tag, fields: &[impl Display]) -> String {
    let name = match tag {
        Tag::Int(int) => int.to_string(),
        Tag::Bool(truth) => truth.to_string(),
        Tag::String(text) => format!("{text:?}"),
        Tag::Nil => "[]".to_owned(),
        Tag::Cons => "cons".to_owned(),
        Tag::None => "NONE".to_owned(),
        Tag::Some => "SOME".to_owned(),
        Tag::Tuple => return format!("({})", joined(fields, ", ")),
        Tag::Variant(data, index) => format!("C{data}_{index}"),
    };
    if fields.is_empty() { name } else { format!("{name}({})", joined(fields, ", ")) }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Int => write!(f, "int"),
            Self::Bool => write!(f, "bool"),
            Self::String => write!(f, "string"),
            Self::List(element) => write!(f, "{element} list"),
            Self::Option(element) => write!(f, "{element} option"),
            Self::Tuple(parts) => write!(f, "({})", joined(parts, " * ")),
            Self::Data(data) => write!(f, "t{data}"),
            Self::Lvar(element) => write!(f, "{element} lvar"),
            Self::IntArray => write!(f, "int array"),
            Self::Relation(inputs, outputs) => {
                write!(f, "(({}) => ({}))", joined(inputs, ", "), joined(outputs, ", "))
            }
        }
    }
}

impl Display for Callee {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Relation(relation) => write!(f, "r{relation}"),
            Self::Builtin(name) => write!(f, "{name}"),
            Self::Variable(variable) => write!(f, "x{variable}"),
        }
    }
}

impl Display for Exp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Build(tag, fields) => f.write_str(&built(tag, fields)),
            Self::Call(callee, arguments) => write!(f, "{callee}({})", joined(arguments, ", ")),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Wildcard => write!(f, "_"),
            Self::Bind(variable, pattern) if matches!(**pattern, Self::Wildcard) => {
                write!(f, "x{variable}")
            }
            Self::Bind(variable, pattern) => write!(f, "x{variable} as {pattern}"),
            Self::Match(tag, fields) => f.write_str(&built(tag, fields)),
        }
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Call(callee, arguments, results) => {
                write!(f, "{callee}({}) => ({})", joined(arguments, ", "), joined(results, ", "))
            }
            Self::Equal(variable, exp) => write!(f, "x{variable} = {exp}"),
            Self::Let(pattern, exp) => write!(f, "let {pattern} = {exp}"),
            Self::Not(goals) => write!(f, "not ({})", joined(goals, " & ")),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        for (data, constructors) in self.datatypes.iter().enumerate() {
            let constructor = |(index, fields): (usize, &Vec<Type>)| match &fields[..] {
                [] => format!("C{data}_{index}"),
                _ => format!("C{data}_{index} of {}", joined(fields, " * ")),
            };
            writeln!(
                f,
                "datatype t{data} = {}",
                joined(
                    &constructors.iter().enumerate().map(constructor).collect::<Vec<_>>(),
                    " | "
                )
            )?;
        }
        for (index, relation) in self.relations.iter().enumerate() {
            let ty = Type::Relation(relation.inputs.clone(), relation.outputs.clone());
            writeln!(
                f,
                "relation r{index}{} =",
                if relation.has_signature { format!(": {ty}") } else { String::new() }
            )?;
            for rule in &relation.rules {
                let results = rule
                    .results
                    .as_ref()
                    .map_or("fail".to_owned(), |results| format!("({})", joined(results, ", ")));
                writeln!(
                    f,
                    "  rule {} --- r{index}({}) => {results}",
                    joined(&rule.premises, " & "),
                    joined(&rule.arguments, ", ")
                )?;
            }
            writeln!(f, "end")?;
        }
        writeln!(f, "relation main = rule r{} --- main _ end", self.relations.len() - 1)
    }
}
