//! The accessible tree of RFC 7950 section 6.4.1. A node gets its number when it is first reached.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::lone_entries::LoneEntries;
use super::nodes::Found;
use super::slots::{self, Slot, Slots};
use super::{Condition, Env, Hidden, MemberPlan, chosen_cases, is_in_effect};
use crate::model::schema::{Content, Member, Module, Scope, Shape, Table};
use crate::model::tree::{Annotation, Node};
use crate::model::value::{Scalar, Value};
use crate::{Error, ErrorKind, Result};

/// A node of a [`Tree`].
pub(crate) type Id = usize;

pub(crate) const ROOT: Id = 0;

/// How long a chain of `when` rules can get, each of which needs a default that has the next.
const MAX_NESTED_CONDITIONS: usize = 24;

pub(crate) struct Tree<'a> {
    pub(super) items: Vec<Item<'a>>,
    pub(super) slots: Slots,
    /// The *grafts*: nodes that are attached although their parent's table has no member for them.
    /// They are a message, its ancestors and their keys.
    pub(super) grafts: Vec<Id>,
    /// The results of segments, by address, starting node and whether state data is seen.
    pub(super) found: HashMap<(usize, Id, bool), Rc<Found>>,
    /// The entries of a leaf-list by value, under the first one's number.
    pub(super) entries: HashMap<Id, HashMap<Value<'a>, Id>>,
    pub(crate) scope: Scope,
    /// Set where only a few nodes are judged.
    pub(super) lone: Option<Box<LoneEntries>>,
    /// The root stands for all that is around one inner node, so what reaches it is uncertain.
    pub(super) is_excerpt: bool,
    /// The running evaluation has asked for data that is not available.
    pub(super) uncertain: bool,
    /// The running evaluation has met the nodes that its `when` hides.
    pub(super) met_hidden: bool,
    /// Counts nodes visited and text made.
    pub(super) work: u64,
    pub(super) work_limit: u64,
    /// Data whose size raises the limit. It is measured only if the limit is reached.
    pub(super) count_later: Option<&'a dyn Node>,
    nested_conditions: usize,
    /// Counts the results that were kept for later, which name nodes by their numbers.
    pub(super) kept_results: usize,
}

/// A state of a [`Tree`] to go back to.
pub(crate) struct Checkpoint {
    items: usize,
    slots: slots::Extent,
    kept_results: usize,
}

/// Where a node stands among its siblings, in document order.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum SiblingOrder {
    Attribute,
    Text,
    /// The index of its member in the parent's layout.
    Member(u32),
    Graft,
}

pub(crate) struct Item<'a> {
    pub(crate) parent: Id,
    pub(crate) order: SiblingOrder,
    /// Its index in a list or leaf-list.
    pub(crate) position: usize,
    /// `None` for the root, text and attributes.
    pub(crate) name: Option<(&'static Module, &'static str)>,
    /// It is not configuration.
    pub(crate) state: bool,
    /// It is a default or an empty non-presence container, and not in the data.
    pub(crate) implied: bool,
    pub(crate) data: Data<'a>,
    pub(super) depth: u32,
}

pub(crate) enum Data<'a> {
    /// With no node, it is empty.
    Struct(&'static Table, Option<&'a dyn Node>),
    /// The root or an ancestor of a message, whose other children are not available.
    Outside,
    Leaf(Scalar<'a>, Option<&'static MemberPlan>),
    Text,
    Attribute(&'a Annotation),
    /// Anydata, or the stand-in for a node whose `when` is evaluated.
    Opaque,
}

impl<'a> Data<'a> {
    pub(super) fn of_struct(node: &'a dyn Node) -> Self {
        Data::Struct(node.full_table(), Some(node))
    }
}

impl<'a> Tree<'a> {
    pub(super) fn with_root(data: Data<'a>, scope: Scope) -> Tree<'a> {
        let root = Item {
            parent: ROOT,
            order: SiblingOrder::Graft,
            position: 0,
            name: None,
            state: false,
            implied: false,
            data,
            depth: 0,
        };
        Tree {
            items: vec![root],
            slots: Slots::default(),
            grafts: Vec::new(),
            found: HashMap::default(),
            entries: HashMap::default(),
            scope,
            lone: None,
            is_excerpt: false,
            uncertain: false,
            met_hidden: false,
            work: 0,
            work_limit: u64::MAX,
            count_later: None,
            nested_conditions: 0,
            kept_results: 0,
        }
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            items: self.items.len(),
            slots: self.slots.extent(),
            kept_results: self.kept_results,
        }
    }

    /// Forgets the nodes that were reached since `checkpoint`, so that the entries of a long list
    /// do not add up. They stay if `still_used` is among them, or if they took long to reach.
    pub(crate) fn forget_since(&mut self, checkpoint: &Checkpoint, still_used: Id) {
        const QUICK_TO_REACH_AGAIN: usize = 256;
        if still_used < checkpoint.items
            && self.kept_results == checkpoint.kept_results
            && self.items.len() - checkpoint.items <= QUICK_TO_REACH_AGAIN
        {
            self.items.truncate(checkpoint.items);
            self.slots.shrink_to(checkpoint.slots);
        }
    }

    pub(super) fn remember(&mut self, parent: Id, order: SiblingOrder, slot: Slot) {
        let members = self
            .table(parent)
            .map_or(0, |table| table.layout().members.len());
        self.slots.insert(parent, members, order, slot);
    }

    pub(crate) fn item(&self, id: Id) -> &Item<'a> {
        &self.items[id]
    }

    pub(crate) fn parent(&self, id: Id) -> Option<Id> {
        (id != ROOT).then(|| self.items[id].parent)
    }

    pub(crate) fn scalar(&self, id: Id) -> Option<&Scalar<'a>> {
        match &self.items[id].data {
            Data::Leaf(scalar, _) => Some(scalar),
            _ => None,
        }
    }

    pub(super) fn table(&self, id: Id) -> Option<&'static Table> {
        match self.items[id].data {
            Data::Struct(table, _) => Some(table),
            _ => None,
        }
    }

    /// The member of its parent that a node is an instance of.
    pub(crate) fn member(&self, id: Id) -> Option<&'static Member> {
        let Item {
            parent,
            order: SiblingOrder::Member(index),
            ..
        } = self.items[id]
        else {
            return None;
        };
        self.table(parent)?.layout().members.get(index as usize)
    }

    /// Adds a node without a name.
    pub(super) fn add(
        &mut self,
        parent: Id,
        order: SiblingOrder,
        position: usize,
        data: Data<'a>,
    ) -> &mut Item<'a> {
        let Item {
            state,
            implied,
            depth,
            ..
        } = self.items[parent];
        let id = self.items.len();
        self.items.push(Item {
            parent,
            order,
            position,
            name: None,
            state,
            implied,
            data,
            depth: depth + 1,
        });
        &mut self.items[id]
    }

    pub(super) fn add_instance(
        &mut self,
        parent: Id,
        plan: &'static MemberPlan,
        position: usize,
        data: Data<'a>,
    ) -> &mut Item<'a> {
        let field = plan.member.field;
        let item = self.add(
            parent,
            SiblingOrder::Member(plan.index as u32),
            position,
            data,
        );
        item.name = Some((field.module, field.name));
        item.state |= plan.member.starts_state();
        item
    }

    /// The instances of a member of `parent`, with its defaults if they are in use.
    #[inline]
    pub(crate) fn instances(&mut self, parent: Id, index: usize) -> Result<Range<Id>> {
        let Some(slot) = self.slots.get(parent, SiblingOrder::Member(index as u32)) else {
            return self.reach_instances(parent, index);
        };
        self.uncertain |= slot.uncertain;
        Ok(slot.ids.clone())
    }

    fn reach_instances(&mut self, parent: Id, index: usize) -> Result<Range<Id>> {
        let order = SiblingOrder::Member(index as u32);
        let Data::Struct(table, node) = self.items[parent].data else {
            return Ok(0..0);
        };
        let members = &table.plan().members;
        let plan = &members[index];
        let mut slot = Slot {
            ids: 0..0,
            uncertain: false,
        };
        if let Some(content) = node.and_then(|node| plan.member.content(node)) {
            slot.ids = self.add_content(parent, plan, content);
        } else if !plan.is_implied() {
            return Ok(0..0);
        } else if plan.member.route.is_empty()
            || is_in_effect(&plan.member.route, &chosen_cases(table, node))
        {
            if !plan.conditions.is_empty() {
                // Conditions that depend on each other, which YANG forbids, see no node.
                self.slots
                    .insert(parent, members.len(), order, slot.clone());
            }
            let verdict = self.conditions(parent, plan)?;
            slot.uncertain = verdict == Verdict::Unknown;
            if !matches!(verdict, Verdict::False(_)) {
                slot.ids = self.add_implied(parent, plan);
            }
        }
        self.uncertain |= slot.uncertain;
        self.slots
            .insert(parent, members.len(), order, slot.clone());
        Ok(slot.ids)
    }

    fn add_content(
        &mut self,
        parent: Id,
        plan: &'static MemberPlan,
        content: Content<'a>,
    ) -> Range<Id> {
        let first = self.items.len();
        if let Content::List(entries) = content {
            self.items.reserve(entries.len());
        }
        let mut add = |position, data| {
            self.add_instance(parent, plan, position, data);
        };
        match content {
            Content::Leaf(scalar) => add(0, Data::Leaf(scalar, Some(plan))),
            Content::LeafList(values) => {
                (0..values.len()).for_each(|at| add(at, Data::Leaf(values.get(at), Some(plan))));
            }
            Content::Container(node) => add(0, Data::of_struct(node)),
            Content::List(entries) => {
                let table = plan.member.table().expect("a list has a table");
                let data = |entry| match table.def.mount_point {
                    Some(_) => Data::of_struct(entry),
                    None => Data::Struct(table, Some(entry)),
                };
                (0..entries.len()).for_each(|at| add(at, data(entries.entry(at))))
            }
            Content::Any(_) => add(0, Data::Opaque),
        }
        first..self.items.len()
    }

    fn add_implied(&mut self, parent: Id, plan: &'static MemberPlan) -> Range<Id> {
        let first = self.items.len();
        if let Shape::Container(table) = plan.member.shape {
            self.add_instance(parent, plan, 0, Data::Struct(table, None))
                .implied = true;
        }
        for (position, default) in plan.defaults().iter().enumerate() {
            let data = Data::Leaf(default.borrowed(), Some(plan));
            self.add_instance(parent, plan, position, data).implied = true;
        }
        first..self.items.len()
    }

    /// Whether the `when` rules of a member of `parent` hold.
    pub(crate) fn conditions(&mut self, parent: Id, plan: &'static MemberPlan) -> Result<Verdict> {
        self.evaluate_conditions(
            parent,
            &plan.conditions,
            plan.member.starts_state(),
            Some(plan),
        )
    }

    /// Whether the `when` rules of a member or choice of `parent` hold (RFC 7950 section 7.21.5).
    pub(crate) fn evaluate_conditions(
        &mut self,
        parent: Id,
        conditions: &'static [Condition],
        state: bool,
        owner: Option<&'static MemberPlan>,
    ) -> Result<Verdict> {
        let mut verdict = Verdict::True;
        for condition in conditions {
            if self.nested_conditions == MAX_NESTED_CONDITIONS {
                return Err(Error::new(
                    ErrorKind::Limit,
                    "too many `when` rules depend on each other",
                ));
            }
            let (current, hidden) = match owner.filter(|_| !condition.on_parent) {
                Some(plan) => {
                    self.add_instance(parent, plan, 0, Data::Opaque);
                    let dummy = self.items.len() - 1;
                    (
                        dummy,
                        Hidden::Replaced {
                            parent,
                            index: plan.index,
                            dummy,
                        },
                    )
                }
                None => (parent, Hidden::Removed { parent, condition }),
            };
            let env = Env {
                prefixes: condition.program.prefixes(),
                current,
                sees_state: state || self.items[parent].state,
                hidden,
            };
            self.nested_conditions += 1;
            let holds = self.judge(&condition.program, &env);
            self.nested_conditions -= 1;
            match holds? {
                Some(true) => {}
                Some(false) => return Ok(Verdict::False(condition.program.text())),
                None => verdict = Verdict::Unknown,
            }
        }
        Ok(verdict)
    }

    pub(super) fn document_order(&self, mut a: Id, mut b: Id) -> Ordering {
        let by_depth = self.items[a].depth.cmp(&self.items[b].depth);
        while a != b {
            let (of_a, of_b) = (&self.items[a], &self.items[b]);
            match of_a.depth.cmp(&of_b.depth) {
                Ordering::Greater => a = of_a.parent,
                Ordering::Less => b = of_b.parent,
                Ordering::Equal if of_a.parent == of_b.parent => {
                    return (of_a.order, of_a.position, a).cmp(&(of_b.order, of_b.position, b));
                }
                Ordering::Equal => (a, b) = (of_a.parent, of_b.parent),
            }
        }
        by_depth
    }

    /// Counts `amount` of work against the limit.
    #[inline]
    pub(super) fn spend(&mut self, amount: usize) -> Result<()> {
        self.work += amount as u64;
        if self.work > self.work_limit {
            self.raise_limit()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn raise_limit(&mut self) -> Result<()> {
        let data = self
            .count_later
            .take()
            .ok_or_else(|| Error::new(ErrorKind::Limit, "the expression takes too much work"))?;
        self.work_limit += super::select::allowance(data);
        self.spend(0)
    }
}

/// What the `when` rules of a node come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    True,
    /// With the expression that is false.
    False(&'static str),
    /// They depend on data that is not available.
    Unknown,
}
