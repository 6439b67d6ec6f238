//! Data that the agent reads only when an update is due.

use std::time::SystemTime;

use yang_runtime::{Change, Changes, Document, Path, Result, diff};

use super::edits::Origin;
use super::state::{Publisher, no_datastore};
use super::terms::Source;
use super::update::Sample;
use crate::ietf_datastores::Datastore;

/// The data that a full update waits for, from [`Publisher::polls`].
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Operational;
///
/// # let (mut publisher, now) = yang_doc_setup::publisher::polling();
/// // The datastore is polled, and an update of the interfaces is due for session 1.
/// let poll = publisher.polls().remove(0);
/// assert_eq!(poll.datastore, Operational);
/// assert_eq!(poll.paths[0].to_string(), "/ietf-interfaces:interfaces");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Poll {
    /// The id of the subscription.
    pub subscription: u32,
    /// The datastore to read.
    pub datastore: Datastore,
    /// The subtrees to read: all that the filter selects or looks at. A last step without keys
    /// stands for every entry of its list, and `/` for the whole datastore.
    pub paths: Vec<Path>,
}

impl<D: Document, N: Document> Publisher<D, N> {
    /// The full updates of [polled](super::PublisherOptions::polled) datastores that wait for their
    /// data. Look after each call, as for [`ready`](Self::ready). A poll stays here until it is
    /// answered with [`supply`](Self::supply) or [`poll_failed`](Self::poll_failed), or times out.
    ///
    /// ```
    /// # let (mut publisher, now) = yang_doc_setup::publisher::polling();
    /// // The datastore is polled, and an update of the interfaces is due for session 1.
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// for poll in publisher.polls() {
    ///     publisher.supply(&poll, &data, now, now)?;
    /// }
    /// assert!(publisher.polls().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn polls(&self) -> Vec<Poll> {
        self.polls.iter().filter_map(|&id| self.poll(id)).collect()
    }

    /// Answers a poll. What `data` has at the paths of the poll takes the place of what the
    /// datastore has there, as by an [`edit`](Self::edit), and the update goes out with `observed`,
    /// the time at which reading began, as its `timestamp`.
    ///
    /// If the poll is no longer open, only the datastore changes.
    ///
    /// # Errors
    ///
    /// As for [`edit`](Self::edit). The poll then stays open.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::polling();
    /// // The datastore is polled, and an update of the interfaces is due for session 1.
    /// let poll = publisher.polls().remove(0);
    /// let fresh = Datastore::from_json(
    ///     r#"{"ietf-interfaces:interfaces": {"interface": [
    ///         {"name": "eth0", "statistics": {"in-octets": "42"}}]}}"#,
    /// )?;
    /// publisher.supply(&poll, &fresh, now, now)?;
    ///
    /// let message = publisher.take(&Recipient::Session(1), now).unwrap().message;
    /// assert!(message.to_json()?.contains(r#""in-octets":"42""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn supply(
        &mut self,
        poll: &Poll,
        data: &D,
        observed: SystemTime,
        now: SystemTime,
    ) -> Result<()> {
        let old = self.datastore(&poll.datastore);
        let old = old.ok_or_else(|| no_datastore(&poll.datastore))?;
        let mut changes = Changes::new();
        for path in &poll.paths {
            if path.steps().is_empty() {
                changes = diff(old, data);
                break;
            }
            changes.push(match data.get_at(path)? {
                Some(value) => Change::replace(path.clone(), value),
                None => Change::remove(path.clone()),
            });
        }
        self.apply(&poll.datastore, &changes, Origin::system(observed), now)?;
        self.close_poll(poll, Sample::whole(observed.into()), now);
        Ok(())
    }

    /// Says that the data of a poll cannot be read. The update goes out with what the datastore
    /// has, and with `incomplete-update`.
    ///
    /// ```
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::polling();
    /// // The datastore is polled, and an update of the interfaces is due for session 1.
    /// let poll = publisher.polls().remove(0);
    /// publisher.poll_failed(&poll, now);
    ///
    /// let message = publisher.take(&Recipient::Session(1), now).unwrap().message;
    /// assert!(message.to_json()?.contains("incomplete-update"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn poll_failed(&mut self, poll: &Poll, now: SystemTime) {
        self.close_poll(poll, Sample::STALE, now);
    }

    fn close_poll(&mut self, poll: &Poll, sample: Sample, now: SystemTime) {
        let id = poll.subscription;
        if self.polls.contains(&id)
            && self.poll(id).as_ref() == Some(poll)
            && let Some(subscription) = self.subscriptions.get_mut(&id)
        {
            subscription.sample = Some(sample);
            self.serve(id, now.into());
        }
        self.advance(now);
    }

    fn poll(&self, id: u32) -> Option<Poll> {
        let plan = &self.subscriptions.get(&id)?.plan;
        let Source::Datastore(datastore) = &plan.source else {
            return None;
        };
        Some(Poll {
            subscription: id,
            datastore: datastore.clone(),
            paths: plan.selection.prefixes.clone(),
        })
    }
}
