//! The patterns of dynamics without their conditions, from which random testing makes members.
//!
//! They are taken down before other passes rewrite the rules. A skeleton may allow too much, since
//! the compiled dynamic has the last word, but never too little.
//!
//! A *dynamic* is a named set of terms, such as the values of a language. [`record`] takes the
//! typed program and fills `Program::skeletons`; it changes no rule.

use crate::analysis::flow;
use crate::program::types::{Head, Ty};
use crate::program::{GoalKind, LocalId, Pattern, PatternKind, Program, Role, Rule, Skeleton};

/// A macro expands once for each level, and rustc bounds that.
const DEEPEST: usize = 32;

pub fn record(program: &mut Program) {
    let dynamics = program.definitions.iter().filter(|(_, it)| it.role == Role::Dynamic);
    let skeletons = dynamics.map(|(id, it)| {
        let skeleton = |rule: &Rule| {
            Reader { program, rule }.pattern(&rule.arguments[0], &it.scheme.ty.args()[0], 0)
        };
        (id, it.rules().iter().map(skeleton).collect())
    });
    program.skeletons = skeletons.collect();
}

struct Reader<'a> {
    program: &'a Program,
    rule: &'a Rule,
}

impl Reader<'_> {
    fn pattern(&self, pattern: &Pattern, ty: &Ty, depth: usize) -> Skeleton {
        match &pattern.kind {
            _ if depth == DEEPEST => Skeleton::Any,
            PatternKind::Wildcard => Skeleton::Any,
            PatternKind::Case(..) if matches!(ty.head(), Head::Word(_) | Head::Float32) => {
                Skeleton::Any
            }
            PatternKind::Case(case, fields) => {
                let fields = fields.iter().zip(self.program.field_types(case, ty));
                let fields = fields.map(|(field, ty)| self.pattern(field, &ty, depth + 1));
                Skeleton::Case(case.clone(), fields.collect())
            }
            PatternKind::Bind(local, inner) => match self.pattern(inner, ty, depth) {
                Skeleton::Any => self.required_shape(*local, depth).unwrap_or(Skeleton::Any),
                skeleton => skeleton,
            },
        }
    }

    /// The first thing that a premise asks of the shape of `local`.
    fn required_shape(&self, local: LocalId, depth: usize) -> Option<Skeleton> {
        let program = self.program;
        let is_constant = |local: LocalId| {
            self.rule.premises.iter().any(|goal| {
                program.calls_builtin(goal, "constant")
                    && flow::of_patterns(flow::patterns(goal)).contains(&local)
            })
        };
        self.rule.premises.iter().find_map(|goal| {
            let GoalKind::Call { arguments, results, .. } = &goal.kind else { return None };
            if arguments.first()?.as_local()? != local {
                None
            } else if program.role_of(goal)? == Role::Dynamic {
                Some(Skeleton::Dynamic(goal.called()?.definition))
            } else if program.calls_builtin(goal, "apply") && is_constant(arguments[1].as_local()?)
            {
                Some(Skeleton::Abstraction(Box::new(self.pattern(
                    &results[0],
                    &flow::outputs(goal)[0],
                    depth + 1,
                ))))
            } else {
                None
            }
        })
    }
}
