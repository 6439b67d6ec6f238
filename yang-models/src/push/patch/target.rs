//! Finds the node that the target of an edit means, however a router wrote it.

use serde_json::Value;
use yang_runtime::view::{Node, SchemaKind, SchemaNode};
use yang_runtime::{
    Change, DocumentType, Error, ErrorKind, KeyValue, Locator, Path, PathStep, Result, Selector,
    WarningKind,
};

use crate::leniency::Leniency;

/// The data that a patch is for.
pub(in crate::push) trait Mirrored {
    /// The root of the data. The node at `path` is as it will be after the `earlier` changes of the
    /// patch.
    fn top(&mut self, earlier: &[Change], path: &Path) -> Result<Node<'_>>;

    /// Whether its publisher sends a full copy in several messages.
    fn comes_in_parts(&self) -> bool;
}

pub(super) struct Targets<'r> {
    pub(super) ty: DocumentType,
    pub(super) base: &'r Path,
    pub(super) leniency: Leniency<'r>,
    pub(super) mirror: Option<&'r mut dyn Mirrored>,
}

pub(super) enum Found {
    At(Locator),
    /// No entry has the leaves that the target gives. This is where a new one would go.
    Absent(Result<Locator>),
}

impl Found {
    pub(super) fn place(self) -> Result<Locator> {
        match self {
            Self::At(place) => Ok(place),
            Self::Absent(place) => place,
        }
    }
}

impl Targets<'_> {
    /// The path from the top that a target or point stands for.
    pub(super) fn path(&mut self, text: &str) -> Result<Path> {
        let (offset, is_standard) = match Path::from_resource(text) {
            Ok(offset) => (offset, true),
            Err(error) => (Path::parse_lenient(text).map_err(|_| error)?, false),
        };
        let path = self.base.join(&offset);
        let fault = |reason| Error::new(ErrorKind::InvalidValue, reason).under(&path.to_string());
        if !is_standard {
            let error = fault("the path is not written as a RESTCONF resource identifier");
            self.leniency
                .tolerate(WarningKind::WrongPathSyntax, error)?;
        }
        if (path.steps().first()).is_some_and(|step| step.module().is_none()) {
            let error = fault("the first step has no module");
            self.leniency.tolerate(WarningKind::WrongPrefix, error)?;
        }
        Ok(path)
    }

    pub(super) fn find(&mut self, target: &Path, earlier: &[Change]) -> Result<Found> {
        let bound = self.bind(target);
        let is_as_sent = |place: &Locator| !has_rewritten_prefix(target, place);
        if !self.leniency.options.is_lenient() || bound.as_ref().is_ok_and(is_as_sent) {
            return bound.map(Found::At);
        }
        match self.follow(target, earlier) {
            Some(found) => found,
            None => bound.map(Found::At),
        }
    }

    fn bind(&self, path: &Path) -> Result<Locator> {
        Locator::with_options(self.ty, path, self.leniency.options)
    }

    /// Follows `target` step by step, and reads each key as a lenient read takes a leaf. `None` if
    /// that does not find a node either.
    fn follow(&mut self, target: &Path, earlier: &[Change]) -> Option<Result<Found>> {
        let mut place = self.bind(&Path::root()).ok()?;
        for (index, step) in target.steps().iter().enumerate() {
            let parent = place.path();
            let below = |step: PathStep| parent.join(&Path::from_iter([step]));
            let known = place.schema().find(&Path::from_iter([step.clone()]));
            let Some(node) = known.filter(|_| step.selector().values().next().is_some()) else {
                place = self.bind(&below(step.clone())).ok()?;
                continue;
            };
            let whole = self.bind(&below(node.step(Selector::None))).ok()?;
            let mut leaves = Vec::new();
            let mut warnings = Vec::new();
            for (leaf, sent) in named_values(node, step.selector())? {
                let (text, more) = self.read_key(&whole, leaf, sent)?;
                warnings.extend(more.into_iter().map(|warning| (leaf, warning)));
                leaves.push((leaf, text));
            }
            let is_keyed = leaves.len() == node.keys().len().max(1)
                && leaves
                    .iter()
                    .all(|pair| pair.0.is_key() || is_leaf_list(node));
            let path = match is_keyed {
                true => below(node.step(selector_of(node, &leaves))),
                false => match self.search(&whole, &leaves, earlier)? {
                    Ok(Ok(path)) => path,
                    Ok(Err(count)) => {
                        let is_last = index + 1 == target.steps().len();
                        let next = (is_last && node.keys().len() == 0)
                            .then(|| below(node.step(Selector::Position(count + 1))));
                        let reason = "no entry has the leaves that the target gives";
                        let absent =
                            Error::new(ErrorKind::Missing, reason).under(&target.to_string());
                        return Some(Ok(Found::Absent(
                            next.map_or(Err(absent), |next| self.bind(&next)),
                        )));
                    }
                    Err(error) => return Some(Err(error.under(&target.to_string()))),
                },
            };
            place = match self.bind(&path) {
                Ok(entry) => entry,
                Err(error) => return Some(Err(error)),
            };
            for (leaf, (kind, reason)) in warnings {
                let own = (!is_leaf_list(node)).then(|| leaf.step(Selector::None));
                let path = place.path().join(&Path::from_iter(own));
                let error = Error::new(ErrorKind::InvalidValue, reason).under(&path.to_string());
                self.leniency.warn(kind, &error);
            }
        }
        Some(Ok(Found::At(place)))
    }

    /// The canonical text of `leaf` in an entry of `whole`, and what was wrong with it.
    fn read_key(
        &self,
        whole: &Locator,
        leaf: SchemaNode,
        sent: &KeyValue,
    ) -> Option<(String, Vec<(WarningKind, String)>)> {
        let mut json = Value::from(sent.as_str());
        let place = match leaf.kind() {
            SchemaKind::LeafList => {
                json = vec![json].into();
                whole.clone()
            }
            _ => (whole.children().into_iter())
                .find(|child| child.schema().step(Selector::None) == leaf.step(Selector::None))?,
        };
        let read = place.read_json(json.to_string().as_bytes(), self.leniency.options);
        let Ok(read) = read else {
            return Some((sent.as_str().into(), Vec::new()));
        };
        let value: Value = serde_json::from_str(&read.value.to_json().ok()?).ok()?;
        let text = match value.get(0).unwrap_or(&value) {
            Value::String(text) => text.clone(),
            Value::Null => String::new(),
            other => other.to_string(),
        };
        // In a path, every value is text.
        let warnings = (read.warnings.iter())
            .filter(|warning| warning.kind() != WarningKind::WrongValueKind)
            .map(|warning| (warning.kind(), warning.reason().to_owned()));
        Some((text, warnings.collect()))
    }

    /// The path of the one entry of the list `whole` that has these leaves, or else the number of its
    /// entries. IOS XR names the entries of a list without keys so.
    fn search(
        &mut self,
        whole: &Locator,
        leaves: &[(SchemaNode, String)],
        earlier: &[Change],
    ) -> Option<Result<Result<Path, u64>>> {
        let list = whole.path();
        let error = Error::new(
            ErrorKind::InvalidValue,
            "an entry is named by leaves that are not its keys",
        );
        self.leniency.warn(
            WarningKind::WrongPathSyntax,
            &error.under(&list.to_string()),
        );
        let parent = match self.mirror.as_mut()?.top(earlier, &list) {
            Ok(top) => top.find(&list.parent()?),
            Err(error) => return Some(Err(error)),
        };
        let entries = || {
            parent
                .iter()
                .flat_map(|parent| parent.instances_of(whole.schema()))
        };
        let mut matching = entries().filter(|entry| {
            leaves.iter().all(|(leaf, text)| {
                let mut values = entry.instances_of(*leaf).filter_map(|own| own.value());
                values.any(|value| value.to_string() == *text)
            })
        });
        Some(match (matching.next(), matching.next()) {
            (None, _) => Ok(Err(entries().count() as u64)),
            (Some(entry), None) => Ok(Ok(entry.path())),
            _ => Err(Error::new(
                ErrorKind::Duplicate,
                "several entries have the leaves that the target gives",
            )),
        })
    }
}

/// Whether binding has changed a key that may be a prefix, which deserves a warning.
fn has_rewritten_prefix(target: &Path, place: &Locator) -> bool {
    fn with_slash(path: &Path) -> impl Iterator<Item = &KeyValue> {
        let values = path
            .steps()
            .iter()
            .flat_map(|step| step.selector().values());
        values.filter(|value| value.as_str().contains('/'))
    }
    with_slash(target).next().is_some() && !with_slash(target).eq(with_slash(&place.path()))
}

/// Each value of `selector` with the leaf of the list `node` that it is for, or with the leaf-list.
fn named_values(node: SchemaNode, selector: &Selector) -> Option<Vec<(SchemaNode, &KeyValue)>> {
    let count = selector.values().count();
    let leaves: Vec<_> = match selector {
        Selector::Keys(keys) => keys.iter().map_while(|key| node.child(&key.0)).collect(),
        _ if is_leaf_list(node) => vec![node],
        _ => node.keys().collect(),
    };
    let are_leaves = leaves
        .iter()
        .all(|leaf| leaf.kind() == SchemaKind::Leaf || is_leaf_list(node));
    let is_repeated = matches!(node.kind(), SchemaKind::List | SchemaKind::LeafList);
    (is_repeated && are_leaves && leaves.len() == count)
        .then(|| leaves.into_iter().zip(selector.values()).collect())
}

fn selector_of(node: SchemaNode, leaves: &[(SchemaNode, String)]) -> Selector {
    let named =
        |(leaf, text): &(SchemaNode, String)| (leaf.name().to_owned(), text.as_str().into());
    match node.kind() {
        SchemaKind::LeafList => Selector::Value(leaves[0].1.as_str().into()),
        _ => Selector::Keys(leaves.iter().map(named).collect()),
    }
}

fn is_leaf_list(node: SchemaNode) -> bool {
    node.kind() == SchemaKind::LeafList
}
