//! Type `decimal64`.

use std::fmt;
use std::str::FromStr;

use yang_syntax::number::{DecimalError, parse_scaled};

use super::scan::leading_decimal;
use super::{LeafValue, Reject, Scalar, ScalarRef, Value, ValueRef, from_text, print};
use crate::model::schema::{Builtin, Type};
use crate::{Error, Result};

/// An exact decimal number with `N` fraction digits, from 1 to 18.
///
/// ```
/// use yang_runtime::Decimal64;
///
/// let level: Decimal64<2> = "-0.50".parse()?;
/// assert_eq!(level, Decimal64::from_units(-50));
/// assert_eq!(level.to_string(), "-0.5");
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal64<const N: u8>(i64);

impl<const N: u8> Decimal64<N> {
    /// The least value.
    pub const MIN: Self = Self::from_units(i64::MIN);
    /// The greatest value.
    pub const MAX: Self = Self::from_units(i64::MAX);

    /// The number that is `units` times the last digit's weight.
    ///
    /// ```
    /// use yang_runtime::Decimal64;
    ///
    /// assert_eq!(Decimal64::<2>::from_units(1205).to_string(), "12.05");
    /// ```
    pub const fn from_units(units: i64) -> Self {
        const { assert!(1 <= N && N <= 18, "decimal64 has 1 to 18 fraction digits") };
        Self(units)
    }

    /// The number in units of its last digit.
    ///
    /// ```
    /// use yang_runtime::Decimal64;
    ///
    /// assert_eq!("12.1".parse::<Decimal64<2>>()?.units(), 1210);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn units(self) -> i64 {
        self.0
    }

    /// The number as a float, which may lose digits.
    ///
    /// ```
    /// use yang_runtime::Decimal64;
    ///
    /// assert_eq!("12.25".parse::<Decimal64<2>>()?.to_f64_lossy(), 12.25);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_f64_lossy(self) -> f64 {
        self.0 as f64 / 10_f64.powi(N.into())
    }

    /// The nearest number, or `None` if `value` is out of range or not a number.
    ///
    /// ```
    /// use yang_runtime::Decimal64;
    ///
    /// assert_eq!(Decimal64::<2>::from_f64_lossy(2.0 / 3.0), Some("0.67".parse()?));
    /// assert_eq!(Decimal64::<2>::from_f64_lossy(f64::NAN), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_f64_lossy(value: f64) -> Option<Self> {
        format!("{value:.digits$}", digits = N.into()).parse().ok()
    }

    /// The sum, or `None` if it is out of range.
    ///
    /// ```
    /// use yang_runtime::Decimal64;
    ///
    /// let tenth: Decimal64<1> = "0.1".parse()?;
    /// assert_eq!(tenth.checked_add("0.2".parse()?), Some("0.3".parse()?));
    /// assert_eq!(tenth.checked_add(Decimal64::MAX), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }

    /// The difference, or `None` if it is out of range.
    ///
    /// ```
    /// use yang_runtime::Decimal64;
    ///
    /// let tenth: Decimal64<1> = "0.1".parse()?;
    /// assert_eq!(tenth.checked_sub("0.3".parse()?), Some("-0.2".parse()?));
    /// assert_eq!(Decimal64::MIN.checked_sub(tenth), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.0.checked_sub(other.0).map(Self)
    }
}

impl<const N: u8> LeafValue for Decimal64<N> {
    fn describe() -> &'static Type {
        macro_rules! types {
            ($($digits:literal)+) => { [$(Type::builtin(Builtin::Decimal64($digits))),+] };
        }
        static TYPES: [Type; 18] = types!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18);
        &TYPES[usize::from(N) - 1]
    }

    fn blank() -> Self {
        Self::from_units(0)
    }

    #[inline]
    fn scalar_ref(&self) -> ScalarRef<'_> {
        ScalarRef::of(ValueRef::Decimal(Decimal {
            units: self.0,
            digits: N,
        }))
    }

    fn from_scalar(scalar: Scalar<'_>, _: usize) -> Option<Self> {
        match scalar.value {
            Value::Decimal(number) if number.digits == N => Some(Self(number.units)),
            _ => None,
        }
    }
}

impl<const N: u8> FromStr for Decimal64<N> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        from_text(text)
    }
}

/// A whole number, if it is in range.
impl<const N: u8> TryFrom<i64> for Decimal64<N> {
    type Error = Error;

    fn try_from(whole: i64) -> Result<Self> {
        from_text(itoa::Buffer::new().format(whole))
    }
}

impl<const N: u8> fmt::Display for Decimal64<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_scalar().value.fmt(f)
    }
}

impl<const N: u8> fmt::Debug for Decimal64<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A decimal64 whose fraction digits are known at run time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decimal {
    pub(crate) units: i64,
    pub(crate) digits: u8,
}

const TOO_PRECISE: Reject = Reject::Because("it has more fraction digits than the type");
const TOO_LARGE: Reject = Reject::Because("it is outside the range of the type");

impl From<DecimalError> for Reject {
    fn from(error: DecimalError) -> Self {
        match error {
            DecimalError::Malformed => Reject::Because("it is not a decimal number"),
            DecimalError::TooPrecise => TOO_PRECISE,
            DecimalError::TooLarge => TOO_LARGE,
        }
    }
}

impl Decimal {
    #[inline(never)]
    pub(super) fn parse(text: &str, digits: u8) -> Result<Self, Reject> {
        let units = match leading_decimal(text.as_bytes(), digits) {
            Some((units, length)) if length == text.len() => units,
            _ => parse_scaled(text, digits)?
                .try_into()
                .map_err(|_| TOO_LARGE)?,
        };
        Ok(Self { units, digits })
    }

    /// `mantissa` times ten to the power of `exponent`, if that is exact with `digits`.
    #[inline]
    pub(crate) fn from_parts(mantissa: i128, exponent: i128, digits: u8) -> Result<Self, Reject> {
        match i64::try_from(mantissa) {
            Ok(units) if exponent == -i128::from(digits) => Ok(Self { units, digits }),
            _ => Self::rescaled(mantissa, exponent, digits),
        }
    }

    fn rescaled(mantissa: i128, exponent: i128, digits: u8) -> Result<Self, Reject> {
        let shift = if mantissa == 0 {
            0
        } else {
            exponent + i128::from(digits)
        };
        let power = u32::try_from(shift.abs())
            .ok()
            .and_then(|exponent| 10_i128.checked_pow(exponent));
        let units = if shift >= 0 {
            power
                .and_then(|power| mantissa.checked_mul(power))
                .ok_or(TOO_LARGE)?
        } else {
            mantissa
                / power
                    .filter(|power| mantissa % power == 0)
                    .ok_or(TOO_PRECISE)?
        };
        let units = units.try_into().map_err(|_| TOO_LARGE)?;
        Ok(Self { units, digits })
    }

    /// The canonical form.
    #[inline]
    pub(crate) fn text(self, room: &mut print::Room) -> &str {
        let end = print::decimal(room, 0, self);
        std::str::from_utf8(&room[..end]).expect("digits are ASCII")
    }

    /// The same number without trailing zeros.
    pub(super) fn reduced(mut self) -> Self {
        while self.digits > 0 && self.units % 10 == 0 {
            self.units /= 10;
            self.digits -= 1;
        }
        self
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(
            self.units >= 0,
            "",
            self.text(&mut [0; 64]).trim_start_matches('-'),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_canonically_at_the_edges() {
        assert_eq!(Decimal64::<18>::MIN.to_string(), "-9.223372036854775808");
        assert_eq!(Decimal64::<1>::MAX.to_string(), "922337203685477580.7");
        for (text, canonical) in [("+03", "3.0"), ("-0.050", "-0.05"), ("-0", "0.0")] {
            assert_eq!(text.parse::<Decimal64<2>>().unwrap().to_string(), canonical);
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold_exactly() {
        let huge = "9".repeat(60);
        for text in [
            "1.005",
            ".5",
            "5.",
            "1e2",
            "",
            "1.-1",
            "92233720368547758.08",
            &huge,
        ] {
            assert!(text.parse::<Decimal64<2>>().is_err(), "{text}");
        }
    }

    #[test]
    fn bounds_an_exponent_before_using_it() {
        let units =
            |mantissa, exponent| Some(Decimal::from_parts(mantissa, exponent, 2).ok()?.units);
        assert_eq!(units(2570, -3), Some(257));
        assert_eq!(units(3, 1), Some(3000));
        assert_eq!(units(0, u64::MAX.into()), Some(0));
        assert_eq!(units(1, u64::MAX.into()), None);
        assert_eq!(units(1, i64::MIN.into()), None);
    }
}
