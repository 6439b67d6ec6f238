//! The limits of joining.

use std::time::Duration;

/// The limits of a [`Joiner`](super::Joiner).
#[derive(Clone, Debug)]
#[must_use]
pub struct JoinOptions {
    pub(super) timeout: Duration,
    pub(super) max_segments: u16,
    pub(super) max_message_size: usize,
    pub(super) max_memory: usize,
    pub(super) max_sender_memory: usize,
}

impl Default for JoinOptions {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            max_segments: 4096,
            max_message_size: 8 << 20,
            max_memory: 128 << 20,
            max_sender_memory: 32 << 20,
        }
    }
}

impl JoinOptions {
    /// Sets how long a message may take from its first segment to its last, which is also how long
    /// a repeat counts as a duplicate. The default is 10 s. More than the draft's 20 s means 20 s.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout.min(Duration::from_secs(20));
        self
    }

    /// Sets how many segments a message may have. The default is 4,096, and the most is 16,384:
    /// some routers use the top bit of the number to mark the last segment.
    pub fn max_segments(mut self, count: u16) -> Self {
        self.max_segments = count.min(1 << 14);
        self
    }

    /// Sets the size of the largest payload. The default is 8 MiB.
    pub fn max_message_size(mut self, bytes: usize) -> Self {
        self.max_message_size = bytes;
        self
    }

    /// Sets how much memory all incomplete messages may take, with their bookkeeping. Beyond it the
    /// oldest are discarded. The default is 128 MiB.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Like [`max_memory`](Self::max_memory), for those from one IP address. The default is 32 MiB.
    pub fn max_sender_memory(mut self, bytes: usize) -> Self {
        self.max_sender_memory = bytes;
        self
    }
}
