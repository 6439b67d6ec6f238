//! How a receiver is set up.

use yang_runtime::ReadOptions;

use super::numbering::Numbering;
use crate::RENAMES;

/// The settings of a [`Receiver`](super::Receiver).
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
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what the sequence numbers of every publisher count. By default that is found out for each.
    pub fn numbering(mut self, numbering: Numbering) -> Self {
        self.numbering = Some(numbering);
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

    /// Sets whether a `push-update` is compared with the mirror to fill
    /// [`Receipt::changes`](super::Receipt::changes), as it is by default. That takes time in proportion to its size.
    pub fn compare_copies(mut self, on: bool) -> Self {
        self.compares_copies = on;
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
