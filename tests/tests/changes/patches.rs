//! Changes to and from YANG Patch.

use serde_json::{Value, json};
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::ietf_yang_push::PushChangeUpdate;
use yang_models::push::Patch;
use yang_runtime::{
    Changes, Decoded, Document, ReadOptions, Result, WarningKind, WriteOptions, diff,
};

use crate::properties::{sids, update};
use crate::{Datastore, at, lines, tree, yard};

fn changes_of(edit: Value, options: &ReadOptions) -> Result<Decoded<Changes>> {
    let mut edit = edit;
    edit["edit-id"] = "e".into();
    let text = json!({"ietf-yang-patch:yang-patch": {"patch-id": "p", "edit": [edit]}}).to_string();
    let patch = YangPatch::decode(text.as_bytes(), options)?.value;
    patch.to_changes::<Datastore>(options)
}

#[test]
fn a_patch_has_resource_identifiers_relative_to_its_base_in_either_set() {
    let track = |numbers: &[u8]| {
        let wagons: Vec<_> = numbers
            .iter()
            .map(|number| json!({"cargo": "yard:coal", "number": number}))
            .collect();
        tree(json!({"track": [{"name": "a/b", "wagon": wagons}]}))
    };
    let (changes, base) = (diff(&track(&[1]), &track(&[1, 2])), at("track=a%2Fb"));
    let patch = YangPatch::from_changes_at::<Datastore>("p", &base, &changes).unwrap();
    let expected = json!({"ietf-yang-patch:yang-patch": {"patch-id": "p", "edit": [{
        "edit-id": "1", "operation": "insert", "where": "after",
        "target": "/wagon=yard%3Acoal,2", "point": "/wagon=yard%3Acoal,1",
        "value": {"yard:wagon": [{"cargo": "yard:coal", "number": 2}]}
    }]}});
    assert_eq!(
        serde_json::from_str::<Value>(&patch.to_json().unwrap()).unwrap(),
        expected
    );
    let later = yang_models::v2026::ietf_yang_patch::YangPatch::from_json(expected.to_string());
    let read = later
        .unwrap()
        .to_changes_at::<Datastore>(&base, &ReadOptions::strict());
    assert_eq!(read.unwrap().value, changes);
    let outside = YangPatch::from_changes_at::<Datastore>("p", &at("gate"), &changes);
    assert_eq!(outside.unwrap_err().failed_change(), Some(0));
}

#[test]
fn the_sid_of_a_value_counts_from_that_of_the_anydata_node() {
    let named = |name| tree(json!({"name": name}));
    let mut bytes = Vec::new();
    let update = update(&diff(&named("a"), &named("b")));
    update
        .encode(&mut bytes, &WriteOptions::cbor_sid().sids(sids()))
        .unwrap();
    // A map of one entry: the delta from 90000 to 90002, and the text "b".
    assert!(
        bytes.ends_with(b"\xa1\x02\x61b"),
        "{}",
        bytes.escape_ascii()
    );
}

#[test]
fn a_value_changes_its_encoding_only_where_a_schema_has_its_target() {
    let speed = |speed| tree(json!({"speed": speed}));
    let xml = update(&diff(&speed(1), &speed(2))).to_xml().unwrap();
    let unaided = PushChangeUpdate::from_xml(&xml).unwrap();
    assert!(
        unaided
            .to_json()
            .unwrap_err()
            .reason()
            .contains("urn:test:yard")
    );
    let mut json = Vec::new();
    unaided
        .encode(&mut json, &WriteOptions::json().schema(&yard::SCHEMA))
        .unwrap();
    assert!(
        String::from_utf8(json)
            .unwrap()
            .contains(r#""value":{"yard:speed":2}"#)
    );
}

#[test]
fn each_deviation_is_refused_strictly_and_warned_of_leniently() {
    let merge = |target: &str, value: Value| json!({"operation": "merge", "target": target, "value": value});
    let (length, entry) = (|| json!({"yard:length": 1}), json!({"name": "a/b"}));
    let cases = [
        (
            merge("/yard:yard/track[name='a/b']/length", length()),
            WarningKind::WrongPathSyntax,
            1,
        ),
        (
            merge("/yard:yard/track[name=a/b]/length", length()),
            WarningKind::WrongPathSyntax,
            1,
        ),
        (
            merge("/yard/track=a%2Fb/length", length()),
            WarningKind::WrongPrefix,
            1,
        ),
        (
            merge("/yard:yard/track=a%2Fb/length", json!({"length": 1})),
            WarningKind::WrongPrefix,
            1,
        ),
        (
            merge("/yard:yard/track=a%2Fb/length", json!({"yard:length": "1"})),
            WarningKind::WrongValueKind,
            1,
        ),
        (
            merge("/yard:yard/track=a%2Fb", json!({"yard:track": entry})),
            WarningKind::WrongShape,
            1,
        ),
        (
            merge("/yard:derailed", json!({"yard:derailed": {"track": "a"}})),
            WarningKind::NotData,
            0,
        ),
    ];
    for (edit, kind, count) in cases {
        assert!(
            changes_of(edit.clone(), &ReadOptions::strict()).is_err(),
            "{edit}"
        );
        let read = changes_of(edit, &ReadOptions::lenient()).unwrap();
        assert_eq!(
            read.warnings
                .iter()
                .map(|warning| warning.kind())
                .collect::<Vec<_>>(),
            [kind]
        );
        assert_eq!(read.value.len(), count);
        assert!(
            lines(&read.value)
                .iter()
                .all(|line| line.starts_with("merge track[name='a/b']"))
        );
    }
}

#[test]
fn an_edit_without_a_meaning_is_an_error_that_says_which_and_why() {
    let set = |target: &str, value: Value| json!({"operation": "replace", "target": target, "value": value});
    let cases = [
        (
            set("/yard:yard/colour", json!({"yard:colour": 1})),
            "no data node",
        ),
        (
            set("/yard:yard/speed", json!({"yard:name": "x"})),
            "nothing else",
        ),
        (
            set(
                "/yard:yard/gate",
                json!({"yard:gate": {}, "yard:name": "x"}),
            ),
            "nothing else",
        ),
        (set("/yard:yard/gate", json!({})), "nothing else"),
        (set("/yard:yard/speed", json!({"yard:speed": {}})), "object"),
        (
            set("/yard:yard/route=1", json!({"yard:route": [1, 2]})),
            "one entry",
        ),
        (set("/", json!({})), "whole datastore"),
        (
            json!({"operation": "create", "target": "/yard:motto"}),
            "needs a value",
        ),
        (
            json!({"operation": "move", "target": "/yard:yard/route=1", "where": "after"}),
            "a point",
        ),
        (
            json!({"operation": "move", "target": "/yard:yard/route=1", "where": "near"}),
            "near",
        ),
    ];
    for (edit, reason) in cases {
        let error = changes_of(edit, &ReadOptions::lenient()).unwrap_err();
        assert!(
            error.reason().starts_with("edit \"e\": ") && error.reason().contains(reason),
            "{error}"
        );
    }
    let unknown = json!({"operation": "copy", "target": "/yard:motto"});
    for options in [ReadOptions::strict(), ReadOptions::lenient()] {
        let error = changes_of(unknown.clone(), &options)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains("copy") && error.contains("edit-id"),
            "{error}"
        );
    }
}

#[test]
fn a_null_is_understood_only_where_it_cannot_mean_a_deletion() {
    let read = |operation: &str, target: &str, value: Value| {
        let edit = json!({"operation": operation, "target": target, "value": value});
        changes_of(edit, &ReadOptions::lenient())
    };
    for (operation, kind) in [
        ("replace", WarningKind::NullValue),
        ("merge", WarningKind::InvalidValue),
    ] {
        let entry = json!({"yard:track": [{"name": "a", "length": null}]});
        let warnings = read(operation, "/yard:yard/track=a", entry)
            .unwrap()
            .warnings;
        assert_eq!(
            Vec::from_iter(warnings.iter().map(|warning| warning.kind())),
            [kind]
        );
        assert!(read(operation, "/yard:yard/route", json!({"yard:route": null})).is_err());
    }
}
