//! Writes a container, list entry or message with what its `extra` holds.

use super::{At, Writer};
use crate::Result;
use crate::codec::Start;
use crate::model::schema::Scope;
use crate::model::schema::{Kind, Label, Labels, Layout, Member, Shape};
use crate::model::tree::Mounted;
use crate::model::tree::{
    Annotation, Entries, Extra, Node, RawNode, Ref, Repr, Values, entry_step, has_content,
};
use crate::model::value::LeafType;

/// One child of the node that is being written.
pub(super) struct Child<'c> {
    parent: &'c dyn Node,
    member: &'static Member,
    labels: &'static Labels,
    index: usize,
    /// What has its annotations, if there can be any.
    extra: Option<&'c Extra>,
    /// Its name in there.
    name: &'static str,
    /// The entries of it that a lenient read kept raw.
    kept: &'c [&'c RawNode],
}

impl<'c> Child<'c> {
    /// A child without annotations or kept entries.
    #[inline]
    pub(super) fn bare(
        parent: &'c dyn Node,
        member: &'static Member,
        labels: &'static Labels,
        index: usize,
    ) -> Self {
        Self {
            parent,
            member,
            labels,
            index,
            extra: None,
            name: "",
            kept: &[],
        }
    }

    #[inline]
    fn label(&self) -> &'static Label {
        &self.labels.list[self.index]
    }

    #[inline]
    fn annotations(&self, position: usize) -> &'c [Annotation] {
        self.extra
            .map_or(&[], |extra| extra.annotations_at(self.name, position))
    }

    #[cold]
    fn step(&self) -> String {
        format!("/{}", self.label().text)
    }
}

impl Writer<'_> {
    /// Writes `node` as a value. False if it turned out to hold nothing.
    pub(super) fn node(
        &mut self,
        label: Option<&Label>,
        node: &dyn Node,
        labels: &'static Labels,
        at: &At<'_>,
    ) -> Result<bool> {
        let layout = node.table().layout();
        match label.filter(|_| std::ptr::eq(labels, &layout.labels)) {
            Some(label) => Ok(self.sink.write_node(label, layout, node, at)? > 0),
            None => self.node_with_extra(label, node, labels, at),
        }
    }

    /// Like [`node`](Self::node), with whatever its `extra` holds.
    #[inline(never)]
    pub(super) fn node_with_extra(
        &mut self,
        label: Option<&Label>,
        node: &dyn Node,
        labels: &'static Labels,
        at: &At<'_>,
    ) -> Result<bool> {
        let annotations = &self.writable(node.extra().annotations(), at)?;
        let start = Start::new(label, annotations, at.scope);
        let children =
            self.nest_from(&start, at, &mut |writer| writer.children(node, labels, at))?;
        Ok(children > 0 || !annotations.is_empty())
    }

    /// Gives the number of keys that it wrote.
    pub(super) fn children(
        &mut self,
        node: &dyn Node,
        labels: &'static Labels,
        at: &At<'_>,
    ) -> Result<usize> {
        let occupied = node.occupied();
        if occupied.extra.is_empty() {
            return self.sink.write_children(labels, node, at);
        }
        let (layout, mut count) = (node.table().layout(), 0);
        // A list whose entries were all kept raw has no bit.
        let has_entries = occupied.extra.nodes().iter().any(|kept| kept.is_entry);
        let all = u64::MAX
            .checked_shr(64_usize.saturating_sub(layout.members.len()) as u32)
            .unwrap_or(0);
        for index in layout.indexes(if has_entries {
            all
        } else {
            layout.members_in(occupied.fields)
        }) {
            count += usize::from(self.member(layout, node, labels, index, at)?);
        }
        count += self.unset_members(node, node.extra(), labels, at)?;
        Ok(count + self.mounted(node.extra(), at)? + self.kept_nodes(node, at)?)
    }

    /// Writes the top-level nodes that are mounted in a node. Gives the number of keys.
    fn mounted(&mut self, extra: &Extra, at: &At<'_>) -> Result<usize> {
        let Some(Mounted { mount, top }) = extra.stored_mounted() else {
            return Ok(0);
        };
        let scope = Scope::of(Some(mount.schema)).joined(at.scope);
        self.children(
            &**top,
            &mount.top().layout().labels,
            &self.top(&scope, at.sid),
        )
    }

    /// Writes the member at `index` with what `extra` has for it. False if it is absent.
    #[inline(never)]
    pub(super) fn member(
        &mut self,
        layout: &'static Layout,
        node: &dyn Node,
        labels: &'static Labels,
        index: usize,
        at: &At<'_>,
    ) -> Result<bool> {
        let (member, name) = (&layout.members[index], &*layout.labels.list[index].text);
        let mut kept = Vec::new();
        if member.repeats() {
            let nodes = node.extra().nodes().iter();
            kept.extend(nodes.filter(|raw| raw.is_entry && raw.name.is_text(name)));
        }
        let extra = member.holder(node).map(<dyn Node>::extra);
        let child = Child {
            parent: node,
            member,
            labels,
            index,
            extra: extra.filter(|extra| !extra.is_empty()),
            name,
            kept: &kept,
        };
        let is_written = self.child(&child, &member.get(node).unwrap_or(Ref::Nothing), at)?;
        match child.extra.filter(|own| !std::ptr::eq(*own, node.extra())) {
            Some(own) => {
                Ok(self.unset_members_of_case(node, own, labels, index, at)? > 0 || is_written)
            }
            None => Ok(is_written),
        }
    }

    /// False if the child is absent.
    #[inline(never)]
    pub(super) fn child(
        &mut self,
        child: &Child<'_>,
        field: &Ref<'_>,
        parent: &At<'_>,
    ) -> Result<bool> {
        let under = |error: crate::Error| error.under(&child.step());
        match (*field, &child.member.shape) {
            (Ref::Leaf(scalar), Shape::Leaf(ty)) => {
                let (at, annotations) = (
                    self.key(child.labels, child.index, parent),
                    child.annotations(0),
                );
                self.leaf(
                    Some(child.label()),
                    ty,
                    &scalar.to_scalar(),
                    annotations,
                    &at,
                )
                .map_err(under)?;
                if !annotations.is_empty() {
                    self.beside_one(child.label(), annotations, &at)
                        .map_err(under)?;
                }
            }
            (Ref::Node(Some(node)) | Ref::Implied(Some(node)), Shape::Container(table)) => {
                // A sibling that was kept raw as its repeat or rival would else take its place.
                let may_go =
                    matches!(field, Ref::Implied(_)) && child.parent.extra().nodes().is_empty();
                let mark = self.sink.mark();
                if may_go && mark.is_none() && !has_content(node) {
                    return Ok(false);
                }
                let (at, layout) = (self.key(child.labels, child.index, parent), table.layout());
                let written = self.sink.write_node(child.label(), layout, node, &at);
                if let (0, true, Some(mark)) = (written.map_err(under)?, may_go, mark) {
                    self.sink.rewind(mark);
                    return Ok(false);
                }
            }
            (Ref::List(entries), _) if entries.len() > 0 => self.list(child, entries, parent)?,
            (Ref::LeafList(values), Shape::LeafList(ty)) if values.len() > 0 => {
                self.leaf_list(child, ty, values, parent).map_err(under)?;
            }
            (Ref::Any(Some(any)), _) => self.any_child(child, any, parent).map_err(under)?,
            _ if child.kept.is_empty() => return Ok(false),
            _ => self.items(child, 0, parent, |_, _| Ok(()))?,
        }
        Ok(true)
    }

    /// Writes an array of `count` items by `write`, and then the kept ones.
    fn items(
        &mut self,
        child: &Child<'_>,
        count: usize,
        parent: &At<'_>,
        write: impl Fn(&mut Writer<'_>, &At<'_>) -> Result<()>,
    ) -> Result<()> {
        let at = self.key(child.labels, child.index, parent);
        self.array(
            child.label(),
            count + child.kept.len(),
            &at,
            &mut |writer| {
                write(writer, &at)?;
                child
                    .kept
                    .iter()
                    .try_for_each(|kept| writer.kept_entry(kept, child.label(), &at))
            },
        )
    }

    #[inline(never)]
    fn list(&mut self, child: &Child<'_>, entries: &dyn Entries, parent: &At<'_>) -> Result<()> {
        let (Shape::List(of), count) = (&child.member.shape, entries.len()) else {
            unreachable!("only a list has entries");
        };
        self.items(child, count, parent, |writer, at| {
            let (layout, label) = (of.table.layout(), child.label());
            for index in 0..count {
                let entry = entries.entry(index);
                let written = writer.sink.write_node(label, layout, entry, at);
                written.map_err(|error| error.under(&entry_step(child.label(), entry, index)))?;
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn leaf_list(
        &mut self,
        child: &Child<'_>,
        ty: &LeafType,
        values: &dyn Values,
        parent: &At<'_>,
    ) -> Result<()> {
        self.items(child, values.len(), parent, |writer, at| {
            let mut values = values.iter().enumerate();
            values.try_for_each(|(index, scalar)| {
                writer.leaf(
                    Some(child.label()),
                    ty,
                    &scalar,
                    child.annotations(index),
                    at,
                )
            })
        })?;
        if child
            .extra
            .is_some_and(|extra| extra.annotated(child.name).is_some())
        {
            let each = (0..values.len()).map(|index| child.annotations(index));
            self.beside_each(child.label(), each, parent)?;
        }
        Ok(())
    }

    fn any_child(
        &mut self,
        child: &Child<'_>,
        any: &crate::AnyData,
        parent: &At<'_>,
    ) -> Result<()> {
        let at = self.key(child.labels, child.index, parent);
        if let (Repr::Typed(root), None) = (any.repr(), child.extra) {
            return self.typed(Some(child.label()), &**root, &at);
        }
        self.other_any(child, any, at)
    }

    #[inline(never)]
    fn other_any(&mut self, child: &Child<'_>, any: &crate::AnyData, at: At<'_>) -> Result<()> {
        let retyped = self.retyped(child.member, child.parent, any, &at)?;
        let any = retyped.as_ref().unwrap_or(any);
        let annotations = &self.writable(child.annotations(0), &at)?;
        // In JSON an anyxml value need not be an object, so its annotations stand beside it.
        let is_beside = matches!(child.member.field.kind, Kind::AnyXml)
            && self.encoding != crate::Encoding::Xml;
        if !is_beside || annotations.is_empty() {
            return self.anydata(Some(child.label()), any, annotations, &at);
        }
        self.anydata(Some(child.label()), any, &[], &at)?;
        self.beside_one(child.label(), annotations, &at)
    }
}
