//! Loss, duplicates, reordering and restarts in one count of messages.

use super::arrival::Arrival;
use super::run::{Origin, Run, Stamp};

/// A *straggler* is a message that seems to be from before the first of the run. This many in a row
/// that count up are no late messages: the publisher has restarted, and its clock has gone back.
const MAX_STRAGGLERS: u8 = 16;

/// What has arrived, and what has not.
///
/// ```
/// use yang_models::push::receiver::Receiver;
///
/// # use yang_doc_setup::receiver::*;
/// let mut receiver: Receiver = Receiver::new();
/// for number in [1, 5, 3, 5] {
///     receiver.receive(&push_update(7, number));
/// }
/// let counts = receiver.publisher("pe1").unwrap().counts();
/// assert_eq!((counts.received, counts.lost), (4, 2));
/// assert_eq!((counts.reordered, counts.duplicates), (1, 1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// All messages, duplicates included.
    pub received: u64,
    /// The sequence numbers that were skipped and have not come. It goes down again when one comes
    /// late.
    pub lost: u64,
    /// The messages that came again: see [`Arrival::Duplicate`].
    pub duplicates: u64,
    /// The messages that a later one overtook: see [`Arrival::Reordered`].
    pub reordered: u64,
    /// The messages that came too late to be placed: see [`Arrival::Stale`].
    pub stale: u64,
    /// How often the count began again: see [`Arrival::Restarted`].
    pub restarts: u64,
}

/// What a sequence makes of one number.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub(super) arrival: Arrival,
    /// The number, extended past 32 bits as in RFC 9187.
    pub(super) position: Option<i64>,
    /// By how much it changes the count of the missing.
    pub(super) lost: i64,
    /// The microseconds since the message with the highest number, unless a clock has gone back.
    pub(super) since_newest: Option<i64>,
    /// It is the first of the sequence.
    pub(super) is_first: bool,
}

impl Placed {
    pub(super) const UNNUMBERED: Self = Self {
        arrival: Arrival::Unnumbered,
        position: None,
        lost: 0,
        since_newest: None,
        is_first: false,
    };
}

impl Counts {
    pub(super) fn record(&mut self, placed: Placed) {
        self.received += 1;
        self.lost = self.lost.saturating_add_signed(placed.lost);
        match placed.arrival {
            Arrival::Duplicate => self.duplicates += 1,
            Arrival::Reordered => self.reordered += 1,
            Arrival::Stale => self.stale += 1,
            Arrival::Restarted => self.restarts += 1,
            Arrival::Unnumbered | Arrival::InOrder | Arrival::AfterGap(_) => {}
        }
    }
}

/// The numbers of one publisher or subscription.
#[derive(Clone, Debug, Default)]
pub(super) struct Sequence {
    run: Option<Run>,
    before_restart: Option<Box<Run>>,
    /// The number of the last message, and how many stragglers led up to it.
    stragglers: (u32, u8),
}

impl Sequence {
    pub(super) fn place(&mut self, stamp: Stamp) -> Placed {
        let mut placed = Placed {
            arrival: Arrival::InOrder,
            position: Some(stamp.number.into()),
            lost: 0,
            since_newest: self.run.as_ref().and_then(|run| run.since_newest(stamp)),
            is_first: self.run.is_none(),
        };
        if let Some(run) = &mut self.run {
            self.before_restart.take_if(|_| run.is_established());
            let origin =
                (self.before_restart.as_deref()).and_then(|ended| run.origin(ended, stamp));
            let (last, count) = self.stragglers;
            let count = match origin == Some(Origin::Ended) || run.is_before_first(stamp) {
                true if (1..4).contains(&stamp.number.wrapping_sub(last)) => count + 1,
                is_straggler => is_straggler.into(),
            };
            self.stragglers = (stamp.number, count % MAX_STRAGGLERS);
            if count < MAX_STRAGGLERS && origin == Some(Origin::Ended) {
                placed.arrival = Arrival::Stale;
            } else if count == MAX_STRAGGLERS || origin.is_some() || run.is_ended_by(stamp) {
                self.before_restart = self.run.take().map(Box::new);
                placed.arrival = Arrival::Restarted;
            } else {
                placed.position = Some(run.extend(stamp.number));
                (placed.arrival, placed.lost) = run.take(stamp);
            }
        }
        self.run.get_or_insert_with(|| Run::new(stamp));
        placed
    }

    /// The highest number so far, or 0.
    pub(super) fn highest(&self) -> u32 {
        self.run.as_ref().map_or(0, Run::highest)
    }

    /// Keeps nothing of the numbers below the highest.
    pub(super) fn forget_gaps(&mut self) {
        self.run.iter_mut().for_each(Run::forget_gaps);
    }
}
