//! What one edit of a datastore changes in the view of one subscription.

use std::collections::HashSet;

use yang_runtime::{ChangeKind, Document, Path, Result, diff};

use super::index::around;
use super::selection::SubscribedData;

/// The nodes of a view that changed, and how.
pub(super) type Delta = Vec<(Path, ChangeKind)>;

/// A delta in the making. It is shown the data after the edit, before it, and perhaps after again.
pub(super) enum Probe<D> {
    /// The parts, and their view after the edit.
    Parts(Vec<Path>, D),
    /// Parts will not do.
    Whole,
    /// The whole view before the edit.
    Before(D),
    Done(Delta),
}

impl<D: Document> Probe<D> {
    pub(super) fn new(selection: &SubscribedData, touched: &[&Path], after: &D) -> Result<Self> {
        let Some(parts) = selection.parts(touched.iter().copied()) else {
            return Ok(Self::Whole);
        };
        let view = selection.view_of_parts(after, &parts)?;
        Ok(Self::Parts(parts, view))
    }

    pub(super) fn look_back(self, selection: &SubscribedData, before: &D) -> Result<Self> {
        if let Self::Parts(parts, new) = self {
            let old = selection.view_of_parts(before, &parts)?;
            if let Some(delta) = of_parts(selection, &parts, &old, &new)? {
                return Ok(Self::Done(delta));
            }
        }
        selection.view(before).map(Self::Before)
    }

    pub(super) fn finish(self, selection: &SubscribedData, after: &D) -> Result<Delta> {
        match self {
            Self::Done(delta) => Ok(delta),
            Self::Before(old) => Ok(between(&old, &selection.view(after)?).collect()),
            Self::Parts(..) | Self::Whole => unreachable!("a probe looks back before it finishes"),
        }
    }
}

fn between<D: Document>(old: &D, new: &D) -> impl Iterator<Item = (Path, ChangeKind)> + use<D> {
    let changes = diff(old, new).into_iter();
    changes.map(|change| (change.path().clone(), change.kind()))
}

/// `None` if something around a part may have come or gone with it.
fn of_parts<D: Document>(
    selection: &SubscribedData,
    parts: &[Path],
    old: &D,
    new: &D,
) -> Result<Option<Delta>> {
    let (mut delta, mut in_both) = (Delta::new(), HashSet::new());
    for part in parts {
        match (old.get_at(part)?, new.get_at(part)?) {
            (None, None) => {}
            (Some(_), Some(_)) => drop(in_both.insert(part)),
            _ if selection.has_dependent_ancestors => return Ok(None),
            (None, Some(_)) => delta.push((part.clone(), ChangeKind::Create)),
            (Some(_), None) => delta.push((part.clone(), ChangeKind::Delete)),
        }
    }
    // The two trees lack the siblings of the parts, so they say nothing true outside of them.
    delta.extend(between(old, new).filter(|(path, kind)| {
        (*kind == ChangeKind::Replace && in_both.contains(path))
            || around(path).any(|outer| in_both.contains(&outer))
    }));
    Ok(Some(delta))
}
