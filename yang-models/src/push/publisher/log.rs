//! The log of an event stream, which replay reads (RFC 8639 section 2.4.2.1).

use std::any::Any;
use std::collections::VecDeque;
use std::ops::Range;
use std::time::SystemTime;

use yang_runtime::view::SchemaKind;
use yang_runtime::{AnyData, Document};

use crate::Notification;
use crate::ietf_subscribed_notifications as sn;

/// An event with the time at which it happened.
///
/// ```
/// use yang_models::Notification;
/// use yang_models::push::publisher::EventLog;
///
/// # let (mut log, at) = yang_doc_setup::publisher::log();
/// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
/// let record = log.get(1).unwrap();
/// assert_eq!(record.time, at(20));
/// assert!(matches!(record.event, Notification::YangLibraryUpdate(_)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EventRecord {
    /// When it happened.
    pub time: SystemTime,
    /// What happened. One of another set is typed inside `Notification::Unknown`.
    pub event: Notification,
}

impl EventRecord {
    /// The record of a notification of any set.
    ///
    /// ```
    /// use std::time::SystemTime;
    ///
    /// use yang_models::Notification;
    /// use yang_models::ietf_yang_library::YangLibraryUpdate;
    /// use yang_models::push::publisher::EventRecord;
    ///
    /// let event = Notification::from(YangLibraryUpdate::new("c1".into()));
    /// let record = EventRecord::new(SystemTime::now(), event.clone());
    /// assert_eq!(record.event, event);
    /// ```
    pub fn new(time: SystemTime, event: impl Document) -> Self {
        let event = match (&event as &dyn Any).downcast_ref::<Notification>() {
            Some(own) => own.clone(),
            None => Notification::Unknown(AnyData::new(event)),
        };
        Self { time, event }
    }
}

/// The past events of a stream, wherever the agent keeps them. [`MemoryLog`] keeps them in memory.
///
/// Each record has a position, one more than that of the record before it, which stays the same
/// when older ones are dropped. The publisher reads records one at a time, as fast as the
/// receiver takes them.
///
/// ```
/// use std::ops::Range;
/// use std::time::{SystemTime, UNIX_EPOCH};
///
/// use yang_models::push::publisher::{EventLog, EventRecord};
///
/// /// Never drops a record.
/// struct Endless(Vec<EventRecord>);
///
/// impl EventLog for Endless {
///     fn append(&mut self, record: EventRecord) {
///         self.0.push(record);
///     }
///     fn positions(&self) -> Range<u64> {
///         0..self.0.len() as u64
///     }
///     fn get(&self, position: u64) -> Option<EventRecord> {
///         self.0.get(position as usize).cloned()
///     }
///     fn creation_time(&self) -> SystemTime {
///         UNIX_EPOCH
///     }
///     fn aged_time(&self) -> Option<SystemTime> {
///         None
///     }
/// }
///
/// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
/// publisher.add_log("NETCONF", Endless(Vec::new()), UNIX_EPOCH, now)?;
/// assert!(publisher.streams().stream.get("NETCONF").unwrap().replay_support);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait EventLog: Send + Sync + 'static {
    /// Adds a record at the end, and may drop the oldest. The publisher calls this for each event
    /// that is published on the stream.
    ///
    /// ```
    /// use yang_models::ietf_yang_library::YangLibraryUpdate;
    /// use yang_models::push::publisher::{EventLog, EventRecord};
    ///
    /// # let (mut log, at) = yang_doc_setup::publisher::log();
    /// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
    /// log.append(EventRecord::new(at(40), YangLibraryUpdate::new("c4".into())));
    /// assert_eq!(log.positions(), 2..4);
    /// ```
    fn append(&mut self, record: EventRecord);

    /// The positions of the records that it has.
    ///
    /// ```
    /// use yang_models::push::publisher::EventLog;
    ///
    /// # let (mut log, at) = yang_doc_setup::publisher::log();
    /// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
    /// assert_eq!(log.positions(), 1..3);
    /// ```
    fn positions(&self) -> Range<u64>;

    /// The record at a position. If it gives `None`, the receiver is told that events were lost.
    ///
    /// ```
    /// use yang_models::push::publisher::EventLog;
    ///
    /// # let (mut log, at) = yang_doc_setup::publisher::log();
    /// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
    /// assert!(log.get(0).is_none());
    /// assert_eq!(log.get(2).unwrap().time, at(30));
    /// ```
    fn get(&self, position: u64) -> Option<EventRecord>;

    /// When the log was created.
    ///
    /// ```
    /// use yang_models::push::publisher::EventLog;
    ///
    /// # let (mut log, at) = yang_doc_setup::publisher::log();
    /// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
    /// assert_eq!(log.creation_time(), at(0));
    /// ```
    fn creation_time(&self) -> SystemTime;

    /// The time of the last record that was dropped, if any was.
    ///
    /// ```
    /// use yang_models::push::publisher::EventLog;
    ///
    /// # let (mut log, at) = yang_doc_setup::publisher::log();
    /// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
    /// assert_eq!(log.aged_time(), Some(at(10)));
    /// ```
    fn aged_time(&self) -> Option<SystemTime>;

    /// The position of the first record at or after `time`, or else the end. By default this reads
    /// each record from the oldest on.
    ///
    /// ```
    /// use yang_models::push::publisher::EventLog;
    ///
    /// # let (mut log, at) = yang_doc_setup::publisher::log();
    /// // `log` has room for two events. It was made `at(0)`, and got events at 10, 20 and 30.
    /// assert_eq!(log.seek(at(25)), 2);
    /// assert_eq!(log.seek(at(99)), log.positions().end);
    /// ```
    fn seek(&self, time: SystemTime) -> u64 {
        let is_reached = |&at: &u64| self.get(at).is_none_or(|record| record.time >= time);
        let mut positions = self.positions();
        positions.find(is_reached).unwrap_or(positions.end)
    }
}

/// An [`EventLog`] that keeps the latest events in memory.
///
/// ```
/// use std::time::SystemTime;
///
/// use yang_models::ietf_yang_library::YangLibraryUpdate;
/// use yang_models::push::publisher::{EventLog, EventRecord, MemoryLog};
///
/// let now = SystemTime::now();
/// let mut log = MemoryLog::new(2, now);
/// for content_id in ["c1", "c2", "c3"] {
///     log.append(EventRecord::new(now, YangLibraryUpdate::new(content_id.into())));
/// }
/// assert_eq!(log.positions(), 1..3); // the first was dropped
/// ```
#[derive(Clone, Debug)]
pub struct MemoryLog {
    records: VecDeque<EventRecord>,
    capacity: usize,
    dropped: u64,
    created: SystemTime,
    aged: Option<SystemTime>,
}

impl MemoryLog {
    /// An empty log for up to `capacity` events, which was created at `now`.
    ///
    /// ```
    /// use std::time::SystemTime;
    ///
    /// use yang_models::push::publisher::{EventLog, MemoryLog};
    ///
    /// let now = SystemTime::now();
    /// let log = MemoryLog::new(10_000, now);
    /// assert!(log.positions().is_empty());
    /// assert_eq!((log.creation_time(), log.aged_time()), (now, None));
    /// ```
    pub fn new(capacity: usize, now: SystemTime) -> Self {
        Self {
            records: VecDeque::new(),
            capacity,
            dropped: 0,
            created: now,
            aged: None,
        }
    }
}

impl EventLog for MemoryLog {
    fn append(&mut self, record: EventRecord) {
        self.records.push_back(record);
        if self.records.len() > self.capacity {
            self.aged = self.records.pop_front().map(|oldest| oldest.time);
            self.dropped += 1;
        }
    }

    fn positions(&self) -> Range<u64> {
        self.dropped..self.dropped + self.records.len() as u64
    }

    fn get(&self, position: u64) -> Option<EventRecord> {
        let index = position.checked_sub(self.dropped)?.try_into().ok()?;
        self.records.get(index).cloned()
    }

    fn creation_time(&self) -> SystemTime {
        self.created
    }

    fn aged_time(&self) -> Option<SystemTime> {
        self.aged
    }
}

/// Whether it is a notification that a stream can have: those of subscriptions are in none.
pub(super) fn is_event(event: &impl Document) -> bool {
    let (event, own) = (
        event.view().schema(),
        [&sn::MODULE, &crate::ietf_yang_push::MODULE],
    );
    match (event.kind(), event.module()) {
        (SchemaKind::Notification, Some(module)) => {
            own.iter().all(|own| own.name() != module.name())
        }
        // It is a message that its set does not have.
        (kind, _) => kind == SchemaKind::AnyData,
    }
}
