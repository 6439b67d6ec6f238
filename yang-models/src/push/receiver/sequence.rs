//! Loss, duplicates, reordering and restarts in one run of sequence numbers.

use std::collections::VecDeque;
use std::ops::Range;

/// The most gaps that are remembered. A clean link needs none.
const MAX_GAPS: usize = 1024;

/// A jump past zero that skips more than this before it is a new start, and not loss.
const MAX_LOSS_BEFORE_WRAP: u32 = 1 << 16;

/// How far event times may run against the numbers. Routers stamp some messages out of order.
const JITTER: i64 = 1_000_000;

/// Event times further apart than this are from a clock that was set in between.
const CLOCK_STEP: i64 = 24 * 3600 * 1_000_000;

/// So many of the newest messages are remembered well enough to tell a copy from another message
/// with the same number.
const RECENT: usize = 16;

/// After so many consecutive numbers that seem to be from before a restart, it is the clock that
/// has gone back.
const MAX_STRAGGLERS: u8 = 3;

/// Where a message stands among those that came before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrival {
    /// It has no sequence number, or none that can be followed.
    Unnumbered,
    /// It is the next one, or the first.
    InOrder,
    /// It is the newest, and this many before it are missing.
    AfterGap(u32),
    /// A later one overtook it.
    Reordered,
    /// It is a copy of one that has been here before.
    Duplicate,
    /// It is from before a restart, or older than the gaps that are remembered.
    Stale,
    /// The publisher has begun to count again.
    Restarted,
}

/// What has arrived, and what has not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// All messages, duplicates included.
    pub received: u64,
    /// The numbers between the lowest and the highest of a run that have not come. It goes down
    /// again when one does.
    pub lost: u64,
    /// [`Arrival::Duplicate`]
    pub duplicates: u64,
    /// [`Arrival::Reordered`]
    pub reordered: u64,
    /// [`Arrival::Stale`]
    pub stale: u64,
    /// [`Arrival::Restarted`]
    pub restarts: u64,
}

/// What a sequence sees of a message.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub(super) number: u32,
    /// The event time in microseconds.
    pub(super) time: Option<i64>,
    /// A hash of its time and content, which a copy shares.
    pub(super) mark: u32,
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

/// The earliest and the latest event time of a run, in microseconds.
#[derive(Clone, Copy, Debug)]
struct Span {
    earliest: i64,
    latest: i64,
}

/// The numbers of one publisher or subscription.
#[derive(Clone, Debug, Default)]
pub(super) struct Sequence {
    run: Option<Run>,
    before_restart: Option<Box<Ended>>,
}

/// The run before the last restart.
#[derive(Clone, Debug)]
struct Ended {
    run: Run,
    /// The number of the last message if it was taken for one of these, and how many led up to it.
    stragglers: Option<(u32, u8)>,
}

/// The numbers since the first message, or since a restart.
#[derive(Clone, Debug)]
struct Run {
    /// Of the numbers from here to `highest`, those outside `gaps` have come.
    lowest: i64,
    highest: i64,
    gaps: VecDeque<Range<i64>>,
    /// Gaps were dropped, so nothing is known of the numbers below `lowest`.
    has_forgotten: bool,
    times: Option<Span>,
    time_of_lowest: Option<i64>,
    time_of_highest: Option<i64>,
    /// The marks of the newest positions, each at the remainder of its own.
    marks: [u32; RECENT],
}

impl Sequence {
    pub(super) fn place(&mut self, stamp: Stamp) -> Placed {
        let mut position = i64::from(stamp.number);
        let since_newest = self.run.as_ref().and_then(|run| run.since_newest(stamp));
        let (is_first, is_straggler) = (self.run.is_none(), self.is_straggler(stamp));
        let (arrival, lost) = match &mut self.run {
            None => (Arrival::InOrder, 0),
            Some(_) if is_straggler => (Arrival::Stale, 0),
            Some(run) if run.is_ended_by(stamp) => {
                let stragglers = None;
                self.before_restart = self
                    .run
                    .take()
                    .map(|run| Box::new(Ended { run, stragglers }));
                (Arrival::Restarted, 0)
            }
            Some(run) => {
                position = run.extend(stamp.number);
                run.take(position, stamp)
            }
        };
        self.run.get_or_insert_with(|| Run::new(stamp));
        Placed {
            arrival,
            position: Some(position),
            lost,
            since_newest,
            is_first,
        }
    }

    /// Keeps nothing of the numbers below the highest.
    pub(super) fn forget_gaps(&mut self) {
        if let Some(run) = self.run.as_mut().filter(|run| !run.gaps.is_empty()) {
            run.gaps.clear();
            (run.lowest, run.time_of_lowest, run.has_forgotten) = (run.highest, None, true);
        }
    }

    fn is_straggler(&mut self, stamp: Stamp) -> bool {
        let (Some(run), Some(ended)) = (&self.run, &mut self.before_restart) else {
            return false;
        };
        let before = ended.stragglers.take();
        if !run.is_from(&ended.run, stamp) {
            return false;
        }
        let before = before.filter(|before| before.0.wrapping_add(1) == stamp.number);
        let count = before.map_or(1, |before| before.1 + 1);
        ended.stragglers = Some((stamp.number, count));
        if count > MAX_STRAGGLERS {
            self.before_restart = None;
        }
        self.before_restart.is_some()
    }
}

impl Run {
    fn new(Stamp { number, time, mark }: Stamp) -> Self {
        let position = i64::from(number);
        Self {
            lowest: position,
            highest: position,
            gaps: VecDeque::new(),
            has_forgotten: false,
            times: time.map(|time| Span {
                earliest: time,
                latest: time,
            }),
            time_of_lowest: time,
            time_of_highest: time,
            marks: [mark; RECENT],
        }
    }

    /// The position nearest to the highest that has these low 32 bits.
    fn extend(&self, number: u32) -> i64 {
        let distance = number.wrapping_sub(self.highest as u32) as i32;
        self.highest.saturating_add(distance.into())
    }

    fn since_newest(&self, stamp: Stamp) -> Option<i64> {
        let (newest, latest) = (self.time_of_highest?, self.times?.latest);
        (latest - newest <= JITTER).then_some(stamp.time? - newest)
    }

    /// Whether a message is a copy of the one that had its number. `None` if none had, or if that
    /// is too long ago.
    fn is_copy(&self, stamp: Stamp) -> Option<bool> {
        let position = self.extend(stamp.number);
        let recent = self.lowest.max(self.highest + 1 - RECENT as i64)..=self.highest;
        (recent.contains(&position) && self.gap_at(position).is_none())
            .then(|| self.marks[stamp.number as usize % RECENT] == stamp.mark)
    }

    /// Whether a message belongs to `ended`, the run before this one.
    fn is_from(&self, ended: &Self, stamp: Stamp) -> bool {
        if let Some(is_copy) = ended.is_copy(stamp) {
            return is_copy;
        }
        let (Some(earlier), Some(own), Some(time)) = (ended.times, self.times, stamp.time) else {
            return false;
        };
        let is_then = (earlier.earliest..=earlier.latest).contains(&time)
            && (ended.extend(stamp.number) <= ended.highest || earlier.latest - time <= JITTER);
        let is_now = (own.earliest..=own.latest + CLOCK_STEP).contains(&time);
        // The last messages of that run may be later than any that has come.
        let is_between = (earlier.latest..own.earliest - JITTER).contains(&time);
        (is_then && !is_now) || (is_between && self.extend(stamp.number) > self.highest)
    }

    /// Whether a message cannot be of this run. A copy has the time of its original, and a late
    /// message is about as old as those around it.
    fn is_ended_by(&self, stamp: Stamp) -> bool {
        if let Some(is_copy) = self.is_copy(stamp) {
            return !is_copy;
        }
        let Stamp { number, time, .. } = stamp;
        let position = self.extend(number);
        if position > self.highest {
            let highest = self.highest as u32;
            return number < highest && u32::MAX - highest > MAX_LOSS_BEFORE_WRAP;
        }
        let (Some(times), Some(time)) = (self.times, time) else {
            return false;
        };
        if position < self.lowest || self.gap_at(position).is_some() {
            let is_far_below = self.lowest - position > MAX_GAPS as i64;
            let jitter = if is_far_below { 0 } else { JITTER };
            let is_too_new = self.since_newest(stamp).is_some() && time > times.latest + jitter;
            is_too_new || time < times.earliest - CLOCK_STEP
        } else if position == self.lowest && self.time_of_lowest.is_some() {
            self.time_of_lowest != Some(time)
        } else {
            !(times.earliest..=times.latest).contains(&time)
        }
    }

    fn gap_at(&self, position: i64) -> Option<usize> {
        let index = self.gaps.partition_point(|gap| gap.end <= position);
        let gap = self.gaps.get(index)?;
        gap.contains(&position).then_some(index)
    }

    /// Records a number of this run. Returns its kind, and the change in the count of the missing.
    fn take(&mut self, position: i64, stamp: Stamp) -> (Arrival, i64) {
        let time = stamp.time;
        let outcome = if position > self.highest {
            let missing = position - self.highest - 1;
            self.insert_gap(self.gaps.len(), self.highest + 1..position);
            (self.highest, self.time_of_highest) = (position, time);
            match missing {
                0 => (Arrival::InOrder, 0),
                _ => (Arrival::AfterGap(missing as u32), missing),
            }
        } else if let Some(index) = self.gap_at(position) {
            let gap = self.gaps.remove(index).unwrap_or_default();
            self.insert_gap(index, position + 1..gap.end);
            self.insert_gap(index, gap.start..position);
            (Arrival::Reordered, -1)
        } else if position >= self.lowest {
            return (Arrival::Duplicate, 0);
        } else if self.has_forgotten {
            return (Arrival::Stale, 0);
        } else {
            let missing = self.lowest - position - 1;
            self.insert_gap(0, position + 1..self.lowest);
            (self.lowest, self.time_of_lowest) = (position, time);
            (Arrival::Reordered, missing)
        };
        if self.highest - position < RECENT as i64 {
            self.marks[stamp.number as usize % RECENT] = stamp.mark;
        }
        if self.gaps.len() > MAX_GAPS
            && let Some(oldest) = self.gaps.pop_front()
        {
            (self.lowest, self.time_of_lowest, self.has_forgotten) = (oldest.end, None, true);
        }
        if let Some(time) = time {
            let times = self.times.get_or_insert(Span {
                earliest: time,
                latest: time,
            });
            (times.earliest, times.latest) = (times.earliest.min(time), times.latest.max(time));
        }
        outcome
    }

    fn insert_gap(&mut self, index: usize, gap: Range<i64>) {
        if !gap.is_empty() {
            self.gaps.insert(index, gap);
        }
    }
}
