//! Notices lost notifications by their numbers.

use yang_runtime::{Error, ErrorKind, Result};

use super::notification::NotifyMoiChanges;

/// Follows the `notificationId`s of one producer that counts them up by one, as
/// [`changes`](super::changes) does. 3GPP does not promise that, so use it only where you know.
///
/// A notification's own number may be one of the count, or that of one of its changes.
///
/// ```
/// use yang_models::moi::{GapCheck, MoiChange, NotifyMoiChanges, Op};
///
/// let time: yang_runtime::DateAndTime = "2026-03-01T12:00:00Z".parse()?;
/// let notification = |id| {
///     let change = MoiChange::new(id + 1, Op::Remove, "/example-radio:Site=hill");
///     NotifyMoiChanges::new("hill.example.net", id, time.clone(), "Site=hill", vec![change])
/// };
/// let mut gaps = GapCheck::new();
/// gaps.check(&notification(100))?;
/// gaps.check(&notification(102))?;
/// assert!(gaps.check(&notification(106)).is_err()); // read the whole tree again
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GapCheck {
    highest: Option<u64>,
}

impl GapCheck {
    /// A check that accepts any number as the first.
    ///
    /// ```
    /// use yang_models::moi::{GapCheck, NotifyMoiChanges};
    ///
    /// let time = "2026-01-01T00:00:00Z".parse()?;
    /// let late_start = NotifyMoiChanges::new("hill.example.net", 5000, time, "Site=hill", vec![]);
    /// assert!(GapCheck::new().check(&late_start).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next notification, before it is applied.
    ///
    /// # Errors
    ///
    /// With [`ErrorKind::Missing`] if a number was skipped: a mirror lacks a change. With
    /// [`ErrorKind::Duplicate`] if the numbers have gone back: the notification is a copy or late, or
    /// the producer has restarted. After either, the count goes on from this notification.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::moi::{GapCheck, NotifyMoiChanges};
    /// use yang_runtime::{DateAndTime, ErrorKind};
    ///
    /// let time: DateAndTime = "2026-01-01T00:00:00Z".parse()?;
    /// let numbered =
    ///     |id| NotifyMoiChanges::new("hill.example.net", id, time.clone(), "Site=hill", vec![]);
    /// let mut gaps = GapCheck::new();
    /// gaps.check(&numbered(100))?;
    /// assert_eq!(gaps.check(&numbered(102)).unwrap_err().kind(), ErrorKind::Missing);
    /// assert_eq!(gaps.check(&numbered(102)).unwrap_err().kind(), ErrorKind::Duplicate);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&mut self, notification: &NotifyMoiChanges) -> Result<()> {
        let of_changes = notification
            .moi_changes
            .iter()
            .map(|change| change.notification_id);
        let mut ids: Vec<_> = of_changes.chain([notification.notification_id]).collect();
        ids.sort_unstable();
        ids.dedup();
        let mut before = std::mem::replace(&mut self.highest, ids.last().copied());
        for id in ids {
            let (kind, before) = match before.replace(id) {
                Some(before) if id <= before => (ErrorKind::Duplicate, before),
                Some(before) if id - before > 1 => (ErrorKind::Missing, before),
                _ => continue,
            };
            return Err(Error::new(
                kind,
                format!("notificationId {id} follows {before}"),
            ));
        }
        Ok(())
    }
}
