//! Finds the nested tests that share one fallback, so that they can be written as one.
//!
//! ```text
//! if x is Some(p) { if p is (a, n) { if n = 0 { if a < b { A } else { B } } else { B } } } else { B }
//!
//! match x { Some((a, 0)) if a < b => A, _ => B }
//! ```
//!
//! A chain is some matches and then some conditions. Matches have no effects, so they may change
//! places with each other; conditions may be calls, and keep their order.

use std::collections::BTreeSet;

use super::BodyWriter;
use super::conditions::Question;
use crate::ir::{Access, Arm, Binder, Block, End, Expr, Stmt, Var};
use crate::program::Case;
use crate::program::comparison::Outcomes;
use crate::program::types::Head;
use crate::syntax::Literal;

/// That a variable has one of some shapes.
#[derive(Clone)]
pub struct Match<'b> {
    pub subject: Var,
    pub access: Access,
    pub cases: Vec<Case>,
    pub fields: &'b [Binder],
    pub moves: bool,
    /// Its pattern binds a cell in place of the fields.
    pub has_cell: bool,
    pub is_refutable: bool,
    /// Its pattern takes the place of its subject, in the pattern that would have bound that.
    pub is_nested: bool,
    /// What follows if it holds.
    pub body: &'b Block,
}

pub struct Chain<'b> {
    pub matches: Vec<Match<'b>>,
    pub conditions: Vec<Question<'b>>,
    /// What follows if all hold.
    pub body: &'b Block,
    /// None if all are sure to.
    pub fallback: Option<&'b Block>,
    /// The variables that the matches bind.
    bound: BTreeSet<Var>,
}

impl<'b> Chain<'b> {
    fn starting_with(first: Match<'b>, fallback: Option<&'b Block>) -> Self {
        let (body, bound) = (first.body, first.fields.iter().flatten().copied().collect());
        Self { matches: vec![first], conditions: Vec::new(), body, fallback, bound }
    }

    fn push(&mut self, next: Match<'b>, fallback: Option<&'b Block>) {
        self.bound.extend(next.fields.iter().flatten());
        (self.body, self.fallback) = (next.body, self.fallback.or(fallback));
        self.matches.push(next);
    }

    fn accepts(&self, fallback: &Block) -> bool {
        match self.fallback {
            Some(own) => own == fallback,
            None => self.bound.is_disjoint(&fallback.live.vars),
        }
    }

    /// The match whose pattern stands for `field`.
    pub fn nested(&self, field: Binder) -> Option<&Match<'b>> {
        self.matches.iter().find(|it| it.is_nested && Some(it.subject) == field)
    }

    /// What must not be hidden by the names that the patterns bind.
    pub fn needed(&self) -> BTreeSet<Var> {
        let blocks = self.matches.iter().map(|it| it.body).chain(self.fallback);
        blocks.flat_map(|block| &block.live.vars).copied().collect()
    }
}

impl BodyWriter<'_> {
    /// The chain of a match that has one way to go on.
    pub(super) fn chain<'b>(&self, first: Match<'b>, fallback: Option<&'b Block>) -> Chain<'b> {
        let mut chain = Chain::starting_with(first, fallback);
        while let Some((next, fallback)) = self.next_match(&chain) {
            chain.push(next, fallback);
        }
        self.add_conditions(&mut chain, |_| true);
        chain
    }

    /// As much of the chain of an arm as its pattern and a guard can say.
    pub(super) fn arm_chain<'b>(&self, first: Match<'b>, default: Option<&'b Block>) -> Chain<'b> {
        let mut chain = Chain::starting_with(first, default);
        let mut in_cells = BTreeSet::<Var>::new();
        while let Some((next, fallback)) = self.next_match(&chain)
            && next.is_nested
            && !self.is_list(next.subject)
            && (fallback.is_none() || default.is_some() && !in_cells.contains(&next.subject))
        {
            if next.has_cell || in_cells.contains(&next.subject) {
                in_cells.extend(next.fields.iter().flatten());
            }
            chain.push(next, fallback);
        }
        if default.is_some() && in_cells.is_empty() {
            self.add_conditions(&mut chain, |question| self.suits_guard(question));
        }
        chain
    }

    /// The chain of a condition, which falls back on `no`.
    pub(super) fn condition_chain<'b>(
        &self,
        first: Question<'b>,
        [body, no]: [&'b Block; 2],
    ) -> Chain<'b> {
        let (matches, bound) = Default::default();
        let mut chain = Chain { matches, conditions: vec![first], body, fallback: Some(no), bound };
        self.add_conditions(&mut chain, |_| true);
        chain
    }

    fn add_conditions<'b>(&self, chain: &mut Chain<'b>, is_wanted: impl Fn(&Question<'b>) -> bool) {
        while self.is_only_end(chain.body)
            && let Some((question, [yes, no])) = self.as_question(&chain.body.end)
            && let Some(fallback) = chain.fallback
            && (no == fallback || yes == fallback)
        {
            let (question, body) =
                if no == fallback { (question, yes) } else { (question.negated(), no) };
            if !is_wanted(&question) || chain.conditions.iter().any(|it| it.bounds_same(&question))
            {
                break;
            }
            chain.conditions.push(question);
            chain.body = body;
        }
    }

    fn next_match<'b>(&self, chain: &Chain<'b>) -> Option<(Match<'b>, Option<&'b Block>)> {
        let end = Some(&chain.body.end).filter(|_| chain.body.stmts.is_empty())?;
        let (mut next, fallback) = self.as_match(end).or_else(|| Self::as_literal(end, chain))?;
        let is_located = self.is_located(next.subject);
        if !fallback.map_or(!is_located, |fallback| chain.accepts(fallback)) {
            return None;
        }
        let parent = chain.matches.iter().find(|it| it.fields.contains(&Some(next.subject)));
        let is_spent = if next.moves {
            !self.is_restored(next.subject)
        } else {
            !next.body.live.vars.contains(&next.subject)
                && (next.access == Access::Reference || self.is_copy(next.subject))
        };
        let has_pattern = |parent: &Match<'_>| match self.function.vars[next.subject].ty.head() {
            // Only the tail of a list that is written element by element.
            Head::List => {
                parent.cases == [Case::Cons]
                    && !parent.moves
                    && parent.fields[1] == Some(next.subject)
            }
            Head::String | Head::BYTE => false,
            _ => !is_located,
        };
        next.is_nested = is_spent
            && parent.is_some_and(has_pattern)
            && chain.matches.iter().all(|it| it.subject != next.subject);
        // A literal by itself is a condition.
        (next.is_nested || matches!(end, End::Switch { .. })).then_some((next, fallback))
    }

    pub(super) fn match_of<'b>(
        &self,
        subject: Var,
        access: Access,
        arm: &'b Arm,
        is_refutable: bool,
    ) -> Match<'b> {
        let moves_list_cell =
            arm.moves && arm.cases == [Case::Cons] && arm.body.live.vars.contains(&subject);
        Match {
            subject,
            access,
            cases: arm.cases.clone(),
            fields: &arm.fields,
            moves: arm.moves,
            has_cell: moves_list_cell || self.is_boxed(&arm.cases[0]),
            is_refutable,
            is_nested: false,
            body: &arm.body,
        }
    }

    /// The one arm that goes on, and what happens otherwise.
    pub(super) fn as_match<'b>(&self, end: &'b End) -> Option<(Match<'b>, Option<&'b Block>)> {
        let End::Switch { subject, access, arms, default } = end else { return None };
        let gives_up =
            |arm: &Arm| !arm.moves && arm.fields.iter().all(Option::is_none) && is_exit(&arm.body);
        let (arm, fallback) = match (&arms[..], default.as_deref()) {
            ([arm], default) => (arm, default),
            ([arm, other] | [other, arm], None) if gives_up(other) => (arm, Some(&other.body)),
            _ => return None,
        };
        Some((self.match_of(*subject, *access, arm, fallback.is_some()), fallback))
    }

    /// A condition that a literal in a pattern can stand for.
    fn as_literal<'b>(end: &'b End, chain: &Chain<'b>) -> Option<(Match<'b>, Option<&'b Block>)> {
        let End::If(condition, branches) = end else { return None };
        let [yes, no] = &**branches;
        let (subject, case, [body, fallback]) = match condition {
            Expr::Var(flag, _) => {
                let truth = chain.fallback != Some(yes);
                (
                    *flag,
                    Case::Literal(Literal::Bool(truth)),
                    if truth { [yes, no] } else { [no, yes] },
                )
            }
            Expr::Compare(Outcomes::EQUAL, _, operands) => match &**operands {
                [
                    Expr::Var(subject, _),
                    Expr::Construct(case @ Case::Literal(Literal::Int(_) | Literal::Char(_)), ..),
                ] => (*subject, case.clone(), [yes, no]),
                _ => return None,
            },
            _ => return None,
        };
        let literal = Match {
            subject,
            access: Access::Value,
            cases: vec![case],
            fields: &[],
            moves: false,
            has_cell: false,
            is_refutable: true,
            is_nested: false,
            body,
        };
        Some((literal, Some(fallback)))
    }

    /// How many tests on the way through `block` fall back on `fallback`, up to `limit`.
    pub(super) fn further_tests(block: &Block, fallback: &Block, limit: usize) -> usize {
        match block.end.children()[..] {
            [rest, other] | [other, rest] if limit > 0 && other == fallback => {
                1 + Self::further_tests(rest, fallback, limit - 1)
            }
            _ => 0,
        }
    }
}

/// Whether the block only gives up on the present rule.
pub fn is_exit(block: &Block) -> bool {
    block.stmts.iter().all(|stmt| matches!(stmt, Stmt::Undo(_) | Stmt::Discard(_)))
        && matches!(block.end, End::Fail | End::Unreachable | End::Jump(..))
}
