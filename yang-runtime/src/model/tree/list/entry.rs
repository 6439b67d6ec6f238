//! Finding or making the entry with a key, in one step.

use std::fmt;

use super::key::key_from;
use super::targets::set_keys;
use super::{Entry, Key, List};
use crate::model::tree::Struct;
use crate::model::value::Scalar;

/// What a [`List`] has for one key, from [`List::entry`].
pub enum ListEntry<'a, T> {
    /// The entry with that key, to change anything but its keys.
    Occupied(&'a mut T),
    /// There is none yet.
    Vacant(VacantEntry<'a, T>),
}

/// A key that a [`List`] does not have yet.
pub struct VacantEntry<'a, T> {
    list: &'a mut List<T>,
    keys: Vec<Scalar<'static>>,
}

impl<T: Entry<Key: Key<T::Key>>> List<T> {
    /// The entry with this key, or the means to add it. Several keys are a tuple.
    pub fn entry(&mut self, key: T::Key) -> ListEntry<'_, T> {
        let mut keys = Vec::new();
        key.each_value(&mut |scalar| keys.push(scalar.into_owned()));
        match self.position(key) {
            Some(at) => ListEntry::Occupied(self.lend(at)),
            None => ListEntry::Vacant(VacantEntry { list: self, keys }),
        }
    }
}

impl<'a, T: Entry<Key: Key<T::Key>>> ListEntry<'a, T> {
    /// The entry. If there is none, what [`Entry::with_key`] gives is appended.
    ///
    /// In a notification or operation, an entry can have mandatory leaves that are no `Option`.
    /// Those start as zero or empty, so set them, or use [`or_insert_with`](Self::or_insert_with).
    pub fn or_default(self) -> &'a mut T {
        self.or_insert_with(T::blank)
    }

    /// The entry. If there is none, what `make` gives is appended, as by [`VacantEntry::insert`].
    pub fn or_insert_with(self, make: impl FnOnce() -> T) -> &'a mut T {
        match self {
            Self::Occupied(entry) => entry,
            Self::Vacant(vacant) => vacant.insert(make()),
        }
    }

    /// Like [`or_insert_with`](Self::or_insert_with), where `make` gets the key.
    pub fn or_insert_with_key(self, make: impl FnOnce(T::Key) -> T) -> &'a mut T {
        match self {
            Self::Occupied(entry) => entry,
            Self::Vacant(vacant) => {
                let entry = make(vacant.key());
                vacant.insert(entry)
            }
        }
    }

    /// Calls `change` with the entry, if there is one.
    pub fn and_modify(mut self, change: impl FnOnce(&mut T)) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry);
        }
        self
    }
}

impl<'a, T: Entry<Key: Key<T::Key>>> VacantEntry<'a, T> {
    /// A copy of the key.
    pub fn key(&self) -> T::Key {
        key_from(self.keys.iter().map(Scalar::borrowed))
    }

    /// Gives `entry` this key in place of its own, wherever [`Entry::with_key`] would put it, and
    /// appends it. So a copy of another entry can serve as a template.
    pub fn insert(self, mut entry: T) -> &'a mut T {
        set_keys(&mut entry, self.keys);
        let at = self.list.push_new(entry);
        self.list.lend(at)
    }
}

impl<T: Struct + fmt::Debug> fmt::Debug for ListEntry<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(entry) => f.debug_tuple("Occupied").field(entry).finish(),
            Self::Vacant(vacant) => f.debug_tuple("Vacant").field(vacant).finish(),
        }
    }
}

impl<T> fmt::Debug for VacantEntry<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(&self.keys).finish()
    }
}
