//! Changes every premise, or every tree, of a rule.

use super::model::{Clause, Premise, Rule, Tree};

impl Clause {
    fn trees(&mut self) -> Vec<&mut Tree> {
        match self {
            Clause::Inherited(value) => vec![value],
            Clause::Mutable(entry, exit) => vec![entry, exit],
            Clause::Emitted(value) | Clause::Thrown(value) => value.iter_mut().collect(),
        }
    }
}

impl Premise {
    /// Without those of its goals.
    fn trees(&mut self) -> Vec<&mut Tree> {
        match self {
            Premise::Less(a, b) | Premise::Equal(a, b) | Premise::Let(a, b) => vec![a, b],
            Premise::Holds(tree) | Premise::Known(tree) | Premise::Assume(tree, _) => vec![tree],
            Premise::Solve { value, .. } => vec![value],
            Premise::Step { from, to, entities } => {
                [from, to].into_iter().chain(entities.iter_mut().flat_map(Clause::trees)).collect()
            }
            Premise::Print(_)
            | Premise::Not(_)
            | Premise::All(_)
            | Premise::Repeated(_)
            | Premise::Forall(..) => Vec::new(),
        }
    }

    fn rewrite(&mut self, change: &mut impl FnMut(&mut Premise)) {
        match self {
            Premise::Not(goal)
            | Premise::Repeated(goal)
            | Premise::Assume(_, goal)
            | Premise::Forall(_, goal) => goal.rewrite(change),
            Premise::All(goals) => {
                for goal in goals {
                    goal.rewrite(change);
                }
            }
            _ => {}
        }
        change(self);
    }
}

impl Rule {
    pub fn rewrite_premises(&mut self, change: &mut impl FnMut(&mut Premise)) {
        for premise in &mut self.premises {
            premise.rewrite(change);
        }
    }

    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Tree)) {
        let named = self.entities.iter_mut().flat_map(Clause::trees);
        for tree in named.chain([&mut self.pattern, &mut self.result]) {
            tree.rewrite(change);
        }
        self.rewrite_premises(&mut |premise| {
            for tree in premise.trees() {
                tree.rewrite(change);
            }
        });
    }
}
