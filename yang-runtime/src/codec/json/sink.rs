//! Writes JSON. Every value is followed by a comma, and a closing bracket replaces the last one.

use super::indent;
use super::string::{Json, write_name};
use crate::codec::sink::{illegal_at, json_name};
use crate::codec::write::AnySink;
use crate::codec::{Beside, Buffer, Content, Leaf, Sink, Start, escape, instance_id};
use crate::model::schema::{Label, Scope, Variant};
use crate::model::tree::{Annotation, Raw};
use crate::model::value::ValueRef;
use crate::{Error, Name, Result};

const QUOTE: [u8; 1] = *b"\"";
const END_QUOTE: [u8; 2] = *b"\",";

pub(crate) struct JsonSink(pub(crate) Buffer);

impl JsonSink {
    /// Ends the output that began at `start`, and indents it by so many spaces.
    pub(crate) fn finish(&mut self, start: usize, spaces: usize) {
        self.0.pop();
        if spaces > 0 {
            self.0.edit(|out| {
                let compact = out.split_off(start);
                indent::write(out, &compact, spaces);
            });
        }
    }

    /// Closes what has been open since the output had the length `opened`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, bracket: u8, opened: usize) {
        self.0.truncate((self.0.len() - 1).max(opened));
        self.0.put([bracket, b',']);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, bracket: u8) -> usize {
        self.0.push(bracket);
        self.0.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, value: &ValueRef<'_>, scope: &Scope) -> Result<()> {
        let out = &mut self.0;
        match *value {
            ValueRef::Bool(flag) => {
                *out.room() = if flag { *b"true,   " } else { *b"false,  " };
                out.advance(6 - usize::from(flag));
            }
            ValueRef::Int(number) => out.signed([], number, *b","),
            ValueRef::Uint64(number) => out.unsigned(QUOTE, number, END_QUOTE),
            ValueRef::Decimal(number) => out.decimal(QUOTE, number, END_QUOTE),
            ValueRef::String(text)
            | ValueRef::Time(text)
            | ValueRef::Enum(&Variant { name: text, .. }) => {
                return self.string(text);
            }
            _ => return self.rarer_value(value, scope),
        }
        Ok(())
    }

    /// The rest of [`value`](Self::value), kept out of the writer's loop for its size.
    #[inline(never)]
    fn rarer_value(&mut self, value: &ValueRef<'_>, scope: &Scope) -> Result<()> {
        let out = &mut self.0;
        match *value {
            ValueRef::Identity(identity) => {
                out.enclose(QUOTE, identity.module.name.as_bytes(), *b":");
                out.enclose([], identity.name.as_bytes(), END_QUOTE);
            }
            ValueRef::Empty => out.put(*b"[null],"),
            ValueRef::Int64(number) => out.signed(QUOTE, number, END_QUOTE),
            ValueRef::Binary(bytes) => {
                out.put(QUOTE);
                out.base64(bytes);
                out.put(END_QUOTE);
            }
            ValueRef::Bits(set) => {
                out.put(QUOTE);
                out.bit_names(set);
                out.put(END_QUOTE);
            }
            _ => return self.string(&text_of(value, scope)?),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, text: &str) -> Result<()> {
        escape::write::<Json, 1, 2>(&mut self.0, QUOTE, text, END_QUOTE)
            .map_err(|at| illegal_at(text, at))
    }

    fn annotations(&mut self, annotations: &[Annotation], scope: &Scope) -> Result<()> {
        let opened = self.open(b'{');
        for annotation in annotations {
            write_name(&mut self.0, &json_name(&annotation.name, scope)?);
            self.value(&annotation.value.value.to_ref(), scope)?;
        }
        self.close(b'}', opened);
        Ok(())
    }
}

/// The text of a value in JSON, and in CBOR with names.
pub(in crate::codec) fn text_of(value: &ValueRef<'_>, scope: &Scope) -> Result<String> {
    match *value {
        ValueRef::Unlisted(name) => json_name(name, scope),
        ValueRef::Path(path) => instance_id::to_json(path, scope)
            .map(String::from)
            .map_err(Error::unwritable),
        ValueRef::XPath(xpath) => xpath
            .to_json(scope)
            .map(String::from)
            .map_err(Error::unwritable),
        other => Ok(other.to_value().to_string()),
    }
}

impl Sink for JsonSink {
    #[inline]
    fn erased(&mut self) -> &mut dyn AnySink {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, label: &Label, _: Option<i64>) {
        label.json.write(&mut self.0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, _: &Start<'_>, children: impl Content) -> Result<usize> {
        let opened = self.open(b'{');
        let count = children.write(self)?;
        self.close(b'}', opened);
        Ok(count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&mut self, _: &Label, _: usize, items: impl Content) -> Result<()> {
        let opened = self.open(b'[');
        items.write(self)?;
        self.close(b']', opened);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        self.value(leaf.value, leaf.scope)
    }

    fn annotations_inside(&mut self, annotations: &[Annotation], scope: &Scope) -> Result<bool> {
        self.0.extend_from_slice(b"\"@\":");
        self.annotations(annotations, scope).map(|()| true)
    }

    fn annotations_beside(
        &mut self,
        label: &Label,
        annotations: Beside<'_>,
        scope: &Scope,
    ) -> Result<()> {
        self.0.extend_from_slice(b"\"@");
        self.0.extend_from_slice(&label.json[1..]);
        let each = match annotations {
            Beside::One(annotations) => return self.annotations(annotations, scope),
            Beside::Each(each) => each,
        };
        let opened = self.open(b'[');
        for annotations in each {
            match annotations {
                [] => self.0.extend_from_slice(b"null,"),
                _ => self.annotations(annotations, scope)?,
            }
        }
        self.close(b']', opened);
        Ok(())
    }

    fn raw_key(&mut self, name: &Name, _: Option<i64>) {
        write_name(&mut self.0, &name.to_string());
    }

    fn raw_node(&mut self, raw: &Raw) -> Result<()> {
        self.0.extend_with_long(&raw.bytes);
        self.0.push(b',');
        Ok(())
    }

    #[inline]
    fn mark(&self) -> Option<usize> {
        Some(self.0.len())
    }

    #[inline]
    fn rewind(&mut self, mark: usize) {
        self.0.truncate(mark);
    }
}
