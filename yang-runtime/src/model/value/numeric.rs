//! The types whose digits a reader can add up while it looks for their end.

use super::{LeafType, Value};
use crate::model::schema::Builtin;

/// A type that is one kind of number, with bounds between which every number is a value.
#[derive(Clone, Copy)]
pub(crate) enum Numeric {
    Integer {
        low: i128,
        high: i128,
        width: Width,
    },
    /// In units of the last of its fraction `digits`.
    Decimal {
        low: i64,
        high: i64,
        digits: u8,
    },
    No,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Int64,
    Uint64,
}

impl Width {
    /// `bits` are those of a number that fits the type.
    #[inline]
    pub(crate) fn value(self, bits: u64) -> Value<'static> {
        match self {
            Self::Narrow => Value::Int(bits as i64),
            Self::Int64 => Value::Int64(bits as i64),
            Self::Uint64 => Value::Uint64(bits),
        }
    }
}

impl Numeric {
    pub(crate) fn of(ty: &LeafType) -> Self {
        let [only] = ty.alternatives.as_slice() else {
            return Self::No;
        };
        let (low, high) = only.interval;
        let width = match only.builtin {
            _ if low > high => return Self::No,
            Builtin::Decimal64(digits) => {
                let (low, high) = (low as i64, high as i64);
                return Self::Decimal { low, high, digits };
            }
            Builtin::Int64 => Width::Int64,
            Builtin::Uint64 => Width::Uint64,
            _ => Width::Narrow,
        };
        Self::Integer { low, high, width }
    }
}
