//! Reads any header, and the notification in the same pass.

use yang_runtime::__private::frame::{Input, select_nothing};
use yang_runtime::__private::{Root, has_offset};
use yang_runtime::{Encoding, Error, ErrorKind, RawNode, Result, WarningKind};

use super::names::{Field, HEADS, Head, Sids};
use super::{Header, Style};
use crate::framed::{missing, repeated};
use crate::ietf_inet_types::Host;

struct Reading<'m> {
    header: &'m mut Header,
    notification: &'m mut dyn Root,
    has_header: bool,
    has_notification: bool,
    /// Whether the event time, hostname and sequence number were there.
    seen: [bool; 3],
}

/// Children that are not the header's and not of `N`, each with whether it can be a notification.
type Strangers = Vec<(RawNode, bool)>;

pub(super) fn message(
    input: &mut dyn Input,
    header: &mut Header,
    notification: &mut dyn Root,
) -> Result<()> {
    let mut reading = Reading {
        header,
        notification,
        has_header: false,
        has_notification: false,
        seen: [false; 3],
    };
    let mut strangers = Strangers::new();
    input.children(&HEADS, &mut |input, index| {
        reading.outermost(input, index, &mut strangers)
    })?;
    if !reading.has_header {
        reading.header.style = Style::Bare;
        if !reading.has_notification && !strangers.iter().any(|it| it.1) {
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
        let named = named.or_else(|| Sids::is_envelope(input).then_some(Head::Envelope));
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
        self.members(input, head)
    }

    fn members(&mut self, input: &mut dyn Input, head: Head) -> Result<()> {
        input.annotations(&mut self.header.extra, "")?;
        let mut strangers = Strangers::new();
        input.children(head.members(), &mut |input, index| match index
            .map(|it| Field::ALL[it])
            .or_else(|| Field::of_sid(input))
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
        // Those of other modules can be anything, so the value must look like the member's too.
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
        let Header { style, extra, .. } = self.header;
        let seen = self.seen.get_mut(field as usize);
        if std::mem::replace(seen.unwrap_or(&mut self.has_notification), true) {
            return repeated(input, extra);
        }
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
        Ok(is_it)
    }

    fn stranger(&self, input: &mut dyn Input, strangers: &mut Strangers) -> Result<()> {
        let is_candidate =
            !self.has_notification && !input.local_name().starts_with('@') && input.holds_nodes();
        strangers.push((input.raw()?, is_candidate));
        Ok(())
    }

    /// Takes the last stranger that can be one for the notification, if none was found, and
    /// refuses the others.
    fn settle(&mut self, input: &mut dyn Input, mut strangers: Strangers) -> Result<()> {
        if !std::mem::replace(&mut self.has_notification, true) {
            match strangers.iter().rposition(|it| it.1) {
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
