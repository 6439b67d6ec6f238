//! Finds the message ids that each publisher skips (section 5.1).
//!
//! By the draft a publisher has one count. Routers also count for each subscription, on one port or
//! on several, start again at 0, and change their port while a count goes on. So a publisher has
//! any number of counts here, and only a jump ahead of one of them is a gap.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use super::events::PublisherCounters;

const MOST_PUBLISHERS: usize = 32_768;
const MOST_AT_ONE_ADDRESS: usize = 64;
const MOST_COUNTS: usize = 64;
const MOST_GAPS: usize = 16;
/// A longer jump is taken for a restart at a random id.
const LONGEST_GAP: u32 = 1 << 16;
const FORGOTTEN_AFTER: Duration = Duration::from_secs(3600);

#[derive(Debug, Default)]
pub(super) struct Losses {
    publishers: BTreeMap<(IpAddr, u32), Publisher>,
}

#[derive(Debug)]
struct Publisher {
    counters: PublisherCounters,
    heard: Duration,
    /// The most recently used come first.
    counts: Vec<Count>,
    /// The ids that may yet arrive, oldest first.
    gaps: Vec<Gap>,
}

#[derive(Clone, Copy, Debug)]
struct Count {
    next: u32,
    port: u16,
    has_changed_port: bool,
}

#[derive(Clone, Copy, Debug)]
struct Gap {
    first: u32,
    length: u32,
    port: Option<u16>,
    since: Duration,
}

impl Losses {
    /// Notes the first segment of a message. Gives how many more ids count as missing now.
    pub(super) fn begin(&mut self, source: SocketAddr, ids: [u32; 2], now: Duration) -> u64 {
        let (address, [publisher_id, message_id]) = (source.ip(), ids);
        let key = (address, publisher_id);
        if !self.publishers.contains_key(&key) {
            let neighbours = self.publishers.range((address, 0)..=(address, u32::MAX));
            if self.publishers.len() >= MOST_PUBLISHERS || neighbours.count() >= MOST_AT_ONE_ADDRESS
            {
                return 0;
            }
        }
        let publisher = self.publishers.entry(key).or_insert_with(|| Publisher {
            counters: PublisherCounters {
                address,
                publisher_id,
                messages: 0,
                discarded_messages: 0,
                missing_messages: 0,
            },
            heard: now,
            counts: Vec::new(),
            gaps: Vec::new(),
        });
        publisher.heard = now;
        publisher.follow(message_id, source.port(), now);
        publisher.give_up(publisher.gaps.len().saturating_sub(MOST_GAPS))
    }

    /// Gives up on the gaps that opened before `time`, and gives how many ids they had.
    pub(super) fn expire(&mut self, time: Duration, now: Duration) -> u64 {
        let mut missing = 0;
        self.publishers.retain(|_, publisher| {
            missing += publisher.give_up(publisher.gaps.partition_point(|gap| gap.since < time));
            now.saturating_sub(publisher.heard) < FORGOTTEN_AFTER
        });
        missing
    }

    pub(super) fn counters_mut(
        &mut self,
        address: IpAddr,
        id: u32,
    ) -> Option<&mut PublisherCounters> {
        Some(&mut self.publishers.get_mut(&(address, id))?.counters)
    }

    pub(super) fn counters(&self) -> impl Iterator<Item = PublisherCounters> {
        self.publishers.values().map(|publisher| publisher.counters)
    }
}

impl Publisher {
    fn follow(&mut self, id: u32, port: u16, now: Duration) {
        let is_here = |count: &Count| count.port == port;
        let is_new_port = !self.counts.iter().any(is_here);
        let nearest = |may_be: &dyn Fn(&Count) -> bool| {
            let counts = self
                .counts
                .iter()
                .enumerate()
                .filter(|(_, count)| may_be(count));
            let jumps = counts.map(|(index, count)| (id.wrapping_sub(count.next), index));
            jumps.min().filter(|&(jump, _)| jump < LONGEST_GAP)
        };
        let found = match self.counts.first() {
            Some(count) if is_here(count) && count.next == id => Some((0, 0)),
            _ if is_new_port => nearest(&|count| count.next == id || count.has_changed_port),
            _ => nearest(&|count| is_here(count) || count.has_changed_port),
        };
        // A late message, or one of a slower count. Either way, it starts a count of its own.
        let is_late = self.fill_gap(id, port);
        let mut count = Count {
            next: id.wrapping_add(1),
            port,
            has_changed_port: false,
        };
        match found.filter(|&(jump, _)| jump == 0 || !is_late) {
            Some((length, index)) => {
                let before = self.counts.remove(index);
                count.has_changed_port = before.has_changed_port || before.port != port;
                self.gaps.extend((length > 0).then_some(Gap {
                    first: before.next,
                    length,
                    port: (!count.has_changed_port).then_some(port),
                    since: now,
                }));
            }
            None => self.counts.truncate(MOST_COUNTS - 1),
        }
        self.counts.insert(0, count);
    }

    fn fill_gap(&mut self, id: u32, port: u16) -> bool {
        let has_it = |gap: &Gap| {
            id.wrapping_sub(gap.first) < gap.length && gap.port.is_none_or(|own| own == port)
        };
        let Some(index) = self.gaps.iter().position(has_it) else {
            return false;
        };
        let gap = self.gaps[index];
        let offset = id.wrapping_sub(gap.first);
        let halves = [
            (gap.first, offset),
            (id.wrapping_add(1), gap.length - offset - 1),
        ];
        let halves = halves.map(|(first, length)| Gap {
            first,
            length,
            ..gap
        });
        self.gaps.splice(
            index..=index,
            halves.into_iter().filter(|half| half.length > 0),
        );
        true
    }

    /// Counts the ids of the `oldest` gaps as missing.
    fn give_up(&mut self, oldest: usize) -> u64 {
        let missing = self
            .gaps
            .drain(..oldest)
            .map(|gap| u64::from(gap.length))
            .sum();
        self.counters.missing_messages += missing;
        missing
    }
}
