//! Changing the order of a list's entries.

use std::cmp::Ordering;

use super::List;
use crate::model::tree::{Node, Struct, key_values};
use crate::{SortKey, view};

impl<T: Struct> List<T> {
    /// Sorts the entries by their keys, in the order of [`SortKey`]: numbers, IP addresses and
    /// prefixes go by their value and not by their text.
    pub fn sort_keys(&mut self) {
        self.sort_by_cached_key(|entry| sort_keys_of(entry));
    }

    /// Sorts the entries, and keeps the order of equal ones.
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        self.rearranged().sort_by(compare);
    }

    /// Sorts the entries by what `key` gives, and keeps the order of equal ones.
    pub fn sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        self.rearranged().sort_by_key(key);
    }

    /// Like [`sort_by_key`](Self::sort_by_key), but calls `key` only once for each entry.
    pub fn sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        self.rearranged().sort_by_cached_key(key);
    }

    /// Reverses the order of the entries.
    pub fn reverse(&mut self) {
        self.rearranged().reverse();
    }

    /// Exchanges the entries at two positions, in constant time.
    ///
    /// # Panics
    ///
    /// If either is past the end.
    pub fn swap(&mut self, a: usize, b: usize) {
        self.check_position(a.max(b));
        self.__Entries.exchange(a, b);
    }

    /// Moves the entry at `from` to the position `to`. Those in between move by one.
    ///
    /// # Panics
    ///
    /// If either is past the end.
    pub fn move_index(&mut self, from: usize, to: usize) {
        self.check_position(from.max(to));
        self.rearrange_from(from.min(to), |entries| match from < to {
            true => entries[from..=to].rotate_left(1),
            false => entries[to..=from].rotate_right(1),
        });
    }

    #[track_caller]
    fn check_position(&self, at: usize) {
        let len = self.len();
        assert!(at < len, "a list of {len} entries has no position {at}");
    }
}

fn sort_keys_of(entry: &dyn Node) -> Vec<SortKey> {
    let values = key_values(entry).into_iter().map(view::Value::new);
    values.map(|value| SortKey::from(&value)).collect()
}
