//! Applies the patch of a `push-change-update` of any set.

use yang_runtime::view::Node;
use yang_runtime::{AnyData, Document, Path, Result, Warning};

use super::options::ReceiverOptions;
use crate::ietf_yang_push::push_change_update::datastore_changes::{YangPatch, yang_patch::Edit};
use crate::push::by_name::ByName;
use crate::push::patch::changes_of;

/// The `yang-patch` of an update, unless a lenient read had to keep a part of it raw.
pub(super) fn patch_of<'a>(update: &Node<'a>) -> Result<Option<Node<'a>>> {
    let parts = ["datastore-changes", "yang-patch", "edit"];
    let Some(changes) = update.typed(&parts)?.get(parts[0]) else {
        return Ok(None);
    };
    let patch = changes.typed(&parts)?.get(parts[1]);
    patch.map(|patch| patch.typed(&parts).cloned()).transpose()
}

/// Makes all the edits, or none.
///
/// After a dampening period, a publisher may create what the receiver has and delete what it lacks.
/// By RFC 8641 section 3.5.2 neither is an error.
pub(super) fn apply<D: Document>(
    patch: &Node<'_>,
    data: &mut D,
    options: &ReceiverOptions,
) -> Result<Vec<Warning>> {
    let read = changes_of(
        &in_base_types(patch)?,
        data.document_type(),
        &Path::root(),
        &options.read,
    )?;
    read.value.apply_as_update(data).map(|()| read.warnings)
}

fn in_base_types(patch: &Node<'_>) -> Result<YangPatch> {
    let mut copy = YangPatch::default();
    for edit in patch.entries("edit") {
        edit.typed(&["point", "where", "value"])?;
        let text = |name| edit.text(name).unwrap_or_default();
        copy.edit.insert(Edit {
            point: edit.text("point"),
            r#where: edit.text("where").map(|text| text.parse()).transpose()?,
            value: edit.anydata("value").cloned(),
            ..Edit::new(text("edit-id"), text("operation").parse()?, text("target"))
        });
    }
    Ok(copy)
}

/// No node takes less than a byte. The size of a value that was never on the wire is not known.
pub(super) fn most_nodes_added(edit: Node<'_>) -> usize {
    let value = edit.anydata("value").and_then(AnyData::as_raw);
    edit.text("target").map_or(0, |target| target.len()) + value.map_or(0, |raw| raw.1.len())
}
