//! Stubs for a type with a faulty attribute, so that its users report nothing more.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, FieldsNamed};

use crate::expand::scoped;
use crate::ty::{self, Wrapper};

pub fn expand(input: &DeriveInput, error: &Error) -> TokenStream {
    let name = &input.ident;
    let (generics, arguments, clause) = input.generics.split_for_impl();
    let predicates = Vec::from_iter(clause.iter().flat_map(|clause| &clause.predicates));
    let parameters = input.generics.params.iter();
    let stub = |bound: TokenStream, items: TokenStream| {
        // The binder keeps a bound that does not hold from being an error itself.
        quote! {
            impl #generics #bound #name #arguments
            where for<'__a> Self: ::core::marker::Send + ::core::marker::Sync + 'static, #(#predicates,)* { #items }
        }
    };
    let never = quote!({ __yang::no_such_variant() });

    let mut stubs = vec![
        stub(
            quote!(::core::cmp::PartialEq for),
            quote!(fn eq(&self, _: &Self) -> bool #never),
        ),
        stub(quote!(::core::cmp::Eq for), quote!()),
        stub(
            quote!(__yang::fmt::Debug for),
            quote!(fn fmt(&self, _: &mut __yang::fmt::Formatter<'_>) -> __yang::fmt::Result #never),
        ),
        stub(
            quote!(__yang::serde::Serialize for),
            quote! {
                fn serialize<__S: __yang::serde::Serializer>(&self, _: __S)
                    -> __yang::Result<__S::Ok, __S::Error> #never
            },
        ),
        stub(
            quote!(__yang::Root for),
            quote! {
                fn root_table(&self) -> &'static __yang::RootTable #never
                fn root_body(&self) -> __yang::Body<'_> #never
                fn root_body_mut(&mut self) -> __yang::Option<&mut dyn __yang::Node> #never
            },
        ),
        quote! {
            impl<'__de, #(#parameters),*> __yang::serde::Deserialize<'__de> for #name #arguments #clause {
                fn deserialize<__D: __yang::serde::Deserializer<'__de>>(_: __D)
                    -> __yang::Result<Self, __D::Error> #never
            }
            impl #generics __yang::Document for #name #arguments
            where for<'__a> Self: ::core::clone::Clone + __yang::Root, #(#predicates,)* {
                fn describe_root() -> &'static __yang::RootTable #never
                fn blank_root() -> Self #never
            }
        },
    ];
    if mentions(&input.attrs, "clone") {
        stubs.push(stub(
            quote!(::core::clone::Clone for),
            quote!(fn clone(&self) -> Self #never),
        ));
    }
    let impls = match &input.data {
        Data::Struct(data) => match &data.fields {
            Fields::Named(fields) => struct_impls(fields, &never),
            _ => value_impls(&never),
        },
        Data::Enum(_) | Data::Union(_) => [value_impls(&never), enum_impls(&never)].concat(),
    };
    stubs.extend(impls.into_iter().map(|(bound, items)| stub(bound, items)));

    let mut tokens = error.to_compile_error();
    tokens.extend(scoped(&quote!(#(#stubs)*)));
    tokens
}

/// What stands between `impl` and the type, and the items.
type Impl = (TokenStream, TokenStream);

fn mentions(attributes: &[syn::Attribute], word: &str) -> bool {
    let lists = attributes
        .iter()
        .filter_map(|attribute| attribute.meta.require_list().ok());
    let mut tokens = lists.flat_map(|list| list.tokens.clone());
    tokens.any(|token| token.to_string() == word)
}

fn struct_impls(fields: &FieldsNamed, never: &TokenStream) -> Vec<Impl> {
    let getters = fields
        .named
        .iter()
        .filter(|field| mentions(&field.attrs, "default"))
        .filter_map(|field| {
            let method = format_ident!("{}_or_default", field.ident.as_ref()?.unraw());
            let ty = match ty::split(&field.ty) {
                (Some(Wrapper::Option), inner) => inner,
                _ => &field.ty,
            };
            Some(quote!(#[doc(hidden)] pub fn #method(&self) -> #ty #never))
        });
    let plain = fields.named.iter().filter(|field| {
        ty::split(&field.ty).0.is_none()
            && !ty::is_named(&field.ty, "Extra")
            && !mentions(&field.attrs, "empty")
    });
    let plain = Vec::from_iter(plain.map(|field| &field.ty));
    let constructor = match plain.as_slice() {
        [] => (
            quote!(__yang::Default for),
            quote!(fn default() -> Self #never),
        ),
        types => (
            quote!(),
            quote!(#[doc(hidden)] pub fn new(#(_: #types),*) -> Self #never),
        ),
    };
    vec![
        constructor,
        (quote!(), quote!(#(#getters)*)),
        (
            quote!(__yang::Entry for),
            quote!(
                type Key = __yang::Text;
            ),
        ),
        (
            quote!(__yang::Struct for),
            quote! {
                fn describe() -> &'static __yang::Table #never
                fn blank() -> Self #never
            },
        ),
        (
            quote!(__yang::Node for),
            quote! {
                fn field(&self, _: usize) -> __yang::Ref<'_> #never
                fn field_mut(&mut self, _: usize) -> __yang::Mut<'_> #never
            },
        ),
    ]
}

fn value_impls(never: &TokenStream) -> Vec<Impl> {
    vec![
        (
            quote!(__yang::LeafValue for),
            quote! {
                fn describe() -> &'static __yang::Type #never
                fn blank() -> Self #never
                fn scalar_ref(&self) -> __yang::ScalarRef<'_> #never
                fn from_scalar(_: __yang::Scalar<'_>, _: usize) -> __yang::Option<Self> #never
            },
        ),
        (
            quote!(::core::hash::Hash for),
            quote!(fn hash<__H: ::core::hash::Hasher>(&self, _: &mut __H) #never),
        ),
        (
            quote!(__yang::fmt::Display for),
            quote!(fn fmt(&self, _: &mut __yang::fmt::Formatter<'_>) -> __yang::fmt::Result #never),
        ),
        (
            quote!(::core::str::FromStr for),
            quote! {
                type Err = __yang::Error;
                fn from_str(_: &str) -> __yang::Result<Self, __yang::Error> #never
            },
        ),
    ]
}

fn enum_impls(never: &TokenStream) -> Vec<Impl> {
    vec![
        (quote!(__yang::Enumeration for), quote!()),
        (quote!(__yang::Identityref for), quote!()),
        (
            quote!(__yang::Choice for),
            quote! {
                fn cases() -> &'static [__yang::Case] #never
                fn blank(_: usize) -> Self #never
                fn content(&self) -> (usize, __yang::Ref<'_>) #never
                fn content_mut(&mut self) -> __yang::Mut<'_> #never
            },
        ),
        (
            quote!(__yang::Bit for),
            quote! {
                fn bitfield() -> &'static __yang::Bitfield #never
                fn describe_set() -> &'static __yang::Type #never
                fn index(&self) -> usize #never
                fn from_index(_: usize) -> __yang::Option<Self> #never
            },
        ),
    ]
}
