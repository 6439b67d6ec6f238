//! A path that is bound to the tables of a document type.

use std::fmt;

use super::MountHints;
use super::{BoundStep, Instance};
use crate::model::schema::{Kind, Label, Labels, Member, RootTable, Scope, Shape, Table, Target};
use crate::{DocumentType, Error, ErrorKind, NodeKind, Path, PathStep, Result, Selector};

/// A [`Path`] that is bound to a document type: it is known to name a node, and its keys are typed.
///
/// It serves code that has a path and a value but no tree, such as code that turns changes into a
/// wire format and back.
///
/// ```
/// use acme::{Fan, Rack};
/// use yang_runtime::{DocumentType, Locator, NodeKind, ReadOptions};
///
/// let fan = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1".parse()?)?;
/// assert_eq!(fan.kind(), NodeKind::ListEntry);
/// let value = fan.read_json(br#"{"id": 1}"#, &ReadOptions::strict())?.value;
/// assert_eq!(value.as_node(), Some(&Fan::new(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Locator {
    pub(crate) root: &'static RootTable,
    /// The struct that the steps start from. `None` for `/` in a document that has a name.
    pub(crate) body: Option<&'static Table>,
    pub(crate) steps: Vec<BoundStep>,
}

impl Locator {
    /// Binds `path` in the document type `ty`.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let ty = DocumentType::of::<Rack>();
    /// assert!(Locator::new(ty, &"/acme:rack/fan=1".parse()?).is_ok());
    /// let error = Locator::new(ty, &"/acme:rack/pump/speed".parse()?).unwrap_err();
    /// assert_eq!(error.path(), "/acme:rack/pump");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a step names no node or has the wrong keys. The error's path ends at that step.
    pub fn new(ty: DocumentType, path: &Path) -> Result<Self> {
        Self::bind(ty.root().among(&[])?, path)
    }

    pub(crate) fn top(root: &'static RootTable, body: Option<&'static Table>) -> Self {
        Self {
            root,
            body,
            steps: Vec::new(),
        }
    }

    pub(crate) fn bind(root: &'static RootTable, path: &Path) -> Result<Self> {
        Self::bind_with(root, path, MountHints::default())
    }

    pub(crate) fn bind_with(
        root: &'static RootTable,
        path: &Path,
        hints: MountHints<'_>,
    ) -> Result<Self> {
        let all = path.steps();
        let at_step = |error: Error, index: usize| {
            let path = Path::from_iter(all[..=index].iter().cloned());
            error.under(&path.to_string()).in_set(root.schema)
        };
        let mut locator = Self::top(root, root.datastore());
        let (mut level, mut index) = (root.top(), 0);
        while let (None, Some(step)) = (locator.body, all.get(index)) {
            match step.find_in(&level.labels).map(|at| &level.targets[at]) {
                Some(Target::Body(body)) if *step.selector() == Selector::None => {
                    locator.body = Some(root.bodies[*body].get());
                }
                Some(Target::Ancestor { inside, .. }) if index + 1 < all.len() => level = inside,
                _ => return Err(at_step(no_node(step, Some(&level.labels)), index)),
            }
            index += 1;
        }
        for (index, step) in all.iter().enumerate().skip(index) {
            locator
                .push(step, hints)
                .map_err(|error| at_step(error, index))?;
        }
        Ok(locator)
    }

    /// Another entry of the list or leaf-list that this is an entry of.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let fan = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1".parse()?)?;
    /// assert!(fan.sibling(&"/acme:rack/fan=2".parse()?).is_ok());
    /// assert!(fan.sibling(&"/acme:rack/name".parse()?).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `path` is not that of such an entry.
    pub fn sibling(&self, path: &Path) -> Result<Self> {
        let refusal = |why: &str| Error::invalid_value(format!("the point {path} is wrong: {why}"));
        let hints = MountHints {
            value_set: self.set(),
            ..MountHints::default()
        };
        let other = Self::bind_with(self.root, path, hints)
            .map_err(|error| refusal(&error.explanation()))?;
        if other.kind() != self.kind() || other.whole().path() != self.whole().path() {
            return Err(refusal("it is not an entry of the same list"));
        }
        Ok(other)
    }

    /// The node one step further down.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator, PathStep, Selector};
    ///
    /// let power = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/power".parse()?)?;
    /// let limit = power.child(&PathStep::new("acme", "limit", Selector::None))?;
    /// assert_eq!(limit.path().to_string(), "/acme:rack/power/limit");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `step` names no child, or has the wrong keys.
    pub fn child(&self, step: &PathStep) -> Result<Self> {
        let path = || self.path().join(&Path::from_iter([step.clone()]));
        if self.body.is_none() {
            return Self::bind(self.root, &path());
        }
        let mut child = self.clone();
        match child.push(step, MountHints::default()) {
            Ok(()) => Ok(child),
            Err(error) => Err(error.under(&path().to_string())),
        }
    }

    fn push(&mut self, step: &PathStep, hints: MountHints<'_>) -> Result<()> {
        if let (NodeKind::List, Some(list)) = (self.kind(), self.member()) {
            let name = list.field.name;
            return Err(Error::new(
                ErrorKind::Missing,
                format!("the path goes through the list \"{name}\" and names no entry of it"),
            ));
        }
        let has_step = |table: &&'static Table| step.find_in(&table.layout().labels).is_some();
        let mounted = || self.mounted_table(step, hints).filter(has_step);
        let table = self.table().filter(has_step).or_else(mounted);
        let table =
            table.ok_or_else(|| no_node(step, self.table().map(|own| &own.layout().labels)))?;
        let mut scope = self.scope();
        scope.add(table.extension.map(|extension| extension.mount.schema));
        let bound = step.bind(table, &scope);
        self.steps.push(bound.map_err(Error::invalid_value)?);
        Ok(())
    }

    /// The container or entry around this one, or `None` at the top.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator, NodeKind};
    ///
    /// let duty = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1/duty".parse()?)?;
    /// assert_eq!(duty.parent().unwrap().kind(), NodeKind::ListEntry);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parent(&self) -> Option<Self> {
        let mut parent = self.clone();
        if parent.steps.pop().is_none() {
            parent
                .body
                .take()
                .filter(|body| body.def.placement.is_some())?;
        }
        Some(parent)
    }

    /// The list or leaf-list that this is an entry of. Anything else stays as it is.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let fan = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1".parse()?)?;
    /// assert_eq!(fan.whole().path().to_string(), "/acme:rack/fan");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn whole(&self) -> Self {
        let mut whole = self.clone();
        if let Some(last) = whole.steps.last_mut() {
            last.instance = Instance::Whole;
        }
        whole
    }

    /// The path, with every module, and with its keys named, in order and canonical.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let fan = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=01".parse()?)?;
    /// assert_eq!(fan.path().to_string(), "/acme:rack/fan[id='1']");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn path(&self) -> Path {
        let own = self.name_labels().into_iter().map(step_to);
        own.chain(self.steps.iter().map(BoundStep::to_step))
            .collect()
    }

    /// What stands here.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator, NodeKind};
    ///
    /// assert_eq!(
    ///     Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/tag".parse()?)?.kind(),
    ///     NodeKind::LeafList
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> NodeKind {
        let Some(last) = self.steps.last() else {
            return match self.body.and_then(|body| body.def.placement) {
                Some(_) => NodeKind::Container,
                None => NodeKind::Document,
            };
        };
        NodeKind::of(last.member, !matches!(last.instance, Instance::Whole))
    }

    /// Whether it is an `ordered-by user` list or leaf-list, or an entry of one.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// assert!(
    ///     Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1".parse()?)?
    ///         .is_user_ordered()
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_user_ordered(&self) -> bool {
        self.member()
            .is_some_and(|member| member.field.rules.ordered_by_user)
    }

    /// Whether it is one entry of a list or leaf-list.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let fan = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1".parse()?)?;
    /// assert!(fan.is_entry() && !fan.whole().is_entry());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_entry(&self) -> bool {
        matches!(self.kind(), NodeKind::ListEntry | NodeKind::LeafListEntry)
    }

    /// Whether it is a presence container.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// assert!(
    ///     Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/alert".parse()?)?.has_presence()
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn has_presence(&self) -> bool {
        self.member()
            .is_some_and(|member| member.field.rules.presence)
    }

    /// Each child that the schema has here, as a whole. Below a whole list they name no entry of
    /// it, so there they serve only to ask the schema.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let children =
    ///     Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/power".parse()?)?.children();
    /// assert!(children.iter().map(|child| child.schema().name()).eq(["limit", "voltage"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn children(&self) -> Vec<Self> {
        let Some(parent) = self.table() else {
            let labels = self.body.is_none().then(|| &self.root.top().labels.list);
            let steps = labels.into_iter().flatten().map(step_to);
            return steps.flat_map(|step| self.child(&step)).collect();
        };
        let child = |(index, member)| {
            let mut child = self.clone();
            child.steps.push(BoundStep {
                parent,
                index,
                member,
                instance: Instance::Whole,
            });
            child
        };
        parent
            .layout()
            .members
            .iter()
            .enumerate()
            .map(child)
            .collect()
    }

    pub(crate) fn scope(&self) -> Scope {
        let mut scope = Scope::of(self.set());
        scope.add(self.root.schema);
        scope
    }

    pub(crate) fn under(&self, error: Error) -> Error {
        error.under(&self.path().to_string())
    }

    pub(crate) fn is_anyxml(&self) -> bool {
        self.member()
            .is_some_and(|member| matches!(member.field.kind, Kind::AnyXml))
    }

    pub(crate) fn member(&self) -> Option<&'static Member> {
        self.steps.last().map(|step| step.member)
    }

    /// The table of the struct here, or of the entries of the list here.
    pub(crate) fn table(&self) -> Option<&'static Table> {
        self.member().map_or(self.body, Member::table)
    }

    /// The levels of a document's ancestors and of its own name, each with the index of the label.
    fn name_levels(&self) -> Vec<(&'static Labels, usize)> {
        let mut found = Vec::new();
        let def = self.body.map(|body| &body.def);
        let Some((placement, module)) = def.and_then(|def| def.placement.zip(def.module)) else {
            return found;
        };
        let ancestors = placement
            .ancestors
            .iter()
            .map(|ancestor| (ancestor.module, ancestor.name));
        let mut level = self.root.top();
        for (module, name) in ancestors.chain([(module, placement.name)]) {
            let Some(index) = level.labels.find(Some(module.name), name) else {
                unreachable!("a root's index has the path of each of its bodies");
            };
            found.push((&level.labels, index));
            if let Target::Ancestor { inside, .. } = &level.targets[index] {
                level = inside;
            }
        }
        found
    }

    fn name_labels(&self) -> Vec<&'static Label> {
        let levels = self.name_levels().into_iter();
        levels.map(|(labels, at)| &labels.list[at]).collect()
    }

    /// The labels from the top, or from that of a mounted set, down to here. SIDs are found by them.
    pub(crate) fn lineage(&self) -> Vec<&'static Label> {
        let mut labels = self.name_labels();
        for step in &self.steps {
            if step.member.mount().is_some() {
                labels.clear();
            }
            let own = step.in_own_table();
            labels.push(&own.parent.layout().labels.list[own.index]);
        }
        labels
    }

    /// The label of this node where it stands without its parent. `None` for a whole document.
    pub(crate) fn lone_label(&self) -> Option<(&'static Labels, usize)> {
        match self.steps.last().map(BoundStep::in_own_table) {
            Some(step) => Some((step.parent.layout().qualified_labels(), step.index)),
            None => self.name_levels().first().copied(),
        }
    }
}

fn step_to(label: &Label) -> PathStep {
    PathStep::of(label.module, label.name, Selector::None)
}

/// The error for a step that names none of `labels`.
fn no_node(step: &PathStep, labels: Option<&'static Labels>) -> Error {
    let name = Path::from_iter([PathStep {
        selector: Selector::None,
        ..step.clone()
    }]);
    let name = name.to_string();
    let name = yang_syntax::Quoted(&name[1..]);
    Error::new(
        ErrorKind::UnknownNode,
        format!("the schema has no data node {name} there"),
    )
    .with_help(step.help(labels))
}

impl NodeKind {
    pub(crate) fn of(member: &Member, is_entry: bool) -> Self {
        match (&member.shape, is_entry) {
            (Shape::Leaf(_), _) => Self::Leaf,
            (Shape::LeafList(_), false) => Self::LeafList,
            (Shape::LeafList(_), true) => Self::LeafListEntry,
            (Shape::Container(_), _) => Self::Container,
            (Shape::List(_), false) => Self::List,
            (Shape::List(_), true) => Self::ListEntry,
            (Shape::Any, _) => Self::AnyData,
        }
    }
}

/// The Rust type of a leaf or leaf-list.
pub(crate) fn value_type(member: &Member) -> Option<&'static crate::model::schema::Type> {
    match member.field.kind {
        Kind::Leaf(ty) | Kind::LeafList(ty) => Some(ty.get()),
        _ => None,
    }
}

impl fmt::Debug for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Locator({})", self.path())
    }
}
