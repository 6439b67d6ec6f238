//! Writes a document under its name, inside its ancestors.

use super::{At, Writer};
use crate::Result;
use crate::model::schema::{Label, Level, Lone, Placement, Target};
use crate::model::tree::{Body, Node, Root};

impl Writer<'_> {
    /// Writes `root` into a node that is open. Gives the number of keys that it wrote.
    pub(super) fn root_children(&mut self, root: &dyn Root, at: &At<'_>) -> Result<usize> {
        if let Some(frame) = root.frame() {
            return self.frame(frame, at);
        }
        let node = match root.root_body() {
            Body::Node(node) => node,
            Body::Unknown(any) => return self.any_children(any, at),
        };
        match node.table().def.placement {
            Some(placement) => self.level(root.root_table().top(), node, placement, 0, at),
            None => self.children(node, node.table().layout().qualified_labels(), at),
        }
    }

    /// Writes a document that is one node under its own name, as a value.
    #[inline]
    pub(super) fn lone_node(
        &mut self,
        label: Option<&Label>,
        root: &dyn Root,
        (top, lone): (&'static Level, &Lone),
        at: &At<'_>,
    ) -> Result<()> {
        let Body::Node(node) = root.root_body() else {
            unreachable!("only an open enum has an unknown message");
        };
        self.nest(label, &[], at, &mut |writer| {
            let (mut below, own) = (writer.key(&top.labels, 0, at), &top.labels.list[0]);
            if at.options.use_sids {
                below.place = below.place.inside(lone.placement.kind);
            }
            let written = writer.sink.write_node(own, lone.layout, node, &below);
            written
                .map(|_| 1)
                .map_err(|error| error.under(&format!("/{}", own.text)))
        })
    }

    /// Writes what stands inside the ancestor before `depth`: its keys and the next node.
    #[inline(never)]
    fn level(
        &mut self,
        level: &'static Level,
        body: &dyn Node,
        placement: &Placement,
        depth: usize,
        at: &At<'_>,
    ) -> Result<usize> {
        let (labels, layout) = (&level.labels, body.table().layout());
        let keys = layout
            .ancestor_keys
            .iter()
            .filter(|key| key.field.rules.ancestor.is_some_and(|own| own + 1 == depth));
        let mut count = 1;
        for key in keys {
            if let (Some(index), Some(ty), Some(scalar)) = (
                labels.find(None, key.field.name),
                key.leaf_type(),
                key.scalar(body),
            ) {
                let (below, label) = (self.key(labels, index, at), &labels.list[index]);
                self.leaf(Some(label), ty, &scalar, &[], &below)
                    .map_err(|error| error.under(&format!("/{}", label.text)))?;
                count += 1;
            }
        }
        let (module, name) = match placement.ancestors.get(depth) {
            Some(ancestor) => (Some(ancestor.module), ancestor.name),
            None => (body.table().def.module, placement.name),
        };
        let only = (labels.list.len() == 1).then_some(0);
        let Some(index) = only.or_else(|| labels.find(module.map(|module| module.name), name))
        else {
            unreachable!("a root's index has the path of each of its bodies");
        };
        let (mut below, label) = (self.key(labels, index, at), &labels.list[index]);
        let outcome = match &level.targets[index] {
            Target::Ancestor { list, inside } => {
                let mut entry = |writer: &mut Writer<'_>| {
                    writer.nest(Some(label), &[], at, &mut |writer| {
                        writer.level(inside, body, placement, depth + 1, &below)
                    })
                };
                match list {
                    true => self.array(label, 1, at, &mut entry),
                    false => entry(self),
                }
            }
            Target::Body(_) | Target::Key(_) => {
                below.place = below.place.inside(placement.kind);
                self.node(Some(label), body, &layout.labels, &below)
                    .map(drop)
            }
        };
        outcome
            .map(|()| count)
            .map_err(|error| error.under(&format!("/{}", label.text)))
    }
}
