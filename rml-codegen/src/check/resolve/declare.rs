//! Enters the declarations of a module into its scope, so that their order does not matter.

use super::scope::{Entry, Scope, TypeName, Value, declare};
use super::{AliasState, PendingAlias, PendingDefinition, Place, Resolver};
use crate::base::diagnostic::count;
use crate::base::limits;
use crate::program::types::{BUILT_IN, Bounds, Head, Ty, TypeParam};
use crate::program::{
    Body, Case, DataId, Datatype, DefId, Definition, Judgement, LIBRARY, Module, ModuleId, Role,
    RustItem, State, Visibility, library,
};
use crate::syntax::{self, Declaration, DeclarationKind as Kind, Equality, Literal, Name, Text};

impl<'a> Resolver<'a> {
    pub fn declare_module(&mut self, module: ModuleId) {
        let loaded = &self.loaded[module];
        let (header, body) = (loaded.syntax.header.as_ref(), &loaded.syntax.body);
        let interface = header.map_or(&[][..], |header| &header.interface);
        let is_interface_only =
            body.iter().all(|declaration| matches!(declaration.kind, Kind::Import { .. }))
                && interface
                    .iter()
                    .any(|item| matches!(item.kind, Kind::Signature { .. } | Kind::Abstract(..)));
        let docs = header.map(|header| header.docs.clone()).unwrap_or_default();
        self.program.modules.push(Module {
            name: loaded.name.clone(),
            docs,
            is_interface_only,
            binding: None,
        });
        self.scopes.push(Scope::default());
        self.declare_imports(module);
        self.declare_openings(module);

        let first_datatype = self.program.datatypes.len();
        let first_definition = self.program.definitions.len();
        for declaration in interface {
            self.declare(declaration, Place { module, in_interface: true }, true);
        }
        for declaration in body {
            self.declare(declaration, Place { module, in_interface: false }, header.is_none());
        }
        for data in self.program.datatypes.ids().skip(first_datatype) {
            self.check_completed(data, is_interface_only);
        }
        for definition in self.program.definitions.ids().skip(first_definition) {
            self.check_defined(definition, is_interface_only);
        }
        if module == LIBRARY {
            self.declare_built_ins();
        }
    }

    fn declare(&mut self, declaration: &'a Declaration, place: Place, is_exported: bool) {
        let module = place.module;
        match &declaration.kind {
            Kind::Import { .. }
            | Kind::ExternModule(..)
            | Kind::Extension(..)
            | Kind::DatatypeExtension(_) => {}
            Kind::Dynamic(name, _) | Kind::Context(name, _) => {
                self.declare_grammar(declaration, name, place, is_exported)
            }
            Kind::Reduction(name, reduction) => {
                let number = self.declare_steps(name, &reduction.ty, module, Role::Derived);
                if let Some(number) = number {
                    self.reductions.push((number, reduction));
                }
            }
            Kind::Transition(name, ty) => {
                self.declare_steps(name, ty, module, Role::Transition);
            }
            Kind::Entity(name, entity) => {
                self.declare_entity(declaration, name, entity.flow, place, is_exported)
            }
            Kind::Alias(name, ty) => {
                if let Some(data) = self.abstract_type(&name.name, module) {
                    let message = format!("the abstract type `{}` needs a `datatype`", name.name);
                    let error = self
                        .diagnostics
                        .error(name.name.span, message)
                        .label("this is only an abbreviation");
                    error.note(
                        self.program.datatypes[data].name.span,
                        "the interface declares it here",
                    );
                    // It draws no second error for being incomplete.
                    self.program.datatypes[data].visibility = Visibility::Public;
                    return;
                }
                let alias = TypeName::Alias(self.aliases.len());
                declare(
                    &mut self.scopes[module].types,
                    &name.name,
                    alias,
                    is_exported,
                    self.diagnostics,
                );
                self.aliases.push(PendingAlias {
                    place,
                    declaration,
                    name,
                    ty,
                    state: AliasState::Waiting,
                });
            }
            Kind::Abstract(name, equality) => {
                let data = self.datatype(declaration, name, place, is_exported);
                self.program.datatypes[data].visibility = Visibility::Abstract(*equality);
            }
            Kind::Datatype { name, constructors, modifiers, attributes } => {
                let data = self.datatype(declaration, name, place, is_exported);
                let datatype = &mut self.program.datatypes[data];
                (datatype.is_cyclic, datatype.is_located) =
                    (modifiers.is_cyclic, modifiers.is_located);
                datatype.attributes = attributes.clone();
                self.constructors[data] = vec![(place, name, constructors)];
                for (index, constructor) in constructors.iter().enumerate() {
                    let value = Value::Constructor(Case::Variant(data, index));
                    declare(
                        &mut self.scopes[module].values,
                        &constructor.name,
                        value,
                        is_exported,
                        self.diagnostics,
                    );
                }
            }
            Kind::ExternType(name, equality, path, traits) => {
                self.check_rust_path(path, true);
                let data = self.datatype(declaration, name, place, is_exported);
                let datatype = &mut self.program.datatypes[data];
                datatype.external = Some((RustItem::At(path.clone()), *equality));
                datatype.traits = traits.clone();
            }
            Kind::ExternState(name, rust_type) => {
                self.check_rust_path(rust_type, true);
                let state = State { name: name.clone(), rust_type: rust_type.clone() };
                let (states, state) =
                    (&mut self.scopes[module].states, self.program.states.push(state));
                // A header cannot declare one, and it hides nothing.
                declare(states, name, state, true, self.diagnostics);
            }
            Kind::Signature { name, ty, is_relation } => {
                let definition = self.definition(declaration, name, place, true);
                self.program.definitions[definition].is_val = !is_relation;
                self.definitions[definition].specified = Some((ty, *is_relation));
            }
            Kind::Val(name, _)
            | Kind::Relation(name, ..)
            | Kind::Judgement(name, _)
            | Kind::ExternRelation(name, ..) => {
                let id = self.definition(declaration, name, place, is_exported);
                self.definitions[id].defined = Some(declaration);
                let is_val = matches!(declaration.kind, Kind::Val(..));
                if let Some((ty, true)) = self.definitions[id].specified.filter(|_| is_val) {
                    let error = self
                        .diagnostics
                        .error(name.span, format!("`{name}` must be a relation, not a val"));
                    error.note(ty.span, "the interface declares it here");
                }
                self.program.definitions[id].is_val = is_val;
                if let Kind::Judgement(_, judgement) = &declaration.kind {
                    self.groups.entry((module, judgement.group)).or_default().push(id);
                    self.program.definitions[id].judgement = Some(Judgement::new(judgement.shape));
                }
                if let Kind::ExternRelation(_, _, syntax::Extern { path, is_pure, .. }) =
                    &declaration.kind
                {
                    self.program.definitions[id].is_pure = *is_pure;
                    self.check_rust_path(path, false);
                    self.program.definitions[id].body = Body::Extern(RustItem::At(path.clone()));
                }
            }
        }
    }

    /// The abstract type of this name, if the body has yet to complete it.
    fn abstract_type(&self, name: &Name, module: ModuleId) -> Option<DataId> {
        let TypeName::Data(data) = self.scopes[module].types.get(&name.text)?.meaning else {
            return None;
        };
        let Datatype { external, context, .. } = &self.program.datatypes[data];
        (self.constructors[data].is_empty() && external.is_none() && context.is_none())
            .then_some(data)
    }

    fn datatype(
        &mut self,
        declaration: &Declaration,
        name: &syntax::TypeName,
        place: Place,
        is_exported: bool,
    ) -> DataId {
        let params = self.type_params(name);
        if let Some(data) =
            self.abstract_type(&name.name, place.module).filter(|_| !place.in_interface)
        {
            let datatype = &mut self.program.datatypes[data];
            if datatype.params.len() != params.len() {
                let message = format!(
                    "`{}` must have {}",
                    name.name,
                    count(datatype.params.len(), "parameter")
                );
                self.diagnostics
                    .error(name.name.span, message)
                    .note(datatype.name.span, "as in the interface");
            }
            datatype.params = params;
            datatype.docs.extend_from_slice(&declaration.docs);
            return data;
        }
        self.constructors.push(Vec::new());
        let data = self.program.datatypes.push(Datatype {
            docs: declaration.docs.clone(),
            visibility: if is_exported { Visibility::Public } else { Visibility::Private },
            ..Datatype::new(name.name.clone(), place.module, params)
        });
        declare(
            &mut self.scopes[place.module].types,
            &name.name,
            TypeName::Data(data),
            is_exported,
            self.diagnostics,
        );
        data
    }

    pub fn type_params(&mut self, name: &syntax::TypeName) -> Vec<TypeParam> {
        let mut params = Vec::<TypeParam>::new();
        for param in name.params.iter().take(limits::WIDTH) {
            if params.iter().any(|earlier| earlier.name == param.text) {
                self.diagnostics.error(param.span, format!("`{param}` is a parameter twice"));
            }
            params.push(TypeParam { name: param.text.clone(), bounds: Bounds::default() });
        }
        params
    }

    fn definition(
        &mut self,
        declaration: &Declaration,
        name: &Name,
        place: Place,
        is_exported: bool,
    ) -> DefId {
        let values = &mut self.scopes[place.module].values;
        if let Some(Entry { meaning: Value::Definition(id), span, .. }) = values.get_mut(&name.text)
            && !place.in_interface
            && self.definitions[*id].defined.is_none()
        {
            *span = name.span;
            let definition = &mut self.program.definitions[*id];
            definition.name = name.clone();
            definition.docs.extend_from_slice(&declaration.docs);
            return *id;
        }
        self.definitions.push(PendingDefinition::default());
        let id = self.program.definitions.push(Definition {
            docs: declaration.docs.clone(),
            ..Definition::new(
                name.clone(),
                place.module,
                Ty::plain(Head::Error).into(),
                Role::Plain,
            )
        });
        declare(values, name, Value::Definition(id), is_exported, self.diagnostics);
        id
    }

    fn check_completed(&mut self, data: DataId, is_interface_only: bool) {
        let datatype = &mut self.program.datatypes[data];
        let Visibility::Abstract(equality) = datatype.visibility else { return };
        if is_interface_only {
            let equality = if equality == Equality::Promised { equality } else { Equality::Never };
            datatype.external = Some((RustItem::InBoundModule, equality));
        } else if self.constructors[data].is_empty() && datatype.external.is_none() {
            let message =
                format!("the body has no `datatype` for the abstract type `{}`", datatype.name);
            self.diagnostics.error(datatype.name.span, message);
        }
    }

    fn check_defined(&mut self, id: DefId, is_interface_only: bool) {
        let definition = &mut self.program.definitions[id];
        if definition.role != Role::Plain {
            return;
        }
        if definition.module == LIBRARY {
            definition.body = Body::Builtin(library::find(&definition.name.text));
        } else if is_interface_only {
            definition.body = Body::Extern(RustItem::InBoundModule);
        } else if self.definitions[id].defined.is_none() && !self.diagnostics.is_full() {
            let private = self.scopes[definition.module]
                .values
                .iter()
                .filter(|(_, entry)| !entry.is_exported);
            let name = &definition.name;
            self.diagnostics
                .error(
                    name.span,
                    format!("the interface declares `{name}`, but the body does not define it"),
                )
                .suggest(&name.text, private.map(|(name, _)| &**name));
        }
    }

    pub fn check_rust_path(&mut self, path: &Text, is_type: bool) {
        if !super::is_rust_path(&path.text, is_type) {
            self.diagnostics
                .error(path.span, "this is not a Rust path")
                .help("write one like \"crate::util::name\"");
        }
    }

    pub fn hide_internal_built_ins(&mut self) {
        let definitions = &self.program.definitions;
        self.scopes[LIBRARY].values.retain(|_, entry| {
            !matches!(entry.meaning, Value::Definition(id) if definitions[id].is_internal())
        });
    }

    fn declare_built_ins(&mut self) {
        let span = self.loaded[LIBRARY].name.span;
        let scope = &mut self.scopes[LIBRARY];
        for (name, head, arity) in BUILT_IN {
            scope.types.insert(
                name.into(),
                Entry { meaning: TypeName::BuiltIn(head, arity), span, is_exported: true },
            );
        }
        let [yes, no] = [true, false].map(|truth| Case::Literal(Literal::Bool(truth)));
        let constructors = [
            ("true", yes),
            ("false", no),
            ("nil", Case::Nil),
            ("cons", Case::Cons),
            ("NONE", Case::None),
            ("SOME", Case::Some),
        ];
        let constructors =
            constructors.map(|(name, case)| (name.to_owned(), Value::Constructor(case)));
        let aliases = scope
            .values
            .iter()
            .map(|(name, entry)| (library::camel_case(name), entry.meaning.clone()));
        for (name, meaning) in aliases.chain(constructors).collect::<Vec<_>>() {
            scope.values.insert(name.into(), Entry { meaning, span, is_exported: true });
        }
    }
}
