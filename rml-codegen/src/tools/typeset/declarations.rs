//! The declarations of a module, in the order in which they were written.

use std::collections::{HashMap, HashSet};

use super::Writer;
use super::document::{Block, Formula, Heading, Style};
use super::names::variable;
use super::rules::sequent;
use super::terms::{quoted, sort};
use super::types::declared;
use crate::syntax::{Declaration, DeclarationKind as D, Extended, Extern, Flow, Judgement, Module};
use crate::syntax::{Rule, Rules, Text, Type, TypeKind, TypeName};

/// What an interface says of something that the body defines. It is shown there.
#[derive(Default)]
struct Promise<'a> {
    comments: Vec<String>,
    ty: Option<&'a Type>,
}

impl Writer<'_> {
    pub fn module(&mut self, module: &Module) {
        let defined: HashSet<_> = module.body.iter().filter_map(key).collect();
        let mut promises = HashMap::new();
        if let Some(header) = &module.header {
            let comments = self.comments.through(header.name.span.end);
            self.prose(comments);
            for declaration in &header.interface {
                let Some(key) = key(declaration).filter(|key| defined.contains(key)) else {
                    self.declaration(std::slice::from_ref(declaration), Promise::default());
                    continue;
                };
                let ty =
                    if let D::Signature { ty, .. } = &declaration.kind { Some(ty) } else { None };
                promises.insert(
                    key,
                    Promise { comments: self.comments.through(declaration.span.end), ty },
                );
            }
        }
        for written in module.body.chunk_by(|a, b| a.span == b.span) {
            let promise = key(&written[0]).and_then(|key| promises.remove(&key));
            self.declaration(written, promise.unwrap_or_default());
        }
        let comments = self.comments.before(u32::MAX);
        self.prose(comments);
    }

    /// `written` is one declaration, after the relations that the parser has made of it.
    fn declaration(&mut self, written: &[Declaration], promise: Promise<'_>) {
        let Declaration { kind, span, .. } = &written[written.len() - 1];
        let (apart, adjacent) = self.comments.leading(span.start);
        self.prose(apart);
        let comments = [promise.comments, adjacent].concat();
        if let Some(heading) = self.heading(kind, promise.ty) {
            self.blocks.push(Block::Heading(heading));
        }
        self.prose(comments);
        match (kind, &written[0].kind) {
            (D::Reduction(_, reduction), _) => {
                let axioms = reduction.axioms.iter().map(|rule| (rule, "⟹"));
                let mut rules: Vec<_> =
                    axioms.chain(reduction.inferences.iter().map(|rule| (rule, "⟾"))).collect();
                rules.sort_by_key(|(rule, _)| rule.span.start);
                self.rules(&rules);
            }
            (D::Extension(Extended::Dynamic | Extended::Context, ..), _) => {
                self.definition(&written[0])
            }
            (_, D::Relation(.., rules) | D::Extension(.., rules)) => self.rules_and_defaults(rules),
            (D::Judgement(_, judgement), _) => self.rules_and_defaults(&judgement.rules),
            _ => self.definition(&written[0]),
        }
        let comments = self.comments.through(span.end);
        self.prose(comments);
    }

    fn heading(&self, kind: &D, promised: Option<&Type>) -> Option<Heading> {
        let steps = |ty: &Type, arrow| {
            let (term, error) = ty.without_raises();
            self.raising(Formula::joined([self.ty(term), self.ty(term)], arrow), error)
        };
        let (kind, name, form) = match kind {
            D::Relation(name, ty, _) => {
                let form = ty.as_ref().or(promised).map(|ty| self.ty(ty));
                ("relation", name.to_string(), form.unwrap_or_default())
            }
            D::Judgement(name, judgement) => ("judgement", name.to_string(), self.form(judgement)),
            D::Reduction(name, reduction) => {
                let arrow = if reduction.inferences.is_empty() { "⟹" } else { "⟾" };
                ("reduction", name.to_string(), steps(&reduction.ty, arrow))
            }
            D::Transition(name, ty) => ("transition", name.to_string(), steps(ty, "→")),
            D::Extension(extended, path, _) => {
                let kind = match extended {
                    Extended::Relation => "extend relation",
                    Extended::Judgement => "extend judgement",
                    Extended::Transition => "extend transition",
                    Extended::Dynamic | Extended::Context => return None,
                };
                (kind, path.to_string(), Formula::default())
            }
            _ => return None,
        };
        Some(Heading { kind, name, form })
    }

    fn form(&self, judgement: &Judgement) -> Formula {
        let (ty, error) = judgement.ty.without_raises();
        let form = match &ty.kind {
            TypeKind::Relation(inputs, outputs) => {
                sequent(judgement.shape, self.types(inputs), self.types(outputs))
            }
            _ => self.ty(ty),
        };
        self.raising(form, error)
    }

    fn rules_and_defaults(&mut self, rules: &Rules) {
        let all: Vec<(&Rule, _)> = rules.all.iter().map(|rule| (rule, "→")).collect();
        let (plain, defaults) = all.split_at(rules.plain);
        self.rules(plain);
        self.blocks.extend(defaults.first().map(|_| Block::Default));
        self.rules(defaults);
    }

    /// A declaration that has no figures.
    fn definition(&mut self, Declaration { kind, span, .. }: &Declaration) {
        self.contexts.clear();
        let (empty, plain) = (Formula::default(), |name: &str| Formula::of(Style::Plain, name));
        let type_name = |it: &TypeName| declared(&it.params, variable(&it.name.text));
        let rust = |before: Formula, path: &Text| {
            before.keyword("extern").word(Style::Literal, quoted(path.text.as_bytes()))
        };
        let (left, sign, right) = match kind {
            D::Datatype { name, constructors, modifiers, .. } => {
                let words = [(modifiers.is_located, "located"), (modifiers.is_cyclic, "cyclic")];
                let left =
                    words.iter().filter(|it| it.0).fold(empty, |left, it| left.keyword(it.1));
                return self.grammar(
                    left.then(type_name(name)),
                    false,
                    &self.constructors(constructors),
                );
            }
            D::DatatypeExtension(it) => {
                let left = declared(&it.name.params, sort(&it.datatype));
                return self.grammar(left, true, &self.constructors(&it.constructors));
            }
            D::Dynamic(name, rules) | D::Context(name, rules) => {
                let patterns = self.patterns(&rules.all);
                return self.grammar(variable(&name.text), false, &patterns);
            }
            D::Extension(_, path, rules) => {
                let patterns = self.patterns(&rules.all);
                return self.grammar(sort(path), true, &patterns);
            }
            D::Alias(name, ty) => (type_name(name), "=", self.ty(ty)),
            D::Abstract(name, _) => (type_name(name), ":", Formula::of(Style::Keyword, "type")),
            D::Signature { name, ty, .. } => (plain(&name.text), ":", self.ty(ty)),
            D::Val(name, value) => (plain(&name.text), "=", self.term(value)),
            D::Entity(name, entity) => {
                let flow = match entity.flow {
                    Flow::Inherited => "inherited",
                    Flow::Mutable => "mutable",
                    Flow::Emitted => "emitted",
                };
                let initial = entity.initial.as_ref().map(|initial| self.term(initial));
                let sides = [self.ty(&entity.ty)].into_iter().chain(initial);
                (plain(&name.text), ":", empty.keyword(flow).then(Formula::joined(sides, "=")))
            }
            D::ExternType(name, _, path, traits) => {
                let mut form = rust(empty, path);
                if !traits.is_empty() {
                    form =
                        form.keyword("with").then(Formula::joined(traits.names().map(plain), ","));
                }
                (type_name(name), "=", form)
            }
            D::ExternRelation(name, ty, Extern { path, is_pure, states }) => {
                let mut form =
                    rust(if *is_pure { self.ty(ty).keyword("pure") } else { self.ty(ty) }, path);
                if !states.is_empty() {
                    let states = states.iter().map(|state| plain(&state.to_string()));
                    form = form.keyword("with").then(Formula::joined(states, ","));
                }
                (plain(&name.text), ":", form)
            }
            D::ExternModule(name, path) | D::ExternState(name, path) => {
                (plain(&name.text), "=", rust(empty, path))
            }
            _ => return,
        };
        self.production(left, sign, right, *span);
    }
}

/// What pairs a declaration of the interface with one of the body: whether it is of a type, and its name.
fn key(declaration: &Declaration) -> Option<(bool, &str)> {
    match &declaration.kind {
        D::Abstract(it, _)
        | D::Alias(it, _)
        | D::Datatype { name: it, .. }
        | D::ExternType(it, ..) => Some((true, &it.name.text)),
        D::Signature { name, .. }
        | D::Val(name, _)
        | D::Relation(name, ..)
        | D::Judgement(name, _)
        | D::ExternRelation(name, ..) => Some((false, &name.text)),
        _ => None,
    }
}
