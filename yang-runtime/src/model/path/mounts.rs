//! Finds the set that a path goes on in below a mount point.

use super::{Locator, PathStep, position};
use crate::model::schema::{Declaration, Mount, Schema, Table};
use crate::model::tree::{Node, Ref, Root};

/// What can tell which set is mounted, beside the set of the mount point itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct MountHints<'h> {
    pub(crate) document: Option<&'h dyn Root>,
    pub(crate) declarations: &'h [Declaration],
    /// That of a value which goes there.
    pub(crate) value_set: Option<&'static Schema>,
}

impl<'h> MountHints<'h> {
    pub(crate) fn of_document(document: &'h dyn Root) -> Self {
        Self {
            document: Some(document),
            ..Self::default()
        }
    }

    pub(crate) fn of_declarations(declarations: &'h [Declaration]) -> Self {
        Self {
            declarations,
            ..Self::default()
        }
    }
}

impl Locator {
    /// The set that the node here is from.
    pub(crate) fn set(&self) -> Option<&'static Schema> {
        let innermost = self.steps.iter().rev().find_map(|step| step.member.mount());
        innermost.map(|mount| mount.schema).or(self.root.schema)
    }

    pub(crate) fn is_mounted(&self) -> bool {
        self.steps.iter().any(|step| step.member.mount().is_some())
    }

    /// The table of the mount point here with the set that has the node of `step`.
    pub(super) fn mounted_table(
        &self,
        step: &PathStep,
        hints: MountHints<'_>,
    ) -> Option<&'static Table> {
        let point = self
            .table()
            .filter(|table| table.def.mount_point.is_some())?;
        let present = (hints.document)
            .and_then(|document| self.struct_in(document)?.extra().mounted())
            .filter(|mounted| mounted.mount.is_declared || mounted.has_content())
            .map(|mounted| mounted.mount);
        let known = present.or_else(|| Mount::declared(hints.declarations, point));
        let guessed = || {
            let is_foreign = |set: &&'static Schema| !self.scope().has(set);
            let foreign = hints.value_set.filter(is_foreign).map(|set| (set, true));
            let own = [self.set(), self.root.schema].into_iter().flatten();
            let sets = foreign.into_iter().chain(own.map(|set| (set, false)));
            sets.filter_map(|(set, is_declared)| Mount::new(set, is_declared))
                .find(|mount| step.find_in(&mount.top().layout().labels).is_some())
        };
        Some(known.or_else(guessed)?.at(point))
    }

    /// The container or entry here. A container that holds nothing may still have a declaration.
    pub(crate) fn struct_in<'d>(&self, document: &'d dyn Root) -> Option<&'d dyn Node> {
        let top = Self::top(self.root, self.body).parent_in(document)?;
        self.steps
            .iter()
            .try_fold(top, |node, step| match step.member.get(node)? {
                Ref::Node(inner) | Ref::Implied(inner) => inner,
                Ref::List(entries) => Some(entries.entry(position(node, step)?)),
                _ => None,
            })
    }
}
