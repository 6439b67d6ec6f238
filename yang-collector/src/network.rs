//! A range of IP addresses.

use std::net::IpAddr;
use std::str::FromStr;

use serde::Deserialize;

/// An address with a prefix length, or one address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Network {
    address: IpAddr,
    pub prefix_length: u32,
}

/// The bits of an address, from the top.
fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => u128::from(address.to_bits()) << 96,
        IpAddr::V6(address) => address.to_bits(),
    }
}

impl Network {
    pub fn contains(self, address: IpAddr) -> bool {
        let shared_bits = (bits(self.address) ^ bits(address)).leading_zeros();
        self.address.is_ipv4() == address.is_ipv4() && shared_bits >= self.prefix_length
    }
}

impl FromStr for Network {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let expected = "expected an address or a network, such as 192.0.2.0/24 or 2001:db8::1";
        let (address, length) = text.split_once('/').unzip();
        let address: IpAddr = address.unwrap_or(text).parse().map_err(|_| expected)?;
        let width = if address.is_ipv4() { 32 } else { 128 };
        let length = length.map_or(Ok(width), str::parse).ok();
        let prefix_length = length.filter(|&length| length <= width).ok_or(expected)?;
        Ok(Self {
            address,
            prefix_length,
        })
    }
}

impl TryFrom<String> for Network {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}
