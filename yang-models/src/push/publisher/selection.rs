//! What a subscription sees of a datastore.
//!
//! To run a filter over the whole tree at each edit would cost as much as the selection is large.
//! Most filters judge each list entry by itself, and a plain path each node below it. For them it
//! is enough to filter a tree that has only those *parts* which the edit touched.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use yang_runtime::view::{SchemaKind, SchemaNode};
use yang_runtime::{
    Change, Changes, Document, DocumentType, Filter, Grain, Locator, Module, NodeKind, Path,
    Result, Selector,
};

use super::access::Permit;
use super::index::{around, first_steps};
use crate::push::Capabilities;
use crate::push::filter_spec::FilterSpec;

pub(super) struct SubscribedData {
    ty: DocumentType,
    filter: Option<Filter>,
    /// The filter can select nothing outside these, and depends on nothing there.
    pub(super) prefixes: Vec<Path>,
    grain: Grain,
    /// Whether a list entry or presence container may be in the view only because something inside
    /// it is selected. It then comes and goes with that content.
    pub(super) has_dependent_ancestors: bool,
    /// Set if the capabilities leave some of the selected nodes out.
    support: Option<Support>,
}

/// Leaves out the nodes that cannot be reported (RFC 8641 section 3.6).
pub(super) struct Support {
    pub(super) rules: Arc<Capabilities>,
    pub(super) datastore: String,
    pub(super) is_periodic: bool,
}

impl Support {
    fn retain<D: Document>(&self, selected: &D) -> Result<D> {
        Filter::select_where(selected, |node| {
            let limits = self.rules.at(&self.datastore, &node.path());
            let support = if self.is_periodic {
                limits.periodic
            } else {
                limits.on_change
            };
            support.is_none_or(|support| {
                if node.schema().is_config() {
                    support.config
                } else {
                    support.state
                }
            })
        })
    }
}

impl SubscribedData {
    pub(super) fn new(ty: DocumentType, filter: Option<Filter>) -> Self {
        let (prefixes, grain) = match filter.as_ref().map(|filter| filter.reach(ty)) {
            Some(reach) => (reach.prefixes(), reach.grain()),
            None => (vec![Path::root()], Grain::Node),
        };
        let has_meaning = |path: Path| {
            let place = Locator::new(ty, &path);
            place.is_ok_and(|place| place.kind() == NodeKind::ListEntry || place.has_presence())
        };
        let has_dependent_ancestors = prefixes.iter().flat_map(around).any(has_meaning);
        Self {
            ty,
            filter,
            prefixes,
            grain,
            has_dependent_ancestors,
            support: None,
        }
    }

    pub(super) fn restrict(&mut self, support: Support) {
        self.support = Some(support);
        self.has_dependent_ancestors = true;
    }

    /// The modules whose nodes it can select, those that augment them included.
    pub(super) fn modules(&self, spec: Option<&FilterSpec>) -> BTreeSet<&'static str> {
        let mut modules = BTreeSet::new();
        let tops = Filter::all().reach(self.ty).subtrees();
        let Some(&(_, top)) = tops.first() else {
            return modules;
        };
        // A path says more than its prefix, which ends at the first list without keys.
        let path = match spec {
            Some(FilterSpec::XPath(xpath)) => {
                xpath.to_path().filter(|path| top.find(path).is_some())
            }
            _ => None,
        };
        for path in path
            .as_ref()
            .map_or(&self.prefixes[..], std::slice::from_ref)
        {
            modules.extend(around(path).filter_map(|outer| module_of(top.find(&outer)?)));
            let mut open = Vec::from_iter(top.find(path));
            while let Some(node) = open.pop() {
                modules.extend(module_of(node));
                open.extend(node.children());
            }
        }
        modules
    }

    /// Whether the node at `path` holds something that the filter depends on, or is inside such.
    pub(super) fn reaches(&self, path: &Path) -> bool {
        let mut prefixes = self.prefixes.iter();
        prefixes.any(|prefix| path.starts_with(prefix) || prefix.starts_with(path))
    }

    fn select<D: Document>(&self, data: Cow<'_, D>) -> Result<D> {
        let selected = match &self.filter {
            Some(filter) => Cow::Owned(filter.select(&*data)?),
            None => data,
        };
        match &self.support {
            Some(support) => support.retain(&*selected),
            None => Ok(selected.into_owned()),
        }
    }

    /// A tree that has only what `data` has at `parts`.
    fn sparse<D: Document>(&self, data: &D, parts: &[Path]) -> Result<D> {
        let mut copies = Changes::new();
        for part in parts {
            let value = data.get_at(part)?;
            copies.extend(value.map(|value| Change::replace(part.clone(), value)));
        }
        let mut sparse = self.ty.empty()?;
        copies.apply(&mut sparse)?;
        Ok(sparse)
    }

    /// The parts that hold all of `paths`, none inside another. `None` if it takes the whole tree.
    pub(super) fn parts<'p>(&self, paths: impl Iterator<Item = &'p Path>) -> Option<Vec<Path>> {
        let mut parts: Vec<Path> = paths.map(|path| self.part(path)).collect::<Option<_>>()?;
        let mut all = HashSet::new();
        parts.retain(|part| all.insert(part.clone()));
        if parts.len() > 1 {
            parts.retain(|part| !around(part).any(|outer| all.contains(&outer)));
        }
        Some(parts)
    }

    fn part(&self, path: &Path) -> Option<Path> {
        let steps = path.steps();
        let holders = self
            .prefixes
            .iter()
            .filter(|prefix| path.starts_with(prefix));
        let least = holders.map(|prefix| prefix.steps().len()).min()?;
        let most = match self.grain {
            Grain::Node => steps.len(),
            Grain::Prefix => least,
            _ => return None,
        };
        let by_position =
            (steps.iter()).position(|step| matches!(step.selector(), Selector::Position(_)));
        let depths = least.max(1)..=most.min(by_position.unwrap_or(most));
        depths.rev().find_map(|depth| {
            let part = first_steps(path, depth);
            let place = Locator::new(self.ty, &part).ok()?;
            let stands_alone = match place.kind() {
                NodeKind::Leaf | NodeKind::AnyData | NodeKind::Container => true,
                // Where an entry itself changes, its place among the others may.
                NodeKind::ListEntry => depth < steps.len() || !place.is_user_ordered(),
                _ => false,
            };
            stands_alone.then_some(part)
        })
    }
}

/// A selection as one receiver sees it. The filter runs on what the receiver may read, so that no
/// condition can find out about the rest (RFC 8341 section 3.2.4).
#[derive(Clone, Copy)]
pub(super) struct Lens<'a> {
    pub(super) selection: &'a SubscribedData,
    pub(super) permit: &'a Permit,
}

impl Lens<'_> {
    pub(super) fn view<D: Document>(self, data: &D) -> Result<D> {
        let selection = self.selection;
        let narrowed = match &selection.prefixes[..] {
            // This spares the hook a look at each sibling on the way.
            [prefix]
                if self.permit.rights().is_some()
                    && selection.grain != Grain::Tree
                    && !prefix.steps().is_empty() =>
            {
                Cow::Owned(selection.sparse(data, &selection.prefixes)?)
            }
            _ => Cow::Borrowed(data),
        };
        selection.select(self.readable(narrowed)?)
    }

    /// A tree that equals the view at and below each of `parts`.
    pub(super) fn view_of_parts<D: Document>(self, data: &D, parts: &[Path]) -> Result<D> {
        let sparse = self.readable::<D>(Cow::Owned(self.selection.sparse(data, parts)?))?;
        match (self.selection.grain, &self.selection.support) {
            (Grain::Node, None) => Ok(sparse.into_owned()),
            _ => self.selection.select(sparse),
        }
    }

    fn readable<'d, D: Document>(self, data: Cow<'d, D>) -> Result<Cow<'d, D>> {
        let Some(rights) = self.permit.rights() else {
            return Ok(data);
        };
        let readable = Filter::prune(&*data, |node| {
            let (path, kind) = (node.path(), node.schema().kind());
            let is_beside_the_point = self.selection.grain != Grain::Tree
                && matches!(kind, SchemaKind::Container | SchemaKind::List)
                && !self.selection.reaches(&path);
            !is_beside_the_point && rights.may_read(&path)
        });
        readable.map(Cow::Owned)
    }
}

fn module_of(node: SchemaNode) -> Option<&'static str> {
    node.module().map(Module::name)
}
