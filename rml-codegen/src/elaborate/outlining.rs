//! Outlining: some premises of a rule become a relation of their own, and the rule calls that.
//!
//! The new relation is of its owner's kind, so entities, hypotheses and unknowns treat its premises
//! as they would have in place. Equal premises get the same relation, so rules still share them.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::types::Ty;
use crate::program::{
    Case, DefId, Exp, ExpKind, Goal, GoalKind, Instance, Judgement, LocalId, Pattern, PatternKind,
    Program, Role, Rule, types_of,
};

/// The relations made so far for one owner, by their rules.
pub struct Outliner {
    pub owner: DefId,
    made: HashMap<Vec<Token>, Exp>,
}

/// One way for the outlined premise to hold.
pub struct Branch {
    pub premises: Vec<Goal>,
    /// None if it never ends with results.
    pub results: Option<Vec<Exp>>,
}

impl Outliner {
    pub fn new(owner: DefId) -> Self {
        Self { owner, made: HashMap::new() }
    }

    /// The relation that takes `inputs`, which are variables of `rule`, and has a rule for each branch.
    pub fn relation(
        &mut self,
        program: &mut Program,
        kind: (Role, &str),
        rule: &Rule,
        inputs: &[Exp],
        branches: Vec<Branch>,
        span: Span,
    ) -> Exp {
        let (relation, is_new) = self.declare(program, kind, inputs, &branches, span);
        for Branch { mut premises, results } in branches.into_iter().filter(|_| is_new) {
            let mut rule = rule.part().taking(inputs);
            // A test of the first input belongs among the patterns, where other passes look for it.
            if let Some(GoalKind::Let(pattern, value)) = premises.first().map(|it| &it.kind)
                && matches!(kind.1, "if" | "field")
            {
                rule.arguments[0] = pattern.clone().naming(value);
                premises.remove(0);
            }
            program.add_rule(&relation, Rule { premises, results, ..rule });
        }
        relation
    }

    /// The relation that `branches` stand for, and whether it has yet to get its rules.
    pub fn declare(
        &mut self,
        program: &mut Program,
        (role, suffix): (Role, &str),
        inputs: &[Exp],
        branches: &[Branch],
        span: Span,
    ) -> (Exp, bool) {
        let count = self.made.len();
        let made = self.made.entry(Key::of(suffix, inputs, branches)).or_insert_with(|| {
            let outputs = branches.iter().find_map(|it| it.results.as_deref()).map(types_of);
            let relation =
                program.derive(self.owner, suffix, types_of(inputs), outputs.unwrap_or_default());
            let judgement = program.definitions[self.owner].judgement.as_ref();
            let judgement = judgement.map(|it| Judgement::new(it.shape));
            let definition = &mut program.definitions[relation.definition()];
            (definition.role, definition.judgement) =
                (role, judgement.filter(|_| role == Role::Outlined));
            relation
        });
        (Exp { span, ..made.clone() }, self.made.len() > count)
    }
}

/// The variables of `goals`, each once, in the order in which they occur.
pub fn variables(goals: &[Goal]) -> IndexSet<LocalId> {
    goals.iter().flat_map(flow::within).collect()
}

#[derive(PartialEq, Eq, Hash)]
enum Token {
    /// What follows, and how many parts it has.
    Node(&'static str, usize),
    Suffix(String),
    Local(usize),
    Global(Instance),
    Case(Case),
    Type(Ty),
}

/// Rules without their spans, and with their variables numbered as they occur.
#[derive(Default)]
struct Key {
    tokens: Vec<Token>,
    locals: IndexSet<LocalId>,
}

impl Key {
    fn of(suffix: &str, inputs: &[Exp], branches: &[Branch]) -> Vec<Token> {
        let mut key = Self { tokens: vec![Token::Suffix(suffix.to_owned())], ..Self::default() };
        key.exps("inputs", inputs);
        for branch in branches {
            key.goals(&branch.premises);
            if let Some(results) = &branch.results {
                key.exps("results", results);
            }
        }
        key.tokens
    }

    fn local(&mut self, local: LocalId) {
        self.tokens.push(Token::Local(self.locals.insert_full(local).0));
    }

    fn goals(&mut self, goals: &[Goal]) {
        self.tokens.push(Token::Node("goals", goals.len()));
        for goal in goals {
            match &goal.kind {
                GoalKind::Call { callee, arguments, .. } => {
                    self.exps("callee", std::slice::from_ref(callee));
                    self.exps("arguments", arguments);
                }
                GoalKind::Equal(left, right) => self.exps("equal", &[left.clone(), right.clone()]),
                GoalKind::Let(_, value) => self.exps("let", std::slice::from_ref(value)),
                GoalKind::Not(inner) => self.goals(inner),
            }
            self.patterns(flow::patterns(goal));
        }
    }

    fn exps(&mut self, what: &'static str, exps: &[Exp]) {
        self.tokens.push(Token::Node(what, exps.len()));
        for exp in exps {
            self.tokens.push(Token::Type(exp.ty.clone()));
            match &exp.kind {
                ExpKind::Local(local) => self.local(*local),
                ExpKind::Global(instance) => self.tokens.push(Token::Global(instance.clone())),
                ExpKind::Construct(case, fields) => {
                    self.tokens.push(Token::Case(case.clone()));
                    self.exps("fields", fields);
                }
                ExpKind::List(parts) => self.exps("list", parts),
                ExpKind::Error => {}
            }
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) {
        self.tokens.push(Token::Node("patterns", patterns.len()));
        for pattern in patterns {
            match &pattern.kind {
                PatternKind::Wildcard => self.tokens.push(Token::Node("wildcard", 0)),
                PatternKind::Bind(local, inner) => {
                    self.local(*local);
                    self.patterns(std::slice::from_ref(inner));
                }
                PatternKind::Case(case, fields) => {
                    self.tokens.push(Token::Case(case.clone()));
                    self.patterns(fields);
                }
            }
        }
    }
}
