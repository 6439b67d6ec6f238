//! Scans of text and digits, many bytes at a time.

use super::Signed;
use super::block::Block;

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

pub(super) const POWERS: [u64; 20] = {
    let (mut powers, mut exponent) = ([1; 20], 1);
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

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
    let first_stop =
        |block: &[u8; 16]| (stop_bits::<ASCII, N>(block, special) | 1 << 16).trailing_zeros();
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
    // The zero after the last byte ends the run.
    first_stop(&u128::from(first_word(bytes)).to_le_bytes()) as usize
}

/// The first eight bytes, with zeros after the last if there are fewer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_word(bytes: &[u8]) -> u64 {
    let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
    match (bytes.first_chunk(), bytes.first_chunk(), bytes.last_chunk()) {
        (Some(word), ..) => u64::from_le_bytes(*word),
        (_, Some(first), Some(last)) => {
            let last = u64::from(u32::from_le_bytes(*last)) << (8 * (bytes.len() - 4));
            u64::from(u32::from_le_bytes(*first)) | last
        }
        _ if bytes.is_empty() => 0,
        _ => byte(0) | byte(bytes.len() / 2) | byte(bytes.len() - 1),
    }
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

/// The first byte of the characters from U+F000 on, which include all noncharacters.
pub(crate) const HIGH_LEAD: u8 = 0xef;

/// All ones for each control character, and each byte that starts a character from U+F000 on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn suspects(bytes: Block) -> Block {
    // This wraps the one range around, to just before the other.
    let moved = bytes + Block::splat(HIGH_LEAD.wrapping_neg());
    moved
        .min(Block::splat(HIGH_LEAD.wrapping_neg() + 0x1f))
        .cmp_eq(moved)
}

/// A bit for each of the first 32 bytes that `stops` marks with all ones, and for their end if there
/// are fewer.
#[cfg_attr(not(debug_assertions), inline(always))]
fn window_bits(bytes: &[u8], stops: impl Fn(Block) -> Block) -> u32 {
    let bits = |window: &[u8; 32]| {
        let half = |index: usize| stops(Block::new(window.as_chunks().0[index])).move_mask() as u32;
        half(0) | half(1) << 16
    };
    match bytes.first_chunk() {
        Some(window) => bits(window),
        None => bits(&padded(bytes)) | 1 << bytes.len(),
    }
}

#[inline(never)]
fn padded(bytes: &[u8]) -> [u8; 32] {
    let mut window = [0; 32];
    window[..bytes.len()].copy_from_slice(bytes);
    window
}

/// The index of the first byte that `stops` marks, or else the length. It is for runs that may be
/// long.
#[cfg_attr(not(debug_assertions), inline(always))]
fn long_run(bytes: &[u8], stops: impl Fn(Block) -> Block) -> usize {
    let mut rest = bytes;
    loop {
        match window_bits(rest, &stops) {
            0 if rest.len() == 32 => return bytes.len(),
            0 => rest = &rest[32..],
            found => return bytes.len() - rest.len() + found.trailing_zeros() as usize,
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn any_of<const N: usize>(bytes: Block, special: [u8; N]) -> Block {
    let mut found = Block::splat(0);
    for special in special {
        found = found | bytes.cmp_eq(Block::splat(special));
    }
    found
}

/// The index of the first `special` byte, or else the length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn length_before<const N: usize>(bytes: &[u8], special: [u8; N]) -> usize {
    long_run(bytes, |block| any_of(block, special))
}

/// A bit for each of the first 32 bytes that is `special`, or starts a character that may be none of
/// a YANG string, and for their end if there are fewer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn suspect_bits<const N: usize>(bytes: &[u8], special: [u8; N]) -> u32 {
    window_bits(bytes, |block| any_of(block, special) | suspects(block))
}

/// The first character that is not `allowed`, and its index. Only control characters other than
/// white space, and those from U+F000 on, are asked about.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn first_excluded(text: &str, allowed: fn(char) -> bool) -> Option<(usize, char)> {
    let mut at = 0;
    loop {
        at += unsuspected_length(&text.as_bytes()[at..]);
        match text[at..].chars().next()? {
            character if allowed(character) => at += character.len_utf8(),
            character => return Some((at, character)),
        }
    }
}

#[inline(never)]
fn unsuspected_length(bytes: &[u8]) -> usize {
    // White space becomes a printable character.
    let suspects_of =
        |block: Block| suspects(block | any_of(block, *b"\t\n\r") & Block::splat(0x40));
    let mut rest = bytes;
    while let Some((window, after)) = rest.split_first_chunk::<64>() {
        let block = |index: usize| Block::new(window.as_chunks().0[index]);
        let (a, b, c, d) = (block(0), block(1), block(2), block(3));
        let (least, most) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
        // The extremes mostly settle it, also where there are tabs and line feeds.
        let is_below = |block: Block, limit: u8| block.min(Block::splat(limit - 1)).cmp_eq(block);
        let has_more_than_lines = || {
            let moved = |block: Block| block + Block::splat(0x0b_u8.wrapping_neg());
            let least_moved = moved(a).min(moved(b)).min(moved(c).min(moved(d)));
            let others = is_below(least, b'\t') | is_below(least_moved, 0x20 - 0x0b);
            (others | suspects(most.max(Block::splat(b' ')))).move_mask() != 0
        };
        if (suspects(least) | suspects(most)).move_mask() != 0
            && has_more_than_lines()
            && (suspects_of(a) | suspects_of(b) | suspects_of(c) | suspects_of(d)).move_mask() != 0
        {
            break;
        }
        rest = after;
    }
    let start = bytes.len() - rest.len();
    // Going back over what is known spares the copy of a short rest.
    let start = start.min(
        bytes
            .len()
            .saturating_sub(if rest.len() > 32 { 64 } else { 32 }),
    );
    start + long_run(&bytes[start..], suspects_of)
}

/// `text[start..end]`, without a call.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn part(text: &str, start: usize, end: usize) -> Option<&str> {
    Some(text.split_at_checked(end)?.0.split_at_checked(start)?.1)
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
    if let Some(head) = bytes.first_chunk::<16>() {
        let word = |half: usize| u64::from_le_bytes(head.as_chunks().0[half]);
        let (first, second) = (word(0), word(1));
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

/// Like [`leading_number`], but if it is `signed` it may have a minus sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn leading_integer(bytes: &[u8], signed: bool) -> Option<(Signed, usize)> {
    let is_negative = signed && *bytes.first()? == b'-';
    let sign = usize::from(is_negative);
    let (magnitude, length) = leading_number(&bytes[sign..])?;
    Some((
        Signed {
            is_negative,
            magnitude,
        },
        sign + length,
    ))
}

/// Likewise for a decimal number with up to that many fraction `digits`, in units of the last.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn leading_decimal(bytes: &[u8], digits: u8) -> Option<(i64, usize)> {
    let is_negative = *bytes.first()? == b'-';
    let sign = usize::from(is_negative);
    let (whole, length) = leading_number(&bytes[sign..])?;
    let (mut units, mut end) = (
        whole.checked_mul(*POWERS.get(usize::from(digits))?)?,
        sign + length,
    );
    if let Some([b'.', rest @ ..]) = bytes.get(end..) {
        let (fraction, length) = leading_number(rest)?;
        units = units.checked_add(fraction * POWERS[usize::from(digits).checked_sub(length)?])?;
        end += 1 + length;
    }
    let units = i64::try_from(units).ok()?;
    Some((if is_negative { -units } else { units }, end))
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
    let (mut number, mut length) = (0_u64, 0);
    loop {
        let (more, count) = leading_digits(first_word(&bytes[length..]));
        number = number.checked_mul(POWERS[count])?.checked_add(more)?;
        length += count;
        if count < 8 {
            return (length > 0).then_some((number, length));
        }
    }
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
    fn an_excluded_character_is_found_at_any_place() {
        for (length, at) in (0..140).flat_map(|length| (0..=length).map(move |at| (length, at))) {
            for (character, is_excluded) in [
                ('\0', true),
                ('\u{ffff}', true),
                ('\n', false),
                ('😀', false),
            ] {
                let mut text = "a".repeat(length);
                text.insert(at, character);
                let found = first_excluded(&text, |other| other == '😀');
                assert_eq!(found, is_excluded.then_some((at, character)));
            }
        }
    }

    #[test]
    fn decimals_agree_with_the_general_parser() {
        let wholes = [
            "",
            "0",
            "7",
            "012",
            "92233720368547758",
            "92233720368547759",
            "184467440737095516",
        ];
        for (sign, whole) in wholes.iter().flat_map(|whole| [("", whole), ("-", whole)]) {
            for fraction in ["", ".", ".0", ".5", ".07", ".09", ".99", ".123"] {
                let text = format!("{sign}{whole}{fraction}");
                let units = yang_syntax::number::parse_scaled(&text, 2).ok();
                let expected = units.and_then(|units| Some((units.try_into().ok()?, text.len())));
                for end in ["", "\",\"next-member\":12345"] {
                    assert_eq!(
                        leading_decimal((text.clone() + end).as_bytes(), 2),
                        expected,
                        "{text}"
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
