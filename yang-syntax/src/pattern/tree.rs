//! A pattern as the parser leaves it.

use crate::Order;

pub(super) enum Expression {
    /// One character of the set.
    Set(CharSet),
    Sequence(Vec<Expression>),
    /// There is at least one.
    Alternatives(Vec<Expression>),
    Repeat {
        part: Box<Expression>,
        min: u32,
        max: Option<u32>,
    },
}

/// Characters, as inclusive ranges that ascend and do not overlap.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct CharSet(Vec<(char, char)>);

impl CharSet {
    pub(super) fn new(ranges: impl Into<Vec<(char, char)>>) -> Self {
        let mut ranges = ranges.into();
        ranges.order();
        ranges.dedup_by(|next, kept| {
            let joins = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        Self(ranges)
    }

    pub(super) fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub(super) fn contains(&self, character: char) -> bool {
        let at = self.0.partition_point(|&(_, last)| last < character);
        self.0.get(at).is_some_and(|&(first, _)| first <= character)
    }

    pub(super) fn negated(&self) -> Self {
        let (mut gaps, mut from) = (Vec::new(), Some('\0'));
        for &(first, last) in &self.0 {
            gaps.extend(from.zip(before(first)));
            from = after(last);
        }
        gaps.extend(from.map(|from| (from, char::MAX)));
        Self(gaps)
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        Self::new([self.negated().ranges(), other.ranges()].concat()).negated()
    }
}

pub(super) fn before(character: char) -> Option<char> {
    ('\0'..character).next_back()
}

pub(super) fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}
