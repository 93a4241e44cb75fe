//! What proving a goal may do besides giving results.
//!
//! Takes a typed program, and gives the [`Effects`] of each definition and goal. They err towards
//! more: the members of a recursive group share theirs, and code that we cannot see may do anything.

use crate::base::graph;
use crate::base::ids::{Id, Table};
use crate::program::library::Effect;
use crate::program::types::{Head, Ty};
use crate::program::{Body, DataId, DefId, Exp, Goal, GoalKind, Instance, Program};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Effects {
    pub reads_lvars: bool,
    pub reads_arrays: bool,
    /// Binds an lvar, which backtracking must undo.
    pub binds: bool,
    /// Backtracking does not undo it.
    pub is_visible: bool,
    /// It is visible even if nobody gets its results, unlike making an array or an unknown.
    pub is_observable: bool,
}

impl Effects {
    fn or(self, other: Self) -> Self {
        Self {
            reads_lvars: self.reads_lvars | other.reads_lvars,
            reads_arrays: self.reads_arrays | other.reads_arrays,
            binds: self.binds | other.binds,
            is_visible: self.is_visible | other.is_visible,
            is_observable: self.is_observable | other.is_observable,
        }
    }
}

pub struct EffectAnalysis {
    of_definition: Table<DefId, Effects>,
    lvars: Holders,
    arrays: Holders,
    /// Whether any code, Rust's included, can get hold of an lvar.
    has_lvars: bool,
}

/// Knows which types can hold a value of one built-in type.
struct Holders {
    head: Head,
    datatypes: Table<DataId, bool>,
}

impl Holders {
    fn new(program: &Program, head: Head) -> Self {
        let direct = program
            .datatypes
            .iter()
            .filter(|(_, data)| data.fields().any(|field| field.contains(&mut |it| it == head)));
        Self {
            head,
            datatypes: graph::reachable(
                &graph::reversed(&program.datatype_graph()),
                direct.map(|(id, _)| id),
            ),
        }
    }

    fn is_held_by(&self, ty: &Ty) -> bool {
        ty.contains(&mut |head| {
            head == self.head || matches!(head, Head::Data(data) if self.datatypes[data])
        })
    }

    fn may_be_held_by(&self, ty: &Ty) -> bool {
        ty.has_params() || self.is_held_by(ty)
    }
}

impl EffectAnalysis {
    pub fn new(program: &Program) -> Self {
        let (lvars, arrays) =
            (Holders::new(program, Head::Lvar), Holders::new(program, Head::Array));
        let mut has_lvars = program.datatypes.values().any(|datatype| datatype.is_open);
        let mut calls = program.definitions.map(|_| Vec::new());
        for (id, definition) in program.definitions.iter() {
            has_lvars |= !matches!(definition.body, Body::Builtin(_))
                && lvars.is_held_by(&definition.scheme.ty);
            for rule in definition.rules() {
                rule.for_each_instance(&mut |instance, _| {
                    has_lvars |=
                        lvars.is_held_by(&program.definitions[instance.definition].scheme.ty);
                });
                rule.for_each_goal(&mut |goal| {
                    if let GoalKind::Call { callee, .. } = &goal.kind {
                        calls[id].extend(
                            callee.as_relation(program).map(|instance| instance.definition),
                        );
                        calls[id].extend(mapped(program, goal).map(|it| it.definition));
                    }
                });
            }
        }
        // The rules of these may be yet to be written.
        for reduction in &program.reductions {
            calls[reduction.step].extend(reduction.axioms.iter().chain(&reduction.inferences));
            for derived in reduction.relations().skip(1) {
                calls[derived].push(reduction.step);
            }
        }
        let mut analysis =
            Self { of_definition: calls.map(|_| Effects::default()), lvars, arrays, has_lvars };
        for members in graph::components(&calls).in_order {
            let own = members.iter().map(|&id| analysis.of_body(program, id));
            let unwritten =
                members.iter().filter(|&&id| program.definitions[id].rules().is_empty());
            let implied =
                unwritten.flat_map(|&id| &calls[id]).map(|&id| analysis.of_definition[id]);
            let effects = own.chain(implied).fold(Effects::default(), Effects::or);
            for &id in &members {
                analysis.of_definition[id] = effects;
            }
        }
        analysis
    }

    pub fn of_definition(&self, id: DefId) -> Effects {
        self.of_definition[id]
    }

    /// Whether it may be. A goal that calls a newer definition than those analysed counts as one.
    pub fn is_observable(&self, program: &Program, goal: &Goal) -> bool {
        let mut is_new = false;
        goal.walk(&mut |it| {
            is_new |=
                it.called().is_some_and(|it| it.definition.index() >= self.of_definition.len())
        });
        is_new || self.of_goal(program, goal).is_observable
    }

    /// Whether a value of this type holds an array or an lvar, and so may change.
    pub fn is_mutable(&self, ty: &Ty) -> bool {
        self.lvars.is_held_by(ty) || self.arrays.is_held_by(ty)
    }

    fn of_body(&self, program: &Program, id: DefId) -> Effects {
        let definition = &program.definitions[id];
        match &definition.body {
            Body::Rules(rules) => {
                let goals = rules.iter().flat_map(|rule| &rule.premises);
                goals.fold(Effects::default(), |all, goal| all.or(self.of_goal(program, goal)))
            }
            Body::Extern(_) if definition.is_pure => {
                Effects { is_visible: definition.scheme.raises.is_some(), ..Effects::default() }
            }
            Body::Extern(_) => self.of_unknown_code(),
            Body::Update(_) => Effects::default(),
            Body::Builtin(_) => {
                self.of_call(program, &Instance { definition: id, type_args: Ty::params(2) })
            }
        }
    }

    pub fn of_goal(&self, program: &Program, goal: &Goal) -> Effects {
        match &goal.kind {
            GoalKind::Call { callee, .. } => {
                let mut effects = self.of_callee(program, callee);
                if let Some(mapped) = mapped(program, goal) {
                    effects.is_observable = self.of_call(program, mapped).is_observable;
                }
                effects
            }
            GoalKind::Equal(left, _) => {
                Effects { reads_arrays: self.arrays.may_be_held_by(&left.ty), ..Effects::default() }
            }
            GoalKind::Let(..) => Effects::default(),
            GoalKind::Not(goals) => goals
                .iter()
                .fold(Effects::default(), |all, goal| all.or(self.of_goal(program, goal))),
        }
    }

    fn of_callee(&self, program: &Program, callee: &Exp) -> Effects {
        callee
            .as_relation(program)
            .map_or(self.of_unknown_code(), |instance| self.of_call(program, instance))
    }

    fn of_unknown_code(&self) -> Effects {
        Effects {
            reads_lvars: true,
            reads_arrays: true,
            binds: self.has_lvars,
            is_visible: true,
            is_observable: true,
        }
    }

    fn of_call(&self, program: &Program, instance: &Instance) -> Effects {
        let Body::Builtin(builtin) = program.definitions[instance.definition].body else {
            return self.of_definition[instance.definition];
        };
        let holds = |holders: &Holders| holders.may_be_held_by(&instance.type_args[0]);
        let none = Effects::default();
        match builtin.effect {
            Effect::None | Effect::Marks | Effect::Accompanies => none,
            Effect::ReadsLvar => Effects { reads_lvars: true, ..none },
            Effect::ReadsArray => Effects { reads_arrays: true, ..none },
            Effect::ReadsArgument => Effects {
                reads_arrays: holds(&self.arrays),
                reads_lvars: holds(&self.lvars),
                ..none
            },
            Effect::CreatesResult => {
                Effects { is_visible: holds(&self.arrays) || holds(&self.lvars), ..none }
            }
            Effect::CallsArgument => self.of_unknown_code(),
            Effect::Binds => Effects { binds: true, ..none },
            Effect::Creates => Effects { is_visible: true, ..none },
            Effect::Visible => Effects { is_visible: true, is_observable: true, ..none },
        }
    }
}

/// The relation that `goal` maps over a list, if it names one.
fn mapped<'a>(program: &Program, goal: &'a Goal) -> Option<&'a Instance> {
    let relation = goal.arguments().get(1).filter(|_| program.calls_builtin(goal, "list_map"))?;
    relation.as_relation(program)
}
