//! Steps by plain search: every way to match a pattern is listed, in order, from the root.

use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

use super::syntax::{
    Alternative, Condition, Definition, Exp, Path, Pattern, Reduction, Rule, Term, Tree,
};

/// An ambiguous context can have exponentially many decompositions.
const MOST_MATCHES: usize = 20_000;

pub struct Step {
    /// The positions of the rules, innermost first.
    pub rules: Vec<usize>,
    pub term: Term,
}

/// One way to match.
#[derive(Clone, Default)]
struct Match<'a> {
    variables: Vec<(&'a str, Term)>,
    hole: Path,
}

impl<'a> Match<'a> {
    fn get(&self, name: &str) -> Option<&Term> {
        self.variables.iter().find(|it| it.0 == name).map(|it| &it.1)
    }

    /// A variable that is bound already must be equal.
    fn bind(mut self, name: &'a str, term: &Term) -> Option<Self> {
        match self.get(name) {
            Some(earlier) if earlier != term => return None,
            None if name != "_" => self.variables.push((name, term.clone())),
            _ => {}
        }
        Some(self)
    }

    fn value(&self, exp: &Exp) -> Option<Term> {
        Some(match exp {
            Exp::Variable(name) => self.get(name).expect("a bound variable").clone(),
            Exp::Int(int) => Term::Int(*int),
            Exp::Node(tag, fields) => {
                Term::node(tag, fields.iter().map(|it| self.value(it)).collect::<Option<_>>()?)
            }
            Exp::Plug(name, filling) => match self.get(name) {
                Some(Term::Context(term, hole)) => term.replaced(hole, self.value(filling)?),
                _ => unreachable!("only contexts are plugged"),
            },
            Exp::Operator(left, operator, right) => {
                let operation = match operator {
                    '+' => i64::checked_add,
                    '/' => i64::checked_div,
                    _ => i64::checked_rem,
                };
                Term::Int(operation(self.int(left)?, self.int(right)?)?)
            }
            Exp::Size(term) => Term::Int(size(&self.value(term)?)),
            Exp::Peel(term) => match self.value(term)? {
                Term::Node("U" | "W" | "P", fields) => fields[0].clone(),
                _ => return None,
            },
        })
    }

    fn int(&self, exp: &Exp) -> Option<i64> {
        let Term::Int(int) = self.value(exp)? else { unreachable!("rules are well typed") };
        Some(int)
    }
}

fn size(term: &Term) -> i64 {
    match term {
        Term::Node("U" | "W" | "P" | "Q", fields) => 1 + fields.iter().map(size).sum::<i64>(),
        _ => 1,
    }
}

impl Reduction {
    /// Every step from the term, unless the search is too long.
    pub fn steps(&self, term: &Term) -> Option<Vec<Step>> {
        let has_inferences = self.rules.iter().any(|rule| rule.premise.is_some());
        let search = Search { reduction: self, matches: Cell::new(0) };
        let steps = search.steps(has_inferences, term);
        (search.matches.get() <= MOST_MATCHES).then_some(steps)
    }
}

struct Search<'a> {
    reduction: &'a Reduction,
    matches: Cell<usize>,
}

impl Search<'_> {
    /// An axiom of another type than the term's has a pattern that does not match it.
    fn steps(&self, inferences: bool, term: &Term) -> Vec<Step> {
        let rules = self.reduction.rules.iter().enumerate();
        let rules = rules.filter(|(_, rule)| rule.premise.is_some() == inferences);
        rules.flat_map(|(position, rule)| self.apply(position, rule, term)).collect()
    }

    fn apply(&self, position: usize, rule: &Rule, term: &Term) -> Vec<Step> {
        let mut steps = Vec::new();
        for found in self.guarded(&rule.left, &rule.conditions, term) {
            let mut conclude = |found: &Match, inner: &[usize]| {
                let step = |term| Step { rules: [inner, &[position]].concat(), term };
                steps.extend(found.value(&rule.right).map(step));
            };
            let Some((from, to)) = &rule.premise else {
                conclude(&found, &[]);
                continue;
            };
            for inner in found.value(from).iter().flat_map(|from| self.steps(false, from)) {
                for found in self.matches(to, &inner.term, &[], found.clone()) {
                    conclude(&found, &inner.rules);
                }
            }
        }
        steps
    }

    fn guarded<'a>(
        &'a self,
        pattern: &'a Pattern,
        conditions: &'a [Condition],
        term: &Term,
    ) -> impl Iterator<Item = Match<'a>> {
        let matches = self.matches(pattern, term, &[], Match::default()).into_iter();
        matches
            .filter_map(|found| conditions.iter().try_fold(found, |it, goal| self.prove(goal, it)))
    }

    fn prove<'a>(&'a self, condition: &'a Condition, found: Match<'a>) -> Option<Match<'a>> {
        match condition {
            Condition::Less(left, right) => (found.int(left)? < found.int(right)?).then_some(found),
            Condition::Equal(name, exp) => {
                (*found.get(name)? == found.value(exp)?).then_some(found)
            }
            Condition::Gives(call, pattern) => {
                self.matches(pattern, &found.value(call)?, &[], found).into_iter().next()
            }
            Condition::Not(inner) => self.prove(inner, found.clone()).is_none().then_some(found),
        }
    }

    /// Where the hole is, for each way to read the term as one of a dynamic or a context.
    fn readings(&self, name: &str, term: &Term) -> impl Iterator<Item = Path> {
        let mut definitions = self.reduction.dynamics.iter().chain(&self.reduction.contexts);
        let Definition { alternatives, .. } =
            definitions.find(|it| it.name == name).expect("a defined name");
        let read = |it| {
            let Alternative { pattern, conditions } = it as &Alternative;
            self.guarded(pattern, conditions, term)
        };
        alternatives.iter().flat_map(read).map(|found| found.hole)
    }

    /// `path` leads to `term` from where the whole pattern is matched.
    fn matches<'a>(
        &'a self,
        pattern: &'a Pattern,
        term: &Term,
        path: &[usize],
        found: Match<'a>,
    ) -> Vec<Match<'a>> {
        self.matches.update(|count| count + 1);
        match (pattern, term) {
            _ if self.matches.get() > MOST_MATCHES => Vec::new(),
            (Pattern::Any, _) => vec![found],
            (Pattern::Variable(name), _) => Vec::from_iter(found.bind(name, term)),
            (Pattern::Int(wanted), Term::Int(int)) if wanted == int => vec![found],
            (Pattern::Node(wanted, patterns), Term::Node(tag, fields)) if wanted == tag => {
                patterns.iter().enumerate().fold(vec![found], |so_far, (position, pattern)| {
                    let path = [path, &[position]].concat();
                    let next = |found| self.matches(pattern, &fields[position], &path, found);
                    so_far.into_iter().flat_map(next).collect()
                })
            }
            (Pattern::Int(_) | Pattern::Node(..), _) => Vec::new(),
            (Pattern::As(name, pattern), _) => {
                let matches = self.matches(pattern, term, path, found).into_iter();
                matches.filter_map(|found| found.bind(name, term)).collect()
            }
            (Pattern::Either(first, second), _) => {
                [first, second].map(|it| self.matches(it, term, path, found.clone())).concat()
            }
            (Pattern::Member(name, dynamic), _) => {
                let member = self.readings(dynamic, term).next();
                Vec::from_iter(member.and(found.bind(name.as_deref().unwrap_or("_"), term)))
            }
            (Pattern::Filled(name, context, filling), _) => {
                let mut matches = Vec::new();
                let mut seen = HashSet::new();
                for hole in self.readings(context, term).filter(|it| seen.insert(it.clone())) {
                    let (part, path) = (term.at(&hole), [path, &hole].concat());
                    for mut found in self.matches(filling, part, &path, found.clone()) {
                        if let Some(name) = name.as_deref().filter(|&name| name != "_") {
                            let around = Rc::new(term.replaced(&hole, Term::leaf("BOX")));
                            found.variables.push((name, Term::Context(around, hole.clone())));
                        }
                        matches.push(found);
                    }
                }
                // Beside a hole this is a test, and not a choice.
                if name.as_deref() == Some("_") {
                    matches.truncate(1);
                }
                matches
            }
            (Pattern::Hole, _) => vec![Match { hole: path.to_vec(), ..found }],
        }
    }
}
