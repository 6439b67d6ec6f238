//! The restrictions of each value alone, which hold in a part of a tree too.

use crate::Result;
use crate::model::tree::{Node, Root};
use crate::view;

/// Checks the ranges, lengths and patterns that a program can break by setting a field.
pub(crate) fn check_restrictions(document: &dyn Root) -> Result<()> {
    check_values(view::Node::of_root(document))
        .map_err(|error| error.in_set(document.root_table().schema))
}

pub(crate) fn check_node(top: &dyn Node) -> Result<()> {
    check_values(view::Node::of_struct(top, None))
}

fn check_values(top: view::Node<'_>) -> Result<()> {
    let mut nodes = top.walk().without_anydata_content();
    nodes.try_for_each(|node| {
        let ty = node.schema().member().and_then(|member| member.leaf_type());
        let checked = ty
            .zip(node.scalar())
            .map_or(Ok(()), |(ty, value)| ty.check(value));
        checked.map_err(|error| error.under(&node.path().to_string()))
    })
}
