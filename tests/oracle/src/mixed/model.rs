//! Terms, patterns and rules, apart from any notation.

use super::signature::Constructor;

/// A pattern or an expression. All forms keep their parts alike, so that one walk serves them all.
#[derive(Clone, PartialEq)]
pub struct Tree {
    pub form: Form,
    pub parts: Vec<Tree>,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    Wildcard,
    Number(i64),
    /// Applied to its parts, if it is an abstraction or a context.
    Variable(String),
    Node(&'static Constructor),
    /// A node whose fields are picked by name, from right to left.
    Named(&'static Constructor),
    Binder(String),
    /// The variable of a binder or of a `forall`.
    Bound(String),
    Either,
    As(String),
    /// In the dynamic `V`.
    Value,
    /// A list whose elements are in `V`.
    Values,
    Split {
        name: String,
        context: &'static str,
    },
    /// Where a context goes on.
    Hole(&'static str),
    Call(&'static str),
    /// Elements in brackets.
    List,
    /// An element with `...`.
    Repeated,
    /// Text in which `$0` stands for the first part.
    Template(&'static str),
}

impl Form {
    pub fn of(self, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree { form: self, parts: parts.into() }
    }
}

impl Tree {
    pub fn variable(name: &str) -> Tree {
        Form::Variable(name.to_owned()).of([])
    }

    pub fn count(&self, test: fn(&Form) -> bool) -> usize {
        usize::from(test(&self.form)) + self.parts.iter().map(|it| it.count(test)).sum::<usize>()
    }

    /// Changes the parts before the whole, and from left to right.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Tree)) {
        for part in &mut self.parts {
            part.rewrite(change);
        }
        change(self);
    }
}

#[derive(Clone, PartialEq)]
pub enum Premise {
    Print(String),
    Less(Tree, Tree),
    Equal(Tree, Tree),
    Let(Tree, Tree),
    /// A boolean expression, or a call without results.
    Holds(Tree),
    Not(Box<Premise>),
    All(Vec<Premise>),
    Repeated(Box<Premise>),
    /// Makes an unknown, and binds it to the value.
    Solve {
        unknown: String,
        value: Tree,
        means: Means,
    },
    /// Holds only by a hypothesis.
    Known(Tree),
    Assume(Tree, Box<Premise>),
    Forall(String, Box<Premise>),
    /// A use of the rules being defined.
    Step {
        from: Tree,
        to: Tree,
        entities: Vec<Clause>,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Means {
    Exists,
    PolymorphicExists,
    Hypothesis,
}

impl Premise {
    pub fn is_step(&self) -> bool {
        match self {
            Premise::Not(goal)
            | Premise::Repeated(goal)
            | Premise::Assume(_, goal)
            | Premise::Forall(_, goal) => goal.is_step(),
            other => matches!(other, Premise::Step { .. }),
        }
    }
}

/// What follows `with`.
#[derive(Clone, PartialEq)]
pub enum Clause {
    Inherited(Tree),
    Mutable(Tree, Tree),
    Emitted(Option<Tree>),
    Thrown(Option<Tree>),
}

/// Also an alternative of a dynamic or a context, which has no use for a result.
#[derive(Clone, PartialEq)]
pub struct Rule {
    pub pattern: Tree,
    pub premises: Vec<Premise>,
    pub result: Tree,
    pub entities: Vec<Clause>,
}

#[derive(Clone, PartialEq)]
pub struct Rules {
    /// Nodes whose fields are values or wildcards.
    pub strict: Vec<Tree>,
    pub rules: Vec<Rule>,
    /// Whether conditions follow `when` wherever they can.
    pub prefers_when: bool,
}

impl Rules {
    pub fn has_entities(&self) -> bool {
        fn names_one(premise: &Premise) -> bool {
            match premise {
                Premise::Assume(_, goal) | Premise::Forall(_, goal) => names_one(goal),
                Premise::Step { entities, .. } => !entities.is_empty(),
                _ => false,
            }
        }
        self.rules.iter().any(|it| !it.entities.is_empty() || it.premises.iter().any(names_one))
    }
}
