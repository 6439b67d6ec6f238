//! Makes configuration of a tree.

use super::editor::overwrite;
use crate::model::tree::{Mut, Node, Root, has_content};

/// Removes all state data. List entries and presence containers stay (RFC 7950 section 7.21.1).
pub(crate) fn remove_state(tree: &mut dyn Root) {
    let schema = tree.root_table().schema;
    let Some(body) = tree.root_body_mut() else {
        return;
    };
    let table = body.table();
    // Only the datastore's table says whether a top-level container is state data.
    let own_member = || {
        let layout = schema?.datastore_table()?.layout();
        let name = table
            .def
            .placement
            .filter(|own| own.ancestors.is_empty())?
            .name;
        Some(&layout.members[layout.labels.find(Some(table.def.module?.name), name)?])
    };
    match own_member().is_some_and(|member| member.starts_state()) {
        true => overwrite(body, table.empty()),
        false => remove_below(body),
    }
}

fn remove_below(node: &mut dyn Node) {
    let layout = node.full_table().layout();
    if let Some(mount) = node.extra().mounted().map(|mounted| mounted.mount) {
        node.extra_mut().mounted_mut(mount);
    }
    node.extra_mut().retain_nodes(|raw| {
        let index = layout.labels.find(raw.name.module(), raw.name.name());
        index.is_none_or(|index| !layout.members[index].starts_state())
    });
    for member in &layout.members {
        if member.content(node).is_none() {
            continue;
        }
        if member.starts_state() {
            member.remove(node);
            continue;
        }
        match (member.table(), member.repeats()) {
            (Some(table), false) => {
                let Mut::Node(slot) = member.select(node) else {
                    unreachable!("a container's field holds a node");
                };
                let inner = slot.get_or_insert(table);
                let had_content = has_content(inner);
                remove_below(inner);
                // Left empty, it would still choose its case.
                if had_content && !has_content(inner) && !member.field.rules.presence {
                    member.remove(node);
                }
            }
            (Some(_), true) => {
                if let Mut::List(entries) = member.select(node) {
                    (0..entries.len()).for_each(|at| remove_below(entries.entry_mut(at)));
                }
            }
            (None, _) => {}
        }
    }
}
