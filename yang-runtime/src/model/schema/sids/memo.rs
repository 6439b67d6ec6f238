//! Remembers the answers to questions that every message asks again.

use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use foldhash::fast::FixedState;

const SLOTS: usize = 128;
const PROBES: usize = 4;

/// A bounded table that threads share without a lock. The first answers stay, and a key that finds
/// no room is worked out each time.
#[derive(Clone)]
pub(crate) struct Memo<K, V>([OnceLock<(K, V)>; SLOTS]);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self([const { OnceLock::new() }; SLOTS])
    }
}

impl<K: Copy + Eq + Hash, V: Copy> Memo<K, V> {
    /// What `answer` gives for `key`, which must always be the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self, key: K, answer: impl Fn() -> V) -> V {
        let first = FixedState::default().hash_one(key) as usize % SLOTS;
        match self.0[first].get() {
            Some(&(known, value)) if known == key => value,
            _ => self.probe(first, key, answer),
        }
    }

    #[inline(never)]
    fn probe(&self, first: usize, key: K, answer: impl Fn() -> V) -> V {
        (first..first + PROBES)
            .map(|at| self.0[at % SLOTS].get_or_init(|| (key, answer())))
            .find(|(known, _)| *known == key)
            .map_or_else(&answer, |&(_, value)| value)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn an_answer_is_worked_out_once() {
        let (memo, calls) = (Memo::default(), Cell::new(0));
        for key in [1, 2, 3, 1, 2, 3] {
            let answer = || {
                calls.set(calls.get() + 1);
                key * 10
            };
            assert_eq!(memo.get(key, answer), key * 10);
        }
        assert_eq!(calls.get(), 3);
    }

    #[test]
    fn more_keys_than_slots_each_get_their_own_answer() {
        let memo = Memo::default();
        for key in (0..SLOTS * 10).chain(0..SLOTS * 10) {
            assert_eq!(memo.get(key, || !key), !key);
        }
    }
}
