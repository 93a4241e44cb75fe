//! Boxes whose size is known well enough to keep them on the page. Sizes are in ems.

use rml_codegen::internal::document::{Formula, Style};

use super::pieces;
use crate::typeset::lines::{Line, lines};

const LINE: f32 = 1.2;
const BAR: f32 = 0.45;
/// Between premises.
const GAP: f32 = 2.0;
/// Above a further row of premises, if it is more than a line.
const LEADING: f32 = 0.6;
const BEFORE_NAME: f32 = 0.8;

/// Boxes, each below the last.
#[derive(Clone, Default)]
pub struct Part {
    boxes: Vec<String>,
    pub width: f32,
    pub height: f32,
}

pub struct Inference {
    /// Empty if there is none.
    pub name: Part,
    pub premises: Vec<Part>,
    pub conclusion: Part,
}

impl Part {
    pub fn formula(formula: &Formula, most: f32) -> Self {
        let line = |line: &Line| {
            let indent = if line.indent > 0.0 {
                format!("\\kern{:.1}em ", line.indent)
            } else {
                String::new()
            };
            Self::line(&(indent + &pieces(&line.pieces)), line.width)
        };
        Self::stack(lines(formula, most).iter().map(line))
    }

    pub fn rule_name(name: Option<&str>, most: f32) -> Self {
        name.map(|name| Self::formula(&Formula::of(Style::RuleName, name), most))
            .unwrap_or_default()
    }

    pub fn line(latex: &str, width: f32) -> Self {
        Self { boxes: vec![format!("\\rmlline{{{latex}}}")], width, height: LINE }
    }

    /// Flush left.
    pub fn stack(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.boxes.extend(part.boxes);
            Self {
                boxes: all.boxes,
                width: all.width.max(part.width),
                height: all.height + part.height,
            }
        })
    }

    pub fn centred(parts: Vec<Self>) -> Self {
        Self { boxes: vec![format!("\\rmlrows{{{}}}", rows(&parts))], ..Self::stack(parts) }
    }

    fn beside(self, next: Self) -> Self {
        Self {
            boxes: vec![format!("\\hbox{{{}\\qquad\n{}}}", self.latex(), next.latex())],
            width: self.width + GAP + next.width,
            height: self.height.max(next.height),
        }
    }

    /// As one box.
    pub fn latex(&self) -> String {
        match &self.boxes[..] {
            [only] => only.clone(),
            boxes => format!("\\rmlstack{{{}}}", boxes.join("%\n")),
        }
    }

    /// As lines between which a page may end.
    pub fn paragraphs(&self) -> String {
        self.boxes.iter().map(|line| format!("\\rmlalone{{{line}}}\n")).collect()
    }
}

impl Inference {
    /// Its width with all premises in one row.
    pub fn natural_width(&self) -> f32 {
        let row: f32 = self.premises.iter().map(|premise| premise.width + GAP).sum();
        (row - GAP).max(self.conclusion.width) + self.name.width + BEFORE_NAME
    }

    /// One box. The name stands to the right of the line if there is room, and else on top.
    pub fn part(&self, most: f32) -> Part {
        let widest = self.premises.iter().map(|it| it.width).fold(self.conclusion.width, f32::max);
        let beside = self.name.width + BEFORE_NAME;
        let is_beside = self.name.boxes.len() == 1 && widest + beside <= most;
        let mut above = self.rows(if is_beside { most - beside } else { most });
        for row in above.iter_mut().skip(1).filter(|row| row.height > LINE) {
            row.boxes.insert(0, format!("\\kern{LEADING}em"));
            row.height += LEADING;
        }
        let name = if is_beside { format!("~{}", self.name.latex()) } else { String::new() };
        let latex =
            format!("\\rmlinfer{{{name}}}{{%\n{}}}{{{}}}", rows(&above), self.conclusion.latex());
        let above = Part::stack(above);
        let figure = Part {
            boxes: vec![latex],
            width: above.width.max(self.conclusion.width) + if is_beside { beside } else { 0.0 },
            height: above.height + BAR + self.conclusion.height,
        };
        if is_beside { figure } else { Part::stack([self.name.clone(), figure]) }
    }

    /// For one that is taller than a page.
    pub fn paragraphs(&self, most: f32) -> String {
        let above = Part::stack([self.name.clone()].into_iter().chain(self.rows(most)));
        let [above, below] = [&above, &self.conclusion].map(Part::paragraphs);
        format!(
            "\\par\\bigskip\n{above}\\rmlkeep\\smallskip\\hrule\\nobreak\\smallskip\n{below}\\par\\bigskip\n"
        )
    }

    /// A premise of several lines has a row to itself.
    fn rows(&self, most: f32) -> Vec<Part> {
        let mut rows: Vec<Part> = Vec::new();
        for premise in self.premises.iter().cloned() {
            let has_room = |row: &mut Part| {
                row.width + GAP + premise.width <= most
                    && row.boxes.len() == 1
                    && premise.boxes.len() == 1
            };
            let row = match rows.pop_if(has_room) {
                Some(row) => row.beside(premise),
                None => premise,
            };
            rows.push(row);
        }
        rows
    }
}

fn rows(parts: &[Part]) -> String {
    parts.iter().map(|part| part.latex() + "\\cr\n").collect()
}
