//! The part of a schema that the setting `only` keeps.

use foldhash::HashSet;

use crate::error::Error;
use crate::schema::{NodeId, NodeKind, Schema, Span, TargetUse, Text, XPath};

/// The nodes that the setting `only` keeps. The schema still has the others, since a leafref that
/// is kept takes its type from its target.
#[derive(Debug, Default, Clone)]
pub struct Subtrees {
    /// `None` keeps everything.
    kept: Option<HashSet<NodeId>>,
}

impl Subtrees {
    pub(crate) fn new(schema: &Schema, paths: &[String]) -> Result<Self, Error> {
        if paths.is_empty() {
            return Ok(Subtrees::default());
        }
        let kept = Some(kept_nodes(schema, paths)?);
        Ok(Subtrees { kept })
    }

    /// Whether `only` was not used.
    pub fn keeps_all(&self) -> bool {
        self.kept.is_none()
    }

    /// Whether the node is in a named subtree, is an ancestor of one, or is a key of an ancestor.
    pub fn keeps(&self, node: NodeId) -> bool {
        self.kept.as_ref().is_none_or(|kept| kept.contains(&node))
    }

    /// Takes from the kept nodes each `unique`, `must`, `when` and `path` that names a node that is left out,
    /// and so would always find nothing. `named` has the node, the statement and a node that it names.
    pub(crate) fn drop_blind_rules(&self, schema: &mut Schema, named: &[(NodeId, Span, NodeId)]) {
        let Some(kept) = &self.kept else {
            return;
        };
        let blind: HashSet<(NodeId, Span)> = (named.iter())
            .filter(|(owner, _, target)| kept.contains(owner) && !kept.contains(target))
            .map(|&(owner, span, _)| (owner, span))
            .collect();
        // The compiler does not follow every step, such as those after `deref`.
        let lost_names = lost_names(schema, kept);
        for &id in kept {
            let leafrefs = schema[id].leaf.iter().flat_map(|leaf| &leaf.leafrefs);
            let paths =
                leafrefs.map(|leafref| schema[leafref.ty].path.as_ref().map(|path| path.span));
            let are_blind: Vec<bool> = paths
                .map(|span| span.is_some_and(|span| blind.contains(&(id, span))))
                .collect();
            let node = &mut schema[id];
            if are_blind.contains(&true)
                && let Some(leaf) = &mut node.leaf
            {
                let blind_leafrefs = leaf
                    .leafrefs
                    .iter_mut()
                    .zip(are_blind)
                    .filter(|pair| pair.1);
                blind_leafrefs.for_each(|(leafref, _)| leafref.target_use = TargetUse::TypeOnly);
            }
            node.drop_xpaths(|xpath| {
                blind.contains(&(id, xpath.span))
                    || xpath.words().any(|name| lost_names.contains(name))
            });
            if !node.unique.is_empty() {
                node.unique
                    .retain(|unique| unique.paths.iter().flatten().all(|id| kept.contains(id)));
            }
        }
    }
}

/// The names that the XPath of kept nodes uses, and that no kept node has but one that is left out
/// does.
fn lost_names(schema: &Schema, kept: &HashSet<NodeId>) -> HashSet<Text> {
    let xpaths = kept.iter().flat_map(|&id| schema[id].xpaths());
    let mut words: HashSet<&str> = xpaths.flat_map(XPath::words).collect();
    for &id in kept {
        words.remove(&*schema[id].name);
    }
    let names = schema.nodes.iter().map(|node| &node.name);
    names
        .filter(|name| words.contains(&***name))
        .cloned()
        .collect()
}

/// The named subtrees, their ancestors, and what those cannot be without.
fn kept_nodes(schema: &Schema, paths: &[String]) -> Result<HashSet<NodeId>, Error> {
    let mut kept = HashSet::default();
    for path in paths {
        let top = schema.find("only", path)?;
        let mut pending = vec![top];
        while let Some(id) = pending.pop() {
            kept.insert(id);
            pending.extend(&schema[id].children);
        }
        for id in schema.ancestors(top) {
            kept.insert(id);
            kept.extend(&schema[id].keys);
            if matches!(schema[id].kind, NodeKind::Rpc | NodeKind::Action) {
                kept.extend(&schema[id].children);
            }
        }
    }
    Ok(kept)
}
