//! The changes that a receiver has yet to be told of (RFC 8641 section 3.3).
//!
//! Only paths are kept. Values are read when the update is put together, so each node is reported
//! once, as it is then, even if that is as it was before.

use std::collections::HashMap;

use yang_runtime::{Change, ChangeKind, Changes, Document, Locator, Path, Position, Result};

use super::index::{around, whole};
use super::selection::SubscribedData;
use super::time::Time;

#[derive(Default)]
pub(super) struct Pending {
    nodes: HashMap<Path, Touch>,
    /// When the latest of the changes was observed.
    pub(super) observed: Option<Time>,
}

/// What happened to one node.
#[derive(Default)]
struct Touch {
    /// How many nodes were touched before it.
    order: usize,
    came_or_went: bool,
    was_replaced: bool,
    was_moved: bool,
}

impl Touch {
    /// Whether its report has all that is inside it.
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

    pub(super) fn record(&mut self, delta: &[(Path, ChangeKind)], observed: Time) {
        for (path, kind) in delta {
            let order = self.nodes.len();
            let touch = self.nodes.entry(path.clone()).or_insert(Touch {
                order,
                ..Touch::default()
            });
            match kind {
                ChangeKind::Replace => touch.was_replaced = true,
                ChangeKind::Move => touch.was_moved = true,
                _ => touch.came_or_went = true,
            }
            self.observed = self.observed.max(Some(observed));
        }
    }

    /// The changes that bring a receiver from the last update to `data`.
    pub(super) fn changes<D: Document>(
        &self,
        selection: &SubscribedData,
        data: &D,
    ) -> Result<Changes> {
        let is_whole = |path: Path| self.nodes.get(&path).is_some_and(Touch::is_whole);
        let nodes = self.nodes.iter();
        let mut nodes: Vec<_> = nodes
            .filter(|touched| !around(touched.0).any(is_whole))
            .collect();
        nodes.sort_by_key(|(_, touch)| touch.order);
        let view = match selection.parts(nodes.iter().map(|touched| touched.0)) {
            Some(parts) => selection.view_of_parts(data, &parts)?,
            None => selection.view(data)?,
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
