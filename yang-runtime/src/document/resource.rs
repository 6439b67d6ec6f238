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
/// use yang_runtime::{Document, Extra, Module, ReadOptions, Resource, Yang};
///
/// static ACME: Module = Module::new("acme", "urn:acme");
///
/// #[derive(Clone, Yang)]
/// #[yang(module = ACME, container = "fan")]
/// struct Fan {
///     #[yang(leaf = "duty")]
///     duty: Option<u8>,
///     extra: Extra,
/// }
///
/// let (mut fan, path) = (Fan::default(), "/acme:fan/duty".parse()?);
/// let body = Resource::decode(&fan, &path, br#"{"acme:duty": 40}"#, &ReadOptions::strict())?.value;
/// assert_eq!(body.to_xml()?, r#"<duty xmlns="urn:acme">40</duty>"#);
///
/// fan.set_at(&path, body.into_value())?;
/// assert_eq!(fan.duty, Some(40));
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Resource {
    place: Locator,
    value: NodeValue,
}

impl Resource {
    /// The node at `path` with this value, such as one from [`Document::get_at`].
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
    pub fn path(&self) -> Path {
        self.place.path()
    }

    /// The value of the node.
    pub fn value(&self) -> &NodeValue {
        &self.value
    }

    /// The value of the node, for [`Document::set_at`] or a [`Change`].
    pub fn into_value(self) -> NodeValue {
        self.value
    }

    /// Writes the body in JSON.
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`].
    pub fn to_json(&self) -> Result<String> {
        self.to_text(&WriteOptions::json())
    }

    /// Writes the body in XML.
    ///
    /// # Errors
    ///
    /// As for [`Document::encode`].
    pub fn to_xml(&self) -> Result<String> {
        self.to_text(&WriteOptions::xml())
    }

    /// Appends the body to `out`, with its defaults as they are. After an error, `out` is as it was.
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
