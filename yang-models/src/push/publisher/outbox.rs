//! The messages that wait for each receiver, and the header that they get on the way out.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use yang_runtime::{Encoding, Result};

use super::recipient::Recipient;
use super::terms::{self, Terms};
use super::time::Time;
use super::weight;
use crate::{Header, Message, MessageOf, Notification, Style};

/// A message, and how its subscription wants it sent.
///
/// ```
/// use yang_models::ietf_subscribed_notifications as sn;
/// use yang_models::push::publisher::Recipient;
/// use yang_runtime::Encoding;
///
/// # use yang_doc_setup::publisher::*;
/// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
/// let mut request = periodic();
/// request.encoding = Some(sn::Encoding::EncodeJson);
/// let id = publisher.establish(1, &request, now)?.id;
///
/// let outgoing = publisher.take(&Recipient::Session(1), now).unwrap();
/// assert_eq!((outgoing.subscription, outgoing.encoding), (id, Some(Encoding::Json)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outgoing<N = Notification> {
    /// The notification with its header.
    pub message: MessageOf<N>,
    /// The id of the subscription, which the record of an event stream does not carry itself.
    pub subscription: u32,
    /// The encoding that was asked for. Without one, that of the session or transport applies.
    pub encoding: Option<Encoding>,
    /// The DSCP to mark it with.
    pub dscp: u8,
}

impl Outgoing {
    pub(super) fn convert<N>(
        self,
        convert: impl FnOnce(Notification) -> Result<N>,
    ) -> Result<Outgoing<N>> {
        Ok(Outgoing {
            message: MessageOf::new(self.message.header, convert(self.message.notification)?),
            subscription: self.subscription,
            encoding: self.encoding,
            dscp: self.dscp,
        })
    }
}

/// What goes into an envelope.
pub(super) struct Stamp {
    pub(super) is_enabled: bool,
    /// What holds where the configuration does not say.
    pub(super) is_enabled_by_default: bool,
    pub(super) style: Style,
    /// `None` if neither it nor a number is sent.
    pub(super) hostname: Option<String>,
    pub(super) first_number: u32,
}

/// A message in a queue.
pub(super) struct Queued {
    outgoing: Outgoing,
    bytes: usize,
    /// Where the stream's log has the event.
    pub(super) position: Option<u64>,
    /// Set if it keeps the header from before a switch.
    is_enveloped: Option<bool>,
}

impl Queued {
    pub(super) fn new(terms: &Terms, body: Notification, at: Time) -> Self {
        Self {
            bytes: size_of::<Self>() + weight::of_message(&body),
            outgoing: Outgoing {
                message: Message::new(Header::new(Style::Netconf, at.date()), body),
                subscription: terms.id,
                encoding: terms.encoding.as_ref().and_then(terms::encoding),
                dscp: terms.dscp.map_or(0, u8::from),
            },
            position: None,
            is_enveloped: None,
        }
    }

    pub(super) fn id(&self) -> u32 {
        self.outgoing.subscription
    }

    pub(super) fn body(&self) -> &Notification {
        &self.outgoing.message.notification
    }

    fn is_start(&self) -> bool {
        matches!(self.body(), Notification::SubscriptionStarted(_))
    }
}

#[derive(Default)]
struct Outbox {
    queue: VecDeque<Queued>,
    bytes: usize,
    /// How many `subscription-started` the queue has for each subscription.
    starts: HashMap<u32, usize>,
    /// How many sequence numbers it has used, modulo 2^32.
    numbered: u32,
    /// The subscriptions that wait for room, each with the bytes of the changes that it holds back.
    waiting: BTreeMap<u32, usize>,
    held_bytes: usize,
    /// The agent has said that there is no connection.
    is_down: bool,
}

impl Outbox {
    /// Takes a message that has left the queue out of the counts.
    fn forget(&mut self, queued: &Queued) {
        self.bytes -= queued.bytes;
        if queued.is_start()
            && let Some(count) = self.starts.remove(&queued.id())
            && count > 1
        {
            self.starts.insert(queued.id(), count - 1);
        }
    }
}

pub(super) struct Outboxes {
    boxes: HashMap<Recipient, Outbox>,
    ready: BTreeSet<Recipient>,
    max_messages: usize,
    max_bytes: usize,
}

impl Outboxes {
    pub(super) fn new(max_messages: usize, max_bytes: usize) -> Self {
        Self {
            boxes: HashMap::new(),
            ready: BTreeSet::new(),
            max_messages,
            max_bytes,
        }
    }

    pub(super) fn ready(&self) -> impl Iterator<Item = &Recipient> {
        self.ready.iter()
    }

    pub(super) fn is_full(&self, to: &Recipient) -> bool {
        self.boxes.get(to).is_some_and(|outbox| {
            outbox.queue.len() >= self.max_messages || outbox.bytes >= self.max_bytes
        })
    }

    /// Whether it has drained far enough that a resumed subscription is not suspended at once.
    pub(super) fn has_drained(&self, to: &Recipient) -> bool {
        self.boxes.get(to).is_none_or(|outbox| {
            outbox.queue.len() <= self.max_messages / 2 && outbox.bytes <= self.max_bytes / 2
        })
    }

    /// Queues a message, even if that goes past the capacity.
    pub(super) fn push(&mut self, to: &Recipient, queued: Queued) {
        let outbox = self.boxes.entry(to.clone()).or_default();
        if outbox.queue.is_empty() {
            self.ready.insert(to.clone());
        }
        if queued.is_start() {
            *outbox.starts.entry(queued.id()).or_default() += 1;
        }
        outbox.bytes += queued.bytes;
        outbox.queue.push_back(queued);
    }

    /// Numbers are given here, so a message that is withdrawn leaves no gap.
    pub(super) fn take(&mut self, to: &Recipient, stamp: &Stamp) -> Option<Outgoing> {
        let outbox = self.boxes.get_mut(to)?;
        let queued = outbox.queue.pop_front()?;
        outbox.forget(&queued);
        if outbox.queue.is_empty() {
            self.ready.remove(to);
        }
        let mut outgoing = queued.outgoing;
        if queued.is_enveloped.unwrap_or(stamp.is_enabled) {
            let header = &mut outgoing.message.header;
            header.style = stamp.style;
            if stamp.hostname.is_some() {
                header.hostname.clone_from(&stamp.hostname);
                header.sequence_number = Some(stamp.first_number.wrapping_add(outbox.numbered));
                outbox.numbered = outbox.numbered.wrapping_add(1);
            }
        }
        Some(outgoing)
    }

    /// Makes a switch of the envelope leave the messages that wait as they are.
    pub(super) fn keep_headers(&mut self, is_enveloped: bool) {
        for queued in self.boxes.values_mut().flat_map(|outbox| &mut outbox.queue) {
            queued.is_enveloped.get_or_insert(is_enveloped);
        }
    }

    /// The messages that wait, from the oldest on.
    pub(super) fn queued(&self, to: &Recipient) -> impl DoubleEndedIterator<Item = &Queued> {
        let outbox = self.boxes.get(to).into_iter();
        outbox.flat_map(|outbox| &outbox.queue)
    }

    /// Whether `subscription-started` has yet to be taken.
    pub(super) fn is_starting(&self, to: &Recipient, id: u32) -> bool {
        (self.boxes.get(to)).is_some_and(|outbox| outbox.starts.contains_key(&id))
    }

    /// Takes messages back, and gives them from the oldest on.
    pub(super) fn withdraw(
        &mut self,
        to: &Recipient,
        is_withdrawn: impl FnMut(&Queued) -> bool,
    ) -> VecDeque<Queued> {
        let Some(outbox) = self.boxes.get_mut(to) else {
            return VecDeque::new();
        };
        let withdrawn: VecDeque<_>;
        (withdrawn, outbox.queue) = outbox.queue.drain(..).partition(is_withdrawn);
        withdrawn.iter().for_each(|queued| outbox.forget(queued));
        if outbox.queue.is_empty() {
            self.ready.remove(to);
        }
        withdrawn
    }

    pub(super) fn close(&mut self, to: &Recipient) {
        self.boxes.remove(to);
        self.ready.remove(to);
    }

    pub(super) fn set_down(&mut self, to: &Recipient, is_down: bool) {
        self.boxes.entry(to.clone()).or_default().is_down = is_down;
    }

    pub(super) fn wait(&mut self, to: &Recipient, id: u32) {
        let outbox = self.boxes.entry(to.clone()).or_default();
        outbox.waiting.entry(id).or_default();
    }

    pub(super) fn stop_waiting(&mut self, to: &Recipient, id: u32) {
        if let Some(outbox) = self.boxes.get_mut(to) {
            outbox.held_bytes -= outbox.waiting.remove(&id).unwrap_or(0);
        }
    }

    /// Whether a subscription has to wait, for room or for a connection.
    pub(super) fn is_blocked(&self, to: &Recipient, id: u32) -> bool {
        let outbox = self.boxes.get(to);
        outbox.is_some_and(|outbox| outbox.is_down || outbox.waiting.contains_key(&id))
    }

    /// The first subscription that waits for room, from the id `from` on.
    pub(super) fn next_waiting(&self, to: &Recipient, from: u32) -> Option<u32> {
        let (&id, _) = self.boxes.get(to)?.waiting.range(from..).next()?;
        Some(id)
    }

    /// Whether a subscription may hold back so many bytes of changes. Those that wait for one
    /// receiver share as much as its queue may have. If it may not, it must drop them all.
    pub(super) fn may_hold(&mut self, to: &Recipient, id: u32, bytes: usize) -> bool {
        let Some(outbox) = self.boxes.get_mut(to) else {
            return true;
        };
        let Some(held) = outbox.waiting.get_mut(&id) else {
            return true;
        };
        let of_others = outbox.held_bytes - *held;
        let fits = of_others + bytes <= self.max_bytes;
        *held = if fits { bytes } else { 0 };
        outbox.held_bytes = of_others + *held;
        fits
    }
}
