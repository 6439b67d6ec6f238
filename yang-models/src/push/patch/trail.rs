//! Values that lead from an edit's target down to what it is about, as Cisco IOS XR sends them.

use yang_runtime::view::{Node, SchemaKind, SchemaNode};
use yang_runtime::{
    AnyData, Error, ErrorKind, Locator, Module, NodeKind, NodeValue, Path, PathStep, Result,
    Selector,
};

/// Whether `value` has no node at all.
pub(super) fn is_blank(value: &AnyData) -> bool {
    let json = value.to_json_value_lossy();
    json.is_ok_and(|json| json.is_null() || json == "" || json == serde_json::json!({}))
}

/// What a `delete` of `place` with `value` takes away: the innermost entries that the value names,
/// or else the target.
pub(super) fn removed_by(place: &Locator, value: &NodeValue) -> Result<Vec<Path>> {
    if place.kind() == NodeKind::List {
        return removed_entries(place, value);
    }
    let (path, nodes) = (place.path(), value.view());
    let below = || nodes.iter().flat_map(|top| top.walk().skip(1));
    let ends = || below().filter(|node| !node.schema().is_key() && content(node).next().is_none());
    let is_entry = |node: &Node<'_>| node.schema().kind() == SchemaKind::List;
    let is_named = |node: Node<'_>| is_entry(&node) && node.schema().keys().len() > 0;
    let has_raw =
        (nodes.iter().cloned().chain(below())).any(|node| !node.raw_children().is_empty());
    let content_has_leaf = nodes
        .iter()
        .flat_map(content)
        .any(|node| node.value().is_some());
    match (has_raw, below().any(|node| is_entry(&node))) {
        (false, false) => Ok(vec![path]),
        (false, true) if ends().all(is_named) => {
            Ok(ends().map(|end| path.join(&end.path())).collect())
        }
        // It is the entry's old content.
        _ if place.is_entry() && content_has_leaf => Ok(vec![path]),
        _ => {
            let reason = "the value of the delete has more than the keys of entries, so it is not clear what goes";
            Err(Error::new(ErrorKind::Shape, reason).under(&path.to_string()))
        }
    }
}

fn removed_entries(list: &Locator, value: &NodeValue) -> Result<Vec<Path>> {
    let mut paths = Vec::new();
    for entry in value.entries() {
        let (Some(parent), Some(step)) = (list.parent(), step_to(list.schema(), &entry)) else {
            let error = Error::new(ErrorKind::Shape, "the entries of the delete have no keys");
            return Err(error.under(&list.path().to_string()));
        };
        paths.extend(removed_by(&parent.child(&step)?, &entry)?);
    }
    Ok(paths)
}

fn step_to(list: SchemaNode, entry: &NodeValue) -> Option<PathStep> {
    let view = entry.view().filter(|_| list.keys().len() > 0)?;
    let value_of = |key: SchemaNode| Some(view.child(key.name())?.value()?.to_string().into());
    Some(list.step(Selector::Values(
        list.keys().map(value_of).collect::<Option<_>>()?,
    )))
}

/// Follows `value` down for as long as each node has just one child, and gives the last list entry
/// on that way. `path` is the path of `value`, and the result has that of the entry.
pub(super) fn sole_entry(path: &Path, value: &NodeValue) -> Option<(Path, NodeValue)> {
    let (mut node, mut held, mut found) = (value.view()?, value.clone(), None);
    loop {
        let mut children = content(&node);
        let (Some(only), None, []) = (children.next(), children.next(), node.raw_children()) else {
            return found;
        };
        let schema = only.schema();
        held = match schema.kind() {
            SchemaKind::Container => held.child(schema)?,
            SchemaKind::List if schema.keys().len() > 0 => {
                let entry = held.child(schema)?.entries().pop()?;
                found = Some((path.join(&only.path()), entry.clone()));
                entry
            }
            _ => return found,
        };
        node = only;
    }
}

/// The path of a part of `old` that `new` has nothing of, and that another component of a router may
/// own: a container, a list, or what a module adds.
pub(super) fn lacking_part(old: &Node<'_>, new: &Node<'_>) -> Option<Path> {
    let module = |node: &Node<'_>| node.schema().module().map(Module::name);
    content(old).find_map(|child| {
        let schema = child.schema();
        let is_lacking = match (new.instances_of(schema).next(), schema.kind()) {
            (Some(own), SchemaKind::Container) => return lacking_part(&child, &own),
            (Some(_), _) => false,
            (None, SchemaKind::Container | SchemaKind::List) => true,
            (None, _) => {
                module(&child) != module(old)
                    && new.children().all(|own| module(&own) != module(&child))
            }
        };
        is_lacking.then(|| child.path())
    })
}

/// The children of `node` but its keys.
fn content<'a>(node: &Node<'a>) -> impl Iterator<Item = Node<'a>> + use<'a> {
    node.children().filter(|child| !child.schema().is_key())
}
