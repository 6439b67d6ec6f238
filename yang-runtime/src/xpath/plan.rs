//! What there is to check in a struct, worked out once for each table.

use std::sync::OnceLock;

use super::{Program, Watchers};
use crate::model::schema::WhenEmpty;
use crate::model::schema::{
    Branch, Builtin, Field, Layout, Member, Module, Must, Shape, Table, When,
};
use crate::model::tree::{Node, Ref};
use crate::model::value::{Alternative, LeafType, Scalar, ValueRef};

pub(crate) struct Plan {
    pub(crate) layout: &'static Layout,
    /// At the indexes of the layout.
    pub(crate) members: Vec<MemberPlan>,
    /// A bit for each of the first 64 members that can be at fault, apart from being state data.
    pub(crate) checked: u64,
    /// Likewise for those whose absence has to be checked, and for those that are state data.
    pub(crate) checked_if_absent: u64,
    pub(crate) state: u64,
    pub(crate) musts: Vec<Rule>,
    pub(crate) mandatory_choices: Vec<MandatoryChoice>,
    pub(crate) when_empty: WhenEmpty,
    /// Only for a document's own struct.
    pub(super) watchers: OnceLock<Box<Watchers>>,
}

pub(crate) struct MemberPlan {
    pub(crate) index: usize,
    pub(crate) member: &'static Member,
    /// Those of its choices and cases, and then its own.
    pub(crate) conditions: Vec<Condition>,
    pub(crate) musts: Vec<Rule>,
    /// By the index of the type's alternative.
    leafrefs: Vec<Option<Program>>,
    /// The members that lead from its parent to the one leaf that it refers to, if its leafref is
    /// of that kind, as OpenConfig's keys are.
    near_target: OnceLock<Option<Box<[&'static Member]>>>,
    /// The Rust type holds more than the YANG type.
    pub(crate) checks_type: bool,
    /// Its absence can be a fault, or implies nodes that can be at fault.
    pub(crate) checks_absence: bool,
    /// A single value can be at fault.
    pub(crate) checks_values: bool,
    /// Its absence may put defaults in use.
    pub(crate) fills_absence: bool,
    /// A generated struct always has it, but a loaded message is made without it.
    may_be_unset: bool,
    defaults: OnceLock<Vec<Scalar<'static>>>,
}

/// A `must`.
pub(crate) struct Rule {
    pub(crate) must: &'static Must,
    pub(crate) program: Program,
}

/// A `when`.
pub(crate) struct Condition {
    pub(crate) program: Program,
    /// The context is the parent.
    pub(crate) on_parent: bool,
}

/// Whether both can come from one `uses`, `augment`, `choice` or `case`.
impl PartialEq for Condition {
    fn eq(&self, other: &Condition) -> bool {
        self.on_parent == other.on_parent && self.program.text() == other.program.text()
    }
}

pub(crate) struct MandatoryChoice {
    pub(crate) site: usize,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) state: bool,
}

impl Plan {
    pub(crate) fn new(table: &'static Table) -> Plan {
        let layout = table.layout();
        let members = layout.members.iter().enumerate();
        let members: Vec<_> = members
            .map(|(index, member)| MemberPlan::new(table, index, member))
            .collect();
        let sites = layout.choices.iter().enumerate();
        let mandatory_choices: Vec<_> = sites
            .filter(|(_, choice)| choice.field.rules.mandatory)
            .map(|(site, choice)| MandatoryChoice {
                site,
                conditions: conditions(table, &choice.route, choice.field, true),
                state: is_state(&choice.route, choice.field),
            })
            .collect();
        let musts = table
            .def
            .module
            .map_or_else(Vec::new, |module| rules(table.def.must, module));
        let bits = |test: fn(&MemberPlan) -> bool| {
            members
                .iter()
                .take(64)
                .map(|plan| u64::from(test(plan)) << plan.index)
                .sum()
        };
        Plan {
            layout,
            checked: bits(MemberPlan::is_checked),
            checked_if_absent: bits(|plan| plan.checks_absence),
            state: bits(|plan| plan.member.starts_state()),
            when_empty: WhenEmpty {
                can_be_invalid: !musts.is_empty()
                    || !mandatory_choices.is_empty()
                    || members.iter().any(|plan| plan.checks_absence),
                has_defaults: members.iter().any(|plan| plan.fills_absence),
            },
            members,
            musts,
            mandatory_choices,
            watchers: OnceLock::new(),
        }
    }
}

impl MemberPlan {
    fn new(table: &'static Table, index: usize, member: &'static Member) -> MemberPlan {
        let field = member.field;
        let mut plan = MemberPlan {
            index,
            member,
            conditions: conditions(table, &member.route, field, false),
            musts: rules(field.rules.must, field.module),
            leafrefs: leafrefs(member),
            near_target: OnceLock::new(),
            checks_type: member
                .leaf_type()
                .is_some_and(|ty| can_be_invalid(ty, table)),
            checks_absence: false,
            checks_values: false,
            fills_absence: false,
            may_be_unset: table.loaded.is_some()
                && field.rules.plain
                && index >= table.def.keys.len(),
            defaults: OnceLock::new(),
        };
        let has_rules = !plan.musts.is_empty() || member.leaf_type().is_some_and(requires_instance);
        let has_default = !field.rules.default.is_empty();
        let inner = member
            .table()
            .filter(|_| plan.is_implied())
            .map(Table::when_empty);
        plan.checks_values = has_rules || plan.checks_type;
        plan.checks_absence = plan.is_mandatory()
            || (has_default && has_rules)
            || inner.is_some_and(|inner| inner.can_be_invalid);
        plan.fills_absence = has_default || inner.is_some_and(|inner| inner.has_defaults);
        plan
    }

    fn is_checked(&self) -> bool {
        let is_single_value = matches!(self.member.shape, Shape::Leaf(_) | Shape::Any);
        !is_single_value || self.checks_absence || self.checks_values || !self.conditions.is_empty()
    }

    /// Its absence is a fault where its cases and conditions hold.
    pub(crate) fn is_mandatory(&self) -> bool {
        let rules = self.member.field.rules;
        (rules.mandatory && !rules.plain) || rules.min_elements > 0 || self.may_be_unset
    }

    /// It can be in the accessible tree without being in the data.
    pub(crate) fn is_implied(&self) -> bool {
        let rules = self.member.field.rules;
        match self.member.shape {
            Shape::Container(_) => !rules.presence,
            _ => !rules.default.is_empty(),
        }
    }

    pub(crate) fn defaults(&self) -> &[Scalar<'static>] {
        self.defaults.get_or_init(|| {
            let parse = |text: &&'static str| self.member.leaf_type()?.parse_alone(text).ok();
            self.member
                .field
                .rules
                .default
                .iter()
                .filter_map(parse)
                .collect()
        })
    }

    /// Whether this leaf of `parent` refers to a leaf beside it, or in containers beside it, that
    /// has the very same value. That needs no accessible tree.
    #[inline]
    pub(crate) fn has_near_target(
        &self,
        table: &'static Table,
        parent: &dyn Node,
        own: &ValueRef<'_>,
    ) -> bool {
        let route = self.near_target.get_or_init(|| match &self.leafrefs[..] {
            [Some(program)] => program.route_from_parent(table),
            _ => None,
        });
        let mut node = parent;
        for member in route.as_deref().unwrap_or_default() {
            match member.get(node) {
                Some(Ref::Node(Some(inner)) | Ref::Implied(Some(inner))) => node = inner,
                Some(Ref::Leaf(target)) => {
                    return match (target.value, *own) {
                        (ValueRef::String(a), ValueRef::String(b)) => a == b,
                        (ValueRef::Int(a), ValueRef::Int(b)) => a == b,
                        (ValueRef::Uint64(a), ValueRef::Uint64(b)) => a == b,
                        (ValueRef::Enum(a), ValueRef::Enum(b)) => a.name == b.name,
                        (ValueRef::Identity(a), ValueRef::Identity(b)) => std::ptr::eq(a, b),
                        _ => false,
                    };
                }
                _ => break,
            }
        }
        false
    }

    /// The path of an alternative of the member's type, if that is a leafref.
    pub(crate) fn leafref(&self, alternative: usize) -> Option<&Program> {
        self.leafrefs.get(alternative)?.as_ref()
    }
}

fn is_state(route: &[Branch], field: &Field) -> bool {
    field.rules.state || route.iter().any(|branch| branch.choice.rules.state)
}

fn rules(musts: &'static [Must], module: &'static Module) -> Vec<Rule> {
    musts
        .iter()
        .map(|must| Rule {
            must,
            program: Program::new(&must.xpath, module),
        })
        .collect()
}

fn conditions(
    table: &Table,
    route: &[Branch],
    field: &'static Field,
    is_choice: bool,
) -> Vec<Condition> {
    let mut conditions = Vec::new();
    let mut add = |whens: &'static [When], module, always_on_parent: bool| {
        conditions.extend(whens.iter().map(|when| {
            let on_parent = always_on_parent || when.parent;
            let context = table.def.module.filter(|_| on_parent);
            Condition {
                program: Program::new(&when.xpath, module).with_context(context),
                on_parent,
            }
        }));
    };
    for branch in route {
        add(branch.choice.rules.when, branch.choice.module, true);
        add(branch.case.when, branch.case.module, true);
    }
    add(field.rules.when, field.module, is_choice);
    conditions
}

/// The compiled path of each alternative of a member's type that is a leafref.
fn leafrefs(member: &'static Member) -> Vec<Option<Program>> {
    let alternatives = member.leaf_type().map_or(&[][..], |ty| &ty.alternatives);
    if alternatives
        .iter()
        .all(|alternative| alternative.leafref.is_none())
    {
        return Vec::new();
    }
    let program = |alternative: &Alternative| {
        Some(Program::leafref(alternative.leafref?, member.field.module))
    };
    alternatives.iter().map(program).collect()
}

fn requires_instance(ty: &LeafType) -> bool {
    ty.alternatives
        .iter()
        .any(|alternative| alternative.require_instance)
}

/// Whether a leaf of `parent` can hold a value that a strict read would refuse.
fn can_be_invalid(ty: &LeafType, parent: &Table) -> bool {
    // Without a Rust type there is no field to set, so each value was checked on its way in.
    let is_settable = parent.loaded.is_none();
    let is_unchecked = |alternative: &Alternative| match alternative.builtin {
        // A typedef checks its characters when it is made.
        Builtin::String => is_settable && (ty.typedef.is_none() || ty.is_union),
        Builtin::InstanceIdentifier => true,
        Builtin::Identityref(identities) => identities.open,
        _ => false,
    };
    (is_settable && ty.needs_check) || ty.alternatives.iter().any(is_unchecked)
}
