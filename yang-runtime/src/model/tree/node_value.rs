//! The value of one node, apart from its tree.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::{Annotation, Extra, Node, Struct, copy_node, debug_node, nodes_equal};
use crate::model::path::value_type;
use crate::model::schema::{Content, Labels, Member, Schema, Type};
use crate::model::value::{LeafValue, Scalar, from_text};
use crate::{AnyData, Error, ErrorKind, Result};

/// What a path leads to.
///
/// ```
/// use yang_runtime::{Document, NodeKind};
///
/// let value = acme::rack().get_at(&"/acme:rack/fan=1".parse()?)?.unwrap();
/// assert_eq!(value.kind(), NodeKind::ListEntry);
/// assert_eq!(value.kind().to_string(), "list entry");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A leaf.
    Leaf,
    /// A leaf-list with all its values.
    LeafList,
    /// One value of a leaf-list.
    LeafListEntry,
    /// A container, or the content of a message.
    Container,
    /// A list with all its entries.
    List,
    /// One entry of a list.
    ListEntry,
    /// An anydata or anyxml node.
    AnyData,
    /// The whole document, at `/`.
    Document,
}

/// The typed value of the node at a path, with its annotations. Clones share the content.
///
/// A value that is made by hand is checked against the schema when it is put into a tree.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::Document;
///
/// let value = acme::rack().get_at(&"/acme:rack/fan=2".parse()?)?.unwrap();
/// assert_eq!(value.as_node::<Fan>().unwrap().duty, Some(60));
/// assert_eq!(value.to_json()?, r#"{"id":2,"duty":60}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct NodeValue {
    pub(crate) kind: NodeKind,
    pub(crate) data: Data,
    pub(crate) schema: Option<&'static Schema>,
}

#[derive(Clone)]
pub(crate) enum Data {
    /// Those of a leaf-list, or the only one.
    Values(&'static Type, Arc<[Item]>),
    Node(Arc<dyn Node>),
    Entries(Arc<[Arc<dyn Node>]>),
    Any(AnyData, Vec<Annotation>),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Item {
    pub(crate) scalar: Scalar<'static>,
    pub(crate) annotations: Vec<Annotation>,
}

impl NodeValue {
    /// The value of a leaf or of one leaf-list entry. For a leaf of another type than `T`, it is
    /// taken by its text, so a `String` serves for any leaf.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::{Document, NodeValue};
    ///
    /// let mut rack = acme::rack();
    /// rack.set_at(&"/acme:rack/fan=1/mode".parse()?, NodeValue::leaf(String::from("quiet")))?;
    /// assert_eq!(rack.fan[0].mode, Some(Mode::Quiet));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leaf<T: LeafValue>(value: T) -> Self {
        Self {
            kind: NodeKind::Leaf,
            ..Self::leaf_list([value])
        }
    }

    /// All values of a leaf-list.
    ///
    /// ```
    /// use yang_runtime::NodeValue;
    ///
    /// assert_eq!(NodeValue::leaf_list([1_u8, 2]).to_json()?, "[1,2]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leaf_list<T: LeafValue>(values: impl IntoIterator<Item = T>) -> Self {
        let item = |value: T| Item {
            scalar: value.to_scalar().into_owned(),
            annotations: Vec::new(),
        };
        let items = values.into_iter().map(item).collect();
        Self::new(NodeKind::LeafList, Data::Values(T::describe(), items))
    }

    /// A container, a list entry or a datastore.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{NodeKind, NodeValue};
    ///
    /// assert_eq!(NodeValue::node(Fan::new(1)).kind(), NodeKind::ListEntry);
    /// ```
    pub fn node<T: Struct>(node: T) -> Self {
        let kind = match T::describe().def.keys {
            [] => NodeKind::Container,
            _ => NodeKind::ListEntry,
        };
        Self::new(kind, Data::Node(Arc::new(node)))
    }

    /// All entries of a list.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::NodeValue;
    ///
    /// assert_eq!(NodeValue::list([1, 2].map(Fan::new)).to_json()?, r#"[{"id":1},{"id":2}]"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn list<T: Struct>(entries: impl IntoIterator<Item = T>) -> Self {
        let shared = |entry: T| Arc::new(entry) as Arc<dyn Node>;
        let entries = entries.into_iter().map(shared).collect();
        Self::new(NodeKind::List, Data::Entries(entries))
    }

    /// The content of an anydata or anyxml node.
    ///
    /// ```
    /// use acme::{Overheated, Rack};
    /// use yang_runtime::{AnyData, Document, NodeValue};
    ///
    /// let (mut rack, content) = (Rack::default(), AnyData::new(Overheated::new(2)));
    /// rack.set_at(&"/acme:rack/notes".parse()?, NodeValue::anydata(content.clone()))?;
    /// assert_eq!(rack.notes, Some(content));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn anydata(content: AnyData) -> Self {
        Self::new(NodeKind::AnyData, Data::Any(content, Vec::new()))
    }

    /// What it is the value of.
    ///
    /// ```
    /// use yang_runtime::{NodeKind, NodeValue};
    ///
    /// assert_eq!(NodeValue::leaf(true).kind(), NodeKind::Leaf);
    /// ```
    pub fn kind(&self) -> NodeKind {
        self.kind
    }

    /// The value of a leaf or leaf-list entry as a `T`. Any value can be had as a `String`.
    ///
    /// ```
    /// use acme::Mode;
    /// use yang_runtime::NodeValue;
    ///
    /// let value = NodeValue::leaf(Mode::Quiet);
    /// assert_eq!(value.to_leaf::<String>()?, "quiet");
    /// assert!(value.to_leaf::<u8>().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If this is something else, or does not fit `T`.
    pub fn to_leaf<T: LeafValue>(&self) -> Result<T> {
        match (&self.data, self.kind) {
            (Data::Values(ty, items), NodeKind::Leaf | NodeKind::LeafListEntry) => {
                convert(ty, &items[0])
            }
            _ => Err(self.is_not(NodeKind::Leaf)),
        }
    }

    /// The values of a leaf-list, each as a `T`.
    ///
    /// ```
    /// use yang_runtime::NodeValue;
    ///
    /// assert_eq!(NodeValue::leaf_list([1_u8, 2]).to_leaf_list::<u64>()?, [1, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If this is something else, or a value does not fit `T`.
    pub fn to_leaf_list<T: LeafValue>(&self) -> Result<Vec<T>> {
        match (&self.data, self.kind) {
            (Data::Values(ty, items), NodeKind::LeafList) => {
                items.iter().map(|item| convert(ty, item)).collect()
            }
            _ => Err(self.is_not(NodeKind::LeafList)),
        }
    }

    /// The container, list entry or datastore, if it is a `T`.
    ///
    /// ```
    /// use acme::{Fan, Power};
    /// use yang_runtime::NodeValue;
    ///
    /// let value = NodeValue::node(Fan::new(1));
    /// assert!(value.as_node::<Fan>().is_some() && value.as_node::<Power>().is_none());
    /// ```
    pub fn as_node<T: Struct>(&self) -> Option<&T> {
        (self.as_struct()? as &dyn Any).downcast_ref()
    }

    /// The entries of a list, if they are of the type `T`.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Document;
    ///
    /// let value = acme::rack().get_at(&"/acme:rack/fan".parse()?)?.unwrap();
    /// assert_eq!(value.to_list::<Fan>().unwrap()[1].duty, Some(60));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_list<T: Struct>(&self) -> Option<Vec<&T>> {
        let Data::Entries(entries) = &self.data else {
            return None;
        };
        let typed = entries
            .iter()
            .map(|entry| (&**entry as &dyn Any).downcast_ref());
        typed.collect()
    }

    /// The content, if this is an anydata or anyxml node.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::{AnyData, NodeValue};
    ///
    /// let value = NodeValue::anydata(AnyData::new(Overheated::new(2)));
    /// assert_eq!(value.as_anydata().unwrap().decode::<Overheated>()?.fan, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_anydata(&self) -> Option<&AnyData> {
        match &self.data {
            Data::Any(content, _) => Some(content),
            _ => None,
        }
    }

    /// Each entry of a list or leaf-list. Anything else has none.
    ///
    /// ```
    /// use yang_runtime::NodeValue;
    ///
    /// assert_eq!(NodeValue::leaf_list([7_u8, 8]).entries()[1].to_leaf::<u8>()?, 8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entries(&self) -> Vec<NodeValue> {
        let part = |kind, data| Self {
            kind,
            data,
            schema: self.schema,
        };
        match (&self.data, self.kind) {
            (Data::Values(ty, items), NodeKind::LeafList) => {
                let alone = items
                    .iter()
                    .map(|item| Data::Values(ty, [item.clone()].into()));
                alone
                    .map(|data| part(NodeKind::LeafListEntry, data))
                    .collect()
            }
            (Data::Entries(entries), _) => {
                let alone = entries.iter().cloned().map(Data::Node);
                alone.map(|data| part(NodeKind::ListEntry, data)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn new(kind: NodeKind, data: Data) -> Self {
        Self {
            kind,
            data,
            schema: None,
        }
    }

    pub(crate) fn of_set(mut self, schema: Option<&'static Schema>) -> Self {
        self.schema = schema;
        self
    }

    pub(crate) fn of_struct(kind: NodeKind, node: &dyn Node) -> Self {
        Self::new(kind, Data::Node(copy_node(node).into()))
    }

    /// A copy of the member at `index` of `parent`, or of the entry of it that is stored at `slot`.
    pub(crate) fn of_member(parent: &dyn Node, index: usize, slot: Option<usize>) -> Option<Self> {
        let layout = parent.full_table().layout();
        let member = layout.members.get(index)?;
        let annotations = |at| annotations_of(parent, member, &layout.labels, index, at).to_vec();
        let item = |scalar: Scalar<'_>, at| Item {
            scalar: scalar.into_owned(),
            annotations: annotations(at),
        };
        let data = match (member.content(parent)?, slot) {
            (Content::Leaf(scalar), _) => {
                Data::Values(value_type(member)?, [item(scalar, 0)].into())
            }
            (Content::LeafList(values), _) => {
                let slots = slot.map_or(0..values.len(), |at| at..at + 1);
                let items = slots.map(|at| item(values.get(at), at));
                Data::Values(value_type(member)?, items.collect())
            }
            (Content::Container(node), _) => Data::Node(copy_node(node).into()),
            (Content::List(entries), Some(at)) => Data::Node(copy_node(entries.entry(at)).into()),
            (Content::List(entries), None) => Data::Entries(
                entries
                    .iter()
                    .map(|entry| copy_node(entry).into())
                    .collect(),
            ),
            (Content::Any(any), _) => Data::Any(any.clone(), annotations(0)),
        };
        Some(Self::new(NodeKind::of(member, slot.is_some()), data))
    }

    pub(crate) fn as_struct(&self) -> Option<&dyn Node> {
        match &self.data {
            Data::Node(node) => Some(&**node),
            _ => None,
        }
    }

    pub(crate) fn is_not(&self, wanted: NodeKind) -> Error {
        let (wanted, found) = (wanted.in_words(), self.kind.in_words());
        let reason = format!("expected the value of {wanted}, found that of {found}");
        Error::new(ErrorKind::Shape, reason)
    }
}

fn annotations_of<'a>(
    parent: &'a dyn Node,
    member: &Member,
    labels: &Labels,
    index: usize,
    position: usize,
) -> &'a [Annotation] {
    let of_member = |extra: &'a Extra| extra.annotations_at(&labels.list[index].text, position);
    member
        .holder(parent)
        .map(<dyn Node>::extra)
        .map_or(&[], of_member)
}

fn convert<T: LeafValue>(ty: &'static Type, item: &Item) -> Result<T> {
    let same = std::ptr::eq(ty, T::describe()).then(|| T::from_scalar(item.scalar.borrowed(), 0));
    same.flatten()
        .map_or_else(|| from_text(&item.scalar.value.to_text()), Ok)
}

/// Compares content, and the entries of a list or leaf-list in order.
impl PartialEq for NodeValue {
    fn eq(&self, other: &Self) -> bool {
        match (&self.data, &other.data) {
            (Data::Values(_, a), Data::Values(_, b)) => {
                a == b && (self.kind == NodeKind::LeafList) == (other.kind == NodeKind::LeafList)
            }
            (Data::Node(a), Data::Node(b)) => nodes_equal(&**a, &**b),
            (Data::Entries(a), Data::Entries(b)) => {
                a.len() == b.len() && a.iter().zip(&**b).all(|(a, b)| nodes_equal(&**a, &**b))
            }
            (Data::Any(a, on_a), Data::Any(b, on_b)) => a == b && on_a == on_b,
            _ => false,
        }
    }
}

impl Eq for NodeValue {}

impl fmt::Debug for NodeValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.data, self.kind) {
            (Data::Entries(_), _) | (_, NodeKind::LeafList) => self.entries().fmt(f),
            (Data::Values(_, items), _) => items[0].scalar.fmt(f),
            (Data::Node(node), _) => debug_node(&**node, f),
            (Data::Any(any, _), _) => any.fmt(f),
        }
    }
}

/// Its name in words, such as `list entry`.
impl fmt::Display for NodeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Leaf => "leaf",
            Self::LeafList => "leaf-list",
            Self::LeafListEntry => "leaf-list entry",
            Self::Container => "container",
            Self::List => "list",
            Self::ListEntry => "list entry",
            Self::AnyData => "anydata node",
            Self::Document => "document",
        })
    }
}

impl NodeKind {
    fn in_words(self) -> String {
        let article = if self == Self::AnyData { "an" } else { "a" };
        format!("{article} {self}")
    }
}
