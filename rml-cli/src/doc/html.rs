//! Chapters as a page of HTML.

use rml_codegen::internal::document::{Block, Chapter, Figure, Heading, Production};

use super::{DEFAULT, origin};
use crate::typeset::html::{self, escaped, formula, prose, rule_name};

/// In ems.
const WIDTH: f32 = 46.0;
const RIGHT_SIDE: f32 = 38.0;

pub fn page(chapters: &[Chapter]) -> String {
    let (mut contents, mut body) = (String::new(), String::new());
    for (number, chapter) in chapters.iter().enumerate() {
        let name = escaped(&chapter.name);
        contents += &format!("<a href=\"#m{number}\"><b>{name}</b></a>\n");
        body += &format!(
            "<h1 id=\"m{number}\">{name}</h1>\n<p class=\"origin\">{}</p>\n",
            prose(&origin(chapter))
        );
        for (index, block) in chapter.blocks.iter().enumerate() {
            body += &match block {
                Block::Paragraph(text) => format!("<p>{}</p>\n", prose(text)),
                Block::Default => format!("<p><em>{DEFAULT}</em></p>\n"),
                Block::Heading(Heading { kind, name, form }) => {
                    let (id, name) = (format!("m{number}-{index}"), escaped(name));
                    contents += &format!("<a href=\"#{id}\">{name}</a>\n");
                    format!(
                        "<h2 id=\"{id}\"><span>{kind} <b>{name}</b></span> {}</h2>\n",
                        formula(form, WIDTH)
                    )
                }
                Block::Grammar(all) => {
                    format!(
                        "<div class=\"grammar\">\n{}</div>\n",
                        all.iter().map(production).collect::<String>()
                    )
                }
                Block::Figures(all) => {
                    format!(
                        "<div class=\"figures\">\n{}</div>\n",
                        all.iter().map(figure).collect::<String>()
                    )
                }
            };
        }
    }
    let title = chapters.last().map_or("", |chapter| &chapter.name);
    html::page(
        title,
        include_str!("doc.css"),
        &format!("<nav>\n{contents}</nav>\n<main>\n{body}</main>\n"),
    )
}

fn production(Production { left, sign, right, comment }: &Production) -> String {
    let class = if left.is_empty() { "" } else { " class=\"first\"" };
    let remark = if comment.is_empty() {
        String::new()
    } else {
        format!(" <small>{}</small>", prose(comment))
    };
    let (left, right) = (formula(left, WIDTH), formula(right, RIGHT_SIDE));
    format!("<div{class}>{left}<span>{sign}</span><span>{right}{remark}</span></div>\n")
}

fn figure(Figure { name, premises, conclusion }: &Figure) -> String {
    let above = premises.iter().map(|premises| {
        let premises: String =
            premises.iter().map(|premise| formula(premise, WIDTH) + "\n").collect();
        format!("<div class=\"premises\">{premises}</div>")
    });
    let name = name.iter().map(|name| format!("<figcaption>{}</figcaption>", rule_name(name)));
    format!(
        "<figure>{}<div class=\"conclusion\">{}</div>{}</figure>\n",
        above.collect::<String>(),
        formula(conclusion, WIDTH),
        name.collect::<String>()
    )
}
