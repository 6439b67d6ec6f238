//! The restrictions of each value alone, which hold in a part of a tree too.

use crate::Result;
use crate::model::schema::Content;
use crate::model::tree::{Body, Node, Root, entry_step};

/// Checks the ranges, lengths and patterns that a program can break by setting a field.
pub fn check_restrictions(document: &dyn Root) -> Result<()> {
    let Body::Node(node) = document.root_body() else {
        return Ok(());
    };
    let def = &node.table().def;
    let checked = check_node(node).map_err(|error| match (def.module, def.placement) {
        (Some(module), Some(it)) => error.under(&format!("/{}:{}", module.name, it.name)),
        _ => error,
    });
    checked.map_err(|error| error.in_set(document.root_table().schema))
}

pub(crate) fn check_node(node: &dyn Node) -> Result<()> {
    let layout = node.table().layout();
    for (member, label) in layout.members.iter().zip(&layout.labels.list) {
        let checked = match (member.content(node), member.leaf_type()) {
            (Some(Content::Leaf(value)), Some(ty)) => ty.check(&value),
            (Some(Content::LeafList(all)), Some(ty)) => all.iter().try_for_each(|it| ty.check(&it)),
            (Some(Content::Container(child)), _) => check_node(child),
            (Some(Content::List(entries)), _) => {
                for (index, entry) in entries.iter().enumerate() {
                    check_node(entry).map_err(|it| it.under(&entry_step(label, entry, index)))?;
                }
                Ok(())
            }
            _ => Ok(()),
        };
        checked.map_err(|error| error.under(&format!("/{}", label.text)))?;
    }
    Ok(())
}
