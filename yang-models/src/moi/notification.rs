//! The notification and its items, as the OpenAPI definition has them.

use serde_json::{Map, Value};
use yang_runtime::DateAndTime;

/// The HTTP `Content-Type` of a notification whose paths and values follow YANG.
pub const CONTENT_TYPE: &str = "application/yang-data+json";

/// The notification. Its `notificationType` is always `notifyMOIChanges`.
///
/// ```
/// use yang_models::moi::{MoiChange, NotifyMoiChanges, Op};
///
/// let changes = vec![MoiChange::new(101, Op::Remove, "/radio:Cell=north")];
/// let time = "2026-01-01T00:00:00Z".parse()?;
/// let sent = NotifyMoiChanges::new("hill.example.net", 100, time, "Site=hill", changes);
/// assert_eq!(NotifyMoiChanges::from_json(sent.to_json())?, sent);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use yang_models::moi::MoiChange;
///
/// let change: MoiChange = serde_json::from_str(
///     r#"{"notificationId": 101, "op": "replace",
///         "path": "/radio:Cell=north/attributes/pci", "value": 17, "oldValue": 4}"#,
/// )?;
/// assert_eq!((change.old_value, change.value), (Some(4.into()), Some(17.into())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use yang_models::moi;
/// use yang_models::moi::Op;
/// use yang_runtime::Document;
///
/// # use yang_doc_setup::radio::Radio;
/// let old = Radio::from_json(r#"{"radio:Cell": [{"id": "north"}]}"#)?;
/// let new = Radio::default();
/// assert_eq!(moi::changes(&old, &new, 101)?[0].op, Op::Remove);
/// assert_eq!(moi::changes(&new, &old, 102)?[0].op, Op::Add);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use yang_models::moi;
/// use yang_models::moi::{Insert, MoiChange, Op};
/// use yang_runtime::{Document, ReadOptions};
///
/// # use yang_doc_setup::radio::Radio;
/// let mut mirror = Radio::from_json(
///     r#"{"radio:Cell": [{"id": "north", "attributes": {"band": [3, 78]}}]}"#,
/// )?;
/// // The path names the neighbour, and the value is the new element.
/// let mut change = MoiChange::new(101, Op::Add, "/radio:Cell=north/attributes/band=3");
/// (change.insert, change.value) = (Some(Insert::After), Some(28.into()));
/// moi::apply(&mut mirror, &[change], &ReadOptions::strict())?;
/// assert_eq!(mirror.cell.get("north").unwrap().attributes.band, [3, 28, 78]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Insert {
    /// Just before it.
    #[default]
    Before,
    /// Just after it.
    After,
}

/// What caused a change.
///
/// ```
/// use yang_models::moi::{MoiChange, Op, SourceIndicator};
///
/// let mut change = MoiChange::new(101, Op::Remove, "/radio:Cell=north");
/// change.source_indicator = Some(SourceIndicator::ManagementOperation);
/// assert_eq!(serde_json::to_value(change)?["sourceIndicator"], "MANAGEMENT_OPERATION");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use yang_models::moi::MoiChange;
///
/// let change: MoiChange = serde_json::from_str(
///     r#"{"notificationId": 101, "op": "remove", "path": "/radio:Cell=north",
///         "correlatedNotifications": [{"source": "Site=hill", "notificationIds": [97, 98]}]}"#,
/// )?;
/// assert_eq!(change.correlated_notifications[0].notification_ids, [97, 98]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use yang_models::moi;
    /// use yang_models::moi::NotifyMoiChanges;
    /// use yang_runtime::{DateAndTime, Document};
    ///
    /// # use yang_doc_setup::radio::Radio;
    /// let new = Radio::from_json(r#"{"radio:Cell": [{"id": "north"}]}"#)?;
    /// let changes = moi::changes(&Radio::default(), &new, 101)?;
    /// let notification = NotifyMoiChanges::new(
    ///     "hill.example.net",
    ///     100,
    ///     DateAndTime::now(),
    ///     "Site=hill",
    ///     changes,
    /// );
    /// assert!(notification.to_json().contains(r#""systemDN":"Site=hill""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use yang_models::moi::{MoiChange, Op};
    ///
    /// let change = MoiChange::new(101, Op::Remove, "/radio:Cell=north");
    /// let json = r#"{"notificationId":101,"op":"remove","path":"/radio:Cell=north"}"#;
    /// assert_eq!(serde_json::to_string(&change)?, json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use yang_models::moi::CorrelatedNotification;
    ///
    /// let correlated = CorrelatedNotification::new("Site=hill", vec![97, 98]);
    /// let json = r#"{"source":"Site=hill","notificationIds":[97,98]}"#;
    /// assert_eq!(serde_json::to_string(&correlated)?, json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(source: impl Into<String>, notification_ids: Vec<u64>) -> Self {
        Self {
            source: source.into(),
            notification_ids,
            extra: Map::new(),
        }
    }
}
