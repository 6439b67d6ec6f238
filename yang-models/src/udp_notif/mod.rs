//! UDP-notif (draft-ietf-netconf-udp-notif-26), the transport of YANG-Push over UDP.
//!
//! A [`Splitter`] turns messages into datagrams, and a [`Joiner`] turns datagrams into messages.
//! Neither opens a socket or reads a clock: you pass the bytes and the time.
//!
//! ```
//! use std::time::Duration;
//! use yang_models::udp_notif::{Event, JoinOptions, Joiner, MediaType, Splitter};
//!
//! let notification = br#"{"ietf-restconf:notification": {"eventTime": "2026-01-01T00:00:00Z"}}"#;
//! let mut splitter = Splitter::new(7, 0x5eed).max_segment_size(48);
//! let datagrams: Vec<Vec<u8>> = splitter.split(MediaType::Json, notification)?.collect();
//! assert_eq!(datagrams.len(), 3);
//!
//! let router = "192.0.2.1:50000".parse()?;
//! let mut joiner = Joiner::new(JoinOptions::default());
//! let mut events = Vec::new();
//! for datagram in datagrams.iter().rev() {
//!     events.extend(joiner.receive(router, datagram, Duration::ZERO));
//! }
//! let [Event::Message(message)] = &events[..] else { panic!("one message is complete") };
//! assert_eq!((message.publisher_id, &message.payload[..]), (7, &notification[..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod events;
mod header;
mod joiner;
mod losses;
mod options;
mod partial;
mod recent;
mod splitter;

pub use events::{Counters, Discard, Discarded, Event, Joined, PublisherCounters};
pub use header::MediaType;
pub use joiner::Joiner;
pub use options::JoinOptions;
pub use splitter::Splitter;
