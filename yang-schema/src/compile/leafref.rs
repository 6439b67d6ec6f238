//! Finds the targets of the leafrefs of each leaf, and checks them (RFC 7950 9.9).

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::Compiler;
use super::draft::{Fate, Substatements};
use super::follow::Miss;
use super::leafref_path::LeafrefPath;
use crate::graph;
use crate::parse::Statement;
use crate::reading::Reading;
use crate::schema::{Builtin, LeafrefTarget, NodeId, TargetUse, TypeId};

impl<'a> Compiler<'a> {
    pub(super) fn resolve_leafrefs(&mut self) {
        let mut referrers: Vec<NodeId> = (0..self.schema.nodes.len())
            .map(NodeId::new)
            .filter(|&id| self.leafref_count(id) > 0 && !self.is_removed(id))
            .collect();
        referrers.iter().for_each(|&id| self.resolve_leaf(id));
        referrers.retain(|&id| self.is_live(id));
        self.resolve_absent_targets(&referrers);
        let order = self.check_leafref_chains();
        if self.settings.lenient_modules {
            self.leave_out_untyped_referrers(&order, &referrers);
        }
        referrers.iter().for_each(|&id| self.settle_targets(id));

        for index in 0..self.schema.typedefs.len() {
            self.schema.typedefs[index].leafrefs =
                self.fixed_targets(self.schema.typedefs[index].ty);
        }
        for module in self.schema.module_ids() {
            for index in 0..self.schema[module].annotations.len() {
                let targets = self.fixed_targets(self.schema[module].annotations[index].ty);
                self.schema[module].annotations[index].leafrefs = targets;
            }
        }
    }

    fn leafref_count(&self, id: NodeId) -> usize {
        (self.schema[id].leaf.as_ref()).map_or(0, |leaf| self.types.facts(leaf.ty).leafrefs.len())
    }

    fn targets(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let leafrefs = self.schema[id].leaf.iter().flat_map(|leaf| &leaf.leafrefs);
        leafrefs.map(|leafref| leafref.target)
    }

    /// The targets of `ty` from `leaf`, as far as they can be found. Nothing is reported.
    fn find_targets(
        &self,
        ty: TypeId,
        leaf: Option<NodeId>,
    ) -> impl Iterator<Item = LeafrefTarget> {
        self.types
            .facts(ty)
            .leafrefs
            .iter()
            .filter_map(move |(ty, path)| {
                let (target, path) = self.follow_path(path, leaf).target.ok()?;
                Some(LeafrefTarget {
                    ty: *ty,
                    target,
                    path,
                    target_use: TargetUse::AsWritten,
                })
            })
    }

    /// The targets that do not depend on where the type is used.
    fn fixed_targets(&self, ty: TypeId) -> Vec<LeafrefTarget> {
        self.find_targets(ty, None)
            .filter(|found| self.is_live(found.target))
            .collect()
    }

    fn resolve_leaf(&mut self, id: NodeId) {
        let Some(leaf) = &self.schema[id].leaf else {
            return;
        };
        for (ty, path) in self.types.facts(leaf.ty).leafrefs.clone().iter() {
            if let Some(found) = self.resolve_path(id, *ty, path)
                && let Some(leaf) = &mut self.schema[id].leaf
            {
                leaf.leafrefs.push(found);
            }
        }
    }

    fn resolve_path(
        &mut self,
        id: NodeId,
        ty: TypeId,
        path: &LeafrefPath<'a>,
    ) -> Option<LeafrefTarget> {
        let statement = path.statement;
        // A leaf that a feature turns off needs no target, but a misspelt path is still a fault.
        let is_live = self.is_live(id);
        if !is_live
            && (self.modules_in_path(path).iter()).any(|&module| !self.schema[module].implemented)
        {
            return None;
        }
        let followed = self.follow_path(path, Some(id));
        if !self.settings.only.is_empty() {
            self.nodes_named.extend(
                followed
                    .named
                    .iter()
                    .map(|&node| (id, statement.span, node)),
            );
        }
        match followed.fault {
            Some((_, Reading::PathAsXPath)) if !is_live => return None,
            Some((message, reading)) => self.path_fault(&[id], statement, message, Some(reading)),
            None => {}
        }
        match followed.target {
            Err(Miss::NoChild(missing)) => {
                let reading = (!is_live).then_some(Reading::Ignored);
                self.report_missing_child((self.drafts[id].trail, statement), missing, reading);
            }
            _ if !is_live => {}
            Err(Miss::Untyped) => {}
            Err(Miss::Other(message)) => self.path_fault(&[id], statement, message, None),
            Ok((target, path)) => {
                return Some(LeafrefTarget {
                    ty,
                    target,
                    path,
                    target_use: TargetUse::AsWritten,
                });
            }
        }
        None
    }

    /// A fault in the `path` of the first of `nodes`.
    #[track_caller]
    fn path_fault(
        &mut self,
        nodes: &[NodeId],
        path: &Statement,
        message: String,
        reading: Option<Reading>,
    ) {
        let (span, note) = (
            self.schema[nodes[0]].span,
            format!("for `{}`", self.schema.path(nodes[0])),
        );
        self.node_fault(nodes, path.span, message, reading)
            .note(span, note);
    }

    /// A target that is not in the schema still gives its type, which may be a leafref in its turn.
    fn resolve_absent_targets(&mut self, referrers: &[NodeId]) {
        let mut pending: Vec<NodeId> = referrers.iter().flat_map(|&id| self.targets(id)).collect();
        let mut seen = HashSet::default();
        while let Some(id) = pending.pop() {
            if self.is_live(id) || !seen.insert(id) {
                continue;
            }
            if self.drafts[id].substatements == Substatements::Amended {
                self.reread_properties(id);
            }
            let ty = self.schema[id].leaf.as_ref().map(|leaf| leaf.ty);
            let found = ty
                .into_iter()
                .flat_map(|ty| self.find_targets(ty, Some(id)));
            let found = found
                .map(|found| LeafrefTarget {
                    target_use: TargetUse::TypeOnly,
                    ..found
                })
                .collect();
            if let Some(leaf) = &mut self.schema[id].leaf {
                leaf.leafrefs = found;
            }
            pending.extend(self.targets(id));
        }
    }

    /// Leaves out each leaf whose leafrefs do not all end in a type. `order` has targets first.
    fn leave_out_untyped_referrers(&mut self, order: &[NodeId], referrers: &[NodeId]) {
        let mut untyped = HashSet::default();
        let lacks_type = |untyped: &HashSet<NodeId>, id: NodeId| {
            self.schema[id].leaf.is_none()
                || self.targets(id).count() < self.leafref_count(id)
                || untyped.contains(&id)
        };
        for &id in order {
            if self.targets(id).any(|target| lacks_type(&untyped, target)) {
                untyped.insert(id);
            }
        }
        let lost: Vec<NodeId> = referrers
            .iter()
            .copied()
            .filter(|&id| lacks_type(&untyped, id))
            .collect();
        lost.into_iter().for_each(|id| self.leave_out_untyped(id));
    }

    /// Decides what each target of a leaf means for its data.
    fn settle_targets(&mut self, id: NodeId) {
        let Some(mut leaf) = self.schema[id].leaf.clone().filter(|_| self.is_live(id)) else {
            return;
        };
        let paths = self.types.facts(leaf.ty).leafrefs.clone();
        for found in leaf.leafrefs.iter_mut() {
            if let Ok(index) = paths.binary_search_by_key(&found.ty, |path| path.0) {
                found.target_use = self.target_use(id, leaf.ty, found, paths[index].1.statement);
            }
        }
        self.schema[id].leaf = Some(leaf);
    }

    fn target_use(
        &mut self,
        id: NodeId,
        leaf_type: TypeId,
        found: &LeafrefTarget,
        path: &Statement,
    ) -> TargetUse {
        let target = found.target;
        let why = match self.fate_of(target) {
            Fate::Kept => {
                self.check_target_status(id, path, target);
                let configs = (self.schema[id].config, self.schema[target].config);
                if configs != (Some(true), Some(false))
                    || !self.requires_instance(leaf_type, found.ty)
                {
                    return TargetUse::AsWritten;
                }
                let message = format!(
                    "configuration cannot refer to the state {}",
                    self.describe(target)
                );
                self.path_fault(
                    &[id, target],
                    path,
                    message,
                    Some(Reading::NoInstanceRequired),
                );
                return TargetUse::NotRequired;
            }
            // The module has a warning of its own.
            Fate::NotImplemented => return TargetUse::TypeOnly,
            Fate::Disabled | Fate::NotSupported => "a feature or a deviation removes",
            Fate::LeftOut => "is left out",
        };
        let message = format!(
            "the path leads to `{}`, which {why}",
            self.schema.path(target)
        );
        self.path_fault(&[id, target], path, message, Some(Reading::TypeOnly));
        TargetUse::TypeOnly
    }

    fn check_target_status(&mut self, leaf: NodeId, path: &Statement, target: NodeId) {
        let written_in = self.module_of(path);
        // The path may come from a typedef of the target's module, while the leaf does not.
        if self.module_of(self.drafts[leaf].statement) != written_in {
            return;
        }
        if self.schema[leaf].module == written_in {
            return self.check_node_status(leaf, path, target);
        }
        // A path in a grouping is followed only at a `uses`, so its own module passes every check.
        let (status, definition) = (self.drafts[leaf].allowance, self.drafts[target].statement);
        if let Some(message) = self.status_conflict(path, status, definition) {
            self.report.warning(path.span, message);
        }
    }

    /// Whether `leafref`, as it is restricted within `ty`, requires an instance.
    fn requires_instance(&self, ty: TypeId, leafref: TypeId) -> bool {
        let root = self.schema.root_type(ty);
        match self.schema.builtin(ty) {
            Builtin::Union => self.schema[root]
                .members
                .iter()
                .any(|&m| self.requires_instance(m, leafref)),
            _ => root == leafref && self.schema.require_instance(ty),
        }
    }

    /// Refuses leafrefs that lead in a circle, or to more types than a reader could try. Their
    /// targets are cleared, so that later steps can follow leafrefs without checking for cycles.
    ///
    /// Returns the leaves that have a target, each after its targets.
    fn check_leafref_chains(&mut self) -> Vec<NodeId> {
        let referrers = self
            .schema
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(index, node)| {
                let leafrefs = &node.leaf.as_ref()?.leafrefs;
                let targets = leafrefs.iter().map(|leafref| leafref.target.index());
                (!leafrefs.is_empty()).then(|| (index, targets.collect()))
            });
        let edges: BTreeMap<usize, Vec<usize>> = referrers.collect();
        let sorted = graph::sort_sparse(&edges);
        for cycle in &sorted.cycles {
            let chain = graph::describe(cycle, |index| &self.schema.nodes[index].name);
            let first = NodeId::new(cycle[0]);
            let nodes: Vec<NodeId> = cycle.iter().copied().map(NodeId::new).collect();
            self.node_fault(
                &nodes,
                self.schema[first].span,
                format!("the leafrefs form a cycle: {chain}"),
                None,
            );
        }
        let order: Vec<NodeId> = sorted.order.into_iter().map(NodeId::new).collect();
        let mut sizes = HashMap::default();
        let is_sound = sorted.cycles.is_empty()
            && order.iter().all(|&id| {
                let Some(leaf) = &self.schema[id].leaf else {
                    return true;
                };
                let (depth, members) = self.expanded_size(id, leaf.ty, &sizes);
                sizes.insert(id, (depth, members));
                self.check_type_size(self.schema[id].span, depth, members)
                    .is_some()
            });
        if !is_sound {
            for &index in edges.keys() {
                if let Some(leaf) = &mut self.schema.nodes[index].leaf {
                    leaf.leafrefs = Default::default();
                }
            }
        }
        order
    }

    /// The depth and member count of `ty` with each leafref replaced by its target's type.
    fn expanded_size(
        &self,
        leaf: NodeId,
        ty: TypeId,
        sizes: &HashMap<NodeId, (usize, usize)>,
    ) -> (usize, usize) {
        let facts = self.types.facts(ty);
        if facts.leafrefs.is_empty() {
            return (facts.depth, facts.members);
        }
        let target = self.schema.leafref_target(leaf, ty).and_then(|target| {
            let facts = self.types.facts(self.schema[target].leaf.as_ref()?.ty);
            Some(*sizes.get(&target).unwrap_or(&(facts.depth, facts.members)))
        });
        let members = self.schema[self.schema.root_type(ty)].members.iter();
        let inner = members
            .map(|&member| self.expanded_size(leaf, member, sizes))
            .chain(target);
        let (depth, members) = inner.fold((0, 0), |all, one| (all.0.max(one.0), all.1 + one.1));
        (depth + self.schema.type_chain(ty).count(), members)
    }
}
