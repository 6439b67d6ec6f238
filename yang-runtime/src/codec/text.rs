//! From the bytes of a file, however it was saved, to text.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use yang_syntax::Quoted;

use crate::{Encoding, Error, ErrorKind, Result};

impl Encoding {
    /// The encoding that a document's first bytes suggest. Empty input is XML.
    ///
    /// ```
    /// use yang_runtime::Encoding;
    ///
    /// assert_eq!(Encoding::detect(b" {}"), Encoding::Json);
    /// assert_eq!(Encoding::detect(b"<rack/>"), Encoding::Xml);
    /// ```
    pub fn detect(bytes: &[u8]) -> Self {
        detect(bytes)
    }

    /// The text of XML or JSON as a read sees it, which is what [`Error::offset`] counts in: UTF-8,
    /// without a byte-order mark.
    ///
    /// ```
    /// use yang_runtime::Encoding;
    ///
    /// assert_eq!(Encoding::Json.text_of(b"\xef\xbb\xbf{}")?, "{}");
    /// assert!(Encoding::Json.text_of(b"\"\xff\"").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not text in a character set that a read takes.
    pub fn text_of(self, bytes: &[u8]) -> Result<Cow<'_, str>> {
        decode_text(bytes, self)
    }
}

/// The encoding of a document, by its first character.
pub(crate) fn detect(bytes: &[u8]) -> Encoding {
    // No text starts with these. They start CBOR's arrays and maps, and its self-description.
    if let [0x80..=0xbf, ..] | [0xd9, 0xd9, 0xf7, ..] = bytes {
        return Encoding::Cbor;
    }
    // This passes over byte-order marks and the other half of UTF-16's units too.
    match bytes.iter().find(|byte| byte.is_ascii_graphic()) {
        Some(b'<') | None => Encoding::Xml,
        Some(_) => Encoding::Json,
    }
}

/// Says so in a syntax error, if `bytes` start like a document in another encoding than `read_as`.
#[cold]
pub(crate) fn name_other_encoding(error: Error, bytes: &[u8], read_as: Encoding) -> Error {
    let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let likely = match text.trim_ascii_start() {
        [b'<', ..] => Encoding::Xml,
        [b'{', ..] => Encoding::Json,
        _ if detect(bytes) == Encoding::Cbor => Encoding::Cbor,
        _ => read_as,
    };
    if likely == read_as || error.kind() != ErrorKind::Syntax {
        return error;
    }
    error.with_reason(|reason| format!("the input looks like {likely}, not {read_as}: {reason}"))
}

/// The text of XML or JSON, without a byte-order mark.
pub(crate) fn decode_text(bytes: &[u8], syntax: Encoding) -> Result<Cow<'_, str>> {
    let (charset, body) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err(fault("the text is in UTF-32; save it as UTF-8"));
        }
        [0xef, 0xbb, 0xbf, body @ ..] => (UTF_8, body),
        [0xff, 0xfe, body @ ..] => (UTF_16LE, body),
        [0xfe, 0xff, body @ ..] => (UTF_16BE, body),
        [_, 0, ..] => (UTF_16LE, bytes),
        [0, ..] => (UTF_16BE, bytes),
        _ => match (syntax == Encoding::Xml)
            .then(|| declared_charset(bytes))
            .flatten()
        {
            None => (UTF_8, bytes),
            // The web's standard takes these names for windows-1252, and XML does not.
            Some(label) if is_latin1(label) => {
                return Ok(encoding_rs::mem::decode_latin1(bytes));
            }
            Some(label) => (charset_named(label)?, bytes),
        },
    };
    if charset == UTF_8 {
        return utf8(body).map(Cow::Borrowed);
    }
    charset
        .decode_without_bom_handling_and_without_replacement(body)
        .ok_or_else(|| fault(format!("the text is not valid {}", charset.name())))
}

pub(crate) fn utf8(bytes: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(bytes).map_err(|invalid| {
        let end = invalid.valid_up_to();
        let reason = format!(
            "the text is not UTF-8 at the byte 0x{:02X}; save it as UTF-8",
            bytes[end]
        );
        fault(reason)
            .at(end)
            .in_text(&String::from_utf8_lossy(&bytes[..end]))
    })
}

/// XML that should be UTF-8, with the control character SUB for each byte that is not. `None` if it
/// is meant to be in another charset.
pub(crate) fn substitute_stray_bytes(bytes: &[u8]) -> Option<String> {
    let body = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let charset = declared_charset(bytes).map_or(Some(UTF_8), |label| charset_named(label).ok());
    if charset != Some(UTF_8) || !matches!(body.trim_ascii_start(), [b'<', 1..=0xff, ..]) {
        return None;
    }
    let mut text = String::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|_| '\u{1a}'));
    }
    Some(text)
}

fn is_latin1(label: &[u8]) -> bool {
    let names = ["iso-8859-1", "iso8859-1", "iso_8859-1", "latin1", "l1"];
    names
        .iter()
        .any(|name| label.eq_ignore_ascii_case(name.as_bytes()))
}

fn charset_named(label: &[u8]) -> Result<&'static encoding_rs::Encoding> {
    match encoding_rs::Encoding::for_label_no_replacement(label) {
        // The declaration was just read as single bytes, so the file has been converted since.
        Some(charset) if charset == UTF_16LE || charset == UTF_16BE => Ok(UTF_8),
        // UTF-8 is ASCII too, and refuses what a guess at a code page would misread.
        Some(_) if label.to_ascii_lowercase().ends_with(b"ascii") => Ok(UTF_8),
        Some(charset) => Ok(charset),
        None => {
            let label = String::from_utf8_lossy(label);
            Err(fault(format!(
                "the declared encoding {} is unknown",
                Quoted(&label)
            )))
        }
    }
}

/// The value of `encoding` in an XML declaration.
fn declared_charset(bytes: &[u8]) -> Option<&[u8]> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    declaration
        .first()
        .filter(|byte| byte.is_ascii_whitespace())?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let name = memchr::memmem::find(declaration, b"encoding")?;
    declaration[name..]
        .split(|byte| matches!(byte, b'"' | b'\''))
        .nth(1)
}

fn fault(reason: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, reason)
}
