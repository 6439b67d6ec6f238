//! The life of a subscription: its start, its timers, changes of its terms and its end.

use std::time::SystemTime;

use sn::SubscriptionTerminatedReason as Ended;
use sn::subscriptions::subscription::ConfiguredSubscriptionState;
use yang_runtime::Document;

use super::feed::{Context, Feed, Replay, State, terminated};
use super::outbox::{Outgoing, Queued};
use super::plan::Plan;
use super::recipient::Recipient;
use super::state::{Dormant, Publisher};
use super::subscription::Subscription;
use super::terms::{self, Source, Terms};
use super::time::Time;
use super::update::Sample;
use crate::Notification;
use crate::ietf_subscribed_notifications as sn;

/// How the receivers learn that a subscription is over.
pub(super) enum Ending {
    /// They know: they asked for it, or are gone.
    Silent,
    StopTime,
    Terminated(Ended),
}

impl<D: Document, N: Document> Publisher<D, N> {
    /// When [`advance`](Self::advance) next has something to do. Any other call can change that.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// assert_eq!(publisher.next_call(), Some(now + Duration::from_secs(10)));
    /// ```
    pub fn next_call(&self) -> Option<SystemTime> {
        self.timers.first()?.0.system_time()
    }

    /// Does what is due by `now`: periodic updates, the ends of dampening periods, and stop-times.
    ///
    /// If the clock has stepped back, this and any other call sets the timers anew.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// publisher.advance(now + Duration::from_secs(9));
    /// assert!(publisher.ready().is_empty());
    /// publisher.advance(now + Duration::from_secs(10));
    /// assert_eq!(publisher.ready(), [Recipient::Session(1)]);
    /// ```
    pub fn advance(&mut self, now: SystemTime) {
        self.catch_up(now);
    }

    /// The recipients that have messages to [`take`](Self::take).
    ///
    /// ```
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// publisher.establish(1, &periodic(), now)?; // its first update is due at once
    /// publisher.establish(2, &events(), now)?;
    /// assert_eq!(publisher.ready(), [Recipient::Session(1)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ready(&self) -> Vec<Recipient> {
        self.outboxes.ready().cloned().collect()
    }

    /// The next message for one receiver. Take only what the transport can send: a receiver whose
    /// queue fills is suspended, and resumes when half of it has been taken.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// publisher.establish(1, &periodic(), now)?;
    /// let mut sent = Vec::new();
    /// for recipient in publisher.ready() {
    ///     while let Some(outgoing) = publisher.take(&recipient, now) {
    ///         sent.push(outgoing.message.to_xml()?);
    ///     }
    /// }
    /// assert!(sent[0].contains("<name>eth0</name>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn take(&mut self, recipient: &Recipient, now: SystemTime) -> Option<Outgoing<N>> {
        let now = self.catch_up(now);
        loop {
            let outgoing = self.outboxes.take(recipient, &self.stamp)?;
            let id = outgoing.subscription;
            let outgoing = outgoing.convert(|own| self.set.notification(own));
            if outgoing.is_err() {
                // The publisher's set has no type for this message, as when a feature is off. Later
                // messages would mislead without it, so the subscription ends.
                (self.outboxes).withdraw(recipient, |queued| {
                    queued.id() == id
                        && !matches!(queued.body(), Notification::SubscriptionTerminated(_))
                });
                self.end(id, Ending::Terminated(Ended::NoSuchSubscription), now);
            }
            self.wake(recipient, now);
            if let Ok(outgoing) = outgoing {
                return Some(outgoing);
            }
        }
    }

    pub(super) fn catch_up(&mut self, now: SystemTime) -> Time {
        let now = Time::from(now);
        while let Some(&(_, id)) = self.served.last().filter(|served| served.0 > now) {
            self.serve(id, now);
        }
        while let Some(&(_, id)) = self.timers.first().filter(|timer| timer.0 <= now) {
            self.serve(id, now);
        }
        now
    }

    pub(super) fn start(&mut self, subscription: Subscription, now: Time) {
        let id = subscription.terms.id;
        if let Some(session) = subscription.session {
            self.sessions.entry(session).or_default().insert(id);
        }
        self.served.insert((subscription.served, id));
        self.attach(&subscription);
        self.subscriptions.insert(id, subscription);
        self.serve(id, now);
    }

    /// Does all that is due for one subscription, and sets its timer.
    pub(super) fn serve(&mut self, id: u32, now: Time) {
        let Some(subscription) = self.subscriptions.get_mut(&id) else {
            return;
        };
        let last_served = std::mem::replace(&mut subscription.served, now);
        if last_served != now {
            self.served.remove(&(last_served, id));
            self.served.insert((now, id));
        }
        if last_served > now {
            subscription.rewind(now);
        }
        if subscription.is_over(now) {
            return self.end(id, Ending::StopTime, now);
        }
        subscription.pass_period(now);
        let timeout = self.limits.suspension;
        let expiry = |feed: &Feed| match feed.state {
            State::Suspended { since } => Some(since.after(timeout?)),
            _ => None,
        };
        let (mut needs_data, mut poll_timeout) = (false, None);
        self.for_each_feed(id, now, |feed, context| {
            needs_data |= feed.serve(context);
            poll_timeout = context.store.and_then(|store| store.poll_timeout);
            if expiry(feed).is_some_and(|expires| expires <= now) {
                feed.disconnect(Ended::SuspensionTimeout, context);
            }
        });

        let Some(subscription) = self.subscriptions.get_mut(&id) else {
            return;
        };
        let is_given_up = |feed: &Feed| feed.state == State::Disconnected;
        if subscription.session.is_some() && subscription.feeds.iter().any(is_given_up) {
            return self.end(id, Ending::Silent, now);
        }
        if subscription.is_over(now) {
            return self.end(id, Ending::StopTime, now);
        }
        subscription.sample = None;
        subscription.polled = needs_data.then(|| subscription.polled.unwrap_or(now));
        match needs_data {
            true => self.polls.insert(id),
            false => self.polls.remove(&id),
        };
        let poll_end = subscription.polled.zip(poll_timeout);
        let poll_end = poll_end.map(|(since, timeout)| since.after(timeout));
        if poll_end.is_some_and(|end| end <= now) {
            subscription.sample = Some(Sample::STALE);
            return self.serve(id, now);
        }
        let feeds = subscription.feeds.iter();
        let of_feeds =
            feeds.flat_map(|feed| [feed.dampened_until(&subscription.terms), expiry(feed)]);
        let times = of_feeds.chain([subscription.next_period, subscription.plan.stop, poll_end]);
        let timer = times.flatten().filter(|&time| time > now).min();
        if let Some(old) = std::mem::replace(&mut subscription.timer, timer) {
            self.timers.remove(&(old, id));
        }
        self.timers.extend(timer.map(|time| (time, id)));
    }

    pub(super) fn for_each_feed(
        &mut self,
        id: u32,
        now: Time,
        mut visit: impl FnMut(&mut Feed, &mut Context<'_, D>),
    ) {
        let Some(subscription) = self.subscriptions.get_mut(&id) else {
            return;
        };
        let (store, stream) = match &subscription.plan.source {
            Source::Datastore(name) => (self.stores.iter().find(|own| own.name == *name), None),
            Source::Stream(name) => (None, self.streams.get(name)),
        };
        let mut context = Context {
            terms: &subscription.terms,
            plan: &subscription.plan,
            store,
            log: stream.and_then(|stream| stream.log.as_ref()),
            hold: subscription.hold.as_ref(),
            sample: match store.and_then(|store| store.poll_timeout) {
                Some(_) => subscription.sample,
                None => Some(Sample::whole(now)),
            },
            outboxes: &mut self.outboxes,
            now,
        };
        (subscription.feeds.iter_mut()).for_each(|feed| visit(feed, &mut context));
    }

    /// Visits the feed towards one receiver, if the subscription has one.
    pub(super) fn for_feed(
        &mut self,
        id: u32,
        to: &Recipient,
        now: Time,
        mut visit: impl FnMut(&mut Feed, &mut Context<'_, D>),
    ) {
        self.for_each_feed(id, now, |feed, context| {
            if feed.to == *to {
                visit(feed, context);
            }
        });
    }

    /// Goes on under other terms. With `announce`, the receivers are told if they would notice.
    pub(super) fn amend(&mut self, terms: Terms, plan: Plan, announce: bool, now: Time) {
        let id = terms.id;
        let Some(old) = self.subscriptions.get(&id) else {
            return;
        };
        let was_on_change = terms::on_change(&old.terms).is_some();
        let is_same_data = (&old.plan.source, &old.plan.spec) == (&plan.source, &plan.spec)
            && old.plan.versions == plan.versions
            && was_on_change == terms::on_change(&terms).is_some();
        let is_noticed = announce && old.plan.started(&old.terms) != plan.started(&terms);
        let is_same_period = terms::periodic(&old.terms) == terms::periodic(&terms);
        let is_same_source = old.plan.source == plan.source;
        let has_full_update = terms::syncs_on_start(&terms);
        let is_on_change = terms::on_change(&terms).is_some();
        if !is_same_data && was_on_change && !has_full_update {
            // The changes that dampening has held back belong to the old terms, so they go out
            // first.
            self.for_each_feed(id, now, |feed, context| {
                if feed.state == State::Active {
                    feed.last_update = None;
                    feed.serve(context);
                }
            });
        }

        let Some(mut subscription) = self.subscriptions.remove(&id) else {
            return;
        };
        self.detach(&subscription);
        if terms::periodic(&subscription.terms).is_none() {
            subscription.anchor = now;
        }
        (subscription.terms, subscription.plan) = (terms, plan);
        if !is_same_period {
            subscription.plan_period(now);
        }
        for feed in &mut subscription.feeds {
            feed.owes_modified |= is_noticed;
            if !is_same_source {
                (feed.replay, feed.next_event) = (Replay::Due, None);
            }
            if !is_same_data {
                feed.has_lost_changes |= !std::mem::take(&mut feed.pending).is_empty();
                feed.has_lost_changes &= is_on_change;
                (feed.owes_full_update, feed.last_update) = (has_full_update, None);
            }
        }
        self.attach(&subscription);
        self.subscriptions.insert(id, subscription);
    }

    pub(super) fn end(&mut self, id: u32, ending: Ending, now: Time) {
        let Some(subscription) = self.subscriptions.remove(&id) else {
            return;
        };
        self.detach(&subscription);
        if let Some(time) = subscription.timer {
            self.timers.remove(&(time, id));
        }
        self.served.remove(&(subscription.served, id));
        self.polls.remove(&id);
        let notice = match (&ending, subscription.session) {
            (Ending::Terminated(reason), _) => Some(terminated(id, reason.clone())),
            (Ending::StopTime, None) => Some(Notification::SubscriptionCompleted(
                sn::SubscriptionCompleted::new(id),
            )),
            _ => None,
        };
        for feed in &subscription.feeds {
            self.outboxes.stop_waiting(&feed.to, id);
            if let Some(notice) = notice.clone().filter(|_| feed.is_known) {
                (self.outboxes).push(&feed.to, Queued::new(&subscription.terms, notice, now));
            }
        }
        match subscription.session {
            Some(session) => {
                let own = self.sessions.entry(session).or_default();
                own.remove(&id);
                if own.is_empty() {
                    self.sessions.remove(&session);
                }
            }
            None => {
                let state = match ending {
                    Ending::StopTime => ConfiguredSubscriptionState::Concluded,
                    _ => ConfiguredSubscriptionState::Invalid,
                };
                let dormant = Dormant {
                    terms: subscription.terms,
                    state,
                    is_final: state == ConfiguredSubscriptionState::Concluded,
                };
                self.dormant.insert(id, dormant);
            }
        }
    }

    /// Lets the subscriptions that wait for room go on, once the queue has drained.
    pub(super) fn wake(&mut self, to: &Recipient, now: Time) {
        if !self.outboxes.has_drained(to) {
            return;
        }
        // Each gets one turn, since a replay waits again before the queue is full.
        let mut from = Some(0);
        while !self.outboxes.is_full(to)
            && let Some(id) = from.and_then(|from| self.outboxes.next_waiting(to, from))
        {
            self.outboxes.stop_waiting(to, id);
            self.serve(id, now);
            from = id.checked_add(1);
        }
    }

    fn attach(&mut self, subscription: &Subscription) {
        let (id, plan) = (subscription.terms.id, &subscription.plan);
        match &plan.source {
            Source::Stream(name) => {
                if let Some(stream) = self.streams.get_mut(name) {
                    stream.subscriptions.insert(id);
                }
            }
            Source::Datastore(name) if terms::on_change(&subscription.terms).is_some() => {
                let stores = self.stores.iter_mut().filter(|store| store.name == *name);
                stores.for_each(|store| store.index.insert(id, &plan.selection.prefixes));
            }
            Source::Datastore(_) => {}
        }
    }

    fn detach(&mut self, subscription: &Subscription) {
        let (id, plan) = (subscription.terms.id, &subscription.plan);
        match &plan.source {
            Source::Stream(name) => {
                if let Some(stream) = self.streams.get_mut(name) {
                    stream.subscriptions.remove(&id);
                }
            }
            Source::Datastore(name) => {
                let stores = self.stores.iter_mut().filter(|store| store.name == *name);
                stores.for_each(|store| store.index.remove(id, &plan.selection.prefixes));
            }
        }
    }
}
