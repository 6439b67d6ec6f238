//! An edit as NETCONF has it: a tree of the nodes that it names, each with what to do there.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::{Data, EditOperation, Extra, NodeValue, push_predicate};
use crate::model::path::{BoundStep, Instance, values_of};
use crate::model::schema::{Shape, Table};
use crate::model::value::{Scalar, Value};
use crate::{Error, ErrorKind};

/// One element of an edit. Its parent has its name and keys.
#[derive(Clone, Default)]
pub(crate) struct Element {
    /// `None` stands for that of the parent.
    pub(crate) operation: Option<EditOperation>,
    pub(crate) spot: Option<Spot>,
    /// Its value is tagged as the default (RFC 6243 section 4.5.2).
    pub(crate) is_default: bool,
    /// That of a leaf, a leaf-list entry or anydata, with its annotations.
    pub(crate) value: Option<NodeValue>,
    /// The annotations of an element without a value, and the raw nodes of a container or entry.
    pub(crate) extra: Extra,
    /// In the order in which they are applied, keys first.
    pub(crate) children: Vec<(BoundStep, Element)>,
    /// The last position of each of the first so many children.
    index: Option<Box<(HashMap<Identity, usize>, usize)>>,
}

/// Where an entry goes.
#[derive(Clone)]
pub(crate) enum Spot {
    First,
    Last,
    Before(Instance),
    After(Instance),
}

/// What tells a node from its siblings: the index of its member, and its keys or value.
pub(crate) type Identity = (usize, SmallVec<[Value<'static>; 1]>);

impl BoundStep {
    /// The member at `index` of `parent`, as a whole.
    pub(crate) fn whole(parent: &'static Table, index: usize) -> Self {
        Self {
            parent,
            index,
            member: &parent.layout().members[index],
            instance: Instance::Whole,
        }
    }

    pub(crate) fn members_of(parent: &'static Table) -> impl Iterator<Item = Self> {
        (0..parent.layout().members.len()).map(move |index| Self::whole(parent, index))
    }

    /// The same step from the struct that stores its member: the top of a mounted set, or else the
    /// parent.
    pub(crate) fn in_own_table(&self) -> Self {
        let point = self.parent.without_mount();
        let own = match self.member.mount() {
            Some(mount) => Self::whole(mount.top(), self.index - point.layout().members.len()),
            None => Self::whole(point, self.index),
        };
        own.with(self.instance.clone())
    }

    pub(crate) fn with(&self, instance: Instance) -> Self {
        Self { instance, ..*self }
    }

    /// The step as the path of an error has it.
    pub(crate) fn text(&self) -> String {
        let mut text = format!("/{}", self.parent.layout().labels.list[self.index].text);
        match (&self.instance, self.member.table()) {
            (Instance::Keys(values), Some(table)) => {
                for (key, scalar) in table.layout().keys().iter().zip(values) {
                    push_predicate(&mut text, key.field.name, &scalar.value);
                }
            }
            (Instance::Value(scalar), _) => push_predicate(&mut text, ".", &scalar.value),
            _ => {}
        }
        text
    }

    pub(crate) fn identity(&self) -> Identity {
        let values = values_of(&self.instance).into_iter();
        (self.index, values.map(Value::into_owned).collect())
    }

    /// The attribute that names another entry of this list or leaf-list.
    pub(crate) fn point_attribute(&self) -> &'static str {
        match self.member.table() {
            Some(_) => "key",
            None => "value",
        }
    }

    pub(crate) fn is_key(&self) -> bool {
        self.index < self.parent.layout().key_count
    }

    /// Whether it is a container without presence, which means nothing by itself.
    pub(crate) fn is_bare_container(&self) -> bool {
        matches!(self.member.shape, Shape::Container(_)) && !self.member.field.rules.presence
    }
}

impl Spot {
    /// The value of the attribute `insert`.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Last => "last",
            Self::Before(_) => "before",
            Self::After(_) => "after",
        }
    }

    pub(crate) fn point(&self) -> Option<&Instance> {
        match self {
            Self::Before(point) | Self::After(point) => Some(point),
            Self::First | Self::Last => None,
        }
    }
}

impl Element {
    pub(crate) fn of(operation: Option<EditOperation>, value: Option<NodeValue>) -> Self {
        Self {
            operation,
            value,
            ..Self::default()
        }
    }

    /// The value of a leaf or leaf-list entry.
    pub(crate) fn scalar(&self) -> Option<&Scalar<'static>> {
        match &self.value.as_ref()?.data {
            Data::Values(_, items) => Some(&items.first()?.scalar),
            _ => None,
        }
    }

    /// The keys of a list entry. `None` if it has none.
    pub(crate) fn keys(&self) -> Option<Instance> {
        let keys = self.children.iter().take_while(|(step, _)| step.is_key());
        let keys: Vec<_> = keys.filter_map(|(_, key)| key.scalar().cloned()).collect();
        (!keys.is_empty()).then_some(Instance::Keys(keys))
    }

    /// Whether this element at `step` puts anything into a tree. `inherited` is the operation of
    /// its parent, or `None` below the default operation `none`.
    pub(crate) fn gives_data(&self, step: &BoundStep, inherited: Option<EditOperation>) -> bool {
        let operation = self.operation.or(inherited);
        let any_child_does = || {
            let mut children = self.children.iter();
            children.any(|(step, child)| child.gives_data(step, operation))
        };
        match operation {
            None => any_child_does(),
            Some(operation) if operation.is_removal() || self.is_default => false,
            Some(_) if step.is_bare_container() => {
                self.children.is_empty() || !self.extra.is_empty() || any_child_does()
            }
            Some(_) => true,
        }
    }

    /// The position of the last child that is the node at `step`.
    pub(crate) fn position_of(&mut self, step: &BoundStep) -> Option<usize> {
        let sought = step.identity();
        if self.children.len() <= 8 {
            let is_sought = |own: &BoundStep| own.index == step.index && own.identity() == sought;
            return self.children.iter().rposition(|(own, _)| is_sought(own));
        }
        let (positions, covered) = &mut **self.index.get_or_insert_default();
        for (position, (own, _)) in self.children.iter().enumerate().skip(*covered) {
            positions.insert(own.identity(), position);
        }
        *covered = self.children.len();
        positions.get(&sought).copied()
    }

    pub(crate) fn take_child(&mut self, position: usize) -> Element {
        self.index = None;
        self.children.remove(position).1
    }

    pub(crate) fn retain_children(&mut self, keep: impl Fn(&BoundStep) -> bool) {
        self.index = None;
        self.children.retain(|(step, _)| keep(step));
    }
}

impl Error {
    pub(crate) fn state_in_edit() -> Self {
        Self::new(ErrorKind::UnknownNode, "state data cannot be edited")
    }

    pub(crate) fn keyless_in_edit() -> Self {
        let reason = "an edit names an entry by its keys or its value, not by its position";
        Self::new(ErrorKind::Missing, reason)
    }

    /// RFC 6243 section 4.5.2.
    pub(crate) fn misplaced_default_tag() -> Self {
        Self::invalid_value(
            "only a leaf that is created, merged or replaced with its default can be tagged so",
        )
    }
}
