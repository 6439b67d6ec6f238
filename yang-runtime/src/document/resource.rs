//! One node of a tree as a body of its own.

#[cfg(doc)]
use super::Document;
use super::{SchemaSource, into_text};
use crate::codec::read::wrappers::RESTCONF;
use crate::codec::write::{Subject, write};
use crate::edit::apply_one;
use crate::model::path::{Locator, MountHints};
use crate::model::schema::Label;
use crate::{AnyData, Change, Decoded, NodeValue, Path, ReadOptions, Result, WriteOptions};

/// A node with its path: a data resource of RESTCONF (RFC 8040 section 3.5), or a subtree in CBOR
/// (RFC 9254 section 4).
///
/// Its body is the node under its own name, without its ancestors. That of `/` is all the data in
/// `ietf-restconf:data`.
///
/// ```
/// use yang_runtime::{Document, ReadOptions, Resource};
///
/// let (mut rack, path) = (acme::rack(), "/acme:rack/fan=1/duty".parse()?);
/// let body = Resource::decode(&rack, &path, br#"{"acme:duty": 70}"#, &ReadOptions::strict())?;
/// assert_eq!(body.value.to_xml()?, r#"<duty xmlns="urn:acme">70</duty>"#);
///
/// rack.set_at(&path, body.value.into_value())?;
/// assert_eq!(rack.fan[0].duty, Some(70));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Resource {
    place: Locator,
    value: NodeValue,
}

impl Resource {
    /// The node at `path` with this value, such as one from [`Document::get_at`].
    ///
    /// ```
    /// use yang_runtime::{Document, Resource};
    ///
    /// let (rack, path) = (acme::rack(), "/acme:rack/fan=2".parse()?);
    /// let resource = Resource::new(&rack, &path, &rack.get_at(&path)?.unwrap())?;
    /// assert_eq!(resource.to_json()?, r#"{"acme:fan":[{"id":2,"duty":60}]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `path` names no node, or `value` is no value of that node.
    pub fn new(schema: impl SchemaSource, path: &Path, value: &NodeValue) -> Result<Self> {
        let hints = MountHints {
            value_set: value.schema,
            ..MountHints::default()
        };
        let place = Locator::bind_with(schema.into_root_table()?, path, hints)?;
        let value = place
            .fit(value)
            .map_err(|error| place.under(error).in_set(place.root.schema))?;
        Ok(Self { place, value })
    }

    /// Reads the body of the node at `path` in any encoding, which it detects.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{ReadOptions, Resource};
    ///
    /// let (path, options) = ("/acme:rack/fan=2".parse()?, ReadOptions::strict());
    /// assert!(
    ///     Resource::decode(&SCHEMA, &path, br#"{"acme:fan": [{"id": 2}]}"#, &options).is_ok()
    /// );
    /// assert!(
    ///     Resource::decode(&SCHEMA, &path, br#"{"acme:fan": [{"id": 3}]}"#, &options).is_err()
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `path` names no node, or the body holds anything but that node.
    pub fn decode(
        schema: impl SchemaSource,
        path: &Path,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Decoded<Self>> {
        let hints = MountHints::of_declarations(&options.further.mounts);
        let place = Locator::bind_with(schema.into_root_table()?, path, hints)?;
        let read = place
            .read_body(bytes, options)
            .map_err(|error| error.in_set(place.root.schema))?;
        Ok(read.map(|value| Self { place, value }))
    }

    /// The path, with its keys named and canonical.
    ///
    /// ```
    /// use acme::{Fan, SCHEMA};
    /// use yang_runtime::{NodeValue, Resource};
    ///
    /// let resource =
    ///     Resource::new(&SCHEMA, &"/acme:rack/fan=02".parse()?, &NodeValue::node(Fan::new(2)))?;
    /// assert_eq!(resource.path().to_string(), "/acme:rack/fan[id='2']");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn path(&self) -> Path {
        self.place.path()
    }

    /// The value of the node.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{NodeValue, Resource};
    ///
    /// let resource =
    ///     Resource::new(&SCHEMA, &"/acme:rack/power/limit".parse()?, &NodeValue::leaf(800))?;
    /// assert_eq!(resource.value().to_leaf::<u32>()?, 800);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn value(&self) -> &NodeValue {
        &self.value
    }

    /// The value of the node, for [`Document::set_at`] or a [`Change`].
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{Change, ReadOptions, Resource};
    ///
    /// let (path, body) = ("/acme:rack/name".parse()?, br#"{"acme:name": "r2"}"#);
    /// let resource = Resource::decode(&SCHEMA, &path, body, &ReadOptions::strict())?.value;
    /// let change = Change::replace(path, resource.into_value());
    /// assert_eq!(change.value().unwrap().to_json()?, r#""r2""#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_value(self) -> NodeValue {
        self.value
    }

    /// Writes the body in JSON.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{NodeValue, Resource};
    ///
    /// let resource =
    ///     Resource::new(&SCHEMA, &"/acme:rack/power/limit".parse()?, &NodeValue::leaf(800))?;
    /// assert_eq!(resource.to_json()?, r#"{"acme:limit":800}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`].
    pub fn to_json(&self) -> Result<String> {
        self.to_text(&WriteOptions::json())
    }

    /// Writes the body in XML.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{NodeValue, Resource};
    ///
    /// let resource =
    ///     Resource::new(&SCHEMA, &"/acme:rack/power/limit".parse()?, &NodeValue::leaf(800))?;
    /// assert_eq!(resource.to_xml()?, r#"<limit xmlns="urn:acme">800</limit>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`].
    pub fn to_xml(&self) -> Result<String> {
        self.to_text(&WriteOptions::xml())
    }

    /// Appends the body to `out`, with its defaults as they are. After an error, `out` is as it was.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::{NodeValue, Resource, WriteOptions};
    ///
    /// let resource =
    ///     Resource::new(&SCHEMA, &"/acme:rack/fan=1/duty".parse()?, &NodeValue::leaf(7))?;
    /// let mut out = Vec::new();
    /// resource.encode(&mut out, &WriteOptions::cbor_sid())?;
    /// assert_eq!(out, b"\xa1\x19\xea\x64\x07"); // {60004: 7}
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`].
    pub fn encode(&self, out: &mut Vec<u8>, options: &WriteOptions) -> Result<()> {
        let (root, value) = (self.place.root, self.value.clone());
        let scope = options.further.scope(root.schema)?;
        let written = if self.place.steps.is_empty() {
            let mut document = root.blank();
            apply_one(&Change::replace(self.path(), value), &mut *document)?;
            let (all, data) = (
                AnyData::typed(document),
                Label::new(None, &RESTCONF, "data"),
            );
            let subject = match self.place.lone_label() {
                Some(_) => Subject::Any(&all),
                None => Subject::Wrapped(&data, &all),
            };
            write(out, subject, options, &scope)
        } else {
            let placed = AnyData::placed(self.place.clone(), value);
            let above = self
                .place
                .parent()
                .map(|parent| parent.path())
                .filter(|path| !path.steps().is_empty());
            write(out, Subject::Any(&placed), options, &scope).map_err(|error| {
                error.under(&above.map(|path| path.to_string()).unwrap_or_default())
            })
        };
        written.map_err(|error| error.in_set(root.schema))
    }

    fn to_text(&self, options: &WriteOptions) -> Result<String> {
        let mut out = Vec::new();
        self.encode(&mut out, options).map(|()| into_text(out))
    }
}
