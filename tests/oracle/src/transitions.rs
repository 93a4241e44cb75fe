//! Random transitions, with what `s`, `s_star` and `s_all` must give on random terms.
//!
//! `s_star` keeps its place only under well-behaved rules, so most of these are well behaved but
//! for a detail or two.

mod components;
mod interpret;
mod syntax;

use std::cmp::Reverse;

use fastrand::Rng;

use self::components::{DECLARATIONS, EFFECTS, LEAVES, ODD_RULES, OPERATORS, STRUCTURES};
use self::interpret::{Language, Search, Step, initial};
use self::syntax::Term;
use crate::Sample;
use crate::text::joined;

const MOST_STEPS: usize = 60;
const MOST_PARTS: usize = 150;
const FUEL: usize = 3000;
/// The names of the constructors, how many there are of each, their fields and their rules.
const CONSTRUCTS: [(&str, usize, usize, &[&str]); 3] =
    [("Leaf", 3, 0, LEAVES), ("Effect", 3, 1, EFFECTS), ("Op", 4, 2, OPERATORS)];

const PRELUDE: &str = r#"
datatype t = Z | A | B | Stuck | Pair of t * t | L of t list | Local of d * t
           | Leaf0 | Leaf1 | Leaf2 | Effect0 of t | Effect1 of t | Effect2 of t
           | Op0 of t * t | Op1 of t * t | Op2 of t * t | Op3 of t * t
and d = Def of t | Then of d * d
dynamic Vs = [] | V :: Vs
dynamic Done = Def V

entity env : inherited t = Z
entity given : inherited t = Z
entity cell : mutable t = Z
entity out : emitted t list
entity signal : emitted t option

judgement repeat : |- t : t =
  rule s e => e1 & |- e1 : e2 --- |- e : e2
  default axiom |- e : e
end

relation terms = axiom terms [] => [] axiom terms (_, e) :: rest => e :: terms rest end

relation try =
  axiom try []
  rule  s_star e => a with env = A, cell = B -> c, out = o, signal = x & print((a, c, o, x)) & print "\n" &
        repeat e => a with env = A, cell = B -> c, out = o, signal = x & print((a, c, o, x)) & print "\n" &
        s_all e => all with env = A, cell = B & print(terms all) & print "\n" & try rest
        ---
        try e :: rest
end
"#;

struct Generator {
    random: Rng,
    /// In how many of a hundred places the language is odd.
    oddness: u32,
}

pub fn sample(seed: u64, count: usize) -> Sample {
    let mut g =
        Generator { random: Rng::with_seed(seed), oddness: [0, 4, 8, 20][seed as usize % 4] };
    let values = g.expand("Z ; A ; B ; Pair(V, V) ; L(Vs)«| ; Stuck| ; Op0(A, _)| ; Effect0(V)»");
    let (rules, declarations) = (g.rules(), g.lines(DECLARATIONS));
    let language = Language {
        rules: rules.iter().chain(&declarations).map(|it| syntax::rule(it)).collect(),
        values: values.split(';').map(syntax::term).collect(),
        fuel: FUEL.into(),
    };

    // The longest runs tell most.
    let candidates = (0..4 * count).map(|index| g.term(2 + index % 4));
    let mut runs: Vec<_> = candidates.filter_map(|it| Some((run(&language, &it)?, it))).collect();
    runs.sort_by_key(|((steps, _), _)| Reverse(*steps));
    runs.truncate(count);

    let output = runs.iter().map(|((_, printed), _)| printed.as_str()).collect();
    let terms: Vec<_> = runs.into_iter().map(|(_, term)| term).collect();
    let source = format!(
        "{PRELUDE}\ndynamic V = {}\n\ntransition s : t =\n  {}\nend\n\n\
         transition declare : d =\n  {}\nend\n\n\
         relation main = rule try(read \"[{}]\") --- main _ end\n",
        values.replace(';', "|"),
        rules.join("\n  "),
        declarations.join("\n  "),
        joined(&terms, ",\\\n  \\"),
    );
    Sample { source, output }
}

fn start(term: &Term) -> Step {
    (term.clone(), initial(Term::leaf("A"), Term::leaf("B")))
}

/// The number of steps and what is printed, if the end comes soon.
fn run(language: &Language, term: &Term) -> Option<(usize, String)> {
    language.fuel.set(FUEL);
    let mut now = start(term);
    for steps in 0..MOST_STEPS {
        now.1.values().chain([&now.0]).all(|it| it.size() <= MOST_PARTS).then_some(())?;
        match language.steps(&now.0, &now.1, Search::Committed).pop() {
            Some(next) => now = next,
            None => {
                return Some((steps, printed(language, term, &now)))
                    .filter(|_| language.fuel.get() > 0);
            }
        }
    }
    None
}

/// What `try` prints.
fn printed(language: &Language, term: &Term, (end, after): &Step) -> String {
    let end = format!("({end}, {}, {}, {})", after["cell"], after["out"], after["signal"]);
    let all = language.steps(term, &start(term).1, Search::Exhaustive);
    format!("{end}\n{end}\n{}\n", Term::list(all.into_iter().map(|step| step.0).collect()))
}

impl Generator {
    fn pick<'a>(&mut self, texts: &[&'a str]) -> &'a str {
        texts[self.random.usize(..texts.len())]
    }

    fn is_odd(&mut self) -> bool {
        self.random.u32(..100) < self.oddness
    }

    /// Makes the choices in a template, the innermost first.
    fn expand(&mut self, template: &str) -> String {
        let mut text = template.to_owned();
        while let Some(open) = text.rfind(['{', '«']) {
            let close = open + text[open..].find(['}', '»']).expect("a closed choice");
            let is_free = text[open..].starts_with('{');
            let mark = if is_free { 1 } else { '«'.len_utf8() };
            let options: Vec<_> = text[open + mark..close].split('|').collect();
            let chosen = if is_free || self.is_odd() { self.pick(&options) } else { options[0] };
            text = [&text[..open], chosen, &text[close + mark..]].concat();
        }
        text
    }

    fn lines(&mut self, template: &str) -> Vec<String> {
        let text = self.expand(template);
        text.lines().map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned).collect()
    }

    fn rules(&mut self) -> Vec<String> {
        let mut all = self.lines(STRUCTURES);
        for (name, count, fields, templates) in CONSTRUCTS {
            for index in 0..count {
                // Whatever else it has, a language can throw.
                let template =
                    if (fields, index) == (1, 2) { EFFECTS[2] } else { self.pick(templates) };
                let mut rules = self.lines(template);
                if fields == 2 && (self.is_odd() || self.is_odd()) {
                    let odd = self.pick(ODD_RULES);
                    rules.push(self.expand(odd));
                }
                self.random.shuffle(&mut rules);
                all.extend(rules.iter().map(|it| it.replace('#', &format!("{name}{index}"))));
            }
        }
        all
    }

    fn term(&mut self, depth: usize) -> Term {
        let (name, count, fields, _) = match (depth, self.random.usize(..16)) {
            (0, ..8) | (_, 0) => return Term::leaf(self.pick(&["Z", "A", "A", "B"])),
            (0, _) | (_, 1) => CONSTRUCTS[0],
            (_, 2) => return Term::new("Pair", self.terms(2, depth - 1)),
            (_, 3) => {
                let length = self.random.usize(..4);
                return Term::new("L", vec![Term::list(self.terms(length, depth - 1))]);
            }
            (_, 4) => {
                return Term::new("Local", vec![self.declaration(depth - 1), self.term(depth - 1)]);
            }
            (_, ..9) => CONSTRUCTS[1],
            _ => CONSTRUCTS[2],
        };
        let head = format!("{name}{}", self.random.usize(..count));
        Term::new(&head, self.terms(fields, depth.saturating_sub(1)))
    }

    fn terms(&mut self, count: usize, depth: usize) -> Vec<Term> {
        (0..count).map(|_| self.term(depth)).collect()
    }

    fn declaration(&mut self, depth: usize) -> Term {
        if depth == 0 || self.random.bool() {
            return Term::new("Def", self.terms(1, depth));
        }
        Term::new("Then", vec![self.declaration(depth - 1), self.declaration(depth - 1)])
    }
}
