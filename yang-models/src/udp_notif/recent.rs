//! The segments of the messages that were just completed, to know a late duplicate by.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::time::Duration;

use foldhash::HashMap;

/// With a table that is half empty, this many take 13 MB.
const CAPACITY: usize = 200_000;

/// The fingerprints of segments, each with the time of its message's completion.
#[derive(Debug, Default)]
pub(super) struct Recent {
    counts: HashMap<u64, u32>,
    oldest_first: VecDeque<(Duration, u64)>,
}

impl Recent {
    pub(super) fn has(&self, fingerprint: u64) -> bool {
        self.counts.contains_key(&fingerprint)
    }

    pub(super) fn add(&mut self, fingerprint: u64, now: Duration) {
        if self.oldest_first.len() == CAPACITY {
            self.forget_oldest();
        }
        *self.counts.entry(fingerprint).or_default() += 1;
        self.oldest_first.push_back((now, fingerprint));
    }

    pub(super) fn forget_before(&mut self, time: Duration) {
        while (self.oldest_first.front()).is_some_and(|&(added, _)| added < time) {
            self.forget_oldest();
        }
    }

    fn forget_oldest(&mut self) {
        let oldest = self.oldest_first.pop_front();
        if let Some(Entry::Occupied(mut count)) = oldest.map(|(_, key)| self.counts.entry(key)) {
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
        }
    }
}
