//! Containers, list entries, cases and documents.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{index, optional, reference, rust_name};
use crate::ast::{Document, DocumentKind, Field, Holder, Kind, Struct};
use crate::ty::Wrapper;

pub fn expand(name: &Ident, item: &Struct<'_>) -> TokenStream {
    let keys = item.keys.as_ref().map(|keys| keys.value());
    let keys = keys.iter().flat_map(|keys| keys.split_whitespace());
    let keys = Vec::from_iter(keys.filter_map(|key| item.position(key)));

    let mut tokens = table(name, item, &keys);
    tokens.extend(accessors(name, item));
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
    tokens.extend(match &item.document {
        Some(document) => document_impls(name, document),
        None => quote!(::yang_runtime::__serde_impls!(#name serialize_node deserialize_node);),
    });
    tokens
}

fn table(name: &Ident, item: &Struct<'_>, keys: &[usize]) -> TokenStream {
    let module = item.module.as_ref().map(reference);
    let own = module.clone().unwrap_or_default();
    let fields = item.fields.iter().map(|Field { node, .. }| {
        let ancestor = node.rules.ancestor.and_then(|at| item.ancestor(at.value));
        match ancestor.and_then(|ancestor| ancestor.module.as_ref()) {
            Some(module) => node.entry(&reference(module)),
            None => node.entry(&own),
        }
    });
    let placement = optional(item.document.as_ref().and_then(|it| placement(it, &own)));
    let (text, module) = (rust_name(name), optional(module));
    let keys = keys.iter().copied().map(index);
    let Struct {
        unique,
        must,
        mount_point,
        ..
    } = item;
    quote! {
        static __TABLE: __yang::Table = __yang::Table::new(__yang::TableDef {
            name: #text,
            module: #module,
            fields: &[#(#fields),*],
            keys: &[#(#keys),*],
            unique: &[#(#unique),*],
            must: &[#(#must),*],
            mount_point: #mount_point,
            placement: #placement,
            blank: __yang::Some(__boxed_blank),
        });
    }
}

fn placement(document: &Document, own_module: &TokenStream) -> Option<TokenStream> {
    let kind = match document.kind {
        DocumentKind::Container => quote!(Container),
        DocumentKind::Notification => quote!(Notification),
        DocumentKind::Input => quote!(Input),
        DocumentKind::Output => quote!(Output),
        DocumentKind::Structure => quote!(Structure),
        DocumentKind::Datastore => return None,
    };
    let ancestors = document.ancestors.iter().map(|ancestor| {
        let (name, list) = (&ancestor.name, ancestor.list);
        let module = ancestor
            .module
            .as_ref()
            .map_or_else(|| own_module.clone(), reference);
        quote!(__yang::Ancestor { module: #module, name: #name, list: #list })
    });
    let name = &document.name;
    Some(quote! {
        &__yang::Placement { kind: __yang::DocumentKind::#kind, name: #name, ancestors: &[#(#ancestors),*] }
    })
}

fn accessors(name: &Ident, item: &Struct<'_>) -> TokenStream {
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    // A call that follows a value with a destructor needs code for unwinding, so the calls go first.
    let (mut calls, mut constants) = (Vec::new(), Vec::new());
    for (at, Field { ident, node }) in item.fields.iter().enumerate() {
        let (at, place) = (index(at), quote!(node.#ident));
        let read = node.read(&place, Holder::Struct);
        let write = node.write(&place, Holder::Struct);
        let blank = node.blank();
        reads.push(quote!(#at => #read,));
        writes.push(quote!(#at => #write,));
        match node.wrapper {
            Some(Wrapper::Option) => constants.push(quote!(#ident: #blank,)),
            _ => calls.push(quote!(#ident: #blank,)),
        }
    }
    quote! {
        ::yang_runtime::__struct_impls!(#name node [#(#reads)*] [#(#writes)*] [#(#calls)*] [#(#constants)*]);
    }
}

fn methods(name: &Ident, item: &Struct<'_>, keys: &[usize]) -> TokenStream {
    let mut tokens = TokenStream::new();
    let fields = item.fields.iter().enumerate();
    let mut methods = Vec::from_iter(fields.filter_map(|(at, field)| default_getter(at, field)));
    match constructor(item, keys) {
        Some(constructor) => methods.push(constructor),
        None => tokens.extend(quote!(::yang_runtime::__default_impl!(#name);)),
    }
    if !methods.is_empty() {
        tokens.extend(quote! {
            #[allow(dead_code, private_interfaces, clippy::too_many_arguments)]
            impl #name { #(#methods)* }
        });
    }
    tokens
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
            __yang::#function(&self.#ident, &__TABLE, #at)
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
