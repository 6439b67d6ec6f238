//! Enumerations, identities, addresses and the keys of new entries.
//!
//! Add to this file; do not edit what is there.

use std::cmp::Ordering;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use yang_runtime::{Entry, Enumeration, Identityref, IpValue, Result, Schema};

use crate::model::ietf_inet_types::IpAddress;
use crate::model::vault::room::Slot;
use crate::model::vault::{Grade, Metal, MetalAndPrecious, Mixed, Passed};

signatures! {
    || Grade::variants().rev().collect() => fn() -> Vec<Grade>;
    Grade::from_value => fn(i32) -> Option<Grade>;
    Grade::value => fn(&Grade) -> i32;
    <Grade as Enumeration>::name => fn(&Grade) -> &'static str;

    || Metal::variants().len() => fn() -> usize;
    Metal::name => fn(&Metal) -> &str;
    Metal::module => fn(&Metal) -> Option<&str>;
    Metal::is_derived_from => fn(&Metal, Metal) -> bool;
    Metal::is_derived_from_or_self => fn(&Metal, &'static str) -> bool;
    Schema::is_derived_from => fn(&Schema, Metal, &'static str) -> bool;

    IpAddress::from_ip => fn(Ipv4Addr) -> Result<IpAddress>;
    IpAddress::from_zoned_ip => fn(Ipv6Addr, &str) -> Result<IpAddress>;
    IpAddress::from_ip_prefix => fn(IpAddr, u8) -> Result<IpAddress>;
    IpAddress::to_ip => fn(&IpAddress) -> Result<IpAddr>;
    IpAddress::to_ipv4 => fn(&IpAddress) -> Result<Ipv4Addr>;
    IpAddress::to_ipv6 => fn(&IpAddress) -> Result<Ipv6Addr>;
    IpAddress::to_zoned_ip => fn(&IpAddress) -> Result<(IpAddr, Option<String>)>;
    IpAddress::to_ip_prefix => fn(&IpAddress) -> Result<(IpAddr, u8)>;

    Slot::with_key => fn((String, u8)) -> Slot;
}

// What a program may have written for its generated types, before the runtime had the like.

impl Passed {
    fn value(&self) -> &'static str {
        "its own"
    }
}

impl MetalAndPrecious {
    fn variants() -> usize {
        7
    }
}

impl PartialOrd for MetalAndPrecious {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.to_string().partial_cmp(&other.to_string())
    }
}

impl PartialOrd for Mixed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.to_string().partial_cmp(&other.to_string())
    }
}

#[test]
fn the_methods_of_a_program_win_over_those_of_the_traits() {
    assert_eq!((Passed::Good.value(), Grade::Good.value()), ("its own", 9));
    assert_eq!(
        (MetalAndPrecious::variants(), Metal::variants().len()),
        (7, 4)
    );
    assert!(Mixed::Int8(10) < Mixed::Int8(9));
    assert!(Metal::Gold.is_derived_from("vault:precious"));
}
