//! What the publisher says of itself in the operational datastore.

use yang_runtime::Document;

use super::feed::{Feed, State};
use super::outbox::Recipient;
use super::state::Publisher;
use super::subscription::Subscription;
use super::terms::Terms;
use crate::ietf_subscribed_notifications as sn;
use crate::ietf_system_capabilities::SystemCapabilities;
use sn::subscriptions::subscription::ConfiguredSubscriptionState as Validity;
use sn::subscriptions::subscription::receivers::{Receiver, receiver};

impl<D: Document> Publisher<D> {
    /// `/subscriptions`: all of them with their states and counters, and whether the envelope is
    /// on. The receiver of a dynamic one is named `session-` and the number.
    pub fn subscriptions(&self) -> sn::Subscriptions {
        let running = self.subscriptions.values().map(running);
        let dormant = self.dormant.values().map(dormant);
        let mut all: Vec<_> = running.chain(dormant).collect();
        all.sort_by_key(|entry| entry.id);
        sn::Subscriptions {
            subscription: all.into(),
            enable_notification_envelope: Some(self.is_envelope_enabled),
            ..Default::default()
        }
    }

    /// `/streams`.
    pub fn streams(&self) -> sn::Streams {
        let names = self.streams.keys().cloned();
        sn::Streams {
            stream: names.map(sn::streams::Stream::new).collect(),
            ..Default::default()
        }
    }

    /// `/system-capabilities`: what the publisher accepts and sends.
    pub fn capabilities(&self) -> &SystemCapabilities {
        self.offer.advertised()
    }
}

fn running(subscription: &Subscription) -> Terms {
    let mut entry = subscription.terms.clone();
    entry.configured_subscription_state = subscription.session.is_none().then_some(Validity::Valid);
    for feed in &subscription.feeds {
        let name = match &feed.to {
            Recipient::Session(session) => format!("session-{session}"),
            Recipient::Configured(name) => name.clone(),
        };
        let receivers = &mut entry.receivers.receiver;
        let configured = receivers.get(&name).cloned();
        receivers.insert(with_state(configured.unwrap_or(Receiver::new(name)), feed));
    }
    entry
}

fn with_state(receiver: Receiver, feed: &Feed) -> Receiver {
    Receiver {
        sent_event_records: Some(feed.sent),
        excluded_event_records: Some(feed.excluded),
        state: Some(match feed.state {
            State::Connecting => receiver::State::Connecting,
            State::Active => receiver::State::Active,
            State::Suspended { .. } => receiver::State::Suspended,
            State::Disconnected => receiver::State::Disconnected,
        }),
        ..receiver
    }
}

fn dormant((terms, validity): &(Terms, Validity)) -> Terms {
    let mut entry = terms.clone();
    entry.configured_subscription_state = Some(*validity);
    let receivers = entry.receivers.receiver.iter_mut();
    receivers.for_each(|entry| entry.state = Some(receiver::State::Disconnected));
    entry
}
