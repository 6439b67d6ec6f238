//! A *feed* is the state of one subscription towards one of its receivers (RFC 8639 sections 2.4.1
//! and 2.5.1).
//!
//! A full queue takes at most one `subscription-suspended` and one closing message for each feed.
//! All else waits here, so a receiver that never reads costs a bounded amount of memory.

use yang_runtime::{Document, Result};

use super::access::Permit;
use super::delta::Delta;
use super::outbox::{Outboxes, Queued};
use super::pending::Pending;
use super::plan::Plan;
use super::recipient::Recipient;
use super::refusal::Refusal;
use super::sources::{Log, Store};
use super::terms::{self, Source, Terms};
use super::time::{Time, centiseconds};
use super::update::{Sample, Updates};
use crate::Notification;
use crate::ietf_subscribed_notifications as sn;
use sn::SubscriptionSuspendedReason as Why;
use sn::SubscriptionTerminatedReason as Ended;

pub(super) struct Feed {
    pub(super) to: Recipient,
    pub(super) permit: Permit,
    pub(super) state: State,
    /// The receiver takes the subscription to exist, and so must be told of its end.
    pub(super) is_known: bool,
    /// The terms have changed since the receiver was last told of them.
    pub(super) owes_modified: bool,
    /// A `push-update` is due, which makes pending changes needless.
    pub(super) owes_full_update: bool,
    pub(super) pending: Pending,
    /// An `incomplete-update` is due.
    pub(super) has_lost_changes: bool,
    /// When the last update was put together, which starts a dampening period.
    pub(super) last_update: Option<Time>,
    pub(super) patch_id: u32,
    pub(super) replay: Replay,
    /// The position in the stream's log of the first event that it has yet to deal with.
    pub(super) next_event: Option<u64>,
    pub(super) sent: u64,
    pub(super) excluded: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// Its `subscription-started` has yet to be queued.
    Connecting,
    Active,
    Suspended {
        since: Time,
    },
    /// It was given up, and waits for a reset or a connection.
    Disconnected,
}

/// How far a feed is with the events of the past.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Replay {
    /// It has yet to start, if the terms ask for one.
    Due,
    /// `replay-completed` is due at this position of the log.
    Until(u64),
    /// It reads the events that came during the replay.
    CatchingUp,
    /// It takes events as they come.
    Over,
}

/// What a feed needs of its subscription and publisher.
pub(super) struct Context<'a, D> {
    pub(super) terms: &'a Terms,
    pub(super) plan: &'a Plan,
    /// `None` for a stream.
    pub(super) store: Option<&'a Store<D>>,
    pub(super) log: Option<&'a Log>,
    /// Why the agent has suspended the subscription, if it has.
    pub(super) hold: Option<&'a Why>,
    /// How the data for a full update was obtained. `None` if the agent has to be asked for it.
    pub(super) sample: Option<Sample>,
    pub(super) outboxes: &'a mut Outboxes,
    pub(super) now: Time,
}

impl<D> Context<'_, D> {
    pub(super) fn send(&mut self, to: &Recipient, body: Notification) {
        (self.outboxes).push(to, Queued::new(self.terms, body, self.now));
    }
}

impl Feed {
    pub(super) fn new(to: Recipient, permit: Permit, terms: &Terms) -> Self {
        // The reply starts a dynamic subscription.
        let is_known = matches!(to, Recipient::Session(_));
        Self {
            to,
            permit,
            state: match is_known {
                true => State::Active,
                false => State::Connecting,
            },
            is_known,
            owes_modified: false,
            owes_full_update: terms::syncs_on_start(terms),
            pending: Pending::default(),
            has_lost_changes: false,
            last_update: None,
            patch_id: 0,
            replay: Replay::Due,
            next_event: None,
            sent: 0,
            excluded: 0,
        }
    }

    pub(super) fn restart(&mut self, terms: &Terms) {
        *self = Self {
            is_known: self.is_known,
            next_event: self.next_event,
            sent: self.sent,
            excluded: self.excluded,
            ..Self::new(self.to.clone(), self.permit.clone(), terms)
        };
    }

    /// Starts again, and withdraws the messages that the agent has not taken yet.
    pub(super) fn reset<D>(&mut self, context: &mut Context<'_, D>) {
        let id = context.terms.id;
        let withdrawn = (context.outboxes).withdraw(&self.to, |queued| queued.id() == id);
        let unsent = withdrawn.iter().find_map(|queued| queued.position);
        self.next_event = unsent.or(self.next_event);
        context.outboxes.stop_waiting(&self.to, id);
        self.restart(context.terms);
    }

    pub(super) fn has_started(&self) -> bool {
        matches!(self.state, State::Active | State::Suspended { .. })
    }

    /// Whether it needs to know of changes.
    pub(super) fn follows_changes(&self) -> bool {
        self.has_started() && !self.owes_full_update
    }

    /// Notes what has changed in its view, unless `limit` nodes are noted already.
    pub(super) fn record<D>(
        &mut self,
        delta: &Result<Delta>,
        observed: Time,
        limit: usize,
        context: &mut Context<'_, D>,
    ) {
        match delta {
            _ if !self.follows_changes() => {}
            Ok(delta) if delta.is_empty() => {}
            // No patch can have the whole datastore as a target.
            Ok(delta) if delta.iter().any(|(path, _)| path.steps().is_empty()) => {
                self.lose_changes(context.terms);
            }
            Ok(_) if self.pending.len() >= limit => self.lose_changes(context.terms),
            Ok(delta) => self.pending.record(delta, observed),
            Err(_) => {
                self.lose_changes(context.terms);
                if self.state == State::Active {
                    self.suspend(Why::InsufficientResources, context);
                }
            }
        }
        self.limit_pending(context);
    }

    /// Makes up for changes that could not be recorded, as RFC 8641 section 3.11.1 says.
    pub(super) fn lose_changes(&mut self, terms: &Terms) {
        match terms::syncs_on_start(terms) {
            true => (self.pending, self.owes_full_update) = (Pending::default(), true),
            false => self.has_lost_changes = true,
        }
    }

    fn limit_pending<D>(&mut self, context: &mut Context<'_, D>) {
        if !(context.outboxes).may_hold(&self.to, context.terms.id, self.pending.bytes()) {
            self.pending = Pending::default();
            self.lose_changes(context.terms);
        }
    }

    /// When the dampening period ends, if an update waits for that.
    pub(super) fn dampened_until(&self, terms: &Terms) -> Option<Time> {
        let period = terms::on_change(terms)?.dampening_period_or_default();
        let last = self.last_update.filter(|_| period > 0 && self.has_news())?;
        Some(last.after(centiseconds(period)))
    }

    fn has_news(&self) -> bool {
        self.owes_full_update || self.has_lost_changes || !self.pending.is_empty()
    }

    /// Sends all that is due, as far as there is room. Gives whether it needs data from the agent.
    pub(super) fn serve<D: Document>(&mut self, context: &mut Context<'_, D>) -> bool {
        if !self.can_go_on(context) {
            return false;
        }
        let is_full = context.outboxes.is_full(&self.to);
        let is_suspended = matches!(self.state, State::Suspended { .. });
        let dampened = self.dampened_until(context.terms);
        let is_due = self.has_news() && dampened.is_none_or(|until| until <= context.now);
        let is_copy_due = is_due && self.owes_full_update;
        if is_full && (self.owes_modified || is_copy_due) {
            self.suspend(Why::UnsupportableVolume, context);
            return false;
        }
        let outcome = match is_due {
            true => self.assemble(context),
            false => Outcome::Nothing,
        };
        match outcome {
            Outcome::Update(_) if is_full => self.suspend(Why::UnsupportableVolume, context),
            Outcome::Update(update) => {
                self.activate(context);
                self.send_update(*update, context);
            }
            Outcome::NeedsData => {
                if !is_suspended {
                    self.activate(context);
                }
                return true;
            }
            Outcome::Failed(_) if is_suspended => {}
            Outcome::Failed(refusal) => {
                self.activate(context);
                self.suspend(refusal.of_suspension(), context);
            }
            Outcome::Nothing => {
                self.activate(context);
                if is_due {
                    self.pending = Pending::default();
                }
                self.replay(context);
            }
        }
        false
    }

    /// Whether it may send now. If not, this has suspended it, ended it, or made it wait for room
    /// in the queue.
    fn can_go_on<D>(&mut self, context: &mut Context<'_, D>) -> bool {
        let id = context.terms.id;
        if let Source::Stream(name) = &context.plan.source
            && !self.permit.subscribes(name)
        {
            self.disconnect(Ended::StreamUnavailable, context);
        }
        if self.state == State::Disconnected || context.outboxes.is_blocked(&self.to, id) {
            return false;
        }
        if context.outboxes.is_full(&self.to) && self.state != State::Active {
            context.outboxes.wait(&self.to, id);
            self.limit_pending(context);
            return false;
        }
        let Some(reason) = context.hold else {
            return true;
        };
        if self.state == State::Connecting {
            self.activate(context);
        }
        if self.state == State::Active {
            self.suspend(reason.clone(), context);
        }
        false
    }

    pub(super) fn suspend<D>(&mut self, reason: Why, context: &mut Context<'_, D>) {
        let id = context.terms.id;
        if context.outboxes.is_full(&self.to) {
            context.outboxes.wait(&self.to, id);
            self.limit_pending(context);
        }
        self.state = State::Suspended { since: context.now };
        let notice = sn::SubscriptionSuspended::new(id, reason);
        context.send(&self.to, Notification::SubscriptionSuspended(notice));
    }

    /// Ends the subscription for this receiver alone.
    pub(super) fn disconnect<D>(&mut self, reason: Ended, context: &mut Context<'_, D>) {
        if self.is_known {
            context.send(&self.to, terminated(context.terms.id, reason));
        }
        (self.state, self.is_known) = (State::Disconnected, false);
        self.pending = Pending::default();
    }

    /// Tells the receiver that it starts, has other terms or goes on.
    pub(super) fn activate<D>(&mut self, context: &mut Context<'_, D>) {
        let started = || context.plan.started(context.terms);
        let notice = match (self.state, self.owes_modified) {
            (State::Connecting, _) => {
                Notification::SubscriptionStarted(self.with_replay_times(started(), context))
            }
            (_, true) => Notification::SubscriptionModified(terms::as_modified(started())),
            (State::Active, false) => return,
            _ => Notification::SubscriptionResumed(sn::SubscriptionResumed::new(context.terms.id)),
        };
        (self.state, self.owes_modified) = (State::Active, false);
        self.is_known = true;
        context.send(&self.to, notice);
    }

    /// The update that is due. Where a patch cannot be made, a full update or the flag
    /// `incomplete-update` stands in for it (RFC 8641 section 3.11.1).
    fn assemble<D: Document>(&mut self, context: &Context<'_, D>) -> Outcome {
        let Some(store) = context.store else {
            return Outcome::Nothing;
        };
        let updates = Updates::new(context.terms, context.plan, store, &self.permit);
        if self.owes_full_update {
            let update = context.sample.map(|sample| updates.full(sample).map(Some));
            return update.map_or(Outcome::NeedsData, Outcome::from);
        }
        let refusal = match updates.changes(&self.pending, self.patch_id, self.has_lost_changes) {
            Err(refusal) => refusal,
            patch => return patch.into(),
        };
        let syncs = terms::syncs_on_start(context.terms);
        let was_told = matches!(self.state, State::Suspended { .. });
        if (syncs || !was_told) && updates.full(Sample::whole(context.now)).is_err() {
            return Outcome::Failed(refusal);
        }
        self.pending = Pending::default();
        self.lose_changes(context.terms);
        match syncs {
            true => self.assemble(context),
            false => Updates::new(context.terms, context.plan, store, &self.permit)
                .changes(&self.pending, self.patch_id, true)
                .into(),
        }
    }

    fn send_update<D>(&mut self, update: Notification, context: &mut Context<'_, D>) {
        self.pending = Pending::default();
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

/// What came of putting an update together.
enum Outcome {
    Update(Box<Notification>),
    /// There is nothing to tell.
    Nothing,
    /// The agent has to supply the data first.
    NeedsData,
    Failed(Refusal),
}

impl From<Result<Option<Notification>, Refusal>> for Outcome {
    fn from(update: Result<Option<Notification>, Refusal>) -> Self {
        match update {
            Ok(Some(update)) => Self::Update(Box::new(update)),
            Ok(None) => Self::Nothing,
            Err(refusal) => Self::Failed(refusal),
        }
    }
}

pub(super) fn terminated(id: u32, reason: Ended) -> Notification {
    Notification::SubscriptionTerminated(sn::SubscriptionTerminated::new(id, reason))
}
