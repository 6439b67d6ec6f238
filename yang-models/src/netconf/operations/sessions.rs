//! The operations on a session itself.

use yang_runtime::{AnyData, DateAndTime, Extra, Filter, Result, Yang};

use super::filters::{read_filter, write_filter};
use super::output;
use super::schema::SCHEMA;
use crate::netconf::modules::{NETCONF, NOTIFICATIONS};

/// `create-subscription`: asks for the notifications of a stream on this session (RFC 5277).
///
/// ```
/// use yang_models::netconf::operations::CreateSubscription;
/// use yang_runtime::Document;
///
/// let mut replay = CreateSubscription::default();
/// replay.start_time = Some("2026-01-01T00:00:00Z".parse()?);
/// assert!(replay.to_xml()?.contains("<startTime>2026-01-01T00:00:00Z</startTime>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use yang_models::netconf::operations::CreateSubscription;
    /// use yang_runtime::{AnyData, Document, Filter};
    ///
    /// let filter = Filter::subtree(AnyData::from_xml(r#"<overheated xmlns="urn:acme"/>"#)?)?;
    /// let xml = CreateSubscription::default().with_filter(&filter).to_xml()?;
    /// assert!(xml.contains(r#"<filter type="subtree"><overheated xmlns="urn:acme"/></filter>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_filter(mut self, filter: &Filter) -> Self {
        self.filter = write_filter(filter, &mut self.extra);
        self
    }

    /// The filter. Without one, all notifications of the stream are asked for.
    ///
    /// # Errors
    ///
    /// If its type is unknown, or its content or `select` is no filter.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_yang_push::PushUpdate;
    /// use yang_models::netconf::operations::CreateSubscription;
    /// use yang_runtime::{Document, Filter};
    ///
    /// let operation = CreateSubscription::from_xml(
    ///     r#"<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">
    ///          <filter><push-update xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push"/></filter>
    ///        </create-subscription>"#,
    /// )?;
    /// let filter = operation.filter()?.unwrap_or_else(Filter::all);
    /// assert!(filter.matches(&PushUpdate::default())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn filter(&self) -> Result<Option<Filter>> {
        read_filter(
            "/notifications:create-subscription",
            self.filter.as_ref(),
            &self.extra,
        )
    }
}

/// `close-session`: ends this session in good order.
///
/// ```
/// use yang_models::netconf::ServerEvent;
/// use yang_models::netconf::operations::CloseSession;
///
/// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
/// // The sessions `client` and `server` have exchanged their hellos.
/// client.send(CloseSession::default())?;
/// server.receive(&client.take_output());
/// assert_eq!(server.next_event()?, Some(ServerEvent::Closed));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "close-session", reply = output::CloseSession, schema = SCHEMA)]
#[non_exhaustive]
pub struct CloseSession {
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// `kill-session`: ends another session by force.
///
/// ```
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::KillSession;
/// use yang_runtime::Document;
///
/// let xml = Request::new("1", KillSession::new(9)).to_xml()?;
/// assert!(xml.contains("<session-id>9</session-id></kill-session>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
