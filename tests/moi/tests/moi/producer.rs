//! What is reported for each kind of change.

use serde_json::{Value, json};
use yang_models::ietf_interfaces::Interfaces;
use yang_models::moi;
use yang_moi_tests::shapes::Datastore;
use yang_runtime::{Document, ErrorKind, ReadOptions};

use crate::support::{NET, net, over_the_wire, tree, with_attributes, with_defaults};

/// Checks the case, op, path below the `Net`, insert and value of each change, and that together
/// they bring a mirror up to date.
#[track_caller]
fn check_trees(old: &Datastore, new: &Datastore, expected: &[&str]) {
    let changes = over_the_wire(moi::changes(old, new, 1).unwrap());
    let options = ReadOptions::strict();
    let line = |item: &moi::MoiChange| {
        let case = item.decode::<Datastore>(&options).unwrap().value.case;
        let path = item.path.strip_prefix(NET).unwrap();
        let words = [
            Some(case.map_or(0, moi::Case::number).to_string()),
            Some(item.op.to_string()),
            Some(path.strip_prefix("/attributes/").unwrap_or(path).into()),
            item.insert.map(|insert| insert.to_string()),
            item.value.as_ref().map(Value::to_string),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(changes.iter().map(line).collect::<Vec<_>>(), expected);
    let mut mirror = old.clone();
    assert_eq!(moi::apply(&mut mirror, &changes, &options).unwrap(), []);
    assert_eq!(with_defaults(&mirror), with_defaults(new));
}

#[track_caller]
fn check(old: Value, new: Value, expected: &[&str]) {
    check_trees(&with_attributes(old), &with_attributes(new), expected);
}

#[test]
fn each_moi_is_created_with_its_defaults_after_its_parent_and_deleted_before_it() {
    let unit = json!({"id": "u", "attributes": {"label": "x"}, "Stage": [{"id": "s"}]});
    let (without, with) = (net(json!({})), net(json!({"Unit": [unit]})));
    let created = [
        r#"1 add /Unit=u {"attributes":{"label":"x"},"id":"u"}"#,
        r#"1 add /Unit=u/Stage=s {"attributes":{"gain":7},"id":"s"}"#,
    ];
    check_trees(&without, &with, &created);
    let deleted = ["2 remove /Unit=u/Stage=s", "2 remove /Unit=u"];
    check_trees(&with, &without, &deleted);
}

#[test]
fn the_first_and_last_attribute_of_an_moi_are_named_themselves() {
    let bare = net(json!({"Unit": [{"id": "u"}]}));
    let named = net(json!({"Unit": [{"id": "u", "attributes": {"label": "x"}}]}));
    check_trees(&bare, &named, &[r#"3 add /Unit=u/attributes/label "x""#]);
    check_trees(&named, &bare, &["4 remove /Unit=u/attributes/label"]);
}

#[test]
fn an_attribute_of_any_shape_is_set_and_deleted_as_a_whole() {
    for (name, value) in [
        ("label", json!("x")),
        ("flag", json!([null])),
        ("big", json!("18446744073709551615")),
        ("tags", json!(["a", "b"])),
        ("steps", json!(["b", "a"])),
        ("limits", json!({"low": 1, "high": 2})),
        ("rules", json!([{"name": "a", "rank": 1}])),
        ("log", json!([{"text": "a"}, {"text": "a"}])),
        ("info", json!({"other:thing": [1]})),
        ("shapes-vendor:colour", json!("red")),
    ] {
        let added = format!("3 add {name} {value}");
        check(json!({}), json!({name: value}), &[&added]);
        let removed = format!("4 remove {name}");
        check(json!({name: value}), json!({}), &[&removed]);
    }
}

#[test]
fn an_attribute_that_keeps_no_value_is_replaced() {
    for (name, old, new) in [
        ("label", json!("x"), json!("y")),
        ("tags", json!(["a", "b"]), json!(["c"])),
        ("limits", json!({"low": 1}), json!({"high": 2})),
    ] {
        let replaced = format!("5 replace {name} {new}");
        check(json!({name: old}), json!({name: new}), &[&replaced]);
    }
}

#[test]
fn elements_go_by_value_or_keys_with_percent_encoding() {
    check(
        json!({"tags": ["a", "b/c"]}),
        json!({"tags": ["d,#", "a"]}),
        &["7 remove tags=b%2Fc", r##"6 add tags=d%2C%23 "d,#""##],
    );
    check(
        json!({"rules": [{"name": "a", "rank": 1}, {"name": "", "rank": 2}]}),
        json!({"rules": [{"name": "a", "rank": 1}]}),
        &["7 remove rules=,2"],
    );
}

#[test]
fn a_new_element_of_an_ordered_attribute_names_its_neighbour() {
    check(
        json!({"steps": ["c"]}),
        json!({"steps": ["a", "b", "c", "d"]}),
        &[
            r#"6 add steps=c before "a""#,
            r#"6 add steps=a after "b""#,
            r#"6 add steps=c after "d""#,
        ],
    );
}

#[test]
fn a_new_order_replaces_an_ordered_attribute_and_is_no_change_of_another() {
    check(
        json!({"steps": ["a", "b"], "tags": ["a", "b"]}),
        json!({"steps": ["b", "a"], "tags": ["b", "a"]}),
        &[r#"5 replace steps ["b","a"]"#],
    );
}

#[test]
fn an_element_that_keeps_no_field_is_replaced() {
    let rule =
        |action, note| json!({"rules": [{"name": "a", "rank": 1, "action": action, "note": note}]});
    check(
        rule("drop", "old"),
        rule("pass", "new"),
        &[r#"8 replace rules=a,1 {"action":"pass","name":"a","note":"new","rank":1}"#],
    );
    check(
        rule("drop", "old"),
        rule("pass", "old"),
        &[r#"11 replace rules=a,1/action "pass""#],
    );
}

#[test]
fn fields_are_added_and_deleted_at_any_depth() {
    let (less, more) = (json!({"low": 1}), json!({"low": 1, "alarm": {}}));
    let (less, more) = (json!({"limits": less}), json!({"limits": more}));
    let added = r#"9 add limits/alarm {"delay":3}"#;
    check(less.clone(), more.clone(), &[added]);
    check(more, less, &["10 remove limits/alarm"]);
    check(
        json!({"peers": [{"name": "p", "hops": ["a", "b"]}]}),
        json!({"peers": [{"name": "p", "hops": ["a", "c"]}]}),
        &[
            "10 remove peers=p/hops=b",
            r#"9 add peers=p/hops=a after "c""#,
        ],
    );
}

#[test]
fn a_default_counts_as_a_value() {
    check(json!({"level": 9}), json!({}), &["5 replace level 5"]);
    check(json!({}), json!({"level": 5}), &[]);
    let conditional = ["5 replace level 1", "3 add boost 2"];
    check(json!({}), json!({"level": 1}), &conditional);
    check(
        json!({"peers": [{"name": "p", "weight": 2}]}),
        json!({"peers": [{"name": "p"}]}),
        &["11 replace peers=p/weight 1"],
    );
    let ports = ["5 replace ports [1,2,3]"];
    check(json!({}), json!({"ports": [1, 2, 3]}), &ports);
}

#[test]
fn a_change_of_case_reports_the_defaults_of_both() {
    check(
        json!({}),
        json!({"file": "f"}),
        &["4 remove count", r#"3 add file "f""#, "3 add period 9"],
    );
}

#[test]
fn a_default_that_alone_keeps_its_case_is_reported() {
    check(
        json!({"file": "f"}),
        json!({"period": 9}),
        &["4 remove file", "5 replace period 9"],
    );
}

#[test]
fn what_no_path_can_tell_apart_is_reported_whole() {
    check(
        json!({"log": [{"text": "a"}]}),
        json!({"log": [{"text": "a"}, {"text": "b"}]}),
        &[r#"5 replace log [{"text":"a"},{"text":"b"}]"#],
    );
    check(
        json!({"peers": [{"name": "p", "seen": [{"text": "a"}, {"text": "b"}]}]}),
        json!({"peers": [{"name": "p", "seen": [{"text": "b"}]}]}),
        &[r#"11 replace peers=p/seen [{"text":"b"}]"#],
    );
    check(
        json!({"samples": [1]}),
        json!({"samples": [1, 1]}),
        &["5 replace samples [1,1]"],
    );
}

#[test]
fn a_node_that_was_kept_raw_is_not_lost() {
    let read = |attributes: Value| {
        let text = json!({"shapes:Net": [{"id": "n", "attributes": attributes}]}).to_string();
        let read = Datastore::decode(text.as_bytes(), &ReadOptions::lenient());
        read.unwrap().value
    };
    let (mut mirror, new) = (read(json!({})), read(json!({"newer": 1})));
    let changes = moi::changes(&mirror, &new, 1).unwrap();
    moi::apply(&mut mirror, &changes, &ReadOptions::lenient()).unwrap();
    assert!(mirror.to_json().unwrap().contains(r#""newer":1"#));
}

#[test]
fn changes_are_numbered_from_the_first_id_as_far_as_numbers_go() {
    let old = with_attributes(json!({}));
    let new = with_attributes(json!({"label": "x", "tags": ["a"]}));
    let changes = moi::changes(&old, &new, 41).unwrap();
    let ids: Vec<_> = changes.iter().map(|item| item.notification_id).collect();
    assert_eq!(ids, [41, 42]);
    let error = moi::changes(&old, &new, u64::MAX).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn a_top_level_container_of_any_model_serves_as_the_tree() {
    let interfaces = |entries: Value| -> Interfaces {
        tree(&json!({"ietf-interfaces:interfaces": {"interface": entries}}))
    };
    let mut mirror = interfaces(json!([{"name": "a"}, {"name": "b"}]));
    let new = interfaces(json!([{"name": "b", "enabled": false}, {"name": "c"}]));
    let changes = moi::changes(&mirror, &new, 1).unwrap();
    assert_eq!(changes[0].path, "/ietf-interfaces:interfaces/interface=a");
    moi::apply(&mut mirror, &changes, &ReadOptions::strict()).unwrap();
    assert_eq!(with_defaults(&mirror), with_defaults(&new));
}
