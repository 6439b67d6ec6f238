//! What a publisher can do, and whether it would accept a subscription (RFC 9196 and its draft).
//!
//! Read a device's `/system-capabilities` into [`Capabilities`]. Then ask for the [`Limits`] at a
//! node, or check a [`Proposal`] before you send it. Periods are in centiseconds, as in YANG-Push.
//! The other examples of this module use these capabilities too:
//!
//! ```
//! use yang_models::Datastore;
//! use yang_models::push::capabilities::{Capabilities, Proposal, RefusalReason};
//! use yang_runtime::{Document, ReadOptions};
//!
//! let stated = br#"{"ietf-system-capabilities:system-capabilities": {
//!   "ietf-notification-capabilities:subscription-capabilities": {
//!     "periodic-notifications-supported": "notifications-for-all-changes-supported",
//!     "minimum-update-period": 500,
//!     "on-change-supported": "notifications-for-all-changes-supported",
//!     "minimum-dampening-period": 100,
//!     "max-objects-per-update": 1000},
//!   "datastore-capabilities": [{
//!     "datastore": "ietf-datastores:operational",
//!     "per-node-capabilities": [{
//!       "node-selector": "/ietf-interfaces:interfaces/interface/statistics",
//!       "ietf-notification-capabilities:subscription-capabilities": {
//!         "minimum-update-period": 3000,
//!         "on-change-supported": "no-notifications-supported"}}]}]}}"#;
//! let capabilities = Capabilities::decode(stated, &ReadOptions::strict())?.value;
//! # assert_eq!(Datastore::from_json(stated)?, yang_doc_setup::capabilities::stated());
//!
//! let proposal =
//!     Proposal::periodic("operational", 1000).xpath("/ietf-interfaces:interfaces".parse()?);
//! let refusal = capabilities.check::<Datastore>(&proposal).unwrap_err();
//! assert_eq!(refusal.reason, RefusalReason::PeriodUnsupported);
//! assert_eq!(refusal.period_hint, Some(3000)); // the filter selects the statistics too
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod limits;
mod overlap;
mod proposal;
mod read;
mod selector;

pub use check::{Acceptance, Refusal, RefusalReason};
pub use limits::{Capabilities, Features, Limits, Periods, Support};
pub use overlap::Overlap;
pub use proposal::Proposal;
