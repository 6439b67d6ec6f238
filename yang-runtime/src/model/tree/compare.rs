//! Equality of trees by YANG content.

use foldhash::HashMap;

use super::{Annotation, Body, Entries, Extra, Node, Root, Values, key_values};
use crate::codec::equal_by_target;
use crate::model::schema::{Content, Layout, Member};
use crate::model::value::Value;

/// Whether anything in `node` would be written.
pub(crate) fn has_content(node: &dyn Node) -> bool {
    has_content_in(node.table().layout(), node)
}

/// Likewise, where the node's `layout` is known already.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn has_content_in(layout: &Layout, node: &dyn Node) -> bool {
    let occupied = node.occupied();
    let members = layout.members_in(occupied.fields);
    (occupied.has_exact_leaves && members & layout.free_leaves != 0)
        || occupied.extra.stands_alone()
        || has_member(layout, node, members)
}

#[inline(never)]
fn has_member(layout: &Layout, node: &dyn Node, members: u64) -> bool {
    layout.indexes(members).any(|index| {
        let member = &layout.members[index];
        member
            .get(node)
            .is_some_and(|field| member.is_there(&field))
    })
}

/// Whether two values of one struct type hold the same data.
pub fn nodes_equal(a: &dyn Node, b: &dyn Node) -> bool {
    let layout = a.table().layout();
    let mut members = layout.members.iter().zip(&layout.labels.list);
    std::ptr::eq(a.table(), b.table())
        && a.extra().own_part_equals(b.extra())
        && (layout.ancestor_keys.iter()).all(|key| key.scalar(a) == key.scalar(b))
        && members.all(
            |(member, label)| match (member.content(a), member.content(b)) {
                (None, None) => true,
                (Some(of_a), Some(of_b)) => {
                    let notes = |node| member.holder(node).map(|holder| holder.extra());
                    let name = &*label.text;
                    let annotated = notes(a)
                        .zip(notes(b))
                        .filter(|(a, b)| a.annotated(name).or(b.annotated(name)).is_some());
                    (contents_equal(member, &of_a, &of_b) || equal_by_target(member, a, b))
                        && annotated.is_none_or(|(a, b)| match (&of_a, &of_b) {
                            (Content::LeafList(of_a), Content::LeafList(of_b))
                                if !member.field.rules.ordered_by_user =>
                            {
                                by_value(*of_a, a, name) == by_value(*of_b, b, name)
                            }
                            _ => a.member_part_equals(b, name),
                        })
                }
                _ => false,
            },
        )
}

/// Whether two documents of one type hold the same data.
pub fn roots_equal(a: &dyn Root, b: &dyn Root) -> bool {
    match (a.frame(), b.frame()) {
        (Some(frame), _) => return frame.equals(b),
        (None, Some(_)) => return false,
        (None, None) => {}
    }
    match (a.root_body(), b.root_body()) {
        (Body::Node(a), Body::Node(b)) => nodes_equal(a, b),
        (Body::Unknown(a), Body::Unknown(b)) => a == b,
        _ => false,
    }
}

fn contents_equal(member: &Member, a: &Content<'_>, b: &Content<'_>) -> bool {
    let ordered = member.field.rules.ordered_by_user;
    match (a, b) {
        (Content::Leaf(a), Content::Leaf(b)) => a == b,
        (Content::LeafList(a), Content::LeafList(b)) => values_equal(*a, *b, ordered),
        (Content::Container(a), Content::Container(b)) => nodes_equal(*a, *b),
        (Content::List(a), Content::List(b)) => entries_equal(*a, *b, ordered),
        (Content::Any(a), Content::Any(b)) => a == b,
        _ => false,
    }
}

/// The annotations of a leaf-list whose order means nothing: they go with their values.
fn by_value<'a>(
    values: &'a dyn Values,
    extra: &'a Extra,
    name: &str,
) -> HashMap<Value<'a>, Vec<&'a [Annotation]>> {
    let mut found = HashMap::<_, Vec<_>>::default();
    for (index, scalar) in values.iter().enumerate() {
        found
            .entry(scalar.value)
            .or_default()
            .push(extra.annotations_at(name, index));
    }
    found
}

fn values_equal(a: &dyn Values, b: &dyn Values, ordered: bool) -> bool {
    if a.iter().eq(b.iter()) {
        return true;
    }
    if ordered || a.len() != b.len() {
        return false;
    }
    let mut surplus = HashMap::<_, isize>::default();
    for (a, b) in a.iter().zip(b.iter()) {
        *surplus.entry(a.value).or_default() += 1;
        *surplus.entry(b.value).or_default() -= 1;
    }
    surplus.values().all(|&count| count == 0)
}

fn entries_equal(a: &dyn Entries, b: &dyn Entries, ordered: bool) -> bool {
    if a.len() != b.len() {
        return false;
    }
    let mut pairs = a.iter().zip(b.iter());
    if ordered || pairs.clone().all(|(a, b)| key_values(a) == key_values(b)) {
        return pairs.all(|(a, b)| nodes_equal(a, b));
    }
    let mut unmatched = HashMap::<_, Vec<&dyn Node>>::default();
    for entry in (0..b.len()).rev().map(|index| b.entry(index)) {
        unmatched.entry(key_values(entry)).or_default().push(entry);
    }
    a.iter().all(|entry| {
        let twin = unmatched.get_mut(&key_values(entry)).and_then(Vec::pop);
        twin.is_some_and(|twin| nodes_equal(entry, twin))
    })
}
