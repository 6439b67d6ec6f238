//! The loop over a node's children, which is nearly all of writing.
//!
//! It is compiled for each sink. It knows every kind of node and of value, and calls the rest of
//! the writer only for what a node's `extra` holds, and for anydata.

use super::node::Child;
use super::{At, Writer};
use crate::codec::{Content, Leaf, Sink, Start};
use crate::model::schema::{Label, Labels, Layout, Member, Shape};
use crate::model::tree::{
    Entries, Node, Occupied, Ref, Repr, Values, count_bits, entry_step, has_content_in,
};
use crate::model::value::{ScalarRef, ValueRef};
use crate::{Error, Result};

/// Writes a container or an entry. Gives 0 if it holds nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write_node<K: Sink>(
    sink: &mut K,
    label: &Label,
    layout: &'static Layout,
    node: &dyn Node,
    at: &At<'_>,
) -> Result<usize> {
    match sink.uses_sids() {
        true => any_node::<K, true>(sink, label, layout, node, at),
        false => any_node::<K, false>(sink, label, layout, node, at),
    }
}

#[inline(never)]
fn any_node<K: Sink, const SIDS: bool>(
    sink: &mut K,
    label: &Label,
    layout: &'static Layout,
    node: &dyn Node,
    at: &At<'_>,
) -> Result<usize> {
    let occupied = node.occupied();
    if occupied.extra.is_allocated() {
        return Writer::new(sink.erased(), at)
            .node_with_extra(Some(label), node, &layout.labels, at)
            .map(usize::from);
    }
    let children = Children::<SIDS>::new(layout, &layout.labels, node, occupied, at);
    sink.node(&Start::new(Some(label), &[], at.scope), children)
}

/// Writes the children of a node whose `extra` is empty, into a node that is open. Gives the
/// number of keys.
pub(super) fn write_children<K: Sink>(
    sink: &mut K,
    labels: &'static Labels,
    node: &dyn Node,
    at: &At<'_>,
) -> Result<usize> {
    let (layout, occupied) = (node.table().layout(), node.occupied());
    // Only the top of a document comes here, so this needs no second copy of the loop.
    let children = Children::<true>::new(layout, labels, node, occupied, at);
    let mut first = layout
        .indexes(children.members)
        .take_while(|&index| index < 64);
    let count = first.try_fold(0, |count, index| {
        Ok::<_, Error>(count + children.member(sink, index)?)
    })?;
    Ok(count + children.later_members(sink)?)
}

/// The children of a node whose `extra` is empty. Without `SIDS`, no key has one.
struct Children<'c, const SIDS: bool> {
    layout: &'static Layout,
    labels: &'static Labels,
    node: &'c dyn Node,
    at: &'c At<'c>,
    /// A bit for each of the first 64 members that may be there.
    members: u64,
    /// A leaf with a bit is there.
    has_exact_leaves: bool,
    /// So is any other member with a bit.
    is_counted: bool,
}

impl<'c, const SIDS: bool> Children<'c, SIDS> {
    /// `occupied` is that of `node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(
        layout: &'static Layout,
        labels: &'static Labels,
        node: &'c dyn Node,
        occupied: Occupied<'_>,
        at: &'c At<'c>,
    ) -> Self {
        Self {
            layout,
            labels,
            node,
            at,
            members: layout.members_in(occupied.fields),
            has_exact_leaves: occupied.has_exact_leaves,
            is_counted: false,
        }
    }

    /// Writes the key of a member, and runs `write` with the place of its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn below<K: Sink, T>(
        &self,
        sink: &mut K,
        (index, label): (usize, &Label),
        write: impl FnOnce(&mut K, &At<'_>) -> T,
    ) -> T {
        let own;
        let at = if SIDS && sink.uses_sids() {
            own = Writer::new(sink.erased(), self.at).key(self.labels, index, self.at);
            &own
        } else {
            sink.key(label, None);
            self.at
        };
        write(sink, at)
    }

    /// Writes any member, out of line. Gives the number of keys, as those below do: a `bool` would
    /// not be returned in a register.
    #[inline(never)]
    fn member<K: Sink>(&self, sink: &mut K, index: usize) -> Result<usize> {
        let (member, label) = (&self.layout.members[index], &self.labels.list[index]);
        match member.bare_field(self.node) {
            Ref::Leaf(ref scalar) => {
                self.below(sink, (index, label), |sink, at| {
                    write_leaf(sink, label, member, scalar, at)
                })?;
                Ok(1)
            }
            Ref::Node(Some(node)) => self.container(sink, (index, member, label), node, false),
            Ref::Implied(Some(node))
                if sink.mark().is_none() && !has_content_in(member.inner_layout(), node) =>
            {
                Ok(0)
            }
            Ref::Implied(Some(node)) => self.container(sink, (index, member, label), node, true),
            Ref::List(entries) => self.list(sink, index, entries),
            Ref::LeafList(values) => self.leaf_list(sink, index, values),
            ref field @ Ref::Any(Some(any)) => {
                if let Repr::Typed(root) = any.repr() {
                    let typed = |sink: &mut K, at: &At<'_>| {
                        Writer::new(sink.erased(), at).typed(Some(label), &**root, at)
                    };
                    return self
                        .below(sink, (index, label), typed)
                        .map(|()| 1)
                        .map_err(|error| under(error, label));
                }
                let child = Child::bare(self.node, member, self.labels, index);
                Writer::new(sink.erased(), self.at)
                    .child(&child, field, self.at)
                    .map(usize::from)
            }
            // The struct of its case has something in its own `extra`.
            Ref::Choice(_) => Writer::new(sink.erased(), self.at)
                .member(self.layout, self.node, self.labels, index, self.at)
                .map(usize::from),
            _ => Ok(0),
        }
    }

    /// A container without presence `is_implied`, and is taken back if it holds nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn container<K: Sink>(
        &self,
        sink: &mut K,
        (index, member, label): (usize, &Member, &Label),
        node: &dyn Node,
        is_implied: bool,
    ) -> Result<usize> {
        let (layout, mark) = (member.inner_layout(), sink.mark());
        let written = self.below(
            sink,
            (index, label),
            #[inline(always)]
            |sink, at| write_node(sink, label, layout, node, at),
        );
        match (written, mark) {
            (Ok(0), Some(mark)) if is_implied => {
                sink.rewind(mark);
                Ok(0)
            }
            (Ok(_), _) => Ok(1),
            (Err(error), _) => Err(under(error, label)),
        }
    }

    #[inline(never)]
    fn list<K: Sink>(&self, sink: &mut K, index: usize, entries: &dyn Entries) -> Result<usize> {
        let (label, count) = (&self.labels.list[index], entries.len());
        if count > 0 {
            let layout = self.layout.members[index].inner_layout();
            self.below(
                sink,
                (index, label),
                #[inline(always)]
                |sink, at| {
                    sink.items(
                        label,
                        count,
                        List {
                            label,
                            layout,
                            entries,
                            count,
                            at,
                        },
                    )
                },
            )?;
        }
        Ok(usize::from(count > 0))
    }

    #[inline(never)]
    fn leaf_list<K: Sink>(&self, sink: &mut K, index: usize, values: &dyn Values) -> Result<usize> {
        let (label, count) = (&self.labels.list[index], values.len());
        if count > 0 {
            let member = &self.layout.members[index];
            self.below(
                sink,
                (index, label),
                #[inline(always)]
                |sink, at| {
                    sink.items(
                        label,
                        count,
                        LeafList {
                            label,
                            member,
                            values,
                            count,
                            at,
                        },
                    )
                },
            )?;
        }
        Ok(usize::from(count > 0))
    }

    /// Writes the members of a wide node that have no bits. Gives the number of keys.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn later_members<K: Sink>(&self, sink: &mut K) -> Result<usize> {
        match self.layout.members.len() {
            ..=64 => Ok(0),
            _ => self.each_later_member(sink),
        }
    }

    #[cold]
    fn each_later_member<K: Sink>(&self, sink: &mut K) -> Result<usize> {
        let indexes = self.layout.later_members_in(self.node).into_iter();
        indexes.map(|index| self.member(sink, index)).sum()
    }
}

impl<const SIDS: bool> Content for Children<'_, SIDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<K: Sink>(&self, sink: &mut K) -> Result<usize> {
        let (node, at, members) = (self.node, self.at, &self.layout.members[..]);
        let labels = &self.labels.list[..members.len()];
        let deltas = if SIDS {
            at.place.deltas(self.labels, at.sid)
        } else {
            &[]
        };
        let (mut left, mut count) = (self.members, 0);
        while left != 0 {
            let index = left.trailing_zeros() as usize;
            left &= left - 1;
            let (member, label) = (&members[index], &labels[index]);
            let field = member.outermost(node);
            if let Ref::Leaf(scalar) = &field
                && (!SIDS || index < deltas.len())
            {
                sink.key(label, if SIDS { deltas[index] } else { None });
                write_leaf(sink, label, member, scalar, at)?;
                count += 1;
                continue;
            }
            // Asking the shape first keeps the test above from joining one jump table with these.
            let keys = match (&member.shape, &field) {
                (Shape::Container(_), Ref::Implied(Some(inner)))
                    if self.is_counted || sink.mark().is_some() =>
                {
                    self.container(sink, (index, member, label), *inner, true)
                }
                (Shape::List(_), Ref::List(entries)) => self.list(sink, index, *entries),
                (Shape::LeafList(_), Ref::LeafList(values)) => self.leaf_list(sink, index, *values),
                _ => self.member(sink, index),
            };
            count += keys?;
        }
        Ok(count + self.later_members(sink)?)
    }

    /// It also takes the bits of the members that turn out to be absent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(&mut self) -> Option<usize> {
        let certain = if self.has_exact_leaves {
            self.layout.free_leaves
        } else {
            0
        };
        if self.layout.members.len() > 64 {
            return None;
        }
        for index in self.layout.indexes(self.members & !certain) {
            let member = &self.layout.members[index];
            let field = member.bare_field(self.node);
            if matches!(field, Ref::Choice(_)) {
                return None;
            }
            self.members &= !(u64::from(!member.is_there(&field)) << index);
        }
        self.is_counted = true;
        Some(count_bits(self.members))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_leaf<K: Sink>(
    sink: &mut K,
    label: &Label,
    member: &Member,
    scalar: &ScalarRef<'_>,
    at: &At<'_>,
) -> Result<()> {
    let refusal = match !member.needs_check || member.admits(scalar) {
        true => match sink.leaf(Leaf {
            label: Some(label),
            value: &scalar.value,
            in_union: member.is_union,
            scope: at.scope,
        }) {
            Ok(()) => return Ok(()),
            Err(error) => Some(error),
        },
        false => None,
    };
    Writer::new(sink.erased(), at).refused(label, member, scalar, refusal, at)
}

impl Writer<'_> {
    /// Explains why a value was not written. A lossy write may yet have a way.
    #[cold]
    fn refused(
        &mut self,
        label: &Label,
        member: &Member,
        scalar: &ScalarRef<'_>,
        of_sink: Option<Error>,
        at: &At<'_>,
    ) -> Result<()> {
        let is_name = matches!(
            scalar.value,
            ValueRef::Unlisted(_) | ValueRef::Path(_) | ValueRef::XPath(_)
        );
        let (ty, scalar) = (
            member.leaf_type().expect("it has a value"),
            scalar.to_scalar(),
        );
        let outcome = match of_sink.filter(|_| !(is_name && at.options.lossy)) {
            Some(error) if ty.needs_check => ty.check(&scalar).and(Err(error)),
            Some(error) => Err(error),
            None => self.leaf(Some(label), ty, &scalar, &[], at),
        };
        outcome.map_err(|error| under(error, label))
    }
}

#[cold]
fn under(error: Error, label: &Label) -> Error {
    error.under(&format!("/{}", label.text))
}

struct List<'l> {
    label: &'l Label,
    layout: &'static Layout,
    entries: &'l dyn Entries,
    count: usize,
    at: &'l At<'l>,
}

impl Content for List<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<K: Sink>(&self, sink: &mut K) -> Result<usize> {
        for index in 0..self.count {
            let entry = self.entries.entry(index);
            if let Err(error) = write_node(sink, self.label, self.layout, entry, self.at) {
                return Err(error.under(&entry_step(self.label, entry, index)));
            }
        }
        Ok(0)
    }
}

struct LeafList<'l> {
    label: &'l Label,
    member: &'l Member,
    values: &'l dyn Values,
    count: usize,
    at: &'l At<'l>,
}

impl Content for LeafList<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<K: Sink>(&self, sink: &mut K) -> Result<usize> {
        for index in 0..self.count {
            write_leaf(
                sink,
                self.label,
                self.member,
                &self.values.scalar_ref(index),
                self.at,
            )?;
        }
        Ok(0)
    }
}
