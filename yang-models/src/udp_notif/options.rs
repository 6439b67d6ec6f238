//! The limits of joining.

use std::time::Duration;

/// The limits of a [`Joiner`](super::Joiner).
///
/// ```
/// use std::time::Duration;
///
/// use yang_models::udp_notif::{Discard, JoinOptions, Joiner, MediaType, Splitter};
///
/// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
/// let options = JoinOptions::default().timeout(Duration::from_secs(2)).max_message_size(1000);
/// let mut joiner = Joiner::new(options);
/// for datagram in Splitter::new(7, 100).split(MediaType::Json, &[b' '; 1200])? {
///     joiner.receive(router, &datagram, Duration::ZERO).for_each(drop);
/// }
/// assert_eq!(joiner.counters().discards(Discard::TooLarge), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{Discard, JoinOptions, Joiner};
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// let mut joiner = Joiner::new(JoinOptions::default().timeout(Duration::from_secs(2)));
    /// joiner.receive(router, &segments[0], Duration::ZERO).for_each(drop);
    /// joiner.expire(Duration::from_secs(3)).for_each(drop);
    /// assert_eq!(joiner.counters().discards(Discard::Incomplete), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout.min(Duration::from_secs(20));
        self
    }

    /// Sets how many segments a message may have. The default is 4,096, and the most is 16,384:
    /// some routers use the top bit of the number to mark the last segment.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{Discard, JoinOptions, Joiner};
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// # let segments = yang_doc_setup::segments();
    /// // `segments` are the three datagrams of one message.
    /// let mut joiner = Joiner::new(JoinOptions::default().max_segments(2));
    /// for segment in &segments {
    ///     joiner.receive(router, segment, Duration::ZERO).for_each(drop);
    /// }
    /// joiner.finish().for_each(drop);
    /// assert_eq!(joiner.counters().discards(Discard::TooLarge), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_segments(mut self, count: u16) -> Self {
        self.max_segments = count.min(1 << 14);
        self
    }

    /// Sets the size of the largest payload. The default is 8 MiB.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{Discard, JoinOptions, Joiner, MediaType, Splitter};
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// let mut joiner = Joiner::new(JoinOptions::default().max_message_size(2000));
    /// for datagram in Splitter::new(7, 100).split(MediaType::Json, &[b' '; 3000])? {
    ///     joiner.receive(router, &datagram, Duration::ZERO).for_each(drop);
    /// }
    /// assert_eq!(joiner.counters().discards(Discard::TooLarge), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_message_size(mut self, bytes: usize) -> Self {
        self.max_message_size = bytes;
        self
    }

    /// Sets how much memory all incomplete messages may take, with their bookkeeping. Beyond it the
    /// oldest are discarded. The default is 128 MiB.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{JoinOptions, Joiner, MediaType, Splitter};
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// let mut joiner = Joiner::new(JoinOptions::default().max_memory(10_000));
    /// let mut splitter = Splitter::new(7, 100);
    /// for _ in 0..50 {
    ///     let first_segment = splitter.split(MediaType::Json, &[b' '; 3000])?.next().unwrap();
    ///     joiner.receive(router, &first_segment, Duration::ZERO).for_each(drop);
    /// }
    /// assert!(joiner.memory() <= 10_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Like [`max_memory`](Self::max_memory), for those from one IP address. The default is 32 MiB.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::udp_notif::{Discard, JoinOptions, Joiner, MediaType, Splitter};
    ///
    /// # let router: std::net::SocketAddr = "192.0.2.1:50000".parse()?;
    /// let mut joiner = Joiner::new(JoinOptions::default().max_sender_memory(10_000));
    /// for datagram in Splitter::new(7, 100).split(MediaType::Json, &[b' '; 12_000])? {
    ///     joiner.receive(router, &datagram, Duration::ZERO).for_each(drop);
    /// }
    /// assert_eq!(joiner.counters().discards(Discard::OutOfMemory), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_sender_memory(mut self, bytes: usize) -> Self {
        self.max_sender_memory = bytes;
        self
    }
}
