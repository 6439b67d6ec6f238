//! A node that follows any table but demands nothing: keys and mandatory leaves may be absent.
//!
//! Anydata changes its encoding through this, as a subtree filter fits no generated struct.

use super::{
    ChoiceSlot, Entries, Extra, LeafMut, LeafRef, LeafSlot, ListOf, Mut, Node, NodeSlot, Ref,
    Values,
};
use crate::AnyData;
use crate::model::schema::{Case, Field, Kind, Table};
use crate::model::value::Scalar;

pub(crate) struct Dynamic {
    table: &'static Table,
    /// The fields that were written, by index. Few are, even in a wide table.
    fields: Vec<(usize, Slot)>,
    extra: Extra,
}

enum Slot {
    Leaf(Option<Scalar<'static>>),
    LeafList(Vec<Scalar<'static>>),
    Node(Option<Box<Dynamic>>),
    List(Vec<Dynamic>),
    Choice(Chosen),
    Any(Option<AnyData>),
    Nothing,
}

struct Chosen {
    cases: &'static [Case],
    case: Option<(usize, Box<Slot>)>,
}

impl Dynamic {
    pub(crate) fn new(table: &'static Table) -> Self {
        Self {
            table,
            fields: Vec::new(),
            extra: Extra::default(),
        }
    }

    fn search(&self, index: usize) -> Result<usize, usize> {
        self.fields.binary_search_by_key(&index, |field| field.0)
    }
}

impl Node for Dynamic {
    fn table(&self) -> &'static Table {
        self.table
    }

    fn field(&self, index: usize) -> Ref<'_> {
        self.search(index)
            .map_or(Ref::Nothing, |at| self.fields[at].1.read())
    }

    fn field_mut(&mut self, index: usize) -> Mut<'_> {
        let at = self.search(index).unwrap_or_else(|at| {
            let slot = Slot::new(self.table.def.fields.get(index));
            self.fields.insert(at, (index, slot));
            at
        });
        self.fields[at].1.write()
    }

    fn extra(&self) -> &Extra {
        &self.extra
    }

    fn extra_mut(&mut self) -> &mut Extra {
        &mut self.extra
    }
}

impl Slot {
    fn new(field: Option<&Field>) -> Self {
        match field.map(|field| field.kind) {
            Some(Kind::Leaf(_)) => Self::Leaf(None),
            Some(Kind::LeafList(_)) => Self::LeafList(Vec::new()),
            Some(Kind::Container(_) | Kind::Case(_)) => Self::Node(None),
            Some(Kind::List(..)) => Self::List(Vec::new()),
            Some(Kind::Choice(cases)) => Self::Choice(Chosen {
                cases: cases(),
                case: None,
            }),
            Some(Kind::AnyData | Kind::AnyXml) => Self::Any(None),
            None => Self::Nothing,
        }
    }

    fn read(&self) -> Ref<'_> {
        match self {
            Self::Leaf(None) => Ref::Leaf(LeafRef::Absent),
            Self::Leaf(leaf) => Ref::Leaf(LeafRef::Slot(leaf)),
            Self::LeafList(values) => Ref::LeafList(values),
            // An empty container is kept: in a filter it selects everything below it.
            Self::Node(node) => Ref::Node(node.as_deref().map(|node| node as &dyn Node)),
            Self::List(entries) => Ref::List(entries),
            Self::Choice(chosen) => Ref::Choice(chosen),
            Self::Any(any) => Ref::Any(any.as_ref()),
            Self::Nothing => Ref::Nothing,
        }
    }

    fn write(&mut self) -> Mut<'_> {
        match self {
            Self::Leaf(leaf) => Mut::Leaf(LeafMut::Slot(leaf)),
            Self::LeafList(values) => Mut::LeafList(values),
            Self::Node(node) => Mut::Node(node),
            Self::List(entries) => Mut::List(entries),
            Self::Choice(chosen) => Mut::Choice(chosen),
            Self::Any(any) => Mut::Any(any),
            Self::Nothing => Mut::Nothing,
        }
    }
}

impl LeafSlot for Option<Scalar<'static>> {
    fn get(&self) -> Option<Scalar<'_>> {
        self.as_ref().map(Scalar::borrowed)
    }

    fn set(&mut self, scalar: Scalar<'_>) {
        *self = Some(scalar.into_owned());
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl Values for Vec<Scalar<'static>> {
    fn len(&self) -> usize {
        self.len()
    }

    fn get(&self, index: usize) -> Scalar<'_> {
        self[index].borrowed()
    }

    fn push(&mut self, scalar: Scalar<'_>) {
        self.push(scalar.into_owned());
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.as_mut_slice().swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

impl NodeSlot for Option<Box<Dynamic>> {
    fn get_or_insert(&mut self, table: &'static Table) -> &mut dyn Node {
        &mut **self.get_or_insert_with(|| Box::new(Dynamic::new(table)))
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl Entries for Vec<Dynamic> {
    fn len(&self) -> usize {
        self.len()
    }

    fn entry(&self, index: usize) -> &dyn Node {
        &self[index]
    }

    fn entry_mut(&mut self, index: usize) -> &mut dyn Node {
        &mut self[index]
    }

    fn push_blank(&mut self, of: &ListOf) -> &mut dyn Node {
        let index = self.len();
        self.push(Dynamic::new(of.table));
        &mut self[index]
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.as_mut_slice().swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

impl ChoiceSlot for Chosen {
    fn case(&self) -> Option<(usize, Ref<'_>)> {
        self.case.as_ref().map(|(case, slot)| (*case, slot.read()))
    }

    fn select(&mut self, case: usize) -> Mut<'_> {
        self.case.take_if(|chosen| chosen.0 != case);
        let blank = || (case, Box::new(Slot::new(self.cases[case].content.as_ref())));
        self.case.get_or_insert_with(blank).1.write()
    }

    fn clear(&mut self) {
        self.case = None;
    }
}
