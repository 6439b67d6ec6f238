//! The datastores, and how their edits reach on-change subscriptions.

use std::collections::BTreeMap;
use std::time::SystemTime;

use yang_runtime::{Changes, Document, Path, Result, diff};

use super::delta::{Delta, Probe};
use super::feed::State;
use super::state::Publisher;
use super::state::no_datastore;
use super::time::Time;
use crate::ietf_datastores::Datastore;
use crate::ietf_subscribed_notifications::SubscriptionSuspendedReason;

/// Who made an edit, and when it was observed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    session: Option<u32>,
    observed: SystemTime,
}

impl Origin {
    /// An edit by a session, which `excluded-self-change` keeps from that session.
    pub fn session(session: u32, observed: SystemTime) -> Self {
        Self {
            session: Some(session),
            observed,
        }
    }

    /// A change that no session made, such as a link that goes down.
    pub fn system(observed: SystemTime) -> Self {
        Self {
            session: None,
            observed,
        }
    }
}

impl<D: Document> Publisher<D> {
    /// Applies changes to a datastore, all or none, and reports them to those whom they concern.
    /// The rules of the whole tree, such as `must`, are not checked.
    ///
    /// # Errors
    ///
    /// If there is no such datastore, if a value breaks a restriction of its leaf, and as for
    /// [`Changes::apply`].
    pub fn edit(
        &mut self,
        datastore: &Datastore,
        changes: &Changes,
        origin: Origin,
        now: SystemTime,
    ) -> Result<()> {
        let store = self
            .stores
            .iter_mut()
            .find(|store| store.name == *datastore);
        let store = store.ok_or_else(|| no_datastore(datastore))?;
        changes.validate_values(store.data.document_type())?;
        let undo = changes.apply_with_undo(&mut store.data)?;

        let mut touched = BTreeMap::<u32, Vec<&Path>>::new();
        for change in undo.iter().rev().filter(|_| !store.index.is_empty()) {
            for id in store.index.concerned(change.path()) {
                touched.entry(id).or_default().push(change.path());
            }
        }
        touched.retain(|id, _| {
            let subscription = &self.subscriptions[id];
            !(subscription.excludes_self && subscription.session == origin.session)
        });

        // No copy of the old data is kept: where it is needed, the edit is undone for a moment.
        let selection = |id: &u32| &self.subscriptions[id].plan.selection;
        let probes = touched.iter();
        let probes = probes.map(|(id, paths)| (id, Probe::new(selection(id), paths, &store.data)));
        let mut probes: Vec<_> = probes.collect();
        if !probes.is_empty() {
            let redo = undo.apply_with_undo(&mut store.data)?;
            let look_back = |(id, probe): (_, Result<Probe<D>>)| {
                (
                    id,
                    probe.and_then(|probe| probe.look_back(selection(id), &store.data)),
                )
            };
            probes = probes.into_iter().map(look_back).collect();
            redo.apply(&mut store.data)?;
        }
        let finish = |(id, probe): (&u32, Result<Probe<D>>)| {
            (
                *id,
                probe.and_then(|probe| probe.finish(selection(id), &store.data)),
            )
        };
        let deltas: Vec<_> = probes.into_iter().map(finish).collect();

        for (id, delta) in deltas {
            self.report(id, &delta, origin.observed.into(), now.into());
        }
        // Only now, so that an update which is due has this edit.
        self.advance(now);
        Ok(())
    }

    /// Like [`edit`](Self::edit), with the changes that `change` makes to the typed data. This
    /// copies and compares the whole datastore.
    ///
    /// # Errors
    ///
    /// If there is no such datastore, or a value breaks a restriction of its leaf. Nothing has
    /// changed then.
    pub fn edit_with(
        &mut self,
        datastore: &Datastore,
        change: impl FnOnce(&mut D),
        origin: Origin,
        now: SystemTime,
    ) -> Result<()> {
        let old = self.datastore(datastore);
        let old = old.ok_or_else(|| no_datastore(datastore))?;
        let mut new = old.clone();
        change(&mut new);
        self.edit(datastore, &diff(old, &new), origin, now)
    }

    fn report(&mut self, id: u32, delta: &Result<Delta>, observed: Time, now: Time) {
        if delta.as_ref().is_ok_and(Vec::is_empty) {
            return;
        }
        let limit = self.limits.pending_changes;
        self.for_each_feed(id, now, |feed, context| match delta {
            _ if !feed.has_started() || feed.owes_full_update => {}
            Ok(_) if feed.pending.len() >= limit => feed.lose_changes(context.terms),
            Ok(delta) => feed.pending.record(delta, observed),
            Err(_) => {
                feed.lose_changes(context.terms);
                if feed.state == State::Active {
                    feed.suspend(SubscriptionSuspendedReason::InsufficientResources, context);
                }
            }
        });
        self.serve(id, now);
    }
}
