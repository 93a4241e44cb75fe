//! The rules of a transition, read from the small part of the notation that the components use.

use std::fmt;

use crate::text::joined;

/// Also a pattern. Lists are `cons` and `nil`, and `(p : V)` or `(x as p)` is `:` with two parts.
#[derive(Clone, PartialEq)]
pub struct Term {
    pub head: String,
    pub parts: Vec<Term>,
}

impl Term {
    pub fn new(head: &str, parts: Vec<Self>) -> Self {
        Self { head: head.to_owned(), parts }
    }

    pub fn leaf(head: &str) -> Self {
        Self::new(head, Vec::new())
    }

    pub fn list(elements: Vec<Self>) -> Self {
        elements.into_iter().rfold(Self::leaf("nil"), |tail, it| Self::new("cons", vec![it, tail]))
    }

    pub fn elements(&self) -> Vec<Self> {
        let cells = std::iter::successors(Some(self), |cell| cell.parts.get(1));
        cells.filter_map(|cell| cell.parts.first().cloned()).collect()
    }

    pub fn is_list(&self) -> bool {
        matches!(&*self.head, "cons" | "nil")
    }

    pub fn is_variable(&self) -> bool {
        self.head.starts_with(char::is_lowercase) && !self.is_list()
    }

    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(Self::size).sum::<usize>()
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.parts[..] {
            _ if self.is_list() => write!(out, "[{}]", joined(&self.elements(), ", ")),
            [] => out.write_str(&self.head),
            parts => write!(out, "{}({})", self.head, joined(parts, ", ")),
        }
    }
}

/// `entity = value`, or `entity = value -> after`.
pub struct Mention {
    pub entity: String,
    pub value: Term,
    pub after: Option<Term>,
}

/// `from -> to with mentions`.
pub struct Arrow {
    pub from: Term,
    pub to: Term,
    pub mentions: Vec<Mention>,
}

pub enum Premise {
    Step(Arrow),
    Equal(Term, Term),
    Not(Box<Premise>),
}

pub enum Rule {
    Strict(Term),
    Plain(Vec<Premise>, Arrow),
}

fn read<T>(text: &str, what: fn(&mut Reader<'_>) -> T) -> T {
    let spaced = ["(", ")", "[", "]", ","]
        .iter()
        .fold(text.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
    let mut reader = Reader(spaced.split_whitespace().rev().collect());
    let result = what(&mut reader);
    assert!(reader.0.is_empty(), "{text}");
    result
}

pub fn term(text: &str) -> Term {
    read(text, |reader| reader.term())
}

pub fn rule(text: &str) -> Rule {
    read(text, |reader| match reader.word() {
        "strict" => Rule::Strict(reader.term()),
        word => {
            let premises = match word {
                "rule" => reader.until("---", "&", Reader::premise),
                _ => Vec::new(),
            };
            let from = reader.term();
            Rule::Plain(premises, reader.arrow(from))
        }
    })
}

/// The words still to be read, the next one last.
struct Reader<'a>(Vec<&'a str>);

impl<'a> Reader<'a> {
    fn word(&mut self) -> &'a str {
        self.0.pop().expect("a whole rule")
    }

    fn skip(&mut self, word: &str) -> bool {
        self.0.pop_if(|next| *next == word).is_some()
    }

    fn until<T>(&mut self, end: &str, separator: &str, item: fn(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.skip(end) {
            items.push(item(self));
            self.skip(separator);
        }
        items
    }

    fn term(&mut self) -> Term {
        match self.word() {
            "[" => Term::list(self.until("]", ",", Self::term)),
            "(" => {
                let (left, _, right, _) = (self.term(), self.word(), self.term(), self.word());
                Term::new(":", vec![left, right])
            }
            head if self.skip("(") => Term::new(head, self.until(")", ",", Self::term)),
            head => Term::leaf(head),
        }
    }

    fn premise(&mut self) -> Premise {
        if self.skip("not") {
            return Premise::Not(Box::new(self.premise()));
        }
        let left = self.term();
        if self.skip("=") {
            Premise::Equal(left, self.term())
        } else {
            Premise::Step(self.arrow(left))
        }
    }

    fn arrow(&mut self, from: Term) -> Arrow {
        assert!(self.skip("->"));
        let (to, mut mentions) = (self.term(), Vec::new());
        while self.skip("with") || self.skip(",") {
            let entity = self.word().to_owned();
            assert!(self.skip("="));
            let value = self.term();
            mentions.push(Mention { entity, value, after: self.skip("->").then(|| self.term()) });
        }
        Arrow { from, to, mentions }
    }
}
