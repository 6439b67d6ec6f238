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
    // Past this no type holds it, and ten times as much is still a number here.
    const HUGE: u128 = 1 << 123;
    let (negative, unsigned) = match text.as_bytes() {
        [b'-', unsigned @ ..] => (true, unsigned),
        [b'+', unsigned @ ..] | unsigned => (false, unsigned),
    };
    let (mut units, mut unfilled, mut is_too_precise) = (0_u128, None, false);
    for (at, &byte) in unsigned.iter().enumerate() {
        match (byte, &mut unfilled) {
            (b'0'..=b'9', Some(0)) => is_too_precise |= byte != b'0',
            (b'0'..=b'9', unfilled) => {
                units = (units * 10 + u128::from(byte - b'0')).min(HUGE);
                *unfilled = unfilled.map(|count| count - 1);
            }
            (b'.', None) if 0 < at && at + 1 < unsigned.len() => unfilled = Some(digits),
            _ => return Err(DecimalError::Malformed),
        }
    }
    for _ in 0..unfilled.unwrap_or(digits) {
        units = (units * 10).min(HUGE);
    }
    match units as i128 {
        _ if unsigned.is_empty() => Err(DecimalError::Malformed),
        _ if is_too_precise => Err(DecimalError::TooPrecise),
        _ if units == HUGE => Err(DecimalError::TooLarge),
        units => Ok(if negative { -units } else { units }),
    }
}

/// Each part of a `range` or `length` argument: its text, and those of its two bounds.
pub fn range_parts(argument: &str) -> impl Iterator<Item = (&str, [&str; 2])> {
    argument.split('|').map(str::trim_ascii).map(|part| {
        let (low, high) = part.split_once("..").unwrap_or((part, part));
        (part, [low.trim_ascii(), high.trim_ascii()])
    })
}
