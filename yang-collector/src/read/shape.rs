//! A cheap guess at which messages need the same modules.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;
use memchr::memmem;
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

pub fn kind_of(notification: &Notification) -> Kind {
    match notification {
        Notification::PushUpdate(_) => Kind::Update,
        Notification::PushChangeUpdate(_) => Kind::Changes,
        Notification::Unknown(_) => Kind::Event,
        _ => Kind::State,
    }
}

/// Messages have the same shape if their data starts with the same node, and in XML if they declare
/// the same namespaces. A filter can name any module, so a message about a subscription has none.
pub fn of(notification: &Notification, bytes: &[u8], encoding: Encoding) -> Option<u64> {
    fn raw(content: Option<&AnyData>) -> &[u8] {
        content
            .and_then(AnyData::as_raw)
            .map_or(&[], |(_, bytes)| bytes)
    }
    let data = match notification {
        Notification::PushUpdate(update) => raw(update.datastore_contents.as_ref()),
        Notification::PushChangeUpdate(update) => {
            let patch = &update.datastore_changes.yang_patch;
            patch
                .edit
                .iter()
                .next()
                .map_or(&[][..], |edit| edit.target.as_bytes())
        }
        Notification::Unknown(event) => raw(Some(event)),
        _ => return None,
    };
    let mut hasher = FixedState::default().build_hasher();
    (kind_of(notification), encoding as u8, first_name(data)).hash(&mut hasher);
    if encoding == Encoding::Xml {
        namespaces(bytes).hash(&mut hasher);
    }
    Some(hasher.finish())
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
