//! The publisher's side of subscriptions: what an *agent*, the program that manages a device, needs
//! to serve them.
//!
//! A [`Publisher`] holds the datastores and the subscriptions. Tell it what happens, and then take
//! the messages that it has made for each [`Recipient`].
//!
//! ```
//! use std::time::SystemTime;
//!
//! use yang_models::Datastore;
//! use yang_models::ietf_datastores::Datastore::Operational;
//! use yang_models::ietf_subscribed_notifications::establish_subscription;
//! use yang_models::push::publisher::{Origin, Publisher, PublisherOptions, Recipient};
//! use yang_runtime::Document;
//!
//! # let mut data = yang_doc_setup::interfaces();
//! // `data` is a `Datastore` with the interfaces eth0 and eth1.
//! let now = SystemTime::now();
//! let mut publisher =
//!     Publisher::new(PublisherOptions::new("pe1".parse()?), [(Operational, data)])?;
//!
//! // Session 1 subscribes,
//! let request = establish_subscription::Input::from_json(
//!     r#"{"ietf-subscribed-notifications:establish-subscription": {
//!         "ietf-yang-push:datastore": "ietf-datastores:operational",
//!         "ietf-yang-push:on-change": {}}}"#,
//! )?;
//! publisher.establish(1, &request, now)?;
//!
//! // the data changes,
//! let unplug = |data: &mut Datastore| drop(data.interfaces.interface.remove("eth1"));
//! publisher.edit_with(&Operational, unplug, Origin::system(now), now)?;
//!
//! // and the agent sends the messages.
//! let mut sent = Vec::new();
//! while let Some(outgoing) = publisher.take(&Recipient::Session(1), now) {
//!     sent.push(outgoing.message.to_xml()?);
//! }
//! assert!(sent[0].contains("<push-update") && sent[1].contains("<push-change-update"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | answer the requests of NETCONF or RESTCONF | [`Publisher::answer`], [`Publisher::establish_restconf`] |
//! | serve configured subscriptions | [`Publisher::configure`] |
//! | send periodic updates on time | [`Publisher::next_call`], [`Publisher::advance`] |
//! | read counters only when an update is due | [`Publisher::polls`] |
//! | send events, and replay them | [`Publisher::publish`], [`Publisher::add_log`] |
//! | limit what a receiver may see | [`Rights`] |
//! | say that data is missing, or pause a subscription | [`Publisher::mark_incomplete`], [`Publisher::suspend`] |
//! | use other modules than those of `BASE` | [`Publisher::with_schema`] |
//!
//! # About the examples
//!
//! To stay short, they use a few functions that are no part of this crate. `now` is the start of
//! 2026.
//!
//! | function | gives |
//! |---|---|
//! | `periodic()` | the input of `establish-subscription` for the interfaces, every 10 seconds |
//! | `on_change()` | the same for each change of the interfaces |
//! | `events()` | the same for the stream `NETCONF` |
//! | `publisher_with(options)` | a publisher whose operational datastore has the interfaces eth0 and eth1 |
//! | `take_names(…)` | the names of all notifications that [`Publisher::take`] has for a recipient |

mod access;
mod admission;
mod any_set;
mod configured;
mod connections;
mod delta;
mod edits;
mod events;
mod failures;
mod feed;
mod index;
mod lifecycle;
mod log;
mod offer;
mod operational;
mod options;
mod outbox;
mod parameter;
mod pending;
mod plan;
mod planning;
mod polls;
mod recipient;
mod refusal;
mod replay;
mod requests;
mod rights;
mod selection;
mod set;
mod sources;
mod state;
mod subscription;
mod terms;
mod time;
mod update;
mod versions;
mod weight;

pub use access::Rights;
pub use edits::Origin;
pub use log::{EventLog, EventRecord, MemoryLog};
pub use options::PublisherOptions;
pub use outbox::Outgoing;
pub use polls::Poll;
pub use recipient::Recipient;
pub use state::Publisher;
