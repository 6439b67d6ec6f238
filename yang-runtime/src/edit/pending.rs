//! Removals and moves of list entries, put off until the end of a transaction so that each list is
//! rearranged only once.

use std::collections::BTreeMap;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::order::Order;
use crate::model::path::{Instance, by_any_reading, values_of};
use crate::model::schema::{Content, Member};
use crate::model::tree::{Mut, Node};
use crate::model::value::Value;

/// What is pending in one struct, by the index of the member.
#[derive(Default)]
pub(super) struct Pending(BTreeMap<usize, Open>);

/// What is pending in one member.
#[derive(Default)]
pub(super) struct Open {
    pub(super) order: Option<Order>,
    /// The slots of a leaf-list's values.
    pub(super) by_value: Option<HashMap<Value<'static>, SmallVec<[usize; 1]>>>,
    /// By slot, which is 0 for a container.
    pub(super) below: BTreeMap<usize, Pending>,
}

impl Pending {
    pub(super) fn member(&mut self, index: usize) -> &mut Open {
        self.0.entry(index).or_default()
    }

    /// Makes `node` what the changes so far have said.
    pub(super) fn settle(&mut self, node: &mut dyn Node) {
        for (index, open) in std::mem::take(&mut self.0) {
            open.settle(node, index);
        }
    }

    pub(super) fn settle_member(&mut self, node: &mut dyn Node, index: usize) {
        if let Some(open) = self.0.remove(&index) {
            open.settle(node, index);
        }
    }
}

impl Open {
    /// The slot of the entry of `member` in `parent`.
    pub(super) fn find(
        &mut self,
        parent: &dyn Node,
        member: &Member,
        instance: &Instance,
    ) -> Option<usize> {
        match (instance, &mut self.order) {
            (Instance::Position(at), Some(order)) => order.nth(*at),
            (Instance::Position(at), None) => (*at < member.count(parent)).then_some(*at),
            _ => by_any_reading(member, instance, |keys| self.slot(parent, member, keys)),
        }
    }

    /// Like [`find`](Self::find), for keys that come from a typed value.
    pub(super) fn find_exact(
        &self,
        parent: &dyn Node,
        member: &Member,
        instance: &Instance,
    ) -> Option<usize> {
        self.slot(parent, member, &values_of(instance))
    }

    fn slot(&self, parent: &dyn Node, member: &Member, keys: &[Value<'_>]) -> Option<usize> {
        let is_used = |slot: &usize| {
            self.order
                .as_ref()
                .is_none_or(|order| order.contains(*slot))
        };
        match (member.content(parent)?, &self.by_value) {
            (Content::List(entries), _) => entries.position(keys).filter(is_used),
            (_, Some(by_value)) => {
                let slots = by_value.get(&keys.first()?.clone().into_owned())?;
                slots.iter().rev().copied().find(is_used)
            }
            _ => None,
        }
    }

    pub(super) fn order(&mut self, parent: &dyn Node, member: &Member) -> &mut Order {
        self.order
            .get_or_insert_with(|| Order::new(member.count(parent)))
    }

    fn settle(self, parent: &mut dyn Node, index: usize) {
        let layout = parent.full_table().layout();
        let member = layout.members.get(index);
        let Some(member) = member.filter(|member| member.content(parent).is_some()) else {
            return;
        };
        for (slot, mut pending) in self.below {
            match (member.select(parent), member.table()) {
                (Mut::List(entries), _) => pending.settle(entries.entry_mut(slot)),
                (Mut::Node(container), Some(table)) => {
                    pending.settle(container.get_or_insert(table));
                }
                _ => {}
            }
        }
        if let Some(order) = self.order.filter(Order::is_changed) {
            match member.select(parent) {
                Mut::List(entries) => entries.rearrange_from(order.unmoved(), |entries| {
                    let len = order.arrange(|a, b| entries.swap(a, b));
                    entries.truncate(len);
                }),
                Mut::LeafList(values) => {
                    let len = order.arrange(|a, b| values.swap(a, b));
                    values.truncate(len);
                    move_annotations(parent, member, &layout.labels.list[index].text, &order);
                }
                _ => {}
            }
        }
        if member.content(parent).is_none() {
            member.remove(parent);
        }
    }
}

/// The annotations of a leaf-list are kept by position, so they have to follow their values.
fn move_annotations(parent: &mut dyn Node, member: &Member, name: &str, order: &Order) {
    let extra = member.holder_mut(parent).extra_mut();
    let Some(mut by_slot) = extra.annotated(name).cloned() else {
        return;
    };
    extra.forget(name);
    for (position, slot) in order.slots().enumerate() {
        for annotation in by_slot.remove(&slot).into_iter().flatten() {
            extra.annotate_at(name, position, annotation);
        }
    }
}
