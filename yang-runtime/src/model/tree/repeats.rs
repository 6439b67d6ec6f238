//! Finds keys that are twice in a list, and values that are twice in a leaf-list.

use std::any::Any;
use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::entries::SEARCHED;
use super::index::{Index, Slot, hash_entry, hash_key};
use super::{Entries, Keyed, Values, key_values};
use crate::model::schema::Member;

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

/// False if a quick check shows that the values of a leaf-list all differ.
pub(crate) fn may_repeat(values: &dyn Values) -> bool {
    let (mut hashes, len) = ([0; Admission::FEW], values.len());
    len > hashes.len()
        || len > 1
            && (0..len).any(|at| {
                let mut hasher = FixedState::default().build_hasher();
                hash_key(values.scalar_ref(at).value, &mut hasher);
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
