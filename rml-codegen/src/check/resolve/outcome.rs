//! The datatype `('a, 'e) outcome`. Only a program that uses it has it, and any name of the user's comes first.

use super::Resolver;
use crate::program::types::{Head, Ty, TypeParam};
use crate::program::{Case, Constructor, DataId, Datatype, LIBRARY, ModuleId};
use crate::syntax::{Name, Path};

const CONSTRUCTORS: [&str; 2] = ["OK", "ERROR"];

pub fn is_outcome(path: &Path) -> bool {
    CONSTRUCTORS.contains(&&*path.name.text)
}

impl Resolver<'_> {
    pub fn outcome(&mut self) -> DataId {
        if let Some(data) = self.program.outcome {
            return data;
        }
        let span = self.loaded[LIBRARY].name.span;
        let name = |text: &str| Name { text: text.into(), span };
        let [value, error] = [0, 1].map(|index| Ty::plain(Head::Param(index)));
        let fields = [vec![value], vec![error, Ty::plain(Head::Span).option()]];
        let docs = [" The results of the call.", " What it has raised, and where."];
        let constructors =
            CONSTRUCTORS.into_iter().zip(fields).zip(docs).map(|((text, fields), docs)| {
                Constructor { docs: vec![docs.to_owned()], ..Constructor::new(name(text), fields) }
            });
        let params = vec![TypeParam::inferred(0), TypeParam::inferred(4)];
        self.constructors.push(Vec::new());
        let data = self.program.datatypes.push(Datatype {
            docs: vec![" What `try` makes of a call.".to_owned()],
            constructors: constructors.collect(),
            ..Datatype::new(name("outcome"), LIBRARY, params)
        });
        *self.program.outcome.insert(data)
    }

    /// `OK` or `ERROR`, if that is what `path` means where it is applied.
    pub fn outcome_case(&mut self, path: &Path, module: ModuleId) -> Option<Case> {
        let index = CONSTRUCTORS.iter().position(|name| **name == *path.name.text)?;
        let is_free = path.module.is_none() && self.global(&path.name.text, module).is_none();
        is_free.then(|| Case::Variant(self.outcome(), index))
    }
}
