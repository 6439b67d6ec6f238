//! Writes CBOR, with definite lengths and the shortest heads.

use super::head::{self, ARRAY, FALSE, MAP, NULL, TAG, TEXT, TRUE, UNSIGNED};
use super::{bits, tag};
use crate::codec::escape::{self, Syntax, escapes};
use crate::codec::json::text_of;
use crate::codec::sink::legal;
use crate::codec::write::AnySink;
use crate::codec::{Buffer, Content, Leaf, Sink, Start, instance_id};
use crate::model::schema::{Identity, Label, Scope, Variant};
use crate::model::tree::Raw;
use crate::model::value::{Decimal, ValueRef};
use crate::{Error, Name, Result, SidTable};

pub(crate) struct CborSink {
    pub(crate) out: Buffer,
    /// Identities and paths are written as SIDs where they have one.
    pub(crate) use_sids: bool,
}

struct Unescaped;

impl Syntax for Unescaped {
    const SPECIAL: &[u8] = &[];
    const ESCAPES: &[[u8; 8]; 256] = &escapes(&[]);
}

/// Appends a leaf's value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_value(
    out: &mut Buffer,
    value: &ValueRef<'_>,
    in_union: bool,
    use_sids: bool,
    scope: &Scope,
) -> Result<()> {
    match *value {
        ValueRef::Bool(flag) => out.push(if flag { TRUE } else { FALSE }),
        ValueRef::Int(number) | ValueRef::Int64(number) => head::write_integer(out, number),
        ValueRef::Uint64(number) => head::write(out, UNSIGNED, number),
        ValueRef::Decimal(number) => write_decimal(out, number),
        ValueRef::String(text) | ValueRef::Time(text) => return write_string(out, text),
        ValueRef::Enum(&Variant { value, .. }) if !in_union => head::write_integer(out, value),
        _ => return write_rarer_value(out, value, in_union, use_sids, scope),
    }
    Ok(())
}

/// The tag that a value has in a union.
pub(crate) fn union_tag(value: &ValueRef<'_>) -> Option<u64> {
    match value {
        ValueRef::Enum(_) => Some(tag::ENUMERATION),
        ValueRef::Bits(_) => Some(tag::BITS),
        ValueRef::Identity(_) | ValueRef::Unlisted(_) => Some(tag::IDENTITYREF),
        ValueRef::Path(_) => Some(tag::INSTANCE_IDENTIFIER),
        _ => None,
    }
}

/// The rest of [`write_value`], kept out of the writer's loop for its size.
#[inline(never)]
fn write_rarer_value(
    out: &mut Buffer,
    value: &ValueRef<'_>,
    in_union: bool,
    use_sids: bool,
    scope: &Scope,
) -> Result<()> {
    let start = out.len();
    if let Some(tag) = union_tag(value).filter(|_| in_union) {
        out.put([TAG << 5 | 24, tag as u8]);
    }
    match *value {
        ValueRef::Empty => out.push(NULL),
        ValueRef::Binary(bytes) => head::write_bytes(out, bytes),
        ValueRef::Enum(variant) => head::write_text(out, variant.name),
        ValueRef::Bits(set) if in_union => {
            let length: usize = set.iter().map(|bit| bit.name.len() + 1).sum();
            head::write(out, TEXT, length.saturating_sub(1) as u64);
            out.bit_names(set);
        }
        ValueRef::Bits(set) => bits::write(out, set),
        ValueRef::Identity(identity) => write_identity(out, identity, use_sids, scope),
        _ => {
            return write_name_or_path(out, value, use_sids, scope)
                .inspect_err(|_| out.truncate(start));
        }
    }
    Ok(())
}

#[inline(never)]
fn write_name_or_path(
    out: &mut Buffer,
    value: &ValueRef<'_>,
    use_sids: bool,
    scope: &Scope,
) -> Result<()> {
    if let (ValueRef::Path(path), true) = (value, use_sids)
        && instance_id::write_sid(out, path, scope).map_err(Error::unwritable)?
    {
        return Ok(());
    }
    let text = text_of(value, scope)?;
    let may_have_sid = use_sids && matches!(value, ValueRef::Unlisted(_)) && !text.starts_with('/');
    match scope
        .sid_tables()
        .filter(|_| may_have_sid)
        .find_map(|table| table.sid(&text))
    {
        Some(sid) => head::write(out, UNSIGNED, sid),
        None => head::write_text(out, legal(&text)?),
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_string(out: &mut Buffer, text: &str) -> Result<()> {
    let head = [TEXT << 5 | text.len() as u8];
    match text.len() < 24 && escape::write_plain::<Unescaped, 1, 0>(out, head, text, []) {
        true => Ok(()),
        false => write_long_string(out, text),
    }
}

#[inline(never)]
fn write_long_string(out: &mut Buffer, text: &str) -> Result<()> {
    head::write(out, TEXT, text.len() as u64);
    if !escape::write_plain::<Unescaped, 0, 0>(out, [], text, []) {
        out.extend_with_long(legal(text)?.as_bytes());
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_decimal(out: &mut Buffer, number: Decimal) {
    out.put([TAG << 5 | tag::DECIMAL as u8, ARRAY << 5 | 2]);
    head::write_integer(out, -i64::from(number.digits));
    head::write_integer(out, number.units);
}

fn write_identity(out: &mut Buffer, identity: &'static Identity, use_sids: bool, scope: &Scope) {
    let sid_of = |table: &SidTable| table.listed_sid(identity);
    if use_sids && let Some(sid) = scope.sid_tables().find_map(sid_of) {
        return head::write(out, UNSIGNED, sid);
    }
    let (module, name) = (identity.module.name, identity.name);
    head::write(out, TEXT, (module.len() + 1 + name.len()) as u64);
    out.enclose([], module.as_bytes(), *b":");
    out.extend_from_slice(name.as_bytes());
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
    #[inline]
    fn erased(&mut self) -> &mut dyn AnySink {
        self
    }

    #[inline]
    fn uses_sids(&self) -> bool {
        self.use_sids
    }

    fn has_annotations(&self) -> bool {
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, label: &Label, sid_delta: Option<i64>) {
        match sid_delta {
            Some(delta) => head::write_integer(&mut self.out, delta),
            None => label.cbor.write(&mut self.out),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, _: &Start<'_>, children: impl Content) -> Result<usize> {
        // The number of children is known only afterwards, and mostly fits this byte.
        let opened = self.out.len();
        self.out.push(MAP << 5);
        let count = children.write(self)?;
        match count {
            ..24 => self.out[opened] = MAP << 5 | count as u8,
            _ => lengthen_head(&mut self.out, opened, count),
        }
        Ok(count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&mut self, _: &Label, count: usize, items: impl Content) -> Result<()> {
        head::write(&mut self.out, ARRAY, count as u64);
        items.write(self).map(drop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        write_value(
            &mut self.out,
            leaf.value,
            leaf.in_union,
            self.use_sids,
            leaf.scope,
        )
    }

    fn raw_key(&mut self, name: &Name, sid_delta: Option<i64>) {
        match sid_delta {
            Some(delta) => head::write_integer(&mut self.out, delta),
            None => head::write_text(&mut self.out, &name.to_string()),
        }
    }

    fn raw_node(&mut self, raw: &Raw) -> Result<()> {
        self.out.extend_with_long(&raw.bytes);
        Ok(())
    }

    #[inline]
    fn mark(&self) -> Option<usize> {
        Some(self.out.len())
    }

    #[inline]
    fn rewind(&mut self, mark: usize) {
        self.out.truncate(mark);
    }
}
