//! The restrictions of each value alone, which hold in a part of a tree too.

use crate::model::tree::{Node, Root};
use crate::view;
use crate::{Path, Result, Selector};

/// Checks the ranges, lengths and patterns that a program can break by setting a field.
pub(crate) fn check_restrictions(document: &dyn Root) -> Result<()> {
    check_values(view::Node::of_root(document))
        .map_err(|error| error.in_set(document.root_table().schema))
}

/// The path of an error goes on from that of `top`, so it does not repeat the module of that.
pub(crate) fn check_node(top: &dyn Node) -> Result<()> {
    check_values(view::Node::of_struct(top, None)).map_err(|error| {
        let own = top
            .table()
            .def
            .module
            .map(|module| format!("/{}:", module.name));
        let below = |path: &str| Some(format!("/{}", path.strip_prefix(&own?)?));
        error.with_path(|path| below(path).unwrap_or_else(|| path.into()))
    })
}

fn check_values(top: view::Node<'_>) -> Result<()> {
    let mut nodes = top.walk().without_anydata_content();
    nodes.try_for_each(|node| {
        let ty = node.schema().member().and_then(|member| member.leaf_type());
        let checked = ty
            .zip(node.scalar())
            .map_or(Ok(()), |(ty, value)| ty.check(value));
        checked.map_err(|error| error.under(&path_without_value(&node).to_string()))
    })
}

/// A value that breaks a restriction cannot name an entry of a leaf-list.
fn path_without_value(leaf: &view::Node<'_>) -> Path {
    let parent = leaf.parent().map(view::Node::path).unwrap_or_default();
    parent.join(&Path::from_iter([leaf.schema().step(Selector::None)]))
}
