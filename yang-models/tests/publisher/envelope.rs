//! draft-ietf-netconf-notif-envelope

use yang_models::ietf_datastores::Datastore::Running;
use yang_models::ietf_yang_push::push_update::PointInTime;
use yang_models::push::publisher::{Origin, Recipient};
use yang_models::{Message, Notification, Style};
use yang_runtime::{DateAndTime, Document, WriteOptions};

use crate::capabilities::offering;
use crate::lab::{Alarm, Data, SCHEMA};
use crate::rig::*;

const IN_USE: &str = "operation-failed invalid-notification-envelope-config";

fn enveloped() -> Rig {
    let mut rig = Rig::new();
    rig.enable_envelope(true).unwrap();
    rig
}

fn state_leaf(rig: &Rig) -> Option<bool> {
    rig.publisher.subscriptions().enable_notification_envelope
}

fn first_alarm(mut rig: Rig, options: WriteOptions) -> String {
    rig.establish(1, r#""stream": "NETCONF""#).unwrap();
    rig.publisher
        .publish("NETCONF", Alarm::new(3), at(1500))
        .unwrap();
    let mut out = Vec::new();
    rig.messages(&SESSION)[0]
        .encode(&mut out, &options.schema(&SCHEMA))
        .unwrap();
    String::from_utf8(out).unwrap()
}

fn numbers(rig: &mut Rig, to: &Recipient) -> Vec<u32> {
    let messages = rig.messages(to).into_iter();
    messages
        .map(|message| message.header.sequence_number.unwrap())
        .collect()
}

fn observation(message: &Message) -> (Option<PointInTime>, Option<DateAndTime>) {
    match message.notification.clone() {
        Notification::PushUpdate(body) => (body.point_in_time, body.timestamp),
        Notification::PushChangeUpdate(body) => (body.point_in_time, body.timestamp),
        other => panic!("{other:?}"),
    }
}

#[test]
fn while_it_is_off_the_header_is_that_of_rfc_5277() {
    assert_eq!(state_leaf(&Rig::new()), Some(false));
    let expected = concat!(
        r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">"#,
        r#"<eventTime>2025-01-01T00:00:01.5Z</eventTime>"#,
        r#"<alarm xmlns="urn:lab"><severity>3</severity></alarm></notification>"#
    );
    assert_eq!(first_alarm(Rig::new(), WriteOptions::xml()), expected);
}

#[test]
fn in_xml_the_time_and_metadata_are_in_the_envelopes_namespace_and_the_contents_come_last() {
    let expected = concat!(
        r#"<envelope xmlns="urn:ietf:params:xml:ns:yang:ietf-yp-notification">"#,
        "<event-time>2025-01-01T00:00:01.5Z</event-time>",
        "<hostname>pe1</hostname><sequence-number>1</sequence-number><notification-contents>",
        r#"<alarm xmlns="urn:lab"><severity>3</severity></alarm></notification-contents></envelope>"#
    );
    assert_eq!(first_alarm(enveloped(), WriteOptions::xml()), expected);
}

#[test]
fn in_json_the_metadata_is_in_the_envelopes_module() {
    let expected = concat!(
        r#"{"ietf-yp-notification:envelope":{"event-time":"2025-01-01T00:00:01.5Z","hostname":"pe1","#,
        r#""sequence-number":1,"notification-contents":{"lab:alarm":{"severity":3}}}}"#
    );
    assert_eq!(first_alarm(enveloped(), WriteOptions::json()), expected);
    let later = Rig::with(|options| options.envelope(true).contents_envelope(true));
    let expected = expected.replace("notification-contents", "contents");
    assert_eq!(first_alarm(later, WriteOptions::json()), expected);
}

#[test]
fn once_it_is_on_every_message_of_every_subscription_has_it_with_the_metadata() {
    let mut rig = enveloped();
    assert_eq!(state_leaf(&rig), Some(true));
    rig.configure(&[&entry(9, &on_change("", ""), &["r"])]);
    let id = rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    rig.set(2, SPEED_A, 5);
    rig.kill(id).unwrap();
    let messages = [rig.messages(&receiver("r")), rig.messages(&SESSION)].concat();
    assert_eq!(messages.len(), 5);
    for Message { header, .. } in messages {
        assert_eq!(
            (header.style, header.hostname.as_deref()),
            (Style::Envelope, Some("pe1"))
        );
        assert!(header.event_time.is_some() && header.sequence_number.is_some());
    }
}

#[test]
fn configuration_cannot_switch_it() {
    let mut rig = Rig::new();
    let mut config = rig.publisher.subscriptions();
    config.enable_notification_envelope = Some(true);
    rig.publisher
        .configure(&config, &Default::default(), rig.now);
    assert_eq!(state_leaf(&rig), Some(false));
}

#[test]
fn it_cannot_be_switched_while_there_is_a_dynamic_subscription() {
    for is_on in [false, true] {
        let mut rig = Rig::with(|options| options.envelope(is_on));
        let id = rig.watch("", "");
        assert_eq!(refusal(rig.enable_envelope(!is_on)), IN_USE);
        assert_eq!(rig.enable_envelope(is_on), Ok(()));
        assert_eq!(state_leaf(&rig), Some(is_on));
        rig.set(2, SPEED_A, 5);
        assert_eq!(rig.messages(&SESSION)[0].header.style.is_envelope(), is_on);

        rig.delete(1, id).unwrap();
        assert_eq!(rig.enable_envelope(!is_on), Ok(()));
        rig.establish(1, &on_change("", "")).unwrap();
        assert_eq!(rig.messages(&SESSION)[0].header.style.is_envelope(), !is_on);
    }
}

#[test]
fn configured_subscriptions_restart_in_the_new_header() {
    let mut rig = Rig::new();
    rig.configure(&[&entry(9, &on_change("", ""), &["r"])]);
    rig.messages(&receiver("r"));
    for (on, style) in [(true, Style::Envelope), (false, Style::Netconf)] {
        rig.enable_envelope(on).unwrap();
        rig.enable_envelope(on).unwrap();
        let messages = rig.messages(&receiver("r"));
        assert_eq!(
            messages.iter().map(line).collect::<Vec<_>>(),
            ["9 started", "9 update"]
        );
        assert!(messages.iter().all(|message| message.header.style == style));
    }
}

#[test]
fn numbers_go_up_by_one_for_each_receiver_and_wrap() {
    let mut rig = Rig::with(|options| options.envelope(true).first_sequence_number(u32::MAX - 1));
    for session in [1, 2, 1] {
        rig.establish(session, &on_change("", "")).unwrap();
    }
    rig.set(3, SPEED_A, 5);
    assert_eq!(numbers(&mut rig, &SESSION), [u32::MAX - 1, u32::MAX, 0, 1]);
    assert_eq!(
        numbers(&mut rig, &Recipient::Session(2)),
        [u32::MAX - 1, u32::MAX]
    );
    rig.set(3, SPEED_A, 6);
    rig.delete(1, 1).unwrap();
    assert_eq!(numbers(&mut rig, &SESSION), [2]);
}

#[test]
fn the_timestamp_is_that_of_the_observation_and_not_of_sending() {
    let mut rig = enveloped();
    rig.wait_until(100);
    rig.establish(1, &on_change("", r#""dampening-period": 100"#))
        .unwrap();
    let retitle = |data: &mut Data| data.lab.title = Some("x".into());
    (rig.publisher
        .edit_with(&Running, retitle, Origin::system(at(200)), at(300)))
    .unwrap();
    rig.wait_until(2000);
    rig.establish(1, &periodic("", r#""period": 900"#)).unwrap();
    rig.wait_until(5000);
    let messages = rig.messages(&SESSION);
    let expected = [
        (Some(PointInTime::InitialState), date(100)),
        (Some(PointInTime::StateChanged), date(200)),
        (Some(PointInTime::CurrentAccounting), date(2000)),
    ];
    assert_eq!(
        messages.iter().map(observation).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(messages[1].header.event_time, date(1100));
}

#[test]
fn the_capabilities_advertise_all_that_is_sent() {
    let rig = offering("", &[]);
    let stated = &rig.publisher.capabilities().subscription_capabilities;
    assert_eq!(
        stated.notification_metadata.notification_envelope,
        Some(true)
    );
    assert_eq!(
        stated
            .notification_metadata
            .metadata
            .hostname_sequence_number,
        Some(true)
    );
    assert_eq!(stated.yang_push_observation_supported, Some(true));
    Rig::new().publisher.capabilities().validate().unwrap();
}

#[test]
fn what_the_capabilities_deny_is_not_sent() {
    let metadata = r#""ietf-yp-notification:notification-metadata""#;
    let mut rig = offering(
        &format!(r#"{metadata}: {{"notification-envelope": false}}"#),
        &[],
    );
    assert_eq!(
        refusal(rig.enable_envelope(true)),
        "operation-not-supported -"
    );

    let denied = format!(
        r#"{metadata}: {{"metadata": {{"hostname-sequence-number": false}}}},
        "ietf-yp-observation:yang-push-observation-supported": false"#
    );
    let mut rig = offering(&denied, &[]);
    rig.enable_envelope(true).unwrap();
    rig.establish(1, &on_change("", "")).unwrap();
    rig.set(2, SPEED_A, 5);
    let messages = rig.messages(&SESSION);
    assert_eq!(
        messages.iter().map(observation).collect::<Vec<_>>(),
        [(None, None), (None, None)]
    );
    let header = &messages[0].header;
    assert_eq!(header.style, Style::Envelope);
    assert_eq!((&header.hostname, header.sequence_number), (&None, None));
}
