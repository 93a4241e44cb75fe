//! The terms that one strategy draws from, and the Rust value of each.

use super::grammar::{Form, Grammar, Symbol, Value};
use super::sizes::{INFINITE, Sizes};
use super::tree::Tree;
use crate::binder::Variable;
use crate::memory::stack::ensure_stack;

pub type Test = Box<dyn Fn(Value) -> bool>;

pub struct Space {
    pub grammar: Grammar,
    pub sizes: Sizes,
    pub start: Symbol,
    /// The symbols whose terms can hold one of the start's type.
    pub reaches_start: Vec<bool>,
    /// Of a dynamic.
    pub test: Option<Test>,
}

impl Space {
    pub fn new(grammar: Grammar, start: Symbol, test: Option<Test>) -> Self {
        let nonterminals = &grammar.nonterminals;
        let mut reaches_start: Vec<_> =
            nonterminals.iter().map(|set| set.ty == nonterminals[start].ty).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (symbol, set) in nonterminals.iter().enumerate().rev() {
                let mut fields = set.productions.iter().flat_map(|it| &it.fields);
                if !reaches_start[symbol] && fields.any(|&field| reaches_start[field]) {
                    (reaches_start[symbol], has_changed) = (true, true);
                }
            }
        }
        Self { sizes: Sizes::new(&grammar), grammar, start, reaches_start, test }
    }

    pub fn smallest_size(&self) -> Option<usize> {
        let least = self.sizes.closed(&self.grammar).of_symbol[self.start];
        (least != INFINITE).then_some(least)
    }

    /// Whether all its variables are bound, and it passes the test.
    pub fn contains(&self, tree: &Tree) -> bool {
        self.value(tree).is_some_and(|value| self.test.as_ref().is_none_or(|test| test(value)))
    }

    /// There is none if an edit has taken a variable out of its scope.
    pub fn value(&self, tree: &Tree) -> Option<Value> {
        self.value_in(tree, &mut Vec::new())
    }

    fn value_in(&self, tree: &Tree, scope: &mut Vec<((Symbol, i64), Variable)>) -> Option<Value> {
        let constructor = &self.grammar.constructors[tree.constructor];
        ensure_stack("arbitrary", || match constructor.form {
            Form::Plain(ref build) => {
                let mut fields = Vec::with_capacity(tree.fields.len());
                for field in &tree.fields {
                    fields.push(self.value_in(field, scope)?);
                }
                Some(build(fields))
            }
            Form::Int => Some(Box::new(tree.number) as Value),
            Form::Binder { sort, close } => {
                scope.push(((sort, tree.number), Variable::new("x")));
                let body = self.value_in(&tree.fields[0], scope)?;
                Some(close(&scope.pop()?.1, body))
            }
            Form::Variable(wrap) => {
                let (_, variable) =
                    scope.iter().rfind(|it| it.0 == (constructor.ty, tree.number))?;
                Some(wrap(variable.clone()))
            }
        })
    }
}
