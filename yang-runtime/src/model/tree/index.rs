//! The index that finds a list's entry by its keys.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::entries::has_keys;
use super::{Entries, Keyed, Node, Ref, key_values};
use crate::model::schema::Member;
use crate::model::value::{Value, ValueRef};

#[derive(Default)]
pub(super) struct Index {
    /// A hit is always checked against the entry, so a stale one is harmless.
    pub(super) slots: HashTable<Slot>,
    pub(super) hasher: RandomState,
    /// The entries before this position are in `slots`.
    pub(super) covered: usize,
    /// An entry that a user could change since it was hashed.
    pub(super) lent: Option<usize>,
}

/// It is small so that the index of a long list stays in the processor's cache.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Slot {
    pub(super) hash: u32,
    at: u32,
}

impl Slot {
    pub(super) fn new(hash: u32, at: usize) -> Self {
        let at = u32::try_from(at).expect("a list has fewer than 2^32 entries");
        Self { hash, at }
    }

    /// The table takes bits from both ends of a hash.
    pub(super) fn spread(hash: u32) -> u64 {
        u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

impl Index {
    pub(super) fn hash(&self, keys: &[Value<'_>]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        keys.iter()
            .for_each(|key| hash_key(key.to_ref(), &mut hasher));
        hasher.finish() as u32
    }

    pub(super) fn slot_of(&self, entries: &dyn Entries, at: usize) -> Slot {
        Slot::new(self.hash(&key_values(entries.entry(at))), at)
    }

    /// The position of an entry with this hash that `matches`.
    #[inline]
    pub(super) fn find(&self, hash: u32, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let is_it = |slot: &Slot| slot.hash == hash && matches(slot.at as usize);
        let slot = self.slots.find(Slot::spread(hash), is_it);
        slot.map(|slot| slot.at as usize)
            .or(self.lent.filter(|&at| matches(at)))
    }

    #[inline]
    pub(super) fn insert(&mut self, slot: Slot) {
        let spread = |slot: &Slot| Slot::spread(slot.hash);
        self.make_room();
        self.slots.insert_unique(spread(&slot), slot, spread);
    }

    /// To grow is to move every slot, so it grows in large steps.
    #[inline]
    fn make_room(&mut self) {
        if self.slots.len() == self.slots.capacity() {
            self.slots
                .reserve(2 * self.slots.len(), |slot| Slot::spread(slot.hash));
        }
    }

    /// Covers one more entry, which has this hash. False if an earlier one has its keys.
    #[inline]
    pub(super) fn admit(&mut self, entries: &dyn Entries, hash: u32) -> bool {
        let next = self.covered;
        let matches =
            |at: usize| at < next && has_keys(entries.entry(at), &key_values(entries.entry(next)));
        self.make_room();
        let is_it = |slot: &Slot| slot.hash == hash && matches(slot.at as usize);
        match self
            .slots
            .entry(Slot::spread(hash), is_it, |slot| Slot::spread(slot.hash))
        {
            Entry::Vacant(free) if !self.lent.is_some_and(matches) => {
                free.insert(Slot::new(hash, next));
                self.covered += 1;
                true
            }
            _ => false,
        }
    }

    pub(super) fn of(entries: &dyn Entries, len: usize) -> Box<Self> {
        let mut index = Box::<Self>::default();
        index.slots = HashTable::with_capacity(len * 2);
        index.cover(entries, len);
        index
    }

    pub(super) fn cover(&mut self, entries: &dyn Entries, len: usize) {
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

    fn forget(&mut self, entries: &dyn Entries, at: usize) {
        let own = self.slot_of(entries, at);
        if let Ok(slot) = (self.slots).find_entry(Slot::spread(own.hash), |slot| *slot == own) {
            slot.remove();
        }
    }

    pub(super) fn forget_from(&mut self, entries: &dyn Entries, start: usize) {
        for at in start..self.covered {
            self.forget(entries, at);
        }
        self.covered = start;
        self.lent.take_if(|lent| *lent >= start);
    }
}

impl Keyed {
    /// Swaps two entries, and keeps the index. [`Entries::swap`] drops it, which is faster for the
    /// many swaps of an edit.
    pub(super) fn exchange(&mut self, a: usize, b: usize) {
        let Some(entries) = self.entries.as_deref_mut().filter(|_| a != b) else {
            return;
        };
        let Some(index) = self.index.get_mut() else {
            return entries.swap(a, b);
        };
        index.cover(entries, entries.len());
        index.forget(entries, a);
        index.forget(entries, b);
        entries.swap(a, b);
        index.insert(index.slot_of(entries, a));
        index.insert(index.slot_of(entries, b));
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn hash_entry(state: &impl BuildHasher, entry: &dyn Node, keys: &[Member]) -> u32 {
    let mut hasher = state.build_hasher();
    for key in keys {
        if let Some(Ref::Leaf(scalar)) = key.get(entry) {
            hash_key(scalar.value, &mut hasher);
        }
    }
    hasher.finish() as u32
}

/// Equal values hash alike, as by their `Hash`, but the usual ones in one step.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn hash_key(key: ValueRef<'_>, hasher: &mut impl Hasher) {
    let text = match key {
        ValueRef::String(text) => text,
        ValueRef::Int(number) | ValueRef::Int64(number) => return hasher.write_u64(number as u64),
        ValueRef::Uint64(number) => return hasher.write_u64(number),
        ValueRef::Enum(variant) => variant.name,
        ValueRef::Identity(identity) => identity.name,
        ValueRef::Unlisted(name) => name.name(),
        _ => return key.to_value().hash(hasher),
    };
    hasher.write(text.as_bytes());
}
