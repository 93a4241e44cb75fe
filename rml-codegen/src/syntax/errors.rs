//! `raises`, `else`, `try`, `raise` and `at`.

use super::parse::{Node, Parsed, Parser, Rule as R, first, parts, required};
use super::{Goal, GoalKind, Type, TypeKind};

impl Parser<'_> {
    /// `ty`, which was read from `node`, with the `raises` that may end that.
    pub fn with_raises(&mut self, ty: Type, node: Node<'_>) -> Parsed<Type> {
        let Some(clause) = parts(node).find(|part| part.as_rule() == R::raises) else {
            return Ok(ty);
        };
        let (span, error) = (ty.span.to(self.span(&clause)), self.ty(clause)?);
        Ok(Type { kind: TypeKind::Raises(Box::new([ty, error])), label: None, span })
    }

    /// One premise with its `else`, or the several that stand in one pair of parentheses.
    pub fn premise(
        &mut self,
        node: Node<'_>,
        otherwise: Option<Node<'_>>,
        depth: usize,
    ) -> Parsed<Vec<Goal>> {
        let span = self.span(&node);
        let Some(otherwise) = otherwise else { return self.goal(node, depth) };
        let (goals, span) = (self.goal(node, depth + 1)?, span.to(self.span(&otherwise)));
        Ok(vec![Goal { kind: GoalKind::Else(goals, self.term(first(otherwise))?), span }])
    }

    pub fn attempt(&mut self, node: Node<'_>) -> Parsed<Goal> {
        let (span, pieces) = (self.span(&node), &mut parts(node));
        let call = self.goal_term(required(pieces))?;
        let results = self.sequence(parts(required(pieces)).next())?;
        Ok(Goal { kind: GoalKind::Try(call, results), span })
    }
}
