//! Terms that match the rules, or nearly do.

use std::collections::BTreeMap;

use super::generator::Generator;
use super::model::{Form, Rule, Rules, Tree};
use super::sequences::PAST_VALUES;
use super::signature::{CONS, NIL, Sort, WAIT};

const TERMS: usize = 60;
const LONG_RUNS: usize = 3;

pub struct Inputs {
    pub terms: Vec<Tree>,
    /// Terms with a countdown in them, which starts at the variable `n`.
    pub waiting: Vec<Tree>,
}

/// One instance of a pattern in the making.
struct Instance<'a> {
    rules: &'a [Rule],
    /// How many more patterns may be nested in this one.
    depth: usize,
    /// By the variable's text, since `m` and `m(x)` differ in sort.
    chosen: BTreeMap<String, Tree>,
    hole: Option<Tree>,
}

impl Generator {
    pub fn inputs(&mut self, rules: &Rules) -> Inputs {
        self.variables.clear();
        self.is_generic = false;
        let mut all = rules.rules.clone();
        all.extend(rules.strict.iter().map(|it| Rule::alternative(it.clone(), Vec::new())));
        let terms = (0..TERMS).map(|i| self.instance_of_any(&all, &all, 1 + i % 3, None)).collect();
        let counts_down = |it: &&Rule| it.pattern.count(|form| *form == Form::Node(WAIT)) > 0;
        let waiting = rules.rules.iter().filter(counts_down).flat_map(|rule| [rule; LONG_RUNS]);
        let waiting = waiting.map(|rule| {
            let mut term = self.instance_of_any(std::slice::from_ref(rule), &[], 2, None);
            term.rewrite(&mut |tree| {
                if tree.form == Form::Node(WAIT) {
                    tree.parts = vec![Tree::variable("n")];
                }
            });
            term
        });
        Inputs { waiting: waiting.collect(), terms }
    }

    fn instance_of_any(
        &mut self,
        among: &[Rule],
        rules: &[Rule],
        depth: usize,
        hole: Option<Tree>,
    ) -> Tree {
        let pattern = &among[self.random.usize(..among.len())].pattern;
        let instance = &mut Instance { rules, depth, chosen: BTreeMap::new(), hole };
        self.instance(pattern, Sort::Term, instance)
    }

    fn instance(&mut self, pattern: &Tree, sort: Sort, made: &mut Instance) -> Tree {
        let (rules, depth) = (made.rules, made.depth);
        match (&pattern.form, sort) {
            (Form::Node(tag), _) => {
                let fields = pattern.parts.iter().zip(tag.fields);
                let fields = fields.map(|(part, field)| self.instance(part, *field, made));
                Form::Node(tag).of(fields.collect::<Vec<_>>())
            }
            (Form::Binder(name), Sort::Abstraction(bound, body)) => {
                self.bound.push((name.clone(), *bound));
                let body = self.instance(&pattern.parts[0], *body, made);
                self.bound.pop();
                pattern.form.clone().of([body])
            }
            (Form::Number(_) | Form::Bound(_), _) => pattern.clone(),
            (Form::Either | Form::As(_), _) => {
                let part = &pattern.parts[self.random.usize(..pattern.parts.len())];
                self.instance(part, sort, made)
            }
            (Form::Value, _) if depth > 0 && self.chance(60) => {
                self.instance_of_any(&self.language.values.clone(), rules, depth - 1, None)
            }
            (Form::Values, _) if self.chance(70) => {
                let values = self.language.values.clone();
                self.before(Form::Node(NIL).of([]), &values, depth.min(1))
            }
            (Form::Split { context, .. }, Sort::Terms) => {
                let rest = self.instance(&pattern.parts[0], sort, made);
                let values = self.language.values.clone();
                self.before(rest, if *context == PAST_VALUES { &values } else { rules }, depth)
            }
            (Form::Split { .. }, _) => {
                let mut term = self.instance(&pattern.parts[0], sort, made);
                let frames = self.language.frames.clone();
                for _ in 0..self.random.usize(..=depth) {
                    term = self.instance_of_any(&frames, rules, depth - 1, Some(term));
                }
                term
            }
            (Form::Hole(_), _) => made.hole.take().expect("a context has one hole"),
            _ => {
                let text = pattern.to_string();
                if let Some(earlier) = made.chosen.get(&text).filter(|_| self.chance(70)) {
                    return earlier.clone();
                }
                let term = self.any(sort, rules, depth);
                if matches!(pattern.form, Form::Variable(_)) && is_closed(&term, &[]) {
                    made.chosen.insert(text, term.clone());
                }
                term
            }
        }
    }

    /// Puts a few elements before a list, most of which match one of the rules.
    fn before(&mut self, rest: Tree, rules: &[Rule], depth: usize) -> Tree {
        (0..self.random.usize(..3))
            .fold(rest, |rest, _| Form::Node(CONS).of([self.any(Sort::Term, rules, depth), rest]))
    }

    fn any(&mut self, sort: Sort, rules: &[Rule], depth: usize) -> Tree {
        match sort {
            Sort::Term if depth > 0 && !rules.is_empty() && self.chance(55) => {
                self.instance_of_any(rules, rules, depth - 1, None)
            }
            Sort::Terms => self.before(Form::Node(NIL).of([]), rules, depth),
            Sort::Abstraction(bound, body) => {
                let (name, body) = self.under(*bound, |g| g.any(*body, rules, depth));
                Form::Binder(name).of([body])
            }
            _ => self.expression(sort, depth.min(1)),
        }
    }
}

fn is_closed(term: &Tree, bound: &[&String]) -> bool {
    match &term.form {
        Form::Bound(name) => bound.contains(&name),
        Form::Binder(name) => is_closed(&term.parts[0], &[bound, &[name]].concat()),
        _ => term.parts.iter().all(|part| is_closed(part, bound)),
    }
}
