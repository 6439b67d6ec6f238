//! Reads JSON.

mod skip;

use std::borrow::Cow;

use super::string;
use crate::codec::{Atom, Captured, Extent, Key, PlainKey, Source, Tagged, Token};
use crate::model::schema::{Label, Labels};
use crate::model::value::scan::{leading_decimal, leading_integer, part};
use crate::model::value::{Characters, Signed};
use crate::{Encoding, Error, ErrorKind, Result};

pub(crate) struct JsonSource<'a> {
    text: &'a str,
    at: usize,
}

pub(crate) struct Open {
    is_first: bool,
}

impl<'a> JsonSource<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The next byte that is not white space, which it moves to.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        match self.text.as_bytes().get(self.at) {
            Some(..=b' ') => self.peek_past_space(),
            next => next.copied(),
        }
    }

    #[inline(never)]
    fn peek_past_space(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        while let Some(b' ' | b'\n' | b'\r' | b'\t') = bytes.get(self.at) {
            self.at += 1;
            // Indentation comes in runs.
            while let Some(word) = bytes[self.at..].first_chunk() {
                let spaces = (u64::from_le_bytes(*word) ^ u64::from_le_bytes([b' '; 8]))
                    .trailing_zeros()
                    / 8;
                self.at += spaces as usize;
                if spaces < 8 {
                    break;
                }
            }
        }
        bytes.get(self.at).copied()
    }

    /// The input from the next value on. Indented JSON has one space before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value_start(&mut self) -> &'a [u8] {
        match self.rest() {
            [b' ', value @ ..] => {
                self.at += 1;
                value
            }
            value => value,
        }
    }

    /// Takes the name of one of `labels`, and its colon.
    #[inline(never)]
    fn known_name(&mut self, labels: &Labels, expected: usize) -> Option<usize> {
        let start = self.at;
        self.peek();
        let rest = self.rest();
        // Without white space, the expected one was tried already.
        let likely = expected + usize::from(self.at == start);
        if let Some(label) = labels
            .list
            .get(likely)
            .filter(|label| label.json.starts(rest))
        {
            self.at += label.json.len();
            return Some(likely);
        }
        let rest = rest.strip_prefix(b"\"")?;
        let (name, after) = rest.split_at(string::plain_length(rest));
        let index = labels
            .find_canonical(name)
            .filter(|_| after.starts_with(b"\":"))?;
        self.at += name.len() + 3;
        Some(index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eat(&mut self, byte: u8) -> bool {
        let found = match self.text.as_bytes().get(self.at) {
            Some(&next) if next == byte => true,
            Some(..=b' ') => self.peek_past_space() == Some(byte),
            _ => return false,
        };
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn eat_word(&mut self, word: &[u8]) -> bool {
        let found = self.rest().starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        let reason = match self.text[self.at..].chars().next() {
            Some('/') => format!("expected {what}, and JSON has no comments"),
            Some(found) => format!("expected {what}, found {found:?}"),
            None => format!("expected {what}, but the JSON ends"),
        };
        Error::new(ErrorKind::Syntax, reason).at(self.at)
    }

    #[cold]
    fn no_object(&mut self) -> Error {
        let start = self.at;
        let found = match self.eat(b'[') {
            true => Ok(Token::Other("an array")),
            false => self.scalar(),
        };
        found.map_or_else(
            |error| error,
            |found| {
                let reason = format!("expected an object, found {}", found.describe());
                Error::new(ErrorKind::Shape, reason).at(start)
            },
        )
    }

    /// Moves past the comma before a member or item. False at the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, open: &mut Open, close: u8) -> Result<bool> {
        if self.eat(close) {
            return Ok(false);
        }
        if !std::mem::take(&mut open.is_first) && !self.eat(b',') {
            return Err(self.expected(if close == b'}' {
                "`,` or `}`"
            } else {
                "`,` or `]`"
            }));
        }
        Ok(true)
    }

    /// Reads the string whose quote is next.
    #[inline]
    fn string(&mut self) -> Result<Cow<'a, str>> {
        let (text, end) = string::read(self.text, self.at + 1)
            .map_err(|(at, reason)| Error::new(ErrorKind::Syntax, reason).at(at))?;
        self.at = end;
        Ok(text)
    }

    #[inline]
    fn name_by<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a member name in double quotes"));
        }
        let name = read(self)?;
        if !self.eat(b':') {
            return Err(self.expected("`:`"));
        }
        Ok(name)
    }

    #[inline]
    fn digits(&mut self) -> Result<()> {
        let count = self
            .rest()
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        self.at += count;
        if count == 0 {
            Err(self.expected("a digit"))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn number(&mut self) -> Result<&'a str> {
        let start = self.at;
        self.eat_word(b"-");
        if !self.eat_word(b"0") {
            self.digits()?;
        }
        if self.eat_word(b".") {
            self.digits()?;
        }
        if let [b'e' | b'E', after @ ..] = self.rest() {
            self.at += 1 + usize::from(matches!(after, [b'+' | b'-', ..]));
            self.digits()?;
        }
        Ok(&self.text[start..self.at])
    }

    /// Reads a value that is no object or array.
    #[inline]
    fn scalar(&mut self) -> Result<Token<'a>> {
        match self.peek() {
            Some(b'"') => self.string().map(Token::JsonString),
            Some(b'-' | b'0'..=b'9') => self.number().map(Token::JsonNumber),
            _ if self.eat_word(b"true") => Ok(Token::Bool(true)),
            _ if self.eat_word(b"false") => Ok(Token::Bool(false)),
            _ if self.eat_word(b"null") => Ok(Token::JsonNull),
            _ => Err(self.expected("a value")),
        }
    }
}

impl<'a> Source<'a> for JsonSource<'a> {
    const ENCODING: Encoding = Encoding::Json;

    type Mark = usize;
    type Open = Open;

    #[inline]
    fn mark(&self) -> usize {
        self.at
    }

    fn rewind(&mut self, mark: usize) {
        self.at = mark;
    }

    #[inline]
    fn offset_of(&self, mark: usize) -> usize {
        self.text.len() - self.text.as_bytes()[mark..].trim_ascii_start().len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(&mut self, _: &Labels) -> Result<Open> {
        match self.eat(b'{') {
            true => Ok(Open { is_first: true }),
            false => Err(self.no_object()),
        }
    }

    #[inline]
    fn next_key(&mut self, node: &mut Open, labels: &Labels) -> Result<Key<'a>> {
        if !self.next(node, b'}')? {
            return Ok(Key::End);
        }
        let name = self.name_by(Self::string)?;
        Ok(labels.find_text(&name).map_or(Key::Text(name), Key::Known))
    }

    #[inline]
    fn open_items(&mut self) -> Result<Option<Open>> {
        Ok(self.eat(b'[').then_some(Open { is_first: true }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_item(&mut self, items: &mut Open) -> Result<bool> {
        self.next(items, b']')
    }

    #[inline]
    fn token(&mut self) -> Result<Token<'a>> {
        match self.peek() {
            Some(b'{') => Ok(Token::Other("an object")),
            Some(b'[') => {
                self.at += 1;
                let is_empty = self.peek().is_some() && self.eat_word(b"null") && self.eat(b']');
                Ok(if is_empty {
                    Token::Empty
                } else {
                    Token::Other("an array")
                })
            }
            _ => self.scalar(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expected_key(&mut self, node: &mut Open, label: &Label, _: Option<i64>) -> bool {
        let key = match self.rest() {
            key if node.is_first => key,
            [b',', key @ ..] => key,
            _ => return false,
        };
        if !label.json.starts(key) {
            return false;
        }
        self.at = self.text.len() - key.len() + label.json.len();
        node.is_first = false;
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_key(
        &mut self,
        node: &mut Open,
        labels: &Labels,
        expected: usize,
        _: &[Option<i64>],
    ) -> Option<PlainKey> {
        let start = self.at;
        if !node.is_first && !self.eat(b',') {
            return None;
        }
        let Some(index) = self.known_name(labels, expected) else {
            self.at = start;
            return None;
        };
        node.is_first = false;
        Some((index, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_close(&mut self, _: &mut Open) -> bool {
        self.eat(b'}')
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn atom<'s>(&mut self, label: &Label, scratch: &'s mut String) -> Option<Tagged<'s>>
    where
        'a: 's,
    {
        let atom = match self.peek()? {
            b'"' => {
                let start = self.at + 1;
                let end = start + string::ascii_length(&self.text.as_bytes()[start..]);
                if self.text.as_bytes().get(end) == Some(&b'"') {
                    self.at = end + 1;
                    Atom::Text(part(self.text, start, end)?, Characters::Ascii)
                } else {
                    let content = string::read_rest(self.text, start..end, scratch).ok()?;
                    self.at = content.end;
                    Atom::Text(content.text, content.characters)
                }
            }
            b't' => self.eat_word(b"true").then_some(Atom::Bool(true))?,
            b'f' => self.eat_word(b"false").then_some(Atom::Bool(false))?,
            b'[' => matches!(self.token(), Ok(Token::Empty)).then_some(Atom::Empty)?,
            _ => Atom::Integer(self.integer(label, false, true)?.into()),
        };
        Some((atom, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, _: &Label, wide: bool, signed: bool) -> Option<Signed> {
        let rest = self.value_start();
        let digits = if wide {
            rest.strip_prefix(b"\"")?
        } else {
            rest
        };
        let (number, length) = leading_integer(digits, signed)?;
        let is_whole = match *digits.get(length)? {
            next if wide => next == b'"',
            b'.' | b'e' | b'E' => false,
            _ => {
                let sign = usize::from(number.is_negative);
                digits[sign] != b'0' || length == sign + 1
            }
        };
        self.at += length + 2 * usize::from(wide);
        is_whole.then_some(number)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decimal(&mut self, _: &Label, digits: u8) -> Option<i64> {
        let content = self.value_start().strip_prefix(b"\"")?;
        let (units, length) = leading_decimal(content, digits)?;
        self.at += length + 2;
        (*content.get(length)? == b'"').then_some(units)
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
        self.peek();
        let start = self.at;
        self.skip(depth)?;
        Ok(Captured::of(self.text.as_bytes(), start..self.at))
    }

    fn finish(&mut self) -> Result<()> {
        match self.peek() {
            Some(_) => Err(self.expected("the end of the JSON")),
            None => Ok(()),
        }
    }
}
