//! Configured subscriptions, stored filters, and all else that can make terms hold or fail.

use std::collections::HashSet;
use std::time::SystemTime;

use sn::SubscriptionTerminatedReason::NoSuchSubscription;
use sn::subscriptions::subscription::ConfiguredSubscriptionState as Validity;
use sn::subscriptions::subscription::receivers::receiver::reset;
use yang_runtime::Document;

use super::feed::{Feed, terminated};
use super::lifecycle::Ending;
use super::outbox::Queued;
use super::recipient::Recipient;
use super::refusal::{Reason, Refusal};
use super::state::{Dormant, Publisher};
use super::subscription::Subscription;
use super::terms::{Terms, is_stream};
use super::time::Time;
use crate::ietf_subscribed_notifications as sn;
use crate::netconf::RpcError;
use crate::push::ModuleVersion;

impl<D: Document, N: Document> Publisher<D, N> {
    /// Takes the whole of `/subscriptions` and `/filters` as they are now configured. Subscriptions
    /// start, are modified or end by how that differs from the last call.
    ///
    /// Gives the id of each one that is invalid, and why. It stays in the configuration, and starts
    /// if a later change lets it, unless a dynamic subscription has its id.
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::{Filters, Subscriptions};
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let subscriptions = Subscriptions::from_json(
    ///     r#"{"ietf-subscribed-notifications:subscriptions": {"subscription": [
    ///         {"id": 7, "stream": "NETCONF", "receivers": {"receiver": [{"name": "collector"}]}},
    ///         {"id": 8, "stream": "syslog", "receivers": {"receiver": [{"name": "collector"}]}}]}}"#,
    /// )?;
    /// let invalid = publisher.configure(&subscriptions, &Filters::default(), now);
    /// assert_eq!(invalid[0].0, 8); // there is no such stream
    ///
    /// let collector = Recipient::Configured("collector".into());
    /// assert_eq!(take_names(&mut publisher, &collector, now), ["subscription-started"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn configure(
        &mut self,
        subscriptions: &sn::Subscriptions,
        filters: &sn::Filters,
        now: SystemTime,
    ) -> Vec<(u32, RpcError)> {
        let now = self.catch_up(now);
        self.routes.clear();
        self.reconfigure(subscriptions, filters, now)
    }

    pub(super) fn reconfigure(
        &mut self,
        subscriptions: &sn::Subscriptions,
        filters: &sn::Filters,
        now: Time,
    ) -> Vec<(u32, RpcError)> {
        let wanted = &subscriptions.subscription;
        let filters_changed = self.filters != *filters;
        self.filters = filters.clone();
        for id in self.ids() {
            let subscription = &self.subscriptions[&id];
            if subscription.session.is_none() && !wanted.contains_key(id) {
                self.end(id, Ending::Terminated(NoSuchSubscription), now);
            } else if subscription.session.is_some() && filters_changed {
                self.review_dynamic(subscription.terms.clone(), now);
            }
        }
        self.dormant.retain(|id, _| wanted.contains_key(*id));
        let refusals = wanted.iter().filter_map(|terms| {
            let refusal = self.review_configured(terms.clone(), now).err()?;
            let error = refusal
                .in_terms(terms)
                .of_configured(terms.id, is_stream(terms));
            Some((terms.id, error))
        });
        refusals.collect()
    }

    /// The action `reset`: the receiver gets `subscription-started` again, and nothing that was
    /// queued for this subscription. The caller checks the user's right.
    ///
    /// # Errors
    ///
    /// If no valid configured subscription has that receiver.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::subscriptions::subscription;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::configured();
    /// // The receiver `collector` has the configured on-change subscription 7.
    /// let request = subscription::receivers::receiver::reset::Input::new(7, "collector".into());
    /// publisher.reset(&request, now)?;
    /// let names = take_names(&mut publisher, &Recipient::Configured("collector".into()), now);
    /// assert_eq!(names, ["subscription-started", "push-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reset(
        &mut self,
        request: &reset::Input,
        now: SystemTime,
    ) -> Result<reset::Output, RpcError> {
        let (id, now) = (request.subscription_id, self.catch_up(now));
        let name = request.receiver_name.clone();
        let (to, mut is_found) = (self.recipient(id, &name), false);
        self.for_feed(id, &to, now, |feed, context| {
            is_found = context.terms.receivers.receiver.contains_key(&name);
            if is_found {
                feed.reset(context);
            }
        });
        if !is_found {
            let why = format!("no valid subscription {id} has the receiver {name:.100?}");
            return Err(Refusal::new(Reason::NoSuchSubscription, why).plain(request));
        }
        self.serve(id, now);
        self.wake(&to, now);
        Ok(reset::Output::new(id, name, now.date()))
    }

    /// Sets the versions of modules, which at first are the revisions in the datastores' schema.
    ///
    /// A subscription that covers one of them gets `subscription-modified`, or ends if the version
    /// that it demands is no longer met.
    ///
    /// # Errors
    ///
    /// If a name, revision or label does not fit its YANG type. Nothing has changed then.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::push::ModuleVersion;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// publisher
    ///     .set_module_versions([ModuleVersion::new("ietf-interfaces", "2026-01-01")], now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names[0], "subscription-modified");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_module_versions(
        &mut self,
        modules: impl IntoIterator<Item = ModuleVersion>,
        now: SystemTime,
    ) -> yang_runtime::Result<()> {
        let now = self.catch_up(now);
        self.versions.set(modules)?;
        self.review_all(now);
        Ok(())
    }

    /// Judges each subscription anew, after a change of the publisher.
    pub(super) fn review_all(&mut self, now: Time) {
        let dormant = self
            .dormant
            .values()
            .map(|dormant| (dormant.terms.clone(), false));
        let running = self.ids().into_iter().map(|id| &self.subscriptions[&id]);
        let running = running
            .map(|subscription| (subscription.terms.clone(), subscription.session.is_some()));
        for (terms, is_dynamic) in running.chain(dormant).collect::<Vec<_>>() {
            match is_dynamic {
                true => self.review_dynamic(terms, now),
                // Its receivers and its state say that it is invalid.
                false => drop(self.review_configured(terms, now)),
            }
        }
    }

    pub(super) fn check_total(&self) -> Result<(), Refusal> {
        let why = "the publisher has as many subscriptions as it may";
        match self.subscriptions.len() < self.limits.subscriptions {
            true => Ok(()),
            false => Err(Refusal::new(Reason::InsufficientResources, why)),
        }
    }

    fn review_dynamic(&mut self, terms: Terms, now: Time) {
        let id = terms.id;
        match self.plan(&terms) {
            Ok(plan) => self.amend(terms, plan, true, now),
            Err(refusal) => self.end(id, Ending::Terminated(refusal.of_termination()), now),
        }
        self.serve(id, now);
    }

    pub(super) fn review_configured(&mut self, terms: Terms, now: Time) -> Result<(), Refusal> {
        let id = terms.id;
        if (self.dormant.get(&id)).is_some_and(|dormant| dormant.is_final && dormant.terms == terms)
        {
            return Ok(());
        }
        let owner = self
            .subscriptions
            .get(&id)
            .map(|subscription| subscription.session);
        let room = match owner {
            Some(Some(_)) => {
                let why = "a dynamic subscription has this id";
                return Err(Refusal::new(Reason::InsufficientResources, why));
            }
            Some(None) => Ok(()),
            None => self.check_total(),
        };
        let plan = match room.and_then(|()| self.plan(&terms)) {
            Ok(plan) => plan,
            Err(refusal) => {
                self.end(id, Ending::Terminated(refusal.of_termination()), now);
                let dormant = Dormant {
                    terms,
                    state: Validity::Invalid,
                    is_final: false,
                };
                self.dormant.insert(id, dormant);
                return Err(refusal);
            }
        };
        self.dormant.remove(&id);
        if owner.is_some() {
            self.set_receivers(&terms, now);
            self.amend(terms, plan, true, now);
            self.serve(id, now);
        } else {
            let feeds = self
                .recipients(&terms)
                .into_iter()
                .map(|to| self.feed(to, &terms));
            let feeds = feeds.collect();
            let mut subscription = Subscription::new(terms, plan, None, now);
            subscription.feeds = feeds;
            self.start(subscription, now);
        }
        Ok(())
    }

    pub(super) fn feed(&self, to: Recipient, terms: &Terms) -> Feed {
        let permit = self.access.permit(&to);
        Feed::new(to, permit, terms)
    }

    /// Ends the feeds that `terms` no longer has, and adds its new ones.
    fn set_receivers(&mut self, terms: &Terms, now: Time) {
        let Some(mut subscription) = self.subscriptions.remove(&terms.id) else {
            return;
        };
        let wanted = self.recipients(terms);
        let mut missing: HashSet<_> = wanted.iter().cloned().collect();
        let is_modified = subscription.terms != *terms;
        subscription.feeds.retain_mut(|feed| {
            if is_modified {
                // It has been found valid anew (RFC 8639 section 2.8).
                (feed.sent, feed.excluded) = (0, 0);
            }
            if missing.remove(&feed.to) {
                return true;
            }
            self.outboxes.stop_waiting(&feed.to, terms.id);
            if feed.is_known {
                let notice = terminated(terms.id, NoSuchSubscription);
                (self.outboxes).push(&feed.to, Queued::new(&subscription.terms, notice, now));
            }
            false
        });
        let added = wanted.into_iter().filter(|to| missing.contains(to));
        (subscription.feeds).extend(added.map(|to| self.feed(to, terms)));
        self.subscriptions.insert(terms.id, subscription);
    }

    /// Each once, though two receivers may refer to one instance.
    fn recipients(&self, terms: &Terms) -> Vec<Recipient> {
        let (receivers, mut seen) = (terms.receivers.receiver.iter(), HashSet::new());
        let all = receivers.map(|receiver| self.recipient(terms.id, &receiver.name));
        all.filter(|to| seen.insert(to.clone())).collect()
    }
}
