//! Leaf fields. The commonest types are reached without a call through a trait object.

use std::borrow::Cow;

use crate::model::schema::{Identity, Variant};
use crate::model::value::{Scalar, Value, typed};

/// A leaf field of any type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a leaf",
    note = "a leaf is `T` or `Option<T>`, where `T` is a built-in value type or derives `Yang`"
)]
pub trait LeafSlot {
    fn get(&self) -> Option<Scalar<'_>>;
    /// `scalar` must have been read or checked as this field's type.
    fn set(&mut self, scalar: Scalar<'_>);
    fn clear(&mut self);
}

/// A leaf field, to read.
#[derive(Clone, Copy)]
pub enum LeafRef<'a> {
    Absent,
    Int(i64),
    Uint64(u64),
    Bool(bool),
    String(&'a str),
    Time(&'a str),
    Enum(&'static Variant),
    Identity(&'static Identity),
    /// A value of any other type, which is there.
    Slot(&'a dyn LeafSlot),
}

/// A leaf field, to change.
pub enum LeafMut<'a> {
    Uint32(&'a mut Option<u32>),
    Uint64(&'a mut Option<u64>),
    Slot(&'a mut dyn LeafSlot),
}

impl<'a> LeafRef<'a> {
    #[inline]
    pub fn get(self) -> Option<Scalar<'a>> {
        let value = match self {
            Self::Absent => return None,
            Self::Slot(slot) => return slot.get(),
            Self::Int(number) => Value::Int(number),
            Self::Uint64(number) => Value::Uint64(number),
            Self::Bool(flag) => Value::Bool(flag),
            Self::String(text) => Value::String(Cow::Borrowed(text)),
            Self::Time(text) => Value::Time(Cow::Borrowed(text)),
            Self::Enum(variant) => Value::Enum(variant),
            Self::Identity(identity) => Value::Identity(identity),
        };
        Some(value.into())
    }

    /// `value`, if it has a variant of its own.
    #[inline]
    pub(crate) fn of(value: &'a Value<'_>) -> Option<Self> {
        Some(match value {
            Value::Int(number) => Self::Int(*number),
            Value::Uint64(number) => Self::Uint64(*number),
            Value::Bool(flag) => Self::Bool(*flag),
            Value::String(text) => Self::String(text),
            Value::Time(text) => Self::Time(text),
            Value::Enum(variant) => Self::Enum(variant),
            Value::Identity(identity) => Self::Identity(identity),
            _ => return None,
        })
    }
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
