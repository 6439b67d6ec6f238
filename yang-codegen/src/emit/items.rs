//! The items of one Rust module.

use std::collections::{BTreeSet, HashSet};

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, GenericArgument, Item, Path, Type, parse_quote};

use super::places::{Home, Place, Places};
use super::syntax::{self, doc_attrs, ident, list_attr, named_type, parse_attrs};
use crate::lower::ir::{Attr, DefId, Entry, Member, Set, Shape, Target, Ty, Wrapper};
use crate::schema::{ModuleId, Text};

/// Writes the items of one Rust module, with names as they are seen from it.
pub struct Writer<'a> {
    set: &'a Set,
    places: &'a Places<'a>,
    here: Place,
    /// The module's own names, which hide those of the prelude and the runtime.
    own_names: HashSet<&'a str>,
    imports: BTreeSet<&'static str>,
}

impl<'a> Writer<'a> {
    pub fn new(set: &'a Set, places: &'a Places<'a>, here: Place) -> Self {
        Writer {
            set,
            places,
            here,
            own_names: HashSet::new(),
            imports: BTreeSet::new(),
        }
    }

    /// The imports and the items for `entries`.
    pub fn items(&mut self, entries: &'a [Entry]) -> syn::Result<Vec<Item>> {
        self.own_names = entries.iter().map(|entry| &*entry.name).collect();
        let mut items = Vec::with_capacity(entries.len() + 1);
        for entry in entries {
            items.push(self.entry(entry)?);
        }
        if !self.imports.is_empty() {
            let names = self.imports.iter().map(|name| ident(name));
            items.insert(0, parse_quote!(use ::yang_runtime::{#(#names),*};));
        }
        Ok(items)
    }

    fn entry(&mut self, entry: &'a Entry) -> syn::Result<Item> {
        let name = ident(&entry.name);
        let home = self.places.home(entry.target);
        if home != (self.here, &*entry.name) {
            let path = self.path(home);
            // Without `self`, a module could be taken for a crate of the same name.
            let start = (path.segments[0].ident != "super").then(|| quote!(self::));
            let rename = (home.1 != entry.name).then(|| quote!(as #name));
            return Ok(parse_quote!(pub use #start #path #rename;));
        }
        let mut attrs = doc_attrs(&entry.docs);
        match entry.target {
            Target::Type(def) | Target::Borrowed(def) => {
                attrs.extend(
                    (self.here == Place::ROOT)
                        .then(allowed_lints)
                        .into_iter()
                        .flatten(),
                );
                self.definition(attrs, name, def)
            }
            Target::Namespace(id) => {
                let mut inner = Writer::new(self.set, self.places, self.places.namespace(id));
                let items = inner.items(&self.set.namespaces[id].entries)?;
                Ok(Item::Mod(syn::ItemMod {
                    attrs,
                    content: Some((Default::default(), items)),
                    ..parse_quote!(pub mod #name {})
                }))
            }
        }
    }

    fn definition(
        &mut self,
        mut attrs: Vec<Attribute>,
        name: syn::Ident,
        id: DefId,
    ) -> syn::Result<Item> {
        let (def, units) = (&self.set.defs[id], self.set.defs.units(id));
        if !matches!(def.shape, Shape::Alias(_)) {
            let (copy, derive) = (def.is_copy.then(|| quote!(Copy,)), self.runtime("Yang"));
            attrs.push(list_attr("derive", quote!(Clone, #copy #derive)));
        }
        attrs.extend(parse_attrs(&def.rust_attrs)?);
        attrs.extend(self.yang_attr(&def.attrs));
        let fields = match &def.shape {
            Shape::Alias(ty) => {
                let ty = self.ty(ty)?;
                let alias = parse_quote!(pub type #name = #ty;);
                return Ok(Item::Type(syn::ItemType { attrs, ..alias }));
            }
            Shape::Enum(members) => {
                let mut item = syn::ItemEnum {
                    attrs,
                    ..parse_quote!(pub enum #name {})
                };
                for (member, units) in members.iter().zip(units) {
                    let (attrs, ty) = self.member(member, units)?;
                    item.variants.push(syn::Variant {
                        attrs,
                        ident: ident(&member.name),
                        fields: syntax::tuple_of(ty),
                        discriminant: None,
                    });
                }
                return Ok(Item::Enum(item));
            }
            Shape::Newtype(ty) => syntax::tuple_of(Some(self.ty(ty)?)),
            Shape::Struct(members) => {
                let mut fields: syn::FieldsNamed = parse_quote!({});
                for (member, units) in members.iter().zip(units) {
                    let (attrs, ty) = self.member(member, units)?;
                    let field = ty.map(|ty| syntax::field(attrs, Some(&member.name), ty));
                    fields.named.extend(field);
                }
                syn::Fields::Named(fields)
            }
        };
        Ok(Item::Struct(syn::ItemStruct {
            attrs,
            fields,
            ..parse_quote!(pub struct #name;)
        }))
    }

    fn member(
        &mut self,
        member: &Member,
        units: &Option<Text>,
    ) -> syn::Result<(Vec<Attribute>, Option<Type>)> {
        let mut attrs = doc_attrs(&member.docs);
        attrs.extend(parse_attrs(&member.rust_attrs)?);
        let units = units.clone().map(|units| Attr::Text("units", units));
        attrs.extend(self.yang_attr(&[&member.attrs, units.as_slice()].concat()));
        Ok((attrs, member.ty.as_ref().map(|ty| self.ty(ty)).transpose()?))
    }

    fn yang_attr(&self, attrs: &[Attr]) -> Option<Attribute> {
        (!attrs.is_empty()).then(|| list_attr("yang", self.arguments(attrs)))
    }

    fn arguments(&self, attrs: &[Attr]) -> TokenStream {
        let arguments = attrs.iter().map(|attr| match attr {
            Attr::Flag(key) => ident(key).into_token_stream(),
            Attr::Text(key, text) => assign(key, Literal::string(text)),
            Attr::Number(key, number) => assign(key, Literal::i64_unsuffixed(*number)),
            Attr::Module(key, id) => assign(key, self.module_static(*id)),
            Attr::Type(key, def) => assign(key, self.def(*def)),
            Attr::Schema => assign("schema", self.path((Place::ROOT, "SCHEMA"))),
            Attr::List(key, attrs) => {
                let (key, arguments) = (ident(key), self.arguments(attrs));
                quote!(#key(#arguments))
            }
        });
        quote!(#(#arguments),*)
    }

    pub fn ty(&mut self, ty: &Ty) -> syn::Result<Type> {
        let (path, argument) = match ty {
            Ty::Unit => return Ok(parse_quote!(())),
            Ty::External(source) => return syn::parse_str(source),
            Ty::Primitive(name) => (self.visible(&["core", "primitive", name]), None),
            Ty::String => (self.visible(&["std", "string", "String"]), None),
            Ty::Runtime(name) => (self.runtime(name), None),
            Ty::Def(def) => (self.def(*def), None),
            Ty::Decimal64(digits) => {
                let digits = Literal::u8_unsuffixed(*digits);
                (self.runtime("Decimal64"), Some(parse_quote!(#digits)))
            }
            Ty::Wrapped(wrapper, inner) => {
                let wrapper = match wrapper {
                    Wrapper::Option => self.visible(&["core", "option", "Option"]),
                    Wrapper::Vec => self.visible(&["std", "vec", "Vec"]),
                    Wrapper::Container => self.runtime("Container"),
                    Wrapper::List => self.runtime("List"),
                    Wrapper::Bits => self.runtime("Bits"),
                };
                (wrapper, Some(GenericArgument::Type(self.ty(inner)?)))
            }
        };
        Ok(named_type(path, argument))
    }

    /// At the root, the user's own items and imports may have any name.
    fn is_hidden(&self, name: &str) -> bool {
        self.here == Place::ROOT || self.own_names.contains(name)
    }

    /// The last segment, which the prelude or an import provides, or all if that is hidden.
    fn visible(&self, segments: &[&str]) -> Path {
        match segments {
            [.., name] if !self.is_hidden(name) => syntax::path(&[name]),
            _ => syntax::absolute_path(segments),
        }
    }

    fn runtime(&mut self, name: &'static str) -> Path {
        if !self.is_hidden(name) {
            self.imports.insert(name);
        }
        self.visible(&["yang_runtime", name])
    }

    pub fn def(&self, def: DefId) -> Path {
        match self.places.home(Target::Type(def)) {
            // By its name alone, the derive would take it for the built-in type.
            (place, name @ ("Binary" | "DateAndTime" | "String" | "Text"))
                if place == self.here =>
            {
                syntax::path(&["self", name])
            }
            home => self.path(home),
        }
    }

    pub fn module_static(&self, id: ModuleId) -> Path {
        self.path((self.places.module(id), "MODULE"))
    }

    fn path(&self, home: Home<'a>) -> Path {
        syntax::path(&self.places.path(self.here, home))
    }
}

/// A program uses few of a model's types, and the model chose their names, sizes and wording.
pub fn allowed_lints() -> [Attribute; 2] {
    let compiler = quote!(
        dead_code,
        unused_imports,
        unreachable_pub,
        non_camel_case_types
    );
    let tools = quote!(
        clippy::all,
        clippy::pedantic,
        clippy::nursery,
        rustdoc::bare_urls
    );
    [list_attr("allow", compiler), list_attr("allow", tools)]
}

fn assign(key: &str, value: impl ToTokens) -> TokenStream {
    let key = ident(key);
    quote!(#key = #value)
}
