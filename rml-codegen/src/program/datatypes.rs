//! Datatypes, and the ways to build a value.

use std::rc::Rc;

use super::types::{Head, Ty, TypeParam, substitute_all};
use super::{DataId, DefId, ModuleId, Program, RustItem, Writing};
use crate::base::graph;
use crate::base::ids::Table;
use crate::syntax::{
    Attribute, ConstructorAttributes, Docs, Equality, ExternTraits, Literal, Name,
};

pub struct Datatype {
    pub name: Name,
    pub module: ModuleId,
    pub docs: Docs,
    pub attributes: Vec<Attribute>,
    pub params: Vec<TypeParam>,
    pub constructors: Vec<Constructor>,
    pub visibility: Visibility,
    /// An extern type has no constructors.
    pub external: Option<(RustItem, Equality)>,
    /// Those that an extern type is declared with.
    pub traits: ExternTraits,
    /// Binding an unknown of this type needs no occurs check.
    pub is_cyclic: bool,
    /// Its enum has a variant that gives a node a span. No pattern sees that, so it is no constructor.
    pub is_located: bool,
    /// Its last constructor is the compiler's, and stands for an unknown.
    pub is_open: bool,
    /// Something binds variables of this type, so after the written constructors it has one for
    /// them.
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
    /// Likewise, but rules build it, and so may clone it.
    Derived,
    Private,
    Abstract(Equality),
    Public,
}

pub struct Constructor {
    pub name: Name,
    pub docs: Docs,
    pub fields: Vec<Ty>,
    pub labels: Vec<Option<Rc<str>>>,
    pub attributes: ConstructorAttributes,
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

impl Constructor {
    pub fn new(name: Name, fields: Vec<Ty>) -> Self {
        Self {
            name,
            docs: Vec::new(),
            labels: vec![None; fields.len()],
            fields,
            attributes: ConstructorAttributes::default(),
        }
    }
}

impl Datatype {
    /// A private datatype without constructors.
    pub fn new(name: Name, module: ModuleId, params: Vec<TypeParam>) -> Self {
        Self {
            name,
            module,
            docs: Vec::new(),
            attributes: Vec::new(),
            params,
            constructors: Vec::new(),
            visibility: Visibility::Private,
            external: None,
            traits: ExternTraits::default(),
            is_cyclic: false,
            is_located: false,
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

    /// Its own, and those of its constructors and their fields.
    pub fn all_attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().chain(self.constructors.iter().flat_map(|it| it.attributes.all()))
    }

    pub fn fields(&self) -> impl Iterator<Item = &Ty> {
        self.constructors.iter().flat_map(|constructor| &constructor.fields)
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

    /// Each constructor of `data` that has a field of this name, with the position of that.
    pub fn fields_named(&self, data: DataId, label: &str) -> Vec<(Case, usize)> {
        let constructors = self.datatypes[data].constructors.iter().enumerate();
        let found = constructors.filter_map(|(index, constructor)| {
            let position = constructor.labels.iter().position(|it| it.as_deref() == Some(label))?;
            Some((Case::Variant(data, index), position))
        });
        found.collect()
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

    /// For an executable, which has none of the crates that they name.
    #[cfg(feature = "tools")]
    pub fn remove_attributes(&mut self) {
        for datatype in self.datatypes.values_mut() {
            datatype.attributes.clear();
            for constructor in &mut datatype.constructors {
                constructor.attributes = ConstructorAttributes::default();
            }
        }
    }

    pub fn is_located(&self, ty: &Ty) -> bool {
        matches!(ty.head(), Head::Data(data) if self.datatypes[data].is_located)
    }

    pub fn has_located_types(&self) -> bool {
        self.datatypes.values().any(|datatype| datatype.is_located)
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
}
