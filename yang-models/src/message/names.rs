//! The names and SIDs of the headers' nodes.

use std::sync::LazyLock;

use yang_runtime::__private::frame::{Input, Names, Output};
use yang_runtime::Module;

use super::Style;
use crate::{ietf_restconf, ietf_yp_notification};

/// RFC 5277's namespace, under the name that an expired draft gave it and many routers send.
pub(crate) static RFC_5277: Module = Module::new(
    "ietf-notification",
    "urn:ietf:params:xml:ns:netconf:notification:1.0",
);

/// The outermost node, by its index in [`HEADS`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Envelope,
    Netconf,
    Restconf,
}

/// A member of a header, by its index in [`Head::members`]. Only an envelope has all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    EventTime,
    Hostname,
    SequenceNumber,
    Contents,
    NotificationContents,
}

pub(super) static HEADS: LazyLock<Names> = LazyLock::new(|| {
    let all = [
        (&ietf_yp_notification::MODULE, "envelope"),
        (&RFC_5277, "notification"),
        (&ietf_restconf::MODULE, "notification"),
    ];
    Names::new(None, &all)
});

impl Head {
    pub(super) const ALL: [Self; 3] = [Self::Envelope, Self::Netconf, Self::Restconf];

    pub(super) fn members(self) -> &'static Names {
        static ALL: LazyLock<[Names; 3]> = LazyLock::new(|| {
            let timed = |module| Names::new(Some(module), &[(module, "eventTime")]);
            let module = &ietf_yp_notification::MODULE;
            let envelope = Names::new(Some(module), &Field::ALL.map(|it| (module, it.name())));
            [envelope, timed(&RFC_5277), timed(&ietf_restconf::MODULE)]
        });
        &ALL[self as usize]
    }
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
            _ => Self::ALL.into_iter().find(|it| it.name() == name),
        }
    }

    /// The member that the key's SID stands for.
    pub(super) fn of_sid(input: &dyn Input) -> Option<Self> {
        match input.sid()? {
            (_, Some(item)) => Self::called(item.strip_prefix(ENVELOPE)?.strip_prefix('/')?),
            (sid, None) => Self::ALL
                .into_iter()
                .find(|&field| Sids::PUBLISHED.iter().any(|it| it.of(field) == Some(sid))),
        }
    }
}

/// Whether some header has a member of this name.
pub(crate) fn is_header_member(name: &str) -> bool {
    Field::called(name).is_some()
}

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
    pub(super) fn is_envelope(input: &dyn Input) -> bool {
        input.sid().is_some_and(|(sid, item)| match item {
            Some(item) => item == ENVELOPE,
            None => Self::PUBLISHED.iter().any(|it| it.envelope == Some(sid)),
        })
    }

    /// Those of the tables at hand if they describe this style of envelope, else the published ones.
    pub(super) fn to_write(output: &dyn Output, style: Style) -> Self {
        if !output.uses_sids() {
            return Self::default();
        }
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
        match output.sid(item) {
            Some(sid) if published.of(contents) != Some(sid) => Self {
                envelope: output.sid(ENVELOPE),
                fields: Field::ALL.map(|it| output.sid(&format!("{ENVELOPE}/{}", it.name()))),
            },
            _ => published,
        }
    }

    pub(super) fn of(&self, field: Field) -> Option<u64> {
        self.fields[field as usize]
    }
}
