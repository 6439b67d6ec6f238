//! The rules of subscriptions (RFC 8639, RFC 8641 and the drafts that extend them).
//!
//! Nothing here does I/O or reads a clock: the caller passes the messages and the time.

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
