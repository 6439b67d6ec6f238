//! What the modules say of one node.

use std::fmt;

use super::ValueType;
use crate::model::path::{BoundStep, Locator};
use crate::model::schema::namespaces::Owner;
use crate::model::schema::{DocumentKind, Kind, Member, Rules, Table};
use crate::model::tree;
use crate::{KeyValue, Module, Path, PathStep, Schema, Selector};

/// A node of a schema: a data node, a message, or the top of a datastore.
///
/// Choices and cases are no nodes here, as they are none in data: what they hold counts among the
/// [`children`](Self::children) of the node around them, and knows its [`cases`](Self::cases).
///
/// ```
/// use acme::SCHEMA;
///
/// let duty = SCHEMA.datastore().unwrap().find(&"/acme:rack/fan/duty".parse()?).unwrap();
/// assert_eq!((duty.units(), duty.defaults()), (Some("percent"), &["50"][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct SchemaNode {
    pub(super) definition: Definition,
    is_config: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Definition {
    /// The member at this index of the parent's layout.
    Member(&'static Table, usize, &'static Member),
    /// A struct without a parent.
    Top(&'static Table),
    /// A message that its set does not have.
    Unknown,
}

/// The statement that defines a [`SchemaNode`].
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{Document, view};
///
/// let rack = Rack::default().view().schema();
/// let kind = rack.child("tag").unwrap().kind();
/// assert_eq!(kind, view::SchemaKind::LeafList);
/// assert_eq!(kind.to_string(), "leaf-list");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SchemaKind {
    /// The top of a datastore, whose children are the top-level data nodes.
    Datastore,
    /// A `container`.
    Container,
    /// A `list`.
    List,
    /// A `leaf`.
    Leaf,
    /// A `leaf-list`.
    LeafList,
    /// An `anydata` node, or a message that its set does not have.
    AnyData,
    /// An `anyxml` node.
    AnyXml,
    /// A `notification`.
    Notification,
    /// The `input` of an RPC or action.
    Input,
    /// The `output` of an RPC or action.
    Output,
    /// An `sx:structure`, or the container of an `rc:yang-data`.
    Structure,
}

/// The keyword of the statement, or `datastore`.
impl fmt::Display for SchemaKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Datastore => "datastore",
            Self::Container => "container",
            Self::List => "list",
            Self::Leaf => "leaf",
            Self::LeafList => "leaf-list",
            Self::AnyData => "anydata",
            Self::AnyXml => "anyxml",
            Self::Notification => "notification",
            Self::Input => "input",
            Self::Output => "output",
            Self::Structure => "structure",
        })
    }
}

impl SchemaNode {
    /// The name, which is the operation's for an input or output. It is empty for a datastore, an
    /// unknown message, and an inner struct that is viewed without its parent.
    ///
    /// ```
    /// use acme::Reset;
    /// use yang_runtime::Document;
    ///
    /// assert_eq!(Reset::default().view().schema().name(), "reset");
    /// ```
    pub fn name(self) -> &'static str {
        match self.definition {
            Definition::Member(.., member) => member.field.name,
            Definition::Top(table) => table.def.placement.map_or("", |placement| placement.name),
            Definition::Unknown => "",
        }
    }

    /// The module whose namespace it is in. A datastore and an unknown message have none.
    ///
    /// ```
    /// use acme::{Rack, SCHEMA};
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert_eq!(rack.module().unwrap().name(), "acme");
    /// assert!(SCHEMA.datastore().unwrap().module().is_none());
    /// ```
    pub fn module(self) -> Option<&'static Module> {
        match self.definition {
            Definition::Member(.., member) => Some(member.field.module),
            Definition::Top(table) => table.def.module,
            Definition::Unknown => None,
        }
    }

    /// The module of the grouping that it comes from, where that is not its own module.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert!(rack.child("name").unwrap().grouping_module().is_none());
    /// ```
    pub fn grouping_module(self) -> Option<&'static Module> {
        self.rules().grouping_of
    }

    /// The step of a path that leads to it, or to those of its entries that `selector` means.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Document, Selector};
    ///
    /// let rack = Rack::default().view().schema();
    /// let step = rack.child("fan").unwrap().step(Selector::Position(2));
    /// assert_eq!(step.to_string(), "acme:fan[2]");
    /// ```
    pub fn step(self, selector: Selector) -> PathStep {
        PathStep {
            owner: self.module().map(Owner::of),
            name: self.name().into(),
            selector,
        }
    }

    /// The statement that defines it.
    ///
    /// ```
    /// use acme::Reset;
    /// use yang_runtime::{Document, view};
    ///
    /// assert_eq!(Reset::default().view().schema().kind(), view::SchemaKind::Input);
    /// ```
    pub fn kind(self) -> SchemaKind {
        match self.definition {
            Definition::Member(.., member) => match member.field.kind {
                Kind::Leaf(_) => SchemaKind::Leaf,
                Kind::LeafList(_) => SchemaKind::LeafList,
                Kind::List(..) => SchemaKind::List,
                Kind::AnyData => SchemaKind::AnyData,
                Kind::AnyXml => SchemaKind::AnyXml,
                _ => SchemaKind::Container,
            },
            Definition::Top(table) => match table.def.placement.map(|placement| placement.kind) {
                Some(DocumentKind::Notification) => SchemaKind::Notification,
                Some(DocumentKind::Input) => SchemaKind::Input,
                Some(DocumentKind::Output) => SchemaKind::Output,
                Some(DocumentKind::Structure) => SchemaKind::Structure,
                None if table.def.module.is_none() => SchemaKind::Datastore,
                _ if table.def.keys.is_empty() => SchemaKind::Container,
                _ => SchemaKind::List,
            },
            Definition::Unknown => SchemaKind::AnyData,
        }
    }

    /// Whether it is configuration: neither state data nor part of a message.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// let power = rack.child("power").unwrap();
    /// assert!(power.is_config() && !power.child("voltage").unwrap().is_config());
    /// ```
    pub fn is_config(self) -> bool {
        self.is_config
    }

    /// The keys of a list, in the order of its `key` statement.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert!(rack.child("fan").unwrap().keys().map(|key| key.name()).eq(["id"]));
    /// ```
    pub fn keys(self) -> impl ExactSizeIterator<Item = SchemaNode> {
        let count = self.table().map_or(0, |table| table.def.keys.len());
        self.children().take(count)
    }

    /// Whether it is a key of the list around it.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// assert!(fan.child("id").unwrap().is_key());
    /// ```
    pub fn is_key(self) -> bool {
        matches!(self.definition, Definition::Member(parent, index, _) if index < parent.def.keys.len())
    }

    /// Whether it must be there wherever its parent and its cases are: a key, a node with
    /// `mandatory true`, or one with `min-elements`.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::Document;
    ///
    /// assert!(Overheated::new(1).view().schema().child("fan").unwrap().is_mandatory());
    /// ```
    pub fn is_mandatory(self) -> bool {
        let rules = self.rules();
        rules.mandatory || rules.plain || rules.min_elements > 0
    }

    /// Whether it is a mount point (RFC 8528), which holds the top-level nodes of other modules.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert!(rack.child("guest").unwrap().is_mount_point());
    /// ```
    pub fn is_mount_point(self) -> bool {
        self.table()
            .is_some_and(|table| table.def.mount_point.is_some())
    }

    /// Whether it is a container that means something even when it is empty.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert!(rack.child("alert").unwrap().has_presence());
    /// ```
    pub fn has_presence(self) -> bool {
        self.rules().presence
    }

    /// Whether it is a list or leaf-list with `ordered-by user`.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert!(rack.child("fan").unwrap().is_user_ordered());
    /// ```
    pub fn is_user_ordered(self) -> bool {
        self.rules().ordered_by_user
    }

    /// The type of a leaf or leaf-list.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// assert_eq!(fan.child("duty").unwrap().value_type().unwrap().to_string(), "uint8");
    /// ```
    pub fn value_type(self) -> Option<ValueType> {
        self.member()?.leaf_type().map(ValueType::new)
    }

    /// The default of a leaf or the defaults of a leaf-list, its own or its type's, as RFC 7951
    /// writes them but without quotes.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// assert_eq!(fan.child("duty").unwrap().defaults(), ["50"]);
    /// ```
    pub fn defaults(self) -> &'static [&'static str] {
        self.rules().default
    }

    /// The `units` of a leaf or leaf-list, its own or its type's.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// assert_eq!(fan.child("duty").unwrap().units(), Some("percent"));
    /// ```
    pub fn units(self) -> Option<&'static str> {
        self.rules().units
    }

    /// The name of each choice between its parent and it, with that of the case that it is in.
    /// The outermost comes first.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// let mailbox = rack.child("alert").unwrap().child("mailbox").unwrap();
    /// assert!(mailbox.cases().eq([("target", "mail")]));
    /// ```
    pub fn cases(self) -> impl ExactSizeIterator<Item = (&'static str, &'static str)> {
        let route = self.member().map_or(&[][..], |member| &member.route);
        let to_mounted = usize::from(route.first().is_some_and(|first| first.mount.is_some()));
        route[to_mounted..]
            .iter()
            .map(|branch| (branch.choice.name, branch.case.name))
    }

    /// The data nodes directly inside it: the keys, and then the others in schema order.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// let power = rack.child("power").unwrap();
    /// assert!(power.children().map(|node| node.name()).eq(["limit", "voltage"]));
    /// ```
    pub fn children(self) -> impl ExactSizeIterator<Item = SchemaNode> + Clone {
        let table = self.table();
        let count = table.map_or(0, |table| table.layout().members.len());
        (0..count).map(move |index| self.child_at(table.expect("it has members"), index))
    }

    /// The child called `name` or `module:name`. The module is needed only where it is not this
    /// node's and several children have the name.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// assert!(rack.child("acme:fan").is_some() && rack.child("pump").is_none());
    /// ```
    pub fn child(self, name: &str) -> Option<SchemaNode> {
        self.child_for(&PathStep::named(name))
    }

    /// The node that `path` leads to from here. Its keys do not matter.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// let limit = SCHEMA.datastore().unwrap().find(&"/acme:rack/power/limit".parse()?);
    /// assert_eq!(limit.unwrap().units(), Some("watts"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find(self, path: &Path) -> Option<SchemaNode> {
        path.steps().iter().try_fold(self, Self::child_for)
    }

    pub(super) const UNKNOWN: Self = Self {
        definition: Definition::Unknown,
        is_config: false,
    };

    /// A struct without its parent, from the set `schema`.
    pub(crate) fn top(table: &'static Table, schema: Option<&'static Schema>) -> Self {
        let placement = table.def.placement;
        let container = placement.filter(|placement| placement.kind == DocumentKind::Container);
        // Only the datastore's field for a container has its `config` and `presence`.
        let in_datastore = || {
            let (datastore, module) = (schema?.datastore_table()?, table.def.module?);
            let index = (datastore.layout().labels).find(Some(module.name), container?.name)?;
            let node = Self::top(datastore, None).child_at(datastore, index);
            node.table()
                .is_some_and(|own| std::ptr::eq(own, table))
                .then_some(node)
        };
        container.and_then(|_| in_datastore()).unwrap_or(Self {
            definition: Definition::Top(table),
            is_config: placement.is_none() || container.is_some(),
        })
    }

    pub(crate) fn child_at(self, table: &'static Table, index: usize) -> Self {
        let member = &table.layout().members[index];
        Self {
            definition: Definition::Member(table, index, member),
            is_config: self.is_config && !member.starts_state(),
        }
    }

    fn child_for(self, step: &PathStep) -> Option<Self> {
        let table = self.table()?;
        Some(self.child_at(table, step.find_in(&table.layout().labels)?))
    }

    pub(crate) fn member(self) -> Option<&'static Member> {
        match self.definition {
            Definition::Member(.., member) => Some(member),
            _ => None,
        }
    }

    /// Its index in the layout of `table`, if that is its parent's.
    pub(super) fn index_in(self, table: &'static Table) -> Option<usize> {
        let Definition::Member(parent, index, member) = self.definition else {
            return None;
        };
        let is_parent = std::ptr::eq(parent.without_mount(), table.without_mount());
        let own = table.layout().members.get(index)?;
        (is_parent && std::ptr::eq(own.field, member.field)).then_some(index)
    }

    pub(crate) fn table(self) -> Option<&'static Table> {
        match self.definition {
            Definition::Member(.., member) => member.table(),
            Definition::Top(table) => Some(table),
            Definition::Unknown => None,
        }
    }

    fn rules(self) -> &'static Rules {
        self.member()
            .map_or(&Rules::NONE, |member| member.field.rules)
    }
}

impl Locator {
    /// What the modules say of the node here.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let limit = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/power/limit".parse()?)?;
    /// assert_eq!(limit.schema().units(), Some("watts"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn schema(&self) -> SchemaNode {
        let top = self
            .body
            .map(|body| SchemaNode::top(body, self.root.schema));
        let descend = |node: SchemaNode, step: &BoundStep| node.child_at(step.parent, step.index);
        self.steps
            .iter()
            .fold(top.unwrap_or(SchemaNode::UNKNOWN), descend)
    }
}

impl Schema {
    /// The top of the set's datastore, whose children are the top-level data nodes.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert!(SCHEMA.datastore().unwrap().children().map(|node| node.name()).eq(["rack"]));
    /// ```
    pub fn datastore(&'static self) -> Option<SchemaNode> {
        Some(SchemaNode::top(self.datastore_table()?, None))
    }

    /// The set's notifications, inputs, outputs and structures, nested ones too, each with its
    /// path. That has no keys.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// let (path, node) = SCHEMA.messages().next().unwrap();
    /// assert_eq!(format!("{} {path}", node.kind()), "notification /acme:overheated");
    /// ```
    pub fn messages(&'static self) -> impl Iterator<Item = (Path, SchemaNode)> {
        let bodies = self
            .messages
            .iter()
            .flat_map(|message| message.root().bodies);
        bodies.map(|body| {
            let steps = steps_to_top(body.get(), None);
            (Path::from_iter(steps), SchemaNode::top(body.get(), None))
        })
    }
}

/// The steps to a document with a name, through its ancestors. `message` has their keys.
pub(super) fn steps_to_top(
    table: &'static Table,
    message: Option<&dyn tree::Node>,
) -> Vec<PathStep> {
    let Some((placement, module)) = table.def.placement.zip(table.def.module) else {
        return Vec::new();
    };
    let ancestors = placement
        .ancestors
        .iter()
        .enumerate()
        .map(|(depth, ancestor)| {
            let keys = table.layout().ancestor_keys.iter();
            let keys: Vec<_> = keys
                .filter(|key| key.field.rules.ancestor == Some(depth))
                .filter_map(|key| {
                    Some((
                        key.field.name.into(),
                        KeyValue::of(&key.scalar(message?)?.value),
                    ))
                })
                .collect();
            let selector = match keys.is_empty() {
                true => Selector::None,
                false => Selector::Keys(keys),
            };
            PathStep::of(ancestor.module, ancestor.name, selector)
        });
    ancestors
        .chain([PathStep::of(module, placement.name, Selector::None)])
        .collect()
}

/// Prints its kind and name.
impl fmt::Debug for SchemaNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.kind())?;
        match self.module().filter(|_| !self.name().is_empty()) {
            Some(module) => write!(f, "({}:{})", module.name, self.name()),
            None => Ok(()),
        }
    }
}
