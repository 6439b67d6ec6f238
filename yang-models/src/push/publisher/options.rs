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
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::Datastore;
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::push::publisher::{Publisher, PublisherOptions};
///
/// let options = PublisherOptions::new("pe1".parse()?)
///     .envelope(true)
///     .max_subscriptions_per_session(8)
///     .suspension_timeout(Duration::from_secs(60));
/// let publisher = Publisher::new(options, [(Operational, Datastore::default())])?;
/// assert_eq!(publisher.subscriptions().enable_notification_envelope, Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1.example.net".parse()?).envelope(true);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// let header = publisher.take(&Recipient::Session(1), now).unwrap().message.header;
    /// assert_eq!(header.hostname.as_deref(), Some("pe1.example.net"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use yang_models::ietf_system_capabilities::SystemCapabilities;
    /// use yang_models::push::publisher::PublisherOptions;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// let capabilities = SystemCapabilities::from_json(
    ///     r#"{"ietf-system-capabilities:system-capabilities": {
    ///         "ietf-notification-capabilities:subscription-capabilities":
    ///             {"on-change-supported": "no-notifications-supported"}}}"#,
    /// )?;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).capabilities(capabilities);
    /// let mut publisher = publisher_with(options);
    /// let refusal = publisher.establish(1, &on_change(), now).unwrap_err();
    /// assert_eq!(refusal.error_app_tag.as_deref(), Some("ietf-yang-push:on-change-unsupported"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn capabilities(self, capabilities: SystemCapabilities) -> Self {
        self.capabilities_from(&capabilities)
    }

    /// Like [`capabilities`](Self::capabilities), from the `SystemCapabilities` or `Datastore` of
    /// any set, in the draft's form or that of RFC 9196. The publisher advertises them in the form
    /// of its own set. If that is the draft's, entries in the RFC's form must be listed with the
    /// deepest selector first.
    ///
    /// ```
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let state = yang_doc_setup::capabilities::stated();
    /// // `state` is a `Datastore` whose capabilities allow the statistics every 30 seconds.
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).capabilities_from(&state);
    /// let mut publisher = publisher_with(options);
    /// let refusal = publisher.establish(1, &periodic(), now).unwrap_err();
    /// assert_eq!(refusal.error_app_tag.as_deref(), Some("ietf-yang-push:period-unsupported"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    /// use yang_runtime::{Document, Path};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// let secret: Path = "/ietf-interfaces:interfaces/interface[name='eth1']".parse()?;
    /// let rights_of = move |_: &Recipient| {
    ///     let secret = secret.clone();
    ///     move |node: &Path| !node.starts_with(&secret)
    /// };
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).access_control(rights_of);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    ///
    /// let json = publisher.take(&Recipient::Session(1), now).unwrap().message.to_json()?;
    /// assert!(json.contains("eth0") && !json.contains("eth1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options =
    ///     PublisherOptions::new("pe1".parse()?).polled(Operational, Duration::from_secs(5));
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// assert_eq!((publisher.polls().len(), publisher.ready().len()), (1, 0));
    ///
    /// publisher.advance(now + Duration::from_secs(5));
    /// assert_eq!((publisher.polls().len(), publisher.ready().len()), (0, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn polled(mut self, datastore: Datastore, timeout: Duration) -> Self {
        self.polled.push((datastore, timeout));
        self
    }

    /// Sets the DSCP values that a subscription may ask for. Others get `dscp-unavailable`. By
    /// default it may ask for any.
    ///
    /// ```
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).dscp_values([0, 10]);
    /// let mut publisher = publisher_with(options);
    /// let mut request = periodic();
    /// request.dscp = Some(46.try_into()?);
    /// let refusal = publisher.establish(1, &request, now).unwrap_err();
    /// assert!(refusal.error_app_tag.unwrap().ends_with(":dscp-unavailable"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn dscp_values(mut self, values: impl IntoIterator<Item = u8>) -> Self {
        let bits = values
            .into_iter()
            .filter_map(|dscp| 1u64.checked_shl(dscp.into()));
        self.limits.dscp_values = bits.fold(0, |all, bit| all | bit);
        self
    }

    /// Sets whether `enable-notification-envelope` is on from the start. The default is off.
    ///
    /// ```
    /// use yang_models::Style;
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).envelope(true);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// let header = publisher.take(&Recipient::Session(1), now).unwrap().message.header;
    /// assert_eq!((header.style, header.sequence_number), (Style::Envelope, Some(1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn envelope(mut self, on: bool) -> Self {
        self.envelope = on;
        self
    }

    /// Sets whether the envelope is that of `V2026`, with `contents`. By default it is that of
    /// the publisher's set.
    ///
    /// ```
    /// use yang_models::Style;
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).envelope(true).contents_envelope(true);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// let header = publisher.take(&Recipient::Session(1), now).unwrap().message.header;
    /// assert_eq!(header.style, Style::ContentsEnvelope);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contents_envelope(mut self, on: bool) -> Self {
        self.contents_envelope = on;
        self
    }

    /// Sets the first `sequence-number` that each receiver gets. The default is 1.
    ///
    /// ```
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).envelope(true).first_sequence_number(0);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// let header = publisher.take(&Recipient::Session(1), now).unwrap().message.header;
    /// assert_eq!(header.sequence_number, Some(0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn first_sequence_number(mut self, number: u32) -> Self {
        self.first_sequence_number = number;
        self
    }

    /// Sets the id of the first dynamic subscription. The default is 2³¹, which leaves the lower
    /// half to configured ones.
    ///
    /// ```
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).first_id(1000);
    /// let mut publisher = publisher_with(options);
    /// assert_eq!(publisher.establish(1, &periodic(), now)?.id, 1000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn first_id(mut self, id: u32) -> Self {
        self.first_id = id;
        self
    }

    /// Sets how many subscriptions there may be. The default is 65,536.
    ///
    /// ```
    /// use yang_models::netconf::ErrorTag;
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).max_subscriptions(1);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// let refusal = publisher.establish(2, &periodic(), now).unwrap_err();
    /// assert_eq!(refusal.error_tag, ErrorTag::ResourceDenied);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_subscriptions(mut self, count: usize) -> Self {
        self.limits.subscriptions = count;
        self
    }

    /// Sets how many subscriptions one session may have. The default is 1,024.
    ///
    /// ```
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).max_subscriptions_per_session(1);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// assert!(publisher.establish(1, &periodic(), now).is_err());
    /// assert!(publisher.establish(2, &periodic(), now).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_subscriptions_per_session(mut self, count: usize) -> Self {
        self.limits.subscriptions_per_session = count;
        self
    }

    /// Sets how many messages may wait for one receiver, at least 1. The default is 4,096. Notices
    /// of a subscription's state can go past it, by up to three for each subscription.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::push::publisher::{PublisherOptions, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).max_queued_messages(1);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?;
    /// // The second update is due, and nobody has taken the first.
    /// let later = now + Duration::from_secs(10);
    /// let names = take_names(&mut publisher, &Recipient::Session(1), later);
    /// assert_eq!(names[..2], ["push-update", "subscription-suspended"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_queued_messages(mut self, count: usize) -> Self {
        self.limits.queued_messages = count.max(1);
        self
    }

    /// Sets how much memory the messages that wait for one receiver may take, by an estimate. The
    /// default is 16 MiB. The record that fills the queue can go past it, and so can notices of a
    /// subscription's state. The changes that are held back while the queue is full may take as
    /// much again.
    ///
    /// ```
    /// use yang_models::netconf::ErrorTag;
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).max_queued_bytes(100);
    /// let mut publisher = publisher_with(options);
    /// publisher.establish(1, &periodic(), now)?; // its first update fills the queue
    /// let refusal = publisher.establish(1, &events(), now).unwrap_err();
    /// assert_eq!(refusal.error_tag, ErrorTag::ResourceDenied);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_queued_bytes(mut self, bytes: usize) -> Self {
        self.limits.queued_bytes = bytes.max(1);
        self
    }

    /// Sets how many changed nodes are remembered for a receiver that is dampened or suspended.
    /// Past that it gets a `push-update` or `incomplete-update` instead. The default is 100,000.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::ietf_subscribed_notifications::SubscriptionSuspendedReason;
    /// use yang_models::push::publisher::{Origin, PublisherOptions, Recipient};
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?).max_pending_changes(1);
    /// let mut publisher = publisher_with(options);
    /// let id = publisher.establish(1, &on_change(), now)?.id;
    /// publisher.suspend(id, SubscriptionSuspendedReason::InsufficientResources, now)?;
    /// for name in ["eth0", "eth1"] {
    ///     let unplug = |data: &mut Datastore| drop(data.interfaces.interface.remove(name));
    ///     publisher.edit_with(&Operational, unplug, Origin::system(now), now)?;
    /// }
    /// publisher.resume(id, now)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names.last(), Some(&"push-update")); // and no patch
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_pending_changes(mut self, count: usize) -> Self {
        self.limits.pending_changes = count.max(1);
        self
    }

    /// Sets how long a subscription may stay suspended before it ends. By default it never does.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::ietf_subscribed_notifications::SubscriptionSuspendedReason;
    /// use yang_models::push::publisher::PublisherOptions;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options =
    ///     PublisherOptions::new("pe1".parse()?).suspension_timeout(Duration::from_secs(60));
    /// let mut publisher = publisher_with(options);
    /// let id = publisher.establish(1, &periodic(), now)?.id;
    /// publisher.suspend(id, SubscriptionSuspendedReason::InsufficientResources, now)?;
    /// publisher.advance(now + Duration::from_secs(60));
    /// assert!(publisher.subscriptions().subscription.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn suspension_timeout(mut self, timeout: Duration) -> Self {
        self.limits.suspension = Some(timeout);
        self
    }
}
