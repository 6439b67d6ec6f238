//! Copies of trees, made through their tables.

use super::{Mut, Node, Ref};
use crate::model::schema::{Field, Kind};

pub(crate) fn copy_node(from: &dyn Node) -> Box<dyn Node> {
    let mut copy = from.table().blank();
    copy_into(from, &mut *copy);
    copy
}

/// Copies `from` into `to`, which is blank and has the same table.
pub(crate) fn copy_into(from: &dyn Node, to: &mut dyn Node) {
    let (table, extra) = (from.table(), from.extra());
    for (index, field) in table.def.fields.iter().enumerate() {
        match from.field(index) {
            Ref::Nothing => {}
            content => copy_field(field, content, to.field_mut(index)),
        }
    }
    if extra.is_allocated() {
        to.extra_mut().clone_from(extra);
    }
}

fn copy_field(field: &Field, from: Ref<'_>, to: Mut<'_>) {
    match (from, to, field.kind) {
        (Ref::Leaf(from), Mut::Leaf(to), _) => to.set(from.to_scalar()),
        (Ref::LeafList(from), Mut::LeafList(to), _) => from.iter().for_each(|value| to.push(value)),
        (Ref::Node(Some(from)) | Ref::Implied(Some(from)), Mut::Node(to), _) => {
            copy_into(from, to.get_or_insert(from.table()));
        }
        (Ref::List(from), Mut::List(to), Kind::List(table, new_entries)) => {
            let table = table.get();
            let of = super::ListOf { table, new_entries };
            from.iter()
                .for_each(|entry| copy_into(entry, to.push_blank(&of)));
        }
        (Ref::Choice(from), Mut::Choice(to), Kind::Choice(cases)) => {
            if let Some((case, content)) = from.case() {
                let to = to.select(case);
                if let Some(field) = &cases.get()[case].content {
                    copy_field(field, content, to);
                }
            }
        }
        (Ref::Any(from), Mut::Any(to), _) => to.set(from.cloned()),
        _ => {}
    }
}
