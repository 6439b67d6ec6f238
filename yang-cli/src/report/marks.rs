//! Which part of a line to mark for a fault.

use std::borrow::Cow;
use std::ops::Range;

use yang_runtime::{Encoding, ErrorKind};
use yang_schema::Location;

use crate::input::Input;

/// How far a mark may reach from the offset of its fault.
const REACH: usize = 400;

/// The text of a file. Faults come in its order, so it counts lines on from the last one.
pub struct Lines<'i> {
    text: Cow<'i, str>,
    offset: usize,
    line_and_column: (usize, usize),
}

impl<'i> Lines<'i> {
    pub fn new(text: Cow<'i, str>) -> Self {
        Self {
            text,
            offset: 0,
            line_and_column: (1, 1),
        }
    }

    /// The place of a fault at `offset`, and the text that is marked there.
    pub fn mark(
        &mut self,
        input: &Input,
        offset: usize,
        kind: Option<ErrorKind>,
    ) -> (Location, String) {
        let [from, offset, to] = [offset.saturating_sub(REACH), offset, offset + REACH].map(|at| {
            let mut candidates = (0..=at.min(self.text.len())).rev();
            candidates
                .find(|&at| self.text.is_char_boundary(at))
                .unwrap_or(0)
        });
        let (before, after) = (&self.text[from..offset], &self.text[offset..to]);
        let within = |range: Range<usize>, start: usize| start + range.start..start + range.end;
        let is_of_value = kind == Some(ErrorKind::InvalidValue);
        let marked = match (kind, input.encoding) {
            (None | Some(ErrorKind::Syntax | ErrorKind::Limit), _) => None,
            (_, Encoding::Xml) => {
                let content = is_of_value.then(|| element_content(after)).flatten();
                content
                    .or_else(|| element_name(after))
                    .map(|range| within(range, offset))
            }
            _ => {
                let value = scalar(after).map(|range| within(range, offset));
                let name = member_name(before).map(|range| within(range, from));
                if is_of_value {
                    value.or(name)
                } else {
                    name.or(value)
                }
            }
        };
        let marked = marked.unwrap_or(offset..offset);
        let position = self.position_of(marked.start);
        let location = Location::in_text(&input.name, &self.text, marked.clone(), position);
        (location, self.text[marked].to_owned())
    }

    fn position_of(&mut self, offset: usize) -> (usize, usize) {
        let is_break = |character: char| character == '\n' || character == '\r';
        match self.text.get(offset..self.offset) {
            Some(back) if !back.contains(is_break) => {
                self.line_and_column.1 -= back.chars().count()
            }
            back => {
                if back.is_some() {
                    (self.offset, self.line_and_column) = (0, (1, 1));
                }
                let (line, column) = &mut self.line_and_column;
                for (at, character) in self.text[self.offset..offset].char_indices() {
                    match is_break(character) && !self.text[self.offset + at..].starts_with("\r\n")
                    {
                        true => (*line, *column) = (*line + 1, 1),
                        false => *column += 1,
                    }
                }
            }
        }
        self.offset = offset;
        self.line_and_column
    }
}

/// The name in the start tag that `text` starts with.
fn element_name(text: &str) -> Option<Range<usize>> {
    let is_end = |character: char| character.is_whitespace() || "/>".contains(character);
    Some(1..1 + text.strip_prefix('<')?.find(is_end)?)
}

/// The text in the element that `text` starts with, if it has some on that line.
fn element_content(text: &str) -> Option<Range<usize>> {
    let (tag, rest) = text
        .split_once('>')
        .filter(|(tag, _)| !tag.ends_with('/'))?;
    let content = rest.split(['<', '\n', '\r']).next()?;
    (!content.trim().is_empty()).then(|| tag.len() + 1..tag.len() + 1 + content.len())
}

/// The JSON string, number or word that `text` starts with.
fn scalar(text: &str) -> Option<Range<usize>> {
    let Some(rest) = text.strip_prefix('"') else {
        let end =
            text.find(|character: char| character.is_whitespace() || "{}[],".contains(character));
        return Some(0..end.unwrap_or(text.len())).filter(|range| !range.is_empty());
    };
    let mut is_escaped = false;
    let end = rest.find(|character| {
        let is_end = character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_end
    });
    Some(0..end.map_or(text.len(), |end| end + 2))
}

/// The name of the JSON member whose value comes after `text`.
fn member_name(text: &str) -> Option<Range<usize>> {
    let name = text.trim_end().strip_suffix(':')?.trim_end();
    Some(name.strip_suffix('"')?.rfind('"')?..name.len())
}
