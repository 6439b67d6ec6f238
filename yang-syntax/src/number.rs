//! Integers and decimals in their lexical forms (RFC 7950 sections 9.2.1 and 9.3.1), and the
//! argument of `range` and `length`.

/// Why a text is no decimal number with the wanted fraction digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalError {
    Malformed,
    TooPrecise,
    TooLarge,
}

/// An optional sign and decimal digits. A huge number comes out as one that no type holds.
#[inline]
pub fn parse_integer(text: &str) -> Option<i128> {
    let (negative, digits) = match text.as_bytes() {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    if digits.is_empty() {
        return None;
    }
    let digit = |byte: &u8| Some(byte.wrapping_sub(b'0')).filter(|&digit| digit < 10);
    let magnitude = if digits.len() < 20 {
        let add = |sum: u64, byte| Some(sum * 10 + u64::from(digit(byte)?));
        i128::from(digits.iter().try_fold(0, add)?)
    } else {
        let add = |sum: i128, byte| Some((sum * 10 + i128::from(digit(byte)?)).min(1 << 100));
        digits.iter().try_fold(0, add)?
    };
    Some(if negative { -magnitude } else { magnitude })
}

/// The number in units of the last of `digits` fraction digits.
pub fn parse_scaled(text: &str, digits: u8) -> Result<i128, DecimalError> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    if fraction.is_empty() || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(DecimalError::Malformed);
    }
    let magnitude = parse_integer(whole).ok_or(DecimalError::Malformed)?.abs();
    let fraction = fraction.trim_end_matches('0');
    let padding = usize::from(digits)
        .checked_sub(fraction.len())
        .ok_or(DecimalError::TooPrecise)?;
    let fraction = parse_integer(fraction).unwrap_or(0) * 10_i128.pow(padding as u32);
    let units = magnitude.checked_mul(10_i128.pow(digits.into()));
    let units = units
        .and_then(|units| units.checked_add(fraction))
        .ok_or(DecimalError::TooLarge)?;
    Ok(if whole.starts_with('-') {
        -units
    } else {
        units
    })
}

/// Each part of a `range` or `length` argument: its text, and those of its two bounds.
pub fn range_parts(argument: &str) -> impl Iterator<Item = (&str, [&str; 2])> {
    argument.split('|').map(str::trim_ascii).map(|part| {
        let (low, high) = part.split_once("..").unwrap_or((part, part));
        (part, [low.trim_ascii(), high.trim_ascii()])
    })
}
