//! The names and SIDs of the headers' nodes.

use yang_runtime::Module;

use super::header::Style;

/// RFC 5277's namespace, under the name that an expired draft gave it and many routers send.
pub(crate) static RFC_5277: Module = Module::new(
    "ietf-notification",
    "urn:ietf:params:xml:ns:netconf:notification:1.0",
);

/// The outermost node, by its index in [`Head::ALL`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Envelope,
    Netconf,
    Restconf,
}

/// A member of a header, by its index in [`Field::ALL`]. Only an envelope has all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    EventTime,
    Hostname,
    SequenceNumber,
    Contents,
    NotificationContents,
}

impl Head {
    pub(super) const ALL: [Self; 3] = [Self::Envelope, Self::Netconf, Self::Restconf];
}

impl Field {
    pub(super) const ALL: [Self; 5] = [
        Self::EventTime,
        Self::Hostname,
        Self::SequenceNumber,
        Self::Contents,
        Self::NotificationContents,
    ];

    /// Its name in an envelope.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::EventTime => "event-time",
            Self::Hostname => "hostname",
            Self::SequenceNumber => "sequence-number",
            Self::Contents => "contents",
            Self::NotificationContents => "notification-contents",
        }
    }

    /// The member that some header calls `name`.
    pub(super) fn called(name: &str) -> Option<Self> {
        match name {
            "eventTime" => Some(Self::EventTime),
            "sysName" => Some(Self::Hostname),
            "sequenceNumber" => Some(Self::SequenceNumber),
            _ => Self::ALL.into_iter().find(|field| field.name() == name),
        }
    }

    /// The member that the key's SID stands for.
    pub(super) fn of_sid(key: SidKey<'_>) -> Option<Self> {
        match key? {
            (_, Some(item)) => Self::called(item.strip_prefix(ENVELOPE)?.strip_prefix('/')?),
            (sid, None) => Self::ALL.into_iter().find(|&field| {
                Sids::PUBLISHED
                    .iter()
                    .any(|sids| sids.of(field) == Some(sid))
            }),
        }
    }
}

/// Whether some header has a member of this name.
pub(crate) fn is_header_member(name: &str) -> bool {
    Field::called(name).is_some()
}

/// For a CBOR key that is a SID: its number, and the schema path that the SID tables of the read
/// give it, if any.
type SidKey<'k> = Option<(u64, Option<&'k str>)>;

const ENVELOPE: &str = "/ietf-yp-notification:envelope";

/// The SIDs of an envelope. The published ones serve sets that were generated without any.
#[derive(Clone, Copy, Default)]
pub(super) struct Sids {
    pub(super) envelope: Option<u64>,
    fields: [Option<u64>; 5],
}

impl Sids {
    const PUBLISHED: [Self; 2] = [
        Self {
            envelope: Some(2551),
            fields: [Some(2552), Some(2553), Some(2554), None, Some(2555)],
        },
        Self {
            envelope: Some(2957),
            fields: [Some(2959), Some(2960), Some(2961), Some(2958), None],
        },
    ];

    /// Whether the key is the SID of an envelope.
    pub(super) fn is_envelope(key: SidKey<'_>) -> bool {
        key.is_some_and(|(sid, item)| match item {
            Some(item) => item == ENVELOPE,
            None => Self::PUBLISHED
                .iter()
                .any(|sids| sids.envelope == Some(sid)),
        })
    }

    /// The SIDs to write: those that `sid_of` gives if it knows this style of envelope, and else
    /// the published ones.
    pub(super) fn to_write(style: Style, sid_of: impl Fn(&str) -> Option<u64>) -> Self {
        let (published, contents, item) = match style {
            Style::Envelope => (
                Self::PUBLISHED[0],
                Field::NotificationContents,
                "/ietf-yp-notification:envelope/notification-contents",
            ),
            _ => (
                Self::PUBLISHED[1],
                Field::Contents,
                "/ietf-yp-notification:envelope/contents",
            ),
        };
        match sid_of(item) {
            Some(sid) if published.of(contents) != Some(sid) => Self {
                envelope: sid_of(ENVELOPE),
                fields: Field::ALL.map(|field| sid_of(&format!("{ENVELOPE}/{}", field.name()))),
            },
            _ => published,
        }
    }

    pub(super) fn of(&self, field: Field) -> Option<u64> {
        self.fields[field as usize]
    }
}
