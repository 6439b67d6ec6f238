//! The lexical form of ietf-yang-types' `date-and-time`, and the calendar.

/// What a date-and-time means. The fields are in the order that they compare.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instant<'a> {
    pub seconds: i64,
    /// It is in the leap second that follows `seconds`.
    pub is_leap: bool,
    /// Digits, without trailing zeros.
    pub fraction: &'a [u8],
    pub has_offset: bool,
}

impl<'a> Instant<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parse(text: &'a str) -> Option<Self> {
        let (head, mut rest) = text.as_bytes().split_first_chunk::<19>()?;
        if !has_date_and_time_shape(head) {
            return None;
        }
        let pair = |at: usize| i64::from(head[at] & 0xf) * 10 + i64::from(head[at + 1] & 0xf);
        let (year, month, day) = (|| pair(0) * 100 + pair(2), pair(5), pair(8));
        let (hour, minute, second) = (pair(11), pair(14), pair(17));
        let day_exists = (1..=28).contains(&day) || (1..=days_in(year(), month)).contains(&day);
        if !((1..=12).contains(&month) && day_exists) || hour > 23 || second > 60 {
            return None;
        }
        let mut fraction: &[u8] = &[];
        if let [b'.', digits @ ..] = rest {
            (fraction, rest) = digits.split_at(
                digits
                    .iter()
                    .take_while(|byte| byte.is_ascii_digit())
                    .count(),
            );
            fraction.first()?;
            while let [significant @ .., b'0'] = fraction {
                fraction = significant;
            }
        }
        let offset = match *rest {
            [] | [b'Z'] => 0,
            [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
                let hours = two_digits(h1, h2).filter(|&hours| hours < 24)?;
                let minutes = hours * 60 + two_digits(m1, m2).filter(|&minutes| minutes < 60)?;
                if sign == b'+' { minutes } else { -minutes }
            }
            _ => return None,
        };
        let minutes = (day_number(year(), month, day) * 24 + hour) * 60 + minute - offset;
        Some(Self {
            seconds: minutes * 60 + second.min(59),
            is_leap: second == 60,
            fraction,
            has_offset: !rest.is_empty(),
        })
    }
}

/// Whether each byte is within what its place allows.
#[cfg_attr(not(debug_assertions), inline(always))]
fn has_date_and_time_shape(head: &[u8; 19]) -> bool {
    let [up_to_minute @ .., colon, tens, ones] = head;
    let bounds = b"0000-00-00T00:00".iter().zip(b"9999-19-39T29:59");
    // Without a branch for each byte, this becomes a few vector instructions.
    let within = |all, (byte, (least, most))| all & (least <= byte) & (byte <= most);
    up_to_minute.iter().zip(bounds).fold(true, within)
        && matches!((colon, tens, ones), (b':', b'0'..=b'6', b'0'..=b'9'))
}

#[inline]
fn two_digits(tens: u8, ones: u8) -> Option<i64> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens < 10 && ones < 10).then(|| i64::from(tens * 10 + ones))
}

#[inline(never)]
fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The days since 1970-01-01. Years start in March here, which puts the leap day last.
pub fn day_number(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 {
        (year, month - 3)
    } else {
        (year - 1, month + 9)
    };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (153 * month + 2) / 5 + day - 719_469
}

/// Undoes [`day_number`]: the year, month and day.
pub fn date_of(days: i64) -> (i64, i64, i64) {
    let mut year = 1971 + (days * 400).div_euclid(146_097);
    while day_number(year, 1, 1) > days {
        year -= 1;
    }
    let month = (1..=12)
        .rfind(|&month| day_number(year, month, 1) <= days)
        .unwrap_or(1);
    (year, month, days - day_number(year, month, 1) + 1)
}
