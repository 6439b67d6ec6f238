use yang_models::Notification;
use yang_models::ietf_datastores::Datastore::{Operational, Running};
use yang_models::push::publisher::{Origin, Publisher, PublisherOptions};
use yang_runtime::{Change, Document, NodeValue, Position};

use crate::lab::{Data, Item, Port};
use crate::rig::*;

const DAMPENED: &str = r#""dampening-period": 100"#;

fn rule(id: u32) -> yang_runtime::Path {
    format!("/lab:lab/rule={id}").parse().unwrap()
}

#[test]
fn sync_on_start_sends_the_selection_first_unless_it_is_off() {
    let mut rig = Rig::new();
    rig.establish(1, &on_change("/lab:lab/title", "")).unwrap();
    let first: Vec<_> = rig.messages(&SESSION).iter().map(contents).collect();
    assert_eq!(first, [data(r#"{"lab:lab": {"title": "t"}}"#)]);
    rig.establish(1, &on_change("", r#""sync-on-start": false"#))
        .unwrap();
    assert_eq!(rig.heard(), NOTHING);
}

#[test]
fn each_kind_of_change_has_its_operation() {
    let mut rig = Rig::new();
    rig.watch("", "");
    rig.set(2, SPEED_A, 5);
    rig.set(2, "/lab:lab/port=c/speed", 5);
    rig.remove(2, "/lab:lab/port=b");
    let new = NodeValue::node(Item::new(4));
    rig.apply(2, [Change::insert(rule(4), new, Position::First)]);
    rig.apply(2, [Change::move_to(rule(3), Position::First)]);
    let expected = [
        "1 replace port=a/speed 5",
        "1 create port=c",
        "1 delete port=b",
        "1 insert rule=4",
        "1 move rule=3",
    ];
    assert_eq!(rig.heard(), expected);
}

#[test]
fn only_what_differs_is_reported_of_a_merge_or_replace() {
    let mut rig = Rig::new();
    rig.watch("/lab:lab/port", "");
    rig.set(2, SPEED_A, 1);
    let port = Port {
        speed: Some(2),
        enabled: Some(true),
        ..Port::new("b".into())
    };
    let path = "/lab:lab/port=b".parse().unwrap();
    rig.apply(2, [Change::replace(path, NodeValue::node(port))]);
    assert_eq!(rig.heard(), ["1 replace port=b/enabled true"]);
}

#[test]
fn an_edit_that_fails_changes_and_reports_nothing() {
    let mut rig = Rig::new();
    rig.watch("", "");
    let before = rig.running().clone();
    let changes = [Change::delete(rule(1)), Change::delete(rule(9))].into();
    let edited = (rig.publisher).edit(&Running, &changes, Origin::system(at(0)), at(0));
    assert_eq!(edited.as_ref().unwrap_err().failed_change(), Some(1));
    assert_eq!(refusal(edited), "data-missing -");
    assert_eq!((rig.heard().len(), rig.running()), (0, &before));
}

#[test]
fn a_change_outside_the_filter_or_datastore_is_not_sent_and_starts_no_dampening() {
    let mut rig = Rig::new();
    rig.watch("/lab:lab/port/speed", DAMPENED);
    rig.wait_until(2000);
    rig.set(2, "/lab:lab/title", "x");
    rig.set(2, "/lab:lab/port=a/enabled", false);
    let clear = |data: &mut Data| data.lab.clear();
    (rig.publisher
        .edit_with(&Operational, clear, Origin::system(rig.now), rig.now))
    .unwrap();
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
}

#[test]
fn an_entry_comes_and_goes_with_the_condition_of_the_filter() {
    let mut rig = Rig::new();
    rig.watch("/lab:lab/port[enabled = 'true']", "");
    rig.set(2, "/lab:lab/port=b/enabled", true);
    rig.set(2, "/lab:lab/port=a/enabled", false);
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 create port=b", "1 delete port=a"]);
}

#[test]
fn a_node_that_another_case_displaces_is_reported_as_deleted() {
    let mut rig = Rig::new();
    rig.set(2, "/lab:lab/fixed", 1);
    rig.watch("/lab:lab/fixed | /lab:lab/title", "");
    rig.set(2, "/lab:lab/auto/level", 1);
    assert_eq!(rig.heard(), ["1 delete fixed"]);
}

#[test]
fn dampening_sends_each_node_once_with_its_last_value() {
    let mut rig = Rig::new();
    rig.watch("", DAMPENED);
    rig.wait_until(1500);
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
    assert_eq!(rig.publisher.next_call(), None);
    for (path, speed) in [(SPEED_A, 6), (SPEED_B, 7), (SPEED_A, 8)] {
        rig.set(2, path, speed);
    }
    assert_eq!(rig.publisher.next_call(), Some(at(2500)));
    rig.wait_until(2499);
    assert_eq!(rig.heard(), NOTHING);
    rig.wait_until(2500);
    assert_eq!(
        rig.heard(),
        ["1 replace port=a/speed 8, replace port=b/speed 7"]
    );
}

#[test]
fn changes_that_cancel_out_within_a_dampening_period_still_show() {
    let mut rig = Rig::new();
    rig.watch("", DAMPENED);
    rig.set(2, SPEED_A, 5);
    rig.set(2, SPEED_A, 1);
    rig.set(2, "/lab:lab/port=c/speed", 1);
    rig.remove(2, "/lab:lab/port=c");
    rig.remove(2, "/lab:lab/port=b");
    rig.set(2, SPEED_B, 2);
    rig.set(2, "/lab:lab/port=b/enabled", false);
    rig.wait_until(1000);
    assert_eq!(
        rig.heard(),
        ["1 delete port=c, replace port=a/speed 1, create port=b"]
    );
}

#[test]
fn excluded_kinds_of_change_are_left_out_and_no_patch_is_empty() {
    let mut rig = Rig::new();
    rig.watch("", r#""excluded-change": ["replace", "move"]"#);
    rig.set(2, SPEED_A, 5);
    rig.apply(2, [Change::move_to(rule(3), Position::First)]);
    rig.remove(2, SPEED_A);
    assert_eq!(rig.heard(), ["1 delete port=a/speed"]);
}

#[test]
fn the_patch_id_counts_from_zero_after_each_full_update() {
    let mut rig = Rig::new();
    let id = rig.watch("", "");
    rig.set(2, SPEED_A, 5);
    rig.set(2, SPEED_A, 6);
    rig.resync(1, id).unwrap();
    rig.set(2, SPEED_A, 7);
    let patch_id = |message: &yang_models::Message| match &message.notification {
        Notification::PushChangeUpdate(body) => body.datastore_changes.yang_patch.patch_id.clone(),
        _ => Some(line(message)),
    };
    let ids: Vec<_> = rig.messages(&SESSION).iter().filter_map(patch_id).collect();
    assert_eq!(ids, ["0", "1", "1 update", "0"]);
}

#[test]
fn a_new_filter_brings_a_full_update_and_replaces_the_old() {
    let mut rig = Rig::new();
    let id = rig.watch("/lab:lab/port", "");
    rig.modify(1, id, &selecting("/lab:lab/title")).unwrap();
    rig.set(2, SPEED_A, 5);
    rig.set(2, "/lab:lab/title", "x");
    assert_eq!(rig.heard(), ["1 update", "1 replace title x"]);
}

#[test]
fn without_sync_a_new_filter_first_lets_out_what_the_old_held_back() {
    let mut rig = Rig::new();
    let id = rig.watch(
        "/lab:lab/port",
        r#""sync-on-start": false, "dampening-period": 100"#,
    );
    rig.set(2, SPEED_A, 5);
    rig.set(2, SPEED_A, 6);
    rig.modify(1, id, &selecting("/lab:lab/title")).unwrap();
    assert_eq!(
        rig.heard(),
        ["1 replace port=a/speed 5", "1 replace port=a/speed 6"]
    );
}

#[test]
fn a_list_that_cannot_be_a_target_is_replaced_with_the_node_around_it() {
    let mut rig = Rig::new();
    rig.watch("/lab:lab/log | /lab:lab/sample | /lab:lab/title", "");
    let changes: [fn(&mut crate::lab::Data); 3] = [
        |data| {
            data.lab.log.push(crate::lab::Level {
                level: Some(1),
                ..Default::default()
            })
        },
        |data| data.lab.log[0].level = Some(2),
        |data| data.lab.sample.extend([1, 1]),
    ];
    for change in changes {
        rig.change(change);
        assert_eq!(rig.heard(), ["1 replace /lab:lab"]);
    }
}

#[test]
fn at_the_top_such_a_list_takes_a_full_update_or_the_flag() {
    let module = r#"module m { namespace "urn:m"; prefix m; list log { config false; leaf line { type string; } } }"#;
    let loader = yang_dynamic::Loader::new().sources([("m.yang", module)]);
    let options = yang_runtime::ReadOptions::strict().schema(loader.module("m").load().unwrap());
    let data = |json: &str| {
        yang_dynamic::Datastore::decode(json.as_bytes(), &options)
            .unwrap()
            .value
    };
    for (sync, expected) in [(true, "1 update"), (false, "1 incomplete ")] {
        let settings = PublisherOptions::new("pe1".parse().unwrap()).first_id(1);
        let mut publisher = Publisher::new(settings, [(Running, data("{}"))]).unwrap();
        let request = establishing(&on_change("", &format!(r#""sync-on-start": {sync}"#)));
        publisher.establish(1, &request, at(0)).unwrap();
        assert_eq!(publisher.take(&SESSION, at(0)).is_some(), sync);
        let change = |old: &mut _| *old = data(r#"{"m:log": [{"line": "x"}]}"#);
        publisher
            .edit_with(&Running, change, Origin::system(at(0)), at(0))
            .unwrap();
        assert_eq!(
            line(&publisher.take(&SESSION, at(0)).unwrap().message),
            expected
        );
    }
}
