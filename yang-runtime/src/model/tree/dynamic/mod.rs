//! A node without a Rust type of its own, which follows any table.
//!
//! The trees of a loaded schema are made of these. So are fragments: what anydata holds while it
//! changes its encoding, where keys may be absent and an empty container is kept, as in a subtree
//! filter.

mod document;
mod leaf;
mod slot;

use std::sync::atomic::{AtomicUsize, Ordering};

pub use document::LoadedDocument;
use slot::Slot;
pub use slot::loaded_entries;

use super::{Extra, Mut, Node, OCCUPIED, Occupied, Ref, count_bits};
use crate::model::schema::{Field, Kind, Table};

/// The fields up to here are found by a bit mask, and later ones by a search.
const MASKED: usize = u64::BITS as usize;

pub(crate) struct Dynamic {
    table: &'static Table,
    /// The fields that were written, in the table's order. Few are, even in a wide table.
    slots: Vec<Slot>,
    /// A bit for each of the first fields that has a slot.
    written: u64,
    /// The indexes of the later ones that have.
    later: Option<Box<LaterFields>>,
    extra: Extra,
    is_fragment: bool,
}

#[derive(Default)]
struct LaterFields(Vec<usize>);

/// What the nodes of one loaded table have in common.
pub(crate) struct Storage {
    /// A bit for each of the first fields that is a leaf.
    leaves: u64,
    /// The most slots that a node has needed, so that the next allocates once.
    usual_len: AtomicUsize,
}

impl Storage {
    /// More than this is not set aside for a node, which may stay nearly empty.
    const MOST_RESERVED: usize = 24;

    pub(crate) fn of(fields: &[Field]) -> Self {
        let bit = |(index, field): (usize, &Field)| {
            u64::from(matches!(field.kind, Kind::Leaf(_))) << index
        };
        Self {
            leaves: fields.iter().take(MASKED).enumerate().map(bit).sum(),
            usual_len: AtomicUsize::new(1),
        }
    }
}

impl Dynamic {
    /// A node of a loaded schema, which behaves as a generated struct does.
    #[inline]
    pub(crate) fn new(table: &'static Table) -> Self {
        Self::with_mode(table, false)
    }

    pub(crate) fn fragment(table: &'static Table) -> Self {
        Self::with_mode(table, true)
    }

    #[inline]
    fn with_mode(table: &'static Table, is_fragment: bool) -> Self {
        Self {
            table,
            slots: Vec::new(),
            written: 0,
            later: None,
            extra: Extra::default(),
            is_fragment,
        }
    }

    /// Where the slot of a field is, or else where it would go.
    #[inline]
    fn search(&self, index: usize) -> Result<usize, usize> {
        if index >= MASKED {
            return self.search_later(index);
        }
        // Often a node has all its first fields, and then none has to be counted.
        if index < self.written.trailing_ones() as usize {
            return Ok(index);
        }
        let before = (self.written & ((1 << index) - 1)).count_ones() as usize;
        match self.written >> index & 1 {
            1 => Ok(before),
            _ => Err(before),
        }
    }

    /// The indexes of the fields past the mask that have a slot.
    pub(crate) fn later_fields(&self) -> &[usize] {
        self.later.as_ref().map_or(&[], |later| &later.0)
    }

    #[inline(never)]
    fn search_later(&self, index: usize) -> Result<usize, usize> {
        let later = self.later_fields();
        let first = self.slots.len() - later.len();
        later
            .binary_search(&index)
            .map(|at| first + at)
            .map_err(|at| first + at)
    }

    #[inline(never)]
    fn unmasked_field(&self, index: usize) -> Ref<'_> {
        if index >= self.table.def.fields.len() {
            return Ref::DynamicHead(self.table, &self.extra);
        }
        match (index >= MASKED).then(|| self.search_later(index)) {
            Some(Ok(at)) => self.slots[at].read(),
            _ => Ref::Nothing,
        }
    }

    #[inline(never)]
    fn insert(&mut self, index: usize, at: usize) -> Mut<'_> {
        let Some(field) = self.table.def.fields.get(index) else {
            return Mut::Nothing;
        };
        if index < MASKED {
            self.written |= 1 << index;
        } else {
            let later = &mut self.later.get_or_insert_default().0;
            later.insert(at - self.written.count_ones() as usize, index);
        }
        let slot = Slot::new(field, self.is_fragment);
        if self.slots.len() == self.slots.capacity() {
            self.grow();
        }
        self.slots.insert(at, slot);
        self.slots[at].write()
    }

    #[inline]
    fn leaves(&self) -> u64 {
        self.table.loaded.map_or(0, |loaded| loaded.storage.leaves)
    }

    fn grow(&mut self) {
        let needed = self.slots.len() + 1;
        let Some(loaded) = self
            .table
            .loaded
            .filter(|_| needed <= Storage::MOST_RESERVED)
        else {
            return self.slots.reserve(1);
        };
        // Threads share the count, so it is written only when it rises.
        let usual = &loaded.storage.usual_len;
        let capacity = usual.load(Ordering::Relaxed);
        if capacity < needed {
            usual.fetch_max(needed, Ordering::Relaxed);
        }
        self.slots
            .reserve_exact(capacity.max(needed) - self.slots.len());
    }
}

impl Node for Dynamic {
    fn field(&self, index: usize) -> Ref<'_> {
        if index == OCCUPIED {
            // A slot stays when its leaf is cleared.
            return Ref::Occupied(Occupied {
                fields: self.written,
                has_exact_leaves: false,
                extra: &self.extra,
            });
        }
        if index >= MASKED || self.written >> index & 1 == 0 {
            return self.unmasked_field(index);
        }
        self.slots[count_bits(self.written & ((1 << index) - 1))].read()
    }

    fn field_mut(&mut self, index: usize) -> Mut<'_> {
        // A reader mostly adds the next leaf in schema order, into room that is there.
        let is_next = index < MASKED && self.written >> index == 0 && self.later.is_none();
        if is_next && self.leaves() >> index & 1 == 1 && self.slots.len() < self.slots.capacity() {
            self.written |= 1 << index;
            self.slots.push(Slot::Leaf(leaf::Leaf::Absent));
            let last = self.slots.len() - 1;
            return self.slots[last].write();
        }
        if index >= self.table.def.fields.len() {
            return Mut::Extra(&mut self.extra);
        }
        match self.search(index) {
            Ok(at) => self.slots[at].write(),
            Err(at) => self.insert(index, at),
        }
    }
}

impl Dynamic {
    pub(crate) fn extra_mut(&mut self) -> &mut Extra {
        &mut self.extra
    }
}
