//! Values of any type as addresses of `std::net`.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::{LeafType, LeafValue, Scalar, typed};
use crate::{Error, Result};

/// Converts an IP address or prefix to and from the types of `std::net`.
///
/// It goes by the value's text. So it serves the types of OpenConfig, of the IETF and of any vendor,
/// unions of them such as `ip-address` and `host`, and a plain `String`. Every value type has the
/// trait, and its methods fail for one that is no address.
///
/// ```
/// use std::net::{IpAddr, Ipv4Addr};
/// use yang_runtime::{IpValue, Text, Yang};
///
/// #[derive(Clone, Yang)]
/// #[yang(typedef = "ipv4-prefix", pattern = "[0-9.]+/[0-9]+")]
/// struct Ipv4Prefix(Text);
///
/// let network = Ipv4Addr::new(192, 0, 2, 0);
/// let prefix = Ipv4Prefix::from_ip_prefix(network, 24)?;
/// assert_eq!(prefix, "192.0.2.0/24");
/// assert_eq!(prefix.to_ip_prefix()?, (IpAddr::V4(network), 24));
///
/// assert!(Ipv4Prefix::from_ip(network).is_err());
/// assert_eq!(String::from("192.0.2.0").to_ipv4()?, network);
/// assert_eq!(String::from("fe80::1%eth0").to_zoned_ip()?.1.unwrap(), "eth0");
/// # Ok::<(), yang_runtime::Error>(())
/// ```
pub trait IpValue: LeafValue {
    /// The value for an `IpAddr`, `Ipv4Addr` or `Ipv6Addr`.
    ///
    /// ```
    /// use acme::Ipv4Address;
    /// use yang_runtime::IpValue;
    ///
    /// assert_eq!(Ipv4Address::from_ip([192, 0, 2, 1])?, "192.0.2.1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the type refuses it, as `ipv4-address` does an IPv6 address.
    fn from_ip(address: impl Into<IpAddr>) -> Result<Self> {
        parse(Self::describe().compiled(), address.into(), "").map(typed)
    }

    /// The value `address%zone`.
    ///
    /// ```
    /// use acme::Ipv4Address;
    /// use yang_runtime::IpValue;
    ///
    /// assert_eq!(Ipv4Address::from_zoned_ip([169, 254, 0, 1], "eth0")?, "169.254.0.1%eth0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the type takes no zone, or refuses this zone or address.
    fn from_zoned_ip(address: impl Into<IpAddr>, zone: &str) -> Result<Self> {
        let ty = Self::describe().compiled();
        parse(ty, address.into(), &format!("%{zone}")).map(typed)
    }

    /// The value `address/length`. The IETF's prefix types clear the bits past the length, as they
    /// do when they are read, and OpenConfig's keep them.
    ///
    /// ```
    /// use yang_runtime::IpValue;
    ///
    /// assert_eq!(String::from_ip_prefix([192, 0, 2, 0], 24)?, "192.0.2.0/24");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the address has fewer bits than `length`, or the type refuses the prefix.
    fn from_ip_prefix(address: impl Into<IpAddr>, length: u8) -> Result<Self> {
        parse_prefix(Self::describe().compiled(), address.into(), length).map(typed)
    }

    /// The address.
    ///
    /// ```
    /// use acme::IpAddress;
    /// use yang_runtime::IpValue;
    ///
    /// assert!("::1".parse::<IpAddress>()?.to_ip()?.is_loopback());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value is no IP address, such as a prefix or a host's name. Also if it has a zone,
    /// which would be lost: [`to_zoned_ip`](Self::to_zoned_ip) gives both.
    fn to_ip(&self) -> Result<IpAddr> {
        to_address(&self.to_scalar(), "IP")
    }

    /// The address, which is one of IPv4.
    ///
    /// ```
    /// use acme::IpAddress;
    /// use yang_runtime::IpValue;
    ///
    /// assert_eq!("192.0.2.1".parse::<IpAddress>()?.to_ipv4()?.octets(), [192, 0, 2, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`to_ip`](Self::to_ip), and for an IPv6 address.
    fn to_ipv4(&self) -> Result<Ipv4Addr> {
        to_address(&self.to_scalar(), "IPv4")
    }

    /// The address, which is one of IPv6.
    ///
    /// ```
    /// use acme::IpAddress;
    /// use yang_runtime::IpValue;
    ///
    /// assert_eq!("2001:db8::1".parse::<IpAddress>()?.to_ipv6()?.segments()[1], 0xdb8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`to_ip`](Self::to_ip), and for an IPv4 address.
    fn to_ipv6(&self) -> Result<Ipv6Addr> {
        to_address(&self.to_scalar(), "IPv6")
    }

    /// The address, and its zone if it has one.
    ///
    /// ```
    /// use acme::IpAddress;
    /// use yang_runtime::IpValue;
    ///
    /// let (address, zone) = "fe80::1%eth0".parse::<IpAddress>()?.to_zoned_ip()?;
    /// assert!(address.is_ipv6() && zone.as_deref() == Some("eth0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value is no IP address.
    fn to_zoned_ip(&self) -> Result<(IpAddr, Option<String>)> {
        split_zone(&self.to_scalar().value.to_text())
    }

    /// The address and the length of a prefix.
    ///
    /// ```
    /// use yang_runtime::IpValue;
    ///
    /// assert_eq!(String::from("192.0.2.0/24").to_ip_prefix()?, ([192, 0, 2, 0].into(), 24));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value is no IP prefix.
    fn to_ip_prefix(&self) -> Result<(IpAddr, u8)> {
        split_prefix(&self.to_scalar().value.to_text())
    }
}

impl<T: LeafValue> IpValue for T {}

/// `address` and then `suffix`, as a value of `ty`.
fn parse(ty: &LeafType, address: IpAddr, suffix: &str) -> Result<Scalar<'static>> {
    let parse = |text: String| ty.parse_alone(&text).map(Scalar::into_owned);
    let parsed = parse(format!("{address}{suffix}"));
    match address {
        // `std::net` ends such an address in dotted decimal, which OpenConfig's patterns refuse.
        IpAddr::V6(address) if parsed.is_err() && address.to_ipv4_mapped().is_some() => {
            let [.., high, low] = address.segments();
            parse(format!("::ffff:{high:x}:{low:x}{suffix}")).or(parsed)
        }
        _ => parsed,
    }
}

fn parse_prefix(ty: &LeafType, address: IpAddr, length: u8) -> Result<Scalar<'static>> {
    if length > bits(address) {
        let reason = format!("{address} has no prefix of {length} bits");
        return Err(Error::invalid_value(reason));
    }
    parse(ty, address, &format!("/{length}"))
}

/// A value as an address of `std::net`. `family` names the type `A` in an error.
pub fn to_address<A: std::str::FromStr>(scalar: &Scalar<'_>, family: &str) -> Result<A> {
    let text = scalar.value.to_text();
    text.parse().map_err(|_| {
        Error::invalid_value(match split_zone(&text) {
            Ok((_, Some(_))) => format!("{text:?} has a zone, for which std::net has no place"),
            _ => format!("{text:?} is not an {family} address"),
        })
    })
}

fn split_zone(text: &str) -> Result<(IpAddr, Option<String>)> {
    let (address, zone) = match text.split_once('%') {
        Some((address, zone)) => (address, Some(zone.to_owned())),
        None => (text, None),
    };
    match address.parse() {
        Ok(address) => Ok((address, zone)),
        Err(_) => Err(Error::invalid_value(format!(
            "{text:?} is not an IP address"
        ))),
    }
}

fn split_prefix(text: &str) -> Result<(IpAddr, u8)> {
    text.split_once('/')
        .filter(|(_, length)| !length.starts_with('+'))
        .and_then(|(address, length)| Some((address.parse().ok()?, length.parse().ok()?)))
        .filter(|&(address, length)| length <= bits(address))
        .ok_or_else(|| Error::invalid_value(format!("{text:?} is not an IP prefix")))
}

fn bits(address: IpAddr) -> u8 {
    if address.is_ipv4() { 32 } else { 128 }
}
