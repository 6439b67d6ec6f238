//! Adds changes to an edit-config.
//!
//! Changes follow one another, while an edit should name each node once (RFC 6241 section 7.2). So
//! a change of what an earlier one has named is folded into that one's element.

use foldhash::HashSet;

use super::apply::Bound;
use super::check_value::identity;
use super::editor::Edit;
use super::elements::{require, rival_in};
use super::to_element::State;
use super::{Change, ChangeKind};
use crate::model::path::{BoundStep, Instance};
use crate::model::schema::RootTable;
use crate::model::tree::EditOperation::{self, Create, Delete, Merge, Remove, Replace};
use crate::model::tree::{Element, NodeValue, Spot};
use crate::{Error, ErrorKind, Result};

/// Adds `change` to `top`, the element for the struct of a document of the type `root`.
pub(crate) fn add_change(
    top: &mut Option<Element>,
    root: &'static RootTable,
    change: &Change,
) -> Result<()> {
    let bound = change.bind(root, None)?;
    add_bound(top, change, &bound).map_err(|error| bound.place.under(error))
}

fn add_bound(top: &mut Option<Element>, change: &Change, bound: &Bound<'_>) -> Result<()> {
    let steps = &bound.place.steps;
    let state = match change.is_from_tree() {
        true => State::LeftOut,
        false => State::Refused,
    };
    if steps.iter().any(|step| step.member.starts_state()) {
        return (state == State::LeftOut)
            .then_some(())
            .ok_or_else(Error::state_in_edit);
    }
    if steps
        .iter()
        .any(|step| matches!(step.instance, Instance::Position(_)))
    {
        return Err(Error::keyless_in_edit());
    }
    let Some((last, above)) = steps.split_last() else {
        return add_to_top(top, change, bound, state);
    };
    if last.is_key() && !is_same_key(above, last, bound.value.as_deref()) {
        return Err(Error::invalid_value(
            "a key cannot be changed or removed, only its whole entry",
        ));
    }
    let elements = match (last.member.repeats(), &last.instance) {
        (true, Instance::Whole) => entry_elements(last, change, bound, state)?,
        _ => Vec::from_iter(element(last, change, bound, state)?.map(|new| (last.clone(), new))),
    };
    for (step, new) in elements {
        let top = top.get_or_insert_default();
        if top.is_removed() && new.is_removed() {
            return require(new.operation == Some(Remove));
        } else if top.is_removed() {
            *top = Element::of(Some(Replace), None);
        }
        top.add_below(top.is_complete(), above, step, new)?;
    }
    Ok(())
}

fn is_same_key(above: &[BoundStep], key: &BoundStep, value: Option<&NodeValue>) -> bool {
    match (
        above.last().map(|entry| &entry.instance),
        value.and_then(identity),
    ) {
        (Some(Instance::Keys(keys)), Some(Instance::Value(new))) => keys[key.index] == new,
        _ => false,
    }
}

/// Adds a change of the whole document.
fn add_to_top(
    top: &mut Option<Element>,
    change: &Change,
    bound: &Bound<'_>,
    state: State,
) -> Result<()> {
    let is_datastore = bound.place.root.datastore().is_some();
    let mut new = match bound.value.as_deref() {
        Some(value) if value.as_struct().is_some() => Element::of_value(value, state)?,
        Some(_) => return Err(Error::new(ErrorKind::Shape, "an edit holds no message")),
        None => Element::default(),
    };
    // A diff replaces it all only for what stands beside the top-level nodes.
    if is_datastore && (change.old_value().is_some() || !new.extra.annotations().is_empty()) {
        let reason = "an edit cannot change the raw nodes or the annotations of the top level";
        return Err(Error::unwritable(reason));
    }
    let operation = match operation_of(change.kind) {
        Delete | Remove if is_datastore => Replace,
        Create if is_datastore => Merge,
        operation => new.operation.unwrap_or(operation),
    };
    match top {
        Some(old) if operation == Merge && !old.is_removed() => old.merge(old.is_complete(), new),
        _ => {
            let operation = if operation == Merge && top.is_some() {
                Replace
            } else {
                operation
            };
            new.operation = Some(operation).filter(|_| !is_datastore || operation == Replace);
            *top = Some(new);
            Ok(())
        }
    }
}

fn operation_of(kind: ChangeKind) -> EditOperation {
    match kind {
        ChangeKind::Create | ChangeKind::Insert => Create,
        ChangeKind::Merge | ChangeKind::Move => Merge,
        ChangeKind::Replace => Replace,
        ChangeKind::Delete => Delete,
        ChangeKind::Remove => Remove,
    }
}

/// The element for a change of the one node at `step`. `None` if only state data changes.
fn element(
    step: &BoundStep,
    change: &Change,
    bound: &Bound<'_>,
    state: State,
) -> Result<Option<Element>> {
    let value = bound.value.as_deref();
    let mut new = match value {
        Some(value) => Element::of_value(value, state)?,
        None => Element::level(step),
    };
    let is_only_state = match (change.kind, value.or(change.old_value())) {
        _ if !step.is_bare_container() => false,
        (ChangeKind::Create, Some(value)) => value
            .as_struct()
            .is_some_and(|node| new.lost_all(step, node)),
        (ChangeKind::Delete, Some(old)) => {
            let element = Element::of_value(old, State::LeftOut)?;
            old.as_struct()
                .is_some_and(|node| element.lost_all(step, node))
        }
        _ => false,
    };
    let may_be_implied = || step.parent.plan().members[step.index].is_implied();
    let operation = match operation_of(change.kind) {
        // Servers differ on whether a default or an empty container exists (RFC 6243 section 2).
        Create if change.is_from_tree() && may_be_implied() => Merge,
        Replace if step.member.table().is_none() && !step.member.repeats() => Merge,
        operation => operation,
    };
    new.operation = new.operation.or(Some(operation));
    new.spot.clone_from(&bound.spot);
    Ok((!is_only_state).then_some(new))
}

/// The elements for a change of a whole list or leaf-list, which XML has no element for.
fn entry_elements(
    list: &BoundStep,
    change: &Change,
    bound: &Bound<'_>,
    state: State,
) -> Result<Vec<(BoundStep, Element)>> {
    let entries = |value: Option<&NodeValue>| -> Result<Vec<_>> {
        let entries = value
            .map(NodeValue::entries)
            .unwrap_or_default()
            .into_iter();
        let step_of = |entry: &NodeValue| identity(entry).map(|own| list.with(own));
        entries
            .map(|entry| Ok((step_of(&entry).ok_or_else(Error::keyless_in_edit)?, entry)))
            .collect()
    };
    let (new, operation) = (entries(bound.value.as_deref())?, operation_of(change.kind));
    let mut elements = Vec::new();
    if !matches!(operation, Create | Merge) {
        let Some(old) = change.old_value() else {
            let reason = "an edit cannot replace or delete a whole list or leaf-list: name its \
                          entries, or replace the node around it";
            return Err(Error::unwritable(reason));
        };
        let mut settled: HashSet<_> = new.iter().map(|(step, _)| step.identity()).collect();
        for (step, _) in entries(Some(old))? {
            if settled.insert(step.identity()) {
                let mut gone = Element::level(&step);
                gone.operation = Some(Delete);
                elements.push((step, gone));
            }
        }
    }
    for (step, entry) in new {
        let mut element = Element::of_value(&entry, state)?;
        element.operation = element.operation.or(Some(operation));
        let is_placed = operation == Replace && list.member.field.rules.ordered_by_user;
        element.spot = is_placed.then_some(Spot::Last);
        elements.push((step, element));
    }
    Ok(elements)
}

impl Element {
    fn is_removed(&self) -> bool {
        self.operation.is_some_and(EditOperation::is_removal)
    }

    /// Whether its node will hold only what this element has.
    fn is_complete(&self) -> bool {
        matches!(self.operation, Some(Create | Replace))
    }

    /// Adds `new` at `last`, below the nodes `above`. With `is_complete`, this element or one
    /// around it says all that its node holds.
    fn add_below(
        &mut self,
        is_complete: bool,
        above: &[BoundStep],
        last: BoundStep,
        new: Element,
    ) -> Result<()> {
        let Some((step, rest)) = above.split_first() else {
            return self.add(is_complete, last, new);
        };
        let found = self.position_of(step);
        let is_gone = found.map_or(is_complete, |at| self.children[at].1.is_removed());
        if is_gone && new.is_removed() {
            return require(new.operation == Some(Remove));
        }
        if !new.is_removed() {
            self.drop_other_cases(step);
        }
        if found.is_none() {
            self.children.push((step.clone(), Element::level(step)));
        } else if is_gone {
            let mut level = Element::level(step);
            level.operation = Some(Replace);
            self.add(is_complete, step.clone(), level)?;
        }
        let Some(at) = self.position_of(step) else {
            unreachable!("it was just added");
        };
        let level = &mut self.children[at].1;
        level.add_below(is_complete || level.is_complete(), rest, last, new)
    }

    /// Adds the child `new`, or folds it into the one that is at `step`.
    fn add(&mut self, is_complete: bool, step: BoundStep, mut new: Element) -> Result<()> {
        if !new.is_removed() {
            self.drop_other_cases(&step);
        }
        let Some(at) = self.position_of(&step) else {
            if is_complete && new.is_removed() {
                return require(new.operation == Some(Remove));
            }
            new.operation = new.operation.filter(|_| !is_complete);
            self.children.push((step, new));
            return Ok(());
        };
        let old = &self.children[at].1;
        let (was_removed, was_given) = (old.is_removed(), old.gives_data(&step, Some(Merge)));
        let moves = new.spot.is_some() || new.is_removed() || was_removed;
        match new.operation {
            Some(operation) if was_removed && operation.is_removal() => {
                return require(operation == Remove);
            }
            Some(Create) if was_given => return Edit::of(ChangeKind::Create, None).admit(true),
            // Entries are placed one at a time, so this one has to be where it was for the other.
            _ if moves && self.is_point(&step) => {
                self.children.push((step, new));
                return Ok(());
            }
            _ => {}
        }
        let old = &mut self.children[at].1;
        let mut spot = new.spot.take();
        if was_removed && step.member.field.rules.ordered_by_user {
            spot = spot.or(Some(Spot::Last));
        }
        match new.operation {
            Some(Delete | Remove) if is_complete => {
                self.take_child(at);
                return Ok(());
            }
            Some(Delete | Remove) => {
                new.operation = new.operation.filter(|_| !was_given).or(Some(Remove));
                *old = new;
            }
            Some(Merge) if !was_removed && step.member.table().is_some() => {
                old.operation = old.operation.or((!is_complete).then_some(Merge));
                old.merge(is_complete || old.is_complete(), new)?;
            }
            _ => {
                new.operation = match old.operation {
                    _ if is_complete || step.is_key() => None,
                    Some(Create) => Some(Create),
                    _ if step.member.table().is_some() => Some(Replace),
                    _ => Some(Merge),
                };
                new.spot = old.spot.take();
                *old = new;
            }
        }
        if moves && step.member.repeats() {
            let mut moved = self.take_child(at);
            moved.spot = spot;
            self.children.push((step, moved));
        }
        Ok(())
    }

    fn merge(&mut self, is_complete: bool, new: Element) -> Result<()> {
        for (step, mut child) in new.children.into_iter().filter(|(step, _)| !step.is_key()) {
            child.operation = child.operation.or(Some(Merge));
            self.add(is_complete, step, child)?;
        }
        for annotation in new.extra.annotations() {
            self.extra.annotate(annotation.clone());
        }
        let is_replaced = |name| {
            new.extra
                .nodes()
                .iter()
                .any(|raw| !raw.is_entry && raw.name == name)
        };
        self.extra
            .retain_nodes(|raw| !is_replaced(raw.name.clone()));
        new.extra
            .nodes()
            .iter()
            .for_each(|raw| self.extra.keep(raw.clone()));
        Ok(())
    }

    /// Whether a child is placed next to the entry at `step`.
    fn is_point(&self, step: &BoundStep) -> bool {
        let sought = step.identity();
        self.children.iter().any(|(own, child)| {
            let point = child.spot.as_ref().and_then(Spot::point);
            point.is_some_and(|point| own.with(point.clone()).identity() == sought)
        })
    }

    /// Data for the node at `step` deletes the other cases by itself, and a strict server refuses
    /// an edit that names two.
    fn drop_other_cases(&mut self, step: &BoundStep) {
        let is_done = (self.children.last())
            .is_some_and(|(last, child)| last.index == step.index && !child.is_removed());
        if step.member.route.is_empty() || is_done {
            return;
        }
        let chosen: Vec<_> = step.member.route.iter().collect();
        if self
            .children
            .iter()
            .any(|(own, _)| rival_in(&chosen, own).is_some())
        {
            self.retain_children(|own| rival_in(&chosen, own).is_none());
        }
    }
}
