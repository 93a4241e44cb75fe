//! Core relations: the whole program, in the form that every notation becomes.
//!
//! This phase has no pass. `check::resolve` makes a [`Program`], inference and elaboration change
//! it in place, and `lower` takes it. A [`Definition`] is a list of [`Rule`]s, tried in order. A
//! rule has patterns for its arguments, premises ([`Goal`]s) and results.
//!
//! From the start, every name is an id and no expression holds a call. After inference, every
//! expression has its type. After elaboration, premises run from left to right, each has at most
//! one answer, and every variable is bound once, before it is used.
//!
//! | Modules | Hold |
//! |---|---|
//! | `rules`, `datatypes`, `types` | The core language |
//! | `library`, `comparison` | The built-ins, and what may be assumed of them |
//! | `abilities` | Which types can be compared, ordered, unified, shown and read |
//! | `builder` | Helpers with which passes write typed rules |
//! | `instances` | Copies of polymorphic definitions at particular types |
//! | `display` | Types and names as text |
//! | `judgement`, `update`, `entities`, `reduction`, `skeleton`, `inspection` | What each notation records for later phases |

mod abilities;
mod builder;
pub mod comparison;
mod datatypes;
mod display;
mod entities;
mod inspection;
mod instances;
mod judgement;
pub mod library;
mod reduction;
mod rules;
mod skeleton;
pub mod types;
mod update;

use std::collections::{BTreeMap, BTreeSet};

pub use abilities::Abilities;
pub use builder::*;
pub use datatypes::{Case, Constructor, Datatype, Visibility};
pub use entities::{Channel, Entity, EntityForm, EntityId, Need, Threaded};
#[cfg(feature = "tools")]
pub use inspection::QueryGoal;
pub use inspection::{Check, Form, Inspection, Site, Source, Subject};
pub use judgement::{Finding, Judgement, Overload};
pub use reduction::{Derived, Reduction, Refocusing, Stepping, Writing};
pub use rules::*;
pub use skeleton::Skeleton;
pub use update::{PathStep, Update};

use library::Builtin;
use types::{Scheme, Ty};

pub use crate::base::source::ModuleId;

use crate::base::ids::{Table, id};
use crate::base::source::Span;
use crate::syntax::{Docs, Name, Text};

id!(DataId);
id!(DefId);
id!(StateId);

/// The module of the built-ins.
pub const LIBRARY: ModuleId = ModuleId(0);

#[derive(Default)]
pub struct Program {
    pub modules: Table<ModuleId, Module>,
    pub datatypes: Table<DataId, Datatype>,
    pub aliases: Vec<Alias>,
    pub definitions: Table<DefId, Definition>,
    /// The reductions and the transitions.
    pub reductions: Vec<Reduction>,
    pub entities: Table<EntityId, Entity>,
    pub states: Table<StateId, State>,
    /// The type of the result of `try`, if the program uses it.
    pub outcome: Option<DataId>,
    pub threaded: BTreeMap<DefId, Threaded>,
    pub entity_forms: BTreeMap<DefId, EntityForm>,
    /// Two modules that extend one definition, of which the later does not import the earlier.
    pub independent_extensions: Vec<(DefId, [ModuleId; 2])>,
    /// The definitions of `Role::Alternatives` that stand in a judgement, and so bind unknowns.
    pub alternatives_of_judgements: BTreeSet<DefId>,
    /// The bare sequents that only types can tell the judgement of.
    pub overloads: BTreeMap<Span, Overload>,
    /// The premises such as `f x > 0` that are read as calls, with whether their operator is `&&` or `||`.
    pub doubtful_calls: BTreeMap<Span, bool>,
    /// Where a judgement names a built-in that could also be an unknown.
    pub doubtful_builtins: BTreeSet<Span>,
    /// The contexts that stand for the front of a list, as in `[a ..., x]`.
    pub splits: BTreeSet<DefId>,
    /// Under inspection, the relations that are parts of a rule, with whether they first take a position.
    pub parts_of_rules: BTreeMap<DefId, bool>,
    /// The rules that stand under `default`.
    pub defaults: BTreeSet<Span>,
    /// Each written premise, and with `false` each written result.
    pub rule_parts: BTreeMap<Span, bool>,
    pub inspection: Option<Inspection>,
    pub exported_dynamics: Vec<DefId>,
    /// The alternatives of each dynamic.
    pub skeletons: BTreeMap<DefId, Vec<Skeleton>>,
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

/// A value of the host's, which Rust lends to a call and the rules pass on to externs.
pub struct State {
    pub name: Name,
    pub rust_type: Text,
}

/// Something that the user has written in Rust.
#[derive(Clone)]
pub enum RustItem {
    At(Text),
    /// Under its own name, in the Rust module that its interface is bound to.
    InBoundModule,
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
    /// What it was made from, if the compiler made it.
    pub copy_of: Option<DefId>,
    pub judgement: Option<Judgement>,
    pub role: Role,
    /// The states that an extern takes.
    pub states: Vec<StateId>,
    /// Whether an extern is declared to have no effects.
    pub is_pure: bool,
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
    /// Likewise, and they are premises of the definition that it is a copy of.
    Outlined,
    /// Likewise, and an error that its one premise raises becomes its result.
    Catch,
    /// Likewise, and it is a state of a transition's machine: one large loop, which owns what it is given.
    Machine,
    /// Likewise, and it gives a field that several constructors have.
    Selector,
    /// Likewise, and like a dynamic it only tests a term.
    Test,
}

pub enum Body {
    /// A val has one, without arguments.
    Rules(Vec<Rule>),
    Extern(RustItem),
    Builtin(&'static Builtin),
    Update(Update),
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
            states: Vec::new(),
            is_pure: false,
            body: Body::Rules(Vec::new()),
        }
    }

    pub fn rules(&self) -> &[Rule] {
        match &self.body {
            Body::Rules(rules) => rules,
            Body::Extern(_) | Body::Builtin(_) | Body::Update(_) => &[],
        }
    }

    /// What its signature, or else the interface, says that it raises.
    pub fn declared_error(&self) -> Option<&Ty> {
        self.scheme.raises.as_ref().or_else(|| self.export.as_ref()?.scheme.raises.as_ref())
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
            for rule in &mut rules {
                change(self, id, rule);
            }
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
