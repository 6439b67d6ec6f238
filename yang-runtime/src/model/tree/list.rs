//! The field type of a list with keys.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use smallvec::SmallVec;

use super::{Entries, Keyed, ListOf, Struct, copy_into, key_values, new_entries};
use crate::model::value::{LeafValue, Value};

/// The entries of a list: in order, with unique keys, and found by key in constant time.
///
/// It derefs to a slice. Do not change an entry's keys in place: remove it and insert it again.
/// If two entries get the same keys that way, `validate` reports it.
///
/// `==` on a `List` itself compares in order. On the struct that holds it, order counts only if
/// the list is `ordered-by user`.
#[expect(non_snake_case, reason = "it is named like that of `Container`")]
pub struct List<T> {
    // Holding `T` by name would make the compiler recurse through the whole schema.
    // Derived code reaches it directly, since a method would be compiled for every `T`.
    #[doc(hidden)]
    pub __Entries: Keyed,
    of: PhantomData<fn() -> T>,
}

/// A struct with keys. Only the derive implements it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a list entry with `#[yang(keys)]`")]
pub trait Entry: Struct {
    /// The type of the key, or a tuple if there are several.
    type Key;
}

/// What finds an entry whose key has the type `K`: such a value, a reference to it, its text as a
/// `&str`, or a tuple of these for several keys. Only this crate implements it.
pub trait Key<K> {
    /// Appends the values. False if no entry can have them.
    #[doc(hidden)]
    fn collect<'a>(&'a self, values: &mut SmallVec<[Value<'a>; 2]>) -> bool;
}

impl<K: LeafValue> Key<K> for K {
    #[doc(hidden)]
    fn collect<'a>(&'a self, values: &mut SmallVec<[Value<'a>; 2]>) -> bool {
        values.push(self.to_scalar().value);
        true
    }
}

impl<K: LeafValue> Key<K> for &K {
    #[doc(hidden)]
    fn collect<'a>(&'a self, values: &mut SmallVec<[Value<'a>; 2]>) -> bool {
        <K as Key<K>>::collect(self, values)
    }
}

impl<K: LeafValue> Key<K> for &str {
    #[doc(hidden)]
    fn collect<'a>(&'a self, values: &mut SmallVec<[Value<'a>; 2]>) -> bool {
        let parsed = K::describe().compiled().parse_alone(self);
        parsed.map(|scalar| values.push(scalar.value)).is_ok()
    }
}

macro_rules! tuple_keys {
    ($first:tt) => {};
    ([$first_key:ident $first:ident] $([$key:ident $given:ident])+) => {
        impl<$first_key, $first: Key<$first_key>, $($key, $given: Key<$key>),+>
            Key<($first_key, $($key),+)> for ($first, $($given),+)
        {
            #[expect(non_snake_case, reason = "each value is named after its type")]
            fn collect<'a>(&'a self, values: &mut SmallVec<[Value<'a>; 2]>) -> bool {
                let ($first, $($given),+) = self;
                $first.collect(values) $(&& $given.collect(values))+
            }
        }
        tuple_keys!($([$key $given])+);
    };
}

tuple_keys!(
    [K1 Q1] [K2 Q2] [K3 Q3] [K4 Q4] [K5 Q5] [K6 Q6] [K7 Q7] [K8 Q8]
    [K9 Q9] [K10 Q10] [K11 Q11] [K12 Q12] [K13 Q13] [K14 Q14] [K15 Q15] [K16 Q16]
);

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
    pub fn new() -> Self {
        Self::__EMPTY
    }

    /// Removes all entries.
    pub fn clear(&mut self) {
        self.__Entries = Keyed::new();
    }
}

impl<T: Struct> List<T> {
    /// Appends `entry`. If one with the same keys is there, replaces it in its place and returns it.
    pub fn insert(&mut self, entry: T) -> Option<T> {
        let found = self.__Entries.position(&key_values(&entry));
        match found {
            Some(at) => Some(std::mem::replace(&mut self.stored()[at], entry)),
            None => {
                self.append(entry);
                None
            }
        }
    }

    /// The entry with the keys of `entry`, to change anything but those. If there is none, `entry`
    /// is appended.
    ///
    /// ```
    /// # use yang_runtime::{Extra, List, Module, Yang};
    /// # static ACME: Module = Module::new("acme", "urn:acme");
    /// #[derive(Clone, Yang)]
    /// #[yang(module = ACME, keys = "id")]
    /// struct Fan {
    ///     #[yang(leaf = "id")]
    ///     id: u32,
    ///     #[yang(leaf = "starts")]
    ///     starts: Option<u32>,
    ///     extra: Extra,
    /// }
    ///
    /// let mut fans = List::new();
    /// for id in (0..20).chain([17]) {
    ///     *fans.get_or_insert(Fan::new(id)).starts.get_or_insert(0) += 1;
    /// }
    /// assert_eq!((fans.len(), fans.get(17).unwrap().starts), (20, Some(2)));
    /// ```
    pub fn get_or_insert(&mut self, entry: T) -> &mut T {
        let found = self.__Entries.position(&key_values(&entry));
        let at = found.unwrap_or_else(|| self.append(entry));
        self.__Entries.lend(at);
        &mut self.stored()[at]
    }

    /// Puts `entry` at `index`, or last if that is past the end. One with the same keys is removed
    /// first and returned.
    pub fn insert_at(&mut self, index: usize, entry: T) -> Option<T> {
        let found = self.__Entries.position(&key_values(&entry));
        let entries = self.rearranged();
        let removed = found.map(|at| entries.remove(at));
        entries.insert(index.min(entries.len()), entry);
        removed
    }

    /// The entries, to change anything but their keys.
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.rearranged().iter_mut()
    }

    /// Keeps the entries for which `keep` is true.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.rearranged().retain(keep);
    }

    /// Sorts the entries, and keeps the order of equal ones.
    pub fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> std::cmp::Ordering) {
        self.rearranged().sort_by(compare);
    }

    /// The entries in order.
    pub fn as_slice(&self) -> &[T] {
        match self.__Entries.entries.as_deref() {
            Some(entries) => (entries as &dyn Any)
                .downcast_ref::<Vec<T>>()
                .expect(OWN_TYPE),
            None => &[],
        }
    }

    /// Adds an entry whose keys no other has, and gives its position.
    fn append(&mut self, entry: T) -> usize {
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
    pub fn position(&self, key: impl Key<T::Key>) -> Option<usize> {
        let mut values = SmallVec::new();
        key.collect(&mut values)
            .then(|| self.__Entries.position(&values))?
    }

    /// Whether an entry has this key.
    pub fn contains_key(&self, key: impl Key<T::Key>) -> bool {
        self.position(key).is_some()
    }

    /// The entry with this key.
    pub fn get(&self, key: impl Key<T::Key>) -> Option<&T> {
        self.position(key).map(|at| &self.as_slice()[at])
    }

    /// The entry with this key, to change anything but its keys.
    pub fn get_mut(&mut self, key: impl Key<T::Key>) -> Option<&mut T> {
        let at = self.position(key)?;
        self.__Entries.lend(at);
        Some(&mut self.stored()[at])
    }

    /// Removes the entry with this key. The others keep their order, which takes linear time.
    pub fn remove(&mut self, key: impl Key<T::Key>) -> Option<T> {
        let at = self.position(key)?;
        Some(self.rearranged().remove(at))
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

impl<T: Struct> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(self.stored()).into_iter()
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
