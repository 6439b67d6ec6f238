//! XML's tags and text, checked for well-formedness.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;
use yang_syntax::Order;
use yang_syntax::Quoted;

use super::characters::{is_allowed, is_space, name_length, reference, usual_reference};
use super::forbidden::check_document;
use crate::model::value::scan::{length_before, part, run_length};
use crate::model::value::{Bindings, Text, XML_NAMESPACE, XMLNS_NAMESPACE, is_legal};
use crate::{Error, ErrorKind, Result};

/// Prefixes are found by search, so this bounds the time for each name.
const MAX_BINDINGS: usize = 1024;
/// One declaration serves any number of names, so this bounds the work that each can cause.
const LONGEST_BINDING: usize = 2048;

pub(crate) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// The last start tag.
    pub(crate) tag: Tag<'a>,
    /// Its attributes, without namespace declarations.
    pub(crate) attributes: Vec<Attribute<'a>>,
    /// The caller truncates these when an element ends.
    pub(crate) bindings: Bindings<'a>,
    /// All characters so far are known to be those of a YANG string.
    pub(super) is_legal: bool,
}

/// A start tag. The document itself has one without a name.
#[derive(Clone, Copy)]
pub(crate) struct Tag<'a> {
    pub(super) start: usize,
    /// With its prefix.
    pub(crate) name: &'a str,
    /// It ends in `/>`.
    pub(crate) is_empty: bool,
    /// How many bindings were in scope before its own.
    pub(crate) outer_bindings: usize,
}

pub(crate) struct Attribute<'a> {
    pub(crate) namespace: Option<Arc<str>>,
    pub(crate) name: &'a str,
    pub(crate) value: Cow<'a, str>,
}

/// What follows the text inside an element.
#[derive(PartialEq, Eq)]
pub(crate) enum Event {
    /// A child's start tag, which is now the lexer's `tag`.
    Start,
    End,
}

impl<'a> Tag<'a> {
    /// The prefix, which may be empty, and the local name.
    #[inline]
    pub(crate) fn split(&self) -> (&'a str, &'a str) {
        split(self.name)
    }
}

#[inline]
fn split(name: &str) -> (&str, &str) {
    let colon = name.bytes().position(|byte| byte == b':');
    colon.map_or(("", name), |at| (&name[..at], &name[at + 1..]))
}

impl<'a> Lexer<'a> {
    /// Stands at the start of a document, whose characters it checks.
    pub(crate) fn checked(text: &'a str) -> Result<Self> {
        let is_legal = check_document(text)?;
        Self::new(text, &[]).map(|lexer| Self { is_legal, ..lexer })
    }

    /// Stands at the start of a document, or of a fragment that inherits these namespaces. Its
    /// characters have been checked.
    pub(crate) fn new(text: &'a str, inherited: &'a [(Text, Arc<str>)]) -> Result<Self> {
        let mut bindings = Bindings::default();
        for (prefix, namespace) in inherited {
            bindings.push(prefix, Cow::Borrowed(namespace));
        }
        let mut lexer = Self {
            text,
            at: 0,
            tag: Tag {
                start: 0,
                name: "",
                is_empty: false,
                outer_bindings: bindings.len(),
            },
            attributes: Vec::new(),
            bindings,
            is_legal: false,
        };
        lexer.declaration()?;
        lexer.tag.start = lexer.at;
        Ok(lexer)
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub(super) fn eat(&mut self, word: &[u8]) -> bool {
        let found = self.rest().starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    /// Whether there was any.
    #[inline]
    pub(super) fn skip_space(&mut self) -> bool {
        let count = self
            .rest()
            .iter()
            .take_while(|&&byte| is_space(byte))
            .count();
        self.at += count;
        count > 0
    }

    #[cold]
    fn fault(at: usize, reason: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, reason).at(at)
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        Self::fault(
            self.at,
            match self.text[self.at..].chars().next() {
                Some(found) => format!("expected {what}, found {found:?}"),
                None => format!("expected {what}, but the XML ends"),
            },
        )
    }

    /// Passes over `<?xml ...?>`. White space may come before it, as NETCONF's framing leaves some.
    fn declaration(&mut self) -> Result<()> {
        self.skip_space();
        if !(self.eat(b"<?xml") && self.rest().first().is_some_and(|&byte| is_space(byte))) {
            self.at = 0;
            return Ok(());
        }
        let mut allowed: &[&str] = &["version", "encoding", "standalone"];
        while self.skip_space() && !self.rest().starts_with(b"?>") {
            let start = self.at;
            let (name, value) = self.attribute()?;
            let is_first = allowed.len() == 3;
            let place = allowed
                .iter()
                .position(|known| *known == name)
                .filter(|&at| at == 0 || !is_first);
            let is_valid = match name {
                "version" => value
                    .strip_prefix("1.")
                    .is_some_and(|digits| digits.parse::<u32>().is_ok()),
                "encoding" => value.starts_with(|first: char| first.is_ascii_alphabetic()),
                _ => value == "yes" || value == "no",
            };
            let misplaced = || Self::fault(start, "this does not belong in an XML declaration");
            allowed = &allowed[place.filter(|_| is_valid).ok_or_else(misplaced)? + 1..];
        }
        match allowed.len() {
            3 => Err(self.expected("`version`")),
            _ if self.eat(b"?>") => Ok(()),
            _ => Err(self.expected("`?>`")),
        }
    }

    /// Reads the text up to the next tag inside the element `name`, and that tag.
    #[inline]
    pub(crate) fn next(&mut self, name: &str) -> Result<(Cow<'a, str>, Event)> {
        let text = self.characters()?;
        match self.rest() {
            [] if name.is_empty() => Ok((text, Event::End)),
            [] => Err(self.expected(&format!("</{name}>"))),
            [_, b'/', ..] => self.end_tag(name).map(|()| (text, Event::End)),
            _ => self.start_tag().map(|()| (text, Event::Start)),
        }
    }

    /// Like [`next`](Self::next), for an element that may have ended with its start tag.
    #[inline]
    pub(crate) fn next_in(&mut self, tag: &Tag<'_>) -> Result<(Cow<'a, str>, Event)> {
        if tag.is_empty {
            return Ok((Cow::Borrowed(""), Event::End));
        }
        self.next(tag.name)
    }

    /// Text up to a tag or the end, with its references and CDATA, without comments.
    #[inline]
    fn characters(&mut self) -> Result<Cow<'a, str>> {
        if self.is_at_tag() {
            return Ok(Cow::Borrowed(""));
        }
        self.some_characters()
    }

    #[inline(never)]
    fn some_characters(&mut self) -> Result<Cow<'a, str>> {
        let plain = self.plain_characters();
        if self.is_at_tag() {
            return Ok(Cow::Borrowed(plain));
        }
        let mut text = plain.to_owned();
        self.more_characters(&mut text).map(|()| Cow::Owned(text))
    }

    /// Whether a tag or the end is next.
    #[inline]
    fn is_at_tag(&self) -> bool {
        matches!(self.rest(), [] | [b'<', ..]) && !matches!(self.rest(), [_, b'!' | b'?', ..])
    }

    /// The text up to the first character that may not stand for itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_characters(&mut self) -> &'a str {
        let start = self.at;
        self.pass_plain_characters();
        part(self.text, start, self.at).unwrap_or_default()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass_plain_characters(&mut self) {
        loop {
            self.at += length_before(self.rest(), *b"<&]\r");
            match self.rest() {
                [b']', next, ..] if *next != b']' => self.at += 1,
                _ => return,
            }
        }
    }

    /// The prefix, namespace and end of ` xmlns:prefix="namespace">` at `start`, if no rule for
    /// declarations can bear on it.
    pub(super) fn plain_declaration(&self, start: usize) -> Option<(&'a str, &'a str, usize)> {
        let rest = self
            .text
            .split_at_checked(start)?
            .1
            .strip_prefix(" xmlns:")?;
        let (prefix, rest) = rest.split_at_checked(name_length(rest))?;
        let rest = rest.strip_prefix("=\"")?;
        let length = run_length::<false, 3>(rest.as_bytes(), *b"\"<&");
        let (namespace, rest) = rest.split_at_checked(length)?;
        let may_be_reserved =
            prefix.starts_with("xml") || namespace.starts_with("http://www.w3.org/");
        let is_plain = !(may_be_reserved || prefix.is_empty() || namespace.is_empty())
            && prefix.len() + namespace.len() <= LONGEST_BINDING
            && self.bindings.len() + 2 <= MAX_BINDINGS;
        let end = self.text.len() - rest.strip_prefix("\">")?.len();
        is_plain.then_some((prefix, namespace, end))
    }

    /// Appends the rest of the text up to a tag or the end.
    #[inline(never)]
    pub(super) fn more_characters(&mut self, text: &mut String) -> Result<()> {
        while !self.is_at_tag() {
            match self.rest() {
                rest @ [b'&', ..] => match usual_reference(rest) {
                    Some((ascii, length)) => {
                        text.push(char::from(ascii & 0x7f));
                        self.at += length;
                    }
                    None => text.push(self.reference()?),
                },
                _ => self.other_characters(text)?,
            }
            text.push_str(self.plain_characters());
        }
        Ok(())
    }

    /// Appends what the next markup, bracket or carriage return stands for.
    fn other_characters(&mut self, text: &mut String) -> Result<()> {
        let start = self.at;
        if self.eat(b"<![CDATA[") {
            *text += &self
                .until("]]>", start)?
                .replace("\r\n", "\n")
                .replace('\r', "\n");
        } else if self.eat(b"<!--") {
            self.until("--", start)?;
            if !self.eat(b">") {
                return Err(Self::fault(self.at - 2, "a comment cannot hold `--`"));
            }
        } else if self.eat(b"<!DOCTYPE") {
            return Err(Self::fault(
                start,
                "a DOCTYPE is not allowed (RFC 6241 section 3.2)",
            ));
        } else if self.eat(b"<?") {
            self.instruction(start)?;
        } else if self.eat(b"]]>]]>") {
            let reason = "`]]>]]>` ends a message in NETCONF 1.0, and is no part of its XML";
            return Err(Self::fault(start, reason));
        } else if self.eat(b"]]>") {
            return Err(Self::fault(start, "text cannot hold `]]>`; write `]]&gt;`"));
        } else if self.eat(b"]") {
            text.push(']');
        } else if self.eat(b"\r\n") || self.eat(b"\r") {
            text.push('\n');
        } else {
            self.at += 1;
            return Err(self.expected("a name"));
        }
        Ok(())
    }

    #[inline]
    fn reference(&mut self) -> Result<char> {
        let (character, length) =
            reference(&self.text[self.at..]).map_err(|why| Self::fault(self.at, why))?;
        if !is_allowed(character) {
            return Err(Self::fault(self.at, "XML cannot hold this character"));
        }
        self.is_legal &= is_legal(character);
        self.at += length;
        Ok(character)
    }

    fn instruction(&mut self, start: usize) -> Result<()> {
        let target = self.name()?;
        if target.eq_ignore_ascii_case("xml") {
            return Err(Self::fault(
                start,
                "an XML declaration must come first, and once",
            ));
        }
        if !self.skip_space() && !self.rest().starts_with(b"?>") {
            return Err(self.expected("`?>`"));
        }
        self.until("?>", start).map(drop)
    }

    /// The text before `end`, which it moves past.
    fn until(&mut self, end: &str, start: usize) -> Result<&'a str> {
        let Some((before, _)) = self.text[self.at..].split_once(end) else {
            return Err(Self::fault(start, format!("this never ends with `{end}`")));
        };
        self.at += before.len() + end.len();
        Ok(before)
    }

    #[inline]
    fn name(&mut self) -> Result<&'a str> {
        let start = self.at;
        for is_prefix in [true, false] {
            let length = name_length(&self.text[self.at..]);
            if length == 0 {
                return Err(self.expected("a name"));
            }
            self.at += length;
            if !(is_prefix && self.eat(b":")) {
                break;
            }
        }
        Ok(&self.text[start..self.at])
    }

    #[inline]
    pub(super) fn end_tag(&mut self, name: &str) -> Result<()> {
        let start = self.at;
        self.at += 2;
        if !name.is_empty() && self.eat(name.as_bytes()) {
            self.skip_space();
            if self.eat(b">") {
                return Ok(());
            }
        }
        self.at = start + 2;
        let found = self.name()?;
        Err(match name {
            "" => Self::fault(start, format!("</{found:.100}> closes no element")),
            _ if found == name => self.expected("`>`"),
            _ => Self::fault(
                start,
                format!("expected </{name:.100}>, found </{found:.100}>"),
            ),
        })
    }

    pub(super) fn start_tag(&mut self) -> Result<()> {
        let (start, outer_bindings) = (self.at, self.bindings.len());
        self.at += 1;
        let name = self.name()?;
        self.attributes.clear();
        let is_empty = loop {
            let has_space = self.skip_space();
            if self.eat(b">") {
                break false;
            } else if self.eat(b"/>") {
                break true;
            } else if !has_space {
                return Err(self.expected("`>`"));
            }
            self.attribute_or_binding()?;
        };
        self.tag = Tag {
            start,
            name,
            is_empty,
            outer_bindings,
        };
        let (prefix, _) = split(name);
        if !prefix.is_empty() && self.bindings.namespace(prefix).is_none() {
            return Err(self.undeclared(prefix));
        }
        if !self.attributes.is_empty() || self.bindings.len() > outer_bindings + 1 {
            self.resolve_attributes()?;
        }
        Ok(())
    }

    fn attribute_or_binding(&mut self) -> Result<()> {
        let start = self.at;
        let (name, value) = self.attribute()?;
        let prefix = match split(name) {
            ("", "xmlns") => "",
            ("xmlns", prefix) => prefix,
            _ => {
                self.attributes.push(Attribute {
                    namespace: None,
                    name,
                    value,
                });
                return self.within_limit(self.attributes.len(), "attributes are on one element");
            }
        };
        let is_reserved = prefix == "xmlns" || value == XMLNS_NAMESPACE;
        let is_undeclared = value.is_empty() && !prefix.is_empty();
        if is_reserved || is_undeclared || (prefix == "xml") != (value == XML_NAMESPACE) {
            return Err(Self::fault(
                start,
                format!("{name:.100} cannot be {}", Quoted(&value)),
            ));
        }
        if prefix.len() + value.len() > LONGEST_BINDING {
            let reason =
                format!("a namespace and its prefix have more than {LONGEST_BINDING} bytes");
            return Err(Error::new(ErrorKind::Limit, reason).at(start));
        }
        self.bindings.push(prefix, value);
        self.within_limit(self.bindings.len(), "XML namespaces are in scope")
    }

    fn within_limit(&self, count: usize, what: &str) -> Result<()> {
        match count > MAX_BINDINGS {
            true => Err(
                Error::new(ErrorKind::Limit, format!("more than {MAX_BINDINGS} {what}"))
                    .at(self.at),
            ),
            false => Ok(()),
        }
    }

    fn attribute(&mut self) -> Result<(&'a str, Cow<'a, str>)> {
        let name = self.name()?;
        self.skip_space();
        if !self.eat(b"=") {
            return Err(self.expected("`=`"));
        }
        self.skip_space();
        let &[quote @ (b'"' | b'\''), ..] = self.rest() else {
            return Err(self.expected("a value in quotes"));
        };
        self.at += 1;
        let mut value = Cow::Borrowed("");
        loop {
            let (start, rest) = (self.at, self.rest());
            self.at += run_length::<false, 3>(rest, [quote, b'<', b'&']);
            value += &self.text[start..self.at];
            let character = match self.rest() {
                [] | [b'<', ..] => return Err(self.expected("the closing quote")),
                [b'&', ..] => self.reference()?,
                _ if self.eat(&[quote]) => return Ok((name, value)),
                rest => {
                    self.at += if rest.starts_with(b"\r\n") { 2 } else { 1 };
                    ' '
                }
            };
            value.to_mut().push(character);
        }
    }

    /// Gives the attributes their namespaces, and refuses one that is there twice.
    fn resolve_attributes(&mut self) -> Result<()> {
        let declared = self.bindings.prefixes_from(self.tag.outer_bindings);
        let mut names: SmallVec<[_; 8]> = declared.map(|prefix| (None, prefix)).collect();
        for attribute in &self.attributes {
            let (prefix, name) = split(attribute.name);
            let namespace = match prefix {
                "" => "",
                _ => self
                    .bindings
                    .namespace(prefix)
                    .ok_or_else(|| self.undeclared(prefix))?,
            };
            names.push((Some(name), namespace));
        }
        names.order();
        if let Some([(name, other), _]) = names.windows(2).find(|pair| pair[0] == pair[1]) {
            let name = name.map_or_else(|| format!("xmlns:{other}"), String::from);
            let reason = format!(
                "the attribute {:.100} is there twice",
                name.trim_end_matches(':')
            );
            return Err(Self::fault(self.tag.start, reason));
        }
        drop(names);
        for attribute in &mut self.attributes {
            let (prefix, name) = split(attribute.name);
            attribute.name = name;
            attribute.namespace = Some(prefix)
                .filter(|namespace| !namespace.is_empty())
                .and_then(|namespace| self.bindings.shared_namespace(namespace));
        }
        Ok(())
    }

    #[cold]
    fn undeclared(&self, prefix: &str) -> Error {
        Self::fault(
            self.tag.start,
            format!("the prefix {} is not declared", Quoted(prefix)),
        )
    }

    /// Forgets the namespaces that `tag` and its children declared.
    pub(crate) fn leave(&mut self, tag: &Tag<'_>) {
        self.bindings.truncate(tag.outer_bindings);
    }
}
