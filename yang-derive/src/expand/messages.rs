//! Enums of notifications or RPCs.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{debug_variants, index, optional, reference};
use crate::ast::Messages;

pub fn expand(name: &Ident, item: &Messages<'_>) -> TokenStream {
    let schema = optional(item.schema.as_ref().map(reference));
    let known = item.variants.iter().filter(|variant| !variant.unknown);
    let known = known.enumerate().map(|(at, variant)| {
        let (at, ident, ty) = (index(at), variant.ident, variant.ty);
        quote!(#at #ident #ty,)
    });
    let unknown = item.variants.iter().find(|variant| variant.unknown);
    let (open, unknown) = (unknown.is_some(), unknown.map(|variant| variant.ident));
    let blank = match item.variants.iter().find(|variant| !variant.unknown) {
        Some(first) => {
            let ty = first.ty;
            quote!(<#ty as __yang::Message>::blank_message().into())
        }
        None => quote!(Self::#unknown(__yang::Default::default())),
    };
    let debug = debug_variants(
        name,
        item.variants.iter().map(|variant| (variant.ident, true)),
    );
    quote! {
        ::yang_runtime::__messages_impls!(#name, #schema, #open, #blank, [#(#known)*] #unknown);
        #debug
    }
}
