//! Writes JSON. Every value is followed by a comma, and a closing bracket replaces the last one.

use super::{indent, string};
use crate::codec::sink::{json_name, legal};
use crate::codec::{Beside, Buffer, Leaf, Sink, instance_id};
use crate::model::schema::{Label, Scope, Variant};
use crate::model::tree::{Annotation, LeafRef, Raw};
use crate::model::value::Value;
use crate::{Encoding, Error, Name, Result};

pub(crate) struct JsonSink(pub(crate) Buffer);

impl JsonSink {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, bracket: u8) {
        if self.0.last() == Some(&b',') {
            self.0.pop();
        }
        self.0.enclose([bracket, b','], &[], []);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_plain(&mut self, value: LeafRef<'_>) -> bool {
        const QUOTE: [u8; 1] = *b"\"";
        const END_QUOTE: [u8; 2] = *b"\",";
        let out = &mut self.0;
        let text = match value {
            LeafRef::Int(number) => {
                out.integer([], number, *b",");
                return true;
            }
            LeafRef::Uint64(number) => {
                out.digits(QUOTE, number, END_QUOTE);
                return true;
            }
            LeafRef::Bool(flag) => {
                match flag {
                    true => out.enclose(*b"true,", &[], []),
                    false => out.enclose(*b"false,", &[], []),
                }
                return true;
            }
            LeafRef::Identity(identity) => {
                out.enclose(QUOTE, identity.module.name.as_bytes(), *b":");
                out.enclose([], identity.name.as_bytes(), END_QUOTE);
                return true;
            }
            LeafRef::Time(text) => text,
            LeafRef::String(text) | LeafRef::Enum(&Variant { name: text, .. })
                if string::ascii_length(text.as_bytes()) == text.len() =>
            {
                text
            }
            _ => return false,
        };
        out.enclose(QUOTE, text.as_bytes(), END_QUOTE);
        true
    }

    fn value(&mut self, value: &Value<'_>, scope: &Scope) -> Result<()> {
        if LeafRef::of(value).is_some_and(|value| self.write_plain(value)) {
            return Ok(());
        }
        match value {
            Value::Empty => self.0.extend_from_slice(b"[null]"),
            Value::Int64(number) => self.0.integer(*b"\"", *number, *b"\""),
            Value::Decimal(number) => self.0.enclose(*b"\"", number.text().as_bytes(), *b"\""),
            Value::String(text) => string::write(&mut self.0, legal(text)?),
            other => string::write(&mut self.0, legal(&text_of(other, scope)?)?),
        }
        self.0.push(b',');
        Ok(())
    }

    fn annotations(&mut self, annotations: &[Annotation], scope: &Scope) -> Result<()> {
        self.0.push(b'{');
        for annotation in annotations {
            string::write(&mut self.0, &json_name(&annotation.name, scope)?);
            self.0.push(b':');
            self.value(&annotation.value.value, scope)?;
        }
        self.close(b'}');
        Ok(())
    }
}

/// The text of a value in JSON, and in CBOR with names.
pub(in crate::codec) fn text_of(value: &Value<'_>, scope: &Scope) -> Result<String> {
    match value {
        Value::Unlisted(name) => json_name(name, scope),
        Value::Path(path) => instance_id::to_json(path, scope)
            .map(String::from)
            .map_err(Error::unwritable),
        Value::XPath(xpath) => xpath
            .to_json(scope)
            .map(String::from)
            .map_err(Error::unwritable),
        other => Ok(other.to_string()),
    }
}

impl Sink for JsonSink {
    const ENCODING: Encoding = Encoding::Json;

    #[inline]
    fn out(&mut self) -> &mut Buffer {
        &mut self.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, label: &Label, _: Option<i64>) {
        label.json.write(&mut self.0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(
        &mut self,
        _: Option<&Label>,
        annotations: &[Annotation],
        scope: &Scope,
    ) -> Result<usize> {
        self.0.push(b'{');
        if !annotations.is_empty() {
            self.annotations_inside(annotations, scope)?;
        }
        Ok(self.0.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_node(&mut self, _: Option<&Label>, _: usize, _: usize) {
        self.close(b'}');
    }

    #[inline]
    fn open_items(&mut self, _: usize) {
        self.0.push(b'[');
    }

    #[inline]
    fn close_items(&mut self) {
        self.close(b']');
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_leaf(&mut self, _: &Label, value: LeafRef<'_>, _: &Scope) -> bool {
        self.write_plain(value)
    }

    fn leaf(&mut self, leaf: &Leaf<'_>) -> Result<()> {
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
        self.0.push(b'[');
        for annotations in each {
            match annotations {
                [] => self.0.extend_from_slice(b"null,"),
                _ => self.annotations(annotations, scope)?,
            }
        }
        self.close(b']');
        Ok(())
    }

    fn raw_content(
        &mut self,
        _: Option<&Label>,
        _: &[Annotation],
        raw: &Raw,
        _: &Scope,
    ) -> Result<()> {
        self.raw_node(raw)
    }

    fn raw_key(&mut self, name: &Name, _: Option<i64>) {
        string::write(&mut self.0, &name.to_string());
        self.0.push(b':');
    }

    fn raw_node(&mut self, raw: &Raw) -> Result<()> {
        self.0.extend_from_slice(&raw.bytes);
        self.0.push(b',');
        Ok(())
    }

    fn finish(&mut self, start: usize, spaces: usize) {
        self.0.pop();
        if spaces > 0 {
            self.0.edit(|out| {
                let compact = out.split_off(start);
                indent::write(out, &compact, spaces);
            });
        }
    }
}
