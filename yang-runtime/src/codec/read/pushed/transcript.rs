//! Writes down what serde pushes as JSON or CBOR, for a reader that must keep it or go back in it.

use std::io::Write;

use serde::de::{self, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess};

use super::receiver::{Receive, Receiver, Simple};
use crate::codec::cbor::head::{ARRAY, BYTES, MAP, TAG, TEXT, UNSIGNED};
use crate::model::value::scan::run_length;
use crate::{Binary, ReadOptions};

/// The variant in which ciborium puts a tag and its item. Other formats have it as a map's one key.
const TAGGED: &str = "@@TAGGED@@";
/// The one key of the map that the crate `toml` makes of a date and time, as JSON.
const TOML_TIME: &[u8] = b"\"$__toml_private_datetime\":";

/// In JSON each value ends with a comma, which the next closing bracket replaces.
pub(super) struct Transcript {
    bytes: Vec<u8>,
    is_json: bool,
    depth_left: usize,
    max_size: usize,
}

impl Transcript {
    #[inline]
    pub(super) fn new(is_json: bool, options: &ReadOptions) -> Self {
        Self {
            bytes: Vec::new(),
            is_json,
            // The reader has the exact limit. This one keeps the stack safe.
            depth_left: options.max_depth + 1,
            max_size: options.max_size,
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.bytes.len() - usize::from(self.is_json)]
    }

    /// Starts a map or array, and gives its place.
    pub(super) fn open(&mut self, major: u8) -> usize {
        self.bytes.push(match (self.is_json, major) {
            (true, MAP) => b'{',
            (true, _) => b'[',
            (false, _) => major << 5,
        });
        self.bytes.len() - 1
    }

    /// Ends the one at `start`, which has `count` members or items.
    pub(super) fn close(&mut self, start: usize, count: usize) {
        let opener = self.bytes[start];
        if self.is_json {
            self.bytes
                .truncate(self.bytes.len() - usize::from(count > 0));
            self.bytes
                .extend([if opener == b'{' { b'}' } else { b']' }, b',']);
        } else if count < 24 {
            self.bytes[start] |= count as u8;
        } else {
            let mut head = Vec::new();
            cbor(Simple::Integer(count as i128), &mut head);
            head[0] |= opener;
            self.bytes.splice(start..=start, head);
        }
    }

    /// Makes the value that was written last a key.
    pub(super) fn end_key(&mut self) {
        if !self.is_json {
            return;
        }
        self.bytes.pop();
        // YAML has numbers and booleans as keys too.
        if self.bytes.last().is_some_and(u8::is_ascii_alphanumeric) {
            let before = self
                .bytes
                .iter()
                .rposition(|byte| matches!(byte, b'{' | b','));
            self.bytes.insert(before.map_or(0, |at| at + 1), b'"');
            self.bytes.push(b'"');
        }
        self.bytes.push(b':');
    }

    fn write(&mut self, value: Simple<'_>) -> Result<(), &'static str> {
        match self.is_json {
            true => json(value, &mut self.bytes)?,
            false => cbor(value, &mut self.bytes),
        }
        self.check_size()
    }

    fn check_size(&self) -> Result<(), &'static str> {
        match self.bytes().len() > self.max_size {
            true => Err("the input is larger than `ReadOptions::max_size`"),
            false => Ok(()),
        }
    }

    fn enter(&mut self, major: u8) -> Result<usize, &'static str> {
        const TOO_DEEP: &str = "the data nests deeper than `ReadOptions::max_depth`";
        self.depth_left = self.depth_left.checked_sub(1).ok_or(TOO_DEEP)?;
        Ok(self.open(major))
    }

    fn leave(&mut self, start: usize, count: usize) -> Result<(), &'static str> {
        self.depth_left += 1;
        self.close(start, count);
        self.check_size()
    }

    /// Ends the map at `start`, which may stand for a value that serde has no kind for.
    fn leave_map(&mut self, start: usize, count: usize) -> Result<(), &'static str> {
        let content = &self.bytes[start + 1..];
        if count == 1 && self.is_json && content.starts_with(TOML_TIME) {
            self.depth_left += 1;
            self.bytes.drain(start..=start + TOML_TIME.len());
            return Ok(());
        }
        let is_tag = matches!(content, [head, name @ ..] if !self.is_json
            && *head == TEXT << 5 | TAGGED.len() as u8
            && name.starts_with(TAGGED.as_bytes()));
        if count == 1 && is_tag {
            self.depth_left += 1;
            self.bytes.drain(start..start + 2 + TAGGED.len());
            return self.make_tag(start);
        }
        self.leave(start, count)
    }

    /// Turns the array of a number and an item at `start` into that item with that tag.
    fn make_tag(&mut self, start: usize) -> Result<(), &'static str> {
        match self.bytes[start..] {
            [head, number, ..] if head == ARRAY << 5 | 2 && number >> 5 == UNSIGNED => {
                self.bytes.remove(start);
                self.bytes[start] |= TAG << 5;
                Ok(())
            }
            _ => Err("a tag must be a number and an item"),
        }
    }
}

fn json(value: Simple<'_>, out: &mut Vec<u8>) -> Result<(), &'static str> {
    match value {
        Simple::Null => out.extend_from_slice(b"null"),
        Simple::Bool(flag) => out.extend_from_slice(if flag { b"true" } else { b"false" }),
        Simple::Integer(number) => {
            out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes())
        }
        Simple::Float(number) if !number.is_finite() => {
            return Err("YANG data has no infinite number, and no NaN");
        }
        // A decimal64 has no exponent.
        Simple::Float(number) if (1e-18..1.0).contains(&number.abs()) => {
            drop(write!(out, "{number}"))
        }
        Simple::Float(number) => drop(write!(out, "{number:?}")),
        Simple::Text(text) if run_length::<false, 2>(text.as_bytes(), *b"\"\\") == text.len() => {
            out.reserve(text.len() + 3);
            out.push(b'"');
            out.extend_from_slice(text.as_bytes());
            out.push(b'"');
        }
        Simple::Text(text) => drop(serde_json::to_writer(&mut *out, text)),
        Simple::Bytes(bytes) => drop(write!(out, "\"{}\"", Binary::from(bytes))),
    }
    out.push(b',');
    Ok(())
}

fn cbor(value: Simple<'_>, out: &mut Vec<u8>) {
    let written = match value {
        Simple::Null => ciborium::into_writer(&(), out),
        Simple::Bool(flag) => ciborium::into_writer(&flag, out),
        Simple::Integer(number) => ciborium::into_writer(&number, out),
        Simple::Float(number) => ciborium::into_writer(&number, out),
        Simple::Text(text) => ciborium::into_writer(text, out),
        Simple::Bytes(bytes) => {
            let start = out.len();
            let head = ciborium::into_writer(&bytes.len(), &mut *out);
            out[start] |= BYTES << 5;
            out.extend_from_slice(bytes);
            head
        }
    };
    written.expect("a vector takes any bytes");
}

impl<'de> Receiver<'de> for &mut Transcript {
    type Output = ();

    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<(), E> {
        self.write(value).map_err(E::custom)
    }

    fn array<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (start, mut count) = (self.enter(ARRAY).map_err(de::Error::custom)?, 0);
        while items.next_element_seed(Receive(&mut *self))?.is_some() {
            count += 1;
        }
        self.leave(start, count).map_err(de::Error::custom)
    }

    fn map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (start, mut count) = (self.enter(MAP).map_err(de::Error::custom)?, 0);
        while members.next_key_seed(Receive(&mut *self))?.is_some() {
            self.end_key();
            members.next_value_seed(Receive(&mut *self))?;
            count += 1;
        }
        self.leave_map(start, count).map_err(de::Error::custom)
    }

    fn tagged<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        if self.is_json {
            return Err(de::Error::custom(
                "YANG data has no tags in a human-readable format",
            ));
        }
        let (start, (IgnoredAny, parts)) = (self.bytes.len(), tagged.variant()?);
        parts.tuple_variant(2, Receive(&mut *self))?;
        self.make_tag(start).map_err(de::Error::custom)
    }
}
