//! XML's classes of characters, and its escapes in both directions.

use crate::codec::Buffer;
use crate::codec::escape::{self, Syntax, escapes};
use crate::model::value::scan::run_length;

#[inline]
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

pub(super) fn is_allowed(character: char) -> bool {
    !matches!(character, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

fn starts_name(character: char) -> bool {
    matches!(u32::from(character),
        0x41..=0x5a | 0x5f | 0x61..=0x7a | 0xc0..=0xd6 | 0xd8..=0xf6 | 0xf8..=0x2ff | 0x370..=0x37d
        | 0x37f..=0x1fff | 0x200c..=0x200d | 0x2070..=0x218f | 0x2c00..=0x2fef | 0x3001..=0xd7ff
        | 0xf900..=0xfdcf | 0xfdf0..=0xfffd | 0x10000..=0xeffff)
}

fn continues_name(character: char) -> bool {
    starts_name(character)
        || matches!(character, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}')
}

/// The length of the name without a colon that `text` starts with.
#[inline]
pub(super) fn name_length(text: &str) -> usize {
    const IN_NAME: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 0x80 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'.');
            byte += 1;
        }
        table
    };
    let is_letter = text.as_bytes().first().is_some_and(u8::is_ascii_alphabetic);
    if !is_letter && !text.starts_with(starts_name) {
        return 0;
    }
    let ascii = text
        .bytes()
        .position(|byte| !IN_NAME[usize::from(byte)])
        .unwrap_or(text.len());
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text
            .find(|character| !continues_name(character))
            .unwrap_or(text.len()),
        _ => ascii,
    }
}

/// Whether `text` is a name without a colon.
pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

/// Like [`reference`], for those that writers use.
#[inline]
pub(super) fn usual_reference(bytes: &[u8]) -> Option<(u8, usize)> {
    match bytes {
        [_, b'a', b'm', b'p', b';', ..] => Some((b'&', 5)),
        [_, b'l', b't', b';', ..] => Some((b'<', 4)),
        [_, b'g', b't', b';', ..] => Some((b'>', 4)),
        [_, b'q', b'u', b'o', b't', b';', ..] => Some((b'"', 6)),
        _ => None,
    }
}

/// The character of the reference that `text` starts with, and the reference's length. A number
/// that is no character gives U+FFFF, which XML does not allow either.
pub(super) fn reference(text: &str) -> Result<(char, usize), &'static str> {
    const UNKNOWN: &str = "`&` must start &amp; &lt; &gt; &quot; &apos; or a character reference";
    if let Some((ascii, length)) = usual_reference(text.as_bytes()) {
        return Ok((ascii.into(), length));
    }
    let inside = text[1..]
        .bytes()
        .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'#')
        .count();
    if text.as_bytes().get(inside + 1) != Some(&b';') {
        return Err(UNKNOWN);
    }
    let character = match &text[1..=inside] {
        "apos" => '\'',
        name => {
            let digits = name.strip_prefix('#').ok_or(UNKNOWN)?;
            let (digits, radix) = digits
                .strip_prefix('x')
                .map_or((digits, 10), |hex| (hex, 16));
            let code = u32::from_str_radix(digits, radix);
            let code = code.map_err(|_| "XML cannot hold this character")?;
            char::from_u32(code).unwrap_or('\u{ffff}')
        }
    };
    Ok((character, inside + 2))
}

struct ElementText;

impl Syntax for ElementText {
    const SPECIAL: &[u8] = b"<>&";
    const ESCAPES: &[[u8; 8]; 256] = &escapes(&[
        (b'<', "&lt;"),
        (b'>', "&gt;"),
        (b'&', "&amp;"),
        (b'\r', "&#13;"),
        (b'\n', "\n"),
        (b'\t', "\t"),
    ]);
}

/// Appends an element's text, so that a parser gives the same back. At a character that no string
/// may have, it stops and gives its index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_text(out: &mut Buffer, text: &str) -> Result<(), usize> {
    escape::write::<ElementText, 0, 0>(out, [], text, [])
}

/// Appends `="text"`.
pub(crate) fn write_attribute_value(out: &mut Buffer, text: &str) {
    out.extend_from_slice(b"=\"");
    let (plain, rest) = text.split_at(run_length::<false, 4>(text.as_bytes(), *b"<>&\""));
    out.extend_from_slice(plain.as_bytes());
    if !rest.is_empty() {
        escape_attribute(out, rest);
    }
    out.push(b'"');
}

/// Appends ` xmlns="namespace"` or ` xmlns:prefix="namespace"`.
pub(crate) fn declare_namespace(out: &mut Buffer, prefix: &str, namespace: &str) {
    out.extend_from_slice(if prefix.is_empty() {
        b" xmlns"
    } else {
        b" xmlns:"
    });
    out.extend_from_slice(prefix.as_bytes());
    write_attribute_value(out, namespace);
}

#[cold]
fn escape_attribute(out: &mut Buffer, text: &str) {
    let mut rest = text.as_bytes();
    while let Some(at) = rest.iter().position(|byte| b"<>&\"\t\n\r".contains(byte)) {
        out.extend_from_slice(&rest[..at]);
        out.extend_from_slice(match rest[at] {
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            b'&' => b"&amp;",
            b'"' => b"&quot;",
            b'\t' => b"&#9;",
            b'\n' => b"&#10;",
            _ => b"&#13;",
        });
        rest = &rest[at + 1..];
    }
    out.extend_from_slice(rest);
}
