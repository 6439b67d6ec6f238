//! Reads XML or JSON as a plain tree of local names and text.
//!
//! A list of modules needs no more, and a build script should not compile an XML parser for it.
//! Devices and the tools that save their output write several top-level elements, leave `&`
//! unescaped and keep NETCONF's framing, so all of that passes.

use serde_json::Value;

use crate::limits;

/// An XML element, or a member of a JSON object. An array is one element for each of its items.
#[derive(Default)]
pub struct Element {
    /// The name without its prefix or module.
    pub name: String,
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    fn named(name: &str) -> Element {
        let name = name.rsplit(':').next().unwrap_or(name).to_owned();
        Element {
            name,
            ..Element::default()
        }
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The texts of the children with this name that have any, trimmed.
    pub fn texts(&self, name: &str) -> impl Iterator<Item = &str> {
        self.all(name)
            .map(|child| child.text.trim())
            .filter(|text| !text.is_empty())
    }

    /// This element or the one nearest below it that is `wanted`.
    pub fn search(&self, wanted: impl Fn(&Element) -> bool) -> Option<&Element> {
        let mut pending = std::collections::VecDeque::from([self]);
        while let Some(element) = pending.pop_front() {
            if wanted(element) {
                return Some(element);
            }
            pending.extend(&element.children);
        }
        None
    }
}

/// A nameless element that holds the top-level ones.
pub fn parse(text: &str) -> Result<Element, String> {
    match text.trim_start().chars().next() {
        Some('<') => xml(text),
        Some('#') => xml(&without_chunk_headers(text)),
        Some('{') => match serde_json::from_str(text) {
            Ok(value) => Ok(json("", value)),
            Err(error) => Err(format!("it is not valid JSON: {error}")),
        },
        _ => Err("it is neither XML nor a JSON object".to_owned()),
    }
}

fn json(name: &str, value: Value) -> Element {
    let mut element = Element::named(name);
    match value {
        Value::String(text) => element.text = text,
        Value::Object(members) => {
            for (name, value) in members {
                let items = match value {
                    Value::Array(items) => items,
                    single => vec![single],
                };
                element
                    .children
                    .extend(items.into_iter().map(|item| json(&name, item)));
            }
        }
        _ => {}
    }
    element
}

/// Joins the chunks of RFC 6242 4.2.
fn without_chunk_headers(text: &str) -> String {
    let text = format!("\n{}", text.trim_start());
    let chunks = text.split("\n#").map(|chunk| match chunk.split_once('\n') {
        Some((size, data)) if size.bytes().all(|byte| byte.is_ascii_digit()) => data,
        _ => chunk,
    });
    chunks.collect()
}

fn xml(text: &str) -> Result<Element, String> {
    let (mut current, mut open) = (Element::default(), Vec::new());
    let mut rest = text;
    while let Some((before, markup)) = rest.split_once('<') {
        let fault = |why: &str| {
            let line = 1 + text[..text.len() - markup.len()].matches('\n').count();
            format!("it is not well-formed XML: {why} in line {line}")
        };
        let up_to = |end| {
            markup
                .split_once(end)
                .ok_or_else(|| fault("markup is not closed"))
        };
        unescape(before, &mut current.text);
        if markup.starts_with("!--") {
            rest = up_to("-->")?.1;
        } else if markup.starts_with("![CDATA[") {
            let (data, after) = up_to("]]>")?;
            current.text.push_str(&data["![CDATA[".len()..]);
            rest = after;
        } else if markup.starts_with(['?', '!']) {
            rest = up_to(">")?.1;
        } else {
            let end = tag_end(markup).ok_or_else(|| fault("a tag is not closed"))?;
            let tag = &markup[..end];
            rest = &markup[end + 1..];
            let name = tag.trim_matches('/').split_whitespace().next();
            let element = Element::named(name.ok_or_else(|| fault("a tag has no name"))?);
            if tag.starts_with('/') {
                let parent = open.pop().filter(|_| current.name == element.name);
                let parent = parent
                    .ok_or_else(|| fault(&format!("`</{}>` closes nothing", element.name)))?;
                let closed = std::mem::replace(&mut current, parent);
                current.children.push(closed);
            } else if tag.ends_with('/') {
                current.children.push(element);
            } else if open.len() < limits::NESTING {
                open.push(std::mem::replace(&mut current, element));
            } else {
                return Err(format!(
                    "its elements are nested more than {} deep",
                    limits::NESTING
                ));
            }
        }
    }
    match open.is_empty() {
        true => Ok(current),
        false => Err(format!("it ends inside `<{}>`", current.name)),
    }
}

/// The position of the `>` that ends a tag. One in an attribute's value does not.
fn tag_end(markup: &str) -> Option<usize> {
    let mut quote = None;
    markup.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(opening), _) if opening == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    })
}

fn unescape(text: &str, unescaped: &mut String) {
    let mut pieces = text.split('&');
    unescaped.extend(pieces.next());
    for piece in pieces {
        let reference = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((character(name)?, rest)));
        let (character, rest) = reference.unwrap_or(('&', piece));
        unescaped.push(character);
        unescaped.push_str(rest);
    }
}

fn character(reference: &str) -> Option<char> {
    match reference {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => char::from_u32(match reference.strip_prefix("#x") {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => reference.strip_prefix('#')?.parse().ok()?,
        }),
    }
}
