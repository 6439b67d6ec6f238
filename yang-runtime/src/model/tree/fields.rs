//! The Rust types that each kind of field can have.
//!
//! The derive names one of the `*Field` traits for each field, so a wrong type gets that trait's message.

use super::{
    AnySlot, Choice, ChoiceSlot, LeafMut, LeafSlot, Mut, Node, NodeSlot, Ref, Struct, Values,
};
use crate::AnyData;
use crate::model::schema::{Kind, Link, Table};
use crate::model::value::{LeafValue, Scalar, ScalarRef, ValueRef, typed};

/// The type of a `container` field, or of the content of a case.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a container",
    note = "a container is `Container<T>`, or `Option<T>` with `presence`, where `T` derives `Yang`"
)]
pub trait ContainerField {
    const TABLE: Link<Table>;
    fn blank_field() -> Self;
    /// As a field of a struct.
    fn read(&self) -> Ref<'_>;
    /// As the content of a case, which is there because the case is chosen.
    fn read_chosen(&self) -> Ref<'_> {
        self.read()
    }
    fn write(&mut self) -> Mut<'_>;
}

/// The type of a `choice` field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a choice",
    note = "a choice is `Option<E>`, where `E` is an enum with `#[yang(choice)]`"
)]
pub trait ChoiceField: ChoiceSlot + Sized {
    const KIND: Kind;
    fn blank_field() -> Self;

    fn read(&self) -> Ref<'_> {
        Ref::Choice(self)
    }

    fn write(&mut self) -> Mut<'_> {
        Mut::Choice(self)
    }
}

/// The type of an `anydata` or `anyxml` field.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be anydata: use `Option<AnyData>`")]
pub trait AnyField: AnySlot {
    fn read(&self) -> Ref<'_>;
}

/// A `bool` field that stands for a leaf of type `empty`. To write, it is a slot as it is.
#[inline]
pub fn read_flag(flag: bool) -> Ref<'static> {
    if flag {
        Ref::Leaf(ScalarRef::of(ValueRef::Empty))
    } else {
        Ref::Nothing
    }
}

/// The content of a unit variant that stands for a leaf of type `empty`.
pub fn write_unit<'a>() -> Mut<'a> {
    // A box of nothing allocates nothing.
    Mut::Leaf(LeafMut::Slot(Box::leak(Box::new(()))))
}

impl<T: LeafValue> LeafSlot for T {
    fn set(&mut self, scalar: Scalar<'_>) {
        *self = typed(scalar);
    }

    fn clear(&mut self) {
        *self = T::blank();
    }
}

impl<T: LeafValue> LeafSlot for Option<T> {
    fn set(&mut self, scalar: Scalar<'_>) {
        *self = Some(typed(scalar));
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl<T: LeafValue> Values for Vec<T> {
    fn len(&self) -> usize {
        self.len()
    }

    fn scalar_ref(&self, index: usize) -> ScalarRef<'_> {
        self.as_slice()[index].scalar_ref()
    }

    fn push(&mut self, scalar: Scalar<'_>) {
        self.push(typed(scalar));
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.as_mut_slice().swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

impl<T: Struct> NodeSlot for T {
    fn get_or_insert(&mut self, _: &'static Table) -> &mut dyn Node {
        self
    }

    fn clear(&mut self) {
        *self = T::blank();
    }
}

impl<T: Struct> ContainerField for T {
    const TABLE: Link<Table> = Link::Derived(T::describe);

    fn blank_field() -> Self {
        T::blank()
    }

    fn read(&self) -> Ref<'_> {
        Ref::Node(Some(self))
    }

    fn write(&mut self) -> Mut<'_> {
        Mut::Node(self)
    }
}

impl<T: Struct> NodeSlot for Option<T> {
    fn get_or_insert(&mut self, _: &'static Table) -> &mut dyn Node {
        match self {
            Some(node) => node,
            None => self.insert(T::blank()),
        }
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl<T: Struct> ContainerField for Option<T> {
    const TABLE: Link<Table> = Link::Derived(T::describe);

    fn blank_field() -> Self {
        None
    }

    fn read(&self) -> Ref<'_> {
        match self {
            Some(node) => Ref::Node(Some(node)),
            None => Ref::Node(None),
        }
    }

    fn write(&mut self) -> Mut<'_> {
        Mut::Node(self)
    }
}

impl<E: Choice> ChoiceSlot for E {
    fn case(&self) -> Option<(usize, Ref<'_>)> {
        Some(self.content())
    }

    fn select(&mut self, case: usize) -> Mut<'_> {
        if self.content().0 != case {
            *self = E::blank(case);
        }
        self.content_mut()
    }

    fn clear(&mut self) {
        *self = E::blank(0);
    }
}

impl<E: Choice> ChoiceField for E {
    const KIND: Kind = Kind::Choice(Link::Derived(E::cases));

    fn blank_field() -> Self {
        E::blank(0)
    }
}

impl<E: Choice> ChoiceSlot for Option<E> {
    fn case(&self) -> Option<(usize, Ref<'_>)> {
        Some(self.as_ref()?.content())
    }

    fn select(&mut self, case: usize) -> Mut<'_> {
        match self {
            Some(choice) => choice.select(case),
            None => self.insert(E::blank(case)).content_mut(),
        }
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl<E: Choice> ChoiceField for Option<E> {
    const KIND: Kind = Kind::Choice(Link::Derived(E::cases));

    fn blank_field() -> Self {
        None
    }
}

impl AnySlot for AnyData {
    fn set(&mut self, content: Option<AnyData>) {
        *self = content.unwrap_or_default();
    }
}

impl AnyField for AnyData {
    fn read(&self) -> Ref<'_> {
        Ref::Any(Some(self))
    }
}

impl AnySlot for Option<AnyData> {
    fn set(&mut self, content: Option<AnyData>) {
        *self = content;
    }
}

impl AnyField for Option<AnyData> {
    fn read(&self) -> Ref<'_> {
        Ref::Any(self.as_ref())
    }
}
