//! How a receiver is set up.

use yang_runtime::ReadOptions;

use crate::RENAMES;

/// The settings of a [`Receiver`](super::Receiver).
#[derive(Clone, Debug)]
#[must_use]
pub struct ReceiverOptions {
    pub(super) numbering: Numbering,
    pub(super) read: ReadOptions,
    pub(super) mirrors: bool,
    pub(super) max_publishers: usize,
    pub(super) max_subscriptions: usize,
    pub(super) max_mirror_nodes: usize,
}

/// What a sequence number counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numbering {
    /// All messages from a publisher to this receiver.
    #[default]
    PerPublisher,
    /// Those of one subscription, as Huawei's routers have it.
    PerSubscription,
}

impl ReceiverOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what sequence numbers count.
    pub fn numbering(mut self, numbering: Numbering) -> Self {
        self.numbering = numbering;
        self
    }

    /// Sets how the data of updates is read. The default is lenient.
    pub fn read_options(mut self, options: ReadOptions) -> Self {
        self.read = options.renames(RENAMES);
        self
    }

    /// Sets whether data is mirrored, as it is by default.
    pub fn mirrors(mut self, on: bool) -> Self {
        self.mirrors = on;
        self
    }

    /// Sets how many publishers are followed. The default is 1,000,000.
    pub fn max_publishers(mut self, count: usize) -> Self {
        self.max_publishers = count;
        self
    }

    /// Sets how many subscriptions of each publisher are followed. The default is 16,384.
    pub fn max_subscriptions(mut self, count: usize) -> Self {
        self.max_subscriptions = count;
        self
    }

    /// Sets the size, to within an eighth, past which a mirror is dropped. The default is
    /// 10,000,000 nodes.
    pub fn max_mirror_nodes(mut self, count: usize) -> Self {
        self.max_mirror_nodes = count;
        self
    }
}

impl Default for ReceiverOptions {
    fn default() -> Self {
        Self {
            numbering: Numbering::default(),
            read: ReadOptions::lenient().renames(RENAMES),
            mirrors: true,
            max_publishers: 1_000_000,
            max_subscriptions: 16_384,
            max_mirror_nodes: 10_000_000,
        }
    }
}
