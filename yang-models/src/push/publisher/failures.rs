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
