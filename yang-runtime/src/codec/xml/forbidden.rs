//! Characters that XML allows nowhere, which devices send all the same.
//!
//! A strict read refuses the document. A lenient one puts a noncharacter in the place of each. XML
//! allows those and no YANG type does, so the leaf is kept raw, all else is read, and what is
//! written back is well-formed.

use std::borrow::Cow;
use std::ops::Range;

use super::characters::{is_allowed, reference};
use crate::model::value::first_illegal;
use crate::model::value::scan::first_excluded;
use crate::{Error, ErrorKind, Result};

/// Unicode has 32 noncharacters from here on, one for each control character.
const FIRST_SUBSTITUTE: u32 = 0xfdd0;

/// The control character SUB, which stands for all that is none.
const OTHER: char = '\u{1a}';

/// Refuses those that are written out, in one pass over the whole document. True if it has only
/// characters that a YANG string may have.
pub(super) fn check_document(text: &str) -> Result<bool> {
    let Some((start, _)) = first_illegal(text) else {
        return Ok(true);
    };
    let found = first_excluded(&text[start..], is_allowed);
    found.map_or(Ok(false), |(at, character)| {
        Err(refusal(character, start + at))
    })
}

/// `text` with a substitute for each, written out or as a reference, and the error for the first.
///
/// Fails for one inside a tag, where it would change the meaning of more than a value.
pub(crate) fn substitute_forbidden(text: &str) -> Result<(Cow<'_, str>, Option<Error>)> {
    if first_excluded(text, is_allowed).is_none()
        && memchr::memmem::find(text.as_bytes(), b"&#").is_none()
    {
        return Ok((text.into(), None));
    }
    let (mut written, mut copied, mut first) = (String::new(), 0, None);
    for (place, character, is_in_tag) in occurrences(text) {
        if is_in_tag {
            return Err(refusal(character, place.start));
        }
        first.get_or_insert_with(|| refusal(character, place.start));
        written += &text[copied..place.start];
        let control = if character < ' ' { character } else { OTHER };
        written.extend(char::from_u32(FIRST_SUBSTITUTE + u32::from(control)));
        copied = place.end;
    }
    Ok(match first {
        None => (text.into(), None),
        Some(_) => ((written + &text[copied..]).into(), first),
    })
}

/// A message about a substitute, as one about the character that it stands for.
pub(crate) fn name_originals(reason: &str) -> String {
    (0..32).fold(reason.into(), |reason, control| {
        let substitute = format!("U+{:04X}", FIRST_SUBSTITUTE + control);
        reason.replace(&substitute, &format!("U+{control:04X}"))
    })
}

/// Turns each substitute in UTF-8 into U+FFFD, which any reader takes and which is as long.
pub(crate) fn replace_substitutes(bytes: &mut [u8]) {
    for at in 0..bytes.len() {
        if let [0xef, second @ 0xb7, third @ 0x90..=0xaf, ..] = &mut bytes[at..] {
            (*second, *third) = (0xbf, 0xbd);
        }
    }
}

fn refusal(character: char, at: usize) -> Error {
    let reason = format!("XML cannot hold the character U+{:04X}", character as u32);
    Error::new(ErrorKind::Syntax, reason).at(at)
}

/// Each with its place, and whether that is inside a tag.
fn occurrences(text: &str) -> impl Iterator<Item = (Range<usize>, char, bool)> {
    const WITHOUT_MARKUP: [(&str, &str); 3] = [("<![CDATA[", "]]>"), ("<!--", "-->"), ("<?", "?>")];
    let (mut literal_until, mut is_in_tag, mut quote) = (0, false, None);
    text.char_indices().filter_map(move |(at, mut character)| {
        let (rest, mut length) = (&text[at..], character.len_utf8());
        match character {
            _ if at < literal_until => {}
            '&' => (character, length) = reference(rest).ok()?,
            '<' => match WITHOUT_MARKUP
                .iter()
                .find(|(start, _)| rest.starts_with(start))
            {
                Some((_, end)) => literal_until = at + rest.find(end).unwrap_or(rest.len()),
                None => is_in_tag = true,
            },
            '"' | '\'' if is_in_tag && quote.is_none_or(|open| open == character) => {
                quote = quote.xor(Some(character));
            }
            '>' if quote.is_none() => is_in_tag = false,
            _ => {}
        }
        (!is_allowed(character)).then_some((at..at + length, character, is_in_tag))
    })
}
