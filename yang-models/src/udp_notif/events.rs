//! The events and counters of a joiner.

use std::fmt;
use std::net::{IpAddr, SocketAddr};

use super::header::MediaType;

/// What a [`Joiner`](super::Joiner) makes of datagrams.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A message is complete.
    Message(Joined),
    /// Segments are discarded, and become no message.
    Discarded(Discarded),
}

/// A complete message. Its payload has not been looked at, and may be empty or broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Joined {
    /// Where its datagrams came from.
    pub source: SocketAddr,
    /// The process in the router that sent it.
    pub publisher_id: u32,
    /// Its number. Routers use a number again, so it does not identify a message.
    pub message_id: u32,
    /// The encoding that its header states.
    pub media_type: MediaType,
    /// The notification.
    pub payload: Vec<u8>,
}

/// Segments that become no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Discarded {
    /// Where they came from.
    pub source: SocketAddr,
    /// Why they are discarded.
    pub reason: Discard,
    /// How many they are.
    pub segments: u64,
}

/// Why segments are discarded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Discard {
    /// A datagram, or what follows a message in one, is not UDP-notif.
    Malformed,
    /// The same bytes came from the same port within the timeout. This is no loss.
    Duplicate,
    /// A message has an option other than segmentation.
    UnsupportedOption,
    /// A message has too many segments or bytes.
    TooLarge,
    /// A message still lacked a segment at the timeout, or when its id was used again.
    Incomplete,
    /// An incomplete message had to make room for newer ones.
    OutOfMemory,
}

impl Discard {
    /// Each reason.
    pub const ALL: &[Self] = &[
        Self::Malformed,
        Self::Duplicate,
        Self::UnsupportedOption,
        Self::TooLarge,
        Self::Incomplete,
        Self::OutOfMemory,
    ];
}

/// The name in lower case with hyphens, such as `too-large`.
impl fmt::Display for Discard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Malformed => "malformed",
            Self::Duplicate => "duplicate",
            Self::UnsupportedOption => "unsupported-option",
            Self::TooLarge => "too-large",
            Self::Incomplete => "incomplete",
            Self::OutOfMemory => "out-of-memory",
        })
    }
}

/// The totals of a [`Joiner`](super::Joiner).
///
/// A message that is not segmented counts as one segment, and so does a malformed datagram. Each
/// segment is joined, pending or discarded, so those add up to `segments`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Datagrams received.
    pub datagrams: u64,
    /// Segments in them. That is more only if a router puts several into a datagram.
    pub segments: u64,
    /// Complete messages.
    pub messages: u64,
    /// The segments of those.
    pub joined_segments: u64,
    /// The segments of messages that may still be completed.
    pub pending_segments: u64,
    /// Message ids that were skipped, and did not arrive within the timeout.
    pub missing_messages: u64,
    discarded: [(u64, u64); Discard::ALL.len()],
}

impl Counters {
    /// How many [`Event::Discarded`] had this reason. Except for malformed datagrams and
    /// duplicates, each of them is one message.
    pub fn discards(&self, reason: Discard) -> u64 {
        self.discarded[reason as usize].0
    }

    /// How many segments were discarded for this reason.
    pub fn discarded_segments(&self, reason: Discard) -> u64 {
        self.discarded[reason as usize].1
    }

    pub(super) fn count(&mut self, discarded: Discarded) {
        let (events, segments) = &mut self.discarded[discarded.reason as usize];
        *events += 1;
        *segments += discarded.segments;
    }
}

/// The totals of one publisher id at one address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PublisherCounters {
    /// The router's address.
    pub address: IpAddr,
    /// The process in the router.
    pub publisher_id: u32,
    /// Complete messages.
    pub messages: u64,
    /// Messages of which something arrived, and that were discarded.
    pub discarded_messages: u64,
    /// Message ids that were skipped, and did not arrive within the timeout.
    pub missing_messages: u64,
}
