//! Modules, and what a set of them knows beyond the nodes of one type.

use std::fmt;

use foldhash::{HashMap, HashSet};

use super::Type;
use super::{Link, RootTable, Table};
use crate::SidTable;
use crate::model::type_erased::Lazy;
use crate::model::value::LeafValue;

/// A YANG module's names.
pub struct Module {
    pub(crate) name: &'static str,
    pub(crate) namespace: &'static str,
    pub(crate) prefix: &'static str,
    revision: Option<&'static str>,
    /// The set that it was generated in.
    schema: Option<fn() -> &'static Schema>,
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Module");
        out.field("name", &self.name);
        out.field("namespace", &self.namespace);
        out.field("prefix", &self.prefix);
        out.field("revision", &self.revision).finish()
    }
}

impl Module {
    /// A module whose XML prefix is its name.
    pub const fn new(name: &'static str, namespace: &'static str) -> Self {
        Self {
            name,
            namespace,
            prefix: name,
            revision: None,
            schema: None,
        }
    }

    /// Sets the prefix that is preferred in XML.
    pub const fn with_prefix(mut self, prefix: &'static str) -> Self {
        self.prefix = prefix;
        self
    }

    /// Sets the revision date.
    pub const fn with_revision(mut self, revision: &'static str) -> Self {
        self.revision = Some(revision);
        self
    }

    /// Sets the set that it is part of. When serde reads a struct of this module that is no
    /// document, the annotations in it are those of that set.
    pub const fn with_schema(mut self, schema: fn() -> &'static Schema) -> Self {
        self.schema = Some(schema);
        self
    }

    pub(crate) fn schema(&self) -> Option<&'static Schema> {
        self.schema.map(|schema| schema())
    }

    /// The name, which JSON and CBOR use.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The XML namespace.
    pub const fn namespace(&self) -> &'static str {
        self.namespace
    }

    /// The prefix that is preferred in XML.
    pub const fn prefix(&self) -> &'static str {
        self.prefix
    }

    /// The revision date, if the module has one.
    pub const fn revision(&self) -> Option<&'static str> {
        self.revision
    }

    /// Whether both are one module on the wire, in whatever set or revision.
    pub(crate) fn is(&self, other: &Module) -> bool {
        std::ptr::eq(self, other) || self.name == other.name
    }
}

/// An annotation that a module defines (RFC 7952), for a [`Schema`].
#[derive(Debug)]
pub struct AnnotationType {
    pub(crate) module: &'static Module,
    pub(crate) name: &'static str,
    pub(crate) ty: Link<Type>,
}

impl AnnotationType {
    /// An annotation whose values have the type `T`.
    pub const fn new<T: LeafValue>(module: &'static Module, name: &'static str) -> Self {
        Self {
            module,
            name,
            ty: Link::Derived(T::describe),
        }
    }
}

/// Stands for a [`Document`](crate::Document) type in a [`Schema`].
#[derive(Clone, Copy, Debug)]
pub struct DocumentType(pub(crate) Link<RootTable>);

impl DocumentType {
    pub(crate) fn root(self) -> &'static RootTable {
        self.0.get()
    }
}

/// An annotation of a loaded schema.
pub fn loaded_annotation(
    module: &'static Module,
    name: &'static str,
    ty: Link<Type>,
) -> AnnotationType {
    AnnotationType { module, name, ty }
}

/// A document type of a loaded schema.
pub fn loaded_document(root: Link<RootTable>) -> DocumentType {
    DocumentType(root)
}

/// A set of modules. Every generated set exports its own as `SCHEMA`.
///
/// Give it to [`ReadOptions`](crate::ReadOptions) or [`WriteOptions`](crate::WriteOptions) where a
/// message of another set holds anydata, XPath, identities or paths of this one.
pub struct Schema {
    modules: &'static [&'static Module],
    identities: &'static [(&'static str, &'static [&'static str])],
    pub(crate) annotations: &'static [AnnotationType],
    pub(crate) datastore: Option<DocumentType>,
    pub(crate) messages: &'static [DocumentType],
    sid_items: &'static [(u64, &'static str)],
    index: Lazy<Index>,
}

struct Index {
    by_name: HashMap<&'static str, &'static Module>,
    by_namespace: HashMap<&'static str, &'static Module>,
    bases: HashMap<&'static str, &'static [&'static str]>,
    sids: SidTable,
}

impl Schema {
    /// A schema that knows these modules' names.
    pub const fn new(modules: &'static [&'static Module]) -> Self {
        Self {
            modules,
            identities: &[],
            annotations: &[],
            datastore: None,
            messages: &[],
            sid_items: &[],
            index: Lazy::new(),
        }
    }

    /// Sets the identities, each with its direct bases, all as `module:name`.
    pub const fn with_identities(
        mut self,
        identities: &'static [(&'static str, &'static [&'static str])],
    ) -> Self {
        self.identities = identities;
        self
    }

    /// Sets the annotations.
    pub const fn with_annotations(mut self, annotations: &'static [AnnotationType]) -> Self {
        self.annotations = annotations;
        self
    }

    /// Sets the type that holds all top-level data nodes.
    pub const fn with_datastore(mut self, datastore: DocumentType) -> Self {
        self.datastore = Some(datastore);
        self
    }

    /// Sets the other documents that anydata may hold.
    pub const fn with_messages(mut self, messages: &'static [DocumentType]) -> Self {
        self.messages = messages;
        self
    }

    /// Sets the SIDs, as [`SidTable::items`] lists them.
    pub const fn with_sids(mut self, items: &'static [(u64, &'static str)]) -> Self {
        self.sid_items = items;
        self
    }

    /// The modules of the set, imported ones included.
    pub fn modules(&self) -> &'static [&'static Module] {
        self.modules
    }

    /// The module with this name.
    pub fn module(&self, name: &str) -> Option<&'static Module> {
        self.index().by_name.get(name).copied()
    }

    /// The SIDs that the set was generated with.
    pub fn sids(&self) -> &SidTable {
        &self.index().sids
    }

    pub(crate) fn has_sids(&self) -> bool {
        !self.sid_items.is_empty()
    }

    pub(crate) fn module_with_namespace(&self, namespace: &str) -> Option<&'static Module> {
        self.index().by_namespace.get(namespace).copied()
    }

    /// The table of the top-level data nodes.
    pub(crate) fn datastore_table(&self) -> Option<&'static Table> {
        self.datastore?.root().datastore()
    }

    /// Whether `identity` is derived from `base`, both as `module:name`. None is from itself.
    pub(crate) fn is_derived(&self, identity: &str, base: &str) -> bool {
        let bases = &self.index().bases;
        let mut visited = HashSet::default();
        let mut pending = vec![identity];
        while let Some(next) = pending.pop() {
            for &parent in bases.get(next).copied().unwrap_or_default() {
                if parent == base {
                    return true;
                }
                if visited.insert(parent) {
                    pending.push(parent);
                }
            }
        }
        false
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let modules = self.modules.iter().copied();
            Index {
                by_name: modules
                    .clone()
                    .map(|module| (module.name, module))
                    .collect(),
                by_namespace: modules.map(|module| (module.namespace, module)).collect(),
                bases: self.identities.iter().copied().collect(),
                sids: SidTable::from_items(self.sid_items.iter().copied()),
            }
        })
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Schema ")?;
        let names = self.modules.iter().map(|module| module.name);
        f.debug_set().entries(names).finish()
    }
}
