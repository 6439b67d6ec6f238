//! What a receiver tells its caller of one message.

use std::time::Duration;

use yang_runtime::{Changes, Warning};

use super::arrival::Arrival;
use crate::push::ModuleVersion;

/// What one message meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// What its sequence number says. Drop a [`Duplicate`](Arrival::Duplicate).
    pub arrival: Arrival,
    /// The subscription that it names, known before or not.
    pub subscription: Option<u32>,
    /// Whether its data went into the mirror. If a copy comes as several updates, the mirror may
    /// show it only once all have come.
    pub applied: bool,
    /// The typed edits of a `push-change-update`, also if there is no copy to apply them to. For a
    /// `push-update`, what it changed in [`Mirror::last_known`](super::Mirror::last_known).
    ///
    /// [`Changes::apply_as_update`] applies them. There are none while mirrors are off.
    pub changes: Changes,
    /// The subscriptions whose mirrors were trusted before it, and are not now.
    pub distrusted: Vec<u32>,
    /// The modules that it gives another version than the subscription had.
    pub version_changes: Vec<VersionChange>,
    /// The time from observation to export, if it has both and they are in that order.
    pub delay: Option<Duration>,
    /// What was wrong with the data that went into the mirror.
    pub warnings: Vec<Warning>,
}

/// A module of a subscription has another version.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VersionChange {
    /// The version until now.
    pub old: ModuleVersion,
    /// The version from now on.
    pub new: ModuleVersion,
}

impl VersionChange {
    /// Whether a user of the old version can use the new. `None` without two semantic versions.
    pub fn is_compatible(&self) -> Option<bool> {
        self.new.is_compatible_with(&self.old)
    }
}
