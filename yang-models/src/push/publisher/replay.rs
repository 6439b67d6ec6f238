//! How the events of a stream reach one receiver: from the log, and then as they come
//! (RFC 8639 sections 2.4.2.1 and 2.5.6).

use super::feed::{Context, Feed, Replay, State};
use super::log::EventRecord;
use super::outbox::Queued;
use super::recipient::Recipient;
use super::time::Time;
use crate::Notification;
use crate::ietf_subscribed_notifications as sn;
use sn::SubscriptionSuspendedReason as Why;

impl Feed {
    /// Whether it has events of the log left to send, which a `stop-time` waits for.
    pub(super) fn is_replaying(&self) -> bool {
        self.state == State::Active && self.replay != Replay::Over
    }

    /// Sends an event, if the rights and the filter let it pass. The log has it at `position`.
    pub(super) fn offer<D>(
        &mut self,
        record: &EventRecord,
        position: Option<u64>,
        context: &mut Context<'_, D>,
    ) {
        self.next_event = position.map(|position| position + 1);
        let time = Time::from(record.time);
        if context.plan.stop.is_some_and(|stop| stop <= time) {
            return;
        }
        let passes = match &context.plan.filter {
            _ if !self.permit.receives(&record.event) => Ok(false),
            Some(filter) => filter.matches(&record.event),
            None => Ok(true),
        };
        match passes {
            Ok(true) if context.outboxes.is_full(&self.to) => {
                self.suspend(Why::UnsupportableVolume, context);
            }
            Ok(true) => {
                self.sent = self.sent.wrapping_add(1);
                let mut queued = Queued::new(context.terms, record.event.clone(), time);
                queued.position = position;
                context.outboxes.push(&self.to, queued);
            }
            Ok(false) => self.excluded = self.excluded.wrapping_add(1),
            // The event may have been wanted, and this says that some may be lost.
            Err(_) => self.suspend(Why::InsufficientResources, context),
        }
    }

    /// Sends events from the log. It fills only half of the queue, so that the receiver's other
    /// subscriptions go on.
    pub(super) fn replay<D>(&mut self, context: &mut Context<'_, D>) {
        let (Some(start), Some(log)) = (context.plan.replay_from, context.log) else {
            self.replay = Replay::Over;
            return;
        };
        let (id, positions) = (context.terms.id, log.records.positions());
        if self.replay == Replay::Due {
            self.replay = Replay::Until(positions.end);
        }
        while self.replay != Replay::Over {
            let position = self.first_unsent(context);
            if self.replay == Replay::CatchingUp && position >= positions.end {
                self.replay = Replay::Over;
            } else if !context.outboxes.has_drained(&self.to) {
                return context.outboxes.wait(&self.to, id);
            } else if self.state != State::Active {
                self.activate(context);
            } else if matches!(self.replay, Replay::Until(end) if position >= end) {
                self.replay = Replay::CatchingUp;
                let notice = Notification::ReplayCompleted(sn::ReplayCompleted::new(id));
                context.send(&self.to, notice);
            } else if let Some(record) = log.records.get(position) {
                self.next_event = Some(position + 1);
                // After a step of the clock, the times in a log are not in order.
                if self.replay == Replay::CatchingUp || start <= record.time.into() {
                    self.offer(&record, Some(position), context);
                }
            } else {
                self.next_event = Some(positions.start.max(position + 1));
                self.tell_of_lost_events(context);
            }
        }
    }

    /// Adds where the replay of a configured subscription starts, and the event before that.
    pub(super) fn with_replay_times<D>(
        &mut self,
        mut started: sn::SubscriptionStarted,
        context: &Context<'_, D>,
    ) -> sn::SubscriptionStarted {
        if let (Some(start), Some(log)) = (context.plan.replay_from, context.log)
            && let Some(sn::subscription_started::Target::Stream(target)) = &mut started.target
        {
            let is_again = self.next_event.is_some();
            let position = (self.first_unsent(context)).max(log.records.positions().start);
            self.next_event = Some(position);
            let time_at = |position| Some(Time::from(log.records.get(position)?.time));
            let start = match is_again {
                true => time_at(position).unwrap_or(context.now),
                false => start.max(log.start()),
            };
            target.replay_start_time = Some(start.date());
            let previous = position.checked_sub(1).and_then(time_at);
            target.replay_previous_event_time = previous.map(Time::date);
        }
        started
    }

    fn first_unsent<D>(&mut self, context: &Context<'_, D>) -> u64 {
        let seek = || {
            let start = context.plan.replay_from?.system_time()?;
            Some(context.log?.records.seek(start))
        };
        *self.next_event.get_or_insert_with(|| seek().unwrap_or(0))
    }

    /// A new `subscription-started` marks the gap for a configured receiver (section 2.5.2).
    fn tell_of_lost_events<D>(&mut self, context: &mut Context<'_, D>) {
        match self.to {
            Recipient::Configured(_) => self.state = State::Connecting,
            Recipient::Session(_) => self.suspend(Why::UnsupportableVolume, context),
        }
        self.activate(context);
    }
}
