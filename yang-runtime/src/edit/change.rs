//! Edits of a tree, in no wire format.

use std::fmt;
use std::ops::Deref;
use std::sync::OnceLock;

use crate::Path;
use crate::model::path::{Instance, Locator};
use crate::model::schema::RootTable;
use crate::model::tree::NodeValue;

/// Changes that are applied in order. It derefs to a slice, and is built, filtered and joined
/// through iterators.
///
/// ```
/// use acme::Rack;
/// use yang_runtime::diff;
///
/// let mut copy = Rack::default();
/// let changes = diff(&copy, &acme::rack());
/// assert_eq!(changes.len(), 3);
/// changes.apply(&mut copy)?;
/// assert_eq!(copy, acme::rack());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Changes(Vec<Change>);

/// One edit of the node at a path. `==` compares kind, path, value and position.
///
/// ```
/// use yang_runtime::{Change, Changes, NodeValue};
///
/// let change = Change::replace("/acme:rack/fan=1/duty".parse()?, NodeValue::leaf(70_u8));
/// let mut rack = acme::rack();
/// Changes::from([change]).apply(&mut rack)?;
/// assert_eq!(rack.fan[0].duty, Some(70));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Change {
    pub(super) kind: ChangeKind,
    /// Made from the locator when it is asked for.
    path: OnceLock<Path>,
    /// Set if the change comes from a tree. Its value then needs no check.
    locator: Option<Locator>,
    /// It comes from a tree. Unlike the locator, this stays when the path gets a prefix.
    is_from_tree: bool,
    pub(super) value: Option<NodeValue>,
    pub(super) old_value: Option<NodeValue>,
    pub(super) position: Option<Position>,
    /// The entry that `position` names, if there is a locator.
    pub(super) point: Option<Instance>,
    /// In the tree that it leads to, only entries that later changes place stand after this one.
    pub(super) ends_list: bool,
    id: Option<Box<str>>,
    /// It puts back what was there, so it may place an entry in any list.
    pub(super) restores: bool,
}

/// What a [`Change`] does: the operations of YANG Patch (RFC 8072 section 2.5).
///
/// ```
/// use acme::Rack;
/// use yang_runtime::{ChangeKind, diff};
///
/// let changes = diff(&acme::rack(), &Rack::default());
/// assert!(changes.iter().all(|change| change.kind() == ChangeKind::Delete));
/// assert_eq!(ChangeKind::Delete.to_string(), "delete");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Adds a node that must not exist yet.
    Create,
    /// Removes a node that must exist.
    Delete,
    /// Adds an entry at a position of a user-ordered list or leaf-list.
    Insert,
    /// Adds what the value has, and keeps the rest of the node.
    Merge,
    /// Puts an entry of a user-ordered list or leaf-list at another position.
    Move,
    /// Sets a node, whether it exists or not.
    Replace,
    /// Removes a node if it exists.
    Remove,
}

/// Where an entry goes in a user-ordered list or leaf-list.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::{Change, Changes, NodeValue, Position};
///
/// let position = Position::After("/acme:rack/fan=1".parse()?);
/// let change =
///     Change::insert("/acme:rack/fan=3".parse()?, NodeValue::node(Fan::new(3)), position);
/// let mut rack = acme::rack();
/// Changes::from([change]).apply(&mut rack)?;
/// assert!(rack.fan.keys().eq([1, 3, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Position {
    /// Before all others.
    First,
    /// After all others.
    Last,
    /// Just before the entry with this path.
    Before(Path),
    /// Just after the entry with this path.
    After(Path),
}

impl Change {
    /// Adds a node that must not exist yet.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Change, Changes, NodeValue};
    ///
    /// let change = Change::create("/acme:rack/fan=1".parse()?, NodeValue::node(Fan::new(1)));
    /// let error = Changes::from([change]).apply(&mut acme::rack()).unwrap_err();
    /// assert_eq!(error.error_tag(), "data-exists");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn create(path: Path, value: NodeValue) -> Self {
        Self::new(ChangeKind::Create, path.into(), Some(value), None)
    }

    /// Removes a node that must exist.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let (changes, mut rack) =
    ///     (Changes::from([Change::delete("/acme:rack/name".parse()?)]), acme::rack());
    /// changes.apply(&mut rack)?;
    /// assert_eq!(changes.apply(&mut rack).unwrap_err().error_tag(), "data-missing");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn delete(path: Path) -> Self {
        Self::new(ChangeKind::Delete, path.into(), None, None)
    }

    /// Adds an entry, which `path` names, to a user-ordered list or leaf-list.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Change, Changes, NodeValue, Position};
    ///
    /// let (mut rack, fan) = (acme::rack(), NodeValue::node(Fan::new(3)));
    /// let change = Change::insert("/acme:rack/fan=3".parse()?, fan, Position::First);
    /// Changes::from([change]).apply(&mut rack)?;
    /// assert!(rack.fan.keys().eq([3, 1, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn insert(path: Path, value: NodeValue, position: Position) -> Self {
        Self::new(ChangeKind::Insert, path.into(), Some(value), Some(position))
    }

    /// Adds what `value` has, and keeps the rest. A list without keys is replaced as a whole.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Change, Changes, NodeValue};
    ///
    /// let (mut rack, fans) = (acme::rack(), NodeValue::list([Fan::new(3)]));
    /// Changes::from([Change::merge("/acme:rack/fan".parse()?, fans)]).apply(&mut rack)?;
    /// assert!(rack.fan.keys().eq([1, 2, 3]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn merge(path: Path, value: NodeValue) -> Self {
        Self::new(ChangeKind::Merge, path.into(), Some(value), None)
    }

    /// Puts an entry of a user-ordered list or leaf-list at another position.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes, Position};
    ///
    /// let mut rack = acme::rack();
    /// Changes::from([Change::move_to("/acme:rack/fan=1".parse()?, Position::Last)])
    ///     .apply(&mut rack)?;
    /// assert!(rack.fan.keys().eq([2, 1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn move_to(path: Path, position: Position) -> Self {
        Self::new(ChangeKind::Move, path.into(), None, Some(position))
    }

    /// Sets a node, whether it exists or not. An entry keeps its position.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Change, Changes, NodeValue};
    ///
    /// let (mut rack, fan) = (acme::rack(), NodeValue::node(Fan::new(1)));
    /// Changes::from([Change::replace("/acme:rack/fan=1".parse()?, fan)]).apply(&mut rack)?;
    /// assert_eq!(rack.fan[0].duty, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace(path: Path, value: NodeValue) -> Self {
        Self::new(ChangeKind::Replace, path.into(), Some(value), None)
    }

    /// Removes a node if it exists.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let mut rack = acme::rack();
    /// Changes::from([Change::remove("/acme:rack/fan=9".parse()?)]).apply(&mut rack)?;
    /// assert_eq!(rack, acme::rack());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn remove(path: Path) -> Self {
        Self::new(ChangeKind::Remove, path.into(), None, None)
    }

    /// Gives the change a name for errors, such as the `edit-id` of a YANG Patch.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let change = Change::delete("/acme:rack/fan=9".parse()?).with_id("retire");
    /// let error = Changes::from([change]).apply(&mut acme::rack()).unwrap_err();
    /// assert!(error.reason().starts_with(r#"edit "retire": "#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_id(mut self, id: impl Into<String>) -> Self {
        self.id = Some(id.into().into());
        self
    }

    /// Lets an insert or move place its entry in a list that is not ordered by the user, as a
    /// program that keeps a copy of a device's data in the device's order may want to.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Change, Changes, Position};
    ///
    /// let mut rack = Rack { tag: vec!["a".into(), "b".into()], ..Rack::default() };
    /// let change = Change::move_to("/acme:rack/tag=b".parse()?, Position::First);
    /// Changes::from([change.in_any_list()]).apply(&mut rack)?;
    /// assert_eq!(rack.tag, ["b", "a"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn in_any_list(mut self) -> Self {
        self.restores = true;
        self
    }

    /// What it does.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{ChangeKind, diff};
    ///
    /// assert_eq!(diff(&Rack::default(), &acme::rack())[0].kind(), ChangeKind::Create);
    /// ```
    pub fn kind(&self) -> ChangeKind {
        self.kind
    }

    /// The node that it changes.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::diff;
    ///
    /// assert_eq!(diff(&Rack::default(), &acme::rack())[0].path().to_string(), "/acme:rack/name");
    /// ```
    pub fn path(&self) -> &Path {
        let of_locator = || self.locator.as_ref().map(Locator::path).unwrap_or_default();
        self.path.get_or_init(of_locator)
    }

    /// The value of a create, insert, merge or replace.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::diff;
    ///
    /// let changes = diff(&Rack::default(), &acme::rack());
    /// assert_eq!(changes[0].value().unwrap().to_leaf::<String>()?, "r1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn value(&self) -> Option<&NodeValue> {
        self.value.as_ref()
    }

    /// What a delete or replace took away, if the change comes from [`diff`](crate::diff).
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::diff;
    ///
    /// let changes = diff(&acme::rack(), &Rack::default());
    /// assert_eq!(changes[0].old_value().unwrap().to_leaf::<String>()?, "r1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn old_value(&self) -> Option<&NodeValue> {
        self.old_value.as_ref()
    }

    /// The position of an insert or move.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Position, diff};
    ///
    /// let changes = diff(&Rack::default(), &acme::rack());
    /// assert_eq!(changes[1].position(), Some(&Position::First));
    /// ```
    pub fn position(&self) -> Option<&Position> {
        self.position.as_ref()
    }

    /// The name that [`with_id`](Self::with_id) gave it.
    ///
    /// ```
    /// use yang_runtime::{Change, Path};
    ///
    /// assert_eq!(Change::remove(Path::root()).with_id("all").id(), Some("all"));
    /// ```
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    fn new(
        kind: ChangeKind,
        path: OnceLock<Path>,
        value: Option<NodeValue>,
        position: Option<Position>,
    ) -> Self {
        Self {
            kind,
            path,
            locator: None,
            is_from_tree: false,
            value,
            old_value: None,
            position,
            point: None,
            ends_list: false,
            id: None,
            restores: false,
        }
    }

    /// A change whose value comes from a tree of the locator's type.
    pub(super) fn at(kind: ChangeKind, locator: Locator, value: Option<NodeValue>) -> Self {
        let value = value.map(|value| value.of_set(locator.set()));
        Self {
            locator: Some(locator),
            is_from_tree: true,
            ..Self::new(kind, OnceLock::new(), value, None)
        }
    }

    /// Places the entry after `point`, or first.
    pub(super) fn after(mut self, point: Option<Instance>) -> Self {
        let path_of = |(mut locator, point): (Locator, &Instance)| {
            locator.steps.last_mut()?.instance = point.clone();
            Some(locator.path())
        };
        let path = self.locator.clone().zip(point.as_ref()).and_then(path_of);
        self.position = Some(path.map_or(Position::First, Position::After));
        self.point = point;
        self
    }

    /// Drops the neighbour from the position if the entry ends up last anyway. Not every NETCONF
    /// server takes the attribute `key`, and none needs it to append.
    pub(crate) fn appending(mut self) -> Self {
        if self.ends_list {
            self.position = (self.kind == ChangeKind::Move).then_some(Position::Last);
            self.point = None;
        }
        self
    }

    /// Whether it comes from a tree, as those of a diff do.
    pub(super) fn is_from_tree(&self) -> bool {
        self.is_from_tree
    }

    fn under(mut self, parent: &Path) -> Self {
        self.path = parent.join(self.path()).into();
        if let Some(Position::Before(point) | Position::After(point)) = &mut self.position {
            *point = parent.join(point);
        }
        (self.locator, self.point) = (None, None);
        self
    }

    pub(crate) fn locator_in(&self, root: &RootTable) -> Option<&Locator> {
        self.locator
            .as_ref()
            .filter(|locator| std::ptr::eq(locator.root, root))
    }
}

impl PartialEq for Change {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.path()) == (other.kind, other.path())
            && (&self.value, &self.position) == (&other.value, &other.position)
    }
}

impl Eq for Change {}

/// The kind, the path and any position, such as `move /acme:rule[id='2'] first`.
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind, self.path())?;
        match &self.position {
            None => Ok(()),
            Some(Position::First) => f.write_str(" first"),
            Some(Position::Last) => f.write_str(" last"),
            Some(Position::Before(point)) => write!(f, " before {point}"),
            Some(Position::After(point)) => write!(f, " after {point}"),
        }
    }
}

impl fmt::Debug for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")?;
        self.value
            .iter()
            .try_for_each(|value| write!(f, " = {value:?}"))
    }
}

/// The name that YANG Patch has for it.
impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Create => "create",
            Self::Delete => "delete",
            Self::Insert => "insert",
            Self::Merge => "merge",
            Self::Move => "move",
            Self::Replace => "replace",
            Self::Remove => "remove",
        })
    }
}

impl Changes {
    /// No changes.
    ///
    /// ```
    /// use yang_runtime::{Changes, diff};
    ///
    /// assert_eq!(diff(&acme::rack(), &acme::rack()), Changes::new());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a change.
    ///
    /// ```
    /// use yang_runtime::{Change, ChangeKind, Changes};
    ///
    /// let mut changes = Changes::new();
    /// changes.push(Change::remove("/acme:rack/name".parse()?));
    /// assert_eq!(changes[0].kind(), ChangeKind::Remove);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn push(&mut self, change: Change) {
        self.0.push(change);
    }

    /// Keeps the changes for which `keep` is true.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::diff;
    ///
    /// let (mut changes, fans) =
    ///     (diff(&Rack::default(), &acme::rack()), "/acme:rack/fan".parse()?);
    /// changes.retain(|change| change.path().starts_with(&fans));
    /// assert_eq!(changes.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(&Change) -> bool) {
        self.0.retain(keep);
    }

    /// Puts `parent` in front of each path. That turns the changes from
    /// [`diff_alone`](crate::Standalone::diff_alone) into those of a whole tree, if `parent` is the
    /// path of the node around the one that was compared.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Standalone;
    ///
    /// let changes = acme::rack().fan[0].diff_alone(&Fan::new(1)).under(&"/acme:rack".parse()?);
    /// assert_eq!(changes[0].to_string(), "delete /acme:rack/fan[id='1']/duty");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn under(self, parent: &Path) -> Self {
        let changes = self.into_iter();
        changes.map(|change| change.under(parent)).collect()
    }
}

impl Deref for Changes {
    type Target = [Change];

    fn deref(&self) -> &[Change] {
        &self.0
    }
}

impl fmt::Debug for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromIterator<Change> for Changes {
    fn from_iter<I: IntoIterator<Item = Change>>(changes: I) -> Self {
        Self(changes.into_iter().collect())
    }
}

impl<const N: usize> From<[Change; N]> for Changes {
    fn from(changes: [Change; N]) -> Self {
        Self(changes.into())
    }
}

impl From<Vec<Change>> for Changes {
    fn from(changes: Vec<Change>) -> Self {
        Self(changes)
    }
}

impl Extend<Change> for Changes {
    fn extend<I: IntoIterator<Item = Change>>(&mut self, changes: I) {
        self.0.extend(changes);
    }
}

impl IntoIterator for Changes {
    type Item = Change;
    type IntoIter = std::vec::IntoIter<Change>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Changes {
    type Item = &'a Change;
    type IntoIter = std::slice::Iter<'a, Change>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
