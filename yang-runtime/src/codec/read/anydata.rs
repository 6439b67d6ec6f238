//! Reads anydata and anyxml.

use std::sync::Arc;

use super::node::Site;
use super::{At, Reader};
use crate::codec::options::BlankRoot;
use crate::codec::{Extent, Key, SidCursor, Source};
use crate::model::schema::Kind;
use crate::model::tree::{Annotation, Mut, Node, Raw};
use crate::{AnyData, Result, WarningKind};

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    pub(super) fn anydata(&mut self, node: &mut dyn Node, site: &Site<'_, 'j>) -> Result<()> {
        let is_anyxml = matches!(site.member.field.kind, Kind::AnyXml);
        let mut annotations = Vec::new();
        if self.source.has_attributes() {
            annotations = self.attribute_annotations(true)?;
        }
        let at = At {
            depth: site.parent.depth + 1,
            place: SidCursor::Top(self.scope),
            sid: site.sid,
            in_message: false,
            in_config: false,
            anydata_module: Some(site.member.field.module),
        };
        let content = match self.options.anydata_type(site.label()) {
            Some(blank) => self.typed_content(blank, &at)?,
            None if is_anyxml => self.raw_content(&at)?,
            None => self.untyped_nodes(&mut annotations, &at)?,
        };
        if let Mut::Any(slot) = site.member.select(node) {
            slot.set(Some(content));
        }
        if !annotations.is_empty() {
            Self::annotate(node, site, 0, annotations);
        }
        Ok(())
    }

    /// Keeps anydata raw. JSON has its `annotations` inside it.
    #[inline(never)]
    fn untyped_nodes(&mut self, annotations: &mut Vec<Annotation>, at: &At<'j>) -> Result<AnyData> {
        let mark = self.source.mark();
        let mut raw = self.capture_nodes(at)?;
        if self.source.has_annotation_members() && may_have_annotations(&raw.bytes) {
            *annotations = self.detach_annotations(mark, &mut raw, at)?;
        }
        Ok(AnyData::raw(raw))
    }

    fn typed_content(&mut self, blank: BlankRoot, at: &At<'j>) -> Result<AnyData> {
        let (mark, warned) = (self.source.mark(), self.warnings.len());
        let mut root = blank();
        let Some(content) = Arc::get_mut(&mut root) else {
            unreachable!("nothing else has the new document");
        };
        let Err(error) = self.document(content, at) else {
            return Ok(AnyData::shared(root));
        };
        self.warnings.truncate(warned);
        self.tolerate(WarningKind::of_kept(&error), error)?;
        self.source.rewind(mark);
        self.raw_nodes(at)
    }

    /// Keeps content that must be nodes, not a bare value.
    #[inline(never)]
    pub(super) fn raw_nodes(&mut self, at: &At<'j>) -> Result<AnyData> {
        self.capture_nodes(at).map(AnyData::raw)
    }

    fn capture_nodes(&mut self, at: &At<'j>) -> Result<Raw> {
        let mark = self.source.mark();
        let no_labels = Default::default();
        let mut open = self.source.open_node(&no_labels)?;
        // Text after an element is kept in anydata, but at the top it is not XML.
        while Self::IS_XML
            && !matches!(self.source.next_key(&mut open, &no_labels)?, Key::End)
            && at.depth == 0
        {
            self.source.capture(Extent::Content, self.depth_left(at))?;
        }
        self.source.rewind(mark);
        self.capture_content(at)
    }

    #[inline(never)]
    pub(super) fn raw_content(&mut self, at: &At<'j>) -> Result<AnyData> {
        self.capture_content(at).map(AnyData::raw)
    }

    fn capture_content(&mut self, at: &At<'j>) -> Result<Raw> {
        let captured = self.source.capture(Extent::Content, self.depth_left(at))?;
        Ok(self.raw(captured, at.sid, at.anydata_module))
    }
}

/// Whether the name `@` may be in JSON or CBOR.
fn may_have_annotations(bytes: &[u8]) -> bool {
    let is_name = |at: usize| {
        matches!(
            bytes[at.saturating_sub(1)..],
            [b'"', _, b'"', ..] | [0x61, ..]
        )
    };
    memchr::memchr_iter(b'@', bytes).any(is_name)
}
