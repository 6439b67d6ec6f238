//! ietf-yang-types' `date-and-time`.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use yang_syntax::time::{Instant, date_of, day_number};

use super::leaf::builtin;
use super::scan::is_between;
use super::{Scalar, Text, Value, ValueRef, from_text};
use crate::model::schema::{Builtin, Type};
use crate::{Error, Result};

pub(super) const EXPECTED: &str =
    "it must be a date and time that exist, written like 2025-01-27T08:30:00.5Z";

/// A point in time. It prints as it was sent, and compares as an instant.
///
/// RFC 9911 allows one without an offset. That sorts as if it were UTC, equals no time that has an
/// offset, and converts to nothing else. Conversions cut a fraction to nanoseconds, and count a
/// leap second as the second after it.
///
/// ```
/// use yang_runtime::DateAndTime;
///
/// let sent: DateAndTime = "2024-05-01T10:00:00.50+09:30".parse()?;
/// assert_eq!(sent, "2024-05-01T00:30:00.5Z".parse()?);
/// assert_eq!(sent.as_str(), "2024-05-01T10:00:00.50+09:30");
/// # Ok::<(), yang_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct DateAndTime(Text);

builtin!(DateAndTime, DateAndTime, DateAndTime("1970-01-01T00:00:00Z".into()), |own| ValueRef::Time(&own.0), Value::Time(text) => Some(DateAndTime(Text::from(&*text))));

const NANOS: i128 = 1_000_000_000;

impl DateAndTime {
    /// The system clock's time, in UTC.
    ///
    /// ```
    /// use yang_runtime::DateAndTime;
    ///
    /// assert!(DateAndTime::now().as_str().ends_with('Z'));
    /// ```
    ///
    /// # Panics
    ///
    /// If the clock is not within the years 0 to 9999.
    pub fn now() -> Self {
        Self::try_from(SystemTime::now()).expect("the clock is within the years 0 to 9999")
    }

    /// The text as it was sent.
    ///
    /// ```
    /// use yang_runtime::DateAndTime;
    ///
    /// let time: DateAndTime = "2025-01-27T09:30:00+01:00".parse()?;
    /// assert_eq!(time.as_str(), "2025-01-27T09:30:00+01:00");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The nanoseconds since 1970 began in UTC. `None` if it has no offset.
    ///
    /// ```
    /// use yang_runtime::DateAndTime;
    ///
    /// assert_eq!(
    ///     "1970-01-01T01:00:00.5+01:00".parse::<DateAndTime>()?.unix_nanos(),
    ///     Some(500_000_000)
    /// );
    /// assert_eq!("1970-01-01T01:00:00".parse::<DateAndTime>()?.unix_nanos(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unix_nanos(&self) -> Option<i128> {
        let instant = self.instant().filter(|instant| instant.has_offset)?;
        let digits = instant
            .fraction
            .iter()
            .chain(std::iter::repeat(&b'0'))
            .take(9);
        let nanos = digits.fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0'));
        Some((i128::from(instant.seconds) + i128::from(instant.is_leap)) * NANOS + nanos)
    }

    /// The time that is `nanos` after 1970 began, in UTC.
    ///
    /// ```
    /// use yang_runtime::DateAndTime;
    ///
    /// assert_eq!(DateAndTime::from_unix_nanos(1_500_000_000)?.as_str(), "1970-01-01T00:00:01.5Z");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not within the years 0 to 9999.
    pub fn from_unix_nanos(nanos: i128) -> Result<Self> {
        let (seconds, fraction) = (nanos.div_euclid(NANOS), nanos.rem_euclid(NANOS));
        let (days, time) = (seconds.div_euclid(86_400), seconds.rem_euclid(86_400));
        let days = i64::try_from(days).ok();
        let days =
            days.filter(|days| (day_number(0, 1, 1)..=day_number(9999, 12, 31)).contains(days));
        let outside = || Error::invalid_value("a date-and-time must be in the years 0 to 9999");
        let (year, month, day) = date_of(days.ok_or_else(outside)?);
        let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
        let fraction = format!(".{fraction:09}");
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        let text =
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z");
        Ok(Self(text.into()))
    }

    fn instant(&self) -> Option<Instant<'_>> {
        Instant::parse(&self.0)
    }

    fn required_nanos(&self) -> Result<i128> {
        let unplaced = || Error::invalid_value(format!("{self} has no time zone offset"));
        self.unix_nanos().ok_or_else(unplaced)
    }
}

/// Whether `text` is a date-and-time of any revision.
pub(super) fn is_time_with_offset(text: &str) -> bool {
    let is_fraction = |rest: &[u8]| match rest {
        [b'.', digits @ ..] => !digits.is_empty() && digits.iter().all(u8::is_ascii_digit),
        _ => rest.is_empty(),
    };
    // Most are in UTC, and on a day that every month has.
    if let Some((head, tail)) = text.as_bytes().split_first_chunk()
        && let [b':', b'0'..=b'5', b'0'..=b'9', rest @ .., b'Z'] = tail
        && is_fraction(rest)
        && is_between(head, b"0000-00-00T00:00", b"9999-19-29T29:59")
    {
        let pair = |at: usize| u16::from_be_bytes([head[at], head[at + 1]]) & 0x0f0f;
        if matches!(
            (pair(5), pair(8), pair(11)),
            (1..=0x0102, 1..=0x0208, ..=0x0203)
        ) {
            return true;
        }
    }
    is_other_time_with_offset(text)
}

#[inline(never)]
fn is_other_time_with_offset(text: &str) -> bool {
    Instant::parse(text).is_some_and(|instant| instant.has_offset)
}

/// Whether a valid date-and-time has an offset.
#[inline]
pub fn has_offset(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [.., b'Z'] | [.., b'+' | b'-', _, _, b':', _, _]
    )
}

impl PartialEq for DateAndTime {
    fn eq(&self, other: &Self) -> bool {
        self.instant() == other.instant()
    }
}

impl Eq for DateAndTime {}

impl PartialOrd for DateAndTime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for DateAndTime {
    fn cmp(&self, other: &Self) -> Ordering {
        self.instant().cmp(&other.instant())
    }
}

impl Hash for DateAndTime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.instant().hash(state);
    }
}

impl FromStr for DateAndTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        from_text(text)
    }
}

impl fmt::Display for DateAndTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Debug for DateAndTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl TryFrom<SystemTime> for DateAndTime {
    type Error = Error;

    fn try_from(time: SystemTime) -> Result<Self> {
        Self::from_unix_nanos(match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        })
    }
}

impl TryFrom<&DateAndTime> for SystemTime {
    type Error = Error;

    fn try_from(time: &DateAndTime) -> Result<Self> {
        let nanos = time.required_nanos()?;
        let distance = Duration::new((nanos.abs() / NANOS) as u64, (nanos.abs() % NANOS) as u32);
        let converted = match nanos {
            0.. => UNIX_EPOCH.checked_add(distance),
            _ => UNIX_EPOCH.checked_sub(distance),
        };
        converted
            .ok_or_else(|| Error::invalid_value(format!("{time} is outside the system's range")))
    }
}

impl TryFrom<DateAndTime> for SystemTime {
    type Error = Error;

    fn try_from(time: DateAndTime) -> Result<Self> {
        Self::try_from(&time)
    }
}

#[cfg(feature = "jiff")]
impl TryFrom<jiff::Timestamp> for DateAndTime {
    type Error = Error;

    fn try_from(time: jiff::Timestamp) -> Result<Self> {
        Self::from_unix_nanos(time.as_nanosecond())
    }
}

#[cfg(feature = "jiff")]
impl TryFrom<&DateAndTime> for jiff::Timestamp {
    type Error = Error;

    fn try_from(time: &DateAndTime) -> Result<Self> {
        let nanos = time.required_nanos()?;
        Self::new((nanos / NANOS) as i64, (nanos % NANOS) as i32).map_err(|fault| {
            Error::invalid_value(format!("{time} is outside jiff's range: {fault}"))
        })
    }
}

#[cfg(feature = "jiff")]
impl TryFrom<DateAndTime> for jiff::Timestamp {
    type Error = Error;

    fn try_from(time: DateAndTime) -> Result<Self> {
        Self::try_from(&time)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn time(text: &str) -> DateAndTime {
        text.parse().unwrap()
    }

    #[test]
    fn refuses_dates_and_times_that_do_not_exist() {
        for text in [
            "2023-02-29T00:00:00Z",
            "1900-02-29T00:00:00Z",
            "2024-13-01T00:00:00Z",
            "2024-01-01T24:00:00Z",
            "2024-01-01T00:00:00.Z",
            "2024-01-01T00:00:00+24:00",
            "2024-01-01t00:00:00z",
        ] {
            assert!(text.parse::<DateAndTime>().is_err(), "{text}");
        }
    }

    #[test]
    fn the_short_check_agrees_with_the_parser() {
        for place in [5, 8, 11, 14, 17] {
            for pair in 0..100 {
                for other in ["2023-02-28T23:59:59Z", "2024-12-31T00:00:00Z"] {
                    let text = format!("{}{pair:02}{}", &other[..place], &other[place + 2..]);
                    let most = match place {
                        5 if other.contains("-31T") => continue,
                        5 => 12,
                        8 if other.contains("-02-") => 28,
                        8 => 31,
                        11 => 23,
                        14 => 59,
                        _ => 60,
                    };
                    let exists = (u8::from(place < 11)..=most).contains(&pair);
                    assert_eq!(is_time_with_offset(&text), exists, "{text}");
                    assert_eq!(Instant::parse(&text).is_some(), exists, "{text}");
                }
            }
        }
    }

    #[test]
    fn the_short_check_takes_only_digits_as_a_fraction() {
        for (end, exists) in [
            (".0Z", true),
            (".123456789012Z", true),
            (".Z", false),
            ("5Z", false),
            (",5Z", false),
            (".5.5Z", false),
            (".5ZZ", false),
            (".5", false),
        ] {
            let text = format!("2024-01-01T00:00:00{end}");
            assert_eq!(is_time_with_offset(&text), exists, "{text}");
        }
    }

    #[test]
    fn orders_long_fractions_and_leap_seconds() {
        let times = [
            "2016-12-31T23:59:59.9999999999991Z",
            "2016-12-31T23:59:59.9999999999992Z",
            "2016-12-31T23:59:60Z",
            "2017-01-01T01:00:00+01:00",
        ];
        assert!(times.map(time).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn a_time_without_an_offset_is_no_instant() {
        assert_ne!(time("2024-01-01T00:00:00"), time("2024-01-01T00:00:00Z"));
        assert!(SystemTime::try_from(time("2024-01-01T00:00:00")).is_err());
    }

    #[cfg(feature = "jiff")]
    #[test]
    fn agrees_with_jiff_over_all_years() {
        for seconds in (-62_167_219_200..253_402_000_000_i64).step_by(9_999_991) {
            let theirs =
                jiff::Timestamp::new(seconds, 0).unwrap() + jiff::SignedDuration::from_millis(250);
            let ours = DateAndTime::try_from(theirs).unwrap();
            assert_eq!(ours.as_str(), theirs.to_string());
            assert_eq!(jiff::Timestamp::try_from(&ours).unwrap(), theirs);
            let distance = std::time::Duration::from_secs(i64::unsigned_abs(seconds));
            let whole = if seconds < 0 {
                SystemTime::UNIX_EPOCH - distance
            } else {
                SystemTime::UNIX_EPOCH + distance
            };
            let expected = whole + std::time::Duration::from_millis(250);
            assert_eq!(SystemTime::try_from(ours).unwrap(), expected);
        }
    }
}
