//! The notification and its items, as the OpenAPI definition has them.

use serde_json::{Map, Value};
use yang_runtime::DateAndTime;

/// The HTTP `Content-Type` of a notification whose paths and values follow YANG.
pub const CONTENT_TYPE: &str = "application/yang-data+json";

/// The notification. Its `notificationType` is always `notifyMOIChanges`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotifyMoiChanges {
    /// The producer's domain name.
    pub href: String,
    /// The number of the notification as a whole.
    pub notification_id: u64,
    /// When the changes happened.
    pub event_time: DateAndTime,
    /// `systemDN`: the distinguished name of the system that sends it.
    pub system_dn: String,
    /// The changes, in the order in which they are applied.
    pub moi_changes: Vec<MoiChange>,
    /// Members that 3GPP does not define. They are written back.
    pub extra: Map<String, Value>,
}

/// One item of `moiChanges`. Its path and value get their types from [`decode`](Self::decode).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MoiChange {
    /// The number of this change.
    pub notification_id: u64,
    /// What happened. It is also read under the name `operation`.
    pub op: Op,
    /// A RESTCONF resource identifier.
    pub path: String,
    /// On which side of the entry at `path` a new one goes.
    pub insert: Option<Insert>,
    /// The node's content in RFC 7951 JSON, without its name around it.
    pub value: Option<Value>,
    /// What the node held before, if the producer tells.
    pub old_value: Option<Value>,
    /// What caused the change.
    pub source_indicator: Option<SourceIndicator>,
    /// Free text.
    pub additional_text: Option<String>,
    /// Notifications that belong with this change.
    pub correlated_notifications: Vec<CorrelatedNotification>,
    /// Members that 3GPP does not define. They are written back.
    pub extra: Map<String, Value>,
    pub(super) spelling: Spelling,
}

/// How `op` was spelled, which is worth a warning but is no part of the content.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(super) struct Spelling {
    pub(super) is_long: bool,
}

impl PartialEq for Spelling {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What a [`MoiChange`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The node is new.
    Add,
    /// The node is gone.
    Remove,
    /// The node has this content, and none of what it had.
    Replace,
}

/// The side of its neighbour on which a new entry stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Insert {
    /// Just before it.
    #[default]
    Before,
    /// Just after it.
    After,
}

/// What caused a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SourceIndicator {
    /// The resource itself.
    ResourceOperation,
    /// A request from a manager.
    ManagementOperation,
    /// A function of a self-organising network.
    SonOperation,
    /// The producer cannot tell.
    Unknown,
}

/// Notifications of one source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CorrelatedNotification {
    /// The distinguished name of their source.
    pub source: String,
    /// Their numbers.
    pub notification_ids: Vec<u64>,
    /// Members that 3GPP does not define. They are written back.
    pub extra: Map<String, Value>,
}

impl NotifyMoiChanges {
    /// A notification from the producer with the domain name `href`.
    pub fn new(
        href: impl Into<String>,
        notification_id: u64,
        event_time: DateAndTime,
        system_dn: impl Into<String>,
        moi_changes: Vec<MoiChange>,
    ) -> Self {
        Self {
            href: href.into(),
            notification_id,
            event_time,
            system_dn: system_dn.into(),
            moi_changes,
            extra: Map::new(),
        }
    }
}

impl MoiChange {
    /// A change with only the members that are required.
    pub fn new(notification_id: u64, op: Op, path: impl Into<String>) -> Self {
        Self {
            notification_id,
            op,
            path: path.into(),
            insert: None,
            value: None,
            old_value: None,
            source_indicator: None,
            additional_text: None,
            correlated_notifications: Vec::new(),
            extra: Map::new(),
            spelling: Spelling::default(),
        }
    }
}

impl CorrelatedNotification {
    /// The notifications of `source` with these numbers.
    pub fn new(source: impl Into<String>, notification_ids: Vec<u64>) -> Self {
        Self {
            source: source.into(),
            notification_ids,
            extra: Map::new(),
        }
    }
}
