//! The value of a leaf, stored small.

use std::borrow::Cow;

use compact_str::CompactString;

use crate::model::schema::{Identity, Variant};
use crate::model::tree::{LeafRef, LeafSlot, Values};
use crate::model::value::{Decimal, Scalar, Value};

/// The usual values, each with its member of a union, and without an allocation if they are short.
pub(super) enum Leaf {
    Absent,
    Empty(u16),
    Bool(u16, bool),
    Int(u16, i64),
    Int64(u16, i64),
    Uint64(u16, u64),
    Decimal(u16, Decimal),
    String(u16, CompactString),
    Time(u16, CompactString),
    Enum(u16, &'static Variant),
    Identity(u16, &'static Identity),
    Other(Box<Scalar<'static>>),
}

impl Leaf {
    #[inline]
    fn new(scalar: Scalar<'_>) -> Self {
        let Ok(member) = u16::try_from(scalar.member) else {
            return Self::other(scalar);
        };
        match scalar.value {
            Value::Empty => Self::Empty(member),
            Value::Bool(flag) => Self::Bool(member, flag),
            Value::Int(number) => Self::Int(member, number),
            Value::Int64(number) => Self::Int64(member, number),
            Value::Uint64(number) => Self::Uint64(member, number),
            Value::Decimal(number) => Self::Decimal(member, number),
            Value::String(text) => Self::String(member, CompactString::new(&*text)),
            Value::Time(text) => Self::Time(member, CompactString::new(&*text)),
            Value::Enum(variant) => Self::Enum(member, variant),
            Value::Identity(identity) => Self::Identity(member, identity),
            _ => Self::other(scalar),
        }
    }

    #[inline(never)]
    fn other(scalar: Scalar<'_>) -> Self {
        Self::Other(Box::new(scalar.into_owned()))
    }

    /// For a leaf whose type is no union, since the result does not say which member it is of.
    #[inline]
    pub(super) fn read_single_typed(&self) -> LeafRef<'_> {
        match self {
            Self::Absent => LeafRef::Absent,
            Self::Bool(_, flag) => LeafRef::Bool(*flag),
            Self::Int(_, number) => LeafRef::Int(*number),
            Self::Uint64(_, number) => LeafRef::Uint64(*number),
            Self::String(_, text) => LeafRef::String(text),
            Self::Time(_, text) => LeafRef::Time(text),
            Self::Enum(_, variant) => LeafRef::Enum(variant),
            Self::Identity(_, identity) => LeafRef::Identity(identity),
            other => LeafRef::Slot(other),
        }
    }
}

impl LeafSlot for Leaf {
    fn get(&self) -> Option<Scalar<'_>> {
        let (member, value) = match self {
            Self::Absent => return None,
            Self::Other(scalar) => return Some(scalar.borrowed()),
            Self::Empty(member) => (member, Value::Empty),
            Self::Bool(member, flag) => (member, Value::Bool(*flag)),
            Self::Int(member, number) => (member, Value::Int(*number)),
            Self::Int64(member, number) => (member, Value::Int64(*number)),
            Self::Uint64(member, number) => (member, Value::Uint64(*number)),
            Self::Decimal(member, number) => (member, Value::Decimal(*number)),
            Self::String(member, text) => (member, Value::String(Cow::Borrowed(text))),
            Self::Time(member, text) => (member, Value::Time(Cow::Borrowed(text))),
            Self::Enum(member, variant) => (member, Value::Enum(variant)),
            Self::Identity(member, identity) => (member, Value::Identity(identity)),
        };
        let member = usize::from(*member);
        Some(Scalar { value, member })
    }

    fn set(&mut self, scalar: Scalar<'_>) {
        *self = Self::new(scalar);
    }

    fn clear(&mut self) {
        *self = Self::Absent;
    }
}

impl Values for Vec<Leaf> {
    fn len(&self) -> usize {
        self.len()
    }

    fn get(&self, index: usize) -> Scalar<'_> {
        LeafSlot::get(&self[index]).expect("only values are pushed")
    }

    fn push(&mut self, scalar: Scalar<'_>) {
        self.push(Leaf::new(scalar));
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.as_mut_slice().swap(a, b);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}
