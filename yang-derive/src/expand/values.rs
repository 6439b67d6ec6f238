//! Value types.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::packed::Packer;
use super::{debug_variants, index, rust_name};
use crate::ast::{Format, Identityref, Numbered, Typedef, Union};
use crate::ty::Class;

pub fn typedef(name: &Ident, item: &Typedef<'_>) -> TokenStream {
    let (inner, text) = (item.inner, rust_name(name));
    let parent = item
        .base
        .as_ref()
        .map_or_else(|| inner.to_token_stream(), ToTokens::to_token_stream);
    let mut packer = Packer::default();
    packer.text("typedef", &item.name.text);
    packer.part(
        "base",
        quote!(__yang::Part::Type(<#parent as __yang::LeafValue>::describe)),
    );
    if let Some(format) = item.format.and_then(|format| format.canonical) {
        let format = Ident::new(format, Span::call_site());
        packer.part(
            "format",
            quote!(__yang::Part::Format(__yang::Format::#format)),
        );
    }
    packer.restrictions(&item.restrictions);
    let description = packer.finish(quote!(Type));
    let mut tokens = quote!(::yang_runtime::__typedef_impls!(#name #text #description #inner););
    tokens.extend(match item.class {
        Class::Integer(_) | Class::Decimal(_) => {
            quote!(::yang_runtime::__typedef_impls!(@number #name #inner);)
        }
        Class::Text => quote!(::yang_runtime::__typedef_impls!(@text #name);),
        Class::String | Class::Time => quote!(::yang_runtime::__typedef_impls!(@ordered #name);),
        Class::Bool | Class::Binary | Class::Other => quote!(),
    });
    if let Some(base) = &item.base {
        tokens.extend(quote!(::yang_runtime::__typedef_impls!(@base #name #inner, #base);));
    }
    tokens.extend(address_impls(name, item.format));
    tokens
}

fn address_impls(name: &Ident, format: Option<Format>) -> Option<TokenStream> {
    let address = Ident::new(format?.address?, Span::call_site());
    let strictness = if format?.any_address {
        quote!(any)
    } else {
        quote!(some)
    };
    Some(quote!(::yang_runtime::__address_impls!(#strictness #name #address);))
}

pub fn enumeration(name: &Ident, variants: &[Numbered<'_>]) -> TokenStream {
    let mut tokens = numbered(name, variants);
    tokens.extend(quote!(::yang_runtime::__enumeration_impls!(#name);));
    tokens
}

pub fn bits(name: &Ident, bits: &[Numbered<'_>]) -> TokenStream {
    let mut tokens = numbered(name, bits);
    tokens.extend(quote!(::yang_runtime::__bit_impls!(#name);));
    tokens
}

fn numbered(name: &Ident, variants: &[Numbered<'_>]) -> TokenStream {
    let names = variant_names(variants.iter().map(|variant| variant.ident));
    let rows = variants.iter().enumerate().map(|(at, variant)| {
        let (
            at,
            Numbered {
                ident,
                name,
                number,
            },
        ) = (index(at), variant);
        quote!(#at #ident #name #number)
    });
    quote!(::yang_runtime::__numbered_impls!(#name #names #(#rows)*);)
}

/// All names in one string, which costs the compiler less than a match of hundreds of arms.
fn variant_names<'a>(idents: impl Iterator<Item = &'a Ident>) -> String {
    Vec::from_iter(idents.map(rust_name)).join(" ")
}

pub fn identityref(name: &Ident, item: &Identityref<'_>) -> TokenStream {
    let names = variant_names(item.listed.iter().map(|identity| identity.ident));
    let rows = item.listed.iter().enumerate().map(|(at, identity)| {
        let (at, ident, name, module) =
            (index(at), identity.ident, &identity.name, &identity.module);
        quote!(#at #ident #name (&#module))
    });
    let (bases, unlisted) = (&item.bases, item.unlisted.first());
    let open = unlisted.is_some();
    let blank = match item.listed.first().map(|first| first.ident) {
        Some(first) => quote!(Self::#first),
        None => quote!(Self::#unlisted(__yang::Default::default())),
    };
    quote! {
        ::yang_runtime::__identityref_impls!(#name #names [#(#bases),*] #open, #blank, [#(#rows)*] #unlisted);
    }
}

pub fn union(name: &Ident, item: &Union<'_>) -> TokenStream {
    let (mut counts, mut reads, mut writes) = (vec![], vec![], vec![]);
    let mut packer = Packer::default();
    if let Some(typedef) = &item.typedef {
        packer.text("typedef", &typedef.text);
    }
    let mut blank = None;
    for (at, member) in item.members.iter().enumerate() {
        let (ident, start, end) = (member.ident, index(at), index(at + 1));
        let (value_type, pattern, variant, value) = match member.ty {
            Some(ty) => (
                quote!(<#ty as __yang::LeafValue>),
                quote!(value),
                quote!(Self::#ident(value)),
                quote!(value),
            ),
            None => (
                quote!(<() as __yang::LeafValue>),
                quote!(()),
                quote!(Self::#ident),
                quote!(&()),
            ),
        };
        packer.part("member", quote!(__yang::Part::Type(#value_type::describe)));
        packer.restrictions(&member.restrictions);
        counts.push(quote!(#value_type::MEMBERS));
        reads.push(quote!(#variant => #value_type::scalar_ref(#value).after(__STARTS[#start])));
        writes.push(quote! {
            if scalar.member < first + __STARTS[#end] {
                return match #value_type::from_scalar(scalar, first + __STARTS[#start]) {
                    __yang::Some(#pattern) => __yang::Some(#variant),
                    __yang::None => __yang::None,
                };
            }
        });
        blank.get_or_insert_with(|| quote!(let #pattern = #value_type::blank(); #variant));
    }
    let (last, length) = (index(item.members.len()), index(item.members.len() + 1));
    let debug = debug_variants(
        name,
        item.members
            .iter()
            .map(|member| (member.ident, member.ty.is_some())),
    );
    let description = packer.finish(quote!(Type));
    let address = address_impls(name, item.format);
    quote! {
        const __STARTS: [usize; #length] = __yang::running_totals([0, #(#counts),*]);

        #[automatically_derived]
        impl __yang::LeafValue for #name {
            const MEMBERS: usize = __STARTS[#last];

            fn describe() -> &'static __yang::Type #description
            #[inline]
            fn blank() -> Self {
                #blank
            }
            fn scalar_ref(&self) -> __yang::ScalarRef<'_> {
                match self { #(#reads,)* }
            }
            fn from_scalar(scalar: __yang::Scalar<'_>, first: usize) -> __yang::Option<Self> {
                #(#writes)*
                __yang::None
            }
        }

        #debug
        #address
        ::yang_runtime::__value_impls!(#name);
        ::yang_runtime::__value_impls!(@by_value #name);
    }
}
