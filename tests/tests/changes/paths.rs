//! The value of the node at a path.

use serde_json::json;
use yang_runtime::{Document, NodeKind, NodeValue, ReadOptions, WarningKind};
use yang_runtime::{DocumentType, Locator};

use crate::yard::yard::yard::Track;
use crate::{Datastore, at, content, path, tree};

fn read(
    below: &str,
    text: &str,
    options: ReadOptions,
) -> yang_runtime::Result<yang_runtime::Decoded<NodeValue>> {
    NodeValue::from_json::<Datastore>(&at(below), text, &options)
}

#[test]
fn each_kind_of_node_is_got_written_read_and_set() {
    let data = tree(json!({
        "closed": [null], "lights": {}, "route": [3, 1], "cargo-papers": {"x:y": 1},
        "track": [{"name": "a/b", "length": 7}]
    }));
    let cases = [
        ("closed", NodeKind::Leaf, "[null]"),
        ("track=a%2Fb/length", NodeKind::Leaf, "7"),
        ("track[name='a/b']/name", NodeKind::Leaf, r#""a/b""#),
        ("route", NodeKind::LeafList, "[3,1]"),
        ("route=1", NodeKind::LeafListEntry, "1"),
        ("lights", NodeKind::Container, "{}"),
        ("track", NodeKind::List, r#"[{"name":"a/b","length":7}]"#),
        (
            "track=a%2Fb",
            NodeKind::ListEntry,
            r#"{"name":"a/b","length":7}"#,
        ),
        ("cargo-papers", NodeKind::AnyData, r#"{"x:y":1}"#),
    ];
    for (below, kind, text) in cases {
        let value = data.get_at(&at(below)).unwrap().unwrap();
        assert_eq!((value.kind(), &*value.to_json().unwrap()), (kind, text));
        assert_eq!(
            read(below, text, ReadOptions::strict()).unwrap().value,
            value
        );
        let mut other = Datastore::default();
        assert_eq!(other.get_at(&at(below)).unwrap(), None);
        other.set_at(&at(below), value.clone()).unwrap();
        assert_eq!(other.get_at(&at(below)).unwrap(), Some(value));
    }
}

#[test]
fn a_value_can_be_had_typed() {
    let data = tree(json!({"route": [3, 1], "track": [{"name": "a", "length": 7}]}));
    let get = |path| data.get_at(&path).unwrap().unwrap();
    assert_eq!(get(at("track=a/length")).to_leaf::<u32>().unwrap(), 7);
    assert_eq!(get(at("track=a/length")).to_leaf::<String>().unwrap(), "7");
    assert_eq!(get(at("route")).to_leaf_list::<u8>().unwrap(), [3, 1]);
    assert_eq!(
        get(at("track=a")).as_node::<Track>(),
        data.yard.track.get("a")
    );
    assert_eq!(
        get(at("track")).to_list::<Track>().unwrap()[0].length,
        Some(7)
    );
    assert_eq!(get(path("/")).as_node::<Datastore>(), Some(&data));
    assert!(get(at("route")).to_leaf::<u8>().is_err());
}

#[test]
fn set_creates_ancestors_and_displaces_other_cases() {
    let mut data = tree(json!({"volts": 1, "wire": 2}));
    data.set_at(&at("side"), NodeValue::leaf("left".to_owned()))
        .unwrap();
    data.set_at(&at("track=a/wagon=yard:coal,1/weight"), NodeValue::leaf(2))
        .unwrap();
    let wagon = json!({"cargo": "yard:coal", "number": 1, "weight": "2.0"});
    let expected = json!({"volts": 1, "side": "left", "track": [{"name": "a", "wagon": [wagon]}]});
    assert_eq!(content(&data), expected);
}

#[test]
fn merge_keeps_what_the_value_does_not_have() {
    let mut data = tree(
        json!({"speed": 1, "route": [1, 2], "track": [{"name": "a", "length": 1, "tag": ["x"]}]}),
    );
    let value = tree(
        json!({"name": "n", "route": [3, 1], "track": [{"name": "b"}, {"name": "a", "tag": ["y"]}]}),
    );
    data.merge_at(&path("/"), NodeValue::node(value)).unwrap();
    let tracks = json!([{"name": "a", "length": 1, "tag": ["x", "y"]}, {"name": "b"}]);
    assert_eq!(
        content(&data),
        json!({"name": "n", "speed": 1, "route": [1, 2, 3], "track": tracks})
    );
}

#[test]
fn a_bad_value_is_refused_with_its_whole_path() {
    let cases = [
        ("speed", "0", "speed"),
        ("speed", r#"1,"yard:name":"x""#, "speed"),
        ("route=1", "2", "route[.='1']"),
        ("track=a", r#"{"name":"b"}"#, "track[name='a']"),
        (
            "track=a",
            r#"{"name":"a","length":"x"}"#,
            "track[name='a']/length",
        ),
        ("track", r#"[{"name":"a"},{"name":"a"}]"#, "track[name='a']"),
        ("gate", r#"{"lock":{"bolt":1}}"#, "gate/lock/bolt"),
    ];
    for (below, text, place) in cases {
        let error = read(below, text, ReadOptions::strict()).unwrap_err();
        assert_eq!(error.path(), format!("/yard:yard/{place}"), "{error}");
    }
    let error = read("speed", "0", ReadOptions::lenient()).unwrap_err();
    assert!(error.reason().contains("1..80"), "{error}");
}

#[test]
fn a_lenient_read_warns_and_takes_absent_keys_from_the_path() {
    let text = r#"{"length":"7"}"#;
    assert!(read("track=a", text, ReadOptions::strict()).is_err());
    let entry = read("track=a", text, ReadOptions::lenient()).unwrap();
    assert_eq!(entry.value.to_json().unwrap(), r#"{"name":"a","length":7}"#);
    let kinds: Vec<_> = entry
        .warnings
        .iter()
        .map(|warning| warning.kind())
        .collect();
    assert_eq!(kinds, [WarningKind::Missing, WarningKind::WrongValueKind]);
    assert_eq!(
        entry.warnings[1].path(),
        "/yard:yard/track[name='a']/length"
    );
}

#[test]
fn a_locator_says_what_the_schema_has_at_a_path() {
    let wagon = Locator::new(
        DocumentType::of::<Datastore>(),
        &at("track=a/wagon=coal,01"),
    )
    .unwrap();
    assert_eq!(
        wagon.path(),
        at("track[name='a']/wagon[cargo='yard:coal'][number='1']")
    );
    assert_eq!(
        Vec::from_iter(wagon.schema().keys().map(|key| key.name())),
        ["cargo", "number"]
    );
    assert!(wagon.is_user_ordered() && wagon.is_entry() && !wagon.whole().is_entry());
    let error = Locator::new(DocumentType::of::<Datastore>(), &at("gate/bolt/size")).unwrap_err();
    assert_eq!(error.path(), "/yard:yard/gate/bolt");
}
