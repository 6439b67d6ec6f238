//! The types whose digits a reader can add up while it looks for their end.

use super::{LeafType, Value};
use crate::model::schema::Builtin;

/// A type that is one kind of number, with bounds between which every number is a value.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Numeric {
    Unsigned(Integers),
    Signed(Integers),
    /// In units of the last of its fraction `digits`.
    Decimal {
        low: i64,
        high: i64,
        digits: u8,
    },
    No,
}

/// The bounds are split at zero, so that no comparison needs more than 64 bits.
#[derive(Clone, Copy)]
pub(crate) struct Integers {
    positive: (u64, u64),
    /// Those of the magnitude.
    negative: (u64, u64),
    pub(crate) width: Width,
}

impl Integers {
    fn new(low: i128, high: i128, width: Width) -> Self {
        let from_zero = |low: i128, high: i128| match high {
            0.. => (low.max(0) as u64, high as u64),
            _ => (1, 0),
        };
        Self {
            positive: from_zero(low, high),
            negative: from_zero(-high, -low),
            width,
        }
    }

    /// The bits of `number` in two's complement, if it is within the bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bits_of(&self, number: Signed) -> Option<u64> {
        let Signed {
            is_negative,
            magnitude,
        } = number;
        let ((low, high), bits) = match is_negative {
            true => (self.negative, magnitude.wrapping_neg()),
            false => (self.positive, magnitude),
        };
        (low <= magnitude && magnitude <= high).then_some(bits)
    }
}

/// An integer as the wire has it.
#[derive(Clone, Copy)]
pub(crate) struct Signed {
    pub(crate) is_negative: bool,
    pub(crate) magnitude: u64,
}

impl From<Signed> for i128 {
    #[inline]
    fn from(number: Signed) -> Self {
        let magnitude = i128::from(number.magnitude);
        if number.is_negative {
            -magnitude
        } else {
            magnitude
        }
    }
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
        match low {
            0.. => Self::Unsigned(Integers::new(low, high, width)),
            _ => Self::Signed(Integers::new(low, high, width)),
        }
    }
}
