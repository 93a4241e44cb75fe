//! The patterns of dynamics without their conditions, from which random testing makes members.
//!
//! They are taken down before other passes rewrite the rules. An outline may allow too much, since
//! the compiled dynamic has the last word, but never too little.

use crate::program::{Case, DefId, GoalKind, LocalId, Pattern, PatternKind, Program, Role, Rule};

/// A macro expands once for each level, and rustc bounds that.
const DEEPEST: usize = 32;

pub enum Outline {
    Any,
    Case(Case, Vec<Outline>),
    Abstraction(Box<Outline>),
    Dynamic(DefId),
}

impl Outline {
    pub fn for_each_dynamic(&self, visit: &mut impl FnMut(DefId)) {
        match self {
            Self::Any => {}
            Self::Case(_, fields) => fields.iter().for_each(|it| it.for_each_dynamic(visit)),
            Self::Abstraction(body) => body.for_each_dynamic(visit),
            Self::Dynamic(id) => visit(*id),
        }
    }
}

pub fn record(program: &mut Program) {
    let dynamics = program.definitions.iter().filter(|(_, it)| it.role == Role::Dynamic);
    let outline = |rule| Reader { program, rule }.pattern(&rule.arguments[0], 0);
    let outlines = dynamics.map(|(id, it)| (id, it.rules().iter().map(outline).collect()));
    program.outlines = outlines.collect();
}

struct Reader<'a> {
    program: &'a Program,
    rule: &'a Rule,
}

impl Reader<'_> {
    fn pattern(&self, pattern: &Pattern, depth: usize) -> Outline {
        match &pattern.kind {
            _ if depth == DEEPEST => Outline::Any,
            PatternKind::Wildcard => Outline::Any,
            PatternKind::Case(case, fields) => {
                let fields = fields.iter().map(|field| self.pattern(field, depth + 1));
                Outline::Case(case.clone(), fields.collect())
            }
            PatternKind::Bind(local, inner) => match self.pattern(inner, depth) {
                Outline::Any => self.demand(*local, depth).unwrap_or(Outline::Any),
                outline => outline,
            },
        }
    }

    /// The first thing that a premise asks of the shape of `local`.
    fn demand(&self, local: LocalId, depth: usize) -> Option<Outline> {
        let program = self.program;
        let is_constant = |local: LocalId| {
            self.rule.premises.iter().any(|goal| {
                program.calls_builtin(goal, "constant")
                    && crate::analysis::flow::of_patterns(crate::analysis::flow::patterns(goal))
                        .contains(&local)
            })
        };
        self.rule.premises.iter().find_map(|goal| {
            let GoalKind::Call { arguments, results, .. } = &goal.kind else { return None };
            if arguments.first()?.as_local()? != local {
                None
            } else if program.role_of(goal)? == Role::Dynamic {
                Some(Outline::Dynamic(goal.called()?.definition))
            } else if program.calls_builtin(goal, "apply") && is_constant(arguments[1].as_local()?)
            {
                Some(Outline::Abstraction(Box::new(self.pattern(&results[0], depth + 1))))
            } else {
                None
            }
        })
    }
}
