//! Puts `push-update` and `push-change-update` together.

use yang_runtime::{AnyData, Change, ChangeKind, Document, Path};

use super::access::Permit;
use super::pending::Pending;
use super::plan::Plan;
use super::refusal::{Reason, Refusal};
use super::selection::Lens;
use super::sources::Store;
use super::terms::{self, Terms};
use super::time::Time;
use crate::Notification;
use crate::ietf_yang_push::push_update::PointInTime;
use crate::ietf_yang_push::{ChangeType, PushChangeUpdate, PushUpdate};
use crate::push::{Patch, size};

/// How the data of a full update was obtained.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    /// `None` if it could not be read, so that the update has what was there before.
    observed: Option<Time>,
}

impl Sample {
    pub(super) const STALE: Self = Self { observed: None };

    pub(super) fn whole(observed: Time) -> Self {
        Self {
            observed: Some(observed),
        }
    }
}

/// A subscription with its datastore, for one receiver.
pub(super) struct Updates<'a, D> {
    terms: &'a Terms,
    plan: &'a Plan,
    store: &'a Store<D>,
    lens: Lens<'a>,
}

impl<'a, D: Document> Updates<'a, D> {
    pub(super) fn new(
        terms: &'a Terms,
        plan: &'a Plan,
        store: &'a Store<D>,
        permit: &'a Permit,
    ) -> Self {
        let selection = &plan.selection;
        Self {
            terms,
            plan,
            store,
            lens: Lens { selection, permit },
        }
    }

    /// All that is selected.
    pub(super) fn full(&self, sample: Sample) -> Result<Notification, Refusal> {
        let (point, too_big) = match terms::periodic(self.terms) {
            Some(_) => (PointInTime::CurrentAccounting, Reason::UpdateTooBig),
            None => (PointInTime::InitialState, Reason::SyncTooBig),
        };
        let view = self.lens.view(&self.store.data)?;
        self.check_size(too_big, || size::of_document(&view))?;
        let observed = sample.observed.filter(|_| self.plan.has_observation);
        Ok(Notification::PushUpdate(PushUpdate {
            id: Some(self.terms.id),
            datastore_contents: Some(AnyData::new(view)),
            incomplete_update: sample.observed.is_none() || self.has_gap(),
            timestamp: observed.map(Time::date),
            point_in_time: observed.map(|_| point),
            ..Default::default()
        }))
    }

    /// The pending changes. `None` if all of them are excluded, and none was lost.
    pub(super) fn changes(
        &self,
        pending: &Pending,
        patch_id: u32,
        is_incomplete: bool,
    ) -> Result<Option<Notification>, Refusal> {
        let mut changes = pending.changes(self.lens, &self.store.data)?;
        let excluded =
            terms::on_change(self.terms).map_or(&[][..], |on_change| &on_change.excluded_change);
        changes.retain(|change| !excluded.contains(&change_type(change.kind())));
        if changes.is_empty() && !is_incomplete {
            return Ok(None);
        }
        let size_of = |change: &Change| change.value().map_or(1, size::of_value);
        self.check_size(Reason::UpdateTooBig, || changes.iter().map(size_of).sum())?;
        let observed = pending.observed.filter(|_| self.plan.has_observation);
        let mut update = PushChangeUpdate {
            id: Some(self.terms.id),
            incomplete_update: is_incomplete || self.has_gap(),
            timestamp: observed.map(Time::date),
            point_in_time: observed.map(|_| PointInTime::StateChanged),
            ..Default::default()
        };
        let (ty, patch_id) = (self.store.data.document_type(), patch_id.to_string());
        *update.datastore_changes.yang_patch =
            Patch::from_changes_in(ty, &patch_id, &Path::root(), &changes)?;
        Ok(Some(Notification::PushChangeUpdate(update)))
    }

    /// Whether the agent lacks data that the receiver would see.
    fn has_gap(&self) -> bool {
        let mut gaps = self.store.gaps.iter();
        gaps.any(|gap| self.plan.selection.reaches(gap) && self.lens.permit.covers(gap))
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
