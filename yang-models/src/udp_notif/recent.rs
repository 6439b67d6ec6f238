//! The segments of the messages that were just completed, to know a late duplicate by.

use std::time::Duration;

use foldhash::HashMap;

/// The most fingerprints in one of the two generations. This many fit a table of 6.5 MB.
const GENERATION: usize = 200_000;

/// The fingerprints of segments, each with the time of its message's completion. To forget a whole
/// generation at once is far cheaper than to remove each.
#[derive(Debug, Default)]
pub(super) struct Recent {
    newer: HashMap<u64, Duration>,
    older: HashMap<u64, Duration>,
    /// When the newer generation began, and the time before which nothing counts.
    began: Duration,
    limit: Duration,
}

impl Recent {
    pub(super) fn has(&self, fingerprint: u64) -> bool {
        let added = self
            .newer
            .get(&fingerprint)
            .or_else(|| self.older.get(&fingerprint));
        added.is_some_and(|&added| added >= self.limit)
    }

    pub(super) fn add(&mut self, fingerprint: u64, now: Duration) {
        if self.newer.len() == GENERATION || self.began < self.limit {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
            self.began = now;
        }
        self.newer.insert(fingerprint, now);
    }

    pub(super) fn forget_before(&mut self, time: Duration) {
        self.limit = time;
    }
}
