//! One node of a tree, with its ancestors.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::schema_node::{Definition, steps_to_top};
use super::{Children, SchemaKind, SchemaNode, Value, Walk};
use crate::model::path::{BoundStep, Instance, keys_of, position};
use crate::model::schema::{Content, Scope};
use crate::model::tree::{self, Body, Data, Repr, Root};
use crate::model::value::Scalar;
use crate::{Annotation, AnyData, NodeValue, Path, PathStep, RawNode, Schema, Selector, Struct};

/// A node of a tree: a container, a list entry, a leaf, one value of a leaf-list, anydata, or the
/// top of a document. A list or leaf-list as a whole is not a node.
///
/// It shows what the tree holds. Defaults that are in use, and containers without `presence` that
/// have nothing in them, are not there. It borrows from the tree, and is cheap to clone.
///
/// ```
/// use yang_runtime::{Document, view};
///
/// let rack = acme::rack();
/// let duty = rack.view().child("fan").unwrap().child("duty").unwrap();
/// assert_eq!(duty.path().to_string(), "/acme:rack/fan[id='1']/duty");
/// assert_eq!(duty.value(), Some(view::Value::Integer(40)));
/// ```
#[derive(Clone)]
pub struct Node<'a> {
    pub(super) schema: SchemaNode,
    pub(super) held: Held<'a>,
    /// Its index in a list or leaf-list.
    pub(super) position: usize,
    pub(super) parent: Option<Arc<Node<'a>>>,
    /// It is a struct that is viewed on its own, so paths start below it.
    pub(super) is_detached: bool,
}

#[derive(Clone)]
pub(super) enum Held<'a> {
    Struct(&'a dyn tree::Node),
    Value(Scalar<'a>),
    Any(&'a AnyData),
}

impl<'a> Node<'a> {
    /// A view of a struct on its own, such as a list entry. Paths start below it, and it counts as
    /// configuration, since only its parent could say otherwise.
    ///
    /// For a document, use [`Document::view`](crate::Document::view).
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = Fan::new(1);
    /// assert_eq!(view::Node::of(&fan).child("id").unwrap().path().to_string(), "/acme:id");
    /// ```
    pub fn of(inner: &'a impl Struct) -> Self {
        Self::of_struct(inner, None)
    }

    /// What the modules say of it.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// assert_eq!(acme::rack().view().schema().name(), "rack");
    /// ```
    pub fn schema(&self) -> SchemaNode {
        self.schema
    }

    /// The value of a leaf or leaf-list entry.
    ///
    /// ```
    /// use yang_runtime::{Document, view};
    ///
    /// let rack = acme::rack();
    /// assert_eq!(rack.view().value(), None);
    /// assert_eq!(rack.view().child("name").unwrap().value(), Some(view::Value::String("r1")));
    /// ```
    pub fn value(&self) -> Option<Value<'a>> {
        self.scalar().map(|scalar| Value::new(scalar.value.clone()))
    }

    /// The container, list entry or message, if it is a `T`.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// let fans = rack.walk().filter_map(|node| node.as_struct::<Fan>());
    /// assert!(fans.map(|fan| fan.id).eq([1, 2]));
    /// ```
    pub fn as_struct<T: Struct>(&self) -> Option<&'a T> {
        (self.fields()? as &dyn Any).downcast_ref()
    }

    /// The content of an anydata or anyxml node, or an unknown message.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::from_json(r#"{"acme:rack": {"notes": {}}}"#)?;
    /// assert_eq!(rack.view().child("notes").unwrap().as_anydata(), rack.notes.as_ref());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_anydata(&self) -> Option<&'a AnyData> {
        match self.held {
            Held::Any(any) => Some(any),
            _ => None,
        }
    }

    /// Its annotations (RFC 7952).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack =
    ///     Rack::from_json(r#"{"acme:rack": {"name": "r1", "@name": {"acme:owner": "lab"}}}"#)?;
    /// assert_eq!(rack.view().child("name").unwrap().annotations()[0].name().name(), "owner");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn annotations(&self) -> &'a [Annotation] {
        let of_member = || {
            let (parent, Definition::Member(table, index, member)) =
                (self.parent()?, self.schema.definition)
            else {
                return None;
            };
            Some(match parent.held {
                Held::Any(AnyData(Repr::Placed(placed))) => match &placed.value.data {
                    Data::Values(_, items) => &items[self.position].annotations[..],
                    Data::Any(_, annotations) => annotations,
                    _ => return None,
                },
                _ => {
                    let name = &table.layout().labels.list[index].text;
                    let holder = member.holder(parent.inside()?.1)?;
                    holder.extra().annotations_at(name, self.position)
                }
            })
        };
        match self.fields() {
            Some(fields) => fields.extra().annotations(),
            None => of_member().unwrap_or_default(),
        }
    }

    /// The children that a lenient read could not type. They are not among
    /// [`children`](Self::children), since they have no schema.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let rack =
    ///     Rack::decode(br#"{"acme:rack": {"colour": "red"}}"#, &ReadOptions::lenient())?.value;
    /// assert_eq!(rack.view().raw_children()[0].name().name(), "colour");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn raw_children(&self) -> &'a [RawNode] {
        self.inside()
            .map_or(&[], |(_, fields)| fields.extra().untyped_nodes())
    }

    /// The node around it. `None` where the view started.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// assert_eq!(rack.view().child("fan").unwrap().parent().unwrap().schema().name(), "rack");
    /// ```
    pub fn parent(&self) -> Option<&Node<'a>> {
        self.parent.as_deref()
    }

    /// The nodes directly inside it: keys first, then in schema order, and the entries of a list or
    /// leaf-list one after the other.
    ///
    /// Those of anydata are the top-level nodes of its content, if that is typed. Content that is
    /// held as it came has none: see [`ReadOptions::anydata`](crate::ReadOptions::anydata).
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// assert!(rack.view().children().map(|node| node.schema().name()).eq(["name", "fan", "fan"]));
    /// ```
    pub fn children(&self) -> Children<'a> {
        Children::new(Arc::new(self.clone()))
    }

    /// The child called `name` or `module:name`, as for [`SchemaNode::child`]. Of a list or
    /// leaf-list it is the first entry.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// assert!(rack.view().child("name").is_some() && rack.view().child("power").is_none());
    /// ```
    pub fn child(&self, name: &str) -> Option<Node<'a>> {
        self.children_named(name).next()
    }

    /// Each entry of the list or leaf-list called `name`, or else what [`child`](Self::child) gives.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// assert_eq!(acme::rack().view().children_named("fan").count(), 2);
    /// ```
    pub fn children_named(&self, name: &str) -> Children<'a> {
        self.children().named(&PathStep::named(name))
    }

    /// Each instance of `child`, which is one of the children of this node's [`schema`](Self::schema).
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// let fan = rack.view().schema().child("fan").unwrap();
    /// assert_eq!(rack.view().instances_of(fan).count(), 2);
    /// ```
    pub fn instances_of(&self, child: SchemaNode) -> Children<'a> {
        self.children().of(child)
    }

    /// The node of this view whose [`path`](Self::path) is `path`, without a copy. The path may have
    /// any form, but a step into a list or leaf-list has to say which entry it means.
    ///
    /// ```
    /// use yang_runtime::{Document, view};
    ///
    /// let rack = acme::rack();
    /// let duty = rack.view().find(&"/acme:rack/fan=2/duty".parse()?).unwrap();
    /// assert_eq!(duty.value(), Some(view::Value::Integer(60)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find(&self, path: &Path) -> Option<Node<'a>> {
        let top = std::iter::successors(Some(self), |node| node.parent()).last()?;
        let own = top.path();
        let (to_top, below) = path.steps().split_at_checked(own.steps().len())?;
        let agrees = |(given, own): (&PathStep, &PathStep)| {
            (given.module(), given.name()) == (own.module(), own.name())
                && (given.selector() == own.selector()
                    || given.selector().values().eq(own.selector().values()))
        };
        let top = to_top
            .iter()
            .zip(own.steps())
            .all(agrees)
            .then(|| top.clone())?;
        below
            .iter()
            .try_fold(top, |node, step| node.child_for(step))
    }

    /// This node and all below it, each before its children.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let rack = acme::rack();
    /// let names = rack.view().child("fan").unwrap().walk().map(|node| node.schema().name());
    /// assert!(names.eq(["fan", "id", "duty"]));
    /// ```
    pub fn walk(&self) -> Walk<'a> {
        Walk::new(self.clone())
    }

    /// Its path from the top of the document, with keys named and canonical. An entry of a list
    /// without keys goes by its position.
    ///
    /// ```
    /// use yang_runtime::Document;
    ///
    /// let last = acme::rack().walk().last().unwrap().path();
    /// assert_eq!(last.to_string(), "/acme:rack/fan[id='2']/duty");
    /// ```
    pub fn path(&self) -> Path {
        let mut steps = Vec::new();
        self.add_steps(&mut steps);
        Path::from_iter(steps)
    }

    pub(crate) fn of_root(root: &'a dyn Root) -> Self {
        match root.root_body() {
            Body::Node(body) => Self::top(
                SchemaNode::top(body.table(), root.root_table().schema),
                Held::Struct(body),
            ),
            Body::Unknown(AnyData(Repr::Typed(foreign))) => Self::of_root(&**foreign),
            Body::Unknown(any) => Self::top(SchemaNode::UNKNOWN, Held::Any(any)),
        }
    }

    pub(crate) fn of_struct(fields: &'a dyn tree::Node, schema: Option<&'static Schema>) -> Self {
        Self {
            is_detached: true,
            ..Self::top(
                SchemaNode::top(fields.table(), schema),
                Held::Struct(fields),
            )
        }
    }

    fn top(schema: SchemaNode, held: Held<'a>) -> Self {
        Self {
            schema,
            held,
            position: 0,
            parent: None,
            is_detached: false,
        }
    }

    /// The index of its member in its parent's layout, and its position in that member.
    pub(crate) fn slot(&self) -> Option<(usize, usize)> {
        match self.schema.definition {
            Definition::Member(_, index, _) => Some((index, self.position)),
            _ => None,
        }
    }

    pub(crate) fn scalar(&self) -> Option<&Scalar<'a>> {
        match &self.held {
            Held::Value(scalar) => Some(scalar),
            _ => None,
        }
    }

    fn fields(&self) -> Option<&'a dyn tree::Node> {
        match self.held {
            Held::Struct(fields) => Some(fields),
            _ => None,
        }
    }

    /// The document in typed anydata.
    pub(super) fn content(&self) -> Option<Self> {
        match self.held {
            Held::Any(AnyData(Repr::Typed(root))) => Some(Self::of_root(&**root)),
            _ => None,
        }
    }

    /// The struct whose members are this node's children: its own, or a datastore in anydata.
    pub(super) fn inside(&self) -> Option<(SchemaNode, &'a dyn tree::Node)> {
        match self.content() {
            Some(top) if top.schema.kind() == SchemaKind::Datastore => top.inside(),
            _ => Some((self.schema, self.fields()?)),
        }
    }

    fn child_for(&self, step: &PathStep) -> Option<Self> {
        let mut named = self.children().named(step);
        let first = named.next()?;
        let Definition::Member(table, ..) = first.schema.definition else {
            return Some(first);
        };
        let wanted = step.bind(table, &Scope::default()).ok();
        let at = match (&wanted, self.inside()) {
            (Some(wanted), _) if matches!(wanted.instance, Instance::Whole) => {
                return (!wanted.member.repeats()).then_some(first);
            }
            (Some(wanted), Some((_, fields))) => position(fields, wanted)?,
            // A key that needs a schema to be read, or the value of an edit: compare the text.
            _ => {
                let has_keys = |entry: &Self| {
                    let own = entry.selector();
                    own == *step.selector()
                        || matches!(step.selector(), Selector::Values(given) if own.values().eq(given))
                };
                return std::iter::once(first).chain(named).find(has_keys);
            }
        };
        at.checked_sub(1)
            .map_or(Some(first), |later| named.nth(later))
    }

    fn selector(&self) -> Selector {
        let step = self.bound_step().map(|step| step.to_step());
        step.map_or(Selector::None, |step| step.selector)
    }

    fn bound_step(&self) -> Option<BoundStep> {
        let Definition::Member(parent, index, member) = self.schema.definition else {
            return None;
        };
        let instance = match &self.held {
            _ if !member.repeats() => Instance::Whole,
            Held::Value(scalar) => Instance::Value(scalar.clone().into_owned()),
            _ => (self.fields().and_then(keys_of)).unwrap_or(Instance::Position(self.position)),
        };
        Some(BoundStep {
            parent,
            index,
            member,
            instance,
        })
    }

    fn add_steps(&self, steps: &mut Vec<PathStep>) {
        if let Some(parent) = &self.parent {
            parent.add_steps(steps);
        }
        match self.schema.definition {
            _ if self.is_detached => {}
            Definition::Top(table) => steps.extend(steps_to_top(table, self.fields())),
            _ => steps.extend(self.bound_step().map(|step| step.to_step())),
        }
    }
}

impl<'a> Held<'a> {
    /// The instance at `position` of a member's content.
    pub(super) fn of_content(content: &Content<'a>, position: usize) -> Option<Self> {
        match *content {
            Content::LeafList(values) => {
                (position < values.len()).then(|| Self::Value(values.get(position)))
            }
            Content::List(entries) => {
                (position < entries.len()).then(|| Self::Struct(entries.entry(position)))
            }
            _ if position > 0 => None,
            Content::Leaf(ref scalar) => Some(Self::Value(scalar.clone())),
            Content::Container(fields) => Some(Self::Struct(fields)),
            Content::Any(any) => Some(Self::Any(any)),
        }
    }

    /// The same for a value apart from its tree.
    pub(super) fn of_value(value: &'a NodeValue, position: usize) -> Option<Self> {
        match &value.data {
            Data::Values(_, items) => Some(Self::Value(items.get(position)?.scalar.borrowed())),
            Data::Entries(entries) => Some(Self::Struct(&**entries.get(position)?)),
            _ if position > 0 => None,
            Data::Node(fields) => Some(Self::Struct(&**fields)),
            Data::Any(any, _) => Some(Self::Any(any)),
        }
    }
}

impl AnyData {
    /// The top of the content, if that is a typed document. Its paths start there.
    ///
    /// ```
    /// use yang_runtime::AnyData;
    ///
    /// let content = AnyData::new(acme::rack());
    /// assert_eq!(content.view().unwrap().schema().name(), "rack");
    /// ```
    pub fn view(&self) -> Option<Node<'_>> {
        Node::top(SchemaNode::UNKNOWN, Held::Any(self)).content()
    }
}

impl NodeValue {
    /// The container, list entry or document, as [`Node::of`] shows it. For a whole list, view
    /// each of its [`entries`](Self::entries).
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{NodeValue, view};
    ///
    /// let value = NodeValue::node(Fan::new(7));
    /// assert_eq!(
    ///     value.view().unwrap().child("id").unwrap().value(),
    ///     Some(view::Value::Integer(7))
    /// );
    /// ```
    pub fn view(&self) -> Option<Node<'_>> {
        Some(Node::of_struct(self.as_struct()?, self.schema))
    }

    /// A copy of what this container or list entry has of `child`: all of it, if that is a list.
    ///
    /// ```
    /// use yang_runtime::NodeValue;
    ///
    /// let value = NodeValue::node(acme::rack());
    /// let fan = value.view().unwrap().schema().child("fan").unwrap();
    /// assert_eq!(value.child(fan).unwrap().entries().len(), 2);
    /// ```
    pub fn child(&self, child: SchemaNode) -> Option<NodeValue> {
        let fields = self.as_struct()?;
        let value = Self::of_member(fields, child.index_in(fields.full_table())?, None)?;
        Some(value.of_set(self.schema))
    }

    /// This container or list entry without these children. Its keys and mandatory leaves stay.
    ///
    /// ```
    /// use yang_runtime::NodeValue;
    ///
    /// let value = NodeValue::node(acme::rack());
    /// let fan = value.view().unwrap().schema().child("fan").unwrap();
    /// assert_eq!(value.without(&[fan]).to_json()?, r#"{"name":"r1"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn without(&self, children: &[SchemaNode]) -> NodeValue {
        let Some(fields) = self.as_struct().filter(|_| !children.is_empty()) else {
            return self.clone();
        };
        let (table, mut rest) = (fields.full_table(), tree::copy_node(fields));
        let indexes = children.iter().filter_map(|child| child.index_in(table));
        let members = indexes.map(|index| &table.layout().members[index]);
        members
            .filter(|member| !member.field.rules.plain)
            .for_each(|member| member.remove(&mut *rest));
        Self::new(self.kind, Data::Node(rest.into())).of_set(self.schema)
    }
}

/// Prints its path, and its value if it has one.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path())?;
        self.scalar()
            .map_or(Ok(()), |scalar| write!(f, " = {scalar:?}"))
    }
}
