//! Follows the path of one leafref through the schema.

use std::cell::{Cell, OnceCell, RefCell};

use foldhash::HashSet;

use super::Compiler;
use super::faults::MissingChild;
use super::leafref_path::{LeafrefPath, Name, Predicate, Step};
use super::navigate::DataNode;
use crate::limits;
use crate::reading::Reading;
use crate::schema::{ModuleId, NodeId, NodeKind, Text};

/// Why a path leads to no leaf.
pub enum Miss<'a> {
    NoChild(MissingChild<'a>),
    /// It passes `deref()` of a leaf whose type is not known.
    Untyped,
    Other(String),
}

/// What comes of following a path.
pub struct Followed<'a> {
    /// The target, and the path spelled so that a name without a prefix is in the leaf's module.
    pub target: Result<(NodeId, Text), Miss<'a>>,
    /// The first fault on the way that lenient modules accept, with the meaning that they give it.
    pub fault: Option<(String, Reading)>,
    /// Every node that it names on the way, in predicates too.
    pub named: Vec<NodeId>,
}

/// A path, and the leaf that it is followed from. A typedef on its own has no leaf.
#[derive(Clone, Copy)]
struct Walk<'w, 'a> {
    path: &'w LeafrefPath<'a>,
    leaf: Option<NodeId>,
    /// The module of names without a prefix, if it is not the leaf's.
    module: Option<ModuleId>,
    fault: &'w OnceCell<(String, Reading)>,
    progress: &'w Progress,
}

/// What a walk shares with those that its `deref()` steps start.
#[derive(Default)]
struct Progress {
    /// The number of `deref()` steps so far, which may lead in a circle.
    derefs: Cell<usize>,
    named: RefCell<Vec<NodeId>>,
}

impl<'a> Compiler<'a> {
    pub(super) fn follow_path(&self, path: &LeafrefPath<'a>, leaf: Option<NodeId>) -> Followed<'a> {
        self.follow_further(path, leaf, &Progress::default())
    }

    fn follow_further(
        &self,
        path: &LeafrefPath<'a>,
        leaf: Option<NodeId>,
        progress: &Progress,
    ) -> Followed<'a> {
        let read = |module, text: Text| {
            let (fault, known) = (OnceCell::new(), progress.named.borrow().len());
            let target = self.follow(Walk {
                path,
                leaf,
                module,
                fault: &fault,
                progress,
            });
            Followed {
                target: target.map(|target| (target, text)),
                fault: fault.into_inner(),
                named: progress.named.borrow()[known..].to_vec(),
            }
        };
        let first = read(None, path.statement.text());
        let (Err(miss), Some(reading)) = (&first.target, &path.second_reading) else {
            return first;
        };
        let mut second = read(Some(reading.module), reading.text.clone());
        match miss {
            _ if second.target.is_err() => first,
            _ if reading.is_standard => second,
            Miss::NoChild(missing) if leaf.is_some() && first.fault.is_none() => {
                let (module, name) = (&self.schema[missing.module].name, missing.name);
                second.fault = Some((
                    format!("`path` names no node: there is no `{module}:{name}`"),
                    Reading::NamesOfWriter,
                ));
                second
            }
            _ => first,
        }
    }

    fn follow(&self, walk: Walk<'_, 'a>) -> Result<NodeId, Miss<'a>> {
        let mut place = match walk.path.is_absolute {
            true => None,
            false => Some(walk.leaf.ok_or_else(needs_leaf)?),
        };
        for step in &walk.path.steps {
            place = match step {
                Step::Up => self.climb(place)?,
                Step::Deref => Some(self.deref(walk, place)?),
                Step::Down(name, predicates) => {
                    let node = self.descend(walk, place, *name)?;
                    if walk.leaf.is_some() {
                        self.check_predicates(walk, node, predicates)?;
                    }
                    Some(node)
                }
            };
        }
        let is_leaf =
            |&id: &NodeId| matches!(self.schema[id].kind, NodeKind::Leaf | NodeKind::LeafList);
        place.filter(is_leaf).ok_or_else(|| {
            let found = place.map_or("root".to_owned(), |id| self.describe(id));
            Miss::Other(format!(
                "the path leads to the {found}, not to a leaf or leaf-list"
            ))
        })
    }

    fn climb(&self, place: DataNode) -> Result<DataNode, Miss<'a>> {
        let too_many =
            || Miss::Other("the path has more `..` than there are nodes above".to_owned());
        Ok(self.data_parent(place.ok_or_else(too_many)?))
    }

    fn descend(&self, walk: Walk, parent: DataNode, name: Name<'a>) -> Result<NodeId, Miss<'a>> {
        let module = match name.prefix {
            Some(prefix) => self.scopes.namespace(walk.path.statement.span, prefix),
            None => walk
                .module
                .or(walk.leaf.or(parent).map(|node| self.schema[node].module)),
        };
        let (module, name) = (module.ok_or_else(needs_leaf)?, name.local);
        let child = self.data_child(parent, module, name, walk.leaf);
        walk.progress.named.borrow_mut().extend(child);
        child.ok_or(Miss::NoChild(MissingChild {
            parent,
            module,
            name,
        }))
    }

    /// The target of the leafref at `place`.
    fn deref(&self, walk: Walk, place: DataNode) -> Result<NodeId, Miss<'a>> {
        if walk.progress.derefs.replace(walk.progress.derefs.get() + 1) >= limits::NESTING {
            return Err(Miss::Other(format!(
                "the path leads through more than {} calls of `deref()`",
                limits::NESTING
            )));
        }
        let no_leafref = || Miss::Other("`deref()` in the path is not given a leafref".to_owned());
        let node = &self.schema[place.ok_or_else(no_leafref)?];
        let ty = match (&node.leaf, node.kind) {
            (Some(leaf), _) => leaf.ty,
            (None, NodeKind::Leaf | NodeKind::LeafList) => return Err(Miss::Untyped),
            (None, _) => return Err(no_leafref()),
        };
        let [(_, path)] = &*self.types.facts(ty).leafrefs else {
            return Err(no_leafref());
        };
        Ok(self.follow_further(path, place, walk.progress).target?.0)
    }

    fn check_predicates(
        &self,
        walk: Walk,
        list: NodeId,
        predicates: &[Predicate<'a>],
    ) -> Result<(), Miss<'a>> {
        let complain = |message: String| walk.fault.get_or_init(|| (message, Reading::PathAsXPath));
        let mut seen = HashSet::default();
        for predicate in predicates {
            let key = self.descend(walk, Some(list), predicate.key)?;
            let name = predicate.key.local;
            // The keys of a list that is removed were never looked for.
            if !self.drafts[key].is_key && !self.is_removed(list) {
                complain(format!(
                    "`{name}` in the path is not a key of the {}",
                    self.describe(list)
                ));
            }
            if !seen.insert(key) {
                complain(format!("the path tests the key `{name}` twice"));
            }
            let mut place = walk.leaf;
            for _ in 0..predicate.ups {
                place = self.climb(place)?;
            }
            for &step in &predicate.steps {
                place = Some(self.descend(walk, place, step)?);
            }
            let message =
                || format!("the path compares the key `{name}` with something that is not a leaf");
            match place.map(|id| self.schema[id].kind) {
                Some(NodeKind::Leaf) => {}
                Some(NodeKind::LeafList) => {
                    complain(message());
                }
                _ => return Err(Miss::Other(message())),
            }
        }
        Ok(())
    }
}

fn needs_leaf<'a>() -> Miss<'a> {
    Miss::Other("the path depends on a leaf".to_owned())
}
