//! Writes CBOR, with definite lengths and the shortest heads.

use super::head::{self, ARRAY, FALSE, MAP, NULL, TAG, TRUE, UNSIGNED};
use super::{bits, tag};
use crate::codec::json::text_of;
use crate::codec::sink::legal;
use crate::codec::{Buffer, Leaf, Sink, instance_id};
use crate::model::schema::{Identity, Label, Scope, Variant};
use crate::model::tree::{Annotation, LeafRef, Raw};
use crate::model::value::Value;
use crate::model::value::scan::run_length;
use crate::{Encoding, Error, Name, Result, SidTable};

pub(crate) struct CborSink {
    pub(crate) out: Buffer,
    /// Identities and paths are written as SIDs where they have one.
    pub(crate) use_sids: bool,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_plain(out: &mut Buffer, value: LeafRef<'_>, use_sids: bool, scope: &Scope) -> bool {
    match value {
        LeafRef::Int(number) | LeafRef::Enum(&Variant { value: number, .. }) => {
            head::write_integer(out, number);
        }
        LeafRef::Uint64(number) => head::write(out, UNSIGNED, number),
        LeafRef::Bool(flag) => out.push(if flag { TRUE } else { FALSE }),
        LeafRef::String(text) if run_length::<true, 0>(text.as_bytes(), []) < text.len() => {
            return false;
        }
        LeafRef::String(text) | LeafRef::Time(text) => head::write_text(out, text),
        LeafRef::Identity(identity) => write_identity(out, identity, use_sids, scope),
        LeafRef::Absent | LeafRef::Slot(_) => return false,
    }
    true
}

#[inline(never)]
fn write_identity(out: &mut Buffer, identity: &'static Identity, use_sids: bool, scope: &Scope) {
    let sid_of = |table: &SidTable| table.listed_sid(identity);
    if use_sids && let Some(sid) = scope.sid_tables().find_map(sid_of) {
        return head::write(out, UNSIGNED, sid);
    }
    let (module, name) = (identity.module.name, identity.name);
    head::write(out, head::TEXT, (module.len() + 1 + name.len()) as u64);
    out.enclose([], module.as_bytes(), *b":");
    out.extend_from_slice(name.as_bytes());
}

/// Appends a leaf's value.
pub(crate) fn write_value(
    out: &mut Buffer,
    value: &Value<'_>,
    in_union: bool,
    use_sids: bool,
    scope: &Scope,
) -> Result<()> {
    let union_tag = match value {
        Value::Enum(_) => Some(tag::ENUMERATION),
        Value::Bits(_) => Some(tag::BITS),
        Value::Identity(_) | Value::Unlisted(_) => Some(tag::IDENTITYREF),
        Value::Path(_) => Some(tag::INSTANCE_IDENTIFIER),
        _ => None,
    };
    if let Some(tag) = union_tag.filter(|_| in_union) {
        head::write(out, TAG, tag);
    }
    // A union has an enum as its name.
    let plain = LeafRef::of(value).filter(|leaf| !(in_union && matches!(leaf, LeafRef::Enum(_))));
    if plain.is_some_and(|value| write_plain(out, value, use_sids, scope)) {
        return Ok(());
    }
    match value {
        Value::Empty => out.push(NULL),
        Value::Int64(number) => head::write_integer(out, *number),
        Value::String(text) => head::write_text(out, legal(text)?),
        Value::Decimal(number) => {
            head::write(out, TAG, tag::DECIMAL);
            head::write(out, ARRAY, 2);
            head::write_integer(out, -i64::from(number.digits));
            head::write_integer(out, number.units);
        }
        Value::Binary(bytes) => head::write_bytes(out, bytes),
        Value::Bits(set) if !in_union => bits::write(out, set),
        Value::Unlisted(_) if use_sids => {
            let name = text_of(value, scope)?;
            match scope
                .sid_tables()
                .find_map(|table| table.sid(&name).filter(|_| !name.starts_with('/')))
            {
                Some(sid) => head::write(out, UNSIGNED, sid),
                None => head::write_text(out, legal(&name)?),
            }
        }
        Value::Path(path)
            if use_sids
                && instance_id::write_sid(out, path, scope).map_err(Error::unwritable)? => {}
        _ => head::write_text(out, legal(&text_of(value, scope)?)?),
    }
    Ok(())
}

#[inline(never)]
fn lengthen_head(out: &mut Buffer, opened: usize, children: usize) {
    let end = out.len();
    head::write(out, MAP, children as u64);
    let length = out.len() - end;
    let mut long_head = [0; 9];
    long_head[..length].copy_from_slice(&out[end..]);
    out.copy_within(opened + 1..end, opened + length);
    out[opened..opened + length].copy_from_slice(&long_head[..length]);
    out.pop();
}

impl Sink for CborSink {
    const ENCODING: Encoding = Encoding::Cbor;

    #[inline]
    fn out(&mut self) -> &mut Buffer {
        &mut self.out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, label: &Label, sid_delta: Option<i64>) {
        match sid_delta {
            Some(delta) => head::write_integer(&mut self.out, delta),
            None => label.cbor.write(&mut self.out),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(&mut self, _: Option<&Label>, _: &[Annotation], _: &Scope) -> Result<usize> {
        // The number of children is known only afterwards, and mostly fits this byte.
        self.out.push(MAP << 5);
        Ok(self.out.len() - 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_node(&mut self, _: Option<&Label>, opened: usize, children: usize) {
        if children < 24 {
            self.out[opened] |= children as u8;
        } else {
            lengthen_head(&mut self.out, opened, children);
        }
    }

    #[inline]
    fn open_items(&mut self, count: usize) {
        head::write(&mut self.out, ARRAY, count as u64);
    }

    #[inline]
    fn close_items(&mut self) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_leaf(&mut self, _: &Label, value: LeafRef<'_>, scope: &Scope) -> bool {
        write_plain(&mut self.out, value, self.use_sids, scope)
    }

    fn leaf(&mut self, leaf: &Leaf<'_>) -> Result<()> {
        write_value(
            &mut self.out,
            leaf.value,
            leaf.in_union,
            self.use_sids,
            leaf.scope,
        )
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

    fn raw_key(&mut self, name: &Name, sid_delta: Option<i64>) {
        match sid_delta {
            Some(delta) => head::write_integer(&mut self.out, delta),
            None => head::write_text(&mut self.out, &name.to_string()),
        }
    }

    fn raw_node(&mut self, raw: &Raw) -> Result<()> {
        self.out.extend_from_slice(&raw.bytes);
        Ok(())
    }

    fn finish(&mut self, _: usize, _: usize) {}
}
