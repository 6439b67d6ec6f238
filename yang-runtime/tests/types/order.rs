//! How values sort, and that their order and hashes agree with `==`.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};
use std::str::FromStr;

use acme::{Alarm, Ipv4Address, Server};
use yang_runtime::view::Value;
use yang_runtime::{Bits, List, Name, Path, SortKey, XPath};

/// Each group is equal within itself, and less than all later ones.
fn assert_rising<T: Ord + Hash + Debug>(groups: &[Vec<T>]) {
    let ranked = (groups.iter().enumerate())
        .flat_map(|(rank, group)| group.iter().map(move |value| (rank, value)));
    let hasher = RandomState::new();
    for (own_rank, own) in ranked.clone() {
        for (rank, other) in ranked.clone() {
            assert_eq!(own.cmp(other), own_rank.cmp(&rank), "{own:?}, {other:?}");
            assert_eq!(own == other, own_rank == rank, "{own:?}, {other:?}");
            assert!(own != other || hasher.hash_one(own) == hasher.hash_one(other));
        }
    }
}

fn parsed<T: FromStr<Err: Debug>>(groups: &[&[&str]]) -> Vec<Vec<T>> {
    let group = |texts: &&[&str]| texts.iter().map(|text| text.parse().unwrap()).collect();
    groups.iter().map(group).collect()
}

#[test]
fn addresses_and_prefixes_sort_as_numbers() {
    let texts = "9.0.0.1 10.0.0.0 10.0.0.0/8 10.0.0.0/24 10.0.0.9 10.0.0.9%2 10.0.0.9%10 \
        10.0.0.9%ge-0/0/1 10.0.0.9/24 10.0.0.10 255.255.255.255 :: ::/0 ::ffff:1.2.3.4 \
        2001:DB8::9 2001:db8::9 2001:db8::a 2001:db8:0:0::10 2001:db8:1::/48 fe80::1%eth0 \
        1.2.3 10.0.0.0/x example.com";
    let key = |text: &str| vec![SortKey::of(&text.to_owned())];
    assert_rising(&Vec::from_iter(texts.split(' ').map(key)));
}

#[test]
fn the_order_of_an_address_type_itself_is_that_of_its_text() {
    assert_rising(&parsed::<Ipv4Address>(&[&["10.0.0.10"], &["10.0.0.9"]]));
}

#[test]
fn a_list_sorts_by_a_union_of_addresses() {
    let sorted = ["10.0.0.9", "10.0.0.10", "2001:db8::a", "2001:db8::10"];
    let server = |text: &&str| Server::new(text.parse().unwrap());
    let mut servers: List<_> = sorted.iter().rev().map(server).collect();
    servers.sort_keys();
    assert!(servers.keys().map(|key| key.to_string()).eq(sorted));
}

#[test]
fn paths_sort_as_a_tree_with_numbers_by_size() {
    assert_rising(&parsed::<Path>(&[
        &["/"],
        &["/a:x"],
        &["/a:x/l", "/a:x/a:l"],
        &["/a:x/l[k='-1']"],
        &["/a:x/l[k='02']"],
        &["/a:x/l[k='2']"],
        &["/a:x/l[k='2']/z"],
        &["/a:x/l[k='2'][m='1']", "/a:x/l[m='1'][k='2']"],
        &["/a:x/l[k='10']"],
        &["/a:x/l[k='10.0.0.9']"],
        &["/a:x/l[k='10.0.0.10']"],
        &["/a:x/l[k='1x']"],
        &["/a:x-y"],
        &["/b:a"],
    ]));
}

#[test]
fn xpath_and_bits_sort_by_their_meaning() {
    assert_rising(&parsed::<XPath>(&[
        &["/a:x"],
        &["/a:x[k='1']", "/a:x[ a:k = \"1\" ]"],
        &["/a:y"],
    ]));
    assert_rising(&parsed::<Bits<Alarm>>(&[
        &[""],
        &["stalled"],
        &["stalled hot", "hot stalled"],
        &["worn"],
        &["hot"],
    ]));
}

#[test]
fn the_values_of_a_view_sort_by_their_meaning() {
    let decimal = |units, fraction_digits| Value::Decimal {
        units,
        fraction_digits,
    };
    let variant = |name, value| Value::Enum { name, value };
    let values = [
        Value::Empty,
        Value::Bool(true),
        Value::Integer(i128::MIN),
        decimal(i64::MIN, 1),
        decimal(-15, 1),
        decimal(-125, 2),
        Value::Integer(-1),
        decimal(1, 200),
        Value::Integer(1),
        decimal(10, 1),
        decimal(100, 2),
        decimal(i64::MAX, 18),
        Value::String("10.0.0.9"),
        Value::String("10.0.0.10"),
        Value::String("never"),
        Value::DateAndTime("never"),
        Value::DateAndTime("2024-01-01T09:00:00+09:00"),
        Value::DateAndTime("2024-01-01T01:00:00Z"),
        Value::DateAndTime("2024-01-01T02:00:00+01:00"),
        variant("up", 1),
        variant("down", 2),
    ];
    assert_rising(&values.map(|value| vec![value]));
}

#[test]
fn a_name_parses_from_what_it_prints() {
    for text in ["fan", "acme:fan", "{urn:acme}fan"] {
        assert_eq!(text.parse::<Name>().unwrap().to_string(), text);
    }
    for text in ["", "a:", ":b", "a:b:c", "a b", "{urn:acme}", "{u}a:b", "{u"] {
        assert!(text.parse::<Name>().is_err(), "{text}");
    }
}
