//! The paths through a schema that a filter takes, whichever kind of filter it is.

use crate::model::path::{BoundStep, Instance};
use crate::model::schema::{Builtin, Member};
use crate::model::value::{Scalar, Value};
use crate::view::SchemaNode;
use crate::{Path, Selector};

/// The name of a child, or `.`, and the value that it must have.
pub(super) type Condition = (String, String);

/// The path from the top to one schema node.
#[derive(Clone)]
pub(super) struct Trail {
    pub(super) node: SchemaNode,
    /// For each step: the node that it starts from, the child's index there, and its conditions.
    pub(super) steps: Vec<(SchemaNode, usize, Vec<Condition>)>,
    /// The same steps with their keys, for as long as nothing outside the node bears on what is
    /// selected. Where that ends, they become a prefix.
    pub(super) exact: Option<Vec<BoundStep>>,
}

/// What following a filter has found.
pub(super) struct Search {
    top: SchemaNode,
    work_left: usize,
    pub(super) prefixes: Vec<Path>,
    /// `None` once it cannot tell, which counts as everything.
    pub(super) selected: Option<Vec<Trail>>,
}

impl Search {
    pub(super) fn new(top: SchemaNode, work_left: usize) -> Self {
        Self {
            top,
            work_left,
            prefixes: Vec::new(),
            selected: Some(Vec::new()),
        }
    }

    pub(super) fn start(&self) -> Trail {
        Trail {
            node: self.top,
            steps: Vec::new(),
            exact: Some(Vec::new()),
        }
    }

    /// Notes that the selection may depend on all that is at `trail`.
    pub(super) fn depend_on(&mut self, trail: &mut Trail) {
        let prefix = trail.exact.take().map(|steps| Path::of_parts(&steps, &[]));
        self.prefixes.extend(prefix);
    }

    pub(super) fn select(&mut self, mut trail: Trail) {
        self.depend_on(&mut trail);
        if let Some(selected) = &mut self.selected {
            selected.push(trail);
        }
    }

    /// Counts work against the limit. False if that is exceeded, now or earlier.
    pub(super) fn spend(&mut self, work: usize) -> bool {
        match self.work_left.checked_sub(work) {
            Some(left) => self.work_left = left,
            None => self.selected = None,
        }
        self.selected.is_some()
    }
}

impl Trail {
    /// One step further, to the child at `index`, or to the entry of it that has `keys`.
    pub(super) fn child(&self, index: usize, keys: Option<Vec<Value<'static>>>) -> Self {
        let parent = self.node.table().expect("it has a child");
        let typed = |keys: Vec<_>| Instance::Keys(keys.into_iter().map(Scalar::from).collect());
        let mut child = self.clone();
        child.node = self.node.child_at(parent, index);
        child.steps.push((self.node, index, Vec::new()));
        if let Some(exact) = &mut child.exact {
            exact.push(BoundStep {
                parent,
                index,
                member: &parent.layout().members[index],
                instance: keys.map_or(Instance::Whole, typed),
            });
        }
        child
    }

    pub(super) fn require(&mut self, conditions: impl IntoIterator<Item = Condition>) {
        if let Some((.., own)) = self.steps.last_mut() {
            own.extend(conditions);
        }
    }

    pub(super) fn path(&self) -> Path {
        let nodes = self.steps.iter().skip(1).map(|(from, ..)| *from);
        let steps = nodes.chain([self.node]).zip(&self.steps);
        let steps = steps.map(|(node, (.., conditions))| node.step(selector_of(conditions)));
        steps.collect()
    }
}

pub(super) fn selector_of(conditions: &[Condition]) -> Selector {
    let key = |(name, value): &Condition| (name.clone(), value.as_str().into());
    match conditions {
        [] => Selector::None,
        [(name, value)] if name == "." => Selector::Value(value.as_str().into()),
        _ => Selector::Keys(conditions.iter().map(key).collect()),
    }
}

/// Whether equal values of this key are equal text in a path.
pub(super) fn has_one_spelling(key: &Member) -> bool {
    let mut alternatives = key.leaf_type().into_iter().flat_map(|ty| &ty.alternatives);
    alternatives.all(|alternative| {
        !matches!(
            alternative.builtin,
            Builtin::DateAndTime | Builtin::XPath | Builtin::InstanceIdentifier
        )
    })
}
