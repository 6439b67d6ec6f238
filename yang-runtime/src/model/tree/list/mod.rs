//! The field type of a list with keys.

mod entry;
mod key;
mod order;
mod targets;

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use smallvec::SmallVec;

pub use entry::{ListEntry, VacantEntry};
pub use key::{Entry, Key};

use super::{Entries, Keyed, ListOf, Struct, copy_into, key_values, new_entries};
use crate::Result;
use key::{key_of, taken_keys};

/// The entries of a list: in order, with unique keys, and found by key in constant time.
///
/// It is an ordered map whose entries hold their own keys. It also derefs to a slice, so `list[0]`,
/// `list[1..]`, `len` and `iter` go by position, while [`get`](Self::get) goes by key.
///
/// Do not change an entry's keys in place: remove it and insert it again. If two entries get the
/// same keys that way, `validate` reports it.
///
/// With serde it is an array of its entries, and one with a key twice is refused.
///
/// `==` on a `List` itself compares in order. On the struct that holds it, order counts only if
/// the list is `ordered-by user`.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::List;
///
/// let mut fans = List::new();
/// fans.push(Fan::new(7))?;
/// fans.entry(3).or_default().duty = Some(80);
/// assert_eq!(fans[0].id, 7); // by position
/// assert_eq!(fans.get(3).unwrap().duty, Some(80)); // by key
///
/// fans.sort_keys();
/// assert_eq!(serde_json::to_string(&fans)?, r#"[{"id":3,"duty":80},{"id":7}]"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(non_snake_case, reason = "it is named like that of `Container`")]
pub struct List<T> {
    // Holding `T` by name would make the compiler recurse through the whole schema.
    // Derived code reaches it directly, since a method would be compiled for every `T`.
    #[doc(hidden)]
    pub __Entries: Keyed,
    of: PhantomData<fn() -> T>,
}

const OWN_TYPE: &str = "a list holds its own type";

impl<T> List<T> {
    #[doc(hidden)]
    #[expect(
        clippy::declare_interior_mutable_const,
        reason = "each use is a new list"
    )]
    pub const __EMPTY: Self = Self {
        __Entries: Keyed::new(),
        of: PhantomData,
    };

    /// An empty list, which allocates nothing.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// assert!(List::<Fan>::new().is_empty());
    /// ```
    pub fn new() -> Self {
        Self::__EMPTY
    }

    /// Removes all entries.
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// fans.clear();
    /// assert!(fans.is_empty());
    /// ```
    pub fn clear(&mut self) {
        self.__Entries = Keyed::new();
    }
}

impl<T: Struct> List<T> {
    /// An empty list with room for `capacity` entries.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let fans = List::<Fan>::with_capacity(8);
    /// assert!(fans.is_empty() && fans.capacity() >= 8);
    /// ```
    pub fn with_capacity(capacity: usize) -> Self {
        let mut list = Self::new();
        list.reserve(capacity);
        list
    }

    /// How many entries it can hold before it allocates more room for them.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// assert_eq!(List::<Fan>::new().capacity(), 0);
    /// ```
    pub fn capacity(&self) -> usize {
        self.as_vec().map_or(0, Vec::capacity)
    }

    /// Makes room for `additional` more entries.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([Fan::new(1)]);
    /// fans.reserve(8);
    /// assert!(fans.capacity() >= 9);
    /// ```
    pub fn reserve(&mut self, additional: usize) {
        self.stored().reserve(additional);
    }

    /// Gives back the room that no entry uses.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::<Fan>::with_capacity(8);
    /// fans.shrink_to_fit();
    /// assert!(fans.capacity() < 8);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.rearranged().shrink_to_fit();
    }

    /// Appends an entry whose keys are new. To replace an entry, use [`insert`](Self::insert).
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::new();
    /// fans.push(Fan::new(1))?;
    /// let error = fans.push(Fan::new(1)).unwrap_err();
    /// assert_eq!(error.to_string(), "the list already has the entry [id='1']");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the list has an entry with the same keys. The list is then as it was.
    pub fn push(&mut self, entry: T) -> Result<()> {
        if self.__Entries.position(&key_values(&entry)).is_some() {
            return Err(taken_keys(&entry));
        }
        self.push_new(entry);
        Ok(())
    }

    /// Appends `entry`. If one with the same keys is there, replaces it in its place and returns it.
    ///
    /// ```
    /// use acme::Fan;
    ///
    /// let mut fans = acme::rack().fan;
    /// assert_eq!(fans.insert(Fan::new(3)), None);
    /// let replaced = fans.insert(Fan::new(1)).unwrap();
    /// assert_eq!((replaced.duty, fans[0].duty), (Some(40), None));
    /// ```
    pub fn insert(&mut self, entry: T) -> Option<T> {
        let found = self.__Entries.position(&key_values(&entry));
        match found {
            Some(at) => Some(std::mem::replace(&mut self.stored()[at], entry)),
            None => {
                self.push_new(entry);
                None
            }
        }
    }

    /// The entry with the keys of `entry`, to change anything but those. If there is none, `entry`
    /// is appended.
    ///
    /// ```
    /// use acme::Fan;
    ///
    /// let mut fans = acme::rack().fan;
    /// assert_eq!(fans.get_or_insert(Fan::new(1)).duty, Some(40));
    /// assert_eq!(fans.get_or_insert(Fan::new(3)).duty, None);
    /// assert_eq!(fans.len(), 3);
    /// ```
    pub fn get_or_insert(&mut self, entry: T) -> &mut T {
        let found = self.__Entries.position(&key_values(&entry));
        let at = found.unwrap_or_else(|| self.push_new(entry));
        self.lend(at)
    }

    /// Puts `entry` at `index`, or last if that is past the end. One with the same keys is removed
    /// first and returned.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([1, 2].map(Fan::new));
    /// fans.insert_at(0, Fan::new(3));
    /// assert!(fans.keys().eq([3, 1, 2]));
    /// ```
    pub fn insert_at(&mut self, index: usize, entry: T) -> Option<T> {
        let found = self.__Entries.position(&key_values(&entry));
        let entries = self.rearranged();
        let removed = found.map(|at| entries.remove(at));
        entries.insert(index.min(entries.len()), entry);
        removed
    }

    /// The entries, to change anything but their keys.
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// fans.iter_mut().for_each(|fan| fan.duty = Some(100));
    /// assert_eq!(fans[1].duty, Some(100));
    /// ```
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.rearranged().iter_mut()
    }

    /// The entry at `index`, or `None` if that is past the end.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let fans = List::from([7, 8].map(Fan::new));
    /// assert_eq!(fans.get_index(1), Some(&Fan::new(8)));
    /// assert_eq!(fans.get_index(7), None);
    /// ```
    pub fn get_index(&self, index: usize) -> Option<&T> {
        self.as_slice().get(index)
    }

    /// The entry at `index`, to change anything but its keys. `None` if that is past the end.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8].map(Fan::new));
    /// fans.get_index_mut(1).unwrap().duty = Some(90);
    /// assert_eq!(fans.get(8).unwrap().duty, Some(90));
    /// ```
    pub fn get_index_mut(&mut self, index: usize) -> Option<&mut T> {
        (index < self.len()).then(|| self.lend(index))
    }

    /// The first entry, to change anything but its keys.
    ///
    /// ```
    /// use acme::Fan;
    ///
    /// let mut fans = acme::rack().fan;
    /// fans.first_mut().unwrap().duty = None;
    /// assert_eq!(fans[0], Fan::new(1));
    /// ```
    pub fn first_mut(&mut self) -> Option<&mut T> {
        self.get_index_mut(0)
    }

    /// The last entry, to change anything but its keys.
    ///
    /// ```
    /// use acme::Fan;
    ///
    /// let mut fans = acme::rack().fan;
    /// fans.last_mut().unwrap().duty = None;
    /// assert_eq!(fans[1], Fan::new(2));
    /// ```
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.get_index_mut(self.len().checked_sub(1)?)
    }

    /// Removes the last entry, in constant time.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([Fan::new(1)]);
    /// assert_eq!(fans.pop(), Some(Fan::new(1)));
    /// assert_eq!(fans.pop(), None);
    /// ```
    pub fn pop(&mut self) -> Option<T> {
        self.remove_index(self.len().checked_sub(1)?)
    }

    /// Removes the entry at `index`, or gives `None` if that is past the end. The others keep their
    /// order, which takes linear time.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// assert_eq!(fans.remove_index(0), Some(Fan::new(7)));
    /// assert!(fans.keys().eq([8, 9]));
    /// ```
    pub fn remove_index(&mut self, index: usize) -> Option<T> {
        (index < self.len()).then(|| self.rearrange_from(index, |entries| entries.remove(index)))
    }

    /// Keeps the first `len` entries.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// fans.truncate(2);
    /// assert!(fans.keys().eq([7, 8]));
    /// ```
    pub fn truncate(&mut self, len: usize) {
        if len < self.len() {
            self.rearrange_from(len, |entries| entries.truncate(len));
        }
    }

    /// Removes the entries at the positions in `range`, and gives them in order.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// let rest: List<Fan> = fans.drain(1..).collect();
    /// assert!(fans.keys().eq([7]) && rest.keys().eq([8, 9]));
    /// ```
    ///
    /// # Panics
    ///
    /// If the range ends past the last entry, or before its start.
    pub fn drain(&mut self, range: impl std::ops::RangeBounds<usize>) -> std::vec::Drain<'_, T> {
        self.rearranged().drain(range)
    }

    /// Keeps the entries for which `keep` is true.
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// fans.retain(|fan| fan.duty > Some(50));
    /// assert!(fans.keys().eq([2]));
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.rearranged().retain(keep);
    }

    /// Like [`retain`](Self::retain), where `keep` may change anything but an entry's keys.
    ///
    /// ```
    /// use acme::Fan;
    ///
    /// let mut fans = acme::rack().fan;
    /// fans.retain_mut(|fan| fan.duty.take() > Some(50));
    /// assert_eq!(fans[..], [Fan::new(2)]);
    /// ```
    pub fn retain_mut(&mut self, keep: impl FnMut(&mut T) -> bool) {
        self.rearranged().retain_mut(keep);
    }

    /// The entries in order.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let fans = List::from([7, 8].map(Fan::new));
    /// let [first, ..] = fans.as_slice() else { panic!("the list is empty") };
    /// assert_eq!(first.id, 7);
    /// ```
    pub fn as_slice(&self) -> &[T] {
        self.as_vec().map_or(&[], Vec::as_slice)
    }

    fn as_vec(&self) -> Option<&Vec<T>> {
        let entries: &dyn Any = self.__Entries.entries.as_deref()?;
        Some(entries.downcast_ref().expect(OWN_TYPE))
    }

    fn lend(&mut self, at: usize) -> &mut T {
        self.__Entries.lend(at);
        &mut self.stored()[at]
    }

    /// Lets `change` move or drop the entries from `start` on, of which there is at least one. If
    /// they are few, the index does not have to be built again.
    fn rearrange_from<R>(&mut self, start: usize, change: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let (keyed, mut outcome): (&mut dyn Entries, _) = (&mut self.__Entries, None);
        keyed.rearrange_from(start, |entries| {
            let entries: &mut dyn Any = entries;
            outcome = entries.downcast_mut().map(change);
        });
        outcome.expect(OWN_TYPE)
    }

    /// Adds an entry whose keys no other has, and gives its position.
    fn push_new(&mut self, entry: T) -> usize {
        self.stored().push(entry);
        self.__Entries.admit_last();
        self.__Entries.len() - 1
    }

    fn stored(&mut self) -> &mut Vec<T> {
        let entries: &mut dyn Any =
            &mut **self.__Entries.entries.get_or_insert_with(new_entries::<T>);
        entries.downcast_mut().expect(OWN_TYPE)
    }

    fn rearranged(&mut self) -> &mut Vec<T> {
        self.__Entries.forget_index();
        self.stored()
    }
}

impl<T: Entry> List<T> {
    /// The position of the entry with this key.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let fans = List::from([7, 8].map(Fan::new));
    /// assert_eq!((fans.position(8), fans.position(9)), (Some(1), None));
    /// ```
    pub fn position(&self, key: impl Key<T::Key>) -> Option<usize> {
        let mut values = SmallVec::<[_; 2]>::new();
        key.each_value(&mut |scalar| values.push(scalar.value))
            .then(|| self.__Entries.position(&values))?
    }

    /// Whether an entry has this key.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let fans = List::from([7, 8].map(Fan::new));
    /// assert!(fans.contains_key(7) && !fans.contains_key(0));
    /// ```
    pub fn contains_key(&self, key: impl Key<T::Key>) -> bool {
        self.position(key).is_some()
    }

    /// The entry with this key.
    ///
    /// ```
    /// let fans = acme::rack().fan;
    /// assert_eq!(fans.get(2).unwrap().duty, Some(60));
    /// assert_eq!(fans.get(0), None);
    /// ```
    pub fn get(&self, key: impl Key<T::Key>) -> Option<&T> {
        self.position(key).map(|at| &self.as_slice()[at])
    }

    /// The entry with this key, to change anything but its keys.
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// fans.get_mut(1).unwrap().duty = Some(90);
    /// assert_eq!(fans[0].duty, Some(90));
    /// ```
    pub fn get_mut(&mut self, key: impl Key<T::Key>) -> Option<&mut T> {
        let at = self.position(key)?;
        Some(self.lend(at))
    }

    /// Removes the entry with this key. The others keep their order, which takes linear time.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// assert_eq!(fans.remove(7), Some(Fan::new(7)));
    /// assert!(fans.keys().eq([8, 9]));
    /// ```
    pub fn remove(&mut self, key: impl Key<T::Key>) -> Option<T> {
        self.remove_index(self.position(key)?)
    }

    /// Removes the entry with this key in constant time, by putting the last entry in its place.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::from([7, 8, 9].map(Fan::new));
    /// assert_eq!(fans.swap_remove(7), Some(Fan::new(7)));
    /// assert!(fans.keys().eq([9, 8]));
    /// ```
    pub fn swap_remove(&mut self, key: impl Key<T::Key>) -> Option<T> {
        self.swap(self.position(key)?, self.len() - 1);
        self.pop()
    }

    /// A copy of each entry's key, in order. Several keys are a tuple.
    ///
    /// ```
    /// let ids: Vec<u32> = acme::rack().fan.keys().collect();
    /// assert_eq!(ids, [1, 2]);
    /// ```
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = T::Key> + ExactSizeIterator
    where
        T::Key: Key<T::Key>,
    {
        self.iter().map(key_of)
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Struct> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T: Struct> Clone for List<T> {
    fn clone(&self) -> Self {
        let of = ListOf {
            table: T::describe(),
            new_entries: new_entries::<T>,
        };
        let mut copy = Self::new();
        for index in 0..self.__Entries.len() {
            copy_into(self.__Entries.entry(index), copy.__Entries.push_blank(&of));
        }
        copy
    }
}

impl<T: Struct + PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl<T: Struct + Eq> Eq for List<T> {}

impl<T: Struct + fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}

/// Inserts each entry, so a later one replaces an earlier one with the same keys.
impl<T: Struct> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, entries: I) {
        for entry in entries {
            self.insert(entry);
        }
    }
}

/// Inserts each entry, so a later one replaces an earlier one with the same keys.
impl<T: Struct> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        let mut list = Self::new();
        list.extend(entries);
        list
    }
}

impl<T: Struct, const N: usize> From<[T; N]> for List<T> {
    fn from(entries: [T; N]) -> Self {
        Self::from_iter(entries)
    }
}

impl<T: Struct> From<Vec<T>> for List<T> {
    fn from(entries: Vec<T>) -> Self {
        Self::from_iter(entries)
    }
}

impl<T: Struct> From<List<T>> for Vec<T> {
    fn from(mut list: List<T>) -> Self {
        std::mem::take(list.stored())
    }
}

impl<T: Struct> AsRef<[T]> for List<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T: Struct> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from(self).into_iter()
    }
}

impl<'a, T: Struct> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.as_slice().iter()
    }
}

impl<'a, T: Struct> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
