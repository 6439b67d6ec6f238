//! What all threads share.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, OnceLock};

use yang_models::udp_notif::Joiner;

use crate::capture::Skipped;
use crate::log::Log;
use crate::queue::Queue;
use crate::read::Verdict;
use crate::{Failure, lock};

pub struct Collector {
    pub joiner: Mutex<Joiner>,
    pub queue: Queue,
    pub totals: Totals,
    pub log: Log,
    /// Only an input that acknowledges what was delivered needs it.
    pub progress: Option<Progress>,
    /// The inputs end, and the rest is delivered.
    pub is_stopping: Arc<AtomicBool>,
    /// The flush timeout has passed, so the output is no longer waited for.
    pub is_giving_up: AtomicBool,
    pub failure: OnceLock<Failure>,
}

impl Collector {
    pub fn is_stopping(&self) -> bool {
        self.is_stopping.load(Relaxed)
    }

    /// Stops the program. The first failure is the one that it reports.
    pub fn fail(&self, failure: Failure) {
        self.failure.get_or_init(|| failure);
        self.is_stopping.store(true, Relaxed);
    }
}

/// What is counted outside the joiner.
#[derive(Default)]
pub struct Totals {
    pub refused_datagrams: Count,
    pub kernel_drops: Count,
    pub skipped_frames: Mutex<Skipped>,
    /// Messages from the joiner or from Kafka. Each is dropped, or gets a verdict.
    pub messages: Count,
    pub dropped: Count,
    pub verdicts: [Count; Verdict::ALL.len()],
    /// Each message with a verdict ends as one of these three.
    pub delivered: Count,
    pub diverted: Count,
    pub undelivered: Count,
    pub subscriptions: Count,
    pub unkept_subscriptions: Count,
    pub schemas: Count,
}

impl Totals {
    fn read(&self) -> u64 {
        self.verdicts.iter().map(Count::get).sum()
    }

    /// The messages that are in the queue or with a worker.
    pub fn unread(&self) -> u64 {
        self.messages
            .get()
            .saturating_sub(self.dropped.get() + self.read())
    }

    /// The messages that have a verdict, and that the output has not yet counted as delivered,
    /// diverted or undelivered.
    pub fn in_flight(&self) -> u64 {
        let settled = self.delivered.get() + self.diverted.get() + self.undelivered.get();
        self.read().saturating_sub(settled)
    }
}

#[derive(Default)]
pub struct Count(AtomicU64);

impl Count {
    pub fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Relaxed);
    }

    pub fn set(&self, value: u64) {
        self.0.store(value, Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

/// Which messages are delivered, by their place in the queue's order.
#[derive(Default)]
pub struct Progress(Mutex<(u64, BTreeSet<u64>)>);

impl Progress {
    pub fn mark(&self, serial: u64) {
        let (unbroken, ahead) = &mut *lock(&self.0);
        ahead.insert(serial);
        while ahead.remove(unbroken) {
            *unbroken += 1;
        }
    }

    /// The number of messages before the first one that is not delivered yet.
    #[cfg(feature = "kafka")]
    pub fn unbroken(&self) -> u64 {
        lock(&self.0).0
    }
}
