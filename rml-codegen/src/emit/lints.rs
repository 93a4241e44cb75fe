//! The lints that generated code is excused from.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, ident};

/// Lints that would judge the user's rules, which are not Rust, or the shape that they give to code.
const RUSTC: &[&str] = &[
    "dead_code",
    "unconditional_recursion",
    "unused_assignments",
    "unused_braces",
    "unused_comparisons",
    "unused_variables",
];
const CLIPPY: &[&str] = &[
    "absurd_extreme_comparisons",
    "approx_constant",
    "bool_comparison",
    "collapsible_if",
    "collapsible_match",
    "empty_loop",
    "enum_variant_names",
    "eq_op",
    "if_same_then_else",
    "ifs_same_cond",
    "large_enum_variant",
    "let_and_return",
    "let_unit_value",
    "manual_map",
    "manual_ok_err",
    "manual_range_patterns",
    "manual_unwrap_or",
    "manual_unwrap_or_default",
    "match_like_matches_macro",
    "match_ref_pats",
    "module_inception",
    "needless_bool",
    "needless_match",
    "neg_cmp_op_on_partial_ord",
    "new_ret_no_self",
    "only_used_in_recursion",
    "redundant_closure",
    "self_named_constructors",
    "should_implement_trait",
    "single_match",
    "too_many_arguments",
    "type_complexity",
    "unit_arg",
    "unit_cmp",
    "wrong_self_convention",
];

impl Emitter<'_> {
    /// The attributes of the module that holds everything. Being hidden excuses it from
    /// `missing_docs` even where that is forbidden, and rustdoc still shows what is re-exported.
    pub(super) fn module_attributes(&self) -> TokenStream {
        let (allowed, deprecated) = (self.allow(RUSTC, CLIPPY), self.allow_deprecated());
        quote!(#[doc(hidden)] #allowed #deprecated)
    }

    /// What the user has deprecated, generated code still has to name.
    pub(super) fn allow_deprecated(&self) -> Option<TokenStream> {
        let mut all = self.compiled.program.datatypes.values().flat_map(|it| it.all_attributes());
        all.any(|it| it.is("deprecated")).then(|| quote!(#[allow(deprecated)]))
    }

    /// An `allow` is an error under a `forbid`, and rustc does not report these lints in a macro's
    /// expansion anyway. Clippy does.
    pub(super) fn allow(&self, rustc: &[&str], clippy: &[&str]) -> Option<TokenStream> {
        let rustc = rustc.iter().filter(|_| !self.is_in_macro).map(|name| ident(name));
        let clippy = clippy.iter().map(|name| ident(name)).map(|name| quote!(clippy::#name));
        let lints: Vec<_> = rustc.map(|name| quote!(#name)).chain(clippy).collect();
        (!lints.is_empty()).then(|| quote!(#[allow(#(#lints),*)]))
    }
}
