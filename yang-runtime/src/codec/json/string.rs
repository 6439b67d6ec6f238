//! JSON strings, in both directions.

use std::borrow::Cow;

use crate::codec::Buffer;
use crate::model::value::scan::run_length;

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
    read_escaped(text, start)
}

#[cold]
fn read_escaped(text: &str, start: usize) -> Result<(Cow<'_, str>, usize), Fault> {
    let (mut value, mut at) = (String::new(), start);
    loop {
        let end = at + plain_length(&text.as_bytes()[at..]);
        value.push_str(&text[at..end]);
        match text.as_bytes().get(end) {
            Some(b'"') => return Ok((Cow::Owned(value), end + 1)),
            Some(b'\\') => {
                let (character, length) =
                    unescape(&text.as_bytes()[end..]).map_err(|fault| (end, fault))?;
                value.push(character);
                at = end + length;
            }
            Some(_) => return Err((end, "a control character in a string must be escaped")),
            None => return Err((start - 1, "this string never ends")),
        }
    }
}

/// The character of the escape at the start of `bytes`, and the escape's length.
fn unescape(bytes: &[u8]) -> Result<(char, usize), &'static str> {
    let unit = |at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        let add = |sum: u32, &digit: &u8| Some(sum * 16 + char::from(digit).to_digit(16)?);
        digits.iter().try_fold(0, add).map(|unit| unit as u16)
    };
    let character = match bytes.get(1) {
        Some(&plain @ (b'"' | b'\\' | b'/')) => char::from(plain),
        Some(b'b') => '\u{8}',
        Some(b'f') => '\u{c}',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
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

/// Appends `text` in quotes.
#[inline]
pub(super) fn write(out: &mut Buffer, text: &str) {
    let mut rest = text.as_bytes();
    out.push(b'"');
    loop {
        let (plain, special) = rest.split_at(plain_length(rest));
        out.extend_from_slice(plain);
        let Some((&byte, after)) = special.split_first() else {
            break;
        };
        match byte {
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', byte]),
            _ => out.extend_from_slice(format!("\\u{byte:04x}").as_bytes()),
        }
        rest = after;
    }
    out.push(b'"');
}
