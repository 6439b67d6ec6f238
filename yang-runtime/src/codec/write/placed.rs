//! Writes a node that stands in anydata without its ancestors, as the value of an edit does.

use super::{At, Writer, delta};
use crate::codec::typed_by_target;
use crate::model::schema::{Label, Member};
use crate::model::tree::{Data, Node, NodeKind, Placed, Repr};
use crate::{AnyData, Result};

impl Writer<'_> {
    /// The content of an anydata member as its sibling leaf types it, if it cannot stay as it came.
    pub(super) fn retyped(
        &self,
        member: &Member,
        parent: &dyn Node,
        any: &AnyData,
        at: &At<'_>,
    ) -> Result<Option<AnyData>> {
        let Repr::Raw(raw) = any.repr() else {
            return Ok(None);
        };
        let is_same_encoding = raw.encoding == self.encoding;
        if member.field.rules.typed_by.is_none() || (is_same_encoding && raw.sid == at.sid) {
            return Ok(None);
        }
        match typed_by_target(member, parent, at.scope) {
            Some(Err(_)) if is_same_encoding || self.options.lossy => Ok(None),
            typed => typed.transpose(),
        }
    }

    /// Writes the node into one that is open. Gives the number of keys.
    pub(super) fn placed(&mut self, placed: &Placed, around: &At<'_>) -> Result<usize> {
        let Some((labels, index)) = placed.place.lone_label() else {
            unreachable!("only a node with a name is placed");
        };
        let scope = around.scope.joined(&placed.place.scope());
        let mut at = self.top(&scope, 0);
        if self.encoding == crate::Encoding::Cbor {
            let lineage = placed.place.lineage().into_iter();
            at.place = lineage.fold(at.place, |place, label| place.labelled(label));
            at.sid = at.place.sid().unwrap_or(0);
        }
        let label = &labels.list[index];
        self.sink
            .key(label, (at.sid != 0).then(|| delta(at.sid, around)));
        self.lone_value(placed, label, &at)
            .map_err(|error| error.under(&format!("/{}", label.text)))?;
        Ok(1)
    }

    fn lone_value(&mut self, placed: &Placed, label: &Label, at: &At<'_>) -> Result<()> {
        let is_single = matches!(placed.value.kind(), NodeKind::Leaf | NodeKind::Container);
        match &placed.value.data {
            Data::Values(ty, items) => {
                let ty = ty.compiled();
                self.one_or_array(is_single, items, label, at, |writer, item| {
                    writer.leaf(Some(label), ty, &item.scalar, &item.annotations, at)
                })?;
                match is_single {
                    true => self.beside_one(label, &items[0].annotations, at),
                    false => {
                        self.beside_each(label, items.iter().map(|item| &*item.annotations), at)
                    }
                }
            }
            Data::Node(node) => self.structs(is_single, std::slice::from_ref(node), label, at),
            Data::Entries(entries) => self.structs(false, entries, label, at),
            Data::Any(any, annotations) => {
                let annotations = &self.writable(annotations, at)?;
                if self.encoding == crate::Encoding::Xml
                    || annotations.is_empty()
                    || !placed.place.is_anyxml()
                {
                    return self.anydata(Some(label), any, annotations, at);
                }
                self.anydata(Some(label), any, &[], at)?;
                self.beside_one(label, annotations, at)
            }
        }
    }

    fn structs(
        &mut self,
        is_single: bool,
        nodes: &[std::sync::Arc<dyn Node>],
        label: &Label,
        at: &At<'_>,
    ) -> Result<()> {
        self.one_or_array(is_single, nodes, label, at, |writer, node| {
            let labels = &node.table().layout().labels;
            writer.node(Some(label), &**node, labels, at).map(drop)
        })
    }

    fn one_or_array<T>(
        &mut self,
        is_single: bool,
        items: &[T],
        label: &Label,
        at: &At<'_>,
        write: impl Fn(&mut Writer<'_>, &T) -> Result<()>,
    ) -> Result<()> {
        let mut all =
            |writer: &mut Writer<'_>| items.iter().try_for_each(|item| write(writer, item));
        match is_single {
            true => all(self),
            false => self.array(label, items.len(), at, &mut all),
        }
    }
}
