//! Names every item. Exported items choose first, so that nothing private can change their names.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;

use super::ident;
use super::implicit::Implicit;
use super::spelling::{Namespace, Style};
use super::stepping::SteppingNames;
use super::usage::resolves_results;
use crate::base::ids::Table;
use crate::ir::{FnId, Passing};
use crate::optimise::Compiled;
use crate::program::types::{Scheme, Ty};
use crate::program::{
    Abilities, Body, Constructor, DataId, DefId, EntityId, LIBRARY, ModuleId, Program, Reduction,
    Role, RustItem, Visibility,
};

pub struct Names {
    pub wrapper: Ident,
    /// The type whose methods call the user's Rust functions.
    pub host: Ident,
    pub modules: Table<ModuleId, Ident>,
    pub datatypes: BTreeMap<DataId, Ident>,
    pub aliases: BTreeMap<usize, Ident>,
    /// For each constructor, its variant and its function; then those of the variant for a span.
    pub constructors: Table<DataId, Vec<(Ident, Ident)>>,
    pub public: BTreeMap<DefId, Ident>,
    /// The same as the public name, where the function needs no wrapper.
    pub functions: BTreeMap<FnId, Ident>,
    /// The functions that give a relation as a value.
    pub values: BTreeMap<FnId, Ident>,
    pub stepping: BTreeMap<DefId, SteppingNames>,
    /// For each exported dynamic, the function that gives its strategy.
    pub strategies: BTreeMap<DefId, Ident>,
    /// The struct of the entities, its fields, and the one that stands for those to come.
    pub entities: Ident,
    pub entity_fields: Table<EntityId, Ident>,
    pub entities_marker: Ident,
    pub entity_forms: BTreeMap<DefId, Ident>,
    /// The words of the paths to the user's items, which no name in a shim may hide.
    pub in_extern_paths: Namespace,
    pub types_in: Table<ModuleId, Namespace>,
    pub functions_in: Table<ModuleId, Namespace>,
}

impl Names {
    pub fn new(
        compiled: &Compiled,
        abilities: &Abilities<'_>,
        implicit: &Table<FnId, Implicit>,
        root: ModuleId,
        values: &BTreeSet<FnId>,
    ) -> Self {
        let program = &compiled.program;
        let mut taken = Namespace::default();
        let modules = module_names(program, root, &mut taken);
        let wrapper = wrapper_name(program, root);
        let mut names = Self {
            host: wrapper.clone(),
            entities: wrapper.clone(),
            entity_fields: entity_fields(program),
            entities_marker: ident("__further"),
            entity_forms: BTreeMap::new(),
            wrapper,
            modules,
            datatypes: BTreeMap::new(),
            aliases: BTreeMap::new(),
            constructors: program
                .datatypes
                .ids()
                .map(|data| constructor_names(program, data))
                .collect(),
            public: BTreeMap::new(),
            functions: BTreeMap::new(),
            values: BTreeMap::new(),
            stepping: BTreeMap::new(),
            strategies: BTreeMap::new(),
            in_extern_paths: words_of_extern_paths(program),
            types_in: program.modules.map(|_| taken.clone()),
            functions_in: program.modules.map(|_| Namespace::default()),
        };
        names.name_types(program, root);
        names.host = names.types_in[root].name(Style::UpperCamel, "Externs");
        names.name_functions(compiled, abilities, implicit, root, values);
        names
    }

    fn name_types(&mut self, program: &Program, root: ModuleId) {
        let datatypes = program.datatypes.iter().map(|(data, datatype)| {
            let is_hidden = matches!(
                datatype.visibility,
                Visibility::Private | Visibility::Internal | Visibility::Derived
            );
            (
                (is_hidden, if datatype.module == LIBRARY { root } else { datatype.module }),
                &datatype.name,
                Ok(data),
            )
        });
        let aliases =
            program.aliases.iter().enumerate().map(|(index, alias)| {
                ((!alias.is_exported, alias.module), &alias.name, Err(index))
            });
        let mut all: Vec<_> = datatypes.chain(aliases).collect();
        all.sort_by_key(|(group, name, _)| (*group, name.span));
        let is_taken = all.iter().any(|(group, name, _)| {
            *group == (false, root) && Style::UpperCamel.spell(&name.text) == "Entities"
        });
        if program.entities.len() > 0 {
            self.entities = self.types_in[root]
                .name(Style::UpperCamel, if is_taken { "AllEntities" } else { "Entities" });
        }
        for group in all.chunk_by(|a, b| a.0 == b.0) {
            let texts: Vec<_> = group.iter().map(|(_, name, _)| &*name.text).collect();
            for (name, (_, _, item)) in
                self.types_in[group[0].0.1].names(Style::UpperCamel, &texts).into_iter().zip(group)
            {
                match *item {
                    Ok(data) => self.datatypes.insert(data, name),
                    Err(alias) => self.aliases.insert(alias, name),
                };
            }
        }
    }

    fn name_functions(
        &mut self,
        compiled: &Compiled,
        abilities: &Abilities<'_>,
        implicit: &Table<FnId, Implicit>,
        root: ModuleId,
        values: &BTreeSet<FnId>,
    ) {
        let definitions = &compiled.program.definitions;
        let mut exported: Vec<_> = definitions
            .iter()
            .filter(|(_, it)| {
                it.export.is_some() && it.module != LIBRARY && it.role != Role::EntityForm
            })
            .collect();
        exported.sort_by_key(|(id, it)| it.copy_of.unwrap_or(*id));
        for group in exported.chunk_by(|a, b| a.1.module == b.1.module) {
            let texts: Vec<_> =
                group.iter().map(|(_, definition)| &*definition.name.text).collect();
            let names = self.functions_in[group[0].1.module].names(Style::Snake, &texts);
            self.public.extend(group.iter().map(|(id, _)| *id).zip(names));
        }
        let mut after = |id: DefId, suffix: &str| {
            self.functions_in[definitions[id].module]
                .name(Style::Snake, &format!("{}_{suffix}", definitions[id].name))
        };
        self.entity_forms =
            compiled.program.entity_forms.keys().map(|&id| (id, after(id, "with"))).collect();
        for (Reduction { step, .. }, _) in compiled.program.steppers() {
            let has_entities =
                compiled.program.entities.len() > 0 && definitions[*step].role == Role::Transition;
            let [steps, trace] = ["steps", "trace"].map(|suffix| after(*step, suffix));
            let with_entities =
                has_entities.then(|| ["all_with", "trace_with"].map(|suffix| after(*step, suffix)));
            let [from_state, stepper] =
                ["from_state", "stepper"].map(|suffix| after(*step, suffix));
            self.stepping
                .insert(*step, SteppingNames { steps, trace, with_entities, from_state, stepper });
        }
        for (&id, form) in &compiled.program.entity_forms {
            self.public.extend(form.relation.map(|relation| (relation, after(id, "entities"))));
        }
        for &id in &compiled.program.exported_dynamics {
            let (module, text) = (definitions[id].module, format!("any_{}", definitions[id].name));
            self.strategies.insert(id, self.functions_in[module].name(Style::Snake, &text));
        }
        for (id, function) in compiled.functions.iter().filter(|(id, _)| compiled.is_used[*id]) {
            let namespace = &mut self.functions_in
                [if function.module == LIBRARY { root } else { function.module }];
            let text = &definitions[function.origin].name.text;
            let name =
                match self.public.get(&function.origin).filter(|_| function.suffix.is_empty()) {
                    Some(public)
                        if has_public_signature(
                            compiled,
                            abilities,
                            &implicit[id],
                            function.origin,
                        ) =>
                    {
                        public.clone()
                    }
                    Some(_) => namespace.name(Style::Snake, &format!("{text}_inner")),
                    None if function.module == LIBRARY => ident(text),
                    None => namespace.name(Style::Snake, &format!("{text}_{}", function.suffix)),
                };
            self.functions.insert(id, name);
            if values.contains(&id) {
                self.values.insert(id, namespace.name(Style::Snake, &format!("{text}_value")));
            }
        }
    }
}

/// Whether the function, as optimised, is just what the definition's type promises to Rust.
fn has_public_signature(
    compiled: &Compiled,
    abilities: &Abilities<'_>,
    implicit: &Implicit,
    id: DefId,
) -> bool {
    let (definition, function) =
        (&compiled.program.definitions[id], &compiled.functions[id.into()]);
    let Some(export) = &definition.export else { return false };
    export.type_args == Ty::params(export.scheme.params.len())
        && !resolves_results(abilities, definition)
        && !implicit.has_place
        && export.scheme.params.iter().zip(&function.type_params).all(|(a, b)| a.bounds == b.bounds)
        && function.inputs().map(Passing::in_public).eq(function.passing.iter().copied())
        && (definition.is_val
            || (function.can_fail || implicit.error.is_some())
                && function.borrows_from.is_none()
                && !compiled.effects.of_definition(id).binds)
}

/// Entities of one name get that of their module before it, except the root's.
fn entity_fields(program: &Program) -> Table<EntityId, Ident> {
    let (vals, mut taken) =
        (program.entities.map(|entity| &program.definitions[entity.initial]), Namespace::default());
    vals.map(|val| {
        let is_shared = vals
            .values()
            .any(|other| other.module != val.module && other.name.text == val.name.text);
        let prefix = if is_shared && val.module != program.roots[0] {
            format!("{}_", program.modules[val.module].name)
        } else {
            String::new()
        };
        taken.name(Style::Snake, &format!("{prefix}{}", val.name))
    })
}

fn words_of_extern_paths(program: &Program) -> Namespace {
    let types = program.datatypes.values().filter_map(|it| Some(&it.external.as_ref()?.0));
    let functions = program.definitions.values().filter_map(|it| match &it.body {
        Body::Extern(item) => Some(item),
        _ => None,
    });
    let mut words = Namespace::default();
    for item in types.chain(functions) {
        let RustItem::At(path) = item else { continue };
        for word in path.text.split(|c| !unicode_ident::is_xid_continue(c)) {
            words.reserve(word);
        }
    }
    words
}

fn module_names(
    program: &Program,
    root: ModuleId,
    taken: &mut Namespace,
) -> Table<ModuleId, Ident> {
    const CRATES: [&str; 6] = ["alloc", "core", "rml_runtime", "rt", "std", "clippy"];
    let imported: Vec<_> =
        program.modules.ids().filter(|&module| module != root && module != LIBRARY).collect();
    let texts: Vec<_> =
        imported.iter().map(|&module| &*program.modules[module].name.text).collect();
    let mut names = program.modules.map(|_| ident("self"));
    for (module, name) in imported.into_iter().zip(taken.names(Style::Snake, &texts)) {
        names[module] = if CRATES.iter().any(|known| name == known) {
            ident(&format!("{name}_"))
        } else {
            name
        };
    }
    names
}

/// Named after the root's first export, which a macro call beside it cannot have as well. A digest
/// of that export's shape tells it from one that a glob import brings in, and survives most edits.
fn wrapper_name(program: &Program, root: ModuleId) -> Ident {
    let text = |scheme: &Scheme| program.type_text(&scheme.ty, &scheme.params, root);
    let datatypes = program.datatypes.values().filter(|it| {
        it.module == root && matches!(it.visibility, Visibility::Public | Visibility::Abstract(_))
    });
    let datatypes = datatypes.map(|it| {
        (
            &it.name,
            it.constructors.iter().map(|constructor| &*constructor.name.text).collect::<String>(),
        )
    });
    let definitions = program
        .definitions
        .values()
        .filter(|it| it.module == root)
        .filter_map(|it| Some((&it.name, text(&it.export.as_ref()?.scheme))));
    let aliases = program
        .aliases
        .iter()
        .filter(|it| it.module == root && it.is_exported)
        .map(|it| (&it.name, text(&it.scheme)));
    let first = datatypes.chain(definitions).chain(aliases).min_by_key(|(name, _)| name.span);
    let (name, shape) = first
        .or(program.modules.values().last().map(|module| (&module.name, String::new())))
        .expect("a program has a module");
    let digest = shape
        .bytes()
        .fold(0_u16, |digest, byte| digest.wrapping_mul(257).wrapping_add(byte.into()));
    ident(&format!("__rml_{}_{digest:04x}", Style::Snake.spell(&name.text).trim_end_matches('_')))
}

fn constructor_names(program: &Program, data: DataId) -> Vec<(Ident, Ident)> {
    let datatype = &program.datatypes[data];
    // Variants and functions share a namespace, which shows in scripts without capitals.
    let mut namespace = Namespace::default();
    if datatype.is_located {
        namespace.names(Style::Snake, &["at", "bare", "span"]);
    }
    let mut names = |constructors: &[Constructor]| {
        let texts: Vec<_> =
            constructors.iter().map(|constructor| &*constructor.name.text).collect();
        let variants = namespace.names(Style::UpperCamel, &texts);
        variants.into_iter().zip(namespace.names(Style::Snake, &texts)).collect::<Vec<_>>()
    };
    // The variant for unknowns takes no name from the user's.
    let (written, added) = datatype.constructors.split_at(datatype.written().len());
    let located = datatype.is_located.then(|| {
        Constructor::new(
            crate::syntax::Name { text: "Located".into(), span: datatype.name.span },
            Vec::new(),
        )
    });
    [names(written), names(added), names(located.as_slice())].concat()
}
