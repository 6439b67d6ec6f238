//! How many objects an update or a mirror has.

use yang_runtime::view::Node;
use yang_runtime::{Document, NodeKind, NodeValue};

/// Each container, list entry, leaf, leaf-list value, anydata and raw node in `document` is one.
pub(super) fn of_document(document: &impl Document) -> usize {
    of_node(&document.view()) - 1
}

/// The same for a value, with its own node.
pub(super) fn of_value(value: &NodeValue) -> usize {
    match value.kind() {
        NodeKind::List | NodeKind::LeafList => value.entries().iter().map(of_value).sum(),
        _ => value.view().map_or(1, |node| of_node(&node)),
    }
}

fn of_node(top: &Node<'_>) -> usize {
    let own = |node: Node<'_>| match node.as_anydata() {
        Some(_) => 1,
        None => 1 + node.raw_children().len(),
    };
    top.walk().without_anydata_content().map(own).sum()
}
