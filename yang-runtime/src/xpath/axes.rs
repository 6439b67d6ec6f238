//! The nodes that lie in each direction from a node.

use std::ops::Range;

use yang_syntax::xpath::Axis;

use super::nodes::Ids;
use super::slots::Slot;
use super::term::{Step, Test};
use super::tree::{Data, SiblingOrder};
use super::typed::{annotation_name, text_of};
use super::{Env, Hidden, Id, ROOT, Tree};
use crate::Result;
use crate::model::schema::Table;

impl Tree<'_> {
    /// Appends the nodes of `axis` that pass `test`, nearest first.
    pub(super) fn axis(
        &mut self,
        env: &Env,
        from: Id,
        axis: Axis,
        test: &Test,
        out: &mut Ids,
    ) -> Result<()> {
        let start = out.len();
        self.uncertain |= self.leaves_excerpt(from, axis);
        let ancestors = std::iter::successors(self.parent(from), |&id| self.parent(id));
        match axis {
            Axis::Child => self.children(env, from, test, out)?,
            Axis::Itself => out.push(from),
            Axis::Parent => out.extend(self.parent(from)),
            Axis::Ancestor => out.extend(ancestors),
            Axis::AncestorOrSelf => out.extend([from].into_iter().chain(ancestors)),
            Axis::Descendant => self.descendants(env, from, out)?,
            Axis::DescendantOrSelf => {
                out.push(from);
                self.descendants(env, from, out)?;
            }
            Axis::FollowingSibling => out.extend(self.siblings(env, from, test, true)?),
            Axis::PrecedingSibling => out.extend(self.siblings(env, from, test, false)?),
            Axis::Following => self.beyond(env, from, true, out)?,
            Axis::Preceding => self.beyond(env, from, false, out)?,
            Axis::Attribute => out.extend(self.attributes(from)),
            // Prefixes are an accident of one encoding, and no part of the data.
            Axis::Namespace => {}
        }
        self.spend(1 + out.len() - start)?;
        if !matches!(test, Test::Node) {
            let mut kept = start;
            for at in start..out.len() {
                if self.passes(out[at], test, axis) {
                    out[kept] = out[at];
                    kept += 1;
                }
            }
            out.truncate(kept);
        }
        Ok(())
    }

    /// Where `step` leads if it is `..`, or names the one child of its name. Nearly all steps do.
    #[inline]
    pub(super) fn plain_step(
        &mut self,
        env: &Env,
        from: Id,
        step: &Step,
    ) -> Result<Option<Range<Id>>> {
        let ids = match (step.axis, &step.test, self.table(from)) {
            (Axis::Parent, Test::Node, _) => {
                self.uncertain |= self.leaves_excerpt(from, Axis::Parent);
                self.parent(from).map_or(0..0, |id| id..id + 1)
            }
            (Axis::Child, _, Some(table)) if self.grafts_of(from).next().is_none() => {
                let Some(index) = step.only_member(table) else {
                    return Ok(None);
                };
                self.visible_instances(env, from, index)?
            }
            _ => return Ok(None),
        };
        self.spend(1 + ids.len())?;
        Ok(Some(ids))
    }

    /// Whether the tree is one inner node, and `axis` can lead out of it.
    #[inline]
    fn leaves_excerpt(&self, from: Id, axis: Axis) -> bool {
        self.is_excerpt
            && match axis {
                Axis::Parent | Axis::FollowingSibling | Axis::PrecedingSibling => {
                    self.items[from].parent == ROOT
                }
                Axis::Ancestor | Axis::AncestorOrSelf | Axis::Following | Axis::Preceding => true,
                _ => false,
            }
    }

    fn passes(&self, id: Id, test: &Test, axis: Axis) -> bool {
        let item = &self.items[id];
        match (test, &item.data, item.name) {
            (Test::Node, ..) | (Test::Text, Data::Text, _) => true,
            (_, Data::Attribute(annotation), _) if axis == Axis::Attribute => {
                let (module, name) = annotation_name(annotation);
                test.takes(module, name)
            }
            (_, _, Some((module, name))) => test.takes(module.name, name),
            _ => false,
        }
    }

    /// Appends the children, or at least those that can pass `test`.
    fn children(&mut self, env: &Env, parent: Id, test: &Test, out: &mut Ids) -> Result<()> {
        let first_graft = self.grafts_of(parent).next();
        match (&self.items[parent].data, test) {
            (&Data::Struct(table, _), _) => {
                let labels = &table.layout().labels;
                let mut visit = |index: usize| {
                    let label = &labels.list[index];
                    let is_replaced = first_graft.and_then(|id| self.items[id].name).is_some_and(
                        |(module, name)| name == label.name && module.is(label.module),
                    );
                    if !is_replaced
                        && (matches!(test, Test::Node) || test.takes(label.module.name, label.name))
                    {
                        out.extend(self.visible_instances(env, parent, index)?);
                    }
                    Ok::<(), crate::Error>(())
                };
                match test {
                    Test::Named {
                        name: Some(name), ..
                    } => labels.named(name).try_for_each(visit)?,
                    _ => (0..labels.list.len()).try_for_each(&mut visit)?,
                }
            }
            (Data::Leaf(scalar, _), Test::Node | Test::Text) if !text_of(scalar).is_empty() => {
                out.extend(self.cached(parent, SiblingOrder::Text, |tree| {
                    tree.add(parent, SiblingOrder::Text, 0, Data::Text);
                }));
            }
            _ => {}
        }
        let before_grafts = out.len();
        if first_graft.is_some() {
            out.extend(self.grafts_of(parent));
        }
        if matches!(self.items[parent].data, Data::Outside) {
            // A name that matches a graft has its full answer. Any other step may match stored data
            // that is not available.
            let is_meant =
                |&id: &Id| self.passes(id, test, Axis::Child) && !self.stands_for_a_list(id);
            let is_answered = matches!(test, Test::Named { name: Some(_), .. })
                && out[before_grafts..].iter().any(is_meant);
            self.uncertain |= !is_answered;
        }
        Ok(())
    }

    /// Whether `id` is the one known entry of a list around a message.
    pub(super) fn stands_for_a_list(&self, id: Id) -> bool {
        self.grafts_of(id).any(|key| self.scalar(key).is_some())
    }

    pub(super) fn visible_instances(
        &mut self,
        env: &Env,
        parent: Id,
        index: usize,
    ) -> Result<Range<Id>> {
        let Some(plan) = self.table(parent).map(|table| &table.plan().members[index]) else {
            return Ok(0..0);
        };
        let instead = match env.hidden {
            _ if plan.member.starts_state() && !env.sees_state => return Ok(0..0),
            Hidden::Replaced {
                parent: of,
                index: at,
                dummy,
            } if (of, at) == (parent, index) => dummy..dummy + 1,
            Hidden::Removed {
                parent: of,
                condition,
            } if of == parent && plan.conditions.contains(condition) => 0..0,
            _ => return self.instances(parent, index),
        };
        self.met_hidden = true;
        Ok(instead)
    }

    fn cached(
        &mut self,
        parent: Id,
        order: SiblingOrder,
        add: impl FnOnce(&mut Self),
    ) -> Range<Id> {
        if let Some(slot) = self.slots.get(parent, order) {
            return slot.ids.clone();
        }
        let first = self.items.len();
        add(self);
        let ids = first..self.items.len();
        self.remember(
            parent,
            order,
            Slot {
                ids: ids.clone(),
                uncertain: false,
            },
        );
        ids
    }

    /// A node's annotations.
    fn attributes(&mut self, id: Id) -> Range<Id> {
        let item = &self.items[id];
        let annotations = match (&item.data, &self.items[item.parent].data, item.order) {
            (&Data::Struct(_, node), ..) => node.map(|node| node.extra().annotations()),
            (_, &Data::Struct(table, Some(node)), SiblingOrder::Member(index)) => {
                let layout = table.layout();
                let label = &layout.labels.list[index as usize].text;
                let holder = layout.members[index as usize].holder(node);
                holder.map(|holder| holder.extra().annotations_at(label, item.position))
            }
            _ => None,
        };
        let Some(annotations) = annotations.filter(|all| !all.is_empty()) else {
            return 0..0;
        };
        self.cached(id, SiblingOrder::Attribute, |tree| {
            for annotation in annotations {
                tree.add(id, SiblingOrder::Attribute, 0, Data::Attribute(annotation));
            }
        })
    }

    pub(super) fn descendants(&mut self, env: &Env, from: Id, out: &mut Ids) -> Result<()> {
        let mut children = Ids::new();
        self.children(env, from, &Test::Node, &mut children)?;
        for child in children {
            out.push(child);
            self.descendants(env, child, out)?;
        }
        Ok(())
    }

    /// The siblings on one side, nearest first.
    fn siblings(&mut self, env: &Env, from: Id, test: &Test, after: bool) -> Result<Ids> {
        let mut siblings = Ids::new();
        if let Some(parent) = self
            .parent(from)
            .filter(|_| self.items[from].order != SiblingOrder::Attribute)
        {
            self.children(env, parent, test, &mut siblings)?;
        }
        self.spend(siblings.len())?;
        siblings.retain(|&mut id| id != from && self.document_order(id, from).is_gt() == after);
        if !after {
            siblings.reverse();
        }
        Ok(siblings)
    }

    /// The `following` or `preceding` axis.
    fn beyond(&mut self, env: &Env, mut from: Id, after: bool, out: &mut Ids) -> Result<()> {
        while let Some(parent) = self.parent(from) {
            if after && self.items[from].order == SiblingOrder::Attribute {
                self.descendants(env, parent, out)?;
            }
            for sibling in self.siblings(env, from, &Test::Node, after)? {
                let start = out.len();
                out.push(sibling);
                self.descendants(env, sibling, out)?;
                if !after {
                    out[start..].reverse();
                }
            }
            from = parent;
        }
        Ok(())
    }
}

impl Step {
    /// The index of the member of `table` that this names, if it names exactly one.
    #[inline]
    pub(super) fn only_member(&self, table: &'static Table) -> Option<usize> {
        let search = || {
            let Test::Named {
                name: Some(name), ..
            } = &self.test
            else {
                return None;
            };
            let labels = &table.layout().labels;
            let mut named = labels
                .named(name)
                .filter(|&index| self.test.takes(labels.list[index].module.name, name));
            named
                .next()
                .filter(|_| named.next().is_none() && table.def.mount_point.is_none())
        };
        match *self.first_member.get_or_init(|| (table, search())) {
            (known, index) if std::ptr::eq(known, table) => index,
            _ => search(),
        }
    }
}

impl Test {
    pub(super) fn takes(&self, module: &str, local: &str) -> bool {
        let Test::Named { modules, name } = self else {
            return false;
        };
        name.as_deref().is_none_or(|name| name == local)
            && (modules.is_empty() || modules.iter().any(|one| &**one == module))
    }
}
