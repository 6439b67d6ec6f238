use serde_json::{Value, json};
use yang_models::ietf_subscribed_notifications::{establish_subscription, modify_subscription};
use yang_models::push::receiver::{Receipt, ReceiverOptions};
use yang_models::{Datastore, Header, Message, Notification, Style};
use yang_runtime::{AnyData, Document};

use crate::messages::*;

/// Subscription 1 has started, and has the interface `a`. The next number is 2.
fn synced() -> Link {
    let mut link = Link::default();
    link.send(0, event("started", 1));
    assert_eq!(link.mirror(1), "NoCopy");
    link.send(1, copy(1, "a"));
    link
}

#[test]
fn patches_follow_a_full_copy_and_duplicates_are_ignored() {
    let mut link = synced();
    assert!(link.send(2, create(1, "b")).applied);
    assert!(!link.send(1, copy(1, "a")).applied);
    assert_eq!(link.mirror(1), "ab");
    link.send(3, json!({"ietf-yang-push:push-update": {"id": 1}}));
    assert_eq!(link.mirror(1), "");
}

#[test]
fn patches_alone_make_no_mirror() {
    let mut link = Link::default();
    assert!(!link.send(0, create(1, "a")).applied);
    assert_eq!(link.mirror(1), "NoCopy");
}

#[test]
fn a_gap_costs_every_subscription_its_trust_until_its_own_full_copy() {
    let mut link = synced();
    link.send(2, copy(2, "x"));
    assert_eq!(link.send(4, copy(2, "y")).distrusted, [1]);
    assert!(!link.send(3, copy(2, "z")).applied);
    link.send(5, create(1, "b"));
    assert_eq!([link.mirror(1), link.mirror(2)], ["Gap", "y"]);
    assert_eq!(
        link.get(1)
            .mirror()
            .last_known()
            .unwrap()
            .interfaces
            .interface
            .len(),
        2
    );
    assert_eq!(link.send(7, event("resumed", 3)).distrusted, [2]);
}

#[test]
fn each_doubt_is_named_and_ends_with_a_full_copy() {
    let edit = |edit: Value| patch(1, "p", json!([creation("b"), edit]));
    let incomplete = json!({"incomplete-update": [null]});
    let filter = json!({"ietf-yang-push:datastore-xpath-filter": ENTRY});
    let bad_leaf =
        json!({"ietf-interfaces:interfaces": {"interface": [{"name": "a", "enabled": 7}]}});
    let cases = [
        (with(create(1, "b"), incomplete.clone()), "Incomplete"),
        (with(copy(1, "b"), incomplete), "Incomplete"),
        (with(event("modified", 1), filter), "Modified"),
        (event("terminated", 1), "Ended"),
        (event("started", 1), "NoCopy"),
        (
            edit(json!({"edit-id": "2", "operation": "delete", "target": "/acme:absent"})),
            "Failed",
        ),
        (
            edit(json!({"edit-id": "2", "operation": "shred", "target": ENTRY})),
            "Failed",
        ),
        (edit(creation("b")), "Failed"),
        (
            with(create(1, "b"), json!({"datastore-changes": 5})),
            "Failed",
        ),
        (
            with(copy(1, "a"), json!({"datastore-contents": bad_leaf})),
            "Failed",
        ),
        (with(create(1, "b"), json!({"id": "one"})), "Unattributed"),
        (
            json!({"ietf-subscribed-notifications:subscription-modified": {}}),
            "Unattributed",
        ),
    ];
    for (body, expected) in cases {
        let mut link = synced();
        assert_eq!(link.send(2, body.clone()).distrusted, [1], "{body}");
        link.send(3, create(1, "c"));
        assert_eq!(link.mirror(1), expected, "{body}");
        link.send(4, copy(1, "d"));
        assert_eq!(link.mirror(1), "d", "{body}");
    }
}

#[test]
fn a_restart_costs_the_trust() {
    let mut link = synced();
    assert_eq!(link.send_at(1, 60, create(1, "b")).distrusted, [1]);
    assert_eq!(link.mirror(1), "Restarted");
}

#[test]
fn event_records_and_unchanged_terms_cost_no_trust() {
    let mut link = synced();
    link.send(
        2,
        json!({"acme:alarm": {"text": "no push-update for subscription-1"}}),
    );
    link.send(3, event("modified", 1));
    assert_eq!(link.mirror(1), "a");
}

#[test]
fn an_update_that_the_messages_set_lacks_is_still_applied() {
    let mut link = synced();
    let unknown = Notification::Unknown(AnyData::from(create(1, "b")));
    link.0.receive(&Message::new(header(2, 2), unknown));
    assert_eq!(link.mirror(1), "ab");
}

#[test]
fn a_patch_ends_a_suspension_unless_something_was_lost() {
    for (resumed, expected) in [(3, "ab"), (4, "Gap")] {
        let mut link = synced();
        link.send(2, event("suspended", 1));
        assert_eq!(link.mirror(1), "Suspended");
        link.send(resumed, event("resumed", 1));
        link.send(resumed + 1, create(1, "b"));
        assert_eq!(link.mirror(1), expected);
    }
}

#[test]
fn creating_what_is_there_and_deleting_what_is_not_are_no_errors() {
    let mut link = synced();
    let deletion = json!({"edit-id": "2", "operation": "delete", "target": format!("{ENTRY}=z")});
    link.send(2, patch(1, "p", json!([creation("a"), deletion])));
    assert_eq!(link.mirror(1), "a");
}

#[test]
fn without_sequence_numbers_the_patch_id_shows_loss() {
    let mut link = Link::default();
    let numbered = |id, name| patch(1, id, json!([creation(name)]));
    for (body, expected) in [
        (copy(1, "a"), "a"),
        (numbered("0", "b"), "ab"),
        (numbered("1", "c"), "abc"),
        (numbered("3", "e"), "Gap"),
    ] {
        let header = Header::new(Style::Netconf, time(0));
        link.0
            .receive_from(HOST, &Message::new(header, notification(&body)));
        assert_eq!(link.mirror(1), expected);
    }
}

#[test]
fn a_subscription_that_leaves_changes_out_is_not_trusted() {
    let mut link = Link::default();
    let terms = json!({"ietf-yang-push:on-change": {"excluded-change": ["delete"]}});
    link.send(0, with(event("started", 1), terms));
    link.send(1, copy(1, "a"));
    assert_eq!(link.mirror(1), "Excluding");
    link.send(2, event("modified", 1));
    assert_eq!(link.mirror(1), "Modified");
}

#[test]
fn the_subscriber_tells_the_terms_of_a_dynamic_subscription() {
    let request = |name: &str, own: &str| {
        json!({format!("ietf-subscribed-notifications:{name}-subscription"): {
            "ietf-yang-push:datastore": "ietf-datastores:running",
            "ietf-yang-push:on-change": {"ietf-yang-push-noti-filter:excluded-self-change": own},
        }})
    };
    let mut link = Link::default();
    let establish =
        establish_subscription::Input::from_json(request("establish", "enable").to_string());
    link.0.subscribed(HOST, 1, &establish.unwrap());
    link.send(0, copy(1, "a"));
    assert_eq!(link.mirror(1), "Excluding");
    let modify = with(request("modify", "disable"), json!({"id": 1}));
    link.0.subscribed(
        HOST,
        1,
        &modify_subscription::Input::from_json(modify.to_string()).unwrap(),
    );
    assert_eq!(link.mirror(1), "Modified");
    link.send(1, copy(1, "b"));
    assert_eq!(link.mirror(1), "b");
}

#[test]
fn patches_cannot_grow_a_mirror_without_end() {
    let mut link = Link::with(ReceiverOptions::default().max_mirror_nodes(5));
    link.send(0, copy(1, "a"));
    link.send(1, create(1, "b"));
    assert_eq!(link.mirror(1), "ab");
    link.send(2, create(1, "c"));
    assert_eq!(link.mirror(1), "TooLarge");
    assert!(link.get(1).mirror().last_known().is_none());
}

#[test]
fn a_modification_keeps_the_filter_that_it_leaves_out() {
    let request = |name: &str, more: Value| {
        let body = json!({format!("ietf-subscribed-notifications:{name}-subscription"): {
            "ietf-yang-push:datastore": "ietf-datastores:running",
            "ietf-yang-push:on-change": {"dampening-period": 5},
        }});
        with(body, more).to_string()
    };
    let filter = "ietf-yang-push:datastore-xpath-filter";
    for (more, expected) in [
        (json!({"id": 1}), "a"),
        (json!({"id": 1, filter: ENTRY}), "a"),
        (
            json!({"id": 1, filter: "/ietf-interfaces:interfaces"}),
            "Modified",
        ),
        (
            json!({"id": 1, "ietf-yang-push:datastore": "ietf-datastores:operational"}),
            "Modified",
        ),
    ] {
        let mut link = Link::default();
        let establish =
            establish_subscription::Input::from_json(request("establish", json!({filter: ENTRY})));
        link.0.subscribed(HOST, 1, &establish.unwrap());
        link.send(0, copy(1, "a"));
        for more in [json!({"id": 1}), more] {
            let modify = modify_subscription::Input::from_json(request("modify", more));
            link.0.subscribed(HOST, 1, &modify.unwrap());
        }
        assert_eq!(link.mirror(1), expected);
    }
}

#[test]
fn a_receipt_has_the_typed_changes_of_its_update() {
    let printed = |receipt: Receipt| -> Vec<String> {
        let lines = receipt.changes.iter().map(ToString::to_string);
        lines.map(|line| line.replace(ENTRY, "")).collect()
    };
    let mut link = Link::default();
    assert_eq!(printed(link.send(0, create(1, "z"))), ["create [name='z']"]);
    let mut shadow = Datastore::default();
    for (number, body) in [(1, copy(1, "ab")), (2, create(1, "c"))] {
        link.send(number, body)
            .changes
            .apply_as_update(&mut shadow)
            .unwrap();
        assert_eq!(link.0.mirror(HOST, 1), Some(&shadow));
    }
    assert_eq!(
        printed(link.send(3, copy(1, "acd"))),
        ["delete [name='b']", "create [name='d']"]
    );

    let mut link = Link::with(ReceiverOptions::new().compare_copies(false));
    assert!(link.send(0, copy(1, "a")).changes.is_empty());
    assert_eq!(link.send(1, create(1, "b")).changes.len(), 1);
}

#[test]
fn a_patch_id_that_counts_shows_loss_that_the_numbers_hide() {
    let numbered = |id, name| patch(1, id, json!([creation(name)]));
    for (ids, expected) in [
        (["0", "1", "3"], "Gap"),
        (["1", "1", "1"], "abcd"),
        (["5", "7", "2"], "abcd"),
    ] {
        let mut link = synced();
        for (number, (id, name)) in (2..).zip(ids.into_iter().zip(["b", "c", "d"])) {
            link.send(number, numbered(id, name));
        }
        assert_eq!(link.mirror(1), expected);
    }
}
