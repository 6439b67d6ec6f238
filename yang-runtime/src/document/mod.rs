//! What can stand alone on the wire.

mod anydata;
mod changes;
mod config_edit;
mod convert;
pub(crate) mod deserialize;
mod faults;
mod filters;
mod mount;
mod resource;
mod schema_source;
pub(crate) mod serialize;
mod standalone;
mod types;

pub use changes::diff;
pub use config_edit::{ConfigEdit, DefaultOperation};
pub use resource::Resource;
pub use schema_source::SchemaSource;
pub use standalone::Standalone;

use crate::codec::read::{Goal, Job};
use crate::codec::write::{Subject, write};
use crate::edit::{apply_one, remove_state};
use crate::model::path::value_at;
use crate::model::schema::RootTable;
use crate::model::tree::Root;
use crate::validate::{Extent, check_restrictions, validate};
use crate::view;
use crate::{
    Change, Decoded, DocumentType, Encoding, NodeValue, Path, ReadOptions, Result, Warning,
    WriteOptions,
};

/// A top-level container, notification, RPC input or output, structure, or one of a set's root
/// types `Datastore`, `Notification` and `Rpc`. Only the derive implements it.
///
/// The `from_*` methods read strictly. The `to_*` methods write compactly, with canonical values,
/// in schema order and with keys first.
pub trait Document: Root + Clone + PartialEq {
    #[doc(hidden)]
    fn describe_root() -> &'static RootTable;

    #[doc(hidden)]
    fn blank_root() -> Self;

    /// Reads JSON (RFC 7951).
    ///
    /// # Errors
    ///
    /// If it is not a valid document of this type.
    fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(text.as_ref(), Encoding::Json)
    }

    /// Reads XML (RFC 7950).
    ///
    /// # Errors
    ///
    /// If it is not a valid document of this type.
    fn from_xml(text: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(text.as_ref(), Encoding::Xml)
    }

    /// Reads CBOR (RFC 9254), whose keys may be names or SIDs.
    ///
    /// # Errors
    ///
    /// If it is not a valid document of this type.
    fn from_cbor(bytes: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(bytes.as_ref(), Encoding::Cbor)
    }

    /// Reads any encoding, which it detects.
    ///
    /// # Errors
    ///
    /// If the syntax is broken or a limit is exceeded, and in a strict read for any other fault.
    fn decode(bytes: &[u8], options: &ReadOptions) -> Result<Decoded<Self>> {
        let mut value = Self::blank_root();
        let warnings = read(&mut value, bytes, options)?;
        Ok(Decoded::new(value, warnings))
    }

    /// Reads from any self-describing format of serde, as `options` say. `Deserialize` is the same
    /// with [`ReadOptions::strict`].
    ///
    /// A lenient read takes what people write in YAML or TOML: a number where RFC 7951 has a string,
    /// and `true` for a leaf of type `empty`.
    ///
    /// ```
    /// # use yang_runtime::{Document, Extra, Module, ReadOptions, Yang};
    /// # static ACME: Module = Module::new("acme", "urn:acme");
    /// #[derive(Clone, Yang)]
    /// #[yang(module = ACME, container = "fan")]
    /// struct Fan {
    ///     #[yang(leaf = "turns")]
    ///     turns: Option<u64>,
    ///     extra: Extra,
    /// }
    ///
    /// let json = serde_json::json!({"acme:fan": {"turns": 1200}});
    /// let read = Fan::deserialize_with(&json, &ReadOptions::lenient())?;
    /// assert_eq!((read.value.turns, read.warnings.len()), (Some(1200), 1));
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the format fails, and as for [`decode`](Self::decode).
    fn deserialize_with<'de, D: serde::Deserializer<'de>>(
        deserializer: D,
        options: &ReadOptions,
    ) -> Result<Decoded<Self>, D::Error> {
        let mut value = Self::blank_root();
        let warnings = deserialize::deserialize_root(&mut value, options, deserializer)?;
        Ok(Decoded::new(value, warnings))
    }

    /// Writes JSON (RFC 7951).
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_json(&self) -> Result<String> {
        to_bytes(self, &WriteOptions::json()).map(into_text)
    }

    /// Writes XML (RFC 7950).
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_xml(&self) -> Result<String> {
        to_bytes(self, &WriteOptions::xml()).map(into_text)
    }

    /// Writes CBOR (RFC 9254) with names.
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_cbor(&self) -> Result<Vec<u8>> {
        to_bytes(self, &WriteOptions::cbor())
    }

    /// Writes CBOR (RFC 9254) with SIDs. What has no SID keeps its name.
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_cbor_sid(&self) -> Result<Vec<u8>> {
        to_bytes(self, &WriteOptions::cbor_sid())
    }

    /// Appends the document to `out`. After an error, `out` is as it was.
    ///
    /// # Errors
    ///
    /// If a value breaks a restriction of its leaf, or if the encoding needs a module, or a type of
    /// something raw, that the known schemas do not have.
    fn encode(&self, out: &mut Vec<u8>, options: &WriteOptions) -> Result<()> {
        append(self, out, options)
    }

    /// Checks the rules of the whole tree: `mandatory`, the numbers of elements, `unique`,
    /// `require-instance`, `must` and `when`, and what a program may have set wrongly.
    ///
    /// In a message or a single container, a rule that needs stored data is not judged.
    ///
    /// # Errors
    ///
    /// With all [`faults`](crate::Error::faults) at once.
    fn validate(&self) -> Result<()> {
        validate(self, Extent::All, None)
    }

    /// Validates configuration: state data is a fault, and the rules of state nodes do not apply.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate).
    fn validate_config(&self) -> Result<()> {
        validate(self, Extent::Configuration, None)
    }

    /// Validates a message or container whose rules may refer to `datastore`, which is a
    /// `Datastore` or a top-level container and is not checked itself.
    ///
    /// # Errors
    ///
    /// As for [`validate`](Self::validate), and if an action or notification is about a node that
    /// `datastore` does not have.
    fn validate_with(&self, datastore: &impl Document) -> Result<()> {
        validate(self, Extent::All, Some(datastore))
    }

    /// Checks only the ranges, lengths and patterns that a program can break by setting a field.
    /// Unlike the rules of the whole tree, these hold in any part of it too.
    ///
    /// # Errors
    ///
    /// With the first value that breaks one.
    fn validate_values(&self) -> Result<()> {
        check_restrictions(self)
    }

    /// Its type as a value. Unlike `Self`, that also tells which loaded schema it belongs to.
    fn document_type(&self) -> DocumentType {
        DocumentType::of_table(self.root_table())
    }

    /// The document's top node, to look at it without knowing its type. For a header or other
    /// protocol wrapping, it is that of the message inside.
    fn view(&self) -> view::Node<'_> {
        view::Node::of_root(self)
    }

    /// Every node of the document, from the top one down and into typed anydata.
    fn walk(&self) -> view::Walk<'_> {
        view::Node::of_root(self).walk()
    }

    /// A copy of the node at `path`, or `None` if it is absent. A path starts with the document's
    /// own name, unless that is a `Datastore`.
    ///
    /// # Errors
    ///
    /// If the path names no node of the schema.
    fn get_at(&self, path: &Path) -> Result<Option<NodeValue>> {
        value_at(self, path)
    }

    /// Sets the node at `path`, and creates its ancestors.
    ///
    /// # Errors
    ///
    /// As for [`Changes::apply`](crate::Changes::apply).
    fn set_at(&mut self, path: &Path, value: NodeValue) -> Result<()> {
        apply_one(&Change::replace(path.clone(), value), self)
    }

    /// Adds what `value` has to the node at `path`, and keeps the rest of it.
    ///
    /// # Errors
    ///
    /// As for [`Changes::apply`](crate::Changes::apply).
    fn merge_at(&mut self, path: &Path, value: NodeValue) -> Result<()> {
        apply_one(&Change::merge(path.clone(), value), self)
    }

    /// Says that `schema` is mounted at the one mount point at `path` (RFC 8528), as
    /// [`ReadOptions::mount`] does for all with a label. Data that is there and does not fit is
    /// kept raw, for [`validate`](Self::validate) to find.
    ///
    /// # Errors
    ///
    /// If `path` names no mount point, or a list entry that does not exist.
    fn mount_at(&mut self, path: &Path, schema: &'static crate::Schema) -> Result<()> {
        mount::mount_at(self, path, schema)
    }

    /// Removes the node at `path`, if it is there.
    ///
    /// # Errors
    ///
    /// If the path names no node of the schema, or a key.
    fn remove_at(&mut self, path: &Path) -> Result<()> {
        apply_one(&Change::remove(path.clone()), self)
    }

    /// Removes all state data, which leaves the configuration. List entries and presence containers
    /// stay, even if nothing else is left in them. Anydata stays as it is.
    fn remove_state(&mut self) {
        remove_state(self);
    }
}

/// The input of an RPC or action. Only the derive implements it.
pub trait Operation: Document {
    /// What the reply holds.
    type Output: Document;
}

fn read(root: &mut dyn Root, bytes: &[u8], options: &ReadOptions) -> Result<Vec<Warning>> {
    let schema = root.root_table().schema;
    let job = Job {
        options,
        scope: &*options.further.scope(schema)?,
        partial: false,
    };
    let read = job.read(bytes, Goal::Document(&mut *root));
    read.map_err(|error| error.in_set(root.root_table().schema))
}

fn append(root: &dyn Root, out: &mut Vec<u8>, options: &WriteOptions) -> Result<()> {
    let scope = options.further.scope(root.root_table().schema)?;
    let adjusted = options.adjusted(root)?;
    write(
        out,
        Subject::Document(adjusted.as_deref().unwrap_or(root)),
        options,
        &scope,
    )
    .map_err(|error| error.in_set(root.root_table().schema))
}

fn from_bytes<T: Document>(bytes: &[u8], encoding: Encoding) -> Result<T> {
    Ok(T::decode(bytes, &ReadOptions::strict().encoding(encoding))?.value)
}

fn to_bytes(document: &impl Document, options: &WriteOptions) -> Result<Vec<u8>> {
    // Most telemetry messages fit, and then nothing is copied as the buffer grows.
    let mut out = Vec::with_capacity(1024);
    document.encode(&mut out, options).map(|()| out)
}

fn into_text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).expect("XML and JSON are written from text alone")
}
