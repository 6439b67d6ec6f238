//! Visits each node of a tree that can be at fault.

use std::cell::{Cell, LazyCell};

use crate::model::schema::{Shape, Table};
use crate::model::tree::Mounted;
use crate::model::tree::{Node, Ref};
use crate::xpath::ROOT;
use crate::xpath::{Chosen, Id, MemberPlan, Rule, Tree, Verdict, chosen_cases, is_in_effect};
use crate::{Error, ErrorKind, Result};

/// Where the walk is. Most nodes never need a number in the accessible tree, so it is made late.
pub(super) struct Frame<'f> {
    /// The parent, the member's index and the position among its instances.
    within: Option<(&'f Frame<'f>, usize, usize)>,
    id: Cell<Option<Id>>,
    pub(super) state: bool,
}

impl<'f> Frame<'f> {
    pub(super) fn top(id: Id, state: bool) -> Frame<'f> {
        Frame {
            within: None,
            id: Cell::new(Some(id)),
            state,
        }
    }

    pub(super) fn child(&'f self, plan: &MemberPlan, position: usize) -> Frame<'f> {
        Frame {
            within: Some((self, plan.index, position)),
            id: Cell::new(None),
            state: self.state || plan.member.starts_state(),
        }
    }

    pub(super) fn known_id(&self) -> Option<Id> {
        self.id.get()
    }

    #[inline]
    pub(super) fn id(&self, tree: &mut Tree<'_>) -> Result<Id> {
        self.id.get().map_or_else(|| self.find_id(tree), Ok)
    }

    fn find_id(&self, tree: &mut Tree<'_>) -> Result<Id> {
        if let Some((parent, index, position)) = self.within {
            let parent = parent.id(tree)?;
            self.id.set(tree.instances(parent, index)?.nth(position));
        }
        let circular = || Error::new(ErrorKind::Constraint, "`when` rules depend on each other");
        self.id.get().ok_or_else(circular)
    }
}

pub(super) struct Walk<'a> {
    pub(super) tree: Tree<'a>,
    pub(super) faults: Vec<Error>,
    pub(super) refuses_state: bool,
}

const UNTYPED: &str = "is not in the schema, or does not fit it";

/// Whether `fault` is about a node that a lenient read kept raw.
pub(crate) fn is_about_raw_node(fault: &Error) -> bool {
    fault.kind() == ErrorKind::UnknownNode && fault.reason().ends_with(UNTYPED)
}

pub(super) fn state_data() -> Error {
    Error::new(
        ErrorKind::UnknownNode,
        "state data is not allowed in configuration",
    )
}

impl<'a> Walk<'a> {
    #[cold]
    pub(super) fn report(&mut self, at: &Frame<'_>, fault: Error) {
        let fault = match (at.id(&mut self.tree), at.within) {
            (Ok(id), _) => fault.under(&self.tree.describe(id)),
            (Err(_), Some((parent, ..))) => return self.report(parent, fault),
            (Err(_), None) => fault,
        };
        self.faults.push(fault);
    }

    /// Reports a fault of a member as a whole.
    #[cold]
    pub(super) fn report_member(
        &mut self,
        parent: &Frame<'_>,
        table: &'static Table,
        plan: &MemberPlan,
        fault: Error,
    ) {
        let label = &table.layout().labels.list[plan.index].text;
        self.report(parent, fault.under(label).under("/"));
    }

    /// Asks the accessible tree about a node. If that fails, it is a fault of the node.
    pub(super) fn ask<T>(
        &mut self,
        at: &Frame<'_>,
        question: impl FnOnce(&mut Tree<'a>, Id) -> Result<T>,
    ) -> Option<T> {
        let answer = at
            .id(&mut self.tree)
            .and_then(|id| question(&mut self.tree, id));
        answer.map_err(|fault| self.report(at, fault)).ok()
    }

    /// Checks a struct. With no `node`, it is an absent non-presence container.
    pub(super) fn node(
        &mut self,
        at: &Frame<'_>,
        table: &'static Table,
        node: Option<&'a dyn Node>,
    ) {
        let (plan, mut occupied) = (table.plan(), 0);
        if !plan.musts.is_empty() {
            self.musts(at, &plan.musts);
        }
        if let Some(node) = node {
            let own = node.occupied();
            occupied = plan.layout.members_in(own.fields);
            if own.extra.is_allocated() {
                self.extra(at, table, node);
            }
        }
        let skipped = if self.refuses_state { plan.state } else { 0 };
        if let (Some(node), true) = (node, self.refuses_state) {
            for member in plan
                .layout
                .indexes(occupied & skipped)
                .map(|index| &plan.members[index])
            {
                if member.member.starts_state() && member.member.content(node).is_some() {
                    self.report_member(at, table, member, state_data());
                }
            }
        }
        let chosen = LazyCell::new(|| chosen_cases(table, node));
        for index in plan
            .layout
            .indexes((occupied & plan.checked | plan.checked_if_absent) & !skipped)
        {
            let member = &plan.members[index];
            if self.refuses_state && member.member.starts_state() {
                continue;
            }
            let route = &member.member.route;
            if let Some(node) = node
                && let Some(field) = &member.member.get(node)
                && member.member.is_there(field)
            {
                self.present(at, table, node, member, field);
            } else if member.checks_absence && (route.is_empty() || is_in_effect(route, &chosen)) {
                self.absent(at, table, member);
            }
        }
        if !plan.mandatory_choices.is_empty() {
            self.choices(at, table, &chosen);
        }
    }

    /// What a lenient read kept raw is not valid. Mounted data is judged only by a declared set.
    fn extra(&mut self, at: &Frame<'_>, table: &Table, node: &'a dyn Node) {
        let extra = node.extra();
        if extra.nodes().is_empty() && table.def.mount_point.is_none() {
            return;
        }
        match (table.def.mount_point, extra.declared_mounted()) {
            (Some(_), None) => return,
            (_, Some(mounted)) => self.mounted(at, mounted),
            (None, None) => {}
        }
        for raw in extra.nodes() {
            let reason = format!("\"{}\" {UNTYPED}", raw.name());
            let step = format!("/{:.200}", raw.name().to_string());
            let error = Error::new(ErrorKind::UnknownNode, reason).under(&step);
            self.report(at, error.with_help(raw.help(node)));
        }
    }

    #[cold]
    fn mounted(&mut self, at: &Frame<'_>, mounted: &'a Mounted) {
        let Some(tree) = self.ask(at, |tree, id| Ok(tree.jail(id, mounted))) else {
            return;
        };
        let mut walk = Walk {
            tree,
            faults: Vec::new(),
            refuses_state: self.refuses_state,
        };
        walk.node(
            &Frame::top(ROOT, at.state),
            mounted.mount.top(),
            Some(&*mounted.top),
        );
        for fault in walk.faults {
            let is_of_top = fault.path() == "/";
            self.report(
                at,
                if is_of_top {
                    fault.with_path(|_| String::new())
                } else {
                    fault
                },
            );
        }
    }

    #[inline]
    fn conditions(&mut self, parent: &Frame<'_>, plan: &'static MemberPlan) -> Verdict {
        if plan.conditions.is_empty() {
            return Verdict::True;
        }
        self.ask(parent, |tree, id| tree.conditions(id, plan))
            .unwrap_or(Verdict::Unknown)
    }

    fn present(
        &mut self,
        parent: &Frame<'_>,
        table: &'static Table,
        node: &'a dyn Node,
        plan: &'static MemberPlan,
        field: &Ref<'a>,
    ) {
        if let Verdict::False(condition) = self.conditions(parent, plan) {
            let reason = format!(
                "it exists although its `when` is false: {}",
                one_line(condition)
            );
            let fault = Error::new(ErrorKind::Constraint, reason).with_tag("unknown-element");
            return self.report_member(parent, table, plan, fault);
        }
        match (field, plan.member.table()) {
            (Ref::Leaf(scalar), _) if plan.checks_values => {
                let has_target = plan.has_near_target(table, node, &scalar.value);
                self.value(&parent.child(plan, 0), plan, scalar, has_target);
            }
            (Ref::LeafList(values), _) => {
                self.count(parent, table, plan, values.len());
                self.leaf_list(parent, plan, *values);
            }
            (Ref::Node(inner) | Ref::Implied(inner), Some(table)) => {
                self.node(&parent.child(plan, 0), table, *inner)
            }
            (Ref::List(entries), _) => {
                self.count(parent, table, plan, entries.len());
                self.list(parent, plan, *entries);
            }
            (Ref::Any(_), _) => self.musts(&parent.child(plan, 0), &plan.musts),
            _ => {}
        }
    }

    fn absent(&mut self, parent: &Frame<'_>, table: &'static Table, plan: &'static MemberPlan) {
        if self.conditions(parent, plan) != Verdict::True {
            return;
        }
        match plan.member.shape {
            Shape::Container(inner) => self.node(&parent.child(plan, 0), inner, None),
            Shape::Leaf(_) | Shape::Any if plan.is_mandatory() => {
                let fault = Error::new(ErrorKind::Missing, "the mandatory node is absent");
                self.report_member(parent, table, plan, fault);
            }
            _ if plan.is_mandatory() => self.count(parent, table, plan, 0),
            _ => {
                for (position, default) in plan.defaults().iter().enumerate() {
                    self.value(
                        &parent.child(plan, position),
                        plan,
                        &default.to_ref(),
                        false,
                    );
                }
            }
        }
    }

    fn choices(&mut self, at: &Frame<'_>, table: &'static Table, chosen: &Chosen) {
        for choice in &table.plan().mandatory_choices {
            let site = &table.layout().choices[choice.site];
            if chosen[choice.site].is_some()
                || (self.refuses_state && choice.state)
                || !is_in_effect(&site.route, chosen)
            {
                continue;
            }
            let verdict = self.ask(at, |tree, id| {
                tree.evaluate_conditions(id, &choice.conditions, choice.state, None)
            });
            if verdict == Some(Verdict::True) {
                self.report(at, Error::no_case(site.field.name));
            }
        }
    }

    pub(super) fn musts(&mut self, at: &Frame<'_>, rules: &'static [Rule]) {
        for Rule { must, program } in rules {
            if self.ask(at, |tree, id| tree.holds(program, id)) == Some(Some(false)) {
                let reason = format!("a `must` is false: {}", one_line(program.text()));
                let fault = Error::new(ErrorKind::Constraint, reason)
                    .with_app_tag(must.app_tag.or(Some("must-violation")))
                    .with_message(must.message);
                self.report(at, fault);
            }
        }
    }
}

/// An expression for a message, without the line breaks and indentation of its module.
pub(crate) fn one_line(expression: &str) -> String {
    expression
        .lines()
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(" ")
}
