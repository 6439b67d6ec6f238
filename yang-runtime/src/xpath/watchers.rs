//! Which `when` conditions a change of a node can affect, worked out from the schema alone.
//!
//! A node of the schema is named by the index of each member on the way to it from the struct of
//! the document.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::MemberPlan;
use super::reads::{Reached, read_by};
use crate::model::schema::{Content, Member, Table};
use crate::model::tree::Node;

/// The conditions of the members of one struct. For a list, whose entries differ, also all below.
pub(crate) struct Watchers {
    by_read: HashMap<Vec<usize>, Vec<Watcher>>,
    /// Those of the containers and lists in it, by the index of the member.
    below: Vec<(usize, OnceLock<Box<Watchers>>)>,
}

/// The conditions of one node, as readers of another.
pub(crate) struct Watcher {
    /// The node that has the conditions.
    pub(crate) owner: Arc<[usize]>,
    /// How many steps an instance of the owner shares with each node that it reads.
    pub(crate) shared: usize,
    /// It reads the value, and so all that is below, not only whether the node exists.
    reads_value: bool,
}

impl Watchers {
    /// All that `body`, the struct of a document, may have nodes of. A loaded schema is not gone
    /// through where the tree has no data.
    pub(crate) fn in_tree(body: &dyn Node) -> Vec<&'static Self> {
        let (mut tables, mut path, mut found) = (vec![body.table()], Vec::new(), Vec::new());
        let top =
            (body.table().plan().watchers).get_or_init(|| Self::new(&mut tables, &mut path, false));
        top.visit(body, &mut tables, &mut path, &mut found);
        found.retain(|watchers| !watchers.by_read.is_empty());
        found
    }

    /// For the struct at `path`. `tables` has those of the structs from the top down to it.
    fn new(tables: &mut Vec<&'static Table>, path: &mut Vec<usize>, is_entry: bool) -> Box<Self> {
        let members = tables[path.len()].layout().members.iter().enumerate();
        let structs = members.filter(|(_, member)| !is_entry && member.table().is_some());
        let mut watchers = Box::new(Self {
            by_read: HashMap::default(),
            below: structs.map(|(index, _)| (index, OnceLock::new())).collect(),
        });
        watchers.collect(tables, path, is_entry);
        watchers
    }

    fn visit(
        &'static self,
        node: &dyn Node,
        tables: &mut Vec<&'static Table>,
        path: &mut Vec<usize>,
        found: &mut Vec<&'static Self>,
    ) {
        found.push(self);
        let members = &node.table().layout().members;
        for (index, below) in &self.below {
            let (inner, is_entry) = match members[*index].content(node) {
                Some(Content::Container(inner)) => (inner, false),
                Some(Content::List(entries)) => (entries.entry(0), true),
                _ => continue,
            };
            tables.push(inner.table());
            path.push(*index);
            let below = below.get_or_init(|| Self::new(tables, path, is_entry));
            below.visit(inner, tables, path, found);
            path.pop();
            tables.pop();
        }
    }

    /// Those that a change of the node at `changed` can affect.
    pub(crate) fn affected_by<'w>(
        &'w self,
        changed: &[usize],
    ) -> impl Iterator<Item = &'w Watcher> {
        (0..=changed.len()).flat_map(move |length| {
            let watchers = self.by_read.get(&changed[..length]).into_iter().flatten();
            watchers.filter(move |watcher| watcher.reads_value || length == changed.len())
        })
    }

    /// Adds the conditions of the members of the struct at `path`, and with `is_deep` all below.
    fn collect(&mut self, tables: &mut Vec<&'static Table>, path: &mut Vec<usize>, is_deep: bool) {
        let parent = tables[path.len()];
        for (index, member) in parent.layout().members.iter().enumerate() {
            path.push(index);
            if has_conditions(member) {
                self.add(tables[0], path, &parent.plan().members[index]);
            }
            // A hand-written struct can hold itself, which no schema can.
            let is_new = |inner: &&Table| !tables.iter().any(|outer| std::ptr::eq(*outer, *inner));
            if is_deep && let Some(inner) = member.table().filter(is_new) {
                tables.push(inner);
                self.collect(tables, path, is_deep);
                tables.pop();
            }
            path.pop();
        }
    }

    fn add(&mut self, body: &'static Table, path: &[usize], plan: &'static MemberPlan) {
        let depth = path.len() - 1;
        let owner: Arc<[usize]> = path.into();
        for (Reached { path, shared, .. }, reads_value) in read_by(body, path, plan) {
            // A condition does not see the node that it decides on.
            if shared == depth && path.starts_with(&owner) {
                continue;
            }
            self.by_read.entry(path).or_default().push(Watcher {
                owner: owner.clone(),
                shared,
                reads_value,
            });
        }
    }
}

/// Whether it, or a choice or case around it, has a `when`.
pub(crate) fn has_conditions(member: &Member) -> bool {
    let mut route = member.route.iter();
    !member.field.rules.when.is_empty()
        || route.any(|branch| !branch.case.when.is_empty() || !branch.choice.rules.when.is_empty())
}
