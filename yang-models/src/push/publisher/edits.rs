//! The datastores, and how their edits reach on-change subscriptions.

use std::collections::BTreeMap;
use std::time::SystemTime;

use yang_runtime::{Changes, Document, Path, Result, diff};

use super::delta::{Delta, Probe};
use super::selection::Lens;
use super::state::{Publisher, no_datastore};
use crate::ietf_datastores::Datastore;

/// Who made an edit, and when it was observed.
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::push::publisher::{Origin, Recipient};
/// use yang_runtime::Document;
///
/// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
/// // Session 1 has the on-change subscription `id`, and has got the full copy.
/// # let changes = yang_doc_setup::changes();
/// // `changes` deletes the interface eth1.
/// let observed = now - Duration::from_secs(2);
/// publisher.edit(&Operational, &changes, Origin::system(observed), now)?;
///
/// let json = publisher.take(&Recipient::Session(1), now).unwrap().message.to_json()?;
/// assert!(json.contains(r#""eventTime":"2026-01-01T00:00:00"#));
/// assert!(json.contains(r#"timestamp":"2025-12-31T23:59:58"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    session: Option<u32>,
    observed: SystemTime,
}

impl Origin {
    /// An edit by a session, which `excluded-self-change` keeps from that session.
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::push::publisher::{Origin, Recipient};
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// # let changes = yang_doc_setup::changes();
    /// // `changes` deletes the interface eth1.
    /// let request = establish_subscription::Input::from_json(
    ///     r#"{"ietf-subscribed-notifications:establish-subscription": {
    ///         "ietf-yang-push:datastore": "ietf-datastores:operational",
    ///         "ietf-yang-push:on-change": {"sync-on-start": false,
    ///             "ietf-yang-push-noti-filter:excluded-self-change": "enable"}}}"#,
    /// )?;
    /// publisher.establish(1, &request, now)?;
    /// publisher.establish(2, &request, now)?;
    /// publisher.edit(&Operational, &changes, Origin::session(1, now), now)?;
    /// assert_eq!(publisher.ready(), [Recipient::Session(2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn session(session: u32, observed: SystemTime) -> Self {
        Self {
            session: Some(session),
            observed,
        }
    }

    /// A change that no session made, such as a link that goes down.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::ietf_interfaces::interfaces::interface::OperStatus;
    /// use yang_models::push::publisher::{Origin, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// let link_down = |data: &mut Datastore| {
    ///     data.interfaces.interface.get_mut("eth0").unwrap().oper_status = Some(OperStatus::Down);
    /// };
    /// publisher.edit_with(&Operational, link_down, Origin::system(now), now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-change-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn system(observed: SystemTime) -> Self {
        Self {
            session: None,
            observed,
        }
    }
}

impl<D: Document, N: Document> Publisher<D, N> {
    /// Applies changes to a datastore, all or none, and reports them to those whom they concern.
    /// The rules of the whole tree, such as `must`, are not checked.
    ///
    /// # Errors
    ///
    /// If there is no such datastore, if a value breaks a restriction of its leaf, and as for
    /// [`Changes::apply`].
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::{Origin, Recipient};
    /// use yang_runtime::{Change, Changes, NodeValue};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// let path = "/ietf-interfaces:interfaces/interface=eth0/enabled".parse()?;
    /// let changes = Changes::from(vec![Change::replace(path, NodeValue::leaf(false))]);
    /// publisher.edit(&Operational, &changes, Origin::system(now), now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-change-update"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn edit(
        &mut self,
        datastore: &Datastore,
        changes: &Changes,
        origin: Origin,
        now: SystemTime,
    ) -> Result<()> {
        self.apply(datastore, changes, origin, now)?;
        // Only now, so that an update which is due has this edit.
        self.advance(now);
        Ok(())
    }

    pub(super) fn apply(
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

        // Without access control, the receivers of a subscription have one view.
        let views = if self.access.is_on() { usize::MAX } else { 1 };
        let mut probes = Vec::new();
        for (&id, paths) in &touched {
            let subscription = &self.subscriptions[&id];
            let feeds = subscription.feeds.iter().enumerate();
            for (index, feed) in feeds.filter(|feed| feed.1.follows_changes()).take(views) {
                let (selection, permit) = (&subscription.plan.selection, &feed.permit);
                let lens = Lens { selection, permit };
                probes.push(((id, index), lens, Probe::new(lens, paths, &store.data)));
            }
        }
        // No copy of the old data is kept: where it is needed, the edit is undone for a moment.
        if !probes.is_empty() {
            let redo = undo.apply_with_undo(&mut store.data)?;
            let earlier = probes.into_iter().map(|(feed, lens, probe)| {
                (
                    feed,
                    lens,
                    probe.and_then(|probe| probe.look_back(lens, &store.data)),
                )
            });
            probes = earlier.collect();
            redo.apply(&mut store.data)?;
        }
        let mut deltas = BTreeMap::<u32, Vec<(usize, Result<Delta>)>>::new();
        for ((id, index), lens, probe) in probes {
            let delta = probe.and_then(|probe| probe.finish(lens, &store.data));
            if !delta.as_ref().is_ok_and(Vec::is_empty) {
                deltas.entry(id).or_default().push((index, delta));
            }
        }

        let (limit, now) = (self.limits.pending_changes, now.into());
        for (&id, deltas) in &deltas {
            let mut indexes = 0..;
            self.for_each_feed(id, now, |feed, context| {
                let own = indexes.next();
                let delta = deltas
                    .iter()
                    .find(|delta| views == 1 || Some(delta.0) == own);
                if let Some((_, delta)) = delta {
                    feed.record(delta, origin.observed.into(), limit, context);
                }
            });
        }
        // A full update that was too big may fit now.
        for id in touched.into_keys() {
            let mut feeds = self.subscriptions[&id].feeds.iter();
            if deltas.contains_key(&id) || feeds.any(|feed| feed.owes_full_update) {
                self.serve(id, now);
            }
        }
        Ok(())
    }

    /// Like [`edit`](Self::edit), with the changes that `change` makes to the typed data. This
    /// copies and compares the whole datastore.
    ///
    /// # Errors
    ///
    /// If there is no such datastore, or a value breaks a restriction of its leaf. Nothing has
    /// changed then.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::{Origin, Recipient};
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::on_change());
    /// // Session 1 has the on-change subscription `id`, and has got the full copy.
    /// let unplug = |data: &mut Datastore| drop(data.interfaces.interface.remove("eth1"));
    /// publisher.edit_with(&Operational, unplug, Origin::system(now), now)?;
    ///
    /// let json = publisher.take(&Recipient::Session(1), now).unwrap().message.to_json()?;
    /// assert!(json.contains(r#""operation":"delete""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
}
