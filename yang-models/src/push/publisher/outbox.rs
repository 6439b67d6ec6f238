//! The messages that wait for each receiver, and the header that they get on the way out.

use std::collections::{BTreeSet, HashMap, VecDeque};

use yang_runtime::Encoding;

use super::terms::{self, Terms};
use super::time::Time;
use crate::{Header, Message, Notification, Style};

/// Whom a [`Publisher`](super::Publisher) has messages for. RFC 8639 has just these two kinds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Recipient {
    /// The session that established a dynamic subscription.
    Session(u32),
    /// A receiver of configured subscriptions, by its name. One name is one receiver in all of them.
    Configured(String),
}

/// A message, and how its subscription wants it sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outgoing {
    /// The notification with its header.
    pub message: Message,
    /// The id of the subscription, which the record of an event stream does not carry itself.
    pub subscription: u32,
    /// The encoding that was asked for. Without one, that of the session or transport applies.
    pub encoding: Option<Encoding>,
    /// The DSCP to mark it with.
    pub dscp: u8,
}

/// What goes into an envelope.
pub(super) struct Stamp {
    pub(super) style: Style,
    /// `None` if neither it nor a number is sent.
    pub(super) hostname: Option<String>,
    pub(super) first_number: u32,
}

#[derive(Default)]
struct Outbox {
    queue: VecDeque<Outgoing>,
    /// How many sequence numbers it has used, modulo 2^32.
    numbered: u32,
    /// The subscriptions that wait for room.
    waiting: BTreeSet<u32>,
}

pub(super) struct Outboxes {
    boxes: HashMap<Recipient, Outbox>,
    ready: BTreeSet<Recipient>,
    capacity: usize,
}

impl Outboxes {
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            boxes: HashMap::new(),
            ready: BTreeSet::new(),
            capacity,
        }
    }

    pub(super) fn ready(&self) -> impl Iterator<Item = &Recipient> {
        self.ready.iter()
    }

    pub(super) fn is_full(&self, to: &Recipient) -> bool {
        self.boxes.get(to).map_or(0, |outbox| outbox.queue.len()) >= self.capacity
    }

    /// Whether it has drained far enough that a resumed subscription is not suspended at once.
    pub(super) fn has_drained(&self, to: &Recipient) -> bool {
        self.boxes.get(to).map_or(0, |outbox| outbox.queue.len()) <= self.capacity / 2
    }

    /// Queues a message, even if that goes past the capacity.
    pub(super) fn push(&mut self, to: &Recipient, terms: &Terms, body: Notification, at: Time) {
        let queue = &mut self.boxes.entry(to.clone()).or_default().queue;
        if queue.is_empty() {
            self.ready.insert(to.clone());
        }
        queue.push_back(Outgoing {
            message: Message::new(Header::new(Style::Netconf, at.date()), body),
            subscription: terms.id,
            encoding: terms.encoding.as_ref().and_then(terms::encoding),
            dscp: terms.dscp.map_or(0, u8::from),
        });
    }

    /// Numbers are given here, so a message that is withdrawn leaves no gap.
    pub(super) fn take(&mut self, to: &Recipient, envelope: Option<&Stamp>) -> Option<Outgoing> {
        let outbox = self.boxes.get_mut(to)?;
        let mut outgoing = outbox.queue.pop_front()?;
        if outbox.queue.is_empty() {
            self.ready.remove(to);
        }
        let header = &mut outgoing.message.header;
        header.style = envelope.map_or(Style::Netconf, |stamp| stamp.style);
        if let Some(stamp) = envelope.filter(|stamp| stamp.hostname.is_some()) {
            header.hostname.clone_from(&stamp.hostname);
            header.sequence_number = Some(stamp.first_number.wrapping_add(outbox.numbered));
            outbox.numbered = outbox.numbered.wrapping_add(1);
        }
        Some(outgoing)
    }

    /// Whether the last message that is queued for a subscription says that it is suspended.
    pub(super) fn ends_in_suspension(&self, to: &Recipient, id: u32) -> bool {
        let queue = self
            .boxes
            .get(to)
            .into_iter()
            .flat_map(|outbox| &outbox.queue);
        let last = queue.rev().find(|outgoing| outgoing.subscription == id);
        last.is_some_and(|outgoing| {
            matches!(
                outgoing.message.notification,
                Notification::SubscriptionSuspended(_)
            )
        })
    }

    pub(super) fn withdraw(&mut self, to: &Recipient, id: u32) {
        if let Some(outbox) = self.boxes.get_mut(to) {
            outbox.queue.retain(|outgoing| outgoing.subscription != id);
            if outbox.queue.is_empty() {
                self.ready.remove(to);
            }
        }
    }

    pub(super) fn close(&mut self, to: &Recipient) {
        self.boxes.remove(to);
        self.ready.remove(to);
    }

    pub(super) fn wait(&mut self, to: &Recipient, id: u32) {
        self.boxes.entry(to.clone()).or_default().waiting.insert(id);
    }

    pub(super) fn stop_waiting(&mut self, to: &Recipient, id: u32) {
        if let Some(outbox) = self.boxes.get_mut(to) {
            outbox.waiting.remove(&id);
        }
    }

    pub(super) fn is_waiting(&self, to: &Recipient, id: u32) -> bool {
        let outbox = self.boxes.get(to);
        outbox.is_some_and(|outbox| outbox.waiting.contains(&id))
    }

    pub(super) fn next_waiting(&mut self, to: &Recipient) -> Option<u32> {
        self.boxes.get_mut(to)?.waiting.pop_first()
    }
}
