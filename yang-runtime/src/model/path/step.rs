//! The parts of a path.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use compact_str::CompactString;
use yang_syntax::Order;
use yang_syntax::xpath::lexer::split_name;

use super::{KeyValue, Path};
use crate::model::schema::Module;
use crate::model::schema::namespaces::Owner;

/// One step of a [`Path`]: a node, and which of its instances.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PathStep {
    pub(crate) owner: Option<Owner>,
    pub(crate) name: CompactString,
    pub(crate) selector: Selector,
}

impl PathStep {
    /// A step to the node `name` of `module`.
    pub fn new(module: &str, name: &str, selector: Selector) -> PathStep {
        PathStep {
            owner: Some(Owner::named(module)),
            name: name.into(),
            selector,
        }
    }

    /// A step to `name` or `module:name`.
    pub(crate) fn named(text: &str) -> PathStep {
        let (module, name) = split_name(text);
        PathStep {
            owner: module.map(Owner::named),
            name: name.into(),
            selector: Selector::None,
        }
    }

    pub(crate) fn of(module: &Module, name: &str, selector: Selector) -> PathStep {
        PathStep {
            owner: Some(Owner::of(module)),
            name: name.into(),
            selector,
        }
    }

    /// The node's module, unless the path left it out or had a namespace that no schema knew.
    pub fn module(&self) -> Option<&str> {
        self.owner.as_ref()?.module(&()).ok()
    }

    /// The XML namespace of the node's module, if the path came in XML or from a schema.
    pub fn namespace(&self) -> Option<&str> {
        self.owner.as_ref()?.namespace(&()).ok()
    }

    /// The node's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Which instance of the node is meant.
    pub fn selector(&self) -> &Selector {
        &self.selector
    }
}

/// As in a path of this one step, without the slash: `acme:fan[id='1']`.
impl fmt::Display for PathStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = Path::from_iter([self.clone()]).to_string();
        f.pad(path.strip_prefix('/').unwrap_or(&path))
    }
}

/// Which instance of a list or leaf-list a step means.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Selector {
    /// The node as a whole.
    None,
    /// A list entry, by the names and values of its keys: `[a='1'][b='2']`.
    Keys(Vec<(String, KeyValue)>),
    /// A list entry by its keys in schema order, or a leaf-list entry by its value: `=1,2`.
    Values(Vec<KeyValue>),
    /// A leaf-list entry: `[.='1']`.
    Value(KeyValue),
    /// An entry by its position, from 1: `[3]`.
    Position(u64),
}

/// A selector with its named keys sorted, since their order means nothing.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Meaning<'a> {
    Position(Option<u64>),
    Keys(Vec<&'a (String, KeyValue)>),
    Values(&'a [KeyValue]),
}

impl Selector {
    /// The values of the keys, or of the leaf-list entry.
    pub fn values(&self) -> impl Iterator<Item = &KeyValue> {
        let (named, bare): (&[_], &[_]) = match self {
            Selector::Keys(keys) => (keys, &[]),
            Selector::Values(values) => (&[], values),
            Selector::Value(value) => (&[], std::slice::from_ref(value)),
            Selector::None | Selector::Position(_) => (&[], &[]),
        };
        named.iter().map(|key| &key.1).chain(bare)
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut KeyValue> {
        let (named, bare): (&mut [_], &mut [_]) = match self {
            Selector::Keys(keys) => (keys, &mut []),
            Selector::Values(values) => (&mut [], values),
            Selector::Value(value) => (&mut [], std::slice::from_mut(value)),
            Selector::None | Selector::Position(_) => (&mut [], &mut []),
        };
        named.iter_mut().map(|key| &mut key.1).chain(bare)
    }

    fn meaning(&self) -> Meaning<'_> {
        match self {
            Selector::None => Meaning::Position(None),
            Selector::Position(position) => Meaning::Position(Some(*position)),
            Selector::Values(values) => Meaning::Values(values),
            Selector::Value(value) => Meaning::Values(std::slice::from_ref(value)),
            Selector::Keys(keys) => {
                let mut sorted: Vec<_> = keys.iter().collect();
                sorted.order_by(|key| &key.0);
                Meaning::Keys(sorted)
            }
        }
    }
}

impl PartialEq for Selector {
    fn eq(&self, other: &Selector) -> bool {
        self.meaning() == other.meaning()
    }
}

impl Eq for Selector {}

impl PartialOrd for Selector {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A whole list comes before its entries. Named keys count in the order of their names.
impl Ord for Selector {
    fn cmp(&self, other: &Self) -> Ordering {
        self.meaning().cmp(&other.meaning())
    }
}

impl Hash for Selector {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.meaning().hash(state);
    }
}
