//! What the publisher says of itself in the operational datastore.

use std::collections::HashMap;

use sn::subscriptions::subscription::ConfiguredSubscriptionState as Validity;
use sn::subscriptions::subscription::receivers::{Receiver, receiver};
use yang_runtime::Document;

use super::feed::{Feed, State};
use super::recipient::Recipient;
use super::sources::Stream;
use super::state::{Dormant, Publisher};
use super::subscription::Subscription;
use super::terms::Terms;
use super::time::Time;
use crate::ietf_subscribed_notifications as sn;
use crate::ietf_system_capabilities::SystemCapabilities;

impl<D: Document, N: Document> Publisher<D, N> {
    /// `/subscriptions`: all of them with their states and counters, and whether the envelope is
    /// on. The receiver of a dynamic one is named `session-` and the number.
    ///
    /// ```
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// let subscriptions = publisher.subscriptions();
    /// let receivers = &subscriptions.subscription.get(id).unwrap().receivers;
    /// assert_eq!(receivers.receiver.get("session-1").unwrap().sent_event_records, Some(1));
    /// ```
    pub fn subscriptions(&self) -> sn::Subscriptions {
        let running = self.subscriptions.values().map(|own| self.running(own));
        let dormant = self.dormant.values().map(dormant);
        let mut all: Vec<_> = running.chain(dormant).collect();
        all.sort_by_key(|entry| entry.id);
        sn::Subscriptions {
            subscription: all.into(),
            enable_notification_envelope: Some(self.stamp.is_enabled),
            ..Default::default()
        }
    }

    /// `/streams`, with the times that their logs cover.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let json = r#"{"ietf-subscribed-notifications:streams":{"stream":[{"name":"NETCONF"}]}}"#;
    /// assert_eq!(publisher.streams().to_json()?, json);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn streams(&self) -> sn::Streams {
        let entry = |(name, stream): (&String, &Stream)| {
            let log = stream.log.as_ref().map(|log| &log.records);
            let date = |time| Time::from(time).date();
            sn::streams::Stream {
                replay_support: log.is_some(),
                replay_log_creation_time: log.map(|log| date(log.creation_time())),
                replay_log_aged_time: log.and_then(|log| log.aged_time()).map(date),
                ..sn::streams::Stream::new(name.clone())
            }
        };
        sn::Streams {
            stream: self.streams.iter().map(entry).collect(),
            ..Default::default()
        }
    }

    fn running(&self, subscription: &Subscription) -> Terms {
        let mut entry = subscription.terms.clone();
        let (id, receivers) = (entry.id, &mut entry.receivers.receiver);
        match subscription.session {
            Some(session) => drop(receivers.insert(Receiver::new(format!("session-{session}")))),
            None => entry.configured_subscription_state = Some(Validity::Valid),
        }
        let feeds = subscription.feeds.iter().map(|feed| (&feed.to, feed));
        let feeds: HashMap<_, _> = feeds.collect();
        for receiver in receivers.iter_mut() {
            let to = (subscription.session)
                .map_or_else(|| self.recipient(id, &receiver.name), Recipient::Session);
            if let Some(feed) = feeds.get(&to) {
                *receiver = with_state(receiver.clone(), feed, self.outboxes.is_starting(&to, id));
            }
        }
        entry
    }
}

impl<D: Document> Publisher<D> {
    /// `/system-capabilities`: what the publisher accepts and sends.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// assert!(publisher.capabilities().to_json()?.contains(r#""minimum-update-period":1"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn capabilities(&self) -> &SystemCapabilities {
        self.offer.advertised()
    }
}

fn with_state(receiver: Receiver, feed: &Feed, is_starting: bool) -> Receiver {
    Receiver {
        sent_event_records: Some(feed.sent),
        excluded_event_records: Some(feed.excluded),
        state: Some(match feed.state {
            State::Connecting => receiver::State::Connecting,
            State::Active | State::Suspended { .. } if is_starting => receiver::State::Connecting,
            State::Active => receiver::State::Active,
            State::Suspended { .. } => receiver::State::Suspended,
            State::Disconnected => receiver::State::Disconnected,
        }),
        ..receiver
    }
}

fn dormant(dormant: &Dormant) -> Terms {
    let mut entry = dormant.terms.clone();
    entry.configured_subscription_state = Some(dormant.state);
    let receivers = entry.receivers.receiver.iter_mut();
    receivers.for_each(|entry| entry.state = Some(receiver::State::Disconnected));
    entry
}
