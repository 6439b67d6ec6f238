//! The connections to receivers (RFC 8639 section 2.5.1).

use std::time::SystemTime;

use yang_runtime::Document;

use super::feed::State;
use super::lifecycle::Ending;
use super::recipient::Recipient;
use super::state::Publisher;

impl<D: Document, N: Document> Publisher<D, N> {
    /// Says that there is a new connection to a configured receiver. Each of its subscriptions
    /// starts again with `subscription-started`, unless that still waits to be taken.
    ///
    /// A receiver counts as connected until [`connection_lost`](Self::connection_lost) says
    /// otherwise, so a transport without connections needs neither call.
    ///
    /// ```
    /// use yang_models::push::publisher::Recipient;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::configured();
    /// // The receiver `collector` has the configured on-change subscription 7.
    /// publisher.connection_made("collector", now);
    /// let names = take_names(&mut publisher, &Recipient::Configured("collector".into()), now);
    /// assert_eq!(names, ["subscription-started", "push-update"]);
    /// ```
    pub fn connection_made(&mut self, receiver: &str, now: SystemTime) {
        let (to, now) = (Recipient::Configured(receiver.into()), self.catch_up(now));
        self.outboxes.set_down(&to, false);
        let ids = self.ids_of(&to);
        for &id in &ids {
            self.for_feed(id, &to, now, |feed, context| {
                if !(feed.has_started() && context.outboxes.is_starting(&feed.to, id)) {
                    feed.reset(context);
                }
            });
        }
        ids.into_iter().for_each(|id| self.serve(id, now));
        self.wake(&to, now);
    }

    /// Says that there is no connection to a configured receiver, also before the first one. Its
    /// queue is dropped, its state is `connecting`, and nothing is made for it until
    /// [`connection_made`](Self::connection_made).
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::Origin;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::configured();
    /// // The receiver `collector` has the configured on-change subscription 7.
    /// # let changes = yang_doc_setup::changes();
    /// // `changes` deletes the interface eth1.
    /// publisher.connection_lost("collector", now);
    /// publisher.edit(&Operational, &changes, Origin::system(now), now)?;
    /// assert!(publisher.ready().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn connection_lost(&mut self, receiver: &str, now: SystemTime) {
        self.take_down(receiver, State::Connecting, now);
    }

    /// Says that the agent has given up trying to reach a configured receiver. This is like
    /// [`connection_lost`](Self::connection_lost), but the state is `disconnected` until a
    /// [`reset`](Self::reset) or a connection.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::configured();
    /// // The receiver `collector` has the configured on-change subscription 7.
    /// publisher.connection_failed("collector", now);
    /// assert!(publisher.subscriptions().to_json()?.contains(r#""state":"disconnected""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn connection_failed(&mut self, receiver: &str, now: SystemTime) {
        self.take_down(receiver, State::Disconnected, now);
    }

    /// Ends the subscriptions of a session that is over, and drops its messages. Call it for every
    /// session that has had a subscription, or its sequence number stays.
    ///
    /// ```
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// publisher.close_session(1, now);
    /// assert!(publisher.subscriptions().subscription.is_empty());
    /// assert_eq!(publisher.next_call(), None);
    /// ```
    pub fn close_session(&mut self, session: u32, now: SystemTime) {
        for id in self.sessions.remove(&session).unwrap_or_default() {
            self.end(id, Ending::Silent, now.into());
        }
        self.outboxes.close(&Recipient::Session(session));
        self.advance(now);
    }

    fn take_down(&mut self, receiver: &str, state: State, now: SystemTime) {
        let (to, now) = (Recipient::Configured(receiver.into()), self.catch_up(now));
        self.outboxes.set_down(&to, true);
        for id in self.ids_of(&to) {
            self.for_feed(id, &to, now, |feed, context| {
                feed.reset(context);
                (feed.state, feed.is_known) = (state, false);
            });
            self.serve(id, now);
        }
        self.outboxes.withdraw(&to, |_| true);
    }
}
