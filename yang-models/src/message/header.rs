//! A message and its header as data.

use yang_runtime::{DateAndTime, Extra, Result};

use crate::ietf_inet_types::Host;

/// A notification of the set `BASE` with its header.
///
/// ```
/// use yang_models::{Message, Notification, Style};
/// use yang_runtime::Document;
///
/// let message = Message::from_xml(
///     r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">
///          <eventTime>2026-01-01T00:00:00Z</eventTime>
///          <push-update xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push">
///            <id>7</id></push-update>
///        </notification>"#,
/// )?;
/// assert_eq!(message.header.style, Style::Netconf);
/// assert!(
///     matches!(message.notification, Notification::PushUpdate(update) if update.id == Some(7))
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Message = MessageOf<crate::Notification>;

/// A notification with its header. `N` is the `Notification` of any set, or one notification's type.
///
/// It is a [`Document`](yang_runtime::Document) that reads each [`Style`] of header. The paths in its errors and warnings
/// start at the notification, unless the fault is in the header.
///
/// ```
/// use yang_models::{Header, Message, Style, ietf_yang_push::PushUpdate};
/// use yang_runtime::Document;
///
/// let header = Header::new(Style::Restconf, "2025-01-27T10:00:00Z".parse()?);
/// let message = Message::new(header, PushUpdate { id: Some(7), ..Default::default() });
/// let json = message.to_json()?;
/// assert_eq!(
///     json,
///     r#"{"ietf-restconf:notification":{"eventTime":"2025-01-27T10:00:00Z","ietf-yang-push:push-update":{"id":7}}}"#
/// );
/// assert_eq!(Message::from_json(json)?, message);
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MessageOf<N> {
    /// When and where the notification arose.
    pub header: Header,
    /// What happened.
    pub notification: N,
}

/// What a message says beside its notification.
///
/// `==` leaves out the style, which like the encoding is only a way to send the same content.
///
/// ```
/// use yang_models::Message;
/// use yang_runtime::Document;
///
/// let message = Message::from_json(
///     r#"{"ietf-yp-notification:envelope": {
///         "event-time": "2026-01-01T00:00:00Z", "hostname": "pe1", "sequence-number": 42,
///         "notification-contents": {"ietf-yang-push:push-update": {"id": 7}}}}"#,
/// )?;
/// assert_eq!(message.header.hostname.as_deref(), Some("pe1"));
/// assert_eq!(message.header.sequence_number, Some(42));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header {
    /// The form that it came in, and is written in.
    pub style: Style,
    /// `event-time` or `eventTime`. Every standard header has one.
    pub event_time: Option<DateAndTime>,
    /// `hostname` or `sysName`: an `inet:host`, which is checked on reading and writing.
    pub hostname: Option<String>,
    /// `sequence-number` or `sequenceNumber`.
    pub sequence_number: Option<u32>,
    /// Annotations, and the members that a lenient read could not type.
    pub extra: Extra,
    /// Whether `extra` has a node that came after the notification or outside the header, and could
    /// be another one. It is written after the notification, since a reader takes the first.
    pub(super) has_rival: bool,
    /// Likewise, and the notification was taken for its name, even if it could not be typed.
    pub(super) has_rival_after_known_name: bool,
}

/// The form of a header.
///
/// Only an envelope has a place for a hostname and a sequence number. To write them in another
/// style is an error, unless the write is lossy.
///
/// ```
/// use yang_models::ietf_yang_push::PushUpdate;
/// use yang_models::{Header, Message, Style};
/// use yang_runtime::Document;
///
/// let header = Header::new(Style::Restconf, "2026-01-01T00:00:00Z".parse()?);
/// let mut message = Message::new(header, PushUpdate::default());
/// assert!(message.to_json()?.starts_with(r#"{"ietf-restconf:notification":"#));
///
/// message.header.style = Style::Envelope;
/// assert!(message.to_json()?.starts_with(r#"{"ietf-yp-notification:envelope":"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// `ietf-yp-notification:envelope` with `notification-contents` and the SID 2551, as in `BASE`.
    #[default]
    Envelope,
    /// `ietf-yp-notification:envelope` with `contents` and the SID 2957, as in `V2026`.
    ContentsEnvelope,
    /// `<notification>` of RFC 5277. It is written as [`Restconf`](Self::Restconf) in JSON, and as
    /// an envelope in CBOR.
    Netconf,
    /// `ietf-restconf:notification` of RFC 8040. It is written as [`Netconf`](Self::Netconf) in
    /// XML, and as an envelope in CBOR.
    Restconf,
    /// Like `Netconf` or `Restconf`, but with a name or members that no standard has, such as
    /// `ietf-notification:notification` or `sysName`. Only a lenient read accepts it. It is written
    /// as the envelope of the notification's set.
    Legacy,
    /// No header at all. Only a lenient read accepts it.
    Bare,
}

impl<N> MessageOf<N> {
    /// A message from its parts.
    ///
    /// ```
    /// use yang_models::ietf_yang_push::PushUpdate;
    /// use yang_models::{Header, Message, Style};
    /// use yang_runtime::Document;
    ///
    /// let header = Header::new(Style::Netconf, "2026-01-01T00:00:00Z".parse()?);
    /// let message = Message::new(header, PushUpdate::default());
    /// assert!(message.to_xml()?.contains("<eventTime>2026-01-01T00:00:00Z</eventTime>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(header: Header, notification: impl Into<N>) -> Self {
        Self {
            header,
            notification: notification.into(),
        }
    }
}

impl Header {
    /// A header that has only a time.
    ///
    /// ```
    /// use yang_models::{Header, Style};
    ///
    /// let header = Header::new(Style::Envelope, "2026-01-01T00:00:00Z".parse()?);
    /// assert_eq!((header.hostname, header.sequence_number), (None, None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(style: Style, event_time: DateAndTime) -> Self {
        Self {
            style,
            event_time: Some(event_time),
            ..Self::default()
        }
    }

    /// Sets the hostname. It is checked when the message is written: it must be an `inet:host`, and
    /// the style must be an envelope.
    ///
    /// ```
    /// use yang_models::ietf_yang_push::PushUpdate;
    /// use yang_models::{Header, Message, Style};
    /// use yang_runtime::Document;
    ///
    /// let header =
    ///     Header::new(Style::Envelope, "2026-01-01T00:00:00Z".parse()?).with_hostname("pe1");
    /// let message = Message::new(header, PushUpdate::default());
    /// assert!(message.to_json()?.contains(r#""hostname":"pe1""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_hostname(mut self, hostname: impl Into<String>) -> Self {
        self.hostname = Some(hostname.into());
        self
    }

    /// Sets the sequence number. Only an envelope has a place for it.
    ///
    /// ```
    /// use yang_models::ietf_yang_push::PushUpdate;
    /// use yang_models::{Header, Message, Style};
    /// use yang_runtime::{Document, ErrorKind};
    ///
    /// let header =
    ///     Header::new(Style::Envelope, "2026-01-01T00:00:00Z".parse()?).with_sequence_number(42);
    /// let mut message = Message::new(header, PushUpdate::default());
    /// assert!(message.to_json()?.contains(r#""sequence-number":42"#));
    ///
    /// message.header.style = Style::Netconf;
    /// assert_eq!(message.to_xml().unwrap_err().kind(), ErrorKind::Unwritable);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_sequence_number(mut self, sequence_number: u32) -> Self {
        self.sequence_number = Some(sequence_number);
        self
    }

    pub(super) fn host(&self) -> Result<Option<Host>> {
        let host = self.hostname.as_deref().map(str::parse).transpose();
        host.map_err(|error: yang_runtime::Error| {
            error.under("/ietf-yp-notification:envelope/hostname")
        })
    }
}

impl PartialEq for Header {
    fn eq(&self, other: &Self) -> bool {
        (&self.event_time, &self.hostname) == (&other.event_time, &other.hostname)
            && (self.sequence_number, &self.extra) == (other.sequence_number, &other.extra)
    }
}

impl Eq for Header {}

impl Style {
    /// Whether it is one of the two envelopes.
    ///
    /// ```
    /// use yang_models::Style;
    ///
    /// assert!(Style::ContentsEnvelope.is_envelope());
    /// assert!(!Style::Netconf.is_envelope());
    /// ```
    pub fn is_envelope(self) -> bool {
        matches!(self, Self::Envelope | Self::ContentsEnvelope)
    }
}
