//! Reductions as source text, and terms as `show` writes them.

use std::fmt::{Display, Formatter, Result};

use super::syntax::{
    Alternative, CONS, Condition, Definition, Exp, NIL, Pattern, Reduction, Rule, State, TUPLE,
    Tag, Term,
};
use crate::text::joined;

fn node(f: &mut Formatter<'_>, tag: Tag, fields: &[impl Display]) -> Result {
    match fields {
        [] => f.write_str(tag),
        [first, rest] if tag == CONS => write!(f, "({first} :: {rest})"),
        _ => write!(f, "{tag}({})", joined(fields, ", ")),
    }
}

fn when(conditions: &[Condition]) -> String {
    match conditions {
        [] => String::new(),
        _ => format!(" when {}", joined(conditions, " & ")),
    }
}

fn has_hole(term: &Term) -> bool {
    matches!(term, Term::Node("BOX", _)) || term.fields().iter().any(has_hole)
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Int(int) => int.fmt(f),
            Self::Node(CONS, cell) if has_hole(self) => write!(f, "{} :: {}", cell[0], cell[1]),
            Self::Node(CONS | NIL, _) => {
                let cells = std::iter::successors(Some(self), |cell| cell.fields().get(1));
                let elements: Vec<_> = cells.filter_map(|cell| cell.fields().first()).collect();
                write!(f, "[{}]", joined(&elements, ", "))
            }
            Self::Node(tag, fields) => node(f, tag, fields),
            Self::Context(term, _) => term.fmt(f),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Any => write!(f, "_"),
            Self::Variable(name) | Self::Member(None, name) => name.fmt(f),
            Self::Int(int) => int.fmt(f),
            Self::Node(tag, fields) => node(f, tag, fields),
            Self::As(name, pattern) => write!(f, "({name} as {pattern})"),
            Self::Either(first, second) => write!(f, "({first} | {second})"),
            Self::Member(Some(name), dynamic) => write!(f, "({name} : {dynamic})"),
            Self::Filled(None, context, filling) => match **filling {
                Self::Hole => context.fmt(f),
                _ => write!(f, "{context} ({filling})"),
            },
            Self::Filled(Some(name), context, filling) => {
                write!(f, "({name} : {context}) ({filling})")
            }
            Self::Hole => write!(f, "BOX"),
        }
    }
}

impl Display for Exp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Variable(name) => name.fmt(f),
            Self::Int(int) => int.fmt(f),
            Self::Node(tag, fields) => node(f, tag, fields),
            Self::Plug(context, filling) => write!(f, "{context}({filling})"),
            Self::Operator(left, operator, right) => write!(f, "({left} {operator} {right})"),
            Self::Size(term) => write!(f, "size({term})"),
            Self::Peel(term) => write!(f, "peel({term})"),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Less(left, right) => write!(f, "{left} < {right}"),
            Self::Equal(name, exp) => write!(f, "{name} = {exp}"),
            Self::Gives(call, pattern) => write!(f, "{call} => {pattern}"),
            Self::Not(condition) => write!(f, "not {condition}"),
        }
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.pattern, when(&self.conditions))
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} = {}", self.name, joined(&self.alternatives, " | "))
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self { left, right, .. } = self;
        let name = self.name.as_ref().map_or(String::new(), |name| format!(" {name}:"));
        let when = when(&self.conditions);
        match &self.premise {
            None => write!(f, "  axiom{name} {left}{when} ==> {right}"),
            Some((from, to)) => {
                write!(f, "  inference{name} {from} ==> {to} --- {left}{when} |==> {right}")
            }
        }
    }
}

impl Display for Reduction {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let ty = match self.state {
            State::Term => "exp",
            State::Stored(TUPLE) => "(exp * exp)",
            State::Stored(_) => "conf",
        };
        writeln!(f, "dynamic {}", joined(&self.dynamics, "\nand "))?;
        writeln!(f, "context {}", joined(&self.contexts, "\nand "))?;
        writeln!(f, "reduction {} : {ty} =\n{}\nend", self.name, joined(&self.rules, "\n"))
    }
}
