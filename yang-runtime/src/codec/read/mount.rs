//! Reads the data at a mount point (RFC 8528 section 4).

use super::node::Site;
use super::seen::Seen;
use super::{At, Goal, Job, Reader};
use crate::codec::anydata::join;
use crate::codec::{SidCursor, Source};
use crate::model::path::BoundStep;
use crate::model::schema::{Labels, Mount, Table};
use crate::model::tree::{Mounted, Node, RawNode};
use crate::{Name, ReadOptions, Result};

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// The set that the options declare at `table`.
    pub(super) fn declared(&self, table: &Table) -> Option<Mount> {
        Mount::declared(&self.options.further.mounts, table).filter(|_| !self.partial)
    }

    /// Notes in `node` what is declared there, so that this holds even if it is empty.
    #[cold]
    pub(super) fn declare(&self, node: &mut dyn Node) {
        if let Some(mount) = self.declared(node.table()) {
            node.extra_mut().mounted_mut(mount);
        }
    }

    /// The step from `point` to the node `name` of the set that is declared there, or else of any.
    pub(super) fn mounted_step(&self, point: &'static Table, name: &Name) -> Option<BoundStep> {
        let step = |mount: Mount| {
            let index = top_index(labels_of(mount), name, point)?;
            Some(BoundStep::whole(
                mount.at(point),
                point.layout().members.len() + index,
            ))
        };
        point.def.mount_point?;
        match self.declared(point) {
            Some(mount) => step(mount),
            None => (self.scope.schemas.iter()).find_map(|set| step(Mount::new(set, false)?)),
        }
    }

    /// Reads a child of the mount point `node` that is not its own.
    #[cold]
    pub(super) fn mounted_child(
        &mut self,
        node: &mut dyn Node,
        (name, sid): (Name, u64),
        seen: &mut Seen,
        at: &At<'j>,
    ) -> Result<()> {
        let table = node.table();
        let Some(mount) = self.declared(table) else {
            return self.keep_mounted(node, name, sid, at);
        };
        let (labels, at) = (labels_of(mount), &self.mounted_top(at));
        let index = match sid {
            0 => top_index(labels, &name, table),
            _ => at.place.find(labels, sid, 0).map(|(index, _)| index),
        };
        let top = &mut *node.extra_mut().mounted_mut(mount).top;
        let Some(index) = index else {
            return self.unknown_child(top, labels, name, sid, at, false);
        };
        let site = Site {
            member: &mount.top().layout().members[index],
            labels,
            index,
            sid,
            parent: at,
        };
        self.child(top, &site, seen)?;
        match site.member.repeats() && site.member.leaf_type().is_some() && site.is_config() {
            true => self.require_distinct(top, site.member, site.label()),
            false => Ok(()),
        }
    }

    /// Reads those of the `@` members of `node` that are for nodes of a declared set.
    #[cold]
    pub(super) fn mounted_annotations(
        &mut self,
        node: &mut dyn Node,
        members: &mut Vec<(Name, S::Mark)>,
        at: &At<'j>,
    ) -> Result<()> {
        let Some(mount) = self.declared(node.table()) else {
            return Ok(());
        };
        let own = &node.table().layout().labels;
        let is_mounted = |(name, _): &mut (Name, _)| {
            let target = &name.to_string()[1..];
            !target.is_empty() && own.find_text(target).is_none()
        };
        let mounted = members.extract_if(.., is_mounted).collect();
        let top = &mut *node.extra_mut().mounted_mut(mount).top;
        self.json_annotations(top, labels_of(mount), mounted, &self.mounted_top(at), false)
    }

    pub(super) fn keep_mounted(
        &mut self,
        node: &mut dyn Node,
        name: Name,
        sid: u64,
        at: &At<'j>,
    ) -> Result<()> {
        let mut kept = self.raw_node(name, sid, false, at)?;
        kept.type_mounted = Some(type_mounted);
        node.extra_mut().keep(kept);
        Ok(())
    }

    fn mounted_top(&self, point: &At<'j>) -> At<'j> {
        At {
            place: SidCursor::Top(self.scope),
            ..*point
        }
    }
}

fn labels_of(mount: Mount) -> &'static Labels {
    &mount.top().layout().labels
}

/// A name without a module is in that of the mount point.
fn top_index(labels: &Labels, name: &Name, point: &Table) -> Option<usize> {
    match (name.namespace(), name.module()) {
        (Some(namespace), _) => labels.find_in_namespace(namespace, name.name()),
        (None, module) => labels.find(module.or(Some(point.def.module?.name)), name.name()),
    }
}

/// The rules of the set may not be those of the data, so what does not fit stays raw inside.
fn type_mounted(nodes: &[RawNode], mount: Option<Mount>) -> Option<(Mounted, Vec<RawNode>)> {
    let first = &nodes.iter().find(|node| node.type_mounted.is_some())?.raw;
    let (candidates, others): (Vec<_>, Vec<_>) = nodes.iter().partition(|node| {
        let is_annotation = node.name.to_string().starts_with('@');
        (node.type_mounted.is_some() || is_annotation) && node.raw.encoding == first.encoding
    });
    let (raw, options) = (join(&candidates).ok()?, ReadOptions::lenient());
    let attempt = |mount: Mount| {
        let (mut mounted, mut scope) = (Mounted::blank(mount), raw.scope.clone());
        scope.add([mount.schema]);
        let job = Job {
            options: &options,
            scope: &scope,
            partial: false,
        };
        job.read_raw(&raw, Goal::Known(&mut *mounted.top, labels_of(mount)))
            .ok()?;
        let extra = mounted.top.extra_mut();
        let is_left = |node: &&RawNode| {
            (extra.nodes().iter()).any(|kept| !kept.is_entry && kept.name == node.name)
        };
        let left = candidates.iter().copied().filter(is_left);
        let left = left.chain(others.iter().copied()).cloned().collect();
        extra.retain_nodes(|kept| kept.is_entry);
        Some((mounted, left)).filter(|(_, left): &(_, Vec<_>)| left.len() < nodes.len())
    };
    match mount {
        Some(mount) => attempt(mount),
        None => (first.scope.schemas.iter()).find_map(|set| attempt(Mount::new(set, false)?)),
    }
}
