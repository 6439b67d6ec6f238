//! The changes that a receiver has yet to be told of (RFC 8641 section 3.3).
//!
//! Only paths are kept. Values are read when the update is put together, so each node is reported
//! once, as it is then, even if that is as it was before.

use std::collections::HashMap;

use yang_runtime::{Change, ChangeKind, Changes, Document, Locator, Path, Position, Result};

use super::index::{around, whole};
use super::selection::Lens;
use super::time::Time;
use super::weight;

#[derive(Default)]
pub(super) struct Pending {
    nodes: HashMap<Path, Touch>,
    bytes: usize,
    /// When the latest of the changes was observed.
    pub(super) observed: Option<Time>,
}

/// What happened to one node.
#[derive(Default)]
struct Touch {
    /// How many nodes were touched before it.
    order: usize,
    /// The receiver does not have it.
    is_new: bool,
    came_or_went: bool,
    was_replaced: bool,
    was_moved: bool,
}

impl Touch {
    /// Whether the edit that reports this node also covers all nodes inside it.
    fn is_whole(&self) -> bool {
        self.came_or_went || self.was_replaced
    }
}

impl Pending {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// An estimate of the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn record(&mut self, delta: &[(Path, ChangeKind)], observed: Time) {
        self.observed = self.observed.max(Some(observed));
        // No node of one delta is inside another.
        let has_earlier = !self.nodes.is_empty();
        for (path, kind) in delta {
            let is_whole = |outer: Path| self.nodes.get(&outer).is_some_and(Touch::is_whole);
            if has_earlier && around(path).any(is_whole) {
                continue;
            }
            let order = self.nodes.len();
            let touch = self.nodes.entry(path.clone()).or_insert_with(|| {
                self.bytes += weight::of_path(path);
                Touch {
                    order,
                    is_new: matches!(kind, ChangeKind::Create | ChangeKind::Insert),
                    ..Touch::default()
                }
            });
            match kind {
                ChangeKind::Replace => touch.was_replaced = true,
                ChangeKind::Move => touch.was_moved = true,
                _ => touch.came_or_went = true,
            }
        }
    }

    /// The changes that bring a receiver from the last update to `data`.
    pub(super) fn changes<D: Document>(&self, lens: Lens<'_>, data: &D) -> Result<Changes> {
        // If the receiver has lost the right to a node before it heard of it, it never does.
        let is_told = |path: &Path, touch: &Touch| !touch.is_new || lens.permit.covers(path);
        let is_whole = |path: Path| {
            let touch = self.nodes.get(&path);
            touch.is_some_and(|touch| touch.is_whole() && is_told(&path, touch))
        };
        let nodes = self.nodes.iter();
        let mut nodes: Vec<_> = nodes
            .filter(|(path, touch)| is_told(path, touch) && !around(path).any(is_whole))
            .collect();
        nodes.sort_by_key(|(_, touch)| touch.order);
        let view = match lens.selection.parts(nodes.iter().map(|touched| touched.0)) {
            Some(parts) => lens.view_of_parts(data, &parts)?,
            None => lens.view(data)?,
        };

        // Deletions go first: a node of one case must be gone before that of another comes.
        let (mut changes, mut values, mut placed) = (Changes::new(), Vec::new(), HashMap::new());
        for (path, touch) in nodes {
            let Some(value) = view.get_at(path)? else {
                changes.push(Change::delete(path.clone()));
                continue;
            };
            if touch.came_or_went && is_ordered_entry(data, path)? {
                placed.insert(path, Some(value));
                continue;
            }
            if touch.came_or_went {
                values.push(Change::create(path.clone(), value));
                continue;
            }
            if touch.was_replaced {
                values.push(Change::replace(path.clone(), value));
            }
            if touch.was_moved {
                placed.insert(path, None);
            }
        }
        changes.extend(values);
        if placed.is_empty() {
            return Ok(changes);
        }

        // From first to last, so that the entry which one follows is in its place already.
        let mut last_of_list = HashMap::new();
        let nodes = view.walk().without_anydata_content();
        for entry in nodes
            .filter(|node| node.schema().is_user_ordered())
            .map(|node| node.path())
        {
            let list = whole(&entry, entry.steps().len() - 1);
            let before = last_of_list.insert(list, entry.clone());
            let position = before.map_or(Position::First, Position::After);
            changes.extend(placed.get(&entry).map(|value| match value {
                Some(value) => Change::insert(entry.clone(), value.clone(), position),
                None => Change::move_to(entry.clone(), position),
            }));
        }
        Ok(changes)
    }
}

fn is_ordered_entry(data: &impl Document, path: &Path) -> Result<bool> {
    let place = Locator::in_document(data, path)?;
    Ok(place.is_entry() && place.is_user_ordered())
}
