//! Replay from the log of a stream.

use yang_models::Notification;
use yang_models::ietf_subscribed_notifications::subscription_started::Target;
use yang_models::push::publisher::{EventLog, EventRecord, MemoryLog, PublisherOptions};
use yang_runtime::{DateAndTime, Document};

use crate::lab::Alarm;
use crate::rig::*;
use crate::streams::raise;

const CONFIGURED: &str = r#""stream": "NETCONF", "configured-replay": [null]"#;

/// At second 10, with a log that has had the alarms 1 to 6, each at that second. The device
/// started between the alarms 3 and 4.
pub fn logging(capacity: usize, set_up: impl FnOnce(PublisherOptions) -> PublisherOptions) -> Rig {
    let mut log = MemoryLog::new(capacity, at(500));
    for second in 1..=6 {
        log.append(EventRecord::new(
            at(second * 1000),
            Alarm::new(second as u32),
        ));
    }
    let mut rig = Rig::with(set_up);
    rig.now = at(10_000);
    rig.publisher
        .add_log("NETCONF", log, at(3500), rig.now)
        .unwrap();
    rig
}

fn time(second: u32) -> String {
    format!(r#""2025-01-01T00:00:{second:02}Z""#)
}

pub fn since(second: u32) -> String {
    format!(
        r#""stream": "NETCONF", "replay-start-time": {}"#,
        time(second)
    )
}

/// `replay-start-time` and `replay-previous-event-time` of the next message.
fn start_times(rig: &mut Rig) -> [Option<DateAndTime>; 2] {
    let started = rig
        .publisher
        .take(&receiver("r"), rig.now)
        .unwrap()
        .message
        .notification;
    started.validate_values().unwrap();
    let Notification::SubscriptionStarted(started) = started else {
        panic!("it is {started:?}")
    };
    let Some(Target::Stream(target)) = started.target else {
        panic!("it is for a stream")
    };
    [target.replay_start_time, target.replay_previous_event_time]
}

#[test]
fn past_events_pass_the_filter_keep_their_times_and_are_followed_by_new_ones() {
    let mut rig = logging(9, |options| options);
    let filter = r#", "stream-xpath-filter": "/lab:alarm/severity != 5""#;
    rig.establish(1, &(since(4) + filter)).unwrap();
    raise(&mut rig, "NETCONF", 7);
    let messages = rig.messages(&SESSION);
    assert_eq!(
        Vec::from_iter(messages.iter().map(line)),
        ["alarm 4", "alarm 6", "1 replayed", "alarm 7"]
    );
    assert_eq!(messages[0].header.event_time, date(4000));
    rig.establish(1, &since(7)).unwrap();
    assert_eq!(rig.heard(), ["alarm 7", "2 replayed"]);
}

#[test]
fn a_start_before_the_log_is_revised_and_the_stream_says_what_it_covers() {
    for (capacity, second, revised) in [(9, 0, date(500)), (9, 1, None), (4, 1, date(2000))] {
        let mut rig = logging(capacity, |options| options);
        let reply = rig
            .publisher
            .establish(1, &establishing(&since(second)), rig.now);
        assert_eq!(reply.unwrap().replay_start_time_revision, revised);
    }
    let streams = logging(4, |options| options).publisher.streams();
    streams.validate().unwrap();
    assert!(streams.stream[0].replay_support);
    assert_eq!(streams.stream[0].replay_log_creation_time, date(500));
    assert_eq!(streams.stream[0].replay_log_aged_time, date(2000));
}

#[test]
fn a_replay_may_stop_in_the_past_but_only_after_its_start() {
    let mut rig = logging(9, |options| options.max_queued_messages(1));
    let until = |second| format!(r#"{}, "stop-time": {}"#, since(2), time(second));
    assert_eq!(refusal(rig.establish(1, &until(2))), "invalid-value -");
    assert_eq!(refusal(rig.establish(1, &since(10))), "invalid-value -");
    rig.establish(1, &until(5)).unwrap();
    assert_eq!(rig.heard(), ["alarm 2", "alarm 3", "alarm 4", "1 replayed"]);
    assert!(rig.publisher.subscriptions().subscription.is_empty());
}

#[test]
fn a_long_replay_keeps_the_order_and_leaves_room_for_other_subscriptions() {
    let mut rig = logging(9, |options| options.max_queued_messages(6));
    rig.watch("", "");
    rig.establish(1, &since(0)).unwrap();
    raise(&mut rig, "NETCONF", 7);
    rig.set(2, SPEED_A, 5);
    let expected = "alarm 1, alarm 2, alarm 3, alarm 4, 1 replace port=a/speed 5, alarm 5, alarm 6, 2 replayed, alarm 7";
    assert_eq!(rig.heard().join(", "), expected);
}

#[test]
fn events_that_leave_the_log_before_their_turn_are_not_lost_in_silence() {
    let mut rig = logging(3, |options| options.max_queued_messages(1));
    rig.establish(1, &since(0)).unwrap();
    rig.configure(&[&entry(7, CONFIGURED, &["r"])]);
    (7..=8).for_each(|severity| raise(&mut rig, "NETCONF", severity));
    let dynamic = "alarm 4, 1 suspended unsupportable-volume, 1 resumed, alarm 6, 1 replayed, alarm 7, alarm 8";
    assert_eq!(rig.heard().join(", "), dynamic);
    let configured = "7 started, 7 started, alarm 6, 7 replayed, alarm 7, alarm 8";
    assert_eq!(rig.lines(&receiver("r")).join(", "), configured);
}

#[test]
fn a_configured_replay_starts_at_boot_and_after_a_new_connection_where_it_left_off() {
    let mut rig = logging(9, |options| options);
    rig.configure(&[&entry(7, CONFIGURED, &["r"])]);
    assert_eq!(start_times(&mut rig), [date(3500), date(3000)]);
    let first = rig.publisher.take(&receiver("r"), rig.now).unwrap();
    assert_eq!(line(&first.message), "alarm 4");

    rig.publisher.connection_lost("r", rig.now);
    raise(&mut rig, "NETCONF", 7);
    rig.publisher.connection_made("r", rig.now);
    assert_eq!(start_times(&mut rig), [date(5000), date(4000)]);
    assert_eq!(
        rig.lines(&receiver("r")),
        ["alarm 5", "alarm 6", "alarm 7", "7 replayed"]
    );
}

#[test]
fn each_stream_needs_a_log_of_its_own() {
    let mut rig = logging(9, |options| options);
    rig.publisher.add_stream("alarms", rig.now);
    let config = entry(7, &CONFIGURED.replace("NETCONF", "alarms"), &["r"]);
    assert_eq!(
        rig.configure(&[&config]),
        ["7 operation-not-supported replay-unsupported"]
    );
    let mut add =
        |stream| (rig.publisher).add_log(stream, MemoryLog::new(9, at(0)), at(0), rig.now);
    assert!(add("alarms").is_ok() && add("alarms").is_err() && add("none").is_err());
    assert_eq!(rig.lines(&receiver("r")), ["7 started", "7 replayed"]);
    raise(&mut rig, "alarms", 7);
    rig.establish(1, &since(7)).unwrap();
    assert_eq!(rig.heard(), ["alarm 7", "1 replayed"]);
}
