//! The entries of a list, whatever their type.

use std::any::Any;
use std::sync::OnceLock;

use smallvec::SmallVec;

use super::index::{Index, Slot, hash_entry};
use super::{Node, Struct};
use crate::model::schema::{Member, Table};
use crate::model::value::Value;

/// Up to this many entries, a search beats an index.
pub(super) const SEARCHED: usize = 8;

/// The type of a list's entries.
#[derive(Clone, Copy)]
pub struct ListOf {
    pub(crate) table: &'static Table,
    pub(crate) new_entries: fn() -> Box<dyn Entries>,
}

/// A list field. Few methods, as each is compiled for every entry type.
#[expect(
    clippy::len_without_is_empty,
    reason = "each method is compiled for every type"
)]
pub trait Entries: Any + Send + Sync {
    fn len(&self) -> usize;
    fn entry(&self, index: usize) -> &dyn Node;
    /// The caller must not change the keys of an entry that was admitted.
    fn entry_mut(&mut self, index: usize) -> &mut dyn Node;
    /// Appends a blank entry. The caller sets its keys and then calls `admit_last`.
    fn push_blank(&mut self, of: &ListOf) -> &mut dyn Node;
    fn swap(&mut self, a: usize, b: usize);
    fn truncate(&mut self, len: usize);
}

pub(crate) fn new_entries<T: Struct>() -> Box<dyn Entries> {
    Box::new(const { Vec::<T>::new() })
}

/// How much a full list of `len` entries grows. Many lists have one entry, and entries can be large.
#[inline]
fn more_room(len: usize) -> usize {
    match len {
        0 => 1,
        1 => 3,
        _ => len,
    }
}

// Indexing the slice, not the vector, spares each entry type four generic functions.
impl<T: Struct> Entries for Vec<T> {
    fn len(&self) -> usize {
        self.len()
    }

    fn entry(&self, index: usize) -> &dyn Node {
        &self.as_slice()[index]
    }

    fn entry_mut(&mut self, index: usize) -> &mut dyn Node {
        &mut self.as_mut_slice()[index]
    }

    fn push_blank(&mut self, _: &ListOf) -> &mut dyn Node {
        let index = self.len();
        // Once it is plain that there is room, the entry is made in its place.
        while index == self.capacity() {
            self.reserve_exact(more_room(index));
        }
        self.push(T::blank());
        &mut self.as_mut_slice()[index]
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.as_mut_slice().swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

impl dyn Entries {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &dyn Node> + Clone {
        (0..self.len()).map(|index| self.entry(index))
    }

    /// The position of the entry with these keys, in constant time for a `List`.
    pub(crate) fn position(&self, keys: &[Value<'_>]) -> Option<usize> {
        match (self as &dyn Any).downcast_ref::<Keyed>() {
            Some(keyed) => keyed.position(keys),
            None => self.iter().position(|entry| has_keys(entry, keys)),
        }
    }

    /// Lets `change` move and drop the entries from `start` on. If they are few, the others keep
    /// their place in the index.
    pub(crate) fn rearrange_from(&mut self, start: usize, change: impl FnOnce(&mut dyn Entries)) {
        let Some(keyed) = (self as &mut dyn Any).downcast_mut::<Keyed>() else {
            return change(self);
        };
        let (index, entries) = (keyed.index.take(), keyed.stored());
        let is_worth_keeping = |len: usize| (len - start) * 3 < len;
        let Some(mut index) =
            index.filter(|index| index.covered == entries.len() && is_worth_keeping(index.covered))
        else {
            return change(entries);
        };
        index.forget_from(entries, start);
        change(entries);
        index.cover(entries, entries.len());
        keyed.index = OnceLock::from(index);
    }

    /// Takes note of the keys of the entry that was just pushed. False if another entry has
    /// them, and then the caller must truncate it away.
    pub(crate) fn admit_last(&mut self) -> bool {
        match (self as &mut dyn Any).downcast_mut::<Keyed>() {
            Some(keyed) => keyed.admit_last(),
            None => true,
        }
    }
}

/// The keys of a list entry, in the order of the `key` statement.
pub(crate) fn key_values(entry: &dyn Node) -> SmallVec<[Value<'_>; 2]> {
    let keys = entry.table().layout().keys().iter();
    keys.filter_map(|key| Some(key.scalar(entry)?.value))
        .collect()
}

pub(super) fn has_keys(entry: &dyn Node, keys: &[Value<'_>]) -> bool {
    !keys.is_empty() && key_values(entry).as_slice() == keys
}

/// The inside of a `List`.
#[derive(Default)]
pub struct Keyed {
    pub(super) entries: Option<Box<dyn Entries>>,
    /// Built when needed, and dropped when entries move.
    pub(super) index: OnceLock<Box<Index>>,
}

impl Keyed {
    /// False if it surely has no entries.
    #[inline]
    pub fn is_allocated(&self) -> bool {
        self.entries.is_some()
    }

    pub(super) const fn new() -> Self {
        Self {
            entries: None,
            index: OnceLock::new(),
        }
    }

    pub(super) fn position(&self, keys: &[Value<'_>]) -> Option<usize> {
        let entries = self.entries.as_deref().filter(|_| !keys.is_empty())?;
        let search =
            |from: usize| (from..entries.len()).find(|&at| has_keys(entries.entry(at), keys));
        if entries.len() <= SEARCHED {
            return search(0);
        }
        let index = self.index.get_or_init(|| Index::of(entries, entries.len()));
        let matches = |at: usize| at < entries.len() && has_keys(entries.entry(at), keys);
        index
            .find(index.hash(keys), matches)
            .or_else(|| search(index.covered))
    }

    pub(super) fn admit_last(&mut self) -> bool {
        let Some(entries) = self.entries.as_deref() else {
            return true;
        };
        let last = entries.len() - 1;
        if last == 0 {
            return true;
        }
        let entry = entries.entry(last);
        if last < SEARCHED {
            let keys = key_values(entry);
            return !(0..last).any(|at| has_keys(entries.entry(at), &keys));
        }
        let keys = entry.table().layout().keys();
        keys.is_empty() || self.admit_by_index(last, keys)
    }

    pub(super) fn admit_by_index(&mut self, last: usize, keys: &[Member]) -> bool {
        let Some(entries) = self.entries.as_deref() else {
            return true;
        };
        if self.index.get().is_none_or(|index| index.covered != last) {
            self.index = OnceLock::from(Index::of(entries, last));
        }
        let Some(index) = self.index.get_mut() else {
            return true;
        };
        index.admit(
            entries,
            hash_entry(&index.hasher, entries.entry(last), keys),
        )
    }

    /// Notes that a user gets to change the entry `at`, so that lookups stay right whatever they do.
    pub(super) fn lend(&mut self, at: usize) {
        let (Some(index), Some(entries)) = (self.index.get_mut(), self.entries.as_deref()) else {
            return;
        };
        if let Some(returned) = index.lent.replace(at) {
            let own = index.slot_of(entries, returned);
            if index
                .slots
                .find(Slot::spread(own.hash), |slot| *slot == own)
                .is_none()
            {
                index.insert(own);
            }
        }
    }

    pub(super) fn forget_index(&mut self) {
        self.index.take();
    }

    fn stored(&mut self) -> &mut dyn Entries {
        self.entries.as_deref_mut().expect("the list has entries")
    }
}

impl Entries for Keyed {
    fn len(&self) -> usize {
        self.entries.as_ref().map_or(0, |entries| entries.len())
    }

    fn entry(&self, index: usize) -> &dyn Node {
        self.entries
            .as_ref()
            .expect("the list has entries")
            .entry(index)
    }

    fn entry_mut(&mut self, index: usize) -> &mut dyn Node {
        self.stored().entry_mut(index)
    }

    fn push_blank(&mut self, of: &ListOf) -> &mut dyn Node {
        self.entries
            .get_or_insert_with(of.new_entries)
            .push_blank(of)
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.forget_index();
        self.stored().swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        if self.index.get().is_some_and(|index| len < index.covered) {
            self.forget_index();
        }
        if let Some(entries) = &mut self.entries {
            entries.truncate(len);
        }
    }
}
