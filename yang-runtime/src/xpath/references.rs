//! Follows leafrefs and instance-identifiers.

use super::nodes::{Ids, Nodes};
use super::{Data, Focus, Id, ROOT, Tree, fault};
use crate::Result;
use crate::model::path::{Instance, Path, PathStep};
use crate::model::schema::Content;
use crate::model::value::Value;

impl Tree<'_> {
    /// What `deref()` gives for a node.
    pub(super) fn targets(&mut self, id: Id) -> Result<Nodes> {
        let none = Nodes::Own(Ids::new());
        let Data::Leaf(scalar, Some(plan)) = &self.items[id].data else {
            return Ok(none);
        };
        if let Some(program) = plan.leafref(scalar.member) {
            let env = self.env(program.prefixes(), id);
            return self.nodes(&env, Focus::on(id), program.term().map_err(fault)?);
        }
        let Value::Path(path) = scalar.value.clone() else {
            return Ok(none);
        };
        Ok(self
            .node_at(&path, self.items[id].state)?
            .map_or(none, Nodes::one))
    }

    /// Whether the node that an instance-identifier at `from` names exists. `None` if that
    /// depends on data that is not available.
    pub(crate) fn exists(&mut self, path: &Path, from: Id) -> Result<Option<bool>> {
        let (found, seen) = self.watched(|tree| tree.node_at(path, tree.items[from].state));
        let exists = found?.is_some();
        Ok((exists || !seen.uncertain).then_some(exists))
    }

    fn node_at(&mut self, path: &Path, sees_state: bool) -> Result<Option<Id>> {
        let mut at = ROOT;
        self.uncertain |= self.is_excerpt;
        for step in path.steps() {
            match self.child_at(at, step, sees_state)? {
                Some(child) => at = child,
                None => return Ok(None),
            }
        }
        Ok(Some(at))
    }

    pub(super) fn child_at(
        &mut self,
        parent: Id,
        step: &PathStep,
        sees_state: bool,
    ) -> Result<Option<Id>> {
        self.spend(1)?;
        if let Some(graft) = step
            .module()
            .and_then(|module| self.graft_named(parent, module, step.name()))
        {
            self.uncertain |= self.stands_for_a_list(graft);
            return Ok(Some(graft));
        }
        let Data::Struct(table, node) = self.items[parent].data else {
            // What is inside anydata is not available either.
            self.uncertain |= self.scalar(parent).is_none();
            return Ok(None);
        };
        let Some(bound) = step
            .bind(table, &self.scope)
            .ok()
            .filter(|bound| sees_state || !table.plan().members[bound.index].member.starts_state())
        else {
            return Ok(None);
        };
        let mut ids = self.instances(parent, bound.index)?;
        Ok(match bound.instance {
            Instance::Whole => ids.next(),
            Instance::Position(index) => ids.nth(index),
            Instance::Keys(keys) => {
                let Some(Content::List(entries)) = node.and_then(|node| bound.member.content(node))
                else {
                    return Ok(None);
                };
                let keys: Vec<_> = keys.into_iter().map(|key| key.value).collect();
                entries.position(&keys).and_then(|index| ids.nth(index))
            }
            Instance::Value(_) if ids.is_empty() => None,
            Instance::Value(sought) => {
                let items = &self.items;
                self.kept_results += usize::from(!self.entries.contains_key(&ids.start));
                let by_value = self.entries.entry(ids.start).or_insert_with(|| {
                    let value = |id: Id| match &items[id].data {
                        Data::Leaf(scalar, _) => Some((scalar.value.clone(), id)),
                        _ => None,
                    };
                    ids.rev().filter_map(value).collect()
                });
                by_value.get(&sought.value).copied()
            }
        })
    }
}
