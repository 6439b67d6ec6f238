//! Reads CBOR. A length is only ever compared with the input, never allocated.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::head::{
    ARRAY, BREAK, BYTES, FALSE, MAP, NEGATIVE, NULL, SIMPLE, TAG, TEXT, TRUE, UNSIGNED,
};
use super::tag;
use crate::codec::source::too_deep;
use crate::codec::{Atom, Captured, Extent, Key, PlainKey, Source, Tagged, Token};
use crate::model::schema::{Label, Labels};
use crate::model::value::scan::run_length;
use crate::model::value::{Characters, Decimal, Signed};
use crate::{Encoding, Error, ErrorKind, Result};

pub(crate) struct CborSource<'a> {
    bytes: &'a [u8],
    at: usize,
    has_annotations: bool,
}

/// The items or pairs that are left. `None` until a break.
pub(crate) struct Open(Option<u64>);

/// No leaf nests deeper than a path whose key is a tagged path with a decimal key.
const LEAF_DEPTH: usize = 8;
/// No leaf is an array of more parts.
const LEAF_PARTS: usize = 4096;

impl<'a> CborSource<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        let mut source = Self {
            bytes,
            at: 0,
            has_annotations: false,
        };
        if !matches!(source.head(), Ok((TAG, Some(tag::SELF_DESCRIBED)))) {
            source.at = 0;
        }
        source
    }

    /// What came through serde has annotations in JSON's form, although RFC 9254 has none.
    pub(crate) fn with_annotations(self, has_annotations: bool) -> Self {
        Self {
            has_annotations,
            ..self
        }
    }

    #[cold]
    fn fault(at: usize, reason: &str) -> Error {
        Error::new(ErrorKind::Syntax, reason).at(at)
    }

    #[inline]
    fn take(&mut self, length: u64) -> Result<&'a [u8]> {
        let rest = &self.bytes[self.at..];
        let Some(taken) = usize::try_from(length)
            .ok()
            .and_then(|length| rest.get(..length))
        else {
            return Err(self.cut_short(length));
        };
        self.at += taken.len();
        Ok(taken)
    }

    #[cold]
    fn cut_short(&self, wanted: u64) -> Error {
        let left = self.bytes.len() - self.at;
        Self::fault(
            self.at,
            &format!("the CBOR ends after {left} of {wanted} more bytes"),
        )
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some(&taken) = self.bytes[self.at..].first_chunk() else {
            return Err(self.cut_short(N as u64));
        };
        self.at += N;
        Ok(taken)
    }

    /// The major type and argument of the next item. No argument is an indefinite length.
    #[inline]
    fn head(&mut self) -> Result<(u8, Option<u64>)> {
        let start = self.at;
        let [first] = self.array()?;
        let argument = match (first >> 5, first & 0x1f) {
            (_, small @ ..24) => small.into(),
            (major, 24) => match self.array()? {
                [..32] if major == SIMPLE => {
                    return Err(Self::fault(start, "this is not a CBOR item"));
                }
                [byte] => byte.into(),
            },
            (_, 25) => u16::from_be_bytes(self.array()?).into(),
            (_, 26) => u32::from_be_bytes(self.array()?).into(),
            (_, 27) => u64::from_be_bytes(self.array()?),
            (major @ BYTES..=MAP, 31) => return Ok((major, None)),
            _ => return Err(Self::fault(start, "this is not a CBOR item")),
        };
        Ok((first >> 5, Some(argument)))
    }

    /// The argument of the next item, if it is of this major type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_head(&mut self, major: u8) -> Option<u64> {
        let (first, after) = self.bytes[self.at..].split_first()?;
        let (argument, length) = match first ^ (major << 5) {
            small @ ..24 => (small.into(), 0),
            sized @ 24..28 => {
                let length = 1 << (sized - 24);
                let argument = match after.first_chunk() {
                    Some(word) => u64::from_be_bytes(*word) >> (64 - 8 * length),
                    None => last_argument(after.get(..length)?),
                };
                (argument, length)
            }
            _ => return None,
        };
        self.at += 1 + length;
        Some(argument)
    }

    /// The content of a string of this major type and a definite length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_string(&mut self, major: u8) -> Option<&'a [u8]> {
        let length = usize::try_from(self.plain_head(major)?).ok()?;
        let bytes = self.bytes[self.at..].get(..length)?;
        self.at += length;
        Some(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_integer(&mut self) -> Option<i128> {
        match self.plain_head(UNSIGNED) {
            Some(number) => Some(number.into()),
            None => Some(!i128::from(self.plain_head(NEGATIVE)?)),
        }
    }

    /// The exponent and mantissa of a decimal fraction.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_fraction(&mut self) -> Option<(i128, i128)> {
        const START: [u8; 2] = [TAG << 5 | tag::DECIMAL as u8, ARRAY << 5 | 2];
        self.bytes[self.at..].strip_prefix(&START)?;
        self.at += START.len();
        Some((self.plain_integer()?, self.plain_integer()?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_text(&mut self) -> Option<Atom<'a>> {
        let bytes = self.plain_string(TEXT)?;
        // Whole blocks are scanned faster, and what follows the text does no harm.
        let rest = &self.bytes[self.at - bytes.len()..];
        let blocks = rest
            .get(..bytes.len().next_multiple_of(16))
            .unwrap_or(bytes);
        if bytes.len() >= 64 || run_length::<true, 0>(blocks, []) < bytes.len() {
            let text = simdutf8::basic::from_utf8(bytes).ok()?;
            return Some(Atom::Text(text, Characters::Unchecked));
        }
        // This borrows what is ASCII, in half the time that `str::from_utf8` takes.
        match encoding_rs::mem::decode_latin1(bytes) {
            Cow::Borrowed(text) => Some(Atom::Text(text, Characters::Ascii)),
            Cow::Owned(_) => None,
        }
    }

    #[inline(never)]
    fn known_key(
        &mut self,
        labels: &Labels,
        expected: usize,
        sids: &[Option<i64>],
    ) -> Option<PlainKey> {
        let rest = &self.bytes[self.at..];
        let delta = match rest.first()? >> 5 {
            UNSIGNED => i64::try_from(self.plain_head(UNSIGNED)?).ok()?,
            NEGATIVE => !i64::try_from(self.plain_head(NEGATIVE)?).ok()?,
            _ => match labels.list.get(expected + 1) {
                Some(label) if label.cbor.starts(rest) => {
                    self.at += label.cbor.len();
                    return Some((expected + 1, None));
                }
                _ => return Some((labels.find_canonical(self.plain_string(TEXT)?)?, None)),
            },
        };
        let start = expected.saturating_sub(64);
        let mut near = sids.get(start..)?.iter().take(128);
        let gap = near.position(|sid| *sid == Some(delta))?;
        Some((start + gap, Some(delta)))
    }

    #[inline]
    fn next(&mut self, open: &mut Open) -> bool {
        match &mut open.0 {
            Some(0) => false,
            Some(left) => {
                *left -= 1;
                true
            }
            None => {
                let is_end = self.bytes.get(self.at) == Some(&BREAK);
                self.at += usize::from(is_end);
                !is_end
            }
        }
    }

    #[inline]
    fn text(&mut self, length: Option<u64>) -> Result<Cow<'a, str>> {
        let Some(length) = length else {
            let mut text = String::new();
            while let Some(length) = self.next_chunk(TEXT)? {
                text.push_str(self.definite_text(length)?);
            }
            return Ok(Cow::Owned(text));
        };
        self.definite_text(length).map(Cow::Borrowed)
    }

    #[inline]
    fn definite_text(&mut self, length: u64) -> Result<&'a str> {
        let start = self.at;
        std::str::from_utf8(self.take(length)?)
            .map_err(|_| Self::fault(start, "this text is not UTF-8"))
    }

    fn byte_string(&mut self, length: Option<u64>) -> Result<Cow<'a, [u8]>> {
        let Some(length) = length else {
            let mut bytes = Vec::new();
            while let Some(length) = self.next_chunk(BYTES)? {
                bytes.extend_from_slice(self.take(length)?);
            }
            return Ok(Cow::Owned(bytes));
        };
        self.take(length).map(Cow::Borrowed)
    }

    /// The length of the next chunk of a string of indefinite length.
    fn next_chunk(&mut self, major: u8) -> Result<Option<u64>> {
        let start = self.at;
        if !self.next(&mut Open(None)) {
            return Ok(None);
        }
        match self.head()? {
            (found, Some(length)) if found == major => Ok(Some(length)),
            _ => Err(Self::fault(
                start,
                "this is not a chunk of the string around it",
            )),
        }
    }

    #[inline]
    fn nested_token(&mut self, depth: usize) -> Result<Token<'a>> {
        let start = self.at;
        Ok(match self.head()? {
            (UNSIGNED, Some(number)) => Token::CborInteger(number.into()),
            (NEGATIVE, Some(number)) => Token::CborInteger(-1 - i128::from(number)),
            (TEXT, length) => Token::CborText(self.text(length)?),
            (BYTES, length) => Token::CborBytes(self.byte_string(length)?),
            (SIMPLE, _) => match self.bytes[start] {
                FALSE => Token::Bool(false),
                TRUE => Token::Bool(true),
                NULL => Token::Empty,
                _ => float(&self.bytes[start..self.at]),
            },
            (MAP, _) => Token::Other("a map"),
            (major, argument) => self.compound_token(major, argument, depth)?,
        })
    }

    #[inline(never)]
    fn compound_token(
        &mut self,
        major: u8,
        argument: Option<u64>,
        depth: usize,
    ) -> Result<Token<'a>> {
        let Some(depth) = depth.checked_sub(1) else {
            return Ok(Token::Other("a deeply nested item"));
        };
        if let (TAG, Some(tag)) = (major, argument) {
            return Ok(match self.nested_token(depth)? {
                other @ Token::Other(_) => other,
                inner => Token::CborTag(tag, Box::new(inner)),
            });
        }
        let (mut open, mut parts) = (Open(argument), Vec::new());
        let end = self.at.saturating_add(LEAF_PARTS * 256);
        while self.next(&mut open) {
            let part = self.nested_token(depth)?;
            if matches!(part, Token::Other(_)) || parts.len() == LEAF_PARTS || self.at > end {
                return Ok(Token::Other("an array"));
            }
            parts.push(part);
        }
        Ok(Token::CborArray(parts))
    }

    #[inline(never)]
    fn open_other_node(&mut self) -> Result<Open> {
        let start = self.at;
        let found = match self.head()? {
            (MAP, pairs) => return Ok(Open(pairs)),
            (ARRAY, _) => Token::Other("an array"),
            _ => {
                self.at = start;
                self.token()?
            }
        };
        let reason = format!("expected a map, found {}", found.describe());
        Err(Error::new(ErrorKind::Shape, reason).at(start))
    }

    fn skip(&mut self, depth: usize) -> Result<()> {
        // For each open array or map: what is left, and whether a map's value is due.
        let mut stack = SmallVec::<[(Open, bool, bool); 16]>::new();
        let mut tags = 0;
        loop {
            let start = self.at;
            match self.head()? {
                (ARRAY | MAP | TAG, _) if stack.len() + tags >= depth => {
                    return Err(too_deep(start));
                }
                (TAG, _) => {
                    tags += 1;
                    continue;
                }
                (major @ (ARRAY | MAP), length) => stack.push((Open(length), major == MAP, false)),
                (TEXT, length) => drop(self.text(length)?),
                (BYTES, length) => drop(self.byte_string(length)?),
                _ => {}
            }
            tags = 0;
            loop {
                let Some((open, is_map, value_is_due)) = stack.last_mut() else {
                    return Ok(());
                };
                if std::mem::take(value_is_due) {
                    break;
                }
                if self.next(open) {
                    *value_is_due = *is_map;
                    break;
                }
                stack.pop();
            }
        }
    }
}

/// The float that `item` is, unless it is one of the simple values that no type has.
#[cold]
fn float(item: &[u8]) -> Token<'static> {
    ciborium::from_reader(item).map_or(Token::Other("a simple value"), Token::CborFloat)
}

#[cold]
fn last_argument(bytes: &[u8]) -> u64 {
    (bytes.iter()).fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

impl<'a> Source<'a> for CborSource<'a> {
    const ENCODING: Encoding = Encoding::Cbor;

    type Mark = usize;
    type Open = Open;

    #[inline]
    fn mark(&self) -> usize {
        self.at
    }

    fn rewind(&mut self, mark: usize) {
        self.at = mark;
    }

    fn offset_of(&self, mark: usize) -> usize {
        mark
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(&mut self, _: &Labels) -> Result<Open> {
        match self.plain_head(MAP) {
            Some(pairs) => Ok(Open(Some(pairs))),
            None => self.open_other_node(),
        }
    }

    #[inline]
    fn next_key(&mut self, node: &mut Open, labels: &Labels) -> Result<Key<'a>> {
        if !self.next(node) {
            return Ok(Key::End);
        }
        let start = self.at;
        let key = match self.head()? {
            (UNSIGNED, Some(delta)) => Some(Key::Delta(delta.into())),
            (NEGATIVE, Some(delta)) => Some(Key::Delta(-1 - i128::from(delta))),
            (TEXT, length) => {
                let name = self.text(length)?;
                Some(labels.find_text(&name).map_or(Key::Text(name), Key::Known))
            }
            (TAG, Some(tag::ABSOLUTE_SID)) => match self.head()? {
                (UNSIGNED, sid) => sid.map(Key::Sid),
                _ => None,
            },
            _ => None,
        };
        key.ok_or_else(|| {
            Error::new(ErrorKind::Shape, "a map key must be a name or a SID").at(start)
        })
    }

    #[inline]
    fn open_items(&mut self) -> Result<Option<Open>> {
        if let Some(length) = self.plain_head(ARRAY) {
            return Ok(Some(Open(Some(length))));
        }
        let start = self.at;
        if let (ARRAY, length) = self.head()? {
            return Ok(Some(Open(length)));
        }
        self.at = start;
        Ok(None)
    }

    #[inline]
    fn next_item(&mut self, items: &mut Open) -> Result<bool> {
        Ok(self.next(items))
    }

    #[inline]
    fn token(&mut self) -> Result<Token<'a>> {
        self.nested_token(LEAF_DEPTH)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expected_key(&mut self, node: &mut Open, label: &Label, delta: Option<i64>) -> bool {
        let rest = &self.bytes[self.at..];
        let length = match (delta, rest) {
            _ if node.0 == Some(0) => return false,
            (None, _) if label.cbor.starts(rest) => label.cbor.len(),
            (Some(delta), [small @ ..24, ..]) if delta == i64::from(*small) => 1,
            _ => return false,
        };
        self.at += length;
        if let Some(left) = &mut node.0 {
            *left -= 1;
        }
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_key(
        &mut self,
        node: &mut Open,
        labels: &Labels,
        expected: usize,
        sids: &[Option<i64>],
    ) -> Option<PlainKey> {
        let start = self.at;
        if node.0 == Some(0) {
            return None;
        }
        let found = self.known_key(labels, expected, sids);
        match (found, &mut node.0) {
            (None, _) => self.at = start,
            (Some(_), Some(left)) => *left -= 1,
            (Some(_), None) => {}
        }
        found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_close(&mut self, node: &mut Open) -> bool {
        node.0 == Some(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn atom<'s>(&mut self, _: &Label, _: &'s mut String) -> Option<Tagged<'s>>
    where
        'a: 's,
    {
        let tag = match self.bytes[self.at..] {
            [first, tag, ..] if first == TAG << 5 | 24 => Some(u64::from(tag)),
            _ => None,
        };
        self.at += 2 * usize::from(tag.is_some());
        let first = *self.bytes.get(self.at)?;
        let atom = match first >> 5 {
            TEXT => self.plain_text()?,
            UNSIGNED | NEGATIVE => Atom::Integer(self.plain_integer()?),
            BYTES => Atom::Bytes(self.plain_string(BYTES)?),
            TAG => {
                let (exponent, mantissa) = self.plain_fraction()?;
                Atom::Fraction { exponent, mantissa }
            }
            _ => {
                self.at += 1;
                match first {
                    TRUE | FALSE => Atom::Bool(first == TRUE),
                    NULL => Atom::Empty,
                    _ => return None,
                }
            }
        };
        Some((atom, tag))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, _: &Label, _: bool, signed: bool) -> Option<Signed> {
        let is_negative = signed && self.bytes.get(self.at)? >> 5 == NEGATIVE;
        let argument = self.plain_head(u8::from(is_negative) * NEGATIVE)?;
        let magnitude = argument.checked_add(is_negative.into())?;
        Some(Signed {
            is_negative,
            magnitude,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decimal(&mut self, _: &Label, digits: u8) -> Option<i64> {
        let (exponent, mantissa) = self.plain_fraction()?;
        Some(Decimal::from_parts(mantissa, exponent, digits).ok()?.units)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> usize {
        self.at
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_position(&mut self, position: usize) {
        self.at = position;
    }

    fn capture(&mut self, _: Extent, depth: usize) -> Result<Captured<'a>> {
        let start = self.at;
        self.skip(depth)?;
        Ok(Captured::of(self.bytes, start..self.at))
    }

    fn has_annotation_members(&self) -> bool {
        self.has_annotations
    }

    fn finish(&mut self) -> Result<()> {
        match self.at < self.bytes.len() {
            true => Err(Self::fault(self.at, "more bytes follow the CBOR item")),
            false => Ok(()),
        }
    }
}
