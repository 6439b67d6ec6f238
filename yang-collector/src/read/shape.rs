//! A cheap guess at which messages need the same modules.

use std::hash::{BuildHasher, Hash};
use std::sync::LazyLock;

use foldhash::quality::FixedState;
use memchr::memmem::{self, Finder};
use yang_models::Notification;
use yang_runtime::{AnyData, Encoding};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Update,
    Changes,
    /// A notification that is not of YANG-Push.
    Event,
    /// A notification about a subscription.
    State,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape {
    pub kind: Kind,
    pub encoding: Encoding,
    fingerprint: u64,
}

impl Shape {
    fn new(kind: Kind, encoding: Encoding, marks: impl Hash) -> Self {
        Self {
            kind,
            encoding,
            fingerprint: FixedState::default().hash_one(marks),
        }
    }
}

/// Messages have the same shape if their data starts with the same node, and in XML if they declare
/// the same namespaces.
pub fn of(notification: &Notification, bytes: &[u8], encoding: Encoding) -> Shape {
    fn raw(content: Option<&AnyData>) -> &[u8] {
        content
            .and_then(AnyData::as_raw)
            .map_or(&[], |(_, bytes)| bytes)
    }
    let (kind, data) = match notification {
        Notification::PushUpdate(update) => (Kind::Update, raw(update.datastore_contents.as_ref())),
        Notification::PushChangeUpdate(update) => {
            let first = update.datastore_changes.yang_patch.edit.iter().next();
            (
                Kind::Changes,
                first.map_or(&[][..], |edit| edit.target.as_bytes()),
            )
        }
        Notification::Unknown(event) => (Kind::Event, raw(Some(event))),
        // A filter can name any module, so all but the times and counts must be the same.
        _ => return Shape::new(Kind::State, encoding, without_numbers(bytes)),
    };
    match encoding {
        Encoding::Xml => Shape::new(kind, encoding, (first_name(data), namespaces(bytes))),
        _ => Shape::new(kind, encoding, first_name(data)),
    }
}

/// The shape of what looks like a `push-update` in JSON, without reading it.
pub fn of_likely_update(bytes: &[u8]) -> Option<Shape> {
    const MEMBER: &[u8] = br#""datastore-contents""#;
    static FINDER: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(MEMBER));
    let start = FINDER.find(&bytes[..bytes.len().min(1024)])? + MEMBER.len();
    let data = bytes[start..].trim_ascii_start().strip_prefix(b":")?;
    Some(Shape::new(Kind::Update, Encoding::Json, first_name(data)))
}

/// The digits that follow a letter stay, as in `ipv6`.
fn without_numbers(bytes: &[u8]) -> Vec<u8> {
    let mut kept = Vec::with_capacity(bytes.len());
    for (index, &byte) in bytes.iter().enumerate() {
        if !byte.is_ascii_digit() || bytes[..index].last().is_some_and(u8::is_ascii_alphabetic) {
            kept.push(byte);
        }
    }
    kept
}

/// The first word that is too long to be only syntax.
fn first_name(data: &[u8]) -> &[u8] {
    let is_separator = |byte: &u8| !byte.is_ascii_alphanumeric() && !b":_-.".contains(byte);
    let mut words = data[..data.len().min(256)].split(is_separator);
    words.find(|word| word.len() > 2).unwrap_or_default()
}

fn namespaces(xml: &[u8]) -> Vec<&[u8]> {
    let values = memmem::find_iter(xml, b"xmlns").filter_map(|start| {
        let declaration = &xml[start..xml.len().min(start + 256)];
        declaration.split(|byte| b"\"'".contains(byte)).nth(1)
    });
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values.dedup();
    values
}
