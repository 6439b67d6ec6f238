//! Remembers which nodes of the accessible tree are the children of which.

use std::ops::Range;

use super::Id;
use super::tree::SiblingOrder;

/// The instances of one member, or the text or the attributes of a node.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) ids: Range<Id>,
    pub(super) uncertain: bool,
}

/// The slots of all nodes, without hashing, and in an order in which they can be taken back.
#[derive(Default)]
pub(super) struct Slots {
    /// For each node, where its row starts in `cells`. 0 if it has none yet.
    rows: Vec<u32>,
    /// A row has a cell for each kind of child: 0, or one more than an index into `filled`.
    cells: Vec<u32>,
    /// Each slot with its node and its cell.
    filled: Vec<(Slot, Id, u32)>,
}

/// The sizes of the slots at one moment, to go back to.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    cells: usize,
    filled: usize,
}

impl Slots {
    #[inline]
    pub(super) fn get(&self, parent: Id, order: SiblingOrder) -> Option<&Slot> {
        let row = self.rows.get(parent).filter(|&&row| row != 0)?;
        let cell = self.cells[*row as usize + column(order)].checked_sub(1)?;
        Some(&self.filled[cell as usize].0)
    }

    /// `members` is how many the parent's table has.
    pub(super) fn insert(&mut self, parent: Id, members: usize, order: SiblingOrder, slot: Slot) {
        if self.rows.len() <= parent {
            self.rows.resize(parent + 1, 0);
        }
        if self.rows[parent] == 0 {
            let start = self.cells.len().max(1);
            self.rows[parent] = start as u32;
            self.cells
                .resize(start + column(SiblingOrder::Member(members as u32)), 0);
        }
        let cell = self.rows[parent] + column(order) as u32;
        self.filled.push((slot, parent, cell));
        self.cells[cell as usize] = self.filled.len() as u32;
    }

    pub(super) fn extent(&self) -> Extent {
        Extent {
            cells: self.cells.len(),
            filled: self.filled.len(),
        }
    }

    /// Takes back all that came after `extent`.
    pub(super) fn shrink_to(&mut self, extent: Extent) {
        for (_, parent, cell) in self.filled.drain(extent.filled..) {
            self.cells[cell as usize] = 0;
            if self.rows[parent] as usize >= extent.cells {
                self.rows[parent] = 0;
            }
        }
        self.cells.truncate(extent.cells);
    }
}

#[inline]
fn column(order: SiblingOrder) -> usize {
    match order {
        SiblingOrder::Attribute => 0,
        SiblingOrder::Text => 1,
        SiblingOrder::Member(index) => 2 + index as usize,
        SiblingOrder::Graft => unreachable!("grafts have a list of their own"),
    }
}
