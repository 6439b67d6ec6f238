//! One child data node of a struct, and the way to its value through any choices.

use std::sync::OnceLock;

use super::Mount;
use super::{Case, Field, Kind, Layout, Table};
use crate::model::tree::{Entries, ListOf, Mut, Node, Ref, Values, has_content, has_content_in};
use crate::model::value::{LeafType, Numeric, Scalar, ScalarRef};
use crate::{AnyData, Error, ErrorKind, Result};

/// A child data node. Tree walks use this and never see a choice.
pub(crate) struct Member {
    pub(crate) field: &'static Field,
    pub(crate) shape: Shape,
    pub(crate) numeric: Numeric,
    /// It is a leaf outside any choice, so nothing else decides whether it may be set.
    pub(crate) is_free_leaf: bool,
    /// Its table, if it is a container outside any choice.
    pub(crate) free_container: Option<&'static Table>,
    starts_state: bool,
    /// Those of the type of a leaf or leaf-list, which a writer asks for each value.
    pub(crate) needs_check: bool,
    pub(crate) is_union: bool,
    /// The cases that it is in, outermost first.
    pub(crate) route: Box<[Branch]>,
    /// The struct's field that holds it, or its outermost choice.
    pub(super) first: usize,
    /// That of its table, which takes a call to ask.
    layout: OnceLock<&'static Layout>,
}

/// A [`Kind`] with its tables looked up.
pub(crate) enum Shape {
    Leaf(LeafType),
    LeafList(LeafType),
    Container(&'static Table),
    List(ListOf),
    Any,
}

/// A step into one case of a choice.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) choice: &'static Field,
    /// The choice's index in the layout.
    pub(crate) site: usize,
    pub(crate) case: &'static Case,
    pub(crate) case_index: usize,
    /// The field to go on with, if the case is a struct.
    pub(crate) inner: Option<usize>,
    /// Set for the step from a mount point to the top of what is mounted.
    pub(crate) mount: Option<Mount>,
}

impl Branch {
    /// The index and content of the case that `choice` has.
    #[inline]
    fn chosen<'a>(&self, choice: Ref<'a>) -> Option<(usize, Ref<'a>)> {
        match choice {
            Ref::Choice(choice) => choice.case(),
            Ref::Head(_, extra) | Ref::DynamicHead(_, extra) => {
                Some((0, Ref::Node(Some(extra.mounted_by(self.mount?)?))))
            }
            _ => None,
        }
    }
}

/// The value of a member that is there.
pub(crate) enum Content<'a> {
    Leaf(Scalar<'a>),
    LeafList(&'a dyn Values),
    Container(&'a dyn Node),
    List(&'a dyn Entries),
    Any(&'a AnyData),
}

impl Member {
    pub(super) fn new(field: &'static Field, first: usize, route: &[Branch]) -> Self {
        let restrictions = field.rules.restrictions;
        let shape = match field.kind {
            Kind::Leaf(ty) => Shape::Leaf(LeafType::new(ty.get(), restrictions)),
            Kind::LeafList(ty) => Shape::LeafList(LeafType::new(ty.get(), restrictions)),
            Kind::Container(table) => Shape::Container(table.get()),
            Kind::List(table, new_entries) => Shape::List(ListOf {
                table: table.get(),
                new_entries,
            }),
            Kind::AnyData | Kind::AnyXml => Shape::Any,
            Kind::Choice(_) | Kind::Case(_) => unreachable!("the layout flattens choices"),
        };
        Self {
            field,
            numeric: match &shape {
                Shape::Leaf(ty) | Shape::LeafList(ty) => Numeric::of(ty),
                _ => Numeric::No,
            },
            layout: OnceLock::new(),
            free_container: match shape {
                Shape::Container(table) if route.is_empty() => Some(table),
                _ => None,
            },
            starts_state: field.rules.state || route.iter().any(|branch| branch.choice.rules.state),
            needs_check: matches!(&shape, Shape::Leaf(ty) | Shape::LeafList(ty) if ty.needs_check),
            is_union: matches!(&shape, Shape::Leaf(ty) | Shape::LeafList(ty) if ty.is_union),
            is_free_leaf: matches!(shape, Shape::Leaf(_)) && route.is_empty(),
            shape,
            route: route.into(),
            first,
        }
    }

    /// What it is a top-level node of, if its parent is a mount point.
    pub(crate) fn mount(&self) -> Option<Mount> {
        self.route.first()?.mount
    }

    /// The type of a leaf or leaf-list.
    pub(crate) fn leaf_type(&self) -> Option<&LeafType> {
        match &self.shape {
            Shape::Leaf(ty) | Shape::LeafList(ty) => Some(ty),
            _ => None,
        }
    }

    /// Whether both are leaves of one Rust type, so that a scalar of one fits the other.
    pub(crate) fn has_type_of(&self, other: &Member) -> bool {
        matches!((self.field.kind, other.field.kind), (Kind::Leaf(a), Kind::Leaf(b)) if std::ptr::eq(a.get(), b.get()))
    }

    /// Whether it, or a choice around it, is `config false`.
    #[inline]
    pub(crate) fn starts_state(&self) -> bool {
        self.starts_state
    }

    /// Whether it is a list or leaf-list.
    #[inline]
    pub(crate) fn repeats(&self) -> bool {
        matches!(self.shape, Shape::List(_) | Shape::LeafList(_))
    }

    /// The table of a container or of a list's entries.
    pub(crate) fn table(&self) -> Option<&'static Table> {
        match &self.shape {
            Shape::Container(table) | Shape::List(ListOf { table, .. }) => Some(table),
            _ => None,
        }
    }

    /// The layout of a container or of a list's entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn inner_layout(&self) -> &'static Layout {
        self.layout
            .get_or_init(|| self.table().expect("it has children").layout())
    }

    /// As [`LeafType::admits`], for a leaf or leaf-list.
    #[inline(never)]
    pub(crate) fn admits(&self, scalar: &ScalarRef<'_>) -> bool {
        self.leaf_type().is_some_and(|ty| ty.admits(scalar))
    }

    /// The field of `node` itself: the member's own, or that of its outermost choice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn outermost<'a>(&self, node: &'a dyn Node) -> Ref<'a> {
        node.field(self.first)
    }

    /// Whether `field`, which is the member's own, has something to write.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_there(&self, field: &Ref<'_>) -> bool {
        match *field {
            Ref::Leaf(_) | Ref::Node(Some(_)) | Ref::Any(Some(_)) => true,
            Ref::Implied(Some(node)) => has_content_in(self.inner_layout(), node),
            Ref::LeafList(values) => values.len() > 0,
            Ref::List(entries) => entries.len() > 0,
            _ => false,
        }
    }

    /// The field in `node`, or nothing if its case is not the chosen one. It gives the outermost
    /// choice instead if the struct of its case has something in its `extra`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bare_field<'a>(&self, node: &'a dyn Node) -> Ref<'a> {
        match self.route.is_empty() {
            true => node.field(self.first),
            false => self.bare_field_of_case(node),
        }
    }

    #[inline(never)]
    fn bare_field_of_case<'a>(&self, node: &'a dyn Node) -> Ref<'a> {
        let is_in_struct = self.route.iter().any(|branch| branch.inner.is_some());
        match self.follow(node) {
            Some((holder, _)) if is_in_struct && !holder.extra().is_empty() => {
                node.field(self.first)
            }
            Some((_, field)) => field,
            None => Ref::Nothing,
        }
    }

    /// The field in `node`. `None` if its case is not the chosen one.
    #[inline]
    pub(crate) fn get<'a>(&self, node: &'a dyn Node) -> Option<Ref<'a>> {
        if self.route.is_empty() {
            return Some(node.field(self.first));
        }
        self.follow(node).map(|(_, field)| field)
    }

    /// The innermost struct around the member, whose `extra` has its annotations.
    pub(crate) fn holder<'a>(&self, node: &'a dyn Node) -> Option<&'a dyn Node> {
        self.follow(node).map(|(holder, _)| holder)
    }

    fn follow<'a>(&self, node: &'a dyn Node) -> Option<(&'a dyn Node, Ref<'a>)> {
        let (mut holder, mut at) = (node, node.field(self.first));
        for branch in &self.route {
            let (case, content) = branch.chosen(at)?;
            if case != branch.case_index {
                return None;
            }
            at = match (branch.inner, content) {
                (Some(inner), Ref::Node(Some(case))) => {
                    holder = case;
                    case.field(inner)
                }
                (_, content) => content,
            };
        }
        Some((holder, at))
    }

    /// The choice in `node` that has another case than this member's, and that case's name.
    pub(crate) fn rival(&self, node: &dyn Node) -> Option<(&Branch, &'static str)> {
        let mut at = node.field(self.first);
        for branch in &self.route {
            let (case, content) = branch.chosen(at)?;
            if let (true, Kind::Choice(cases)) = (case != branch.case_index, branch.choice.kind) {
                return Some((branch, cases.get()[case].name));
            }
            at = match (branch.inner, content) {
                (Some(inner), Ref::Node(Some(case))) => case.field(inner),
                (_, content) => content,
            };
        }
        None
    }

    /// The value in `node`. Empty lists and containers without meaning are `None`.
    pub(crate) fn content<'a>(&self, node: &'a dyn Node) -> Option<Content<'a>> {
        match self.get(node)? {
            Ref::Leaf(scalar) => Some(Content::Leaf(scalar.to_scalar())),
            Ref::LeafList(values) => (values.len() > 0).then_some(Content::LeafList(values)),
            Ref::Node(child) => child.map(Content::Container),
            Ref::Implied(child) => child
                .filter(|inner| has_content_in(self.inner_layout(), *inner))
                .map(Content::Container),
            Ref::List(entries) => (entries.len() > 0).then_some(Content::List(entries)),
            Ref::Any(any) => any.map(Content::Any),
            Ref::Choice(_)
            | Ref::Head(..)
            | Ref::DynamicHead(..)
            | Ref::Occupied(_)
            | Ref::Nothing => None,
        }
    }

    /// An ancestor that is made on the way gets only its keys.
    pub(crate) fn check_implicit(&self, table: &'static Table) -> Result<()> {
        let layout = table.layout();
        let mut plain = layout
            .plain
            .iter()
            .map(|&index| (index, &layout.members[index]));
        match plain.find(|(index, member)| *index >= layout.key_count && member.route.is_empty()) {
            None => Ok(()),
            Some((_, leaf)) => {
                let (node, leaf) = (self.field.name, leaf.field.name);
                let reason =
                    format!("\"{node}\" does not exist, and cannot without its \"{leaf}\"");
                Err(Error::new(ErrorKind::Missing, reason).with_tag("data-missing"))
            }
        }
    }

    /// The number of entries of a list or leaf-list.
    pub(crate) fn count(&self, parent: &dyn Node) -> usize {
        match self.content(parent) {
            Some(Content::List(entries)) => entries.len(),
            Some(Content::LeafList(values)) => values.len(),
            _ => 0,
        }
    }

    /// The value of a leaf.
    #[inline]
    pub(crate) fn scalar<'a>(&self, node: &'a dyn Node) -> Option<Scalar<'a>> {
        match self.get(node)? {
            Ref::Leaf(scalar) => Some(scalar.to_scalar()),
            _ => None,
        }
    }

    /// The field in `node`, after choosing its cases. That drops any other case, and the caller
    /// must then set the member: a case of one leaf starts out blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn select<'a>(&self, node: &'a mut dyn Node) -> Mut<'a> {
        match self.route.is_empty() {
            true => node.field_mut(self.first),
            false => descend(node.field_mut(self.first), &self.route),
        }
    }

    /// Sets a leaf, or appends to a leaf-list. `scalar` must be of the member's own type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put(&self, node: &mut dyn Node, scalar: Scalar<'_>) {
        match self.select(node) {
            Mut::Leaf(leaf) => leaf.set(scalar),
            Mut::LeafList(values) => values.push(scalar),
            _ => unreachable!("{} takes no scalar", self.field.name),
        }
    }

    /// Like [`holder`](Self::holder), after choosing the cases on the way to that struct.
    pub(crate) fn holder_mut<'a>(&self, node: &'a mut dyn Node) -> &'a mut dyn Node {
        let Some(last) = self.route.iter().rposition(|branch| branch.inner.is_some()) else {
            return node;
        };
        let choice = descend(node.field_mut(self.first), &self.route[..last]);
        let branch = &self.route[last];
        case_struct(choose(choice, branch), branch)
    }

    /// Removes the member with its annotations, and each case that is empty without it.
    /// A plain leaf becomes blank, so the caller must refuse or set it.
    pub(crate) fn remove(&self, node: &mut dyn Node) {
        let Some(holder) = self.holder(node) else {
            return;
        };
        if !holder.extra().is_empty() {
            let parent = node.table().def.module.filter(|_| self.mount().is_none());
            let label = super::Label::new(parent, self.field.module, self.field.name);
            self.holder_mut(node).extra_mut().forget(&label.text);
        }
        let mut depth = self.route.len();
        loop {
            // A case of one node has no absent state: its choice is cleared instead.
            while depth > 0 && self.route[depth - 1].inner.is_none() {
                depth -= 1;
            }
            descend(node.field_mut(self.first), &self.route[..depth]).clear();
            let Some(outer) = depth.checked_sub(1) else {
                return;
            };
            let choice = descend(node.field_mut(self.first), &self.route[..outer]);
            let branch = &self.route[outer];
            if has_content(case_struct(choose(choice, branch), branch)) {
                return;
            }
            depth = outer;
        }
    }
}

fn descend<'a>(mut at: Mut<'a>, route: &[Branch]) -> Mut<'a> {
    for branch in route {
        at = choose(at, branch);
        if let Some(inner) = branch.inner {
            at = case_struct(at, branch).field_mut(inner);
        }
    }
    at
}

fn choose<'a>(at: Mut<'a>, branch: &Branch) -> Mut<'a> {
    match (at, branch.mount) {
        (Mut::Choice(choice), _) => choice.select(branch.case_index),
        (Mut::Extra(extra), Some(mount)) => Mut::Node(extra.mounted_mut(mount)),
        _ => unreachable!("{} is a choice", branch.choice.name),
    }
}

fn case_struct<'a>(at: Mut<'a>, branch: &Branch) -> &'a mut dyn Node {
    match (at, branch.case.content.as_ref().map(|field| field.kind)) {
        (Mut::Node(slot), Some(Kind::Case(table))) => slot.get_or_insert(table.get()),
        _ => unreachable!("{} is a struct", branch.case.name),
    }
}
