//! The RPCs. A caller sends the reply before it takes further messages for that session.

use std::time::SystemTime;

use sn::{delete_subscription, establish_subscription, kill_subscription, modify_subscription};
use yang_runtime::Document;

use super::feed::State;
use super::lifecycle::Ending;
use super::options::FIRST_DYNAMIC_ID;
use super::parameter::REPLAY_START_TIME;
use super::recipient::Recipient;
use super::refusal::{Reason, Refusal};
use super::set::{URI, with_leaf};
use super::state::Publisher;
use super::subscription::Subscription;
use super::terms::{self, Source, check_typed, is_stream};
use super::time::Time;
use crate::Notification;
use crate::Rpc;
use crate::ietf_subscribed_notifications as sn;
use crate::ietf_yang_push::resync_subscription;
use crate::ietf_yp_notification::enable_notif_envelope;
use crate::netconf::{Reply, Request, RpcError};

pub(super) use establish_subscription::Output as Established;

impl<D: Document, N: Document> Publisher<D, N> {
    /// Answers a NETCONF request with the method for its operation.
    ///
    /// `kill-subscription` and `reset` reach beyond the session, so here they get `access-denied`.
    /// For a user who has the right, call [`kill`](Self::kill) and [`reset`](Self::reset). With
    /// [access control](super::PublisherOptions::access_control), `enable-notif-envelope` gets it
    /// too, unless the session's [rights](super::Rights::may_switch_envelope) allow it.
    ///
    /// ```
    /// use yang_models::netconf::Request;
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let request = Request::from_xml(
    ///     r#"<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///          <establish-subscription
    ///              xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications">
    ///            <stream>NETCONF</stream></establish-subscription></rpc>"#,
    /// )?;
    /// let reply = publisher.answer(1, &request, now);
    /// assert!(reply.to_xml()?.contains(">2147483648</id>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn answer(
        &mut self,
        session: u32,
        request: &Request,
        now: SystemTime,
    ) -> Reply<Established> {
        let reply = match self.dispatch(session, &request.operation, now) {
            Ok(output) => output.map_or_else(Reply::ok, Reply::new),
            Err(error) => Reply::error(error),
        };
        reply.answering(request)
    }

    pub(super) fn dispatch(
        &mut self,
        session: u32,
        operation: &Rpc,
        now: SystemTime,
    ) -> Result<Option<Established>, RpcError> {
        let ok = |()| None;
        let refuse = |reason, why| Err(Refusal::new(reason, why).plain(operation));
        match operation {
            Rpc::EstablishSubscription(input) => self.establish(session, input, now).map(Some),
            Rpc::ModifySubscription(input) => self.modify(session, input, now).map(ok),
            Rpc::DeleteSubscription(input) => self.delete(session, input, now).map(ok),
            Rpc::ResyncSubscription(input) => self.resync(session, input, now).map(ok),
            Rpc::EnableNotifEnvelope(input) if self.set.has_message("enable-notif-envelope") => {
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
            _ => Err(Refusal::of_other_operation().plain(operation)),
        }
    }

    /// `establish-subscription`: starts a dynamic subscription for `session`. The output has its
    /// id. Send the reply before you take the session's further messages.
    ///
    /// # Errors
    ///
    /// If the terms cannot be served or a limit is reached, with hints where there are any.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let request = establish_subscription::Input::from_json(
    ///     r#"{"ietf-subscribed-notifications:establish-subscription": {
    ///         "ietf-yang-push:datastore": "ietf-datastores:operational",
    ///         "ietf-yang-push:periodic": {"period": 1000}}}"#,
    /// )?;
    /// let output = publisher.establish(1, &request, now)?;
    /// assert_eq!(output.id, 1 << 31);
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn establish(
        &mut self,
        session: u32,
        request: &establish_subscription::Input,
        now: SystemTime,
    ) -> Result<Established, RpcError> {
        self.establish_at(session, request, None, now)
    }

    /// With a `uri` it is a subscription over RESTCONF.
    pub(super) fn establish_at(
        &mut self,
        session: u32,
        request: &establish_subscription::Input,
        uri: Option<&str>,
        now: SystemTime,
    ) -> Result<Established, RpcError> {
        use establish_subscription::input::UpdateTrigger;
        use establish_subscription::input::update_trigger::on_change::on_change::ExcludedSelfChange;

        let now = self.catch_up(now);
        let mut id = self.next_id;
        while self.subscriptions.contains_key(&id) || self.dormant.contains_key(&id) {
            id = id_after(id);
        }
        let mut terms = terms::established(id, request);
        if !self.set.is_base() {
            terms.extra.clone_from(&request.extra);
            // The subscriber has no say in what the publisher states.
            terms.extra.retain_nodes(|node| {
                self.set
                    .has_member("establish-subscription", &node.name().to_string())
            });
        }
        if let Some(uri) = uri {
            terms.extra = with_leaf(&terms.extra, URI, uri)?;
        }
        let feed = self.feed(Recipient::Session(session), &terms);
        let plan = check_typed(request).and_then(|()| self.check_room(session));
        let plan = plan.and_then(|()| self.plan_request(&terms, &feed.permit, true, now));
        let plan = plan.and_then(|plan| {
            if plan.replay_from.is_some_and(|start| start >= now) {
                let why = "the replay-start-time is not in the past";
                return Err(Refusal::new(Reason::InvalidValue, why).at(REPLAY_START_TIME));
            }
            match uri {
                Some(_) => Ok(plan),
                None => self.check_dscp(session, &terms).map(|()| plan),
            }
        });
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
        subscription.is_restconf = uri.is_some();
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
    ///
    /// # Example
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::ietf_subscribed_notifications::modify_subscription;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// let mut request = modify_subscription::Input::new(id);
    /// request.stop_time = Some("2026-01-01T00:00:05Z".parse()?);
    /// publisher.modify(1, &request, now)?;
    /// assert_eq!(publisher.next_call(), Some(now + Duration::from_secs(5)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

        let is_restconf = old.is_restconf;
        self.amend(terms, plan, false, now);
        // The reply cannot show where in the stream the new terms begin (RFC 8650 section 3.4).
        self.for_each_feed(id, now, |feed, _| feed.owes_modified |= is_restconf);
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
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::delete_subscription;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// let request = delete_subscription::Input::new(id);
    /// assert!(publisher.delete(2, &request, now).is_err()); // it belongs to session 1
    /// publisher.delete(1, &request, now)?;
    /// assert!(publisher.subscriptions().subscription.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// `kill-subscription`: ends a dynamic subscription, whichever session it belongs to. The
    /// caller checks the user's right.
    ///
    /// # Errors
    ///
    /// If there is no such dynamic subscription.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::kill_subscription;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// publisher.kill(&kill_subscription::Input::new(id), now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["subscription-terminated"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_yang_push::resync_subscription;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// publisher.resync(1, &resync_subscription::Input::new(id), now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Style;
    /// use yang_models::ietf_yp_notification::enable_notif_envelope;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let request = enable_notif_envelope::Input {
    ///     enable_notification_envelope: Some(true),
    ///     ..Default::default()
    /// };
    /// publisher.enable_envelope(&request, now)?;
    /// publisher.establish(1, &periodic(), now)?;
    /// let header = publisher.take(&Recipient::Session(1), now).unwrap().message.header;
    /// assert_eq!(header.style, Style::Envelope);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// The session's subscription with this id. The refusal is the same whether the id is unknown
    /// or another session's, so that it tells nothing of other sessions.
    fn owned(&self, session: u32, id: u32, reason: Reason) -> Result<&Subscription, Refusal> {
        let found = self.subscriptions.get(&id);
        let found = found.filter(|subscription| subscription.session == Some(session));
        let why = || format!("the session has no subscription {id}");
        found.ok_or_else(|| Refusal::new(reason, why()).at("id"))
    }
}

fn id_after(id: u32) -> u32 {
    id.checked_add(1).unwrap_or(FIRST_DYNAMIC_ID)
}
