//! What `lower` hands to `emit`: Rust items with their names and shapes, but without paths.
//!
//! Types and Rust modules are interned, so that equal expansions of a grouping have one id. An
//! [`Entry`] gives one of them a name; `emit` defines it at one entry and re-exports it at the rest.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::ops::Index;
use std::rc::Rc;

use crate::schema::{ModuleId, NodeId, Span, Text};

/// The Rust module of one revision of a YANG module.
pub struct RustModule {
    pub id: ModuleId,
    pub name: String,
    pub docs: Docs,
    /// Absent for a revision that only lends its typedefs to an import.
    pub header: Option<ModuleHeader>,
    pub entries: Vec<Entry>,
}

/// The content of a `static MODULE`.
pub struct ModuleHeader {
    pub name: Text,
    pub namespace: Text,
    pub prefix: Text,
    pub revision: Option<Text>,
}

/// The content of `static SCHEMA`.
pub struct SchemaTable {
    /// Each identity and its bases, as `module:name`.
    pub identities: Vec<(String, Vec<String>)>,
    pub annotations: Vec<(ModuleId, Text, Ty)>,
    pub datastore: DefId,
    pub messages: Vec<DefId>,
    pub sids: Vec<(u64, String)>,
}

/// The Rust module of a node with children.
#[derive(PartialEq, Eq, Hash)]
pub struct Namespace {
    pub origin: DeclaredBy,
    pub entries: Vec<Entry>,
}

/// A name in a Rust module.
#[derive(PartialEq, Eq, Hash)]
pub struct Entry {
    pub name: String,
    pub docs: Docs,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Type(DefId),
    /// A type that belongs elsewhere, and is defined here only if it has no other entry.
    Borrowed(DefId),
    Namespace(NamespaceId),
}

/// A struct, an enum or an alias.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Def {
    pub origin: DeclaredBy,
    pub shape: Shape,
    pub attrs: Vec<Attr>,
    /// Outer attributes, as Rust source.
    pub rust_attrs: Vec<Text>,
    pub is_copy: bool,
}

impl Def {
    pub fn new(origin: DeclaredBy, shape: Shape, attrs: Vec<Attr>) -> Self {
        Def {
            origin,
            shape,
            attrs,
            rust_attrs: Vec::new(),
            is_copy: false,
        }
    }
}

/// What keeps apart two items that merely look the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum DeclaredBy {
    /// A statement, which all uses of its grouping have in common, and the `config` in effect.
    Statement(Span, Option<bool>),
    /// One node, whose type is never shared.
    Node(NodeId),
    /// An item of the whole set, which its attributes tell from the others.
    Set(&'static str),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Struct(Vec<Member>),
    Enum(Vec<Member>),
    Newtype(Ty),
    Alias(Ty),
}

/// A field or a variant.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Member {
    pub name: String,
    pub docs: Docs,
    /// Absent for a unit variant.
    pub ty: Option<Ty>,
    pub attrs: Vec<Attr>,
    /// Outer attributes, as Rust source.
    pub rust_attrs: Vec<Text>,
    /// The node that it stands for. `Defs` takes this out, and keeps it beside the type.
    pub node: Option<NodeId>,
}

impl Member {
    pub fn new(name: impl Into<String>, docs: Docs, ty: Option<Ty>, attrs: Vec<Attr>) -> Self {
        Member {
            name: name.into(),
            docs,
            ty,
            attrs,
            rust_attrs: Vec::new(),
            node: None,
        }
    }
}

/// A use of a type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Ty {
    Unit,
    Primitive(&'static str),
    String,
    Decimal64(u8),
    /// A type of `yang_runtime` without parameters.
    Runtime(&'static str),
    Def(DefId),
    Wrapped(Wrapper, Box<Ty>),
    /// A replacement, as Rust source.
    External(Text),
}

impl Ty {
    pub fn within(self, wrapper: Wrapper) -> Ty {
        Ty::Wrapped(wrapper, Box::new(self))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Wrapper {
    Option,
    Vec,
    Container,
    List,
    Bits,
}

/// One argument of `#[yang(...)]`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Attr {
    Flag(&'static str),
    Text(&'static str, Text),
    Number(&'static str, i64),
    /// The path of a module's `static MODULE`.
    Module(&'static str, ModuleId),
    Type(&'static str, DefId),
    /// `schema = SCHEMA`
    Schema,
    List(&'static str, Vec<Attr>),
}

impl Attr {
    pub fn text(key: &'static str, text: impl Into<Text>) -> Attr {
        Attr::Text(key, text.into())
    }
}

/// A doc comment. All are equal, since wording is no reason to keep two types apart.
#[derive(Clone)]
pub struct Docs {
    pub text: Prose,
    /// The items of a list below it, each one line of Markdown.
    pub facts: Vec<String>,
}

#[derive(Clone)]
pub enum Prose {
    /// One line of our own words, which may quote YANG identifiers but no other text of a module.
    Markdown(String),
    /// A module's text.
    Text(Text),
}

impl Docs {
    pub fn markdown(text: impl Into<String>) -> Self {
        Docs {
            text: Prose::Markdown(text.into()),
            facts: Vec::new(),
        }
    }

    /// The description, or else a sentence that names the statement.
    pub fn of(keyword: &str, name: &str, description: &Option<Text>) -> Self {
        let text = match description {
            Some(text) if !text.trim().is_empty() => text.clone(),
            _ => format!("The {keyword} \"{name}\".").into(),
        };
        Docs {
            text: Prose::Text(text),
            facts: Vec::new(),
        }
    }

    pub fn with(mut self, facts: impl IntoIterator<Item = String>) -> Self {
        self.facts.extend(facts);
        self
    }
}

impl PartialEq for Docs {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Docs {}

impl Hash for Docs {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

pub type DefId = usize;
pub type NamespaceId = usize;

/// Gives equal items one index.
pub struct Interner<T> {
    items: Vec<Rc<T>>,
    indices: HashMap<Rc<T>, usize>,
}

impl<T: Eq + Hash> Interner<T> {
    pub fn new() -> Self {
        Interner {
            items: Vec::new(),
            indices: HashMap::new(),
        }
    }

    pub fn intern(&mut self, item: T) -> usize {
        *self
            .indices
            .entry(Rc::new(item))
            .or_insert_with_key(|item| {
                self.items.push(Rc::clone(item));
                self.items.len() - 1
            })
    }
}

impl<T> Index<usize> for Interner<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.items[index]
    }
}
