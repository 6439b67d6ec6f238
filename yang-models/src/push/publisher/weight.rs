//! Estimates of the memory that is held for a receiver.
//!
//! The runtime does not tell the size of a tree, so they count its nodes and their text.

use yang_runtime::view::{Node, Value};
use yang_runtime::{Document, Path, PathStep};

/// For each node of a tree, beside its name and value.
const NODE: usize = 32;
/// For each field of a struct, whether it is set or not.
const FIELD: usize = 16;
/// For the slot of a path in a hash table.
const SLOT: usize = 96;

pub(super) fn of_message(message: &impl Document) -> usize {
    message.walk().map(|node| of_node(&node)).sum()
}

pub(super) fn of_path(path: &Path) -> usize {
    let of_step = |step: &PathStep| {
        let keys = step.selector().values();
        size_of::<PathStep>() + keys.map(|key| SLOT + key.as_str().len()).sum::<usize>()
    };
    SLOT + path.steps().iter().map(of_step).sum::<usize>()
}

fn of_node(node: &Node<'_>) -> usize {
    let content = match node.value() {
        Some(Value::String(text) | Value::DateAndTime(text)) => text.len(),
        Some(Value::Binary(bytes)) => bytes.len() / 3 * 4,
        Some(Value::XPath(xpath)) => xpath.as_str().len(),
        Some(Value::Path(path)) => of_path(&path),
        Some(_) => 0,
        None => {
            let unread = node.as_anydata().and_then(|any| any.as_raw());
            let raw = node.raw_children().iter();
            FIELD * node.schema().children().len()
                + unread.map_or(0, |(_, bytes)| bytes.len())
                + raw.map(|raw| NODE + raw.as_bytes().len()).sum::<usize>()
        }
    };
    NODE + node.schema().name().len() + content + SLOT * node.annotations().len()
}
