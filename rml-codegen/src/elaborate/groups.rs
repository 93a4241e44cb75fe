//! Premises that stand together become a relation of their own: those under an ellipsis, in the
//! branches of an `if`, and before an `else`.
//!
//! Takes typed rules in which each such *group* lies between markers, among the other premises.
//! Afterwards it is a call. This comes before entities, hypotheses and unknowns, which then treat
//! the new relations as they do any other. A group within a group moves with that, and is
//! outlined in its turn.
//!
//! `modes` finds what each group is given. `sequences` writes the loops, and `errors` the guards.

mod modes;

use std::collections::HashSet;

use super::errors::catching;
use super::outlining::{Branch, Outliner};
use super::sequences::Loop;
use super::splits;
use crate::analysis::effects::EffectAnalysis;
use crate::analysis::flow;
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::Id;
use crate::base::source::Span;
use crate::program::{DefId, Exp, Goal, GoalKind, LocalId, Program, Role, Rule, patterns_of};
use crate::syntax::Name;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Guard,
    Conditional,
    Ellipsis,
}

/// The markers that open a group, part it in two, and close it.
const MARKERS: [(Kind, [&str; 3]); 3] = [
    (Kind::Guard, ["guard", "otherwise", "guarded"]),
    (Kind::Conditional, ["branch", "other_branch", "joined"]),
    (Kind::Ellipsis, ["each", "", "done"]),
];

pub struct Group {
    pub kind: Kind,
    /// Of an `if`.
    pub condition: Option<Exp>,
    /// What stands before the middle marker, and after it.
    pub parts: [Vec<Goal>; 2],
    pub span: Span,
    /// The variables that it is given.
    pub inputs: Vec<LocalId>,
    /// Whether it can run on those alone, without making an unknown.
    pub is_ready: bool,
    pub shared: Shared,
}

/// The variables of a group that occur outside it too.
#[derive(Default)]
pub struct Shared {
    /// In the other premises, or before them.
    pub premises: HashSet<LocalId>,
    pub results: HashSet<LocalId>,
}

#[expect(clippy::large_enum_variant, reason = "nearly all premises are plain")]
pub enum Premise {
    Plain(Goal),
    Group(Box<Group>),
    Loop(Box<Loop>),
}

pub struct Rewriter<'a> {
    pub program: &'a mut Program,
    pub owner: DefId,
    pub is_judgement: bool,
    pub is_inspected: bool,
    /// Of the definitions as they were written.
    pub effects: &'a EffectAnalysis,
    pub outliner: &'a mut Outliner,
    /// For the tests that all definitions can share.
    pub common: &'a mut Outliner,
    /// Without its premises.
    pub rule: &'a mut Rule,
    pub diagnostics: &'a mut Diagnostics,
}

impl Shared {
    pub fn has(&self, local: LocalId) -> bool {
        self.premises.contains(&local) || self.results.contains(&local)
    }
}

impl Group {
    pub fn occurrences(&self) -> Vec<LocalId> {
        let within = self.parts.iter().flatten().flat_map(flow::within);
        flow::of_exps(&self.condition).into_iter().chain(within).collect()
    }
}

impl Premise {
    pub fn occurrences(&self) -> Vec<LocalId> {
        match self {
            Self::Plain(goal) => flow::within(goal),
            Self::Group(group) => group.occurrences(),
            Self::Loop(repetition) => repetition.outer_variables(),
        }
    }
}

pub fn outline(program: &mut Program, is_inspected: bool, diagnostics: &mut Diagnostics) {
    const OPENERS: [&str; 5] = ["guard", "branch", "each", "split", "try"];
    if !program.uses_builtin(&OPENERS) {
        return;
    }
    let effects = &EffectAnalysis::new(program);
    let (mut common, mut next) = (Outliner::new(DefId::new(0)), 0);
    while next < program.definitions.len() {
        let owner = DefId::new(next);
        let (mut rules, mut outliner) =
            (program.definitions[owner].take_rules(), Outliner::new(owner));
        let is_judgement = program.definitions[owner].judgement.is_some();
        common.owner = owner;
        for rule in &mut rules {
            let (outliner, common) = (&mut outliner, &mut common);
            Rewriter {
                program,
                owner,
                is_judgement,
                is_inspected,
                effects,
                outliner,
                common,
                rule,
                diagnostics,
            }
            .run();
            catching::outline(program, outliner, rule);
        }
        program.definitions[owner].put_rules(rules);
        next += 1;
    }
}

/// The kind of a marker, and which of its three it is.
fn as_marker(program: &Program, goal: &Goal) -> Option<(Kind, usize)> {
    let called =
        Some(&program.definitions[goal.called()?.definition]).filter(|it| it.is_internal())?;
    MARKERS.iter().find_map(|(kind, names)| {
        Some((*kind, names.iter().position(|it| **it == *called.name.text)?))
    })
}

/// The premises, with the goals of each outermost group taken together.
pub fn group(program: &Program, goals: Vec<Goal>) -> Vec<Premise> {
    let (mut premises, mut depth, mut part) = (Vec::new(), 0, 0);
    for goal in goals {
        let marker = as_marker(program, &goal);
        let outer = depth - usize::from(matches!(marker, Some((_, 2))));
        depth = outer + usize::from(matches!(marker, Some((_, 0))));
        match (marker, outer, premises.last_mut()) {
            (Some((kind, 0)), 0, _) => {
                let (condition, span) = (goal.arguments().first().cloned(), goal.span);
                let (parts, inputs, shared) = Default::default();
                premises.push(Premise::Group(Box::new(Group {
                    kind,
                    condition,
                    parts,
                    span,
                    inputs,
                    is_ready: true,
                    shared,
                })));
            }
            (Some((_, 1)), 1, _) => part = 1,
            (Some((_, 2)), 0, _) => part = 0,
            (_, 1.., Some(Premise::Group(group))) => group.parts[part].push(goal),
            _ => premises.push(Premise::Plain(goal)),
        }
    }
    premises
}

impl Rewriter<'_> {
    fn run(&mut self) {
        let goals = std::mem::take(&mut self.rule.premises);
        if !self.has_group(&goals) {
            return self.rule.premises = goals;
        }
        let mut counts = self.rule.locals.map(|_| 0);
        for local in goals.iter().flat_map(flow::within).chain(flow::in_conclusion(self.rule)) {
            counts[local] += 1;
        }
        let given = flow::of_patterns(&self.rule.arguments).into_iter().collect();
        let wanted = flow::of_exps(self.rule.results.iter().flatten()).into_iter().collect();
        self.rule.premises = self.level(goals, &given, &wanted);
        // A variable whose uses have all moved away would look unused with its name.
        let mut read = HashSet::new();
        self.rule.for_each_exp(&mut |exp| read.extend(exp.as_local()));
        for local in counts.ids().filter(|&it| counts[it] > 1 && !read.contains(&it)) {
            let name = &mut self.rule.locals[local].name;
            *name = name.take().map(|it| Name { text: format!("_{it}").into(), ..it });
        }
    }

    fn has_group(&self, goals: &[Goal]) -> bool {
        let mut has_group = false;
        for goal in goals {
            goal.walk(&mut |it| {
                has_group |=
                    as_marker(self.program, it).is_some() || self.program.calls_builtin(it, "split")
            });
        }
        has_group
    }

    /// `given` are the variables that are known before `goals`, and `wanted` those that are used after them.
    fn level(
        &mut self,
        goals: Vec<Goal>,
        given: &HashSet<LocalId>,
        wanted: &HashSet<LocalId>,
    ) -> Vec<Goal> {
        if !self.has_group(&goals) {
            return goals;
        }
        let mut premises = group(self.program, goals);
        let everywhere =
            modes::assign(self.program, &mut premises, given, wanted, self.is_judgement);
        let mut premises = self.find_loops(premises);
        self.simplify_loops(&mut premises, given, wanted);
        splits::declare(self, &mut premises);
        let mut goals = Vec::new();
        for premise in self.attach_tails(premises, wanted) {
            match premise {
                Premise::Group(group) if group.kind == Kind::Guard => {
                    goals.push(self.guard(*group))
                }
                Premise::Group(group) => goals.push(self.conditional(*group)),
                Premise::Loop(repetition) => goals.extend(self.call_loop(*repetition)),
                Premise::Plain(Goal { kind: GoalKind::Not(inner), span }) => {
                    let mut elsewhere = everywhere.clone();
                    for local in inner.iter().flat_map(flow::within) {
                        elsewhere.entry(local).and_modify(|count| *count -= 1);
                    }
                    let outer =
                        elsewhere.into_iter().filter(|it| it.1 > 0).map(|it| it.0).collect();
                    goals.push(Goal {
                        kind: GoalKind::Not(self.level(inner, &outer, &HashSet::new())),
                        span,
                    });
                }
                Premise::Plain(goal) => goals.push(goal),
            }
        }
        goals
    }

    /// The goals that are in no group.
    pub fn outside_groups(&self, goals: &[Goal]) -> Vec<Goal> {
        let plain = |premise| if let Premise::Plain(goal) = premise { Some(goal) } else { None };
        group(self.program, goals.to_vec()).into_iter().filter_map(plain).collect()
    }

    pub fn exp(&self, local: LocalId) -> Exp {
        Exp::local(&self.rule.locals, local, self.rule.locals[local].span)
    }

    pub fn exps<'l>(&self, locals: impl IntoIterator<Item = &'l LocalId>) -> Vec<Exp> {
        locals.into_iter().map(|&local| self.exp(local)).collect()
    }

    /// Whether an inspector is told of the premises of this rule.
    pub fn is_recorded(&self) -> bool {
        self.is_inspected
            && !matches!(
                self.origin_role(),
                Role::Dynamic | Role::Context { .. } | Role::Alternatives
            )
    }

    /// The role of the definition that the rule was written in.
    pub fn origin_role(&self) -> Role {
        self.program.definitions[self.program.definitions[self.owner].copy_of.unwrap_or(self.owner)]
            .role
    }

    /// A relation whose premises count as those of this rule.
    pub fn part(&mut self, suffix: &str, inputs: &[Exp], branches: Vec<Branch>, span: Span) -> Exp {
        let relation = self.outliner.relation(
            self.program,
            (Role::Outlined, suffix),
            self.rule,
            inputs,
            branches,
            span,
        );
        if self.is_recorded() {
            self.program.parts_of_rules.insert(relation.definition(), suffix == "position");
        }
        relation
    }

    /// A relation with a rule for `true` and one for `false`.
    fn conditional(&mut self, Group { condition, parts, inputs, span, shared, .. }: Group) -> Goal {
        let condition = condition.expect("an `if` has one");
        let is_result = |local: &LocalId| !inputs.contains(local) && shared.has(*local);
        let result = parts.iter().flatten().flat_map(flow::within).find(is_result);
        let result = result.map(|it| self.exp(it));
        let test = self.rule.variable("", &condition.ty);
        let branch = |(truth, goals): (bool, Vec<Goal>)| {
            let gives = |it: &Exp| {
                goals.iter().flat_map(flow::within).any(|local| it.as_local() == Some(local))
            };
            let results = result.clone().filter(gives).map(|it| vec![it]);
            let chosen = Goal { span, ..Goal::matching(Exp::truth(truth).pattern(), test.clone()) };
            Branch { premises: [vec![chosen], goals].concat(), results }
        };
        let branches = [true, false].into_iter().zip(parts).map(branch).collect();
        let mut arguments = [vec![test], self.exps(&inputs)].concat();
        let relation = self.part("if", &arguments, branches, span);
        arguments[0] = condition;
        Goal::call(relation, arguments, patterns_of(result.as_slice()))
    }
}
