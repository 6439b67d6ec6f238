//! Numbers, however they are written.

use crate::DateAndTime;
use crate::codec::Token;
use crate::codec::cbor::tag;
use crate::codec::token::scientific;
use crate::model::schema::{Builtin, Variant};
use crate::model::value::{Alternative, Decimal, Value};

/// Exactly `mantissa` times ten to the power of `exponent`.
#[derive(Clone, Copy)]
pub(super) struct Number {
    mantissa: i128,
    exponent: i128,
}

pub(super) fn is_numeric(builtin: Builtin) -> bool {
    builtin.bounds().is_some() || matches!(builtin, Builtin::Decimal64(_))
}

/// The enum with this value, unless the number could be meant as a name.
pub(super) fn variant(variants: &'static [Variant], value: i128) -> Option<&'static Variant> {
    if variants
        .iter()
        .any(|own| Number::of_text(own.name).is_some())
    {
        return None;
    }
    variants.iter().find(|own| i128::from(own.value) == value)
}

impl Number {
    fn of_integer(mantissa: i128) -> Self {
        Self {
            mantissa,
            exponent: 0,
        }
    }

    /// A decimal number, which may have an exponent or lack the digits on one side of its point, or
    /// a hexadecimal one after `0x`.
    pub(super) fn of_text(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let Some(("0x" | "0X", digits)) = unsigned.split_at_checked(2) else {
            return scientific(text).map(|(mantissa, exponent)| Self { mantissa, exponent });
        };
        let magnitude = u64::from_str_radix(digits, 16)
            .ok()
            .filter(|_| !digits.starts_with('+'));
        let sign = if text.starts_with('-') { -1 } else { 1 };
        Some(Self::of_integer(sign * i128::from(magnitude?)))
    }

    /// Any of JSON's and CBOR's kinds of number.
    pub(super) fn of_token(token: &Token<'_>) -> Option<Self> {
        match token {
            Token::JsonNumber(digits) => Self::of_text(digits),
            Token::CborFloat(float) => Self::of_float(*float),
            Token::CborTag(tag::DECIMAL, inner) => match &**inner {
                Token::CborArray(parts) => match &parts[..] {
                    [Token::CborInteger(exponent), mantissa] => Some(Self {
                        mantissa: cbor_integer(mantissa)?,
                        exponent: *exponent,
                    }),
                    _ => None,
                },
                _ => None,
            },
            _ => cbor_integer(token).map(Self::of_integer),
        }
    }

    /// The shortest digits that give this float, which are those that a JSON writer prints.
    fn of_float(float: f64) -> Option<Self> {
        /// From here on, several integers share one float.
        const INEXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        // Few digits survive single precision, so they are what its writer had: 0.1 and not
        // 0.10000000149011612.
        let single = float as f32;
        let is_short = |number: &Self| number.mantissa.abs() < 10_i128.pow(f32::DIGITS);
        let of_single = (f64::from(single) == float && float.fract() != 0.0)
            .then(|| Self::of_text(&format!("{single:e}")).filter(is_short));
        (of_single.flatten())
            .or_else(|| Self::of_text(&format!("{float:e}")).filter(|_| float.abs() < INEXACT))
    }

    /// The integer that it is.
    pub(super) fn whole(self) -> Option<i128> {
        if self.mantissa == 0 {
            return Some(0);
        }
        let power = 10_i128.checked_pow(self.exponent.unsigned_abs().try_into().ok()?)?;
        match self.exponent < 0 {
            true => (self.mantissa % power == 0).then(|| self.mantissa / power),
            false => self.mantissa.checked_mul(power),
        }
    }

    /// The same number as a value of `member`, if that is a number type which has it.
    pub(super) fn as_value_of(self, member: &Alternative) -> Option<Value<'static>> {
        if let Builtin::Decimal64(digits) = member.builtin {
            let decimal = Decimal::from_parts(self.mantissa, self.exponent, digits).ok()?;
            member.check_range(decimal.units.into()).ok()?;
            return Some(Value::Decimal(decimal));
        }
        member.builtin.bounds()?;
        member.integer_for(self.whole()?, |value| value).ok()
    }

    /// The time that is this many seconds after 1970 began.
    pub(super) fn as_time(self) -> Option<String> {
        let exponent = self.exponent + 9;
        let time = DateAndTime::from_unix_nanos(Self { exponent, ..self }.whole()?);
        Some(time.ok()?.as_str().to_owned())
    }
}

/// An integer or a bignum (RFC 8949 section 3.4.3).
fn cbor_integer(token: &Token<'_>) -> Option<i128> {
    let (is_negative, content) = match token {
        Token::CborInteger(number) => return Some(*number),
        Token::CborTag(tag::BIGNUM, content) => (false, content),
        Token::CborTag(tag::NEGATIVE_BIGNUM, content) => (true, content),
        _ => return None,
    };
    let Token::CborBytes(bytes) = &**content else {
        return None;
    };
    let append = |sum: i128, byte: &u8| Some(sum.checked_mul(256)? + i128::from(*byte));
    let magnitude = bytes.iter().try_fold(0, append)?;
    Some(if is_negative {
        -1 - magnitude
    } else {
        magnitude
    })
}
