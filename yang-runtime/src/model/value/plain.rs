//! The usual forms of the usual types, which a reader can take without a token in between.

use super::{Alternative, LeafType, Value};
use crate::model::schema::{Builtin, Identities, Variant};
use crate::model::tree::LeafRef;

/// How to read a value that is written the plain way. Any other goes the general way.
#[derive(Clone, Copy)]
pub(crate) enum Plain {
    /// Digits, within these bounds.
    Number {
        low: u64,
        high: u64,
        width: Width,
    },
    Boolean,
    /// Printable ASCII, which is a valid string as it is.
    AnyString,
    /// Printable ASCII, for a string with restrictions or a union of such.
    CheckedString,
    /// A listed identity: `module:name`, its SID, or in XML a name with a prefix.
    Identity(&'static Identities),
    /// A date-and-time of a type that adds restrictions.
    CheckedTime,
    /// A date-and-time with an offset, of a type that adds no restriction.
    Time,
    Enumeration(&'static [Variant]),
    Never,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Int64,
    Uint64,
}

impl Width {
    /// `number` must fit the type.
    #[inline]
    pub(crate) fn value(self, number: u64) -> Value<'static> {
        match self {
            Self::Narrow => Value::Int(number as i64),
            Self::Int64 => Value::Int64(number as i64),
            Self::Uint64 => Value::Uint64(number),
        }
    }
}

impl Plain {
    /// Whether a program's `value` is within what a reader would take this way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn holds(&self, value: LeafRef<'_>) -> bool {
        match (self, value) {
            (Self::Number { low, high, .. }, LeafRef::Int(number @ 0..)) => {
                (*low..=*high).contains(&(number as u64))
            }
            (Self::Number { low, high, .. }, LeafRef::Uint64(number)) => {
                (*low..=*high).contains(&number)
            }
            (Self::Time, LeafRef::Time(text)) => super::time::has_offset(text),
            _ => false,
        }
    }

    pub(crate) fn of(ty: &LeafType) -> Self {
        let is_string = |alternative: &Alternative| matches!(alternative.builtin, Builtin::String);
        let ([only], false) = (ty.alternatives.as_slice(), ty.is_union) else {
            // Other members depend on the kind of value, on tags and on white space.
            return if ty.alternatives.iter().all(is_string) {
                Self::CheckedString
            } else {
                Self::Never
            };
        };
        let width = match only.builtin {
            Builtin::Boolean => return Self::Boolean,
            Builtin::String if only.takes_any_string() => return Self::AnyString,
            Builtin::DateAndTime if only.takes_any_string() => return Self::Time,
            Builtin::String => return Self::CheckedString,
            Builtin::DateAndTime => return Self::CheckedTime,
            Builtin::Identityref(identities) => return Self::Identity(identities),
            Builtin::Enumeration(variants) => return Self::Enumeration(variants),
            Builtin::Int64 => Width::Int64,
            Builtin::Uint64 => Width::Uint64,
            _ => Width::Narrow,
        };
        match only.valid_interval() {
            Some((low, high @ 0..)) => Self::Number {
                low: low.max(0) as u64,
                high: high as u64,
                width,
            },
            _ => Self::Never,
        }
    }
}
