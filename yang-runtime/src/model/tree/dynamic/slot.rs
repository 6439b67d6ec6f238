//! One field of a node without a Rust type.

use super::Dynamic;
use super::leaf::Leaf;
use crate::AnyData;
use crate::model::schema::{Case, Field, Kind, Table};
use crate::model::tree::entries::Keyed;
use crate::model::tree::{ChoiceSlot, Entries, LeafMut, ListOf, Mut, Node, NodeSlot, Ref};

pub(super) enum Slot {
    Leaf(Leaf),
    LeafList(Vec<Leaf>),
    Node(Child),
    List(Box<dyn Entries>),
    Choice(Box<Chosen>),
    Any(Option<AnyData>),
    Nothing,
}

/// A container, or the struct of a case.
pub(super) struct Child {
    node: Option<Box<Dynamic>>,
    /// It is there only if something is in it.
    is_implied: bool,
    is_fragment: bool,
}

pub(super) struct Chosen {
    cases: &'static [Case],
    case: Option<usize>,
    content: Slot,
    is_fragment: bool,
}

/// The entries of a list, in order.
struct Stored {
    entries: Vec<Dynamic>,
    is_fragment: bool,
}

/// An empty list of a loaded schema.
pub fn loaded_entries() -> Box<dyn Entries> {
    Stored::boxed(false)
}

impl Slot {
    pub(super) fn new(field: &Field, is_fragment: bool) -> Self {
        match field.kind {
            Kind::Leaf(_) => Self::Leaf(Leaf::Absent),
            Kind::LeafList(_) => Self::LeafList(Vec::new()),
            Kind::Container(_) | Kind::Case(_) => Self::Node(Child {
                node: None,
                // In a filter, an empty container selects everything below it.
                is_implied: !field.rules.presence && !is_fragment,
                is_fragment,
            }),
            Kind::List(..) if is_fragment => Self::List(Stored::boxed(true)),
            Kind::List(..) => {
                let mut keyed = Box::<Keyed>::default();
                keyed.entries = Some(loaded_entries());
                Self::List(keyed)
            }
            Kind::Choice(cases) => Self::Choice(Box::new(Chosen {
                cases: cases.get(),
                case: None,
                content: Self::Nothing,
                is_fragment,
            })),
            Kind::AnyData | Kind::AnyXml => Self::Any(None),
        }
    }

    /// The content of a case that was just chosen. A container is then there, even if it is empty.
    fn of_case(content: &Field, is_fragment: bool) -> Self {
        match content.kind {
            Kind::Container(table) | Kind::Case(table) => Self::Node(Child {
                node: Some(Box::new(Dynamic::with_mode(table.get(), is_fragment))),
                is_implied: false,
                is_fragment,
            }),
            _ => Self::new(content, is_fragment),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&self) -> Ref<'_> {
        // Apart from the others, a leaf takes one jump and not two.
        match self {
            Self::Leaf(leaf) => leaf.read(),
            _ => self.read_other(),
        }
    }

    #[inline(never)]
    fn read_other(&self) -> Ref<'_> {
        match self {
            Self::LeafList(values) => Ref::LeafList(values),
            Self::Node(child) => {
                let node = child.node.as_deref().map(|node| node as &dyn Node);
                if child.is_implied {
                    Ref::Implied(node)
                } else {
                    Ref::Node(node)
                }
            }
            Self::List(entries) => Ref::List(&**entries),
            Self::Choice(chosen) => Ref::Choice(&**chosen),
            Self::Any(any) => Ref::Any(any.as_ref()),
            Self::Leaf(_) | Self::Nothing => Ref::Nothing,
        }
    }

    #[inline]
    pub(super) fn write(&mut self) -> Mut<'_> {
        match self {
            Self::Leaf(leaf) => Mut::Leaf(LeafMut::Slot(leaf)),
            Self::LeafList(values) => Mut::LeafList(values),
            Self::Node(child) => Mut::Node(child),
            Self::List(entries) => Mut::List(&mut **entries),
            Self::Choice(chosen) => Mut::Choice(&mut **chosen),
            Self::Any(any) => Mut::Any(any),
            Self::Nothing => Mut::Nothing,
        }
    }
}

impl NodeSlot for Child {
    fn get_or_insert(&mut self, table: &'static Table) -> &mut dyn Node {
        let blank = || Box::new(Dynamic::with_mode(table, self.is_fragment));
        &mut **self.node.get_or_insert_with(blank)
    }

    fn clear(&mut self) {
        self.node = None;
    }
}

impl Stored {
    fn boxed(is_fragment: bool) -> Box<dyn Entries> {
        let entries = Vec::new();
        Box::new(Self {
            entries,
            is_fragment,
        })
    }
}

impl Entries for Stored {
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn entry(&self, index: usize) -> &dyn Node {
        &self.entries[index]
    }

    fn entry_mut(&mut self, index: usize) -> &mut dyn Node {
        &mut self.entries[index]
    }

    fn push_blank(&mut self, of: &ListOf) -> &mut dyn Node {
        let index = self.entries.len();
        // Many lists have one entry.
        if self.entries.capacity() == 0 {
            self.entries.reserve_exact(1);
        }
        self.entries
            .push(Dynamic::with_mode(of.table, self.is_fragment));
        &mut self.entries[index]
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.entries.swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
    }
}

impl ChoiceSlot for Chosen {
    fn case(&self) -> Option<(usize, Ref<'_>)> {
        Some((self.case?, self.content.read()))
    }

    fn select(&mut self, case: usize) -> Mut<'_> {
        if self.case.replace(case) != Some(case) {
            let content = self.cases[case].content.as_ref();
            self.content = content.map_or(Slot::Nothing, |field| {
                Slot::of_case(field, self.is_fragment)
            });
        }
        self.content.write()
    }

    fn clear(&mut self) {
        (self.case, self.content) = (None, Slot::Nothing);
    }
}
