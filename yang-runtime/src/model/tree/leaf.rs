//! Leaf fields, to change. The commonest types are reached without a call through a trait object.

use crate::model::value::{Scalar, typed};

/// A leaf field of any type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a leaf",
    note = "a leaf is `T` or `Option<T>`, where `T` is a built-in value type or derives `Yang`"
)]
pub trait LeafSlot {
    /// `scalar` must have been read or checked as this field's type.
    fn set(&mut self, scalar: Scalar<'_>);
    fn clear(&mut self);
}

/// A leaf field, to change.
pub enum LeafMut<'a> {
    Uint32(&'a mut Option<u32>),
    Uint64(&'a mut Option<u64>),
    Slot(&'a mut dyn LeafSlot),
}

impl<'a> LeafMut<'a> {
    #[inline]
    pub(crate) fn into_slot(self) -> &'a mut dyn LeafSlot {
        match self {
            Self::Uint32(field) => field,
            Self::Uint64(field) => field,
            Self::Slot(slot) => slot,
        }
    }

    /// `scalar` must have been read or checked as this field's type.
    #[inline]
    pub(crate) fn set(self, scalar: Scalar<'_>) {
        match self {
            Self::Uint32(field) => *field = Some(typed(scalar)),
            Self::Uint64(field) => *field = Some(typed(scalar)),
            Self::Slot(slot) => slot.set(scalar),
        }
    }

    pub(crate) fn clear(self) {
        match self {
            Self::Uint32(field) => *field = None,
            Self::Uint64(field) => *field = None,
            Self::Slot(slot) => slot.clear(),
        }
    }
}
