//! The `Document` trait, and the other public entry points to reading, writing, editing and
//! filtering.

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
///
/// ```
/// use acme::Rack;
/// use yang_runtime::Document;
///
/// let rack = Rack::from_xml(r#"<rack xmlns="urn:acme"><name>r1</name></rack>"#)?;
/// rack.validate()?;
/// assert_eq!(rack.to_json()?, r#"{"acme:rack":{"name":"r1"}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Document: Root + Clone + PartialEq {
    #[doc(hidden)]
    fn describe_root() -> &'static RootTable;

    #[doc(hidden)]
    fn blank_root() -> Self;

    /// Reads JSON (RFC 7951).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::from_json(r#"{"acme:rack": {"fan": [{"id": 1, "duty": 40}]}}"#)?;
    /// assert_eq!(rack.fan[0].duty, Some(40));
    ///
    /// let error = Rack::from_json(r#"{"acme:rack": {"colour": "red"}}"#).unwrap_err();
    /// assert_eq!(error.path(), "/acme:rack/colour");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a valid document of this type.
    fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(text.as_ref(), Encoding::Json)
    }

    /// Reads XML (RFC 7950).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::from_xml(r#"<rack xmlns="urn:acme"><tag>a</tag><tag>b</tag></rack>"#)?;
    /// assert_eq!(rack.tag, ["a", "b"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a valid document of this type.
    fn from_xml(text: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(text.as_ref(), Encoding::Xml)
    }

    /// Reads CBOR (RFC 9254), whose keys may be names or SIDs.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// // {60000: {1: "r1"}}
    /// let rack = Rack::from_cbor(b"\xa1\x19\xea\x60\xa1\x01\x62r1")?;
    /// assert_eq!(rack.name.as_deref(), Some("r1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not a valid document of this type.
    fn from_cbor(bytes: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(bytes.as_ref(), Encoding::Cbor)
    }

    /// Reads any encoding, which it detects.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let json = br#"{"acme:rack": {"power": {"limit": "800"}}}"#;
    /// let read = Rack::decode(json, &ReadOptions::lenient())?;
    /// assert_eq!(read.value.power.limit, Some(800));
    /// assert_eq!(read.warnings[0].path(), "/acme:rack/power/limit");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let json = serde_json::json!({"acme:rack": {"power": {"limit": "800"}}});
    /// let read = Rack::deserialize_with(&json, &ReadOptions::lenient())?;
    /// assert_eq!((read.value.power.limit, read.warnings.len()), (Some(800), 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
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
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::Document;
    ///
    /// assert_eq!(Overheated::new(2).to_json()?, r#"{"acme:overheated":{"fan":2}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_json(&self) -> Result<String> {
        to_bytes(self, &WriteOptions::json()).map(into_text)
    }

    /// Writes XML (RFC 7950).
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::Document;
    ///
    /// let xml = Overheated::new(2).to_xml()?;
    /// assert_eq!(xml, r#"<overheated xmlns="urn:acme"><fan>2</fan></overheated>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_xml(&self) -> Result<String> {
        to_bytes(self, &WriteOptions::xml()).map(into_text)
    }

    /// Writes CBOR (RFC 9254) with names.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// assert_eq!(Rack::default().to_cbor()?, b"\xa1\x69acme:rack\xa0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_cbor(&self) -> Result<Vec<u8>> {
        to_bytes(self, &WriteOptions::cbor())
    }

    /// Writes CBOR (RFC 9254) with SIDs. What has no SID keeps its name.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// // {60000: {}}
    /// assert_eq!(Rack::default().to_cbor_sid()?, b"\xa1\x19\xea\x60\xa0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    fn to_cbor_sid(&self) -> Result<Vec<u8>> {
        to_bytes(self, &WriteOptions::cbor_sid())
    }

    /// Appends the document to `out`. After an error, `out` is as it was.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{Document, WriteOptions};
    ///
    /// let mut out = b"data: ".to_vec();
    /// Overheated::new(2).encode(&mut out, &WriteOptions::json())?;
    /// assert_eq!(out, br#"data: {"acme:overheated":{"fan":2}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let mut rack = acme::rack();
    /// rack.validate()?;
    ///
    /// rack.fan.entry(1).or_default().spare = Some(9);
    /// assert_eq!(rack.validate().unwrap_err().path(), "/acme:rack/fan[id='1']/spare");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With all [`faults`](crate::Error::faults) at once.
    fn validate(&self) -> Result<()> {
        validate(self, Extent::All, None)
    }

    /// Validates configuration: state data is a fault, and the rules of state nodes do not apply.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let mut rack = acme::rack();
    /// rack.power.voltage = Some("12.1".parse()?);
    /// assert_eq!(rack.validate_config().unwrap_err().path(), "/acme:rack/power/voltage");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// Overheated::new(2).validate_with(&rack)?;
    /// assert!(Overheated::new(9).validate_with(&rack).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let mut rack = acme::rack();
    /// rack.fan.entry(1).or_default().spare = Some(9);
    /// rack.validate_values()?;
    ///
    /// rack.fan.entry(1).or_default().duty = Some(140);
    /// assert_eq!(rack.validate_values().unwrap_err().path(), "/acme:rack/fan[id='1']/duty");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With the first value that breaks one.
    fn validate_values(&self) -> Result<()> {
        check_restrictions(self)
    }

    /// Its type as a value. All loaded schemas share one Rust type, and this also tells which of
    /// them the document belongs to.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let schema = acme::rack().document_type().schema().unwrap();
    /// assert!(schema.module("acme").is_some());
    /// ```
    fn document_type(&self) -> DocumentType {
        DocumentType::of_table(self.root_table())
    }

    /// The document's top node, to look at it without knowing its type. For a header or other
    /// protocol wrapping, it is that of the message inside.
    ///
    /// ```
    /// use yang_runtime::{Document, view};
    ///
    /// let rack = acme::rack();
    /// assert_eq!(rack.view().child("name").unwrap().value(), Some(view::Value::String("r1")));
    /// ```
    fn view(&self) -> view::Node<'_> {
        view::Node::of_root(self)
    }

    /// Every node of the document, from the top one down and into typed anydata.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// let values = rack.walk().filter_map(|node| Some(node.value()?.to_string()));
    /// assert_eq!(Vec::from_iter(values), ["r1", "1", "40", "2", "60"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn walk(&self) -> view::Walk<'_> {
        view::Node::of_root(self).walk()
    }

    /// A copy of the node at `path`, or `None` if it is absent. A path starts with the document's
    /// own name, unless that is a `Datastore`.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// let duty = rack.get_at(&"/acme:rack/fan=2/duty".parse()?)?.unwrap();
    /// assert_eq!(duty.to_leaf::<u8>()?, 60);
    /// assert_eq!(rack.get_at(&"/acme:rack/fan=9".parse()?)?, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the path names no node of the schema.
    fn get_at(&self, path: &Path) -> Result<Option<NodeValue>> {
        value_at(self, path)
    }

    /// Sets the node at `path`, and creates its ancestors.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let mut rack = Rack::default();
    /// rack.set_at(&"/acme:rack/fan=3/duty".parse()?, NodeValue::leaf(70_u8))?;
    /// assert_eq!((rack.fan[0].id, rack.fan[0].duty), (3, Some(70)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Changes::apply`](crate::Changes::apply).
    fn set_at(&mut self, path: &Path, value: NodeValue) -> Result<()> {
        apply_one(&Change::replace(path.clone(), value), self)
    }

    /// Adds what `value` has to the node at `path`, and keeps the rest of it.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let (mut rack, fan) = (acme::rack(), Fan { slot: Some(4), ..Fan::new(1) });
    /// rack.merge_at(&"/acme:rack/fan=1".parse()?, NodeValue::node(fan))?;
    /// assert_eq!((rack.fan[0].duty, rack.fan[0].slot), (Some(40), Some(4)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// use acme::{Rack, SCHEMA};
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let mut rack = Rack::default();
    /// rack.mount_at(&"/acme:rack/guest".parse()?, &SCHEMA)?;
    /// rack.set_at(&"/acme:rack/guest/acme:rack/name".parse()?, NodeValue::leaf(7))?;
    /// assert_eq!(rack.to_json()?, r#"{"acme:rack":{"guest":{"acme:rack":{"name":"7"}}}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `path` names no mount point, or a list entry that does not exist.
    fn mount_at(&mut self, path: &Path, schema: &'static crate::Schema) -> Result<()> {
        mount::mount_at(self, path, schema)
    }

    /// Removes the node at `path`, if it is there.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let mut rack = acme::rack();
    /// rack.remove_at(&"/acme:rack/fan=1".parse()?)?;
    /// assert!(rack.fan.keys().eq([2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the path names no node of the schema, or a key.
    fn remove_at(&mut self, path: &Path) -> Result<()> {
        apply_one(&Change::remove(path.clone()), self)
    }

    /// Removes all state data, which leaves the configuration. List entries and presence containers
    /// stay, even if nothing else is left in them. Anydata stays as it is.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let mut rack =
    ///     Rack::from_json(r#"{"acme:rack": {"power": {"limit": 800, "voltage": "12.1"}}}"#)?;
    /// rack.remove_state();
    /// assert_eq!((rack.power.limit, rack.power.voltage), (Some(800), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn remove_state(&mut self) {
        remove_state(self);
    }
}

/// The input of an RPC or action. Only the derive implements it.
///
/// ```
/// use acme::Reset;
/// use yang_runtime::{Document, Operation, Result};
///
/// fn read_reply<T: Operation>(_request: &T, json: &str) -> Result<T::Output> {
///     T::Output::from_json(json)
/// }
///
/// let output = read_reply(&Reset::default(), r#"{"acme:reset": {"done": true}}"#)?;
/// assert_eq!(output.done, Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
