//! Arbitrary data of the set `lab`.

use std::collections::HashSet;

use ciborium::Value as Cbor;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use crate::model::Data;

type Any = BoxedStrategy<Data>;
type Children = BoxedStrategy<Vec<(&'static str, Data)>>;

fn tagged(tag: u64, value: impl Into<Cbor>) -> Cbor {
    Cbor::Tag(tag, Box::new(value.into()))
}

/// A value that is a string in JSON.
fn quoted(text: &str, cbor: impl Into<Cbor>) -> Data {
    Data::Leaf(json!(text), cbor.into(), text.into())
}

fn string(strategy: impl Strategy<Value = impl AsRef<str>> + 'static) -> Any {
    strategy
        .prop_map(|text| quoted(text.as_ref(), text.as_ref()))
        .boxed()
}

fn text() -> Any {
    string(r#"[a-c \t\r\n<>&'"\\\]\[/:é\u{7f}\u{85}\u{2028}\u{feff}\u{fffd}😀]{0,8}"#)
}

/// Numbers from `low` to `high`, often at those edges or where CBOR's heads grow.
fn numbers(low: i128, high: i128) -> impl Strategy<Value = i128> {
    let edges = [
        low,
        high,
        0,
        23,
        24,
        -24,
        -25,
        255,
        256,
        65535,
        65536,
        1 << 32,
    ];
    prop_oneof![
        low..=high,
        select(edges.map(|edge| edge.clamp(low, high)).to_vec())
    ]
}

fn integer(low: impl Into<i128>, high: impl Into<i128>) -> Any {
    let (low, high) = (low.into(), high.into());
    let leaf = move |number: i128| match high > u32::MAX.into() {
        true => quoted(&number.to_string(), number),
        false => Data::Leaf(json!(number as i64), number.into(), number.to_string()),
    };
    numbers(low, high).prop_map(leaf).boxed()
}

fn decimal(digits: u32, low: i64, high: i64) -> Any {
    let leaf = move |units: i128| {
        let (scale, sign) = (10_i128.pow(digits), if units < 0 { "-" } else { "" });
        let fraction = format!("{:01$}", units.abs() % scale, digits as usize);
        let text = format!(
            "{sign}{}.{:0<1}",
            units.abs() / scale,
            fraction.trim_end_matches('0')
        );
        quoted(
            &text,
            tagged(4, vec![Cbor::from(-i64::from(digits)), units.into()]),
        )
    };
    numbers(low.into(), high.into()).prop_map(leaf).boxed()
}

fn boolean() -> Any {
    any::<bool>()
        .prop_map(|value| Data::Leaf(json!(value), value.into(), value.to_string()))
        .boxed()
}

fn empty() -> Any {
    Just(Data::Leaf(json!([null]), Cbor::Null, String::new())).boxed()
}

fn colour() -> Any {
    let all = vec![
        quoted("red", i32::MIN),
        quoted("sea <green> & \"blue\"", 0),
        quoted("black", i32::MAX),
    ];
    select(all).boxed()
}

fn flags() -> Any {
    let bytes = |bytes: &[u8]| Cbor::from(bytes);
    select(vec![
        quoted("", bytes(&[])),
        quoted("next", bytes(&[0, 2])),
        quoted("low next far", vec![bytes(&[1, 2]), 14.into(), bytes(&[1])]),
        quoted(
            "far last",
            vec![16.into(), bytes(&[1]), 0x1fff_ffee.into(), bytes(&[0x80])],
        ),
    ])
    .boxed()
}

fn binary() -> Any {
    const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let leaf = |bytes: Vec<u8>| {
        let bits: String = bytes.iter().map(|byte| format!("{byte:08b}")).collect();
        let digit = |at: usize| {
            let six = format!("{:0<6}", &bits[at..bits.len().min(at + 6)]);
            char::from(ALPHABET[usize::from_str_radix(&six, 2).unwrap()])
        };
        let text: String = (0..bits.len()).step_by(6).map(digit).collect();
        quoted(
            &format!("{text:=<0$}", text.len().next_multiple_of(4)),
            bytes,
        )
    };
    prop::collection::vec(any::<u8>(), 0..30)
        .prop_map(leaf)
        .boxed()
}

fn metal() -> Any {
    string(select(vec![
        "lab:iron",
        "lab:steel",
        "lab:tin",
        "lab-annex:tin",
    ]))
}

fn path() -> Any {
    let leaf = |key: String| {
        let json = format!("/lab:shapes/item[name='{key}']/serial");
        let xml = format!("/lab:shapes/lab:item[lab:name='{key}']/lab:serial");
        Data::Leaf(json!(json), json.into(), xml)
    };
    r#"[a \]/<&":\r]{0,4}"#.prop_map(leaf).boxed()
}

/// No member's text is that of an earlier one, which XML could not tell apart.
fn mixed() -> Any {
    let in_union = |tag, members: Any| {
        members.prop_map(move |leaf| match leaf {
            Data::Leaf(json, _, xml) => {
                Data::Leaf(json.clone(), tagged(tag, json.as_str().unwrap()), xml)
            }
            other => other,
        })
    };
    prop_oneof![
        integer(i8::MIN, i8::MAX),
        integer(128, u64::MAX),
        decimal(2, i64::MIN, i64::MAX),
        boolean(),
        empty(),
        in_union(44, colour()),
        in_union(43, string(select(vec!["low", "next last"]))),
        in_union(45, metal()),
        in_union(46, path()),
        string("#[a <]{0,3}"),
    ]
    .boxed()
}

fn required(children: Vec<(&'static str, Any)>) -> Children {
    let named = |(name, child): (&'static str, Any)| (Just(name), child);
    Vec::from_iter(children.into_iter().map(named)).boxed()
}

/// Some of the children. What is empty and has no meaning of its own is left out.
fn some(children: Vec<(&'static str, Any)>) -> Children {
    let is_there = |(name, child): &(&str, Data)| match child {
        Data::Node(children) => !children.is_empty() || ["lamp", "data"].contains(name),
        Data::Items(items) => !items.is_empty(),
        Data::Leaf(..) => true,
    };
    let optional = |(name, child)| prop::option::weighted(0.6, (Just(name), child));
    let all = Vec::from_iter(children.into_iter().map(optional));
    all.prop_map(move |all| all.into_iter().flatten().filter(is_there).collect())
        .boxed()
}

fn joined(parts: Vec<Children>) -> Children {
    parts.prop_map(|parts| parts.concat()).boxed()
}

fn node(children: Children) -> Any {
    children.prop_map(Data::Node).boxed()
}

/// Entries that differ in their first `keys` children, or values that differ.
fn distinct(item: Any, keys: usize) -> Any {
    let without_repeats = move |mut items: Vec<Data>| {
        let mut seen = HashSet::new();
        items.retain(|item| match item {
            Data::Node(children) => seen.insert(format!("{:?}", &children[..keys])),
            value => seen.insert(format!("{value:?}")),
        });
        Data::Items(items)
    };
    prop::collection::vec(item, 0..12)
        .prop_map(without_repeats)
        .boxed()
}

fn repeated(item: Any) -> Any {
    prop::collection::vec(item, 0..4)
        .prop_map(Data::Items)
        .boxed()
}

fn values() -> Any {
    let xpath = "/lab:values[1] < 2";
    node(some(vec![
        ("i8", integer(i8::MIN, i8::MAX)),
        ("i16", integer(i16::MIN, i16::MAX)),
        ("i32", integer(i32::MIN, i32::MAX)),
        ("i64", integer(i64::MIN, i64::MAX)),
        ("u8", integer(0, u8::MAX)),
        ("u16", integer(0, u16::MAX)),
        ("u32", integer(0, u32::MAX)),
        ("u64", integer(0, u64::MAX)),
        ("ranged", integer(90, 95)),
        ("d1", decimal(1, i64::MIN, i64::MAX)),
        ("d2", decimal(2, -150, 150)),
        ("d18", decimal(18, i64::MIN, i64::MAX)),
        ("text", text()),
        ("word", string("[aéЖ𐐀]{1,4}")),
        ("bool", boolean()),
        ("flag", empty()),
        ("colour", colour()),
        ("flags", flags()),
        ("bytes", binary()),
        ("metal", metal()),
        ("path", path()),
        ("xpath", string(Just(xpath))),
        ("like-u64", integer(0, u64::MAX)),
        (
            "time",
            string(r"[0-9]{4}-0[1-9]-2[0-8]T1[0-9]:59:[0-5]0(\.[0-9]{1,12})?(Z|[+-]0[0-9]:30)"),
        ),
        (
            "address",
            string("192\\.0\\.2\\.[0-9]|2001:db8::[1-9a-f](%eth0)?"),
        ),
        ("mac", string("00:00:5e:00:53:[0-9a-f]{2}")),
        ("mixed", mixed()),
        ("lab-annex:text", integer(0, u8::MAX)),
    ]))
}

fn shapes(anydata: Any) -> Any {
    let byte = || integer(0, u8::MAX);
    let with_byte = |name| node(some(vec![(name, byte())]));
    let item = joined(vec![
        required(vec![("name", text())]),
        some(vec![("serial", integer(0, u32::MAX)), ("peer", text())]),
    ]);
    let cell = joined(vec![
        required(vec![("metal", metal()), ("size", decimal(2, -200, 200))]),
        some(vec![("label", text())]),
    ]);
    let mount = prop_oneof![
        some(vec![("roof", text())]),
        some(vec![("pole", with_byte("height"))])
    ];
    let power = prop_oneof![
        some(vec![("mains", empty())]),
        some(vec![("cells", distinct(byte(), 0))]),
        joined(vec![some(vec![("panels", byte())]), mount.boxed()]),
        some(vec![("lab-annex:wind", with_byte("blades"))]),
    ];
    node(joined(vec![
        some(vec![
            ("set", distinct(text(), 0)),
            ("queue", distinct(integer(i32::MIN, i32::MAX), 0)),
            ("samples", repeated(integer(0, 1))),
            ("lamp", with_byte("watts")),
            ("outer", node(some(vec![("inner", with_byte("depth"))]))),
            ("item", distinct(node(item), 1)),
            ("cell", distinct(node(cell), 2)),
            ("log", repeated(node(some(vec![("line", text())])))),
        ]),
        power.boxed(),
        some(vec![("data", anydata), ("markup", string("x[ <&\r]{0,3}"))]),
    ]))
}

pub fn datastore() -> Any {
    let with = |anydata| {
        node(some(vec![
            ("lab:values", values()),
            ("lab:shapes", shapes(anydata)),
        ]))
    };
    with(with(node(some(Vec::new()))))
}
