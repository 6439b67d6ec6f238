//! Modules, and what a set of them knows beyond the nodes of one type.

use std::fmt;

use foldhash::{HashMap, HashSet};

use super::Type;
use super::{Link, RootTable, Table};
use crate::SidTable;
use crate::model::type_erased::Lazy;
use crate::model::value::LeafValue;

/// A YANG module's names.
///
/// ```
/// use yang_runtime::Module;
///
/// static PUMP: Module = Module::new("pump", "urn:pump").with_revision("2025-01-27");
/// assert_eq!((PUMP.name(), PUMP.revision()), ("pump", Some("2025-01-27")));
/// ```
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
    ///
    /// ```
    /// use yang_runtime::Module;
    ///
    /// assert_eq!(Module::new("pump", "urn:pump").prefix(), "pump");
    /// ```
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
    ///
    /// ```
    /// use yang_runtime::Module;
    ///
    /// assert_eq!(Module::new("pump", "urn:pump").with_prefix("p").prefix(), "p");
    /// ```
    pub const fn with_prefix(mut self, prefix: &'static str) -> Self {
        self.prefix = prefix;
        self
    }

    /// Sets the revision date.
    ///
    /// ```
    /// use yang_runtime::Module;
    ///
    /// let module = Module::new("pump", "urn:pump").with_revision("2025-01-27");
    /// assert_eq!(module.revision(), Some("2025-01-27"));
    /// ```
    pub const fn with_revision(mut self, revision: &'static str) -> Self {
        self.revision = Some(revision);
        self
    }

    /// Sets the set that it is part of. When serde reads a struct of this module that is no
    /// document, the annotations in it are those of that set.
    ///
    /// ```
    /// use yang_runtime::{Module, Schema};
    ///
    /// static PUMP: Module = Module::new("pump", "urn:pump").with_schema(|| &PUMPS);
    /// static PUMPS: Schema = Schema::new(&[&PUMP]);
    /// assert!(PUMPS.module(PUMP.name()).is_some());
    /// ```
    pub const fn with_schema(mut self, schema: fn() -> &'static Schema) -> Self {
        self.schema = Some(schema);
        self
    }

    pub(crate) fn schema(&self) -> Option<&'static Schema> {
        self.schema.map(|schema| schema())
    }

    /// The name, which JSON and CBOR use.
    ///
    /// ```
    /// use acme::ACME;
    ///
    /// assert_eq!(ACME.name(), "acme");
    /// ```
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The XML namespace.
    ///
    /// ```
    /// use acme::ACME;
    ///
    /// assert_eq!(ACME.namespace(), "urn:acme");
    /// ```
    pub const fn namespace(&self) -> &'static str {
        self.namespace
    }

    /// The prefix that is preferred in XML.
    ///
    /// ```
    /// use acme::ACME;
    ///
    /// assert_eq!(ACME.prefix(), "a");
    /// ```
    pub const fn prefix(&self) -> &'static str {
        self.prefix
    }

    /// The revision date, if the module has one.
    ///
    /// ```
    /// use acme::ACME;
    ///
    /// assert_eq!(ACME.revision(), Some("2025-01-27"));
    /// ```
    pub const fn revision(&self) -> Option<&'static str> {
        self.revision
    }

    /// Whether both are one module on the wire, in whatever set or revision.
    pub(crate) fn is(&self, other: &Module) -> bool {
        std::ptr::eq(self, other) || self.name == other.name
    }
}

/// An annotation that a module defines (RFC 7952), for a [`Schema`].
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{AnnotationType, Document, Module, ReadOptions, Schema};
///
/// static AUDIT: Module = Module::new("audit", "urn:audit");
/// static AUDITS: Schema =
///     Schema::new(&[&AUDIT]).with_annotations(&[AnnotationType::new::<u8>(&AUDIT, "level")]);
///
/// let json = br#"{"acme:rack": {"@": {"audit:level": 3}}}"#;
/// let rack = Rack::decode(json, &ReadOptions::strict().schema(&AUDITS))?.value;
/// assert_eq!(rack.extra.annotations()[0].value::<u8>()?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct AnnotationType {
    pub(crate) module: &'static Module,
    pub(crate) name: &'static str,
    pub(crate) ty: Link<Type>,
}

impl AnnotationType {
    /// An annotation whose values have the type `T`.
    ///
    /// ```
    /// use acme::{ACME, Rack};
    /// use yang_runtime::{AnnotationType, Document, ErrorKind, ReadOptions, Schema};
    ///
    /// static LEVELS: Schema =
    ///     Schema::new(&[&ACME]).with_annotations(&[AnnotationType::new::<u8>(&ACME, "level")]);
    ///
    /// let json = br#"{"acme:rack": {"@": {"acme:level": 300}}}"#;
    /// let error = Rack::decode(json, &ReadOptions::strict().schema(&LEVELS)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::InvalidValue);
    /// ```
    pub const fn new<T: LeafValue>(module: &'static Module, name: &'static str) -> Self {
        Self {
            module,
            name,
            ty: Link::Derived(T::describe),
        }
    }
}

/// A [`Document`](crate::Document) type as a value, for a [`Schema`] and for code that serves
/// generated and loaded schemas alike.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{DocumentType, Locator, NodeKind};
///
/// let locator = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan".parse()?)?;
/// assert_eq!(locator.kind(), NodeKind::List);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

/// A set of modules: those that were generated or loaded together. Every generated set exports its
/// own as `SCHEMA`.
///
/// Give it to [`ReadOptions`](crate::ReadOptions) or [`WriteOptions`](crate::WriteOptions) where a
/// message of another set holds anydata, XPath, identities or paths of this one.
///
/// ```
/// use acme::SCHEMA;
///
/// assert_eq!(SCHEMA.module("acme").unwrap().namespace(), "urn:acme");
/// assert!(SCHEMA.datastore().unwrap().child("acme:rack").is_some());
/// ```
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
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Schema;
    ///
    /// static NAMES: Schema = Schema::new(&[&ACME]);
    /// assert!(NAMES.module("acme").is_some() && NAMES.datastore().is_none());
    /// ```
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
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Schema;
    ///
    /// static OILS: Schema =
    ///     Schema::new(&[&ACME]).with_identities(&[("acme:oil", &["acme:cooling"])]);
    /// assert!(OILS.is_derived_from("acme:oil", "acme:cooling"));
    /// ```
    pub const fn with_identities(
        mut self,
        identities: &'static [(&'static str, &'static [&'static str])],
    ) -> Self {
        self.identities = identities;
        self
    }

    /// Sets the annotations.
    ///
    /// ```
    /// use acme::{ACME, Rack};
    /// use yang_runtime::{AnnotationType, Document, ReadOptions, Schema};
    ///
    /// static LEVELS: Schema =
    ///     Schema::new(&[&ACME]).with_annotations(&[AnnotationType::new::<u8>(&ACME, "level")]);
    ///
    /// let json = br#"{"acme:rack": {"@": {"acme:level": 3}}}"#;
    /// assert!(Rack::decode(json, &ReadOptions::strict().schema(&LEVELS)).is_ok());
    /// ```
    pub const fn with_annotations(mut self, annotations: &'static [AnnotationType]) -> Self {
        self.annotations = annotations;
        self
    }

    /// Sets the type that holds all top-level data nodes.
    ///
    /// ```
    /// use acme::{ACME, Datastore};
    /// use yang_runtime::{DocumentType, Schema};
    ///
    /// static RACKS: Schema =
    ///     Schema::new(&[&ACME]).with_datastore(DocumentType::of::<Datastore>());
    /// assert!(RACKS.datastore().unwrap().child("rack").is_some());
    /// ```
    pub const fn with_datastore(mut self, datastore: DocumentType) -> Self {
        self.datastore = Some(datastore);
        self
    }

    /// Sets the other documents that anydata may hold.
    ///
    /// ```
    /// use acme::{ACME, Notification};
    /// use yang_runtime::{DocumentType, Schema};
    ///
    /// static EVENTS: Schema =
    ///     Schema::new(&[&ACME]).with_messages(&[DocumentType::of::<Notification>()]);
    /// assert_eq!(EVENTS.notification_types().count(), 1);
    /// ```
    pub const fn with_messages(mut self, messages: &'static [DocumentType]) -> Self {
        self.messages = messages;
        self
    }

    /// Sets the SIDs, as [`SidTable::items`] lists them.
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Schema;
    ///
    /// static NUMBERED: Schema = Schema::new(&[&ACME]).with_sids(&[(70000, "acme:air")]);
    /// assert_eq!(NUMBERED.sids().sid("acme:air"), Some(70000));
    /// ```
    pub const fn with_sids(mut self, items: &'static [(u64, &'static str)]) -> Self {
        self.sid_items = items;
        self
    }

    /// The modules of the set, imported ones included.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert!(SCHEMA.modules().iter().map(|module| module.name()).eq(["acme"]));
    /// ```
    pub fn modules(&self) -> &'static [&'static Module] {
        self.modules
    }

    /// The module with this name.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert_eq!(SCHEMA.module("acme").unwrap().revision(), Some("2025-01-27"));
    /// assert!(SCHEMA.module("other").is_none());
    /// ```
    pub fn module(&self, name: &str) -> Option<&'static Module> {
        self.index().by_name.get(name).copied()
    }

    /// The SIDs that the set was generated with.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert_eq!(SCHEMA.sids().sid("/acme:rack"), Some(60000));
    /// ```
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
