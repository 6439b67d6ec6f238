//! The telemetry message. It is written as text around the payload, so that no tree is built.

use std::cell::RefCell;
use std::io::Write;
use std::net::SocketAddr;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::PAD;
use yang_runtime::DateAndTime;

use crate::queue::Received;
use crate::read::Reading;
use crate::subscriptions::{MEMBER, Terms};

/// The labels that say what came.
pub const MEDIA_TYPE: &str = "media-type";
pub const PUBLISHER_ID: &str = "publisher-id";
pub const MESSAGE_ID: &str = "message-id";
pub const ORIGINAL: &str = "original-base64";

const MANIFEST: &str = concat!(
    r#"},"data-collection-manifest":{"name":"yang-collector","software-version":""#,
    env!("CARGO_PKG_VERSION"),
    r#""},"#
);
/// The last second that a `date-and-time` has.
const LATEST: u64 = 253_402_300_799;

/// Appends the telemetry message for the one that is number `serial` from 0, without a line feed.
pub fn write(
    out: &mut Vec<u8>,
    message: &Received,
    reading: &Reading<'_>,
    terms: Option<&Terms>,
    serial: u64,
) {
    let mut line = Line(out);
    line.text(r#"{"ietf-telemetry-message:message":{"telemetry-message-metadata":{"#);
    line.metadata(message, reading, serial);
    if let Some(terms) = terms {
        line.texts([",\"", MEMBER, "\":"])
            .json(terms.json.as_bytes());
    }
    line.text(MANIFEST)
        .text(r#""network-operator-metadata":{"labels":["#);
    line.labels(message, reading);
    line.text("]}");
    if reading.form.is_some() {
        line.text(r#","payload":"#).json(reading.payload);
    }
    line.text("}}");
}

struct Line<'l>(&'l mut Vec<u8>);

impl Line<'_> {
    fn metadata(&mut self, message: &Received, reading: &Reading<'_>, serial: u64) {
        // RFC 6991, which the message's module refers to, demands the offset.
        let has_offset =
            |time: &&str| time.ends_with('Z') || time.rfind(['+', '-']) > time.find('T');
        if let Some(time) = reading
            .event_time
            .as_ref()
            .map(DateAndTime::as_str)
            .filter(has_offset)
        {
            self.texts([r#""node-export-timestamp":""#, time, "\","]);
        }
        self.text(r#""collection-timestamp":""#).time(message.time);
        self.text(r#"","notification-event":"log","sequence-number":"#);
        self.number((serial + 1) as u32)
            .text(r#","session-protocol":"yang-push""#);
        self.address("export", message.source, true);
        if let Some(own) = message.destination {
            self.address("collection", own, !own.ip().is_unspecified());
        }
    }

    fn address(&mut self, role: &str, address: SocketAddr, has_host: bool) {
        if has_host {
            self.texts([",\"", role, "-address\":\""])
                .display(address.ip())
                .text("\"");
        }
        self.texts([",\"", role, "-port\":"]).number(address.port());
    }

    fn labels(&mut self, message: &Received, reading: &Reading<'_>) {
        self.texts([
            r#"{"name":"verdict","string-value":""#,
            reading.verdict.name(),
            "\"}",
        ]);
        if let Some(form) = reading.form {
            self.label("payload-form", "string")
                .text(form.name())
                .text("\"}");
        }
        self.label(MEDIA_TYPE, "string")
            .display(message.media_type)
            .text("\"}");
        self.label(PUBLISHER_ID, "number")
            .number(message.publisher_id)
            .text("\"}");
        self.label(MESSAGE_ID, "number")
            .number(message.message_id)
            .text("\"}");
        if reading.warning_count > 0 {
            self.label("warnings", "number")
                .number(reading.warning_count)
                .text("\"}");
        }
        for (warning, number) in reading.warnings.iter().zip(1..) {
            self.text(r#",{"name":"warning-"#)
                .number::<u8>(number)
                .text(r#"","string-value":"#);
            // To write a string to memory cannot fail.
            let _ = serde_json::to_writer(&mut self.0, warning);
            self.text("}");
        }
        if reading.needs_original() {
            self.label(ORIGINAL, "string")
                .base64(&message.payload)
                .text("\"}");
        }
    }

    /// Goes as far as the quote that opens the value.
    fn label(&mut self, name: &str, kind: &str) -> &mut Self {
        self.texts([r#",{"name":""#, name, "\",\"", kind, "-value\":\""])
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    fn texts<const N: usize>(&mut self, texts: [&str; N]) -> &mut Self {
        texts.into_iter().fold(self, Self::text)
    }

    fn number<N: itoa::Integer>(&mut self, number: N) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    fn display(&mut self, value: impl std::fmt::Display) -> &mut Self {
        let _ = write!(self.0, "{value}");
        self
    }

    fn time(&mut self, time: Duration) {
        thread_local! {
            /// The second that was last formatted, with its text. Formatting a time is slow beside
            /// all else here.
            static LAST: RefCell<(Option<u64>, String)> = RefCell::default();
        }
        let second = time.as_secs().min(LATEST);
        LAST.with_borrow_mut(|(last, text)| {
            if last.replace(second) != Some(second)
                && let Ok(whole) = DateAndTime::from_unix_nanos(i128::from(second) * 1_000_000_000)
            {
                *text = whole.as_str().trim_end_matches('Z').into();
            }
            self.text(text);
        });
        let mut digits = itoa::Buffer::new();
        let fraction =
            digits.format(1_000_000_000 + time.subsec_nanos())[1..].trim_end_matches('0');
        self.texts([if fraction.is_empty() { "" } else { "." }, fraction, "Z"]);
    }

    fn base64(&mut self, bytes: &[u8]) -> &mut Self {
        let start = self.0.len();
        self.0.resize(start + bytes.len().div_ceil(3) * 4, 0);
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        let engine = base64::engine::Simd::standard(PAD);
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let engine = base64::engine::GeneralPurpose::new(&base64::alphabet::STANDARD, PAD);
        let _ = engine.encode_slice(bytes, &mut self.0[start..]);
        self
    }

    /// Appends well-formed JSON on one line. Line feeds stand only between its tokens, and
    /// Unicode's further line breaks only in its strings.
    fn json(&mut self, mut json: &[u8]) {
        let is_ascii = json.is_ascii();
        let next_break = |rest: &[u8]| match is_ascii {
            true => memchr::memchr2(b'\n', b'\r', rest),
            false => rest.iter().position(|byte| b"\n\r\xc2\xe2".contains(byte)),
        };
        while let Some(index) = next_break(json) {
            let (written, length): (&[u8], _) = match json[index..] {
                [b'\n' | b'\r', ..] => (b" ", 1),
                [0xc2, 0x85, ..] => (br"\u0085", 2),
                [0xe2, 0x80, 0xa8, ..] => (br"\u2028", 3),
                [0xe2, 0x80, 0xa9, ..] => (br"\u2029", 3),
                _ => (&json[index..=index], 1),
            };
            self.0.extend_from_slice(&json[..index]);
            self.0.extend_from_slice(written);
            json = &json[index + length..];
        }
        self.0.extend_from_slice(json);
    }
}
