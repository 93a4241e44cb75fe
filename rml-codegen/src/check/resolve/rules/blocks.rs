//! All the rules of a definition: its own, and those of the modules that extend it.

use super::{RuleResolver, Value};
use crate::base::limits;
use crate::check::resolve::Resolver;
use crate::check::resolve::extensions::Block;
use crate::check::resolve::scope::{Entry, TypeName};
use crate::check::resolve::strict::Strict;
use crate::program::{DefId, Pattern, Role, Rule};
use crate::syntax::{self, DeclarationKind, Head, Name};

/// The rules of a definition that has some.
pub fn resolve(resolver: &mut Resolver<'_>, id: DefId) -> Option<Vec<Rule>> {
    let module = resolver.program.definitions[id].module;
    let (own, group) = match &resolver.definitions[id].defined?.kind {
        DeclarationKind::Val(_, term) => {
            return Some(vec![RuleResolver::new(resolver, id, module).val(term)]);
        }
        DeclarationKind::Entity(_, entity) => {
            return Some(vec![
                RuleResolver::new(resolver, id, module).val(entity.initial.as_ref()?),
            ]);
        }
        DeclarationKind::Relation(_, _, rules)
        | DeclarationKind::Dynamic(_, rules)
        | DeclarationKind::Context(_, rules) => (rules, None),
        DeclarationKind::Judgement(_, judgement) => {
            (&judgement.rules, Some(resolver.groups[&(module, judgement.group)].clone()))
        }
        _ => return None,
    };
    let (mut rules, mut stricts, mut size, mut number) =
        (Vec::<(Rule, bool)>::new(), Vec::<Strict>::new(), 0, 0);
    for block in resolver.blocks(id, own) {
        let is_bound = bind_extended_name(resolver, id, block);
        for written in block.rules {
            let mut inner = RuleResolver::new(resolver, id, block.module);
            (inner.judgement, inner.size) = (group.clone().map(|group| (id, group)), size);
            let mut versions = inner.written(id, written);
            (size, number) = (inner.size, number + 1);
            if block.is_default {
                resolver.program.defaults.insert(written.span);
            }
            if let Head::Strict = written.head {
                let each =
                    versions.iter().filter_map(|ready| resolver.strict(ready)).collect::<Vec<_>>();
                for strict in each {
                    add_strict(resolver, id, strict, &mut stricts, &mut rules);
                }
                continue;
            }
            let definition = &resolver.program.definitions[id];
            if definition.role == Role::Transition && written.name.is_none() {
                let name = Name {
                    text: format!("{}.{number}", definition.name).into(),
                    span: written.conclusion,
                };
                for rule in &mut versions {
                    rule.name = Some(name.clone());
                }
            }
            rules.extend(versions.into_iter().map(|rule| (rule, true)));
        }
        unbind_extended_name(resolver, id, block, is_bound);
        if let Some(judgement) =
            resolver.program.definitions[id].judgement.as_mut().filter(|_| !block.is_default)
        {
            judgement.plain_rules = rules.len();
        }
    }
    if size > limits::RELATION_SIZE {
        let span = resolver.program.definitions[id].name.span;
        RuleResolver::new(resolver, id, module).too_large(span, "relation", limits::RELATION_SIZE);
    }
    for (rule, _) in rules.iter_mut().filter(|(_, is_written)| *is_written) {
        for strict in &stricts {
            strict.guard(rule);
        }
    }
    // One that only extensions give rules to has none without them.
    let definition = &resolver.program.definitions[id];
    if rules.is_empty() && definition.role != Role::Derived {
        let (span, inputs) =
            (definition.name.span, definition.scheme.ty.signature().unwrap_or_default().0);
        let arguments = vec![Pattern::wildcard(span); inputs.len()];
        return Some(vec![Rule { arguments, results: None, ..Rule::blank(span) }]);
    }
    Some(rules.into_iter().map(|it| it.0).collect())
}

fn add_strict(
    resolver: &mut Resolver<'_>,
    id: DefId,
    strict: Strict,
    stricts: &mut Vec<Strict>,
    rules: &mut Vec<(Rule, bool)>,
) {
    if let Some(first) = stricts.iter().find(|other| other.case == strict.case) {
        resolver
            .diagnostics
            .error(strict.span, "this constructor is `strict` twice")
            .note(first.span, "it is first here");
        return;
    }
    rules.extend(resolver.congruences(id, &strict).into_iter().map(|rule| (rule, false)));
    stricts.push(strict);
}

/// Within an extension, what it extends needs no module's name. Returns whether that has added a name.
fn bind_extended_name(resolver: &mut Resolver<'_>, id: DefId, block: Block<'_>) -> bool {
    let (definition, scope) =
        (&resolver.program.definitions[id], &mut resolver.scopes[block.module]);
    let (name, span) = (definition.name.text.clone(), definition.name.span);
    let (types, values) = (scope.types.len(), scope.values.len());
    match definition.role {
        Role::Dynamic => {
            scope.types.entry(name).or_insert(Entry {
                meaning: TypeName::Dynamic(id),
                span,
                is_exported: false,
            });
        }
        Role::Context { data, .. } => {
            scope.types.entry(name).or_insert(Entry {
                meaning: TypeName::Data(data),
                span,
                is_exported: false,
            });
        }
        _ => {
            scope.values.entry(name).or_insert(Entry {
                meaning: Value::Definition(id),
                span,
                is_exported: false,
            });
        }
    }
    (types, values) != (scope.types.len(), scope.values.len())
}

fn unbind_extended_name(resolver: &mut Resolver<'_>, id: DefId, block: Block<'_>, is_bound: bool) {
    let scope = &mut resolver.scopes[block.module];
    match resolver.program.definitions[id].role {
        _ if !is_bound => {}
        Role::Dynamic | Role::Context { .. } => {
            scope.types.pop();
        }
        _ => {
            scope.values.pop();
        }
    }
}

/// The versions of one rule of a reduction.
pub fn rewrite(resolver: &mut Resolver<'_>, id: DefId, rule: &syntax::Rule) -> Vec<Rule> {
    let module = resolver.program.definitions[id].module;
    RuleResolver::new(resolver, id, module).written(id, rule)
}

impl RuleResolver<'_, '_> {
    fn written(&mut self, id: DefId, rule: &syntax::Rule) -> Vec<Rule> {
        let name = self.resolver.program.definitions[id].name.clone();
        self.versions(rule.conclusion, |this| this.rule(id, &name, rule))
    }
}
