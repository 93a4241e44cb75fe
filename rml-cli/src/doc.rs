//! `rml doc`: typesets a file that checks.

mod html;
mod latex;

use std::path::PathBuf;

use clap::Args;
use rml_codegen::internal::document::Chapter;
use rml_codegen::internal::{self, Product};

use crate::compiler::{Common, translate};
use crate::failure::Failure;
use crate::output::{refuse_overwriting, write_or_print};
use crate::typeset::Format;

#[derive(Args)]
pub struct Doc {
    file: PathBuf,
    /// By default, what the ending of the output says
    #[arg(long, required_unless_present = "output")]
    format: Option<Format>,
    /// Where to write it, instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Start with every module that the file imports, directly or not
    #[arg(long)]
    imports: bool,
    #[command(flatten)]
    common: Common,
}

pub fn perform(doc: Doc) -> Result<(), Failure> {
    let format = doc.format.or_else(|| Format::of(doc.output.as_ref()?)).ok_or_else(|| {
        Failure::Misuse(
            "the output ends in neither `.tex` nor `.html`; say which it is with `--format`"
                .to_owned(),
        )
    })?;
    let options = doc.common.options()?;
    let (_, outcome) = translate(std::slice::from_ref(&doc.file), &options, Product::Nothing)?;
    if let Some(output) = &doc.output {
        refuse_overwriting(output, &outcome)?;
    }
    let chapters = doc.file.is_file().then(|| internal::chapters(&doc.file, &options, doc.imports));
    let chapters = chapters.flatten().ok_or_else(|| {
        Failure::Environment(format!(
            "`{}` changed while it was read, or is no regular file",
            doc.file.display()
        ))
    })?;
    let text = match format {
        Format::Latex => latex::document(&chapters),
        Format::Html => html::page(&chapters),
    };
    write_or_print(doc.output.as_deref(), &text)
}

/// The line under a chapter's name.
fn origin(chapter: &Chapter) -> String {
    match chapter.imports.is_empty() {
        true => format!("`{}`", chapter.file),
        false => format!("`{}`, which imports {}", chapter.file, chapter.imports.join(", ")),
    }
}

/// What stands between the rules before `default` and those after it.
const DEFAULT: &str = "If no other rule applies:";
