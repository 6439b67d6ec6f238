//! The rules on the entries of lists and leaf-lists.

use std::hash::Hash;

use foldhash::{HashMap, HashMapExt};
use smallvec::SmallVec;

use super::walk::{Frame, Walk};
use crate::model::schema::{Content, Table};
use crate::model::tree::{Entries, Node, Values, may_repeat, repeated_entries};
use crate::model::value::Value;
use crate::xpath::{Id, MemberPlan, Tree};
use crate::{Error, ErrorKind, Result};

/// Up to this many entries, comparing each pair beats a hash table.
const FEW: usize = 8;

impl<'a> Walk<'a> {
    pub(super) fn count(
        &mut self,
        parent: &Frame<'_>,
        table: &'static Table,
        plan: &MemberPlan,
        count: usize,
    ) {
        let rules = plan.member.field.rules;
        let (rule, limit, app_tag) = match rules.max_elements {
            Some(max) if count as u64 > max => ("max-elements", max, "too-many-elements"),
            _ if (count as u64) < rules.min_elements => {
                ("min-elements", rules.min_elements, "too-few-elements")
            }
            _ => return,
        };
        let entries = if count == 1 { "entry" } else { "entries" };
        let reason = format!("it has {count} {entries}, but {rule} is {limit}");
        let fault = Error::new(ErrorKind::Constraint, reason).with_app_tag(Some(app_tag));
        self.report_member(parent, table, plan, fault);
    }

    pub(super) fn leaf_list(
        &mut self,
        parent: &Frame<'_>,
        plan: &'static MemberPlan,
        values: &'a dyn Values,
    ) {
        if !(parent.state || plan.member.starts_state()) && may_repeat(values) {
            for (position, _) in repeats(values.len(), |at| Some(values.get(at).value)) {
                let fault = Error::new(ErrorKind::Duplicate, "the value is there twice");
                self.report(&parent.child(plan, position), fault);
            }
        }
        if plan.checks_values {
            for position in 0..values.len() {
                self.value(
                    &parent.child(plan, position),
                    plan,
                    &values.scalar_ref(position),
                    false,
                );
            }
        }
    }

    pub(super) fn list(
        &mut self,
        parent: &Frame<'_>,
        plan: &'static MemberPlan,
        entries: &'a dyn Entries,
    ) {
        let Some(table) = plan.member.table() else {
            return;
        };
        // Only in a struct of its own can a program change a key.
        if !table.def.keys.is_empty() && table.loaded.is_none() && entries.len() > 1 {
            for position in repeated_entries(entries, table.plan().layout.keys()) {
                let fault = Error::new(ErrorKind::Duplicate, "another entry has the same keys");
                self.report(&parent.child(plan, position), fault);
            }
        }
        for unique in table.def.unique.iter().filter(|_| entries.len() > 1) {
            self.unique(parent, plan, entries, table, unique);
        }
        for (position, entry) in entries.iter().enumerate() {
            let (at, checkpoint) = (parent.child(plan, position), self.tree.checkpoint());
            self.node(&at, table, Some(entry));
            // The frames around this one have lower numbers, so those stay if this one does.
            if let Some(id) = at.known_id() {
                self.tree.forget_since(&checkpoint, id);
            }
        }
    }

    fn unique(
        &mut self,
        parent: &Frame<'_>,
        plan: &MemberPlan,
        entries: &'a dyn Entries,
        table: &'static Table,
        unique: &str,
    ) {
        let routes: Option<SmallVec<[_; 2]>> = unique
            .split_ascii_whitespace()
            .map(|path| route(table, path))
            .collect();
        let Some(routes) = routes else {
            let reason = format!("unique \"{unique}\" names a leaf that the list does not have");
            return self.report(parent, Error::new(ErrorKind::Constraint, reason));
        };
        if self.refuses_state
            && routes
                .iter()
                .flatten()
                .any(|step| step.member.starts_state())
        {
            return;
        }
        let values = |position| -> Option<SmallVec<[Value<'a>; 2]>> {
            let at = parent.child(plan, position);
            routes
                .iter()
                .map(|route| self.value_in_use(&at, entries.entry(position), route))
                .collect()
        };
        for (position, earlier) in repeats(entries.len(), values) {
            let other = self.ask(&parent.child(plan, earlier), |tree, id| {
                Ok(tree.describe(id))
            });
            let reason = format!(
                "unique \"{unique}\" has the same values in {}",
                other.unwrap_or_default()
            );
            let entry = parent.child(plan, position);
            let leaves = routes.iter().filter_map(|route| {
                self.ask(&entry, |tree, id| {
                    Ok(follow(tree, id, route)?.map(|leaf| tree.path_of(leaf)))
                })?
            });
            let fault = Error::not_unique(reason, leaves.collect());
            self.report(&entry, fault);
        }
    }

    /// The value of the leaf at the end of `route`, or its default if that is in use.
    fn value_in_use(
        &mut self,
        at: &Frame<'_>,
        entry: &'a dyn Node,
        route: &Route,
    ) -> Option<Value<'a>> {
        let mut node = entry;
        for step in route {
            match step.member.content(node) {
                Some(Content::Container(inner)) => node = inner,
                Some(Content::Leaf(scalar)) => return Some(scalar.value),
                _ => break,
            }
        }
        route.last().filter(|leaf| leaf.is_implied())?;
        self.ask(at, |tree, id| {
            let leaf = follow(tree, id, route)?;
            Ok(leaf.and_then(|id| Some(tree.scalar(id)?.value.clone())))
        })?
    }
}

type Route = SmallVec<[&'static MemberPlan; 2]>;

/// The leaf at the end of `route` from the entry `id`.
fn follow(tree: &mut Tree<'_>, mut id: Id, route: &Route) -> Result<Option<Id>> {
    for step in route {
        match tree.instances(id, step.index)?.next() {
            Some(child) => id = child,
            None => return Ok(None),
        }
    }
    Ok(Some(id))
}

fn route(table: &'static Table, path: &str) -> Option<Route> {
    let mut table = Some(table);
    let step = |name| {
        let plan = &table?.plan().members[table?.layout().labels.find_text(name)?];
        table = plan.member.table();
        Some(plan)
    };
    path.split('/').map(step).collect()
}

/// Each position whose key an earlier one has, with that earlier position.
fn repeats<K: Hash + Eq>(
    count: usize,
    mut key_at: impl FnMut(usize) -> Option<K>,
) -> Vec<(usize, usize)> {
    let mut repeats = Vec::new();
    let keys = (0..count)
        .filter(|_| count > 1)
        .filter_map(|at| Some((key_at(at)?, at)));
    if count <= FEW {
        let mut seen = SmallVec::<[(K, usize); FEW]>::new();
        for (key, at) in keys {
            match seen.iter().find(|earlier| earlier.0 == key) {
                Some(earlier) => repeats.push((at, earlier.1)),
                None => seen.push((key, at)),
            }
        }
        return repeats;
    }
    let mut seen = HashMap::with_capacity(count);
    for (key, at) in keys {
        let earlier = *seen.entry(key).or_insert(at);
        if earlier != at {
            repeats.push((at, earlier));
        }
    }
    repeats
}
