//! Makes one edit in a tree, and logs how to undo it.

use super::pending::Pending;
use super::{Change, ChangeKind};
use crate::model::path::{BoundStep, Instance, Locator};
use crate::model::schema::Mount;
use crate::model::schema::{Member, Shape};
use crate::model::tree::Ref;
use crate::model::tree::{Annotation, Data, Item, Mut, Node, NodeValue, RawNode, Spot, copy_into};
use crate::{Error, ErrorKind, Result};

/// A change whose value fits its place.
pub(super) struct Edit<'e> {
    pub(super) kind: ChangeKind,
    pub(super) value: Option<&'e NodeValue>,
    pub(super) spot: Option<Spot>,
    /// To create a node that exists, or to delete an absent one, is no error.
    pub(super) is_update: bool,
    pub(super) restores: bool,
}

pub(super) struct Editor<'j> {
    /// The node that is being edited.
    pub(super) at: Locator,
    pub(super) journal: &'j mut Journal,
}

/// What the edits of one transaction did.
#[derive(Default)]
pub(super) struct Journal {
    /// What undoes each step so far, to be applied from the end.
    pub(super) undo: Vec<Change>,
    /// The nodes that got data. Kept only where `when` conditions are enforced.
    pub(super) given: Option<Vec<(Locator, Given)>>,
}

/// How much of a node an edit gave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Given {
    /// All that is in it.
    Whole,
    /// That it exists.
    Itself,
}

impl<'e> Edit<'e> {
    pub(super) fn of(kind: ChangeKind, value: Option<&'e NodeValue>) -> Self {
        Self {
            kind,
            value,
            spot: None,
            is_update: false,
            restores: false,
        }
    }

    /// Checks that the node is absent for a create or insert, and exists for a delete or move.
    pub(super) fn admit(&self, exists: bool) -> Result<()> {
        let absent = || Error::new(ErrorKind::Missing, "the node does not exist");
        match (self.kind, exists, self.is_update) {
            (ChangeKind::Create | ChangeKind::Insert, true, false) => {
                let error = Error::new(ErrorKind::Duplicate, "the node exists already");
                Err(error.with_tag("data-exists"))
            }
            (ChangeKind::Delete, false, false) | (ChangeKind::Move, false, _) => {
                Err(absent().with_tag("data-missing"))
            }
            _ => Ok(()),
        }
    }
}

impl Editor<'_> {
    /// Edits what `steps` lead to from `node`.
    pub(super) fn edit(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        steps: &[BoundStep],
        edit: &Edit<'_>,
    ) -> Result<()> {
        let Some((step, rest)) = steps.split_first() else {
            return self.edit_body(node, pending, edit);
        };
        if let Some(mount) = step.member.mount() {
            open_mount(node, mount)?;
        }
        self.at.steps.push(step.clone());
        let outcome = match (rest, &step.instance) {
            ([], Instance::Whole) => self.edit_member(node, pending, step, edit),
            ([], _) => self.edit_entry(node, pending, step, edit),
            _ => match self.enter(node, pending, step, edit.value.is_some()) {
                Ok(Some((inner, pending))) => self.edit(inner, pending, rest, edit),
                Ok(None) => edit.admit(false),
                Err(error) => Err(error),
            },
        };
        self.at.steps.pop();
        outcome
    }

    /// The container or entry that `step` names.
    pub(super) fn enter<'n>(
        &mut self,
        node: &'n mut dyn Node,
        pending: &'n mut Pending,
        step: &BoundStep,
        may_create: bool,
    ) -> Result<Option<(&'n mut dyn Node, &'n mut Pending)>> {
        let (member, Some(table)) = (step.member, step.member.table()) else {
            unreachable!("a path goes on only below a struct");
        };
        let found = match &step.instance {
            Instance::Whole => member.content(node).map(|_| 0),
            entry => pending.member(step.index).find(node, member, entry),
        };
        let slot = match (found, &step.instance) {
            (Some(slot), _) => slot,
            (None, _) if !may_create => return Ok(None),
            (None, Instance::Whole) => {
                member.check_implicit(table)?;
                self.make_room(node, pending, step);
                self.undo(ChangeKind::Remove, None);
                self.gave(Given::Whole);
                0
            }
            (None, Instance::Keys(keys)) => {
                member.check_implicit(table)?;
                let mut entry = table.blank();
                for (key, value) in table.layout().keys().iter().zip(keys) {
                    key.put(&mut *entry, value.borrowed());
                }
                self.add_entry(node, pending, step, &*entry, None)?
            }
            (None, _) => return Err(no_such_position(member)),
        };
        let inner = match member.select(node) {
            Mut::List(entries) => entries.entry_mut(slot),
            Mut::Node(container) => container.get_or_insert(table),
            _ => unreachable!("{} holds structs", member.field.name),
        };
        let pending = pending.member(step.index).below.entry(slot).or_default();
        Ok(Some((inner, pending)))
    }

    /// Edits the struct of the document itself, which is always there.
    fn edit_body(
        &mut self,
        body: &mut dyn Node,
        pending: &mut Pending,
        edit: &Edit<'_>,
    ) -> Result<()> {
        let table = body.table();
        let new = edit.value.and_then(NodeValue::as_struct);
        if let (ChangeKind::Merge, Some(new)) = (edit.kind, new) {
            return self.merge_struct(body, pending, new);
        }
        pending.settle(body);
        edit.admit(crate::model::tree::has_content(body))?;
        if new.is_none() && !table.layout().plain.is_empty() {
            return Err(Error::invalid_value("a message cannot be emptied"));
        }
        self.undo(
            ChangeKind::Replace,
            Some(NodeValue::of_struct(self.at.kind(), body)),
        );
        overwrite(body, new.unwrap_or(table.empty()));
        self.gave(Given::Whole);
        Ok(())
    }

    /// Edits a child as a whole.
    fn edit_member(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        edit: &Edit<'_>,
    ) -> Result<()> {
        let member = step.member;
        if let (ChangeKind::Merge, Some(value)) = (edit.kind, edit.value)
            && self.merge_member(node, pending, step, value)?
        {
            return Ok(());
        }
        pending.settle_member(node, step.index);
        let is_raw = node.extra().nodes().iter().any(|raw| is_twin(raw, step));
        edit.admit(is_raw || member.content(node).is_some())?;
        let old = NodeValue::of_member(node, step.index, None);
        let new_scalar = match edit.value.map(|value| &value.data) {
            Some(Data::Values(_, items)) => items.first().map(|item| item.scalar.borrowed()),
            _ => None,
        };
        if step.index < step.parent.layout().key_count && new_scalar != member.scalar(node) {
            return Err(Error::invalid_value(
                "a key cannot be changed or removed, only its whole entry",
            ));
        }
        if edit.value.is_none() && member.field.rules.plain && is_in_struct(member) {
            let reason = "this leaf is mandatory, and its struct cannot be without it";
            return Err(Error::new(ErrorKind::Missing, reason));
        }
        if is_raw && !edit.restores {
            self.drop_raw_twins(node, pending, step);
        }
        let new = edit.value.filter(|value| !is_empty_list(value));
        if new.is_some() {
            self.make_room(node, pending, step);
            self.gave(Given::Whole);
        }
        match old {
            Some(old) => self.undo(ChangeKind::Replace, Some(old)),
            None if new.is_some() => self.undo(ChangeKind::Remove, None),
            None => return Ok(()),
        }
        match new {
            Some(value) => store(node, step, value),
            None => member.remove(node),
        }
        Ok(())
    }

    /// Removes the nodes of the cases that the member of `step` displaces.
    pub(super) fn make_room(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
    ) {
        let Some((own, _)) = step.member.rival(node) else {
            return;
        };
        let is_rival = |other: &Member| {
            let mut route = other.route.iter();
            route.any(|branch| branch.site == own.site && branch.case_index != own.case_index)
        };
        let members = step.parent.layout().members.iter().enumerate();
        for (index, _) in members.filter(|(_, other)| is_rival(other)) {
            pending.settle_member(node, index);
            if let Some(old) = NodeValue::of_member(node, index, None) {
                let rival = BoundStep::whole(step.parent, index);
                self.undo_at(rival, ChangeKind::Replace, Some(old));
            }
        }
    }

    /// What a lenient read kept raw under the member's name is part of what is being replaced.
    fn drop_raw_twins(&mut self, node: &mut dyn Node, pending: &mut Pending, step: &BoundStep) {
        let own = self.at.steps.pop();
        self.save_struct(node, pending);
        self.at.steps.extend(own);
        node.extra_mut().retain_nodes(|raw| !is_twin(raw, step));
    }

    /// Logs a copy of the struct that is being edited, as no path names a part of its `extra`.
    pub(super) fn save_struct(&mut self, node: &mut dyn Node, pending: &mut Pending) {
        pending.settle(node);
        let old = NodeValue::of_struct(self.at.kind(), node);
        self.undo(ChangeKind::Replace, Some(old));
    }

    /// Notes that the node which is being edited got data.
    pub(super) fn gave(&mut self, extent: Given) {
        if let Some(given) = &mut self.journal.given {
            given.push((self.at.clone(), extent));
        }
    }

    pub(super) fn undo(&mut self, kind: ChangeKind, value: Option<NodeValue>) {
        let mut change = Change::at(kind, self.at.clone(), value);
        change.restores = true;
        self.journal.undo.push(change);
    }

    /// Logs a change of a sibling, or of another instance, of the node that is being edited.
    pub(super) fn undo_at(&mut self, step: BoundStep, kind: ChangeKind, value: Option<NodeValue>) {
        let last = self.at.steps.len() - 1;
        let own = std::mem::replace(&mut self.at.steps[last], step);
        self.undo(kind, value);
        self.at.steps[last] = own;
    }
}

/// Gets a mount point ready for edits of the nodes of `mount`.
pub(super) fn open_mount(point: &mut dyn Node, mount: Mount) -> Result<()> {
    let stored = point.extra().stored_mounted();
    if stored.is_some_and(|own| !own.mount.has_schema_of(mount) && own.has_content()) {
        let reason = "the change is for another set of modules than the one that is mounted here";
        return Err(Error::new(ErrorKind::UnknownNode, reason));
    }
    point.extra_mut().mounted_mut(mount);
    Ok(())
}

/// Whether a struct has it as a field. The one node of a case goes with its case instead.
fn is_in_struct(member: &Member) -> bool {
    member
        .route
        .last()
        .is_none_or(|branch| branch.inner.is_some())
}

fn is_twin(raw: &RawNode, step: &BoundStep) -> bool {
    raw.name
        .is_text(&step.parent.layout().labels.list[step.index].text)
}

fn is_empty_list(value: &NodeValue) -> bool {
    match &value.data {
        Data::Values(_, items) => items.is_empty(),
        Data::Entries(entries) => entries.is_empty(),
        _ => false,
    }
}

pub(super) fn no_such_position(member: &Member) -> Error {
    let reason = format!("\"{}\" has no entry at that position", member.field.name);
    Error::new(ErrorKind::Missing, reason).with_tag("data-missing")
}

/// Makes `node` a copy of `new`, which has the same table.
pub(super) fn overwrite(node: &mut dyn Node, new: &dyn Node) {
    for index in 0..node.table().def.fields.len() {
        if !matches!(node.field(index), Ref::Nothing) {
            node.field_mut(index).clear();
        }
    }
    node.extra_mut().clear();
    copy_into(new, node);
}

/// Sets the member of `step` to `value`.
fn store(node: &mut dyn Node, step: &BoundStep, value: &NodeValue) {
    let member = step.member;
    let name = &step.parent.layout().labels.list[step.index].text;
    member.select(node).clear();
    member.holder_mut(node).extra_mut().forget(name);
    match (&value.data, member.select(node), &member.shape) {
        (Data::Values(_, items), ..) => {
            for (slot, item) in items.iter().enumerate() {
                store_item(node, step, slot, item);
            }
        }
        (Data::Node(new), Mut::Node(slot), _) => copy_into(&**new, slot.get_or_insert(new.table())),
        (Data::Entries(new), Mut::List(entries), Shape::List(of)) => {
            for entry in new.iter() {
                copy_into(&**entry, entries.push_blank(of));
            }
        }
        (Data::Any(any, annotations), Mut::Any(slot), _) => {
            slot.set(Some(any.clone()));
            annotate(node, step, 0, annotations);
        }
        _ => unreachable!("the value was fitted to {name}"),
    }
}

/// Sets a leaf, or appends to a leaf-list whose next slot is `slot`.
pub(super) fn store_item(node: &mut dyn Node, step: &BoundStep, slot: usize, item: &Item) {
    step.member.put(node, item.scalar.borrowed());
    annotate(node, step, slot, &item.annotations);
}

fn annotate(node: &mut dyn Node, step: &BoundStep, slot: usize, annotations: &[Annotation]) {
    let name = &step.parent.layout().labels.list[step.index].text;
    for annotation in annotations {
        let extra = step.member.holder_mut(node).extra_mut();
        extra.annotate_at(name, slot, annotation.clone());
    }
}
