//! Lists that take less room than a `Vec`, for the fields that a million nodes each have.

use std::fmt;
use std::ops::{Deref, DerefMut};

use super::NodeId;

/// A list that is usually empty. It then takes one word and no allocation.
#[derive(Clone)]
#[expect(clippy::box_collection, reason = "the box makes it one word")]
pub struct ThinVec<T>(Option<Box<Vec<T>>>);

impl<T> ThinVec<T> {
    /// Adds an item at the end.
    pub fn push(&mut self, item: T) {
        let with_room_for_one = || Box::new(Vec::with_capacity(1));
        self.0.get_or_insert_with(with_room_for_one).push(item);
    }

    /// Removes the items that `keep` refuses.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        if let Some(items) = &mut self.0 {
            items.retain(keep);
        }
    }
}

impl<T> Default for ThinVec<T> {
    fn default() -> Self {
        ThinVec(None)
    }
}

impl<T> Deref for ThinVec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.as_ref().map_or(&[], |items| items)
    }
}

impl<T> DerefMut for ThinVec<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.as_mut().map_or(&mut [], |items| items)
    }
}

impl<T> Extend<T> for ThinVec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T> FromIterator<T> for ThinVec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = ThinVec::default();
        list.extend(items);
        list
    }
}

impl<'l, T> IntoIterator for &'l ThinVec<T> {
    type Item = &'l T;
    type IntoIter = std::slice::Iter<'l, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for ThinVec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// A list of nodes in two words, which allocates only for more than three.
#[derive(Clone)]
pub struct NodeList(Storage);

#[derive(Clone)]
enum Storage {
    Inline(u8, [NodeId; 3]),
    Heap(ThinVec<NodeId>),
}

impl NodeList {
    /// Adds a node at the end.
    pub fn push(&mut self, id: NodeId) {
        match &mut self.0 {
            Storage::Inline(length @ ..3, ids) => {
                ids[usize::from(*length)] = id;
                *length += 1;
            }
            &mut Storage::Inline(_, [a, b, c]) => {
                self.0 = Storage::Heap(ThinVec(Some(Box::new(vec![a, b, c, id]))));
            }
            Storage::Heap(ids) => ids.push(id),
        }
    }

    /// Removes the nodes that `keep` refuses.
    pub fn retain(&mut self, keep: impl Fn(NodeId) -> bool) {
        if !self.iter().all(|&id| keep(id)) {
            let all = std::mem::take(self);
            let kept = all.iter().filter(|&&id| keep(id));
            kept.for_each(|&id| self.push(id));
        }
    }
}

impl Default for NodeList {
    fn default() -> Self {
        NodeList(Storage::Inline(0, [NodeId::new(0); 3]))
    }
}

impl Deref for NodeList {
    type Target = [NodeId];

    fn deref(&self) -> &[NodeId] {
        match &self.0 {
            Storage::Inline(length, ids) => &ids[..usize::from(*length)],
            Storage::Heap(ids) => ids,
        }
    }
}

impl<'l> IntoIterator for &'l NodeList {
    type Item = &'l NodeId;
    type IntoIter = std::slice::Iter<'l, NodeId>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Debug for NodeList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
