//! The part of a schema that the setting `only` keeps.

use std::collections::HashSet;

use crate::error::Error;
use crate::schema::{NodeId, NodeKind, Schema, Text, XPath};

/// The nodes that the setting `only` keeps. The schema still has the others, since a leafref that
/// is kept takes its type from its target.
#[derive(Debug, Default, Clone)]
pub struct Subtrees {
    /// `None` keeps everything.
    kept: Option<HashSet<NodeId>>,
    /// Names that only left-out nodes have.
    lost_names: HashSet<Text>,
}

impl Subtrees {
    pub(crate) fn new(schema: &Schema, paths: &[String]) -> Result<Self, Error> {
        if paths.is_empty() {
            return Ok(Subtrees::default());
        }
        let kept = kept_nodes(schema, paths)?;
        let names = schema.nodes.iter().map(|node| node.name.clone());
        let mut lost_names: HashSet<Text> = names.collect();
        for &id in &kept {
            lost_names.remove(&schema[id].name);
        }
        let kept = Some(kept);
        Ok(Subtrees { kept, lost_names })
    }

    /// Whether `only` was not used.
    pub fn keeps_all(&self) -> bool {
        self.kept.is_none()
    }

    /// Whether the node is in a named subtree, is an ancestor of one, or is a key of an ancestor.
    pub fn keeps(&self, node: NodeId) -> bool {
        self.kept.as_ref().is_none_or(|kept| kept.contains(&node))
    }

    /// False if the expression names a node that is left out, and so would always find nothing.
    pub fn can_evaluate(&self, xpath: &XPath) -> bool {
        let is_name_char = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.');
        let outside_literals = xpath.text.split(['\'', '"']).step_by(2);
        let mut names = outside_literals.flat_map(|text| text.split(|c| !is_name_char(c)));
        // The compiler does not follow every step, such as those after `deref`.
        let has_lost_name = names.any(|name| self.lost_names.contains(name));
        !has_lost_name && xpath.nodes.iter().all(|&node| self.keeps(node))
    }
}

/// The named subtrees, their ancestors, and what those cannot be without.
fn kept_nodes(schema: &Schema, paths: &[String]) -> Result<HashSet<NodeId>, Error> {
    let mut kept = HashSet::new();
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
