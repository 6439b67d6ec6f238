//! Writes typed trees in any encoding.
//!
//! `children` is the loop over a node's children, which is compiled for each sink. The rest runs
//! seldom, so it is compiled once and reaches the sink as a trait object.

mod annotations;
mod anydata;
mod children;
mod edit;
mod frame;
mod kept;
mod node;
mod placed;
mod root;
mod serde;

use std::cell::RefCell;

use super::cbor::CborSink;
use super::json::JsonSink;
use super::xml::{XmlSink, replace_substitutes};
use super::{Buffer, Content, Leaf, SidCursor, Sink, Start};
use crate::model::schema::{Label, Labels, Layout, Scope};
use crate::model::tree::{Annotation, Body, Node, Raw, Root};
use crate::model::value::{LeafType, Scalar, Value, ValueRef};
use crate::{AnyData, Encoding, Error, Result, WriteOptions};

pub(crate) use edit::EditSubject;
pub(crate) use serde::serialize;

/// The outermost value.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'s> {
    Document(&'s dyn Root),
    /// The children of a node, with these labels.
    Node(&'s dyn Node, &'static Labels),
    /// Some children of the node that the labels in the slice lead to from the top.
    Part(&'s dyn Node, &'s [&'static Label]),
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
    let (start, buffer) = (out.len(), Buffer::from(std::mem::take(out)));
    let run = |sink: &mut dyn AnySink| Writer::run(sink, subject, options, scope);
    let (outcome, buffer) = match options.encoding {
        Encoding::Json => {
            let mut sink = JsonSink(buffer);
            (
                run(&mut sink).map(|()| sink.finish(start, options.indent)),
                sink.0,
            )
        }
        Encoding::Xml => {
            let mut sink = XmlSink::new(buffer);
            (
                run(&mut sink).map(|()| sink.finish(start, options.indent)),
                sink.out,
            )
        }
        Encoding::Cbor => {
            let mut sink = CborSink {
                out: buffer,
                use_sids: options.use_sids,
            };
            (run(&mut sink), sink.out)
        }
    };
    *out = buffer.into();
    if outcome.is_err() {
        out.truncate(start);
    } else if options.lossy && options.encoding != Encoding::Cbor {
        replace_substitutes(&mut out[start..]);
    }
    outcome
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

/// `subject` as XML for anydata, which is indented with the document around it if that is safe.
pub(crate) fn to_raw_xml(subject: Subject<'_>, scope: &Scope) -> Result<Raw> {
    let mut sink = XmlSink::new(Buffer::from(Vec::new()));
    Writer::run(&mut sink, subject, &WriteOptions::xml(), scope)?;
    Ok(Raw {
        may_indent: !sink.has_verbatim(),
        ..Raw::standalone(Encoding::Xml, sink.out.into(), scope.clone())
    })
}

/// A [`Sink`] as a trait object, with what its generic methods do.
pub(crate) trait AnySink: Sink {
    fn any_node(&mut self, start: &Start<'_>, children: Inside<'_>) -> Result<usize>;
    fn any_items(&mut self, label: &Label, count: usize, items: Inside<'_>) -> Result<()>;
    fn write_node(
        &mut self,
        label: &Label,
        layout: &'static Layout,
        node: &dyn Node,
        at: &At<'_>,
    ) -> Result<usize>;
    fn write_children(
        &mut self,
        labels: &'static Labels,
        node: &dyn Node,
        at: &At<'_>,
    ) -> Result<usize>;
}

impl<K: Sink> AnySink for K {
    fn any_node(&mut self, start: &Start<'_>, children: Inside<'_>) -> Result<usize> {
        self.node(start, children)
    }

    fn any_items(&mut self, label: &Label, count: usize, items: Inside<'_>) -> Result<()> {
        self.items(label, count, items)
    }

    fn write_node(
        &mut self,
        label: &Label,
        layout: &'static Layout,
        node: &dyn Node,
        at: &At<'_>,
    ) -> Result<usize> {
        children::write_node(self, label, layout, node, at)
    }

    fn write_children(
        &mut self,
        labels: &'static Labels,
        node: &dyn Node,
        at: &At<'_>,
    ) -> Result<usize> {
        children::write_children(self, labels, node, at)
    }
}

/// Writes the inside of a node or an array, and gives the number of keys. It may be called twice,
/// the first time only to count them.
type Fill<'f> = dyn FnMut(&mut Writer<'_>) -> Result<usize> + 'f;

/// Content that a [`Writer`] writes.
pub(crate) struct Inside<'i> {
    at: &'i At<'i>,
    fill: RefCell<&'i mut Fill<'i>>,
}

impl Content for Inside<'_> {
    fn write<K: Sink>(&self, sink: &mut K) -> Result<usize> {
        self.fill.borrow_mut()(&mut Writer::new(sink.erased(), self.at))
    }
}

struct Writer<'w> {
    sink: &'w mut dyn AnySink,
    options: &'w WriteOptions,
    encoding: Encoding,
}

/// Where a node stands.
#[derive(Clone, Copy)]
pub(crate) struct At<'s> {
    options: &'s WriteOptions,
    scope: &'s Scope,
    place: SidCursor<'s>,
    /// The SID of the node's key, or 0 if that is a name.
    sid: u64,
}

impl<'s> At<'s> {
    /// The top of a document or of anydata, under a key with this SID.
    fn top(options: &'s WriteOptions, scope: &'s Scope, sid: u64) -> Self {
        let place = if options.use_sids {
            SidCursor::Top(scope)
        } else {
            SidCursor::Unassigned
        };
        Self {
            options,
            scope,
            place,
            sid,
        }
    }
}

impl<'w> Writer<'w> {
    #[inline]
    fn new(sink: &'w mut dyn AnySink, at: &At<'w>) -> Self {
        Self {
            sink,
            options: at.options,
            encoding: at.options.encoding,
        }
    }

    fn run(
        sink: &mut dyn AnySink,
        subject: Subject<'_>,
        options: &WriteOptions,
        scope: &Scope,
    ) -> Result<()> {
        let at = At::top(options, scope, 0);
        let mut writer = Writer::new(sink, &at);
        match subject {
            Subject::Document(root) => writer.document(root, &at),
            Subject::Node(node, labels) => writer.node(None, node, labels, &at).map(drop),
            Subject::Part(node, lineage) => {
                let place = (lineage.iter()).fold(at.place, |place, label| place.labelled(label));
                let labels = &node.table().layout().labels;
                (writer.node(None, node, labels, &At { place, ..at })).map(drop)
            }
            Subject::Any(any) => writer.anydata(None, any, &[], &at),
            Subject::Wrapped(label, any) => writer.wrapped(label, any, &at),
            Subject::Edit(edit) if options.encoding == Encoding::Xml => writer.edit(edit, &at),
            Subject::Edit(_) => Err(Error::unwritable("NETCONF has edits only in XML")),
            Subject::Value(ty, scalar) => writer.leaf(None, ty, scalar, &[], &at),
        }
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
            _ => self.nest(None, &[], at, &mut |writer| writer.root_children(root, at)),
        }
    }

    /// Writes a node whose children `fill` writes.
    #[inline]
    fn nest(
        &mut self,
        label: Option<&Label>,
        annotations: &[Annotation],
        at: &At<'_>,
        fill: &mut Fill<'_>,
    ) -> Result<()> {
        self.nest_from(&Start::new(label, annotations, at.scope), at, fill)
            .map(drop)
    }

    /// Likewise, and gives the number of keys.
    #[inline]
    fn nest_from(&mut self, start: &Start<'_>, at: &At<'_>, fill: &mut Fill<'_>) -> Result<usize> {
        let fill: &mut Fill<'_> = match start.annotations {
            [] => fill,
            annotations => &mut |writer| {
                writer.sink.annotations_inside(annotations, start.scope)?;
                fill(writer)
            },
        };
        self.sink.any_node(
            start,
            Inside {
                at,
                fill: RefCell::new(fill),
            },
        )
    }

    /// Writes an array of `count` items, which `write` writes.
    fn array(
        &mut self,
        label: &Label,
        count: usize,
        at: &At<'_>,
        write: &mut dyn FnMut(&mut Writer<'_>) -> Result<()>,
    ) -> Result<()> {
        let fill: &mut Fill<'_> = &mut |writer| write(writer).map(|()| 0);
        self.sink.any_items(
            label,
            count,
            Inside {
                at,
                fill: fill.into(),
            },
        )
    }

    fn top<'s>(&self, scope: &'s Scope, sid: u64) -> At<'s>
    where
        'w: 's,
    {
        At::top(self.options, scope, sid)
    }

    /// Writes the key with the label at `index`, and gives where its value stands.
    #[inline]
    fn key<'s>(&mut self, labels: &'static Labels, index: usize, at: &At<'s>) -> At<'s> {
        if at.options.use_sids {
            return self.key_with_sid(labels, index, at);
        }
        self.sink.key(&labels.list[index], None);
        *at
    }

    #[inline(never)]
    fn key_with_sid<'s>(&mut self, labels: &'static Labels, index: usize, at: &At<'s>) -> At<'s> {
        let place = at.place.child(labels, index);
        let sid = place.sid();
        self.sink
            .key(&labels.list[index], sid.map(|sid| delta(sid, at)));
        At {
            place,
            sid: sid.unwrap_or(0),
            ..*at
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
        let annotations = &*self.writable(annotations, at)?;
        let mut write = |value: &ValueRef<'_>| {
            let leaf = Leaf {
                label,
                value,
                in_union: ty.is_union,
                scope: at.scope,
            };
            match annotations {
                [] => self.sink.leaf(leaf),
                _ => self.sink.annotated_leaf(leaf, annotations),
            }
        };
        match (write(&scalar.value.to_ref()), &scalar.value) {
            // Names of modules that no schema has are written as they print.
            (Err(_), Value::Unlisted(_) | Value::Path(_) | Value::XPath(_)) if at.options.lossy => {
                write(&ValueRef::String(&scalar.value.to_text()))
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
