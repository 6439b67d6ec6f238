//! What one edit of a datastore changes in the view of one receiver.

use std::collections::HashSet;

use yang_runtime::{ChangeKind, Document, Locator, NodeKind, Path, Result, Selector, diff};

use super::index::{around, first_steps};
use super::selection::{Lens, SubscribedData};

/// The nodes of a view that changed, and how.
pub(super) type Delta = Vec<(Path, ChangeKind)>;

/// Works out a [`Delta`] without a copy of the old data. It sees the data after the edit, then with
/// the edit undone, and if it needs the whole view, after the edit once more.
pub(super) enum Probe<D> {
    /// The parts, and their view after the edit.
    Parts(Vec<Path>, D),
    /// The filter needs the whole tree, and not only the parts that the edit touched.
    Whole,
    /// The whole view before the edit.
    Before(D),
    Done(Delta),
}

impl<D: Document> Probe<D> {
    pub(super) fn new(lens: Lens<'_>, touched: &[&Path], after: &D) -> Result<Self> {
        let Some(parts) = lens.selection.parts(touched.iter().copied()) else {
            return Ok(Self::Whole);
        };
        let view = lens.view_of_parts(after, &parts)?;
        Ok(Self::Parts(parts, view))
    }

    pub(super) fn look_back(self, lens: Lens<'_>, before: &D) -> Result<Self> {
        if let Self::Parts(parts, new) = self {
            let old = lens.view_of_parts(before, &parts)?;
            if let Some(delta) = of_parts(lens.selection, &parts, &old, &new)? {
                return Ok(Self::Done(delta));
            }
        }
        lens.view(before).map(Self::Before)
    }

    pub(super) fn finish(self, lens: Lens<'_>, after: &D) -> Result<Delta> {
        let delta = match self {
            Self::Done(delta) => delta,
            Self::Before(old) => between(&old, &lens.view(after)?).collect(),
            Self::Parts(..) | Self::Whole => unreachable!("a probe looks back before it finishes"),
        };
        as_resources(delta, after)
    }
}

/// What a change of rights makes of the view of `data`.
pub(super) fn of_rights<D: Document>(old: Lens<'_>, new: Lens<'_>, data: &D) -> Result<Delta> {
    as_resources(between(&old.view(data)?, &new.view(data)?).collect(), data)
}

/// A target is one data resource (RFC 8072 section 3). A whole list is none, and neither is an
/// entry without keys, so the nearest node around it that is one is replaced, or else the root.
fn as_resources(mut delta: Delta, data: &impl Document) -> Result<Delta> {
    for (path, kind) in &mut delta {
        let mut steps = path.steps().iter();
        let mut depth = steps.position(|step| matches!(step.selector(), Selector::Position(_)));
        if depth.is_none() {
            let kind = Locator::in_document(data, path)?.kind();
            depth =
                matches!(kind, NodeKind::List | NodeKind::LeafList).then(|| path.steps().len() - 1);
        }
        if let Some(depth) = depth {
            (*path, *kind) = (first_steps(path, depth), ChangeKind::Replace);
        }
    }
    Ok(delta)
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
