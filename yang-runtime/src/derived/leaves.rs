//! How derived code reaches leaves and leaf-lists.

use super::Part;
use crate::model::schema::{Kind, Link};
use crate::model::tree::{LeafMut, Mut, Ref};
use crate::model::value::LeafValue;

/// All uses of a field's value type go through this trait, so a wrong type gets one message.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a YANG value type",
    note = "use a built-in value type, or derive `Yang` with `typedef`, `enumeration`, `union` or `identityref`"
)]
pub trait ValueField: Sized {
    const LEAF: Part;
    const LEAF_LIST: Part;
    fn blank_field() -> Self;
    fn read(field: &Self) -> Ref<'_>;
    fn write(field: &mut Self) -> Mut<'_>;
    fn read_option(field: &Option<Self>) -> Ref<'_>;
    fn write_option(field: &mut Option<Self>) -> Mut<'_>;
    #[expect(clippy::ptr_arg, reason = "the runtime walks the vector itself")]
    fn read_vec(field: &Vec<Self>) -> Ref<'_>;
    fn write_vec(field: &mut Vec<Self>) -> Mut<'_>;
}

#[diagnostic::do_not_recommend]
impl<T: LeafValue> ValueField for T {
    const LEAF: Part = Part::Kind(Kind::Leaf(Link::Derived(T::describe)));
    const LEAF_LIST: Part = Part::Kind(Kind::LeafList(Link::Derived(T::describe)));

    fn blank_field() -> Self {
        T::blank()
    }

    #[inline]
    fn read(field: &Self) -> Ref<'_> {
        Ref::Leaf(field.scalar_ref())
    }

    fn write(field: &mut Self) -> Mut<'_> {
        Mut::Leaf(LeafMut::Slot(field))
    }

    #[inline]
    fn read_option(field: &Option<Self>) -> Ref<'_> {
        match field {
            Some(value) => Ref::Leaf(value.scalar_ref()),
            None => Ref::Nothing,
        }
    }

    fn write_option(field: &mut Option<Self>) -> Mut<'_> {
        Mut::Leaf(T::option_mut(field))
    }

    fn read_vec(field: &Vec<Self>) -> Ref<'_> {
        Ref::LeafList(field)
    }

    fn write_vec(field: &mut Vec<Self>) -> Mut<'_> {
        Mut::LeafList(field)
    }
}
