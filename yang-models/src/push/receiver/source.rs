//! What a receiver knows of one publisher.

use std::collections::{BTreeSet, HashMap};
use std::time::Duration;

use yang_runtime::view::Node;
use yang_runtime::{Changes, DateAndTime, Document};

use super::arrival::Arrival;
use super::content::{Content, micros, observed};
use super::distrust::Distrust;
use super::mirror::{Link, Mirror};
use super::numbering::{Numbering, Numbers, Standing};
use super::options::ReceiverOptions;
use super::receipt::Receipt;
use super::run::Stamp;
use super::sequence::Counts;
use super::subscription::Subscription;
use crate::Header;

/// One publisher, as a [`Receiver`](super::Receiver) has seen it.
///
/// ```
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// let source = receiver.publisher("pe1").unwrap();
/// assert_eq!((source.counts().received, source.subscriptions().count()), (1, 1));
/// ```
#[derive(Clone, Debug)]
pub struct Source<D> {
    pub(super) heard: u64,
    counts: Counts,
    numbers: Numbers,
    /// How often a message may have gone missing, with no telling of which subscription.
    breaks: u64,
    subscriptions: HashMap<u32, Box<Subscription<D>>>,
    /// The ids whose mirrors have gained trust since the last gap, so that a gap costs no more than
    /// the updates before it.
    trusted: Vec<u32>,
    /// The ids whose mirrors wait for further parts, by the event time after which none can come.
    waiting: BTreeSet<(i64, u32)>,
    forgotten: u64,
}

impl<D: Document> Source<D> {
    /// The counts over all its messages.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&push_update(7, 4));
    /// assert_eq!(receiver.publisher("pe1").unwrap().counts().lost, 2);
    /// ```
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// What its sequence numbers count, as far as its messages have shown.
    ///
    /// ```
    /// use yang_models::push::receiver::Numbering;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&push_update(8, 2)); // another subscription goes on with the count
    /// assert_eq!(receiver.publisher("pe1").unwrap().numbering(), Numbering::PerPublisher);
    /// ```
    pub fn numbering(&self) -> Numbering {
        self.numbers.numbering
    }

    /// The subscription with this id, if a message has named it.
    ///
    /// ```
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// let source = receiver.publisher("pe1").unwrap();
    /// assert!(source.subscription(7).is_some() && source.subscription(8).is_none());
    /// ```
    pub fn subscription(&self, id: u32) -> Option<&Subscription<D>> {
        self.subscriptions
            .get(&id)
            .map(|subscription| &**subscription)
    }

    /// All subscriptions with their ids, in no order.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&push_change_update(8, 2)); // a patch without a full copy before it
    /// let to_resync: Vec<u32> = receiver
    ///     .publisher("pe1")
    ///     .unwrap()
    ///     .subscriptions()
    ///     .filter(|(_, subscription)| !subscription.mirror().is_trusted())
    ///     .map(|(id, _)| id)
    ///     .collect();
    /// assert_eq!(to_resync, [8]);
    /// ```
    pub fn subscriptions(&self) -> impl Iterator<Item = (u32, &Subscription<D>)> {
        self.subscriptions
            .iter()
            .map(|(id, subscription)| (*id, &**subscription))
    }

    /// How many subscriptions were dropped to stay within [`ReceiverOptions::max_subscriptions`].
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().max_subscriptions(1);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive(&push_update(7, 1));
    /// receiver.receive(&push_update(8, 2));
    /// assert_eq!(receiver.publisher("pe1").unwrap().forgotten(), 1);
    /// ```
    pub fn forgotten(&self) -> u64 {
        self.forgotten
    }

    pub(super) fn new(options: &ReceiverOptions) -> Self {
        Self {
            heard: 0,
            counts: Counts::default(),
            numbers: Numbers::new(options.numbering),
            breaks: 0,
            waiting: BTreeSet::new(),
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

    /// The ids of the subscriptions that have just gone silent.
    pub(super) fn notice_silence(&mut self, now: Duration) -> impl Iterator<Item = u32> {
        let all = self.subscriptions.iter_mut();
        all.filter_map(move |(&id, subscription)| subscription.notice_silence(now).then_some(id))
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
        let (id, time, mut distrusted) = (content.id(), exported.and_then(micros), Vec::new());
        let was_trusted =
            id.is_some_and(|id| self.hear(id, options, &mut distrusted).mirror.is_trusted());
        let standing = header
            .sequence_number
            .map_or(Standing::UNNUMBERED, |number| {
                let mark = content.mark(time);
                self.place(Stamp { number, time, mark }, id, &mut distrusted)
            });
        self.counts.record(standing.placed);
        let mut receipt = Receipt {
            arrival: standing.placed.arrival,
            subscription: id,
            applied: false,
            changes: Changes::new(),
            distrusted,
            version_changes: Vec::new(),
            delay: delay(&content, exported),
            warnings: Vec::new(),
        };
        if matches!(receipt.arrival, Arrival::Duplicate | Arrival::Stale) {
            return receipt;
        }
        if matches!(content, Content::Unreadable) {
            self.doubt_all(&Distrust::Unattributed, &mut receipt.distrusted);
        }
        if let Some((id, subscription)) =
            id.and_then(|id| Some((id, self.subscriptions.get_mut(&id)?)))
        {
            if !standing.is_outdated() {
                let has_break =
                    std::mem::replace(&mut subscription.breaks, self.breaks) != self.breaks;
                subscription
                    .mirror
                    .follow(link(&standing, has_break, &self.numbers));
            }
            if let Content::About(_, kind, body) = &content {
                subscription.take((*kind, body), &standing, time, options, &mut receipt);
            }
            if receipt.arrival == Arrival::Reordered && !standing.is_outdated() {
                // The gaps between it and the newest message may be its own.
                subscription.breaks = self.breaks.wrapping_sub(1);
                subscription.mirror.suspect(&Distrust::Gap);
            }
            // A full copy makes up for the gap before it.
            receipt.distrusted.retain(|&other| other != id);
            let is_distrusted = was_trusted && !subscription.mirror.is_trusted();
            receipt.distrusted.extend(is_distrusted.then_some(id));
            self.index(id);
        }
        if let Some(time) = time.filter(|_| receipt.arrival == Arrival::InOrder) {
            self.end_parts_before(time);
        }
        receipt
    }

    fn place(&mut self, stamp: Stamp, id: Option<u32>, distrusted: &mut Vec<u32>) -> Standing {
        let mut subscription = id.and_then(|id| self.subscriptions.get_mut(&id));
        let standing = match &mut subscription {
            Some(subscription) => self.numbers.place(stamp, &mut subscription.numbers),
            None => self.numbers.place_unnamed(stamp),
        };
        let counts_alone = self.numbers.numbering == Numbering::PerSubscription;
        if let Some(subscription) = subscription {
            subscription.counts_alone = counts_alone;
            if counts_alone && standing.placed.arrival == Arrival::Restarted {
                subscription.mirror.interrupt(Some(&Distrust::Restarted));
                subscription.restart();
            }
        }
        match standing.placed.arrival {
            _ if standing.separates => self.separate(&standing, distrusted),
            _ if counts_alone => {}
            Arrival::AfterGap(_) => self.doubt_all(&Distrust::Gap, distrusted),
            Arrival::Restarted => self.restart(id, distrusted),
            _ => {}
        }
        standing
    }

    /// The count that all subscriptions share has begun again, with a message of `id`.
    fn restart(&mut self, id: Option<u32>, distrusted: &mut Vec<u32>) {
        self.doubt_all(&Distrust::Restarted, distrusted);
        for (&other, subscription) in &mut self.subscriptions {
            subscription.restart();
            if self.numbers.is_surely_shared() || Some(other) == id {
                subscription.mirror.interrupt(Some(&Distrust::Restarted));
            }
            if self.numbers.is_surely_shared() && Some(other) != id {
                subscription.numbers.restart();
            }
        }
    }

    /// Switches to a count for each subscription, which the message with this `standing` has shown
    /// the publisher to have.
    fn separate(&mut self, standing: &Standing, distrusted: &mut Vec<u32>) {
        for (&id, subscription) in &mut self.subscriptions {
            let was_trusted = subscription.mirror.is_trusted();
            subscription.mirror.separate();
            subscription.counts_alone = true;
            distrusted.extend((was_trusted && !subscription.mirror.is_trusted()).then_some(id));
        }
        if self.numbers.was_assumed() {
            let own = || {
                self.subscriptions
                    .values()
                    .map(|subscription| subscription.numbers.counts)
            };
            // That message is yet to be counted here.
            let mut last = Counts::default();
            last.record(standing.placed);
            let sum =
                |part: fn(Counts) -> u64| own().map(part).sum::<u64>().saturating_sub(part(last));
            self.counts.lost = sum(|counts| counts.lost);
            self.counts.reordered = sum(|counts| counts.reordered);
            self.counts.restarts = sum(|counts| counts.restarts);
        }
    }

    /// A message of any subscription may be missing.
    fn doubt_all(&mut self, reason: &Distrust, distrusted: &mut Vec<u32>) {
        self.breaks += 1;
        let doubt = match self.numbers.is_surely_shared() {
            true => Mirror::distrust,
            false => Mirror::suspect,
        };
        for id in self.trusted.drain(..) {
            if let Some(subscription) = self.subscriptions.get_mut(&id) {
                distrusted.extend(subscription.mirror.is_trusted().then_some(id));
                doubt(&mut subscription.mirror, reason);
                subscription.is_listed = false;
            }
        }
    }

    /// Brings `trusted` and `waiting` up to date with a subscription.
    fn index(&mut self, id: u32) {
        let Some(subscription) = self.subscriptions.get_mut(&id) else {
            return;
        };
        if subscription.mirror.is_whole() && !subscription.is_listed {
            subscription.is_listed = true;
            self.trusted.push(id);
        }
        let due = subscription.mirror.due();
        if let Some(old) = std::mem::replace(&mut subscription.due, due) {
            self.waiting.remove(&(old, id));
        }
        self.waiting.extend(due.map(|due| (due, id)));
    }

    /// Ends the rounds that were due before `time`. If all subscriptions share a count, a later
    /// message of any of them shows that no last part is missing.
    fn end_parts_before(&mut self, time: i64) {
        while self.numbers.is_surely_shared()
            && let Some(&(due, id)) = self.waiting.first()
            && due <= time
        {
            self.waiting.pop_first();
            if let Some(subscription) = self.subscriptions.get_mut(&id)
                && subscription.due.take() == subscription.mirror.due()
                && subscription.breaks == self.breaks
            {
                subscription.mirror.end_parts();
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
            .or_insert_with(|| Box::new(Subscription::new(self.breaks)));
        subscription.heard = self.heard;
        subscription
    }

    /// Forgets subscriptions if there are `limit` of them: first those that have ended, and then
    /// those that were heard from longest ago.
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
        self.waiting
            .retain(|(_, id)| self.subscriptions.contains_key(id));
    }
}

/// `has_break` says that a message of any subscription may have gone missing since this one's last.
fn link(standing: &Standing, has_break: bool, numbers: &Numbers) -> Link {
    let is_own_next = standing.own.arrival == Arrival::InOrder && !standing.own.is_first;
    match (numbers.numbering, standing.own.arrival) {
        (Numbering::PerSubscription, Arrival::InOrder) => Link::OwnNext,
        (Numbering::PerSubscription, Arrival::AfterGap(_) | Arrival::Restarted) => Link::Broken,
        _ if has_break && (numbers.is_surely_shared() || !is_own_next) => Link::Broken,
        (_, Arrival::Unnumbered | Arrival::InOrder) => Link::Unbroken,
        _ => Link::Shared,
    }
}

fn delay(content: &Content<'_>, exported: Option<i128>) -> Option<Duration> {
    let Content::About(_, _, body) = content else {
        return None;
    };
    let nanos = exported? - observed(body)?;
    nanos.try_into().ok().map(Duration::from_nanos)
}

/// Chooses what to forget when there are `limit` items already: all whose rank is at most the
/// result. That is a sixteenth of them, so that the search is needed seldom and costs each new item
/// constant time on average.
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
