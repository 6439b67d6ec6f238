//! Documents inside anydata.

use std::any::Any;
use std::sync::Arc;

use super::{Document, into_text};
use crate::codec::options::BlankRoot;
use crate::codec::read::{Goal, Job};
use crate::model::tree::Repr;
use crate::model::warning::without_positions;
use crate::{AnyData, Decoded, DocumentType, ReadOptions, Result, Text, WriteOptions};

impl AnyData {
    /// Holds a document as it is, without encoding it.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::AnyData;
    ///
    /// let content = AnyData::new(Overheated::new(2));
    /// assert_eq!(content.get(), Some(&Overheated::new(2)));
    /// ```
    pub fn new<T: Document>(content: T) -> Self {
        Self(Repr::Typed(Arc::new(content)))
    }

    /// The content, if it is held as a `T`.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::AnyData;
    ///
    /// assert!(AnyData::new(acme::rack()).get::<Rack>().is_some());
    /// // Bytes have to be decoded.
    /// assert!(AnyData::from_json(r#"{"acme:rack": {}}"#)?.get::<Rack>().is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get<T: Document>(&self) -> Option<&T> {
        match &self.0 {
            Repr::Typed(root) => (&**root as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

    /// The content as a `T`, by a strict read.
    ///
    /// ```
    /// use acme::{Overheated, Rack};
    /// use yang_runtime::AnyData;
    ///
    /// let content = AnyData::from_json(r#"{"acme:overheated": {"fan": 2}}"#)?;
    /// assert_eq!(content.decode::<Overheated>()?.fan, 2);
    /// assert!(content.decode::<Rack>().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the content is not a valid `T`.
    pub fn decode<T: Document>(&self) -> Result<T> {
        Ok(self.decode_with(&ReadOptions::strict())?.value)
    }

    /// The content as a `T`.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{AnyData, ReadOptions};
    ///
    /// let content = AnyData::from_json(r#"{"acme:overheated": {"fan": "2"}}"#)?;
    /// let read = content.decode_with::<Overheated>(&ReadOptions::lenient())?;
    /// assert_eq!((read.value.fan, read.warnings.len()), (2, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the content is not a `T`, and as for [`Document::decode`].
    pub fn decode_with<T: Document>(&self, options: &ReadOptions) -> Result<Decoded<T>> {
        // One Rust type serves all loaded schemas, and the options may ask for another of them.
        let is_wanted = |typed: &&T| {
            let wanted = DocumentType::of::<T>().resolve(options).ok();
            wanted.is_none_or(|wanted| std::ptr::eq(wanted.root(), typed.root_table()))
        };
        if let Some(typed) = self.get::<T>().filter(is_wanted) {
            return Ok(Decoded::new(typed.clone(), Vec::new()));
        }
        let scope = options
            .further
            .scope(T::describe_root().schema)?
            .joined(&self.scope());
        let mut value = T::blank_root();
        let job = Job {
            options,
            scope: &scope,
            partial: false,
        };
        let read = match &self.0 {
            Repr::Raw(raw) => job.read_raw(raw, Goal::Document(&mut value)),
            _ => {
                let read = job.read_raw(&self.rewritten(&scope)?, Goal::Document(&mut value));
                without_positions(read)
            }
        };
        let warnings = read.map_err(|error| error.in_set(value.root_table().schema))?;
        Ok(Decoded::new(value, warnings))
    }

    /// The content as JSON.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::AnyData;
    ///
    /// assert_eq!(AnyData::new(Overheated::new(2)).to_json()?, r#"{"acme:overheated":{"fan":2}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it came in another encoding, and the schemas of that read do not describe it.
    /// [`encode`](Self::encode) takes further schemas.
    pub fn to_json(&self) -> Result<String> {
        self.encoded(&WriteOptions::json()).map(into_text)
    }

    /// The content as a sequence of XML elements, each with the namespaces that it needs.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::AnyData;
    ///
    /// let xml = AnyData::new(Overheated::new(2)).to_xml()?;
    /// assert_eq!(xml, r#"<overheated xmlns="urn:acme"><fan>2</fan></overheated>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`to_json`](Self::to_json), and if it is anyxml with text outside its elements.
    pub fn to_xml(&self) -> Result<String> {
        self.encoded(&WriteOptions::xml()).map(into_text)
    }

    /// The content as CBOR, with names for what is typed.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{AnyData, Document};
    ///
    /// let cbor = AnyData::new(Overheated::new(2)).to_cbor()?;
    /// assert_eq!(Overheated::from_cbor(cbor)?.fan, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`to_json`](Self::to_json).
    pub fn to_cbor(&self) -> Result<Vec<u8>> {
        self.encoded(&WriteOptions::cbor())
    }

    fn encoded(&self, options: &WriteOptions) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        self.encode(&mut out, options).map(|()| out)
    }
}

impl ReadOptions {
    /// Reads each anydata node called `name`, or `module:name`, as a `T` in the same pass, and
    /// adds the schema of `T`. A lenient read keeps content that is no `T` raw.
    ///
    /// ```
    /// use acme::{Overheated, Rack};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let json = br#"{"acme:rack": {"notes": {"acme:overheated": {"fan": 2}}}}"#;
    /// let rack = Rack::decode(json, &ReadOptions::strict().anydata::<Overheated>("notes"))?.value;
    /// assert_eq!(rack.notes.unwrap().get(), Some(&Overheated::new(2)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn anydata<T: Document>(mut self, name: &str) -> Self {
        let (module, name) = name
            .split_once(':')
            .map_or((None, name), |parts| (Some(parts.0), parts.1));
        let blank: BlankRoot = || Arc::new(T::blank_root());
        self.anydata
            .push((module.map(Text::from), name.into(), blank));
        match T::describe_root().schema {
            Some(schema) => self.schema(schema),
            None => self,
        }
    }
}
