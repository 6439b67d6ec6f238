//! What a receiver knows of one publisher.

use std::collections::HashMap;
use std::time::Duration;
use yang_runtime::view::Node;

use yang_runtime::{DateAndTime, Document};

use super::content::{Content, observed};
use super::mirror::Distrust;
use super::options::{Numbering, ReceiverOptions};
use super::receipt::Receipt;
use super::sequence::{Arrival, Counts, Placed, Sequence};
use super::subscription::Subscription;
use crate::Header;

/// One publisher, as a [`Receiver`](super::Receiver) has seen it.
#[derive(Clone, Debug)]
pub struct Source<D> {
    pub(super) heard: u64,
    counts: Counts,
    sequence: Sequence,
    subscriptions: HashMap<u32, Box<Subscription<D>>>,
    /// The ids whose mirrors have gained trust since the last gap, so that a gap costs no more than
    /// the updates before it.
    trusted: Vec<u32>,
    forgotten: u64,
}

impl<D: Document> Source<D> {
    /// The counts over all its messages.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The subscription with this id, if a message has named it.
    pub fn subscription(&self, id: u32) -> Option<&Subscription<D>> {
        self.subscriptions
            .get(&id)
            .map(|subscription| &**subscription)
    }

    /// All subscriptions with their ids, in no order.
    pub fn subscriptions(&self) -> impl Iterator<Item = (u32, &Subscription<D>)> {
        self.subscriptions
            .iter()
            .map(|(id, subscription)| (*id, &**subscription))
    }

    /// How many subscriptions were dropped to stay within [`ReceiverOptions::max_subscriptions`].
    pub fn forgotten(&self) -> u64 {
        self.forgotten
    }

    pub(super) fn new() -> Self {
        Self {
            heard: 0,
            counts: Counts::default(),
            sequence: Sequence::default(),
            subscriptions: HashMap::new(),
            trusted: Vec::new(),
            forgotten: 0,
        }
    }

    pub(super) fn subscribed(&mut self, id: u32, request: &Node<'_>, options: &ReceiverOptions) {
        if request.as_anydata().is_none() {
            self.hear(id, options, &mut Vec::new()).requested(request);
        }
    }

    pub(super) fn receive(
        &mut self,
        header: &Header,
        notification: &Node<'_>,
        options: &ReceiverOptions,
    ) -> Receipt {
        let mut retyped = None;
        let content = Content::of(notification, &mut retyped);
        let exported = header.event_time.as_ref().and_then(DateAndTime::unix_nanos);
        let mut distrusted = Vec::new();
        let time = exported.and_then(|nanos| (nanos / 1000).try_into().ok());
        let placed = match (header.sequence_number, options.numbering, content.id()) {
            (Some(number), Numbering::PerPublisher, _) => self.place(number, time, &mut distrusted),
            (Some(number), Numbering::PerSubscription, Some(id)) => {
                let subscription = self.hear(id, options, &mut distrusted);
                let was_trusted = subscription.mirror.is_trusted();
                let placed = subscription.place(number, time);
                distrusted.extend((was_trusted && !subscription.mirror.is_trusted()).then_some(id));
                placed
            }
            _ => Placed::UNNUMBERED,
        };
        self.counts.record(placed);
        let mut receipt = Receipt {
            arrival: placed.arrival,
            subscription: content.id(),
            applied: false,
            distrusted,
            version_changes: Vec::new(),
            delay: delay(&content, exported),
            warnings: Vec::new(),
        };
        match content {
            _ if matches!(placed.arrival, Arrival::Duplicate | Arrival::Stale) => {}
            Content::About(id, kind, body) => {
                let subscription = self.hear(id, options, &mut receipt.distrusted);
                let was_trusted = subscription.mirror.is_trusted();
                subscription.take(kind, &body, placed.position, options, &mut receipt);
                if !subscription.mirror.is_trusted() {
                    receipt.distrusted.extend(was_trusted.then_some(id));
                } else {
                    // A full copy makes up for the gap before it.
                    receipt.distrusted.retain(|&other| other != id);
                }
                if subscription.mirror.is_whole() && !subscription.is_listed {
                    subscription.is_listed = true;
                    self.trusted.push(id);
                }
            }
            Content::Unreadable => {
                self.distrust_all(&Distrust::Unattributed, &mut receipt.distrusted)
            }
            Content::Other(_) => {}
        }
        receipt
    }

    /// Follows numbers that all subscriptions share. What is missing may have been of any.
    fn place(&mut self, number: u32, time: Option<i64>, distrusted: &mut Vec<u32>) -> Placed {
        let placed = self.sequence.place(number, time);
        match placed.arrival {
            Arrival::AfterGap(_) => self.distrust_all(&Distrust::Gap, distrusted),
            Arrival::Restarted => {
                self.distrust_all(&Distrust::Restarted, distrusted);
                self.subscriptions
                    .values_mut()
                    .for_each(|subscription| subscription.restart());
            }
            _ => {}
        }
        placed
    }

    fn distrust_all(&mut self, reason: &Distrust, distrusted: &mut Vec<u32>) {
        for id in self.trusted.drain(..) {
            if let Some(subscription) = self.subscriptions.get_mut(&id) {
                distrusted.extend(subscription.mirror.is_trusted().then_some(id));
                subscription.mirror.distrust(reason.clone());
                subscription.is_listed = false;
            }
        }
    }

    fn hear(
        &mut self,
        id: u32,
        options: &ReceiverOptions,
        distrusted: &mut Vec<u32>,
    ) -> &mut Subscription<D> {
        if !self.subscriptions.contains_key(&id) {
            self.make_room(options.max_subscriptions, distrusted);
        }
        let subscription = self
            .subscriptions
            .entry(id)
            .or_insert_with(|| Box::new(Subscription::new()));
        subscription.heard = self.heard;
        subscription
    }

    /// Those that have ended go first, and then those that have been silent the longest.
    fn make_room(&mut self, limit: usize, distrusted: &mut Vec<u32>) {
        let rank = |subscription: &Subscription<D>| {
            (!subscription.state().has_ended(), subscription.heard)
        };
        let Some(last) = last_to_go(
            self.subscriptions
                .values()
                .map(|subscription| rank(subscription)),
            limit,
        ) else {
            return;
        };
        self.subscriptions.retain(|&id, subscription| {
            let stays = rank(subscription) > last;
            distrusted.extend((!stays && subscription.mirror.is_trusted()).then_some(id));
            self.forgotten += u64::from(!stays);
            stays
        });
        self.trusted
            .retain(|id| self.subscriptions.contains_key(id));
    }
}

fn delay(content: &Content<'_>, exported: Option<i128>) -> Option<Duration> {
    let Content::About(_, _, body) = content else {
        return None;
    };
    let nanos = exported? - observed(body)?;
    nanos.try_into().ok().map(Duration::from_nanos)
}

/// If there is no room for one more, the highest of the ranks to drop. The lowest sixteenth of the
/// ranks is dropped at once, so that on average the search costs each newcomer constant time.
pub(super) fn last_to_go<R: Ord + Copy>(
    ranks: impl ExactSizeIterator<Item = R>,
    limit: usize,
) -> Option<R> {
    if ranks.len() < limit.max(1) {
        return None;
    }
    let mut ranks: Vec<R> = ranks.collect();
    let index = ranks.len() / 16;
    Some(*ranks.select_nth_unstable(index).1)
}
