//! Expressions and calls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::control::BodyWriter;
use crate::ir::{Access, Call, Callee, Expr, Passing, Target};
use crate::program::Case;
use crate::program::comparison::Outcomes;
use crate::program::types::{Head, Ty};
use crate::syntax::Literal;

/// Up to this many elements are joined one by one.
const FEW_ELEMENTS: usize = 2;

impl BodyWriter<'_> {
    pub fn value(&self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Var(var, access) => {
                let name = self.variable(*var);
                if *access == Access::Clone { quote!(#name.clone()) } else { name }
            }
            Expr::Construct(Case::Literal(Literal::Real(bits)), ty, _)
                if ty.head() == Head::Float32 =>
            {
                format!("{:?}", f64::from_bits(*bits) as f32)
                    .parse()
                    .expect("a finite real is a Rust literal")
            }
            Expr::Construct(Case::Literal(literal), ty, _) if ty.head() == Head::BYTE => {
                let (byte, literal) = (self.scope.runtime("U8"), self.literal(literal));
                quote!(#byte(#literal))
            }
            Expr::Construct(case, _, fields) => {
                self.construct(case, fields.iter().map(|field| self.value(field)).collect())
            }
            Expr::List(_, parts) => self.list(parts),
            Expr::Relation(target) => {
                let module = self.scope.emitter.compiled.functions[target.function].module;
                self.nullary_call(
                    self.scope.path(module, &self.scope.emitter.names.values[&target.function]),
                    target,
                )
            }
            Expr::Val(target) => {
                self.nullary_call(self.scope.function_path(target.function), target)
            }
            Expr::Compare(..) => self.condition(expr, true),
            Expr::Rebuilt(parts) => {
                let same = self.scope.support("same");
                let (unchanged, whole, new) =
                    (self.scope.support("unchanged"), self.value(&parts[0]), self.value(&parts[1]));
                let copies = parts[2..]
                    .chunks(2)
                    .map(|pair| self.value(&pair[1]))
                    .rev()
                    .reduce(|rest, copy| quote!((#copy, #rest)));
                let old = quote!(#unchanged(#whole, #copies));
                let pairs =
                    parts[2..].chunks(2).map(|pair| pair.iter().map(|field| self.reference(field)));
                let tests = pairs.map(|pair| quote!(#same(#(#pair),*)));
                quote!(if #(#tests)&&* { #old } else { #new })
            }
            Expr::Changed(parts) => {
                let (olds, news): (Vec<_>, Vec<_>) = parts[1..]
                    .chunks(2)
                    .map(|pair| (self.value(&pair[0]), self.value(&pair[1])))
                    .unzip();
                let built = self.value(&parts[0]);
                if let [new] = &news[..] {
                    return quote!(#new.map(|#new| #built));
                }
                quote!(if #(#news.is_none())&&* { None } else {
                    #(let #news = #news.unwrap_or_else(|| #olds.clone());)*
                    Some(#built)
                })
            }
            Expr::Constant(ty, value) => {
                let (ty, value) = (self.scope.ty(ty, &self.generics), self.value(value));
                let code = self.built_once(quote!(#value), Some(quote!(::<#ty>)));
                quote!({ #code })
            }
        }
    }

    pub fn reference(&self, expr: &Expr) -> TokenStream {
        let value = self.value(expr);
        match expr {
            Expr::Var(_, Access::Reference) => value,
            Expr::Compare(..) | Expr::Rebuilt(_) => quote!(&(#value)),
            _ => quote!(&#value),
        }
    }

    pub fn built_once(&self, code: TokenStream, type_args: Option<TokenStream>) -> TokenStream {
        let constant = self.scope.support("Constant");
        quote!(static VALUE: #constant = #constant::new(); VALUE.get #type_args(|| { #code }))
    }

    fn nullary_call(&self, path: TokenStream, target: &Target) -> TokenStream {
        let type_args =
            self.scope.type_args(target, &vec![false; target.type_args.len()], &self.generics);
        quote!(#path #type_args())
    }

    pub fn construct(&self, case: &Case, fields: Vec<TokenStream>) -> TokenStream {
        let emitter = self.scope.emitter;
        match case {
            Case::Literal(literal) => self.literal(literal),
            Case::Nil | Case::Cons => {
                let list = self.scope.runtime("List");
                if fields.is_empty() {
                    quote!(#list::new())
                } else {
                    quote!(#list::cons(#(#fields),*))
                }
            }
            Case::None => quote!(None),
            Case::Some => quote!(Some(#(#fields)*)),
            Case::Tuple => self.scope.tuple(fields),
            Case::Variant(data, index) => {
                let (ty, (variant, function)) =
                    (self.scope.datatype_path(*data), &emitter.names.constructors[*data][*index]);
                let maker =
                    if emitter.compiled.layouts.is_boxed(case) { function } else { variant };
                if fields.is_empty() {
                    quote!(#ty::#variant)
                } else {
                    quote!(#ty::#maker(#(#fields),*))
                }
            }
        }
    }

    fn list(&self, parts: &[Expr]) -> TokenStream {
        let (tail, elements) = parts.split_last().expect("a list has a tail");
        let elements: Vec<_> = elements.iter().map(|element| self.value(element)).collect();
        if elements.len() <= FEW_ELEMENTS {
            return elements.into_iter().rev().fold(self.value(tail), |tail, head| {
                self.construct(&Case::Cons, vec![head, tail])
            });
        }
        if let Expr::Construct(Case::Nil, ..) = tail {
            let list = self.scope.runtime("List");
            return quote!(#list::from([#(#elements),*]));
        }
        let (prepend, tail) = (self.scope.support("prepend"), self.value(tail));
        quote!(#prepend([#(#elements),*], #tail))
    }

    pub fn literal(&self, literal: &Literal) -> TokenStream {
        match literal {
            Literal::Bool(truth) => quote!(#truth),
            Literal::Int(int) => proc_macro2::Literal::i128_unsuffixed(*int).into_token_stream(),
            Literal::Real(bits) => format!("{:?}", f64::from_bits(*bits))
                .parse()
                .expect("a finite real is a Rust literal"),
            Literal::Char(byte) => proc_macro2::Literal::byte_character(*byte).into_token_stream(),
            Literal::String(bytes) => {
                let (string, raw) =
                    (self.scope.support("str"), proc_macro2::Literal::byte_string(bytes));
                std::str::from_utf8(bytes)
                    .map_or(quote!(#string!(bytes #raw)), |text| quote!(#string!(#text)))
            }
        }
    }

    /// The test that `condition` has the value `truth`.
    pub fn condition(&self, condition: &Expr, truth: bool) -> TokenStream {
        let Expr::Compare(wanted, possible, operands) = condition else {
            let value = self.value(condition);
            return if truth { value } else { quote!(!#value) };
        };
        let is_reference = |operand: &Expr| matches!(operand, Expr::Var(_, Access::Reference));
        let [left, right] = operands.each_ref().map(|operand| {
            let value = self.value(operand);
            match operand {
                Expr::Compare(..) | Expr::Constant(..) => quote!((#value)),
                _ if is_reference(operand) && !operands.iter().all(is_reference) => quote!(*#value),
                _ => value,
            }
        });
        let operators = [
            (Outcomes::EQUAL, quote!(==)),
            (Outcomes::UNEQUAL, quote!(!=)),
            (Outcomes::LESS, quote!(<)),
            (Outcomes::AT_MOST, quote!(<=)),
            (Outcomes::GREATER, quote!(>)),
            (Outcomes::AT_LEAST, quote!(>=)),
        ];
        let operator = |wanted: Outcomes| {
            operators
                .iter()
                .find(|(outcomes, _)| outcomes.and(*possible) == wanted)
                .map(|(_, operator)| operator)
        };
        let wanted = if truth { *wanted } else { possible.without(*wanted) };
        // Only a comparison of reals lacks an opposite.
        let opposite = operator(possible.without(wanted));
        operator(wanted)
            .map_or(quote!(!(#left #opposite #right)), |operator| quote!(#left #operator #right))
    }

    pub fn can_fail(&self, call: &Call) -> bool {
        call.target()
            .is_none_or(|target| self.scope.emitter.compiled.functions[target.function].can_fail)
    }

    /// The call, which gives its results or makes the function fail.
    pub fn propagated(&self, call: &Call) -> TokenStream {
        let (code, question) = (
            self.call(call),
            (self.can_fail(call) || self.scope.can_raise(call)).then(|| quote!(?)),
        );
        let placed = self.scope.can_raise(call).then(|| self.placing());
        quote!(#code #placed #question)
    }

    pub fn call(&self, call: &Call) -> TokenStream {
        let target = match &call.callee {
            Callee::Function(target) => target,
            Callee::Value(relation) => {
                let (relation, args) =
                    (self.value(relation), call.args.iter().map(|arg| self.reference(arg)));
                return quote!(#relation(#(#args),*));
            }
        };
        if self.scope.calls_builtin(call, "here") {
            return self.place();
        }
        let compiled = self.scope.emitter.compiled;
        let callee = &compiled.functions[target.function];
        let mut is_inferred = vec![false; callee.type_params.len()];
        for (arg, ty) in call.args.iter().zip(callee.inputs()) {
            if ty.has_params() && self.shows_its_type(arg) {
                compiled.layouts.mark_params(ty, &mut is_inferred);
            }
        }
        let (path, type_args) = (
            self.scope.function_path(target.function),
            self.scope.type_args(target, &is_inferred, &self.generics),
        );
        let args = call.args.iter().zip(&callee.passing);
        let args = args.map(|(arg, passing)| {
            if *passing == Passing::Value { self.value(arg) } else { self.reference(arg) }
        });
        let args = self
            .implicit
            .passed_at(self.scope, target.function, self.place())
            .into_iter()
            .chain(args);
        let code = quote!(#path #type_args(#(#args),*));
        if call.copies_result { self.scope.copied(code, target) } else { code }
    }

    /// Whether Rust can tell the whole type of `expr` from it alone.
    pub fn shows_its_type(&self, expr: &Expr) -> bool {
        let is_var_of = |field: &Expr, ty: &Ty| {
            field.as_var().is_some_and(|var| self.function.vars[var].ty == *ty)
        };
        match expr {
            Expr::Construct(
                Case::Literal(Literal::Int(_) | Literal::Real(_)) | Case::Nil | Case::None,
                ..,
            ) => false,
            Expr::Construct(Case::Variant(..), ty, fields) => {
                self.scope.emitter.compiled.layouts.rust_args(ty).next().is_none()
                    || fields.iter().any(|field| is_var_of(field, ty))
            }
            Expr::Construct(_, _, fields) => fields.iter().all(|field| self.shows_its_type(field)),
            Expr::List(_, parts) => parts.iter().any(|part| self.shows_its_type(part)),
            Expr::Var(..)
            | Expr::Relation(_)
            | Expr::Val(_)
            | Expr::Compare(..)
            | Expr::Constant(..)
            | Expr::Rebuilt(_)
            | Expr::Changed(_) => true,
        }
    }
}
