//! The order of a list's entries while they are being removed and moved.
//!
//! Entries stay in their slots until all changes are made, so each step takes constant time and
//! the list's index stays right. Those before the first one that is touched cost nothing.

/// A ring of the slots that are in use. Link 0 is both ends, and slot `n` has link `n + 1`.
pub(super) struct Order {
    /// How many entries the list had.
    len: usize,
    ends: Link,
    /// Their links from the last one back, as far as any was touched.
    old: Vec<Link>,
    added: Vec<Link>,
    /// A position from 1 and its link, from which a nearby position is found quickly.
    cursor: (usize, usize),
    is_changed: bool,
}

#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    next: usize,
    is_used: bool,
}

impl Link {
    /// The link with this number in a list of `len` entries that is as it was.
    fn untouched(link: usize, len: usize) -> Self {
        Self {
            previous: link.checked_sub(1).unwrap_or(len),
            next: if link == len { 0 } else { link + 1 },
            is_used: true,
        }
    }
}

impl Order {
    pub(super) fn new(len: usize) -> Self {
        Self {
            len,
            ends: Link::untouched(0, len),
            old: Vec::new(),
            added: Vec::new(),
            cursor: (0, 0),
            is_changed: false,
        }
    }

    fn link(&self, link: usize) -> Link {
        match self.len.checked_sub(link) {
            _ if link == 0 => self.ends,
            Some(from_end) => {
                (self.old.get(from_end).copied()).unwrap_or(Link::untouched(link, self.len))
            }
            None => self.added[link - self.len - 1],
        }
    }

    fn link_mut(&mut self, link: usize) -> &mut Link {
        let len = self.len;
        match len.checked_sub(link) {
            _ if link == 0 => &mut self.ends,
            Some(from_end) => {
                let reached = self.old.len()..=from_end;
                (self.old).extend(reached.map(|back| Link::untouched(len - back, len)));
                &mut self.old[from_end]
            }
            None => &mut self.added[link - len - 1],
        }
    }

    /// The number of slots, in use or not.
    fn capacity(&self) -> usize {
        self.len + self.added.len()
    }

    /// How many slots at the start are where they were.
    pub(super) fn unmoved(&self) -> usize {
        self.len - self.old.len()
    }

    pub(super) fn contains(&self, slot: usize) -> bool {
        slot < self.capacity() && self.link(slot + 1).is_used
    }

    pub(super) fn before(&self, slot: usize) -> Option<usize> {
        self.link(slot + 1).previous.checked_sub(1)
    }

    pub(super) fn last(&self) -> Option<usize> {
        self.link(0).previous.checked_sub(1)
    }

    /// The slot at `position`, from 0.
    pub(super) fn nth(&mut self, position: usize) -> Option<usize> {
        let (mut at, mut link) = self.cursor;
        while at <= position {
            (at, link) = (
                at + 1,
                Some(self.link(link).next).filter(|&next| next != 0)?,
            );
        }
        while at > position + 1 {
            (at, link) = (at - 1, self.link(link).previous);
        }
        self.cursor = (at, link);
        Some(link - 1)
    }

    /// The position of `slot`, from 0.
    pub(super) fn position(&self, slot: usize) -> usize {
        match self.cursor {
            (at, link) if link == slot + 1 => at - 1,
            _ => self.slots().take_while(|&other| other != slot).count(),
        }
    }

    pub(super) fn remove(&mut self, slot: usize) {
        let Link { previous, next, .. } = self.link(slot + 1);
        self.link_mut(previous).next = next;
        self.link_mut(next).previous = previous;
        self.link_mut(slot + 1).is_used = false;
        self.cursor = match self.cursor {
            (at, link) if link == slot + 1 => (at - 1, previous),
            _ => (0, 0),
        };
        self.is_changed = true;
    }

    /// Puts `slot`, which is new or was removed, after another one or first.
    pub(super) fn insert(&mut self, slot: usize, after: Option<usize>) {
        let previous = after.map_or(0, |slot| slot + 1);
        let next = self.link(previous).next;
        let link = Link {
            previous,
            next,
            is_used: true,
        };
        match slot < self.capacity() {
            true => *self.link_mut(slot + 1) = link,
            false => self.added.push(link),
        }
        self.link_mut(previous).next = slot + 1;
        self.link_mut(next).previous = slot + 1;
        if self.cursor.1 != previous && next != 0 {
            self.cursor = (0, 0);
        }
        self.is_changed |= next != 0;
    }

    /// Whether the slots are no longer all in use and in their own order.
    pub(super) fn is_changed(&self) -> bool {
        self.is_changed
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = usize> {
        self.slots_after(0)
    }

    fn slots_after(&self, link: usize) -> impl Iterator<Item = usize> {
        let links = std::iter::successors(Some(link), |&link| Some(self.link(link).next));
        links.skip(1).map_while(|link: usize| link.checked_sub(1))
    }

    /// Brings the entries into this order by `swap`, and gives how many there are.
    pub(super) fn arrange(&self, mut swap: impl FnMut(usize, usize)) -> usize {
        let start = self.unmoved();
        let mut held_at: Vec<usize> = (0..self.capacity() - start).collect();
        let mut place_of = held_at.clone();
        let mut len = 0;
        for slot in self.slots_after(start) {
            let (from, displaced) = (place_of[slot - start], held_at[len]);
            if from != len {
                swap(start + len, start + from);
                (held_at[from], place_of[displaced]) = (displaced, from);
            }
            len += 1;
        }
        start + len
    }
}
