//! How a publisher is set up.

use std::time::Duration;

use yang_runtime::Document;

use super::access::{AccessControl, Rights};
use super::offer::Stated;
use super::recipient::Recipient;
use crate::ietf_datastores::Datastore;
use crate::ietf_inet_types::Host;
use crate::ietf_system_capabilities::SystemCapabilities;

pub(super) const FIRST_DYNAMIC_ID: u32 = 1 << 31;

/// The settings of a [`Publisher`](super::Publisher).
#[derive(Clone, Debug)]
#[must_use]
pub struct PublisherOptions {
    pub(super) hostname: Host,
    pub(super) capabilities: Option<Stated>,
    pub(super) envelope: bool,
    pub(super) contents_envelope: bool,
    pub(super) first_sequence_number: u32,
    pub(super) first_id: u32,
    pub(super) limits: Limits,
    pub(super) access: AccessControl,
    pub(super) polled: Vec<(Datastore, Duration)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub(super) subscriptions: usize,
    pub(super) subscriptions_per_session: usize,
    pub(super) queued_messages: usize,
    pub(super) queued_bytes: usize,
    pub(super) pending_changes: usize,
    pub(super) suspension: Option<Duration>,
    /// A bit for each DSCP that may be asked for.
    pub(super) dscp_values: u64,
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
            access: AccessControl::default(),
            polled: Vec::new(),
            limits: Limits {
                subscriptions: 65_536,
                subscriptions_per_session: 1_024,
                queued_messages: 4_096,
                pending_changes: 100_000,
                queued_bytes: 16 << 20,
                suspension: None,
                dscp_values: u64::MAX,
            },
        }
    }

    /// Sets what it advertises, and so what it accepts. By default it accepts everything.
    ///
    /// The envelope, its metadata and observation times are offered unless this says `false`.
    pub fn capabilities(self, capabilities: SystemCapabilities) -> Self {
        self.capabilities_from(&capabilities)
    }

    /// Like [`capabilities`](Self::capabilities), from the `SystemCapabilities` or `Datastore` of
    /// any set, in the draft's form or that of RFC 9196. The publisher advertises them in the form
    /// of its own set. If that is the draft's, entries in the RFC's form must be listed with the
    /// deepest selector first.
    pub fn capabilities_from(mut self, capabilities: &impl Document) -> Self {
        self.capabilities = Some(Stated::new(capabilities));
        self
    }

    /// Sets the hook that gives the [`Rights`] of a receiver. It is called when the receiver gets a
    /// subscription or asks to switch the envelope, and after
    /// [`rights_changed`](super::Publisher::rights_changed).
    ///
    /// **Without a hook, each receiver may read all data and events, and each session may switch
    /// the envelope.**
    pub fn access_control<R: Rights>(
        mut self,
        hook: impl Fn(&Recipient) -> R + Send + Sync + 'static,
    ) -> Self {
        self.access = AccessControl::new(hook);
        self
    }

    /// Makes each `push-update` of `datastore` wait until the agent has supplied fresh data: see
    /// [`polls`](super::Publisher::polls). After `timeout` it goes out with the data that there is,
    /// and with `incomplete-update`.
    pub fn polled(mut self, datastore: Datastore, timeout: Duration) -> Self {
        self.polled.push((datastore, timeout));
        self
    }

    /// Sets the DSCP values that a subscription may ask for. Others get `dscp-unavailable`. By
    /// default it may ask for any.
    pub fn dscp_values(mut self, values: impl IntoIterator<Item = u8>) -> Self {
        let bits = values
            .into_iter()
            .filter_map(|dscp| 1u64.checked_shl(dscp.into()));
        self.limits.dscp_values = bits.fold(0, |all, bit| all | bit);
        self
    }

    /// Sets whether `enable-notification-envelope` is on from the start. The default is off.
    pub fn envelope(mut self, on: bool) -> Self {
        self.envelope = on;
        self
    }

    /// Sets whether the envelope is that of `V2026`, with `contents`. By default it is that of
    /// the publisher's set.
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

    /// Sets how much memory the messages that wait for one receiver may take, by an estimate. The
    /// default is 16 MiB. The record that fills the queue can go past it, and so can notices of a
    /// subscription's state. The changes that are held back while the queue is full may take as
    /// much again.
    pub fn max_queued_bytes(mut self, bytes: usize) -> Self {
        self.limits.queued_bytes = bytes.max(1);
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
