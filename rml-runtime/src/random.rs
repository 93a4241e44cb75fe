//! Random terms: strategies for proptest.
//!
//! Each type describes its constructors to a grammar, and a dynamic adds its patterns. Generating
//! and shrinking work on untyped trees of that grammar, from which a value is built for each test.
//! Every value that a test sees has all its variables bound, and belongs to its dynamic.

mod candidates;
mod describe;
mod generator;
mod grammar;
mod macros;
mod members;
mod patterns;
mod rng;
mod shrinker;
mod sizes;
mod space;
mod tree;

use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::value::Fail;
use describe::Describe;
use grammar::Grammar;
use patterns::Dynamic;
use rng::Rng;
use shrinker::Shrinker;
use space::{Space, Test};

/// What the macros expand to.
pub mod support {
    pub use proptest::arbitrary::Arbitrary;

    pub use crate::random::describe::Describe;
    pub use crate::random::grammar::{Grammar, Symbol};
    pub use crate::random::patterns::{Dynamic, Pattern};
    pub use crate::random::{all_members, all_values};
}

const DEFAULT_SIZE: usize = 30;

/// The proptest strategy for the values of a datatype, or for the members of a dynamic.
///
/// `any::<Exp>()` gives one, and so does `any_v()` for a dynamic `V`.
#[must_use = "a strategy does nothing until a test runs it"]
pub struct Terms<T> {
    /// Of the type or the dynamic, for messages.
    name: &'static str,
    space: Rc<Space>,
    max_size: usize,
    values: PhantomData<T>,
}

impl<T> Terms<T> {
    /// Bounds the number of constructors, variables and elements in a term. The default is 30.
    ///
    /// If no term is that small, the smallest are generated.
    pub fn max_size(self, max_size: usize) -> Self {
        Self { max_size, ..self }
    }

    fn new(name: &'static str, space: Space) -> Self {
        Self { name, space: Rc::new(space), max_size: DEFAULT_SIZE, values: PhantomData }
    }
}

/// All values of a type.
pub fn all_values<T: Describe>() -> Terms<T> {
    let mut grammar = Grammar::default();
    let start = T::symbol(&mut grammar);
    Terms::new(std::any::type_name::<T>(), Space::new(grammar, start, None))
}

/// The members of the first of `dynamics`. The patterns may allow more than `test` does.
pub fn all_members<T: Describe>(
    dynamics: &[Dynamic],
    test: fn(&T) -> Result<(), Fail>,
) -> Terms<T> {
    let mut grammar = Grammar::default();
    let ty = T::symbol(&mut grammar);
    let start = patterns::add(&mut grammar, dynamics, ty);
    let test: Test = Box::new(move |value| test(&T::from_value(value)).is_ok());
    Terms::new(dynamics[0].name, Space::new(grammar, start, Some(test)))
}

impl<T: Describe + fmt::Debug> Strategy for Terms<T> {
    type Tree = TermTree<T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let mut rng = Rng::new((0..=u64::MAX).new_tree(runner)?.current());
        let (space, name) = (&self.space, self.name);
        let smallest =
            space.smallest_size().ok_or_else(|| format!("no `{name}` can be generated"))?;
        let max_size = self.max_size.max(smallest);
        let tree = members::find(space, smallest..=max_size, &mut rng)
            .ok_or_else(|| format!("found no member of `{name}` up to size {max_size}"))?;
        Ok(TermTree { shrinker: Shrinker::new(space.clone(), tree, rng), values: PhantomData })
    }
}

impl<T> Clone for Terms<T> {
    fn clone(&self) -> Self {
        Self { space: self.space.clone(), ..*self }
    }
}

impl<T> fmt::Debug for Terms<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terms").field("of", &self.name).field("max_size", &self.max_size).finish()
    }
}

/// One term, while it shrinks.
pub struct TermTree<T> {
    shrinker: Shrinker,
    values: PhantomData<T>,
}

impl<T: Describe + fmt::Debug> ValueTree for TermTree<T> {
    type Value = T;

    fn current(&self) -> T {
        T::from_value(self.shrinker.value())
    }

    fn simplify(&mut self) -> bool {
        self.shrinker.accept()
    }

    fn complicate(&mut self) -> bool {
        self.shrinker.reject()
    }
}
