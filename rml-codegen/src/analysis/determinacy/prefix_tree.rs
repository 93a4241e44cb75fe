//! The sharing that the language demands: a tree of the common beginnings of adjacent rules.
//!
//! These are the rewrites (4) and (6) to (8) of Pettersson's chapter 6. A goal's
//! place in the tree is the identity of its effects.

use std::collections::HashMap;

use super::rows::Step;
use super::values::ValueId;

/// How far a rule looks back for one with its patterns.
const FARTHEST_MOVE: usize = 256;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Edge {
    Patterns(Vec<Step>),
    Goal(Vec<Step>),
    Let(ValueId),
    End(usize),
}

struct Branch {
    edge: Edge,
    children: Vec<usize>,
    /// The branch whose effects this goal has: itself, or that of the goal it negates.
    identity: usize,
    /// The steps of the goal with `not` added or taken away, if that shares with it.
    opposite: Option<Vec<Step>>,
}

pub struct PrefixTree {
    shares: bool,
    branches: Vec<Branch>,
    /// For a branch and patterns, the last position among its children with those patterns.
    last_with: HashMap<(usize, Edge), usize>,
    /// How far the present rule has come.
    at: usize,
}

/// A goal's steps, given the branch that identifies its effects.
pub struct GoalSteps {
    pub steps: Vec<Step>,
    pub opposite: Option<Vec<Step>>,
}

impl PrefixTree {
    pub fn new(shares: bool) -> Self {
        let root = Branch {
            edge: Edge::Patterns(Vec::new()),
            children: Vec::new(),
            identity: 0,
            opposite: None,
        };
        Self { shares, branches: vec![root], last_with: HashMap::new(), at: 0 }
    }

    fn last_child(&self) -> Option<usize> {
        self.branches[self.at].children.last().copied().filter(|_| self.shares)
    }

    fn grow(&mut self, edge: Edge, identity: usize, opposite: Option<Vec<Step>>) {
        let branch = self.branches.len();
        self.branches.push(Branch { edge, children: Vec::new(), identity, opposite });
        self.branches[self.at].children.push(branch);
        self.at = branch;
    }

    /// Joins an earlier rule with the same tests, if no rule in between can match as well.
    pub fn patterns(&mut self, tests: &[Step]) {
        let key = (self.at, Edge::Patterns(tests.to_vec()));
        let siblings = &self.branches[self.at].children;
        if let Some(&position) = self.last_with.get(&key).filter(|_| self.shares)
            && siblings.len() - position <= FARTHEST_MOVE
            && siblings[position + 1..]
                .iter()
                .all(|&between| excludes(&self.branches[between].edge, tests))
        {
            self.at = siblings[position];
            return;
        }
        self.last_with.insert(key.clone(), siblings.len());
        self.grow(key.1, 0, None);
    }

    /// Calls `lower` once or twice; the steps of the last call are the goal's.
    pub fn goal(&mut self, mut lower: impl FnMut(usize) -> GoalSteps) -> Vec<Step> {
        if let Some(last) = self.last_child() {
            let Branch { edge, identity, opposite: wanted, .. } = &self.branches[last];
            let GoalSteps { steps, opposite } = lower(*identity);
            if matches!(edge, Edge::Goal(earlier) if *earlier == steps) {
                self.branches[last].opposite = opposite;
                self.at = last;
                return steps;
            }
            if opposite.is_some() && wanted.as_ref() == Some(&steps) {
                self.grow(Edge::Goal(steps.clone()), *identity, None);
                return steps;
            }
        }
        let identity = self.branches.len();
        let GoalSteps { steps, opposite } = lower(identity);
        self.grow(Edge::Goal(steps.clone()), identity, opposite);
        steps
    }

    pub fn binding(&mut self, value: ValueId) {
        match self.last_child() {
            Some(last) if self.branches[last].edge == Edge::Let(value) => self.at = last,
            _ => self.grow(Edge::Let(value), 0, None),
        }
    }

    pub fn end_rule(&mut self, rule: usize) {
        self.grow(Edge::End(rule), 0, None);
        self.at = 0;
    }

    /// The rules, with those that share a beginning next to each other.
    pub fn rules_in_order(&self) -> Vec<usize> {
        let (mut rules, mut waiting) = (Vec::new(), vec![0]);
        while let Some(branch) = waiting.pop() {
            if let Edge::End(rule) = self.branches[branch].edge {
                rules.push(rule);
            }
            waiting.extend(self.branches[branch].children.iter().rev());
        }
        rules
    }
}

fn excludes(edge: &Edge, tests: &[Step]) -> bool {
    let Edge::Patterns(others) = edge else { return false };
    let clash = |a: &Step, b: &Step| matches!((a, b), (Step::Is(x, one), Step::Is(y, other)) if x == y && one != other);
    others.iter().any(|other| tests.iter().any(|test| clash(test, other)))
}
