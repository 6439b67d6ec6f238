//! The events and counters of a joiner.

use std::fmt;
use std::net::{IpAddr, SocketAddr};

use super::header::MediaType;

/// What a [`Joiner`](super::Joiner) makes of datagrams.
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::udp_notif::{Discard, Event};
///
/// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
/// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
/// for event in joiner.receive(router, b"not UDP-notif", Duration::ZERO) {
///     match event {
///         Event::Discarded(discarded) => assert_eq!(discarded.reason, Discard::Malformed),
///         other => panic!("expected a discard, got {other:?}"),
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A message is complete.
    Message(Joined),
    /// Segments are discarded, and become no message.
    Discarded(Discarded),
}

/// A complete message. Its payload has not been looked at, and may be empty or broken.
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::udp_notif::{Event, MediaType, Splitter};
///
/// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
/// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
/// let datagram = Splitter::new(7, 100).split(MediaType::Json, b"{}")?.next().unwrap();
/// let event = joiner.receive(router, &datagram, Duration::ZERO).next();
/// let Some(Event::Message(joined)) = event else { panic!("it is a whole message") };
/// assert_eq!((joined.publisher_id, joined.message_id), (7, 100));
/// assert_eq!((joined.media_type, &joined.payload[..]), (MediaType::Json, &b"{}"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::udp_notif::{Discard, Event};
///
/// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
/// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
/// # let segments = yang_doc_setup::segments();
/// // `segments` are the three datagrams of one message.
/// assert_eq!(joiner.receive(router, &segments[0], Duration::ZERO).count(), 0);
/// let Some(Event::Discarded(discarded)) = joiner.finish().next() else {
///     panic!("two are missing")
/// };
/// assert_eq!((discarded.source, discarded.segments), (router, 1));
/// assert_eq!(discarded.reason, Discard::Incomplete);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use yang_models::udp_notif::Discard;
///
/// // The names serve as the labels of a metric.
/// let labels: Vec<String> = Discard::ALL.iter().map(Discard::to_string).collect();
/// assert_eq!(labels[..3], ["malformed", "duplicate", "unsupported-option"]);
/// ```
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
///
/// ```
/// use std::time::Duration;
///
/// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
/// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
/// # let segments = yang_doc_setup::segments();
/// // `segments` are the three datagrams of one message.
/// for segment in &segments[..2] {
///     joiner.receive(router, segment, Duration::ZERO).for_each(drop);
/// }
/// let counters = joiner.counters();
/// assert_eq!((counters.datagrams, counters.pending_segments, counters.messages), (2, 2, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::Discard;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// joiner.receive(router, b"not UDP-notif", Duration::ZERO).for_each(drop);
    /// assert_eq!(joiner.counters().discards(Discard::Malformed), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn discards(&self, reason: Discard) -> u64 {
        self.discarded[reason as usize].0
    }

    /// How many segments were discarded for this reason.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::Discard;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// for segment in &segments[..2] {
    ///     joiner.receive(router, segment, Duration::ZERO).for_each(drop);
    /// }
    /// joiner.finish().for_each(drop);
    /// assert_eq!(joiner.counters().discards(Discard::Incomplete), 1);
    /// assert_eq!(joiner.counters().discarded_segments(Discard::Incomplete), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::udp_notif::{MediaType, Splitter};
///
/// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
/// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
/// for message_id in [100, 103] {
///     let datagram =
///         Splitter::new(7, message_id).split(MediaType::Json, b"{}")?.next().unwrap();
///     joiner.receive(router, &datagram, Duration::ZERO).for_each(drop);
/// }
/// joiner.finish().for_each(drop);
/// let publisher = joiner.publishers().next().unwrap();
/// assert_eq!((publisher.messages, publisher.missing_messages), (2, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
