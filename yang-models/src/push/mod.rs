//! Subscriptions to datastores and event streams: YANG-Push (RFC 8639, RFC 8641 and the drafts that
//! extend them).
//!
//! | to | see |
//! |---|---|
//! | serve subscriptions on a device | [`publisher`] |
//! | notice lost messages, and keep a copy of the subscribed data | [`receiver`] |
//! | find out which subscriptions a device would accept | [`capabilities`] |
//! | turn changes into a YANG Patch, and back | [`Patch`] |
//! | compare the versions of modules | [`Semver`], [`ModuleVersion`] |
//!
//! Nothing here does I/O or reads a clock: the caller passes the messages and the time. The *terms*
//! of a subscription are its parameters, such as its filter and its period.
//!
//! ```
//! use std::time::SystemTime;
//!
//! use yang_models::ietf_datastores::Datastore::Operational;
//! use yang_models::ietf_subscribed_notifications::establish_subscription;
//! use yang_models::push::publisher::{Publisher, PublisherOptions, Recipient};
//! use yang_models::push::receiver::Receiver;
//! use yang_runtime::Document;
//!
//! # let mut data = yang_doc_setup::interfaces();
//! // `data` is a `Datastore` with the interfaces eth0 and eth1.
//! let (now, options) =
//!     (SystemTime::now(), PublisherOptions::new("pe1".parse()?).envelope(true));
//! let mut publisher = Publisher::new(options, [(Operational, data.clone())])?;
//! let request = establish_subscription::Input::from_json(
//!     r#"{"ietf-subscribed-notifications:establish-subscription": {
//!         "ietf-yang-push:datastore": "ietf-datastores:operational",
//!         "ietf-yang-push:periodic": {"period": 1000}}}"#,
//! )?;
//! let id = publisher.establish(1, &request, now)?.id;
//!
//! let mut receiver: Receiver = Receiver::new();
//! receiver.subscribed("pe1", id, &request);
//! receiver.receive(&publisher.take(&Recipient::Session(1), now).unwrap().message);
//! assert_eq!(receiver.mirror("pe1", id), Some(&data));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod by_name;
pub mod capabilities;
mod filter_spec;
mod patch;
mod patch_status;
pub mod publisher;
pub mod receiver;
mod size;
mod version;

use yang_runtime::{Module, Schema};

pub use capabilities::{Capabilities, Proposal, Refusal, RefusalReason};
pub use patch::Patch;
pub use publisher::{Publisher, PublisherOptions};
pub use receiver::{Receiver, ReceiverOptions};
pub use version::{ModuleVersion, Semver, SemverModifier};

/// The names of the modules of the transports, for `WriteOptions::schema`.
///
/// `BASE` and `V2026` lack them, but subscriptions name their identities, and to change the encoding of
/// those a module's name and namespace are enough.
///
/// ```
/// use yang_models::{Notification, push};
/// use yang_runtime::{Document, ReadOptions, WriteOptions};
///
/// let json = br#"{"ietf-subscribed-notifications:subscription-started":
///     {"id": 7, "stream": "NETCONF", "transport": "ietf-udp-notif-transport:udp-notif"}}"#;
/// let started = Notification::decode(json, &ReadOptions::lenient())?.value;
/// assert!(started.to_xml().is_err()); // XML needs the namespace of that module
///
/// let mut xml = Vec::new();
/// started.encode(&mut xml, &WriteOptions::xml().schema(&push::TRANSPORTS))?;
/// assert!(
///     String::from_utf8(xml)?
///         .contains("urn:ietf:params:xml:ns:yang:ietf-udp-notif-transport")
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub static TRANSPORTS: Schema = Schema::new(&[
    &Module::new(
        "ietf-udp-notif-transport",
        "urn:ietf:params:xml:ns:yang:ietf-udp-notif-transport",
    ),
    &Module::new(
        "ietf-https-notif-transport",
        "urn:ietf:params:xml:ns:yang:ietf-https-notif-transport",
    ),
    &Module::new(
        "ietf-restconf-subscribed-notifications",
        "urn:ietf:params:xml:ns:yang:ietf-restconf-subscribed-notifications",
    ),
]);
