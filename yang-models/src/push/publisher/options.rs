//! How a publisher is set up.

use std::time::Duration;

use crate::ietf_inet_types::Host;
use crate::ietf_system_capabilities::SystemCapabilities;

pub(super) const FIRST_DYNAMIC_ID: u32 = 1 << 31;

/// The settings of a [`Publisher`](super::Publisher).
#[derive(Clone, Debug)]
#[must_use]
pub struct PublisherOptions {
    pub(super) hostname: Host,
    pub(super) capabilities: Option<SystemCapabilities>,
    pub(super) envelope: bool,
    pub(super) contents_envelope: bool,
    pub(super) first_sequence_number: u32,
    pub(super) first_id: u32,
    pub(super) limits: Limits,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub(super) subscriptions: usize,
    pub(super) subscriptions_per_session: usize,
    pub(super) queued_messages: usize,
    pub(super) pending_changes: usize,
    pub(super) suspension: Option<Duration>,
}

impl PublisherOptions {
    /// The defaults, with the `hostname` that goes into envelopes.
    pub fn new(hostname: Host) -> Self {
        Self {
            hostname,
            capabilities: None,
            envelope: false,
            contents_envelope: false,
            first_sequence_number: 1,
            first_id: FIRST_DYNAMIC_ID,
            limits: Limits {
                subscriptions: 65_536,
                subscriptions_per_session: 1_024,
                queued_messages: 4_096,
                pending_changes: 100_000,
                suspension: None,
            },
        }
    }

    /// Sets what it advertises, and so what it accepts. By default it accepts everything.
    ///
    /// The envelope, its metadata and observation times are offered unless this says `false`.
    pub fn capabilities(mut self, capabilities: SystemCapabilities) -> Self {
        self.capabilities = Some(capabilities);
        self
    }

    /// Sets whether `enable-notification-envelope` is on from the start. The default is off.
    pub fn envelope(mut self, on: bool) -> Self {
        self.envelope = on;
        self
    }

    /// Sets whether the envelope is that of `V2026`, with `contents`. By default it is `BASE`'s.
    pub fn contents_envelope(mut self, on: bool) -> Self {
        self.contents_envelope = on;
        self
    }

    /// Sets the first `sequence-number` that each receiver gets. The default is 1.
    pub fn first_sequence_number(mut self, number: u32) -> Self {
        self.first_sequence_number = number;
        self
    }

    /// Sets the id of the first dynamic subscription. The default is 2³¹, which leaves the lower
    /// half to configured ones.
    pub fn first_id(mut self, id: u32) -> Self {
        self.first_id = id;
        self
    }

    /// Sets how many subscriptions there may be. The default is 65,536.
    pub fn max_subscriptions(mut self, count: usize) -> Self {
        self.limits.subscriptions = count;
        self
    }

    /// Sets how many of them one session may have. The default is 1,024.
    pub fn max_subscriptions_per_session(mut self, count: usize) -> Self {
        self.limits.subscriptions_per_session = count;
        self
    }

    /// Sets how many messages may wait for one receiver, at least 1. The default is 4,096. Notices
    /// of a subscription's state can go past it, by up to three for each subscription.
    pub fn max_queued_messages(mut self, count: usize) -> Self {
        self.limits.queued_messages = count.max(1);
        self
    }

    /// Sets how many changed nodes are remembered for a receiver that is dampened or suspended.
    /// Past that it gets a `push-update` or `incomplete-update` instead. The default is 100,000.
    pub fn max_pending_changes(mut self, count: usize) -> Self {
        self.limits.pending_changes = count.max(1);
        self
    }

    /// Sets how long a subscription may stay suspended before it ends. By default it never does.
    pub fn suspension_timeout(mut self, timeout: Duration) -> Self {
        self.limits.suspension = Some(timeout);
        self
    }
}
