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
///
/// ```
/// use yang_runtime::Path;
///
/// let path: Path = "/acme:rack/fan[id='1']".parse()?;
/// assert_eq!(path.steps()[1].to_string(), "acme:fan[id='1']");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PathStep {
    pub(crate) owner: Option<Owner>,
    pub(crate) name: CompactString,
    pub(crate) selector: Selector,
}

impl PathStep {
    /// A step to the node `name` of `module`.
    ///
    /// ```
    /// use yang_runtime::{Path, PathStep, Selector};
    ///
    /// let rack = PathStep::new("acme", "rack", Selector::None);
    /// let tag = PathStep::new("acme", "tag", Selector::Value("spare".into()));
    /// assert_eq!(Path::from_iter([rack, tag]).to_string(), "/acme:rack/tag[.='spare']");
    /// ```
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
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/name".parse()?;
    /// assert_eq!(path.steps()[1].module(), Some("acme"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn module(&self) -> Option<&str> {
        self.owner.as_ref()?.module(&()).ok()
    }

    /// The XML namespace of the node's module, if the path came in XML or from a schema.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack".parse()?;
    /// assert_eq!(path.steps()[0].namespace(), None);
    /// assert_eq!(path.bind(&SCHEMA)?.steps()[0].namespace(), Some("urn:acme"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn namespace(&self) -> Option<&str> {
        self.owner.as_ref()?.namespace(&()).ok()
    }

    /// The node's name.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// assert_eq!("/acme:rack".parse::<Path>()?.steps()[0].name(), "rack");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Which instance of the node is meant.
    ///
    /// ```
    /// use yang_runtime::{Path, Selector};
    ///
    /// let path: Path = "/acme:rack/fan[2]".parse()?;
    /// assert_eq!(path.steps()[1].selector(), &Selector::Position(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn selector(&self) -> &Selector {
        &self.selector
    }

    /// The names and values of a list entry's keys. Any other step has none.
    ///
    /// A resource identifier such as `fan=1` does not name its keys: [`Path::bind`] adds the names,
    /// and [`Selector::values`] gives the values without them.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/fan[id='1']/duty".parse()?;
    /// let keys = path.steps().iter().flat_map(|step| step.keys());
    /// assert!(keys.map(|(name, value)| (name, value.as_str())).eq([("id", "1")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn keys(&self) -> impl Iterator<Item = (&str, &KeyValue)> {
        let keys: &[_] = match &self.selector {
            Selector::Keys(keys) => keys,
            _ => &[],
        };
        keys.iter().map(|(name, value)| (name.as_str(), value))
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
///
/// ```
/// use yang_runtime::{PathStep, Selector};
///
/// let step = PathStep::new("acme", "fan", Selector::Keys(vec![("id".into(), "1".into())]));
/// assert_eq!(step.to_string(), "acme:fan[id='1']");
/// ```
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
    ///
    /// ```
    /// use yang_runtime::{KeyValue, Path};
    ///
    /// let path: Path = "/acme:link[from='a'][to='b']".parse()?;
    /// assert!(path.steps()[0].selector().values().map(KeyValue::as_str).eq(["a", "b"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
