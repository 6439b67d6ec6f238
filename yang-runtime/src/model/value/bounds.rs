//! The argument of a `range` or `length` statement.

use yang_syntax::number::{parse_scaled, range_parts};

use crate::model::schema::Restriction;

#[derive(Clone)]
pub(super) struct Bounds {
    parts: Vec<(i128, i128)>,
    pub(super) rule: &'static Restriction,
}

impl Bounds {
    /// Bounds in units of the last of `fraction_digits`. A part that is no number of that
    /// precision holds nothing, so a faulty hand-written rule refuses values and shows itself.
    pub(super) fn new(rule: &'static Restriction, fraction_digits: u8) -> Self {
        let number = |text: &str| match text {
            "min" => Some(i128::MIN),
            "max" => Some(i128::MAX),
            text => parse_scaled(text, fraction_digits).ok(),
        };
        let part = |(_, [low, high]): (_, [&str; 2])| number(low).zip(number(high));
        Self {
            parts: range_parts(rule.value).filter_map(part).collect(),
            rule,
        }
    }

    /// The part that holds the most values.
    pub(super) fn widest(&self) -> Option<(i128, i128)> {
        self.parts
            .iter()
            .copied()
            .max_by_key(|(low, high)| high.saturating_sub(*low))
    }

    /// Whether one part holds all from `least` to `most`.
    #[inline]
    pub(super) fn spans(&self, least: usize, most: usize) -> bool {
        let mut parts = self.parts.iter();
        parts.any(|&(low, high)| low <= least as i128 && most as i128 <= high)
    }

    #[inline]
    pub(super) fn contains(&self, number: i128) -> bool {
        self.parts
            .iter()
            .any(|&(low, high)| low <= number && number <= high)
    }
}
