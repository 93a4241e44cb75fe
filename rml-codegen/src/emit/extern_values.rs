//! An extern type with traits lies in an `Extern`, and a `u8` in a `U8`. The function behind an extern relation does not
//! see that, also inside an option, a tuple, a list or a vector.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::scope::{Generics, Scope};
use crate::program::types::{Head, Ty};

#[derive(Clone, Copy)]
enum Direction {
    Wrap,
    Unwrap,
}

impl Scope<'_> {
    pub(super) fn is_wrapped(&self, ty: &Ty) -> bool {
        let datatypes = &self.emitter.compiled.program.datatypes;
        matches!(ty.head(), Head::Data(data) if !datatypes[data].traits.is_empty())
    }

    /// Whether an extern function sees another type.
    pub(super) fn is_converted(&self, ty: &Ty) -> bool {
        match ty.head() {
            Head::Option | Head::Tuple | Head::List | Head::Vector => {
                ty.args().iter().any(|arg| self.is_converted(arg))
            }
            Head::BYTE => true,
            _ => self.is_wrapped(ty),
        }
    }

    /// The type that an extern function sees.
    pub(super) fn unwrapped_type(&self, ty: &Ty, generics: &Generics) -> TokenStream {
        let args = ty.args().iter().map(|arg| self.unwrapped_type(arg, generics));
        let head = match ty.head() {
            _ if !self.is_converted(ty) => return self.ty(ty, generics),
            Head::Data(data) => return self.datatype_path(data),
            Head::BYTE => return self.primitive("u8"),
            Head::Tuple => return self.tuple_type(args.collect()),
            Head::Option => self.prelude("option", "Option"),
            _ => self.sequence(ty),
        };
        quote!(#head<#(#args)*>)
    }

    pub(super) fn unwrapped_argument(&self, param: &Ident, ty: &Ty) -> TokenStream {
        if ty.head() == Head::BYTE {
            quote!(#param.0)
        } else if self.is_wrapped(ty) {
            quote!(&#param.0)
        } else if self.is_converted(ty) {
            let copy = quote!(::core::clone::Clone::clone(#param));
            let unwrapped = self.converted(copy, ty, Direction::Unwrap);
            quote!(&#unwrapped)
        } else {
            quote!(#param)
        }
    }

    /// A closure that takes what an extern function has returned, unless that is right as it is.
    pub(super) fn wrapping(&self, ty: &Ty) -> Option<TokenStream> {
        let wrapped = self.converted(quote!(value), ty, Direction::Wrap);
        self.is_converted(ty).then(|| quote!(|value| #wrapped))
    }

    fn sequence(&self, ty: &Ty) -> TokenStream {
        self.runtime(if ty.head() == Head::List { "List" } else { "Vector" })
    }

    fn converted(&self, value: TokenStream, ty: &Ty, direction: Direction) -> TokenStream {
        let element = || self.converted(quote!(value), &ty.args()[0], direction);
        match (ty.head(), direction) {
            _ if !self.is_converted(ty) => value,
            (Head::Data(_) | Head::BYTE, Direction::Unwrap) => quote!(#value.0),
            (Head::Data(_) | Head::BYTE, Direction::Wrap) => {
                let wrapper = self.runtime(if self.is_wrapped(ty) { "Extern" } else { "U8" });
                quote!(#wrapper(#value))
            }
            (Head::Tuple, _) => {
                let name = |index| format_ident!("part{index}");
                let names: Vec<_> = (0..ty.args().len()).map(name).map(|it| quote!(#it)).collect();
                let parts = names.iter().zip(ty.args());
                let parts = parts.map(|(name, ty)| self.converted(name.clone(), ty, direction));
                let (parts, names) = (self.tuple(parts.collect()), self.tuple(names));
                quote!({ let #names = #value; #parts })
            }
            (Head::Option, _) => {
                let element = element();
                quote!(#value.map(|value| #element))
            }
            _ => {
                let (element, sequence) = (element(), self.sequence(ty));
                quote!(#value.iter().cloned().map(|value| #element).collect::<#sequence<_>>())
            }
        }
    }
}
