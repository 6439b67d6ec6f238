//! The arguments of `range` and `length` (RFC 7950 9.2.4, 9.4.4), and the numbers in them.
//!
//! A decimal64 is held as an integer, scaled by ten to its fraction digits.

use crate::schema::canonical_number;

type Part = (i128, i128);

/// The parts of `text`, which must lie within those of `base`.
pub fn parse(text: &str, base: &[Part], digits: u8) -> Result<Vec<Part>, String> {
    let bound = |word: &str| match word.trim_ascii() {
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
    for part in text.split('|').map(str::trim_ascii) {
        let (low, high) = part.split_once("..").unwrap_or((part, part));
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
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = match unsigned.split_once('.') {
        Some(halves) if digits > 0 => halves,
        _ => (unsigned, "0"),
    };
    let is_digits = |half: &str| !half.is_empty() && half.bytes().all(|b| b.is_ascii_digit());
    if !is_digits(whole) || !is_digits(fraction) {
        let what = if digits > 0 {
            "a decimal number"
        } else {
            "an integer"
        };
        return Err(format!("`{text}` is not {what}"));
    }
    let (fraction, width) = (fraction.trim_end_matches('0'), usize::from(digits));
    if fraction.len() > width {
        return Err(format!("`{text}` has more than {digits} fraction digits"));
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    (format!("{sign}{whole}{fraction:0<width$}").parse())
        .map_err(|_| format!("`{text}` is too large"))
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
