//! NETCONF's edit-config.

use std::fmt;

use super::{Document, SchemaSource, diff, into_text};
use crate::codec::read::{Goal, Job};
use crate::codec::text::detect;
use crate::codec::write::{EditSubject, Subject, to_raw_xml, write};
use crate::edit::{add_change, apply_elements};
use crate::model::schema::{Label, RootTable, Scope};
use crate::model::tree::attributes::NETCONF;
use crate::model::tree::{Element, Root};
use crate::{
    AnyData, Change, Decoded, EditOperation, Encoding, Error, ErrorKind, ReadOptions, Result,
    Warning, WarningKind, WriteOptions,
};

/// The content of an `<edit-config>` or `<edit-data>`: configuration in which each node says what
/// to do with it (RFC 6241 section 7.2).
///
/// An edit is made from [`Change`]s or read from XML. It can be written, and applied to a
/// `Datastore` or a top-level container.
///
/// ```
/// use yang_runtime::{Change, ConfigEdit};
///
/// let mut rack = acme::rack();
/// let mut edit = ConfigEdit::new(&rack)?;
/// edit.push(&Change::delete("/acme:rack/name".parse()?))?;
/// assert!(edit.to_xml()?.contains(r#"<name nc:operation="delete""#));
///
/// edit.apply(&mut rack)?;
/// assert_eq!(rack.name, None);
/// assert_eq!(edit.apply(&mut rack).unwrap_err().error_tag(), "data-missing");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ConfigEdit {
    root: &'static RootTable,
    /// The schemas that it was read with.
    scope: Scope,
    /// The element for the document's own struct, if the edit names that.
    top: Box<Option<Element>>,
    default_operation: DefaultOperation,
}

/// What an edit does with the nodes that have no operation, nor one around them: the parameter
/// `default-operation` of RFC 6241 section 7.2.
///
/// ```
/// use yang_runtime::{ConfigEdit, DefaultOperation, Document};
///
/// let mut rack = acme::rack();
/// let edit = ConfigEdit::from_xml(&rack, r#"<rack xmlns="urn:acme"><tag>a</tag></rack>"#)?;
/// edit.with_default_operation(DefaultOperation::Replace).apply(&mut rack)?;
/// assert_eq!(rack.to_json()?, r#"{"acme:rack":{"tag":["a"]}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DefaultOperation {
    /// They are merged into the tree.
    #[default]
    Merge,
    /// The edit replaces the whole tree.
    Replace,
    /// They must exist, and only lead to the nodes that have an operation.
    None,
}

/// The value that `default-operation` has in a request.
impl fmt::Display for DefaultOperation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Merge => "merge",
            Self::Replace => "replace",
            Self::None => "none",
        })
    }
}

impl ConfigEdit {
    /// An edit that changes nothing yet.
    ///
    /// ```
    /// use acme::{Overheated, SCHEMA};
    /// use yang_runtime::ConfigEdit;
    ///
    /// assert!(ConfigEdit::new(&SCHEMA)?.is_empty());
    /// assert!(ConfigEdit::new(&Overheated::new(1)).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `schema` stands for neither a datastore nor a top-level container.
    pub fn new(schema: impl SchemaSource) -> Result<Self> {
        Self::of_root(schema.into_root_table()?)
    }

    /// The edit that turns the configuration in `old` into that in `new`.
    ///
    /// ```
    /// use yang_runtime::ConfigEdit;
    ///
    /// let (old, mut new) = (acme::rack(), acme::rack());
    /// new.fan.remove(2);
    /// let xml = ConfigEdit::between(&old, &new)?.to_xml()?;
    /// assert!(xml.contains(r#"<fan nc:operation="delete""#) && !xml.contains("<name>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`from_changes`](Self::from_changes).
    pub fn between<T: Document>(old: &T, new: &T) -> Result<Self> {
        let changes = diff(old, new).into_iter().map(Change::appending);
        Self::from_changes(new, &Vec::from_iter(changes))
    }

    /// The edit that makes `changes`, as [`push`](Self::push) adds them.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{Change, ConfigEdit};
    ///
    /// let changes = [Change::remove("/acme:rack/name".parse()?)];
    /// let edit = ConfigEdit::from_changes(&SCHEMA, &changes)?;
    /// assert!(edit.to_xml()?.contains(r#"<name nc:operation="remove""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new) and [`push`](Self::push). [`Error::failed_change`] says which
    /// change it was.
    pub fn from_changes(schema: impl SchemaSource, changes: &[Change]) -> Result<Self> {
        let mut edit = Self::new(schema)?;
        for (index, change) in changes.iter().enumerate() {
            (edit.push(change)).map_err(|error| error.in_change(index, change.id()))?;
        }
        Ok(edit)
    }

    /// Reads XML strictly: the top-level elements, bare or in `<config>`.
    ///
    /// ```
    /// use yang_runtime::ConfigEdit;
    ///
    /// let mut rack = acme::rack();
    /// ConfigEdit::from_xml(&rack, r#"<rack xmlns="urn:acme"><name>r2</name></rack>"#)?
    ///     .apply(&mut rack)?;
    /// assert_eq!((rack.name.as_deref(), rack.fan.len()), (Some("r2"), 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode).
    pub fn from_xml(schema: impl SchemaSource, text: impl AsRef<[u8]>) -> Result<Self> {
        let options = ReadOptions::strict().encoding(Encoding::Xml);
        Ok(Self::decode(schema, text.as_ref(), &options)?.value)
    }

    /// Reads an edit, bare or in `<config>`. JSON and CBOR are read as the same data in XML would be.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{ConfigEdit, ReadOptions};
    ///
    /// let json = br#"{"acme:rack": {"name": "r2"}}"#;
    /// let edit = ConfigEdit::decode(&SCHEMA, json, &ReadOptions::strict())?.value;
    /// assert!(edit.to_xml()?.contains("<name>r2</name>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With the `error-tag` that a server answers (RFC 7950 section 8.3.1). A lenient read fails
    /// too where it could only keep a value or an operation raw, and for a `null`.
    pub fn decode(
        schema: impl SchemaSource,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Decoded<Self>> {
        let edit = Self::new(schema)?;
        if options.encoding.unwrap_or_else(|| detect(bytes)) == Encoding::Xml {
            return edit.read(options, &Scope::default(), |job, goal| {
                job.read(bytes, goal)
            });
        }
        let mut data = edit.root.blank();
        let mut warnings = super::read(&mut *data, bytes, options)?;
        // Here a null may ask to delete the node, so it cannot pass for an absent one.
        if let Some(null) = warnings
            .iter()
            .find(|warning| warning.kind() == WarningKind::NullValue)
        {
            return Err(null.as_error().clone());
        }
        let mut read = edit.read_anydata(&AnyData::typed(data), options)?;
        warnings.append(&mut read.warnings);
        Ok(Decoded::new(read.value, warnings))
    }

    /// Reads the `config` of a request. If that is typed, its `operation` annotations count.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{AnyData, ConfigEdit, ReadOptions};
    ///
    /// let config = AnyData::from_xml(r#"<rack xmlns="urn:acme"><colour/></rack>"#)?;
    /// let error = ConfigEdit::from_anydata(&SCHEMA, &config, &ReadOptions::strict()).unwrap_err();
    /// assert_eq!(error.error_tag(), "unknown-element");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode).
    pub fn from_anydata(
        schema: impl SchemaSource,
        config: &AnyData,
        options: &ReadOptions,
    ) -> Result<Decoded<Self>> {
        Self::new(schema)?.read_anydata(config, options)
    }

    /// Adds a change, after those that the edit has.
    ///
    /// The ancestors of the node get no operation, so with [`DefaultOperation::Merge`] even a
    /// `remove` creates the list entries on its way. Of the changes that [`diff`] gives, state data
    /// is left out. To replace `/` makes the default operation `replace`.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{Change, ConfigEdit, NodeValue};
    ///
    /// let mut edit = ConfigEdit::new(&SCHEMA)?;
    /// edit.push(&Change::merge("/acme:rack/power/limit".parse()?, NodeValue::leaf(800)))?;
    /// // State data cannot be edited.
    /// assert!(edit.push(&Change::remove("/acme:rack/power/voltage".parse()?)).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the path or the value does not fit the schema or is state data, if the change contradicts
    /// an earlier one, or if it replaces or deletes a whole list, which XML has no element for.
    pub fn push(&mut self, change: &Change) -> Result<()> {
        let added = add_change(&mut self.top, self.root, change);
        added.map_err(|error| error.in_set(self.root.schema))
    }

    /// Sets what the request's `default-operation` says.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{ConfigEdit, DefaultOperation};
    ///
    /// let edit = ConfigEdit::new(&SCHEMA)?.with_default_operation(DefaultOperation::None);
    /// assert_eq!(edit.default_operation().to_string(), "none");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_default_operation(mut self, operation: DefaultOperation) -> Self {
        self.default_operation = operation;
        self
    }

    /// What the request's `default-operation` has to say. It is no part of `<config>`.
    ///
    /// ```
    /// use acme::{Datastore, SCHEMA};
    /// use yang_runtime::{Change, ConfigEdit, DefaultOperation, NodeValue, Path};
    ///
    /// let all = Change::replace(Path::root(), NodeValue::node(Datastore::default()));
    /// let edit = ConfigEdit::from_changes(&SCHEMA, &[all])?;
    /// assert_eq!(edit.default_operation(), DefaultOperation::Replace);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn default_operation(&self) -> DefaultOperation {
        match (
            self.root.datastore(),
            (*self.top).as_ref().and_then(|top| top.operation),
        ) {
            (Some(_), Some(_)) => DefaultOperation::Replace,
            _ => self.default_operation,
        }
    }

    /// Whether it names no node.
    ///
    /// ```
    /// use yang_runtime::ConfigEdit;
    ///
    /// assert!(ConfigEdit::between(&acme::rack(), &acme::rack())?.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        (*self.top).as_ref().is_none_or(|top| {
            top.operation.is_none() && top.children.is_empty() && top.extra.is_empty()
        })
    }

    /// Applies the edit as a server does: all of it, or nothing.
    ///
    /// A node of one case deletes those of the other cases, and a node whose `when` turns false is
    /// deleted. The other rules of the whole tree are for [`Document::validate_config`].
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::ConfigEdit;
    ///
    /// let mut rack = Rack::default();
    /// let edit = ConfigEdit::between(&rack, &acme::rack())?;
    /// edit.apply(&mut rack)?;
    /// assert_eq!(rack, acme::rack());
    /// assert_eq!(edit.apply(&mut rack).unwrap_err().error_tag(), "data-exists");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With the `error-tag` and the path that a server answers. `tree` is then as it was.
    pub fn apply<T: Document>(&self, tree: &mut T) -> Result<()> {
        self.apply_to(tree)
    }

    /// Writes one `<config>` element.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::ConfigEdit;
    ///
    /// let edit = ConfigEdit::from_xml(&SCHEMA, r#"<rack xmlns="urn:acme"><tag>a</tag></rack>"#)?;
    /// assert!(
    ///     edit.to_xml()?
    ///         .starts_with(r#"<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0""#)
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    pub fn to_xml(&self) -> Result<String> {
        let mut out = Vec::new();
        self.encode(&mut out, &WriteOptions::xml())?;
        Ok(into_text(out))
    }

    /// Appends one `<config>` element. After an error, `out` is as it was.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{ConfigEdit, WriteOptions};
    ///
    /// let (edit, mut out) = (ConfigEdit::between(&Rack::default(), &acme::rack())?, Vec::new());
    /// assert!(edit.encode(&mut out, &WriteOptions::json()).is_err());
    /// edit.encode(&mut out, &WriteOptions::xml().indent(2))?;
    /// assert!(String::from_utf8(out)?.contains("\n  <rack"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `options` are not for XML, if an entry stands next to one whose key has both kinds of
    /// quote, and as for [`Document::encode`].
    pub fn encode(&self, out: &mut Vec<u8>, options: &WriteOptions) -> Result<()> {
        let scope = options.further.scope(self.root.schema)?.joined(&self.scope);
        let config = Label::new(None, &NETCONF, "config");
        let written = write(out, self.subject(Some(&config)), options, &scope);
        written.map_err(|error| error.in_set(self.root.schema))
    }

    /// The content for the `config` of a request.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::ConfigEdit;
    ///
    /// let config = ConfigEdit::between(&Rack::default(), &acme::rack())?.to_anydata()?;
    /// assert!(config.as_raw().is_some_and(|(_, xml)| xml.starts_with(b"<rack")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    pub fn to_anydata(&self) -> Result<AnyData> {
        to_raw_xml(self.subject(None), &self.scope)
            .map(AnyData::raw)
            .map_err(|error| error.in_set(self.root.schema))
    }

    fn of_root(root: &'static RootTable) -> Result<Self> {
        if root.stored_body().is_none() {
            let reason = "an edit is for a datastore or a top-level container, not for a message";
            return Err(Error::new(ErrorKind::Shape, reason));
        }
        Ok(Self {
            root,
            scope: Scope::of(root.schema),
            top: Box::default(),
            default_operation: DefaultOperation::Merge,
        })
    }

    fn read_anydata(self, config: &AnyData, options: &ReadOptions) -> Result<Decoded<Self>> {
        let around = config.scope();
        if let (Some((Encoding::Xml, _)), Ok(raw)) = (config.as_raw(), config.as_bytes(&around)) {
            return self.read(options, &around, |job, goal| job.read_raw(&raw, goal));
        }
        let scope = options.further.scope(self.root.schema)?.joined(&around);
        let raw = config.in_encoding(Encoding::Xml, &scope)?;
        let read = self.read(options, &around, |job, goal| job.read_raw(&raw, goal));
        read.map_err(Error::without_position)
    }

    fn read(
        mut self,
        options: &ReadOptions,
        around: &Scope,
        input: impl FnOnce(Job<'_>, Goal<'_>) -> Result<Vec<Warning>>,
    ) -> Result<Decoded<Self>> {
        self.scope = options.further.scope(self.root.schema)?.joined(around);
        let job = Job {
            options,
            scope: &self.scope,
            partial: false,
        };
        let warnings = input(job, Goal::Edit(self.root, &mut self.top));
        let warnings = warnings.map_err(|error| error.in_set(self.root.schema))?;
        Ok(Decoded::new(self, warnings))
    }

    fn apply_to(&self, tree: &mut dyn Root) -> Result<()> {
        let root = tree.find_schema(&self.scope.schemas)?;
        if !std::ptr::eq(root, self.root) {
            let own =
                Self::of_root(root)?.read_anydata(&self.to_anydata()?, &ReadOptions::strict());
            let own = own.map_err(Error::without_position)?.value;
            return own
                .with_default_operation(self.default_operation())
                .apply_to(tree);
        }
        let nothing = Element::default();
        apply_elements(
            (*self.top).as_ref().unwrap_or(&nothing),
            self.inherited(),
            tree,
        )
    }

    /// The operation of an element that has none, nor one around it.
    fn inherited(&self) -> Option<EditOperation> {
        match self.default_operation() {
            DefaultOperation::Merge => Some(EditOperation::Merge),
            DefaultOperation::Replace => Some(EditOperation::Replace),
            DefaultOperation::None => None,
        }
    }

    fn subject<'s>(&'s self, wrapper: Option<&'s Label>) -> Subject<'s> {
        Subject::Edit(EditSubject {
            root: self.root,
            top: (*self.top).as_ref(),
            inherited: self.inherited(),
            wrapper,
        })
    }
}

impl fmt::Debug for ConfigEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let config = self.to_xml().unwrap_or_else(|error| error.to_string());
        let mut out = f.debug_struct("ConfigEdit");
        out.field("default_operation", &self.default_operation());
        out.field("config", &format_args!("{config}")).finish()
    }
}
