//! Which nodes of a tree are selected, and the copy of just those.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::schema::{Content, Shape};
use crate::model::tree::{Mut, Node, copy_into};
use crate::view;
use crate::xpath::{SelectedNodes, SiblingOrder};

/// What is selected of one node.
#[derive(Default)]
pub(crate) struct Marks {
    /// The node with all that is below it.
    pub(crate) is_whole: bool,
    /// By the index of the member, and the position in it.
    pub(crate) children: BTreeMap<(usize, usize), Marks>,
    /// The indexes of the raw nodes.
    pub(crate) raw: BTreeSet<usize>,
}

impl Marks {
    pub(crate) fn whole() -> Self {
        Self {
            is_whole: true,
            ..Self::default()
        }
    }

    pub(crate) fn add_child(&mut self, key: (usize, usize), marks: Marks) {
        self.children.entry(key).or_default().add(marks);
    }

    pub(crate) fn add(&mut self, other: Marks) {
        self.is_whole |= other.is_whole;
        self.raw.extend(other.raw);
        for (key, marks) in other.children {
            self.add_child(key, marks);
        }
    }

    /// What `selection` has of the struct of its document.
    pub(crate) fn of_xpath(selection: &SelectedNodes<'_>) -> Option<Self> {
        let tree = &selection.tree;
        let mut top = None::<Self>;
        for &id in &selection.nodes {
            let lineage = tree.lineage(id);
            let items = lineage.iter().map(|&id| tree.item(id));
            let members: Vec<_> = items
                .filter_map(|item| match item.order {
                    SiblingOrder::Member(index) => Some((index as usize, item)),
                    _ => None,
                })
                .collect();
            // Above its struct, a message has only its ancestors and their keys.
            let is_ancestor_key =
                members.is_empty() && lineage.last().is_some_and(|&id| tree.scalar(id).is_some());
            if is_ancestor_key || members.iter().any(|(_, item)| item.implied) {
                continue;
            }
            let mut marks = top.get_or_insert_default();
            for (index, item) in members {
                marks = marks.children.entry((index, item.position)).or_default();
            }
            marks.is_whole = true;
        }
        top
    }

    /// The nodes below `parent` for which `keep` is true.
    pub(crate) fn of_nodes(
        parent: &view::Node<'_>,
        keep: &mut dyn FnMut(&view::Node<'_>) -> bool,
    ) -> Self {
        let mut marks = Self::default();
        for child in parent.children().filter(|child| !child.schema().is_key()) {
            let inside = match child.schema().table() {
                Some(_) => Self::of_nodes(&child, keep),
                None => Self::whole(),
            };
            if !inside.children.is_empty() || keep(&child) {
                marks
                    .children
                    .extend(child.slot().map(|slot| (slot, inside)));
            }
        }
        marks
    }

    /// The nodes below `parent` for which `keep` is true, as it is for all between. `None` if it is
    /// false for one that `parent` cannot be without.
    pub(crate) fn pruned(
        parent: &view::Node<'_>,
        keep: &mut dyn FnMut(&view::Node<'_>) -> bool,
    ) -> Option<Self> {
        let mut marks = Self::default();
        let table = parent.schema().table();
        let plain = table.map_or(&[][..], |table| &table.layout().plain);
        for child in parent.children() {
            let (schema, slot) = (child.schema(), child.slot());
            let inside = match schema.table() {
                _ if !keep(&child) => None,
                Some(_) => Self::pruned(&child, keep),
                None => Some(Self::whole()),
            };
            let is_needed = || schema.is_key() || slot.is_some_and(|slot| plain.contains(&slot.0));
            let only_holds_others =
                schema.kind() == view::SchemaKind::Container && !schema.has_presence();
            match inside {
                None if is_needed() => return None,
                Some(inside) if !(only_holds_others && inside.children.is_empty()) => {
                    marks.children.extend(slot.map(|slot| (slot, inside)));
                }
                _ => {}
            }
        }
        Some(marks)
    }

    /// Copies the selected part of `from` into `to`, which is blank.
    pub(crate) fn copy(&self, from: &dyn Node, to: &mut dyn Node) {
        if self.is_whole {
            return copy_into(from, to);
        }
        let layout = from.full_table().layout();
        for key in &layout.ancestor_keys {
            key.scalar(from)
                .into_iter()
                .for_each(|scalar| key.put(to, scalar));
        }
        for (&(index, position), marks) in &self.children {
            marks.copy_child(from, to, index, position);
        }
        for &index in &layout.plain {
            if layout.members[index].get(to).is_some() {
                Self::whole().copy_child(from, to, index, 0);
            }
        }
        for annotation in from.extra().annotations() {
            to.extra_mut().annotate(annotation.clone());
        }
        for &index in &self.raw {
            to.extra_mut()
                .keep(from.extra().untyped_nodes()[index].clone());
        }
    }

    /// Copies the child that these are the marks of.
    fn copy_child(&self, from: &dyn Node, to: &mut dyn Node, index: usize, position: usize) {
        let layout = from.full_table().layout();
        let member = &layout.members[index];
        let Some(content) = member.content(from) else {
            return;
        };
        let mut new_position = 0;
        match (content, member.select(to), &member.shape) {
            (Content::Container(inner), Mut::Node(slot), _) => {
                return self.copy(inner, slot.get_or_insert(inner.table()));
            }
            (Content::List(entries), Mut::List(copies), Shape::List(of)) => {
                return self.copy(entries.entry(position), copies.push_blank(of));
            }
            (Content::Leaf(scalar), Mut::Leaf(leaf), _) => leaf.set(scalar),
            (Content::LeafList(values), Mut::LeafList(copies), _) => {
                new_position = copies.len();
                copies.push(values.get(position));
            }
            (Content::Any(any), Mut::Any(slot), _) => slot.set(Some(any.clone())),
            _ => unreachable!("both structs have one table"),
        }
        let name = &layout.labels.list[index].text;
        let annotations = member
            .holder(from)
            .map(|holder| holder.extra().annotations_at(name, position));
        for annotation in annotations.unwrap_or_default() {
            let extra = member.holder_mut(to).extra_mut();
            extra.annotate_at(name, new_position, annotation.clone());
        }
    }
}
