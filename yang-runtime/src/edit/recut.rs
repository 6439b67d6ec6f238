//! What a wire format needs that cuts changes otherwise than [`diff`](crate::diff) does.

use super::Change;
use super::apply::attempt;
use crate::model::path::{BoundStep, ChildName, Instance, Locator, position};
use crate::model::schema::Content;
use crate::model::tree::{Body, Data, Node, NodeValue, Root, copy_node};
use crate::validate::{can_be_implied, check_node, holds_only_defaults};
use crate::{Changes, Error, Result};

/// As [`Changes::apply`](crate::Changes::apply), or its sibling for updates.
///
/// # Errors
///
/// The index of the change that failed, and an error that does not name it.
pub fn apply_unnamed(
    changes: &[Change],
    tree: &mut dyn Root,
    is_update: bool,
) -> Result<(), (usize, Error)> {
    attempt(changes, tree, is_update)
}

/// Lets an insert place its entry in a list that is not ordered by the user.
pub fn in_any_list(mut change: Change) -> Change {
    change.restores = true;
    change
}

impl Locator {
    /// The name of the last step below the document's own.
    pub fn last_name(&self) -> Option<ChildName> {
        self.member().map(|member| ChildName {
            module: member.field.module,
            name: member.field.name,
            grouping_of: member.field.rules.grouping_of,
        })
    }

    /// The place of each child as a whole. Below a whole list they serve only to ask the schema.
    pub fn child_places(&self) -> Vec<Self> {
        let count = self.table().map_or(0, |it| it.layout().members.len());
        (0..count).filter_map(|at| self.child_at(at)).collect()
    }

    /// Takes the children that are `wanted` out of the value of this container or entry. Gives the
    /// rest, and the place and value of each of those children.
    pub fn detach(
        &self,
        value: &NodeValue,
        wanted: impl Fn(&Self) -> bool,
    ) -> (NodeValue, Vec<(Self, NodeValue)>) {
        let places = self.child_places().into_iter().enumerate();
        let parts: Vec<_> = places
            .filter(|(_, place)| wanted(place))
            .filter_map(|(at, place)| Some((place, self.part(value, at)?)))
            .collect();
        let Some(node) = value.as_struct().filter(|_| !parts.is_empty()) else {
            return (value.clone(), parts);
        };
        let mut rest = copy_node(node);
        let members = parts.iter().filter_map(|(place, _)| place.member());
        members.for_each(|member| member.remove(&mut *rest));
        let rest = NodeValue::new(value.kind, Data::Node(rest.into()));
        (rest.of_set(value.schema), parts)
    }

    /// The value of the child at `index` of [`child_places`](Self::child_places), in the value of
    /// this container or entry.
    pub fn part(&self, value: &NodeValue, index: usize) -> Option<NodeValue> {
        let node = value.as_struct()?;
        (index < node.table().layout().members.len()).then_some(())?;
        Some(NodeValue::of_member(node, index, None)?.of_set(self.root.schema))
    }

    /// Whether two values of this container or entry have the same annotations and raw nodes of
    /// their own.
    pub fn extras_agree(a: &NodeValue, b: &NodeValue) -> bool {
        let mut both = a.as_struct().zip(b.as_struct()).into_iter();
        both.all(|(a, b)| a.extra().own_part_equals(b.extra()))
    }

    /// Whether it is in a case of a choice of its parent.
    pub fn is_in_case(&self) -> bool {
        self.member().is_some_and(|it| !it.route.is_empty())
    }

    /// Whether defaults can stand in for it where it is absent.
    pub fn has_default(&self) -> bool {
        let last = self.steps.last();
        last.is_some_and(|step| can_be_implied(step.parent, step.index))
    }

    /// Whether what `document` has here says no more than its defaults.
    pub fn is_default_in(&self, document: &dyn Root) -> bool {
        let parent = self.parents_in(document).nth(self.steps.len().max(1) - 1);
        parent.is_some_and(|(node, step)| holds_only_defaults(node, step.index))
    }

    /// The nodes of `document` that alone keep a case on the way to here chosen, although they
    /// have their defaults. Without them the case, and so those defaults, would not be in effect.
    pub fn case_keepers_in(&self, document: &dyn Root) -> Vec<Self> {
        let mut keepers = Vec::new();
        for (depth, (node, step)) in self.parents_in(document).enumerate() {
            for branch in &step.member.route {
                let members = step.parent.layout().members.iter().enumerate();
                let mates = members.filter(|(_, member)| {
                    let mut route = member.route.iter();
                    route.any(|it| (it.site, it.case_index) == (branch.site, branch.case_index))
                        && member.content(node).is_some()
                });
                if mates.clone().all(|(at, _)| holds_only_defaults(node, at)) {
                    let mut parent = self.clone();
                    parent.steps.truncate(depth);
                    keepers.extend(mates.filter_map(|(at, _)| parent.child_at(at)));
                }
            }
        }
        keepers
    }

    /// A copy of what `document`, which is of this place's type, has here.
    pub fn copy_from(&self, document: &dyn Root) -> Option<NodeValue> {
        Some(self.value_in(document)?.of_set(self.root.schema))
    }

    fn child_at(&self, index: usize) -> Option<Self> {
        let (parent, mut child) = (self.table()?, self.clone());
        child.steps.push(BoundStep {
            parent,
            index,
            member: &parent.layout().members[index],
            instance: Instance::Whole,
        });
        Some(child)
    }

    /// Each step with the struct that it starts from, as far as `document` has those.
    fn parents_in<'a>(
        &'a self,
        document: &'a dyn Root,
    ) -> impl Iterator<Item = (&'a dyn Node, &'a BoundStep)> {
        let mut next = match (document.root_body(), self.body) {
            (Body::Node(node), Some(body)) if std::ptr::eq(body, node.table()) => Some(node),
            _ => None,
        };
        self.steps.iter().map_while(move |step| {
            let node = next?;
            next = match step.member.content(node) {
                Some(Content::Container(inner)) => Some(inner),
                Some(Content::List(all)) if !matches!(step.instance, Instance::Whole) => {
                    position(node, step).map(|at| all.entry(at))
                }
                _ => None,
            };
            Some((node, step))
        })
    }
}

/// The same for the values that `changes` bring into `tree`. `apply` checks only a leaf's value
/// that was made by hand.
pub fn check_restrictions_of_changes(changes: &Changes, tree: &dyn Root) -> Result<()> {
    changes.iter().enumerate().try_for_each(|(index, change)| {
        let place = change.locator_in(tree.root_table());
        let ty = place.and_then(|it| it.member()?.leaf_type());
        let checked = match (change.value().map(|it| &it.data), ty) {
            (Some(Data::Values(_, all)), Some(ty)) => {
                all.iter().try_for_each(|it| ty.check(&it.scalar))
            }
            (Some(Data::Node(node)), _) => check_node(&**node),
            (Some(Data::Entries(all)), _) => all.iter().try_for_each(|it| check_node(&**it)),
            _ => Ok(()),
        };
        checked.map_err(|error| {
            let path = change.path().to_string();
            let error = error.under(path.trim_end_matches('/'));
            error
                .in_change(index, change.id())
                .in_set(tree.root_table().schema)
        })
    })
}
