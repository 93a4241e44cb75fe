//! The text of patterns, expressions and premises.

use std::fmt::{self, Display, Formatter};

use super::model::{Clause, Form, Means, Premise, Tree};
use super::signature::{CONS, NIL};
use crate::text::joined;

impl Tree {
    /// `read` takes a list only in brackets.
    fn elements(&self) -> Option<Vec<&Tree>> {
        match self.form {
            Form::Node(tag) if tag == NIL => Some(Vec::new()),
            Form::Node(tag) if tag == CONS => {
                Some([vec![&self.parts[0]], self.parts[1].elements()?].concat())
            }
            _ => None,
        }
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let Some(elements) = self.elements() {
            return write!(f, "[{}]", joined(&elements, ", "));
        }
        let parts = joined(&self.parts, ", ");
        let applied = |name| if parts.is_empty() { name } else { format!("{name}({parts})") };
        f.write_str(&match &self.form {
            Form::Wildcard => "_".to_owned(),
            Form::Number(number) => number.to_string(),
            Form::Variable(name) | Form::Bound(name) => applied(name.clone()),
            Form::Node(tag) => applied(tag.name.to_owned()),
            Form::Call(name) | Form::Hole(name) => applied((*name).to_owned()),
            Form::Named(tag) => {
                let fields = self.parts.iter().enumerate().rev();
                let picked = fields.filter(|(i, part)| *i == 0 || part.form != Form::Wildcard);
                let picked: Vec<_> =
                    picked.map(|(i, part)| format!("{} = {part}", tag.field(i))).collect();
                format!("{}({})", tag.name, joined(&picked, ", "))
            }
            Form::Binder(name) => format!("|{name}| {parts}"),
            Form::Either => format!("({})", joined(&self.parts, " | ")),
            Form::As(name) => format!("({name} as {parts})"),
            Form::Value if parts.is_empty() => "V".to_owned(),
            Form::Value => format!("({parts} : V)"),
            Form::Values if parts.is_empty() => "Vs".to_owned(),
            Form::Values => format!("({parts} : Vs)"),
            Form::List => format!("[{parts}]"),
            Form::Repeated => format!("{parts} ..."),
            Form::Template(template) => {
                let fill = |text: String, (i, part): (usize, &Tree)| {
                    text.replace(&format!("${i}"), &part.to_string())
                };
                self.parts.iter().enumerate().fold((*template).to_owned(), fill)
            }
            Form::Split { name, context } => format!("(({name} : {context}) ({parts}))"),
        })
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Clause::Inherited(value) => write!(f, "scope = {value}"),
            Clause::Mutable(entry, exit) => write!(f, "count = {entry} -> {exit}"),
            Clause::Emitted(None) => write!(f, "log = []"),
            Clause::Emitted(Some(value)) => write!(f, "log = [{value}]"),
            Clause::Thrown(None) => write!(f, "thrown = NONE"),
            Clause::Thrown(Some(value)) => write!(f, "thrown = SOME({value})"),
        }
    }
}

pub fn with(clauses: &[Clause]) -> String {
    if clauses.is_empty() { String::new() } else { format!(" with {}", joined(clauses, ", ")) }
}

/// How a notation writes that one term gives another.
pub type Arrow<'a> = &'a dyn Fn(&Tree, &Tree) -> String;

impl Premise {
    pub fn text(&self, arrow: Arrow) -> String {
        match self {
            Premise::Print(label) => format!("print \"{label} \""),
            Premise::Less(left, right) => format!("int_lt({left}, {right}) => true"),
            Premise::Equal(left, right) => format!("{left} = {right}"),
            Premise::Let(pattern, value) => format!("let {pattern} = {value}"),
            Premise::Holds(test) => test.to_string(),
            Premise::All(goals) => format!("({})", conjunction(goals, arrow)),
            Premise::Repeated(goal) => format!("({}) ...", goal.text(arrow)),
            Premise::Not(goal) => format!("not ({})", goal.text(arrow)),
            Premise::Solve { unknown: u, value, means } => match means {
                Means::Exists => format!("exists {u} & [{u}] = [{value}]"),
                Means::PolymorphicExists => format!("fresh() => {u} & {u} = {value}"),
                Means::Hypothesis => {
                    format!("fresh() => {u} & (assume known(|- F({u})) in known(F({value})))")
                }
            },
            Premise::Known(term) => format!("known({term})"),
            Premise::Assume(term, goal) => {
                format!("(assume known(|- {term}) in {})", goal.text(arrow))
            }
            Premise::Forall(name, goal) => format!("(forall {name} in {})", goal.text(arrow)),
            Premise::Step { from, to, entities } => arrow(from, to) + &with(entities),
        }
    }
}

pub fn conjunction(premises: &[Premise], arrow: Arrow) -> String {
    premises.iter().map(|premise| premise.text(arrow)).collect::<Vec<_>>().join(" & ")
}

pub fn when(premises: &[Premise]) -> String {
    let conditions = conjunction(premises, &|_, _| unreachable!("a condition takes no step"));
    if premises.is_empty() { conditions } else { format!(" when {conditions}") }
}
