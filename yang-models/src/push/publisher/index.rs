//! Finds the subscriptions that a change concerns, without looking at the others.

use std::collections::{BTreeSet, HashMap};

use yang_runtime::{Path, PathStep, Selector};

type Ids = HashMap<Path, BTreeSet<u32>>;

/// The on-change subscriptions of one datastore, by the *prefixes* of their filters: the paths of
/// the subtrees outside which a filter selects and reads nothing.
#[derive(Default)]
pub(super) struct Index {
    /// Those with this very prefix.
    at: Ids,
    /// Those with a prefix inside this node, or inside this whole list.
    inside: Ids,
}

impl Index {
    pub(super) fn insert(&mut self, id: u32, prefixes: &[Path]) {
        self.for_each_key(prefixes, |ids, key| {
            ids.entry(key).or_default().insert(id);
        });
    }

    pub(super) fn remove(&mut self, id: u32, prefixes: &[Path]) {
        self.for_each_key(prefixes, |ids, key| {
            if let Some(set) = ids.get_mut(&key) {
                set.remove(&id);
                if set.is_empty() {
                    ids.remove(&key);
                }
            }
        });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.at.is_empty()
    }

    /// The subscriptions with a prefix that is around `path`, at it or inside it.
    pub(super) fn concerned(&self, path: &Path) -> BTreeSet<u32> {
        let at = around(path).chain([path.clone()]);
        let sets = at.filter_map(|key| self.at.get(&key));
        let sets = sets.chain(self.inside.get(path));
        sets.flatten().copied().collect()
    }

    fn for_each_key(&mut self, prefixes: &[Path], mut visit: impl FnMut(&mut Ids, Path)) {
        for prefix in prefixes {
            visit(&mut self.at, prefix.clone());
            around(prefix).for_each(|key| visit(&mut self.inside, key));
        }
    }
}

/// All that holds the node at `path`, outermost first: the root, ancestors, and whole lists.
pub(super) fn around(path: &Path) -> impl Iterator<Item = Path> + '_ {
    path.steps().iter().enumerate().flat_map(|(depth, step)| {
        let list = (*step.selector() != Selector::None).then(|| whole(path, depth));
        [first_steps(path, depth)].into_iter().chain(list)
    })
}

pub(super) fn first_steps(path: &Path, count: usize) -> Path {
    path.steps()[..count].iter().cloned().collect()
}

/// The whole list that the step at `depth` is an entry of.
pub(super) fn whole(path: &Path, depth: usize) -> Path {
    let step = &path.steps()[depth];
    let list = PathStep::new(
        step.module().unwrap_or_default(),
        step.name(),
        Selector::None,
    );
    let above = path.steps()[..depth].iter().cloned();
    above.chain([list]).collect()
}
