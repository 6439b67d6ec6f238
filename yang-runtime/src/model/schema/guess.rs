//! Which child of a node a reader should try first.
//!
//! Senders leave nodes out, and many write the others in an order of their own. But each keeps to
//! its habit, so the child that came next before is likely to come next again. A wrong guess costs
//! a lookup by name, and changes no result.

use std::cell::Cell;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// A thread corrects one in this many wrong guesses. All threads read the guesses, so a write for
/// each would slow them all where data has no habit. A prime falls in step with few messages.
const MISSES_PER_CORRECTION: u32 = 61;

thread_local! {
    static MISSES: Cell<u32> = const { Cell::new(0) };
}

/// The index of a label. It may be past the last.
#[derive(Default)]
pub(crate) struct Guess(AtomicU32);

impl Guess {
    pub(super) fn new(index: usize) -> Self {
        Self(AtomicU32::new(index as u32))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn index(&self) -> usize {
        self.0.load(Relaxed) as usize
    }

    /// Takes note that the label at `index` came instead.
    #[inline]
    pub(crate) fn missed(&self, index: usize) {
        let misses = MISSES.get() + 1;
        MISSES.set(misses);
        if misses == MISSES_PER_CORRECTION {
            MISSES.set(0);
            self.0.store(index as u32, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guesses_learn_any_steady_order() {
        for count in [1, 2, 60, 61, 122] {
            let guesses: Vec<_> = (0..count).map(|_| Guess::new(0)).collect();
            let is_wrong = |(at, guess): &(usize, &Guess)| guess.index() != at + 7;
            for _ in 0..count * MISSES_PER_CORRECTION {
                for (at, guess) in guesses.iter().enumerate().filter(is_wrong) {
                    guess.missed(at + 7);
                }
            }
            assert_eq!(guesses.iter().enumerate().filter(is_wrong).count(), 0);
        }
    }
}
