//! What a notification of any set means to a subscription.

use yang_runtime::Document;
use yang_runtime::view::Node;
use yang_runtime::view::Value;
use yang_runtime::{AnyData, DateAndTime, ReadOptions, XPath};

use super::rounds::{Moment, Point};
use super::shape::hash_of;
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

    /// A hash that a copy of the message has too, if that has the event time `exported`.
    pub(super) fn mark(&self, exported: Option<i64>) -> u32 {
        let Self::About(id, kind, body) = self else {
            return hash_of((exported, self.id())) as u32;
        };
        let of_node = |hash: u64, node: Node<'_>| {
            let raw = node.as_anydata().and_then(AnyData::as_raw).map(|raw| raw.1);
            let text = match node.value() {
                Some(Value::String(text) | Value::DateAndTime(text)) => text,
                _ => "",
            };
            hash_of((hash, raw, text))
        };
        let nodes = body.walk().without_anydata_content();
        nodes.fold(hash_of((exported, id, *kind as u8)), of_node) as u32
    }
}

/// A cheap test of whether raw content may be a notification about a subscription, which spares
/// most events a second read. CBOR always may be, since it can have SIDs in place of the names.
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

const FILTERS: [&str; 2] = ["datastore-xpath-filter", "datastore-subtree-filter"];
const FILTER_REF: &str = "selection-filter-ref";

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
        if terms.leaf(FILTER_REF).is_some() || terms.raw_among(&FILTERS).is_some() {
            return None;
        }
        Some(Self {
            datastore: terms.text("datastore")?,
            xpath: terms.xpath(FILTERS[0]),
            subtree: terms.anydata(FILTERS[1]).cloned(),
        })
    }

    /// Whether a `modify-subscription` leaves `current` as it is by saying nothing of the filter
    /// (RFC 8641 section 4.4.2).
    pub(super) fn is_kept_by(current: Option<&Self>, request: &Node<'_>) -> bool {
        let names = [FILTERS[0], FILTERS[1], FILTER_REF];
        let datastores = current
            .map(|target| &target.datastore)
            .zip(request.text("datastore"));
        names.iter().all(|name| request.get(name).is_none())
            && request.raw_among(&names).is_none()
            && datastores.is_none_or(|(current, named)| *current == named)
    }
}

/// When a subscription sends updates.
pub(super) struct Trigger {
    /// In microseconds.
    pub(super) period: Option<i64>,
    pub(super) is_on_change: bool,
}

impl Trigger {
    /// `None` if `terms` do not say.
    pub(super) fn of(terms: &Node<'_>) -> Option<Self> {
        let centiseconds = terms
            .get("periodic")
            .and_then(|periodic| periodic.number("period"));
        let period = centiseconds
            .filter(|&period| period > 0)
            .map(|period| i64::from(period) * 10_000);
        let is_on_change = terms.get("on-change").is_some();
        (period.is_some() || is_on_change).then_some(Self {
            period,
            is_on_change,
        })
    }
}

pub(super) fn is_incomplete(update: &Node<'_>) -> bool {
    let flag = "incomplete-update";
    update.leaf(flag).is_some() || update.raw_among(&[flag]).is_some()
}

/// When an update with the event time `exported` was made.
pub(super) fn moment(update: &Node<'_>, exported: Option<i64>) -> Moment {
    let point = match update.leaf("point-in-time") {
        Some(Value::Enum {
            name: "current-accounting",
            ..
        }) => Some(Point::Periodic),
        Some(Value::Enum { .. }) => Some(Point::Initial),
        _ => None,
    };
    let observed = observed(update).and_then(micros);
    Moment {
        exported,
        observed,
        point,
    }
}

pub(super) fn micros(nanos: i128) -> Option<i64> {
    (nanos / 1000).try_into().ok()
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
