//! The subscriptions that senders have announced, in bounded memory.

mod journal;
mod terms;

use std::net::IpAddr;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use journal::{Change, Journal};
use memchr::memmem::Finder;
pub use terms::{Filter, MEMBER, Terms};
use yang_runtime::Encoding;

use crate::Failure;
use crate::collector::Collector;
use crate::queue::Received;
use crate::read::{Reading, Senders, StateChange};

/// A sender beyond this loses its oldest terms. Beyond the total, new ones are not kept.
const SENDER_MEMORY: usize = 1 << 20;
const TOTAL_MEMORY: usize = 256 << 20;

#[derive(Default)]
pub struct Subscriptions {
    by_address: HashMap<IpAddr, Arc<OfSender>>,
    count: usize,
    memory: usize,
    journal: Option<Journal>,
}

/// Those of one address, the oldest first.
#[derive(Clone, Default)]
pub struct OfSender(Vec<Arc<Subscription>>);

struct Subscription {
    id: u32,
    publisher_id: u32,
    hostname: Option<String>,
    terms: Arc<Terms>,
}

/// Whether the message may start or end a subscription. This is far cheaper than to read it.
pub fn may_change_state(message: &Received, senders: &Senders) -> bool {
    const STEM: &[u8] = b"subscription-";
    const ENDINGS: [&[u8]; 4] = [b"started", b"modified", b"terminated", b"completed"];
    static FINDER: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(STEM));
    // The name of a notification stands near the top, and one with terms is small.
    let head = &message.payload[..message.payload.len().min(2048)];
    let is_state = |start| {
        ENDINGS
            .iter()
            .any(|ending| head[start + STEM.len()..].starts_with(ending))
    };
    FINDER.find_iter(head).any(is_state)
        || (message.media_type.encoding() == Some(Encoding::Cbor)
            && senders.group_of(message.source.ip()).has_sids)
}

impl OfSender {
    /// Several processes of a router can serve one subscription, and several routers behind a relay
    /// can have one address. So the publisher id decides if it can, and else the hostname.
    pub fn terms_of(&self, message: &Received, reading: &Reading<'_>) -> Option<&Arc<Terms>> {
        let (id, hostname) = (reading.subscription?, reading.hostname.as_deref());
        let mut fitting = self
            .0
            .iter()
            .rev()
            .filter(|known| known.id == id && known.may_be_of(hostname));
        let exact = fitting
            .clone()
            .find(|known| known.publisher_id == message.publisher_id);
        exact.or_else(|| fitting.next()).map(|known| &known.terms)
    }

    fn memory(&self) -> usize {
        self.0.iter().map(|known| known.terms.memory()).sum()
    }
}

impl Subscription {
    fn may_be_of(&self, hostname: Option<&str>) -> bool {
        self.hostname
            .as_deref()
            .zip(hostname)
            .is_none_or(|(own, other)| own == other)
    }

    fn is_outdated_by(&self, change: &Change) -> bool {
        let is_same_node = match (&self.hostname, &change.hostname) {
            (Some(own), Some(other)) => own == other,
            _ => self.publisher_id == change.publisher_id,
        };
        self.id == change.id && is_same_node
    }
}

impl Subscriptions {
    /// Starts with those in the file, and keeps it up to date.
    pub fn kept_in(path: &Path) -> Result<Self, Failure> {
        let unusable = |error| format!("cannot use the state file {}: {error}", path.display());
        let mut subscriptions = Self::default();
        let journal = Journal::open(path, |change| _ = subscriptions.apply(&change));
        subscriptions.journal = Some(journal.map_err(unusable)?);
        subscriptions.write_journal().map_err(unusable)?;
        Ok(subscriptions)
    }

    pub fn of_sender(&self, address: IpAddr) -> Option<Arc<OfSender>> {
        self.by_address.get(&address).cloned()
    }

    /// Notes what the message says of its subscription, and gives the terms for the message itself.
    pub fn follow(
        &mut self,
        message: &Received,
        reading: &Reading<'_>,
        collector: &Collector,
    ) -> Option<Arc<Terms>> {
        let (id, address) = (reading.subscription?, message.source.ip());
        let (own, new) = match reading.state_change? {
            StateChange::NewTerms => {
                let terms = Terms::announced_by(reading.payload, id);
                (
                    terms.as_ref().map(|terms| Arc::new(Terms::new(terms))),
                    terms,
                )
            }
            StateChange::End => {
                let known = self.by_address.get(&address)?.terms_of(message, reading);
                (known.cloned(), None)
            }
        };
        let change = Change {
            address,
            publisher_id: message.publisher_id,
            hostname: reading.hostname.clone(),
            id,
            terms: new,
        };
        let is_unreadable = reading.state_change == Some(StateChange::NewTerms) && own.is_none();
        let unkept = self.apply(&change) + usize::from(is_unreadable);
        if unkept > 0 {
            collector.totals.unkept_subscriptions.add(unkept as u64);
            collector
                .log
                .note("no room for the terms of a subscription", || {
                    format!("from {address}")
                });
        }
        if let Some(journal) = &mut self.journal {
            journal.add(&change);
        }
        own
    }

    /// Gives how many subscriptions there was no room for.
    fn apply(&mut self, change: &Change) -> usize {
        let of_sender = Arc::make_mut(self.by_address.entry(change.address).or_default());
        self.count -= of_sender.0.len();
        self.memory -= of_sender.memory();
        of_sender.0.retain(|known| !known.is_outdated_by(change));
        of_sender.0.extend(change.terms.as_ref().map(|terms| {
            Arc::new(Subscription {
                id: change.id,
                publisher_id: change.publisher_id,
                hostname: change.hostname.clone(),
                terms: Arc::new(Terms::new(terms)),
            })
        }));
        let wanted = of_sender.0.len();
        if self.memory + of_sender.memory() > TOTAL_MEMORY {
            of_sender.0.pop();
        }
        while of_sender.memory() > SENDER_MEMORY {
            of_sender.0.remove(0);
        }
        let kept = of_sender.0.len();
        self.count += kept;
        self.memory += of_sender.memory();
        if kept == 0 {
            self.by_address.remove(&change.address);
        }
        wanted - kept
    }

    /// Writes the changes since the last call, so that they are in the file before their messages
    /// are in the output.
    pub fn save(&mut self, collector: &Collector) {
        collector.totals.subscriptions.set(self.count as u64);
        if self.journal.as_ref().is_some_and(Journal::has_news)
            && let Err(error) = self.write_journal()
        {
            collector
                .log
                .note("cannot write the state file", || error.to_string());
        }
    }

    fn write_journal(&mut self) -> std::io::Result<()> {
        let current = self.by_address.iter().flat_map(|(&address, of_sender)| {
            of_sender.0.iter().map(move |known| Change {
                address,
                publisher_id: known.publisher_id,
                hostname: known.hostname.clone(),
                id: known.id,
                terms: serde_json::from_str(&known.terms.json).ok(),
            })
        });
        self.journal
            .as_mut()
            .map_or(Ok(()), |journal| journal.save(self.count, current))
    }
}
