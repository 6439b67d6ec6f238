//! Reads any header with its notification in one pass, and writes a header in its style.

use std::sync::LazyLock;

use yang_runtime::__private::frame::{
    Input, Names, Output, is_empty, placement_of, schema_of, select_nothing,
};
use yang_runtime::__private::{Root, has_offset};
use yang_runtime::{Document, Encoding, Error, ErrorKind, RawNode, Result, WarningKind};

use super::header::{Header, MessageOf, Style};
use super::names::{Field, Head, RFC_5277, Sids};
use crate::framed::{Framed, document, missing, repeated, unwritable};
use crate::ietf_inet_types::Host;
use crate::{ietf_restconf, ietf_yp_notification};

static HEADS: LazyLock<Names> = LazyLock::new(|| {
    let all = [
        (&ietf_yp_notification::MODULE, "envelope"),
        (&RFC_5277, "notification"),
        (&ietf_restconf::MODULE, "notification"),
    ];
    Names::new(None, &all)
});

impl Head {
    fn members(self) -> &'static Names {
        static ALL: LazyLock<[Names; 3]> = LazyLock::new(|| {
            let timed = |module| Names::new(Some(module), &[(module, "eventTime")]);
            let module = &ietf_yp_notification::MODULE;
            let envelope = Names::new(
                Some(module),
                &Field::ALL.map(|field| (module, field.name())),
            );
            [envelope, timed(&RFC_5277), timed(&ietf_restconf::MODULE)]
        });
        &ALL[self as usize]
    }
}

impl<N: Document> Framed for MessageOf<N> {
    type Content = N;

    fn blank() -> Self {
        Self {
            header: Header::default(),
            notification: N::blank_root(),
        }
    }

    fn content(&self) -> Option<&N> {
        Some(&self.notification)
    }

    fn content_mut(&mut self) -> Option<&mut N> {
        Some(&mut self.notification)
    }

    fn read(&mut self, input: &mut dyn Input) -> Result<()> {
        read_message(input, &mut self.header, &mut self.notification)
    }

    fn write(&self, output: &mut dyn Output) -> Result<()> {
        write_message(output, &self.header, &self.notification)
    }

    fn check(&self) -> Result<()> {
        if self.header.style != Style::Bare && self.header.event_time.is_none() {
            return Err(missing("the header's event time"));
        }
        self.header.host().map(drop)
    }
}

document!([N] MessageOf<N>);

struct Reading<'m> {
    header: &'m mut Header,
    notification: &'m mut dyn Root,
    has_header: bool,
    has_notification: bool,
    /// `N` has the name of the notification.
    has_known_name: bool,
    /// Whether the event time, hostname and sequence number were there.
    seen: [bool; 3],
}

/// The children that are neither members of the header nor a notification of `N`. Each comes with
/// whether it could be a notification that `N` does not have.
type Strangers = Vec<(RawNode, bool)>;

fn read_message(
    input: &mut dyn Input,
    header: &mut Header,
    notification: &mut dyn Root,
) -> Result<()> {
    let mut reading = Reading {
        header,
        notification,
        has_header: false,
        has_notification: false,
        has_known_name: false,
        seen: [false; 3],
    };
    let mut strangers = Strangers::new();
    input.children(&HEADS, &mut |input, index| {
        reading.outermost(input, index, &mut strangers)
    })?;
    if !reading.has_header {
        reading.header.style = Style::Bare;
        if !reading.has_notification && !strangers.iter().any(|stranger| stranger.1) {
            return Err(input.fault(missing("the notification")));
        }
        let error = missing("a header around the notification");
        input.tolerate(WarningKind::NonStandardHeader, error)?;
    }
    reading.settle(input, strangers)
}

impl Reading<'_> {
    fn outermost(
        &mut self,
        input: &mut dyn Input,
        index: Option<usize>,
        strangers: &mut Strangers,
    ) -> Result<()> {
        let named = index.map(|index| Head::ALL[index]);
        let named = named.or_else(|| Sids::is_envelope(input.sid()).then_some(Head::Envelope));
        if self.has_notification {
            return self.stranger(input, strangers);
        }
        if named.is_none() && self.known_notification(input)? {
            return Ok(());
        }
        let (head, style) = match (named, input.encoding()) {
            (Some(Head::Envelope), _) => (Head::Envelope, Style::Envelope),
            (Some(Head::Netconf), Encoding::Xml) => (Head::Netconf, Style::Netconf),
            (Some(Head::Restconf), Encoding::Json) => (Head::Restconf, Style::Restconf),
            (Some(head), _) => (head, Style::Legacy),
            (None, _) => match input.local_name() {
                "envelope" => (Head::Envelope, Style::Envelope),
                "notification" => (Head::Netconf, Style::Legacy),
                _ => return self.stranger(input, strangers),
            },
        };
        if named.is_none() || style == Style::Legacy {
            let reason = "no standard has a header of this name in this encoding";
            let error = Error::new(ErrorKind::UnknownNode, reason);
            input.tolerate(WarningKind::NonStandardHeader, error)?;
        }
        (self.has_header, self.header.style) = (true, style);
        self.header.has_rival = strangers.iter().any(|stranger| stranger.1);
        self.members(input, head)
    }

    fn members(&mut self, input: &mut dyn Input, head: Head) -> Result<()> {
        input.annotations(&mut self.header.extra, "")?;
        let mut strangers = Strangers::new();
        input.children(head.members(), &mut |input, index| match index
            .map(|index| Field::ALL[index])
            .or_else(|| Field::of_sid(input.sid()))
        {
            Some(field) => self.field(input, field),
            None => self.other_member(input, head, &mut strangers),
        })?;
        self.settle(input, strangers)?;
        self.check_time(input)
    }

    fn other_member(
        &mut self,
        input: &mut dyn Input,
        head: Head,
        strangers: &mut Strangers,
    ) -> Result<()> {
        if head != Head::Envelope && self.known_notification(input)? {
            return Ok(());
        }
        let Some(field) = Field::called(input.local_name()) else {
            return self.stranger(input, strangers);
        };
        // Another module may use this name for anything, so `contents` counts only if it holds
        // nodes.
        let is_contents = matches!(field, Field::Contents | Field::NotificationContents);
        if is_contents && (self.has_notification || !input.holds_nodes()) {
            return self.stranger(input, strangers);
        }
        let reason = [
            "no standard has this member here; it is read as the envelope's ",
            field.name(),
        ];
        let error = Error::new(ErrorKind::UnknownNode, reason.concat());
        input.tolerate(WarningKind::Renamed, error)?;
        if head != Head::Envelope {
            self.header.style = Style::Legacy;
        }
        self.field(input, field)
    }

    #[inline]
    fn field(&mut self, input: &mut dyn Input, field: Field) -> Result<()> {
        let seen = self.seen.get_mut(field as usize);
        if std::mem::replace(seen.unwrap_or(&mut self.has_notification), true) {
            self.header.has_rival |= matches!(field, Field::Contents | Field::NotificationContents);
            return repeated(input, &mut self.header.extra);
        }
        let Header { style, extra, .. } = self.header;
        input.annotations(extra, field.name())?;
        match field {
            Field::EventTime => self.header.event_time = input.leaf(extra)?,
            Field::Hostname => self.header.hostname = input.text::<Host>(extra)?,
            Field::SequenceNumber => self.header.sequence_number = input.leaf(extra)?,
            Field::Contents | Field::NotificationContents => {
                if field == Field::Contents && *style == Style::Envelope {
                    *style = Style::ContentsEnvelope;
                }
                input.document(self.notification)?;
            }
        }
        Ok(())
    }

    /// Reads the child if it is the first notification, and `N` has its name.
    fn known_notification(&mut self, input: &mut dyn Input) -> Result<bool> {
        let is_it = !self.has_notification && input.member(self.notification)?;
        self.has_notification |= is_it;
        self.has_known_name |= is_it;
        Ok(is_it)
    }

    fn stranger(&mut self, input: &mut dyn Input, strangers: &mut Strangers) -> Result<()> {
        let is_candidate = !input.local_name().starts_with('@') && input.holds_nodes();
        self.header.has_rival |= is_candidate && self.has_notification;
        self.header.has_rival_after_known_name |= is_candidate && self.has_known_name;
        strangers.push((input.raw()?, is_candidate && !self.has_notification));
        Ok(())
    }

    /// Deals with the [`Strangers`]. If no notification was found, the last one that could be a
    /// notification is read as that. The others are refused, or kept raw by a lenient read.
    fn settle(&mut self, input: &mut dyn Input, mut strangers: Strangers) -> Result<()> {
        if !std::mem::replace(&mut self.has_notification, true) {
            match strangers.iter().rposition(|stranger| stranger.1) {
                Some(index) => {
                    if self.header.style.is_envelope() {
                        let error = missing("the node contents around the notification");
                        input.tolerate(WarningKind::NonStandardHeader, error)?;
                    }
                    input.document_from(strangers.remove(index).0, self.notification)?;
                }
                None if select_nothing(self.notification) => {
                    input.tolerate(WarningKind::Missing, missing("the notification"))?;
                }
                None => return Err(input.fault(missing("the notification"))),
            }
        }
        let mut strangers = strangers.into_iter();
        strangers.try_for_each(|(node, _)| input.stray(node, &mut self.header.extra))
    }

    fn check_time(&self, input: &mut dyn Input) -> Result<()> {
        if !self.seen[Field::EventTime as usize] {
            return input.tolerate(WarningKind::Missing, missing("the event time"));
        }
        // Only the later envelope has the date-and-time of RFC 9911, whose offset is optional.
        match &self.header.event_time {
            Some(time)
                if self.header.style != Style::ContentsEnvelope && !has_offset(time.as_str()) =>
            {
                let reason = format!("the event time {time} has no time zone offset");
                let error = Error::new(ErrorKind::InvalidValue, reason);
                input.tolerate(WarningKind::NonStandardHeader, error)
            }
            _ => Ok(()),
        }
    }
}

fn write_message(output: &mut dyn Output, header: &Header, notification: &dyn Root) -> Result<()> {
    let has_rival = header.has_rival && !header.extra.nodes().is_empty();
    if has_rival && is_absent(notification) && !output.is_lossy() {
        return Err(unwritable(
            "the message has no notification, and a reader would take a node beside its header for one",
        ));
    }
    let head = match (header.style, output.encoding()) {
        (Style::Bare, _) => None,
        (Style::Netconf | Style::Restconf, Encoding::Xml) => Some(Head::Netconf),
        (Style::Netconf | Style::Restconf, Encoding::Json) => Some(Head::Restconf),
        _ => return envelope(output, header, notification),
    };
    let homeless = [
        (
            head.is_none() && header.event_time.is_some(),
            "an event time",
        ),
        (header.hostname.is_some(), "a hostname"),
        (header.sequence_number.is_some(), "a sequence number"),
    ];
    if let Some((_, what)) = homeless
        .iter()
        .find(|member| member.0 && !output.is_lossy())
    {
        return Err(unwritable(format!(
            "the style {:?} has no place for {what}; an envelope has",
            header.style
        )));
    }
    // Of several notifications that its set does not have, a reader takes the last.
    let is_first = header.has_rival_after_known_name
        || (header.has_rival && placement_of(notification).is_some());
    let body = |output: &mut dyn Output| {
        beside_kept(output, header, is_first, |output| {
            output.document(notification)
        })
    };
    let Some(head) = head else {
        return body(output);
    };
    let mut tag = HEADS.tag(head as usize);
    tag.annotations = header.extra.annotations();
    output.node(tag, &mut |output| {
        if let Some(time) = &header.event_time {
            let mut tag = head.members().tag(Field::EventTime as usize);
            tag.annotations = header.extra.annotations_of(Field::EventTime.name());
            output.leaf(tag, time)?;
        }
        body(output)
    })
}

fn is_absent(notification: &dyn Root) -> bool {
    placement_of(notification).is_none() && is_empty(notification)
}

/// Writes the notification before or after the nodes that the header keeps raw.
fn beside_kept(
    output: &mut dyn Output,
    header: &Header,
    is_first: bool,
    notification: impl FnOnce(&mut dyn Output) -> Result<()>,
) -> Result<()> {
    if is_first {
        notification(output)?;
        return output.kept(&header.extra);
    }
    output.kept(&header.extra)?;
    notification(output)
}

fn envelope(output: &mut dyn Output, header: &Header, notification: &dyn Root) -> Result<()> {
    let style = match header.style {
        style if style.is_envelope() => style,
        _ => envelope_of_set(notification),
    };
    let sids = match output.uses_sids() {
        true => Sids::to_write(style, |item| output.sid(item)),
        false => Sids::default(),
    };
    let tag_of = |field: Field| {
        let mut tag = Head::Envelope.members().tag(field as usize);
        tag.sid = sids.of(field);
        tag.annotations = header.extra.annotations_of(field.name());
        tag
    };
    let mut tag = HEADS.tag(Head::Envelope as usize);
    (tag.sid, tag.annotations) = (sids.envelope, header.extra.annotations());
    output.node(tag, &mut |output| {
        if let Some(time) = &header.event_time {
            output.leaf(tag_of(Field::EventTime), time)?;
        }
        if let Some(host) = header.host()? {
            output.leaf(tag_of(Field::Hostname), &host)?;
        }
        if let Some(number) = &header.sequence_number {
            output.leaf(tag_of(Field::SequenceNumber), number)?;
        }
        // The message was read without a notification, and is written so.
        if is_absent(notification) {
            return output.kept(&header.extra);
        }
        let contents = match style {
            Style::Envelope => Field::NotificationContents,
            _ => Field::Contents,
        };
        beside_kept(output, header, header.has_rival, |output| {
            output.node(tag_of(contents), &mut |output| {
                output.document(notification)
            })
        })
    })
}

/// The envelope that the notification's set has. `contents` came with the revision 2025-02-24.
fn envelope_of_set(notification: &dyn Root) -> Style {
    let module = schema_of(notification).and_then(|schema| schema.module("ietf-yp-notification"));
    match module.and_then(|module| module.revision()) {
        Some(revision) if revision < "2025-02-24" => Style::Envelope,
        _ => Style::ContentsEnvelope,
    }
}
