//! One subscription, and when its periodic updates are due.

use std::time::Duration;

use super::feed::{Feed, State};
use super::plan::Plan;
use super::terms::{self, Terms};
use super::time::{Time, centiseconds};
use super::update::Sample;
use crate::ietf_subscribed_notifications::SubscriptionSuspendedReason;

const INSTANT: Duration = Duration::from_nanos(1);

/// A dynamic subscription, or a configured one that is valid.
pub(super) struct Subscription {
    pub(super) terms: Terms,
    pub(super) plan: Plan,
    /// The session that owns it. `None` if it is configured.
    pub(super) session: Option<u32>,
    pub(super) excludes_self: bool,
    /// Its messages have a connection of their own, apart from the replies.
    pub(super) is_restconf: bool,
    pub(super) feeds: Vec<Feed>,
    /// `anchor-time`, or else the time of the first periodic update.
    pub(super) anchor: Time,
    pub(super) next_period: Option<Time>,
    /// Its entry in the publisher's timers.
    pub(super) timer: Option<Time>,
    /// When it was last served.
    pub(super) served: Time,
    /// Why the agent has suspended it, if it has.
    pub(super) hold: Option<SubscriptionSuspendedReason>,
    /// Since when it has waited for data from the agent.
    pub(super) polled: Option<Time>,
    /// The agent's answer, until it has been served.
    pub(super) sample: Option<Sample>,
}

impl Subscription {
    pub(super) fn new(terms: Terms, plan: Plan, session: Option<u32>, now: Time) -> Self {
        let mut subscription = Self {
            terms,
            plan,
            session,
            excludes_self: false,
            is_restconf: false,
            feeds: Vec::new(),
            anchor: now,
            next_period: None,
            timer: None,
            served: now,
            hold: None,
            polled: None,
            sample: None,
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

    /// Whether its stop-time has come, and all events from before it are sent.
    pub(super) fn is_over(&self, now: Time) -> bool {
        let is_replaying = || self.feeds.iter().any(Feed::is_replaying);
        self.plan.stop.is_some_and(|stop| stop <= now)
            && !(self.plan.replay_from.is_some() && is_replaying())
    }

    /// After the clock has stepped back, no wait is longer than if it had started at `now`.
    pub(super) fn rewind(&mut self, now: Time) {
        self.plan_period(now.after(INSTANT));
        self.polled = self.polled.map(|since| since.min(now));
        for feed in &mut self.feeds {
            feed.last_update = feed.last_update.map(|last| last.min(now));
            if let State::Suspended { since } = &mut feed.state {
                *since = now.min(*since);
            }
        }
    }

    /// Makes a periodic update due if its time has come. A late call gives one, not a burst.
    pub(super) fn pass_period(&mut self, now: Time) {
        if self.next_period.is_some_and(|due| due <= now) {
            (self.feeds.iter_mut()).for_each(|feed| feed.owes_full_update = true);
            self.plan_period(now.after(INSTANT));
        }
    }
}
