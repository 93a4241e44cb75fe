//! Random attribute grammars that need passes, evaluated by demand.
//!
//! The attributes of a tree have five levels. Even ones are synthesized and odd
//! ones inherited, and each depends only on those at most as high.

use std::fmt::Write;

use fastrand::Rng;

use crate::Sample;

const GRAMMARS: usize = 3;
const LEVELS: usize = 5;
const MODULUS: u32 = 101;
/// A tree has as many children as its constructor's position.
const PATTERNS: [&str; 3] = ["LEAF", "ONE c1", "TWO(c1, c2)"];

struct Tree(Vec<Tree>);

/// A node and a level. Node 0 is the subject, and the others are its children.
type Attribute = (usize, usize);

struct Rule {
    children: usize,
    /// Each attribute that the rule computes is a constant plus multiples of others.
    formulas: Vec<(Attribute, u32, Vec<Attribute>)>,
    /// The rule applies only if the lowest attribute of this child is even.
    guard: Option<usize>,
}

pub fn sample(seed: u64) -> Sample {
    let random = &mut Rng::with_seed(seed);
    let mut source = "datatype tree = LEAF | ONE of tree | TWO of tree * tree\n".to_owned();
    let (mut output, mut queries) = (String::new(), Vec::new());
    for index in 0..GRAMMARS {
        let shapes = [(0, None), (1, Some(1)), (1, None), (2, Some(2)), (2, None)];
        let rules: Vec<_> =
            shapes.into_iter().map(|(children, guard)| rule(random, children, guard)).collect();
        let texts: String = rules.iter().map(|rule| rule.text(random)).collect();
        let _ = writeln!(
            source,
            "judgement j{index} : int, int |- tree : int, int, int =\n{texts}end
             judgement top{index} : |- tree : int = rule j{index}(a, b |- t : a, b, c) --- |- t : c end"
        );
        for _ in 0..4 {
            let tree = Tree::random(random, 3);
            queries.push(format!("print(top{index}({})) & print \"\\n\"", tree.text()));
            let _ = writeln!(output, "{}", value(&rules, &[(&tree, 0)], LEVELS - 1));
        }
    }
    let _ = writeln!(source, "relation main = rule {} --- main _ end", queries.join(" & "));
    Sample { source, output }
}

fn rule(random: &mut Rng, children: usize, guard: Option<usize>) -> Rule {
    let all = (0..=children).flat_map(|node| (0..LEVELS).map(move |level| (node, level)));
    let (computed, given): (Vec<_>, Vec<_>) =
        all.partition(|(node, level)| (*node == 0) == (level % 2 == 0));
    let formula = |target: Attribute| {
        let usable = given.iter().copied().filter(|attribute| attribute.1 <= target.1);
        (target, random.u32(1..10), random.choose_multiple(usable, 2))
    };
    Rule { children, formulas: computed.into_iter().map(formula).collect(), guard }
}

impl Rule {
    fn formula(&self, attribute: Attribute) -> Option<(u32, &[Attribute])> {
        self.formulas.iter().find(|it| it.0 == attribute).map(|it| (it.1, &it.2[..]))
    }

    fn sequent(&self, node: usize, subject: &str) -> String {
        let [a, b, c, d, e] = std::array::from_fn(|level| match self.formula((node, level)) {
            None => format!("a{node}{level}"),
            Some((constant, terms)) => {
                let terms = terms
                    .iter()
                    .zip(2..)
                    .map(|((node, level), factor)| format!(" + {factor} * a{node}{level}"));
                format!("({constant}{}) % {MODULUS}", terms.collect::<String>())
            }
        });
        format!("{b}, {d} |- {subject} : {a}, {c}, {e}")
    }

    fn text(&self, random: &mut Rng) -> String {
        let mut premises: Vec<_> =
            (1..=self.children).map(|child| self.sequent(child, &format!("c{child}"))).collect();
        premises.extend(self.guard.map(|child| format!("a{child}0 % 2 => 0")));
        random.shuffle(&mut premises);
        format!(
            "  rule {} --- {}\n",
            premises.join(" & "),
            self.sequent(0, PATTERNS[self.children])
        )
    }
}

impl Tree {
    fn random(random: &mut Rng, depth: usize) -> Self {
        let children = if depth == 0 { 0 } else { random.usize(..5).min(2) };
        Self((0..children).map(|_| Self::random(random, depth - 1)).collect())
    }

    fn text(&self) -> String {
        let children: Vec<_> = self.0.iter().map(Self::text).collect();
        format!("{}({})", ["LEAF", "ONE", "TWO"][children.len()], children.join(", "))
    }
}

/// An attribute of the last tree on `path`. Each tree comes with its position in the one before.
fn value(rules: &[Rule], path: &[(&Tree, usize)], level: usize) -> u32 {
    let (path, node) = match path {
        _ if level.is_multiple_of(2) => (path, 0),
        [above @ .., (_, position)] if !above.is_empty() => (above, *position),
        // The root inherits what it has synthesized.
        _ => return value(rules, path, level - 1),
    };
    let tree = path[path.len() - 1].0;
    let of = |(node, level): Attribute| match node {
        0 => value(rules, path, level),
        _ => value(rules, &[path, &[(&tree.0[node - 1], node)]].concat(), level),
    };
    let applies = |rule: &&Rule| {
        rule.children == tree.0.len() && rule.guard.is_none_or(|child| of((child, 0)) % 2 == 0)
    };
    let formula = rules.iter().find(applies).and_then(|rule| rule.formula((node, level)));
    let (constant, terms) = formula.expect("each tree has a rule without a guard");
    (constant + terms.iter().zip(2..).map(|(&term, factor)| factor * of(term)).sum::<u32>())
        % MODULUS
}
