//! What a notification of any set means to a subscription.

use yang_runtime::Document;
use yang_runtime::view::Node;
use yang_runtime::view::Value;
use yang_runtime::{AnyData, DateAndTime, ReadOptions, XPath};

use crate::push::ModuleVersion;
use crate::push::by_name::{ByName, name_of};
use crate::{Notification, RENAMES};

/// The notifications that a receiver acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Started,
    Modified,
    Suspended,
    Resumed,
    Terminated,
    Completed,
    Update,
    ChangeUpdate,
}

const STREAMS: &str = "ietf-subscribed-notifications";
const PUSH: &str = "ietf-yang-push";

const KINDS: [(&str, &str, Kind); 8] = [
    (PUSH, "push-update", Kind::Update),
    (PUSH, "push-change-update", Kind::ChangeUpdate),
    (STREAMS, "subscription-started", Kind::Started),
    (STREAMS, "subscription-modified", Kind::Modified),
    (STREAMS, "subscription-suspended", Kind::Suspended),
    (STREAMS, "subscription-resumed", Kind::Resumed),
    (STREAMS, "subscription-terminated", Kind::Terminated),
    (STREAMS, "subscription-completed", Kind::Completed),
];

/// A notification, as far as it could be read.
pub(super) enum Content<'a> {
    /// About the subscription with this id.
    About(u32, Kind, Node<'a>),
    /// About a subscription, but there is no telling which or what.
    Unreadable,
    /// An event record, which may have the id of its subscription.
    Other(Option<u32>),
}

impl<'a> Content<'a> {
    /// `retyped` holds the notification if its own set lacks it and `BASE` does not.
    pub(super) fn of(notification: &Node<'a>, retyped: &'a mut Option<Notification>) -> Self {
        let body = match notification.as_anydata() {
            Some(any) if may_be_ours(any) => {
                let read = any.decode_with(&ReadOptions::lenient().renames(RENAMES));
                *retyped = read.ok().map(|decoded| decoded.value);
                match retyped
                    .as_ref()
                    .map(Document::view)
                    .filter(|body| body.as_anydata().is_none())
                {
                    None if has_our_name(any) => return Self::Unreadable,
                    None => return Self::Other(None),
                    Some(body) => body,
                }
            }
            _ => notification.clone(),
        };
        let Some((module, name)) = name_of(&body) else {
            return Self::Other(None);
        };
        let id = || body.number("id");
        match KINDS
            .iter()
            .find(|known| (known.0, known.1) == (module, name))
        {
            Some(found) => id().map_or(Self::Unreadable, |id| Self::About(id, found.2, body)),
            None => Self::Other((module == STREAMS).then(id).flatten()),
        }
    }

    pub(super) fn id(&self) -> Option<u32> {
        match *self {
            Self::About(id, ..) => Some(id),
            Self::Unreadable => None,
            Self::Other(id) => id,
        }
    }
}

/// Spares most event records a second read. CBOR may have SIDs in place of the names.
fn may_be_ours(any: &AnyData) -> bool {
    let Some((encoding, bytes)) = any.as_raw() else {
        return true;
    };
    let has = |word: &[u8]| bytes.windows(word.len()).any(|window| window == word);
    encoding == yang_runtime::Encoding::Cbor || has(b"push-") || has(b"subscription-")
}

fn has_our_name(any: &AnyData) -> bool {
    let Ok(serde_json::Value::Object(members)) = any.to_json_value_lossy() else {
        return true;
    };
    let mut names = members
        .keys()
        .filter_map(|key| key.rsplit([':', '}']).next());
    names.any(|name| KINDS.iter().any(|known| known.1 == name))
}

/// What a subscription selects.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Target {
    datastore: String,
    xpath: Option<XPath>,
    subtree: Option<AnyData>,
}

impl Target {
    /// `None` if `terms` do not spell it out.
    pub(super) fn of(terms: &Node<'_>) -> Option<Self> {
        let filters = ["datastore-xpath-filter", "datastore-subtree-filter"];
        if terms.leaf("selection-filter-ref").is_some() || terms.raw_among(&filters).is_some() {
            return None;
        }
        Some(Self {
            datastore: terms.text("datastore")?,
            xpath: terms.xpath(filters[0]),
            subtree: terms.anydata(filters[1]).cloned(),
        })
    }
}

/// The `module-version` list, under the names of any revision.
pub(super) fn module_versions(terms: &Node<'_>) -> Vec<ModuleVersion> {
    let version = |entry: Node<'_>| {
        let name = entry.text("module-name").or_else(|| entry.text("name"))?;
        let mut version = ModuleVersion::new(name, entry.text("revision").unwrap_or_default());
        let label = entry
            .text("revision-label")
            .or_else(|| entry.text("version"));
        let label = label.as_deref().unwrap_or(&version.revision).parse().ok();
        version.label = label;
        Some(version)
    };
    let entries = terms.entries("module-version");
    entries.filter_map(version).collect()
}

/// The observation time of an update, in nanoseconds.
pub(super) fn observed(update: &Node<'_>) -> Option<i128> {
    match update.leaf("timestamp")? {
        Value::DateAndTime(text) => text.parse::<DateAndTime>().ok()?.unix_nanos(),
        _ => None,
    }
}
