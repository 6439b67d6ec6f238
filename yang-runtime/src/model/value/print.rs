//! Prints numbers eight digits at a time. Each function writes into `room` from `at` on, may spoil
//! the bytes after what it wrote, and gives the end.

use super::Decimal;
use super::scan::POWERS;

/// Enough for any number with a few bytes around it.
pub(crate) type Room = [u8; 64];

const EIGHT: u64 = 100_000_000;
const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unsigned(room: &mut Room, at: usize, number: u64) -> usize {
    if number < EIGHT {
        return first_group(room, at, number);
    }
    let upper = number / EIGHT;
    let at = match upper < EIGHT {
        true => first_group(room, at, upper),
        false => {
            let at = first_group(room, at, upper / EIGHT);
            put(room, at, eight_digits(upper % EIGHT), 8)
        }
    };
    put(room, at, eight_digits(number % EIGHT), 8)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn signed(room: &mut Room, at: usize, number: i64) -> usize {
    let at = sign(room, at, number);
    unsigned(room, at, number.unsigned_abs())
}

/// The canonical form: no needless zero, but a digit on each side of the point.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decimal(room: &mut Room, at: usize, number: Decimal) -> usize {
    let at = sign(room, at, number.units);
    let (size, places) = (number.units.unsigned_abs(), usize::from(number.digits));
    if size >= EIGHT || !(1..8).contains(&places) {
        return long_decimal(room, at, size, places);
    }
    let digits = eight_digits(size);
    let skipped = (digits | 1 << (8 * (7 - places))).trailing_zeros() as usize / 8;
    let point = put(room, at, digits >> (8 * skipped), 8 - places - skipped);
    room[point % 64] = b'.';
    let fraction = digits >> (8 * (8 - places));
    put(
        room,
        point + 1,
        fraction,
        (fraction | 1).ilog2() as usize / 8 + 1,
    )
}

#[inline(never)]
fn long_decimal(room: &mut Room, at: usize, size: u64, places: usize) -> usize {
    let unit = POWERS[places];
    let (whole, fraction) = if size < unit {
        (0, size)
    } else {
        (size / unit, size % unit)
    };
    let point = unsigned(room, at, whole);
    // The leading 1 keeps the zeros after it, and gives way to the point.
    let mut end = unsigned(room, point, unit.max(10) + fraction);
    room[point] = b'.';
    while end > point + 2 && room[end - 1] == b'0' {
        end -= 1;
    }
    end
}

/// Signs come in any mixture, so a branch on them would often be mispredicted.
#[cfg_attr(not(debug_assertions), inline(always))]
fn sign(room: &mut Room, at: usize, number: i64) -> usize {
    room[at] = b'-';
    at + usize::from(number < 0)
}

/// A number below 100,000,000, without leading zeros.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_group(room: &mut Room, at: usize, number: u64) -> usize {
    const BELOW_HUNDRED: [[u8; 2]; 100] = {
        let (mut table, mut number) = ([[0; 2]; 100], 0);
        while number < 100 {
            table[number as usize] = match number {
                ..10 => [b'0' + number, 0],
                _ => [b'0' + number / 10, b'0' + number % 10],
            };
            number += 1;
        }
        table
    };
    if number < 100 {
        room[at..at + 2].copy_from_slice(&BELOW_HUNDRED[number as usize]);
        return at + 1 + usize::from(number >= 10);
    }
    let digits = eight_digits(number);
    let skipped = (digits | 1 << 56).trailing_zeros() as usize / 8;
    put(room, at, digits >> (8 * skipped), 8 - skipped)
}

/// The first `count` of eight `digits`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn put(room: &mut Room, at: usize, digits: u64, count: usize) -> usize {
    room[at..at + 8].copy_from_slice(&(digits | ZEROS).to_le_bytes());
    at + count
}

/// The digits of a number below 100,000,000, the first in the lowest byte. Each step halves all
/// lanes at once, and divides by multiplying.
#[cfg_attr(not(debug_assertions), inline(always))]
fn eight_digits(number: u64) -> u64 {
    let upper = u64::from(number as u32 / 10_000);
    let fours = upper | (number - upper * 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - tens * 10) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(print: impl FnOnce(&mut Room) -> usize) -> String {
        let mut room = [b'>'; 64];
        let end = print(&mut room);
        String::from_utf8(room[..end].to_vec()).unwrap()
    }

    fn samples() -> impl Iterator<Item = u64> {
        let near_powers = POWERS
            .into_iter()
            .flat_map(|power| [power - 1, power, power + 1]);
        near_powers.chain([1 << 63, (1 << 63) - 1, u64::MAX, 1_020_300, 98_765_432])
    }

    #[test]
    fn integers_agree_with_the_standard_library() {
        // Each value of four digits, in each lane.
        for number in samples().chain((0..10_000).map(|lane| lane * 1_0001_0001_0001)) {
            assert_eq!(
                printed(|room| unsigned(room, 1, number)),
                format!(">{number}")
            );
            for number in [number as i64, (number as i64).wrapping_neg()] {
                assert_eq!(
                    printed(|room| signed(room, 1, number)),
                    format!(">{number}")
                );
            }
        }
    }

    #[test]
    fn decimals_are_canonical_with_any_number_of_fraction_digits() {
        let all_units = samples().flat_map(|size| [size as i64, (size as i64).wrapping_neg()]);
        for (units, digits) in
            all_units.flat_map(|units| (0..=18).map(move |digits| (units, digits)))
        {
            let padded = format!("{:01$}", units.unsigned_abs(), usize::from(digits) + 1);
            let (whole, fraction) = padded.split_at(padded.len() - usize::from(digits));
            let sign = if units < 0 { "-" } else { "" };
            let expected = format!(">{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'));
            assert_eq!(
                printed(|room| decimal(room, 1, Decimal { units, digits })),
                expected
            );
        }
    }
}
