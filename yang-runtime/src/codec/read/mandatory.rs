//! Checks that a node which was read has what it must have.

use super::seen::Seen;
use super::{At, Reader};
use crate::codec::Source;
use crate::model::schema::{Branch, Content, Field, Labels, Layout, Member, Shape};
use crate::model::tree::Node;
use crate::{Error, ErrorKind, Result, WarningKind};

/// Whether the bits in `seen` alone show that [`Reader::require`] would find nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_settled(layout: &Layout, seen: &Seen, at: &At<'_>) -> bool {
    let masks = &layout.masks;
    let needed = if at.in_message {
        masks.demanded
    } else {
        masks.plain
    };
    masks.is_complete
        && needed & !seen.first == 0
        && !(at.in_config && masks.leaf_lists & seen.first != 0)
        && !(at.in_message && layout.has_quotas)
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// Checks a node whose last child was read.
    #[inline(never)]
    pub(super) fn require(
        &mut self,
        layout: &Layout,
        node: &dyn Node,
        labels: &Labels,
        seen: &Seen,
        at: &At<'j>,
    ) -> Result<()> {
        for &index in layout.leaf_lists.iter().filter(|_| at.in_config) {
            let member = &layout.members[index];
            if seen.contains(index) && !member.starts_state() {
                self.require_distinct(node, member, &labels.list[index])?;
            }
        }
        if self.partial {
            return Ok(());
        }
        let is_absent =
            |&&index: &&usize| !seen.contains(index) && layout.members[index].get(node).is_some();
        for &index in layout.plain.iter().filter(is_absent) {
            self.refuse_absence(layout, index)?;
        }
        let may_lack =
            || layout.has_quotas || !layout.demanded.iter().all(|&index| seen.contains(index));
        if at.in_message && may_lack() {
            self.require_of_message(node, seen, at.depth)?;
        }
        Ok(())
    }

    /// Refuses a node that lacks the leaf at `index`, without which it cannot exist.
    #[cold]
    fn refuse_absence(&mut self, layout: &Layout, index: usize) -> Result<()> {
        if index < layout.key_count {
            return Err(missing("key", layout, index));
        }
        let error = missing("mandatory leaf", layout, index);
        match self.options.seeks_faults {
            true => self.tolerate(WarningKind::Missing, error),
            false => Err(error),
        }
    }

    /// Checks the mandatory nodes that no `when` or feature can excuse. The rest is for `validate`.
    #[inline(never)]
    fn require_of_message(&mut self, node: &dyn Node, seen: &Seen, depth: usize) -> Result<()> {
        let layout = node.table().layout();
        let is_chosen = |site: usize, case: Option<usize>| {
            let is_inside = |branch: &Branch| {
                branch.site == site && case.is_none_or(|case| branch.case_index == case)
            };
            let mut members = layout.members.iter().enumerate();
            members
                .any(|(index, member)| seen.contains(index) && member.route.iter().any(is_inside))
        };
        let applies = |field: &Field, route: &[Branch]| {
            field.rules.when.is_empty()
                && !field.rules.if_feature
                && route
                    .last()
                    .is_none_or(|branch| is_chosen(branch.site, Some(branch.case_index)))
        };
        for (site, choice) in layout.choices.iter().enumerate() {
            if choice.field.rules.mandatory
                && applies(choice.field, &choice.route)
                && !is_chosen(site, None)
            {
                self.tolerate(WarningKind::Missing, Error::no_case(choice.field.name))?;
            }
        }
        for (index, member) in layout.members.iter().enumerate() {
            let rules = member.field.rules;
            let is_lacking = match member.shape {
                Shape::Container(_) => !seen.contains(index) && !rules.presence,
                Shape::List(_) | Shape::LeafList(_) => {
                    rules.min_elements > 0 && count(member, node) < rules.min_elements
                }
                Shape::Leaf(_) | Shape::Any => {
                    !seen.contains(index) && (rules.mandatory || rules.plain)
                }
            };
            if is_lacking && applies(member.field, &member.route) {
                self.report_lack(layout, index, depth)?;
            }
        }
        Ok(())
    }

    fn report_lack(&mut self, layout: &Layout, index: usize, depth: usize) -> Result<()> {
        let member = &layout.members[index];
        let step = || layout.labels.list[index].step();
        let error = match member.shape {
            // A hand-written container can hold itself.
            Shape::Container(_) if depth >= self.options.max_depth => return Ok(()),
            Shape::Container(table) => {
                let (warned, nothing) = (self.warnings.len(), Seen::default());
                let outcome = self.require_of_message(table.empty(), &nothing, depth + 1);
                self.prefix_warnings(warned, step);
                return outcome.map_err(|error| error.under(&step()));
            }
            Shape::List(_) | Shape::LeafList(_) => {
                let reason = format!(
                    "there must be at least {} entries",
                    member.field.rules.min_elements
                );
                let error = Error::new(ErrorKind::Missing, reason).with_tag("operation-failed");
                error.with_app_tag(Some("too-few-elements")).under(&step())
            }
            Shape::Leaf(_) | Shape::Any => missing("mandatory node", layout, index),
        };
        self.tolerate(WarningKind::Missing, error)
    }
}

fn count(member: &Member, node: &dyn Node) -> u64 {
    match member.content(node) {
        Some(Content::List(entries)) => entries.len() as u64,
        Some(Content::LeafList(values)) => values.len() as u64,
        _ => 0,
    }
}

/// Whether `error` says that `node` itself lacks a key or another plain leaf.
#[cold]
pub(super) fn is_own_lack(error: &Error, node: &dyn Node) -> bool {
    let layout = node.table().layout();
    let is_it = |&index: &usize| error.path().get(1..) == Some(&layout.labels.list[index].text);
    error.kind() == ErrorKind::Missing && layout.plain.iter().any(is_it)
}

pub(super) fn missing(what: &str, layout: &Layout, index: usize) -> Error {
    let name = &layout.labels.list[index].text;
    Error::new(ErrorKind::Missing, format!("the {what} {name} is absent"))
        .under(&format!("/{name}"))
}
