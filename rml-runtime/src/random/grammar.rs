//! The terms of some types and dynamics, and how each becomes a Rust value.

use std::any::{Any, TypeId};
use std::collections::HashMap;

use super::describe::Builder;
use crate::binder::Variable;
use crate::memory::stack::ensure_stack;

/// A set of terms: a type, a dynamic, or a pattern within one.
pub type Symbol = usize;
pub type Value = Box<dyn Any>;
pub type Build = Box<dyn Fn(Vec<Value>) -> Value>;

/// A variable is less simple than any constructor.
const RANK_OF_VARIABLES: usize = 1 << 20;

/// What types describe themselves to.
#[derive(Default)]
pub struct Grammar {
    pub(super) constructors: Vec<Constructor>,
    pub(super) nonterminals: Vec<Nonterminal>,
    types: HashMap<TypeId, Symbol>,
}

pub struct Constructor {
    /// What patterns call it.
    pub name: &'static str,
    pub ty: Symbol,
    /// What it adds to the size of a term. Every cycle of types has one that adds something.
    pub size: usize,
    /// Of two terms of one size, that with the lower ranks is the simpler.
    pub rank: usize,
    pub form: Form,
}

pub enum Form {
    Plain(Build),
    Int,
    Binder { sort: Symbol, close: fn(&Variable, Value) -> Value },
    Variable(fn(Variable) -> Value),
}

pub struct Nonterminal {
    pub ty: Symbol,
    pub productions: Vec<Production>,
}

#[derive(Clone)]
pub struct Production {
    pub constructor: usize,
    pub fields: Vec<Symbol>,
}

impl Grammar {
    /// The symbol of `T`. The first time, `describe` adds its constructors.
    pub fn of<T: 'static>(&mut self, describe: fn(&mut Self, Symbol)) -> Symbol {
        if let Some(&known) = self.types.get(&TypeId::of::<T>()) {
            return known;
        }
        let ty = self.subset(self.nonterminals.len());
        self.types.insert(TypeId::of::<T>(), ty);
        ensure_stack("arbitrary", || describe(self, ty));
        ty
    }

    /// Adds a variant of the enum `T`.
    pub fn variant<T: 'static, Fields>(
        &mut self,
        ty: Symbol,
        name: &'static str,
        variant: impl Builder<T, Fields>,
    ) {
        self.plain(ty, name, 1, variant);
    }

    pub(super) fn plain<T: 'static, Fields>(
        &mut self,
        ty: Symbol,
        name: &'static str,
        size: usize,
        builder: impl Builder<T, Fields>,
    ) {
        let fields = builder.fields(self);
        let build: Build = Box::new(move |values| Box::new(builder.build(values)));
        self.add(ty, name, size, Form::Plain(build), fields);
    }

    /// Lets the terms of `sort` be variables, once.
    pub(super) fn variables(&mut self, sort: Symbol, wrap: fn(Variable) -> Value) {
        if !self.sorts().contains(&sort) {
            self.add(sort, "", 1, Form::Variable(wrap), Vec::new());
        }
    }

    pub(super) fn add(
        &mut self,
        set: Symbol,
        name: &'static str,
        size: usize,
        form: Form,
        fields: Vec<Symbol>,
    ) {
        let Nonterminal { ty, productions } = &mut self.nonterminals[set];
        let is_variable = matches!(form, Form::Variable(_));
        let rank = if is_variable { RANK_OF_VARIABLES } else { productions.len() };
        productions.push(Production { constructor: self.constructors.len(), fields });
        self.constructors.push(Constructor { name, ty: *ty, size, rank, form });
    }

    /// A new set of terms of type `ty`, as yet empty.
    pub(super) fn subset(&mut self, ty: Symbol) -> Symbol {
        self.nonterminals.push(Nonterminal { ty, productions: Vec::new() });
        self.nonterminals.len() - 1
    }

    /// The types that have variables.
    pub(super) fn sorts(&self) -> Vec<Symbol> {
        let variables = self.constructors.iter().filter(|it| matches!(it.form, Form::Variable(_)));
        variables.map(|it| it.ty).collect()
    }
}
