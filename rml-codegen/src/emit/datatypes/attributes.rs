//! The user's attributes on an enum, its variants and their fields. Those of serde go to `mirror`.
//!
//! Their paths must see the user's names, which the generated module does not. So such an enum is
//! declared in a module of its own, which imports them all and spells out every path of ours.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Enum;
use crate::base::diagnostic::Diagnostics;
use crate::emit::scope::{Scope, Site};
use crate::ir::layout::Layouts;
use crate::program::{Datatype, Program};
use crate::syntax::Attribute;

/// Refuses the attributes of a field that could have no effect.
pub fn check_attributes(program: &Program, diagnostics: &mut Diagnostics) {
    let layouts = std::cell::LazyCell::new(|| Layouts::new(program));
    for (data, datatype) in program.datatypes.iter() {
        for (index, constructor) in datatype.written().iter().enumerate() {
            let name = &constructor.name;
            for attribute in constructor.attributes.fields.iter().flatten() {
                if !is_for_mirror(datatype, attribute) {
                    if constructor.fields.len() > 1 && layouts.of(data).is_boxed[index] {
                        let message = format!(
                            "the fields of `{name}` are one `Rc` in Rust, so this attribute has no place"
                        );
                        diagnostics
                            .error(attribute.span, message)
                            .help("only those of serde can stand here, if the datatype derives its traits");
                    }
                } else if attribute.has_serde_option(&["rename", "alias", "flatten"])
                    && constructor.labels.contains(&None)
                {
                    diagnostics
                        .error(
                            attribute.span,
                            format!("serde writes the fields of `{name}` without names"),
                        )
                        .help("give each of them a name, as in `width: int`");
                }
            }
        }
    }
}

/// `from` and `into` make serde look at no variant, and name the enum's own conversions.
pub(super) fn has_mirror(datatype: &Datatype) -> bool {
    let converts = |it: &Attribute| it.has_serde_option(&["from", "try_from", "into"]);
    datatype.attributes.iter().any(Attribute::derives_serde)
        && !datatype.attributes.iter().any(converts)
}

pub(super) fn is_for_mirror(datatype: &Datatype, attribute: &Attribute) -> bool {
    (attribute.is("serde") || attribute.derives_serde()) && has_mirror(datatype)
}

/// The predicate under which an attribute holds, if not always.
pub(super) fn condition(attribute: &Attribute) -> Option<TokenStream> {
    match &attribute.conditions[..] {
        [] => None,
        [only] => Some(only.clone()),
        several => Some(quote!(all(#(#several),*))),
    }
}

/// Derives come first, since they introduce the other attributes.
pub(super) fn written<'a>(attributes: impl Iterator<Item = &'a Attribute>) -> TokenStream {
    let (derives, others): (Vec<_>, Vec<_>) = attributes.partition(|it| it.is("derive"));
    let write = |attribute: &Attribute| match (condition(attribute), &attribute.meta) {
        (None, meta) => quote!(#[#meta]),
        (Some(condition), meta) => quote!(#[cfg_attr(#condition, #meta)]),
    };
    derives.into_iter().chain(others).map(write).collect()
}

impl Enum<'_> {
    fn stays(&self, attribute: &Attribute) -> bool {
        !is_for_mirror(self.datatype(), attribute)
            && !attribute.derived().is_some_and(|name| self.has_trait(&name))
    }

    /// Those of `attributes` that the enum itself gets.
    pub(super) fn own_attributes(&self, attributes: &[Attribute]) -> TokenStream {
        from_further_in(written(attributes.iter().filter(|it| self.stays(it))), &self.way_out())
    }

    /// From the module of the declaration to the user's.
    fn way_out(&self) -> TokenStream {
        let emitter = self.scope.emitter;
        let is_imported = emitter.home(self.datatype().module) != emitter.root;
        let further = is_imported.then(|| quote!(super::));
        quote!(super::super::#further)
    }

    /// Has `declare` write the enum, where the paths in its attributes work.
    pub(super) fn declared(&self, declare: impl Fn(&Scope<'_>) -> TokenStream) -> TokenStream {
        let (emitter, datatype) = (self.scope.emitter, self.datatype());
        if !datatype.all_attributes().any(|it| self.stays(it)) {
            return declare(self.scope);
        }
        let declaration = declare(&Scope::new(emitter, Site::Declaration(datatype.module)));
        let (module, name) = (format_ident!("__declaration_{}", self.data.0), self.name);
        let (allowed, way_out) = (emitter.allow(&["unused_imports"], &[]), self.way_out());
        quote! {
            mod #module { #allowed use #way_out *; #declaration }
            pub use #module::#name;
        }
    }
}

/// Puts `way_out` before each path that starts with `super`.
fn from_further_in(tokens: TokenStream, way_out: &TokenStream) -> TokenStream {
    let (mut moved, mut follows_colon) = (TokenStream::new(), false);
    for mut tree in tokens {
        match &tree {
            TokenTree::Group(group) => {
                tree =
                    Group::new(group.delimiter(), from_further_in(group.stream(), way_out)).into();
            }
            TokenTree::Ident(word) if word == "super" && !follows_colon => {
                moved.extend(way_out.clone());
            }
            _ => {}
        }
        follows_colon = matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == ':');
        moved.extend([tree]);
    }
    moved
}
