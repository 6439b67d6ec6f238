//! Rust types for the YANG-Push modules, and the rules that their documents state in prose.
//!
//! ```
//! use yang_models::{Message, Notification, ietf_interfaces::Interfaces};
//! use yang_runtime::Document;
//!
//! let message = Message::from_json(
//!     r#"{"ietf-yp-notification:envelope": {
//!         "event-time": "2025-01-27T10:00:00Z",
//!         "hostname": "pe1",
//!         "notification-contents": {"ietf-yang-push:push-update": {"id": 7, "datastore-contents":
//!             {"ietf-interfaces:interfaces": {"interface": [{"name": "eth0"}]}}}}}}"#,
//! )?;
//! assert_eq!(message.header.hostname.as_deref(), Some("pe1"));
//!
//! let Notification::PushUpdate(update) = message.notification else { panic!("it is an update") };
//! let interfaces: Interfaces = update.datastore_contents.unwrap_or_default().decode()?;
//! assert!(interfaces.interface.contains_key("eth0"));
//! # Ok::<(), yang_runtime::Error>(())
//! ```
//!
//! | for | see |
//! |---|---|
//! | a notification in any header | [`Message`] |
//! | serving and following subscriptions, capabilities, YANG Patch | [`push`] |
//! | notifications in UDP datagrams | [`udp_notif`] |
//! | requests, replies and errors | [`netconf`], [`restconf`] |
//! | a NETCONF client, and sessions without I/O | [`netconf`] |
//! | what a document is, and which modules it names | [`detect`] |
//! | 3GPP's notifyMOIChanges | [`moi`] |
//!
//! The other modules, with [`Datastore`], [`Notification`] and [`Rpc`], are generated from the set
//! `BASE` of `yang-modules`. With the feature `v2026`, the module of that name has the same modules
//! as of July 2026.

#![deny(missing_docs)]

pub mod detect;
mod framed;
mod instance_data;
mod leniency;
mod message;
pub mod moi;
pub mod netconf;
pub mod push;
mod renames;
pub mod restconf;
pub mod udp_notif;

pub use message::{Header, Message, MessageOf, Style};
pub use renames::RENAMES;

yang_runtime::include_modules!();

/// The set `V2026`: the modules as of July 2026, with the capabilities of RFC 9196.
#[cfg(feature = "v2026")]
pub mod v2026 {
    yang_runtime::include_modules!("v2026");
}

/// The set `TRANSPORTS`: `V2026` with the modules of UDP-notif, HTTPS and RESTCONF subscriptions.
#[cfg(feature = "transports")]
pub mod transports {
    yang_runtime::include_modules!("transports");
}

/// The set `TELEMETRY`: the message in which a collector hands a notification to a broker.
///
/// ```
/// use yang_models::telemetry::ietf_telemetry_message::Message;
/// use yang_runtime::Document;
///
/// let message = Message::from_json(
///     r#"{"ietf-telemetry-message:message": {
///         "telemetry-message-metadata": {
///             "collection-timestamp": "2026-01-01T00:00:00Z", "notification-event": "log",
///             "session-protocol": "yang-push", "export-address": "192.0.2.1"},
///         "payload": {"ietf-restconf:notification": {
///             "eventTime": "2026-01-01T00:00:00Z", "ietf-yang-push:push-update": {"id": 7}}}}}"#,
/// )?;
/// assert_eq!(message.telemetry_message_metadata.export_address, Some("192.0.2.1".parse()?));
/// let notification: yang_models::Message = message.payload.unwrap_or_default().decode()?;
/// assert!(notification.header.event_time.is_some());
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[cfg(feature = "telemetry")]
pub mod telemetry {
    yang_runtime::include_modules!("telemetry");
}
