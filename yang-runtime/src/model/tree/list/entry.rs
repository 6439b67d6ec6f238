//! Finding or making the entry with a key, in one step.

use std::fmt;

use super::key::key_from;
use super::targets::set_keys;
use super::{Entry, Key, List};
use crate::model::tree::Struct;
use crate::model::value::Scalar;

/// What a [`List`] has for one key, from [`List::entry`].
///
/// ```
/// use acme::Fan;
/// use yang_runtime::ListEntry;
///
/// let mut fans = acme::rack().fan;
/// match fans.entry(2) {
///     ListEntry::Occupied(fan) => fan.duty = None,
///     ListEntry::Vacant(vacant) => panic!("there is no fan {}", vacant.key()),
/// }
/// assert_eq!(fans[1], Fan::new(2));
/// ```
pub enum ListEntry<'a, T> {
    /// The entry with that key, to change anything but its keys.
    Occupied(&'a mut T),
    /// There is none yet.
    Vacant(VacantEntry<'a, T>),
}

/// A key that a [`List`] does not have yet.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::{List, ListEntry};
///
/// let mut fans = List::<Fan>::new();
/// if let ListEntry::Vacant(vacant) = fans.entry(3) {
///     vacant.insert(Fan::new(3)).slot = Some(1);
/// }
/// assert_eq!(fans[0].slot, Some(1));
/// ```
pub struct VacantEntry<'a, T> {
    list: &'a mut List<T>,
    keys: Vec<Scalar<'static>>,
}

impl<T: Entry<Key: Key<T::Key>>> List<T> {
    /// The entry with this key, or the means to add it. Several keys are a tuple.
    ///
    /// ```
    /// use acme::Mode;
    ///
    /// let mut fans = acme::rack().fan;
    /// for id in [2, 3] {
    ///     fans.entry(id).or_default().mode = Some(Mode::Auto);
    /// }
    /// assert!(fans.keys().eq([1, 2, 3]));
    /// assert_eq!((fans[1].duty, fans[1].mode), (Some(60), Some(Mode::Auto)));
    /// ```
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
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::<Fan>::new();
    /// assert_eq!(*fans.entry(3).or_default(), Fan::new(3));
    /// ```
    pub fn or_default(self) -> &'a mut T {
        self.or_insert_with(T::blank)
    }

    /// The entry. If there is none, what `make` gives is appended, as by [`VacantEntry::insert`].
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// let template = fans[0].clone();
    /// let fan = fans.entry(3).or_insert_with(|| template.clone());
    /// assert_eq!((fan.id, fan.duty), (3, Some(40)));
    /// ```
    pub fn or_insert_with(self, make: impl FnOnce() -> T) -> &'a mut T {
        match self {
            Self::Occupied(entry) => entry,
            Self::Vacant(vacant) => vacant.insert(make()),
        }
    }

    /// Like [`or_insert_with`](Self::or_insert_with), where `make` gets the key.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::List;
    ///
    /// let mut fans = List::<Fan>::new();
    /// let fan =
    ///     fans.entry(3).or_insert_with_key(|id| Fan { spare: Some(id + 1), ..Fan::new(id) });
    /// assert_eq!(fan.spare, Some(4));
    /// ```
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
    ///
    /// ```
    /// let mut fans = acme::rack().fan;
    /// for id in [2, 3] {
    ///     fans.entry(id).and_modify(|fan| fan.duty = Some(0)).or_default();
    /// }
    /// assert_eq!((fans[1].duty, fans[2].duty), (Some(0), None));
    /// ```
    pub fn and_modify(mut self, change: impl FnOnce(&mut T)) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry);
        }
        self
    }
}

impl<'a, T: Entry<Key: Key<T::Key>>> VacantEntry<'a, T> {
    /// A copy of the key.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{List, ListEntry};
    ///
    /// let mut fans = List::<Fan>::new();
    /// assert!(matches!(fans.entry(3), ListEntry::Vacant(vacant) if vacant.key() == 3));
    /// ```
    pub fn key(&self) -> T::Key {
        key_from(self.keys.iter().map(Scalar::borrowed))
    }

    /// Gives `entry` this key in place of its own, wherever [`Entry::with_key`] would put it, and
    /// appends it. So a copy of another entry can serve as a template.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{List, ListEntry};
    ///
    /// let mut fans = List::<Fan>::new();
    /// if let ListEntry::Vacant(vacant) = fans.entry(3) {
    ///     vacant.insert(Fan::new(0));
    /// }
    /// assert!(fans.keys().eq([3]));
    /// ```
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
