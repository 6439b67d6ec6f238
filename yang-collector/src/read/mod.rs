//! Reads a message: its header always, and its payload if the sender has modules.

mod faults;
mod reading;
mod senders;
mod shape;
mod typing;
mod verdict;

use std::panic::{AssertUnwindSafe, catch_unwind};

use reading::settle_style;
pub use reading::{Form, Reading, StateChange};
pub use senders::Senders;
pub use typing::Typed;
pub use verdict::Verdict;
use yang_models::Message;
use yang_models::detect::Detected;
use yang_models::push::TRANSPORTS;
use yang_runtime::{Document, Encoding, Error, ErrorKind, ReadOptions, WriteOptions};

use crate::collector::Collector;
use crate::queue::Received;

/// One thread's reader.
pub struct Reader<'r> {
    senders: &'r Senders,
    collector: &'r Collector,
    /// The payload in JSON, if it did not come so or was typed.
    rewritten: Vec<u8>,
}

impl<'r> Reader<'r> {
    pub fn new(senders: &'r Senders, collector: &'r Collector) -> Self {
        Self {
            senders,
            collector,
            rewritten: Vec::new(),
        }
    }

    pub fn read<'m>(&'m mut self, message: &'m Received) -> Reading<'m> {
        let group = self.senders.group_of(message.source.ip());
        let (collector, rewritten) = (self.collector, &mut self.rewritten);
        rewritten.clear();
        rewritten.shrink_to(1 << 20);
        // A panic in this program's own code must not let one sender stop the collection for all.
        let read = AssertUnwindSafe(move || {
            let for_good = rewritten;
            read(message, group, collector, for_good)
        });
        let mut reading = catch_unwind(read).unwrap_or_else(|_| {
            Reading::faulty(Verdict::Unreadable, "an internal error of the collector")
        });
        reading.has_modules = group.typing.is_some();
        reading
    }
}

fn read<'m>(
    message: &'m Received,
    group: &senders::Group,
    collector: &Collector,
    rewritten: &'m mut Vec<u8>,
) -> Reading<'m> {
    let bytes = &*message.payload;
    let Some(stated) = message.media_type.encoding() else {
        let why = format!(
            "the media type {} has no standard encoding",
            message.media_type
        );
        return Reading::faulty(Verdict::Unreadable, &why);
    };
    if bytes.is_empty() {
        return Reading::faulty(Verdict::Unreadable, "the message is only a header");
    }
    if let (Some(typing), Encoding::Json) = (&group.typing, stated)
        && let Some(typed) =
            shape::of_likely_update(bytes).and_then(|shape| typing.read_as_before(bytes, shape))
        && typed.message.notification.view().schema().name() == "push-update"
    {
        let mut reading = Reading::of_header(&typed.message);
        reading.take_typed(typed, rewritten);
        if reading.form.is_some() {
            reading.payload = rewritten;
            return reading;
        }
        rewritten.clear();
    }
    // This reads the header, and checks the syntax of the data without making a tree of it.
    let skim = |encoding| {
        Message::decode(bytes, group.options(encoding)).map(|read| (read.value, encoding))
    };
    let skimmed = skim(stated).or_else(|error| match Encoding::detect(bytes) {
        detected if detected != stated => skim(detected).map_err(|_| error),
        _ => Err(error),
    });
    let (mut skimmed, encoding) = match skimmed {
        Ok(skimmed) => skimmed,
        Err(error) => return no_notification(bytes, stated, group.options(stated), &error),
    };
    let mut reading = Reading::of_header(&skimmed);
    if let Some(typing) = &group.typing {
        let shape = shape::of(&skimmed.notification, bytes, encoding);
        match typing
            .read_as_before(bytes, shape)
            .map_or_else(|| typing.read_anew(bytes, shape, collector), Ok)
        {
            Ok(typed) => reading.take_typed(typed, rewritten),
            Err((verdict, why)) => reading.mark(verdict, &why),
        }
    }
    if encoding != stated {
        let verdict = if group.typing.is_some() {
            Verdict::Tolerated
        } else {
            Verdict::Unchecked
        };
        reading.mark(
            verdict,
            &format!("the media type says {stated}, but the message is {encoding}"),
        );
    }
    if reading.form.is_none() {
        if let Some(object) = as_sent(bytes, encoding) {
            (reading.form, reading.payload) = (Some(Form::AsSent), object);
            return reading;
        }
        settle_style(&mut skimmed.header);
        rewritten.clear();
        match skimmed.encode(rewritten, &WriteOptions::json().schema(&TRANSPORTS).lossy()) {
            Ok(()) => reading.form = Some(Form::Guessed),
            Err(error) => reading.mark(Verdict::Unreadable, &error.to_string()),
        }
    }
    reading.payload = rewritten;
    reading
}

/// The message as it came, if it is a JSON object in UTF-8. Its syntax has been checked.
fn as_sent(bytes: &[u8], encoding: Encoding) -> Option<&[u8]> {
    let text = bytes
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(bytes)
        .trim_ascii();
    (encoding == Encoding::Json && matches!(text, [b'{', .., b'}'])).then_some(text)
}

fn no_notification<'m>(
    bytes: &'m [u8],
    encoding: Encoding,
    options: &ReadOptions,
    error: &Error,
) -> Reading<'m> {
    let is_broken = matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Limit);
    if is_broken || Detected::read(bytes, options).is_err() {
        return Reading::faulty(Verdict::Unreadable, &error.to_string());
    }
    let mut reading = Reading::faulty(Verdict::Invalid, &error.to_string());
    if let Some(object) = as_sent(bytes, encoding) {
        (reading.form, reading.payload) = (Some(Form::AsSent), object);
    }
    reading
}
