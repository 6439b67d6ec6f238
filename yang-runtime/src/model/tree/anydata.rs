//! The content of anydata and anyxml nodes.

use std::fmt;
use std::sync::Arc;

use super::{Body, NodeValue, Raw, Root};
use crate::Encoding;
use crate::model::path::Locator;
use crate::model::schema::Scope;

/// The content of an anydata or anyxml node: a typed document of any set, or bytes as they came.
///
/// Bytes are written back as they came where the encoding and SID base are the same. Otherwise
/// they go through the known schemas, which here accept a subtree filter's empty leaves and
/// missing keys; if those lack a module, the error names it. Clones share the content.
///
/// `==` compares content, through the schemas where they are known.
///
/// ```
/// use acme::{Overheated, Rack};
/// use yang_runtime::{AnyData, Document};
///
/// let mut rack = Rack::default();
/// rack.notes = Some(AnyData::new(Overheated::new(2)));
/// let json = rack.to_json()?;
/// assert_eq!(json, r#"{"acme:rack":{"notes":{"acme:overheated":{"fan":2}}}}"#);
///
/// let notes = Rack::from_json(json)?.notes.unwrap();
/// assert_eq!(notes.decode::<Overheated>()?.fan, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct AnyData(pub(crate) Repr);

#[derive(Clone, Default)]
pub(crate) enum Repr {
    #[default]
    Empty,
    Typed(Arc<dyn Root>),
    Raw(Arc<Raw>),
    /// A node from anywhere in a tree, as the value of an edit.
    Placed(Arc<Placed>),
}

/// A value under the name of its node, as the `value` of an edit holds it.
pub(crate) struct Placed {
    pub(crate) place: Locator,
    pub(crate) value: NodeValue,
}

impl AnyData {
    /// The encoding and bytes, if the content is held as it came. XML may use prefixes, and CBOR a
    /// SID, from the message around it: [`encode`](Self::encode) gives bytes that stand alone.
    ///
    /// ```
    /// use yang_runtime::{AnyData, Encoding};
    ///
    /// let content = AnyData::from_json("[1, 2]")?;
    /// assert_eq!(content.as_raw(), Some((Encoding::Json, &b"[1, 2]"[..])));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_raw(&self) -> Option<(Encoding, &[u8])> {
        match &self.0 {
            Repr::Raw(raw) => Some((raw.encoding, &raw.bytes)),
            _ => None,
        }
    }

    pub(crate) fn typed(root: Box<dyn Root>) -> Self {
        Self::shared(root.into())
    }

    pub(crate) fn shared(root: Arc<dyn Root>) -> Self {
        Self(Repr::Typed(root))
    }

    pub(crate) fn raw(raw: Raw) -> Self {
        Self(Repr::Raw(Arc::new(raw)))
    }

    pub(crate) fn placed(place: Locator, value: NodeValue) -> Self {
        Self(Repr::Placed(Arc::new(Placed { place, value })))
    }

    pub(crate) fn repr(&self) -> &Repr {
        &self.0
    }

    /// The schemas that the content came with.
    pub(crate) fn scope(&self) -> Scope {
        match &self.0 {
            Repr::Empty => Scope::default(),
            Repr::Raw(raw) => raw.scope.clone(),
            Repr::Placed(placed) => placed.place.scope(),
            Repr::Typed(root) => {
                let own = Scope::of(root.root_table().schema);
                match root.root_body() {
                    Body::Unknown(inner) => own.joined(&inner.scope()),
                    Body::Node(_) => own,
                }
            }
        }
    }
}

impl fmt::Debug for AnyData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_tuple("AnyData");
        match &self.0 {
            Repr::Empty => &mut out,
            Repr::Typed(root) => out.field(root),
            Repr::Raw(raw) => out.field(raw),
            Repr::Placed(placed) => out.field(&placed.value),
        }
        .finish()
    }
}
