//! The receiver's side of subscriptions: it notices lost messages, and keeps a copy of the
//! subscribed data.
//!
//! Pass each message to a [`Receiver`], which follows any number of publishers. The [`Receipt`]
//! says what the message meant. The copy of a subscription's data is its [`Mirror`]. A mirror loses
//! its trust when a message is missing, and gets it back with the next full copy, which is a
//! `push-update`.
//!
//! ```
//! use yang_models::push::receiver::{Arrival, Receiver};
//!
//! # use yang_doc_setup::receiver::*;
//! let mut receiver: Receiver = Receiver::new();
//! receiver.receive(&push_update(7, 1));
//! assert!(receiver.mirror("pe1", 7).unwrap().interfaces.interface.contains_key("eth0"));
//!
//! let receipt = receiver.receive(&push_change_update(7, 3));
//! assert_eq!(receipt.arrival, Arrival::AfterGap(1));
//! assert_eq!(receipt.distrusted, [7]); // time to send resync-subscription
//! assert!(receiver.mirror("pe1", 7).is_none());
//!
//! receiver.receive(&push_update(7, 4));
//! assert!(receiver.mirror("pe1", 7).is_some());
//! ```
//!
//! Some routers send one full copy as several updates. The receiver joins these *parts*, and calls
//! the parts of one copy a *round*.
//!
//! # About the examples
//!
//! Their messages come from functions that are no part of this crate. Each gives a
//! [`Message`](crate::Message) from the host `pe1`, for the subscription `id` and with the sequence
//! number `number`.
//!
//! | function | notification |
//! |---|---|
//! | `push_update(id, number)` | a full copy with the interface eth0, observed two seconds before it was sent |
//! | `push_change_update(id, number)` | a patch that creates eth1 |
//! | `subscription_started(id, number, version)` | a period of a minute, and that version of the module `acme` |
//! | `subscription_completed(id, number)` | the end of the subscription |

mod arrival;
mod content;
mod distrust;
mod joining;
mod mirror;
mod numbering;
mod options;
mod patch;
mod receipt;
mod replica;
mod rounds;
mod run;
mod sequence;
mod shape;
mod source;
mod spellings;
mod subscription;

use std::collections::HashMap;
use std::time::Duration;

use yang_runtime::{Document, Schema};

pub use arrival::Arrival;
pub use distrust::Distrust;
pub use mirror::Mirror;
pub use numbering::Numbering;
pub use options::ReceiverOptions;
pub use receipt::{Receipt, VersionChange};
pub use sequence::Counts;
pub use source::Source;
pub use subscription::{State, Subscription};

use crate::MessageOf;
use source::last_to_go;

/// Follows the messages of any number of publishers: it counts lost and repeated ones, and keeps a
/// [`Mirror`] of each subscription's data in a `D`.
///
/// `D` is the `Datastore` of any set. The messages may be of another.
///
/// ```
/// use yang_models::push::receiver::Receiver;
///
/// # use yang_doc_setup::receiver::*;
/// let mut receiver: Receiver = Receiver::new();
/// for message in [push_update(7, 1), push_change_update(7, 2)] {
///     receiver.receive(&message);
/// }
/// assert_eq!(receiver.mirror("pe1", 7).unwrap().interfaces.interface.len(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Receiver<D = crate::Datastore> {
    options: ReceiverOptions,
    publishers: HashMap<Box<str>, Box<Source<D>>>,
    /// Goes up with each message, and shows which publishers were heard from longest ago.
    tick: u64,
    forgotten: u64,
}

impl<D: Document> Default for Receiver<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: Document> Receiver<D> {
    /// A receiver with the default options.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::receiver::Receiver;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let mut receiver = Receiver::<Datastore>::new();
    /// assert!(receiver.receive(&push_update(7, 1)).applied);
    /// ```
    pub fn new() -> Self {
        Self::with_options(ReceiverOptions::default())
    }

    /// A receiver with these options.
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().mirrors(false);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// assert!(!receiver.receive(&push_update(7, 1)).applied); // it only counts
    /// ```
    pub fn with_options(options: ReceiverOptions) -> Self {
        Self {
            options,
            publishers: HashMap::new(),
            tick: 0,
            forgotten: 0,
        }
    }

    /// A receiver whose `D` is the datastore of the loaded `schema`. Without a schema, each update
    /// of such a mirror [fails](Distrust::Failed).
    ///
    /// ```
    /// use yang_dynamic::Loader;
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let schema = Loader::new().sources(yang_modules::BASE).module("ietf-interfaces").load()?;
    /// let mut receiver =
    ///     Receiver::<yang_dynamic::Datastore>::with_schema(schema, ReceiverOptions::new());
    /// receiver.receive(&push_update(7, 1));
    /// assert!(receiver.mirror("pe1", 7).unwrap().to_json()?.contains(r#"{"name":"eth0"}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_schema(schema: &'static Schema, mut options: ReceiverOptions) -> Self {
        options.read = options.read.schema(schema);
        Self::with_options(options)
    }

    /// Takes a message. Its publisher is the one that the hostname in its header names, or else
    /// `""`.
    ///
    /// It does not fail: what is wrong with a message shows in the [`Receipt`], and in the trust of
    /// the [`Mirror`].
    ///
    /// ```
    /// use yang_models::push::receiver::Arrival;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// let receipt = receiver.receive(&push_change_update(7, 2));
    /// assert_eq!((receipt.arrival, receipt.subscription), (Arrival::InOrder, Some(7)));
    /// ```
    pub fn receive<N: Document>(&mut self, message: &MessageOf<N>) -> Receipt {
        let hostname = message.header.hostname.as_deref();
        self.receive_from(hostname.unwrap_or_default(), message)
    }

    /// Takes a message from a publisher that the caller names, such as by its address.
    ///
    /// ```
    /// use yang_models::push::receiver::Receiver;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let mut receiver: Receiver = Receiver::new();
    /// receiver.receive_from("192.0.2.1", &push_update(7, 1));
    /// assert!(receiver.mirror("192.0.2.1", 7).is_some());
    /// assert!(receiver.mirror("pe1", 7).is_none());
    /// ```
    pub fn receive_from<N: Document>(
        &mut self,
        publisher: &str,
        message: &MessageOf<N>,
    ) -> Receipt {
        let (source, options) = self.hear(publisher);
        source.receive(&message.header, &message.notification.view(), options)
    }

    /// Tells of an `establish-subscription`, `modify-subscription` or `resync-subscription` that was
    /// accepted, by its input.
    ///
    /// No notification repeats the terms of a dynamic subscription. Some of them mean that its mirror
    /// cannot be trusted, and its period tells the parts of one copy from the next copy. Call this
    /// before the updates that follow the reply.
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::push::receiver::{Distrust, Receiver};
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let request = establish_subscription::Input::from_json(
    ///     r#"{"ietf-subscribed-notifications:establish-subscription": {
    ///         "ietf-yang-push:datastore": "ietf-datastores:operational",
    ///         "ietf-yang-push:on-change": {"excluded-change": ["delete"]}}}"#,
    /// )?;
    /// let mut receiver: Receiver = Receiver::new();
    /// receiver.subscribed("pe1", 7, &request); // the reply had the id 7
    /// receiver.receive(&push_update(7, 1));
    /// assert_eq!(
    ///     receiver.subscription("pe1", 7).unwrap().mirror().data(),
    ///     Err(Distrust::Excluding)
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subscribed(&mut self, publisher: &str, id: u32, request: &impl Document) {
        let (source, options) = self.hear(publisher);
        source.subscribed(id, &request.view(), options);
    }

    /// The periodic subscriptions that have gone silent since the last call, each with its publisher.
    /// Their mirrors are [`Silent`](Distrust::Silent) until the next update.
    ///
    /// Call it now and then with the time on any steady clock, so that no publisher's clock has to be
    /// right. A subscription is silent once no message has come between two calls that are three of its
    /// periods apart, and at least a second. The call takes time in proportion to all subscriptions.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::push::receiver::Receiver;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let mut receiver: Receiver = Receiver::new();
    /// receiver.receive(&subscription_started(7, 1, "1.0.0")); // with a period of a minute
    /// assert!(receiver.notice_silence(Duration::ZERO).is_empty());
    /// assert_eq!(receiver.notice_silence(Duration::from_secs(180)), [("pe1".to_owned(), 7)]);
    /// ```
    pub fn notice_silence(&mut self, now: Duration) -> Vec<(String, u32)> {
        let mut silent = Vec::new();
        for (name, source) in &mut self.publishers {
            silent.extend(source.notice_silence(now).map(|id| (name.to_string(), id)));
        }
        silent
    }

    /// What is known of a publisher.
    ///
    /// ```
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// assert_eq!(receiver.publisher("pe1").unwrap().counts().received, 1);
    /// assert!(receiver.publisher("pe2").is_none());
    /// ```
    pub fn publisher(&self, name: &str) -> Option<&Source<D>> {
        self.publishers.get(name).map(|source| &**source)
    }

    /// All publishers with their names, in no order.
    ///
    /// ```
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// let losses: Vec<_> =
    ///     receiver.publishers().map(|(name, source)| (name, source.counts().lost)).collect();
    /// assert_eq!(losses, [("pe1", 0)]);
    /// ```
    pub fn publishers(&self) -> impl Iterator<Item = (&str, &Source<D>)> {
        self.publishers
            .iter()
            .map(|(name, source)| (&**name, &**source))
    }

    /// What is known of a subscription.
    ///
    /// ```
    /// use yang_models::push::receiver::State;
    ///
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// assert_eq!(receiver.subscription("pe1", 7).unwrap().state(), &State::Active);
    /// assert!(receiver.subscription("pe1", 8).is_none());
    /// ```
    pub fn subscription(&self, publisher: &str, id: u32) -> Option<&Subscription<D>> {
        self.publisher(publisher)?.subscription(id)
    }

    /// The data of a subscription, if its mirror can be trusted.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// assert!(receiver.mirror("pe1", 7).unwrap().interfaces.interface.contains_key("eth0"));
    ///
    /// receiver.receive(&push_change_update(7, 3)); // message 2 is missing
    /// assert!(receiver.mirror("pe1", 7).is_none());
    /// ```
    pub fn mirror(&self, publisher: &str, id: u32) -> Option<&D> {
        self.subscription(publisher, id)?.mirror().data().ok()
    }

    /// Drops what is known of a publisher, as when its connection ends, and returns it.
    ///
    /// ```
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// let source = receiver.remove("pe1").unwrap();
    /// assert_eq!(source.counts().received, 1);
    /// assert_eq!(receiver.publishers().count(), 0);
    /// ```
    pub fn remove(&mut self, publisher: &str) -> Option<Source<D>> {
        self.publishers.remove(publisher).map(|source| *source)
    }

    /// How many publishers were dropped to stay within [`ReceiverOptions::max_publishers`].
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().max_publishers(2);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// for address in ["192.0.2.1", "192.0.2.2", "192.0.2.3"] {
    ///     receiver.receive_from(address, &push_update(7, 1));
    /// }
    /// assert_eq!(receiver.forgotten(), 1);
    /// ```
    pub fn forgotten(&self) -> u64 {
        self.forgotten
    }

    fn hear(&mut self, name: &str) -> (&mut Source<D>, &ReceiverOptions) {
        if !self.publishers.contains_key(name) {
            let ticks = self.publishers.values().map(|source| source.heard);
            if let Some(last) = last_to_go(ticks, self.options.max_publishers) {
                let before = self.publishers.len();
                self.publishers.retain(|_, source| source.heard > last);
                self.forgotten += (before - self.publishers.len()) as u64;
            }
            self.publishers
                .insert(name.into(), Box::new(Source::new(&self.options)));
        }
        let source = self
            .publishers
            .get_mut(name)
            .expect("it was just put there");
        self.tick += 1;
        source.heard = self.tick;
        (source, &self.options)
    }
}
