//! The datastores and event streams that subscriptions draw from.

use std::collections::BTreeSet;
use std::time::Duration;

use yang_runtime::Path;

use super::index::Index;
use super::log::EventLog;
use super::time::Time;
use crate::ietf_datastores::Datastore;

pub(super) struct Store<D> {
    pub(super) name: Datastore,
    pub(super) data: D,
    pub(super) index: Index,
    /// Where the agent has said that the data is incomplete.
    pub(super) gaps: Vec<Path>,
    /// How long a full update waits for the agent's data. `None` if it does not ask for any.
    pub(super) poll_timeout: Option<Duration>,
}

#[derive(Default)]
pub(super) struct Stream {
    pub(super) subscriptions: BTreeSet<u32>,
    pub(super) log: Option<Log>,
}

pub(super) struct Log {
    pub(super) records: Box<dyn EventLog>,
    /// When the device started, before which `configured-replay` does not reach.
    pub(super) booted: Time,
}

impl Log {
    /// The earliest time that it covers.
    pub(super) fn start(&self) -> Time {
        let aged = self.records.aged_time();
        aged.unwrap_or_else(|| self.records.creation_time()).into()
    }
}
