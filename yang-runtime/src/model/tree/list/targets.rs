//! The leaves inside an entry that its keys refer to, as OpenConfig's keys do to `config/name`.

use crate::model::schema::{Member, Shape, Table};
use crate::model::tree::{Mut, Node};
use crate::model::value::Scalar;

/// Sets the keys of `entry`, and each leaf in it that one of them is a leafref to.
pub(super) fn set_keys(entry: &mut dyn Node, values: Vec<Scalar<'_>>) {
    let table = entry.table();
    for (key, value) in table.layout().keys().iter().zip(values) {
        key.put(entry, value.borrowed());
        if key.field.rules.restrictions.leafref.is_none() {
            continue;
        }
        // A target may be a leafref in its turn. Types written by hand may even have a cycle.
        let (mut route, mut seen) = (vec![key], Vec::new());
        while let Some(next) = target(table, &route) {
            route = next;
            let leaf = route[route.len() - 1];
            if seen.contains(&std::ptr::from_ref(leaf)) {
                break;
            }
            seen.push(leaf);
            // The types differ only where the user has replaced one of them.
            let text = value.value.to_text();
            let typed = match leaf.has_type_of(key) {
                true => Some(value.borrowed()),
                false => leaf.leaf_type().and_then(|ty| ty.parse_alone(&text).ok()),
            };
            if let Some(value) = typed {
                put(entry, &route, value);
            }
        }
    }
}

/// The members from the entry down to what the leaf at the end of `route` refers to. `None` unless
/// that is a leaf of this entry other than a key, and is configuration if the entry is.
fn target(entry: &'static Table, route: &[&'static Member]) -> Option<Vec<&'static Member>> {
    let from = route.last()?.field;
    let path = from.rules.restrictions.leafref.as_ref()?;
    let mut route = route.to_vec();
    for step in path.text.split('/').map(str::trim) {
        if step == ".." {
            route.pop()?;
            continue;
        }
        let table = match route.last().map(|parent| &parent.shape) {
            None => entry,
            Some(Shape::Container(table)) => table,
            Some(_) => return None,
        };
        let (module, name) = match step.split_once(':') {
            Some((prefix, name)) => (
                path.prefixes.iter().find(|known| known.0 == prefix)?.1,
                name,
            ),
            None => (from.module.name, step),
        };
        let layout = table.layout();
        let member = (layout.members[layout.key_count..].iter())
            .find(|member| member.field.name == name && member.field.module.name == module)?;
        route.push(member);
    }
    let is_leaf = matches!(route.last()?.shape, Shape::Leaf(_));
    (is_leaf && !route.iter().any(|member| member.starts_state())).then_some(route)
}

fn put(node: &mut dyn Node, route: &[&Member], value: Scalar<'_>) {
    match route {
        [leaf] => leaf.put(node, value),
        [container, rest @ ..] => {
            if let (Mut::Node(slot), Some(table)) = (container.select(node), container.table()) {
                put(slot.get_or_insert(table), rest, value);
            }
        }
        [] => {}
    }
}
