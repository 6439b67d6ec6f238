//! 3GPP's notifyMOIChanges (TS 28.532) with YANG paths and values.
//!
//! With this notification a *producer*, such as a base station, reports changes to its managed
//! object instances. Such an MOI is a list entry with an `id` and a container `attributes`. An
//! *attribute* is a child of that container, an *element* is one entry of an attribute that is a
//! list or leaf-list, and a *field* is any node inside an attribute.
//!
//! Everything here works on the types of any model. In the examples, `Radio` is the `Datastore` of
//! this one:
//!
//! ```text
//! list Cell {
//!   key id;
//!   leaf id { type string; }
//!   container attributes {
//!     leaf pci { type uint16; }
//!     leaf-list band { type uint16; ordered-by user; }
//!   }
//! }
//! ```
//!
//! # Report changes
//!
//! [`changes`] compares two trees, and gives the items of a [`NotifyMoiChanges`].
//!
//! ```
//! use yang_models::moi;
//! use yang_models::moi::NotifyMoiChanges;
//! use yang_runtime::{DateAndTime, Document};
//!
//! # use yang_doc_setup::radio::Radio;
//! let new =
//!     Radio::from_json(r#"{"radio:Cell": [{"id": "north", "attributes": {"pci": 17}}]}"#)?;
//! let changes = moi::changes(&Radio::default(), &new, 101)?;
//! let notification = NotifyMoiChanges::new(
//!     "hill.example.net",
//!     100,
//!     DateAndTime::now(),
//!     "Site=hill",
//!     changes,
//! );
//! assert!(notification.to_json().contains(r#""op":"add","path":"/radio:Cell=north""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Follow them
//!
//! A consumer keeps a *mirror*, its copy of the producer's tree, with [`apply`].
//! [`MoiChange::decode`] gives one change its types, and [`GapCheck`] notices a lost notification.
//!
//! ```
//! use yang_models::moi;
//! use yang_models::moi::NotifyMoiChanges;
//! use yang_runtime::ReadOptions;
//!
//! # use yang_doc_setup::radio::Radio;
//! let notification = NotifyMoiChanges::from_json(
//!     r#"{"href": "hill.example.net", "notificationId": 100,
//!         "notificationType": "notifyMOIChanges",
//!         "eventTime": "2026-01-01T00:00:00Z", "systemDN": "Site=hill",
//!         "moiChanges": [{"notificationId": 101, "op": "add",
//!             "path": "/radio:Cell=north/attributes/pci", "value": 17}]}"#,
//! )?;
//! let mut mirror = Radio::default();
//! moi::apply(&mut mirror, &notification.moi_changes, &ReadOptions::lenient())?;
//! assert_eq!(mirror.cell.get("north").unwrap().attributes.pci, Some(17));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod address;
mod apply;
mod case;
mod decode;
mod gaps;
mod json;
mod notification;
mod produce;

pub use apply::apply;
pub use case::Case;
pub use decode::TypedChange;
pub use gaps::GapCheck;
pub use notification::{
    CONTENT_TYPE, CorrelatedNotification, Insert, MoiChange, NotifyMoiChanges, Op, SourceIndicator,
};
pub use produce::changes;
