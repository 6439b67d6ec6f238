//! The runtime's traits for enumerations, identities, addresses and list entries.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use yang_runtime::{Container, Entry, Extra, List};
use yang_runtime::{Enumeration, Identityref, IpValue, Module, Name, Schema, Text, Yang};

static STOVE: Module = Module::new("stove", "urn:stove").with_schema(|| &SCHEMA);
static FARM: Module = Module::new("farm", "urn:farm").with_schema(|| &SCHEMA);
static SCHEMA: Schema = Schema::new(&[&STOVE, &FARM]).with_identities(&[
    ("farm:biogas", &["farm:renewable", "stove:gas"]),
    ("farm:methane", &["farm:biogas"]),
    ("stove:fuel", &["stove:matter"]),
    ("stove:gas", &["stove:fuel"]),
]);

#[derive(Clone, Yang)]
#[yang(identityref, base = "stove:fuel")]
enum Fuel {
    #[yang(name = "biogas", module = FARM)]
    Biogas,
    #[yang(name = "gas", module = STOVE)]
    Gas,
    #[yang(unlisted)]
    Unlisted(Name),
}

#[test]
fn derivation_follows_every_base_through_every_module() {
    for base in ["farm:renewable", "stove:gas", "stove:fuel", "stove:matter"] {
        assert!(Fuel::Biogas.is_derived_from(base), "{base}");
    }
    for base in ["farm:biogas", "farm:methane", "farm:gas", "gas", ""] {
        assert!(!Fuel::Biogas.is_derived_from(base), "{base}");
    }
    assert!(Fuel::Biogas.is_derived_from(Name::new("stove", "gas")));
    assert!(Fuel::Biogas.is_derived_from_or_self(Fuel::Biogas));
    assert!(Fuel::Biogas.is_derived_from_or_self(Fuel::Gas));
    assert!(!Fuel::Gas.is_derived_from_or_self(Fuel::Biogas));
}

#[test]
fn an_unlisted_identity_is_derived_as_far_as_a_schema_says() {
    let methane = Fuel::Unlisted(Name::new("farm", "methane"));
    assert_eq!(
        (methane.module(), methane.name()),
        (Some("farm"), "methane")
    );
    assert!(methane.is_derived_from(Fuel::Gas));

    static MINE: Schema = Schema::new(&[]).with_identities(&[("mine:coal", &["stove:fuel"])]);
    let coal = Fuel::Unlisted(Name::new("mine", "coal"));
    assert!(!coal.is_derived_from("stove:fuel"));
    assert!(coal.is_derived_from_or_self("mine:coal"));
    assert!(MINE.is_derived_from(&coal, "stove:fuel"));
}

#[test]
fn an_enum_without_a_schema_knows_its_own_bases() {
    #[derive(Clone, Yang)]
    #[yang(identityref, base = "acme:a", base = "acme:b")]
    enum Both {
        #[yang(name = "c", module = crate::ACME)]
        C,
    }
    assert!(Both::C.is_derived_from("acme:b") && !Both::C.is_derived_from("acme:d"));
    assert_eq!(Vec::from_iter(Both::variants()), [Both::C]);
}

#[test]
fn values_reach_both_ends_of_their_range() {
    #[derive(Clone, Copy, Yang)]
    #[yang(enumeration)]
    enum Ends {
        #[yang(name = "least", value = -2147483648)]
        Least,
        #[yang(name = "next")]
        Next,
        #[yang(name = "most", value = 2147483647)]
        Most,
    }
    let values = Vec::from_iter(Ends::variants().map(|end| end.value()));
    assert_eq!(values, [i32::MIN, i32::MIN + 1, i32::MAX]);
    assert_eq!(Ends::from_value(i32::MAX), Some(Ends::Most));
    assert_eq!(Ends::from_value(2), None);
    assert_eq!(Enumeration::name(&Ends::Next), "next");
}

#[derive(Clone, Yang)]
#[yang(typedef = "hex-only", pattern = "[0-9a-f:]+(/[0-9]+)?")]
struct HexOnly(Text);

#[test]
fn an_address_takes_the_spelling_that_its_type_allows() {
    let mapped = Ipv4Addr::new(192, 0, 2, 1).to_ipv6_mapped();
    assert_eq!(String::from_ip(mapped).unwrap(), "::ffff:192.0.2.1");
    let value = HexOnly::from_ip(mapped).unwrap();
    assert_eq!(
        (value.as_str(), value.to_ipv6().unwrap()),
        ("::ffff:c000:201", mapped)
    );
    assert_eq!(
        HexOnly::from_ip_prefix(mapped, 128).unwrap(),
        "::ffff:c000:201/128"
    );
}

#[test]
fn what_is_no_such_address_is_an_error_that_says_why() {
    let text = String::from;
    let zoned = String::from_zoned_ip(Ipv6Addr::LOCALHOST, "ge-0/0/1").unwrap();
    let parts = (IpAddr::V6(Ipv6Addr::LOCALHOST), Some("ge-0/0/1".into()));
    assert_eq!(zoned.to_zoned_ip().unwrap(), parts);
    for (error, clue) in [
        (zoned.to_ip().unwrap_err(), "has a zone"),
        (text("::1").to_ipv4().unwrap_err(), "not an IPv4 address"),
        (text("100%").to_ip().unwrap_err(), "not an IP address"),
        (text("10.0.0.0/8").to_ip().unwrap_err(), "not an IP address"),
        (7_u8.to_zoned_ip().unwrap_err(), "not an IP address"),
        (
            text("10.0.0.0/33").to_ip_prefix().unwrap_err(),
            "not an IP prefix",
        ),
        (
            text("10.0.0.0/+8").to_ip_prefix().unwrap_err(),
            "not an IP prefix",
        ),
        (
            text("10.0.0.0").to_ip_prefix().unwrap_err(),
            "not an IP prefix",
        ),
        (
            String::from_ip_prefix(Ipv4Addr::LOCALHOST, 33).unwrap_err(),
            "33 bits",
        ),
        (
            HexOnly::from_ip(Ipv4Addr::LOCALHOST).unwrap_err(),
            "127.0.0.1",
        ),
    ] {
        assert!(error.to_string().contains(clue), "{error}");
    }
}

#[derive(Clone, Yang)]
#[yang(module = STOVE, keys = "id slot peer seen")]
struct Port {
    #[yang(
        leaf = "id",
        leafref(path = "../s:config/f:id", prefixes = "s=stove f=farm")
    )]
    id: u8,
    #[yang(leaf = "slot", leafref(path = "../id"))]
    slot: u8,
    #[yang(leaf = "peer", leafref(path = "../../port/config/id"))]
    peer: u8,
    #[yang(leaf = "seen", leafref(path = "../state/id"))]
    seen: u8,
    #[yang(container = "config")]
    config: Container<Ids>,
    #[yang(container = "state", state)]
    state: Container<Ids>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = STOVE)]
struct Ids {
    #[yang(leaf = "id")]
    id: Option<u8>,
    #[yang(leaf = "id", module = FARM, leafref(path = "../s:wide", prefixes = "s=stove"))]
    farm_id: Option<u8>,
    #[yang(leaf = "wide", leafref(path = "../f:id", prefixes = "f=farm"))]
    wide: Option<u64>,
    extra: Extra,
}

#[test]
fn a_key_reaches_the_configuration_of_its_own_entry_and_nothing_else() {
    let port = Port::with_key((1, 2, 3, 4));
    assert_eq!((port.id, port.slot, port.peer, port.seen), (1, 2, 3, 4));
    let config = &port.config;
    assert_eq!(
        (config.id, config.farm_id, config.wide),
        (None, Some(1), Some(1))
    );
    assert!(port.state.is_empty() && Port::new(1, 2, 3, 4).config.is_empty());

    let mut ports = List::<Port>::new();
    let copy = ports.entry((9, 2, 3, 4)).or_insert_with(|| port.clone());
    assert_eq!(*copy, Port::with_key((9, 2, 3, 4)));
}
