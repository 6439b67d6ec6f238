//! Fills in or trims the defaults of a tree (RFC 6243).

use super::Extent;
use crate::model::schema::Content;
use crate::model::tree::{Body, Mut, Node, Root, copy_into};
use crate::xpath::ROOT;
use crate::xpath::{Data, Id, MemberPlan, Tree, Verdict, is_default_case};
use crate::{Defaults, Result, WriteOptions};

impl WriteOptions {
    /// Fills in or trims defaults, in a copy of the tree. The content of anydata stays as it is.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Defaults, Standalone, WriteOptions};
    ///
    /// let (fan, mut out) = (Fan { duty: Some(50), ..Fan::new(1) }, Vec::new());
    /// fan.encode_alone(&mut out, &WriteOptions::json().defaults(Defaults::Trim))?;
    /// assert_eq!(out, br#"{"acme:fan":[{"id":1}]}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn defaults(mut self, defaults: Defaults) -> Self {
        self.defaults = (defaults != Defaults::Explicit).then_some((defaults, with_defaults));
        self
    }
}

/// A copy of `document` with its defaults as `mode` wants them, or `None` if it will do as it is.
#[inline]
pub(crate) fn with_defaults(document: &dyn Root, mode: Defaults) -> Result<Option<Box<dyn Root>>> {
    match mode {
        Defaults::Explicit => Ok(None),
        // Each document in a frame is adjusted as it is written.
        _ if document.frame().is_some() => Ok(None),
        _ => adjusted_copy(document, mode),
    }
}

fn adjusted_copy(document: &dyn Root, mode: Defaults) -> Result<Option<Box<dyn Root>>> {
    let Body::Node(original) = document.root_body() else {
        return Ok(None);
    };
    let root = document.root_table();
    let mut copy = root.blank();
    let variant = root
        .bodies
        .iter()
        .position(|body| std::ptr::eq(body.get(), original.table()));
    copy.select_body(variant.unwrap_or_default());
    let Some(body) = copy.root_body_mut() else {
        return Ok(None);
    };
    copy_into(original, body);
    if mode == Defaults::Trim {
        trim_defaults(body);
        return Ok(Some(copy));
    }
    let extent = if mode == Defaults::ReportAllConfig {
        Extent::Configuration
    } else {
        Extent::All
    };
    // Conditions are judged on the original, which stays as it is meanwhile.
    let (tree, id) = Tree::around(document, None)?;
    Filler { tree, extent }.fill(id, body)?;
    Ok(Some(copy))
}

struct Filler<'a> {
    tree: Tree<'a>,
    extent: Extent,
}

impl Filler<'_> {
    fn fill(&mut self, id: Id, copy: &mut dyn Node) -> Result<()> {
        if let Data::Struct(_, Some(original)) = self.tree.item(id).data
            && let Some(mounted) = original.extra().declared_mounted()
        {
            let (tree, extent) = (self.tree.jail(id, mounted), self.extent);
            let top = &mut *copy.extra_mut().mounted_mut(mounted.mount).top;
            Filler { tree, extent }.fill(ROOT, top)?;
        }
        for plan in &copy.table().plan().members {
            let member = plan.member;
            if !plan.fills_absence && member.table().is_none() {
                continue;
            }
            let is_present = member.content(copy).is_some();
            let is_wanted = if is_present {
                member.table().is_some()
            } else {
                self.has_defaults(id, plan)?
            };
            if !is_wanted {
                continue;
            }
            for (position, child) in self.tree.instances(id, plan.index)?.enumerate() {
                if let Some(default) = self.tree.scalar(child) {
                    member.put(copy, default.borrowed());
                    continue;
                }
                match (member.select(copy), member.table()) {
                    (Mut::Node(slot), Some(table)) => {
                        self.fill(child, slot.get_or_insert(table))?
                    }
                    (Mut::List(entries), _) => self.fill(child, entries.entry_mut(position))?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Whether an absent member puts any default in use. One whose `when` cannot be judged does not.
    fn has_defaults(&mut self, parent: Id, plan: &'static MemberPlan) -> Result<bool> {
        if !plan.fills_absence
            || (self.extent == Extent::Configuration && plan.member.starts_state())
        {
            return Ok(false);
        }
        let Some(first) = self.tree.instances(parent, plan.index)?.next() else {
            return Ok(false);
        };
        if self.tree.conditions(parent, plan)? != Verdict::True {
            return Ok(false);
        }
        let Data::Struct(table, _) = self.tree.item(first).data else {
            return Ok(true);
        };
        for inner in &table.plan().members {
            if self.has_defaults(first, inner)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Removes each leaf and leaf-list that has its default, unless that would change a choice.
fn trim_defaults(node: &mut dyn Node) {
    if let Some(mount) = node.extra().declared_mounted().map(|mounted| mounted.mount) {
        trim_defaults(&mut *node.extra_mut().mounted_mut(mount).top);
    }
    for plan in &node.table().plan().members {
        let member = plan.member;
        let Some(content) = member.content(node) else {
            continue;
        };
        if is_default(plan, &content) {
            if cases_hold_without(plan, node) {
                member.remove(node);
            }
            continue;
        }
        match (member.select(node), member.table()) {
            (Mut::Node(slot), Some(table)) => trim_defaults(slot.get_or_insert(table)),
            (Mut::List(entries), _) => {
                (0..entries.len()).for_each(|at| trim_defaults(entries.entry_mut(at)))
            }
            _ => {}
        }
    }
}

/// Whether the member at `index` is there, and says no more than its absence would.
pub(crate) fn holds_only_defaults(node: &dyn Node, index: usize) -> bool {
    let plan = &node.full_table().plan().members[index];
    let content = plan.member.content(node);
    content.is_some_and(|content| is_default(plan, &content))
}

/// Whether `content` says no more than its absence would.
fn is_default(plan: &MemberPlan, content: &Content<'_>) -> bool {
    let rules = plan.member.field.rules;
    if !plan.fills_absence || rules.plain {
        return false;
    }
    let defaults = || plan.defaults().iter().map(|default| &default.value);
    match content {
        Content::Leaf(scalar) => defaults().any(|default| *default == scalar.value),
        Content::LeafList(values) if values.len() != plan.defaults().len() => false,
        Content::LeafList(values) if rules.ordered_by_user => defaults()
            .zip(values.iter())
            .all(|(default, own)| *default == own.value),
        Content::LeafList(values) => defaults().all(|default| {
            values.iter().filter(|own| own.value == *default).count()
                == defaults().filter(|other| *other == default).count()
        }),
        Content::Container(inner) => {
            let adds_nothing = |plan: &MemberPlan| {
                let content = plan.member.content(*inner);
                content.is_none_or(|content| {
                    plan.member.route.iter().all(is_default_case) && is_default(plan, &content)
                })
            };
            !inner.extra().stands_alone() && inner.table().plan().members.iter().all(adds_nothing)
        }
        _ => false,
    }
}

/// Whether the cases of a member would still be in effect if it were absent.
fn cases_hold_without(plan: &MemberPlan, node: &dyn Node) -> bool {
    let Some(needed) = plan
        .member
        .route
        .iter()
        .rfind(|branch| !is_default_case(branch))
    else {
        return true;
    };
    node.table().plan().members.iter().any(|other| {
        other.index != plan.index
            && other
                .member
                .route
                .iter()
                .any(|branch| branch.site == needed.site)
            && other.member.content(node).is_some()
    })
}
