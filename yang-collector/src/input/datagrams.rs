//! The way of a datagram from a socket or a capture into the queue.

use std::net::SocketAddr;
use std::time::{Duration, SystemTime};

use yang_models::udp_notif::{Discard, Event, Joiner};

use crate::collector::Collector;
use crate::lock;
use crate::network::Network;
use crate::queue::Received;

pub struct Datagrams {
    allowed: Option<Vec<Network>>,
    /// A socket is live: it goes by the clock, and drops a message when the queue is full. A
    /// capture waits for room, and has times since 1970.
    is_live: bool,
    now: Duration,
    events: Vec<Event>,
}

impl Datagrams {
    pub fn new(allowed: Option<Vec<Network>>, is_live: bool) -> Self {
        Self {
            allowed,
            is_live,
            now: Duration::ZERO,
            events: Vec::new(),
        }
    }

    pub fn receive(
        &mut self,
        collector: &Collector,
        [source, destination]: [SocketAddr; 2],
        payload: &[u8],
        now: Duration,
    ) {
        // A socket for both IP versions shows an IPv4 sender as an IPv6 address.
        let source = SocketAddr::new(source.ip().to_canonical(), source.port());
        let has_it =
            |allowed: &[Network]| allowed.iter().any(|network| network.contains(source.ip()));
        if !self.allowed.as_deref().is_none_or(has_it) {
            collector.totals.refused_datagrams.add(1);
            return collector
                .log
                .note("datagram from a sender that is not allowed", || {
                    source.to_string()
                });
        }
        self.now = now;
        self.pass_on(collector, Some([source, destination]), |joiner, events| {
            events.extend(joiner.receive(source, payload, now));
        });
    }

    pub fn expire(&mut self, collector: &Collector, now: Duration) {
        self.pass_on(collector, None, |joiner, events| {
            events.extend(joiner.expire(now))
        });
    }

    pub fn finish(&mut self, collector: &Collector) {
        self.pass_on(collector, None, |joiner, events| {
            events.extend(joiner.finish())
        });
    }

    fn pass_on(
        &mut self,
        collector: &Collector,
        ends: Option<[SocketAddr; 2]>,
        step: impl FnOnce(&mut Joiner, &mut Vec<Event>),
    ) {
        step(&mut lock(&collector.joiner), &mut self.events);
        for event in self.events.drain(..) {
            let joined = match event {
                Event::Message(joined) => joined,
                Event::Discarded(discarded) if discarded.reason != Discard::Duplicate => {
                    collector.log.note(describe(discarded.reason), || {
                        format!("from {}", discarded.source)
                    });
                    continue;
                }
                _ => continue,
            };
            let source = joined.source;
            let message = Received {
                time: match self.is_live {
                    true => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
                    false => self.now,
                },
                source,
                destination: ends.filter(|&[from, _]| from == source).map(|[_, to]| to),
                publisher_id: joined.publisher_id,
                message_id: joined.message_id,
                media_type: joined.media_type,
                payload: joined.payload,
                terms: None,
            };
            collector.totals.messages.add(1);
            if !self.is_live {
                collector.queue.push(message);
            } else if !collector.queue.offer(message) {
                collector.totals.dropped.add(1);
                collector
                    .log
                    .note("message dropped, since the queue is full", || {
                        format!("from {source}")
                    });
            }
        }
    }
}

fn describe(reason: Discard) -> &'static str {
    match reason {
        Discard::Malformed => "datagram that is not UDP-notif",
        Discard::UnsupportedOption => "message discarded for an unsupported option",
        Discard::TooLarge => {
            "message discarded for its size; see --max-segments and --max-message-size"
        }
        Discard::OutOfMemory => {
            "incomplete message discarded for room; see --join-memory and --sender-memory"
        }
        _ => "incomplete message discarded",
    }
}
