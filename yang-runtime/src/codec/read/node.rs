//! Reads the children of a container, list entry or message.

use super::key::{Child, unknown_step};
use super::mandatory::is_settled;
use super::seen::Seen;
use super::{At, Reader};
use crate::codec::source::too_deep;
use crate::codec::{Extent, PlainKey, SidCursor, Source};
use crate::model::schema::{Label, Labels, Layout, Member, Shape, Table};
use crate::model::tree::{Mut, Node, RawNode, has_content};
use crate::{Error, ErrorKind, Name, Result, WarningKind};

/// What few nodes have.
pub(super) struct Unusual<M> {
    /// Children without a label are no fault.
    keep_unknown: bool,
    /// The members that were read before, from another source.
    earlier: Seen,
    /// The members with annotations, which are read last.
    annotated: Vec<(Name, M)>,
    mounted: Seen,
}

impl<M> Unusual<M> {
    pub(super) fn new(keep_unknown: bool, earlier: Seen) -> Box<Self> {
        Box::new(Self {
            keep_unknown,
            earlier,
            annotated: Vec::new(),
            mounted: Seen::default(),
        })
    }
}

/// A node whose children are being read.
struct Children<'a, S: Source<'a>> {
    seen: Seen,
    open: S::Open,
    unusual: Option<Box<Unusual<S::Mark>>>,
}

impl<'a, S: Source<'a>> Children<'a, S> {
    fn unusual(&mut self) -> &mut Unusual<S::Mark> {
        self.unusual
            .get_or_insert_with(|| Unusual::new(false, Seen::default()))
    }
}

/// The child that is being read.
pub(super) struct Site<'s, 'j> {
    pub(super) member: &'static Member,
    pub(super) labels: &'static Labels,
    pub(super) index: usize,
    /// The SID of its key, or 0.
    pub(super) sid: u64,
    pub(super) parent: &'s At<'j>,
}

impl Site<'_, '_> {
    #[inline]
    pub(super) fn label(&self) -> &'static Label {
        &self.labels.list[self.index]
    }

    #[inline]
    pub(super) fn is_config(&self) -> bool {
        self.parent.in_config && !self.member.starts_state()
    }

    pub(super) fn step(&self) -> String {
        self.label().step()
    }

    pub(super) fn name(&self) -> Name {
        Name::from_json(&self.label().text)
    }
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// Reads the value into `node`. With `keep_unknown`, children without a label are no fault.
    pub(super) fn node(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        at: &At<'j>,
        keep_unknown: bool,
    ) -> Result<()> {
        let unusual = keep_unknown.then(|| Unusual::new(true, Seen::default()));
        self.node_of(node.table().layout(), node, labels, at, unusual)
    }

    /// Like [`node`](Self::node), where the node's `layout` is known already. Most of all reading
    /// is this loop.
    #[inline(never)]
    pub(super) fn node_of(
        &mut self,
        layout: &'static Layout,
        node: &mut dyn Node,
        labels: &'static Labels,
        at: &At<'j>,
        mut unusual: Option<Box<Unusual<S::Mark>>>,
    ) -> Result<()> {
        let start = self.source.mark();
        if at.depth >= self.options.max_depth {
            return Err(too_deep(self.source.offset_of(start)));
        }
        if self.source.has_attributes() {
            self.own_attributes(node)?;
        }
        if !self.options.further.mounts.is_empty() {
            self.declare(node);
        }
        let mut children = Children::<S> {
            open: self.source.open_node(labels)?,
            seen: unusual
                .as_mut()
                .map_or_else(Seen::default, |own| std::mem::take(&mut own.earlier)),
            unusual,
        };
        let (members, list) = (&layout.members[..labels.list.len()], &labels.list[..]);
        let sids = match at.place {
            SidCursor::Node(..) if Self::IS_CBOR => at.place.deltas(labels, at.sid),
            _ => &[],
        };
        let mut guess = &labels.first;
        loop {
            let expected = guess.index();
            let (open, delta) = (&mut children.open, sids.get(expected).copied().flatten());
            let key @ (index, _) = match list.get(expected) {
                Some(label) if self.source.expected_key(open, label, delta) => (expected, delta),
                _ if self.source.plain_close(open) => break,
                _ => match self.source.plain_key(open, labels, expected, sids) {
                    Some(key) if key.0 == expected => key,
                    Some(key) => {
                        guess.missed(key.0);
                        key
                    }
                    None if Self::IS_XML && self.source.plain_close(open) => break,
                    None => match self.other_key(node, labels, &mut children, expected, at)? {
                        Some(key) => key,
                        None => break,
                    },
                },
            };
            let member = &members[index];
            guess = &list[index].next;
            let is_new = !children.seen.contains(index);
            if member.is_free_leaf && is_new && self.direct_value(node, member, &list[index]) {
                children.seen.insert(index);
                continue;
            }
            let sid = if Self::IS_CBOR { at.sid_of(key) } else { 0 };
            let site = || Site {
                member,
                labels,
                index,
                sid,
                parent: at,
            };
            let Some(table) = member.free_container.filter(|_| is_new) else {
                self.child(node, &site(), &mut children.seen)?;
                continue;
            };
            let (mark, warned) = (self.source.mark(), self.warnings.len());
            match self.container(node, &site(), table) {
                Ok(()) if self.warnings.len() == warned => children.seen.insert(index),
                outcome => {
                    self.settle(node, &site(), &mut children.seen, (mark, warned), outcome)?
                }
            }
        }
        if let Some(unusual) = &mut children.unusual {
            self.passed_annotations(node, labels, unusual, at)?;
        }
        if is_settled(layout, &children.seen, at) {
            return Ok(());
        }
        self.require(layout, node, labels, &children.seen, at)
            .map_err(|error| self.locate(error, start))
    }

    /// Reads on, from a key that is not written as we would write it, up to one that has a label.
    #[inline(never)]
    fn other_key(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        children: &mut Children<'a, S>,
        expected: usize,
        at: &At<'j>,
    ) -> Result<Option<PlainKey>> {
        let members = &node.table().layout().members;
        loop {
            match self.next_child(&mut children.open, labels, members, expected, at)? {
                Child::Known(index, sid) => {
                    let delta = (sid != 0).then(|| sid.wrapping_sub(at.sid) as i64);
                    return Ok(Some((index, delta)));
                }
                Child::Unknown(name, _) if self.is_annotation(&name) => {
                    children
                        .unusual()
                        .annotated
                        .push((name, self.source.mark()));
                    self.source.capture(Extent::Content, self.depth_left(at))?;
                }
                Child::Unknown(name, _) if Self::is_wrapper(&name, at) => {
                    let is_first = children
                        .unusual
                        .as_ref()
                        .is_none_or(|own| own.annotated.is_empty())
                        && !has_content(node);
                    let content =
                        |reader: &mut Self, at: &At<'j>| reader.node(node, labels, at, false);
                    self.unwrapped(&name, is_first, &mut children.open, at, content)?;
                    return Ok(None);
                }
                Child::Unknown(_, sid @ 1..)
                    if at.in_config
                        && at.sid == 0
                        && labels.parent.is_none()
                        && self.subtree(node, sid, at)? => {}
                Child::Unknown(name, _) if self.is_choice(node, &name) => {
                    self.choice(node, labels, name.name(), &mut children.seen, at)?;
                }
                Child::Unknown(name, sid) if node.table().def.mount_point.is_some() => {
                    self.mounted_child(node, (name, sid), &mut children.unusual().mounted, at)?;
                }
                Child::Unknown(name, sid) => {
                    let is_allowed = children
                        .unusual
                        .as_ref()
                        .is_some_and(|own| own.keep_unknown);
                    self.unknown_child(node, labels, name, sid, at, is_allowed)?;
                }
                Child::End => return Ok(None),
            }
        }
    }

    #[cold]
    fn passed_annotations(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        unusual: &mut Unusual<S::Mark>,
        at: &At<'j>,
    ) -> Result<()> {
        let (mut annotated, keep_unknown) =
            (std::mem::take(&mut unusual.annotated), unusual.keep_unknown);
        if annotated.is_empty() {
            return Ok(());
        }
        self.mounted_annotations(node, &mut annotated, at)?;
        self.json_annotations(node, labels, annotated, at, keep_unknown)
    }

    #[inline(never)]
    pub(super) fn child(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        seen: &mut Seen,
    ) -> Result<()> {
        let (mark, warned) = (self.source.mark(), self.warnings.len());
        let is_repeat = seen.contains(site.index);
        if (is_repeat || !site.member.route.is_empty())
            && let Err(error) = self.admit(node, site, is_repeat)
        {
            return self.keep_child(node, site, mark, error, false);
        }
        let outcome = match &site.member.shape {
            Shape::Leaf(ty) => self.leaf(node, site, ty),
            Shape::Container(table) => self.container(node, site, table),
            Shape::Any => self.anydata(node, site),
            // These put their own steps in paths, and keep single entries.
            Shape::List(_) | Shape::LeafList(_) => {
                seen.insert(site.index);
                return self.items(node, site);
            }
        };
        self.settle(node, site, seen, (mark, warned), outcome)
    }

    /// Takes the `outcome` of reading the marked child, whose warnings are those from `warned` on.
    #[inline(never)]
    fn settle(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        seen: &mut Seen,
        (mark, warned): (S::Mark, usize),
        outcome: Result<()>,
    ) -> Result<()> {
        match outcome {
            Ok(()) => {
                seen.insert(site.index);
                if self.warnings.len() > warned {
                    self.place_warnings(warned, mark);
                    self.prefix_warnings(warned, || site.step());
                }
                Ok(())
            }
            Err(error) if site.member.field.rules.plain && !self.options.seeks_faults => {
                Err(self.locate(error, mark).under(&site.step()))
            }
            Err(error) => {
                self.retract_warnings(warned, || site.step());
                site.member.remove(node);
                self.keep_child(node, site, mark, error.under(&site.step()), false)
            }
        }
    }

    /// Checks that the child is neither there already nor of a second case.
    #[inline(never)]
    pub(super) fn admit(
        &mut self,
        node: &dyn Node,
        site: &Site<'_, 'j>,
        is_repeat: bool,
    ) -> Result<()> {
        let refusal = |reason: String| Error::new(ErrorKind::Duplicate, reason).under(&site.step());
        if let Some((branch, other)) = site.member.rival(node) {
            let (choice, own) = (branch.choice.name, branch.case.name);
            return Err(refusal(format!(
                "the choice {choice} has both the cases {other} and {own}"
            )));
        }
        let twice = || refusal("this node is there twice".into());
        match (is_repeat, site.member.repeats()) {
            (false, _) => Ok(()),
            (true, true) if Self::IS_XML => Ok(()),
            (true, true) => {
                let error = self.locate(twice(), self.source.mark());
                self.tolerate(WarningKind::WrongShape, error)
            }
            (true, false) => Err(twice()),
        }
    }

    /// Where the child at `site` stands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn below_member(site: &Site<'_, 'j>) -> At<'j> {
        At {
            in_config: site.is_config(),
            ..Self::below(site.parent, site.labels, site.index, site.sid)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn container(
        &mut self,
        parent: &mut dyn Node,
        site: &Site<'_, 'j>,
        table: &'static Table,
    ) -> Result<()> {
        let Mut::Node(slot) = site.member.select(parent) else {
            unreachable!("a container's field holds a node");
        };
        let at = Self::below_member(site);
        let (node, layout) = (slot.get_or_insert(table), site.member.inner_layout());
        if self.options.lenient
            && !Self::IS_XML
            && let Some(items) = self.source.open_items()?
        {
            return self.container_in_array(layout, node, items, &at);
        }
        self.node_of(layout, node, &layout.labels, &at, None)
    }

    #[cold]
    fn container_in_array(
        &mut self,
        layout: &'static Layout,
        node: &mut dyn Node,
        mut items: S::Open,
        at: &At<'j>,
    ) -> Result<()> {
        let misshapen = || Error::new(ErrorKind::Shape, "this container is an array");
        if !self.source.next_item(&mut items)? {
            return Err(misshapen());
        }
        self.node_of(layout, node, &layout.labels, at, None)?;
        match self.source.next_item(&mut items)? {
            true => Err(misshapen()),
            false => self.tolerate(WarningKind::WrongShape, misshapen()),
        }
    }

    /// Fails with `error`. A lenient read keeps the marked value raw instead, unless it is a null.
    #[cold]
    pub(super) fn keep_child(
        &mut self,
        node: &mut dyn Node,
        site: &Site<'_, 'j>,
        mark: S::Mark,
        error: Error,
        is_entry: bool,
    ) -> Result<()> {
        if !is_entry && self.skip_null(node, site, mark) {
            return self.tolerate(WarningKind::NullValue, self.locate(error, mark));
        }
        self.tolerate(WarningKind::of_kept(&error), self.locate(error, mark))?;
        self.source.rewind(mark);
        // What is not understood keeps the name that it came with.
        let offset = self.source.offset_of(mark);
        let sent = self
            .misnamed
            .take_if(|taken| taken.0 == offset && !is_entry);
        let name = sent.map_or_else(|| site.name(), |taken| taken.1);
        self.keep(node, name, site.sid, is_entry, site.parent)
    }

    #[cold]
    pub(super) fn unknown_child(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        name: Name,
        sid: u64,
        at: &At<'j>,
        is_allowed: bool,
    ) -> Result<()> {
        if !is_allowed {
            let error = Self::unknown_node(&name, sid, labels).under(&unknown_step(&name));
            self.tolerate(
                WarningKind::UnknownNode,
                self.locate(error, self.source.mark()),
            )?;
        }
        self.keep(node, name, sid, false, at)
    }

    /// Keeps the value that the source is at in the `extra` of `node`.
    pub(super) fn keep(
        &mut self,
        node: &mut dyn Node,
        name: Name,
        sid: u64,
        is_entry: bool,
        at: &At<'j>,
    ) -> Result<()> {
        node.extra_mut()
            .keep(self.raw_node(name, sid, is_entry, at)?);
        Ok(())
    }

    pub(super) fn raw_node(
        &mut self,
        name: Name,
        sid: u64,
        is_entry: bool,
        at: &At<'j>,
    ) -> Result<RawNode> {
        let captured = self
            .source
            .capture(Extent::WithTags, self.depth_left(at).saturating_sub(1))?;
        let raw = self.raw(captured, sid, at.anydata_module);
        Ok(RawNode::new(name, raw, is_entry))
    }
}
