//! A list entry or inner container without the tree around it.
//!
//! It is put into an [`Excerpt`], a datastore that has this one node, and the code for documents
//! does the rest.

mod excerpt;
mod places;
mod wire;

use super::into_text;
use crate::edit::{Rules, apply, diff_roots};
use crate::validate::{Extent, validate};
use crate::{Changes, Decoded, Encoding, ReadOptions, Result, Struct, WriteOptions};
use excerpt::Excerpt;
use places::Places;

/// Reads, writes, checks and compares a list entry or a container on its own. Every struct has
/// these methods. They are those of [`Document`](crate::Document), with `_alone` in their names.
///
/// The node stands under its own name, without its ancestors, as in a body of RESTCONF (RFC 8040
/// section 3.5) or a subtree in CBOR (RFC 9254 section 4). An entry is a list of one. The paths in
/// errors and changes start with that name too. For the members without a name around them, use
/// serde; for a node of a schema that is loaded at run time, [`Resource`](crate::Resource).
///
/// ```
/// use acme::Fan;
/// use yang_runtime::Standalone;
///
/// let rack = acme::rack();
/// let xml = rack.fan[0].to_xml_alone()?;
/// assert_eq!(xml, r#"<fan xmlns="urn:acme"><id>1</id><duty>40</duty></fan>"#);
///
/// let mut fan = Fan::from_xml_alone(xml)?;
/// fan.duty = Some(140);
/// assert_eq!(fan.validate_alone().unwrap_err().path(), "/acme:fan[id='1']/duty");
/// assert_eq!(rack.fan[0].diff_alone(&fan).len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Where the name comes from
///
/// A struct does not know its name, so the first call for each type looks for it in the
/// [`Schema`](crate::Schema) of its module.
///
/// A struct from a grouping can stand in many places. It has the same name in all of them, so that
/// matters only for SIDs, which differ from place to place: any of them is read, but none can be
/// chosen for writing. `Resource` takes a path, and so can write them.
///
/// A struct that is written by hand may have several names, or none if its module has no
/// [schema](crate::Module::with_schema). Then it cannot be written, and paths start with its Rust
/// name.
pub trait Standalone: Struct {
    /// Reads JSON strictly: the node under its name, or just its members.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// assert_eq!(Fan::from_json_alone(r#"{"acme:fan": [{"id": 1}]}"#)?, Fan::new(1));
    /// assert_eq!(Fan::from_json_alone(r#"{"id": 1}"#)?, Fan::new(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decode_alone`](Self::decode_alone).
    fn from_json_alone(text: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(text.as_ref(), Encoding::Json)
    }

    /// Reads XML strictly: the node's own element.
    ///
    /// ```
    /// use acme::Power;
    /// use yang_runtime::Standalone;
    ///
    /// let power = Power::from_xml_alone(r#"<power xmlns="urn:acme"><limit>800</limit></power>"#)?;
    /// assert_eq!(power.limit, Some(800));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decode_alone`](Self::decode_alone).
    fn from_xml_alone(text: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(text.as_ref(), Encoding::Xml)
    }

    /// Reads CBOR strictly: the node under its name or SID, or just its members by name.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// // {60002: [{1: 7}]}
    /// let fan = Fan::from_cbor_alone(b"\xa1\x19\xea\x62\x81\xa1\x01\x07")?;
    /// assert_eq!(fan.id, 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decode_alone`](Self::decode_alone).
    fn from_cbor_alone(bytes: impl AsRef<[u8]>) -> Result<Self> {
        from_bytes(bytes.as_ref(), Encoding::Cbor)
    }

    /// Reads any encoding, which it detects. JSON and CBOR may leave out the node's name, as gNMI
    /// does, and the paths in errors then start below it.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{ReadOptions, Standalone};
    ///
    /// let read = Fan::decode_alone(br#"{"id": 1, "duty": "40"}"#, &ReadOptions::lenient())?;
    /// assert_eq!((read.value.duty, read.warnings[0].path()), (Some(40), "/duty"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Document::decode`](crate::Document::decode). A lenient read fails too if it could
    /// keep the node itself only raw, or if another node or entry stands beside it.
    fn decode_alone(bytes: &[u8], options: &ReadOptions) -> Result<Decoded<Self>> {
        let read = Places::of::<Self>().read(bytes, options)?;
        Ok(Decoded::new(read.value.take()?, read.warnings))
    }

    /// Writes JSON (RFC 7951).
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// assert_eq!(Fan::new(1).to_json_alone()?, r#"{"acme:fan":[{"id":1}]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode_alone`](Self::encode_alone).
    fn to_json_alone(&self) -> Result<String> {
        to_bytes(self, &WriteOptions::json()).map(into_text)
    }

    /// Writes XML (RFC 7950).
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// assert_eq!(Fan::new(1).to_xml_alone()?, r#"<fan xmlns="urn:acme"><id>1</id></fan>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode_alone`](Self::encode_alone).
    fn to_xml_alone(&self) -> Result<String> {
        to_bytes(self, &WriteOptions::xml()).map(into_text)
    }

    /// Writes CBOR (RFC 9254) with names.
    ///
    /// ```
    /// use acme::Power;
    /// use yang_runtime::Standalone;
    ///
    /// assert_eq!(Power::default().to_cbor_alone()?, b"\xa1\x6aacme:power\xa0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`encode_alone`](Self::encode_alone).
    fn to_cbor_alone(&self) -> Result<Vec<u8>> {
        to_bytes(self, &WriteOptions::cbor())
    }

    /// Appends the node to `out`. After an error, `out` is as it was. A default whose `when` looks
    /// outside the node is not filled in.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Defaults, Standalone, WriteOptions};
    ///
    /// let mut out = Vec::new();
    /// Fan::new(1).encode_alone(&mut out, &WriteOptions::json().defaults(Defaults::ReportAll))?;
    /// assert_eq!(out, br#"{"acme:fan":[{"id":1,"duty":50}]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`](crate::Document::encode). Also if the struct does not have
    /// exactly one name, or if it stands in several places and its SID is to be written.
    fn encode_alone(&self, out: &mut Vec<u8>, options: &WriteOptions) -> Result<()> {
        Places::of::<Self>().write(self, out, options)
    }

    /// Checks every rule that needs nothing outside the node: the restrictions of values,
    /// `mandatory`, the numbers of elements, `unique` in the lists inside it, and each `must`, `when`
    /// and leafref whose paths stay inside it.
    ///
    /// These are not judged, so the whole tree may still be invalid:
    ///
    /// - a `must`, `when` or leafref that takes an absolute path, or goes above the node, even if it
    ///   comes back in; and whether a node with such a `when` is mandatory
    /// - whether the target of an instance-identifier exists
    /// - the node's own `when`
    /// - what concerns an entry's list: unique keys, `unique`, `min-elements` and `max-elements`
    ///
    /// ```
    /// use acme::{Fan, Mode};
    /// use yang_runtime::Standalone;
    ///
    /// let mut fan = Fan::new(1);
    /// fan.spare = Some(9); // Only the rack can tell whether there is a fan 9.
    /// fan.validate_alone()?;
    ///
    /// (fan.mode, fan.duty) = (Some(Mode::Quiet), Some(90));
    /// assert_eq!(fan.validate_alone().unwrap_err().error_message(), Some("too loud"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With all [`faults`](crate::Error::faults) at once. Also if the struct is a case of a choice,
    /// a message or a datastore, none of which is a container.
    fn validate_alone(&self) -> Result<()> {
        let root = Places::of::<Self>().data_node()?.named;
        validate(&Excerpt::of(root, self), Extent::All, None)
    }

    /// Like [`validate_alone`](Self::validate_alone) for configuration: state data is a fault, and
    /// the rules of state nodes do not apply.
    ///
    /// ```
    /// use acme::Power;
    /// use yang_runtime::Standalone;
    ///
    /// let power = Power::from_json_alone(r#"{"voltage": "12.1"}"#)?;
    /// assert_eq!(power.validate_config_alone().unwrap_err().path(), "/acme:power/voltage");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`validate_alone`](Self::validate_alone).
    fn validate_config_alone(&self) -> Result<()> {
        let root = Places::of::<Self>().data_node()?.named;
        validate(&Excerpt::of(root, self), Extent::Configuration, None)
    }

    /// The changes that turn this into `new`, as [`diff`](crate::diff) gives them. If two entries
    /// have different keys, the one is deleted and the other created.
    ///
    /// [`Changes::under`] makes them changes of a whole tree. That does not work for an entry of a
    /// list without keys, which has no path.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// let changes = acme::rack().fan[0].diff_alone(&Fan::new(1));
    /// assert_eq!(changes[0].to_string(), "delete /acme:fan[id='1']/duty");
    /// ```
    fn diff_alone(&self, new: &Self) -> Changes {
        let root = Places::of::<Self>().edited;
        diff_roots(&Excerpt::of(root, self), &Excerpt::of(root, new))
    }

    /// Applies changes whose paths start with the node's name: all of them, or none.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// let (mut fan, new) = (Fan::new(1), &acme::rack().fan[0]);
    /// fan.apply_alone(&fan.diff_alone(new))?;
    /// assert_eq!(fan.duty, Some(40));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Changes::apply`], and if they remove the node or add a second entry.
    fn apply_alone(&mut self, changes: &Changes) -> Result<()> {
        let mut excerpt = Excerpt::of(Places::of::<Self>().edited, self);
        apply(changes, &mut excerpt, Rules::Plain)?;
        excerpt.take().map(|changed| *self = changed)
    }
}

impl<T: Struct> Standalone for T {}

fn from_bytes<T: Struct>(bytes: &[u8], encoding: Encoding) -> Result<T> {
    Ok(T::decode_alone(bytes, &ReadOptions::strict().encoding(encoding))?.value)
}

fn to_bytes(node: &impl Struct, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    node.encode_alone(&mut out, options).map(|()| out)
}
