//! Push updates as routers send them: a header under any of its names, and a payload that is
//! checked for its syntax and kept as text.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::Peer;

#[derive(Serialize, Deserialize)]
enum Message<P> {
    #[serde(rename = "ietf-yp-notification:envelope")]
    Envelope(Envelope<P>),
    #[serde(
        rename = "ietf-notification:notification",
        alias = "ietf-notifications:notification"
    )]
    Notification(Notification<P>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct Envelope<P> {
    event_time: String,
    hostname: String,
    sequence_number: u32,
    #[serde(alias = "notification-contents")]
    contents: Contents<P>,
}

#[derive(Serialize, Deserialize)]
enum Contents<P> {
    #[serde(rename = "ietf-yang-push:push-update")]
    Update(Update<P>),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Notification<P> {
    #[serde(rename = "eventTime")]
    event_time: String,
    #[serde(
        rename = "ietf-notification-sequencing:sysName",
        skip_serializing_if = "Option::is_none"
    )]
    #[serde(alias = "ietf-notification:sysName", alias = "sysName")]
    host: Option<String>,
    #[serde(
        rename = "ietf-notification-sequencing:sequenceNumber",
        skip_serializing_if = "Option::is_none"
    )]
    #[serde(alias = "ietf-notification:sequenceNumber", alias = "sequenceNumber")]
    sequence_number: Option<u32>,
    #[serde(rename = "ietf-yang-push:push-update")]
    update: Update<P>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Update<P> {
    id: u32,
    #[serde(
        rename = "ietf-yp-observation:timestamp",
        skip_serializing_if = "Option::is_none"
    )]
    timestamp: Option<String>,
    #[serde(
        rename = "ietf-yp-observation:point-in-time",
        skip_serializing_if = "Option::is_none"
    )]
    point_in_time: Option<PointInTime>,
    #[serde(
        rename = "ietf-distributed-notif:message-publisher-id",
        skip_serializing_if = "Option::is_none"
    )]
    publisher: Option<u32>,
    #[serde(rename = "datastore-contents", skip_serializing_if = "Option::is_none")]
    payload: Option<P>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum PointInTime {
    CurrentAccounting,
    InitialState,
    StateChanged,
}

/// Whether this is a well-formed push update, which the peers read whole.
pub fn is_push_update(bytes: &[u8]) -> bool {
    serde_json::from_slice::<Message<Box<RawValue>>>(bytes).is_ok()
}

/// sonic-rs and serde_json.
pub fn routers() -> [Peer; 2] {
    [
        Peer::sonic::<Message<sonic_rs::OwnedLazyValue>>(),
        Peer::serde_json::<Message<Box<RawValue>>>(),
    ]
}
