//! The order of a list's entries while they are being removed and moved.
//!
//! Entries stay in their slots until all changes are made, so each step takes constant time and
//! the list's index stays right.

/// A ring of the slots that are in use. Link 0 is both ends, and slot `n` has link `n + 1`.
pub(super) struct Order {
    links: Vec<Link>,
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

impl Order {
    pub(super) fn new(len: usize) -> Self {
        let link = |at: usize| Link {
            previous: at.checked_sub(1).unwrap_or(len),
            next: (at + 1) % (len + 1),
            is_used: true,
        };
        Self {
            links: (0..=len).map(link).collect(),
            cursor: (0, 0),
            is_changed: false,
        }
    }

    pub(super) fn contains(&self, slot: usize) -> bool {
        self.links.get(slot + 1).is_some_and(|link| link.is_used)
    }

    pub(super) fn before(&self, slot: usize) -> Option<usize> {
        self.links[slot + 1].previous.checked_sub(1)
    }

    pub(super) fn last(&self) -> Option<usize> {
        self.links[0].previous.checked_sub(1)
    }

    /// The slot at `position`, from 0.
    pub(super) fn nth(&mut self, position: usize) -> Option<usize> {
        let (mut at, mut link) = self.cursor;
        while at <= position {
            (at, link) = (
                at + 1,
                Some(self.links[link].next).filter(|&next| next != 0)?,
            );
        }
        while at > position + 1 {
            (at, link) = (at - 1, self.links[link].previous);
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
        let Link { previous, next, .. } = self.links[slot + 1];
        self.links[previous].next = next;
        self.links[next].previous = previous;
        self.links[slot + 1].is_used = false;
        self.cursor = match self.cursor {
            (at, link) if link == slot + 1 => (at - 1, previous),
            _ => (0, 0),
        };
        self.is_changed = true;
    }

    /// Puts `slot`, which is new or was removed, after another one or first.
    pub(super) fn insert(&mut self, slot: usize, after: Option<usize>) {
        let previous = after.map_or(0, |slot| slot + 1);
        let next = self.links[previous].next;
        let link = Link {
            previous,
            next,
            is_used: true,
        };
        match self.links.get_mut(slot + 1) {
            Some(old) => *old = link,
            None => self.links.push(link),
        }
        self.links[previous].next = slot + 1;
        self.links[next].previous = slot + 1;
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
        let links = std::iter::successors(Some(0), |&link| Some(self.links[link].next));
        links.skip(1).map_while(|link: usize| link.checked_sub(1))
    }

    /// Brings the entries into this order by `swap`, and gives how many there are.
    pub(super) fn arrange(&self, mut swap: impl FnMut(usize, usize)) -> usize {
        let mut held_at: Vec<usize> = (0..self.links.len() - 1).collect();
        let mut place_of = held_at.clone();
        let mut len = 0;
        for slot in self.slots() {
            let (from, displaced) = (place_of[slot], held_at[len]);
            if from != len {
                swap(len, from);
                (held_at[from], place_of[displaced]) = (displaced, from);
            }
            len += 1;
        }
        len
    }
}
