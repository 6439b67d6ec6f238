//! Reads the patch of a `push-change-update` of any set.

use yang_runtime::view::Node;
use yang_runtime::{
    AnyData, Change, Changes, Decoded, Document, DocumentType, Path, PathStep, Result,
};

use super::options::ReceiverOptions;
use crate::ietf_yang_push::push_change_update::datastore_changes::{YangPatch, yang_patch::Edit};
use crate::push::by_name::ByName;
use crate::push::patch::{Mirrored, Reader};

/// The most earlier changes of a patch that are searched for one that affects the next edit. If
/// none does, the data need not be copied.
const FEW_CHANGES: usize = 32;

/// The `yang-patch` of an update, unless a lenient read had to keep a part of it raw.
pub(super) fn patch_of<'a>(update: &Node<'a>) -> Result<Option<Node<'a>>> {
    let Some(changes) = update.part("datastore-changes")? else {
        return Ok(None);
    };
    let patch = changes.part("yang-patch")?;
    patch
        .map(|patch| patch.part("edit").map(|_| patch))
        .transpose()
}

/// The changes that `patch` makes. With `data`, it also understands the edits whose meaning depends
/// on that.
pub(super) fn changes_of<D: Document>(
    patch: &Node<'_>,
    data: Option<&D>,
    comes_in_parts: bool,
    options: &ReceiverOptions,
) -> Result<Decoded<Changes>> {
    let ty = match data {
        Some(data) => data.document_type(),
        None => DocumentType::of::<D>().resolve(&options.read)?,
    };
    let mut edited = data.map(|data| Edited {
        data,
        copy: None,
        comes_in_parts,
    });
    Reader::new(ty, &Path::root(), &options.read)
        .against(edited.as_mut().map(|edited| edited as &mut dyn Mirrored))
        .read(&in_base_types(patch)?)
}

/// The data of a mirror while a patch for it is read.
struct Edited<'d, D> {
    data: &'d D,
    /// The data after so many of the changes, once one of them has mattered.
    copy: Option<(D, usize)>,
    comes_in_parts: bool,
}

impl<D: Document> Mirrored for Edited<'_, D> {
    fn top(&mut self, earlier: &[Change], path: &Path) -> Result<Node<'_>> {
        let is_keyed = |step: &PathStep| step.selector().values().next().is_some();
        let may_meet = |(own, other): (&PathStep, &PathStep)| {
            own == other || (own.name() == other.name() && !(is_keyed(own) && is_keyed(other)))
        };
        let matters =
            |change: &Change| path.steps().iter().zip(change.path().steps()).all(may_meet);
        if self.copy.is_none() && earlier.len() <= FEW_CHANGES && !earlier.iter().any(matters) {
            return Ok(self.data.view());
        }
        let (copy, applied) = self.copy.get_or_insert_with(|| (self.data.clone(), 0));
        Changes::from(earlier[*applied..].to_vec()).apply_as_update(copy)?;
        *applied = earlier.len();
        Ok(copy.view())
    }

    fn comes_in_parts(&self) -> bool {
        self.comes_in_parts
    }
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

/// An upper bound on the nodes that an edit adds: its size in bytes, since no node takes less than
/// one. A value that was never encoded has no known size, and counts as none.
pub(super) fn most_nodes_added(edit: Node<'_>) -> usize {
    let value = edit.anydata("value").and_then(AnyData::as_raw);
    edit.text("target").map_or(0, |target| target.len()) + value.map_or(0, |raw| raw.1.len())
}

/// The counter in `patch-id` (RFC 8641 section 3.7), which starts at 0 after each `push-update`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PatchIds {
    next: Option<u32>,
    /// What would follow if the last `push-update` had not reset it, as some publishers have it.
    continued: Option<u32>,
    /// It has counted from 0 to 1. IOS XR's is always 1.
    is_counter: bool,
}

impl PatchIds {
    pub(super) fn reset(&mut self) {
        if self.next != Some(0) {
            (self.continued, self.next) = (self.next, Some(0));
        }
    }

    /// Returns whether a patch is missing before `patch`. Without sequence numbers this is the only
    /// sign of loss, so there any number is believed.
    pub(super) fn shows_loss(&mut self, patch: Option<&Node<'_>>, is_numbered: bool) -> bool {
        let id = patch.and_then(|patch| patch.text("patch-id")?.parse::<u32>().ok());
        let next = std::mem::replace(&mut self.next, id.map(|id| id.wrapping_add(1)));
        let is_continued = self.continued.take() == id && is_numbered;
        self.is_counter |= id == Some(1) && next == id;
        id.zip(next).is_some_and(|(id, next)| id != next)
            && !is_continued
            && (self.is_counter || !is_numbered)
    }
}
