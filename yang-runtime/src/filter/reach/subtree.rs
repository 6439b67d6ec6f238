//! Follows a subtree filter through the schema (RFC 6241 section 6.2.5).

use super::trail::{Search, Trail, has_one_spelling};
use crate::filter::bound::{Match, Siblings};

/// `known_keys` of the content match nodes are the keys of the last step of `trail`.
pub(super) fn follow(
    siblings: &Siblings<'_>,
    known_keys: usize,
    mut trail: Trail,
    search: &mut Search,
) {
    let Some(parent) = trail.node.table() else {
        return;
    };
    let matches = || siblings.matches.iter().flatten();
    let condition = |Match {
                         values, pattern, ..
                     }: &Match<'_>| {
        let text = values.first().map(|value| value.to_text().into_owned());
        Some((
            pattern.name.name().to_owned(),
            text.or_else(|| Some(pattern.content.as_ref()?.text.clone()))?,
        ))
    };
    trail.require(
        siblings
            .matches
            .iter()
            .filter_map(|meanings| condition(meanings.first()?)),
    );
    let names_mounted_nodes = parent.def.mount_point.is_some()
        && (!siblings.unknown.is_empty() || siblings.matches.iter().any(Vec::is_empty));
    if siblings.selects_all() || names_mounted_nodes {
        return search.select(trail);
    }
    // At the top, a change of raw nodes has the path `/`, which concerns every prefix.
    let names_raw_nodes = !siblings.unknown.is_empty() && !trail.steps.is_empty();
    if siblings.matches.len() > known_keys || names_raw_nodes {
        search.depend_on(&mut trail);
    }
    for content_match in matches() {
        // It is a key, or inside the prefix above.
        let leaf = trail.child(content_match.index, None);
        search.select(Trail {
            exact: None,
            ..leaf
        });
    }
    for nested in &siblings.nested {
        let member = &parent.layout().members[nested.index];
        let Some((inside, table)) = nested.inside.as_ref().zip(member.table()) else {
            search.select(trail.child(nested.index, None));
            continue;
        };
        let keys = inside.keys(table);
        let keys = keys.filter(|_| table.layout().keys().iter().all(has_one_spelling));
        let key_count = keys.as_ref().map_or(0, Vec::len);
        let mut child = trail.child(nested.index, keys);
        if key_count == 0 && member.repeats() {
            search.depend_on(&mut child);
        }
        follow(inside, key_count, child, search);
    }
}
