//! Data that is kept as it came.

use std::fmt;
use std::sync::Arc;

use super::TypeMounted;
use crate::Name;
use crate::model::schema::{Module, Scope};
use crate::model::value::Text;

/// An encoding of YANG data.
///
/// ```
/// use yang_runtime::{Document, Encoding};
///
/// let encoding = Encoding::detect(&acme::rack().to_cbor()?);
/// assert_eq!(encoding.to_string(), "CBOR");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// RFC 7950.
    Xml,
    /// RFC 7951.
    Json,
    /// RFC 9254.
    Cbor,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Xml => "XML",
            Self::Json => "JSON",
            Self::Cbor => "CBOR",
        })
    }
}

/// Well-formed bytes, with all that their meaning depends on.
#[derive(Clone)]
pub(crate) struct Raw {
    pub(crate) encoding: Encoding,
    pub(crate) bytes: Box<[u8]>,
    /// Where they started in the message.
    pub(crate) offset: usize,
    /// The XML namespaces from outside that they may use. The empty prefix is the default.
    pub(crate) inherited: Vec<(Text, Arc<str>)>,
    /// The SID of their own key, which CBOR's deltas count from. 0 if that was a name.
    pub(crate) sid: u64,
    /// The module of the node around them, which unqualified names belong to.
    pub(crate) module: Option<&'static Module>,
    pub(crate) scope: Scope,
    /// They came in a lenient read.
    pub(crate) lenient: bool,
    /// They may have annotations as JSON does. CBOR has those only if it came through serde.
    pub(crate) may_annotate: bool,
    /// They are XML from our own writer, so white space between their elements changes nothing.
    pub(crate) may_indent: bool,
}

impl Raw {
    /// Bytes of our own making, which depend on nothing outside them.
    pub(crate) fn standalone(encoding: Encoding, bytes: Vec<u8>, scope: Scope) -> Self {
        Self {
            encoding,
            bytes: bytes.into(),
            offset: 0,
            inherited: Vec::new(),
            sid: 0,
            module: None,
            scope,
            lenient: false,
            may_annotate: false,
            may_indent: false,
        }
    }

    pub(crate) fn is_identical(&self, other: &Raw) -> bool {
        (self.encoding, self.sid) == (other.encoding, other.sid)
            && (&self.bytes, &self.inherited) == (&other.bytes, &other.inherited)
    }
}

impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.encoding {
            Encoding::Cbor => write!(f, "Cbor(\"{}\")", self.bytes.escape_ascii()),
            text => write!(f, "{text:?}({:?})", String::from_utf8_lossy(&self.bytes)),
        }
    }
}

/// A node that a read could not type. It is kept *raw*, as the bytes that came, and is written back
/// out.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::{ReadOptions, Standalone};
///
/// let fan =
///     Fan::decode_alone(br#"{"id": 1, "other:rpm": 900}"#, &ReadOptions::lenient())?.value;
/// let raw = &fan.extra.nodes()[0];
/// assert_eq!((raw.name().name(), raw.as_bytes()), ("rpm", &b"900"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RawNode {
    pub(crate) name: Name,
    pub(crate) raw: Raw,
    /// It is one entry of a list or leaf-list, not the whole of it.
    pub(crate) is_entry: bool,
    /// Set for a node at a mount point that is not the point's own.
    pub(crate) type_mounted: Option<TypeMounted>,
}

impl RawNode {
    pub(crate) fn new(name: Name, raw: Raw, is_entry: bool) -> Self {
        Self {
            name,
            raw,
            is_entry,
            type_mounted: None,
        }
    }

    /// Its name, as far as the message gave it.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Name, ReadOptions, Standalone};
    ///
    /// let fan =
    ///     Fan::decode_alone(br#"{"id": 1, "other:rpm": 900}"#, &ReadOptions::lenient())?.value;
    /// assert_eq!(fan.extra.nodes()[0].name(), &Name::new("other", "rpm"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The encoding that it came in.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Encoding, ReadOptions, Standalone};
    ///
    /// let fan =
    ///     Fan::decode_alone(br#"{"id": 1, "other:rpm": 900}"#, &ReadOptions::lenient())?.value;
    /// assert_eq!(fan.extra.nodes()[0].encoding(), Encoding::Json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn encoding(&self) -> Encoding {
        self.raw.encoding
    }

    /// The bytes as they came: the value in JSON and CBOR, the whole element in XML.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let xml = br#"<rack xmlns="urn:acme"><colour>red</colour></rack>"#;
    /// let rack = Rack::decode(xml, &ReadOptions::lenient())?.value;
    /// assert_eq!(rack.extra.nodes()[0].as_bytes(), b"<colour>red</colour>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_bytes(&self) -> &[u8] {
        &self.raw.bytes
    }
}

impl PartialEq for RawNode {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.raw, self.is_entry) == (&other.name, &other.raw, other.is_entry)
    }
}

impl Eq for RawNode {}

impl fmt::Debug for RawNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("RawNode");
        out.field("name", &self.name).field("raw", &self.raw);
        out.field("is_entry", &self.is_entry).finish()
    }
}
