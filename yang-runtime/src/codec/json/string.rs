//! JSON strings, in both directions.

use std::borrow::Cow;
use std::ops::Range;

use crate::codec::Buffer;
use crate::codec::escape::{self, Syntax, escapes};
use crate::model::value::scan::{HIGH_LEAD, part, run_length, suspect_bits};
use crate::model::value::{Characters, is_legal};

/// The index of the first quote, backslash or control character, or else the length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain_length(bytes: &[u8]) -> usize {
    run_length::<false, 2>(bytes, *b"\"\\")
}

/// Like [`plain_length`], but it stops outside ASCII too.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ascii_length(bytes: &[u8]) -> usize {
    run_length::<true, 2>(bytes, *b"\"\\")
}

/// Where a string is broken, and how.
type Fault = (usize, &'static str);

/// Reads the string whose content starts at `start`. Gives it and the index after its quote.
#[inline]
pub(super) fn read(text: &str, start: usize) -> Result<(Cow<'_, str>, usize), Fault> {
    let end = start + plain_length(&text.as_bytes()[start..]);
    if text.as_bytes().get(end) == Some(&b'"') {
        return Ok((Cow::Borrowed(&text[start..end]), end + 1));
    }
    let mut value = String::new();
    let end = read_rest(text, start..end, &mut value)?.end;
    Ok((Cow::Owned(value), end))
}

/// A string that was read.
pub(super) struct Content<'s> {
    pub(super) text: &'s str,
    pub(super) characters: Characters,
    /// The index after its quote.
    pub(super) end: usize,
}

/// Reads the string whose content starts with the bytes at `plain`, which have no escape and count
/// as legal. If it has escapes, `scratch` holds it.
#[inline(never)]
pub(super) fn read_rest<'s>(
    text: &'s str,
    plain: Range<usize>,
    scratch: &'s mut String,
) -> Result<Content<'s>, Fault> {
    let (bytes, start) = (text.as_bytes(), plain.start);
    let (mut copied, mut is_all_legal) = (start, true);
    // A bit for each byte from `window` on that has yet to be looked at.
    let stops_from = |window: usize| u64::from(suspect_bits(&bytes[window..], *b"\"\\"));
    let (mut window, mut stops) = (plain.end, stops_from(plain.end));
    scratch.clear();
    let end = loop {
        while stops == 0 {
            window = copied.max(window + 32);
            stops = stops_from(window);
        }
        let at = window + stops.trailing_zeros() as usize;
        match bytes.get(at) {
            Some(b'"') => break at,
            Some(b'\\') => {
                scratch.push_str(part(text, copied, at).unwrap_or_default());
                copied = at
                    + match bytes
                        .get(at + 1)
                        .map(|&letter| USUAL_ESCAPES[usize::from(letter)])
                    {
                        Some(ascii @ 1..0x80) => {
                            scratch.push(char::from(ascii));
                            2
                        }
                        _ => {
                            let (character, length) =
                                unescape(&bytes[at..]).map_err(|fault| (at, fault))?;
                            is_all_legal &= is_legal(character);
                            scratch.push(character);
                            length
                        }
                    };
                stops &= u64::MAX << (copied - window);
            }
            Some(HIGH_LEAD..) => {
                is_all_legal &= text[at..].starts_with(is_legal);
                stops &= stops - 1;
            }
            Some(_) => return Err((at, "a control character in a string must be escaped")),
            None => return Err((start - 1, "this string never ends")),
        }
    };
    let mut content = part(text, copied, end).unwrap_or_default();
    if copied > start {
        scratch.push_str(content);
        content = scratch;
    }
    Ok(Content {
        text: content,
        characters: if is_all_legal {
            Characters::Legal
        } else {
            Characters::Unchecked
        },
        end: end + 1,
    })
}

/// What each byte after a backslash stands for, if that is one legal character. Otherwise 0.
const USUAL_ESCAPES: [u8; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    let (letters, meanings) = (b"\"\\/nrt", b"\"\\/\n\r\t");
    while index < letters.len() {
        table[letters[index] as usize] = meanings[index];
        index += 1;
    }
    table
};

/// The character of the escape at the start of `bytes`, and the escape's length.
/// It is none of the usual ones.
fn unescape(bytes: &[u8]) -> Result<(char, usize), &'static str> {
    let unit = |at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        let add = |sum: u32, &digit: &u8| Some(sum * 16 + char::from(digit).to_digit(16)?);
        digits.iter().try_fold(0, add).map(|unit| unit as u16)
    };
    let character = match bytes.get(1) {
        Some(b'b') => '\u{8}',
        Some(b'f') => '\u{c}',
        Some(b'u') => {
            let first = unit(0).ok_or("\\u needs four hex digits")?;
            return match char::decode_utf16(std::iter::once(first).chain(unit(6))).next() {
                Some(Ok(character)) => Ok((character, 6 * character.len_utf16())),
                _ => Err("this escape is half of a surrogate pair"),
            };
        }
        _ => return Err("JSON has no such escape"),
    };
    Ok((character, 2))
}

pub(super) struct Json;

impl Syntax for Json {
    const SPECIAL: &[u8] = b"\"\\";
    const ESCAPES: &[[u8; 8]; 256] = &escapes(&[
        (b'"', "\\\""),
        (b'\\', "\\\\"),
        (b'\n', "\\n"),
        (b'\r', "\\r"),
        (b'\t', "\\t"),
    ]);
}

/// Appends a member's name with its colon. A kept name may have any character.
pub(super) fn write_name(out: &mut Buffer, mut name: &str) {
    out.push(b'"');
    while let Err(at) = escape::write::<Json, 0, 2>(out, [], name, *b"\":") {
        let mut rest = name[at..].chars();
        let text = match rest.next().unwrap_or_default() {
            control @ ..' ' => format!("\\u{:04x}", u32::from(control)),
            other => other.into(),
        };
        out.extend_from_slice(text.as_bytes());
        name = rest.as_str();
    }
}
