//! Finds out whether a publisher has one count for all its messages, or one for each subscription.
//!
//! Each sequence number is checked against both: the count of the whole publisher, and that of its
//! subscription. A shared count shows when a subscription skips just the numbers that others had.
//! Separate counts show when a subscription goes on with its own next number, although another has
//! used that number or is far ahead.

use super::arrival::Arrival;
use super::run::Stamp;
use super::sequence::{Counts, Placed, Sequence};

/// The least time that a restart takes, in microseconds. A number that comes again sooner, for a
/// new subscription, is the start of that subscription's own count.
const QUICKEST_RESTART: i64 = 10_000_000;

/// The most messages with the same event time that are believed to overtake one other.
const MAX_OVERTAKERS: u32 = 64;

/// This many signs of a shared count in a row outweigh the earlier signs of separate counts.
const SIGNS_OF_SHARING: u8 = 3;

/// What a sequence number counts.
///
/// ```
/// use yang_models::push::receiver::{Numbering, Receiver};
///
/// # use yang_doc_setup::receiver::*;
/// let mut receiver: Receiver = Receiver::new();
/// for (id, number) in [(7, 1), (8, 1), (7, 2), (8, 2)] {
///     receiver.receive(&push_update(id, number));
/// }
/// assert_eq!(receiver.publisher("pe1").unwrap().numbering(), Numbering::PerSubscription);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numbering {
    /// All messages from a publisher to this receiver.
    #[default]
    PerPublisher,
    /// The messages of one subscription, as the routers of Cisco and Huawei count them.
    PerSubscription,
}

/// The numbers of one publisher.
#[derive(Clone, Debug)]
pub(super) struct Numbers {
    pub(super) numbering: Numbering,
    is_fixed: bool,
    /// Subscriptions have taken turns in one count.
    has_shared: bool,
    signs_of_separate: u8,
    signs_of_sharing: u8,
    sequence: Sequence,
}

/// The numbers of one subscription.
#[derive(Clone, Debug, Default)]
pub(super) struct OwnNumbers {
    sequence: Sequence,
    pub(super) counts: Counts,
}

/// Where a message stands.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// In the count that its publisher is taken to have.
    pub(super) placed: Placed,
    /// Among the messages of its subscription.
    pub(super) own: Placed,
    /// It has shown that the subscriptions do not share a count.
    pub(super) separates: bool,
}

impl Standing {
    pub(super) const UNNUMBERED: Self = Self::alone(Placed::UNNUMBERED);

    const fn alone(placed: Placed) -> Self {
        Self {
            placed,
            own: placed,
            separates: false,
        }
    }

    /// Whether a newer message of its subscription has come before it.
    pub(super) fn is_outdated(&self) -> bool {
        self.placed.arrival == Arrival::Reordered && !is_newest(self.own)
    }
}

impl Numbers {
    /// Without a `numbering`, it is found out.
    pub(super) fn new(numbering: Option<Numbering>) -> Self {
        Self {
            numbering: numbering.unwrap_or_default(),
            is_fixed: numbering.is_some(),
            has_shared: numbering == Some(Numbering::PerPublisher),
            signs_of_separate: 0,
            signs_of_sharing: 0,
            sequence: Sequence::default(),
        }
    }

    /// Whether one count for all is more than an assumption.
    pub(super) fn is_surely_shared(&self) -> bool {
        self.has_shared && self.numbering == Numbering::PerPublisher
    }

    /// Whether all that was counted so far rests on the assumption of one count.
    pub(super) fn was_assumed(&self) -> bool {
        !self.has_shared
    }

    /// Places a message that names no subscription.
    pub(super) fn place_unnamed(&mut self, stamp: Stamp) -> Standing {
        match self.numbering {
            Numbering::PerPublisher => Standing::alone(self.sequence.place(stamp)),
            Numbering::PerSubscription => Standing::UNNUMBERED,
        }
    }

    pub(super) fn place(&mut self, stamp: Stamp, numbers: &mut OwnNumbers) -> Standing {
        let (before, behind) = (
            self.numbering,
            self.sequence.highest().wrapping_sub(stamp.number),
        );
        let mut all = self.sequence.place(stamp);
        if before == Numbering::PerPublisher && all.arrival == Arrival::Stale {
            return Standing::alone(all);
        }
        let own = numbers.sequence.place(stamp);
        if !self.is_fixed {
            self.weigh(all, own, behind);
        }
        if self.numbering == Numbering::PerSubscription {
            if all.arrival != Arrival::InOrder {
                // All that matters now is whether the next numbers follow on from this one.
                self.sequence = Sequence::default();
                self.sequence.place(stamp);
            }
            numbers.counts.record(own);
            let separates = before != self.numbering;
            return Standing {
                separates,
                ..Standing::alone(own)
            };
        }
        if all.arrival == Arrival::Duplicate && is_newest(own) {
            // Another subscription had this number, so this is no copy.
            all.arrival = Arrival::Reordered;
        }
        if self.has_shared {
            numbers.sequence.forget_gaps();
            numbers.counts.record(Placed { lost: 0, ..all });
        } else {
            numbers.counts.record(own);
        }
        Standing {
            own,
            ..Standing::alone(all)
        }
    }

    /// `behind` is how far the message is behind the highest number of all.
    fn weigh(&mut self, all: Placed, own: Placed, behind: u32) {
        let is_own_next = own.arrival == Arrival::InOrder;
        let is_separate = match all.arrival {
            Arrival::InOrder => {
                let takes_turn = own.is_first || matches!(own.arrival, Arrival::AfterGap(_));
                if takes_turn && !all.is_first {
                    self.note_sharing();
                }
                return;
            }
            Arrival::Restarted if own.is_first => {
                all.since_newest.is_none_or(|time| time < QUICKEST_RESTART)
            }
            Arrival::Restarted => is_own_next,
            Arrival::Duplicate => is_own_next || matches!(own.arrival, Arrival::AfterGap(_)),
            Arrival::AfterGap(_) => is_own_next && !own.is_first,
            Arrival::Reordered => {
                let is_overtaken = |time: i64| time < 0 || (time == 0 && behind <= MAX_OVERTAKERS);
                is_own_next && all.since_newest.is_some_and(|time| !is_overtaken(time))
            }
            Arrival::Unnumbered | Arrival::Stale => false,
        };
        if is_separate || self.numbering == Numbering::PerSubscription {
            self.signs_of_sharing = 0;
        }
        if is_separate {
            // After a restart, one such sign may be chance.
            self.signs_of_separate = self.signs_of_separate.saturating_add(1);
            if self.signs_of_separate > u8::from(self.has_shared) {
                self.numbering = Numbering::PerSubscription;
            }
        }
    }

    fn note_sharing(&mut self) {
        self.signs_of_sharing = self.signs_of_sharing.saturating_add(1);
        if self.signs_of_sharing >= SIGNS_OF_SHARING {
            if self.numbering == Numbering::PerPublisher {
                self.signs_of_separate = 0;
            }
            self.numbering = Numbering::PerPublisher;
        }
        self.has_shared |= self.numbering == Numbering::PerPublisher;
    }
}

impl OwnNumbers {
    /// The publisher has begun to count again.
    pub(super) fn restart(&mut self) {
        self.sequence = Sequence::default();
    }
}

fn is_newest(placed: Placed) -> bool {
    matches!(
        placed.arrival,
        Arrival::InOrder | Arrival::AfterGap(_) | Arrival::Restarted
    )
}
