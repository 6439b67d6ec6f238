//! Which nodes a copy has, whatever their values, to tell a further part from a new copy.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use yang_runtime::Module;
use yang_runtime::view::{Node, SchemaKind};

/// A hash of the path of each *end* of a tree. An end is a leaf that is no key, or a container or
/// list entry that has nothing in it but keys.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    ends: HashSet<u64>,
    /// It has more than the keys of entries.
    pub(super) has_values: bool,
}

impl Shape {
    pub(super) fn of(top: &Node<'_>) -> Self {
        let mut shape = Self::default();
        shape.add_below(top, 0);
        shape
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// How many ends both have.
    pub(super) fn shared_with(&self, other: &Self) -> usize {
        self.ends.intersection(&other.ends).count()
    }

    pub(super) fn extend(&mut self, other: Self) {
        self.ends.extend(other.ends);
        self.has_values |= other.has_values;
    }

    /// Returns whether `node` has any child that is no key.
    fn add_below(&mut self, node: &Node<'_>, place: u64) -> bool {
        let mut has_content = false;
        for raw in node.raw_children() {
            has_content = true;
            self.ends.insert(hash_of((place, raw.name().name())));
        }
        for child in node.children().filter(|child| !child.schema().is_key()) {
            has_content = true;
            let schema = child.schema();
            let module = schema.module().map(Module::name);
            let own = hash_of((place, module, schema.name(), identity(&child)));
            let is_inner = matches!(schema.kind(), SchemaKind::Container | SchemaKind::List);
            self.has_values |= !is_inner;
            if !is_inner || !self.add_below(&child, own) {
                self.ends.insert(own);
            }
        }
        has_content
    }
}

/// The keys of a list entry. In a list without keys, the first leaf stands in for them.
fn identity(node: &Node<'_>) -> Vec<String> {
    let count = match node.schema().kind() {
        SchemaKind::List => node.schema().keys().len().max(1),
        _ => return Vec::new(),
    };
    let values = node.children().filter_map(|child| child.value());
    values.take(count).map(|value| value.to_string()).collect()
}

pub(super) fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
