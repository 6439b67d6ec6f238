//! The usual values of the usual types, which a writer can check at a glance.

use super::LeafType;
use crate::model::schema::Builtin;
use crate::model::tree::LeafRef;

/// The values that are surely valid. Any other is checked the general way.
#[derive(Clone, Copy)]
pub(crate) enum Plain {
    /// Those within these bounds.
    Number {
        low: u64,
        high: u64,
    },
    /// A date-and-time with an offset, of a type that adds no restriction.
    Time,
    Never,
}

impl Plain {
    /// Whether a program's `value` is one of those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn holds(&self, value: LeafRef<'_>) -> bool {
        match (self, value) {
            (Self::Number { low, high }, LeafRef::Int(number @ 0..)) => {
                (*low..=*high).contains(&(number as u64))
            }
            (Self::Number { low, high }, LeafRef::Uint64(number)) => {
                (*low..=*high).contains(&number)
            }
            (Self::Time, LeafRef::Time(text)) => super::time::has_offset(text),
            _ => false,
        }
    }

    pub(crate) fn of(ty: &LeafType) -> Self {
        let ([only], false) = (ty.alternatives.as_slice(), ty.is_union) else {
            return Self::Never;
        };
        match (only.builtin, only.valid_interval()) {
            (Builtin::DateAndTime, _) if only.takes_any_string() => Self::Time,
            (_, Some((low, high @ 0..))) => Self::Number {
                low: low.max(0) as u64,
                high: high as u64,
            },
            _ => Self::Never,
        }
    }
}
