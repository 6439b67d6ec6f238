//! The items of one Rust module.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

use super::module_tree::{Home, ModuleTree, TreeIndex};
use super::source::Source;
use crate::lower::Set;
use crate::lower::ir::{Attr, DefId, Entry, Shape, Target, Ty, Wrapper};
use crate::schema::{ModuleId, Text};

/// Writes the items of one Rust module, with names as they are seen from it.
pub struct Writer<'a> {
    set: &'a Set,
    tree: &'a ModuleTree<'a>,
    here: TreeIndex,
    /// The module's own names, which hide those of the prelude and the runtime.
    own_names: HashSet<&'a str>,
    imports: RefCell<BTreeSet<&'static str>>,
}

impl<'a> Writer<'a> {
    pub fn new(set: &'a Set, tree: &'a ModuleTree<'a>, here: TreeIndex) -> Self {
        Writer {
            set,
            tree,
            here,
            own_names: HashSet::new(),
            imports: RefCell::default(),
        }
    }

    /// The imports and the items for `entries`.
    pub fn items(&mut self, entries: &'a [Entry], out: &mut Source) {
        self.own_names = entries.iter().map(|entry| &*entry.name).collect();
        let before = std::mem::take(&mut out.text);
        for entry in entries {
            self.entry(entry, out);
        }
        let items = std::mem::replace(&mut out.text, before);
        let imports = Vec::from_iter(self.imports.take()).join(", ");
        if !imports.is_empty() {
            out.line(format_args!("use ::yang_runtime::{{{imports}}};"));
        }
        out.text += &items;
    }

    fn entry(&self, entry: &'a Entry, out: &mut Source) {
        let name = &*entry.name;
        let home = self.tree.home(entry.target);
        if home != (self.here, name) {
            let path = self.path(home);
            // Without `self`, a module could be taken for a crate of the same name.
            let start = if path.starts_with("super::") {
                ""
            } else {
                "self::"
            };
            return match home.1 == name {
                true => out.line(format_args!("pub use {start}{path};")),
                false => out.line(format_args!("pub use {start}{path} as {name};")),
            };
        }
        out.gap();
        match entry.target {
            Target::Type(def) | Target::Borrowed(def) => {
                out.docs(&entry.docs, &self.set.notes[def].facts);
                if self.here == TreeIndex::ROOT {
                    out.allow_lints();
                }
                self.definition(name, def, out);
            }
            Target::Namespace(id) => {
                out.docs(&entry.docs, &[]);
                out.open(format_args!("pub mod {name} {{"));
                let mut inner = Writer::new(self.set, self.tree, self.tree.namespace(id));
                inner.items(&self.set.namespaces[id].entries, out);
                out.close("}");
            }
        }
    }

    fn definition(&self, name: &str, id: DefId, out: &mut Source) {
        let def = &self.set.defs[id];
        if !matches!(def.shape, Shape::Alias(_)) {
            let others = match def.is_copy {
                true => "Clone, Copy, ",
                false if def.attrs.contains(&Attr::Flag("clone")) => "",
                false => "Clone, ",
            };
            out.line(format_args!("#[derive({others}{})]", self.runtime("Yang")));
        }
        self.attributes(&def.rust_attrs, &def.attrs, out);
        let (keyword, members) = match &def.shape {
            Shape::Alias(ty) => {
                return out.line(format_args!("pub type {name} = {};", self.ty(ty)));
            }
            Shape::Newtype(ty) => {
                return out.line(format_args!("pub struct {name}({});", self.ty(ty)));
            }
            Shape::Enum(members) => ("enum", members),
            Shape::Struct(members) => ("struct", members),
        };
        out.open(format_args!("pub {keyword} {name} {{"));
        for (member, notes) in members.iter().zip(&self.set.notes[id].members) {
            let mut attrs = member.attrs.clone();
            attrs.extend(notes.units.clone().map(|units| Attr::Text("units", units)));
            out.docs(&member.docs, &notes.facts);
            self.attributes(&member.rust_attrs, &attrs, out);
            let name = &member.name;
            match (&def.shape, member.ty.as_ref().map(|ty| self.ty(ty))) {
                (Shape::Struct(_), Some(ty)) => out.line(format_args!("pub {name}: {ty},")),
                (_, Some(ty)) => out.line(format_args!("{name}({ty}),")),
                (_, None) => out.line(format_args!("{name},")),
            }
        }
        out.close("}");
    }

    fn attributes(&self, rust: &[Text], yang: &[Attr], out: &mut Source) {
        rust.iter().for_each(|attribute| out.line(attribute));
        if !yang.is_empty() {
            out.line(format_args!("#[yang({})]", self.arguments(yang)));
        }
    }

    /// `Debug` prints a string as a Rust literal.
    fn arguments(&self, attrs: &[Attr]) -> String {
        let arguments = attrs.iter().map(|attr| match attr {
            Attr::Flag(key) => key.to_string(),
            Attr::Text(key, text) => format!("{key} = {text:?}"),
            Attr::Number(key, number) => format!("{key} = {number}"),
            Attr::Module(key, id) => format!("{key} = {}", self.module_static(*id)),
            Attr::Type(key, def) => format!("{key} = {}", self.def(*def)),
            Attr::Schema => format!("schema = {}", self.path((TreeIndex::ROOT, "SCHEMA"))),
            Attr::List(key, attrs) => format!("{key}({})", self.arguments(attrs)),
        });
        Vec::from_iter(arguments).join(", ")
    }

    pub fn ty(&self, ty: &Ty) -> String {
        match ty {
            Ty::Unit => "()".into(),
            // A comment must not swallow what follows the type.
            Ty::External(source) if source.contains("//") => format!("{source}\n"),
            Ty::External(source) => source.to_string(),
            Ty::Primitive(name) => self.visible("core::primitive", name),
            Ty::String => self.visible("std::string", "String"),
            Ty::Runtime(name) => self.runtime(name),
            Ty::Def(def) => self.def(*def),
            Ty::Decimal64(digits) => format!("{}<{digits}>", self.runtime("Decimal64")),
            Ty::Wrapped(wrapper, inner) => {
                let wrapper = match wrapper {
                    Wrapper::Option => self.visible("core::option", "Option"),
                    Wrapper::Vec => self.visible("std::vec", "Vec"),
                    Wrapper::Container => self.runtime("Container"),
                    Wrapper::List => self.runtime("List"),
                    Wrapper::Bits => self.runtime("Bits"),
                };
                format!("{wrapper}<{}>", self.ty(inner))
            }
        }
    }

    /// At the root, the user's own items and imports may have any name.
    fn is_hidden(&self, name: &str) -> bool {
        self.here == TreeIndex::ROOT || self.own_names.contains(name)
    }

    /// The name alone, which the prelude or an import provides, or its whole path if it is hidden.
    fn visible(&self, module: &str, name: &str) -> String {
        match self.is_hidden(name) {
            true => format!("::{module}::{name}"),
            false => name.into(),
        }
    }

    fn runtime(&self, name: &'static str) -> String {
        if !self.is_hidden(name) {
            self.imports.borrow_mut().insert(name);
        }
        self.visible("yang_runtime", name)
    }

    pub fn def(&self, def: DefId) -> String {
        match self.tree.home(Target::Type(def)) {
            // By its name alone, the derive would take it for the built-in type.
            (module, name @ ("Binary" | "DateAndTime" | "String" | "Text"))
                if module == self.here =>
            {
                format!("self::{name}")
            }
            home => self.path(home),
        }
    }

    pub fn module_static(&self, id: ModuleId) -> String {
        self.path((self.tree.module(id), "MODULE"))
    }

    fn path(&self, home: Home<'a>) -> String {
        self.tree.path(self.here, home).join("::")
    }
}
