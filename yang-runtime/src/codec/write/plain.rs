//! The fast path through a node whose `extra` is empty, as nearly all are.

use super::node::Child;
use super::{At, Writer};
use crate::Result;
use crate::codec::{SidCursor, Sink};
use crate::model::schema::{Label, Labels, Layout, Member};
use crate::model::tree::{LeafRef, Node, Ref};

impl<K: Sink> Writer<'_, K> {
    /// Writes the children, and gives the number of keys.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_children(
        &mut self,
        layout: &'static Layout,
        node: &dyn Node,
        labels: &'static Labels,
        at: &At<'_>,
    ) -> Result<usize> {
        match Self::IS_CBOR && !matches!(at.place, SidCursor::Unassigned) {
            true => self.each_child::<true>(layout, node, labels, at),
            false => self.each_child::<false>(layout, node, labels, at),
        }
    }

    /// Most of all writing is this loop.
    #[inline(never)]
    fn each_child<const HAS_SIDS: bool>(
        &mut self,
        layout: &'static Layout,
        node: &dyn Node,
        labels: &'static Labels,
        at: &At<'_>,
    ) -> Result<usize> {
        let keys = match HAS_SIDS {
            true => at.place.keys(labels, at.sid),
            false => &[],
        };
        let mut count = 0;
        let mut rest = (&layout.members[..], &labels.list[..]);
        while let ([member, members @ ..], [label, others @ ..]) = rest {
            rest = (members, others);
            let index = || layout.members.len() - members.len() - 1;
            let field = member.outermost(node);
            match &field {
                Ref::Leaf(LeafRef::Absent) => {}
                Ref::Leaf(leaf) if !HAS_SIDS || !keys.is_empty() => {
                    match HAS_SIDS {
                        true => keys[index()].write(self.sink.out()),
                        false => self.sink.key(label, None),
                    }
                    if !(member.admits(*leaf) && self.sink.plain_leaf(label, *leaf, at.scope)) {
                        self.other_leaf(member, label, leaf, at)?;
                    }
                    count += 1;
                }
                _ if self.plain_member(layout, node, labels, index(), &field, at)? => count += 1,
                _ => {}
            }
        }
        Ok(count)
    }

    /// Like [`member`](Self::member), where `extra` is empty and `field` is the outermost one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_member(
        &mut self,
        layout: &'static Layout,
        parent: &dyn Node,
        labels: &'static Labels,
        index: usize,
        field: &Ref<'_>,
        at: &At<'_>,
    ) -> Result<bool> {
        let member = &layout.members[index];
        match field {
            Ref::Node(None) | Ref::Implied(None) | Ref::Any(None) | Ref::Nothing => Ok(false),
            Ref::LeafList(values) if values.len() == 0 => Ok(false),
            Ref::Choice(_) if member.get(parent).is_none() => Ok(false),
            // The struct of a case has an `extra` of its own.
            Ref::Choice(_) => self.member(layout, parent, labels, index, at),
            _ => self.child(&Child::bare(parent, member, labels, index), field, at),
        }
    }

    /// Writes the value of a leaf that is there and has no annotations.
    #[inline(never)]
    fn other_leaf(
        &mut self,
        member: &Member,
        label: &Label,
        leaf: &LeafRef<'_>,
        at: &At<'_>,
    ) -> Result<()> {
        let (Some(ty), Some(scalar)) = (member.leaf_type(), &leaf.get()) else {
            unreachable!("only `LeafRef::Absent` has no value");
        };
        let written = self.leaf(Some(label), ty, scalar, &[], at);
        written.map_err(|error| error.under(&format!("/{}", label.text)))
    }
}
