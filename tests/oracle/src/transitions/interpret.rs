//! The steps of a transition, found by trying its rules from the root.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::syntax::{Arrow, Premise, Rule, Term};

/// The value of each entity by its name. An emitted one has what was emitted so far.
pub type Entities = BTreeMap<&'static str, Term>;
type Bindings = BTreeMap<String, Term>;
pub type Step = (Term, Entities);

pub const EMITTED: [&str; 2] = ["out", "signal"];

pub struct Language {
    pub rules: Vec<Rule>,
    /// The alternatives of the dynamic `V`.
    pub values: Vec<Term>,
    /// How many more terms may be searched. Rules that step one part take time exponential in the depth.
    pub fuel: Cell<usize>,
}

/// Whether a premise gives only its first step.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    Committed,
    Exhaustive,
}

pub fn initial(env: Term, cell: Term) -> Entities {
    let (given, out, signal) = (Term::leaf("Z"), Term::leaf("nil"), Term::leaf("NONE"));
    [("env", env), ("given", given), ("cell", cell), ("out", out), ("signal", signal)].into()
}

fn entity<'a>(entities: &'a mut Entities, name: &str) -> &'a mut Term {
    entities.get_mut(name).expect("a declared entity")
}

fn emit(so_far: &mut Term, more: Term) {
    if more.is_list() {
        *so_far = Term::list([so_far.elements(), more.elements()].concat());
    } else if so_far.head == "NONE" {
        *so_far = more;
    }
}

fn build(term: &Term, bindings: &Bindings) -> Term {
    if term.is_variable() {
        return bindings[&term.head].clone();
    }
    Term::new(&term.head, term.parts.iter().map(|part| build(part, bindings)).collect())
}

impl Language {
    fn matches(&self, pattern: &Term, term: &Term, bindings: &mut Bindings) -> bool {
        let mut pairs = pattern.parts.iter().zip(&term.parts);
        match &*pattern.head {
            "_" => true,
            ":" => pattern.parts.iter().all(|it| self.matches(it, term, bindings)),
            "V" => self.values.iter().any(|it| self.matches(it, term, bindings)),
            "Vs" => term.elements().iter().all(|it| self.matches(&Term::leaf("V"), it, bindings)),
            "Done" => {
                term.head == "Def" && self.matches(&Term::leaf("V"), &term.parts[0], bindings)
            }
            name if pattern.is_variable() => {
                bindings.entry(name.to_owned()).or_insert_with(|| term.clone()) == term
            }
            head => head == term.head && pairs.all(|(a, b)| self.matches(a, b, bindings)),
        }
    }

    fn fits(&self, pattern: &Term, term: &Term) -> bool {
        self.matches(pattern, term, &mut Bindings::new())
    }

    pub fn steps(&self, term: &Term, entities: &Entities, search: Search) -> Vec<Step> {
        let Some(fuel) = self.fuel.get().checked_sub(1) else { return Vec::new() };
        self.fuel.set(fuel);
        let inside = |index: usize| {
            self.steps(&term.parts[index], entities, search).into_iter().map(
                move |(part, after)| {
                    let mut whole = term.clone();
                    whole.parts[index] = part;
                    (whole, after)
                },
            )
        };
        let is_waiting = self.rules.iter().any(
            |it| matches!(it, Rule::Strict(ready) if ready.head == term.head && !self.fits(ready, term)),
        );
        let by_rule = |rule: &Rule| match rule {
            Rule::Strict(ready) if ready.head == term.head => (0..term.parts.len())
                .filter(|&index| !self.fits(&ready.parts[index], &term.parts[index]))
                .flat_map(inside)
                .collect(),
            Rule::Plain(premises, conclusion) if !is_waiting => {
                self.apply(premises, conclusion, term, entities, search)
            }
            _ => Vec::new(),
        };
        let most = if search == Search::Committed { 1 } else { usize::MAX };
        if term.is_list() {
            return (0..term.parts.len()).flat_map(inside).take(most).collect();
        }
        self.rules.iter().flat_map(by_rule).take(most).collect()
    }

    fn apply(
        &self,
        premises: &[Premise],
        conclusion: &Arrow,
        term: &Term,
        entities: &Entities,
        search: Search,
    ) -> Vec<Step> {
        let mut bindings = Bindings::new();
        let is_emitted = |name: &str| EMITTED.contains(&name);
        let mut on_entry = conclusion.mentions.iter().filter(|it| !is_emitted(&it.entity));
        if !self.matches(&conclusion.from, term, &mut bindings)
            || !on_entry.all(|it| self.matches(&it.value, &entities[&*it.entity], &mut bindings))
        {
            return Vec::new();
        }
        let proofs = premises.iter().fold(vec![(bindings, entities.clone())], |proofs, premise| {
            proofs.iter().flat_map(|(known, now)| self.prove(premise, known, now, search)).collect()
        });
        let conclude = |(bindings, mut entities): (Bindings, Entities)| {
            for mention in &conclusion.mentions {
                let value = entity(&mut entities, &mention.entity);
                if is_emitted(&mention.entity) {
                    emit(value, build(&mention.value, &bindings));
                } else if let Some(after) = &mention.after {
                    *value = build(after, &bindings);
                }
            }
            (build(&conclusion.to, &bindings), entities)
        };
        proofs.into_iter().map(conclude).collect()
    }

    fn prove(
        &self,
        premise: &Premise,
        bindings: &Bindings,
        entities: &Entities,
        search: Search,
    ) -> Vec<(Bindings, Entities)> {
        let holds = match premise {
            Premise::Step(arrow) => return self.prove_step(arrow, bindings, entities, search),
            Premise::Equal(left, right) => build(left, bindings) == build(right, bindings),
            Premise::Not(it) => self.prove(it, bindings, entities, Search::Committed).is_empty(),
        };
        holds.then(|| (bindings.clone(), entities.clone())).into_iter().collect()
    }

    fn prove_step(
        &self,
        arrow: &Arrow,
        bindings: &Bindings,
        outside: &Entities,
        search: Search,
    ) -> Vec<(Bindings, Entities)> {
        let mut inside = outside.clone();
        for mention in &arrow.mentions {
            *entity(&mut inside, &mention.entity) = match &*mention.entity {
                _ if mention.value.head == "_" && mention.after.is_some() => continue,
                "out" => Term::leaf("nil"),
                "signal" => Term::leaf("NONE"),
                _ => build(&mention.value, bindings),
            };
        }
        let receive = |(result, mut after): Step| {
            let mut bindings = bindings.clone();
            for mention in &arrow.mentions {
                let name = &*mention.entity;
                let pattern = if EMITTED.contains(&name) {
                    Some(&mention.value)
                } else {
                    mention.after.as_ref()
                };
                pattern
                    .is_none_or(|it| self.matches(it, &after[name], &mut bindings))
                    .then_some(())?;
                if name != "cell" {
                    *entity(&mut after, name) = outside[name].clone();
                }
            }
            self.matches(&arrow.to, &result, &mut bindings).then_some((bindings, after))
        };
        let steps = self.steps(&build(&arrow.from, bindings), &inside, search);
        steps.into_iter().filter_map(receive).collect()
    }
}
