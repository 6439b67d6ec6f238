//! Addresses that are in their canonical form already, as nearly all are.
//!
//! Seeing that takes a fraction of the time that parsing and printing them does: each class of
//! character becomes a mask with a bit for each byte, and the rules are shifts of those masks.
//! False only means that `std::net` has to judge.

use super::block::Block;
use super::scan::first_word;

/// Whether it is an IPv4 address, with no leading zeros.
#[inline(never)]
pub(super) fn is_ipv4(text: &[u8]) -> bool {
    if !(7..=15).contains(&text.len()) {
        return false;
    }
    let bytes = padded(text);
    let (digits, dots, zeros) = (
        between(bytes, *b"09"),
        between(bytes, *b".."),
        between(bytes, *b"00"),
    );
    let (twos, above_two) = (between(bytes, *b"22"), between(bytes, *b"39"));
    let (fives, above_five) = (between(bytes, *b"55"), between(bytes, *b"69"));
    let starts = digits & !(digits << 1);
    let hundreds = digits & digits >> 1 & digits >> 2;
    let above_255 = above_two | twos & (above_five >> 1 | fives >> 1 & above_five >> 2);
    let third_dot = without_lowest(without_lowest(dots));
    let faults = (digits | dots) ^ ((1 << text.len()) - 1)
        | dots & !(digits << 1 & digits >> 1)
        | starts & zeros & digits >> 1
        | hundreds & (digits >> 3 | above_255)
        | without_lowest(third_dot);
    faults == 0 && third_dot != 0
}

/// Whether it is an IPv4 prefix with no bit set past its length.
pub(super) fn is_ipv4_prefix(text: &[u8]) -> bool {
    let Some((mut address, length @ ..=32)) = split_length(text) else {
        return false;
    };
    if !is_ipv4(address) {
        return false;
    }
    let mut used = 32;
    while let [front @ .., b'.', b'0'] = address {
        (address, used) = (front, used - 8);
    }
    let octet = match *address {
        [.., b'.', ones] | [ones] => decimal([b'0', b'0', ones]),
        [.., b'.', tens, ones] | [tens, ones] => decimal([b'0', tens, ones]),
        [.., hundreds, tens, ones] => decimal([hundreds, tens, ones]),
        [] => 0,
    };
    used - (octet as u8).trailing_zeros() <= length
}

/// Whether it is an IPv6 address as RFC 5952 section 4 has it.
pub(super) fn is_ipv6(text: &[u8]) -> bool {
    ipv6_groups(text).is_some()
}

/// Whether it is an IPv6 prefix with no bit set past its length.
pub(super) fn is_ipv6_prefix(text: &[u8]) -> bool {
    let Some((address, length @ ..=128)) = split_length(text) else {
        return false;
    };
    let Some(groups) = ipv6_groups(address) else {
        return false;
    };
    let (mut digits, mut used) = match address.strip_suffix(b"::") {
        Some(front) => (front, 16 * groups),
        None => (address, 128),
    };
    while let [front @ .., b':', b'0'] = digits {
        (digits, used) = (front, used - 16);
    }
    while let [front @ .., b'0'] = digits {
        (digits, used) = (front, used - 4);
    }
    let last = digits
        .last()
        .map_or(1, |digit| (digit & 0xf) + 9 * (digit >> 6));
    used - last.trailing_zeros() <= length
}

/// How many groups are written, if it is an IPv6 address in its canonical form.
fn ipv6_groups(text: &[u8]) -> Option<u32> {
    let (mut digits, mut colons, mut zeros) = (0, 0, 0);
    let mut classify = |bytes: Block, offset: usize| {
        digits |= (between(bytes, *b"09") | between(bytes, *b"af")) << offset;
        colons |= between(bytes, *b"::") << offset;
        zeros |= between(bytes, *b"00") << offset;
    };
    match text.len() {
        2..=16 => classify(padded(text), 0),
        length @ 17..=39 => {
            classify(Block::new(*text.first_chunk()?), 0);
            classify(Block::new(*text.last_chunk()?), length - 16);
            if let Some(middle) = text[16..].first_chunk() {
                classify(Block::new(*middle), 16);
            }
        }
        _ => return None,
    }
    let (starts, gap) = (digits & !(digits << 1), colons & colons >> 1);
    let (zero_groups, pairs) = (starts & zeros, digits & digits >> 1);
    let faults = (digits | colons) ^ ((1 << text.len()) - 1)
        | colons & !(gap | gap << 1 | digits << 1 & digits >> 1)
        | pairs & (zero_groups | pairs >> 2 & digits >> 4)
        | without_lowest(gap)
        | zero_groups & (gap >> 1 | gap << 2);
    let (mut longest, mut where_longest, mut runs) = (0, 0, zero_groups);
    while runs != 0 {
        (longest, where_longest) = (longest + 1, runs);
        runs &= runs >> 2;
    }
    let groups = starts.count_ones();
    let is_shortened_rightly = match (gap, 8_u32.checked_sub(groups)?) {
        (0, omitted) => omitted == 0 && longest < 2,
        (_, ..2) => false,
        (_, omitted) if omitted == longest => gap.trailing_zeros() < where_longest.trailing_zeros(),
        (_, omitted) => omitted > longest,
    };
    // One that is mapped from IPv4 ends in that notation.
    let is_mapped = groups == 3 && text.starts_with(b"::ffff:");
    (faults == 0 && is_shortened_rightly && !is_mapped).then_some(groups)
}

/// What stands before the slash, and the number after it, which has no leading zeros.
#[cfg_attr(not(debug_assertions), inline(always))]
fn split_length(text: &[u8]) -> Option<(&[u8], u32)> {
    let (address, digits) = match *text {
        [ref front @ .., b'/', tens @ b'1'..=b'9', ones] => (front, [b'0', tens, ones]),
        [ref front @ .., b'/', b'1', tens @ b'0'..=b'9', ones] => (front, [b'1', tens, ones]),
        [ref front @ .., b'/', ones] => (front, [b'0', b'0', ones]),
        _ => return None,
    };
    digits[2]
        .is_ascii_digit()
        .then(|| (address, decimal(digits)))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn decimal(digits: [u8; 3]) -> u32 {
    let digit = |at: usize| u32::from(digits[at] & 0xf);
    digit(0) * 100 + digit(1) * 10 + digit(2)
}

/// Up to 16 bytes, and zeros after them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn padded(text: &[u8]) -> Block {
    let number = match (text.first_chunk(), text.last_chunk()) {
        (Some(first), Some(last)) => {
            let rest = u64::from_le_bytes(*last).checked_shr(128 - 8 * text.len() as u32);
            u128::from(u64::from_le_bytes(*first)) | u128::from(rest.unwrap_or(0)) << 64
        }
        _ => first_word(text).into(),
    };
    Block::new(number.to_le_bytes())
}

/// A bit for each byte from `least` to `most`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn between(bytes: Block, [least, most]: [u8; 2]) -> u64 {
    let clamped = match least == most {
        true => Block::splat(least),
        false => bytes.max(Block::splat(least)).min(Block::splat(most)),
    };
    u64::from(clamped.cmp_eq(bytes).move_mask() as u32)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn without_lowest(bits: u64) -> u64 {
    bits & bits.wrapping_sub(1)
}

#[cfg(test)]
mod tests {
    use std::net::{Ipv4Addr, Ipv6Addr};

    use super::*;

    /// Each sequence of up to `most` of the `parts`.
    fn sequences(parts: &[&str], most: usize) -> Vec<String> {
        let mut all = vec![String::new()];
        let mut longest = 0..1;
        for _ in 0..most {
            for index in longest.clone() {
                for part in parts {
                    all.push(all[index].clone() + part);
                }
            }
            longest = longest.end..all.len();
        }
        all
    }

    #[test]
    fn an_ipv4_address_is_taken_exactly_if_the_standard_library_takes_it() {
        let mut texts = sequences(&["0", "25", "5.", "6", "0.", "."], 6);
        for number in 0..1100 {
            texts.extend([format!("{number}.1.1.1"), format!("255.255.255.{number}")]);
        }
        texts.extend(["1.1.1.1.1", "1.1.1.a", "1.1.1.1 ", "1.1.1.1\0"].map(String::from));
        for text in texts {
            let expected = text.parse::<Ipv4Addr>().is_ok();
            assert_eq!(is_ipv4(text.as_bytes()), expected, "{text}");
        }
    }

    #[test]
    fn an_ipv6_address_is_taken_exactly_if_the_standard_library_prints_it_so() {
        let mut texts = sequences(&["0:", "a1:", ":", "7"], 8);
        texts.extend(sequences(&["::", "ffff", ":", "0", "A", "1"], 6));
        for parts in [["0:", "1:"], ["0:", "fe80:"], ["abcd:", ":"]] {
            for front in sequences(&parts, 9) {
                texts.extend(["0", ":", "1234", "g"].map(|end| front.clone() + end));
            }
        }
        for text in texts {
            let parsed = text.parse::<Ipv6Addr>();
            let expected = parsed.is_ok_and(|address| address.to_string() == text);
            assert_eq!(is_ipv6(text.as_bytes()), expected, "{text}");
        }
    }

    #[test]
    fn a_prefix_has_no_bit_past_its_length() {
        for (bits, shift) in [0, 1, 0xc8, 0x1_0005]
            .into_iter()
            .flat_map(|bits: u128| (0..128).map(move |shift| (bits, shift)))
        {
            let (narrow, wide) = ((bits << shift) as u32, bits << shift);
            for length in 0..=130 {
                let text = format!("{}/{length}", Ipv4Addr::from_bits(narrow));
                let expected = length <= 32 && narrow.trailing_zeros() + length >= 32;
                assert_eq!(is_ipv4_prefix(text.as_bytes()), expected, "{text}");
                let text = format!("{}/{length}", Ipv6Addr::from_bits(wide));
                let expected = length <= 128 && wide.trailing_zeros() + length >= 128;
                assert_eq!(is_ipv6_prefix(text.as_bytes()), expected, "{text}");
            }
        }
        for text in ["10.0.0.0/08", "10.0.0.0/", "10.0.0.0/8x", "/8"] {
            assert!(!is_ipv4_prefix(text.as_bytes()), "{text}");
        }
    }
}
