//! How datatypes lie in memory: which variants are behind a pointer, and which types are `Copy`.
//!
//! Takes the datatypes, and gives [`Layouts`]. A layout shows in the generated enum, so it follows
//! from the types alone, and never from the rules. Afterwards every enum has a finite size.

use std::collections::HashMap;

use crate::base::graph::{self, Components};
use crate::base::ids::Table;
use crate::program::types::{Head, Ty};
use crate::program::{Body, Case, DataId, Program};
use crate::syntax::RustTrait;

/// Words that a variant may hold without a pointer. One keeps a recursive
/// enum at two words, which travel in registers and are cloned by one increment.
const INLINE_IF_RECURSIVE: usize = 1;
const INLINE_OTHERWISE: usize = 4;

pub struct Layouts(Table<DataId, Layout>);

#[derive(Clone, Default)]
pub struct Layout {
    /// For each variant, whether all its fields are behind one `Rc`.
    pub is_boxed: Vec<bool>,
    /// For each variant, how many of its fields are not `Copy`.
    counted: Vec<usize>,
    pub is_copy: bool,
    /// A node may lie behind a further pointer, with its span.
    is_located: bool,
    /// Some rule changes a value of it in place, by `with`.
    is_updated: bool,
    /// Rust allows no unused parameter, so those are left out.
    pub uses_param: Vec<bool>,
}

impl Layouts {
    pub fn new(program: &Program) -> Self {
        let components = graph::components(&program.datatype_graph());
        let mut layouts = Self(program.datatypes.map(|datatype| Layout {
            uses_param: vec![datatype.external.is_some(); datatype.params.len()],
            is_located: datatype.is_located,
            ..Layout::default()
        }));
        for update in program.definitions.values().filter(|it| matches!(it.body, Body::Update(_))) {
            if let Some(Head::Data(data)) = update.scheme.ty.args().last().map(Ty::head) {
                layouts.0[data].is_updated = true;
            }
        }
        let mut sizes = HashMap::new();
        for members in &components.in_order {
            layouts.find_used_params(program, members);
            for &data in members {
                let datatype = &program.datatypes[data];
                let limit = if components.is_on_cycle[data] {
                    INLINE_IF_RECURSIVE
                } else {
                    INLINE_OTHERWISE
                };
                let mut sizer = Sizer {
                    program,
                    layouts: &layouts,
                    components: &components,
                    data,
                    sizes: &mut sizes,
                };
                let is_boxed = datatype
                    .constructors
                    .iter()
                    .map(|variant| sizer.sum(&variant.fields).is_none_or(|words| words > limit));
                let is_boxed: Vec<_> = is_boxed.collect();
                let counted = datatype.constructors.iter().map(|variant| {
                    variant.fields.iter().filter(|field| !layouts.is_copy(field)).count()
                });
                let counted: Vec<_> = counted.collect();
                let is_copy = (datatype.external.is_none() || datatype.traits.has(RustTrait::Copy))
                    && !datatype.is_located
                    && !is_boxed.contains(&true)
                    && counted.iter().all(|&count| count == 0);
                let layout = &mut layouts.0[data];
                (layout.is_boxed, layout.counted, layout.is_copy) = (is_boxed, counted, is_copy);
            }
        }
        layouts
    }

    fn find_used_params(&mut self, program: &Program, members: &[DataId]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &data in members.iter().filter(|&&data| !program.datatypes[data].params.is_empty())
            {
                let mut used = self.0[data].uses_param.clone();
                for field in program.datatypes[data].fields() {
                    self.mark_params(field, &mut used);
                }
                changed |= used != self.0[data].uses_param;
                self.0[data].uses_param = used;
            }
        }
    }

    /// Marks the parameters that occur in the Rust form of `ty`.
    pub fn mark_params(&self, ty: &Ty, used: &mut [bool]) {
        match ty.head() {
            Head::Param(index) => used[index] = true,
            _ if ty.has_params() => {
                for arg in self.rust_args(ty) {
                    self.mark_params(arg, used);
                }
            }
            _ => {}
        }
    }

    /// The arguments of `ty` that Rust sees.
    pub fn rust_args<'a>(&'a self, ty: &'a Ty) -> impl Iterator<Item = &'a Ty> {
        let is_used = move |index: usize| !matches!(ty.head(), Head::Data(data) if !self.0[data].uses_param[index]);
        ty.args().iter().enumerate().filter(move |&(index, _)| is_used(index)).map(|(_, arg)| arg)
    }

    /// Adds the layout of a datatype that the compiler has made for itself.
    pub fn push_inline(&mut self, variants: usize, uses_param: Vec<bool>) {
        self.0.push(Layout {
            is_boxed: vec![false; variants],
            counted: vec![1; variants],
            is_copy: false,
            is_located: false,
            is_updated: false,
            uses_param,
        });
    }

    pub fn of(&self, data: DataId) -> &Layout {
        &self.0[data]
    }

    pub fn is_copy(&self, ty: &Ty) -> bool {
        match ty.head() {
            Head::Relation { .. } | Head::Span => true,
            Head::Tuple | Head::Option => ty.args().iter().all(|arg| self.is_copy(arg)),
            Head::Data(data) => self.0[data].is_copy,
            _ => ty.is_scalar(),
        }
    }

    /// Whether a change of such a value may copy much if the value is shared.
    pub fn is_updated(&self, ty: &Ty) -> bool {
        match ty.head() {
            Head::Data(data) => self.0[data].is_updated,
            head => matches!(head, Head::Vector | Head::Bytes),
        }
    }

    /// Whether a value that matches `case` may be wrapped in its span, so that its fields can only be borrowed.
    pub fn is_located(&self, case: &Case) -> bool {
        matches!(case, Case::Variant(data, _) if self.0[*data].is_located)
    }

    /// Whether `case` is a variant for which dropping does nothing.
    pub fn owns_nothing(&self, case: &Case) -> bool {
        matches!(case, Case::Variant(data, index) if !self.is_boxed(case) && !self.is_located(case) && self.0[*data].counted[*index] == 0)
    }

    /// How many fields a copy of the cell of `case` would have to clone.
    pub fn counted_in_cell(&self, case: &Case) -> usize {
        match case {
            Case::Variant(data, index) if self.is_boxed(case) => self.0[*data].counted[*index],
            _ => 0,
        }
    }

    /// Whether the fields of `case` are in a cell of their own.
    pub fn is_boxed(&self, case: &Case) -> bool {
        match case {
            Case::Variant(data, index) => self.0[*data].is_boxed[*index],
            other => *other == Case::Cons,
        }
    }
}

/// Estimates sizes in words for the fields of `data`. What would contain `data` itself has none.
struct Sizer<'a> {
    program: &'a Program,
    layouts: &'a Layouts,
    components: &'a Components<DataId>,
    data: DataId,
    sizes: &'a mut HashMap<Ty, usize>,
}

impl Sizer<'_> {
    fn sum(&mut self, types: &[Ty]) -> Option<usize> {
        types.iter().try_fold(0, |sum: usize, ty| Some(sum.saturating_add(self.words(ty)?)))
    }

    fn words(&mut self, ty: &Ty) -> Option<usize> {
        match ty.head() {
            Head::Tuple => Some(self.sum(ty.args())?.max(1)),
            Head::Option => Some(self.sum(ty.args())?.saturating_add(1)),
            Head::Relation { .. } | Head::Span => Some(2),
            Head::Data(data) if self.components.together(data, self.data) => None,
            Head::Data(data) if self.program.datatypes[data].external.is_some() => {
                Some(self.sum(ty.args())?.saturating_add(2))
            }
            Head::Data(data) => self.datatype(data, ty),
            _ => Some(1),
        }
    }

    fn datatype(&mut self, data: DataId, ty: &Ty) -> Option<usize> {
        if let Some(&words) = self.sizes.get(ty) {
            return Some(words);
        }
        let is_boxed = &self.layouts.of(data).is_boxed;
        let mut payload = 0;
        for (index, &is_boxed) in is_boxed.iter().enumerate() {
            let fields = || self.program.field_types(&Case::Variant(data, index), ty);
            payload = payload.max(if is_boxed { 1 } else { self.sum(&fields())? });
        }
        let words = payload.saturating_add(usize::from(is_boxed.len() > 1)).max(1);
        self.sizes.insert(ty.clone(), words);
        Some(words)
    }
}
