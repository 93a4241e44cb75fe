//! Random judgements over one type of terms, run by textbook unification.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{self, Write};

use fastrand::Rng;

use crate::Sample;

const JUDGEMENTS: usize = 12;
const QUERIES: usize = 40;
const CONSTRUCTORS: [(&str, usize); 7] =
    [("A", 0), ("N(0)", 0), ("N(1)", 0), ("B", 1), ("C", 2), ("C", 2), ("L", 2)];

#[derive(Clone)]
enum Term {
    /// Of a rule, or at run time an unknown.
    Variable(usize),
    Node(&'static str, Vec<Term>),
}

/// A call of `callee` on the first two terms, or else an equation between the last two.
struct Premise {
    is_negated: bool,
    callee: Option<usize>,
    terms: [Term; 3],
}

struct Rule {
    premises: Vec<Premise>,
    conclusion: [Term; 3],
}

pub fn sample(seed: u64) -> Sample {
    let random = &mut Rng::with_seed(seed);
    let mut source = "datatype t = A | N of int | B of t | C of t * t | L of t list
        relation try =
          rule  f(a, b) => c & print((a, b, c)) & print \"\\n\"  ---  try(f, a, b)
          rule  print((a, b)) & print \"\\n\"  ---  try(_, a, b)
        end\n"
        .to_owned();
    let judgements: Vec<Vec<_>> = (0..JUDGEMENTS)
        .map(|index| (0..random.usize(1..5)).map(|_| rule(random, index)).collect())
        .collect();
    for (index, rules) in judgements.iter().enumerate() {
        let rules: String = rules.iter().map(Rule::to_string).collect();
        let _ = writeln!(source, "judgement j{index} : t |- t : t =\n{rules}end");
    }
    let (mut output, mut queries) = (String::new(), Vec::new());
    for query in 0..QUERIES {
        let (callee, [a, b]) =
            (random.usize(..JUDGEMENTS), [(); 2].map(|()| term(random, &[0, 1, 2], 3)));
        let _ = writeln!(
            source,
            "judgement q{query} : |- int = rule try(j{callee}, {a}, {b}) --- |- _ end"
        );
        queries.push(format!("q{query} 0"));
        let (mut machine, scope) =
            (Machine { judgements: &judgements, bindings: Vec::new() }, &mut HashMap::new());
        let inputs = [a, b].map(|input| machine.instance(&input, scope));
        let (result, seen) = (machine.call(callee, &inputs), &mut Vec::new());
        let shown: Vec<_> =
            inputs.iter().chain(&result).map(|it| machine.resolved(it, seen).to_string()).collect();
        let _ = writeln!(output, "({})", shown.join(", ").replace('v', "_"));
    }
    let _ = writeln!(source, "relation main = rule {} --- main _ end", queries.join(" & "));
    Sample { source, output }
}

fn term(random: &mut Rng, variables: &[usize], depth: usize) -> Term {
    let is_leaf = depth == 0 || random.u8(..100) < 45;
    if let Some(&variable) = random.choice(variables).filter(|_| is_leaf && random.u8(..100) < 85) {
        return Term::Variable(variable);
    }
    let (name, arity) = CONSTRUCTORS[random.usize(..if is_leaf { 3 } else { CONSTRUCTORS.len() })];
    Term::Node(name, (0..arity).map(|_| term(random, variables, depth - 1)).collect())
}

/// Only the last premise needs an unknown, so the premises run as they are written.
fn rule(random: &mut Rng, index: usize) -> Rule {
    let [a, b] = [2, 3].map(|depth| term(random, &[0, 1, 2, 3], depth));
    let mut known = BTreeSet::new();
    [&a, &b].iter().for_each(|input| input.add_variables(&mut known));
    let (count, mut premises) = (random.usize(..4), Vec::new());
    for position in 0..count {
        let old: Vec<_> = known.iter().copied().collect();
        let all = [old.clone(), vec![4 + 2 * position, 5 + 2 * position]].concat();
        let callee = (index > 0 && random.u8(..10) < 7).then(|| random.usize(..index));
        let given = if callee.is_some() && position + 1 == count { &all } else { &old };
        let terms = [term(random, given, 2), term(random, given, 1), term(random, &all, 2)];
        let premise = Premise { is_negated: random.u8(..7) == 0, callee, terms };
        let written = premise.terms.iter().skip(usize::from(callee.is_none()));
        written.filter(|_| !premise.is_negated).for_each(|term| term.add_variables(&mut known));
        premises.push(premise);
    }
    let all: Vec<_> = known.into_iter().chain([20]).collect();
    Rule { premises, conclusion: [a, b, term(random, &all, 2)] }
}

impl Term {
    fn add_variables(&self, all: &mut BTreeSet<usize>) {
        match self {
            Self::Variable(variable) => _ = all.insert(*variable),
            Self::Node(_, fields) => fields.iter().for_each(|field| field.add_variables(all)),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join =
            |fields: &[Self]| fields.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Variable(variable) => write!(f, "v{variable}"),
            Self::Node(name, fields) if fields.is_empty() => f.write_str(name),
            Self::Node("L", fields) => write!(f, "L([{}])", join(fields)),
            Self::Node(name, fields) => write!(f, "{name}({})", join(fields)),
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let premises =
            self.premises.iter().map(|Premise { is_negated, callee, terms: [a, b, c] }| {
                let goal = callee
                    .map_or(format!("{b} = {c}"), |callee| format!("j{callee}({a} |- {b} : {c})"));
                if *is_negated { format!("not {goal}") } else { goal }
            });
        let [a, b, c] = &self.conclusion;
        writeln!(f, "  rule {} --- {a} |- {b} : {c}", premises.collect::<Vec<_>>().join(" & "))
    }
}

/// It backtracks by keeping a copy of all bindings.
struct Machine<'a> {
    judgements: &'a [Vec<Rule>],
    bindings: Vec<Option<Term>>,
}

impl Machine<'_> {
    fn instance(&mut self, term: &Term, scope: &mut HashMap<usize, usize>) -> Term {
        match term {
            Term::Variable(variable) => {
                Term::Variable(*scope.entry(*variable).or_insert_with(|| {
                    self.bindings.push(None);
                    self.bindings.len() - 1
                }))
            }
            Term::Node(name, fields) => {
                Term::Node(name, fields.iter().map(|it| self.instance(it, scope)).collect())
            }
        }
    }

    fn head(&self, term: &Term) -> Term {
        match term {
            Term::Variable(unknown) => {
                self.bindings[*unknown].as_ref().map_or(term.clone(), |it| self.head(it))
            }
            Term::Node(..) => term.clone(),
        }
    }

    /// The term without bound unknowns. The others are numbered as they join `seen`.
    fn resolved(&self, term: &Term, seen: &mut Vec<usize>) -> Term {
        match self.head(term) {
            Term::Variable(unknown) => {
                let position =
                    seen.iter().position(|&other| other == unknown).unwrap_or(seen.len());
                seen.extend((position == seen.len()).then_some(unknown));
                Term::Variable(position)
            }
            Term::Node(name, fields) => {
                Term::Node(name, fields.iter().map(|it| self.resolved(it, seen)).collect())
            }
        }
    }

    fn unify(&mut self, left: &Term, right: &Term) -> bool {
        match (self.head(left), self.head(right)) {
            (Term::Variable(one), Term::Variable(other)) if one == other => true,
            (Term::Variable(unknown), term) | (term, Term::Variable(unknown)) => {
                let mut within = Vec::new();
                self.resolved(&term, &mut within);
                self.bindings[unknown] = Some(term);
                !within.contains(&unknown)
            }
            (Term::Node(one, ones), Term::Node(other, others)) => {
                one == other
                    && ones.iter().zip(&others).all(|(left, right)| self.unify(left, right))
            }
        }
    }

    fn call(&mut self, callee: usize, inputs: &[Term; 2]) -> Option<Term> {
        self.judgements[callee].iter().find_map(|rule| {
            let (before, scope) = (self.bindings.clone(), &mut HashMap::new());
            let [a, b, c] = rule.conclusion.each_ref().map(|term| self.instance(term, scope));
            let holds = self.unify(&a, &inputs[0])
                && self.unify(&b, &inputs[1])
                && rule.premises.iter().all(|premise| self.prove(premise, scope));
            if !holds {
                self.bindings = before;
            }
            holds.then_some(c)
        })
    }

    fn prove(&mut self, premise: &Premise, scope: &mut HashMap<usize, usize>) -> bool {
        let [a, b, expected] = premise.terms.each_ref().map(|term| self.instance(term, scope));
        let before = self.bindings.clone();
        let found = match premise.callee {
            Some(callee) => self.call(callee, &[a, b]),
            None => Some(b),
        };
        let holds = found.is_some_and(|found| self.unify(&found, &expected));
        if premise.is_negated {
            self.bindings = before;
        }
        holds != premise.is_negated
    }
}
