//! Lets a hand-written [`Root`] read and write a protocol's wrapping around typed documents.
//!
//! A frame drives the reader or writer through a cursor, so it works in every encoding, in the
//! same pass as what it holds. Its own nodes are no part of the paths in that content.

mod address;

pub use address::{address_of, needs_address, placement_of, set_address};

use super::anydata::untyped;
use super::read::{Goal, Job};
use super::text::utf8;
use super::xml::XmlSource;
use crate::model::schema::{Label, Labels, Module, Schema, Type};
use crate::model::tree::{Annotation, Body, Raw, Repr, Root, has_content};
use crate::model::value::{LeafValue, Scalar, from_text, typed};
use crate::{
    AnyData, Encoding, Error, Extra, Name, RawNode, ReadOptions, Rename, Result, Warning,
    WarningKind, XPath,
};

/// A document that reads and writes itself.
pub trait Frame {
    /// `input` is at the outermost value.
    fn read(&mut self, input: &mut dyn Input) -> Result<()>;
    /// `output` is inside the outermost value.
    fn write(&self, output: &mut dyn Output) -> Result<()>;
    fn equals(&self, other: &dyn Root) -> bool;
}

/// The names of the children of one of a frame's nodes.
pub struct Names(pub(crate) Labels);

impl Names {
    /// `parent` is the module of the node, or `None` at the top.
    pub fn new(parent: Option<&'static Module>, all: &[(&'static Module, &'static str)]) -> Self {
        let mut labels = Labels::new(parent);
        for (module, name) in all {
            labels.push(module, name);
        }
        Self(labels)
    }

    /// The name at `index`, to write.
    pub fn tag(&self, index: usize) -> Tag<'_> {
        Tag {
            label: &self.0.list[index],
            sid: None,
            annotations: &[],
            attributes: &[],
        }
    }
}

/// How a frame's node starts.
#[derive(Clone, Copy)]
pub struct Tag<'t> {
    pub(crate) label: &'t Label,
    /// Stands for the name in CBOR.
    pub sid: Option<u64>,
    pub annotations: &'t [Annotation],
    /// As [`Input::attributes`] gives them. Only for [`Output::node`].
    pub attributes: &'t [(String, String)],
}

/// Reads one child, given its index in the [`Names`] if it has one.
pub type ReadChild<'r> = dyn FnMut(&mut dyn Input, Option<usize>) -> Result<()> + 'r;

/// A reader that stands at one value. Exactly one of the methods that read it must be called.
pub trait Input {
    fn encoding(&self) -> Encoding;
    /// Lets a lenient read understand these names too, from here on.
    fn understand(&mut self, renames: &'static [Rename]);
    fn name(&self) -> Name;
    /// The name of the value's key without its module. Empty for a SID.
    fn local_name(&self) -> &str;
    /// The SID of the value's key, and its item if a SID table of the read has one.
    fn sid(&self) -> Option<(u64, Option<&str>)>;
    /// Looks ahead: whether the value can be a node's children.
    fn holds_nodes(&mut self) -> bool;
    /// Goes back to the start of the value, to read it again.
    fn restart(&mut self);

    /// Puts `error` at this value.
    fn fault(&self, error: Error) -> Error;
    /// Fails with `error` at this value, unless the read is lenient: then that is a warning.
    fn tolerate(&mut self, kind: WarningKind, error: Error) -> Result<()>;
    /// Fails with `error`, which a read of content gave. A lenient read warns that it is kept raw.
    fn forgive(&mut self, error: Error) -> Result<()>;

    /// Takes XML's attributes, and the declarations of prefixes, under their names as written.
    fn attributes(&mut self) -> Vec<(String, String)>;
    /// Takes XML's attributes as the annotations of `member`, or of `extra` if that is empty.
    fn annotations(&mut self, extra: &mut Extra, member: &str) -> Result<()>;

    /// Reads the value's children.
    fn children(&mut self, names: &'static Names, each: &mut ReadChild<'_>) -> Result<()>;
    /// Reads the value of a leaf. A lenient read keeps a bad one in `extra` instead.
    fn scalar(
        &mut self,
        ty: &'static Type,
        extra: &mut Extra,
        take: &mut dyn FnMut(Scalar<'_>),
    ) -> Result<()>;
    /// Reads the value if it is right for a leaf of this type. Otherwise nothing is read.
    fn try_scalar(&mut self, ty: &'static Type, take: &mut dyn FnMut(Scalar<'_>)) -> bool;
    /// Reads a value that holds a document, as anydata does.
    fn document(&mut self, root: &mut dyn Root) -> Result<()>;
    /// Reads the key and value as a document. False, and nothing is read, if that has no such name.
    fn member(&mut self, root: &mut dyn Root) -> Result<bool>;
    /// Reads the key and value as a structure of the read's schemas, if one has that name.
    fn structure(&mut self) -> Result<Option<AnyData>>;
    /// Reads the value's children as those of the message that `root` holds.
    fn body(&mut self, root: &mut dyn Root) -> Result<()>;
    /// Reads the key and value as they are.
    fn raw(&mut self) -> Result<RawNode>;

    /// Reads a child that was taken [`raw`](Self::raw) as a document.
    fn document_from(&mut self, child: RawNode, root: &mut dyn Root) -> Result<()>;
    /// Reads children that were taken raw, or none, as those of the message that `root` holds.
    fn body_from(&mut self, children: &[RawNode], root: &mut dyn Root) -> Result<()>;
    /// Refuses a child that was taken raw. A lenient read keeps it in `extra`.
    fn stray(&mut self, child: RawNode, extra: &mut Extra) -> Result<()>;
    /// Fails with `error`. A lenient read keeps the value in `extra`.
    fn refuse(&mut self, error: Error, extra: &mut Extra) -> Result<()>;
}

impl dyn Input + '_ {
    /// Reads the value of a leaf. A lenient read keeps a bad one in `extra` instead.
    #[inline]
    pub fn leaf<T: LeafValue>(&mut self, extra: &mut Extra) -> Result<Option<T>> {
        let mut value = None;
        self.scalar(T::describe(), extra, &mut |scalar| {
            value = Some(typed(scalar))
        })?;
        Ok(value)
    }

    /// Reads the value into `slot` if it is a `T`. Otherwise nothing is read.
    pub fn try_leaf<T: LeafValue>(&mut self, slot: &mut Option<T>) -> bool {
        self.try_scalar(T::describe(), &mut |scalar| *slot = Some(typed(scalar)))
    }

    /// Like [`leaf`](Self::leaf), for the text of a `T`.
    pub fn text<T: LeafValue>(&mut self, extra: &mut Extra) -> Result<Option<String>> {
        let mut text = None;
        let mut take = |scalar: Scalar<'_>| text = Some(scalar.value.to_text().into_owned());
        self.scalar(T::describe(), extra, &mut take)?;
        Ok(text)
    }
}

/// Writes the children of a node.
pub type WriteChildren<'w> = dyn FnMut(&mut dyn Output) -> Result<()> + 'w;

/// A writer that stands inside a node.
pub trait Output {
    fn encoding(&self) -> Encoding;
    fn is_lossy(&self) -> bool;
    fn uses_sids(&self) -> bool;
    /// The SID that the SID tables of the write give a data path.
    fn sid(&self, item: &str) -> Option<u64>;
    /// Whether the schemas of the write have the namespaces of its modules.
    fn can_write(&self, xpath: &XPath) -> bool;

    fn node(&mut self, tag: Tag<'_>, children: &mut WriteChildren<'_>) -> Result<()>;
    fn scalar(&mut self, tag: Tag<'_>, ty: &'static Type, value: &Scalar<'_>) -> Result<()>;
    /// Writes the values of a leaf-list, without annotations.
    fn scalars(&mut self, tag: Tag<'_>, ty: &'static Type, values: &[Scalar<'_>]) -> Result<()>;
    /// Writes the top-level nodes of a document.
    fn document(&mut self, root: &dyn Root) -> Result<()>;
    /// Writes the children of the message that `root` holds. With `qualified`, the node that they
    /// go into is of another module.
    fn body(&mut self, root: &dyn Root, qualified: bool) -> Result<()>;
    /// Writes the top-level nodes of anydata.
    fn any(&mut self, any: &AnyData) -> Result<()>;
    /// Writes the nodes that `extra` keeps.
    fn kept(&mut self, extra: &Extra) -> Result<()>;
}

impl dyn Output + '_ {
    #[inline]
    pub fn leaf<T: LeafValue>(&mut self, tag: Tag<'_>, value: &T) -> Result<()> {
        self.scalar(tag, T::describe(), &value.to_scalar())
    }

    pub fn leaf_list<T: LeafValue>(&mut self, tag: Tag<'_>, values: &[T]) -> Result<()> {
        let scalars: Vec<_> = values.iter().map(T::to_scalar).collect();
        self.scalars(tag, T::describe(), &scalars)
    }
}

/// Reads into a frame that is already set up, whose content is of the set `schema`.
pub fn read_frame(
    frame: &mut dyn Frame,
    schema: Option<&'static Schema>,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<Warning>> {
    let job = Job {
        options,
        scope: &*options.further.scope(schema)?,
        partial: false,
    };
    let read = job.read(bytes, Goal::Frame(frame));
    read.map_err(|error| error.in_set(schema))
}

/// The set that a document's type belongs to.
pub fn schema_of(root: &dyn Root) -> Option<&'static Schema> {
    root.root_table().schema
}

/// Whether nothing is set inside a document.
pub fn is_empty(root: &dyn Root) -> bool {
    match root.root_body() {
        Body::Node(node) => !has_content(node),
        Body::Unknown(any) => matches!(any.repr(), Repr::Empty),
    }
}

/// Makes an enum its variant for the unknown, holding nothing. False if it has none.
pub fn select_nothing(root: &mut dyn Root) -> bool {
    root.select_unknown(AnyData::default());
    root.root_table().open
}

/// Adds a node to those that `extra` keeps.
pub fn keep(node: RawNode, extra: &mut Extra) {
    extra.keep(node);
}

/// A kept node as the only content of anydata.
pub fn as_anydata(node: &RawNode) -> Result<AnyData> {
    crate::codec::anydata::join(&[node]).map(AnyData::raw)
}

/// The outermost elements with this local name in raw XML, each as the only content of anydata.
pub fn elements_named(any: &AnyData, name: &str) -> Result<Vec<AnyData>> {
    let raw = match any.repr() {
        Repr::Raw(raw) if raw.encoding == Encoding::Xml => raw,
        _ => return Ok(Vec::new()),
    };
    let found = XmlSource::new(utf8(&raw.bytes)?, &raw.inherited)?.elements_named(name)?;
    let alone = found.into_iter().map(|element| Raw {
        inherited: element.inherited,
        lenient: raw.lenient,
        ..Raw::standalone(Encoding::Xml, element.bytes.into(), raw.scope.clone())
    });
    Ok(alone.map(AnyData::raw).collect())
}

/// The values of a leaf-list that was taken raw in JSON or CBOR, if each is the text of a `T`.
pub fn texts_as<T: LeafValue>(node: &RawNode) -> Option<Vec<T>> {
    let array = untyped::parse(&node.raw, None, &node.raw.scope).ok()?;
    let items = array.as_array()?.iter();
    items.map(|item| from_text(item.as_text()?).ok()).collect()
}
