//! Specialises higher-order relations, so that calls of their parameters become direct.
//!
//! Takes core relations, and adds a copy of a relation for each relation that it is passed by name:
//! `map(double, xs)` becomes `map_double(xs)`. Copies have a budget, so calls through values may
//! remain. No two premises become equal that were not, so no further effects are shared.

use std::collections::HashMap;

use crate::base::graph;
use crate::base::ids::{Id, Table};
use crate::program::types::{Scheme, Ty, TypeParam};
use crate::program::{
    Body, Case, DefId, Definition, Exp, ExpKind, Goal, GoalKind, Instance, LocalId, ModuleId,
    Pattern, PatternKind, Program, Rule,
};
use crate::syntax::Name;

/// Expressions in the largest relation that is copied.
const LARGEST_COPY: usize = 400;
/// Copies may add this much, plus a share of the program's own size.
const ALLOWANCE: usize = 4_000;
const SHARE: usize = 20;

/// A relation and, for each of its arguments, the relation that it is fixed to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request {
    original: Instance,
    fixed: Vec<Option<Instance>>,
    /// The caller, if the types mention its parameters.
    params_of: Option<DefId>,
}

struct Specialiser<'a> {
    program: &'a mut Program,
    /// Each definition's rules as written, if it may be copied.
    originals: Table<DefId, Option<Vec<Rule>>>,
    copies: HashMap<Request, DefId>,
    /// The definition whose type parameters each one has.
    params_of: Table<DefId, DefId>,
    budget: usize,
}

pub fn specialise(program: &mut Program) {
    inline_simple_vals(program);
    let takes_relation = |definition: &Definition| {
        !definition.is_val
            && definition
                .scheme
                .ty
                .signature()
                .is_some_and(|(inputs, _)| inputs.iter().any(|ty| ty.signature().is_some()))
    };
    let originals = program.definitions.map(|definition| {
        let rules = definition.rules();
        (takes_relation(definition) && (1..LARGEST_COPY).contains(&size(rules)))
            .then(|| rules.to_vec())
    });
    let budget = ALLOWANCE
        + program.definitions.values().map(|definition| size(definition.rules())).sum::<usize>()
            / SHARE;
    let params_of = program.definitions.ids().collect();
    let mut specialiser =
        Specialiser { program, originals, copies: HashMap::new(), params_of, budget };
    let mut next = 0;
    while next < specialiser.program.definitions.len() {
        let caller = DefId::new(next);
        let mut rules = specialiser.program.definitions[caller].take_rules();
        for rule in &mut rules {
            specialiser.rewrite(&mut rule.premises, caller);
        }
        specialiser.program.definitions[caller].put_rules(rules);
        next += 1;
    }
}

fn size(rules: &[Rule]) -> usize {
    let mut size = rules.len();
    for rule in rules {
        rule.for_each_exp(&mut |_| size += 1);
    }
    size
}

/// Replaces each val that is only a name, a literal or a constant constructor.
fn inline_simple_vals(program: &mut Program) {
    let mut vals_first = graph::components(&program.reference_graph()).in_order.concat();
    vals_first.sort_by_key(|&id| !program.definitions[id].is_val);
    for id in vals_first {
        let mut rules = program.definitions[id].take_rules();
        for rule in &mut rules {
            rule.for_each_exp_mut(&mut |exp| {
                let ExpKind::Global(instance) = &exp.kind else { return };
                let val = &program.definitions[instance.definition];
                let Some([value]) = val
                    .rules()
                    .first()
                    .filter(|_| val.is_val)
                    .and_then(|rule| rule.results.as_deref())
                else {
                    return;
                };
                exp.kind = match &value.kind {
                    ExpKind::Construct(case, fields) if fields.is_empty() => {
                        ExpKind::Construct(Case::clone(case), Vec::new())
                    }
                    ExpKind::Global(named) => {
                        ExpKind::Global(named.substitute(&instance.type_args))
                    }
                    _ => return,
                };
            });
        }
        program.definitions[id].put_rules(rules);
    }
}

impl Specialiser<'_> {
    fn rewrite(&mut self, goals: &mut [Goal], caller: DefId) {
        for goal in goals {
            match &mut goal.kind {
                GoalKind::Not(goals) => self.rewrite(goals, caller),
                GoalKind::Call { callee, arguments, .. } => {
                    let Some(request) = self.request(callee, arguments, caller) else { continue };
                    let Some(copy) = self.copy(&request, caller) else { continue };
                    let mut fixed = request.fixed.iter();
                    arguments.retain(|_| fixed.next().is_some_and(Option::is_none));
                    let scheme = &self.program.definitions[copy].scheme;
                    callee.ty = scheme.ty.clone();
                    callee.kind = ExpKind::Global(Instance {
                        definition: copy,
                        type_args: Ty::params(scheme.params.len()),
                    });
                }
                GoalKind::Equal(..) | GoalKind::Let(..) => {}
            }
        }
    }

    fn request(&self, callee: &Exp, arguments: &[Exp], caller: DefId) -> Option<Request> {
        let original = callee.as_relation(self.program)?;
        let rules = self.originals[original.definition].as_ref()?;
        let fixed: Vec<_> =
            arguments.iter().map(|argument| argument.as_relation(self.program).cloned()).collect();
        // Premises that differ as written must stay different, or their effects would be shared.
        let mut called = Vec::new();
        for rule in rules {
            rule.for_each_goal(&mut |goal| {
                if let GoalKind::Call { callee, .. } = &goal.kind {
                    called.extend(
                        callee.as_relation(self.program).map(|instance| instance.definition),
                    );
                }
            });
        }
        for relation in fixed.iter().flatten() {
            if called.contains(&relation.definition) {
                return None;
            }
            called.push(relation.definition);
        }
        let is_generic = fixed
            .iter()
            .flatten()
            .chain([original])
            .flat_map(|it| &it.type_args)
            .any(Ty::has_params);
        let params_of = is_generic.then_some(self.params_of[caller]);
        fixed.iter().any(Option::is_some).then(|| Request {
            original: original.clone(),
            fixed,
            params_of,
        })
    }

    fn copy(&mut self, request: &Request, caller: DefId) -> Option<DefId> {
        if let Some(&copy) = self.copies.get(request) {
            return Some(copy);
        }
        let mut rules = self.originals[request.original.definition].clone()?;
        self.budget = self.budget.checked_sub(size(&rules))?;
        for rule in &mut rules {
            fix_arguments(rule, request);
        }
        let params =
            request.params_of.map(|owner| self.program.definitions[owner].scheme.params.clone());
        let copy = self.definition(
            request,
            rules,
            params.unwrap_or_default(),
            self.program.definitions[caller].module,
        );
        let copy = self.program.definitions.push(copy);
        self.originals.push(None);
        self.params_of.push(request.params_of.unwrap_or(copy));
        self.copies.insert(request.clone(), copy);
        Some(copy)
    }

    fn definition(
        &self,
        request: &Request,
        rules: Vec<Rule>,
        params: Vec<TypeParam>,
        module: ModuleId,
    ) -> Definition {
        let original = &self.program.definitions[request.original.definition];
        let (inputs, outputs) = original.inputs_and_outputs(&original.scheme.ty);
        let inputs = inputs
            .iter()
            .zip(&request.fixed)
            .filter(|(_, fixed)| fixed.is_none())
            .map(|(ty, _)| ty.clone());
        let ty = Ty::relation(inputs.collect(), outputs.to_vec())
            .substitute(&request.original.type_args);
        let suffixes = request
            .fixed
            .iter()
            .flatten()
            .map(|fixed| format!("_{}", self.program.definitions[fixed.definition].name));
        let text =
            std::iter::once(original.name.to_string()).chain(suffixes).collect::<String>().into();
        let name = Name { text, span: original.name.span };
        Definition {
            copy_of: Some(request.original.definition),
            body: Body::Rules(rules),
            ..Definition::new(name, module, Scheme::new(params, ty), original.role)
        }
    }
}

fn fix_arguments(rule: &mut Rule, request: &Request) {
    rule.map_types(&mut |ty, _| ty.substitute(&request.original.type_args));
    let mut values = HashMap::<LocalId, &Instance>::new();
    let mut fixed = request.fixed.iter();
    rule.arguments.retain(|mut pattern: &Pattern| {
        let Some(Some(relation)) = fixed.next() else { return true };
        while let PatternKind::Bind(local, inner) = &pattern.kind {
            values.insert(*local, relation);
            pattern = inner;
        }
        false
    });
    rule.for_each_exp_mut(&mut |exp| {
        if let ExpKind::Local(local) = exp.kind
            && let Some(&relation) = values.get(&local)
        {
            exp.kind = ExpKind::Global(relation.clone());
        }
    });
}
