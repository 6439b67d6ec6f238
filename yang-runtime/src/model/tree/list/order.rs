//! Changing the order of a list's entries.

use std::cmp::Ordering;

use super::List;
use crate::model::tree::{Node, Struct, key_values};
use crate::{SortKey, view};

impl<T: Struct> List<T> {
    /// Sorts the entries by their keys, in the order of [`SortKey`]: numbers, IP addresses and
    /// prefixes go by their value and not by their text.
    ///
    /// ```
    /// use acme::Server;
    /// use yang_runtime::List;
    ///
    /// let mut servers = List::new();
    /// for address in ["2001:db8::1", "10.0.0.10", "10.0.0.9"] {
    ///     servers.push(Server::new(address.parse()?))?;
    /// }
    /// servers.sort_keys();
    /// let sorted = Vec::from_iter(servers.keys().map(|address| address.to_string()));
    /// assert_eq!(sorted, ["10.0.0.9", "10.0.0.10", "2001:db8::1"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_keys(&mut self) {
        self.sort_by_cached_key(|entry| sort_keys_of(entry));
    }

    /// Sorts the entries, and keeps the order of equal ones.
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// fans.sort_by(|a, b| b.duty.cmp(&a.duty));
    /// assert!(fans.keys().eq([2, 1]));
    /// ```
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        self.rearranged().sort_by(compare);
    }

    /// Sorts the entries by what `key` gives, and keeps the order of equal ones.
    ///
    /// ```
    /// use acme::Fan;
    ///
    /// let mut fans = acme::rack().fan;
    /// fans.push(Fan::new(3))?;
    /// fans.sort_by_key(Fan::duty_or_default);
    /// assert!(fans.keys().eq([1, 3, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        self.rearranged().sort_by_key(key);
    }

    /// Like [`sort_by_key`](Self::sort_by_key), but calls `key` only once for each entry.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([9, 10].map(Fan::new));
    /// fans.sort_by_cached_key(|fan| fan.id.to_string());
    /// assert!(fans.keys().eq([10, 9]));
    /// ```
    pub fn sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        self.rearranged().sort_by_cached_key(key);
    }

    /// Reverses the order of the entries.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// fans.reverse();
    /// assert!(fans.keys().eq([9, 8, 7]));
    /// ```
    pub fn reverse(&mut self) {
        self.rearranged().reverse();
    }

    /// Exchanges the entries at two positions, in constant time.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// fans.swap(0, 1);
    /// assert!(fans.keys().eq([8, 7, 9]));
    /// ```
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
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// fans.move_index(0, 2);
    /// assert!(fans.keys().eq([8, 9, 7]));
    /// ```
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
