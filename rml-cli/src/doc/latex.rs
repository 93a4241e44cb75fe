//! Chapters as a LaTeX document.

use rml_codegen::internal::document::{
    Block, Chapter, Figure, Formula, Heading, Production, Style,
};

use super::{DEFAULT, origin};
use crate::typeset::latex::{self, Inference, Part, pieces, prose};
use crate::typeset::lines::{lines, width};

const GEOMETRY: &str = "a4paper,margin=2.2cm";
/// In ems, a little less than the page has.
const WIDTH: f32 = 46.0;
const TALLEST_FIGURE: f32 = 40.0;
const WIDEST_LEFT_SIDE: f32 = 12.0;
const SIGN: f32 = 2.5;
/// TeX holds a whole paragraph in memory.
const FIGURES_IN_A_PARAGRAPH: usize = 60;

pub fn document(chapters: &[Chapter]) -> String {
    let mut body = String::new();
    for chapter in chapters {
        body += &format!(
            "\n\\rmltitle{{{}}}\n{}\\rmlkeep\n",
            prose(&chapter.name),
            prose(&origin(chapter))
        );
        for (index, block) in chapter.blocks.iter().enumerate() {
            let introduces = matches!(
                chapter.blocks.get(index + 1),
                Some(Block::Grammar(_) | Block::Figures(_))
            );
            let end = if introduces { "\\rmlkeep" } else { "\\par" };
            body += &match block {
                Block::Paragraph(text) => format!("{}{end}\n", prose(text)),
                Block::Default => format!("\\emph{{{DEFAULT}}}{end}\n"),
                Block::Heading(it) => heading(it),
                Block::Grammar(productions) => grammar(productions),
                Block::Figures(all) => all.chunks(FIGURES_IN_A_PARAGRAPH).map(figures).collect(),
            };
        }
    }
    latex::document(GEOMETRY, &body)
}

fn heading(Heading { kind, name, form }: &Heading) -> String {
    let mut line = Formula::of(Style::Plain, format!("{kind} ")).word(Style::Keyword, name);
    if !form.is_empty() {
        line = line.sign("     ").group(form.clone());
    }
    format!("\n\\rmlheading{{{}}}\n", Part::formula(&line, WIDTH).paragraphs())
}

fn grammar(productions: &[Production]) -> String {
    let widths = productions.iter().map(|it| width(&it.left)).filter(|&it| it <= WIDEST_LEFT_SIDE);
    let column = widths.fold(3.0, f32::max) + 1.0;
    let mut text = String::from("\\begin{rmlgrammar}\n");
    for (index, Production { left, sign, right, comment }) in productions.iter().enumerate() {
        if index > 0 && !left.is_empty() {
            text += "\\par\\smallskip\n";
        }
        let mut start = (pieces(&left.0), latex::escaped(sign, false));
        if width(left) > WIDEST_LEFT_SIDE {
            text += &Part::formula(left, WIDTH).paragraphs();
            start.0.clear();
        }
        for line in lines(right, WIDTH - column - SIGN) {
            let (left, sign) = std::mem::take(&mut start);
            let indent = if line.indent > 0.0 {
                format!("\\kern{:.1}em ", line.indent)
            } else {
                String::new()
            };
            text += &format!(
                "\\rmlrow{{{column:.1}em}}{{{left}}}{{{sign}}}{{{indent}{}}}%\n",
                pieces(&line.pieces)
            );
        }
        if !comment.is_empty() {
            text += &format!("\\rmlremark{{{}}}\n", prose(comment));
        }
    }
    text + "\\end{rmlgrammar}\n"
}

fn figures(figures: &[Figure]) -> String {
    let set: Vec<_> = figures.iter().map(figure).collect();
    let run = |run: &[Result<String, String>]| match run {
        [Err(paragraphs)] => paragraphs.clone(),
        _ => {
            let boxes: Vec<_> =
                run.iter().flatten().map(|it| format!("\\rmlfit{{{it}}}")).collect();
            format!("\\begin{{rmlfigures}}\n{}\n\\end{{rmlfigures}}\n", boxes.join("\\rmlgap\n"))
        }
    };
    set.chunk_by(|a, b| a.is_ok() && b.is_ok()).map(run).collect()
}

/// One box, or paragraphs if it is too tall for that.
fn figure(Figure { name, premises, conclusion }: &Figure) -> Result<String, String> {
    let conclusion = Part::formula(conclusion, WIDTH);
    let Some(premises) = premises else {
        let fits = conclusion.height <= TALLEST_FIGURE;
        return if fits { Ok(conclusion.latex()) } else { Err(conclusion.paragraphs()) };
    };
    let premises = premises.iter().map(|premise| Part::formula(premise, WIDTH)).collect();
    let inference =
        Inference { name: Part::rule_name(name.as_deref(), WIDTH), premises, conclusion };
    let part = inference.part(WIDTH);
    if part.height <= TALLEST_FIGURE { Ok(part.latex()) } else { Err(inference.paragraphs(WIDTH)) }
}
