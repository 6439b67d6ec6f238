//! The operations on a session itself.

use yang_runtime::{AnyData, DateAndTime, Extra, Filter, Result, Yang};

use super::filters::{read_filter, write_filter};
use super::output;
use super::schema::SCHEMA;
use crate::netconf::modules::{NETCONF, NOTIFICATIONS};

/// `create-subscription`: asks for the notifications of a stream on this session (RFC 5277).
#[derive(Clone, Yang)]
#[yang(module = NOTIFICATIONS, input = "create-subscription", reply = output::CreateSubscription, schema = SCHEMA)]
#[non_exhaustive]
pub struct CreateSubscription {
    /// The name of the stream.
    #[yang(leaf = "stream", default = "NETCONF")]
    pub stream: Option<String>,
    // Clients often put it in NETCONF's namespace, where its type is defined.
    #[yang(anyxml = "filter", grouping_of = NETCONF)]
    filter: Option<AnyData>,
    /// Asks for a replay from this time on.
    #[yang(leaf = "startTime", offset_required)]
    pub start_time: Option<DateAndTime>,
    /// When the subscription ends. It needs a start time.
    #[yang(leaf = "stopTime", offset_required)]
    pub stop_time: Option<DateAndTime>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl CreateSubscription {
    /// Asks only for the notifications that pass `filter`.
    #[must_use]
    pub fn with_filter(mut self, filter: &Filter) -> Self {
        self.filter = write_filter(filter, &mut self.extra);
        self
    }

    /// The filter.
    ///
    /// # Errors
    ///
    /// If its type is unknown, or its content or `select` is no filter.
    pub fn filter(&self) -> Result<Option<Filter>> {
        read_filter(
            "/notifications:create-subscription",
            self.filter.as_ref(),
            &self.extra,
        )
    }
}

/// `close-session`: ends this session in good order.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "close-session", reply = output::CloseSession, schema = SCHEMA)]
#[non_exhaustive]
pub struct CloseSession {
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// `kill-session`: ends another session by force.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "kill-session", reply = output::KillSession, schema = SCHEMA)]
#[non_exhaustive]
pub struct KillSession {
    /// The id of that session.
    #[yang(leaf = "session-id", range = "1..4294967295")]
    pub session_id: u32,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}
