//! The cursor through which a frame writes.

use super::{At, Writer, delta};
use crate::codec::anydata::untyped_node;
use crate::codec::frame::{Frame, Output, Tag, WriteChildren};
use crate::codec::xml::append_attributes;
use crate::codec::{Beside, Sink};
use crate::model::schema::Type;
use crate::model::tree::{Body, Root};
use crate::model::value::Scalar;
use crate::{AnyData, Encoding, Error, Extra, Result, XPath};

struct Cursor<'c, 'w, K> {
    writer: &'c mut Writer<'w, K>,
    at: At<'c>,
    /// How many keys the node has so far.
    keys: usize,
}

impl<K: Sink> Writer<'_, K> {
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

impl<'c, K: Sink> Cursor<'c, '_, K> {
    /// Writes the key, and gives where its value stands.
    fn key(&mut self, tag: &Tag<'_>) -> At<'c> {
        let sid = tag.sid.filter(|_| self.uses_sids());
        let delta = sid.map(|sid| delta(sid, &self.at));
        self.writer.sink.key(tag.label, delta);
        self.keys += 1;
        self.writer.top(self.at.scope, sid.unwrap_or(0))
    }
}

impl<K: Sink> Output for Cursor<'_, '_, K> {
    fn encoding(&self) -> Encoding {
        K::ENCODING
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
        let (at, label) = (self.key(&tag), Some(tag.label));
        let writer = &mut *self.writer;
        let annotations = &writer.writable(tag.annotations, &at)?;
        let mut opened = writer.sink.open_node(label, annotations, at.scope)?;
        if K::ENCODING == Encoding::Xml && !tag.attributes.is_empty() {
            append_attributes(writer.sink.out(), tag.attributes)?;
            opened = writer.sink.out().len();
        }
        let mut inside = Cursor {
            writer,
            at,
            keys: 0,
        };
        children(&mut inside)?;
        inside.writer.sink.close_node(label, opened, inside.keys);
        Ok(())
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
        self.writer.sink.open_items(values.len());
        for value in values {
            let written = self
                .writer
                .leaf(Some(tag.label), ty.compiled(), value, &[], &at);
            written.map_err(|error| error.under(&format!("/{}", tag.label.text)))?;
        }
        self.writer.sink.close_items();
        Ok(())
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
