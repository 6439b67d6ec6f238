//! Edits single entries of lists and leaf-lists.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::ChangeKind;
use super::check_value::identity;
use super::editor::{Edit, Editor, Given, no_such_position, overwrite, store_item};
use super::pending::{Open, Pending};
use crate::model::path::{BoundStep, Instance, keys_of, values_of};
use crate::model::schema::{Content, Shape};
use crate::model::tree::{Data, Item, Mut, Node, NodeKind, NodeValue, Spot, copy_into};
use crate::{Error, ErrorKind, Result};

impl Editor<'_> {
    pub(super) fn edit_entry(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        edit: &Edit<'_>,
    ) -> Result<()> {
        let (member, is_list) = (step.member, step.member.table().is_some());
        if !is_list {
            if edit.value.is_some() {
                self.make_room(node, pending, step);
            }
            self.open_leaf_list(node, pending.member(step.index), step);
        }
        let open = pending.member(step.index);
        let found = match (&step.instance, edit.value.and_then(identity)) {
            // What is put back at a position goes between two entries.
            (Instance::Position(_), _) if edit.kind == ChangeKind::Insert => None,
            (Instance::Position(_), _) | (_, None) => open.find(node, member, &step.instance),
            (_, Some(own)) => open.find_exact(node, member, &own),
        };
        edit.admit(found.is_some())?;
        if let (Instance::Position(at), None, Some(_)) = (&step.instance, found, edit.value) {
            let before = at.checked_sub(1).map(Instance::Position);
            if before.is_some_and(|entry| open.find(node, member, &entry).is_none()) {
                return Err(no_such_position(member));
            }
        }
        let spot = edit.spot.as_ref();
        match (edit.value.map(|value| &value.data), found) {
            (None, None) => Ok(()),
            (None, Some(slot)) => match spot {
                Some(spot) => self.move_entry(node, open, step, slot, spot),
                None => {
                    self.remove_entry(node, open, step, slot);
                    Ok(())
                }
            },
            (Some(Data::Values(_, items)), _) => {
                let is_kept = edit.kind == ChangeKind::Merge
                    && items[0].annotations.is_empty()
                    && matches!(step.instance, Instance::Value(_));
                self.gave(Given::Whole);
                match found {
                    Some(_) if is_kept => Ok(()),
                    _ => put_value(node, open, step, &items[0], found, spot),
                }
            }
            (Some(Data::Node(new)), None) => {
                self.add_entry(node, pending, step, &**new, spot).map(drop)
            }
            (Some(Data::Node(new)), Some(slot)) => {
                let (entry, below) = (
                    entry_mut(node, step, slot),
                    open.below.entry(slot).or_default(),
                );
                if edit.kind == ChangeKind::Merge {
                    self.gave(Given::Itself);
                    return self.merge_struct(entry, below, &**new);
                }
                self.save_struct(entry, below);
                overwrite(entry, &**new);
                self.gave(Given::Whole);
                spot.map_or(Ok(()), |spot| self.move_entry(node, open, step, slot, spot))
            }
            (Some(_), _) => unreachable!("the value was fitted to an entry"),
        }
    }

    /// Indexes a leaf-list and logs all of it, once: equal values cannot be told apart in a log.
    fn open_leaf_list(&mut self, node: &dyn Node, open: &mut Open, step: &BoundStep) {
        if open.by_value.is_some() {
            return;
        }
        let mut by_value = HashMap::<_, SmallVec<_>>::default();
        if let Some(Content::LeafList(values)) = step.member.content(node) {
            for (slot, scalar) in values.iter().enumerate() {
                let slots = by_value.entry(scalar.value.into_owned()).or_default();
                slots.push(slot);
            }
        }
        open.by_value = Some(by_value);
        let old = NodeValue::of_member(node, step.index, None);
        let kind = match old {
            Some(_) => ChangeKind::Replace,
            None => ChangeKind::Remove,
        };
        self.undo_at(step.with(Instance::Whole), kind, old);
    }

    /// Adds a copy of `new`, whose keys no entry has, and gives its slot.
    pub(super) fn add_entry(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        new: &dyn Node,
        spot: Option<&Spot>,
    ) -> Result<usize> {
        self.make_room(node, pending, step);
        let open = pending.member(step.index);
        let after = match (spot, &open.order) {
            (None | Some(Spot::Last), None) => None,
            (spot, _) => Some(predecessor(node, open, step, spot, None)?),
        };
        let keys = keys_of(new);
        let (Mut::List(entries), Shape::List(of)) = (step.member.select(node), &step.member.shape)
        else {
            unreachable!("{} is a list", step.member.field.name);
        };
        // An entry that was removed still has its slot, and the index still has its keys.
        let removed = keys
            .as_ref()
            .and_then(|keys| entries.position(&values_of(keys)));
        let slot = removed.unwrap_or(entries.len());
        match removed {
            Some(slot) => overwrite(entries.entry_mut(slot), new),
            None => {
                copy_into(new, entries.push_blank(of));
                entries.admit_last();
            }
        }
        if let (Some(order), Some(after)) = (&mut open.order, after) {
            order.insert(slot, after);
        }
        let position = || {
            open.order
                .as_ref()
                .map_or(slot, |order| order.position(slot))
        };
        let own = keys.unwrap_or_else(|| Instance::Position(position()));
        self.undo_at(step.with(own), ChangeKind::Delete, None);
        self.gave(Given::Whole);
        Ok(slot)
    }

    fn remove_entry(
        &mut self,
        node: &mut dyn Node,
        open: &mut Open,
        step: &BoundStep,
        slot: usize,
    ) {
        if step.member.table().is_some() {
            if let Some(mut below) = open.below.remove(&slot) {
                below.settle(entry_mut(node, step, slot));
            }
            let old = NodeValue::of_struct(NodeKind::ListEntry, entry_mut(node, step, slot));
            self.log_position(node, open, step, slot, ChangeKind::Insert, Some(old));
        }
        open.order(node, step.member).remove(slot);
        // Equal values are removed from the last, so that the next one is found at once.
        if let (Some(by_value), Some(Content::LeafList(values))) =
            (&mut open.by_value, step.member.content(node))
            && let Some(slots) = by_value.get_mut(&values.get(slot).value.into_owned())
            && slots.last() == Some(&slot)
        {
            slots.pop();
        }
    }

    fn move_entry(
        &mut self,
        node: &mut dyn Node,
        open: &mut Open,
        step: &BoundStep,
        slot: usize,
        spot: &Spot,
    ) -> Result<()> {
        let after = predecessor(node, open, step, Some(spot), Some(slot))?;
        if step.member.table().is_some() {
            if matches!(step.instance, Instance::Position(_)) {
                return Err(Error::invalid_value(
                    "an entry without keys cannot be moved",
                ));
            }
            self.log_position(node, open, step, slot, ChangeKind::Move, None);
        }
        let order = open.order(node, step.member);
        order.remove(slot);
        order.insert(slot, after);
        Ok(())
    }

    /// Logs a change that brings the entry in `slot` back to where it is now.
    fn log_position(
        &mut self,
        node: &mut dyn Node,
        open: &mut Open,
        step: &BoundStep,
        slot: usize,
        kind: ChangeKind,
        value: Option<NodeValue>,
    ) {
        let before = open.order(node, step.member).before(slot);
        let (own, point) = match step.instance {
            Instance::Position(at) => (None, at.checked_sub(1).map(Instance::Position)),
            _ => (
                keys_of(entry_mut(node, step, slot)),
                before.and_then(|before| keys_of(entry_mut(node, step, before))),
            ),
        };
        self.undo_at(
            own.map_or_else(|| step.clone(), |keys| step.with(keys)),
            kind,
            value,
        );
        let logged = self.journal.undo.pop().map(|change| change.after(point));
        self.journal.undo.extend(logged);
    }
}

fn entry_mut<'n>(node: &'n mut dyn Node, step: &BoundStep, slot: usize) -> &'n mut dyn Node {
    match step.member.select(node) {
        Mut::List(entries) => entries.entry_mut(slot),
        _ => unreachable!("{} is a list", step.member.field.name),
    }
}

/// Adds a value to a leaf-list, instead of the one in the slot `old` if there is one.
fn put_value(
    node: &mut dyn Node,
    open: &mut Open,
    step: &BoundStep,
    item: &Item,
    old: Option<usize>,
    spot: Option<&Spot>,
) -> Result<()> {
    let after = match (spot, old) {
        (None, Some(old)) => open.order(node, step.member).before(old),
        _ => predecessor(node, open, step, spot, old)?,
    };
    let slot = step.member.count(node);
    let order = open.order(node, step.member);
    old.into_iter().for_each(|old| order.remove(old));
    order.insert(slot, after);
    store_item(node, step, slot, item);
    let by_value = open.by_value.get_or_insert_default();
    let slots = by_value.entry(item.scalar.value.clone()).or_default();
    slots.push(slot);
    Ok(())
}

/// The slot that an entry at `spot` comes after, once the one in `moved` has left its own place.
fn predecessor(
    node: &dyn Node,
    open: &mut Open,
    step: &BoundStep,
    spot: Option<&Spot>,
    moved: Option<usize>,
) -> Result<Option<usize>> {
    open.order(node, step.member);
    let point = match spot {
        Some(Spot::Before(point) | Spot::After(point)) => {
            Some(open.find(node, step.member, point).ok_or_else(no_point)?)
        }
        _ => None,
    };
    let order = open.order(node, step.member);
    let after = match (spot, point) {
        (Some(Spot::First), _) => None,
        (Some(Spot::Before(_)), Some(point)) => order.before(point),
        (_, Some(point)) => Some(point),
        (_, None) => order.last(),
    };
    Ok(match moved {
        Some(moved) if after == Some(moved) => order.before(moved),
        _ => after,
    })
}

/// RFC 7950 section 15.7.
fn no_point() -> Error {
    let reason = "the entry that it should stand next to does not exist";
    let error = Error::new(ErrorKind::Missing, reason).with_tag("bad-attribute");
    error.with_app_tag(Some("missing-instance"))
}
