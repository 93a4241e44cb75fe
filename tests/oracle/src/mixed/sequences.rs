//! Lists are drawn with `::`, contexts and recursion, and can then be restated with `...`.

use super::generator::{Generator, Origin};
use super::model::{Form, Premise, Rule, Rules, Tree};
use super::patterns::Place;
use super::shorthands::shorthand_called;
use super::signature::{CONS, EACH, NIL, Sort};

/// The contexts that go past any elements of a list, and past values.
pub const PAST_ANY: &str = "PastAny";
pub const PAST_VALUES: &str = "PastValues";
/// Begins the name of a list, or of a context within one.
pub const SEQUENCE_PREFIX: &str = "s";

pub fn is_sequence(name: &str) -> bool {
    name.starts_with(SEQUENCE_PREFIX)
}

impl Generator {
    pub fn past_elements(&mut self, name: String, rest: Tree) -> Tree {
        let context = if self.chance(60) { PAST_ANY } else { PAST_VALUES };
        Form::Split { name, context }.of([rest])
    }

    pub fn list_split(&mut self, place: Place) -> Tree {
        let name = self.declare(Sort::Terms, vec![Sort::Terms], Origin::Context);
        let origin = if place.origin == Origin::Computed { place.origin } else { Origin::Part };
        let inside = Place { origin, may_split: self.chance(30), ..place };
        let element = self.pattern(Sort::Term, Place { may_split: false, ..inside });
        let rest = self.pattern(Sort::Terms, inside);
        self.past_elements(name, Form::Node(CONS).of([element, rest]))
    }
}

fn each(list: Tree) -> Tree {
    Form::Node(EACH).of([list])
}

fn step(from: Tree, to: Tree) -> Premise {
    Premise::Step { from, to, entities: Vec::new() }
}

/// Step all elements of an `Each`, from the left.
pub fn elementwise_rules() -> [Rule; 2] {
    let [a, b, rest, stepped] = ["a", "b", "rest", "others"].map(Tree::variable);
    let premises =
        vec![step(a.clone(), b.clone()), step(each(rest.clone()), each(stepped.clone()))];
    let (empty, cons) = (each(Form::Node(NIL).of([])), |x, r| each(Form::Node(CONS).of([x, r])));
    [
        Rule { result: empty.clone(), ..Rule::alternative(empty, Vec::new()) },
        Rule { result: cons(b, stepped), ..Rule::alternative(cons(a, rest), premises) },
    ]
}

fn all_of(element: Tree) -> Tree {
    Form::List.of([Form::Repeated.of([element])])
}

/// Undoes `all_of`, and leaves any other tree.
fn element_of(tree: Tree) -> Tree {
    match (&tree.form, &tree.parts[..]) {
        (Form::List, [only]) if only.form == Form::Repeated => only.parts[0].clone(),
        _ => tree,
    }
}

fn prepend(first: Tree, rest: &Tree) -> Option<Tree> {
    let rest = if rest.form == Form::Wildcard { all_of(rest.clone()) } else { rest.clone() };
    (rest.form == Form::List).then(|| Form::List.of([vec![first], rest.parts].concat()))
}

/// The same node with ellipses, given parts that have them.
fn dotted(Tree { form, parts }: &Tree) -> Option<Tree> {
    let repeated = |element| Form::Repeated.of([element]);
    match (form, &parts[..]) {
        (Form::Node(tag), []) if *tag == NIL => Some(Form::List.of([])),
        (Form::Node(tag), [head, tail]) if *tag == CONS => prepend(head.clone(), tail),
        (Form::Variable(name), []) if is_sequence(name) => Some(all_of(Tree::variable(name))),
        (Form::Variable(name), [rest]) if is_sequence(name) => {
            let appended =
                Form::Call("list_append").of([all_of(Tree::variable(name)), rest.clone()]);
            prepend(repeated(Tree::variable(name)), rest).or(Some(appended))
        }
        (Form::Split { name, context: PAST_ANY }, [rest]) => {
            prepend(repeated(Tree::variable(name)), rest)
        }
        (Form::Split { name, context: PAST_VALUES }, [rest]) => {
            prepend(repeated(Form::Value.of([Tree::variable(name)])), rest)
        }
        (Form::Values, []) => Some(all_of(Form::Value.of([]))),
        (Form::Values, [list])
            if list.form == Form::Wildcard || element_of(list.clone()) != *list =>
        {
            Some(all_of(Form::Value.of([element_of(list.clone())])))
        }
        _ => {
            let shorthand = shorthand_called(form).filter(|it| it.is_repeated)?;
            let elements: Vec<_> = parts.iter().cloned().map(element_of).collect();
            Some(all_of(Form::Template(shorthand.template).of(elements)))
        }
    }
}

fn put_ellipses(tree: &mut Tree) {
    if let Some(restated) = dotted(tree) {
        *tree = restated;
    }
}

pub fn use_ellipses(rules: &mut Rules) {
    let count = rules.rules.len();
    rules.rules.retain(|it| it.pattern.form != Form::Node(EACH));
    if rules.rules.len() < count {
        let [a, b] = ["a", "b"].map(Tree::variable);
        let premises = vec![Premise::Repeated(Box::new(step(a.clone(), b.clone())))];
        let rule = Rule::alternative(each(all_of(a)), premises);
        rules.rules.push(Rule { result: each(all_of(b)), ..rule });
    }
    for pattern in &mut rules.strict {
        pattern.rewrite(&mut put_ellipses);
    }
    for rule in &mut rules.rules {
        rule.use_ellipses();
    }
}

impl Rule {
    pub fn use_ellipses(&mut self) {
        self.rewrite(&mut put_ellipses);
        self.rewrite_premises(&mut |premise| match premise {
            Premise::Holds(list) if list.form == Form::List => {
                *premise = Premise::Repeated(Box::new(Premise::Holds(element_of(list.clone()))));
            }
            _ => {}
        });
    }
}
