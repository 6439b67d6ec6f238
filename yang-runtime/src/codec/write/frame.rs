//! The cursor through which a frame writes.

use super::{At, Writer, delta};
use crate::codec::anydata::untyped_node;
use crate::codec::frame::{Frame, Output, Tag, WriteChildren};
use crate::codec::{Beside, Start};
use crate::model::schema::Type;
use crate::model::tree::{Body, Root};
use crate::model::value::Scalar;
use crate::{AnyData, Encoding, Error, Extra, Result, XPath};

struct Cursor<'c, 'w> {
    writer: &'c mut Writer<'w>,
    at: At<'c>,
    /// How many keys the node has so far.
    keys: usize,
}

impl Writer<'_> {
    /// Writes `frame` into a node that is open. Gives the number of keys that it wrote.
    #[inline(never)]
    pub(super) fn frame(&mut self, frame: &dyn Frame, at: &At<'_>) -> Result<usize> {
        let mut cursor = Cursor {
            writer: self,
            at: *at,
            keys: 0,
        };
        frame.write(&mut cursor).map(|()| cursor.keys)
    }
}

impl<'c> Cursor<'c, '_> {
    /// Writes the key, and gives where its value stands.
    fn key(&mut self, tag: &Tag<'_>) -> At<'c> {
        let sid = tag.sid.filter(|_| self.uses_sids());
        let delta = sid.map(|sid| delta(sid, &self.at));
        self.writer.sink.key(tag.label, delta);
        self.keys += 1;
        At::top(self.at.options, self.at.scope, sid.unwrap_or(0))
    }
}

impl Output for Cursor<'_, '_> {
    fn encoding(&self) -> Encoding {
        self.writer.encoding
    }

    fn is_lossy(&self) -> bool {
        self.writer.options.lossy
    }

    fn uses_sids(&self) -> bool {
        self.writer.options.use_sids
    }

    fn sid(&self, item: &str) -> Option<u64> {
        self.at.scope.sid_tables().find_map(|table| table.sid(item))
    }

    fn can_write(&self, xpath: &XPath) -> bool {
        xpath.to_xml(self.at.scope).is_ok()
    }

    fn node(&mut self, tag: Tag<'_>, children: &mut WriteChildren<'_>) -> Result<()> {
        let at = self.key(&tag);
        let annotations = &self.writer.writable(tag.annotations, &at)?;
        let start = Start {
            attributes: tag.attributes,
            ..Start::new(Some(tag.label), annotations, at.scope)
        };
        let write = &mut |writer: &mut Writer<'_>| {
            let mut inside = Cursor {
                writer,
                at,
                keys: 0,
            };
            children(&mut inside).map(|()| inside.keys)
        };
        self.writer.nest_from(&start, &at, write).map(drop)
    }

    fn scalar(&mut self, tag: Tag<'_>, ty: &'static Type, value: &Scalar<'_>) -> Result<()> {
        let (at, Tag { label, .. }) = (self.key(&tag), tag);
        let writer = &mut *self.writer;
        let written = writer.leaf(Some(label), ty.compiled(), value, tag.annotations, &at);
        written.map_err(|error| error.under(&format!("/{}", label.text)))?;
        match tag.annotations {
            [] => Ok(()),
            all => (writer.sink).annotations_beside(label, Beside::One(all), at.scope),
        }
    }

    fn scalars(&mut self, tag: Tag<'_>, ty: &'static Type, values: &[Scalar<'_>]) -> Result<()> {
        let at = self.key(&tag);
        let written = self
            .writer
            .array(tag.label, values.len(), &at, &mut |writer| {
                values.iter().try_for_each(|value| {
                    writer.leaf(Some(tag.label), ty.compiled(), value, &[], &at)
                })
            });
        written.map_err(|error| error.under(&format!("/{}", tag.label.text)))
    }

    fn document(&mut self, root: &dyn Root) -> Result<()> {
        let adjusted = self.writer.options.adjusted(root)?;
        let root = adjusted.as_deref().unwrap_or(root);
        self.writer.annotate_open_node(root, &self.at)?;
        self.keys += self.writer.root_children(root, &self.at)?;
        Ok(())
    }

    fn body(&mut self, root: &dyn Root, qualified: bool) -> Result<()> {
        let adjusted = self.writer.options.adjusted(root)?;
        let Body::Node(node) = adjusted.as_deref().unwrap_or(root).root_body() else {
            return Err(Error::unwritable("the message is not in the schema"));
        };
        let layout = node.table().layout();
        let labels = match qualified {
            true => layout.qualified_labels(),
            false => &layout.labels,
        };
        let at = At {
            place: crate::codec::SidCursor::Unassigned,
            ..self.at
        };
        self.keys += self.writer.children(node, labels, &at)?;
        Ok(())
    }

    fn any(&mut self, any: &AnyData) -> Result<()> {
        self.keys += self.writer.any_children(any, &self.at)?;
        Ok(())
    }

    fn kept(&mut self, extra: &Extra) -> Result<()> {
        if !extra.nodes().is_empty() {
            self.keys += self.writer.kept_nodes(&untyped_node(extra), &self.at)?;
        }
        Ok(())
    }
}
