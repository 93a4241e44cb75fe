//! Core relations: the whole program, with names resolved and, after inference, with types.

mod abilities;
mod display;
mod draft;
mod entities;
mod inspection;
mod judgement;
mod reduction;
mod rules;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub use abilities::Abilities;
pub use draft::*;
pub use entities::{Channel, Entity, EntityForm, EntityId, Need, Threaded};
pub use inspection::{Check, Form, Inspection, Site, Source, Subject};
pub use judgement::{Finding, Judgement};
pub use reduction::{Derived, Reduction, Refocusing, Stepping, Writing};
pub use rules::*;

use crate::graph;
use crate::ids::{Table, id};
use crate::library::Builtin;
use crate::source::Span;
use crate::syntax::{Docs, Equality, Literal, Name, Text};
use crate::types::{Head, Scheme, Ty, TypeParam, substitute_all};

id!(ModuleId);
id!(DataId);
id!(DefId);

/// The module of the built-ins.
pub const LIBRARY: ModuleId = ModuleId(0);

impl ModuleId {
    /// The module that something is written in. Each has one file.
    pub fn of(span: Span) -> Self {
        Self(span.file.0)
    }
}

#[derive(Default)]
pub struct Program {
    pub modules: Table<ModuleId, Module>,
    pub datatypes: Table<DataId, Datatype>,
    pub aliases: Vec<Alias>,
    pub definitions: Table<DefId, Definition>,
    /// And the transitions.
    pub reductions: Vec<Reduction>,
    pub entities: Table<EntityId, Entity>,
    pub threaded: BTreeMap<DefId, Threaded>,
    pub entity_forms: BTreeMap<DefId, EntityForm>,
    /// Two modules that extend one definition, of which the later does not import the earlier.
    pub strangers: Vec<(DefId, [ModuleId; 2])>,
    /// The rules that stand under `default`.
    pub defaults: BTreeSet<Span>,
    /// Each written premise, and with `false` each written result.
    pub rule_parts: BTreeMap<Span, bool>,
    pub inspection: Option<Inspection>,
    /// The modules that were asked for; the others are imported.
    pub roots: Vec<ModuleId>,
}

pub struct Module {
    pub name: Name,
    pub docs: Docs,
    pub is_interface_only: bool,
    /// The Rust module that an `extern module` has bound it to.
    pub binding: Option<Text>,
}

pub struct Alias {
    pub name: Name,
    pub module: ModuleId,
    pub docs: Docs,
    pub scheme: Scheme,
    pub is_exported: bool,
}

pub struct Datatype {
    pub name: Name,
    pub module: ModuleId,
    pub docs: Docs,
    pub params: Vec<TypeParam>,
    pub constructors: Vec<Constructor>,
    pub visibility: Visibility,
    /// An extern type has no constructors.
    pub external: Option<(RustItem, Equality)>,
    /// Binding an unknown of this type needs no occurs check.
    pub is_cyclic: bool,
    /// Its last constructor is the compiler's, and stands for an unknown.
    pub is_open: bool,
    /// After the written constructors it has one for variables.
    pub is_sort: bool,
    /// The context whose values these are.
    pub context: Option<DefId>,
    /// Of a context, how each constructor but the first is shown.
    pub writings: Vec<Vec<Writing>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    /// The compiler's own, which needs no traits.
    Internal,
    Private,
    Abstract(Equality),
    Public,
}

/// Something that the user has written in Rust.
#[derive(Clone)]
pub enum RustItem {
    At(Text),
    /// Under its own name, in the Rust module that its interface is bound to.
    InBoundModule,
}

pub struct Constructor {
    pub name: Name,
    pub docs: Docs,
    pub fields: Vec<Ty>,
    pub labels: Vec<Option<Rc<str>>>,
}

/// A relation or a val.
pub struct Definition {
    pub name: Name,
    pub module: ModuleId,
    pub docs: Docs,
    pub is_val: bool,
    /// As declared or inferred. A val's type is that of its value.
    pub scheme: Scheme,
    /// Where the type is declared, if it is.
    pub signature: Option<Span>,
    pub export: Option<Export>,
    /// What it was specialised from, if the compiler made it.
    pub copy_of: Option<DefId>,
    pub judgement: Option<Judgement>,
    pub role: Role,
    pub body: Body,
}

/// What a definition stands for in the source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A relation, a judgement or a val.
    Plain,
    /// It succeeds on the members of a dynamic.
    Dynamic,
    /// Each rule gives the hole of one alternative. A call gives the context too, and can be retried.
    Context { data: DataId, plug: DefId },
    /// The first step of a transition.
    Transition,
    /// The initial value of an entity.
    Entity,
    /// It is exported only for the Rust function that takes entities.
    EntityForm,
    /// One rule of a reduction.
    Rewrite,
    /// Each rule is an alternative within a filling, and gives its variables. A call can be retried.
    Alternatives,
    /// It only has a type, for `(p : t)`.
    Constraint,
    /// The compiler writes its rules.
    Derived,
    /// Likewise, and it is a state of a transition's machine: one large loop, which owns what it is given.
    Machine,
    /// Likewise, and like a dynamic it only tests a term.
    Test,
}

pub enum Body {
    /// A val has one, without arguments.
    Rules(Vec<Rule>),
    Extern(RustItem),
    Builtin(&'static Builtin),
}

/// What other modules and Rust see of a definition.
#[derive(Clone)]
pub struct Export {
    pub scheme: Scheme,
    /// The definition's own parameters, in terms of those of `scheme`.
    pub type_args: Vec<Ty>,
    /// Where an interface gives the type. Without one it is the definition's own.
    pub signature: Option<Span>,
}

/// A way to build a value, and a shape to match it against.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Case {
    Literal(Literal),
    Nil,
    Cons,
    None,
    Some,
    Tuple,
    Variant(DataId, usize),
}

impl Definition {
    /// A private relation without rules.
    pub fn new(name: Name, module: ModuleId, scheme: Scheme, role: Role) -> Self {
        Self {
            name,
            module,
            docs: Vec::new(),
            is_val: false,
            scheme,
            signature: None,
            export: None,
            copy_of: None,
            judgement: None,
            role,
            body: Body::Rules(Vec::new()),
        }
    }

    pub fn rules(&self) -> &[Rule] {
        match &self.body {
            Body::Rules(rules) => rules,
            Body::Extern(_) | Body::Builtin(_) => &[],
        }
    }

    /// Whether it is a built-in that only the compiler can name.
    pub fn is_internal(&self) -> bool {
        matches!(self.body, Body::Builtin(builtin) if builtin.is_internal)
    }

    /// Moves the rules out, so that they can change while the program is read.
    pub fn take_rules(&mut self) -> Vec<Rule> {
        if let Body::Rules(rules) = &mut self.body { std::mem::take(rules) } else { Vec::new() }
    }

    pub fn put_rules(&mut self, taken: Vec<Rule>) {
        if let Body::Rules(rules) = &mut self.body {
            *rules = taken;
        }
    }

    /// The types of the arguments and of the results; a val takes nothing and gives its value.
    pub fn inputs_and_outputs<'a>(&self, ty: &'a Ty) -> (&'a [Ty], &'a [Ty]) {
        ty.signature().filter(|_| !self.is_val).unwrap_or((&[], std::slice::from_ref(ty)))
    }
}

impl Program {
    /// The types of the fields of a value of type `ty` that has this `case`.
    pub fn field_types(&self, case: &Case, ty: &Ty) -> Vec<Ty> {
        match case {
            Case::Literal(_) | Case::Nil | Case::None => Vec::new(),
            Case::Cons => vec![ty.args()[0].clone(), ty.clone()],
            Case::Some | Case::Tuple => ty.args().to_vec(),
            Case::Variant(data, index) => {
                substitute_all(&self.datatypes[*data].constructors[*index].fields, ty.args())
            }
        }
    }

    /// Whether `case`, with so many fields, builds a `ty`.
    pub fn can_have(&self, ty: &Ty, case: &Case, width: usize) -> bool {
        match case {
            Case::Variant(data, _) => ty.head() == Head::Data(*data),
            Case::Cons => ty.head() == Head::List,
            Case::Some => ty.head() == Head::Option,
            Case::Tuple => ty.head() == Head::Tuple && ty.args().len() == width,
            Case::Literal(_) | Case::Nil | Case::None => false,
        }
    }

    /// How many cases the type of `case` has, if that is few enough to match them all.
    pub fn sibling_count(&self, case: &Case) -> Option<usize> {
        match case {
            Case::Tuple => Some(1),
            Case::Literal(Literal::Bool(_)) | Case::Nil | Case::Cons | Case::None | Case::Some => {
                Some(2)
            }
            Case::Literal(Literal::Char(_)) => Some(256),
            Case::Literal(_) => None,
            Case::Variant(data, _) => Some(self.datatypes[*data].constructors.len()),
        }
    }

    /// For each datatype, those that its written fields mention. So unknowns do not change a layout.
    pub fn datatype_graph(&self) -> Table<DataId, Vec<DataId>> {
        self.datatypes.map(|datatype| {
            let mut mentioned = Vec::new();
            for field in datatype.written().iter().flat_map(|constructor| &constructor.fields) {
                field.for_each_head(&mut |head| {
                    if let Head::Data(data) = head {
                        mentioned.push(data);
                    }
                });
            }
            mentioned
        })
    }

    /// The datatypes whose values can hold an unknown, whatever their type arguments.
    pub fn holders_of_unknowns(&self) -> Table<DataId, bool> {
        let open = self.datatypes.ids().filter(|&data| self.datatypes[data].is_open);
        graph::reachable(&graph::reversed(&self.datatype_graph()), open)
    }

    /// A datatype at its own parameters.
    pub fn general_type(&self, data: DataId) -> Ty {
        Ty::new(Head::Data(data), Ty::params(self.datatypes[data].params.len()))
    }

    /// The case that stands for an unknown, if `ty` has one.
    pub fn unknown_case(&self, ty: &Ty) -> Option<Case> {
        let Head::Data(data) = ty.head() else { return None };
        let datatype = &self.datatypes[data];
        datatype.is_open.then(|| Case::Variant(data, datatype.constructors.len() - 1))
    }

    /// The case that stands for a variable, if `ty` has one.
    pub fn variable_case(&self, ty: &Ty) -> Option<Case> {
        let Head::Data(data) = ty.head() else { return None };
        self.datatypes[data]
            .is_sort
            .then(|| Case::Variant(data, self.datatypes[data].written().len()))
    }

    /// The definitions that the compiler has not made.
    pub fn as_written(&self) -> impl Iterator<Item = (DefId, &Definition)> {
        self.definitions.iter().filter(|(_, definition)| definition.copy_of.is_none())
    }

    /// The relations, judgements and vals that the user has written.
    pub fn plain(&self) -> impl Iterator<Item = (DefId, &Definition)> {
        self.as_written().filter(|(_, definition)| definition.role == Role::Plain)
    }

    /// The written premise or result that `span` lies in, and whether it is a premise.
    pub fn part_of_rule(&self, span: Span) -> Option<(Span, bool)> {
        let (part, is_premise) =
            self.rule_parts.range(..=Span { end: u32::MAX, ..span }).next_back()?;
        part.contains(span).then_some((*part, *is_premise))
    }

    /// The role of the relation that `goal` calls by name.
    pub fn role_of(&self, goal: &Goal) -> Option<Role> {
        Some(self.definitions[goal.called()?.definition].role)
    }

    pub fn calls_builtin(&self, goal: &Goal, name: &str) -> bool {
        let called = goal.called().map(|instance| &self.definitions[instance.definition]);
        called.is_some_and(|called| called.module == LIBRARY && &*called.name.text == name)
    }

    pub fn builtin(&self, name: &str) -> DefId {
        let found = self.definitions.iter().find(|(_, definition)| &*definition.name.text == name);
        found.expect("the library comes first, and has it").0
    }

    /// Whether any rule mentions one of these built-ins.
    pub fn uses_builtin(&self, names: &[&str]) -> bool {
        let wanted: Vec<_> = names.iter().map(|name| self.builtin(name)).collect();
        self.reference_graph().values().flatten().any(|used| wanted.contains(used))
    }

    /// The relation `definition` at these types, as an expression.
    pub fn mention(&self, definition: DefId, type_args: Vec<Ty>, span: Span) -> Exp {
        let ty = self.definitions[definition].scheme.ty.substitute(&type_args);
        Exp { kind: ExpKind::Global(Instance { definition, type_args }), ty, span }
    }

    /// Changes every rule, while the program can be read.
    pub fn for_each_rule_mut(&mut self, mut change: impl FnMut(&Self, DefId, &mut Rule)) {
        for id in self.definitions.ids() {
            let mut rules = self.definitions[id].take_rules();
            rules.iter_mut().for_each(|rule| change(self, id, rule));
            self.definitions[id].put_rules(rules);
        }
    }

    /// For each definition, those that its rules mention.
    pub fn reference_graph(&self) -> Table<DefId, Vec<DefId>> {
        self.definitions.map(|definition| {
            let mut mentioned = Vec::new();
            for rule in definition.rules() {
                rule.for_each_instance(&mut |instance, _| mentioned.push(instance.definition));
            }
            mentioned.sort_unstable();
            mentioned.dedup();
            mentioned
        })
    }
}

impl Datatype {
    /// A private datatype without constructors.
    pub fn new(name: Name, module: ModuleId, params: Vec<TypeParam>) -> Self {
        Self {
            name,
            module,
            docs: Vec::new(),
            params,
            constructors: Vec::new(),
            visibility: Visibility::Private,
            external: None,
            is_cyclic: false,
            is_open: false,
            is_sort: false,
            context: None,
            writings: Vec::new(),
        }
    }

    /// The constructors that the user has written.
    pub fn written(&self) -> &[Constructor] {
        &self.constructors
            [..self.constructors.len() - usize::from(self.is_open) - usize::from(self.is_sort)]
    }

    pub fn fields(&self) -> impl Iterator<Item = &Ty> {
        self.constructors.iter().flat_map(|constructor| &constructor.fields)
    }
}
