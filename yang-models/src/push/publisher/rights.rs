//! A change of what receivers may see (RFC 8641 section 3.9, RFC 8639 section 2.1).

use std::collections::{BTreeMap, BTreeSet};
use std::time::SystemTime;

use yang_runtime::{Document, DocumentType, Path, Position, ReadOptions, Result};

use super::access::Permit;
use super::delta;
use super::feed::State;
use super::log::is_event;
use super::outbox::Queued;
use super::recipient::Recipient;
use super::selection::Lens;
use super::state::Publisher;
use super::terms::{self, Source};
use super::time::Time;
use crate::Notification;
use crate::push::patch::Reader;

impl<D: Document, N: Document> Publisher<D, N> {
    /// Asks the [hook](super::PublisherOptions::access_control) anew for the rights of each
    /// receiver, as [`rights_changed_for`](Self::rights_changed_for) does for one.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    /// use yang_runtime::{Document, Path};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// static IS_LOCKED_DOWN: AtomicBool = AtomicBool::new(false);
    /// let rights_of = |_: &Recipient| {
    ///     let is_locked_down = IS_LOCKED_DOWN.load(Ordering::SeqCst);
    ///     move |_: &Path| !is_locked_down
    /// };
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).access_control(rights_of);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &on_change(), now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-update"]);
    ///
    /// IS_LOCKED_DOWN.store(true, Ordering::SeqCst);
    /// publisher.rights_changed(now);
    /// let json = publisher.take(&Recipient::Session(1), now).unwrap().message.to_json()?;
    /// assert!(json.contains(r#""operation":"delete""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rights_changed(&mut self, now: SystemTime) {
        let mut all = BTreeMap::<Recipient, Vec<u32>>::new();
        all.extend((self.outboxes.ready()).map(|to| (to.clone(), Vec::new())));
        for id in self.ids() {
            for feed in &self.subscriptions[&id].feeds {
                all.entry(feed.to.clone()).or_default().push(id);
            }
        }
        for (to, ids) in all {
            self.renew_permit(&to, &ids, now.into());
        }
        self.advance(now);
    }

    /// Asks the [hook](super::PublisherOptions::access_control) anew for the rights of one
    /// receiver.
    ///
    /// An on-change subscription gets a patch that deletes what the receiver may no longer read,
    /// and creates what it now may. A subscription to a stream that it may no longer use ends.
    /// Queued messages that the new rights forbid are withdrawn, and a `push-update` or
    /// `incomplete-update` makes up for them.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicU32, Ordering};
    ///
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    /// use yang_runtime::{Document, Path};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// static ADMIN: AtomicU32 = AtomicU32::new(0);
    /// let rights_of = |to: &Recipient| {
    ///     let is_admin = *to == Recipient::Session(ADMIN.load(Ordering::SeqCst));
    ///     move |_: &Path| is_admin
    /// };
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).access_control(rights_of);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &on_change(), now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["push-update"]); // an empty one
    ///
    /// ADMIN.store(1, Ordering::SeqCst);
    /// publisher.rights_changed_for(&Recipient::Session(1), now);
    /// let json = publisher.take(&Recipient::Session(1), now).unwrap().message.to_json()?;
    /// assert!(json.contains(r#""operation":"create""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rights_changed_for(&mut self, recipient: &Recipient, now: SystemTime) {
        self.renew_permit(recipient, &self.ids_of(recipient), now.into());
        self.advance(now);
    }

    /// Gives a receiver its new rights. This runs before any due timer, so that no further message
    /// is made under the old ones.
    fn renew_permit(&mut self, to: &Recipient, ids: &[u32], now: Time) {
        if !self.access.is_on() {
            return;
        }
        let permit = self.access.permit(to);
        let spoilt = self.withdraw_forbidden(to, &permit);
        let limit = self.limits.pending_changes;
        for &id in ids {
            self.for_feed(id, to, now, |feed, context| {
                let old = std::mem::replace(&mut feed.permit, permit.clone());
                let is_on_change = terms::on_change(context.terms).is_some();
                if spoilt.contains(&id) && feed.has_started() {
                    match is_on_change {
                        true => feed.lose_changes(context.terms),
                        false => feed.owes_full_update = true,
                    }
                }
                if let Some(store) = context.store
                    && is_on_change
                    && feed.follows_changes()
                {
                    let selection = &context.plan.selection;
                    let lens = |permit| Lens { selection, permit };
                    let delta = delta::of_rights(lens(&old), lens(&permit), &store.data);
                    feed.record(&delta, now, limit, context);
                }
                if let Source::Stream(name) = &context.plan.source
                    && feed.state == State::Disconnected
                    && !old.subscribes(name)
                {
                    feed.restart(context.terms);
                }
            });
        }
        ids.iter().for_each(|&id| self.serve(id, now));
        self.wake(to, now);
    }

    /// Withdraws the queued messages that `permit` forbids, and gives the subscriptions that have
    /// lost updates. Those lose all their queued updates, since each patch builds on the one
    /// before.
    fn withdraw_forbidden(&mut self, to: &Recipient, permit: &Permit) -> BTreeSet<u32> {
        let ty = self.stores.first().map(|store| store.data.document_type());
        let is_forbidden = |queued: &&Queued| {
            let is_allowed = ty.map(|ty| allows_update::<D>(permit, ty, queued.body()));
            is_update(queued.body()) && is_allowed != Some(Ok(true))
        };
        let spoilt = self.outboxes.queued(to).filter(is_forbidden);
        let spoilt: BTreeSet<u32> = spoilt.map(Queued::id).collect();
        let may_subscribe = |id| match self.subscriptions.get(&id).map(|own| &own.plan.source) {
            Some(Source::Stream(name)) => permit.subscribes(name),
            _ => true,
        };
        self.outboxes.withdraw(to, |queued| match queued.body() {
            event if is_event(event) => !(permit.receives(event) && may_subscribe(queued.id())),
            other => is_update(other) && spoilt.contains(&queued.id()),
        });
        spoilt
    }
}

fn is_update(message: &Notification) -> bool {
    use Notification::{PushChangeUpdate, PushUpdate};
    matches!(message, PushUpdate(_) | PushChangeUpdate(_))
}

/// Whether `permit` covers each node that an update has or names.
fn allows_update<D: Document>(
    permit: &Permit,
    ty: DocumentType,
    message: &Notification,
) -> Result<bool> {
    let allows_tree = |tree: &D| {
        let mut nodes = tree.walk().without_anydata_content().skip(1);
        (permit.rights()).is_none_or(|rights| nodes.all(|node| rights.may_read(&node.path())))
    };
    let patch = match message {
        Notification::PushChangeUpdate(update) => &*update.datastore_changes.yang_patch,
        Notification::PushUpdate(update) => {
            let contents = update.datastore_contents.as_ref();
            return Ok(contents.and_then(|any| any.get()).is_some_and(allows_tree));
        }
        _ => return Ok(true),
    };
    let mut values: D = ty.empty()?;
    for change in &Reader::new(ty, &Path::root(), &ReadOptions::strict())
        .read(patch)?
        .value
    {
        let point = match change.position() {
            Some(Position::Before(point) | Position::After(point)) => Some(point),
            _ => None,
        };
        if !(point.into_iter().chain([change.path()])).all(|path| permit.covers(path)) {
            return Ok(false);
        }
        if let Some(value) = change.value() {
            values.set_at(change.path(), value.clone())?;
        }
    }
    Ok(allows_tree(&values))
}
