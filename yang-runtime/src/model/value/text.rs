//! Strings.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use compact_str::CompactString;

use super::leaf::builtin;
use super::scan::{first_excluded, run_length};
use super::{Scalar, Value, ValueRef, from_text};
use crate::model::schema::{Builtin, Type};

/// The string inside a typedef. It holds up to 24 bytes without allocating.
///
/// ```
/// use yang_runtime::Text;
///
/// let text = Text::from("eth0");
/// assert!(text == "eth0" && text.starts_with("eth"));
/// assert!("a\0b".parse::<Text>().is_err());
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(CompactString);

impl Text {
    /// The text.
    ///
    /// ```
    /// use yang_runtime::Text;
    ///
    /// assert_eq!(Text::from("eth0").as_str(), "eth0");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

builtin!(Text, String, Text::default(), |own| ValueRef::String(own), Value::String(text) => Some(Text::from(&*text)));

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl From<&str> for Text {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(text: &str) -> Self {
        Self(CompactString::new(text))
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.0.into()
    }
}

/// Unlike `From`, this refuses the characters that no YANG string may have, such as NUL.
impl FromStr for Text {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        from_text(text)
    }
}

impl PartialEq<str> for Text {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

/// What a scan has found out about the characters of a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Characters {
    /// Printable ASCII.
    Ascii,
    /// Only those that a string may have.
    Legal,
    Unchecked,
}

/// Whether it is printable ASCII, and too short for the wider scan of [`first_illegal`] to pay.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_short_ascii(text: &str) -> bool {
    text.len() < 64 && run_length::<true, 0>(text.as_bytes(), []) == text.len()
}

/// The first character that RFC 7950 section 9.4 keeps out of strings: a C0 control other than
/// tab, line feed and carriage return, or a noncharacter.
#[inline]
pub(crate) fn illegal_character(text: &str) -> Option<char> {
    if is_short_ascii(text) {
        return None;
    }
    first_illegal(text).map(|(_, character)| character)
}

/// The same, with its index.
#[inline(never)]
pub(crate) fn first_illegal(text: &str) -> Option<(usize, char)> {
    first_excluded(text, is_legal)
}

#[inline]
pub(crate) fn is_legal(character: char) -> bool {
    match u32::from(character) {
        0x09 | 0x0a | 0x0d => true,
        ..0x20 | 0xfdd0..=0xfdef => false,
        code => code & 0xfffe != 0xfffe,
    }
}
