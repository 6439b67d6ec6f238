//! How far a compilation has come, for another thread to show.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A percentage that all clones share. The share of each stage is a guess from large releases.
#[derive(Debug, Default, Clone)]
pub struct Progress(Arc<AtomicUsize>);

impl Progress {
    /// From 0 to 100. It starts again with each compilation.
    pub fn percent(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }

    /// Like `set`, but it never goes back.
    pub(crate) fn advance(&self, percent: usize) {
        self.0.fetch_max(percent, Ordering::Relaxed);
    }

    pub(crate) fn set(&self, percent: usize) {
        self.0.store(percent, Ordering::Relaxed);
    }
}
