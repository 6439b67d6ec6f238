//! The entries of a list, whatever their type, and the index that finds one by its keys.

use std::any::Any;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::OnceLock;

use foldhash::fast::{FixedState, RandomState};
use hashbrown::HashTable;
use smallvec::SmallVec;

use super::{Node, Ref, Struct, Values};
use crate::model::schema::{Member, Table};
use crate::model::value::{Value, ValueRef};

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

/// Finds repeated keys among the entries that a reader appends to one list. A short list needs no
/// index for that.
pub(crate) struct Admission {
    /// Those of the first `known` entries.
    hashes: [u32; Self::FEW],
    known: usize,
    may_defer: bool,
    deferred: Option<Box<Deferred>>,
}

/// The entries of a long list that are checked at its end. The index then has its size from the
/// start, and stays in the processor's cache while it is filled.
struct Deferred {
    index: Box<Index>,
    /// The hash of each entry that the index does not cover, and its place in the input.
    pending: Vec<(u32, usize)>,
}

impl Admission {
    const FEW: usize = 32;

    /// With `may_defer`, the caller must ask for [`late_repeat`](Self::late_repeat) at the end.
    #[inline]
    pub(crate) fn new(may_defer: bool) -> Self {
        Self {
            hashes: [0; Self::FEW],
            known: 0,
            may_defer,
            deferred: None,
        }
    }

    /// As `admit_last` of `entries`, whose last one is at `last`, has these `keys` and started at
    /// `offset` in the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn admit(
        &mut self,
        entries: &mut dyn Entries,
        last: usize,
        keys: &[Member],
        offset: usize,
    ) -> bool {
        last == 0 || keys.is_empty() || self.admit_later(entries, last, keys, offset)
    }

    fn admit_later(
        &mut self,
        entries: &mut dyn Entries,
        last: usize,
        keys: &[Member],
        offset: usize,
    ) -> bool {
        if last == Self::FEW && self.may_defer && (entries as &dyn Any).is::<Keyed>() {
            let (index, pending) = (Index::of(entries, last), Vec::new());
            self.deferred = Some(Box::new(Deferred { index, pending }));
        }
        if let Some(Deferred { index, pending }) = self.deferred.as_deref_mut() {
            pending.push((hash_entry(&index.hasher, entries.entry(last), keys), offset));
            return true;
        }
        if last >= Self::FEW {
            let keyed = (entries as &mut dyn Any).downcast_mut::<Keyed>();
            return keyed.is_none_or(|keyed| keyed.admit_by_index(last, keys));
        }
        for at in self.known..=last {
            self.hashes[at] = hash_entry(&FixedState::default(), entries.entry(at), keys);
        }
        let is_new = !self.hashes[..last].contains(&self.hashes[last]) || entries.admit_last();
        self.known = last + usize::from(is_new);
        is_new
    }

    #[inline]
    pub(crate) fn has_deferred(&self) -> bool {
        self.deferred.is_some()
    }

    /// The position and offset of the first entry that was admitted although an earlier one has its
    /// keys.
    pub(crate) fn late_repeat(self, entries: &mut dyn Entries) -> Option<(usize, usize)> {
        let Deferred { mut index, pending } = *self.deferred?;
        index
            .slots
            .reserve(pending.len(), |slot| Slot::spread(slot.hash));
        for (hash, offset) in pending {
            let at = index.covered;
            if !index.admit(entries, hash) {
                return Some((at, offset));
            }
        }
        (entries as &mut dyn Any).downcast_mut::<Keyed>()?.index = OnceLock::from(index);
        None
    }
}

/// False if a glance shows that the values of a leaf-list all differ.
pub(crate) fn may_repeat(values: &dyn Values) -> bool {
    let (mut hashes, len) = ([0; Admission::FEW], values.len());
    len > hashes.len()
        || len > 1
            && (0..len).any(|at| {
                let mut hasher = FixedState::default().build_hasher();
                hash_key(&values.get(at).value, &mut hasher);
                hashes[at] = hasher.finish() as u32;
                hashes[..at].contains(&hashes[at])
            })
}

/// The positions of the entries whose `keys` an earlier entry has too.
pub(crate) fn repeated_entries(entries: &dyn Entries, keys: &[Member]) -> Vec<usize> {
    let len = entries.len();
    let is_same = |a, b| key_values(entries.entry(a)) == key_values(entries.entry(b));
    if len <= SEARCHED {
        let mut hashes = [0; SEARCHED];
        let is_repeat = |at: &usize| {
            hashes[*at] = hash_entry(&FixedState::default(), entries.entry(*at), keys);
            (0..*at).any(|earlier| hashes[earlier] == hashes[*at] && is_same(earlier, *at))
        };
        return (0..len).filter(is_repeat).collect();
    }
    let mut index = Index {
        slots: HashTable::with_capacity(len),
        ..Index::default()
    };
    let is_repeat = |&at: &usize| {
        let hash = hash_entry(&index.hasher, entries.entry(at), keys);
        let is_known = index.find(hash, |earlier| is_same(earlier, at)).is_some();
        if !is_known {
            index.insert(Slot::new(hash, at));
        }
        is_known
    };
    (0..len).filter(is_repeat).collect()
}

/// The same as [`hash_key`] for each of the entry's `keys`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn hash_entry(state: &impl BuildHasher, entry: &dyn Node, keys: &[Member]) -> u32 {
    let mut hasher = state.build_hasher();
    for key in keys {
        if let Some(Ref::Leaf(scalar)) = key.get(entry) {
            match scalar.value {
                ValueRef::String(text) => hasher.write(text.as_bytes()),
                ValueRef::Int(number) => hasher.write_u64(number as u64),
                other => hash_key(&other.to_value(), &mut hasher),
            }
        }
    }
    hasher.finish() as u32
}

/// Equal values hash alike, as by their `Hash`, but the usual ones in one step.
#[cfg_attr(not(debug_assertions), inline(always))]
fn hash_key(key: &Value<'_>, hasher: &mut impl Hasher) {
    let text: &str = match key {
        Value::Int(number) | Value::Int64(number) => return hasher.write_u64(*number as u64),
        Value::Uint64(number) => return hasher.write_u64(*number),
        Value::String(text) => text,
        Value::Enum(variant) => variant.name,
        Value::Identity(identity) => identity.name,
        Value::Unlisted(name) => name.name(),
        _ => return key.hash(hasher),
    };
    hasher.write(text.as_bytes());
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
    /// A hit is always checked against the entry, so a stale one is harmless.
    slots: HashTable<Slot>,
    hasher: RandomState,
    /// The entries before this position are in `slots`.
    covered: usize,
    /// An entry that a user could change since it was hashed.
    lent: Option<usize>,
}

/// It is small so that the index of a long list stays in the processor's cache.
#[derive(Clone, Copy, PartialEq)]
struct Slot {
    hash: u32,
    at: u32,
}

impl Slot {
    fn new(hash: u32, at: usize) -> Self {
        let at = u32::try_from(at).expect("a list has fewer than 2^32 entries");
        Self { hash, at }
    }

    /// The table takes bits from both ends of a hash.
    fn spread(hash: u32) -> u64 {
        u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

impl Index {
    fn hash(&self, keys: &[Value<'_>]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        keys.iter().for_each(|key| hash_key(key, &mut hasher));
        hasher.finish() as u32
    }

    fn slot_of(&self, entries: &dyn Entries, at: usize) -> Slot {
        Slot::new(self.hash(&key_values(entries.entry(at))), at)
    }

    /// The position of an entry with this hash that `matches`.
    #[inline]
    fn find(&self, hash: u32, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let is_it = |slot: &Slot| slot.hash == hash && matches(slot.at as usize);
        let slot = self.slots.find(Slot::spread(hash), is_it);
        slot.map(|slot| slot.at as usize)
            .or(self.lent.filter(|&at| matches(at)))
    }

    #[inline]
    fn insert(&mut self, slot: Slot) {
        let spread = |slot: &Slot| Slot::spread(slot.hash);
        // To grow is to move every slot, so it grows in large steps.
        if self.slots.len() == self.slots.capacity() {
            self.slots.reserve(2 * self.slots.len(), spread);
        }
        self.slots.insert_unique(spread(&slot), slot, spread);
    }

    /// Covers one more entry, which has this hash. False if an earlier one has its keys.
    #[inline]
    fn admit(&mut self, entries: &dyn Entries, hash: u32) -> bool {
        let next = self.covered;
        let matches =
            |at: usize| at < next && has_keys(entries.entry(at), &key_values(entries.entry(next)));
        let is_new = self.find(hash, matches).is_none();
        if is_new {
            self.insert(Slot::new(hash, next));
            self.covered += 1;
        }
        is_new
    }

    fn of(entries: &dyn Entries, len: usize) -> Box<Self> {
        let mut index = Box::<Self>::default();
        index.slots = HashTable::with_capacity(len * 2);
        index.cover(entries, len);
        index
    }

    fn cover(&mut self, entries: &dyn Entries, len: usize) {
        if self.covered < len {
            let keys = entries.entry(0).table().layout().keys();
            for at in self.covered..len {
                self.insert(Slot::new(
                    hash_entry(&self.hasher, entries.entry(at), keys),
                    at,
                ));
            }
        }
        self.covered = len;
    }

    fn forget_from(&mut self, entries: &dyn Entries, start: usize) {
        for at in start..self.covered {
            let own = self.slot_of(entries, at);
            if let Ok(slot) = self
                .slots
                .find_entry(Slot::spread(own.hash), |slot| *slot == own)
            {
                slot.remove();
            }
        }
        self.covered = start;
        self.lent.take_if(|lent| *lent >= start);
    }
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

    fn admit_by_index(&mut self, last: usize, keys: &[Member]) -> bool {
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
