//! Breaks a formula into lines. Widths are in ems, and estimated from Computer Modern.

use rml_codegen::internal::document::{Accent, Formula, Piece, Style};

use super::latex::is_missing;

const SPACE: f32 = 0.34;
const INDENT: f32 = 1.5;
const SCRIPT_SCALE: f32 = 0.8;
const PRIME: f32 = 0.28;

#[derive(Default)]
pub struct Line {
    pub indent: f32,
    /// With the indent.
    pub width: f32,
    pub pieces: Vec<Piece>,
}

struct LineBreaker {
    most: f32,
    done: Vec<Line>,
    line: Line,
    /// For each open group, the indent of the lines that go on with it.
    indents: Vec<f32>,
    /// Those that are open. Each line closes them, and the next begins them again.
    accents: Vec<Accent>,
}

/// At least one line, and none much wider than `most`.
pub fn lines(formula: &Formula, most: f32) -> Vec<Line> {
    let mut breaker = LineBreaker {
        most,
        done: Vec::new(),
        line: Line::default(),
        indents: Vec::new(),
        accents: Vec::new(),
    };
    for (piece, chunk_width) in formula.0.iter().zip(chunk_widths(formula)) {
        match piece {
            Piece::Open => breaker.indents.push(breaker.line.indent + INDENT),
            Piece::Close => {
                breaker.indents.pop();
            }
            Piece::Break if breaker.gains_by_breaking(chunk_width) => breaker.end_line(),
            Piece::Word(style, text) => breaker.word(*style, text),
            _ => breaker.push(piece.clone()),
        }
    }
    breaker.end_line();
    breaker.done
}

impl LineBreaker {
    fn next_indent(&self) -> f32 {
        self.indents.last().copied().unwrap_or(INDENT).min(self.most / 3.0)
    }

    fn gains_by_breaking(&self, chunk_width: f32) -> bool {
        self.line.width + chunk_width > self.most
            && self.line.width > self.next_indent() + 2.0 * INDENT
    }

    fn end_line(&mut self) {
        let indent = self.next_indent();
        self.line.pieces.extend(self.accents.iter().rev().copied().map(Piece::End));
        let pieces = self.accents.iter().copied().map(Piece::Begin).collect();
        let next = Line { indent, width: indent, pieces };
        self.done.push(std::mem::replace(&mut self.line, next));
    }

    fn push(&mut self, piece: Piece) {
        match piece {
            Piece::Begin(accent) => self.accents.push(accent),
            Piece::End(_) => self.accents.truncate(self.accents.len().saturating_sub(1)),
            _ => {}
        }
        self.line.width += piece_width(&piece);
        self.line.pieces.push(piece);
    }

    /// A word that fits on no line is cut, after a space if it has one.
    fn word(&mut self, style: Style, text: &str) {
        let width = text_width(style, text);
        if self.line.width + width > self.most && self.next_indent() + width <= self.most {
            self.end_line();
        }
        let mut rest = text;
        while let Some(end) = first_beyond(style, rest, self.most - self.line.width) {
            let end = rest[..end].rfind(' ').map_or(end, |space| space + 1);
            self.push(Piece::Word(style, rest[..end].to_owned()));
            self.end_line();
            rest = &rest[end..];
        }
        self.push(Piece::Word(style, rest.to_owned()));
    }
}

fn first_beyond(style: Style, text: &str, mut room: f32) -> Option<usize> {
    text.char_indices().find_map(|(offset, character)| {
        room -= character_width(style, character);
        (room < 0.0).then_some(offset)
    })
}

/// For each break, the width of its chunk: the text up to the next break that is in no inner group.
fn chunk_widths(formula: &Formula) -> Vec<f32> {
    let mut chunk_widths = vec![0.0; formula.0.len()];
    // For each open group, how far from the end that next break is.
    let (mut from_end, mut next_breaks) = (0.0_f64, vec![0.0]);
    for (piece, chunk_width) in formula.0.iter().zip(&mut chunk_widths).rev() {
        from_end += f64::from(piece_width(piece));
        match (piece, next_breaks.last_mut()) {
            (Piece::Break, Some(next)) => {
                *chunk_width = (from_end - std::mem::replace(next, from_end)) as f32
            }
            (Piece::Close, Some(&mut next)) => next_breaks.push(next),
            (Piece::Open, _) => {
                next_breaks.pop();
            }
            _ => {}
        }
    }
    chunk_widths
}

pub fn width(formula: &Formula) -> f32 {
    formula.0.iter().map(piece_width).sum()
}

fn piece_width(piece: &Piece) -> f32 {
    match piece {
        Piece::Word(style, text) => text_width(*style, text),
        Piece::Scripts(subscript, primes) => {
            (text_width(Style::Plain, subscript) * SCRIPT_SCALE).max(*primes as f32 * PRIME)
        }
        Piece::Space | Piece::Break => SPACE,
        Piece::Open | Piece::Close | Piece::Begin(_) | Piece::End(_) => 0.0,
    }
}

fn text_width(style: Style, text: &str) -> f32 {
    text.chars().map(|character| character_width(style, character)).sum()
}

fn character_width(style: Style, character: char) -> f32 {
    let roman = match character {
        _ if style == Style::Literal && character.is_ascii() => return 0.525,
        _ if is_missing(character) => return 2.4,
        'i' | 'j' | 'l' | ',' | '.' | ':' | ';' | '[' | ']' | '|' | '\'' | ' ' => 0.29,
        'f' | 'r' | 's' | 't' | 'I' | '(' | ')' => 0.39,
        'm' | 'w' => 0.78,
        'a'..='z' | '0'..='9' | '_' => 0.51,
        'α'..='ω' | '⊢' => 0.6,
        'M' | 'W' | '→' | '⇒' | '…' => 1.0,
        '⟹' | '⟾' => 1.65,
        _ => 0.75,
    };
    match style {
        Style::Keyword => roman * 1.15,
        Style::Constructor => roman * 0.94,
        _ => roman,
    }
}
