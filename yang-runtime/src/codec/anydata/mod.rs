//! Reads, writes and compares the content of anydata, which may have to change its encoding.

mod resolve;
pub(crate) mod untyped;

use std::sync::Arc;

pub(crate) use resolve::{Part, join, resolve, split, untyped_node};

use super::read::{Goal, Job};
use super::write::{Subject, to_bytes, write};
use crate::model::schema::Scope;
use crate::model::tree::{Body, Raw, Repr, roots_equal};
use crate::{AnyData, Encoding, Error, ErrorKind, Module, ReadOptions, Result, WriteOptions};

impl AnyData {
    /// Keeps a JSON value as it is.
    ///
    /// ```
    /// use yang_runtime::{AnyData, ErrorKind};
    ///
    /// assert!(AnyData::from_json(r#"{"other:thing": [1, 2]}"#).is_ok());
    /// assert_eq!(AnyData::from_json("[1,").unwrap_err().kind(), ErrorKind::Syntax);
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not well-formed.
    pub fn from_json(text: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_bytes(text.as_ref(), Encoding::Json)
    }

    /// Keeps a sequence of XML elements as it is.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::AnyData;
    ///
    /// let content = AnyData::from_xml(r#"<rack xmlns="urn:acme"><tag>a</tag></rack>"#)?;
    /// assert_eq!(content.decode::<Rack>()?.tag, ["a"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not well-formed.
    pub fn from_xml(text: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_bytes(text.as_ref(), Encoding::Xml)
    }

    /// Keeps a CBOR item as it is. SIDs at its top count from 0.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::AnyData;
    ///
    /// let content = AnyData::from_cbor(b"\xa1\x19\xea\x60\xa0")?; // {60000: {}}
    /// assert_eq!(content.decode::<Rack>()?, Rack::default());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not well-formed.
    pub fn from_cbor(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_bytes(bytes.as_ref(), Encoding::Cbor)
    }

    /// Appends the content as a document of its own.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{AnyData, WriteOptions};
    ///
    /// let content = AnyData::from_xml(r#"<rack xmlns="urn:acme"><tag>a</tag></rack>"#)?;
    /// let mut out = Vec::new();
    /// content.encode(&mut out, &WriteOptions::json().schema(&SCHEMA))?;
    /// assert_eq!(out, br#"{"acme:rack":{"tag":["a"]}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it has to change its encoding, and the known schemas do not describe it.
    pub fn encode(&self, out: &mut Vec<u8>, options: &WriteOptions) -> Result<()> {
        let scope = options.further.scope(None)?.joined(&self.scope());
        write(out, Subject::Any(self), options, &scope)
    }

    /// The content as RFC 7951 has it, with a guess where no schema says how.
    ///
    /// ```
    /// use yang_runtime::AnyData;
    ///
    /// let json = AnyData::new(acme::rack()).to_json_value_lossy()?;
    /// assert_eq!(json["acme:rack"]["fan"][1]["duty"], 60);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a typed value in it cannot be written.
    pub fn to_json_value_lossy(&self) -> Result<serde_json::Value> {
        self.json_value(&WriteOptions::json().lossy())
    }

    fn from_bytes(bytes: &[u8], encoding: Encoding) -> Result<Self> {
        let job = Job {
            options: &ReadOptions::strict().encoding(encoding),
            scope: &Scope::default(),
            partial: false,
        };
        let mut any = Self::default();
        job.read(bytes, Goal::Raw(&mut any)).map(|_| any)
    }

    pub(crate) fn in_encoding(&self, encoding: Encoding, scope: &Scope) -> Result<Raw> {
        let bytes = to_bytes(Subject::Any(self), &WriteOptions::new(encoding), scope)?;
        Ok(Raw::standalone(encoding, bytes, scope.clone()))
    }

    /// Typed content as bytes, in an encoding that whatever is raw inside it allows.
    pub(crate) fn rewritten(&self, scope: &Scope) -> Result<Raw> {
        let in_other = |error| {
            let others = [Encoding::Xml, Encoding::Cbor].into_iter();
            others
                .flat_map(|encoding| self.in_encoding(encoding, scope))
                .next()
                .ok_or(error)
        };
        self.in_encoding(Encoding::Json, scope).or_else(in_other)
    }

    pub(crate) fn as_bytes(&self, scope: &Scope) -> Result<Arc<Raw>> {
        match &self.0 {
            Repr::Raw(raw) => Ok(raw.clone()),
            _ => self.rewritten(scope).map(Arc::new),
        }
    }

    fn json_value(&self, options: &WriteOptions) -> Result<serde_json::Value> {
        let bytes = to_bytes(Subject::Any(self), options, &self.scope())?;
        serde_json::from_slice(&bytes)
            .map_err(|fault| Error::unwritable(format!("serde_json cannot hold this: {fault}")))
    }
}

impl PartialEq for AnyData {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Empty, Repr::Empty) => return true,
            (Repr::Typed(a), Repr::Typed(b)) if std::ptr::eq(a.root_table(), b.root_table()) => {
                return roots_equal(&**a, &**b);
            }
            (Repr::Raw(a), Repr::Raw(b)) if a.is_identical(b) => return true,
            (Repr::Placed(placed), _) => return placed.is_held_by(other),
            (_, Repr::Placed(placed)) => return placed.is_held_by(self),
            _ => {}
        }
        let scope = self.scope().joined(&other.scope());
        let (Ok(a), Ok(b)) = (self.as_bytes(&scope), other.as_bytes(&scope)) else {
            return false;
        };
        if let (Ok(a), Ok(b)) = (resolve(&a, &scope), resolve(&b, &scope)) {
            return a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| roots_equal(&**a, &**b));
        }
        let converts_to = |any: &AnyData, raw: &Raw| {
            any.in_encoding(raw.encoding, &scope)
                .is_ok_and(|own| own == *raw)
        };
        let is_plainly = |from: &Raw, to: &Raw| {
            untyped::convert_plain(from, to.encoding).is_some_and(|plain| plain == *to)
        };
        // Keys that come to no SID are plain numbers, which are written as they came under any SID.
        let has_plain_keys = |raw: &Raw| raw.encoding == Encoding::Cbor && split(raw).is_err();
        a == b
            || ((a.encoding, &a.bytes) == (b.encoding, &b.bytes)
                && (has_plain_keys(&a) || has_plain_keys(&b)))
            || untyped::same_nodes(&a, &b, &scope)
            || have_same_cbor_nodes(&a, &b)
            || is_plainly(&a, &b)
            || is_plainly(&b, &a)
            || converts_to(other, &a)
            || converts_to(self, &b)
    }
}

impl Eq for AnyData {}

/// Whether only the keys at the top are spelt differently. This serves CBOR that ciborium cannot hold.
fn have_same_cbor_nodes(a: &Raw, b: &Raw) -> bool {
    let nodes = |raw: &Raw| {
        let top = (raw.encoding == Encoding::Cbor).then(|| split(raw).ok())??;
        let Body::Node(top) = top.root_body() else {
            return None;
        };
        let each = top.extra().nodes().iter().map(|node| {
            let module = node.name.module().or(raw.module.map(|module| module.name));
            let name = match node.raw.sid {
                0 => format!("{}:{}", module.unwrap_or_default(), node.name.name()),
                sid => sid.to_string(),
            };
            (name, node.raw.bytes.clone())
        });
        Some(Vec::from_iter(each))
    };
    nodes(a).is_some_and(|of_a| Some(of_a) == nodes(b))
}

/// Takes the value as RFC 7951 JSON.
impl From<serde_json::Value> for AnyData {
    fn from(value: serde_json::Value) -> Self {
        Self::raw(Raw::standalone(
            Encoding::Json,
            value.to_string().into(),
            Scope::default(),
        ))
    }
}

/// Takes the value as RFC 9254 CBOR.
impl From<ciborium::Value> for AnyData {
    fn from(value: ciborium::Value) -> Self {
        Self::raw(Raw::standalone(
            Encoding::Cbor,
            untyped::cbor_bytes(&value),
            Scope::default(),
        ))
    }
}

impl TryFrom<&AnyData> for serde_json::Value {
    type Error = Error;

    fn try_from(any: &AnyData) -> Result<Self> {
        any.json_value(&WriteOptions::json())
    }
}

impl TryFrom<&AnyData> for ciborium::Value {
    type Error = Error;

    fn try_from(any: &AnyData) -> Result<Self> {
        let raw = any.in_encoding(Encoding::Cbor, &any.scope())?;
        ciborium::from_reader(&*raw.bytes).map_err(|fault| {
            Error::new(
                ErrorKind::Unwritable,
                format!("ciborium cannot hold this: {fault}"),
            )
        })
    }
}

impl Raw {
    /// Whether unqualified names at their top keep their meaning in anydata of `module`.
    /// Where there is no such node, `None`, they stay as unqualified as they came.
    pub(crate) fn stands_in(&self, module: Option<&Module>) -> bool {
        self.module
            .zip(module)
            .is_none_or(|(own, other)| own.is(other))
            || !untyped::has_bare_names(self)
    }
}

/// Equal if a parser without a schema sees the same data.
impl PartialEq for Raw {
    fn eq(&self, other: &Self) -> bool {
        self.is_identical(other) || untyped::same_data(self, other)
    }
}

impl Eq for Raw {}
