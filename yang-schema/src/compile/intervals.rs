//! The arguments of `range` and `length` (RFC 7950 9.2.4, 9.4.4), and the numbers in them.
//!
//! A decimal64 is held as an integer, scaled by ten to its fraction digits.

use yang_syntax::number::{DecimalError, parse_scaled, range_parts};

use crate::schema::canonical_number;

type Part = (i128, i128);

/// The parts of `text`, which must lie within those of `base`.
pub fn parse(text: &str, base: &[Part], digits: u8) -> Result<Vec<Part>, String> {
    let bound = |word: &str| match word {
        "min" => Ok(base[0].0),
        "max" => Ok(base[base.len() - 1].1),
        "" => Err("a bound is missing".to_owned()),
        word if word
            .split_once('.')
            .is_some_and(|(_, f)| digits > 0 && f.len() > digits.into()) =>
        {
            Err(format!("`{word}` has more than {digits} fraction digits"))
        }
        word => number(word, digits),
    };

    let mut parts: Vec<Part> = Vec::new();
    for (part, [low, high]) in range_parts(text) {
        let (low, high) = (bound(low)?, bound(high)?);
        if low > high {
            return Err(format!("`{part}` ends before it starts"));
        }
        if parts.last().is_some_and(|last| last.1 >= low) {
            return Err(format!("`{part}` does not come after the part before it"));
        }
        if !covers(base, (low, high)) {
            let base = describe(base, digits);
            return Err(format!(
                "`{part}` is not within one part of the base type's {base}"
            ));
        }
        parts.push((low, high));
    }
    Ok(parts)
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
