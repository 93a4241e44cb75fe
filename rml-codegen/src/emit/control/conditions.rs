//! Tests that bind nothing, and how several of them are joined.

use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use crate::ir::{Access, Block, Call, End, Expr, Passing, Var};
use crate::program::Case;
use crate::program::comparison::Outcomes;
use crate::syntax::Literal;

/// A condition, and the value that it should have.
#[derive(Clone, Copy)]
pub struct Question<'b>(Asked<'b>, bool);

#[derive(Clone, Copy)]
enum Asked<'b> {
    Holds(&'b Expr),
    Succeeds(&'b Call),
}

/// The code of a condition, and of its opposite.
pub struct Condition {
    pub holds: TokenStream,
    pub fails: TokenStream,
    pub suits_guard: bool,
}

impl Condition {
    pub fn new(holds: TokenStream, fails: TokenStream) -> Self {
        Self { holds, fails, suits_guard: false }
    }

    pub fn negated(self) -> Self {
        Self { holds: self.fails, fails: self.holds, ..self }
    }

    pub fn and(self, other: Self) -> Self {
        let suits_guard = self.suits_guard && other.suits_guard;
        let (Self { holds, fails, .. }, Self { holds: also, fails: or, .. }) = (self, other);
        Self { holds: quote!(#holds && #also), fails: quote!(#fails || #or), suits_guard }
    }
}

impl Question<'_> {
    pub fn negated(self) -> Self {
        Self(self.0, !self.1)
    }

    /// Whether both compare one variable. Clippy has many opinions on joining such conditions.
    pub fn bounds_same(&self, other: &Self) -> bool {
        let others = other.compared();
        self.compared().iter().any(|var| others.contains(var))
    }

    fn compared(&self) -> Vec<Var> {
        match self.0 {
            Asked::Holds(Expr::Compare(_, _, operands)) => {
                operands.iter().filter_map(Expr::as_var).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl BodyWriter<'_> {
    /// With what follows if it holds, and if not.
    pub(super) fn as_question<'b>(&self, end: &'b End) -> Option<(Question<'b>, [&'b Block; 2])> {
        let (asked, branches) = match end {
            End::If(condition, branches) => (Asked::Holds(condition), branches),
            End::Try(results, call, branches) if results.iter().all(Option::is_none) => {
                (Asked::Succeeds(call), branches)
            }
            _ => return None,
        };
        Some((Question(asked, true), branches.each_ref()))
    }

    /// That all of `questions` hold, if there are any.
    pub(super) fn conjunction(&self, questions: &[Question<'_>]) -> Option<Condition> {
        let each = questions.iter().map(|question @ &Question(asked, truth)| {
            let mut condition = match asked {
                Asked::Holds(expr) => {
                    Condition::new(self.condition(expr, true), self.condition(expr, false))
                }
                Asked::Succeeds(call) => {
                    let call = self.attempted(call);
                    Condition::new(quote!(#call.is_ok()), quote!(#call.is_err()))
                }
            };
            condition.suits_guard = self.suits_guard(question);
            if truth { condition } else { condition.negated() }
        });
        each.reduce(Condition::and)
    }

    /// A guard may move nothing, and clippy would rather see a constructor in the pattern.
    pub(super) fn suits_guard(&self, question: &Question<'_>) -> bool {
        let is_constructor = |operand: &Expr| matches!(operand, Expr::Construct(case, ..) if !matches!(case, Case::Literal(Literal::String(_))));
        match question.0 {
            Asked::Succeeds(call) => !self.call_moves(call),
            Asked::Holds(Expr::Compare(wanted, possible, operands))
                if [*wanted, possible.without(*wanted)].contains(&Outcomes::EQUAL)
                    && operands.iter().any(is_constructor) =>
            {
                false
            }
            Asked::Holds(condition) => !self.moves(condition, Passing::Reference),
        }
    }

    fn call_moves(&self, call: &Call) -> bool {
        self.operands(call).into_iter().any(|(operand, passing)| self.moves(operand, passing))
    }

    fn moves(&self, expr: &Expr, passing: Passing) -> bool {
        match expr {
            Expr::Var(var, access) => match self.temporaries.get(var) {
                Some(stmt) => self.operands_of(stmt).into_iter().any(|it| self.moves(it.0, it.1)),
                None => {
                    passing == Passing::Value && *access == Access::Value && !self.is_copy(*var)
                }
            },
            Expr::Compare(_, _, operands) => {
                operands.iter().any(|operand| self.moves(operand, Passing::Reference))
            }
            _ => expr.children().iter().any(|part| self.moves(part, Passing::Value)),
        }
    }
}
