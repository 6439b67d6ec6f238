//! The order in which people expect values.

use std::net::IpAddr;

use super::{DateAndTime, LeafValue, Text};
use crate::view::Value;
use crate::{Path, XPath};

/// Sorts the values of any leaf by what they mean, and so IP addresses and prefixes as numbers.
///
/// The `Ord` of a string type is that of its text, which puts `10.0.0.10` before `10.0.0.9`. A
/// `SortKey` goes by the value alone, so it serves the address types of the IETF and of
/// OpenConfig, unions of them, and plain strings alike.
///
/// | values | order |
/// |---|---|
/// | integers and decimals | by size |
/// | IP addresses and prefixes | IPv4 before IPv6, then by address, prefix length and zone; no length or zone comes first |
/// | other strings, binary | by their bytes |
/// | dates and times | by instant |
/// | enumerations | by `value` |
/// | bits, identities, paths, XPath | by the names in them |
///
/// Values of a union that are in different rows sort as the rows do, after `empty` and booleans.
///
/// ```
/// use acme::Ipv4Address;
/// use yang_runtime::SortKey;
///
/// let mut addresses: [Ipv4Address; 2] = ["10.0.0.9".parse()?, "10.0.0.10".parse()?];
/// addresses.sort();
/// assert_eq!(addresses, ["10.0.0.10", "10.0.0.9"]);
/// addresses.sort_by_cached_key(SortKey::of);
/// assert_eq!(addresses, ["10.0.0.9", "10.0.0.10"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortKey(Rank);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rank {
    Empty,
    Bool(bool),
    /// The number rounded down, and the rest with 18 digits.
    Number(i128, i128),
    /// The text tells two spellings of one address apart.
    Address(Address, Text),
    Text(Text),
    Binary(Vec<u8>),
    Time(DateAndTime),
    Enum(i64, &'static str),
    Bits(Vec<&'static str>),
    Identity(Option<Text>, Text),
    Path(Path),
    XPath(XPath),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Address {
    ip: IpAddr,
    prefix_length: Option<u8>,
    /// An interface's index, or else its name.
    zone: Option<Result<u64, Text>>,
}

impl SortKey {
    /// The key of a leaf's value. For a [`view::Value`](Value), use `From`.
    ///
    /// ```
    /// use yang_runtime::SortKey;
    ///
    /// let key = |prefix: &str| SortKey::of(&prefix.to_owned());
    /// assert!(key("10.0.0.0/8") < key("10.0.0.0/24"));
    /// assert!(key("2001:db8:a::/48") < key("2001:db8:10::/48"));
    /// ```
    pub fn of<T: LeafValue>(value: &T) -> Self {
        Self::from(&Value::new(value.to_scalar().value))
    }

    /// The key of text whose type is not known, which may be that of an integer.
    pub(crate) fn of_untyped(text: &str) -> Self {
        Self::from(&text.parse().map_or(Value::String(text), Value::Integer))
    }
}

impl From<&Value<'_>> for SortKey {
    fn from(value: &Value<'_>) -> Self {
        Self(match *value {
            Value::Empty => Rank::Empty,
            Value::Bool(flag) => Rank::Bool(flag),
            Value::Integer(number) => Rank::Number(number, 0),
            Value::Decimal {
                units,
                fraction_digits,
            } => {
                const ONE: i128 = 10_i128.pow(18);
                let divisor = 10_i128.saturating_pow(fraction_digits.into());
                let scaled = i128::from(units) * ONE / divisor;
                Rank::Number(scaled.div_euclid(ONE), scaled.rem_euclid(ONE))
            }
            Value::String(text) => match Address::parse(text) {
                Some(address) => Rank::Address(address, text.into()),
                None => Rank::Text(text.into()),
            },
            Value::DateAndTime(text) => {
                (text.parse()).map_or_else(|_| Rank::Text(text.into()), Rank::Time)
            }
            Value::Binary(bytes) => Rank::Binary(bytes.into()),
            Value::Enum { name, value } => Rank::Enum(value, name),
            Value::Bits(ref bits) => Rank::Bits(bits.iter().collect()),
            Value::Identity(ref identity) => {
                let (owner, name) = identity.essence();
                Rank::Identity(owner.map(Text::from), name.into())
            }
            Value::Path(ref path) => Rank::Path(path.clone()),
            Value::XPath(ref xpath) => Rank::XPath(xpath.clone()),
        })
    }
}

impl Address {
    fn parse(text: &str) -> Option<Self> {
        // A zone may have a slash in it, and a prefix has no zone.
        let (ip, prefix_length, zone) = match (text.split_once('%'), text.split_once('/')) {
            (Some((ip, zone)), _) => (ip, None, Some(zone.parse().map_err(|_| zone.into()))),
            (None, Some((ip, length))) => (ip, Some(length.parse().ok()?), None),
            (None, None) => (text, None, None),
        };
        Some(Self {
            ip: ip.parse().ok()?,
            prefix_length,
            zone,
        })
    }
}
