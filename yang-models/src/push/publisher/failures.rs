//! What the agent says when it cannot keep the terms of subscriptions (RFC 8641 sections 3.4 and
//! 3.11.1).

use std::time::SystemTime;

use yang_runtime::{Document, Error, ErrorKind, Locator, Path, Result};

use super::lifecycle::Ending;
use super::state::{Publisher, no_datastore};
use super::terms;
use crate::ietf_datastores::Datastore;
use crate::ietf_subscribed_notifications as sn;

impl<D: Document, N: Document> Publisher<D, N> {
    /// Says that the data at and below `path` may be missing or stale, as when a line card does not
    /// answer. Until [`mark_complete`](Self::mark_complete), each update that could have such data
    /// has `incomplete-update`. On-change subscriptions get one for that purpose.
    ///
    /// # Errors
    ///
    /// If there is no such datastore, or its schema has no node at `path`.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// let path = "/ietf-interfaces:interfaces/interface=eth1".parse()?;
    /// publisher.mark_incomplete(&Operational, &path, now)?;
    ///
    /// let message = publisher.take(&Recipient::Session(1), now).unwrap().message;
    /// assert!(message.to_json()?.contains("incomplete-update"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mark_incomplete(
        &mut self,
        datastore: &Datastore,
        path: &Path,
        now: SystemTime,
    ) -> Result<()> {
        self.set_gap(datastore, path, true, now)
    }

    /// Takes back [`mark_incomplete`](Self::mark_incomplete) for the same `path`, once the data has
    /// been put right. On-change subscriptions with `sync-on-start` get a `push-update`.
    ///
    /// # Errors
    ///
    /// As for [`mark_incomplete`](Self::mark_incomplete).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// let path = "/ietf-interfaces:interfaces/interface=eth1".parse()?;
    /// publisher.mark_incomplete(&Operational, &path, now)?;
    /// publisher.mark_complete(&Operational, &path, now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-change-update", "push-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mark_complete(
        &mut self,
        datastore: &Datastore,
        path: &Path,
        now: SystemTime,
    ) -> Result<()> {
        self.set_gap(datastore, path, false, now)
    }

    /// Suspends a subscription for all its receivers, until [`resume`](Self::resume).
    ///
    /// # Errors
    ///
    /// If there is no such subscription, or it is not valid.
    ///
    /// # Example
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::ietf_subscribed_notifications::SubscriptionSuspendedReason;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// publisher.suspend(id, SubscriptionSuspendedReason::InsufficientResources, now)?;
    /// let in_a_minute = now + Duration::from_secs(60);
    /// assert_eq!(
    ///     take_names(&mut publisher, &Recipient::Session(1), in_a_minute),
    ///     ["subscription-suspended"]
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn suspend(
        &mut self,
        id: u32,
        reason: sn::SubscriptionSuspendedReason,
        now: SystemTime,
    ) -> Result<()> {
        self.set_hold(id, Some(reason), now)
    }

    /// Lets a subscription go on after [`suspend`](Self::suspend), with all the changes that it has
    /// missed. A configured one that was [terminated](Self::terminate) starts again if it is valid.
    ///
    /// # Errors
    ///
    /// If there is no such subscription, or it is not valid.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::ietf_subscribed_notifications::SubscriptionSuspendedReason;
    /// use yang_models::push::publisher::{Origin, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// # let changes = yang_doc_setup::changes();
    /// // `changes` deletes the interface eth1.
    /// publisher.suspend(id, SubscriptionSuspendedReason::InsufficientResources, now)?;
    /// publisher.edit(&Operational, &changes, Origin::system(now), now)?;
    /// publisher.resume(id, now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["subscription-suspended", "subscription-resumed", "push-change-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume(&mut self, id: u32, now: SystemTime) -> Result<()> {
        if let Some(dormant) = self.dormant.get_mut(&id) {
            dormant.is_final = false;
            let terms = dormant.terms.clone();
            // If it is still invalid, the next line says so.
            drop(self.review_configured(terms, now.into()));
        }
        self.set_hold(id, None, now)
    }

    /// Ends a subscription with `subscription-terminated`. A configured one is `invalid` until its
    /// configuration changes, or until [`resume`](Self::resume).
    ///
    /// # Errors
    ///
    /// If there is no such subscription, or it is not valid.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::SubscriptionTerminatedReason;
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// publisher.terminate(id, SubscriptionTerminatedReason::DatastoreNotSubscribable, now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["subscription-terminated"]);
    /// assert!(publisher.resume(id, now).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn terminate(
        &mut self,
        id: u32,
        reason: sn::SubscriptionTerminatedReason,
        now: SystemTime,
    ) -> Result<()> {
        if !self.subscriptions.contains_key(&id) {
            return Err(no_subscription(id));
        }
        self.end(id, Ending::Terminated(reason), now.into());
        if let Some(dormant) = self.dormant.get_mut(&id) {
            dormant.is_final = true;
        }
        self.advance(now);
        Ok(())
    }

    fn set_hold(
        &mut self,
        id: u32,
        hold: Option<sn::SubscriptionSuspendedReason>,
        now: SystemTime,
    ) -> Result<()> {
        let subscription = self.subscriptions.get_mut(&id);
        subscription.ok_or_else(|| no_subscription(id))?.hold = hold;
        self.serve(id, now.into());
        self.advance(now);
        Ok(())
    }

    fn set_gap(
        &mut self,
        datastore: &Datastore,
        path: &Path,
        is_open: bool,
        now: SystemTime,
    ) -> Result<()> {
        let mut stores = self.stores.iter_mut();
        let store = stores.find(|store| store.name == *datastore);
        let store = store.ok_or_else(|| no_datastore(datastore))?;
        let path = Locator::new(store.data.document_type(), path)?.path();
        if store.gaps.contains(&path) != is_open {
            store.gaps.retain(|gap| *gap != path);
            store.gaps.extend(is_open.then(|| path.clone()));
            for id in store.index.concerned(&path) {
                self.for_each_feed(id, now.into(), |feed, context| match is_open {
                    _ if !(feed.has_started() && feed.permit.covers(&path)) => {}
                    true => feed.has_lost_changes = true,
                    false => feed.owes_full_update |= terms::syncs_on_start(context.terms),
                });
                self.serve(id, now.into());
            }
        }
        self.advance(now);
        Ok(())
    }
}

fn no_subscription(id: u32) -> Error {
    let reason = format!("there is no valid subscription {id}");
    Error::new(ErrorKind::InvalidValue, reason)
}
