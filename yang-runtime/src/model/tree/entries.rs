//! The entries of a list, whatever their type, and the index that finds one by its keys.

use std::any::Any;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use super::{Node, Struct};
use crate::model::schema::Table;
use crate::model::value::Value;

/// Up to this many entries, a search beats an index.
const SEARCHED: usize = 8;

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
        // Many lists have one entry, and entries can be large.
        if self.capacity() == 0 {
            self.reserve_exact(1);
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

fn has_keys(entry: &dyn Node, keys: &[Value<'_>]) -> bool {
    !keys.is_empty() && key_values(entry).as_slice() == keys
}

/// The inside of a `List`.
#[derive(Default)]
pub struct Keyed {
    pub(super) entries: Option<Box<dyn Entries>>,
    /// Built when needed, and dropped when entries move.
    index: OnceLock<Box<Index>>,
}

#[derive(Default)]
struct Index {
    /// Hash and position. A hit is always checked against the entry, so a stale one is harmless.
    slots: HashTable<(u64, usize)>,
    hasher: RandomState,
    /// The entries before this position are in `slots`.
    covered: usize,
    /// An entry that a user could change since it was hashed.
    lent: Option<usize>,
}

impl Index {
    fn hash(&self, keys: &[Value<'_>]) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        keys.iter().for_each(|key| key.hash(&mut hasher));
        hasher.finish()
    }

    fn find(&self, entries: &dyn Entries, hash: u64, keys: &[Value<'_>]) -> Option<usize> {
        let matches = |at: usize| at < entries.len() && has_keys(entries.entry(at), keys);
        let slot = self
            .slots
            .find(hash, |slot| slot.0 == hash && matches(slot.1));
        slot.map(|slot| slot.1)
            .or(self.lent.filter(|&at| matches(at)))
    }

    fn insert(&mut self, hash: u64, at: usize) {
        self.slots.insert_unique(hash, (hash, at), |slot| slot.0);
    }

    fn of(entries: &dyn Entries, len: usize) -> Box<Self> {
        let mut index = Box::<Self>::default();
        index.slots.reserve(len * 2, |slot| slot.0);
        index.cover(entries, len);
        index
    }

    fn cover(&mut self, entries: &dyn Entries, len: usize) {
        for at in self.covered..len {
            self.insert(self.hash(&key_values(entries.entry(at))), at);
        }
        self.covered = len;
    }

    fn forget_from(&mut self, entries: &dyn Entries, start: usize) {
        for at in start..self.covered {
            let hash = self.hash(&key_values(entries.entry(at)));
            if let Ok(slot) = self.slots.find_entry(hash, |slot| *slot == (hash, at)) {
                slot.remove();
            }
        }
        self.covered = start;
        self.lent.take_if(|lent| *lent >= start);
    }
}

impl Keyed {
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
        index
            .find(entries, index.hash(keys), keys)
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
        let keys = key_values(entries.entry(last));
        if keys.is_empty() {
            return true;
        }
        if last < SEARCHED {
            return !(0..last).any(|at| has_keys(entries.entry(at), &keys));
        }
        if self.index.get().is_none_or(|index| index.covered != last) {
            self.index = OnceLock::from(Index::of(entries, last));
        }
        let Some(index) = self.index.get_mut() else {
            return true;
        };
        let hash = index.hash(&keys);
        let is_new = index.find(entries, hash, &keys).is_none();
        if is_new {
            index.insert(hash, last);
            index.covered += 1;
        }
        is_new
    }

    /// Notes that a user gets to change the entry `at`, so that lookups stay right whatever they do.
    pub(super) fn lend(&mut self, at: usize) {
        let (Some(index), Some(entries)) = (self.index.get_mut(), self.entries.as_deref()) else {
            return;
        };
        if let Some(returned) = index.lent.replace(at) {
            let hash = index.hash(&key_values(entries.entry(returned)));
            if index
                .slots
                .find(hash, |slot| *slot == (hash, returned))
                .is_none()
            {
                index.insert(hash, returned);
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
