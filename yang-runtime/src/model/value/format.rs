//! The canonical forms that ietf-inet-types and ietf-yang-types state in prose.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::{Reject, address};

/// A canonical form of a string.
#[derive(Clone, Copy, Debug)]
pub enum Format {
    Lowercase,
    Ipv4Address,
    Ipv6Address,
    Ipv4Prefix,
    Ipv6Prefix,
}

impl Format {
    pub(super) const COUNT: usize = Self::Ipv6Prefix as usize + 1;

    /// Whether `text` is in the canonical form, by a quick check that may miss some text that is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_plain(self, text: &str) -> bool {
        let bytes = text.as_bytes();
        match self {
            Self::Lowercase => {
                !(bytes.iter()).fold(false, |any, byte| any | byte.is_ascii_uppercase())
            }
            Self::Ipv4Address => address::is_ipv4(bytes),
            Self::Ipv6Address => address::is_ipv6(bytes),
            Self::Ipv4Prefix => address::is_ipv4_prefix(bytes),
            Self::Ipv6Prefix => address::is_ipv6_prefix(bytes),
        }
    }

    /// A pattern that all text matches for which [`is_plain`](Self::is_plain) holds.
    pub(super) fn plain_pattern(self) -> Option<String> {
        let octet = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
        let ipv4 = format!(r"({octet}\.){{3}}{octet}");
        let group = "(0|[1-9a-f][0-9a-f]{0,3})";
        let groups = |least: usize, most: usize| match (least, most) {
            (_, 0) => String::new(),
            (0, _) => format!("({group}(:{group}){{0,{}}})?", most - 1),
            _ => format!("{group}(:{group}){{{},{}}}", least - 1, most - 1),
        };
        let shortened = (0..=6).map(|front| groups(front, front) + "::" + &groups(0, 6 - front));
        let ipv6 = Vec::from_iter(shortened.chain([groups(8, 8)])).join("|");
        Some(match self {
            Self::Lowercase => return None,
            Self::Ipv4Address => ipv4,
            Self::Ipv6Address => ipv6,
            Self::Ipv4Prefix => format!("{ipv4}/(3[0-2]|[12]?[0-9])"),
            Self::Ipv6Prefix => format!("({ipv6})/(12[0-8]|1[01][0-9]|[1-9]?[0-9])"),
        })
    }

    /// The canonical form, or `None` if `text` is in it.
    pub(super) fn canonical(self, text: &str) -> Result<Option<String>, Reject> {
        let canonical = match self {
            _ if self.is_plain(text) => return Ok(None),
            Self::Lowercase => text.to_ascii_lowercase(),
            Self::Ipv4Address => {
                // The parser refuses leading zeros, so what it takes is canonical.
                ipv4(split_zone(text).0)?;
                return Ok(None);
            }
            Self::Ipv6Address => {
                let (address, zone) = split_zone(text);
                format!("{}{zone}", ipv6(address)?)
            }
            Self::Ipv4Prefix => {
                let (address, length) = split_length(text, 32)?;
                let mask = u32::MAX.checked_shl(32 - length).unwrap_or(0);
                format!("{}/{length}", ipv4(address)? & Ipv4Addr::from_bits(mask))
            }
            Self::Ipv6Prefix => {
                let (address, length) = split_length(text, 128)?;
                let mask = u128::MAX.checked_shl(128 - length).unwrap_or(0);
                format!("{}/{length}", ipv6(address)? & Ipv6Addr::from_bits(mask))
            }
        };
        Ok(Some(canonical).filter(|canonical| canonical != text))
    }
}

fn ipv4(text: &str) -> Result<Ipv4Addr, Reject> {
    text.parse()
        .map_err(|_| Reject::Because("it is not an IPv4 address"))
}

fn ipv6(text: &str) -> Result<Ipv6Addr, Reject> {
    text.parse()
        .map_err(|_| Reject::Because("it is not an IPv6 address"))
}

fn split_zone(text: &str) -> (&str, &str) {
    text.split_at(text.find('%').unwrap_or(text.len()))
}

fn split_length(text: &str, longest: u32) -> Result<(&str, u32), Reject> {
    text.split_once('/')
        .and_then(|(address, length)| Some((address, length.parse().ok()?)))
        .filter(|&(_, length)| length <= longest)
        .ok_or(Reject::Because("it has no valid prefix length"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_forms_of_rfc_6991() {
        for (format, text, canonical) in [
            (Format::Lowercase, "00:5E:ab", "00:5e:ab"),
            (
                Format::Ipv6Address,
                "2001:DB8:0:0:0::01%Eth0",
                "2001:db8::1%Eth0",
            ),
            (Format::Ipv4Prefix, "192.0.2.77/24", "192.0.2.0/24"),
            (Format::Ipv4Prefix, "192.0.2.77/0", "0.0.0.0/0"),
            (Format::Ipv6Prefix, "2001:db8::1/032", "2001:db8::/32"),
        ] {
            assert_eq!(
                format.canonical(text).ok(),
                Some(Some(canonical.to_owned()))
            );
            assert_eq!(format.canonical(canonical).ok(), Some(None));
        }
    }
}
