//! Resolves rules, and turns the calls in their expressions into premises.

mod alternatives;
mod binders;
mod blocks;
mod choice;
mod conditions;
mod entities;
mod errors;
mod exps;
mod grammar;
mod levels;
mod patterns;
mod records;
mod sequences;
mod sequents;

use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use alternatives::Choices;
pub use blocks::{resolve, rewrite};

use super::Resolver;
use super::scope::Value;
use crate::base::ids::Table;
use crate::base::limits;
use crate::base::source::Span;
use crate::check::infer::is_arithmetic;
use crate::program::types::{Head, Ty};
use crate::program::{
    DefId, ExpKind, Goal, GoalKind, LIBRARY, Local, LocalId, ModuleId, Pattern, Role, Rule,
};
use crate::syntax::{self, Name, Term, TermKind};

struct RuleResolver<'r, 'a> {
    resolver: &'r mut Resolver<'a>,
    module: ModuleId,
    id: DefId,
    role: Role,
    /// Likewise, but for alternatives it is that of the rule that they stand in.
    written_role: Role,
    /// The judgement being defined, and those joined to it. Its variables span a whole rule.
    judgement: Option<(DefId, Vec<DefId>)>,
    locals: Table<LocalId, Local>,
    visible: IndexMap<Rc<str>, LocalId>,
    /// The goals so far, at the present level of `not`.
    goals: Vec<Goal>,
    /// What the patterns of the present goal have yet to test or take apart.
    after: Vec<Goal>,
    choices: Choices,
    /// Whether the present pattern is what fills a context.
    is_filling: bool,
    /// The variables that only some alternatives of a choice have, each with its option.
    partials: Vec<(Rc<str>, LocalId)>,
    /// The ellipses around what is being resolved, the outermost first.
    ellipses: Vec<levels::Ellipsis>,
    /// For a variable that stands for a sequence, the ellipses that go through it.
    levels: HashMap<LocalId, Range<usize>>,
    /// The sequences that are a part of each element of a matched list. They are built where they are used.
    projections: HashSet<LocalId>,
    /// In a judgement, how many ellipses each variable stands under.
    depths: HashMap<Rc<str>, usize>,
    /// In such a rule with ellipses, the variables that some pattern matches.
    matched: HashSet<Rc<str>>,
    /// Whether the present expression is a side of a judgement's equation, and so may be matched.
    is_equated: bool,
    is_strict: bool,
    /// The holes in the present alternative of a context.
    holes: Vec<LocalId>,
    /// The bound variables in scope, each with the variable that it hides.
    bound: Vec<(LocalId, Option<LocalId>)>,
    /// Those whose scope has ended.
    unbound: Vec<Rc<str>>,
    /// How many bound variables the present rule has had.
    constants: usize,
    /// Goals and parts of patterns so far.
    size: usize,
    /// The size at which the present rule is too large.
    size_limit: usize,
    /// The type of everything until inference.
    untyped: Ty,
}

impl<'r, 'a> RuleResolver<'r, 'a> {
    fn new(resolver: &'r mut Resolver<'a>, id: DefId, module: ModuleId) -> Self {
        let (locals, visible, goals, after, choices, holes) = Default::default();
        let role = resolver.program.definitions[id].role;
        Self {
            role,
            written_role: role,
            partials: Vec::new(),
            ellipses: Vec::new(),
            levels: HashMap::new(),
            projections: HashSet::new(),
            depths: HashMap::new(),
            matched: HashSet::new(),
            is_equated: false,
            is_strict: false,
            id,
            resolver,
            module,
            judgement: None,
            locals,
            visible,
            goals,
            after,
            choices,
            holes,
            bound: Vec::new(),
            unbound: Vec::new(),
            constants: 0,
            is_filling: false,
            size: 0,
            size_limit: 0,
            untyped: Ty::plain(Head::Error),
        }
    }

    fn val(&mut self, term: &Term) -> Rule {
        let results = Some(vec![self.exp(term)]);
        let program = &self.resolver.program;
        let is_call = |goal: &&Goal| {
            !program.calls_builtin(goal, "constant")
                && !program.calls_builtin(goal, "close")
                && program.role_of(goal) != Some(Role::Constraint)
                && !goal
                    .called()
                    .is_some_and(|it| is_arithmetic(&program.definitions[it.definition]))
        };
        if let Some(call) = self.goals.iter().find(is_call) {
            let error = self.resolver.diagnostics.error(call.span, "a val cannot hold a call");
            error.help(
                "it may do arithmetic on constants; for more, make it a relation without arguments",
            );
        }
        let (locals, premises) =
            (std::mem::take(&mut self.locals), std::mem::take(&mut self.goals));
        Rule {
            name: None,
            span: term.span,
            conclusion: term.span,
            locals,
            arguments: Vec::new(),
            premises,
            results,
        }
    }

    fn rule(&mut self, id: DefId, relation: &Name, rule: &syntax::Rule) -> Rule {
        let size_before = self.size;
        self.size += 1;
        self.visible.clear();
        self.unbound.clear();
        self.partials.clear();
        self.constants = 0;
        self.projections.clear();
        self.levels.clear();
        self.is_strict = matches!(rule.head, syntax::Head::Strict);
        match &rule.head {
            syntax::Head::Relation(concluded) if concluded.text != relation.text => {
                let message = format!("this rule concludes `{concluded}`, not `{relation}`");
                let error = self.resolver.diagnostics.error(concluded.span, message);
                error.note(relation.span, format!("it is a rule of `{relation}`"));
            }
            syntax::Head::Relation(_) | syntax::Head::Arrow | syntax::Head::Strict => {}
            syntax::Head::Sequent(shape) => {
                // One `raise` stands for all the results.
                let written = match (&rule.results[..], self.shape(id)) {
                    ([Term { kind: TermKind::Raise(_), .. }], Some(declared)) => {
                        shape.synthesizing_as(declared)
                    }
                    _ => *shape,
                };
                self.has_shape(id, written, rule.conclusion);
                self.find_depths(rule);
                self.declare_matched_variables(rule);
            }
        }
        let labels = self.resolver.definitions[id].labels[0].clone();
        let mut arguments = self.patterns(&rule.arguments, &labels, rule.conclusion);
        self.goals.append(&mut self.after);
        let exits = self.enter(&rule.mentions);
        let hole = self.the_hole(rule.conclusion);
        if hole.as_ref().is_some_and(|hole| hole.as_local().is_none()) {
            // Its type could only draw further errors.
            arguments[0] = Pattern::wildcard(rule.span);
            self.goals.clear();
            self.locals = Table::default();
            return Rule { arguments, results: None, ..Rule::blank(rule.span) };
        }
        self.size_limit = size_before + limits::RULE_SIZE;
        self.note_parts(rule);
        for goal in &rule.premises {
            self.goal(goal);
        }
        let fails = match &rule.results[..] {
            [Term { kind: TermKind::Raise(error), span, .. }] => {
                self.raise(error, *span);
                true
            }
            results => matches!(results, [result] if self.is_fail(result)),
        };
        let results =
            hole.map(|hole| vec![hole]).or_else(|| (!fails).then(|| self.exps(&rule.results)));
        self.exit(exits);
        if self.size > self.size_limit {
            self.too_large(rule.conclusion, "rule", limits::RULE_SIZE);
        }
        let (locals, premises) =
            (std::mem::take(&mut self.locals), std::mem::take(&mut self.goals));
        let mut resolved = Rule {
            name: rule.name.clone(),
            span: rule.span,
            conclusion: rule.conclusion,
            locals,
            arguments,
            premises,
            results,
        };
        if self.judgement.is_some() {
            self.equate_shared_partials(&mut resolved);
        }
        self.drop_unused_sequences(&mut resolved);
        self.drop_unused_results(&mut resolved, &IndexMap::new());
        resolved
    }

    fn note_parts(&mut self, rule: &syntax::Rule) {
        let (parts, mut waiting) =
            (&mut self.resolver.program.rule_parts, Vec::from_iter(&rule.premises));
        parts.extend(rule.results.iter().map(|result| (result.span, false)));
        while let Some(goal) = waiting.pop() {
            match &goal.kind {
                syntax::GoalKind::Forall(_, goals) | syntax::GoalKind::Assume(_, goals) => {
                    waiting.extend(goals)
                }
                _ => {
                    parts.insert(goal.span, true);
                }
            }
        }
    }

    fn too_large(&mut self, span: Span, what: &str, limit: usize) {
        let message =
            format!("this {what} has more than {limit} premises, calls and parts of patterns");
        self.resolver.diagnostics.error(span, message);
    }

    pub fn is_fail(&self, term: &Term) -> bool {
        term.as_short_name().is_some_and(|name| &*name.text == "fail")
            && !self.visible.contains_key("fail")
            && self.resolver.declared("fail", self.module).is_none()
    }

    fn push(&mut self, kind: GoalKind, span: Span) {
        self.size += 1;
        self.goals.push(Goal { kind, span });
    }

    fn goal(&mut self, goal: &syntax::Goal) {
        let kind = match &goal.kind {
            syntax::GoalKind::Sequent(name, sequent) => {
                self.sequent(name.as_ref(), sequent, goal.span)
            }
            syntax::GoalKind::Rewrite(term, result) => {
                let (callee, arguments) =
                    (self.builtin("rewrite", goal.span), vec![self.exp(term)]);
                GoalKind::Call {
                    callee,
                    arguments,
                    results: vec![self.pattern(result, self.locals.len())],
                }
            }
            syntax::GoalKind::Prove(Term { kind: TermKind::Raise(error), .. }, results)
                if results.is_empty() =>
            {
                return self.raise(error, goal.span);
            }
            syntax::GoalKind::Else(goals, error) => return self.guard(goals, error, goal.span),
            syntax::GoalKind::Each(goals, count) => {
                return self.each(goals, count.as_ref(), goal.span);
            }
            syntax::GoalKind::Try(call, results) => self.attempt(call, results, goal.span),
            syntax::GoalKind::Prove(term, results) => {
                if let Some(variables) = self.as_exists(term).filter(|_| results.is_empty()) {
                    for variable in variables {
                        self.exists(variable);
                    }
                    return;
                }
                let term = self.reading(term);
                if let Some(kind) = self.as_test(term, results) {
                    self.push(kind, goal.span);
                    return self.goals.append(&mut self.after);
                }
                let (callee, arguments) = self.call(term);
                let labels = match &callee.kind {
                    ExpKind::Global(instance) => {
                        self.resolver.definitions[instance.definition].labels[1].clone()
                    }
                    _ => Vec::new(),
                };
                GoalKind::Call {
                    callee,
                    arguments,
                    results: self.patterns(results, &labels, goal.span),
                }
            }
            syntax::GoalKind::With(inner, mentions) => return self.with(inner, mentions),
            syntax::GoalKind::Forall(names, goals) => return self.forall(names, goals, goal.span),
            syntax::GoalKind::Assume(hypothesis, goals) => {
                return self.assume(hypothesis, goals, goal.span);
            }
            syntax::GoalKind::Equal(pattern, exp) | syntax::GoalKind::Equal(exp, pattern)
                if self
                    .as_miller_pattern(pattern)
                    .is_some_and(|(name, _)| !self.visible.contains_key(&name.text)) =>
            {
                let exp = self.exp(exp);
                GoalKind::Let(self.pattern(pattern, self.locals.len()), exp)
            }
            syntax::GoalKind::Equal(pattern, exp) | syntax::GoalKind::Equal(exp, pattern)
                if self.takes_apart(pattern, exp) =>
            {
                let exp = self.exp(exp);
                GoalKind::Let(self.pattern(pattern, self.locals.len()), exp)
            }
            syntax::GoalKind::Equal(left, right)
                if self.judgement.is_some() || !self.is_unbound(left) =>
            {
                self.is_equated = self.judgement.is_some();
                let equation = GoalKind::Equal(self.exp(left), self.exp(right));
                self.is_equated = false;
                equation
            }
            syntax::GoalKind::Equal(pattern, exp) | syntax::GoalKind::Let(pattern, exp) => {
                let exp = self.exp(exp);
                GoalKind::Let(self.pattern(pattern, self.locals.len()), exp)
            }
            syntax::GoalKind::Not(_) if self.size > self.size_limit => return,
            syntax::GoalKind::Not(goals) => {
                let versions = self.versions(goal.span, |this| this.negated(goals));
                for kind in versions {
                    self.push(kind, goal.span);
                }
                return;
            }
        };
        self.push(kind, goal.span);
        self.goals.append(&mut self.after);
    }

    fn negated(&mut self, goals: &[syntax::Goal]) -> GoalKind {
        let (outer_goals, outer_names) = (std::mem::take(&mut self.goals), self.visible.clone());
        let outer_partials = self.partials.len();
        for goal in goals {
            self.goal(goal);
        }
        if self.judgement.is_none() {
            self.visible = outer_names;
            self.partials.truncate(outer_partials);
        }
        GoalKind::Not(std::mem::replace(&mut self.goals, outer_goals))
    }

    /// Whether `term = ...` binds a variable.
    fn is_unbound(&self, term: &Term) -> bool {
        term.as_short_name().is_some_and(|name| {
            // A variable called like a built-in relation is far likelier than a test of that relation.
            !self.visible.contains_key(&name.text)
                && self.resolver.declared(&name.text, self.module).is_none()
                && match self.resolver.global(&name.text, LIBRARY) {
                    Some(Value::Constructor(_)) => false,
                    Some(Value::Definition(id)) => !self.resolver.program.definitions[*id].is_val,
                    None => true,
                }
        })
    }
}
