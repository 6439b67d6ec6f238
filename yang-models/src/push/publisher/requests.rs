//! The RPCs. A caller sends the reply before it takes further messages for that session.

use std::time::SystemTime;

use yang_runtime::Document;

use super::access::Permit;
use super::feed::State;
use super::lifecycle::Ending;
use super::options::FIRST_DYNAMIC_ID;
use super::parameter::REPLAY_START_TIME;
use super::plan::Plan;
use super::recipient::Recipient;
use super::refusal::{Reason, Refusal};
use super::state::Publisher;
use super::subscription::Subscription;
use super::terms::{self, Source, Terms, check_typed, is_stream};
use super::time::Time;
use super::update::{Sample, Updates};
use crate::Notification;
use crate::Rpc;
use crate::ietf_subscribed_notifications as sn;
use crate::ietf_yang_push::resync_subscription;
use crate::ietf_yp_notification::enable_notif_envelope;
use crate::netconf::{Reply, Request, RpcError};
use sn::{delete_subscription, establish_subscription, kill_subscription, modify_subscription};

use establish_subscription::Output as Established;

impl<D: Document> Publisher<D> {
    /// Answers a NETCONF request with the method for its operation.
    ///
    /// `kill-subscription` and `reset` reach beyond the session, so here they get `access-denied`.
    /// For a user who has the right, call [`kill`](Self::kill) and [`reset`](Self::reset). With
    /// [access control](super::PublisherOptions::access_control), `enable-notif-envelope` gets it
    /// too, unless the session's [rights](super::Rights::may_switch_envelope) allow it.
    pub fn answer(
        &mut self,
        session: u32,
        request: &Request,
        now: SystemTime,
    ) -> Reply<Established> {
        let ok = |()| Reply::ok();
        let refuse = |reason, why| Err(Refusal::new(reason, why).plain(&request.operation));
        let reply = match &request.operation {
            Rpc::EstablishSubscription(input) => {
                self.establish(session, input, now).map(Reply::new)
            }
            Rpc::ModifySubscription(input) => self.modify(session, input, now).map(ok),
            Rpc::DeleteSubscription(input) => self.delete(session, input, now).map(ok),
            Rpc::ResyncSubscription(input) => self.resync(session, input, now).map(ok),
            Rpc::EnableNotifEnvelope(input) => {
                let permit = self.access.permit(&Recipient::Session(session));
                match permit
                    .rights()
                    .is_none_or(|rights| rights.may_switch_envelope())
                {
                    true => self.enable_envelope(input, now).map(ok),
                    false => refuse(
                        Reason::AccessDenied,
                        "the session may not switch the envelope",
                    ),
                }
            }
            Rpc::KillSubscription(_) | Rpc::Reset(_) => {
                refuse(Reason::AccessDenied, "this is for an administrator")
            }
            _ => refuse(Reason::NotSupported, "this is not about subscriptions"),
        };
        reply.unwrap_or_else(Reply::error).answering(request)
    }

    /// `establish-subscription`.
    ///
    /// # Errors
    ///
    /// If the terms cannot be served or a limit is reached, with hints where there are any.
    pub fn establish(
        &mut self,
        session: u32,
        request: &establish_subscription::Input,
        now: SystemTime,
    ) -> Result<Established, RpcError> {
        use establish_subscription::input::UpdateTrigger;
        use establish_subscription::input::update_trigger::on_change::on_change::ExcludedSelfChange;

        let now = self.catch_up(now);
        let mut id = self.next_id;
        while self.subscriptions.contains_key(&id) || self.dormant.contains_key(&id) {
            id = id_after(id);
        }
        let terms = terms::established(id, request);
        let feed = self.feed(Recipient::Session(session), &terms);
        let plan = check_typed(request).and_then(|()| self.check_room(session));
        let plan = plan.and_then(|()| self.plan_request(&terms, &feed.permit, true, now));
        let plan = plan.and_then(|plan| self.check_start(session, &terms, plan, now));
        let plan = plan.map_err(|refusal| refusal.of_establish(request, is_stream(&terms)))?;

        self.next_id = id_after(id);
        let mut reply = Established::new(id);
        if let (Source::Stream(name), Some(asked)) = (&plan.source, plan.replay_from) {
            let earliest = self.streams[name].log.as_ref().map(|log| log.start());
            reply.replay_start_time_revision =
                earliest.filter(|&time| time > asked).map(Time::date);
        }
        let mut subscription = Subscription::new(terms, plan, Some(session), now);
        subscription.feeds.push(feed);
        subscription.excludes_self = matches!(&request.update_trigger,
            Some(UpdateTrigger::OnChange(on_change))
                if on_change.excluded_self_change == Some(ExcludedSelfChange::Enable));
        self.start(subscription, now);
        Ok(reply)
    }

    /// `modify-subscription`. What the request leaves out stays as it is.
    ///
    /// # Errors
    ///
    /// If the session has no such subscription, or the new terms cannot be served.
    pub fn modify(
        &mut self,
        session: u32,
        request: &modify_subscription::Input,
        now: SystemTime,
    ) -> Result<(), RpcError> {
        use modify_subscription::input::update_trigger::on_change::on_change::ExcludedSelfChange;
        use modify_subscription::input::{Target, UpdateTrigger};

        let (id, now) = (request.id, self.catch_up(now));
        let old = self.owned(session, id, Reason::NoSuchSubscription);
        let has_stream = matches!(request.target, Some(Target::Stream(_)));
        let old = old.map_err(|refusal| refusal.of_modify(request, has_stream))?;
        let refused = |refusal: Refusal| refusal.of_modify(request, is_stream(&old.terms));
        check_typed(request).map_err(refused)?;
        let terms = terms::modified(&old.terms, request).map_err(refused)?;
        let is_other_data = terms.target != old.terms.target
            || terms::on_change(&terms).is_some() != terms::on_change(&old.terms).is_some();
        let plan = self.plan_request(&terms, &old.feeds[0].permit, is_other_data, now);
        let plan = plan.map_err(refused)?;

        self.amend(terms, plan, false, now);
        if let Some(UpdateTrigger::OnChange(on_change)) = &request.update_trigger
            && let Some(switch) = on_change.excluded_self_change
            && let Some(subscription) = self.subscriptions.get_mut(&id)
        {
            subscription.excludes_self = switch == ExcludedSelfChange::Enable;
        }
        let to = Recipient::Session(session);
        self.outboxes.stop_waiting(&to, id);
        self.serve(id, now);
        // The reply says that it is active (RFC 8639 section 2.4.3), so say again if it is not.
        self.for_each_feed(id, now, |feed, context| {
            let last = context
                .outboxes
                .queued(&to)
                .rfind(|queued| queued.id() == id);
            let is_told = last
                .is_some_and(|last| matches!(last.body(), Notification::SubscriptionSuspended(_)));
            if feed.state != State::Active && !is_told {
                let otherwise = sn::SubscriptionSuspendedReason::InsufficientResources;
                feed.suspend(context.hold.cloned().unwrap_or(otherwise), context);
            }
        });
        Ok(())
    }

    /// `delete-subscription`. Its messages that are still queued are withdrawn.
    ///
    /// # Errors
    ///
    /// If the session has no such subscription.
    pub fn delete(
        &mut self,
        session: u32,
        request: &delete_subscription::Input,
        now: SystemTime,
    ) -> Result<(), RpcError> {
        let (id, now) = (request.id, self.catch_up(now));
        let owned = self.owned(session, id, Reason::NoSuchSubscription);
        owned.map_err(|refusal| refusal.of_delete(request))?;
        self.end(id, Ending::Silent, now);
        let to = Recipient::Session(session);
        self.outboxes.withdraw(&to, |queued| queued.id() == id);
        self.wake(&to, now);
        Ok(())
    }

    /// `kill-subscription`, which ends that of any session. The caller checks the user's right.
    ///
    /// # Errors
    ///
    /// If there is no such dynamic subscription.
    pub fn kill(
        &mut self,
        request: &kill_subscription::Input,
        now: SystemTime,
    ) -> Result<(), RpcError> {
        let (id, now) = (request.id, self.catch_up(now));
        if (self.subscriptions.get(&id)).is_none_or(|subscription| subscription.session.is_none()) {
            let why = format!("there is no dynamic subscription {id}");
            return Err(Refusal::new(Reason::NoSuchSubscription, why)
                .at("id")
                .of_delete(request));
        }
        let reason = sn::SubscriptionTerminatedReason::NoSuchSubscription;
        self.end(id, Ending::Terminated(reason), now);
        Ok(())
    }

    /// `resync-subscription`: a `push-update` follows.
    ///
    /// # Errors
    ///
    /// If the session has no such subscription, if that is not on-change, or if the data is too big.
    pub fn resync(
        &mut self,
        session: u32,
        request: &resync_subscription::Input,
        now: SystemTime,
    ) -> Result<(), RpcError> {
        let (id, now) = (request.id, self.catch_up(now));
        let owned = self.owned(session, id, Reason::NoSuchSubscriptionResync);
        let checked = owned.and_then(|subscription| match terms::on_change(&subscription.terms) {
            Some(_) => {
                let Subscription {
                    terms, plan, feeds, ..
                } = subscription;
                self.check_full_update(terms, plan, &feeds[0].permit, now)
            }
            None => Err(Refusal::new(
                Reason::OnChangeSyncUnsupported,
                "the subscription is not on-change",
            )),
        });
        checked.map_err(|refusal| refusal.at("id").of_resync(request))?;
        self.for_each_feed(id, now, |feed, _| {
            (feed.owes_full_update, feed.last_update) = (true, None);
        });
        self.serve(id, now);
        Ok(())
    }

    /// `enable-notif-envelope`: sets the header of all messages that are taken from now on. If that
    /// is a change, configured subscriptions start again. The caller checks the user's right.
    ///
    /// # Errors
    ///
    /// If it is a change while there is a dynamic subscription, or if the capabilities that the
    /// publisher was given deny the envelope.
    pub fn enable_envelope(
        &mut self,
        request: &enable_notif_envelope::Input,
        now: SystemTime,
    ) -> Result<(), RpcError> {
        let now = self.catch_up(now);
        let refuse = |refusal: Refusal| refusal.at("enable-notification-envelope").plain(request);
        check_typed(request).map_err(|refusal| refusal.plain(request))?;
        let is_enabled = request.enable_notification_envelope_or_default();
        if is_enabled == self.stamp.is_enabled {
            return Ok(());
        }
        if !self.offer.has_envelope() {
            let why = "the publisher does not offer the envelope";
            return Err(refuse(Refusal::new(Reason::NotSupported, why)));
        }
        if !self.sessions.is_empty() {
            let why = "the header cannot change while there is a dynamic subscription";
            return Err(refuse(Refusal::new(Reason::EnvelopeInUse, why)));
        }
        self.stamp.is_enabled = is_enabled;
        for id in self.ids() {
            self.for_each_feed(id, now, |feed, context| feed.restart(context.terms));
            self.serve(id, now);
        }
        Ok(())
    }

    /// The answer is the same whether the id is unknown or someone else's.
    fn owned(&self, session: u32, id: u32, reason: Reason) -> Result<&Subscription, Refusal> {
        let found = self.subscriptions.get(&id);
        let found = found.filter(|subscription| subscription.session == Some(session));
        let why = || format!("the session has no subscription {id}");
        found.ok_or_else(|| Refusal::new(reason, why()).at("id"))
    }

    fn check_room(&self, session: u32) -> Result<(), Refusal> {
        self.check_total()?;
        let own = self.sessions.get(&session).map_or(0, |ids| ids.len());
        let why = if own >= self.limits.subscriptions_per_session {
            "the session has as many subscriptions as it may"
        } else if self.outboxes.is_full(&Recipient::Session(session)) {
            "the session's queue of messages is full"
        } else {
            return Ok(());
        };
        Err(Refusal::new(Reason::InsufficientResources, why))
    }

    /// What holds only for a new subscription.
    fn check_start(
        &self,
        session: u32,
        terms: &Terms,
        plan: Plan,
        now: Time,
    ) -> Result<Plan, Refusal> {
        if plan.replay_from.is_some_and(|start| start >= now) {
            let why = "the replay-start-time is not in the past";
            return Err(Refusal::new(Reason::InvalidValue, why).at(REPLAY_START_TIME));
        }
        // A session is one TCP connection, which has one DSCP (RFC 8639 section 2.3).
        let dscp = |terms: &Terms| terms.dscp.map_or(0, u8::from);
        let other = self.sessions.get(&session).and_then(|ids| ids.first());
        match other.map(|id| dscp(&self.subscriptions[id].terms)) {
            Some(in_use) if in_use != dscp(terms) => {
                let why = format!("the messages of this session have the DSCP {in_use}");
                Err(Refusal::new(Reason::DscpUnavailable, why).in_terms(terms))
            }
            _ => Ok(plan),
        }
    }

    /// With `may_sync`, an on-change subscription starts with a full update if its terms say so.
    fn plan_request(
        &self,
        terms: &Terms,
        permit: &Permit,
        may_sync: bool,
        now: Time,
    ) -> Result<Plan, Refusal> {
        if let Some(Source::Stream(name)) = terms::source(terms)
            && !permit.subscribes(&name)
        {
            let why = "the session may not subscribe to this stream";
            return Err(Refusal::new(Reason::AccessDenied, why).at("stream"));
        }
        let plan = self
            .plan(terms)
            .map_err(|refusal| refusal.in_terms(terms))?;
        let (earliest, why) = match plan.replay_from {
            Some(start) => (start, "the stop-time is not after the replay-start-time"),
            None => (now, "the stop-time is not in the future"),
        };
        if plan.stop.is_some_and(|stop| stop <= earliest) {
            return Err(Refusal::new(Reason::InvalidValue, why).at("stop-time"));
        }
        if terms::periodic(terms).is_some() || (may_sync && terms::syncs_on_start(terms)) {
            let checked = self.check_full_update(terms, &plan, permit, now);
            checked.map_err(|refusal| refusal.in_terms(terms))?;
        }
        Ok(plan)
    }

    fn check_full_update(
        &self,
        terms: &Terms,
        plan: &Plan,
        permit: &Permit,
        now: Time,
    ) -> Result<(), Refusal> {
        if let Source::Datastore(name) = &plan.source
            && let Some(store) = self.store(name)
        {
            Updates::new(terms, plan, store, permit).full(Sample::whole(now))?;
        }
        Ok(())
    }
}

fn id_after(id: u32) -> u32 {
    id.checked_add(1).unwrap_or(FIRST_DYNAMIC_ID)
}
