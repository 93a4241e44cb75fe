//! Finds the relations that are made values outside the scope of a hypothesis, and called inside.
//!
//! A value has the declared type of its relation, and so no argument for the hypotheses. The search
//! goes backwards, from each call of a value to the rules that supply it, through one caller at a
//! time. So a relation such as `map` may get one value inside a scope, and another outside.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::analysis::flow;
use crate::base::graph;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::elaborate::entities::{Mark, as_mark};
use crate::program::types::{Head, Ty};
use crate::program::{Body, DataId, DefId, Exp, ExpKind, Goal, GoalKind, Program, Rule};

/// Where a value may come from.
enum Source {
    Argument(usize),
    /// The relation, or something that the val or the call can give.
    Definition(DefId),
}

/// Where the hypotheses of one judgement hold.
pub struct Scopes<'a> {
    pub written: &'a [Span],
    /// The definitions that are called from those.
    pub is_under: &'a Table<DefId, bool>,
}

impl Scopes<'_> {
    pub fn contain(&self, span: Span) -> bool {
        self.written.iter().any(|scope| scope.contains(span))
    }
}

pub struct Values<'a> {
    program: &'a Program,
    references: Table<DefId, Vec<DefId>>,
    holds_relations: Table<DataId, bool>,
    /// For each definition, the premises that call it by name.
    calls: Table<DefId, Vec<(DefId, &'a Rule, &'a Goal)>>,
    /// For the val of each entity, the marks that give it another value.
    settings: BTreeMap<DefId, Vec<(DefId, &'a Rule, &'a Goal)>>,
}

impl<'a> Values<'a> {
    pub fn new(program: &'a Program) -> Self {
        let direct = program.datatypes.iter().filter(|(_, datatype)| {
            datatype.fields().any(|field| field.contains(&mut is_relation))
        });
        let users = graph::reversed(&program.datatype_graph());
        let (mut calls, mut settings) = (program.definitions.map(|_| Vec::new()), BTreeMap::new());
        for (id, definition) in program.definitions.iter() {
            for rule in definition.rules() {
                rule.for_each_goal(&mut |goal| match (as_mark(program, goal), goal.called()) {
                    (Some((Mark::Put | Mark::Give, entity)), _) => {
                        let val = program.entities[entity].initial;
                        settings.entry(val).or_insert_with(Vec::new).push((id, rule, goal));
                    }
                    (_, Some(called)) => calls[called.definition].push((id, rule, goal)),
                    _ => {}
                });
            }
        }
        Self {
            program,
            references: program.reference_graph(),
            holds_relations: graph::reachable(&users, direct.map(|(data, _)| data)),
            calls,
            settings,
        }
    }

    /// A mention of a relation that is `wanted`, and that `goal` of `owner` may call as a value.
    pub fn called_by(
        &self,
        (owner, rule, goal): (DefId, &'a Rule, &'a Goal),
        scopes: &Scopes<'_>,
        wanted: &dyn Fn(&Exp) -> bool,
    ) -> Option<Span> {
        let GoalKind::Call { callee, arguments, .. } = &goal.kind else { return None };
        let called: Vec<_> = match callee.as_relation(self.program) {
            // We do not see what such a relation does with its arguments.
            None => [callee].into_iter().chain(arguments).collect(),
            Some(_) if self.program.calls_builtin(goal, "list_map") => vec![&arguments[1]],
            Some(it) if matches!(self.program.definitions[it.definition].body, Body::Extern(_)) => {
                arguments.iter().collect()
            }
            Some(_) => Vec::new(),
        };
        called.into_iter().filter(|value| value.ty.signature().is_some()).find_map(|value| {
            let start = (owner, rule, value, scopes.contain(goal.span));
            self.trace(start, scopes, &|it| wanted(it) && it.ty.may_agree(&value.ty))
        })
    }

    /// With each value goes whether the way to it has crossed an `assume`. Until then, only the
    /// callers that run within a scope count.
    fn trace(
        &self,
        start: (DefId, &'a Rule, &'a Exp, bool),
        scopes: &Scopes<'_>,
        wanted: &dyn Fn(&Exp) -> bool,
    ) -> Option<Span> {
        let mut waiting = vec![start];
        let (mut arguments, mut givers) = (HashSet::new(), BTreeSet::new());
        while let Some((owner, rule, value, has_crossed)) = waiting.pop() {
            let (named, sources) = self.sources(rule, value);
            if let Some(found) = named.into_iter().find(|it| wanted(it)) {
                return Some(found.span);
            }
            for source in sources {
                match source {
                    Source::Argument(index) if arguments.insert((owner, index, has_crossed)) => {
                        for &(caller, rule, goal) in &self.calls[owner] {
                            let has_crossed = has_crossed || scopes.contain(goal.span);
                            if let Some(given) = goal.arguments().get(index)
                                && (has_crossed || scopes.is_under[caller])
                            {
                                waiting.push((caller, rule, given, has_crossed));
                            }
                        }
                    }
                    Source::Definition(id) if givers.insert(id) => {
                        for &(setter, rule, goal) in self.settings.get(&id).into_iter().flatten() {
                            waiting.push((setter, rule, &goal.arguments()[1], true));
                        }
                    }
                    _ => {}
                }
            }
        }
        let is_used = graph::reachable(&self.references, givers);
        let used = self.program.definitions.iter().filter(|(id, _)| is_used[*id]);
        let mut named = used.flat_map(|(_, it)| it.rules()).flat_map(Rule::values);
        named.find(|it| wanted(it)).map(|it| it.span)
    }

    /// What may flow into `value` within its rule: relations by name, and what comes from elsewhere.
    fn sources(&self, rule: &'a Rule, value: &'a Exp) -> (Vec<&'a Exp>, Vec<Source>) {
        let (mut named, mut sources) = (Vec::new(), Vec::new());
        let (mut waiting, mut seen) = (vec![value], HashSet::new());
        while let Some(exp) = waiting.pop() {
            if !exp.ty.has_params() && !self.holds_relation(&exp.ty) {
                continue;
            }
            match &exp.kind {
                ExpKind::Global(_) if exp.as_relation(self.program).is_some() => named.push(exp),
                ExpKind::Global(val) => sources.push(Source::Definition(val.definition)),
                ExpKind::Construct(_, parts) | ExpKind::List(parts) => waiting.extend(parts),
                ExpKind::Local(local) if seen.insert(*local) => {
                    let position = rule
                        .arguments
                        .iter()
                        .position(|it| flow::of_patterns([it]).contains(local));
                    sources.extend(position.map(Source::Argument));
                    rule.for_each_goal(&mut |goal| {
                        let binds = flow::of_patterns(flow::patterns(goal)).contains(local);
                        match &goal.kind {
                            GoalKind::Let(_, given) if binds => waiting.push(given),
                            GoalKind::Call { callee, arguments, .. } if binds => {
                                waiting.extend(arguments);
                                match callee.as_relation(self.program) {
                                    None => waiting.push(callee),
                                    Some(it) if self.gives_relations(it.definition) => {
                                        sources.push(Source::Definition(it.definition));
                                    }
                                    Some(_) => {}
                                }
                            }
                            // In a judgement, an equation can bind either side.
                            GoalKind::Equal(left, right) if flow::in_goal(goal).contains(local) => {
                                waiting.extend([left, right]);
                            }
                            _ => {}
                        }
                    });
                }
                ExpKind::Local(_) | ExpKind::Error => {}
            }
        }
        (named, sources)
    }

    /// Whether it can give a relation that it was not given.
    fn gives_relations(&self, id: DefId) -> bool {
        let definition = &self.program.definitions[id];
        let (_, outputs) = definition.inputs_and_outputs(&definition.scheme.ty);
        outputs.iter().any(|output| self.holds_relation(output))
    }

    fn holds_relation(&self, ty: &Ty) -> bool {
        ty.contains(&mut |head| {
            is_relation(head) || matches!(head, Head::Data(data) if self.holds_relations[data])
        })
    }
}

fn is_relation(head: Head) -> bool {
    matches!(head, Head::Relation { .. })
}
