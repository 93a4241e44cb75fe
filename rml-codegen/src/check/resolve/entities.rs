//! Declares entities. The initial value of each is a val that has no name.

use super::scope::declare;
use super::{Place, Resolver};
use crate::program::types::Head;
use crate::program::{Body, Entity, Exp, Role, Rule};
use crate::syntax::{Declaration, DeclarationKind, Flow, Name};

impl<'a> Resolver<'a> {
    pub fn declare_entity(
        &mut self,
        declaration: &'a Declaration,
        name: &Name,
        flow: Flow,
        place: Place,
        is_exported: bool,
    ) {
        let initial = self.hidden_definition(name.clone(), place.module, Role::Entity);
        self.definitions[initial].defined = Some(declaration);
        let definition = &mut self.program.definitions[initial];
        (definition.is_val, definition.docs) = (true, declaration.docs.clone());
        let entity = self.program.entities.push(Entity { initial, flow });
        declare(
            &mut self.scopes[place.module].entities,
            name,
            entity,
            is_exported,
            self.diagnostics,
        );
    }

    pub fn resolve_entity_types(&mut self) {
        for id in self.program.entities.ids() {
            let initial = self.program.entities[id].initial;
            let Some(DeclarationKind::Entity(name, entity)) =
                self.definitions[initial].defined.map(|it| &it.kind)
            else {
                continue;
            };
            let scheme = self.scheme(&entity.ty, self.program.definitions[initial].module);
            let is_joinable = matches!(scheme.ty.head(), Head::List | Head::Option | Head::Error);
            match (entity.flow, &entity.initial) {
                _ if !scheme.params.is_empty() => {
                    self.diagnostics
                        .error(entity.ty.span, "an entity has one type, without variables");
                }
                (Flow::Emitted, _) if !is_joinable => {
                    self.diagnostics
                        .error(entity.ty.span, "an emitted entity is a list or an option")
                        .help("lists are appended, and of options the first `SOME` stays");
                }
                (Flow::Emitted, Some(value)) => {
                    self.diagnostics.error(
                        value.span,
                        "an emitted entity starts empty, and has no initial value",
                    );
                }
                (Flow::Emitted, None) => {
                    self.program.definitions[initial].body = Body::Rules(vec![
                        Rule::blank(name.span).giving(vec![Exp::empty(&scheme.ty)]),
                    ])
                }
                (_, None) => {
                    self.diagnostics
                        .error(name.span, format!("the entity `{name}` needs an initial value"))
                        .help("add `= value`");
                }
                (_, Some(_)) => {}
            }
            let definition = &mut self.program.definitions[initial];
            (definition.scheme, definition.signature) = (scheme, Some(entity.ty.span));
        }
    }
}
