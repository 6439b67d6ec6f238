//! One node's entry in a table, and the expressions that reach its value.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Path;

use super::packed::Packer;
use crate::ast::{Holder, Kind, Node};
use crate::ty::Wrapper;

impl Node<'_> {
    /// Packs the node's `Field`. `module` is for a node that names none, if that is not its parent's.
    pub(super) fn pack(&self, packer: &mut Packer, module: Option<&Path>) {
        let (ty, inner) = (self.ty, self.inner());
        let kind = match self.kind {
            Kind::Leaf | Kind::AncestorKey => quote!(<#inner as __yang::ValueField>::LEAF),
            Kind::Flag => quote!(<() as __yang::ValueField>::LEAF),
            Kind::LeafList => quote!(<#inner as __yang::ValueField>::LEAF_LIST),
            Kind::Container if self.wrapper == Some(Wrapper::Container) => {
                quote!(__yang::Part::Container(<#inner as __yang::Struct>::describe))
            }
            Kind::Container => {
                quote!(__yang::Part::Kind(__yang::Kind::Container(<#ty as __yang::ContainerField>::TABLE)))
            }
            Kind::List => quote!(<#inner as __yang::EntryField>::LIST),
            Kind::Choice => quote!(__yang::Part::Kind(<#ty as __yang::ChoiceField>::KIND)),
            Kind::AnyData => quote!(__yang::Part::Kind(__yang::Kind::AnyData)),
            Kind::AnyXml => quote!(__yang::Part::Kind(__yang::Kind::AnyXml)),
        };
        packer.text("field", &self.name.text);
        packer.module("module", self.module.as_ref().or(module));
        packer.part("kind", kind);
        packer.rules(&self.rules);
    }

    /// The value before anything is read.
    pub(super) fn blank(&self) -> TokenStream {
        let ty = self.ty;
        match (self.wrapper, self.kind) {
            (Some(Wrapper::Option), _) => quote!(__yang::None),
            (Some(Wrapper::List), _) => quote!(__yang::List::__EMPTY),
            (_, Kind::Flag) => false.to_token_stream(),
            (None, Kind::Leaf | Kind::AncestorKey) => {
                quote!(<#ty as __yang::ValueField>::blank_field())
            }
            (None, Kind::Container) => quote!(<#ty as __yang::ContainerField>::blank_field()),
            (None, Kind::Choice) => quote!(<#ty as __yang::ChoiceField>::blank_field()),
            _ => quote!(__yang::Default::default()),
        }
    }

    /// A `Ref` of the value at `value`.
    pub(super) fn read(&self, value: &TokenStream, holder: Holder) -> TokenStream {
        let ty = self.ty;
        match (self.kind, holder) {
            (Kind::Leaf | Kind::AncestorKey | Kind::LeafList, _) => {
                let read = self.value_accessor("read");
                quote!(#read(&#value))
            }
            (Kind::Flag, Holder::Struct) => quote!(__yang::read_flag(#value)),
            (Kind::Flag, Holder::Case) => quote!(__yang::read_flag(true)),
            (Kind::Container, Holder::Struct) => {
                quote!(<#ty as __yang::ContainerField>::read(&#value))
            }
            (Kind::Container, Holder::Case) => {
                quote!(<#ty as __yang::ContainerField>::read_chosen(&#value))
            }
            (Kind::List, _) if self.wrapper == Some(Wrapper::List) => {
                quote!(__yang::Ref::List(&(#value).__Entries))
            }
            (Kind::List, _) => quote!(__yang::Ref::List(&#value)),
            (Kind::Choice, _) => quote!(<#ty as __yang::ChoiceField>::read(&#value)),
            (Kind::AnyData | Kind::AnyXml, _) => quote!(<#ty as __yang::AnyField>::read(&#value)),
        }
    }

    /// A `Mut` of the value at `value`.
    pub(super) fn write(&self, value: &TokenStream, holder: Holder) -> TokenStream {
        let ty = self.ty;
        match self.kind {
            Kind::Flag if holder == Holder::Case => quote!(__yang::write_unit()),
            Kind::Flag => quote!(__yang::Mut::Leaf(__yang::LeafMut::Slot(&mut #value))),
            Kind::Leaf | Kind::AncestorKey | Kind::LeafList => {
                let write = self.value_accessor("write");
                quote!(#write(&mut #value))
            }
            Kind::Container => quote!(<#ty as __yang::ContainerField>::write(&mut #value)),
            Kind::List if self.wrapper == Some(Wrapper::List) => {
                quote!(__yang::Mut::List(&mut (#value).__Entries))
            }
            Kind::List => quote!(__yang::Mut::List(&mut #value)),
            Kind::Choice => quote!(<#ty as __yang::ChoiceField>::write(&mut #value)),
            Kind::AnyData | Kind::AnyXml => quote!(__yang::Mut::Any(&mut #value)),
        }
    }

    fn value_accessor(&self, verb: &str) -> TokenStream {
        let method = match self.wrapper {
            Some(Wrapper::Option) => format_ident!("{verb}_option"),
            Some(_) => format_ident!("{verb}_vec"),
            None => format_ident!("{verb}"),
        };
        let inner = self.inner();
        quote!(<#inner as __yang::ValueField>::#method)
    }
}
