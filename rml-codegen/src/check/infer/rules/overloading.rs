//! Goals that wait for a type: a bare sequent, which belongs to the judgement whose types fit, a
//! selection, and in a judgement the call of a variable.

use super::RuleChecker;
use crate::analysis::flow;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, DefId, Exp, ExpKind, Goal, GoalKind, Instance, Overload, Pattern, PatternKind,
};

impl<'a> RuleChecker<'a> {
    fn overload(&self, goal: &Goal) -> Option<&'a Overload> {
        let GoalKind::Call { callee, .. } = &goal.kind else { return None };
        self.program.overloads.get(&callee.span)
    }

    /// Whether a judgement calls a variable that a later premise may show to be an abstraction.
    fn awaits_callee(&mut self, goal: &Goal) -> bool {
        let GoalKind::Call { callee: Exp { kind: ExpKind::Local(local), .. }, .. } = &goal.kind
        else {
            return false;
        };
        (self.definition.judgement.is_some() || self.locals[*local].name.is_none())
            && matches!(self.unifier.shallow(&self.locals[*local].ty).head(), Head::Unknown(_))
    }

    fn is_ready(&mut self, goal: &mut Goal) -> bool {
        !self.awaits_callee(goal)
            && !self.awaits_container(goal)
            && self.resolve_overload(goal).is_ok()
    }

    /// Checks the goals whose meaning is certain, and returns the others.
    pub(super) fn plain_goals<'g>(&mut self, goals: &'g mut [Goal]) -> Vec<&'g mut Goal> {
        let mut postponed = Vec::new();
        for goal in goals {
            if !self.is_ready(goal) {
                for local in flow::of_patterns(flow::patterns(goal)) {
                    if !std::mem::replace(&mut self.is_typed[local], true) {
                        self.locals[local].ty = self.unifier.fresh();
                    }
                }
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

    /// Each goal that is checked may tell the type that another waits for.
    pub(super) fn check_postponed(&mut self, mut goals: Vec<&mut Goal>) {
        while !goals.is_empty() {
            let ready = goals.iter_mut().position(|goal| self.is_ready(goal));
            // A sequent that only judgements from elsewhere compete for has a sure default.
            let next = ready.or_else(|| {
                goals.iter_mut().position(|goal| {
                    let near = self.overload(goal).map_or(&[][..], |it| &it.near);
                    self.resolve_overload(goal)
                        .is_err_and(|it| it.iter().filter(|id| near.contains(id)).count() == 1)
                })
            });
            let goal = goals.remove(next.unwrap_or(0));
            if let Err(fitting) = self.resolve_overload(goal) {
                self.fall_back(goal, fitting);
            }
            self.goal(goal);
        }
    }

    /// Sets the callee, unless several still fit. If none does, checking it will say why.
    fn resolve_overload(&mut self, goal: &mut Goal) -> Result<(), Vec<DefId>> {
        let Some(Overload { near, far }) = self.overload(goal) else { return Ok(()) };
        let GoalKind::Call { callee, arguments, results } = &mut goal.kind else { return Ok(()) };
        let mut fitting = [&near[..], far].concat();
        let inputs: Vec<_> = arguments.iter().map(|it| self.approximate_type(it)).collect();
        let outputs: Vec<_> = results.iter().map(|it| self.approximate_pattern(it)).collect();
        let count = inputs.len();
        for (index, given) in inputs.into_iter().enumerate().rev().chain((count..).zip(outputs)) {
            let fits = |id: &DefId, any_number| {
                let wanted = self.program.definitions[*id].scheme.ty.args().get(index);
                wanted.is_none_or(|wanted| may_agree(wanted, &given, any_number))
            };
            match [false, true]
                .into_iter()
                .find(|&any_number| fitting.iter().any(|id| fits(id, any_number)))
            {
                Some(any_number) => fitting.retain(|id| fits(id, any_number)),
                None => fitting.truncate(1),
            }
        }
        let [definition] = fitting[..] else { return Err(fitting) };
        callee.kind = ExpKind::Global(Instance { definition, type_args: Vec::new() });
        Ok(())
    }

    fn fall_back(&mut self, goal: &mut Goal, mut fitting: Vec<DefId>) {
        let near = self.overload(goal).map_or(&[][..], |it| &it.near);
        let GoalKind::Call { callee, .. } = &mut goal.kind else { return };
        let name = |id: DefId| &self.program.definitions[id].name;
        let is_own = |id: &DefId| name(*id).span == self.definition.name.span;
        for is_preferred in [&is_own as &dyn Fn(&DefId) -> bool, &|id| near.contains(id)] {
            if fitting.iter().any(is_preferred) {
                fitting.retain(is_preferred);
            }
        }
        callee.kind = match fitting[..] {
            [definition] => ExpKind::Global(Instance { definition, type_args: Vec::new() }),
            _ => {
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

    fn approximate_pattern(&mut self, pattern: &Pattern) -> Ty {
        match (pattern.case(), &pattern.kind) {
            (Some((Case::Tuple, fields)), _) => {
                Ty::tuple(fields.iter().map(|it| self.approximate_pattern(it)).collect())
            }
            (Some((case, fields)), _) => Ty::plain(self.head_of(case, fields.len()).0),
            (None, PatternKind::Bind(local, _)) => self.unifier.known(&self.locals[*local].ty),
            _ => Ty::plain(Head::Error),
        }
    }
}

fn is_undetermined(ty: &Ty) -> bool {
    matches!(ty.head(), Head::Param(_) | Head::Unknown(_) | Head::Error)
}

/// With `any_number`, a given `int` or `real` may be only the default of a literal.
fn may_agree(wanted: &Ty, given: &Ty, any_number: bool) -> bool {
    let mut pairs = wanted.args().iter().zip(given.args());
    is_undetermined(wanted)
        || is_undetermined(given)
        || any_number
            && matches!(
                (wanted.head(), given.head()),
                (Head::Word(_), Head::Int) | (Head::Float32, Head::Real)
            )
        || wanted.head() == given.head()
            && (wanted.head() != Head::Tuple || wanted.args().len() == given.args().len())
            && pairs.all(|(wanted, given)| may_agree(wanted, given, any_number))
}
