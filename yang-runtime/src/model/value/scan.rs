//! Scans of text and digits, many bytes at a time.

use super::block::Block;

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

/// The index of the first control character or `special` byte, or else the length.
/// With `ASCII`, any byte outside ASCII ends the run too.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run_length<const ASCII: bool, const N: usize>(
    bytes: &[u8],
    special: [u8; N],
) -> usize {
    let mut rest = bytes;
    while let Some((block, after)) = rest.split_first_chunk() {
        if let stops @ 1.. = stop_bits::<ASCII, N>(block, special) {
            return bytes.len() - rest.len() + stops.trailing_zeros() as usize;
        }
        rest = after;
    }
    let first_stop = |block| (stop_bits::<ASCII, N>(block, special) | 1 << 16).trailing_zeros();
    if let Some(last) = bytes.last_chunk() {
        return bytes.len() - 16 + first_stop(last) as usize;
    }
    if let (Some(first), Some(last)) = (bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
        let mut ends = [0; 16];
        ends[..8].copy_from_slice(first);
        ends[8..].copy_from_slice(last);
        return match first_stop(&ends) as usize {
            at @ ..8 => at,
            at => bytes.len() + at - 16,
        };
    }
    let is_stop = |byte: &u8| {
        *byte < 0x20 || (ASCII && !byte.is_ascii()) || special.iter().any(|other| other == byte)
    };
    bytes.iter().position(is_stop).unwrap_or(bytes.len())
}

/// A bit for each byte that would end such a run, the first byte's lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn stop_bits<const ASCII: bool, const N: usize>(
    block: &[u8; 16],
    special: [u8; N],
) -> u32 {
    let bytes = Block::new(*block);
    let mut stops = bytes.min(Block::splat(0x1f)).cmp_eq(bytes);
    for special in special {
        stops = stops | bytes.cmp_eq(Block::splat(special));
    }
    // Only the highest bit of each byte counts.
    if ASCII { stops | bytes } else { stops }.move_mask() as u32
}

/// Whether each byte is between those of `least` and `most` at its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_between(block: &[u8; 16], least: &[u8; 16], most: &[u8; 16]) -> bool {
    let bytes = Block::new(*block);
    let clamped = bytes.max(Block::new(*least)).min(Block::new(*most));
    clamped.cmp_eq(bytes).move_mask() == 0xffff
}

/// The number that `bytes` start with, and how many digits it has. `None` if there is none, or if
/// it is too large.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn leading_number(bytes: &[u8]) -> Option<(u64, usize)> {
    const POWERS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    if let Some(head) = bytes.first_chunk::<16>() {
        let [first, second] = [0, 1].map(|half| u64::from_le_bytes(head.as_chunks().0[half]));
        match leading_digits(first) {
            (_, 0) => return None,
            short @ (_, ..8) => return Some(short),
            (upper, _) => {
                if let (lower, count @ ..8) = leading_digits(second) {
                    return Some((upper * POWERS[count] + lower, 8 + count));
                }
            }
        }
    }
    long_or_last_number(bytes)
}

/// The value and count of the digits that the bytes of `word` start with.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leading_digits(word: u64) -> (u64, usize) {
    let digits = word ^ (ONES * 0x30);
    let above_nine = (digits | digits.wrapping_add(ONES * 0x76)) & HIGH_BITS;
    let count = above_nine.trailing_zeros() / 8;
    // Neighbours are added up in lanes of 16, 32 and 64 bits.
    let ones = digits.checked_shl(64 - 8 * count).unwrap_or(0);
    let pairs = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

#[inline(never)]
fn long_or_last_number(bytes: &[u8]) -> Option<(u64, usize)> {
    let mut digits = bytes.iter().take_while(|byte| byte.is_ascii_digit());
    let read = digits.try_fold((0_u64, 0), |(number, length), digit| {
        let number = number.checked_mul(10)?;
        Some((number.checked_add(u64::from(digit - b'0'))?, length + 1))
    });
    read.filter(|&(_, length)| length > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_at_its_first_stop_whatever_the_byte_and_place() {
        for length in 1..36 {
            for at in 0..length {
                for byte in 0..=u8::MAX {
                    let mut bytes = vec![b'!'; length];
                    bytes[at] = byte;
                    let expected = |stops: bool| {
                        if stops || byte < 0x20 || byte == b'"' {
                            at
                        } else {
                            length
                        }
                    };
                    assert_eq!(run_length::<false, 1>(&bytes, [b'"']), expected(false));
                    assert_eq!(
                        run_length::<true, 1>(&bytes, [b'"']),
                        expected(byte >= 0x80)
                    );
                }
            }
        }
    }

    #[test]
    fn numbers_agree_with_the_standard_library() {
        for digits in [
            "1844674407370955161599",
            "9999999999999999999999",
            "0000000000000000000000070",
            "18446744073709551616",
        ] {
            for length in 0..=digits.len() {
                for next in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                    let bytes =
                        [&digits.as_bytes()[..length], &[next], b"1234567812345678"].concat();
                    let expected = digits[..length].parse().ok().map(|number| (number, length));
                    assert_eq!(leading_number(&bytes), expected);
                    assert_eq!(leading_number(&bytes[..length]), expected);
                }
            }
        }
    }
}
