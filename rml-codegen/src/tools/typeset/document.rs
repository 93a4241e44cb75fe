//! What is to be typeset, in no particular format. Every string is plain text.

pub struct Chapter {
    pub name: String,
    pub file: String,
    pub imports: Vec<String>,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// From a comment. Its line breaks are meant.
    Paragraph(String),
    Grammar(Vec<Production>),
    Heading(Heading),
    Figures(Vec<Figure>),
    /// The rules that follow stand under `default`.
    Default,
}

/// Stands before the rules of a relation, a judgement, a reduction or a transition.
pub struct Heading {
    pub kind: &'static str,
    pub name: String,
    /// Empty if no type was written.
    pub form: Formula,
}

/// A line of a grammar: `left ::= right`, or `| right` to go on.
pub struct Production {
    pub left: Formula,
    pub sign: &'static str,
    pub right: Formula,
    pub comment: String,
}

pub struct Figure {
    pub name: Option<String>,
    /// None for what has no line above it.
    pub premises: Option<Vec<Formula>>,
    pub conclusion: Formula,
}

/// Flat, so that nothing needs to recurse over a deep term.
#[derive(Clone, Default)]
pub struct Formula(pub Vec<Piece>);

#[derive(Clone)]
pub enum Piece {
    Word(Style, String),
    /// A subscript and a number of primes for the word before.
    Scripts(String, usize),
    Space,
    /// A space at which a line may end.
    Break,
    /// A line ends between `Open` and `Close` only if what they hold fits on no line.
    Open,
    Close,
    /// What stands between the two has the accent.
    Begin(Accent),
    End(Accent),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accent {
    Overbar,
    Exponent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Relations, numbers and signs.
    Plain,
    Keyword,
    Constructor,
    /// Types too.
    Variable,
    /// Strings and characters.
    Literal,
    RuleName,
}

impl Formula {
    pub fn of(style: Style, text: impl Into<String>) -> Self {
        Self::default().word(style, text)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn with(mut self, piece: Piece) -> Self {
        self.0.push(piece);
        self
    }

    pub fn word(self, style: Style, text: impl Into<String>) -> Self {
        self.with(Piece::Word(style, text.into()))
    }

    pub fn sign(self, text: &str) -> Self {
        self.word(Style::Plain, text)
    }

    pub fn then(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        self
    }

    /// Adds `next`, and keeps it on one line if that can be.
    pub fn group(self, next: Self) -> Self {
        self.with(Piece::Open).then(next).with(Piece::Close)
    }

    /// Adds an operator, which starts the next line if there must be one.
    pub fn infix(self, sign: &str) -> Self {
        self.with(Piece::Break).sign(sign).with(Piece::Space)
    }

    pub fn keyword(self, word: &str) -> Self {
        let before = if self.is_empty() { self } else { self.with(Piece::Break) };
        before.word(Style::Keyword, word).with(Piece::Space)
    }

    /// `items` with commas, or with another operator, between them.
    pub fn joined(items: impl IntoIterator<Item = Self>, sign: &str) -> Self {
        items.into_iter().fold(Self::default(), |all, item| match sign {
            _ if all.is_empty() => all.group(item),
            "," => all.sign(sign).with(Piece::Break).group(item),
            _ => all.infix(sign).group(item),
        })
    }

    pub fn parentheses(self, items: impl IntoIterator<Item = Self>) -> Self {
        self.sign("(").group(Self::joined(items, ",")).sign(")")
    }

    pub fn brackets(self, items: impl IntoIterator<Item = Self>) -> Self {
        self.sign("[").group(Self::joined(items, ",")).sign("]")
    }
}
