use yang_models::Notification;
use yang_models::ietf_subscribed_notifications::subscriptions::subscription::receivers::receiver::reset;
use yang_runtime::Document;

use crate::rig::*;

fn stored(xpath: &str) -> String {
    format!(
        r#""ietf-yang-push:selection-filter": [{{"filter-id": "f", "datastore-xpath-filter": "{xpath}"}}]"#
    )
}

fn by_reference() -> String {
    on_change("", "") + r#", "ietf-yang-push:selection-filter-ref": "f""#
}

fn validity(rig: &Rig, id: u32) -> String {
    let all = rig.publisher.subscriptions();
    let state = all
        .subscription
        .get(id)
        .unwrap()
        .configured_subscription_state;
    state.unwrap().to_string()
}

#[test]
fn each_receiver_hears_of_the_start_the_changes_and_the_end() {
    let mut rig = Rig::new();
    let first = entry(7, &on_change("/lab:lab/port", ""), &["r", "s"]);
    assert_eq!(rig.configure(&[&first]), NOTHING);
    rig.configure(&[&first]);
    rig.set(1, SPEED_A, 5);
    rig.configure(&[&entry(7, &on_change("/lab:lab/title", ""), &["r", "t"])]);
    rig.configure(&[]);
    let start = ["7 started", "7 update", "7 replace port=a/speed 5"];
    let end = ["7 terminated no-such-subscription"];
    let middle = ["7 modified", "7 update"];
    assert_eq!(
        rig.lines(&receiver("r")),
        [&start[..], &middle, &end].concat()
    );
    assert_eq!(rig.lines(&receiver("s")), [&start[..], &end].concat());
    assert_eq!(rig.lines(&receiver("t")), [&start[..2], &end].concat());
    assert!(rig.publisher.subscriptions().subscription.is_empty());
}

#[test]
fn the_start_has_all_terms_and_the_content_of_a_stored_filter() {
    let mut rig = Rig::new();
    let terms = by_reference() + r#", "purpose": "audit", "encoding": "encode-xml""#;
    rig.configure_with(&[&entry(7, &terms, &["r"])], &stored("/lab:lab/title"));
    let started = rig.messages(&receiver("r")).remove(0).notification;
    let terms = on_change("/lab:lab/title", "");
    let expected = format!(
        r#"{{"ietf-subscribed-notifications:subscription-started": {{
            "id": 7, {terms}, "purpose": "audit", "encoding": "encode-xml",
            "ietf-yang-push-revision:module-version": [{{"module-name": "lab", "revision": "2025-01-01"}}]}}}}"#
    );
    assert_eq!(started, read::<Notification>(&expected));
}

#[test]
fn a_change_of_a_stored_filter_reaches_dynamic_subscriptions_too() {
    let mut rig = Rig::new();
    rig.configure_with(&[], &stored("/lab:lab/title"));
    rig.establish(1, &by_reference()).unwrap();
    rig.watch("/lab:lab/title", "");
    rig.configure_with(&[], &stored("/lab:lab/port"));
    rig.set(2, SPEED_A, 5);
    rig.configure(&[]);
    let expected = [
        "1 modified",
        "1 update",
        "1 replace port=a/speed 5",
        "1 terminated filter-unavailable",
    ];
    assert_eq!(rig.heard(), expected);
}

#[test]
fn an_invalid_subscription_is_kept_and_starts_when_it_can() {
    let mut rig = Rig::new();
    let config = entry(7, &by_reference(), &["r"]);
    assert_eq!(
        rig.configure(&[&config]),
        ["7 invalid-value filter-unsupported"]
    );
    assert_eq!(validity(&rig, 7), "invalid");
    assert_eq!(rig.configure_with(&[&config], &stored("/lab:lab")), NOTHING);
    assert_eq!(validity(&rig, 7), "valid");
    rig.configure(&[&config]);
    let expected = ["7 started", "7 update", "7 terminated filter-unavailable"];
    assert_eq!(rig.lines(&receiver("r")), expected);
}

#[test]
fn the_stop_time_concludes_it_until_that_is_moved() {
    let mut rig = Rig::new();
    let until = |second| {
        let terms = format!(
            r#"{}, "stop-time": "2025-01-01T00:00:0{second}Z""#,
            on_change("", "")
        );
        entry(7, &terms, &["r"])
    };
    rig.configure(&[&until(1)]);
    rig.wait_until(2000);
    rig.set(1, SPEED_A, 5);
    rig.configure(&[&until(1)]);
    assert_eq!(validity(&rig, 7), "concluded");
    assert_eq!(
        rig.lines(&receiver("r")),
        ["7 started", "7 update", "7 completed"]
    );
    rig.configure(&[&until(9)]);
    assert_eq!(rig.lines(&receiver("r")), ["7 started", "7 update"]);
}

#[test]
fn a_reset_starts_one_receiver_again_without_its_old_queue() {
    let mut rig = Rig::new();
    rig.configure(&[&entry(7, &on_change("", ""), &["r", "s"])]);
    rig.set(1, SPEED_A, 5);
    let reply = rig
        .publisher
        .reset(&reset::Input::new(7, "r".into()), at(5));
    assert_eq!(Some(reply.unwrap().time), date(5));
    assert_eq!(rig.lines(&receiver("r")), ["7 started", "7 update"]);
    let untouched = ["7 started", "7 update", "7 replace port=a/speed 5"];
    assert_eq!(rig.lines(&receiver("s")), untouched);
    let unknown = rig
        .publisher
        .reset(&reset::Input::new(7, "x".into()), at(5));
    assert_eq!(refusal(unknown), "invalid-value no-such-subscription");
}

#[test]
fn configuration_cannot_take_over_a_dynamic_subscription() {
    let mut rig = Rig::new();
    let id = rig.watch("", "");
    let refused = rig.configure(&[&entry(id, &on_change("", ""), &["r"])]);
    assert_eq!(refused, ["1 resource-denied insufficient-resources"]);
    rig.configure(&[]);
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
}

#[test]
fn the_counters_start_again_when_the_configuration_changes() {
    let mut rig = Rig::new();
    let sent = |rig: &Rig| {
        rig.publisher.subscriptions().subscription[0]
            .receivers
            .receiver[0]
            .sent_event_records
    };
    for _ in 0..2 {
        rig.configure(&[&entry(7, &on_change("", ""), &["r"])]);
        assert_eq!(sent(&rig), Some(1));
    }
    rig.configure(&[&entry(
        7,
        &on_change("", r#""dampening-period": 5"#),
        &["r"],
    )]);
    assert_eq!(sent(&rig), Some(0));
}

#[test]
fn the_state_data_counts_the_records_and_is_valid() {
    let mut rig = Rig::new();
    rig.configure(&[&entry(7, &on_change("", ""), &["r"])]);
    rig.watch("", r#""sync-on-start": false"#);
    rig.set(2, SPEED_A, 5);
    let state = rig.publisher.subscriptions();
    let receivers = state
        .subscription
        .iter()
        .flat_map(|entry| &entry.receivers.receiver);
    let counts: Vec<_> = receivers
        .map(|receiver| (&*receiver.name, receiver.sent_event_records))
        .collect();
    assert_eq!(counts, [("session-1", Some(1)), ("r", Some(2))]);
    state.validate().unwrap();
}
