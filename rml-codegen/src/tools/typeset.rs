//! From the syntax tree to the [`document`] that `rml doc` sets in LaTeX or HTML.

mod comments;
mod declarations;
pub mod document;
mod grammars;
mod names;
mod rules;
mod terms;
mod types;

use std::collections::{BTreeSet, HashSet};
use std::path::Path;
use std::rc::Rc;

use crate::base::ids::Table;
use crate::base::source::Span;
use crate::driver::passes::{Options, Session, on_large_stack};
use crate::program::ModuleId;
use crate::program::library;
use crate::syntax;
use crate::syntax::load::{self, Input, Loaded};
use comments::Comments;
use document::{Block, Chapter};
use names::Names;

/// Writes the chapter of one module.
struct Writer<'a> {
    /// The source, with blanks for its comments.
    code: &'a str,
    comments: Comments<'a>,
    names: Names<'a>,
    /// The variables of the present rule that stand for contexts.
    contexts: HashSet<Rc<str>>,
    blocks: Vec<Block>,
}

/// A chapter for `file`, and `with_imports` before it one for each module that it needs.
/// None if a file cannot be read; a check says why.
pub fn chapters(file: &Path, options: &Options, with_imports: bool) -> Option<Vec<Chapter>> {
    on_large_stack(|| {
        let Session { sources, diagnostics, .. } = &mut Session::default();
        let inputs = vec![Input::File(file.to_owned())];
        let (modules, roots) =
            load::load(library::interface(), inputs, &options.include, &[], sources, diagnostics);
        diagnostics.checkpoint().ok()?;
        let mut order = roots;
        if with_imports {
            imports_first(order.pop()?, &modules, &mut BTreeSet::new(), &mut order);
        }
        let chapter = |id: ModuleId| {
            let (module, file) = (&modules[id], modules[id].name.span.file);
            let scanned = syntax::scan(file, &sources[file].text, diagnostics)?;
            let mut writer = Writer {
                code: &scanned.code,
                comments: Comments::new(&sources[file].text, &scanned.code, &scanned.comments),
                names: Names::new(&modules, id),
                contexts: HashSet::new(),
                blocks: Vec::new(),
            };
            writer.module(&module.syntax);
            let mut imports: Vec<_> =
                module.imports.iter().map(|it| modules[it.module].name.to_string()).collect();
            imports.sort();
            imports.dedup();
            let file = Path::new(&sources[file].name).file_name()?.display().to_string();
            Some(Chapter { name: module.name.to_string(), file, imports, blocks: writer.blocks })
        };
        order.into_iter().map(chapter).collect()
    })
}

fn imports_first(
    module: ModuleId,
    modules: &Table<ModuleId, Loaded>,
    seen: &mut BTreeSet<ModuleId>,
    order: &mut Vec<ModuleId>,
) {
    if seen.insert(module) {
        for import in &modules[module].imports {
            imports_first(import.module, modules, seen, order);
        }
        order.push(module);
    }
}

impl Writer<'_> {
    fn prose(&mut self, paragraphs: Vec<String>) {
        self.blocks.extend(paragraphs.into_iter().map(Block::Paragraph));
    }

    /// The code before `span`, without the blanks at its end.
    fn code_before(&self, span: Span) -> &str {
        self.code[..span.start as usize].trim_end()
    }
}
