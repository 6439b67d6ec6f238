//! What a receiver tells its caller of one message.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use yang_runtime::{Changes, Warning};

use super::arrival::Arrival;
use crate::push::ModuleVersion;

/// What one message meant.
///
/// ```
/// use yang_models::push::receiver::Arrival;
/// use yang_runtime::ChangeKind;
///
/// # use yang_doc_setup::receiver::*;
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// let receipt = receiver.receive(&push_change_update(7, 3)); // message 2 is missing
/// assert_eq!(receipt.arrival, Arrival::AfterGap(1));
/// assert_eq!(receipt.distrusted, [7]); // ask for a resync of these
/// assert_eq!(receipt.changes[0].kind(), ChangeKind::Create);
/// ```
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

// `Changes` lacks these only because it holds trees as trait objects, which are plain data.
impl UnwindSafe for Receipt {}
impl RefUnwindSafe for Receipt {}

/// A module of a subscription has another version.
///
/// ```
/// use yang_models::push::receiver::Receiver;
///
/// # use yang_doc_setup::receiver::*;
/// let mut receiver: Receiver = Receiver::new();
/// receiver.receive(&subscription_started(7, 1, "1.0.0"));
/// let receipt = receiver.receive(&subscription_started(7, 2, "1.1.0"));
/// let change = &receipt.version_changes[0];
/// assert!(change.old.is_revision("1.0.0") && change.new.is_revision("1.1.0"));
/// ```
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
    ///
    /// ```
    /// use yang_models::push::receiver::Receiver;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let mut receiver: Receiver = Receiver::new();
    /// receiver.receive(&subscription_started(7, 1, "1.0.0"));
    /// let receipt = receiver.receive(&subscription_started(7, 2, "2.0.0"));
    /// assert_eq!(receipt.version_changes[0].is_compatible(), Some(false));
    /// ```
    pub fn is_compatible(&self) -> Option<bool> {
        self.new.is_compatible_with(&self.old)
    }
}
