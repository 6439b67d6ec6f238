//! Applies the elements of an edit-config, each as an edit of the one node that it names.

use foldhash::HashSet;

use super::ChangeKind;
use super::apply::transact;
use super::editor::open_mount;
use super::editor::{Edit, Editor, Given, Journal};
use super::pending::Pending;
use crate::codec::anydata::untyped_node;
use crate::model::path::{BoundStep, Instance, Locator, keys_of, position};
use crate::model::schema::{Branch, Content, Table};
use crate::model::tree::{
    Data, EditOperation, Element, Node, NodeKind, NodeValue, Root, Spot, has_content,
};
use crate::{Error, ErrorKind, Result};

/// The operation in effect at an element. `None` is the default operation `none`.
type InEffect = Option<EditOperation>;

/// Applies `top`, the element for the struct of `tree`: all of it, or nothing.
pub(crate) fn apply_elements(top: &Element, default: InEffect, tree: &mut dyn Root) -> Result<()> {
    let outcome = transact(tree, true, |tree, pending, journal| {
        let root = tree.root_table();
        let Some(body) = tree.root_body_mut() else {
            unreachable!("stored data is a struct");
        };
        let at = Locator::top(root, Some(body.table()));
        let mut editor = Editor { at, journal };
        let outcome = editor.top(body, pending, top, top.operation.or(default));
        outcome.map_err(|error| match root.datastore() {
            Some(_) => error,
            None => editor.at.under(error),
        })
    });
    outcome.map(drop)
}

impl Editor<'_> {
    fn top(
        &mut self,
        body: &mut dyn Node,
        pending: &mut Pending,
        top: &Element,
        operation: InEffect,
    ) -> Result<()> {
        match operation.map(kind_of) {
            Some(kind @ (ChangeKind::Delete | ChangeKind::Remove)) => {
                self.edit(body, pending, &[], &Edit::of(kind, None))
            }
            Some(ChangeKind::Create) => {
                Edit::of(ChangeKind::Create, None).admit(has_content(body))?;
                self.children(body, pending, top, Some(EditOperation::Merge))
            }
            _ => self.children(body, pending, top, operation),
        }
    }

    /// Applies what is in `parent` to `node`, which is being edited.
    fn children(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        parent: &Element,
        operation: InEffect,
    ) -> Result<()> {
        let chosen = chosen_cases(parent, operation)?;
        if operation == Some(EditOperation::Replace) {
            self.remove_unnamed(node, pending, parent)?;
        }
        // A new case removes the old one, so what the edit deletes there must go before that.
        let is_displaced = |step: &BoundStep| rival_in(&chosen, step).is_some();
        for displaced in [true, false] {
            let children = parent.children.iter();
            for (step, element) in children.filter(|(step, _)| is_displaced(step) == displaced) {
                let outcome = self.element(node, pending, step, element, operation);
                outcome.map_err(|error| error.under(&step.text()))?;
            }
        }
        if operation.is_some() && !parent.extra.is_empty() {
            self.merge_extra(node, pending, &untyped_node(&parent.extra))?;
        }
        Ok(())
    }

    /// Removes from `node` all that the children of `parent` do not name.
    fn remove_unnamed(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        parent: &Element,
    ) -> Result<()> {
        if node.extra().stands_alone() {
            self.save_struct(node, pending);
            node.extra_mut().retain_nodes(|_| false);
            node.extra_mut().forget("");
        }
        pending.settle(node);
        let steps = || parent.children.iter().map(|(step, _)| step);
        let members: HashSet<_> = steps().map(|step| step.index).collect();
        let named: HashSet<_> = steps().map(BoundStep::identity).collect();
        let mut unnamed = Vec::new();
        for whole in BoundStep::members_of(node.full_table()) {
            match whole.member.content(node) {
                None => {}
                Some(_) if !members.contains(&whole.index) => unnamed.push(whole),
                Some(content) => {
                    let entries = entries_of(&content)
                        .into_iter()
                        .map(|entry| whole.with(entry));
                    unnamed.extend(entries.filter(|entry| !named.contains(&entry.identity())));
                }
            }
        }
        unnamed.iter().try_for_each(|step| {
            let outcome = self.edit_child(node, pending, step, &Edit::of(ChangeKind::Remove, None));
            outcome.map_err(|error| error.under(&step.text()))
        })
    }

    fn element(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        element: &Element,
        inherited: InEffect,
    ) -> Result<()> {
        if let Some(mount) = step.member.mount() {
            open_mount(node, mount)?;
        }
        let operation = element.operation.or(inherited);
        if let Some(removal) = operation.filter(|operation| operation.is_removal()) {
            return self.edit_child(node, pending, step, &Edit::of(kind_of(removal), None));
        }
        if element.is_default {
            return self.reset(node, pending, step, element, operation);
        }
        // Where a whole list is replaced, its entries take the order of the request.
        let is_placed = inherited == Some(EditOperation::Replace) && step.member.repeats();
        let spot = element.spot.clone().or(is_placed.then_some(Spot::Last));
        let spot = spot.filter(|_| operation.is_some());
        if let Some(table) = step.member.table() {
            return self.structure(node, pending, (step, table), element, operation, spot);
        }
        let kind = match operation {
            None => return require(exists(node, pending, step)),
            Some(EditOperation::Merge) if step.is_key() && !is_annotated(element) => return Ok(()),
            // To merge a value that is there would leave it in its place.
            Some(EditOperation::Merge) if spot.is_some() => ChangeKind::Replace,
            Some(operation) => kind_of(operation),
        };
        let edit = Edit::of(kind, element.value.as_ref());
        self.edit_child(node, pending, step, &Edit { spot, ..edit })
    }

    /// Applies the element of a container or list entry.
    fn structure(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        (step, table): (&BoundStep, &'static Table),
        element: &Element,
        operation: InEffect,
        spot: Option<Spot>,
    ) -> Result<()> {
        let is_created = operation == Some(EditOperation::Create);
        if is_created && !step.member.repeats() {
            pending.settle_member(node, step.index);
        }
        if self.enter(node, pending, step, false)?.is_none() {
            require(operation.is_some() || step.is_bare_container())?;
            let new = self.build(table, element, operation)?;
            if !element.gives_data(step, operation) {
                return Ok(());
            }
            let new = NodeValue::new(NodeKind::of(step.member, true), Data::Node(new.into()));
            let kind = if is_created {
                ChangeKind::Create
            } else {
                ChangeKind::Replace
            };
            let edit = Edit::of(kind, Some(&new));
            return self.edit_child(node, pending, step, &Edit { spot, ..edit });
        }
        if is_created {
            return Edit::of(ChangeKind::Create, None).admit(true);
        }
        if spot.is_some() {
            let edit = Edit::of(ChangeKind::Move, None);
            self.edit_child(node, pending, step, &Edit { spot, ..edit })?;
        }
        let Some((inner, pending)) = self.enter(node, pending, step, false)? else {
            unreachable!("{} was found before", step.member.field.name);
        };
        self.at.steps.push(step.clone());
        if operation.is_some() && !step.is_bare_container() {
            self.gave(Given::Itself);
        }
        let outcome = self.children(inner, pending, element, operation);
        self.at.steps.pop();
        outcome
    }

    /// What `element` makes of a struct that does not exist yet.
    fn build(
        &self,
        table: &'static Table,
        element: &Element,
        operation: InEffect,
    ) -> Result<Box<dyn Node>> {
        let (layout, mut new) = (table.layout(), table.blank());
        for &index in &layout.plain {
            let (member, mut children) = (&layout.members[index], element.children.iter());
            match children.find_map(|(step, child)| child.scalar().filter(|_| step.index == index))
            {
                _ if !member.route.is_empty() => {}
                Some(scalar) => member.put(&mut *new, scalar.borrowed()),
                None => {
                    let reason = format!("the mandatory leaf {} is absent", member.field.name);
                    return Err(Error::new(ErrorKind::Missing, reason));
                }
            }
        }
        let mut editor = Editor {
            at: Locator::top(self.at.root, Some(table)),
            journal: &mut Journal::default(),
        };
        let (mut pending, inside) = (Pending::default(), operation.map(|_| EditOperation::Merge));
        editor.children(&mut *new, &mut pending, element, inside)?;
        pending.settle(&mut *new);
        Ok(new)
    }

    /// Removes a leaf or leaf-list entry that is tagged as a default (RFC 6243 section 4.5.2).
    fn reset(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        element: &Element,
        operation: InEffect,
    ) -> Result<()> {
        let defaults = step.parent.plan().members[step.index].defaults();
        let is_default = element.scalar().is_some_and(|own| defaults.contains(own));
        let Some(operation) = operation.filter(|_| is_default) else {
            return Err(Error::misplaced_default_tag());
        };
        if operation == EditOperation::Create {
            Edit::of(ChangeKind::Create, None).admit(exists(node, pending, step))?;
        }
        self.edit_child(node, pending, step, &Edit::of(ChangeKind::Remove, None))
    }

    fn edit_child(
        &mut self,
        node: &mut dyn Node,
        pending: &mut Pending,
        step: &BoundStep,
        edit: &Edit<'_>,
    ) -> Result<()> {
        self.edit(node, pending, std::slice::from_ref(step), edit)
    }
}

fn kind_of(operation: EditOperation) -> ChangeKind {
    match operation {
        EditOperation::Merge => ChangeKind::Merge,
        EditOperation::Replace => ChangeKind::Replace,
        EditOperation::Create => ChangeKind::Create,
        EditOperation::Delete => ChangeKind::Delete,
        EditOperation::Remove => ChangeKind::Remove,
    }
}

/// Fails with `data-missing` unless a node exists.
pub(super) fn require(exists: bool) -> Result<()> {
    Edit::of(ChangeKind::Delete, None).admit(exists)
}

fn exists(node: &mut dyn Node, pending: &mut Pending, step: &BoundStep) -> bool {
    pending.settle_member(node, step.index);
    match step.instance {
        Instance::Whole => step.member.content(node).is_some(),
        _ => position(node, step).is_some(),
    }
}

fn is_annotated(element: &Element) -> bool {
    let data = element.value.as_ref().map(|value| &value.data);
    matches!(data, Some(Data::Values(_, items)) if !items[0].annotations.is_empty())
}

/// The keys or the value of each entry of a list or leaf-list.
fn entries_of(content: &Content<'_>) -> Vec<Instance> {
    match content {
        Content::List(entries) => entries.iter().filter_map(keys_of).collect(),
        Content::LeafList(values) => {
            let values = values.iter().map(|scalar| scalar.into_owned());
            values.map(Instance::Value).collect()
        }
        _ => Vec::new(),
    }
}

/// The cases that the children of `parent` have data for: at most one of each choice (RFC 7950
/// section 8.3.1).
fn chosen_cases(parent: &Element, operation: InEffect) -> Result<Vec<&'static Branch>> {
    let mut chosen: Vec<&'static Branch> = Vec::new();
    for (step, child) in &parent.children {
        if step.member.route.is_empty() || !child.gives_data(step, operation) {
            continue;
        }
        if let Some((own, other)) = rival_in(&chosen, step) {
            let (choice, own, other) = (own.choice.name, own.case.name, other.case.name);
            let reason = format!("the choice {choice} has both the cases {other} and {own}");
            return Err(Error::new(ErrorKind::Duplicate, reason).under(&step.text()));
        }
        for branch in &step.member.route {
            if chosen.iter().all(|known| known.site != branch.site) {
                chosen.push(branch);
            }
        }
    }
    Ok(chosen)
}

/// A case of the member of `step`, and another one of the same choice among `chosen`.
pub(super) fn rival_in<'b>(
    chosen: &[&'b Branch],
    step: &BoundStep,
) -> Option<(&'static Branch, &'b Branch)> {
    step.member.route.iter().find_map(|own| {
        let is_rival =
            |other: &&Branch| other.site == own.site && other.case_index != own.case_index;
        Some((own, chosen.iter().copied().find(is_rival)?))
    })
}
