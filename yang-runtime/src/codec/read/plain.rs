//! The fast path for leaves whose keys and values are written plainly, as nearly all are.
//!
//! It only ever accepts. Whatever it does not take is read again the general way, which has all
//! the rules and messages.

use std::borrow::Cow;

use super::Reader;
use super::node::Seen;
use crate::codec::{PlainKey, Source};
use crate::model::schema::{Identities, Identity, Label, Labels, Member};
use crate::model::tree::{LeafMut, Mut, Node};
use crate::model::value::{Alternative, Plain, Scalar, Value, Width, is_time_with_offset};

/// A node whose children are being read.
pub(super) struct Children<'c, O> {
    pub(super) members: &'static [Member],
    pub(super) labels: &'static Labels,
    /// The labels' SIDs, less the node's.
    pub(super) sids: &'c [Option<i64>],
    pub(super) open: O,
    pub(super) seen: Seen,
    /// The index of the one that most likely comes next.
    pub(super) expected: usize,
}

impl<'a, S: Source<'a>> Reader<'_, S> {
    /// Reads children for as long as they are such leaves. Gives the key of the first other one,
    /// if it has read that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_leaves(
        &mut self,
        node: &mut dyn Node,
        children: &mut Children<'_, S::Open>,
    ) -> Option<PlainKey> {
        match Self::IS_CBOR && !children.sids.is_empty() {
            true => self.each_leaf::<true>(node, children),
            false => self.each_leaf::<false>(node, children),
        }
    }

    /// Most of all reading is this loop.
    #[inline(never)]
    fn each_leaf<const HAS_SIDS: bool>(
        &mut self,
        node: &mut dyn Node,
        children: &mut Children<'_, S::Open>,
    ) -> Option<PlainKey> {
        let labels = children.labels;
        let (members, list) = (&children.members[..labels.list.len()], &labels.list[..]);
        let sids = if HAS_SIDS { children.sids } else { &[] };
        loop {
            let (open, expected) = (&mut children.open, children.expected);
            let delta = sids.get(expected).copied().flatten();
            let key @ (index, _) = match list.get(expected) {
                Some(label) if self.source.expected_key(open, label, delta) => (expected, delta),
                _ => self.source.plain_key(open, labels, expected, sids)?,
            };
            let member = &members[index];
            if !member.is_free_leaf
                || children.seen.contains(index)
                || !self.plain_leaf(node, member, &list[index])
            {
                return Some(key);
            }
            children.seen.insert(index);
            children.expected = index + 1;
        }
    }

    /// Sets a leaf that may be set, or appends to a leaf-list. False with nothing read, if the
    /// value is not plain.
    #[inline(never)]
    pub(super) fn plain_value(
        &mut self,
        node: &mut dyn Node,
        member: &Member,
        label: &Label,
    ) -> bool {
        self.plain_leaf(node, member, label)
    }

    /// `plain_value`, to inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_leaf(&mut self, node: &mut dyn Node, member: &Member, label: &Label) -> bool {
        let start = self.source.position();
        let is_taken = match member.plain {
            Plain::Never => return false,
            Plain::Number { low, high, width } => {
                let number = self.source.plain_number(label, width != Width::Narrow);
                let number = number.filter(|number| (low..=high).contains(number));
                number.map(|number| put_number(node, member, number, width))
            }
            _ => self.plain_word(node, member, label),
        }
        .is_some();
        if !is_taken {
            self.source.set_position(start);
        }
        is_taken
    }

    /// Reads a leaf that is no number.
    #[inline(never)]
    fn plain_word(&mut self, node: &mut dyn Node, member: &Member, label: &Label) -> Option<()> {
        match member.plain {
            Plain::Boolean => {
                let flag = self.source.plain_boolean(label)?;
                put(node, member, 0, || Value::Bool(flag));
                return Some(());
            }
            Plain::Enumeration(variants) if Self::IS_CBOR => {
                let number = i64::try_from(self.source.plain_number(label, false)?).ok()?;
                let variant = variants.iter().find(|variant| variant.value == number)?;
                put(node, member, 0, || Value::Enum(variant));
                return Some(());
            }
            Plain::Identity(identities) if Self::IS_CBOR => {
                if let Some(sid) = self.source.plain_number(label, false) {
                    return self.put_identity_by_sid(node, member, identities, sid);
                }
            }
            _ => {}
        }
        let text = self.source.plain_text(label)?;
        match member.plain {
            Plain::AnyString => put(node, member, 0, || Value::String(Cow::Borrowed(text))),
            Plain::CheckedString => return put_checked_string(node, member, text),
            Plain::Time if is_time_with_offset(text) => {
                put(node, member, 0, || Value::Time(Cow::Borrowed(text)));
            }
            Plain::Enumeration(variants) if variants.len() <= 8 => {
                let variant = variants.iter().find(|variant| variant.name == text)?;
                put(node, member, 0, || Value::Enum(variant));
            }
            Plain::Identity(identities) if !Self::IS_XML => {
                return put_identity(node, member, identities, text);
            }
            _ => return self.put_parsed(node, member, text),
        }
        Some(())
    }

    #[inline(never)]
    fn put_identity_by_sid(
        &self,
        node: &mut dyn Node,
        member: &Member,
        identities: &'static Identities,
        sid: u64,
    ) -> Option<()> {
        let find = |text: &str| listed_identity(member, identities, text);
        let mut tables = self.scope.sid_tables();
        let identity = tables.find_map(|table| table.listed_identity(identities, sid, find))??;
        put(node, member, 0, || Value::Identity(identity));
        Some(())
    }

    #[inline(never)]
    fn put_parsed(&self, node: &mut dyn Node, member: &Member, text: &str) -> Option<()> {
        let context = self.context(Some(member.field.module));
        let value = alternatives(member).first()?.parse(text, &context).ok()?;
        put(node, member, 0, || value);
        Some(())
    }
}

#[inline]
fn alternatives(member: &Member) -> &[Alternative] {
    member.leaf_type().map_or(&[], |ty| &ty.alternatives)
}

#[inline(never)]
fn put_checked_string(node: &mut dyn Node, member: &Member, text: &str) -> Option<()> {
    let mut all = alternatives(member).iter().enumerate();
    let (index, alternative) = all.find(|(_, alternative)| alternative.accepts_ascii(text))?;
    alternative.is_plainly_canonical(text).then(|| {
        put(node, member, index, || Value::String(Cow::Borrowed(text)));
    })
}

#[inline(never)]
fn put_identity(
    node: &mut dyn Node,
    member: &Member,
    identities: &'static Identities,
    text: &str,
) -> Option<()> {
    let identity = listed_identity(member, identities, text)?;
    put(node, member, 0, || Value::Identity(identity));
    Some(())
}

#[inline]
fn listed_identity(
    member: &Member,
    identities: &'static Identities,
    text: &str,
) -> Option<&'static Identity> {
    (alternatives(member).first()?).listed_identity(identities, text)
}

/// Sets the `value` of the union's member `alternative`. It is made last, where the call takes it:
/// copying what was just stored in parts stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
fn put<'v>(
    node: &mut dyn Node,
    member: &Member,
    alternative: usize,
    value: impl FnOnce() -> Value<'v>,
) {
    let scalar = || Scalar {
        value: value(),
        member: alternative,
    };
    match member.outermost_mut(node) {
        Mut::Leaf(LeafMut::Slot(slot)) => slot.set(scalar()),
        _ => put_elsewhere(node, member, scalar()),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn put_number(node: &mut dyn Node, member: &Member, number: u64, width: Width) {
    match member.outermost_mut(node) {
        Mut::Leaf(LeafMut::Uint64(field)) => *field = Some(number),
        Mut::Leaf(LeafMut::Uint32(field)) => *field = Some(number as u32),
        Mut::Leaf(LeafMut::Slot(slot)) => slot.set(width.value(number).into()),
        _ => put_elsewhere(node, member, width.value(number).into()),
    }
}

/// Into a leaf-list or a case.
#[inline(never)]
fn put_elsewhere(node: &mut dyn Node, member: &Member, scalar: Scalar<'_>) {
    member.put(node, scalar);
}
