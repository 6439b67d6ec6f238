//! How a receiver is set up.

use yang_runtime::ReadOptions;

use super::numbering::Numbering;
use crate::RENAMES;

/// The settings of a [`Receiver`](super::Receiver).
///
/// ```
/// use yang_models::push::receiver::{Receiver, ReceiverOptions};
///
/// # use yang_doc_setup::receiver::*;
/// let options = ReceiverOptions::new().compare_copies(false).max_publishers(5000);
/// let mut receiver: Receiver = Receiver::with_options(options);
/// let receipt = receiver.receive(&push_update(7, 1));
/// assert!(receipt.applied && receipt.changes.is_empty());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReceiverOptions {
    pub(super) numbering: Option<Numbering>,
    pub(super) read: ReadOptions,
    pub(super) mirrors: bool,
    pub(super) compares_copies: bool,
    pub(super) max_publishers: usize,
    pub(super) max_subscriptions: usize,
    pub(super) max_mirror_nodes: usize,
}

impl ReceiverOptions {
    /// The defaults: data is mirrored and read leniently, and what the sequence numbers count is
    /// found out for each publisher.
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let mut receiver: Receiver = Receiver::with_options(ReceiverOptions::new());
    /// receiver.receive(&push_update(7, 1));
    /// assert!(receiver.mirror("pe1", 7).is_some());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what the sequence numbers of every publisher count. By default that is found out for each.
    ///
    /// ```
    /// use yang_models::push::receiver::{Arrival, Numbering, Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().numbering(Numbering::PerSubscription);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive(&push_update(7, 1));
    /// assert_eq!(receiver.receive(&push_update(8, 30)).arrival, Arrival::InOrder); // no gap
    /// ```
    pub fn numbering(mut self, numbering: Numbering) -> Self {
        self.numbering = Some(numbering);
        self
    }

    /// Sets how the data of updates is read. The default is lenient.
    ///
    /// ```
    /// use yang_models::Message;
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let message = Message::from_json(
    ///     r#"{"ietf-restconf:notification": {"eventTime": "2026-01-01T00:00:00Z",
    ///         "ietf-yang-push:push-update": {"id": 7, "datastore-contents": {"acme:fan": {}}}}}"#,
    /// )?;
    /// assert!(<Receiver>::new().receive(&message).applied); // the unknown node is kept raw
    ///
    /// let options = ReceiverOptions::new().read_options(ReadOptions::strict());
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// assert!(!receiver.receive(&message).applied);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_options(mut self, options: ReadOptions) -> Self {
        self.read = options.renames(RENAMES);
        self
    }

    /// Sets whether data is mirrored, as it is by default.
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().mirrors(false);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive(&push_update(7, 1));
    /// assert!(receiver.mirror("pe1", 7).is_none());
    /// assert_eq!(receiver.publisher("pe1").unwrap().counts().received, 1);
    /// ```
    pub fn mirrors(mut self, on: bool) -> Self {
        self.mirrors = on;
        self
    }

    /// Sets whether a `push-update` is compared with the mirror to fill
    /// [`Receipt::changes`](super::Receipt::changes), as it is by default. That takes time in proportion to its size.
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// assert!(!<Receiver>::new().receive(&push_update(7, 1)).changes.is_empty());
    ///
    /// let options = ReceiverOptions::new().compare_copies(false);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// assert!(receiver.receive(&push_update(7, 1)).changes.is_empty());
    /// ```
    pub fn compare_copies(mut self, on: bool) -> Self {
        self.compares_copies = on;
        self
    }

    /// Sets how many publishers are followed. The default is 1,000,000. To make room for one more,
    /// the receiver forgets those that it has not heard from for the longest time, a sixteenth of
    /// all at once.
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().max_publishers(1);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive_from("192.0.2.1", &push_update(7, 1));
    /// receiver.receive_from("192.0.2.2", &push_update(7, 1));
    /// assert!(receiver.publisher("192.0.2.1").is_none());
    /// ```
    pub fn max_publishers(mut self, count: usize) -> Self {
        self.max_publishers = count;
        self
    }

    /// Sets how many subscriptions of each publisher are followed. The default is 16,384. To make
    /// room for one more, the receiver forgets a sixteenth of them: first those that have ended,
    /// and then those that it has not heard of for the longest time.
    ///
    /// ```
    /// use yang_models::push::receiver::{Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().max_subscriptions(1);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive(&push_update(7, 1));
    /// receiver.receive(&push_update(8, 2));
    /// assert!(receiver.subscription("pe1", 7).is_none());
    /// ```
    pub fn max_subscriptions(mut self, count: usize) -> Self {
        self.max_subscriptions = count;
        self
    }

    /// Sets how many nodes a mirror may have. The default is 10,000,000. A larger one is dropped.
    /// Since counting takes time, a mirror can get an eighth past the limit before that is noticed.
    ///
    /// ```
    /// use yang_models::push::receiver::{Distrust, Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().max_mirror_nodes(2);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive(&push_update(7, 1));
    /// assert_eq!(
    ///     receiver.subscription("pe1", 7).unwrap().mirror().data(),
    ///     Err(Distrust::TooLarge)
    /// );
    /// ```
    pub fn max_mirror_nodes(mut self, count: usize) -> Self {
        self.max_mirror_nodes = count;
        self
    }
}

impl Default for ReceiverOptions {
    fn default() -> Self {
        Self {
            numbering: None,
            read: ReadOptions::lenient().renames(RENAMES),
            mirrors: true,
            compares_copies: true,
            max_publishers: 1_000_000,
            max_subscriptions: 16_384,
            max_mirror_nodes: 10_000_000,
        }
    }
}
