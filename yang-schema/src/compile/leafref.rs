//! Follows the path of each leafref from each leaf that has it (RFC 7950 9.9).

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::Compiler;
use super::draft::Fate;
use super::leafref_path::{LeafrefPath, Name, Predicate};
use super::navigate::DataNode;
use crate::graph;
use crate::parse::Statement;
use crate::schema::{Builtin, LeafrefTarget, ModuleId, NodeId, NodeKind, Text, TypeId};

/// Why a path leads to no leaf.
enum Miss<'a> {
    NoChild(DataNode, ModuleId, &'a str),
    Other(String),
}

/// A path, and the leaf that it is followed from. A typedef on its own has no leaf.
#[derive(Clone, Copy)]
struct Walk<'p, 'a> {
    path: &'p LeafrefPath<'a>,
    leaf: Option<NodeId>,
    /// The module of names without a prefix, if it is not the leaf's.
    module: Option<ModuleId>,
}

impl<'a> Compiler<'a> {
    pub(super) fn resolve_leafrefs(&mut self) {
        for node in (0..self.schema.nodes.len()).map(NodeId::new) {
            self.resolve_leaf(node);
        }
        self.check_leafref_chains();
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

    /// The targets that do not depend on where the type is used.
    fn fixed_targets(&self, ty: TypeId) -> Vec<LeafrefTarget> {
        let leafrefs = self.types.facts(ty).leafrefs.iter();
        let fixed = leafrefs.filter_map(|(ty, path)| {
            let found = self.find_target(*ty, path, None).ok()?;
            self.is_live(found.target).then_some(found)
        });
        fixed.collect()
    }

    fn resolve_leaf(&mut self, id: NodeId) -> Option<()> {
        let leaf_type = self.schema[id].leaf.as_ref()?.ty;
        let is_removed = |id: NodeId| self.drafts[id].fate == Fate::NotSupported;
        if self.types.facts(leaf_type).leafrefs.is_empty()
            || self.schema.ancestors(id).any(is_removed)
        {
            return None;
        }
        for (ty, path) in self.types.facts(leaf_type).leafrefs.clone().iter() {
            let statement = path.statement;
            // A leaf that a feature turns off needs no target, but a misspelt path is still a fault.
            let is_live = self.is_live(id);
            if !is_live
                && self
                    .modules_in_path(path)
                    .iter()
                    .any(|&module| !self.schema[module].implemented)
            {
                continue;
            }
            let message = match self.find_target(*ty, path, Some(id)) {
                Err(Miss::NoChild(parent, module, name)) => {
                    self.report_missing_child(
                        (self.drafts[id].trail, statement),
                        parent,
                        module,
                        name,
                    );
                    continue;
                }
                _ if !is_live => continue,
                Err(Miss::Other(message)) => message,
                Ok(LeafrefTarget { target, .. }) if !self.is_live(target) => {
                    let target = self.schema.path(target);
                    format!("the path leads to `{target}`, which a feature or a deviation removes")
                }
                Ok(found) => {
                    let target = found.target;
                    self.check_target_status(id, statement, target);
                    self.schema[id].leaf.as_mut()?.leafrefs.push(found);
                    let configs = (self.schema[id].config, self.schema[target].config);
                    if configs != (Some(true), Some(false))
                        || !self.requires_instance(leaf_type, *ty)
                    {
                        continue;
                    }
                    format!(
                        "configuration cannot refer to the state {}",
                        self.describe(target)
                    )
                }
            };
            let (span, note) = (
                self.schema[id].span,
                format!("for `{}`", self.schema.path(id)),
            );
            self.node_error(id, statement.span, message)
                .note(span, note);
        }
        Some(())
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

    fn find_target(
        &self,
        ty: TypeId,
        path: &LeafrefPath<'a>,
        leaf: Option<NodeId>,
    ) -> Result<LeafrefTarget, Miss<'a>> {
        let read = |module, text: Text| {
            let target = self.follow(Walk { path, leaf, module })?;
            Ok(LeafrefTarget {
                ty,
                target,
                path: text,
            })
        };
        read(None, path.statement.text()).or_else(|miss| match &path.second_reading {
            Some(second) => read(Some(second.module), second.text.clone()).or(Err(miss)),
            None => Err(miss),
        })
    }

    fn follow(&self, walk: Walk<'_, 'a>) -> Result<NodeId, Miss<'a>> {
        let mut place = self.climb(walk, walk.path.ups)?;
        for (name, predicates) in &walk.path.steps {
            let node = self.descend(walk, place, *name)?;
            if walk.leaf.is_some() {
                self.check_predicates(walk, node, predicates)?;
            }
            place = Some(node);
        }
        let is_leaf =
            |&id: &NodeId| matches!(self.schema[id].kind, NodeKind::Leaf | NodeKind::LeafList);
        place.filter(is_leaf).ok_or_else(|| {
            let found = place.map_or("root".to_owned(), |id| self.describe(id));
            Miss::Other(format!(
                "the path leads to the {found}, not to a leaf or leaf-list"
            ))
        })
    }

    /// The data node `ups` steps above the leaf; with none, the root.
    fn climb(&self, walk: Walk, ups: usize) -> Result<DataNode, Miss<'a>> {
        let mut place = walk.leaf.filter(|_| ups > 0);
        for _ in 0..ups {
            let too_many =
                || Miss::Other("the path has more `..` than there are nodes above".to_owned());
            place = self.data_parent(place.ok_or_else(too_many)?);
        }
        Ok(place)
    }

    fn descend(&self, walk: Walk, place: DataNode, name: Name<'a>) -> Result<NodeId, Miss<'a>> {
        let module = match name.prefix {
            Some(prefix) => self.scopes.namespace(walk.path.statement.span, prefix),
            None => walk
                .module
                .or(walk.leaf.or(place).map(|node| self.schema[node].module)),
        };
        let module = module.ok_or_else(|| Miss::Other("the path depends on a leaf".to_owned()))?;
        (self.data_child(place, module, name.local, walk.leaf))
            .ok_or(Miss::NoChild(place, module, name.local))
    }

    fn check_predicates(
        &self,
        walk: Walk,
        list: NodeId,
        predicates: &[Predicate<'a>],
    ) -> Result<(), Miss<'a>> {
        let mut seen = HashSet::default();
        for predicate in predicates {
            let key = self.descend(walk, Some(list), predicate.key)?;
            let name = predicate.key.local;
            if !self.drafts[key].is_key {
                let list = self.describe(list);
                return Err(Miss::Other(format!(
                    "`{name}` in the path is not a key of the {list}"
                )));
            }
            if !seen.insert(key) {
                return Err(Miss::Other(format!(
                    "the path tests the key `{name}` twice"
                )));
            }
            let mut place = self.climb(walk, predicate.ups)?;
            for &step in &predicate.steps {
                place = Some(self.descend(walk, place, step)?);
            }
            if place.is_none_or(|id| self.schema[id].kind != NodeKind::Leaf) {
                return Err(Miss::Other(format!(
                    "the path compares the key `{name}` with something that is not a leaf"
                )));
            }
        }
        Ok(())
    }

    /// Refuses leafrefs that lead in a circle, or to more types than a reader could try. Their
    /// targets are cleared, so that later steps can follow leafrefs without checking for cycles.
    fn check_leafref_chains(&mut self) {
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
            self.node_error(
                first,
                self.schema[first].span,
                format!("the leafrefs form a cycle: {chain}"),
            );
        }
        let mut sizes = HashMap::default();
        let is_sound = sorted.cycles.is_empty()
            && sorted.order.into_iter().map(NodeId::new).all(|id| {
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
