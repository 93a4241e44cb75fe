//! Makes terms for one place: random ones of about a given size, and the smallest.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::grammar::{Form, Production, Symbol};
use super::rng::Rng;
use super::sizes::{INFINITE, MinSizes};
use super::space::Space;
use super::tree::Tree;
use crate::base::splitmix::mix;
use crate::memory::stack::ensure_stack;

/// How much likelier a variable is than another leaf.
const VARIABLE_WEIGHT: usize = 3;
/// How much more of the size goes to subterms than to annotations, such as types.
const SUBTERM_WEIGHT: usize = 8;
/// A variable is one of so many innermost of its sort.
const VISIBLE_VARIABLES: usize = 8;

pub struct Generator<'a> {
    space: &'a Space,
    /// The names in scope for each sort, the innermost last.
    scope: BTreeMap<Symbol, Vec<i64>>,
    least: Rc<MinSizes>,
    /// Seeds the choice of constructors to favour, as in swarm testing: a term that has few kinds
    /// has them in more combinations.
    swarm: u64,
}

impl<'a> Generator<'a> {
    pub fn new(space: &'a Space, swarm: u64) -> Self {
        Self { space, scope: BTreeMap::new(), least: space.sizes.closed(&space.grammar), swarm }
    }

    /// Goes down to a position, and returns what is there.
    pub fn enter<'t>(&mut self, mut tree: &'t Tree, mut position: usize) -> &'t Tree {
        while position > 0 {
            if let Form::Binder { sort, .. } = *self.form(tree.constructor) {
                self.bind(sort, tree.number);
            }
            let (index, rest) = tree.towards(position);
            (tree, position) = (&tree.fields[index], rest);
        }
        tree
    }

    /// A term of at most `size`, and mostly near it.
    pub fn random(&mut self, symbol: Symbol, size: usize, rng: &mut Rng) -> Option<Tree> {
        let Space { grammar, sizes, .. } = self.space;
        // Nearly always a production that can fill the size, or else large terms would be rare.
        let filling = 1 + 2 * size.min(1 << 8).pow(2);
        let weight = |it: &Production| if sizes.most_of(grammar, it) >= size { filling } else { 1 };
        let index = self.choose(symbol, size, rng, weight)?;
        let spare = size.saturating_sub(self.least.of_production[symbol][index]);
        self.random_with(symbol, index, spare, rng)
    }

    /// The number of a production that fits `size`.
    pub fn choose(
        &self,
        symbol: Symbol,
        size: usize,
        rng: &mut Rng,
        weight: impl Fn(&Production) -> usize,
    ) -> Option<usize> {
        let grammar = &self.space.grammar;
        let weight = |(production, &least): (&Production, &usize)| {
            let constructor = &grammar.constructors[production.constructor];
            let fit = match constructor.form {
                Form::Variable(_) if size == 0 || self.names(constructor.ty).is_empty() => 0,
                Form::Variable(_) => VARIABLE_WEIGHT,
                _ => usize::from(least <= size && least != INFINITE),
            };
            let favour = 1 << (mix(self.swarm ^ production.constructor as u64) % 3 * 2);
            fit * favour * weight(production)
        };
        let each =
            grammar.nonterminals[symbol].productions.iter().zip(&self.least.of_production[symbol]);
        rng.weighted(&each.map(weight).collect::<Vec<_>>())
    }

    /// A term of one production, which is at most `spare` larger than it must be.
    pub fn random_with(
        &mut self,
        symbol: Symbol,
        index: usize,
        mut spare: usize,
        rng: &mut Rng,
    ) -> Option<Tree> {
        let Space { grammar, sizes, reaches_start, .. } = self.space;
        let production = &grammar.nonterminals[symbol].productions[index];
        let number = match self.form(production.constructor) {
            Form::Int => rng.int(),
            Form::Variable(_) => *rng.pick(self.names(grammar.nonterminals[symbol].ty))?,
            _ => 0,
        };
        self.node(symbol, production, number, |this| {
            let share = |&field: &Symbol| {
                let can_grow = sizes.most(field) > this.least.of_symbol[field];
                let weight = if reaches_start[field] { SUBTERM_WEIGHT } else { 1 };
                if can_grow { weight * (1 + rng.up_to(7)).pow(2) } else { 0 }
            };
            let shares: Vec<_> = production.fields.iter().map(share).collect();
            let (mut all_shares, mut fields) = (shares.iter().sum::<usize>(), Vec::new());
            for (&field, share) in production.fields.iter().zip(shares) {
                // Rounded at random. What a field leaves goes to those after it.
                let scaled =
                    spare.saturating_mul(share).saturating_add(rng.up_to(all_shares.max(1) - 1));
                let (extra, least) = (scaled / all_shares.max(1), this.least.of_symbol[field]);
                let tree = this.random(field, least + extra, rng)?;
                (spare, all_shares) = (spare + least - tree.size, all_shares - share);
                fields.push(tree);
            }
            Some(fields)
        })
    }

    /// Each variable, and the smallest term of each other production.
    pub fn smallest_of_each(&mut self, symbol: Symbol) -> Vec<Tree> {
        let (grammar, mut trees) = (&self.space.grammar, Vec::new());
        for (index, production) in grammar.nonterminals[symbol].productions.iter().enumerate() {
            if let Form::Variable(_) = self.form(production.constructor) {
                let variable =
                    |&name| Tree::new(grammar, symbol, production.constructor, name, Vec::new());
                trees.extend(self.names(grammar.nonterminals[symbol].ty).iter().map(variable));
            } else if self.least.of_production[symbol][index] != INFINITE {
                trees.extend(self.smallest_with(symbol, production));
            }
        }
        trees
    }

    fn smallest_with(&mut self, symbol: Symbol, production: &Production) -> Option<Tree> {
        let nonterminals = &self.space.grammar.nonterminals;
        let number = match self.form(production.constructor) {
            Form::Variable(_) => *self.names(nonterminals[symbol].ty).last()?,
            _ => 0,
        };
        self.node(symbol, production, number, |this| {
            let smallest = |&field: &Symbol| {
                let MinSizes { of_symbol, of_production, .. } = &*this.least;
                let index = of_production[field].iter().position(|&it| it == of_symbol[field])?;
                this.smallest_with(field, &nonterminals[field].productions[index])
            };
            production.fields.iter().map(smallest).collect()
        })
    }

    /// Makes the fields in their scope.
    fn node(
        &mut self,
        symbol: Symbol,
        production: &Production,
        number: i64,
        fields: impl FnOnce(&mut Self) -> Option<Vec<Tree>>,
    ) -> Option<Tree> {
        let (grammar, constructor) = (&self.space.grammar, production.constructor);
        let Form::Binder { sort, .. } = *self.form(constructor) else {
            let fields = ensure_stack("arbitrary", || fields(self))?;
            return Some(Tree::new(grammar, symbol, constructor, number, fields));
        };
        let name = self.names(sort).iter().max().map_or(0, |name| name + 1);
        let outer = self.bind(sort, name);
        let body = fields(self);
        self.least = outer;
        self.scope.entry(sort).or_default().pop();
        Some(Tree::new(grammar, symbol, constructor, name, body?))
    }

    /// Returns the least sizes outside.
    fn bind(&mut self, sort: Symbol, name: i64) -> Rc<MinSizes> {
        self.scope.entry(sort).or_default().push(name);
        let inner = self.space.sizes.under(&self.space.grammar, &self.least, sort);
        std::mem::replace(&mut self.least, inner)
    }

    fn names(&self, sort: Symbol) -> &[i64] {
        let names = self.scope.get(&sort).map_or(&[][..], Vec::as_slice);
        &names[names.len().saturating_sub(VISIBLE_VARIABLES)..]
    }

    fn form(&self, constructor: usize) -> &'a Form {
        &self.space.grammar.constructors[constructor].form
    }
}

/// `tree`, with `donor` for a random part of its type, if there is one.
pub fn crossover(space: &Space, tree: Tree, donor: &Tree, rng: &mut Rng) -> Tree {
    let grammar = &space.grammar;
    let parts = tree.subterms().enumerate().skip(1);
    let places: Vec<_> = parts.filter(|(_, part)| part.ty(grammar) == donor.ty(grammar)).collect();
    match rng.pick(&places) {
        Some(&(position, _)) => tree.replaced(grammar, position, donor),
        None => tree,
    }
}
