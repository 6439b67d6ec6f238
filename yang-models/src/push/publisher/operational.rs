//! What the publisher says of itself in the operational datastore.

use yang_runtime::Document;

use super::feed::{Feed, State};
use super::outbox::Outboxes;
use super::recipient::Recipient;
use super::sources::Stream;
use super::state::{Dormant, Publisher};
use super::subscription::Subscription;
use super::terms::Terms;
use super::time::Time;
use crate::ietf_subscribed_notifications as sn;
use crate::ietf_system_capabilities::SystemCapabilities;
use sn::subscriptions::subscription::ConfiguredSubscriptionState as Validity;
use sn::subscriptions::subscription::receivers::{Receiver, receiver};

impl<D: Document> Publisher<D> {
    /// `/subscriptions`: all of them with their states and counters, and whether the envelope is
    /// on. The receiver of a dynamic one is named `session-` and the number.
    pub fn subscriptions(&self) -> sn::Subscriptions {
        let running = (self.subscriptions.values()).map(|own| running(own, &self.outboxes));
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

    /// `/system-capabilities`: what the publisher accepts and sends.
    pub fn capabilities(&self) -> &SystemCapabilities {
        self.offer.advertised()
    }
}

fn running(subscription: &Subscription, outboxes: &Outboxes) -> Terms {
    let mut entry = subscription.terms.clone();
    entry.configured_subscription_state = subscription.session.is_none().then_some(Validity::Valid);
    for feed in &subscription.feeds {
        let name = match &feed.to {
            Recipient::Session(session) => format!("session-{session}"),
            Recipient::Configured(name) => name.clone(),
        };
        let receivers = &mut entry.receivers.receiver;
        let configured = receivers.get(&name).cloned();
        let is_starting = outboxes.is_starting(&feed.to, entry.id);
        receivers.insert(with_state(
            configured.unwrap_or(Receiver::new(name)),
            feed,
            is_starting,
        ));
    }
    entry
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
