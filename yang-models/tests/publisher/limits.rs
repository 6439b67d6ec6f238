use std::time::Duration;

use yang_models::push::publisher::Recipient;
use yang_runtime::Document;

use crate::lab::Port;
use crate::rig::*;

const SUSPENDED: &str = "1 suspended unsupportable-volume";
const NO_ROOM: &str = "resource-denied insufficient-resources";

fn with_queue(messages: usize) -> Rig {
    Rig::with(|options| options.max_queued_messages(messages))
}

#[test]
fn subscriptions_are_limited_for_each_session_and_in_all() {
    let mut rig = Rig::with(|options| {
        options
            .max_subscriptions(3)
            .max_subscriptions_per_session(2)
    });
    let terms = on_change("", "");
    let outcomes = [1, 1, 1, 2, 2].map(|session| rig.establish(session, &terms).is_ok());
    assert_eq!(outcomes, [true, true, false, true, false]);
    assert_eq!(refusal(rig.establish(3, &terms)), NO_ROOM);
    assert_eq!(
        rig.configure(&[&entry(9, &terms, &["r"])]),
        [format!("9 {NO_ROOM}")]
    );
    rig.delete(1, 1).unwrap();
    assert!(rig.establish(1, &terms).is_ok());
}

#[test]
fn a_slow_receiver_is_suspended_and_then_gets_all_that_it_missed() {
    let mut rig = with_queue(2);
    rig.watch("", "");
    rig.establish(2, &on_change("", "")).unwrap();
    for speed in 11..=15 {
        rig.set(3, SPEED_A, speed);
        let last = rig.lines(&Recipient::Session(2)).pop();
        assert_eq!(last, Some(format!("2 replace port=a/speed {speed}")));
    }
    rig.remove(3, "/lab:lab/port=b");
    let expected = [
        "1 replace port=a/speed 11",
        "1 replace port=a/speed 12",
        SUSPENDED,
        "1 resumed",
        "1 delete port=b, replace port=a/speed 15",
    ];
    assert_eq!(rig.heard(), expected);
}

#[test]
fn a_periodic_subscription_resumes_with_fresh_data() {
    let mut rig = with_queue(1);
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    rig.wait_until(9500);
    rig.set(2, SPEED_A, 5);
    let messages = rig.messages(&SESSION);
    let lines: Vec<_> = messages.iter().map(line).collect();
    assert_eq!(lines, ["1 update", SUSPENDED, "1 resumed", "1 update"]);
    assert_eq!(&contents(&messages[3]), rig.running());
}

#[test]
fn too_many_missed_changes_become_a_full_update_or_are_flagged() {
    let cases = [
        ("true", "1 update"),
        ("false", "1 incomplete create port=1, create port=2"),
    ];
    for (sync, expected) in cases {
        let mut rig = Rig::with(|options| options.max_queued_messages(1).max_pending_changes(2));
        rig.watch("", &format!(r#""sync-on-start": {sync}"#));
        (0..4).for_each(|port| rig.set(2, &format!("/lab:lab/port={port}/speed"), 1));
        rig.set(2, "/lab:lab/title", "x");
        assert_eq!(
            rig.heard(),
            ["1 create port=0", SUSPENDED, "1 resumed", expected]
        );
    }
}

#[test]
fn a_modification_during_a_suspension_is_told_once_in_place_of_the_resumption() {
    let mut rig = with_queue(2);
    for dampening in 0..50 {
        let terms = on_change("", &format!(r#""dampening-period": {dampening}"#));
        rig.configure(&[&entry(1, &terms, &["r"])]);
    }
    let expected = ["1 started", "1 update", SUSPENDED, "1 modified"];
    assert_eq!(rig.lines(&receiver("r")), expected);
}

#[test]
fn a_receiver_that_never_reads_cannot_make_its_queue_grow() {
    let mut rig = with_queue(2);
    let terms = on_change("", "");
    let id = rig.establish(1, &terms).unwrap();
    for round in 0..50 {
        rig.resync(1, id).unwrap();
        rig.modify(1, id, RUNNING).unwrap();
        rig.configure(&[&entry(100 + round, &terms, &["r"])]);
        assert_eq!(refusal(rig.establish(1, &terms)), NO_ROOM);
    }
    let expected = ["1 update", "1 update", SUSPENDED, "1 resumed", "1 update"];
    assert_eq!(rig.heard(), expected);
    let end = "100 terminated no-such-subscription";
    let expected = [
        "100 started",
        "100 update",
        end,
        "149 started",
        "149 update",
    ];
    assert_eq!(rig.lines(&receiver("r")), expected);
}

#[test]
fn more_configured_subscriptions_than_the_queue_holds_all_start_in_turn() {
    let mut rig = with_queue(3);
    let entries: Vec<_> = (1..=20)
        .map(|id| entry(id, &on_change("", ""), &["r"]))
        .collect();
    rig.configure(&entries.iter().map(String::as_str).collect::<Vec<_>>());
    let each = (1..=20).flat_map(|id| [format!("{id} started"), format!("{id} update")]);
    assert_eq!(rig.lines(&receiver("r")), each.collect::<Vec<_>>());
}

#[test]
fn a_suspension_that_lasts_too_long_ends_the_subscription() {
    let mut rig = Rig::with(|options| {
        options
            .max_queued_messages(1)
            .suspension_timeout(Duration::from_secs(3))
    });
    rig.establish(1, &on_change("", "")).unwrap();
    rig.configure(&[&entry(9, &on_change("", ""), &["r"])]);
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.publisher.next_call(), Some(at(3000)));
    rig.wait_until(3000);
    assert_eq!(
        rig.heard(),
        ["1 update", SUSPENDED, "1 terminated suspension-timeout"]
    );
    assert_eq!(
        rig.lines(&receiver("r"))[3..],
        ["9 terminated suspension-timeout"]
    );
    let left = rig.publisher.subscriptions().subscription;
    let states: Vec<_> = left
        .iter()
        .map(|entry| entry.receivers.receiver[0].state)
        .collect();
    assert_eq!(states, [Some("disconnected".parse().unwrap())]);
}

#[test]
fn a_receiver_whose_restart_is_still_waiting_hears_of_the_end() {
    let mut rig = with_queue(1);
    rig.configure(&[&entry(1, &on_change("", ""), &["r"])]);
    rig.enable_envelope(true).unwrap();
    rig.configure(&[]);
    let expected = ["1 started", "1 update", "1 terminated no-such-subscription"];
    assert_eq!(rig.lines(&receiver("r")), expected);
}

#[test]
fn a_dead_receiver_holds_a_bounded_number_of_bytes_by_default() {
    let mut rig = Rig::new();
    rig.set(2, "/lab:lab/title", "x".repeat(1 << 20));
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    rig.wait_until(100_000);
    let mut expected = vec!["1 update"; 16];
    expected.extend([SUSPENDED, "1 resumed", "1 update"]);
    assert_eq!(rig.heard(), expected);
}

#[test]
fn the_estimate_of_a_queue_is_no_less_than_its_json() {
    const LIMIT: usize = 100_000;
    for terms in [on_change("", ""), periodic("", r#""period": 1"#)] {
        let mut rig = Rig::with(|options| options.max_queued_bytes(LIMIT));
        rig.establish(1, &terms).unwrap();
        for round in 0..200 {
            rig.set(2, "/lab:lab/title", format!("{round:2000}"));
            rig.wait_until(round * 10);
        }
        let messages = rig.messages(&SESSION);
        let queued = messages
            .iter()
            .take_while(|message| line(message) != SUSPENDED);
        let bytes: usize = queued.map(|message| message.to_json().unwrap().len()).sum();
        assert!((LIMIT / 4..LIMIT).contains(&bytes), "{bytes}");
    }
}

#[test]
fn the_changes_held_back_for_one_receiver_share_a_limit_in_bytes() {
    let mut rig = Rig::with(|options| options.max_queued_messages(1).max_queued_bytes(50_000));
    rig.watch("", "");
    rig.watch("", "");
    rig.set(2, SPEED_A, 5);
    rig.change(|data| drop(data.lab.port.insert(Port::new("x".repeat(30_000)))));
    let heard = rig.heard();
    let has = |start: &str| heard.iter().any(|line| line.starts_with(start));
    // There is room for the path in one of the two subscriptions.
    assert!(
        has("1 update") && has("2 replace port=a/speed 5, create port=xxx") && !has("2 update")
    );
}
