//! The receiving side.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use foldhash::HashMap;
use foldhash::quality::RandomState;

use super::events::{Counters, Discard, Discarded, Event, Joined, PublisherCounters};
use super::header::{MediaType, Segment};
use super::losses::Losses;
use super::options::JoinOptions;
use super::partial::{Partial, Piece, Trust, number_of};
use super::recent::Recent;

/// How often all publishers are searched for gaps that have expired.
const SWEEP_INTERVAL: Duration = Duration::from_secs(1);

/// Joins the datagrams of any number of senders to messages, in bounded memory.
///
/// Segments may come in any order and more than once. It also takes what routers send against the
/// draft: version 0, several messages in a datagram, the last segment marked in the top bit, and
/// message ids that come again.
///
/// Times are durations since any fixed moment. If the time goes back by more than the timeout, as
/// between two captures, all that is pending ends.
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::udp_notif::{Discard, Event, JoinOptions, Joiner};
///
/// # let segments = yang_doc_setup::segments();
/// // `segments` are the three datagrams of one message.
/// let router = "192.0.2.1:50000".parse()?;
/// let mut joiner = Joiner::new(JoinOptions::default());
/// let mut payloads = Vec::new();
/// for segment in [&segments[2], &segments[0], &segments[0], &segments[1]] {
///     for event in joiner.receive(router, segment, Duration::ZERO) {
///         if let Event::Message(message) = event {
///             payloads.push(message.payload);
///         }
///     }
/// }
/// assert_eq!(payloads.len(), 1);
/// assert_eq!(joiner.counters().discards(Discard::Duplicate), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Joiner {
    options: JoinOptions,
    now: Duration,
    swept: Duration,
    partials: HashMap<Key, Partial>,
    next_serial: u64,
    oldest_first: BTreeMap<u64, Key>,
    senders: HashMap<IpAddr, Sender>,
    memory: usize,
    hasher: RandomState,
    recent: Recent,
    losses: Losses,
    counters: Counters,
    events: Vec<Event>,
}

/// What the segments of a message share. Only the port tells some messages of a router apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    source: SocketAddr,
    publisher_id: u32,
    message_id: u32,
    media_type: MediaType,
}

/// The incomplete messages from one address.
#[derive(Debug, Default)]
struct Sender {
    memory: usize,
    serials: BTreeSet<u64>,
}

impl Joiner {
    /// A joiner that has seen nothing.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{JoinOptions, Joiner};
    ///
    /// let joiner = Joiner::new(JoinOptions::default().timeout(Duration::from_secs(2)));
    /// assert_eq!(joiner.counters().datagrams, 0);
    /// ```
    pub fn new(options: JoinOptions) -> Self {
        Self {
            options,
            now: Duration::ZERO,
            swept: Duration::ZERO,
            partials: HashMap::default(),
            next_serial: 0,
            oldest_first: BTreeMap::new(),
            senders: HashMap::default(),
            memory: 0,
            hasher: RandomState::default(),
            recent: Recent::default(),
            losses: Losses::default(),
            counters: Counters::default(),
            events: Vec::new(),
        }
    }

    /// Takes the payload of a UDP datagram. Gives what it completes, and what has expired by `now`.
    ///
    /// ```
    /// use std::time::Instant;
    ///
    /// use yang_models::udp_notif::Event;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// let start = Instant::now();
    /// assert_eq!(joiner.receive(router, &segments[0], start.elapsed()).count(), 0);
    /// assert_eq!(joiner.receive(router, &segments[1], start.elapsed()).count(), 0);
    /// let last = joiner.receive(router, &segments[2], start.elapsed()).next();
    /// assert!(matches!(last, Some(Event::Message(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use = "the messages are lost otherwise"]
    pub fn receive(
        &mut self,
        source: SocketAddr,
        datagram: &[u8],
        now: Duration,
    ) -> impl Iterator<Item = Event> + use<'_> {
        self.advance(now);
        self.counters.datagrams += 1;
        let mut rest = datagram;
        loop {
            self.counters.segments += 1;
            let Some((segment, after)) = Segment::read(rest) else {
                self.discard(source, Discard::Malformed, 1);
                break;
            };
            self.take(source, &segment);
            rest = after;
            if rest.iter().all(|&padding| padding == 0) {
                break;
            }
        }
        self.events.drain(..)
    }

    /// Ends what has expired by `now`. Call it now and then while no datagram comes.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::Event;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// joiner.receive(router, &segments[0], Duration::ZERO).for_each(drop);
    /// assert_eq!(joiner.expire(Duration::from_secs(9)).count(), 0);
    /// assert!(matches!(joiner.expire(Duration::from_secs(11)).next(), Some(Event::Discarded(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use = "a message can be complete only now"]
    pub fn expire(&mut self, now: Duration) -> impl Iterator<Item = Event> + use<'_> {
        self.advance(now);
        self.events.drain(..)
    }

    /// Ends all that is pending, as if the timeout had passed.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::Event;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// joiner.receive(router, &segments[0], Duration::ZERO).for_each(drop);
    /// assert!(matches!(joiner.finish().next(), Some(Event::Discarded(_))));
    /// assert_eq!(joiner.counters().pending_segments, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use = "a message can be complete only now"]
    pub fn finish(&mut self) -> impl Iterator<Item = Event> + use<'_> {
        self.end_all();
        self.events.drain(..)
    }

    /// The totals so far.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// for segment in &segments {
    ///     joiner.receive(router, segment, Duration::ZERO).for_each(drop);
    /// }
    /// assert_eq!((joiner.counters().messages, joiner.counters().joined_segments), (1, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn counters(&self) -> &Counters {
        &self.counters
    }

    /// The totals of each publisher that was heard in the last hour, by address and id. It follows
    /// 64 publishers for an address and 32,768 in all; further ones are only in the totals.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{MediaType, Splitter};
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// let datagram = Splitter::new(7, 100).split(MediaType::Json, b"{}")?.next().unwrap();
    /// joiner.receive(router, &datagram, Duration::ZERO).for_each(drop);
    /// let publisher = joiner.publishers().next().unwrap();
    /// assert_eq!((publisher.address, publisher.publisher_id), (router.ip(), 7));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn publishers(&self) -> impl Iterator<Item = PublisherCounters> {
        self.losses.counters()
    }

    /// The bytes that incomplete messages take, which [`JoinOptions::max_memory`] bounds. The
    /// tables of recent segments and of publishers take at most 80 MiB more.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let mut joiner = yang_models::udp_notif::Joiner::new(Default::default());
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// joiner.receive(router, &segments[0], Duration::ZERO).for_each(drop);
    /// assert!(joiner.memory() > segments[0].len());
    /// joiner.finish().for_each(drop);
    /// assert_eq!(joiner.memory(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn memory(&self) -> usize {
        self.memory
    }

    fn advance(&mut self, now: Duration) {
        if now.saturating_add(self.options.timeout) < self.now {
            self.end_all();
            (self.now, self.swept) = (now, now);
        }
        self.now = self.now.max(now);
        let limit = self.now.saturating_sub(self.options.timeout);
        while let Some((_, &key)) = self.oldest_first.first_key_value() {
            if self.partials[&key].began >= limit {
                break;
            }
            self.end(key, Discard::Incomplete);
        }
        self.recent.forget_before(limit);
        if self.now - self.swept >= SWEEP_INTERVAL {
            self.swept = self.now;
            self.counters.missing_messages += self.losses.expire(limit, self.now);
        }
    }

    fn end_all(&mut self) {
        while let Some((_, &key)) = self.oldest_first.first_key_value() {
            self.end(key, Discard::Incomplete);
        }
        self.recent = Recent::default();
        self.counters.missing_messages += self.losses.expire(Duration::MAX, self.now);
    }

    fn take(&mut self, source: SocketAddr, segment: &Segment<'_>) {
        let key = Key {
            source,
            publisher_id: segment.publisher_id,
            message_id: segment.message_id,
            media_type: segment.media_type,
        };
        let fingerprint = self.hasher.hash_one((key, segment.position, segment.body));
        match segment.position {
            Some(position) => self.take_part(key, position, fingerprint, segment),
            None => self.take_whole(key, fingerprint, segment),
        }
    }

    fn take_whole(&mut self, key: Key, fingerprint: u64, segment: &Segment<'_>) {
        // A header alone has no time or content that could tell a new message from a repeat.
        if self.recent.has(fingerprint) && !segment.body.is_empty() {
            return self.discard(key.source, Discard::Duplicate, 1);
        }
        self.begin(key);
        self.recent.add(fingerprint, self.now);
        if segment.has_unsupported_option {
            self.discard_message(key, Discard::UnsupportedOption, 1);
        } else if segment.body.len() > self.options.max_message_size {
            self.discard_message(key, Discard::TooLarge, 1);
        } else {
            self.deliver(key, segment.body.to_vec(), 1);
        }
    }

    fn take_part(&mut self, key: Key, position: u16, fingerprint: u64, segment: &Segment<'_>) {
        let is_echo = self.recent.has(fingerprint);
        let partial = self.partials.get(&key);
        let trust = match partial.is_some_and(|partial| partial.count(Trust::New) > 0) {
            _ if !is_echo => Trust::New,
            true => Trust::Echo,
            false => Trust::Spare,
        };
        if let Some(held) = partial.and_then(|partial| partial.at(position)) {
            if held.trust == Trust::New && trust == Trust::New && held.fingerprint != fingerprint {
                // The id is in use again, so the rest of the earlier message will not come.
                self.end(key, Discard::Incomplete);
            } else {
                let is_better =
                    trust > held.trust && (held.fingerprint, trust) != (fingerprint, Trust::New);
                self.discard(key.source, Discard::Duplicate, 1);
                if !is_better {
                    return;
                }
            }
        }
        if !self.partials.contains_key(&key) {
            self.open(key);
        }
        let Some(partial) = self.partials.get_mut(&key) else {
            return;
        };
        let (memory, segments) = (partial.memory(), partial.segments());
        let is_first = trust == Trust::New && partial.count(Trust::New) + partial.surplus == 0;
        let is_surplus = number_of(position) >= self.options.max_segments;
        if segment.has_unsupported_option {
            partial.refuse(Discard::UnsupportedOption);
        } else if is_surplus || partial.size() + segment.body.len() > self.options.max_message_size
        {
            partial.refuse(Discard::TooLarge);
        }
        if is_surplus {
            partial.surplus += 1;
        } else {
            let bytes = partial.refusal.map_or(segment.body, |_| &[]).into();
            partial.put(
                position,
                Piece {
                    fingerprint,
                    trust,
                    bytes,
                },
            );
        }
        self.counters.pending_segments += partial.segments() - segments;
        let (grown, is_complete) = (partial.memory(), partial.is_complete());
        self.charge(key.source.ip(), grown, memory);
        if is_first {
            self.begin(key);
        }
        match is_complete {
            true => self.end(key, Discard::Incomplete),
            false => self.make_room(key.source.ip()),
        }
    }

    fn begin(&mut self, key: Key) {
        let ids = [key.publisher_id, key.message_id];
        self.counters.missing_messages += self.losses.begin(key.source, ids, self.now);
    }

    fn open(&mut self, key: Key) {
        let partial = Partial::new(self.now, self.next_serial);
        self.next_serial += 1;
        self.oldest_first.insert(partial.serial, key);
        let sender = self.senders.entry(key.source.ip()).or_default();
        sender.serials.insert(partial.serial);
        self.charge(key.source.ip(), partial.memory(), 0);
        self.partials.insert(key, partial);
    }

    fn charge(&mut self, address: IpAddr, new: usize, old: usize) {
        self.memory = self.memory + new - old;
        if let Some(sender) = self.senders.get_mut(&address) {
            sender.memory = sender.memory + new - old;
        }
    }

    fn make_room(&mut self, address: IpAddr) {
        loop {
            let oldest = match self.senders.get(&address) {
                Some(sender) if sender.memory > self.options.max_sender_memory => {
                    sender.serials.first()
                }
                _ if self.memory > self.options.max_memory => self.oldest_first.keys().next(),
                _ => None,
            };
            let Some(serial) = oldest else { return };
            self.end(self.oldest_first[serial], Discard::OutOfMemory);
        }
    }

    /// Delivers the message if it is whole, and discards the segments that are left.
    fn end(&mut self, key: Key, reason: Discard) {
        let Some(mut partial) = self.partials.remove(&key) else {
            return;
        };
        let address = key.source.ip();
        self.charge(address, 0, partial.memory());
        self.counters.pending_segments -= partial.segments();
        self.oldest_first.remove(&partial.serial);
        if let Some(sender) = self.senders.get_mut(&address) {
            sender.serials.remove(&partial.serial);
            if sender.serials.is_empty() {
                self.senders.remove(&address);
            }
        }

        if let Some(refusal) = partial.refusal {
            return self.discard_message(key, refusal, partial.segments());
        }
        if let Some(positions) = partial.whole_message() {
            let mut payload = Vec::with_capacity(partial.size());
            for piece in positions
                .iter()
                .filter_map(|&position| partial.take(position))
            {
                payload.extend_from_slice(&piece.bytes);
                self.recent.add(piece.fingerprint, self.now);
            }
            self.deliver(key, payload, positions.len() as u64);
        }
        let lost = match partial.count(Trust::New) {
            0 => 0,
            new => new + partial.count(Trust::Echo),
        };
        if lost > 0 {
            self.discard_message(key, reason, lost);
        }
        if partial.segments() > lost {
            self.discard(key.source, Discard::Duplicate, partial.segments() - lost);
        }
    }

    fn deliver(&mut self, key: Key, payload: Vec<u8>, segments: u64) {
        self.counters.messages += 1;
        self.counters.joined_segments += segments;
        if let Some(publisher) = self.losses.counters_mut(key.source.ip(), key.publisher_id) {
            publisher.messages += 1;
        }
        self.events.push(Event::Message(Joined {
            source: key.source,
            publisher_id: key.publisher_id,
            message_id: key.message_id,
            media_type: key.media_type,
            payload,
        }));
    }

    fn discard_message(&mut self, key: Key, reason: Discard, segments: u64) {
        if let Some(publisher) = self.losses.counters_mut(key.source.ip(), key.publisher_id) {
            publisher.discarded_messages += 1;
        }
        self.discard(key.source, reason, segments);
    }

    fn discard(&mut self, source: SocketAddr, reason: Discard, segments: u64) {
        let discarded = Discarded {
            source,
            reason,
            segments,
        };
        self.counters.count(discarded);
        self.events.push(Event::Discarded(discarded));
    }
}
