//! Puts `push-update` and `push-change-update` together.

use yang_runtime::{AnyData, Change, ChangeKind, Document, Path};

use super::pending::Pending;
use super::plan::Plan;
use super::refusal::{Reason, Refusal};
use super::terms::{self, Terms};
use super::time::Time;
use crate::Notification;
use crate::ietf_yang_push::push_update::PointInTime;
use crate::ietf_yang_push::{ChangeType, PushChangeUpdate, PushUpdate};
use crate::push::{Patch, size};

/// A subscription with its datastore.
pub(super) struct Updates<'a, D> {
    pub(super) terms: &'a Terms,
    pub(super) plan: &'a Plan,
    pub(super) data: &'a D,
}

impl<D: Document> Updates<'_, D> {
    /// All that is selected, as it is at `now`.
    pub(super) fn full(&self, now: Time) -> Result<Notification, Refusal> {
        let (point, too_big) = match terms::periodic(self.terms) {
            Some(_) => (PointInTime::CurrentAccounting, Reason::UpdateTooBig),
            None => (PointInTime::InitialState, Reason::SyncTooBig),
        };
        let view = self.plan.selection.view(self.data)?;
        self.check_size(too_big, || size::of_document(&view))?;
        let observation = self.plan.has_observation;
        Ok(Notification::PushUpdate(PushUpdate {
            id: Some(self.terms.id),
            datastore_contents: Some(AnyData::new(view)),
            timestamp: observation.then(|| now.date()),
            point_in_time: observation.then_some(point),
            ..Default::default()
        }))
    }

    /// The pending changes. `None` if all of them are excluded.
    pub(super) fn changes(
        &self,
        pending: &Pending,
        patch_id: u32,
        is_incomplete: bool,
    ) -> Result<Option<Notification>, Refusal> {
        let mut changes = pending.changes(&self.plan.selection, self.data)?;
        let excluded =
            terms::on_change(self.terms).map_or(&[][..], |on_change| &on_change.excluded_change);
        changes.retain(|change| !excluded.contains(&change_type(change.kind())));
        if changes.is_empty() {
            return Ok(None);
        }
        let size_of = |change: &Change| change.value().map_or(1, size::of_value);
        self.check_size(Reason::UpdateTooBig, || changes.iter().map(size_of).sum())?;
        let observed = pending.observed.filter(|_| self.plan.has_observation);
        let mut update = PushChangeUpdate {
            id: Some(self.terms.id),
            incomplete_update: is_incomplete,
            timestamp: observed.map(Time::date),
            point_in_time: observed.map(|_| PointInTime::StateChanged),
            ..Default::default()
        };
        let (ty, patch_id) = (self.data.document_type(), patch_id.to_string());
        *update.datastore_changes.yang_patch =
            Patch::from_changes_in(ty, &patch_id, &Path::root(), &changes)?;
        Ok(Some(Notification::PushChangeUpdate(update)))
    }

    fn check_size(&self, reason: Reason, count: impl Fn() -> usize) -> Result<(), Refusal> {
        match self.plan.max_objects.map(|limit| (count(), limit)) {
            Some((count, limit)) if count > limit as usize => {
                Err(Refusal::too_big(reason, count, limit))
            }
            _ => Ok(()),
        }
    }
}

fn change_type(kind: ChangeKind) -> ChangeType {
    match kind {
        ChangeKind::Create => ChangeType::Create,
        ChangeKind::Delete => ChangeType::Delete,
        ChangeKind::Insert => ChangeType::Insert,
        ChangeKind::Move => ChangeType::Move,
        _ => ChangeType::Replace,
    }
}
