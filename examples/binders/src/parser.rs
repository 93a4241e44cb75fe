//! Mini-ML with names, parsed straight into abstractions.
//!
//! ```text
//! e ::= fn x => e | fix x => e | let x = e in e | if e then e else e
//!     | e == e | e != e | e < e | e > e | e :: e | e + e | e - e | e * e | e e
//!     | fst e | snd e | hd e | tl e | empty e | (e, e) | (e) | x | 12 | true | false | nil
//! ```

use rml_runtime::{Abs, Variable};

use crate::lexer::{Token, tokens};
use crate::ml::{Binary, Tm, Unary};

type Result<T> = std::result::Result<T, String>;

/// The words that cannot begin an operand.
const KEYWORDS: [&str; 7] = ["fn", "fix", "let", "in", "if", "then", "else"];
const CONSTANTS: [&str; 8] = ["true", "false", "nil", "fst", "snd", "hd", "tl", "empty"];
/// Keeps the parser within its stack.
const MAX_DEPTH: usize = 200;

pub fn parse(program: &str) -> Result<Tm> {
    let mut parser = Parser { tokens: tokens(program), next: 0, scope: Vec::new(), depth: 0 };
    let term = parser.expression(0)?;
    if parser.peek().is_empty() { Ok(term) } else { Err(parser.error("expected the end")) }
}

/// How tightly an operator binds, and the primitive that it stands for unless it is `::`.
fn operator(text: &str) -> Option<(u8, Option<Binary>)> {
    Some(match text {
        "==" => (1, Some(Binary::Equal)),
        "!=" => (1, Some(Binary::Unequal)),
        "<" => (1, Some(Binary::Less)),
        ">" => (1, Some(Binary::Greater)),
        "::" => (2, None),
        "+" => (3, Some(Binary::Plus)),
        "-" => (3, Some(Binary::Minus)),
        "*" => (4, Some(Binary::Times)),
        _ => return None,
    })
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !KEYWORDS.contains(&text)
        && !CONSTANTS.contains(&text)
}

fn begins_operand(text: &str) -> bool {
    text == "(" || is_name(text) || CONSTANTS.contains(&text) || is_number(text)
}

fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    /// The variables that are bound here, the innermost last.
    scope: Vec<Variable>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        self.tokens[self.next].text
    }

    fn error(&self, message: &str) -> String {
        format!("at character {}: {message}", self.tokens[self.next].position)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek() == text;
        self.next += usize::from(is_next);
        is_next
    }

    /// The expression that follows the token `text`.
    fn after(&mut self, text: &str) -> Result<Tm> {
        self.expect(text)?;
        self.expression(0)
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.error(&format!("expected `{text}`"))) }
    }

    fn new_variable(&mut self) -> Result<Variable> {
        let name = self.peek();
        if !is_name(name) {
            return Err(self.error("expected a name"));
        }
        self.next += 1;
        Ok(Variable::new(name))
    }

    /// The expression that follows the token `text`, with `variable` bound in it.
    fn abstraction(&mut self, variable: Variable, text: &str) -> Result<Abs<Tm, Tm>> {
        self.scope.push(variable.clone());
        let body = self.after(text)?;
        self.scope.pop();
        Ok(Abs::close(&variable, body))
    }

    /// One whose operators bind at least this tightly.
    fn expression(&mut self, tightness: u8) -> Result<Tm> {
        if self.depth == MAX_DEPTH {
            return Err(self.error("this is nested too deeply"));
        }
        self.depth += 1;
        let mut left = self.term()?;
        while let Some((level, primitive)) = operator(self.peek()).filter(|it| it.0 >= tightness) {
            self.next += 1;
            left = match primitive {
                Some(primitive) => Tm::binary(primitive, left, self.expression(level + 1)?),
                None => Tm::cons(left, self.expression(level)?),
            };
        }
        self.depth -= 1;
        Ok(left)
    }

    fn term(&mut self) -> Result<Tm> {
        if self.eat("fn") {
            let variable = self.new_variable()?;
            self.abstraction(variable, "=>").map(Tm::lamb)
        } else if self.eat("fix") {
            let variable = self.new_variable()?;
            self.abstraction(variable, "=>").map(Tm::fix)
        } else if self.eat("let") {
            let variable = self.new_variable()?;
            let definition = self.after("=")?;
            Ok(Tm::let_(self.abstraction(variable, "in")?, definition))
        } else if self.eat("if") {
            Ok(Tm::if_(self.expression(0)?, self.after("then")?, self.after("else")?))
        } else {
            self.application()
        }
    }

    fn application(&mut self) -> Result<Tm> {
        let primitive: Option<fn(Tm) -> Tm> = match self.peek() {
            "fst" => Some(Tm::fst),
            "snd" => Some(Tm::snd),
            "hd" => Some(|list| Tm::unary(Unary::Head, list)),
            "tl" => Some(|list| Tm::unary(Unary::Tail, list)),
            "empty" => Some(|list| Tm::unary(Unary::IsEmpty, list)),
            _ => None,
        };
        self.next += usize::from(primitive.is_some());
        let mut term = primitive.unwrap_or(|term| term)(self.operand()?);
        while begins_operand(self.peek()) {
            term = Tm::app(term, self.operand()?);
        }
        Ok(term)
    }

    fn operand(&mut self) -> Result<Tm> {
        if self.eat("(") {
            let first = self.expression(0)?;
            let term = if self.eat(",") { Tm::pair(first, self.expression(0)?) } else { first };
            return self.expect(")").map(|()| term);
        }
        let term = match self.peek() {
            "true" => Tm::Truth(true),
            "false" => Tm::Truth(false),
            "nil" => Tm::Nil,
            digits if is_number(digits) => {
                Tm::Num(digits.parse().map_err(|_| self.error("expected an integer of 64 bits"))?)
            }
            name if is_name(name) => {
                let variable = self.scope.iter().rfind(|variable| variable.name() == name);
                let unbound = || self.error(&format!("`{name}` is not bound"));
                Tm::Variable(variable.ok_or_else(unbound)?.clone())
            }
            _ => return Err(self.error("expected an expression")),
        };
        self.next += 1;
        Ok(term)
    }
}
