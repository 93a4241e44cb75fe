//! The dynamic semantics of Pettersson's Appendix A, taken literally: each rule
//! proves its premises afresh, and failure restores a copy of the store.

use std::collections::BTreeMap;
use std::fmt;

use crate::program::{Callee, Exp, Goal, Pattern, Program, Tag};
use crate::text::{built, joined};

const MOST_CALLS: usize = 2_000;
const DEEPEST: usize = 60;
const LARGEST_VALUE: usize = 300;

#[derive(Clone)]
enum Value {
    Built(Tag, Vec<Value>),
    Lvar(usize),
    Array(usize),
    Relation(Callee),
}

enum Stop {
    Fail,
    /// The run is too long to be a test.
    GiveUp,
}

type Environment = BTreeMap<usize, Value>;

struct Machine<'a> {
    program: &'a Program,
    lvars: Vec<Option<Value>>,
    arrays: Vec<Vec<Value>>,
    output: String,
    calls: usize,
    depth: usize,
}

/// What a relation without arguments prints, unless it fails or takes too long.
pub fn run(program: &Program, relation: usize) -> Option<String> {
    let mut machine = Machine {
        program,
        lvars: Vec::new(),
        arrays: Vec::new(),
        output: String::new(),
        calls: 0,
        depth: 0,
    };
    machine.apply(&Callee::Relation(relation), Vec::new()).ok().map(|_| machine.output)
}

fn leaf(tag: Tag) -> Value {
    Value::Built(tag, Vec::new())
}

fn check(holds: bool) -> Result<(), Stop> {
    holds.then_some(()).ok_or(Stop::Fail)
}

impl Value {
    fn size(&self) -> usize {
        if let Self::Built(_, fields) = self {
            fields.iter().map(Self::size).sum::<usize>() + 1
        } else {
            1
        }
    }

    fn elements(&self) -> Vec<Value> {
        let Self::Built(Tag::Cons, parts) = self else { return Vec::new() };
        [vec![parts[0].clone()], parts[1].elements()].concat()
    }
}

fn bind(patterns: &[Pattern], values: &[Value], environment: &mut Environment) -> Result<(), Stop> {
    patterns.iter().zip(values).try_for_each(|(pattern, value)| match (pattern, value) {
        (Pattern::Wildcard, _) => Ok(()),
        (Pattern::Bind(variable, pattern), _) => {
            environment.insert(*variable, value.clone());
            bind(std::slice::from_ref(pattern), std::slice::from_ref(value), environment)
        }
        (Pattern::Match(wanted, patterns), Value::Built(tag, fields)) if wanted == tag => {
            bind(patterns, fields, environment)
        }
        (Pattern::Match(..), _) => Err(Stop::Fail),
    })
}

impl Machine<'_> {
    fn apply(&mut self, callee: &Callee, arguments: Vec<Value>) -> Result<Vec<Value>, Stop> {
        let relation = match callee {
            Callee::Relation(relation) => &self.program.relations[*relation],
            Callee::Builtin(name) => return self.builtin(name, &arguments),
            Callee::Variable(_) => unreachable!("a variable is looked up first"),
        };
        // Each query, which `main` calls, has an allowance of its own.
        self.calls = if self.depth == 1 { 0 } else { self.calls + 1 };
        if self.calls > MOST_CALLS || self.depth > DEEPEST {
            return Err(Stop::GiveUp);
        }
        for rule in &relation.rules {
            let (store, environment) = (self.lvars.clone(), &mut Environment::new());
            self.depth += 1;
            let outcome = bind(&rule.arguments, &arguments, environment)
                .and_then(|()| self.prove(&rule.premises, environment))
                .and_then(|()| {
                    self.evaluate(rule.results.as_ref().ok_or(Stop::Fail)?, environment)
                });
            self.depth -= 1;
            match outcome {
                Err(Stop::Fail) => self.lvars = store,
                other => return other,
            }
        }
        Err(Stop::Fail)
    }

    fn prove(&mut self, goals: &[Goal], environment: &mut Environment) -> Result<(), Stop> {
        goals.iter().try_for_each(|goal| match goal {
            Goal::Call(callee, arguments, patterns) => {
                bind(patterns, &self.call(callee, arguments, environment)?, environment)
            }
            Goal::Let(pattern, exp) => {
                bind(std::slice::from_ref(pattern), &[self.value(exp, environment)?], environment)
            }
            Goal::Equal(variable, exp) => {
                let value = self.value(exp, environment)?;
                check(self.equal(&environment[variable], &value))
            }
            Goal::Not(goals) => {
                let store = self.lvars.clone();
                let outcome = self.prove(goals, &mut environment.clone());
                self.lvars = store;
                match outcome {
                    Ok(()) => Err(Stop::Fail),
                    Err(Stop::Fail) => Ok(()),
                    Err(Stop::GiveUp) => Err(Stop::GiveUp),
                }
            }
        })
    }

    fn call(
        &mut self,
        callee: &Callee,
        arguments: &[Exp],
        environment: &Environment,
    ) -> Result<Vec<Value>, Stop> {
        let Value::Relation(callee) = self.value(&Exp::Name(callee.clone()), environment)? else {
            unreachable!("programs are well typed")
        };
        let arguments = self.evaluate(arguments, environment)?;
        self.apply(&callee, arguments)
    }

    fn evaluate(&mut self, exps: &[Exp], environment: &Environment) -> Result<Vec<Value>, Stop> {
        exps.iter().map(|exp| self.value(exp, environment)).collect()
    }

    fn value(&mut self, exp: &Exp, environment: &Environment) -> Result<Value, Stop> {
        let value = match exp {
            Exp::Name(Callee::Variable(variable)) => environment[variable].clone(),
            Exp::Name(relation) => Value::Relation(relation.clone()),
            Exp::Build(tag, fields) => {
                Value::Built(tag.clone(), self.evaluate(fields, environment)?)
            }
            Exp::Call(callee, arguments) => self.call(callee, arguments, environment)?.remove(0),
        };
        if value.size() > LARGEST_VALUE { Err(Stop::GiveUp) } else { Ok(value) }
    }

    fn equal(&self, a: &Value, b: &Value) -> bool {
        let all = |a: &[Value], b: &[Value]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.equal(a, b))
        };
        match (a, b) {
            (Value::Built(one, a), Value::Built(other, b)) => one == other && all(a, b),
            (Value::Array(a), Value::Array(b)) => all(&self.arrays[*a], &self.arrays[*b]),
            (Value::Lvar(a), Value::Lvar(b)) => a == b,
            (Value::Relation(a), Value::Relation(b)) => a == b,
            _ => false,
        }
    }

    fn builtin(&mut self, name: &str, arguments: &[Value]) -> Result<Vec<Value>, Stop> {
        let int = |int: Option<i64>| int.map(|int| leaf(Tag::Int(int))).ok_or(Stop::Fail);
        let result = match (name, arguments) {
            (_, [Value::Built(Tag::Int(a), _), Value::Built(Tag::Int(b), _)])
                if name.starts_with("int_") =>
            {
                match name {
                    "int_add" => int(a.checked_add(*b))?,
                    "int_sub" => int(a.checked_sub(*b))?,
                    "int_div" => int(a.checked_div(*b))?,
                    _ => leaf(Tag::Bool(
                        [
                            ("int_lt", a < b),
                            ("int_le", a <= b),
                            ("int_eq", a == b),
                            ("int_ne", a != b),
                            ("int_ge", a >= b),
                            ("int_gt", a > b),
                        ]
                        .contains(&(name, true)),
                    )),
                }
            }
            (
                "string_append",
                [Value::Built(Tag::String(a), _), Value::Built(Tag::String(b), _)],
            ) => Some(format!("{a}{b}"))
                .filter(|text| text.len() < LARGEST_VALUE)
                .map(|text| leaf(Tag::String(text)))
                .ok_or(Stop::GiveUp)?,
            ("list_append", [front, back]) => front
                .elements()
                .into_iter()
                .rev()
                .fold(back.clone(), |tail, head| Value::Built(Tag::Cons, vec![head, tail])),
            ("lvar_new", []) => {
                self.lvars.push(None);
                Value::Lvar(self.lvars.len() - 1)
            }
            ("lvar_get", [Value::Lvar(lvar)]) => self.lvars[*lvar]
                .clone()
                .map_or(leaf(Tag::None), |value| Value::Built(Tag::Some, vec![value])),
            ("lvar_set", [Value::Lvar(lvar), value]) => {
                check(self.lvars[*lvar].is_none())?;
                self.lvars[*lvar] = Some(value.clone());
                return Ok(Vec::new());
            }
            ("list_array", [list]) => {
                self.arrays.push(list.elements());
                Value::Array(self.arrays.len() - 1)
            }
            (_, [Value::Array(array), Value::Built(Tag::Int(index), _), new @ ..]) => {
                let slot = usize::try_from(*index)
                    .ok()
                    .and_then(|index| self.arrays[*array].get_mut(index))
                    .ok_or(Stop::Fail)?;
                let [new] = new else { return Ok(vec![slot.clone()]) };
                *slot = new.clone();
                Value::Array(*array)
            }
            ("print", [value]) => {
                self.output += &match value {
                    Value::Built(Tag::String(text), _) => text.clone(),
                    _ => Shown(self, value).to_string(),
                };
                return Ok(Vec::new());
            }
            _ => unreachable!("the generator calls no `{name}` like this"),
        };
        Ok(vec![result])
    }
}

struct Shown<'a>(&'a Machine<'a>, &'a Value);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = |values: &[Value]| {
            values.iter().map(|value| Shown(self.0, value).to_string()).collect::<Vec<_>>()
        };
        match self.1 {
            Value::Built(Tag::Cons, _) => write!(f, "[{}]", joined(&all(&self.1.elements()), ", ")),
            Value::Built(tag, fields) => f.write_str(&built(tag, &all(fields))),
            Value::Array(array) => {
                write!(f, "array[{}]", joined(&all(&self.0.arrays[*array]), ", "))
            }
            Value::Lvar(lvar) => write!(
                f,
                "lvar({})",
                all(self.0.lvars[*lvar].as_slice()).first().map_or("_", String::as_str)
            ),
            Value::Relation(relation) => write!(f, "<relation {relation}>"),
        }
    }
}
