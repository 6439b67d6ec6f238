//! The arguments of `range` and `length` (RFC 7950 9.2.4, 9.4.4), and the numbers in them.
//!
//! A decimal64 is held as an integer, scaled by ten to its fraction digits.

use yang_syntax::Order;
use yang_syntax::number::{DecimalError, parse_scaled, range_parts};

use crate::schema::canonical_number;

type Part = (i128, i128);

/// The values that both `text` and `base` allow, and the first fault of `text` that leaves its
/// meaning clear: parts that are out of order, that overlap, or that reach outside `base`.
pub fn parse(text: &str, base: &[Part], digits: u8) -> Result<(Vec<Part>, Option<String>), String> {
    let bound = |word: &str| match word {
        "min" => Ok(base[0].0),
        "max" => Ok(base[base.len() - 1].1),
        "" => Err("a bound is missing".to_owned()),
        word => number(word, digits),
    };
    let is_padded = |word: &&str| {
        word.split_once('.')
            .is_some_and(|(_, fraction)| fraction.len() > digits.into())
    };

    let mut parts: Vec<Part> = Vec::new();
    let mut fault = None;
    for (part, words) in range_parts(text) {
        let (low, high) = (bound(words[0])?, bound(words[1])?);
        if low > high {
            return Err(format!("`{part}` ends before it starts"));
        }
        fault = fault.or_else(|| {
            if let Some(word) = words.into_iter().find(is_padded) {
                Some(format!("`{word}` has more than {digits} fraction digits"))
            } else if parts.last().is_some_and(|last| last.1 >= low) {
                Some(format!("`{part}` does not come after the part before it"))
            } else if !covers(base, (low, high)) {
                Some(format!(
                    "`{part}` is not within one part of the base type's {}",
                    describe(base, digits)
                ))
            } else {
                None
            }
        });
        parts.push((low, high));
    }
    match fault {
        None => Ok((parts, None)),
        Some(fault) => match intersection(parts, base) {
            parts if parts.is_empty() => Err(fault),
            parts => Ok((parts, Some(fault))),
        },
    }
}

/// The values that are in `parts`, which may be in any order and overlap, and in `base`.
fn intersection(mut parts: Vec<Part>, base: &[Part]) -> Vec<Part> {
    parts.order();
    parts.dedup_by(|next, kept| {
        let overlaps = next.0 <= kept.1;
        if overlaps {
            kept.1 = kept.1.max(next.1);
        }
        overlaps
    });
    let within_base = |(low, high): Part| {
        let reaching = base[base.partition_point(|outer| outer.1 < low)..].iter();
        reaching
            .take_while(move |outer| outer.0 <= high)
            .map(move |outer| (low.max(outer.0), high.min(outer.1)))
    };
    parts.into_iter().flat_map(within_base).collect()
}

/// Whether one of `parts` has all of `inner`.
pub fn covers(parts: &[Part], inner: Part) -> bool {
    let around = parts.get(parts.partition_point(|outer| outer.1 < inner.0));
    around.is_some_and(|outer| outer.0 <= inner.0 && inner.1 <= outer.1)
}

/// A number in decimal notation. With no `digits`, an integer.
pub fn number(text: &str, digits: u8) -> Result<i128, String> {
    let is_integer = !text.contains('.');
    match parse_scaled(text, digits) {
        Ok(value) if digits > 0 || is_integer => Ok(value),
        Err(DecimalError::TooLarge) => Err(format!("`{text}` is too large")),
        _ if digits == 0 => Err(format!("`{text}` is not an integer")),
        Err(DecimalError::TooPrecise) => {
            Err(format!("`{text}` has more than {digits} fraction digits"))
        }
        _ => Err(format!("`{text}` is not a decimal number")),
    }
}

/// The parts as a module would write them.
pub fn describe(parts: &[Part], digits: u8) -> String {
    let part = |&(low, high): &Part| match low == high {
        true => canonical_number(low, digits),
        false => format!(
            "{}..{}",
            canonical_number(low, digits),
            canonical_number(high, digits)
        ),
    };
    const SHOWN: usize = 20;
    let rest = (parts.len() > SHOWN).then(|| "...".to_owned());
    let shown: Vec<String> = parts.iter().take(SHOWN).map(part).chain(rest).collect();
    shown.join(" | ")
}
