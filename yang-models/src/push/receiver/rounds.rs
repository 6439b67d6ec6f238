//! Tells whether a `push-update` is a full copy or one part of it, and when all parts have come.
//!
//! Routers send a copy as a round of updates, one from each component, and nothing marks the last.
//! A part comes soon after the one before, or within the period, and has other nodes than that.
//! All times are in microseconds.

use super::shape::Shape;

const SECOND: i64 = 1_000_000;

/// Where no period is known, two updates that are further apart than this are not parts of one
/// copy. The pauses of IOS XR reach 2 s.
const LONGEST_PAUSE: i64 = 5 * SECOND;

/// After this, an on-change subscription that is known to send parts has sent its last.
const END_OF_PARTS: i64 = 10 * SECOND;

/// Parts come in bursts: the longest pause in a round is at least this many times the shortest.
const BURST: i64 = 4;

/// After this many updates that could be either a part or a resync, the next such update is taken
/// for a part.
const MAX_DOUBTS: u8 = 3;

/// After this many rounds of one part each, a subscription is taken to send full copies again.
const WHOLE_ROUNDS: u8 = 2;

/// What a `push-update` says of when it was made.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    pub(super) exported: Option<i64>,
    pub(super) observed: Option<i64>,
    pub(super) point: Option<Point>,
}

/// `point-in-time`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Point {
    Periodic,
    Initial,
}

/// What a `push-update` is.
pub(super) enum Verdict {
    /// A full copy.
    Whole,
    /// Either a full copy, or a part of one whose other parts were not received.
    Unsure,
    /// A further part of the open round.
    Part,
    /// The first part of a new round. It ends the open one, if there is any, which may be complete.
    First { ends_complete: Option<bool> },
}

/// The rounds of one subscription.
#[derive(Clone, Debug, Default)]
pub(super) struct Rounds {
    /// The period, if the subscription's terms state one.
    period: Option<i64>,
    is_on_change: bool,
    /// The time between the last two rounds.
    interval: Option<i64>,
    pub(super) has_parts: bool,
    /// A copy has been seen to stand alone.
    has_whole_copies: bool,
    whole_rounds: u8,
    /// How many copies were in doubt since one last had the nodes of the one before.
    doubts: u8,
    /// The number of parts in the round before `last`.
    earlier_parts: u32,
    /// A message may be missing since the last update.
    has_loss: bool,
    last: Option<Round>,
}

#[derive(Clone, Debug)]
struct Round {
    first: Moment,
    latest: Moment,
    parts: u32,
    /// The shortest and the longest pause after one of its parts.
    pauses: (i64, i64),
    /// Only made when it is needed.
    shape: Option<Shape>,
    is_open: bool,
    /// A part may be missing, or be of another round.
    is_flawed: bool,
}

/// The copies that a verdict may need to look at.
pub(super) trait Copies {
    fn new_shape(&self) -> Shape;
    fn held_shape(&self) -> Shape;
    fn are_equal(&self) -> bool;
}

impl Moment {
    /// The time since `earlier`, by the observations if both have one.
    fn since(self, earlier: Self) -> Option<i64> {
        self.both_since(earlier).into_iter().flatten().next()
    }

    fn both_since(self, earlier: Self) -> [Option<i64>; 2] {
        let since = |(later, earlier): (i64, i64)| later.saturating_sub(earlier);
        let pairs = [
            self.observed.zip(earlier.observed),
            self.exported.zip(earlier.exported),
        ];
        pairs.map(|pair| pair.map(since))
    }

    /// The shorter and the longer of the pauses by the two clocks.
    fn pauses(self, earlier: Self) -> Option<(i64, i64)> {
        let both = self
            .both_since(earlier)
            .into_iter()
            .flatten()
            .map(i64::saturating_abs);
        both.clone().min().zip(both.max())
    }
}

impl Rounds {
    pub(super) fn set_trigger(&mut self, period: Option<i64>, is_on_change: bool) {
        (self.period, self.is_on_change) = (period, is_on_change);
    }

    /// The same terms, with no round so far. `is_same` says that they select what they did.
    pub(super) fn restarted(&self, is_same: bool) -> Self {
        Self {
            period: self.period,
            is_on_change: self.is_on_change,
            has_whole_copies: self.has_whole_copies && is_same,
            ..Self::default()
        }
    }

    /// The time from one round to the next, if they are periodic.
    pub(super) fn period(&self) -> Option<i64> {
        let is_periodic =
            |round: &&Round| round.first.point == Some(Point::Periodic) && round.is_open;
        let seen = self.last.as_ref().filter(is_periodic).and(self.interval);
        self.period.or(seen.filter(|_| !self.is_on_change))
    }

    pub(super) fn is_periodic(&self, moment: Moment) -> bool {
        self.period.is_some() || !(self.is_on_change || moment.point == Some(Point::Initial))
    }

    /// A message may be missing, or could not be read.
    pub(super) fn note_loss(&mut self) {
        self.has_loss = true;
    }

    /// The next copy is a new one, whenever it comes and whatever it has.
    pub(super) fn interrupt(&mut self) {
        (self.last, self.interval) = (None, None);
    }

    /// The event time after which no further part of the open round can be made.
    pub(super) fn due(&self) -> Option<i64> {
        let round = self
            .last
            .as_ref()
            .filter(|round| round.is_open && self.has_parts)?;
        match self.period {
            Some(period) => round.first.exported?.checked_add(period),
            None if self.is_periodic(round.first) => None,
            None => round.latest.exported?.checked_add(END_OF_PARTS),
        }
    }

    /// Ends the open round. If it came in parts, returns whether they are complete.
    pub(super) fn close(&mut self) -> Option<bool> {
        let has_loss = std::mem::take(&mut self.has_loss);
        let round = self.last.as_mut().filter(|round| round.is_open)?;
        round.is_open = false;
        round.is_flawed |= has_loss;
        self.has_whole_copies |= !self.has_parts && self.doubts == 0;
        self.has_parts.then_some(!round.is_flawed)
    }

    pub(super) fn judge(&mut self, moment: Moment, copies: &dyn Copies) -> Verdict {
        let has_loss = std::mem::take(&mut self.has_loss);
        let mut shape = self.has_parts.then(|| copies.new_shape());
        let mut last = self.last.take();
        if let Some(round) = &mut last
            && let Some((pause, _)) = moment.pauses(round.latest)
        {
            round.pauses = (round.pauses.0.min(pause), round.pauses.1.max(pause));
        }
        let verdict = match &mut last {
            Some(round) if self.is_one_poll(round, moment) && !copies.are_equal() => Verdict::Part,
            Some(round) if self.has_parts => {
                self.among_parts(round, moment, shape.as_ref(), has_loss)
            }
            Some(round) if round.is_open => {
                self.after_whole(round, moment, &mut shape, copies, has_loss)
            }
            _ if self.has_parts => Verdict::First {
                ends_complete: None,
            },
            _ => Verdict::Whole,
        };
        self.last = Some(match (&verdict, last) {
            (Verdict::Part, Some(mut round)) => {
                round.is_flawed |= has_loss;
                // Full copies can look like parts after a clock has stepped. The next round will tell.
                if std::mem::take(&mut self.has_whole_copies) {
                    (round.is_flawed, self.whole_rounds) = (true, WHOLE_ROUNDS - 1);
                }
                let own = round.shape.get_or_insert_with(|| copies.held_shape());
                own.extend(shape.unwrap_or_else(|| copies.new_shape()));
                (round.latest, round.is_open) = (moment, true);
                round.parts = round.parts.saturating_add(1);
                self.has_parts = true;
                round
            }
            (_, last) => {
                self.earlier_parts = last.as_ref().map_or(0, |round| self.true_parts(round));
                let pauses = last.and_then(|round| moment.pauses(round.first));
                self.interval = pauses
                    .map(|pauses| pauses.0)
                    .filter(|_| !has_loss)
                    .or(self.interval);
                Round {
                    first: moment,
                    latest: moment,
                    parts: 1,
                    pauses: (i64::MAX, 0),
                    shape: shape.filter(|_| self.has_parts),
                    is_open: true,
                    is_flawed: has_loss || matches!(verdict, Verdict::Unsure),
                }
            }
        });
        verdict
    }

    /// Parts come in bursts. Without a known period, updates at an even pace are taken for full copies
    /// of data that changes fast.
    fn true_parts(&self, round: &Round) -> u32 {
        let is_burst = round.pauses.1 / BURST >= round.pauses.0;
        let is_sure = is_burst || self.period.is_some() || !self.is_periodic(round.first);
        if is_sure { round.parts } else { 1 }
    }

    /// Whether an update says that it is of the same poll as the one before.
    fn is_one_poll(&self, round: &Round, moment: Moment) -> bool {
        moment.point == Some(Point::Periodic)
            && !self.is_on_change
            && round.is_open
            && moment.observed.is_some()
            && moment.observed == round.latest.observed
    }

    /// The verdict where the copies so far were taken to be whole.
    fn after_whole(
        &mut self,
        round: &mut Round,
        moment: Moment,
        shape: &mut Option<Shape>,
        copies: &dyn Copies,
        has_loss: bool,
    ) -> Verdict {
        let is_soon = match (self.period, moment.pauses(round.latest)) {
            (_, None) => false,
            (Some(period), _) => moment
                .since(round.latest)
                .is_some_and(|time| time.saturating_abs() < period / 2),
            (None, Some((_, longer))) if moment.point == Some(Point::Initial) => {
                longer <= LONGEST_PAUSE
            }
            (None, Some((shorter, longer))) => {
                let limit = self
                    .interval
                    .map_or(SECOND, |interval| SECOND.min(interval / 2));
                shorter < limit && longer <= LONGEST_PAUSE
            }
        };
        // Without the period, components that take turns slowly look like data that changes fast.
        let may_take_turns = self.period.is_none()
            && !self.has_whole_copies
            && moment.point == Some(Point::Periodic);
        if !is_soon && !may_take_turns {
            self.has_whole_copies |= !has_loss;
            return Verdict::Whole;
        }
        let old = round.shape.get_or_insert_with(|| copies.held_shape());
        let new = shape.insert(copies.new_shape());
        let (shared, fewest) = (old.shared_with(new), old.len().min(new.len()));
        if shared > 0 && (shared * 2 >= fewest || self.has_whole_copies) {
            (self.has_whole_copies, self.doubts) = (true, 0);
            return Verdict::Whole;
        }
        // A subscriber answers a gap, or a mirror in doubt, with a resync, whose data may be all new.
        let is_on_change = self.period.is_none() && moment.point != Some(Point::Periodic);
        let may_be_resync = is_on_change && (self.has_whole_copies || self.doubts > 0);
        let is_distinct = shared == 0 && fewest > 0 && moment.exported >= round.latest.exported;
        let verdict = match is_soon {
            _ if old.len() == 0 => Verdict::Whole,
            true if has_loss && is_on_change && self.has_whole_copies => Verdict::Whole,
            true if is_distinct && !has_loss && (!may_be_resync || self.doubts >= MAX_DOUBTS) => {
                Verdict::Part
            }
            true => Verdict::Unsure,
            false if shared == 0 && old.has_values && new.has_values => Verdict::Unsure,
            false => Verdict::Whole,
        };
        if matches!(verdict, Verdict::Unsure) && (!has_loss || self.doubts == 0) {
            self.doubts = self.doubts.saturating_add(1);
        }
        verdict
    }

    /// The verdict where copies are known to come in parts.
    fn among_parts(
        &mut self,
        round: &Round,
        moment: Moment,
        shape: Option<&Shape>,
        has_loss: bool,
    ) -> Verdict {
        let repeats = (round.shape.as_ref().zip(shape)).is_some_and(|(old, new)| {
            old.shared_with(new) * 2 >= new.len() && (new.len() > 0 || old.len() == 0)
        });
        let elapsed = moment.since(round.first);
        let is_complete = match self.period.zip(elapsed) {
            Some((period, elapsed)) => {
                // After a single update, a pause of most of the period is taken for the start of
                // the next round.
                let is_after_pause = round.parts == 1 && elapsed >= period - period / 4;
                let is_late =
                    is_after_pause || !(-period / 2..period - period / 50).contains(&elapsed);
                if round.is_open && !is_late && !(repeats && elapsed >= period / 2) {
                    return Verdict::Part;
                }
                elapsed >= period - period / 10 || round.parts >= self.earlier_parts.max(2)
            }
            None if self.is_periodic(moment) => {
                if round.is_open && !repeats {
                    return Verdict::Part;
                }
                // Only the round before can show that this one was not joined or left halfway.
                (2..=self.true_parts(round)).contains(&self.earlier_parts)
            }
            None => {
                // Changes may come between the parts.
                let pauses = moment.pauses(round.latest);
                if !repeats && pauses.is_some_and(|pauses| pauses.0 < END_OF_PARTS) {
                    return Verdict::Part;
                }
                true
            }
        };
        let is_sound = !round.is_flawed && !has_loss;
        match self.true_parts(round) {
            _ if !is_sound => {}
            1 => self.whole_rounds += 1,
            _ => self.whole_rounds = 0,
        }
        if self.whole_rounds >= WHOLE_ROUNDS {
            (self.has_parts, self.has_whole_copies, self.whole_rounds) = (false, true, 0);
            return Verdict::Whole;
        }
        Verdict::First {
            ends_complete: round.is_open.then_some(is_complete && is_sound),
        }
    }
}
