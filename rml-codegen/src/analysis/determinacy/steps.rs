//! Turns one rule into steps.

use std::collections::HashMap;

use super::prefix_tree::{GoalSteps, PrefixTree};
use super::rows::{Comparison, RowId, Rows, Step};
use super::values::{CallId, CallKey, Callee, Moment, Time, Value, ValueId, Values};
use crate::analysis::effects::{EffectAnalysis, Effects};
use crate::program::comparison::Outcomes;
use crate::program::library::Effect;
use crate::program::types::{Head, Ty};
use crate::program::{
    Body, Case, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, PatternKind, Program, Rule,
};
use crate::syntax::Literal;

/// Larger expressions are built in pieces, which keeps rustc's stack and our frames small.
const DEEPEST_EXPRESSION: usize = 12;
const LONGEST_LIST: usize = 48;

pub struct RuleLowering<'a> {
    program: &'a Program,
    effects: &'a EffectAnalysis,
    values: &'a mut Values,
    rows: &'a mut Rows,
    rule: &'a Rule,
    /// Its position in the relation.
    index: usize,
    /// Whether the relation may change an array, so that it matters when one is read.
    writes_arrays: bool,
    locals: HashMap<LocalId, ValueId>,
    steps: Vec<Step>,
    now: Moment,
    last_binding: Option<CallId>,
    /// The time of the present goal, if that is a mark for an inspector.
    inspection_time: Option<Time>,
}

/// Patterns, with the values to match them against.
type Matches<'a> = (&'a [Pattern], Vec<ValueId>);

impl<'a> RuleLowering<'a> {
    pub fn new(
        program: &'a Program,
        effects: &'a EffectAnalysis,
        values: &'a mut Values,
        rows: &'a mut Rows,
        rule: &'a Rule,
        writes_arrays: bool,
    ) -> Self {
        let (locals, steps) = Default::default();
        Self {
            program,
            effects,
            values,
            rows,
            rule,
            index: 0,
            writes_arrays,
            locals,
            steps,
            now: (0, 0),
            last_binding: None,
            inspection_time: None,
        }
    }

    /// The steps, and the results unless the rule ends in `fail`.
    pub fn run(
        mut self,
        params: &[ValueId],
        tree: &mut PrefixTree,
        index: usize,
    ) -> (Vec<Step>, Option<Vec<ValueId>>) {
        let rule = self.rule;
        self.index = index;
        self.shared_patterns((&rule.arguments, params.to_vec()), tree);
        let last = rule.premises.iter().rposition(|goal| self.inspection_effect(goal).is_none());
        for (position, goal) in rule.premises.iter().enumerate() {
            if let Some(effect) = self.inspection_effect(goal) {
                self.inspection_time =
                    Some(Time::Inspection((effect == Effect::Marks).then_some((index, position))));
                let matches = self.goal(goal);
                self.patterns(matches);
                continue;
            }
            let matches = match &goal.kind {
                GoalKind::Let(..) => {
                    let matches = self.goal(goal);
                    tree.binding(matches.1[0]);
                    matches
                }
                _ => self.shared_goal(goal, Some(position) == last, tree),
            };
            self.shared_patterns(matches, tree);
        }
        tree.end_rule(index);
        let results = rule.results.as_ref().map(|results| self.exps(results));
        (self.steps, results)
    }

    fn inspection_effect(&self, goal: &Goal) -> Option<Effect> {
        let Body::Builtin(builtin) = self.program.definitions[goal.called()?.definition].body
        else {
            return None;
        };
        builtin.is_mark().then_some(builtin.effect)
    }

    fn shared_patterns(&mut self, matches: Matches<'_>, tree: &mut PrefixTree) {
        let start = self.steps.len();
        self.patterns(matches);
        tree.patterns(&self.steps[start..]);
    }

    fn shared_goal(&mut self, goal: &'a Goal, is_last: bool, tree: &mut PrefixTree) -> Matches<'a> {
        let (earlier, last_binding) = (std::mem::take(&mut self.steps), self.last_binding);
        let binds = self.effects.of_goal(self.program, goal).binds;
        let mut matches = Matches::default();
        let steps = tree.goal(|identity| {
            (self.now, self.last_binding) = ((identity, 0), last_binding);
            let mark = binds.then(|| self.mark());
            let marked = |steps: &[Step]| {
                mark.map(Step::Mark).iter().chain(steps).cloned().collect::<Vec<_>>()
            };
            if let GoalKind::Not(goals) = &goal.kind {
                let inner = self.negated(goals);
                let opposite = (goals.len() == 1).then(|| marked(&inner));
                return GoalSteps { steps: marked(&self.negation(&inner, mark)), opposite };
            }
            matches = self.goal(goal);
            let own = std::mem::take(&mut self.steps);
            let is_whole_proof =
                is_last && matches.0.iter().all(|pattern| pattern.case().is_none());
            GoalSteps {
                opposite: is_whole_proof.then(|| marked(&self.negation(&own, mark))),
                steps: marked(&own),
            }
        });
        self.steps = earlier;
        self.steps.extend(steps);
        matches
    }

    fn mark(&mut self) -> ValueId {
        let moment = self.next_moment();
        let mark = self.values.intern(Value::Mark(moment), &Ty::plain(Head::Int));
        self.values.suggest_name(mark, self.index, &"mark".into());
        mark
    }

    fn next_moment(&mut self) -> Moment {
        self.now.1 += 1;
        self.now
    }

    /// The steps of the goals under a `not`.
    fn negated(&mut self, goals: &'a [Goal]) -> Vec<Step> {
        let (outer, last_binding) = (std::mem::take(&mut self.steps), self.last_binding);
        for goal in goals {
            let matches = self.goal(goal);
            self.patterns(matches);
        }
        self.last_binding = last_binding;
        std::mem::replace(&mut self.steps, outer)
    }

    fn negation(&mut self, steps: &[Step], mark: Option<ValueId>) -> Vec<Step> {
        [Step::Not(self.row(steps))].into_iter().chain(mark.map(Step::Undo)).collect()
    }

    fn row(&mut self, steps: &[Step]) -> RowId {
        let end = self.rows.proved(None);
        self.rows.sequence(steps, end, self.values)
    }

    /// Adds the steps of the goal itself, and returns what is left to match.
    fn goal(&mut self, goal: &'a Goal) -> Matches<'a> {
        match &goal.kind {
            GoalKind::Call { callee, arguments, results } => {
                return (results, self.call(goal, callee, arguments));
            }
            GoalKind::Let(pattern, exp) => {
                return (std::slice::from_ref(pattern), vec![self.exp(exp)]);
            }
            GoalKind::Equal(left, right) => {
                let (operands, time) = ([self.exp(left), self.exp(right)], self.time(goal));
                self.compare(operands, Outcomes::EQUAL, time);
            }
            GoalKind::Not(goals) => {
                let mark = self.effects.of_goal(self.program, goal).binds.then(|| self.mark());
                let inner = self.negated(goals);
                let negation = self.negation(&inner, mark);
                self.steps.extend(mark.map(Step::Mark).into_iter().chain(negation));
            }
        }
        Matches::default()
    }

    fn time(&mut self, goal: &Goal) -> Time {
        if let Some(time) = self.inspection_time.take() {
            return time;
        }
        let effects = self.effects.of_goal(self.program, goal);
        if effects.is_visible || effects.binds || effects.reads_arrays && self.writes_arrays {
            return Time::At(self.next_moment());
        }
        self.last_binding.filter(|_| effects.reads_lvars).map_or(Time::Any, Time::After)
    }

    fn call(&mut self, goal: &Goal, callee: &Exp, arguments: &[Exp]) -> Vec<ValueId> {
        let outputs = callee.ty.signature().expect("a callee is a relation").1;
        let args = self.exps(arguments);
        let known = callee.as_relation(self.program);
        let definition = known.map(|instance| &self.program.definitions[instance.definition]);
        if let Some((name, Body::Builtin(builtin))) =
            definition.map(|definition| (&definition.name, &definition.body))
        {
            // A comparison has no time, so one that can see a change stays a call.
            let is_timeless = || self.effects.of_goal(self.program, goal) == Effects::default();
            if let Some(outcomes) = builtin.comparison.filter(|_| is_timeless()) {
                let operands = self.comparable([args[0], args[1]]);
                return vec![self.values.intern(Value::Compare(outcomes, operands), &outputs[0])];
            }
            if &*name.text == "fail" {
                self.steps.push(Step::Fail);
                return Vec::new();
            }
        }
        let callee = known.cloned().map(Callee::Known).unwrap_or_else(|| {
            let value = self.exp(callee);
            Callee::Value(self.variable(value))
        });
        let time = self.time(goal);
        let call =
            self.values.intern_call(CallKey { callee, args, outputs: outputs.to_vec(), time });
        if self.effects.of_goal(self.program, goal).binds {
            self.last_binding = Some(call);
        }
        self.steps.push(Step::Call(call));
        outputs
            .iter()
            .enumerate()
            .map(|(index, ty)| self.values.intern(Value::Output(call, index), ty))
            .collect()
    }

    /// The operands, of which one is a variable, so that Rust knows their type.
    fn comparable(&mut self, [left, right]: [ValueId; 2]) -> [ValueId; 2] {
        if self.values.get(right).is_variable() {
            [left, right]
        } else {
            [self.variable(left), right]
        }
    }

    fn compare(&mut self, operands: [ValueId; 2], wanted: Outcomes, time: Time) {
        let [left, right] = self.comparable(operands);
        if !self.values.get(left).is_variable() {
            return self.compare([right, left], wanted.mirrored(), time);
        }
        let possible = Outcomes::of_type(self.values.ty(left));
        let wanted = wanted.and(possible);
        // An integer equals itself, as a real or a value with an unknown in it need not.
        if left == right
            && self.values.ty(left).head() == Head::Int
            && wanted.includes(Outcomes::EQUAL)
        {
            return;
        }
        // Equality with a constant is a pattern, and joins the others on that value.
        if let Value::Construct(case, _, fields) = self.values.get(right)
            && fields.is_empty()
            && !matches!(case, Case::Literal(Literal::Real(_)))
            && [wanted, possible.without(wanted)].contains(&Outcomes::EQUAL)
        {
            let test = Step::Is(left, case.clone());
            let step = if wanted == Outcomes::EQUAL { test } else { Step::Not(self.row(&[test])) };
            return self.steps.push(step);
        }
        self.steps.push(Step::Compare(Comparison {
            operands: [left, right],
            time,
            wanted,
            possible,
        }));
    }

    fn patterns(&mut self, (patterns, values): Matches<'_>) {
        for (pattern, value) in patterns.iter().zip(values) {
            self.pattern(pattern, value);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, value: ValueId) {
        match (&pattern.kind, self.values.get(value).clone()) {
            (PatternKind::Wildcard, _) => {}
            (PatternKind::Bind(local, pattern), kind) => {
                let is_cheap = match &kind {
                    Value::Construct(_, _, fields) => fields.is_empty(),
                    Value::Compare(_, operands) => {
                        operands.iter().all(|&operand| self.values.depth(operand) == 0)
                    }
                    Value::Global(instance) => {
                        !self.program.definitions[instance.definition].is_val
                    }
                    _ => false,
                };
                let value = if is_cheap { value } else { self.variable(value) };
                if let Some(name) = &self.rule.locals[*local].name {
                    self.values.suggest_name(value, self.index, &name.text);
                }
                self.locals.insert(*local, value);
                self.pattern(pattern, value);
            }
            (PatternKind::Case(case @ Case::Literal(Literal::Real(_)), _), _) => {
                let ty = self.values.ty(value).clone();
                let literal =
                    self.values.intern(Value::Construct(case.clone(), ty.clone(), Vec::new()), &ty);
                self.compare([value, literal], Outcomes::EQUAL, Time::Any);
            }
            (
                PatternKind::Case(Case::Literal(Literal::Bool(truth)), _),
                Value::Compare(outcomes, operands),
            ) => {
                self.compare(
                    operands,
                    if *truth { outcomes } else { Outcomes::ALL.without(outcomes) },
                    Time::Any,
                );
            }
            (PatternKind::Case(case, patterns), Value::Construct(built, _, fields))
                if *case == built =>
            {
                self.patterns((patterns, fields));
            }
            (PatternKind::Case(case, patterns), _) => {
                let subject = self.variable(value);
                self.steps.push(Step::Is(subject, case.clone()));
                let types = self.program.field_types(case, self.values.ty(subject));
                let field = |(index, ty)| {
                    self.values.intern(Value::Field(subject, case.clone(), index), ty)
                };
                let fields = types.iter().enumerate().map(field).collect();
                self.patterns((patterns, fields));
            }
        }
    }

    fn variable(&mut self, value: ValueId) -> ValueId {
        if self.values.get(value).is_variable() {
            return value;
        }
        let named = self.values.intern(Value::Named(value), &self.values.ty(value).clone());
        self.steps.push(Step::Define(named));
        named
    }

    fn exps(&mut self, exps: &[Exp]) -> Vec<ValueId> {
        exps.iter().map(|exp| self.exp(exp)).collect()
    }

    fn exp(&mut self, exp: &Exp) -> ValueId {
        let value = match &exp.kind {
            ExpKind::Local(local) => self.locals[local],
            ExpKind::Global(instance) => {
                self.values.intern(Value::Global(instance.clone()), &exp.ty)
            }
            ExpKind::Construct(case, fields) => {
                let fields = self.exps(fields);
                // A node that a rule builds has no span, although the matched one may.
                let matched = self
                    .values
                    .already_built(case, &exp.ty, &fields)
                    .filter(|_| !self.program.is_located(&exp.ty));
                matched.unwrap_or_else(|| {
                    self.values
                        .intern(Value::Construct(case.clone(), exp.ty.clone(), fields), &exp.ty)
                })
            }
            ExpKind::List(parts) => self.list(parts, &exp.ty),
            ExpKind::Error => unreachable!("a program with errors is not compiled"),
        };
        if self.values.depth(value) < DEEPEST_EXPRESSION { value } else { self.variable(value) }
    }

    fn list(&mut self, parts: &[Exp], ty: &Ty) -> ValueId {
        let (tail, elements) = parts.split_last().expect("a list has a tail");
        let mut tail = self.exp(tail);
        for (index, piece) in elements.rchunks(LONGEST_LIST).enumerate() {
            if index > 0 {
                tail = self.variable(tail);
            }
            let mut piece = self.exps(piece);
            while let Some(matched) = piece
                .last()
                .and_then(|&head| self.values.already_built(&Case::Cons, ty, &[head, tail]))
            {
                piece.pop();
                tail = matched;
            }
            if !piece.is_empty() {
                piece.push(tail);
                tail = self.values.intern(Value::List(piece), ty);
            }
        }
        tail
    }
}
