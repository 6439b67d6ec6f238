use yang_models::ietf_subscribed_notifications::SubscriptionResumed;
use yang_models::push::publisher::Recipient;

use crate::lab::Alarm;
use crate::rig::*;

pub fn raise(rig: &mut Rig, stream: &str, severity: u32) {
    let published = rig.publisher.publish(stream, Alarm::new(severity), rig.now);
    published.unwrap();
}

#[test]
fn events_arrive_in_order_and_netconf_has_those_of_every_stream() {
    let mut rig = Rig::new();
    rig.publisher.add_stream("alarms", rig.now);
    rig.establish(1, r#""stream": "NETCONF""#).unwrap();
    rig.establish(2, r#""stream": "alarms""#).unwrap();
    raise(&mut rig, "alarms", 1);
    raise(&mut rig, "NETCONF", 2);
    raise(&mut rig, "alarms", 3);
    assert_eq!(rig.heard(), ["alarm 1", "alarm 2", "alarm 3"]);
    assert_eq!(rig.lines(&Recipient::Session(2)), ["alarm 1", "alarm 3"]);
    assert_eq!(rig.publisher.streams().stream.len(), 2);
}

#[test]
fn a_filter_of_either_kind_excludes_whole_events_and_they_are_counted() {
    for filter in [
        r#""stream-xpath-filter": "/lab:alarm/severity = 2""#,
        r#""stream-subtree-filter": {"lab:alarm": {"severity": 2}}"#,
    ] {
        let mut rig = Rig::new();
        let id = rig.establish(1, &format!(r#""stream": "NETCONF", {filter}"#));
        (1..=3).for_each(|severity| raise(&mut rig, "NETCONF", severity));
        assert_eq!(rig.heard(), ["alarm 2"]);
        let state = rig.publisher.subscriptions();
        let receiver = &state
            .subscription
            .get(id.unwrap())
            .unwrap()
            .receivers
            .receiver[0];
        let counts = (receiver.sent_event_records, receiver.excluded_event_records);
        assert_eq!(counts, (Some(1), Some(2)));
    }
}

#[test]
fn the_filter_can_be_modified() {
    let mut rig = Rig::new();
    let id = rig.establish(1, r#""stream": "NETCONF""#).unwrap();
    rig.modify(
        1,
        id,
        r#""stream-xpath-filter": "/lab:alarm[severity > 1]""#,
    )
    .unwrap();
    (1..=2).for_each(|severity| raise(&mut rig, "NETCONF", severity));
    assert_eq!(rig.heard(), ["alarm 2"]);
}

#[test]
fn a_subscription_lasts_as_long_as_its_stream() {
    let mut rig = Rig::new();
    let refused = rig.configure(&[&entry(7, r#""stream": "alarms""#, &["r"])]);
    assert_eq!(refused, ["7 invalid-value stream-unavailable"]);
    rig.publisher.add_stream("alarms", rig.now);
    raise(&mut rig, "alarms", 1);
    rig.publisher.remove_stream("alarms", rig.now);
    let expected = ["7 started", "alarm 1", "7 terminated stream-unavailable"];
    assert_eq!(rig.lines(&receiver("r")), expected);
    let late = rig.publisher.publish("alarms", Alarm::new(1), rig.now);
    let late = late.unwrap_err();
    assert_eq!(
        (late.error_tag(), late.reason()),
        ("invalid-value", r#"there is no stream "alarms""#)
    );
}

#[test]
fn a_stream_takes_neither_data_nor_the_notices_of_subscriptions() {
    let mut rig = Rig::new();
    let notice = rig
        .publisher
        .publish("NETCONF", SubscriptionResumed::new(1), rig.now);
    assert_eq!(refusal(notice), "invalid-value -");
    assert_eq!(
        refusal(rig.publisher.publish("NETCONF", data("{}"), rig.now)),
        "invalid-value -"
    );
}

#[test]
fn events_are_lost_only_between_a_suspension_and_a_resumption() {
    let mut rig = Rig::with(|options| options.max_queued_messages(2));
    rig.establish(1, r#""stream": "NETCONF""#).unwrap();
    (1..=9).for_each(|severity| raise(&mut rig, "NETCONF", severity));
    let expected = [
        "alarm 1",
        "alarm 2",
        "1 suspended unsupportable-volume",
        "1 resumed",
    ];
    assert_eq!(rig.heard(), expected);
    raise(&mut rig, "NETCONF", 10);
    assert_eq!(rig.heard(), ["alarm 10"]);
}
