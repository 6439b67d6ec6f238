//! Addresses that are in their canonical form already, as nearly all are.
//!
//! Seeing that takes a fraction of the time that parsing and printing them does. `None` only
//! means that `std::net` has to judge.

/// An IPv4 address, with no leading zeros.
pub(super) fn ipv4(text: &[u8]) -> Option<u32> {
    let (mut address, mut rest) = (0, text);
    for index in 0..4 {
        let (octet, after) = number(rest, 10, 3)?;
        address = address << 8 | u32::from(u8::try_from(octet).ok()?);
        rest = if index < 3 {
            after.strip_prefix(b".")?
        } else {
            after
        };
    }
    rest.is_empty().then_some(address)
}

/// An IPv6 address as RFC 5952 section 4 has it.
pub(super) fn ipv6(text: &[u8]) -> Option<u128> {
    let (mut groups, mut count, mut gap, mut rest) = ([0_u32; 8], 0, None, text);
    while !rest.is_empty() {
        match rest {
            [b':', b':', after @ ..] if gap.is_none() => (gap, rest) = (Some(count), after),
            _ => {
                let follows_group = count > 0 && gap != Some(count);
                let digits = if follows_group {
                    rest.strip_prefix(b":")?
                } else {
                    rest
                };
                (*groups.get_mut(count)?, rest) = number(digits, 16, 4)?;
                count += 1;
            }
        }
    }
    let omitted = 8 - count;
    groups[gap.unwrap_or(count)..].rotate_right(omitted);
    let (mut longest, mut run) = ((0, 0), 0);
    for (index, &group) in groups.iter().enumerate() {
        run = if group == 0 { run + 1 } else { 0 };
        if run > longest.1 {
            longest = (index + 1 - run, run);
        }
    }
    let is_shortened_rightly = match gap {
        Some(start) => omitted > 1 && longest == (start, omitted),
        None => omitted == 0 && longest.1 < 2,
    };
    let address = (groups.iter()).fold(0, |sum, &group| sum << 16 | u128::from(group));
    // One that is mapped from IPv4 ends in that notation.
    (is_shortened_rightly && address >> 32 != 0xffff).then_some(address)
}

/// Whether `text` is a prefix with no bit set past its length. `address` reads one of `width` bits.
pub(super) fn is_prefix(text: &[u8], width: u32, address: impl Fn(&[u8]) -> Option<u128>) -> bool {
    let Some(slash) = text.iter().rposition(|&byte| byte == b'/') else {
        return false;
    };
    match (address(&text[..slash]), number(&text[slash + 1..], 10, 3)) {
        (Some(address), Some((length, []))) if length <= width => {
            address.trailing_zeros() >= width - length
        }
        _ => false,
    }
}

/// The number of at most `most` digits that `text` starts with, in lower case and without leading
/// zeros, and what follows it.
#[inline]
fn number(text: &[u8], radix: u32, most: usize) -> Option<(u32, &[u8])> {
    let (mut number, mut length) = (0, 0);
    for &byte in text.iter().take(most) {
        let digit = match byte {
            b'0'..=b'9' => byte - b'0',
            b'a'..=b'f' if radix == 16 => byte - b'a' + 10,
            _ => break,
        };
        (number, length) = (number * radix + u32::from(digit), length + 1);
    }
    (length == 1 || (length > 1 && text[0] != b'0')).then_some((number, &text[length..]))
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
        for text in sequences(&["0", "25", "5.", "6", "0.", "."], 6) {
            let expected = text.parse().ok().map(Ipv4Addr::to_bits);
            assert_eq!(ipv4(text.as_bytes()), expected, "{text}");
        }
    }

    #[test]
    fn an_ipv6_address_is_taken_exactly_if_the_standard_library_prints_it_so() {
        let mut texts = sequences(&["0:", "a1:", ":", "7"], 8);
        texts.extend(sequences(&["::", "ffff", ":", "0", "A", "1"], 6));
        texts.extend(
            sequences(&["0:", "1:"], 9)
                .iter()
                .map(|text| text.clone() + "0"),
        );
        for text in texts {
            let parsed = text.parse::<Ipv6Addr>().ok();
            let expected = parsed.filter(|address| address.to_string() == text);
            assert_eq!(
                ipv6(text.as_bytes()),
                expected.map(Ipv6Addr::to_bits),
                "{text}"
            );
        }
    }

    #[test]
    fn a_prefix_has_no_bit_past_its_length() {
        let is_prefix =
            |text: &str| is_prefix(text.as_bytes(), 32, |bytes| ipv4(bytes).map(u128::from));
        for text in ["0.0.0.0/0", "10.1.0.0/16", "10.1.0.1/32"] {
            assert!(is_prefix(text), "{text}");
        }
        for text in [
            "10.1.0.0/15",
            "10.0.0.0/08",
            "10.0.0.0/33",
            "10.0.0.0/",
            "10.0.0.0/8x",
            "/8",
        ] {
            assert!(!is_prefix(text), "{text}");
        }
    }
}
