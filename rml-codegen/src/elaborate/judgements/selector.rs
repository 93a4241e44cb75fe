//! The minimal argument selector: which inputs each attribute of a judgement depends on.
//!
//! An attribute depends on what its value is computed from, and on what chooses the rule. `Slicer`
//! follows those back through one rule, to the premises and the inputs. A premise that calls a
//! judgement needs only the inputs that the selector has for it so far, so this is a least fixed
//! point: the sets start empty and only grow, and an attribute that is removed stays so.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::discriminants;
use crate::analysis::effects::{EffectAnalysis, Effects};
use crate::analysis::flow;
use crate::program::{Body, Case, DefId, ExpKind, Goal, GoalKind, LocalId, Pattern, Program, Rule};
use crate::syntax::Literal;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Attribute {
    Output(usize),
    /// Whether the judgement holds at all, on which the choice between rules can depend.
    Success,
}

pub type Attributes = BTreeSet<Attribute>;
pub type Inputs = BTreeSet<usize>;
/// The rules of each judgement, as they were written.
pub type Written = BTreeMap<DefId, Vec<Rule>>;

pub struct Selector {
    /// An attribute that takes an effect or an unknown cannot be had apart, and has no entry.
    inputs: HashMap<(DefId, Attribute), Inputs>,
    effects: EffectAnalysis,
}

/// The part of a rule that some attributes depend on.
#[derive(Default)]
pub struct Slice {
    inputs: Inputs,
    /// Premises by position, each with what is wanted of it.
    pub goals: BTreeMap<usize, Attributes>,
}

impl Selector {
    pub fn new(program: &Program, written: &Written) -> Self {
        let mut attributes = Vec::new();
        for &id in written.keys() {
            let definition = &program.definitions[id];
            let outputs = 0..definition.inputs_and_outputs(&definition.scheme.ty).1.len();
            attributes.extend(
                outputs.map(Attribute::Output).chain([Attribute::Success]).map(|it| (id, it)),
            );
        }
        let inputs = attributes.iter().map(|&key| (key, Inputs::new())).collect();
        let mut selector = Self { inputs, effects: EffectAnalysis::new(program) };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for key @ &(id, attribute) in &attributes {
                let Some(old) = selector.inputs.get(key) else { continue };
                let new = (0..written[&id].len()).try_fold(old.clone(), |inputs, rule| {
                    Some(
                        &inputs
                            | &selector
                                .slice(program, &written[&id], rule, &[attribute].into())?
                                .inputs,
                    )
                });
                changed |= new.as_ref() != Some(old);
                match new {
                    Some(new) => selector.inputs.insert(*key, new),
                    None => selector.inputs.remove(key),
                };
            }
        }
        selector
    }

    pub fn inputs(&self, id: DefId, wanted: impl IntoIterator<Item = Attribute>) -> Option<Inputs> {
        wanted.into_iter().try_fold(Inputs::new(), |all, attribute| {
            Some(&all | self.inputs.get(&(id, attribute))?)
        })
    }

    pub fn is_pure(&self, program: &Program, goal: &Goal) -> bool {
        self.effects.of_goal(program, goal) == Effects::default()
    }

    pub fn slice(
        &self,
        program: &Program,
        rules: &[Rule],
        index: usize,
        wanted: &Attributes,
    ) -> Option<Slice> {
        let rule = &rules[index];
        let mut slicer = Slicer::new(self, program, rule);
        let tested =
            rule.arguments.iter().enumerate().filter(|(_, it)| !it.is_irrefutable(program));
        slicer.slice.inputs.extend(tested.map(|(input, _)| input));
        let Some(results) = &rule.results else { return Some(slicer.slice) };
        let overlapping = rules[index + 1..].iter().filter(|later| rule.overlaps(later));
        match overlapping
            .map(|later| discriminants::premises(program, rule, later))
            .collect::<Option<Vec<_>>>()
        {
            Some(tests) if !wanted.contains(&Attribute::Success) => {
                if !tests.is_empty() {
                    slicer.success(tests.concat())?;
                }
            }
            _ => slicer.success((0..rule.premises.len()).collect())?,
        }
        for attribute in wanted {
            if let Attribute::Output(output) = attribute {
                slicer.variables(flow::of_exps([&results[*output]]))?;
            }
        }
        Some(slicer.slice)
    }
}

#[derive(Clone, Copy)]
enum Source {
    Input(usize),
    /// A premise, and one of its results or of the sides of its equation.
    Goal(usize, usize),
}

struct Slicer<'a> {
    selector: &'a Selector,
    program: &'a Program,
    rule: &'a Rule,
    sources: HashMap<LocalId, Source>,
    /// The variables that more than one pattern matches.
    repeated: HashSet<LocalId>,
    /// The variables met so far. One that is met again before it is done is on a cycle.
    is_done: HashMap<LocalId, bool>,
    slice: Slice,
}

impl<'a> Slicer<'a> {
    fn new(selector: &'a Selector, program: &'a Program, rule: &'a Rule) -> Self {
        let (mut sources, mut repeated) = (HashMap::new(), HashSet::new());
        let inputs =
            rule.arguments.iter().enumerate().map(|(input, it)| (it, Source::Input(input)));
        let outputs = rule.premises.iter().enumerate().flat_map(|(index, goal)| {
            flow::patterns(goal)
                .iter()
                .enumerate()
                .map(move |(output, it)| (it, Source::Goal(index, output)))
        });
        for (pattern, source) in inputs.chain(outputs) {
            for local in flow::of_patterns([pattern]) {
                if sources.contains_key(&local) {
                    repeated.insert(local);
                }
                sources.entry(local).or_insert(source);
            }
        }
        // An equation gives the variables of one side once those of the other have a source.
        let mut count = 0;
        while std::mem::replace(&mut count, sources.len()) < sources.len() {
            for (index, goal) in rule.premises.iter().enumerate() {
                let GoalKind::Equal(left, right) = &goal.kind else { continue };
                for (side, [given, needed]) in
                    [[left, right], [right, left]].into_iter().enumerate()
                {
                    if flow::of_exps([needed]).iter().all(|local| sources.contains_key(local)) {
                        for local in flow::of_exps([given]) {
                            sources.entry(local).or_insert(Source::Goal(index, side));
                        }
                    }
                }
            }
        }
        let (is_done, slice) = Default::default();
        Self { selector, program, rule, sources, repeated, is_done, slice }
    }

    fn variables(&mut self, locals: Vec<LocalId>) -> Option<()> {
        for local in locals {
            if let Some(&is_done) = self.is_done.get(&local) {
                if !is_done {
                    return None;
                }
                continue;
            }
            self.is_done.insert(local, false);
            match *self.sources.get(&local)? {
                Source::Input(input) => {
                    self.slice.inputs.insert(input);
                }
                Source::Goal(index, output) => self.goal(index, Attribute::Output(output))?,
            }
            self.is_done.insert(local, true);
        }
        Some(())
    }

    fn goal(&mut self, index: usize, wanted: Attribute) -> Option<()> {
        self.slice.goals.entry(index).or_default().insert(wanted);
        let goal = &self.rule.premises[index];
        if let GoalKind::Call { callee, arguments, .. } = &goal.kind
            && let Some(called) = callee.as_relation(self.program)
            && let Some(inputs) = self.selector.inputs(called.definition, [wanted])
        {
            return self.variables(flow::of_exps(inputs.iter().map(|&input| &arguments[input])));
        }
        if !self.selector.is_pure(self.program, goal) {
            return None;
        }
        self.variables(match (&goal.kind, wanted) {
            (GoalKind::Equal(left, right), Attribute::Output(side)) => {
                flow::of_exps([[right, left][side]])
            }
            (GoalKind::Not(_), _) => {
                let mut outer = flow::in_conclusion(self.rule);
                outer.extend(self.rule.premises.iter().flat_map(flow::in_goal));
                flow::within(goal).into_iter().filter(|local| outer.contains(local)).collect()
            }
            _ => flow::read_by(goal),
        })
    }

    /// Adds all that can make the arguments or these premises fail.
    fn success(&mut self, premises: Vec<usize>) -> Option<()> {
        let rule = self.rule;
        for (input, pattern) in rule.arguments.iter().enumerate() {
            if self.is_test(pattern) {
                self.slice.inputs.insert(input);
            }
        }
        for index in premises {
            let goal = &rule.premises[index];
            if self.can_fail(goal) {
                self.goal(index, Attribute::Success)?;
            }
            for (output, pattern) in flow::patterns(goal).iter().enumerate() {
                if self.is_test(pattern) {
                    self.goal(index, Attribute::Output(output))?;
                }
            }
        }
        Some(())
    }

    fn is_test(&self, pattern: &Pattern) -> bool {
        !pattern.is_irrefutable(self.program)
            || flow::of_patterns([pattern]).iter().any(|local| self.repeated.contains(local))
    }

    /// Overflow does not count, or no rule with a sum in it could be taken apart.
    fn can_fail(&self, goal: &Goal) -> bool {
        let GoalKind::Call { callee, arguments, .. } = &goal.kind else {
            return !matches!(goal.kind, GoalKind::Let(..));
        };
        let Some(called) = callee.as_relation(self.program) else { return true };
        let definition = &self.program.definitions[called.definition];
        let Body::Builtin(builtin) = definition.body else { return true };
        match &*definition.name.text {
            "int_add" | "int_sub" | "int_mul" | "int_neg" | "int_abs" => false,
            "int_div" | "int_mod" => !matches!(
                arguments[1].kind,
                ExpKind::Construct(Case::Literal(Literal::Int(1..)), _)
            ),
            _ => builtin.can_fail,
        }
    }
}
