//! The tables and accessors of a checked type.
//!
//! This crate runs unoptimised, where each token is dear. So it writes only what differs between
//! types, and the impls that are the same for all come from macros of the runtime.

mod choice;
mod messages;
mod node;
mod packed;
mod structs;
mod values;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use crate::ast::Item;

pub fn item(name: &Ident, item: &Item<'_>) -> TokenStream {
    scoped(&match item {
        Item::Struct(item) => structs::expand(name, item),
        Item::Choice(item) => choice::expand(name, item),
        Item::Messages(item) => messages::expand(name, item),
        Item::Typedef(item) => values::typedef(name, item),
        Item::Enumeration(variants) => values::enumeration(name, variants),
        Item::Bits(bits) => values::bits(name, bits),
        Item::Union(item) => values::union(name, item),
        Item::Identityref(item) => values::identityref(name, item),
    })
}

/// The user's paths are resolved in this scope too, so every name in it starts with `__`.
pub fn scoped(items: &TokenStream) -> TokenStream {
    quote! {
        #[allow(deprecated)]
        const _: () = {
            use ::yang_runtime::__private as __yang;
            #items
        };
    }
}

impl ToTokens for crate::attr::Number {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Literal::i128_unsuffixed(self.value).to_tokens(tokens);
    }
}

fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__yang::Some(#value)),
        None => quote!(__yang::None),
    }
}

fn reference(path: &syn::Path) -> TokenStream {
    quote!(&#path)
}

fn rust_name(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// `Debug` for an enum, from each variant and whether it holds a value.
fn debug_variants<'a>(
    name: &Ident,
    variants: impl Iterator<Item = (&'a Ident, bool)>,
) -> TokenStream {
    let arms = variants.map(|(ident, holds_value)| {
        let text = rust_name(ident);
        if holds_value {
            quote!(Self::#ident(value) => __yang::debug_tuple(#text, value, f))
        } else {
            quote!(Self::#ident => f.write_str(#text))
        }
    });
    quote!(::yang_runtime::__debug_impl!(#name, |self, f| match self { #(#arms,)* });)
}
