//! Reads XML.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;
use yang_syntax::Quoted;

use super::lexer::Tag;
use super::{Attribute, Event, Lexer};
use crate::codec::source::too_deep;
use crate::codec::{Atom, Captured, Extent, Key, PlainKey, Source, Tagged, Token};
use crate::model::name_index::same_name;
use crate::model::schema::{Label, Labels};
use crate::model::value::scan::{leading_decimal, leading_integer, part, run_length};
use crate::model::value::{Bindings, Characters, Signed, Text, trim_space};
use crate::{Encoding, Error, ErrorKind, Result};

pub(crate) struct XmlSource<'a>(Lexer<'a>);

pub(crate) struct Open<'a> {
    name: &'a str,
    /// How many bindings are in scope inside it.
    bindings: usize,
    /// The default namespace is that of the node's module, so a bare tag is one of its own.
    is_default: bool,
    is_done: bool,
}

impl<'a> XmlSource<'a> {
    pub(crate) fn new(text: &'a str, inherited: &'a [(Text, Arc<str>)]) -> Result<Self> {
        Lexer::new(text, inherited).map(Self)
    }

    /// Refuses the characters that XML allows nowhere.
    pub(crate) fn checked(text: &'a str) -> Result<Self> {
        Lexer::checked(text).map(Self)
    }

    /// The outermost elements that have this local name, each with its tags.
    pub(crate) fn elements_named(mut self, name: &str) -> Result<Vec<Captured<'a>>> {
        let (mut found, mut open) = (Vec::new(), vec![self.0.tag]);
        while let Some(parent) = open.last().copied() {
            if self.0.next_in(&parent)?.1 == Event::End {
                self.0.leave(&parent);
                open.pop();
                continue;
            }
            let tag = self.0.tag;
            if tag.split().1 == name {
                found.push(self.capture(Extent::WithTags, usize::MAX)?);
                self.0.leave(&tag);
            } else {
                open.push(tag);
            }
        }
        Ok(found)
    }

    /// Whether an element at any depth has an attribute that passes `test`.
    pub(crate) fn has_attribute(mut self, test: fn(&Attribute<'_>) -> bool) -> Result<bool> {
        let mut open = vec![self.0.tag];
        while let Some(parent) = open.last().copied() {
            if self.0.next_in(&parent)?.1 == Event::End {
                self.0.leave(&parent);
                open.pop();
            } else if self.0.attributes.iter().any(test) {
                return Ok(true);
            } else {
                open.push(self.0.tag);
            }
        }
        Ok(false)
    }

    /// Takes the start tag, which is byte for byte the one that we would write.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_tag(&mut self, label: &Label) {
        let lexer = &mut self.0;
        let (start, outer_bindings) = (lexer.at, lexer.bindings.len());

        lexer.at += label.xml_open.len();
        if label.qualified {
            lexer
                .bindings
                .push("", Cow::Borrowed(label.module.namespace));
        }
        lexer.attributes.clear();
        lexer.tag = Tag {
            start,
            name: label.name,
            is_empty: false,
            outer_bindings,
        };
    }

    /// Takes `length` bytes of content and the end tag, if the element is just that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_end(&mut self, label: &Label, length: usize) -> Option<()> {
        let lexer = &mut self.0;
        // A start tag that was taken as it stood has the label's own string.
        let is_bare = (std::ptr::eq(lexer.tag.name, label.name) || lexer.tag.name == label.name)
            && !lexer.tag.is_empty
            && lexer.attributes.is_empty();
        (is_bare && label.xml_close.starts(&lexer.rest()[length..]))
            .then(|| lexer.at += length + label.xml_close.len())
    }

    /// The content of an element that is more than the `plain` first bytes and its label's end tag.
    #[inline(never)]
    fn any_text<'s>(
        &mut self,
        label: &Label,
        plain: usize,
        scratch: &'s mut String,
    ) -> Option<&'s str>
    where
        'a: 's,
    {
        let lexer = &mut self.0;
        if lexer.tag.is_empty || !lexer.attributes.is_empty() {
            return lexer.attributes.is_empty().then_some("");
        }
        let start = lexer.at;
        lexer.at += plain;
        lexer.pass_plain_characters();
        let mut text = part(lexer.text, start, lexer.at)?;
        if !lexer.rest().starts_with(b"</") {
            scratch.clear();
            scratch.push_str(text);
            lexer.more_characters(scratch).ok()?;
            text = scratch;
        }
        let is_closed = self.plain_end(label, 0).is_some()
            || self.0.rest().starts_with(b"</") && self.0.end_tag(self.0.tag.name).is_ok();
        is_closed.then_some(text)
    }

    /// Takes the start tag of one of `labels`, if it is as we would write it. It may declare a
    /// prefix for its value.
    #[inline(never)]
    fn known_tag(&mut self, labels: &Labels, is_default: bool) -> Option<usize> {
        let (start, rest) = (self.0.at, self.0.rest());
        let after = rest.strip_prefix(b"<")?;
        let (name, after) = after.split_at(run_length::<true, 2>(after, *b"> "));
        let index = match after.strip_prefix(b" xmlns=\"") {
            None => labels
                .find_canonical(name)
                .filter(|&index| is_default && !labels.list[index].qualified)?,
            Some(_) => labels.find_named(name, |label| {
                label.qualified && rest.starts_with(&label.xml_open[..label.xml_open.len() - 1])
            })?,
        };
        let label = &labels.list[index];
        let last = label.xml_open.len() - 1;
        if *rest.get(last)? == b'>' {
            self.take_tag(label);
            return Some(index);
        }
        let (prefix, namespace, end) = self.0.plain_declaration(start + last)?;
        self.take_tag(label);
        self.0.bindings.push(prefix, Cow::Borrowed(namespace));
        self.0.at = end;
        Some(index)
    }

    #[cold]
    fn stray_text(node: &Open<'_>, text: &str, at: usize) -> Error {
        let text = Quoted(trim_space(text));
        let (kind, place) = match node.name {
            "" => (ErrorKind::Syntax, "outside any element"),
            _ => (ErrorKind::Shape, "where elements belong"),
        };
        Error::new(kind, format!("the text {text} stands {place}")).at(at)
    }

    /// Passes over the content of the current element. Gives where it ends, and whether it may
    /// depend on the default namespace around it.
    fn skip(&mut self, depth: usize) -> Result<(usize, bool)> {
        let lexer = &mut self.0;
        let outermost = lexer.tag;
        if outermost.is_empty {
            return Ok((lexer.at, false));
        }
        let mut open = SmallVec::<[Tag<'a>; 16]>::new();
        let (mut has_children, mut inherits_default) = (false, false);
        loop {
            if lexer.next(open.last().unwrap_or(&outermost).name)?.1 == Event::End {
                match open.pop() {
                    Some(closed) => lexer.leave(&closed),
                    None => break,
                }
                continue;
            }
            let tag = lexer.tag;
            if open.is_empty() {
                has_children = true;
                inherits_default |= !lexer
                    .bindings
                    .prefixes_from(tag.outer_bindings)
                    .any(str::is_empty);
            }
            if open.len() >= depth {
                return Err(too_deep(tag.start));
            }
            if tag.is_empty {
                lexer.leave(&tag)
            } else {
                open.push(tag)
            }
        }
        let read = &lexer.text.as_bytes()[..lexer.at];
        let end_tag = memchr::memrchr(b'<', read).filter(|_| !outermost.name.is_empty());
        Ok((
            end_tag.unwrap_or(lexer.at),
            inherits_default || !has_children,
        ))
    }
}

impl<'a> Source<'a> for XmlSource<'a> {
    const ENCODING: Encoding = Encoding::Xml;

    type Mark = Tag<'a>;
    type Open = Open<'a>;

    #[inline]
    fn mark(&self) -> Tag<'a> {
        self.0.tag
    }

    fn rewind(&mut self, mark: Tag<'a>) {
        let lexer = &mut self.0;
        lexer.leave(&mark);
        lexer.at = mark.start;
        // The tag was read once before, in the same scope. The document has none.
        if mark.name.is_empty() || lexer.start_tag().is_err() {
            lexer.tag = mark;
            lexer.attributes.clear();
        }
    }

    fn offset_of(&self, mark: Tag<'a>) -> usize {
        mark.start
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(&mut self, labels: &Labels) -> Result<Open<'a>> {
        let Lexer { tag, bindings, .. } = &self.0;
        Ok(Open {
            name: tag.name,
            bindings: bindings.len(),
            is_default: labels
                .parent
                .is_some_and(|module| bindings.is_default(module.namespace)),
            is_done: tag.is_empty,
        })
    }

    #[inline]
    fn next_key(&mut self, node: &mut Open<'a>, labels: &Labels) -> Result<Key<'a>> {
        if node.is_done {
            return Ok(Key::End);
        }
        self.0.bindings.truncate(node.bindings);
        self.0.skip_space();
        let lexer = &mut self.0;
        let start = lexer.at;
        let (text, event) = lexer.next(node.name)?;
        if !trim_space(&text).is_empty() {
            return Err(Self::stray_text(node, &text, start));
        }
        if event == Event::End {
            return Ok(Key::End);
        }
        let (prefix, name) = lexer.tag.split();
        let namespace = lexer.bindings.namespace(prefix);
        Ok(
            match namespace.and_then(|namespace| labels.find_in_namespace(namespace, name)) {
                Some(index) => Key::Known(index),
                None => Key::Element(lexer.bindings.shared_namespace(prefix), name),
            },
        )
    }

    #[inline]
    fn open_items(&mut self) -> Result<Option<Open<'a>>> {
        Ok(Some(Open {
            name: self.0.tag.name,
            bindings: self.0.tag.outer_bindings,
            is_default: false,
            is_done: false,
        }))
    }

    #[inline]
    fn next_item(&mut self, items: &mut Open<'a>) -> Result<bool> {
        Ok(!std::mem::replace(&mut items.is_done, true))
    }

    #[inline]
    fn token(&mut self) -> Result<Token<'a>> {
        let tag = self.0.tag;
        Ok(match self.0.next_in(&tag)? {
            (text, Event::End) => Token::XmlText(text),
            (_, Event::Start) => Token::Other("an element"),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expected_key(&mut self, node: &mut Open<'a>, label: &Label, _: Option<i64>) -> bool {
        let is_next = !node.is_done
            && (label.qualified || node.is_default)
            && label.xml_open.starts(self.0.rest());
        if is_next {
            self.0.bindings.truncate(node.bindings);
            self.take_tag(label);
        }
        is_next
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_key(
        &mut self,
        node: &mut Open<'a>,
        labels: &Labels,
        expected: usize,
        _: &[Option<i64>],
    ) -> Option<PlainKey> {
        if node.is_done {
            return None;
        }
        self.0.bindings.truncate(node.bindings);
        let start = self.0.at;
        if self.0.rest().first() != Some(&b'<') {
            self.0.skip_space();
        }
        if self.0.rest().starts_with(b"</") {
            return None;
        }
        // Without white space, the expected one was tried already.
        let likely = expected + usize::from(self.0.at == start);
        if let Some(label) = labels.list.get(likely)
            && self.expected_key(node, label, None)
        {
            return Some((likely, None));
        }
        Some((self.known_tag(labels, node.is_default)?, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeated_key(&mut self, items: &Open<'a>, label: &Label) -> bool {
        if self.0.rest().first() != Some(&b'<') {
            self.0.skip_space();
        }
        // A start tag that was taken as it stood has the label's own string.
        let is_next = std::ptr::eq(items.name, label.name) && label.xml_open.starts(self.0.rest());
        if is_next {
            self.0.bindings.truncate(items.bindings);
            self.take_tag(label);
        }
        is_next
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_close(&mut self, node: &mut Open<'a>) -> bool {
        let Some(rest) = self.0.rest().strip_prefix(b"</") else {
            return false;
        };
        let is_end = !node.is_done
            && matches!(rest.split_at_checked(node.name.len()),
                Some((name @ [_, ..], [b'>', ..])) if same_name(name, node.name.as_bytes()));
        self.0.at += if is_end { node.name.len() + 3 } else { 0 };
        is_end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn atom<'s>(&mut self, label: &Label, scratch: &'s mut String) -> Option<Tagged<'s>>
    where
        'a: 's,
    {
        let (start, length) = (self.0.at, run_length::<true, 3>(self.0.rest(), *b"<&]"));
        let atom = match self.plain_end(label, length) {
            Some(()) => Atom::Text(part(self.0.text, start, start + length)?, Characters::Ascii),
            None => match (self.any_text(label, length, scratch)?, self.0.is_legal) {
                (text, true) => Atom::Text(text, Characters::Legal),
                (text, false) => Atom::Text(text, Characters::Unchecked),
            },
        };
        Some((atom, None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, label: &Label, _: bool, signed: bool) -> Option<Signed> {
        let (number, length) = leading_integer(self.0.rest(), signed)?;
        self.plain_end(label, length).map(|()| number)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decimal(&mut self, label: &Label, digits: u8) -> Option<i64> {
        let (units, length) = leading_decimal(self.0.rest(), digits)?;
        self.plain_end(label, length).map(|()| units)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> usize {
        self.0.at
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_position(&mut self, position: usize) {
        self.0.at = position;
    }

    fn capture(&mut self, extent: Extent, depth: usize) -> Result<Captured<'a>> {
        let (tag, content_start) = (self.0.tag, self.0.at);
        let (content_end, inherits_default) = self.skip(depth)?;
        let lexer = &self.0;
        let (range, outer) = match extent {
            Extent::Content => (content_start..content_end, lexer.bindings.len()),
            Extent::WithTags => (tag.start..lexer.at, tag.outer_bindings),
        };
        let text = &lexer.text[range.clone()];
        // A prefix in a value cannot be told from other text, so any mention keeps it.
        let is_used = |prefix: &str| match prefix {
            "" => extent == Extent::WithTags || (inherits_default && !text.is_empty()),
            _ => text.contains(&*compact_str::format_compact!("{prefix}:")),
        };
        Ok(Captured {
            inherited: lexer.bindings.outer(outer, is_used),
            ..Captured::of(lexer.text.as_bytes(), range)
        })
    }

    fn finish(&mut self) -> Result<()> {
        // The document's own node ends only where the input does.
        Ok(())
    }

    #[inline]
    fn bindings(&self) -> Option<&Bindings<'a>> {
        Some(&self.0.bindings)
    }

    #[inline]
    fn has_attributes(&self) -> bool {
        !self.0.attributes.is_empty()
    }

    fn take_attributes(&mut self) -> Vec<Attribute<'a>> {
        std::mem::take(&mut self.0.attributes)
    }
}
