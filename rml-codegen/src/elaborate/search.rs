//! Backtracking, for premises with several answers.
//!
//! Takes a rule with such choices, and gives one that takes the first answer with which the rest of
//! the rule succeeds. That rest moves into a new relation: a loop over the decompositions, or one
//! rule for each axiom. Afterwards the rule has no choice. `agenda` gives every answer instead.

pub mod agenda;
pub mod inline;

use crate::analysis::flow;
use crate::elaborate::contexts::is_decomposition;
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::ANY;
use crate::program::types::Ty;
use crate::program::{
    Case, DefId, Exp, Goal, GoalKind, Pattern, PatternKind, Program, Role, Rule, types_of,
};
use inline::{cut, inline};

impl Elaborator<'_> {
    pub fn expand_searches(&mut self, id: DefId) {
        let mut has_any = false;
        for rule in self.program.definitions[id].rules() {
            rule.for_each_goal(&mut |goal| has_any |= is_choice(self.program, goal));
        }
        if has_any {
            // Its rules stay in place meanwhile, since the shape of a dynamic comes from them.
            let rules = self.program.definitions[id].rules().to_vec();
            let rules = rules.into_iter().map(|rule| self.expand_before_loop(rule, id)).collect();
            self.program.definitions[id].put_rules(rules);
        }
    }

    /// A last call that cannot fail never asks for another answer. So it stays out of the search,
    /// where it would be no tail call, and a machine would take stack for each step.
    fn expand_before_loop(&mut self, mut rule: Rule, owner: DefId) -> Rule {
        let last = rule.tail_call().filter(|call| self.totality.succeeds(self.program, call));
        let first = rule.premises.iter().position(|goal| is_choice(self.program, goal));
        let Some((call, first)) =
            last.cloned().zip(first).filter(|it| !is_choice(self.program, &it.0))
        else {
            return self.expand_choices(rule, owner, &[]);
        };
        rule.premises.pop();
        let chosen = flow::of_patterns(rule.premises[first..].iter().flat_map(flow::patterns));
        let needed = flow::free_in(std::slice::from_ref(&call)).into_iter();
        let needed: Vec<_> =
            needed.filter(|local| chosen.contains(local)).map(|local| rule.local(local)).collect();
        let results = rule.results.replace(needed.clone());
        let mut rule = self.expand_choices(rule, owner, &[]);
        let found = std::mem::replace(&mut rule.results, results).unwrap_or_default();
        let named = needed.iter().zip(found).map(|(it, value)| Goal::matching(it.pattern(), value));
        rule.premises.extend(named.chain([call]));
        rule
    }

    /// `rule` without choices. `axioms` are what its rewriting premises choose among.
    pub fn expand_choices(
        &mut self,
        mut rule: Rule,
        owner: DefId,
        axioms: &[(DefId, Rule)],
    ) -> Rule {
        let first = rule.premises.iter().position(|goal| is_choice(self.program, goal));
        for position in 0..first.unwrap_or(rule.premises.len()) {
            if let GoalKind::Not(goals) = &mut rule.premises[position].kind {
                let inner = Rule { premises: std::mem::take(goals), ..rule.sibling() };
                let inner = self.expand_choices(inner, owner, axioms);
                (rule.locals, rule.premises[position].kind) =
                    (inner.locals, GoalKind::Not(inner.premises));
            }
        }
        let Some(position) = first else { return rule };
        let (outputs, fails) =
            (rule.results.as_deref().map(types_of).unwrap_or_default(), rule.results.is_none());
        let rule = if let Some(scanning) = self.scan(&rule, position, owner, axioms) {
            scanning
        } else if is_decomposition(self.program, &rule.premises[position]) {
            self.expand_decomposition(rule, position, outputs, owner, axioms)
        } else {
            let (live, rest) = cut(&mut rule, position, Vec::new());
            let relation = self.program.derive(owner, "axioms", types_of(&live), outputs);
            for version in self.with_each_axiom(&rest, 0, axioms) {
                let version = self.expand_choices(version.1, owner, axioms);
                self.program.add_rule(&relation, version);
            }
            self.program.add_default(&relation, |rule, _| Rule { results: None, ..rule });
            rule.then(&relation, live)
        };
        if fails { Rule { results: None, ..rule } } else { rule }
    }

    /// The versions of `rule` in which an axiom of the right type, or an alternative, stands for
    /// the premise at `position`.
    pub fn with_each_axiom(
        &self,
        rule: &Rule,
        position: usize,
        axioms: &[(DefId, Rule)],
    ) -> Vec<(DefId, Rule)> {
        let goal = &rule.premises[position];
        let (ty, called) = (&goal.arguments()[0].ty, goal.called().expect("a choice is a call"));
        let version = |id: DefId, inner: &Rule, type_args: &[Ty]| {
            let mut version = inline(rule, position, &inner.at_types(type_args));
            self.simplify(&mut version);
            (id, version)
        };
        if self.program.role_of(goal) == Some(Role::Alternatives) {
            let alternatives = self.program.definitions[called.definition].rules().iter();
            return alternatives
                .map(|it| version(called.definition, it, &called.type_args))
                .collect();
        }
        let applied =
            |(id, axiom): &(DefId, Rule)| Some(version(*id, axiom, &self.type_args_for(*id, ty)?));
        axioms.iter().filter_map(applied).collect()
    }

    fn expand_decomposition(
        &mut self,
        mut rule: Rule,
        position: usize,
        outputs: Vec<Ty>,
        owner: DefId,
        axioms: &[(DefId, Rule)],
    ) -> Rule {
        let (found, live, rest) = self.begin_decomposing(&mut rule, position);
        let search = self.program.derive(
            owner,
            "search",
            [vec![found.ty.clone()], types_of(&live)].concat(),
            outputs,
        );
        let mut attempt = self.expand_choices(rest.attempt, owner, axioms);
        let parts = attempt.arguments.drain(..found.ty.args()[0].args().len()).collect();
        let case =
            |case, fields| Pattern { kind: PatternKind::Case(case, fields), span: rule.span };
        attempt.arguments.insert(0, case(Case::Some, vec![case(Case::Tuple, parts)]));
        self.program.add_rule(&search, attempt);
        let mut retry = rule.sibling();
        let parts = retry.variables(found.ty.args()[0].args());
        let next = retry.result_of(&rest.next, parts.clone());
        let with_live = |first: Exp| [vec![first], live.clone()].concat();
        let retry = retry.taking(&with_live(Exp::tuple(parts).some()));
        self.program.add_rule(&search, retry.then(&search, with_live(next)));
        rule.then(&search, with_live(found))
    }

    /// Ends `rule` by finding the first decomposition for its premise at `position`. Returns
    /// that, and the variables that the rest needs.
    pub fn begin_decomposing(&mut self, rule: &mut Rule, position: usize) -> (Exp, Vec<Exp>, Rest) {
        let goal = rule.premises.remove(position);
        let context = goal.called().expect("a decomposition names its context");
        let cursor = self.cursors[&context.definition];
        let visits = cursor.has_visits.then(|| Pattern::wildcard(goal.span));
        let (live, attempt) =
            cut(rule, position, flow::patterns(&goal).iter().cloned().chain(visits).collect());
        if !cursor.has_visits
            && let Some(guard) = self.guard(&goal, &attempt)
        {
            rule.expect(&guard, goal.arguments().to_vec(), &[]);
        }
        let [first, next] = [cursor.first, cursor.next]
            .map(|id| self.program.mention(id, context.type_args.clone(), goal.span));
        (rule.result_of(&first, goal.arguments().to_vec()), live, Rest { attempt, next })
    }

    /// A test that a term has some decomposition whose filling is of the right shape. Terms
    /// remember its verdict, so a search that must fail does not walk through them again.
    fn guard(&mut self, goal: &Goal, attempt: &Rule) -> Option<Exp> {
        let (context, filling) = (goal.called()?, &flow::patterns(goal)[1]);
        let is_lasting = context.type_args.is_empty() && self.is_pure(goal);
        if !is_lasting || self.focused.contains(&goal.span) {
            return None;
        }
        let automaton = self.automata[&context.definition].clone();
        let bound = flow::of_patterns([filling]);
        let is_part = |test: &&Goal| {
            matches!(self.program.role_of(test), Some(Role::Dynamic | Role::Alternatives))
                && self.is_pure(test)
                && flow::read_by(test).iter().all(|local| bound.contains(local))
        };
        let premises = attempt.premises.iter().take_while(is_part).cloned().collect();
        let leaf = Rule { arguments: vec![filling.clone()], premises, ..attempt.sibling() };
        let key = (context.clone(), self.shapes.of_rule(self.program, &leaf, None));
        if key.1 == ANY {
            return None;
        }
        if !self.guards.contains_key(&key) {
            let guard =
                self.define_lookahead(context.definition, &automaton, &[leaf]).swap_remove(0);
            self.guards.insert(key.clone(), guard);
        }
        self.guards.get(&key).cloned()
    }
}

/// What follows a decomposition in a rule.
pub struct Rest {
    /// It takes what the cursor has found, and then the variables from before.
    pub attempt: Rule,
    /// From one decomposition to the next.
    pub next: Exp,
}

/// Whether a goal can have several answers.
pub fn is_choice(program: &Program, goal: &Goal) -> bool {
    is_decomposition(program, goal) || is_rule_choice(program, goal)
}

/// Whether a goal chooses among axioms or alternatives.
pub fn is_rule_choice(program: &Program, goal: &Goal) -> bool {
    program.calls_builtin(goal, "rewrite") || program.role_of(goal) == Some(Role::Alternatives)
}
