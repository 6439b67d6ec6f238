use std::time::Duration;

use serde_json::{Value, json};
use yang_models::push::receiver::{ReceiverOptions, State};

use crate::messages::{HOST, Link, copy, create, event, time, with};

fn versioned(name: &str, revision: &str, label: Option<&str>) -> Value {
    let mut module = json!({"module-name": "ietf-interfaces", "revision": revision});
    if let Some(label) = label {
        module["revision-label"] = label.into();
    }
    with(
        event(name, 1),
        json!({"ietf-yang-push-revision:module-version": [module]}),
    )
}

#[test]
fn the_state_follows_the_notifications() {
    let reason = |name| format!("ietf-subscribed-notifications:{name}");
    let events = [
        ("started", State::Active),
        (
            "suspended",
            State::Suspended(reason("insufficient-resources")),
        ),
        ("resumed", State::Active),
        (
            "terminated",
            State::Terminated(reason("filter-unavailable")),
        ),
        ("started", State::Active),
        ("completed", State::Completed),
    ];
    let mut link = Link::default();
    for (number, (name, state)) in (0..).zip(events) {
        assert_eq!(link.send(number, event(name, 1)).subscription, Some(1));
        assert_eq!(link.get(1).state(), &state);
    }
    link.send_at(0, 60, copy(2, "a"));
    assert_eq!(link.get(1).state(), &State::Unknown);
}

#[test]
fn an_update_for_an_id_that_never_started_is_taken() {
    let mut link = Link::default();
    link.send(0, event("started", 1));
    assert!(link.send(1, copy(2, "a")).applied);
    assert_eq!(
        (link.get(2).state(), link.get(2).is_announced()),
        (&State::Active, false)
    );
    assert_eq!(link.mirror(2), "a");
}

#[test]
fn a_late_message_tells_only_what_no_newer_one_has() {
    let mut link = Link::default();
    link.send(1, copy(1, "a"));
    link.send(0, versioned("started", "2018-02-20", None));
    assert!(link.get(1).is_announced());
    assert_eq!(link.get(1).module_versions()[0].revision, "2018-02-20");
    assert_eq!(link.mirror(1), "a");
    link.send(3, event("resumed", 1));
    link.send(2, event("suspended", 1));
    assert_eq!(link.get(1).state(), &State::Active);
}

#[test]
fn a_change_of_version_says_whether_it_is_compatible() {
    let cases = [
        (Some("1.1.0"), Some(true), "ab"),
        (Some("1.0.1_non_compatible"), Some(false), "Modified"),
        (Some("2.0.0"), Some(false), "Modified"),
        (None, None, "Modified"),
    ];
    for (label, is_compatible, mirror) in cases {
        let mut link = Link::default();
        assert_eq!(
            link.send(0, versioned("started", "2018-02-20", Some("1.0.0")))
                .version_changes,
            []
        );
        link.send(1, copy(1, "a"));
        let changes = link
            .send(2, versioned("modified", "2025-01-01", label))
            .version_changes;
        assert_eq!(
            changes
                .iter()
                .map(|change| change.is_compatible())
                .collect::<Vec<_>>(),
            [is_compatible]
        );
        assert_eq!(link.get(1).module_versions(), [changes[0].new.clone()]);
        link.send(3, create(1, "b"));
        assert_eq!(link.mirror(1), mirror);
    }
}

#[test]
fn the_delay_is_from_observation_to_export() {
    let observed = |seconds| {
        with(
            copy(1, "a"),
            json!({"ietf-yp-observation:timestamp": time(seconds).as_str()}),
        )
    };
    let mut link = Link::default();
    assert_eq!(
        link.send(10, observed(7)).delay,
        Some(Duration::from_secs(3))
    );
    assert_eq!(link.send(11, observed(12)).delay, None);
    assert_eq!(link.send(12, copy(1, "a")).delay, None);
    assert_eq!(link.get(1).delay(), Some(Duration::from_secs(3)));
}

#[test]
fn subscriptions_that_have_ended_make_room_first() {
    let mut link = Link::with(ReceiverOptions::default().max_subscriptions(2));
    link.send(0, copy(1, "a"));
    link.send(1, event("completed", 2));
    link.send(2, copy(3, "a"));
    assert!(link.0.subscription(HOST, 2).is_none());
    assert_eq!(link.send(3, copy(4, "a")).distrusted, [1]);
    let publisher = link.0.publisher(HOST).unwrap();
    assert_eq!(
        (publisher.subscriptions().count(), publisher.forgotten()),
        (2, 2)
    );
}

#[cfg(feature = "v2026")]
#[test]
fn messages_and_mirrors_may_be_of_either_set() {
    use yang_models::{MessageOf, RENAMES, push::Receiver, v2026};
    use yang_runtime::{Document, ReadOptions};

    let options = ReadOptions::lenient().renames(RENAMES);
    let mut base: Receiver = Receiver::new();
    let mut newer = Receiver::<v2026::Datastore>::new();
    let bodies = [
        versioned("started", "2018-02-20", Some("1.2.0")),
        copy(1, "a"),
        create(1, "b"),
    ];
    for (number, body) in (0..).zip(bodies) {
        let read = v2026::Notification::decode(body.to_string().as_bytes(), &options).unwrap();
        let message =
            MessageOf::<v2026::Notification>::new(crate::messages::header(number, 0), read.value);
        base.receive(&message);
        newer.receive(&message);
    }
    assert_eq!(base.mirror(HOST, 1).unwrap().interfaces.interface.len(), 2);
    assert_eq!(newer.mirror(HOST, 1).unwrap().interfaces.interface.len(), 2);
    let version = &newer.subscription(HOST, 1).unwrap().module_versions()[0];
    assert_eq!(
        (&*version.name, version.label.clone()),
        ("ietf-interfaces", "1.2.0".parse().ok())
    );
}

#[test]
fn a_periodic_subscription_that_goes_silent_is_named_once() {
    let mut link = Link::default();
    let periodic = json!({"ietf-yang-push:periodic": {"period": 1000}});
    let polled = json!({"ietf-yp-observation:point-in-time": "current-accounting"});
    let bodies = [
        with(event("started", 1), periodic.clone()),
        copy(1, "a"),
        with(event("started", 2), json!({"ietf-yang-push:on-change": {}})),
        copy(2, "a"),
        with(event("started", 3), periodic),
        event("suspended", 3),
        // Its terms were never seen, but it sends every 20 seconds.
        with(copy(4, "a"), polled.clone()),
    ];
    for (number, body) in (0..).zip(bodies) {
        link.send(number, body);
    }
    link.send_at(7, 26, with(copy(4, "a"), polled));
    let mut silent_at = |seconds| link.0.notice_silence(Duration::from_secs(seconds));
    assert!(silent_at(100).is_empty() && silent_at(129).is_empty());
    assert_eq!(silent_at(130), [(HOST.to_owned(), 1)]);
    assert_eq!(silent_at(160), [(HOST.to_owned(), 4)]);
    assert_eq!(silent_at(900), []);
    assert_eq!([link.mirror(1), link.mirror(2)], ["Silent", "a"]);
    assert!(link.get(1).is_silent());

    link.send_at(8, 900, copy(1, "b"));
    assert_eq!(
        (link.mirror(1), link.get(1).is_silent()),
        ("b".into(), false)
    );
}
