//! `Debug` for structs: the nodes that are there, by their YANG names.

use std::fmt;

use super::Node;
use crate::model::schema::Content;

/// Prints the nodes that are there, by their YANG names.
pub fn debug_node(node: &dyn Node, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let table = node.table();
    let layout = table.layout();
    let mut out = f.debug_struct(table.def.name);
    for key in &layout.ancestor_keys {
        if let Some(scalar) = key.scalar(node) {
            out.field(&format!("../{}", key.field.name), &scalar.value);
        }
    }
    for (member, label) in layout.members.iter().zip(&layout.labels.list) {
        if let Some(content) = member.content(node) {
            out.field(&label.text, &content);
        }
    }
    if !node.extra().is_empty() {
        out.field("extra", node.extra());
    }
    out.finish()
}

impl fmt::Debug for Content<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(scalar) => scalar.value.fmt(f),
            Self::LeafList(values) => {
                let values = values.iter().map(|scalar| scalar.value);
                f.debug_list().entries(values).finish()
            }
            Self::Container(node) => debug_node(*node, f),
            Self::List(entries) => {
                let entries = entries.iter().map(Content::Container);
                f.debug_list().entries(entries).finish()
            }
            Self::Any(any) => any.fmt(f),
        }
    }
}
