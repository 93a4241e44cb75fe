//! Offers ever simpler terms, and keeps those on which the test still fails.
//!
//! It goes through the positions of the term again and again, until a round brings nothing. Then
//! it guesses for a while, since some terms get simpler only by several changes at once.

use std::collections::HashSet;
use std::rc::Rc;

use super::candidates;
use super::generator::Generator;
use super::grammar::Value;
use super::rng::Rng;
use super::space::Space;
use super::tree::Tree;

/// How many nodes the candidates may have in all, since the last that was kept.
const PATIENCE: usize = 2_000_000;
const GUESSES: usize = 3000;
/// What a guess counts for if it is offered, since proptest allows only so many tests.
const OFFERED_GUESS: usize = 20;

pub struct Shrinker {
    space: Rc<Space>,
    rng: Rng,
    /// The simplest term on which the test has failed.
    best: Tree,
    offered: Option<Tree>,
    /// The hashes of all candidates so far.
    seen: HashSet<u64>,
    /// Where the edits apply, and where the next will.
    position: usize,
    next_position: usize,
    /// The next is the last.
    edits: Vec<Edit>,
    is_round_fruitful: bool,
    guesses: usize,
    effort: usize,
}

enum Edit {
    Here(Tree),
    Everywhere { old: Tree, new: Tree },
}

impl Shrinker {
    pub fn new(space: Rc<Space>, best: Tree, rng: Rng) -> Self {
        Self {
            space,
            rng,
            best,
            offered: None,
            seen: HashSet::new(),
            position: 0,
            next_position: 0,
            edits: Vec::new(),
            is_round_fruitful: false,
            guesses: 0,
            effort: 0,
        }
    }

    pub fn value(&self) -> Value {
        let tree = self.offered.as_ref().unwrap_or(&self.best);
        self.space.value(tree).expect("only closed terms are offered")
    }

    /// The test has failed on the value. Returns whether there is another.
    pub fn accept(&mut self) -> bool {
        if let Some(offered) = self.offered.take() {
            (self.best, self.next_position) = (offered, self.position);
            (self.is_round_fruitful, self.guesses, self.effort) = (true, 0, 0);
            self.edits.clear();
        }
        self.offered = self.next();
        self.offered.is_some()
    }

    /// The test has passed on the value. Returns whether there is another; the last is the best again.
    pub fn reject(&mut self) -> bool {
        let was_offered = self.offered.is_some();
        if was_offered {
            self.offered = self.next();
        }
        was_offered
    }

    fn next(&mut self) -> Option<Tree> {
        while self.effort < PATIENCE {
            if let Some(edit) = self.edits.pop() {
                if let Some(tree) = self.edited(edit) {
                    return Some(tree);
                }
            } else if self.next_position < self.best.positions {
                self.visit_next_position();
            } else if std::mem::take(&mut self.is_round_fruitful) {
                self.next_position = 0;
            } else if self.guesses < GUESSES {
                self.guesses += 1;
                if let Some(tree) = self.guess() {
                    self.guesses += OFFERED_GUESS;
                    return Some(tree);
                }
            } else {
                break;
            }
        }
        None
    }

    fn visit_next_position(&mut self) {
        self.position = self.next_position;
        self.next_position += 1;
        let mut generator = Generator::new(&self.space, 0);
        let old = generator.enter(&self.best, self.position);
        let is_repeated = self.best.subterms().filter(|it| it.hash == old.hash).count() > 1;
        self.effort += self.best.positions;
        for new in candidates::candidates(&self.space, &mut generator, old).into_iter().rev() {
            self.edits.push(Edit::Here(new.clone()));
            self.edits.extend(is_repeated.then(|| Edit::Everywhere { old: old.clone(), new }));
        }
    }

    fn guess(&mut self) -> Option<Tree> {
        self.effort += self.best.positions;
        self.position = self.rng.up_to(self.best.positions - 1);
        let mut generator = Generator::new(&self.space, self.rng.bits());
        let old = generator.enter(&self.best, self.position);
        let new = candidates::guess(&self.space, &mut generator, old, &mut self.rng)?;
        self.edited(Edit::Here(new))
    }

    /// The best term after `edit`, if that is worth a test.
    fn edited(&mut self, edit: Edit) -> Option<Tree> {
        let grammar = &self.space.grammar;
        let tree = match edit {
            Edit::Here(new) => self.best.replaced(grammar, self.position, &new),
            Edit::Everywhere { old, new } => self.best.replaced_everywhere(grammar, &old, &new),
        };
        self.effort += tree.positions;
        let is_simpler = tree.complexity() < self.best.complexity();
        (is_simpler && self.seen.insert(tree.hash) && self.space.contains(&tree)).then_some(tree)
    }
}
