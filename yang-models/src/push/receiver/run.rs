//! A *run* is the sequence numbers between two restarts of a count. A *position* is a number that
//! is extended to 64 bits, so that it goes on past the wrap at 2³².

use std::collections::VecDeque;
use std::ops::Range;

use super::arrival::Arrival;

/// The most gaps that are remembered. A clean link needs none.
const MAX_GAPS: usize = 1024;

/// A jump past zero that skips more than this before it is a new start, and not loss.
const MAX_LOSS_BEFORE_WRAP: u32 = 1 << 16;

/// How far event times may run against the numbers. Routers stamp some messages out of order.
const JITTER: i64 = 1_000_000;

/// Event times further apart than this are from a clock that was set in between.
const CLOCK_STEP: i64 = 24 * 3600 * 1_000_000;

/// Once a run has lasted this long, and has had `RECENT` numbers, no late message of the run before
/// it is expected.
const LONGEST_DELAY: i64 = 10_000_000;

/// This many of the newest messages are remembered well enough to tell a duplicate from another
/// message with the same number.
const RECENT: usize = 16;

/// What a sequence sees of a message.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub(super) number: u32,
    /// The event time in microseconds.
    pub(super) time: Option<i64>,
    /// A hash of its time and content, which a copy shares.
    pub(super) mark: u32,
}

/// The earliest and the latest event time of a run, in microseconds.
#[derive(Clone, Copy, Debug)]
struct Span {
    earliest: i64,
    latest: i64,
}

/// Numbers that have not come, and the event times of the messages on either side.
#[derive(Clone, Debug, Default)]
struct Gap {
    missing: Range<i64>,
    between: Option<(i64, i64)>,
}

/// Which run a message is of, if its time is that of the run before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Ended,
    /// Its number fits the present run better, so the clock may have gone back. Nothing that came
    /// before it is built on, as after a restart.
    Either,
}

/// The numbers since the first message, or since a restart.
#[derive(Clone, Debug)]
pub(super) struct Run {
    /// Of the numbers from here to `highest`, those outside `gaps` have come.
    lowest: i64,
    highest: i64,
    /// The position of the message that came first.
    first: i64,
    gaps: VecDeque<Gap>,
    /// Gaps were dropped, so nothing is known of the numbers below `lowest`.
    has_forgotten: bool,
    times: Option<Span>,
    time_of_lowest: Option<i64>,
    time_of_highest: Option<i64>,
    /// The marks of the newest messages, each at its number modulo `RECENT`.
    marks: [u32; RECENT],
}

impl Run {
    pub(super) fn new(Stamp { number, time, mark }: Stamp) -> Self {
        let position = i64::from(number);
        Self {
            lowest: position,
            highest: position,
            first: position,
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

    pub(super) fn highest(&self) -> u32 {
        self.highest as u32
    }

    pub(super) fn is_established(&self) -> bool {
        let has_lasted = |times: Span| times.latest - times.earliest > LONGEST_DELAY;
        self.highest - self.first >= RECENT as i64 && self.times.is_some_and(has_lasted)
    }

    pub(super) fn is_before_first(&self, stamp: Stamp) -> bool {
        self.extend(stamp.number) < self.first
    }

    pub(super) fn forget_gaps(&mut self) {
        if !self.gaps.is_empty() {
            self.gaps.clear();
            (self.lowest, self.time_of_lowest, self.has_forgotten) = (self.highest, None, true);
        }
    }

    /// The position nearest to the highest that has these low 32 bits.
    pub(super) fn extend(&self, number: u32) -> i64 {
        let distance = number.wrapping_sub(self.highest as u32) as i32;
        self.highest.saturating_add(distance.into())
    }

    pub(super) fn since_newest(&self, stamp: Stamp) -> Option<i64> {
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

    /// `None` unless a message may belong to `ended`, the run before this one.
    pub(super) fn origin(&self, ended: &Self, stamp: Stamp) -> Option<Origin> {
        if let Some(is_copy) = ended.is_copy(stamp) {
            return is_copy.then_some(Origin::Ended);
        }
        if self.is_copy(stamp) == Some(true) {
            return None;
        }
        let (earlier, own, time) = (ended.times?, self.times?, stamp.time?);
        let (there, ahead) = (
            ended.extend(stamp.number),
            self.extend(stamp.number) - self.highest,
        );
        let is_then = (earlier.earliest..=earlier.latest).contains(&time)
            && (there <= ended.highest || earlier.latest - time <= JITTER);
        let is_now = (own.earliest..=own.latest + CLOCK_STEP).contains(&time);
        // The last messages of that run may be later than any that has come.
        let is_between = (earlier.latest..own.earliest - JITTER).contains(&time);
        let misfit = match there - ended.highest {
            ahead_there @ 1.. => ahead_there,
            _ if ended.gap_at(there).is_some() => 0,
            _ => RECENT as i64,
        };
        let origin = if (1..misfit).contains(&ahead) {
            Origin::Either
        } else {
            Origin::Ended
        };
        ((is_then && !is_now) || (is_between && ahead > 0)).then_some(origin)
    }

    /// Whether a message cannot be of this run. A copy has the time of its original, and a late
    /// message is about as old as those around it.
    pub(super) fn is_ended_by(&self, stamp: Stamp) -> bool {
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
        if let Some(index) = self.gap_at(position) {
            self.gaps[index].between.is_some_and(|(before, after)| {
                !(before.min(after) - JITTER..=before.max(after) + JITTER).contains(&time)
            })
        } else if position < self.lowest {
            let is_far_below = self.lowest - position > MAX_GAPS as i64;
            let jitter = if is_far_below { 0 } else { JITTER };
            time > self.time_of_lowest.unwrap_or(times.latest) + jitter
                || time < times.earliest - CLOCK_STEP
        } else if position == self.lowest && self.time_of_lowest.is_some() {
            self.time_of_lowest != Some(time)
        } else {
            // Once the clock has gone back, its latest time says little.
            let latest = (self.time_of_highest)
                .map_or(times.latest, |newest| times.latest.min(newest + JITTER));
            !(times.earliest..=latest).contains(&time)
        }
    }

    fn gap_at(&self, position: i64) -> Option<usize> {
        let index = self.gaps.partition_point(|gap| gap.missing.end <= position);
        let gap = self.gaps.get(index)?;
        gap.missing.contains(&position).then_some(index)
    }

    /// Records a number of this run. Returns its kind, and the change in the count of the missing.
    pub(super) fn take(&mut self, stamp: Stamp) -> (Arrival, i64) {
        let (position, time) = (self.extend(stamp.number), stamp.time);
        let outcome = if position > self.highest {
            let missing = position - self.highest - 1;
            self.insert_gap(
                self.gaps.len(),
                self.highest + 1..position,
                self.time_of_highest.zip(time),
            );
            (self.highest, self.time_of_highest) = (position, time);
            match missing {
                0 => (Arrival::InOrder, 0),
                _ => (Arrival::AfterGap(missing as u32), missing),
            }
        } else if let Some(index) = self.gap_at(position) {
            let gap = self.gaps.remove(index).unwrap_or_default();
            self.insert_gap(index, position + 1..gap.missing.end, gap.between);
            self.insert_gap(index, gap.missing.start..position, gap.between);
            (Arrival::Reordered, -1)
        } else if position >= self.lowest {
            return (Arrival::Duplicate, 0);
        } else if self.has_forgotten {
            return (Arrival::Stale, 0);
        } else {
            let missing = self.lowest - position - 1;
            self.insert_gap(0, position + 1..self.lowest, time.zip(self.time_of_lowest));
            (self.lowest, self.time_of_lowest) = (position, time);
            (Arrival::Reordered, missing)
        };
        if self.highest - position < RECENT as i64 {
            self.marks[stamp.number as usize % RECENT] = stamp.mark;
        }
        if self.gaps.len() > MAX_GAPS
            && let Some(oldest) = self.gaps.pop_front()
        {
            (self.lowest, self.time_of_lowest, self.has_forgotten) =
                (oldest.missing.end, None, true);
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

    fn insert_gap(&mut self, index: usize, missing: Range<i64>, between: Option<(i64, i64)>) {
        if !missing.is_empty() {
            self.gaps.insert(index, Gap { missing, between });
        }
    }
}
