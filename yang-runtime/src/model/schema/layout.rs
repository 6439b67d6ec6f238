//! A struct's children as the wire has them: choices flattened, keys first.

use std::any::Any;
use std::sync::OnceLock;

use super::Extension;
use super::{Branch, Field, Kind, Labels, Member, Shape, TableDef};
use crate::model::tree::{Dynamic, Node, Ref};

/// Built from a table on first use. A *member* is a child data node, whatever choices it is in, and
/// a *label* is a member's name in each encoding.
pub(crate) struct Layout {
    pub(crate) members: Vec<Member>,
    /// The name of each member, at the same index.
    pub(crate) labels: Labels,
    /// The first members are the keys.
    pub(crate) key_count: usize,
    /// The indexes of the members that a value cannot exist without.
    pub(crate) plain: Vec<usize>,
    /// The indexes of the members whose absence can be a fault, at them or below.
    pub(crate) demanded: Vec<usize>,
    /// It has a mandatory choice, or a member with `min-elements`.
    pub(crate) has_quotas: bool,
    /// The indexes of the leaf-lists, whose values may have to be distinct.
    pub(crate) leaf_lists: Vec<usize>,
    pub(crate) masks: Masks,
    /// A bit for each of the first 64 members that is a leaf outside any choice, in one of the
    /// first 64 fields.
    pub(crate) free_leaves: u64,
    /// Each member is the field with its own index, and no other field is left over.
    is_field_order: bool,
    pub(crate) choices: Vec<ChoiceSite>,
    /// The keys of a nested message's ancestors, outermost first.
    pub(crate) ancestor_keys: Vec<Member>,
    qualified: OnceLock<Labels>,
}

/// Three lists of a [`Layout`] with a bit for each index, so that one test shows that none applies.
#[derive(Default)]
pub(crate) struct Masks {
    pub(crate) plain: u64,
    pub(crate) demanded: u64,
    pub(crate) leaf_lists: u64,
    /// No index is too large for them.
    pub(crate) is_complete: bool,
}

/// A choice among a node's children, at any depth of cases.
pub(crate) struct ChoiceSite {
    pub(crate) field: &'static Field,
    /// The cases that lead to it.
    pub(crate) route: Box<[Branch]>,
}

impl Layout {
    pub(super) fn new(table: &'static TableDef, extension: Option<&'static Extension>) -> Self {
        let mut layout = Self {
            members: Vec::new(),
            labels: Labels::new(table.module),
            key_count: table.keys.len(),
            plain: Vec::new(),
            demanded: Vec::new(),
            has_quotas: false,
            leaf_lists: Vec::new(),
            masks: Masks::default(),
            free_leaves: 0,
            is_field_order: false,
            choices: Vec::new(),
            ancestor_keys: Vec::new(),
            qualified: OnceLock::new(),
        };
        let others = (0..table.fields.len()).filter(|index| !table.keys.contains(index));
        for index in table.keys.iter().copied().chain(others) {
            layout.add(&table.fields[index], index, &mut Vec::new());
        }
        if let Some(extension) = extension {
            layout.add_mounted(extension, table.fields.len());
        }
        let members = layout.members.iter().enumerate();
        let bit = |(index, member): (usize, &Member)| {
            u64::from(member.is_free_leaf && member.first < 64) << index
        };
        layout.free_leaves = members.clone().take(64).map(bit).sum();
        layout.is_field_order = members.len() == table.fields.len()
            && members
                .into_iter()
                .all(|(index, member)| member.first == index)
            && extension.is_none();
        let lists = [&layout.plain, &layout.demanded, &layout.leaf_lists];
        let [plain, demanded, leaf_lists] =
            lists.map(|list| list.iter().fold(0, |mask, index| mask | 1 << (index % 64)));
        layout.masks = Masks {
            plain,
            demanded,
            leaf_lists,
            is_complete: lists.iter().all(|list| list.last() < Some(&64)),
        };
        layout
    }

    /// A struct gives its `extra` for the field `after_last`.
    fn add_mounted(&mut self, extension: &'static Extension, after_last: usize) {
        // Top-level nodes always name their module.
        let (parent, own) = (self.labels.parent.take(), self.members.len());
        self.add(&extension.choice, after_last, &mut Vec::new());
        self.labels.parent = parent;
        for member in &mut self.members[own..] {
            member.route[0].mount = Some(extension.mount);
        }
    }

    /// A bit for each of the first 64 members that may be there, from the bits of the occupied `fields`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn members_in(&self, fields: u64) -> u64 {
        match self.is_field_order {
            true => fields,
            false => self.members_in_other_order(fields),
        }
    }

    #[inline(never)]
    fn members_in_other_order(&self, fields: u64) -> u64 {
        let bit = |(index, member): (usize, &Member)| {
            u64::from(
                member.first >= 64 || member.mount().is_some() || fields >> member.first & 1 == 1,
            ) << index
        };
        self.members.iter().take(64).enumerate().map(bit).sum()
    }

    /// The indexes of the first 64 members that have a bit, and then those of all later ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn indexes(&self, mut members: u64) -> impl Iterator<Item = usize> + use<> {
        let mut later = 64..self.members.len();
        std::iter::from_fn(move || {
            if members == 0 {
                return later.next();
            }
            let index = members.trailing_zeros() as usize;
            members &= members - 1;
            Some(index)
        })
    }

    /// The indexes from 64 on of the members that may be there in `node`.
    #[cold]
    pub(crate) fn later_members_in(&self, node: &dyn Node) -> Vec<usize> {
        // The top of a router's release has thousands of members, and data has few of them.
        match (node as &dyn Any).downcast_ref::<Dynamic>() {
            Some(dynamic) if self.is_field_order => dynamic.later_fields().to_vec(),
            _ => {
                let is_set =
                    |&index: &usize| !matches!(self.members[index].outermost(node), Ref::Nothing);
                self.indexes(0).filter(is_set).collect()
            }
        }
    }

    pub(crate) fn keys(&self) -> &[Member] {
        &self.members[..self.key_count]
    }

    /// The labels of the members where they stand without their parent, as in anydata.
    pub(crate) fn qualified_labels(&self) -> &Labels {
        if self.labels.parent.is_none() {
            return &self.labels;
        }
        self.qualified.get_or_init(|| {
            let mut qualified = Labels::new(None);
            for label in &self.labels.list {
                qualified.push(label.module, label.name).via = label.via.clone();
            }
            qualified
        })
    }

    /// Adds `field`, reached through the struct's field `first` and then `route`.
    fn add(&mut self, field: &'static Field, first: usize, route: &mut Vec<Branch>) {
        match field.kind {
            Kind::Choice(cases) => {
                let site = self.choices.len();
                self.has_quotas |= field.rules.mandatory;
                self.choices.push(ChoiceSite {
                    field,
                    route: route.as_slice().into(),
                });
                for (case_index, case) in cases.get().iter().enumerate() {
                    let Some(content) = &case.content else {
                        continue;
                    };
                    route.push(Branch {
                        choice: field,
                        site,
                        case,
                        case_index,
                        inner: None,
                        mount: None,
                    });
                    self.add(content, first, route);
                    route.pop();
                }
            }
            Kind::Case(table) => {
                for (index, inner) in table.get().def.fields.iter().enumerate() {
                    if let Some(branch) = route.last_mut() {
                        branch.inner = Some(index);
                    }
                    self.add(inner, first, route);
                }
            }
            _ => self.add_member(Member::new(field, first, route)),
        }
    }

    fn add_member(&mut self, member: Member) {
        let field = member.field;
        if field.rules.ancestor.is_some() {
            self.ancestor_keys.push(member);
            return;
        }
        if field.rules.plain && matches!(member.shape, Shape::Leaf(_)) {
            self.plain.push(self.members.len());
        }
        let is_implied = matches!(member.shape, Shape::Container(_)) && !field.rules.presence;
        if field.rules.plain || field.rules.mandatory || is_implied {
            self.demanded.push(self.members.len());
        }
        if matches!(member.shape, Shape::LeafList(_)) {
            self.leaf_lists.push(self.members.len());
        }
        self.has_quotas |= field.rules.min_elements > 0;
        let steps = |branch: &Branch| {
            [
                (branch.choice.module, branch.choice.name),
                (branch.case.module, branch.case.name),
            ]
        };
        self.labels.push(field.module, field.name).via =
            member.route.iter().flat_map(steps).collect();
        self.members.push(member);
    }
}
