//! Characters that XML allows nowhere, which devices send all the same.
//!
//! A strict read refuses the document. A lenient one lets them pass, so that each costs only the
//! leaf that it is in. That leaf is kept raw, so writing has to look for them again.

use std::borrow::Cow;
use std::ops::Range;

use super::characters::{is_allowed, reference};
use crate::{Error, ErrorKind, Result};

/// What a writer does with such a character in what was kept raw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Forbidden {
    Refuse,
    /// With U+FFFD.
    Replace,
    /// The bytes are only read again by this crate.
    Keep,
}

impl Forbidden {
    pub(super) fn apply(self, text: &str) -> Result<Cow<'_, str>> {
        if self == Self::Keep {
            return Ok(text.into());
        }
        let (mut written, mut copied) = (String::new(), 0);
        for (place, character) in occurrences(text) {
            if self == Self::Refuse {
                let reason = format!("{}; `WriteOptions::lossy` replaces it", reason(character));
                return Err(Error::unwritable(reason));
            }
            written.extend([&text[copied..place.start], "\u{fffd}"]);
            copied = place.end;
        }
        Ok(match copied {
            0 => text.into(),
            _ => (written + &text[copied..]).into(),
        })
    }
}

/// The error for the first such character, written out or as a reference.
pub(crate) fn first_forbidden(text: &str) -> Option<Error> {
    let (place, character) = occurrences(text).next()?;
    Some(Error::new(ErrorKind::Syntax, reason(character)).at(place.start))
}

/// Refuses those that are written out, in one pass over the whole document.
pub(super) fn check_document(text: &str) -> Result<()> {
    match may_have_forbidden(text).then(|| first_forbidden(text)) {
        Some(Some(error)) => Err(error),
        _ => Ok(()),
    }
}

fn reason(character: char) -> String {
    format!("XML cannot hold the character U+{:04X}", character as u32)
}

/// Compiles to vector instructions, unlike a search that stops.
fn may_have_forbidden(text: &str) -> bool {
    let is_suspect = |byte: u8| {
        (byte < 0x20) & (byte != b'\n') & (byte != b'\t') & (byte != b'\r') | (byte == 0xef)
    };
    (text.bytes()).fold(false, |found, byte| found | is_suspect(byte))
}

fn occurrences(text: &str) -> impl Iterator<Item = (Range<usize>, char)> {
    const WITHOUT_REFERENCES: [(&str, &str); 3] =
        [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];
    let is_suspect =
        may_have_forbidden(text) || memchr::memmem::find(text.as_bytes(), b"&#").is_some();
    let text = if is_suspect { text } else { "" };
    let mut literal_until = 0;
    text.char_indices().filter_map(move |(at, character)| {
        let rest = &text[at..];
        let (character, length) = match character {
            '&' if at >= literal_until => reference(rest).ok()?,
            '<' if at >= literal_until => {
                let (_, end) =
                    (WITHOUT_REFERENCES.iter()).find(|(start, _)| rest.starts_with(start))?;
                literal_until = at + rest.find(end).unwrap_or(rest.len());
                return None;
            }
            _ => (character, character.len_utf8()),
        };
        (!is_allowed(character)).then_some((at..at + length, character))
    })
}
