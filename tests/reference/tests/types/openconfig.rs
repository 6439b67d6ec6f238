//! OpenConfig's list entries and addresses.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use yang_runtime::{Document, Entry, IpValue};

use addresses::openconfig_inet_types as inet;
use model::openconfig_acl::{AclType, acl::acl_sets::AclSet};
use model::openconfig_interfaces::{Interfaces, interfaces::Interface};
use model::openconfig_lldp::lldp::interfaces::interface::neighbors::Neighbor;

mod model {
    yang_runtime::include_modules!("openconfig");
}

mod addresses {
    yang_runtime::include_modules!("openconfig-addresses");
}

const V4: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 1);
const V6: Ipv6Addr = Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1);

#[test]
fn an_entry_with_its_key_in_both_places_is_valid() {
    let mut interfaces = Interfaces::default();
    interfaces.interface.insert(Interface::new("eth0".into()));
    let error = interfaces.validate().unwrap_err();
    assert_eq!(error.error_app_tag(), Some("instance-required"));

    interfaces
        .interface
        .insert(Interface::with_key("eth0".into()));
    interfaces.interface.entry("eth1".into()).or_default();
    interfaces.validate().unwrap();
    assert_eq!(
        interfaces.to_json().unwrap(),
        r#"{"openconfig-interfaces:interfaces":{"interface":[{"name":"eth0","config":{"name":"eth0"}},{"name":"eth1","config":{"name":"eth1"}}]}}"#
    );
}

#[test]
fn each_of_several_keys_is_in_both_places() {
    let set = AclSet::with_key(("edge".into(), AclType::AclIpv4));
    assert_eq!((&*set.name, &set.r#type), ("edge", &AclType::AclIpv4));
    assert_eq!(set.config.name.as_deref(), Some("edge"));
    assert_eq!(set.config.r#type, Some(AclType::AclIpv4));
    assert!(set.state.is_empty());
}

#[test]
fn the_key_of_a_list_of_state_is_in_its_state() {
    assert_eq!(
        Neighbor::with_key("n1".into()).state.id.as_deref(),
        Some("n1")
    );
}

#[test]
fn addresses_go_to_std_net_and_back() {
    assert_eq!(
        inet::Ipv4Address::from_ip(V4).unwrap().to_ipv4().unwrap(),
        V4
    );
    assert!(inet::Ipv4Address::from_ip(V6).is_err());
    assert!(matches!(
        inet::IpAddress::from_ip(V6),
        Ok(inet::IpAddress::Ipv6Address(_))
    ));

    let (any, mapped) = (Ipv6Addr::UNSPECIFIED, V4.to_ipv6_mapped());
    for ip in [IpAddr::V4(V4), V6.into(), any.into(), mapped.into()] {
        assert_eq!(inet::IpAddress::from_ip(ip).unwrap().to_ip().unwrap(), ip);
        assert_eq!(inet::Host::from_ip(ip).unwrap().to_ip().unwrap(), ip);
        let prefix = inet::IpPrefix::from_ip_prefix(ip, 24).unwrap();
        assert_eq!(prefix.to_ip_prefix().unwrap(), (ip, 24));
        let zoned = inet::IpAddressZoned::from_zoned_ip(ip, "eth0").unwrap();
        assert_eq!(zoned.to_zoned_ip().unwrap(), (ip, Some("eth0".into())));
    }
}

#[test]
fn an_address_keeps_its_spelling() {
    let address: inet::Ipv6Address = "2001:DB8:0::01".parse().unwrap();
    assert_eq!(
        (address.as_str(), address.to_ipv6().unwrap()),
        ("2001:DB8:0::01", V6)
    );
}

/// A program had to write this itself, so the generated code must not have it.
impl From<Ipv4Addr> for inet::Ipv4Address {
    fn from(address: Ipv4Addr) -> Self {
        address.to_string().parse().unwrap()
    }
}

#[test]
fn a_conversion_that_a_program_wrote_itself_still_serves() {
    assert_eq!(inet::Ipv4Address::from(V4), "192.0.2.1");
}
