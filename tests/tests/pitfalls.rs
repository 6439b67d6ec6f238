//! Faults that typed YANG bindings are prone to. Each has its modules in `yang/pitfalls/`.

use yang_runtime::{Document, ReadOptions, Standalone};

macro_rules! sets {
    ($($module:ident: $name:literal,)*) => {
        $(mod $module { yang_runtime::include_modules!($name); })*
    };
}

sets! {
    anydata: "pitfalls-anydata",
    bits: "pitfalls-bits",
    decimals: "pitfalls-decimals",
    groupings: "pitfalls-groupings",
    identities: "pitfalls-identities",
    leafrefs: "pitfalls-leafrefs",
    lists: "pitfalls-lists",
    namespaces: "pitfalls-namespaces",
    newer_sender: "pitfalls-newer-sender",
    operations: "pitfalls-operations",
    patterns: "pitfalls-patterns",
    presence: "pitfalls-presence",
    siblings: "pitfalls-siblings",
    spellings: "pitfalls-spellings",
    stable: "pitfalls-stable",
    timestamps: "pitfalls-timestamps",
    unions: "pitfalls-unions",
}

/// Reads `json`, and checks that it is written back as it came and survives XML and CBOR.
#[track_caller]
fn round_trip<T: Document + PartialEq + std::fmt::Debug>(json: &str) -> T {
    let value = T::from_json(json).unwrap();
    assert_eq!(value.to_json().unwrap(), json);
    assert_eq!(T::from_xml(value.to_xml().unwrap()).unwrap(), value);
    assert_eq!(T::from_cbor(value.to_cbor().unwrap()).unwrap(), value);
    value
}

#[track_caller]
fn refused<T: Document + std::fmt::Debug>(json: &str, path: &str) {
    let error = T::from_json(json).unwrap_err();
    assert!(error.path().starts_with(path), "{json}: {error}");
}

#[test]
fn siblings_of_one_name_from_two_modules_are_distinct() {
    let data: siblings::Datastore = round_trip(
        r#"{"addon:door":{"locked":true},"house:door":{"width":90,"addon:width":"wide"}}"#,
    );
    assert_eq!(data.house_door.width, Some(90));
    assert_eq!(data.house_door.addon_width.as_deref(), Some("wide"));
    assert_eq!(data.addon_door.locked, Some(true));
}

#[test]
fn names_that_differ_only_in_spelling_are_distinct() {
    use spellings::house::{Lamp, Option};
    let lamp: Lamp = round_trip(
        r#"{"house:lamp":{"match":"m","self":"s","max-power":"40W","max_power":"40w","maxPower":"60"}}"#,
    );
    assert_eq!(lamp.r#match.as_deref(), Some("m"));
    assert_eq!(lamp.self_.as_deref(), Some("s"));
    assert_eq!(lamp.max_power, Some(Option::_40wUpper));
    assert_eq!(lamp.max_power_underscore, Some(Option::_40w));
    assert_eq!(lamp.max_power_camel, Some(Option::_60));
    assert_eq!(Option::Plus.name(), "+");
    refused::<Lamp>(r#"{"house:lamp":{"maxPower":60}}"#, "/house:lamp/maxPower");
}

#[test]
fn another_module_leaves_existing_names_alone() {
    use stable::{addon, house};
    let boiler: house::Boiler =
        round_trip(r#"{"house:boiler":{"level":"low","addon:level":"night"}}"#);
    assert_eq!(boiler.level, Some(house::Level::Low));
    assert_eq!(boiler.addon_level, Some(addon::Level::Night));
    refused::<house::Boiler>(
        r#"{"house:boiler":{"level":"night"}}"#,
        "/house:boiler/level",
    );
}

#[test]
fn expansions_of_a_grouping_share_a_type_only_where_they_are_equal() {
    use groupings::{Datastore, house};
    use std::any::TypeId;
    assert_eq!(
        TypeId::of::<house::gas::Usage>(),
        TypeId::of::<house::water::Usage>()
    );
    assert_ne!(
        TypeId::of::<house::gas::Usage>(),
        TypeId::of::<house::power::Usage>()
    );

    let power: Datastore = round_trip(r#"{"house:power":{"usage":{"total":"7"}}}"#);
    power.validate().unwrap();
    let gas: Datastore = round_trip(r#"{"house:gas":{"usage":{"total":"7"}}}"#);
    let error = gas.validate().unwrap_err();
    assert!(error.path().starts_with("/house:power/usage"), "{error}");
}

#[test]
fn nested_notifications_and_actions_carry_their_ancestors_keys() {
    use operations::house::room::{Smoke, heat};
    use operations::{Datastore, Notification, Rpc};
    let json = r#"{"house:room":[{"floor":2,"smoke":{"density":0}}]}"#;
    let smoke = Smoke {
        density: Some(0),
        ..Smoke::new(2)
    };
    assert_eq!(smoke.room_floor, 2);
    assert_eq!(round_trip::<Notification>(json), Notification::Smoke(smoke));
    refused::<Datastore>(json, "/house:room");

    let input = heat::Input {
        level: Some(3),
        ..heat::Input::new(-1)
    };
    let json = r#"{"house:room":[{"floor":-1,"heat":{"level":3}}]}"#;
    assert_eq!(round_trip::<Rpc>(json), Rpc::Heat(input));
    let output: heat::Output = round_trip(r#"{"house:room":[{"floor":-1,"heat":{"level":"3"}}]}"#);
    assert_eq!(output.level.as_deref(), Some("3"));
}

#[test]
fn the_first_union_member_that_accepts_a_value_wins() {
    use unions::Datastore;
    use unions::house::{Dial, DialEnumeration};
    let xml = ["5", "50", "off"].map(|v| format!(r#"<dial xmlns="urn:example:house">{v}</dial>"#));
    let data = Datastore::from_xml(xml.concat()).unwrap();
    let off = Dial::Enumeration(DialEnumeration::Off);
    assert_eq!(data.dial, [Dial::Uint8(5), Dial::String("50".into()), off]);
    assert_eq!(data.to_json().unwrap(), r#"{"house:dial":[5,"50","off"]}"#);

    let quoted = Datastore::from_json(r#"{"house:dial":["5"]}"#).unwrap();
    assert!(matches!(&quoted.dial[0], Dial::String(text) if text == "5"));
    assert_eq!(quoted.to_json().unwrap(), r#"{"house:dial":["5"]}"#);
    refused::<Datastore>(r#"{"house:dial":[50]}"#, "/house:dial");
}

#[test]
fn identities_have_xml_prefixes_in_xml_and_module_names_in_json() {
    use identities::{Datastore, house::Fuel};
    let xml = r#"<burns xmlns="urn:example:house" xmlns:z="urn:example:addon">z:peat</burns>
                 <burns xmlns="urn:example:house">wood</burns>"#;
    let data = Datastore::from_xml(xml).unwrap();
    assert_eq!(data.burns, [Fuel::Peat, Fuel::Wood]);
    for wood in ["wood", "house:wood"] {
        let json = format!(r#"{{"house:burns":["addon:peat","{wood}"]}}"#);
        assert_eq!(Datastore::from_json(json).unwrap(), data);
    }
    for wrong in ["a:peat", "peat", "house:fuel"] {
        refused::<Datastore>(&format!(r#"{{"house:burns":["{wrong}"]}}"#), "/house:burns");
    }
}

#[test]
fn what_a_newer_sender_adds_is_kept_by_a_lenient_read() {
    use newer_sender::house::{Fuel, Stove};
    let json = r#"{"house:stove":{"age":1,"burns":"addon:peat","addon:flue":3}}"#;
    refused::<Stove>(json, "/house:stove/burns");

    let read = Stove::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
    assert_eq!(read.warnings.len(), 2);
    assert!(matches!(&read.value.burns, Some(Fuel::Unlisted(name)) if name.name() == "peat"));
    assert_eq!(read.value.extra.nodes()[0].name().name(), "flue");
    assert_eq!(read.value.to_json().unwrap(), json);
}

#[test]
fn a_leafref_path_skips_choices_and_has_its_targets_type() {
    use leafrefs::house::{Garage, garage};
    let garage: Garage = round_trip(r#"{"house:garage":{"bay":[{"number":"4"}],"car":"4"}}"#);
    assert_eq!(garage.r#use, Some(garage::Use::Parked(4_u64)));
    garage.validate().unwrap();

    let moved = Garage {
        r#use: Some(garage::Use::Parked(5)),
        ..garage
    };
    assert_eq!(moved.validate().unwrap_err().path(), "/house:garage/car");
}

#[test]
fn lists_keep_their_order_and_keyless_lists_their_duplicates() {
    let data: lists::Datastore = round_trip(
        r#"{"house:chore":[{"name":"wash"},{"name":"dry"}],"house:ring":[{"who":"?"},{"who":"?"}]}"#,
    );
    assert_eq!(data.chore.position("dry"), Some(1));
    assert_eq!(data.ring.len(), 2);
    let twice = r#"{"house:chore":[{"name":"wash"},{"name":"wash"}]}"#;
    refused::<lists::Datastore>(twice, "/house:chore");
}

#[test]
fn presence_containers_and_empty_leaves_mean_something_by_being_there() {
    use presence::house::Garden;
    let xml = r#"<garden xmlns="urn:example:house"><pond/><shed/><walled/></garden>"#;
    let garden = Garden::from_xml(xml).unwrap();
    assert!(garden.pond.is_some() && garden.walled);
    assert_eq!(
        garden,
        round_trip(r#"{"house:garden":{"pond":{},"walled":[null]}}"#)
    );
    assert_ne!(
        garden,
        Garden {
            pond: None,
            ..garden.clone()
        }
    );
    for wrong in ["true", "null"] {
        let json = format!(r#"{{"house:garden":{{"walled":{wrong}}}}}"#);
        refused::<Garden>(&json, "/house:garden/walled");
    }
}

#[test]
fn decimals_are_exact() {
    use decimals::Datastore;
    let data = Datastore::from_json(r#"{"house:reading":["92233720368547758.07","-0.50","3"]}"#);
    let canonical = r#"{"house:reading":["92233720368547758.07","-0.5","3.0"]}"#;
    assert_eq!(data.unwrap(), round_trip(canonical));
    for wrong in [r#""1.005""#, r#""-0.51""#, "1.5", r#""1e999999999""#] {
        refused::<Datastore>(
            &format!(r#"{{"house:reading":[{wrong}]}}"#),
            "/house:reading",
        );
    }
}

#[test]
fn patterns_match_the_whole_value_and_have_no_anchors() {
    use patterns::Datastore;
    round_trip::<Datastore>(r#"{"house:blind":"shut","house:code":"^7$"}"#);
    refused::<Datastore>(r#"{"house:blind":"opening"}"#, "/house:blind");
    refused::<Datastore>(r#"{"house:code":"7"}"#, "/house:code");
}

#[test]
fn anydata_changes_encoding_through_the_schema() {
    use anydata::{addon::Cellar, house::Report};
    let xml = r#"<report xmlns="urn:example:house"><body>
        <cellar xmlns="urn:example:addon"><damp>21</damp><crate>7</crate></cellar>
    </body></report>"#;
    let report = Report::from_xml(xml).unwrap();
    let json = r#"{"house:report":{"body":{"addon:cellar":{"damp":21,"crate":["7"]}}}}"#;
    assert_eq!(report.to_json().unwrap(), json);
    let cellar: Cellar = report.body.unwrap().decode().unwrap();
    assert_eq!(
        (cellar.damp, cellar.crate_),
        (Some(21), vec!["7".to_owned()])
    );

    let unknown = Report::from_xml(xml.replace("addon", "elsewhere")).unwrap();
    let error = unknown.to_json().unwrap_err();
    assert!(
        error.to_string().contains("urn:example:elsewhere"),
        "{error}"
    );
}

#[test]
fn timestamps_are_written_as_they_were_sent() {
    use timestamps::Datastore;
    round_trip::<Datastore>(
        r#"{"house:visit":["2031-07-04T08:00:00.123456789012+05:45","2031-07-04T08:00:00-00:00"]}"#,
    );
    for wrong in ["2031-02-29T00:00:00Z", "2031-07-04T08:00:00"] {
        refused::<Datastore>(&format!(r#"{{"house:visit":["{wrong}"]}}"#), "/house:visit");
    }
}

#[test]
fn a_groupings_nodes_belong_to_the_module_that_uses_it() {
    use namespaces::house::Attic;
    let attic: Attic = round_trip(r#"{"house:attic":{"addon:aerial":{"fuse":"5A"}}}"#);
    assert_eq!(attic.aerial.fuse.as_deref(), Some("5A"));
    refused::<Attic>(r#"{"house:attic":{"aerial":{}}}"#, "/house:attic");
    refused::<Attic>(
        r#"{"house:attic":{"addon:aerial":{"house:fuse":"5A"}}}"#,
        "/house:attic",
    );
}

#[test]
fn bits_may_be_sparse_and_are_written_in_position_order() {
    use bits::Datastore;
    use bits::house::{Alarms, AlarmsBit};
    let data = Datastore::from_json(r#"{"house:alarms":"quake flood fire"}"#).unwrap();
    assert!(data.alarms.as_ref().unwrap().contains(AlarmsBit::Quake));
    assert_eq!(data, round_trip(r#"{"house:alarms":"fire flood quake"}"#));
    assert_eq!(
        round_trip::<Datastore>(r#"{"house:alarms":""}"#).alarms,
        Some(Alarms::new())
    );
    refused::<Datastore>(r#"{"house:alarms":"theft"}"#, "/house:alarms");
}

#[test]
fn a_module_that_only_augments_says_where_its_nodes_went() {
    let root = include_str!(concat!(env!("OUT_DIR"), "/pitfalls-namespaces.rs"));
    let (docs, _) = root.split_once("pub mod addon").unwrap();
    assert!(
        docs.contains("* Augments `house::Attic` with `aerial`"),
        "{docs}"
    );
}

#[test]
fn a_container_of_a_grouping_stands_alone_with_its_own_rules() {
    use groupings::house::{gas, power, water};

    let xml = r#"<usage xmlns="urn:example:house"><total>7</total></usage>"#;
    let shared: water::Usage = gas::Usage::from_xml_alone(xml).unwrap();
    let json = shared.to_json_alone().unwrap();
    assert_eq!(json, r#"{"house:usage":{"total":"7"}}"#);

    gas::Usage::default().validate_alone().unwrap();
    let refined = power::Usage::default().validate_alone().unwrap_err();
    assert_eq!(refined.path(), "/house:usage/total");
}
