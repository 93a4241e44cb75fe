//! Resolves types, with abbreviations written out.

use std::rc::Rc;

use super::scope::TypeName;
use super::{AliasState, Place, Resolver};
use crate::base::diagnostic::count;
use crate::base::limits;
use crate::base::source::Span;
use crate::program::types::{Ability, Bounds, Head, Scheme, Ty, TypeParam};
use crate::program::{Alias, Constructor, DefId, Export, LIBRARY, ModuleId, Role, library};
use crate::syntax::{DeclarationKind, Judgement, Name, Path, Type, TypeKind};

/// The type variables in scope.
struct Variables {
    params: Vec<TypeParam>,
    /// In a signature, a variable is declared by being used.
    is_open: bool,
}

impl Resolver<'_> {
    pub fn resolve_aliases(&mut self) {
        for index in 0..self.aliases.len() {
            let name = self.aliases[index].name.name.clone();
            let scheme = self.alias(index, name.span);
            let (place, docs) =
                (self.aliases[index].place, self.aliases[index].declaration.docs.clone());
            let is_exported = self.scopes[place.module].types[&name.text].is_exported;
            self.program.aliases.push(Alias {
                name,
                module: place.module,
                docs,
                scheme,
                is_exported,
            });
        }
    }

    fn alias(&mut self, index: usize, used_at: Span) -> Scheme {
        let alias = &mut self.aliases[index];
        let (name, ty, place) = (alias.name, alias.ty, alias.place);
        match &alias.state {
            AliasState::Done(scheme) => return scheme.clone(),
            AliasState::Waiting => alias.state = AliasState::Expanding,
            AliasState::Expanding => {
                let message =
                    format!("the abbreviation `{}` stands for a type that contains it", name.name);
                let error = self
                    .diagnostics
                    .error(used_at, message)
                    .help("only a `datatype` can be recursive");
                error.note(name.name.span, "it is declared here");
                return Ty::plain(Head::Error).into();
            }
        }
        let mut variables = Variables { params: self.type_params(name), is_open: false };
        let ty = self.ty(ty, place, &mut variables);
        let scheme = Scheme::new(variables.params, ty);
        self.aliases[index].state = AliasState::Done(scheme.clone());
        scheme
    }

    pub fn resolve_constructors(&mut self) {
        for data in self.constructors.ids() {
            for (place, name, constructors) in self.constructors[data].clone() {
                let param =
                    |name: &Name| TypeParam { name: name.text.clone(), bounds: Bounds::default() };
                let mut variables = Variables {
                    params: name.params.iter().take(limits::WIDTH).map(param).collect(),
                    is_open: false,
                };
                for constructor in constructors {
                    let constructor = Constructor {
                        name: constructor.name.clone(),
                        docs: constructor.docs.clone(),
                        fields: self.types(&constructor.fields, place, &mut variables),
                        labels: self.labels(&constructor.fields),
                        attributes: constructor.attributes.clone(),
                    };
                    self.program.datatypes[data].constructors.push(constructor);
                }
            }
        }
    }

    fn labels(&mut self, types: &[Type]) -> Vec<Option<Rc<str>>> {
        let mut labels = Vec::new();
        for label in types.iter().map(|ty| ty.label.as_ref()) {
            if let Some(label) = label.filter(|label| labels.contains(&Some(label.text.clone()))) {
                self.diagnostics.error(label.span, format!("two fields are named `{label}`"));
            }
            labels.push(label.map(|label| label.text.clone()));
        }
        labels
    }

    pub fn resolve_signatures(&mut self, id: DefId) {
        let definition = &self.program.definitions[id];
        let is_declared = matches!(
            self.definitions[id].defined.map(|it| &it.kind),
            Some(DeclarationKind::Relation(..))
        );
        if definition.role != Role::Plain && !is_declared {
            return;
        }
        let (module, is_exported) = (
            definition.module,
            self.scopes[definition.module].values[&definition.name.text].is_exported,
        );
        let specified = self.definitions[id].specified.map(|(ty, is_relation)| {
            (self.signature(id, ty, is_relation, Place { module, in_interface: true }), ty.span)
        });
        let declared = match self.definitions[id].defined.map(|declaration| &declaration.kind) {
            Some(
                DeclarationKind::Relation(_, Some(ty), _)
                | DeclarationKind::Judgement(_, Judgement { ty, .. })
                | DeclarationKind::ExternRelation(_, ty, _),
            ) => {
                Some((self.signature(id, ty, true, Place { module, in_interface: false }), ty.span))
            }
            Some(_) => None,
            None => specified.clone(),
        };
        if let Some(DeclarationKind::ExternRelation(name, _, external)) =
            self.definitions[id].defined.map(|it| &it.kind)
        {
            if external.is_pure && !external.states.is_empty() {
                self.diagnostics.error(name.span, "a pure extern cannot take a state of the host");
            }
            for path in &external.states {
                let state = self.state(path, module);
                if state.is_some_and(|it| self.program.definitions[id].states.contains(&it)) {
                    self.diagnostics.error(path.span(), format!("`{path}` is named twice"));
                }
                self.program.definitions[id].states.extend(state);
            }
        }
        let definition = &mut self.program.definitions[id];
        if let Some((scheme, span)) = declared {
            (definition.scheme, definition.signature) = (scheme, Some(span));
        }
        let (scheme, signature) = match specified.filter(|_| module != LIBRARY) {
            Some((scheme, span)) => (scheme, Some(span)),
            None => (definition.scheme.clone(), None),
        };
        definition.export =
            is_exported.then_some(Export { scheme, type_args: Vec::new(), signature });
    }

    fn signature(&mut self, id: DefId, syntax: &Type, is_relation: bool, place: Place) -> Scheme {
        let mut variables = Variables { params: Vec::new(), is_open: true };
        let (syntax, error) = if is_relation { syntax.without_raises() } else { (syntax, None) };
        let mut ty = self.ty(syntax, place, &mut variables);
        let declared = variables.params.len();
        let mut raises = error.map(|error| self.ty(error, place, &mut variables));
        if let (Some(error), Some(param)) = (error, variables.params.get(declared)) {
            let message = format!("`{}` occurs only in the type of the errors", param.name);
            self.diagnostics
                .error(error.span, message)
                .help("a call could not tell which type it is");
            raises = Some(Ty::plain(Head::Error));
        }
        if is_relation && !matches!(ty.head(), Head::Relation { .. } | Head::Error) {
            let error = self.diagnostics.error(syntax.span, "this is not the type of a relation");
            error.help("write the arguments and the results: `(int, int) => int`, or `int => ()`");
            ty = Ty::plain(Head::Error);
        }
        if let TypeKind::Relation(inputs, outputs) = &syntax.kind
            && inputs.iter().chain(outputs).any(|ty| ty.label.is_some())
        {
            self.definitions[id].labels = [self.labels(inputs), self.labels(outputs)];
        }
        // An abbreviation may have dropped or reordered variables.
        let mut order = Vec::new();
        ty.for_each_param(&mut |index| {
            if !order.contains(&index) {
                order.push(index);
            }
        });
        let position =
            |index| Head::Param(order.iter().position(|&seen| seen == index).unwrap_or(0));
        let renumbered: Vec<_> =
            (0..variables.params.len()).map(|index| Ty::plain(position(index))).collect();
        let params = order.iter().map(|&index| variables.params[index].clone()).collect();
        Scheme {
            params,
            ty: ty.substitute(&renumbered),
            raises: raises.map(|it| it.substitute(&renumbered)),
        }
    }

    /// A type in a rule or a declaration, whose variables need no declaring.
    pub fn scheme(&mut self, syntax: &Type, module: ModuleId) -> Scheme {
        let mut variables = Variables { params: Vec::new(), is_open: true };
        let ty = self.ty(syntax, Place { module, in_interface: false }, &mut variables);
        Scheme::new(variables.params, ty)
    }

    fn types(&mut self, types: &[Type], place: Place, variables: &mut Variables) -> Vec<Ty> {
        types.iter().map(|ty| self.ty(ty, place, variables)).collect()
    }

    fn ty(&mut self, syntax: &Type, place: Place, variables: &mut Variables) -> Ty {
        let ty = match &syntax.kind {
            TypeKind::Variable(name) => self.type_variable(name, place, variables),
            TypeKind::Applied(args, path) => {
                let args = self.types(args, place, variables);
                self.applied(path, args, place)
            }
            TypeKind::Product(types) => {
                Some(Ty::new(Head::Tuple, self.types(types, place, variables)))
            }
            TypeKind::Abstraction(types) => {
                Some(Ty::new(Head::Abs, self.types(types, place, variables)))
            }
            TypeKind::Relation(inputs, outputs) => Some(Ty::relation(
                self.types(inputs, place, variables),
                self.types(outputs, place, variables),
            )),
            TypeKind::Raises(both) => {
                self.diagnostics
                    .error(both[1].span, "`raises` can only end the signature of a relation")
                    .help("a relation that raises is no value; pass one that gives an `outcome`");
                None
            }
            TypeKind::Group(types) => match types.as_slice() {
                [] => Some(Ty::unit()),
                [only] => Some(self.ty(only, place, variables)),
                _ => {
                    let error = self
                        .diagnostics
                        .error(syntax.span, "a sequence of types cannot stand here");
                    error.help("a tuple type is written with `*`: `int * string`");
                    None
                }
            },
        };
        if ty.as_ref().is_some_and(Ty::is_too_large) {
            let (size, depth) = (limits::TYPE_SIZE, limits::TYPE_DEPTH);
            let error = self.diagnostics.error(syntax.span, "this type is too large");
            error.help(format!("written out, a type may have {size} parts and {depth} levels"));
        }
        ty.filter(|ty| !ty.is_too_large()).unwrap_or_else(|| Ty::plain(Head::Error))
    }

    fn type_variable(
        &mut self,
        name: &Name,
        place: Place,
        variables: &mut Variables,
    ) -> Option<Ty> {
        if let Some(index) = variables.params.iter().position(|param| param.name == name.text) {
            return Some(Ty::plain(Head::Param(index)));
        }
        if !variables.is_open {
            let error = self
                .diagnostics
                .error(name.span, format!("`{name}` is not a parameter of this type"));
            error.help(format!(
                "parameters stand before the type's name: `datatype {name} t = ...`"
            ));
            return None;
        }
        let mut bounds = Bounds::default();
        let declared = library::ability_of(&name.text).filter(|_| place.module == LIBRARY);
        if let Some(ability) = declared.or(name.text.starts_with("''").then_some(Ability::Equality))
        {
            bounds.add(ability);
        }
        variables.params.push(TypeParam { name: name.text.clone(), bounds });
        Some(Ty::plain(Head::Param(variables.params.len() - 1)))
    }

    fn applied(&mut self, path: &Path, args: Vec<Ty>, place: Place) -> Option<Ty> {
        let plain = |head, arity| (Ty::new(head, Ty::params(arity)), arity);
        let (general, arity) = match self.type_name(path, place)? {
            TypeName::BuiltIn(head, arity) => plain(head, arity),
            TypeName::Data(data) => {
                plain(Head::Data(data), self.program.datatypes[data].params.len())
            }
            TypeName::Dynamic(id) => {
                let error = self
                    .diagnostics
                    .error(path.span(), format!("`{path}` is a dynamic, not a type"));
                error.note(self.program.definitions[id].name.span, "it is declared here");
                return None;
            }
            TypeName::Alias(index) => {
                let scheme = self.alias(index, path.span());
                (scheme.ty, scheme.params.len())
            }
        };
        if args.len() == arity {
            return Some(general.substitute(&args));
        }
        if general.head() != Head::Error {
            let message = format!(
                "`{path}` takes {}, but is given {}",
                count(arity, "type argument"),
                args.len()
            );
            let error = self.diagnostics.error(path.span(), message);
            if arity == 1 && args.len() > 1 {
                error.help(format!("for one tuple, write `(a * b) {path}`"));
            }
        }
        None
    }
}
