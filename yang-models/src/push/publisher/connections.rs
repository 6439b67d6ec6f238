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
    pub fn connection_lost(&mut self, receiver: &str, now: SystemTime) {
        self.take_down(receiver, State::Connecting, now);
    }

    /// Says that the agent has given up trying to reach a configured receiver. This is like
    /// [`connection_lost`](Self::connection_lost), but the state is `disconnected` until a
    /// [`reset`](Self::reset) or a connection.
    pub fn connection_failed(&mut self, receiver: &str, now: SystemTime) {
        self.take_down(receiver, State::Disconnected, now);
    }

    /// Ends the subscriptions of a session that is over, and drops its messages. Call it for every
    /// session that has had a subscription, or its sequence number stays.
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
