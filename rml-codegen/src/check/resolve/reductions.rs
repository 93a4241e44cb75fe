//! Declares dynamics and contexts, and makes a definition of each rule of a reduction.

use super::scope::{TypeName, Value, declare};
use super::{PendingDefinition, Place, Resolver, rules};
use crate::program::types::{Head, Ty};
use crate::program::{Body, Datatype, DefId, Definition, Derived, ModuleId, Reduction, Role};
use crate::syntax::{self, Declaration, DeclarationKind, Name, SUFFIXES};

impl<'a> Resolver<'a> {
    /// A definition that no name among the values refers to.
    pub fn hidden_definition(&mut self, name: Name, module: ModuleId, role: Role) -> DefId {
        self.definitions.push(PendingDefinition::default());
        self.program.definitions.push(Definition::new(
            name,
            module,
            Ty::plain(Head::Error).into(),
            role,
        ))
    }

    pub fn declare_grammar(
        &mut self,
        declaration: &'a Declaration,
        name: &Name,
        place: Place,
        is_exported: bool,
    ) {
        let id = self.hidden_definition(name.clone(), place.module, Role::Dynamic);
        self.definitions[id].defined = Some(declaration);
        let mut meaning = TypeName::Dynamic(id);
        if let DeclarationKind::Context(..) = declaration.kind {
            self.constructors.push(Vec::new());
            let data = self.program.datatypes.push(Datatype {
                docs: declaration.docs.clone(),
                context: Some(id),
                ..Datatype::new(name.clone(), place.module, Vec::new())
            });
            let plug = Name { text: format!("plug_{name}").into(), span: name.span };
            let plug = self.hidden_definition(plug, place.module, Role::Derived);
            self.program.definitions[plug].copy_of = Some(id);
            self.program.definitions[plug].signature = Some(name.span);
            self.program.definitions[id].role = Role::Context { data, plug };
            meaning = TypeName::Data(data);
        } else if is_exported {
            self.program.exported_dynamics.push(id);
        }
        declare(&mut self.scopes[place.module].types, name, meaning, is_exported, self.diagnostics);
    }

    /// Joins the three relations of a reduction or a transition, and returns its number.
    pub fn declare_steps(
        &mut self,
        name: &Name,
        ty: &syntax::Type,
        module: ModuleId,
        role: Role,
    ) -> Option<usize> {
        let own =
            |suffix| match self.scopes[module].values.get(&*format!("{name}{suffix}"))?.meaning {
                Value::Definition(id) if self.program.definitions[id].name.span == name.span => {
                    Some(id)
                }
                _ => None,
            };
        let [Some(step), Some(star), Some(all)] = SUFFIXES.map(own) else { return None };
        for (id, role) in [(step, role), (star, Role::Derived), (all, Role::Derived)] {
            self.program.definitions[id].role = role;
        }
        if ty.has_variables() {
            self.diagnostics
                .error(ty.span, "the terms that take steps need one type, without variables");
        }
        self.program.reductions.push(Reduction::new(
            step,
            Some(Derived { star, all }),
            Vec::new(),
            Vec::new(),
        ));
        Some(self.program.reductions.len() - 1)
    }

    pub fn resolve_reductions(&mut self) {
        for (number, reduction) in std::mem::take(&mut self.reductions) {
            let step = self.program.reductions[number].step;
            let (name, module) = (
                self.program.definitions[step].name.clone(),
                self.program.definitions[step].module,
            );
            let mut written: Vec<_> =
                reduction.axioms.iter().chain(&reduction.inferences).collect();
            written.sort_by_key(|rule| rule.span);
            let mut define = |rule: &syntax::Rule, is_at_root: bool| {
                let position = written.partition_point(|other| other.span <= rule.span);
                let unnamed =
                    Name { text: format!("{name}.{position}").into(), span: rule.conclusion };
                let id = self.hidden_definition(
                    rule.name.clone().unwrap_or(unnamed),
                    module,
                    Role::Rewrite,
                );
                if is_at_root {
                    self.program.definitions[id].scheme =
                        self.program.definitions[step].scheme.clone();
                    self.program.definitions[id].signature = Some(reduction.ty.span);
                }
                self.program.definitions[id].body = Body::Rules(rules::rewrite(self, id, rule));
                id
            };
            let axioms = reduction
                .axioms
                .iter()
                .map(|rule| define(rule, reduction.inferences.is_empty()))
                .collect();
            let inferences = reduction.inferences.iter().map(|rule| define(rule, true)).collect();
            let resolved = &mut self.program.reductions[number];
            (resolved.axioms, resolved.inferences) = (axioms, inferences);
        }
    }
}
