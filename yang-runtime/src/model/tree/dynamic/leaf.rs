//! The value of a leaf, stored small.

use compact_str::CompactString;

use crate::model::schema::{Identity, Variant};
use crate::model::tree::{LeafSlot, Ref, Values};
use crate::model::value::{Decimal, Scalar, ScalarRef, Value, ValueRef};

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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&self) -> Ref<'_> {
        // Each arm makes the whole result, which then is not copied.
        let of = |member: &u16, value| {
            Ref::Leaf(ScalarRef {
                value,
                member: usize::from(*member),
            })
        };
        match self {
            Self::Absent => Ref::Nothing,
            Self::Empty(member) => of(member, ValueRef::Empty),
            Self::Bool(member, flag) => of(member, ValueRef::Bool(*flag)),
            Self::Int(member, number) => of(member, ValueRef::Int(*number)),
            Self::Int64(member, number) => of(member, ValueRef::Int64(*number)),
            Self::Uint64(member, number) => of(member, ValueRef::Uint64(*number)),
            Self::Decimal(member, number) => of(member, ValueRef::Decimal(*number)),
            Self::String(member, text) => of(member, ValueRef::String(text)),
            Self::Time(member, text) => of(member, ValueRef::Time(text)),
            Self::Enum(member, variant) => of(member, ValueRef::Enum(variant)),
            Self::Identity(member, identity) => of(member, ValueRef::Identity(identity)),
            Self::Other(scalar) => read_other(scalar),
        }
    }
}

#[inline(never)]
fn read_other<'a>(scalar: &'a Scalar<'_>) -> Ref<'a> {
    Ref::Leaf(scalar.to_ref())
}

impl LeafSlot for Leaf {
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

    fn scalar_ref(&self, index: usize) -> ScalarRef<'_> {
        match self[index].read() {
            Ref::Leaf(scalar) => scalar,
            _ => unreachable!("only values are pushed"),
        }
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
