//! Containers, list entries, cases and documents.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Path;

use super::packed::Packer;
use super::{index, optional, reference, rust_name};
use crate::ast::{Document, DocumentKind, Field, Holder, Kind, Struct};
use crate::ty::Wrapper;

pub fn expand(name: &Ident, item: &Struct<'_>) -> TokenStream {
    let keys = item.keys.as_ref().map(|keys| keys.value());
    let keys = keys.iter().flat_map(|keys| keys.split_whitespace());
    let keys = Vec::from_iter(keys.filter_map(|key| item.position(key)));

    let mut tokens = common_impls(name, item, &table(name, item, &keys));
    tokens.extend(methods(name, item, &keys));
    if !keys.is_empty() {
        let types = keys.iter().map(|&key| item.fields[key].node.ty);
        let key = if keys.len() == 1 {
            quote!(#(#types)*)
        } else {
            quote!((#(#types),*))
        };
        tokens.extend(quote!(impl __yang::Entry for #name { type Key = #key; }));
    }
    tokens.extend((item.document.as_ref()).map(|document| document_impls(name, document)));
    tokens
}

fn table(name: &Ident, item: &Struct<'_>, keys: &[usize]) -> TokenStream {
    let mut packer = Packer::default();
    packer.module("module", item.module.as_ref());
    packer.text("struct", &rust_name(name));
    for key in keys {
        packer.text("key", &key.to_string());
    }
    packer.literals("unique", &item.unique);
    packer.musts(&item.must);
    packer.literals("mount_point", item.mount_point.as_slice());
    if let Some(document) = &item.document {
        pack_placement(&mut packer, document, item.module.as_ref());
    }
    for Field { node, .. } in &item.fields {
        let ancestor = node.rules.ancestor.and_then(|at| item.ancestor(at.value));
        node.pack(
            &mut packer,
            ancestor.and_then(|ancestor| ancestor.module.as_ref()),
        );
    }
    packer.part(
        "blank",
        quote!(__yang::Part::Blank(__yang::boxed_blank::<#name>)),
    );
    packer.finish(quote!(Table))
}

fn pack_placement(packer: &mut Packer, document: &Document, module: Option<&Path>) {
    let kind = match document.kind {
        DocumentKind::Container => quote!(Container),
        DocumentKind::Notification => quote!(Notification),
        DocumentKind::Input => quote!(Input),
        DocumentKind::Output => quote!(Output),
        DocumentKind::Structure => quote!(Structure),
        DocumentKind::Datastore => return,
    };
    packer.part(
        "document",
        quote!(__yang::Part::Document(__yang::DocumentKind::#kind)),
    );
    if let Some(name) = &document.name {
        packer.text("name", &name.text);
    }
    for ancestor in &document.ancestors {
        packer.text("ancestor", &ancestor.name.text);
        packer.module("module", ancestor.module.as_ref().or(module));
        packer.flag("list", ancestor.list);
    }
}

fn common_impls(name: &Ident, item: &Struct<'_>, table: &TokenStream) -> TokenStream {
    // The runtime's macro spells out the two commonest kinds of field.
    let (mut leaves, mut containers) = (Vec::new(), Vec::new());
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    // A call that follows a value with a destructor needs code for unwinding, so the calls go first.
    let (mut calls, mut constants) = (Vec::new(), Vec::new());
    let mut tests = Vec::new();
    for (at, field @ Field { ident, node }) in item.fields.iter().enumerate() {
        let (at, inner) = (index(at), node.inner());
        match (node.kind, node.wrapper) {
            (Kind::Leaf, Some(Wrapper::Option)) => leaves.push(quote!(#at #ident [#inner])),
            (Kind::Container, Some(Wrapper::Container)) => containers.push(quote!(#at #ident)),
            (_, wrapper) => {
                let (value, blank) = (quote!(self.#ident), node.blank());
                let read = node.read(&value, Holder::Struct);
                let write = node.write(&value, Holder::Struct);
                let test = test_if_set(field);
                tests.push(quote!(#at [#test]));
                reads.push(quote!(#at => #read,));
                writes.push(quote!(#at => #write,));
                match wrapper {
                    Some(Wrapper::Option | Wrapper::List) => {
                        constants.push(quote!(#ident: #blank,))
                    }
                    _ => calls.push(quote!(#ident: #blank,)),
                }
            }
        }
    }
    let clone = item.clone.then(|| quote!(Clone));
    let has_plain = item.fields.iter().any(|field| field.node.rules.plain);
    let default = (!has_plain).then(|| quote!(Default));
    let serde = (item.document.is_none()).then(|| quote!(serialize_node deserialize_node));
    quote! {
        ::yang_runtime::__struct_impls!(
            #name self #table [#(#leaves)*] [#(#containers)*]
            [#(#reads)*] [#(#writes)*] [#(#calls)*] [#(#constants)*] [#(#tests)*]
            [#clone] [#default] [#serde]
        );
    }
}

/// A condition that is false only if the field is absent. It calls no generic function, which
/// would be compiled for every type.
fn test_if_set(Field { ident, node }: &Field<'_>) -> TokenStream {
    match (node.kind, node.wrapper) {
        (Kind::Flag, _) => quote!(self.#ident),
        (_, Some(Wrapper::Option)) => quote!(let __yang::Some(_) = self.#ident),
        (Kind::List, Some(Wrapper::List)) => quote!(self.#ident.__Entries.is_allocated()),
        // The runtime needs `len` of each such vector anyway.
        (_, Some(Wrapper::Vec)) => quote!(self.#ident.len() != 0),
        _ => quote!(true),
    }
}

fn methods(name: &Ident, item: &Struct<'_>, keys: &[usize]) -> Option<TokenStream> {
    let fields = item.fields.iter().enumerate();
    let mut methods = Vec::from_iter(fields.filter_map(|(at, field)| default_getter(at, field)));
    methods.extend(constructor(item, keys));
    (!methods.is_empty()).then(|| {
        quote! {
            #[allow(dead_code, private_interfaces, clippy::too_many_arguments)]
            impl #name { #(#methods)* }
        }
    })
}

fn constructor(item: &Struct<'_>, keys: &[usize]) -> Option<TokenStream> {
    let mut plain = Vec::from_iter(item.fields.iter().enumerate());
    plain.retain(|(_, field)| field.node.rules.plain);
    if plain.is_empty() {
        return None;
    }
    plain.sort_by_key(|(at, field)| {
        let key = keys.iter().position(|key| key == at);
        (
            field.node.kind != Kind::AncestorKey,
            key.unwrap_or(keys.len()),
        )
    });
    let idents = Vec::from_iter(plain.iter().map(|(_, field)| field.ident));
    let types = plain.iter().map(|(_, field)| field.node.ty);
    Some(quote! {
        /// A value with the leaves that are always there, and nothing else.
        #[inline]
        pub fn new(#(#idents: #types),*) -> Self {
            Self { #(#idents,)* ..__yang::Struct::blank() }
        }
    })
}

fn default_getter(at: usize, Field { ident, node }: &Field<'_>) -> Option<TokenStream> {
    if node.rules.default.is_empty() || node.kind == Kind::Choice {
        return None;
    }
    let (at, field) = (index(at), rust_name(ident));
    let method = format_ident!("{field}_or_default");
    let doc = format!("`{field}`, or the schema's default if it is absent.");
    let (ty, function) = match node.kind {
        Kind::LeafList => (node.ty, quote!(values_or_default)),
        _ => (node.inner(), quote!(value_or_default)),
    };
    Some(quote! {
        #[doc = #doc]
        #[inline]
        pub fn #method(&self) -> #ty {
            __yang::#function(&self.#ident, <Self as __yang::Struct>::describe, #at)
        }
    })
}

fn document_impls(name: &Ident, document: &Document) -> TokenStream {
    let schema = optional(document.schema.as_ref().map(reference));
    let reply = document.reply.iter();
    quote! {
        ::yang_runtime::__document_impls!(#name, #schema);
        #(impl __yang::Operation for #name { type Output = #reply; })*
    }
}
