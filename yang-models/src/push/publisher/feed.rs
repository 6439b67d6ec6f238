//! One subscription towards one receiver (RFC 8639 sections 2.4.1 and 2.5.1).
//!
//! A full queue takes at most one `subscription-suspended` and one closing message for each feed.
//! All else waits here, so a receiver that never reads costs a bounded amount of memory.

use yang_runtime::Document;

use super::outbox::{Outboxes, Recipient};
use super::pending::Pending;
use super::plan::Plan;
use super::refusal::Refusal;
use super::terms::{self, Terms};
use super::time::{Time, centiseconds};
use super::update::Updates;
use crate::Notification;
use crate::ietf_subscribed_notifications as sn;
use sn::SubscriptionSuspendedReason as Why;

pub(super) struct Feed {
    pub(super) to: Recipient,
    pub(super) state: State,
    /// The receiver takes the subscription to exist, and so must be told of its end.
    pub(super) is_known: bool,
    /// The terms have changed since the receiver was last told of them.
    pub(super) owes_modified: bool,
    /// A `push-update` is due, which makes pending changes needless.
    pub(super) owes_full_update: bool,
    pub(super) pending: Pending,
    pub(super) has_lost_changes: bool,
    /// When the last update was put together, which starts a dampening period.
    pub(super) last_update: Option<Time>,
    pub(super) patch_id: u32,
    pub(super) sent: u64,
    pub(super) excluded: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// It has yet to be sent `subscription-started`.
    Connecting,
    Active,
    Suspended {
        since: Time,
    },
    /// It was suspended for too long, and waits for a reset.
    Disconnected,
}

/// What a feed needs of its subscription and publisher.
pub(super) struct Context<'a, D> {
    pub(super) terms: &'a Terms,
    pub(super) plan: &'a Plan,
    /// `None` for a stream.
    pub(super) data: Option<&'a D>,
    pub(super) outboxes: &'a mut Outboxes,
    pub(super) now: Time,
}

impl<D> Context<'_, D> {
    fn send(&mut self, to: &Recipient, body: Notification) {
        self.outboxes.push(to, self.terms, body, self.now);
    }
}

impl Feed {
    pub(super) fn new(to: Recipient, state: State, terms: &Terms) -> Self {
        Self {
            to,
            state,
            is_known: state == State::Active,
            owes_modified: false,
            owes_full_update: terms::syncs_on_start(terms),
            pending: Pending::default(),
            has_lost_changes: false,
            last_update: None,
            patch_id: 0,
            sent: 0,
            excluded: 0,
        }
    }

    pub(super) fn restart(&mut self, terms: &Terms) {
        *self = Self {
            is_known: self.is_known,
            sent: self.sent,
            excluded: self.excluded,
            ..Self::new(self.to.clone(), State::Connecting, terms)
        };
    }

    pub(super) fn has_started(&self) -> bool {
        matches!(self.state, State::Active | State::Suspended { .. })
    }

    /// Makes up for changes that could not be recorded, as RFC 8641 section 3.11.1 says.
    pub(super) fn lose_changes(&mut self, terms: &Terms) {
        match terms::syncs_on_start(terms) {
            true => (self.pending, self.owes_full_update) = (Pending::default(), true),
            false => self.has_lost_changes = true,
        }
    }

    /// When the dampening period ends, if an update waits for that.
    pub(super) fn dampened_until(&self, terms: &Terms) -> Option<Time> {
        let period = terms::on_change(terms)?.dampening_period_or_default();
        let last = self.last_update.filter(|_| period > 0 && self.has_news())?;
        Some(last.after(centiseconds(period)))
    }

    fn has_news(&self) -> bool {
        self.owes_full_update || !self.pending.is_empty()
    }

    /// Sends all that is due, as far as there is room.
    pub(super) fn serve<D: Document>(&mut self, context: &mut Context<'_, D>) {
        let id = context.terms.id;
        if self.state == State::Disconnected || context.outboxes.is_waiting(&self.to, id) {
            return;
        }
        let is_full = context.outboxes.is_full(&self.to);
        if is_full && self.state != State::Active {
            return context.outboxes.wait(&self.to, id);
        }
        let dampened = self.dampened_until(context.terms);
        let is_due = self.has_news() && dampened.is_none_or(|until| until <= context.now);
        let update = is_due.then(|| self.assemble(context));
        if is_full && (self.owes_modified || matches!(update, Some(Ok(Some(_))))) {
            return self.suspend(Why::UnsupportableVolume, context);
        }
        let is_suspended = matches!(self.state, State::Suspended { .. });
        if !(is_suspended && matches!(update, Some(Err(_)))) {
            self.activate(context);
        }
        match update {
            None => {}
            Some(Ok(update)) => self.send_update(update, context),
            Some(Err(_)) if is_suspended => {}
            Some(Err(refusal)) => self.suspend(refusal.of_suspension(), context),
        }
    }

    pub(super) fn send_event<D>(&mut self, event: &Notification, context: &mut Context<'_, D>) {
        if self.state != State::Active {
            return;
        }
        if context.outboxes.is_full(&self.to) {
            return self.suspend(Why::UnsupportableVolume, context);
        }
        self.sent = self.sent.wrapping_add(1);
        context.send(&self.to, event.clone());
    }

    pub(super) fn suspend<D>(&mut self, reason: Why, context: &mut Context<'_, D>) {
        let id = context.terms.id;
        if context.outboxes.is_full(&self.to) {
            context.outboxes.wait(&self.to, id);
        }
        self.state = State::Suspended { since: context.now };
        let notice = sn::SubscriptionSuspended::new(id, reason);
        context.send(&self.to, Notification::SubscriptionSuspended(notice));
    }

    /// Tells the receiver that it starts, has other terms or goes on.
    fn activate<D>(&mut self, context: &mut Context<'_, D>) {
        let started = || context.plan.started(context.terms);
        let notice = match (self.state, self.owes_modified) {
            (State::Connecting, _) => Notification::SubscriptionStarted(started()),
            (_, true) => Notification::SubscriptionModified(terms::as_modified(started())),
            (State::Active, false) => return,
            _ => Notification::SubscriptionResumed(sn::SubscriptionResumed::new(context.terms.id)),
        };
        (self.state, self.owes_modified) = (State::Active, false);
        self.is_known = true;
        context.send(&self.to, notice);
    }

    fn assemble<D: Document>(
        &self,
        context: &Context<'_, D>,
    ) -> Result<Option<Notification>, Refusal> {
        let Some(data) = context.data else {
            return Ok(None);
        };
        let (terms, plan) = (context.terms, context.plan);
        let updates = Updates { terms, plan, data };
        match self.owes_full_update {
            true => updates.full(context.now).map(Some),
            false => updates.changes(&self.pending, self.patch_id, self.has_lost_changes),
        }
    }

    fn send_update<D>(&mut self, update: Option<Notification>, context: &mut Context<'_, D>) {
        self.pending = Pending::default();
        let Some(update) = update else {
            return;
        };
        self.patch_id = match self.owes_full_update {
            true => 0,
            false => self.patch_id.wrapping_add(1),
        };
        (self.owes_full_update, self.has_lost_changes) = (false, false);
        self.last_update = Some(context.now);
        self.sent = self.sent.wrapping_add(1);
        context.send(&self.to, update);
    }
}
