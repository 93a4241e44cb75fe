//! Gives each bare sequent to the judgement that the type of its subject selects.

use super::RuleChecker;
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, Exp, ExpKind, Goal, GoalKind, Instance};

impl<'a> RuleChecker<'a> {
    fn candidates(&self, goal: &Goal) -> Option<&'a [DefId]> {
        let GoalKind::Call { callee, .. } = &goal.kind else { return None };
        self.definition.judgement.as_ref()?.choices.get(&callee.span).map(Vec::as_slice)
    }

    /// Whether a judgement calls a variable that a later premise may show to be an abstraction.
    fn awaits_callee(&mut self, goal: &Goal) -> bool {
        let GoalKind::Call { callee: Exp { kind: ExpKind::Local(local), .. }, .. } = &goal.kind
        else {
            return false;
        };
        self.definition.judgement.is_some()
            && matches!(self.unifier.shallow(&self.locals[*local].ty).head(), Head::Unknown(_))
    }

    /// Checks the goals whose callee is certain, and returns the others.
    pub(super) fn plain_goals<'g>(&mut self, goals: &'g mut [Goal]) -> Vec<&'g mut Goal> {
        let mut postponed = Vec::new();
        for goal in goals {
            if self.awaits_callee(goal)
                || self.candidates(goal).is_some() && self.resolve_overload(goal).is_err()
            {
                postponed.push(goal);
                continue;
            }
            match goal {
                Goal { kind: GoalKind::Not(inner), .. } => {
                    postponed.extend(self.plain_goals(inner))
                }
                _ => self.goal(goal),
            }
        }
        postponed
    }

    /// Each goal that is checked may tell the type of another's subject.
    pub(super) fn choose_judgements(&mut self, mut goals: Vec<&mut Goal>) {
        while !goals.is_empty() {
            let resolved = goals
                .iter_mut()
                .position(|goal| !self.awaits_callee(goal) && self.resolve_overload(goal).is_ok());
            let goal = goals.remove(resolved.unwrap_or(0));
            if let Err(fitting) = self.resolve_overload(goal) {
                self.fall_back(goal, &fitting);
            }
            self.goal(goal);
        }
    }

    /// Sets the callee, unless several still fit. If none does, checking it will say why.
    fn resolve_overload(&mut self, goal: &mut Goal) -> Result<(), Vec<DefId>> {
        let Some(mut fitting) = self.candidates(goal).map(<[DefId]>::to_vec) else { return Ok(()) };
        let GoalKind::Call { callee, arguments, .. } = &mut goal.kind else { return Ok(()) };
        for (index, argument) in arguments.iter().enumerate().rev() {
            let given = self.approximate_type(argument);
            let fits = |id: &DefId| {
                let wanted = self.program.definitions[*id].scheme.ty.args().get(index);
                wanted.is_none_or(|wanted| may_agree(wanted, &given))
            };
            if fitting.iter().any(fits) {
                fitting.retain(fits);
            } else {
                fitting.truncate(1);
            }
        }
        let [definition] = fitting[..] else { return Err(fitting) };
        callee.kind = ExpKind::Global(Instance { definition, type_args: Vec::new() });
        Ok(())
    }

    fn fall_back(&mut self, goal: &mut Goal, fitting: &[DefId]) {
        let GoalKind::Call { callee, .. } = &mut goal.kind else { return };
        let name = |id: DefId| &self.program.definitions[id].name;
        callee.kind = match fitting.iter().find(|&&id| name(id).span == self.definition.name.span) {
            Some(&definition) => ExpKind::Global(Instance { definition, type_args: Vec::new() }),
            None => {
                let (one, other) = (name(fitting[0]), name(fitting[1]));
                let message = format!("this sequent could belong to `{one}` or to `{other}`");
                self.diagnostics.error(goal.span, message).help(format!("name one: `{one}(...)`"));
                ExpKind::Error
            }
        };
    }

    /// As much of the type of `exp` as shows without checking it.
    fn approximate_type(&mut self, exp: &Exp) -> Ty {
        match &exp.kind {
            ExpKind::Local(local) => self.unifier.known(&self.locals[*local].ty),
            ExpKind::Global(instance) => {
                self.program.definitions[instance.definition].scheme.ty.clone()
            }
            ExpKind::List(parts) if parts.len() > 1 => match self.approximate_type(&parts[0]) {
                first if is_undetermined(&first) => self.approximate_type(&parts[parts.len() - 1]),
                first => Ty::new(Head::List, vec![first]),
            },
            ExpKind::Construct(case, fields) => {
                let is_transparent = matches!(case, Case::Tuple | Case::Some);
                let parts = fields
                    .iter()
                    .filter(|_| is_transparent)
                    .map(|field| self.approximate_type(field));
                let parts = parts.collect();
                Ty::new(self.head_of(case, fields.len()).0, parts)
            }
            _ => Ty::plain(Head::Error),
        }
    }
}

fn is_undetermined(ty: &Ty) -> bool {
    matches!(ty.head(), Head::Param(_) | Head::Unknown(_) | Head::Error)
}

fn may_agree(left: &Ty, right: &Ty) -> bool {
    let mut pairs = left.args().iter().zip(right.args());
    is_undetermined(left)
        || is_undetermined(right)
        || left.head() == right.head()
            && (left.head() != Head::Tuple || left.args().len() == right.args().len())
            && pairs.all(|(left, right)| may_agree(left, right))
}
