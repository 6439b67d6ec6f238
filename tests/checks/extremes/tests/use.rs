//! Uses the types from a second crate, with the default `recursion_limit`.

use check_extremes::{deep, text, wide, Datastore};
use yang_runtime::Document;

const LEVELS: usize = 100;

fn is_shareable<T: Send + Sync + Unpin + 'static>() {}

#[test]
fn deep_types_are_send_and_sync() {
    is_shareable::<Datastore>();
    is_shareable::<deep::Containers>();
    is_shareable::<deep::Presences>();
    is_shareable::<deep::Lists>();
    is_shareable::<deep::Keyless>();
    is_shareable::<deep::Cases>();
    is_shareable::<deep::SoleChoices>();
}

#[test]
fn the_deepest_leaf_of_each_chain_survives_a_round_trip() {
    for (name, open, close) in [
        ("containers", r#""n":{"#, "}"),
        ("presences", r#""n":{"#, "}"),
        ("lists", r#""n":[{"k":1,"#, "}]"),
        ("keyless", r#""n":[{"#, "}]"),
        ("cases", "", ""),
        ("sole-choices", "", ""),
    ] {
        let (open, close) = (open.repeat(LEVELS), close.repeat(LEVELS));
        let json = format!(r#"{{"deep:{name}":{{{open}"end":7{close}}}}}"#);
        let data = Datastore::from_json(&json).unwrap();
        assert_eq!(data.clone().to_json().unwrap(), json);
        assert_eq!(Datastore::from_xml(data.to_xml().unwrap()).unwrap(), data);
    }
}

#[test]
fn a_wide_tree_of_presence_containers_stays_small() {
    assert!(size_of::<wide::Top>() <= 16 * 1024);
    let json = r#"{"wide:top":{"c7":{"c0":{"c3":{"c1":{"l15":"x"}}}}}}"#;
    assert_eq!(wide::Top::from_json(json).unwrap().to_json().unwrap(), json);
}

#[test]
fn each_of_hundreds_of_members_is_taken_once() {
    let members: Vec<_> = (0..200).map(|n| format!(r#""m{n}":{n}"#)).collect();
    let json = |members: &[String]| format!(r#"{{"wide:flat":{{{}}}}}"#, members.join(","));
    let backwards: Vec<_> = members.iter().rev().cloned().collect();
    let flat = wide::Flat::from_json(json(&backwards)).unwrap();
    assert_eq!(flat.to_json().unwrap(), json(&members));
    assert_eq!(
        wide::Flat::from_cbor(flat.to_cbor().unwrap()).unwrap(),
        flat
    );
    for n in [0, 63, 64, 127, 128, 199] {
        let twice = [&members[..], &members[n..=n]].concat();
        let error = wide::Flat::from_json(json(&twice)).unwrap_err();
        assert_eq!(error.path(), format!("/wide:flat/m{n}"));
    }
}

#[test]
fn text_in_a_literal_is_unchanged() {
    let container = text::C::default();
    let default = container.l_or_default();
    assert!(default.starts_with("*/ /* \" \\ {} #[cfg(any())]\n```\n"));
    assert!(default.contains("\u{202e}reversed\u{2066} \u{200b}\n"));
    assert_eq!(default.parse::<text::T>().unwrap().name(), default);
}
