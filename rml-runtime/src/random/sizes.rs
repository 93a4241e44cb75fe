//! How small and how large the terms of each symbol can be.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::grammar::{Form, Grammar, Production, Symbol};
use crate::memory::stack::ensure_stack;

/// The least size of an empty set, and the greatest of an infinite one.
pub const INFINITE: usize = usize::MAX;

pub struct Sizes {
    /// The sorts that have no term without a variable. Only they change what is least.
    open_sorts: Vec<Symbol>,
    least: RefCell<HashMap<BTreeSet<Symbol>, Rc<MinSizes>>>,
    most: Vec<usize>,
}

/// The least sizes where variables of some sorts are in scope.
pub struct MinSizes {
    bound: BTreeSet<Symbol>,
    pub of_symbol: Vec<usize>,
    pub of_production: Vec<Vec<usize>>,
}

impl Sizes {
    pub fn new(grammar: &Grammar) -> Self {
        let mut most = vec![None; grammar.nonterminals.len()];
        let most = (0..most.len()).map(|symbol| greatest(grammar, symbol, &mut most)).collect();
        let blind = Self { open_sorts: Vec::new(), least: RefCell::default(), most };
        let (least, mut open_sorts) = (blind.closed(grammar), grammar.sorts());
        open_sorts.retain(|&sort| least.of_symbol[sort] == INFINITE);
        Self { open_sorts, least: RefCell::default(), most: blind.most }
    }

    pub fn most(&self, symbol: Symbol) -> usize {
        self.most[symbol]
    }

    pub fn most_of(&self, grammar: &Grammar, production: &Production) -> usize {
        total(grammar, production, |field| self.most[field])
    }

    /// Outside of all binders.
    pub fn closed(&self, grammar: &Grammar) -> Rc<MinSizes> {
        self.least(grammar, BTreeSet::new())
    }

    /// Under one more binder, of `sort`.
    pub fn under(&self, grammar: &Grammar, outer: &Rc<MinSizes>, sort: Symbol) -> Rc<MinSizes> {
        self.widened(grammar, &outer.bound, sort).unwrap_or_else(|| outer.clone())
    }

    fn widened(
        &self,
        grammar: &Grammar,
        bound: &BTreeSet<Symbol>,
        sort: Symbol,
    ) -> Option<Rc<MinSizes>> {
        (self.open_sorts.contains(&sort) && !bound.contains(&sort))
            .then(|| self.least(grammar, bound.iter().copied().chain([sort]).collect()))
    }

    fn least(&self, grammar: &Grammar, bound: BTreeSet<Symbol>) -> Rc<MinSizes> {
        if let Some(known) = self.least.borrow().get(&bound) {
            return known.clone();
        }
        let count = grammar.nonterminals.len();
        let (mut of_symbol, mut of_production) = (vec![INFINITE; count], vec![Vec::new(); count]);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (symbol, set) in grammar.nonterminals.iter().enumerate().rev() {
                let each = set.productions.iter().map(|production| {
                    let inner = match grammar.constructors[production.constructor].form {
                        Form::Variable(_) if !bound.contains(&set.ty) => return INFINITE,
                        Form::Binder { sort, .. } => self.widened(grammar, &bound, sort),
                        _ => None,
                    };
                    let sizes = inner.as_ref().map_or(&of_symbol, |inner| &inner.of_symbol);
                    total(grammar, production, |field| sizes[field])
                });
                of_production[symbol] = each.collect();
                let least = of_production[symbol].iter().copied().min().unwrap_or(INFINITE);
                has_changed |= std::mem::replace(&mut of_symbol[symbol], least) != least;
            }
        }
        let least = Rc::new(MinSizes { bound: bound.clone(), of_symbol, of_production });
        self.least.borrow_mut().insert(bound, least.clone());
        least
    }
}

fn total(grammar: &Grammar, production: &Production, size: impl FnMut(Symbol) -> usize) -> usize {
    let own = grammar.constructors[production.constructor].size;
    production.fields.iter().copied().map(size).fold(own, usize::saturating_add)
}

fn greatest(grammar: &Grammar, symbol: Symbol, known: &mut [Option<usize>]) -> usize {
    if let Some(size) = known[symbol] {
        return size;
    }
    // To meet it again on the way is to find a cycle.
    known[symbol] = Some(INFINITE);
    let each = grammar.nonterminals[symbol].productions.iter().map(|production| {
        ensure_stack("arbitrary", || total(grammar, production, |it| greatest(grammar, it, known)))
    });
    let size = each.max().unwrap_or(0);
    known[symbol] = Some(size);
    size
}
