//! Passes: judgements that compute some attributes of another, from only the inputs that those need.

use std::collections::HashMap;

use super::selector::{Attribute, Attributes, Inputs, Selector, Written};
use crate::analysis::flow;
use crate::check::infer::own_type_args;
use crate::program::types::{Scheme, Ty};
use crate::program::{DefId, Definition, Goal, GoalKind, Program, Rule};
use crate::syntax::Name;

pub struct Passes {
    written: Written,
    /// Few programs need it.
    selector: Option<Selector>,
    made: HashMap<(DefId, Attributes), DefId>,
    /// For each pass, its judgement and the attributes that it computes.
    origins: HashMap<DefId, (DefId, Attributes)>,
}

impl Passes {
    pub fn new(program: &Program) -> Self {
        let judgements = program.plain().filter(|(_, it)| it.judgement.is_some());
        let written = judgements.map(|(id, it)| (id, it.rules().to_vec())).collect();
        Self { written, selector: None, made: HashMap::new(), origins: HashMap::new() }
    }

    /// The judgement behind `id`, and what the `wanted` attributes of `id` are to it.
    fn original(
        &self,
        id: DefId,
        wanted: impl IntoIterator<Item = Attribute>,
    ) -> (DefId, Attributes) {
        let Some((original, computed)) = self.origins.get(&id) else {
            return (id, wanted.into_iter().collect());
        };
        let translate = |attribute| match attribute {
            Attribute::Output(index) => computed.iter().nth(index).copied(),
            Attribute::Success => Some(attribute),
        };
        (*original, wanted.into_iter().filter_map(translate).collect())
    }

    /// The positions of the inputs that `wanted` depends on, if `id` is a judgement or a pass that can give it apart.
    pub fn inputs(
        &mut self,
        program: &Program,
        id: DefId,
        wanted: impl IntoIterator<Item = Attribute>,
    ) -> Option<Inputs> {
        let (original, wanted) = self.original(id, wanted);
        let selector = self.selector.get_or_insert_with(|| Selector::new(program, &self.written));
        let needed = selector.inputs(original, wanted)?;
        let Some((_, computed)) = self.origins.get(&id) else { return Some(needed) };
        let taken = selector.inputs(original, computed.iter().copied())?;
        Some(
            taken
                .iter()
                .enumerate()
                .filter(|(_, input)| needed.contains(input))
                .map(|it| it.0)
                .collect(),
        )
    }

    /// The call, in `caller`, that gives what is `wanted` of `goal`; and the inputs that it takes.
    pub fn call(
        &mut self,
        program: &mut Program,
        caller: DefId,
        goal: &Goal,
        wanted: &Attributes,
    ) -> Option<(Goal, Vec<usize>)> {
        let GoalKind::Call { callee, arguments, results } = &goal.kind else { return None };
        let called = callee.as_relation(program)?;
        let inputs = self.inputs(program, called.definition, wanted.iter().copied())?;
        let type_args = own_type_args(program, called, program.definitions[caller].module);
        let pass = self.pass(program, self.original(called.definition, wanted.iter().copied()))?;
        let callee = program.mention(pass, type_args, goal.span);
        Some((
            Goal::call(callee, select(arguments, &inputs), outputs(results, wanted)),
            inputs.into_iter().collect(),
        ))
    }

    fn pass(&mut self, program: &mut Program, key: (DefId, Attributes)) -> Option<DefId> {
        if let Some(&pass) = self.made.get(&key) {
            return Some(pass);
        }
        let taken = self.inputs(program, key.0, key.1.iter().copied())?;
        let original = &program.definitions[key.0];
        let (inputs, results) = original.inputs_and_outputs(&original.scheme.ty);
        let ty = Ty::relation(select(inputs, &taken), outputs(results, &key.1));
        let name =
            Name { text: format!("{}_pass", original.name).into(), span: original.name.span };
        let scheme = Scheme::new(original.scheme.params.clone(), ty);
        let pass = program.definitions.push(Definition {
            signature: original.signature,
            copy_of: Some(key.0),
            judgement: original.judgement.clone(),
            ..Definition::new(name, original.module, scheme, original.role)
        });
        self.made.insert(key.clone(), pass);
        self.origins.insert(pass, key);
        Some(pass)
    }

    /// The rules of a pass, still to be scheduled.
    pub fn rules_of(&mut self, pass: DefId, program: &mut Program) -> Vec<Rule> {
        let (original, wanted) = self.origins[&pass].clone();
        let rules = self.written[&original].clone();
        let sliced =
            (0..rules.len()).map(|index| self.rule(program, original, &rules, index, &wanted));
        sliced.collect::<Option<_>>().expect("the selector has sliced each rule for each attribute")
    }

    fn rule(
        &mut self,
        program: &mut Program,
        original: DefId,
        rules: &[Rule],
        index: usize,
        wanted: &Attributes,
    ) -> Option<Rule> {
        let rule = &rules[index];
        let arguments =
            select(&rule.arguments, &self.inputs(program, original, wanted.iter().copied())?);
        let given = flow::of_patterns(&arguments);
        let slice = self.selector.as_ref()?.slice(program, rules, index, wanted)?;
        let mut premises = Vec::new();
        for (position, goal) in rule.premises.iter().enumerate() {
            if let Some(wanted) = slice.goals.get(&position) {
                let pass = self.call(program, original, goal, wanted);
                premises.push(pass.map_or_else(|| goal.clone(), |(call, _)| call));
            } else if self.is_guard(program, goal)
                && flow::within(goal).iter().all(|local| given.contains(local))
            {
                // Without its guard, a recursion might not end.
                premises.push(goal.clone());
            }
        }
        let results = rule.results.as_ref().map(|results| outputs(results, wanted));
        Some(Rule { arguments, premises, results, ..rule.clone() })
    }

    fn is_guard(&self, program: &Program, goal: &Goal) -> bool {
        let calls_judgement = matches!(&goal.kind, GoalKind::Call { callee, .. }
            if callee.as_relation(program).is_some_and(|it| self.written.contains_key(&it.definition)));
        !calls_judgement
            && self.selector.as_ref().is_some_and(|selector| selector.is_pure(program, goal))
    }
}

fn select<T: Clone>(all: &[T], positions: &Inputs) -> Vec<T> {
    positions.iter().map(|&position| all[position].clone()).collect()
}

fn outputs<T: Clone>(all: &[T], wanted: &Attributes) -> Vec<T> {
    let is_wanted = |(index, _): &(usize, &T)| wanted.contains(&Attribute::Output(*index));
    all.iter().enumerate().filter(is_wanted).map(|(_, output)| output.clone()).collect()
}
