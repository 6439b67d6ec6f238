//! One subscription, and when its periodic updates are due.

use super::feed::Feed;
use super::plan::Plan;
use super::terms::{self, Terms};
use super::time::{Time, centiseconds};

/// A dynamic subscription, or a configured one that is valid.
pub(super) struct Subscription {
    pub(super) terms: Terms,
    pub(super) plan: Plan,
    /// The session that owns it. `None` if it is configured.
    pub(super) session: Option<u32>,
    pub(super) excludes_self: bool,
    pub(super) feeds: Vec<Feed>,
    /// `anchor-time`, or else the time of the first periodic update.
    pub(super) anchor: Time,
    pub(super) next_period: Option<Time>,
    /// Its entry in the publisher's timers.
    pub(super) timer: Option<Time>,
}

impl Subscription {
    pub(super) fn new(terms: Terms, plan: Plan, session: Option<u32>, now: Time) -> Self {
        let mut subscription = Self {
            terms,
            plan,
            session,
            excludes_self: false,
            feeds: Vec::new(),
            anchor: now,
            next_period: None,
            timer: None,
        };
        subscription.plan_period(now);
        subscription
    }

    /// Finds the first periodic update from `earliest` on.
    pub(super) fn plan_period(&mut self, earliest: Time) {
        self.next_period = terms::periodic(&self.terms).map(|periodic| {
            let anchor = periodic.anchor_time.as_ref().and_then(Time::of_date);
            let period = centiseconds(periodic.period.unwrap_or_default().max(1));
            earliest.on_grid(anchor.unwrap_or(self.anchor), period)
        });
    }

    /// Makes a periodic update due if its time has come. A late call gives one, not a burst.
    pub(super) fn pass_period(&mut self, now: Time) {
        if self.next_period.is_some_and(|due| due <= now) {
            (self.feeds.iter_mut()).for_each(|feed| feed.owes_full_update = true);
            self.plan_period(now.after(std::time::Duration::from_nanos(1)));
        }
    }
}
