//! Type `binary`.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::leaf::builtin;
use super::lexical::is_space;
use super::{Reject, Scalar, Value, ValueRef, from_text};
use crate::model::schema::{Builtin, Type};

/// Bytes. They print and parse as base64.
///
/// ```
/// use yang_runtime::Binary;
///
/// let bytes: Binary = "eWFuZw==".parse()?;
/// assert_eq!(bytes.as_slice(), b"yang");
/// assert_eq!(Binary::from([0xff]).to_string(), "/w==");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binary(pub Vec<u8>);

builtin!(Binary, Binary, Binary::default(), |own| ValueRef::Binary(own), Value::Binary(bytes) => Some(Binary(bytes.into_owned())));

pub(crate) fn encode(bytes: &[u8]) -> String {
    STANDARD.encode(bytes)
}

pub(crate) fn append_base64(bytes: &[u8], text: &mut String) {
    STANDARD.encode_string(bytes, text);
}

/// Writes `bytes` as base64 into the `room` that it asks for. Gives the length.
pub(crate) fn write_base64<'r>(bytes: &[u8], room: impl FnOnce(usize) -> &'r mut [u8]) -> usize {
    let written = STANDARD.encode_slice(bytes, room(bytes.len().div_ceil(3) * 4));
    written.expect("three bytes take four characters")
}

/// With `folded`, white space inside is skipped: certificates in XML come in lines.
pub(super) fn decode(text: &str, folded: bool) -> Result<Vec<u8>, Reject> {
    let decoded = match STANDARD.decode(text) {
        Err(_) if folded && text.contains(is_space) => STANDARD.decode(text.replace(is_space, "")),
        decoded => decoded,
    };
    decoded.map_err(Reject::NotBase64)
}

impl Deref for Binary {
    type Target = Vec<u8>;

    fn deref(&self) -> &Vec<u8> {
        &self.0
    }
}

impl DerefMut for Binary {
    fn deref_mut(&mut self) -> &mut Vec<u8> {
        &mut self.0
    }
}

impl AsRef<[u8]> for Binary {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl From<Vec<u8>> for Binary {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<&[u8]> for Binary {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

impl<const N: usize> From<[u8; N]> for Binary {
    fn from(bytes: [u8; N]) -> Self {
        Self(bytes.into())
    }
}

impl FromIterator<u8> for Binary {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        Self(Vec::from_iter(bytes))
    }
}

impl From<Binary> for Vec<u8> {
    fn from(bytes: Binary) -> Self {
        bytes.0
    }
}

impl FromStr for Binary {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        from_text(text)
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&encode(self))
    }
}

impl fmt::Debug for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Binary({self})")
    }
}
