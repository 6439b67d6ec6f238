//! Merges a value into a tree, as edits of the nodes that the value has.

use super::ChangeKind;
use super::check_value::identity;
use super::editor::open_mount;
use super::editor::{Edit, Editor};
use super::pending::Pending;
use crate::Result;
use crate::codec::remount;
use crate::model::path::Locator;
use crate::model::path::keys_of;
use crate::model::path::{BoundStep, Instance};
use crate::model::schema::Content;
use crate::model::tree::copy_node;
use crate::model::tree::{Data, Node, NodeValue, RawNode};
use crate::{Error, ErrorKind};

impl Editor<'_> {
    /// Merges the children of `new` into `node`, which is the node being edited.
    pub(super) fn merge_struct(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        new: &dyn Node,
    ) -> Result<()> {
        let retyped = share_mount(node, new)?;
        let new = retyped.as_deref().unwrap_or(new);
        for step in BoundStep::members_of(new.full_table()) {
            let (index, member) = (step.index, step.member);
            let Some(content) = member.content(new) else {
                continue;
            };
            // Structs are entered as they are, or each level would copy all that is below it.
            match content {
                Content::Container(inner) if member.content(node).is_some() => {
                    self.merge_below(node, pending, step, inner)?;
                }
                Content::List(entries)
                    if member
                        .table()
                        .is_some_and(|table| !table.def.keys.is_empty()) =>
                {
                    for entry in entries.iter() {
                        self.merge_entry(node, pending, &step, entry)?;
                    }
                }
                _ => {
                    let value = NodeValue::of_member(new, index, None);
                    self.edit(node, pending, &[step], &merge(value.as_ref()))?;
                }
            }
        }
        self.merge_extra(node, pending, new)
    }

    /// Merges `value` into the member being edited. False if that is the same as replacing it.
    pub(super) fn merge_member(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        value: &NodeValue,
    ) -> Result<bool> {
        let is_keyless = step
            .member
            .table()
            .is_some_and(|table| table.def.keys.is_empty());
        if step.member.content(node).is_none() {
            return Ok(false);
        }
        let own = self.at.steps.pop();
        let outcome = match &value.data {
            Data::Node(new) => Some(self.merge_below(node, pending, step.clone(), &**new)),
            _ if is_keyless || !step.member.repeats() => None,
            _ => Some(value.entries().iter().try_for_each(|entry| {
                let step = step.with(identity(entry).unwrap_or(Instance::Whole));
                self.edit(node, pending, &[step], &merge(Some(entry)))
            })),
        };
        self.at.steps.extend(own);
        outcome.map_or(Ok(false), |merged| merged.map(|()| true))
    }

    fn merge_entry(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        list: &BoundStep,
        new: &dyn Node,
    ) -> Result<()> {
        let step = list.with(keys_of(new).unwrap_or(Instance::Whole));
        let open = pending.member(step.index);
        if open.find_exact(node, step.member, &step.instance).is_some() {
            return self.merge_below(node, pending, step, new);
        }
        self.at.steps.push(step.clone());
        let outcome = self.add_entry(node, pending, &step, new, None);
        self.at.steps.pop();
        outcome.map(drop)
    }

    /// Merges `new` into the container or entry of `node` that exists at `step`.
    fn merge_below(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: BoundStep,
        new: &dyn Node,
    ) -> Result<()> {
        let Some((inner, pending)) = self.enter(node, pending, &step, false)? else {
            unreachable!("{} was found before", step.member.field.name);
        };
        self.at.steps.push(step);
        let outcome = self.merge_struct(inner, pending, new);
        self.at.steps.pop();
        outcome
    }

    /// Annotations and raw nodes of `new` replace those with their names. Raw entries are added.
    pub(super) fn merge_extra(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        new: &dyn Node,
    ) -> Result<()> {
        let (own, given) = (node.extra(), new.extra());
        let raw_nodes = given.untyped_nodes();
        let has_annotations = given
            .annotations()
            .iter()
            .all(|annotation| own.annotations().contains(annotation));
        if has_annotations && (raw_nodes.is_empty() || raw_nodes == own.untyped_nodes()) {
            return Ok(());
        }
        refuse_blind_merge(&self.at, node, raw_nodes)?;
        self.save_struct(node, pending);
        let key = |raw: &RawNode| {
            (
                raw.name.clone(),
                raw.is_entry.then(|| raw.raw.bytes.clone()),
            )
        };
        let replaced: foldhash::HashSet<_> = raw_nodes.iter().map(key).collect();
        let layout = node.table().layout();
        for raw in raw_nodes.iter().filter(|raw| !raw.is_entry) {
            let typed = layout.labels.find(raw.name.module(), raw.name.name());
            let stale = typed.map(|index| &layout.members[index]);
            if let Some(member) = stale.filter(|member| member.content(new).is_none())
                && !member.field.rules.plain
            {
                member.remove(node);
            }
        }
        let extra = node.extra_mut();
        extra.retain_nodes(|raw| !replaced.contains(&key(raw)));
        raw_nodes.iter().for_each(|raw| extra.keep(raw.clone()));
        for annotation in given.annotations() {
            extra.annotate(annotation.clone());
        }
        Ok(())
    }
}

/// Types what is mounted in both by one set. Gives a copy of `new` if that had another.
fn share_mount(node: &mut dyn Node, new: &dyn Node) -> Result<Option<Box<dyn Node>>> {
    if node.table().def.mount_point.is_none() {
        return Ok(None);
    }
    let [own, given] = [&*node, new].map(|point| Some(point.extra().mounted()?.mount));
    let Some(mount) = own.or(given) else {
        return Ok(None);
    };
    open_mount(node, mount)?;
    if given.is_some_and(|given| given.has_schema_of(mount)) {
        return Ok(None);
    }
    let mut copy = copy_node(new);
    remount(&mut *copy, mount)?;
    Ok(Some(copy))
}

/// Mounted data that no set types cannot be merged, and to replace it would lose what is there.
fn refuse_blind_merge(point: &Locator, node: &dyn Node, given: &[RawNode]) -> Result<()> {
    let (layout, own) = (node.full_table().layout(), node.extra().untyped_nodes());
    for raw in given.iter().filter(|raw| raw.type_mounted.is_some()) {
        let typed = layout.labels.find(raw.name.module(), raw.name.name());
        if typed.is_some_and(|index| layout.members[index].content(node).is_some())
            || (!own.contains(raw) && own.iter().any(|kept| kept.name == raw.name))
        {
            let reason = format!(
                "{:.200} is mounted at {} and cannot be merged without its schema: give that with \
                 `ReadOptions::mount`",
                raw.name.to_string(),
                point.path()
            );
            return Err(Error::new(ErrorKind::UnknownNode, reason));
        }
    }
    Ok(())
}

fn merge(value: Option<&NodeValue>) -> Edit<'_> {
    Edit::of(ChangeKind::Merge, value)
}
