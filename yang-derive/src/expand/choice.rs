//! Choices.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::packed::Packer;
use super::{debug_variants, index};
use crate::ast::{Case, Choice, Holder};

pub fn expand(name: &Ident, item: &Choice<'_>) -> TokenStream {
    let cases = cases(item);
    let (mut blanks, mut reads, mut writes, mut equals) = (vec![], vec![], vec![], vec![]);
    for (at, case) in item.cases.iter().enumerate() {
        let (ident, at) = (case.ident, index(at));
        let (blank, read, write) = access(case);
        let (pattern, blank, equal) = match case.ty {
            Some(_) => (
                quote!(Self::#ident(value)),
                quote!(Self::#ident(#blank)),
                quote!((Self::#ident(a), Self::#ident(b)) => a == b),
            ),
            None => (
                quote!(Self::#ident),
                quote!(Self::#ident),
                quote!((Self::#ident, Self::#ident) => true),
            ),
        };
        blanks.push(quote!(#at => #blank));
        reads.push(quote!(#pattern => (#at, #read)));
        writes.push(quote!(#pattern => #write));
        equals.push(equal);
    }
    if item.cases.len() > 1 {
        equals.push(quote!(_ => false));
    }
    let debug = debug_variants(
        name,
        item.cases
            .iter()
            .map(|case| (case.ident, case.ty.is_some())),
    );
    quote! {
        #[automatically_derived]
        impl __yang::Choice for #name {
            fn cases() -> &'static [__yang::Case] #cases
            fn blank(case: usize) -> Self {
                match case { #(#blanks,)* _ => __yang::no_such_variant() }
            }
            fn content(&self) -> (usize, __yang::Ref<'_>) {
                match self { #(#reads,)* }
            }
            fn content_mut(&mut self) -> __yang::Mut<'_> {
                match self { #(#writes,)* }
            }
        }

        #debug
        ::yang_runtime::__eq_impls!(#name, |self, other| match (self, other) { #(#equals,)* });
    }
}

fn cases(item: &Choice<'_>) -> TokenStream {
    let mut packer = Packer::default();
    packer.module("module", Some(&item.module));
    for case in &item.cases {
        packer.text("case", &case.name.text);
        packer.module("module", case.module.as_ref());
        packer.whens(&case.when);
        packer.flag("if_feature", case.if_feature);
        if let Some(node) = &case.node {
            node.pack(&mut packer, None);
        } else if let Some(ty) = case.ty {
            packer.text("field", &case.name.text);
            packer.module("module", case.module.as_ref());
            packer.part(
                "kind",
                quote!(__yang::Part::Kind(__yang::Kind::Case(<#ty as __yang::ContainerField>::TABLE))),
            );
        }
    }
    packer.finish(quote!(Cases))
}

/// The blank content, and the `Ref` and `Mut` of the content that is bound to `value`.
fn access(case: &Case<'_>) -> (TokenStream, TokenStream, TokenStream) {
    match (&case.node, case.ty) {
        (Some(node), _) => {
            let value = quote!(*value);
            (
                node.blank(),
                node.read(&value, Holder::Case),
                node.write(&value, Holder::Case),
            )
        }
        (None, Some(ty)) => (
            quote!(<#ty as __yang::ContainerField>::blank_field()),
            quote!(<#ty as __yang::ContainerField>::read_chosen(value)),
            quote!(<#ty as __yang::ContainerField>::write(value)),
        ),
        (None, None) => (
            quote!(),
            quote!(__yang::Ref::Nothing),
            quote!(__yang::Mut::Nothing),
        ),
    }
}
