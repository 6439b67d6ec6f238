//! Writes typed trees in any encoding.

mod annotations;
mod anydata;
mod edit;
mod frame;
mod kept;
mod node;
mod placed;
mod plain;
mod root;

use super::cbor::CborSink;
use super::json::JsonSink;
use super::xml::{XmlSink, replace_substitutes};
use super::{Buffer, Leaf, SidCursor, Sink};
use crate::model::schema::{Label, Labels, Scope};
use crate::model::tree::{Annotation, Body, Node, Root};
use crate::model::value::{LeafType, Scalar, Value};
use crate::{AnyData, Encoding, Error, Result, WriteOptions};

pub(crate) use edit::EditSubject;

/// The outermost value.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'s> {
    Document(&'s dyn Root),
    /// The children of a node, with these labels.
    Node(&'s dyn Node, &'static Labels),
    Any(&'s AnyData),
    /// Content under a name that no table has.
    Wrapped(&'s Label, &'s AnyData),
    /// Only in XML.
    Edit(EditSubject<'s>),
    Value(&'s LeafType, &'s Scalar<'s>),
}

/// Appends `subject`. After an error, `out` is as it was.
pub(crate) fn write(
    out: &mut Vec<u8>,
    subject: Subject<'_>,
    options: &WriteOptions,
    scope: &Scope,
) -> Result<()> {
    match options.encoding {
        Encoding::Json => Writer::run(JsonSink, out, subject, options, scope),
        Encoding::Xml => Writer::run(XmlSink::new, out, subject, options, scope),
        Encoding::Cbor => {
            let use_sids = options.use_sids;
            let sink = |out| CborSink { out, use_sids };
            Writer::run(sink, out, subject, options, scope)
        }
    }
}

/// `subject` as bytes of their own.
pub(crate) fn to_bytes(
    subject: Subject<'_>,
    options: &WriteOptions,
    scope: &Scope,
) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    write(&mut out, subject, options, scope).map(|()| out)
}

struct Writer<'w, K> {
    sink: K,
    options: &'w WriteOptions,
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct At<'s> {
    scope: &'s Scope,
    place: SidCursor<'s>,
    /// The SID of the node's key, or 0 if that is a name.
    sid: u64,
}

impl<'w, K: Sink> Writer<'w, K> {
    const IS_CBOR: bool = matches!(K::ENCODING, Encoding::Cbor);

    fn run(
        sink: impl FnOnce(Buffer) -> K,
        out: &mut Vec<u8>,
        subject: Subject<'_>,
        options: &'w WriteOptions,
        scope: &Scope,
    ) -> Result<()> {
        let start = out.len();
        let sink = sink(std::mem::take(out).into());
        let mut writer = Self { sink, options };
        let at = writer.top(scope, 0);
        let outcome = match subject {
            Subject::Document(root) => writer.document(root, &at),
            Subject::Node(node, labels) => writer.node(None, node, labels, &at).map(drop),
            Subject::Any(any) => writer.anydata(None, any, &[], &at),
            Subject::Wrapped(label, any) => writer.wrapped(label, any, &at),
            Subject::Edit(edit) if K::ENCODING == Encoding::Xml => writer.edit(edit, &at),
            Subject::Edit(_) => Err(Error::unwritable("NETCONF has edits only in XML")),
            Subject::Value(ty, scalar) => writer.leaf(None, ty, scalar, &[], &at),
        };
        match outcome {
            Ok(()) => writer.sink.finish(start, options.indent),
            Err(_) => writer.sink.out().truncate(start),
        }
        *out = std::mem::take(writer.sink.out()).into();
        if options.lossy && !Self::IS_CBOR {
            replace_substitutes(&mut out[start..]);
        }
        outcome
    }

    fn document(&mut self, root: &dyn Root, at: &At<'_>) -> Result<()> {
        let has_tables = root.frame().is_none();
        if let Some(lone) = root.root_table().lone().filter(|_| has_tables) {
            return self.lone_node(None, root, lone, at);
        }
        match has_tables.then(|| root.root_body()) {
            Some(Body::Unknown(any)) => self.anydata(None, any, &[], at),
            Some(Body::Node(node)) if node.table().def.placement.is_none() => self
                .node(None, node, node.table().layout().qualified_labels(), at)
                .map(drop),
            _ => {
                let opened = self.sink.open_node(None, &[], at.scope)?;
                let children = self.root_children(root, at)?;
                self.sink.close_node(None, opened, children);
                Ok(())
            }
        }
    }

    /// The top of a document or of anydata, under a key with this SID.
    fn top<'s>(&self, scope: &'s Scope, sid: u64) -> At<'s> {
        let place = if self.options.use_sids {
            SidCursor::Top(scope)
        } else {
            SidCursor::Unassigned
        };
        At { scope, place, sid }
    }

    /// Writes the key with the label at `index`, and gives where its value stands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key<'s>(&mut self, labels: &'static Labels, index: usize, at: &At<'s>) -> At<'s> {
        if Self::IS_CBOR && !matches!(at.place, SidCursor::Unassigned) {
            return self.key_with_sid(labels, index, at);
        }
        self.sink.key(&labels.list[index], None);
        At {
            scope: at.scope,
            place: SidCursor::Unassigned,
            sid: 0,
        }
    }

    #[inline(never)]
    fn key_with_sid<'s>(&mut self, labels: &'static Labels, index: usize, at: &At<'s>) -> At<'s> {
        let place = at.place.child(labels, index);
        let sid = place.sid();
        self.sink
            .key(&labels.list[index], sid.map(|sid| delta(sid, at)));
        At {
            scope: at.scope,
            place,
            sid: sid.unwrap_or(0),
        }
    }

    fn leaf(
        &mut self,
        label: Option<&Label>,
        ty: &LeafType,
        scalar: &Scalar<'_>,
        annotations: &[Annotation],
        at: &At<'_>,
    ) -> Result<()> {
        if ty.needs_check {
            ty.check(scalar)?;
        }
        let leaf = Leaf {
            label,
            value: &scalar.value,
            in_union: ty.is_union,
            annotations: &self.writable(annotations, at)?,
            scope: at.scope,
        };
        if self.options.lossy {
            return self.lossy_leaf(&leaf);
        }
        self.sink.leaf(&leaf)
    }

    /// Names of modules that no schema has are written as they print.
    #[cold]
    fn lossy_leaf(&mut self, leaf: &Leaf<'_>) -> Result<()> {
        let start = self.sink.out().len();
        match (self.sink.leaf(leaf), leaf.value) {
            (Err(_), Value::Unlisted(_) | Value::Path(_) | Value::XPath(_)) => {
                self.sink.out().truncate(start);
                let value = &Value::String(leaf.value.to_text());
                self.sink.leaf(&Leaf { value, ..*leaf })
            }
            (outcome, _) => outcome,
        }
    }
}

/// SIDs have 63 bits, so their difference fits.
#[inline]
fn delta(sid: u64, at: &At<'_>) -> i64 {
    sid.wrapping_sub(at.sid) as i64
}
