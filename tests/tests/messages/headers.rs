//! `Message` in each style and encoding.

use yang_models::ietf_yang_push::PushUpdate;
use yang_models::ietf_yp_notification::Envelope;
use yang_models::{Header, Message, MessageOf, Notification, Style, v2026};
use yang_runtime::WarningKind::{self, NonStandardHeader, Renamed, UnknownNode};
use yang_runtime::{AnyData, Defaults, Document, ErrorKind, ReadOptions, SidTable, WriteOptions};
use yang_tests::router;

use crate::{kinds, lenient, strict};

const TIME: &str = "2026-01-02T03:04:05Z";
const UPDATE: &str = r#""ietf-yang-push:push-update":{"id":7}"#;

fn update(style: Style) -> Message {
    let update = PushUpdate {
        id: Some(7),
        ..Default::default()
    };
    Message::new(Header::new(style, TIME.parse().unwrap()), update)
}

fn numbered(style: Style) -> Message {
    let mut message = update(style);
    message.header = message.header.with_hostname("pe1").with_sequence_number(9);
    message
}

fn envelope(members: &str) -> String {
    format!(r#"{{"ietf-yp-notification:envelope":{{"event-time":"{TIME}",{members}}}}}"#)
}

fn restconf(members: &str) -> String {
    format!(r#"{{"ietf-restconf:notification":{{"eventTime":"{TIME}",{members}}}}}"#)
}

fn netconf(children: &str) -> String {
    let namespace = "urn:ietf:params:xml:ns:netconf:notification:1.0";
    format!(
        r#"<notification xmlns="{namespace}"><eventTime>{TIME}</eventTime>{children}</notification>"#
    )
}

fn all_encodings(message: &impl Document) -> [Vec<u8>; 4] {
    let texts = [message.to_json(), message.to_xml()].map(|text| text.unwrap().into_bytes());
    let [json, xml] = texts;
    [
        json,
        xml,
        message.to_cbor().unwrap(),
        message.to_cbor_sid().unwrap(),
    ]
}

#[test]
fn an_envelope_comes_back_in_every_encoding() {
    for style in [Style::Envelope, Style::ContentsEnvelope] {
        for bytes in all_encodings(&numbered(style)) {
            let again: Message = strict(bytes).unwrap();
            assert_eq!((again.header.style, again), (style, numbered(style)));
        }
    }
}

#[test]
fn an_envelope_is_what_the_generated_structure_writes() {
    let message = numbered(Style::Envelope);
    let generated = Envelope {
        hostname: Some("pe1".parse().unwrap()),
        sequence_number: Some(9),
        notification_contents: Some(AnyData::new(message.notification.clone())),
        ..Envelope::new(TIME.parse().unwrap())
    };
    assert_eq!(all_encodings(&message), all_encodings(&generated));

    let message = numbered(Style::ContentsEnvelope);
    let current: v2026::ietf_yp_notification::Envelope =
        strict(message.to_cbor_sid().unwrap()).unwrap();
    assert_eq!(
        current.to_cbor_sid().unwrap(),
        message.to_cbor_sid().unwrap()
    );
    assert_eq!(current.sequence_number, Some(9));
}

#[test]
fn netconf_and_restconf_headers_stand_in_for_each_other() {
    let xml = netconf(
        r#"<push-update xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push"><id>7</id></push-update>"#,
    );
    for style in [Style::Netconf, Style::Restconf] {
        let message = update(style);
        assert_eq!(message.to_xml().unwrap(), xml);
        assert_eq!(message.to_json().unwrap(), restconf(UPDATE));
        let read = all_encodings(&message).map(|bytes| strict::<Message>(bytes).unwrap());
        assert!(read.iter().all(|back| *back == message));
        let styles = [
            Style::Restconf,
            Style::Netconf,
            Style::Envelope,
            Style::Envelope,
        ];
        assert_eq!(read.map(|back| back.header.style), styles);
    }
}

#[test]
fn a_header_without_a_place_for_a_value_is_refused_unless_lossy() {
    let message = numbered(Style::Netconf);
    assert!(message.to_xml().unwrap_err().reason().contains("hostname"));
    assert!(
        update(Style::Bare)
            .to_json()
            .unwrap_err()
            .reason()
            .contains("event time")
    );
    let mut out = Vec::new();
    message
        .encode(&mut out, &WriteOptions::json().lossy())
        .unwrap();
    assert_eq!(out, restconf(UPDATE).as_bytes());
}

#[test]
fn members_come_in_any_order() {
    let json = format!(
        r#"{{"ietf-yp-notification:envelope":{{"contents":{{{UPDATE}}},"sequence-number":9,"hostname":"pe1","event-time":"{TIME}"}}}}"#
    );
    assert_eq!(strict::<Message>(json).unwrap(), numbered(Style::Envelope));
}

#[test]
fn a_legacy_header_is_written_as_the_envelope_of_the_set() {
    let json = format!(
        r#"{{"x:notification":{{{UPDATE},"y:sequenceNumber":"9","sysName":"pe1","eventTime":"{TIME}"}}}}"#
    );
    assert_eq!(
        strict::<Message>(&json).unwrap_err().path(),
        "/x:notification"
    );
    let decoded = lenient::<Message>(&json);
    assert_eq!(decoded.warnings[0].kind(), NonStandardHeader);
    assert_eq!(
        decoded.value.to_json().unwrap(),
        numbered(Style::Envelope).to_json().unwrap()
    );
    let current = lenient::<MessageOf<v2026::Notification>>(&json).value;
    assert_eq!(
        current.to_json().unwrap(),
        numbered(Style::ContentsEnvelope).to_json().unwrap()
    );
}

#[test]
fn a_bare_notification_needs_a_lenient_read_and_stays_bare() {
    for json in [
        format!("{{{UPDATE}}}"),
        r#"{"acme:alarm":{"level":3}}"#.into(),
    ] {
        assert!(
            strict::<Message>(&json)
                .unwrap_err()
                .reason()
                .contains("header")
        );
        let decoded = lenient::<Message>(&json);
        assert_eq!(
            (decoded.value.header.style, kinds(&decoded)[0]),
            (Style::Bare, NonStandardHeader)
        );
        assert_eq!(decoded.value.to_json().unwrap(), json);
    }
}

#[test]
fn faults_in_a_header_are_refused_or_kept() {
    let contents = format!(r#""contents":{{{UPDATE}}}"#);
    for (member, kind) in [
        (r#""hostname":"no host!""#, WarningKind::InvalidValue),
        (r#""sequence-number":-1"#, WarningKind::InvalidValue),
        (r#""sequence-number":[1,2]"#, WarningKind::InvalidValue),
        (
            r#""event-time":"2027-01-01T00:00:00Z""#,
            WarningKind::Duplicate,
        ),
        (r#""acme:site":{"rack":4}"#, UnknownNode),
    ] {
        let json = envelope(&format!("{member},{contents}"));
        let path = format!(
            "/ietf-yp-notification:envelope/{}",
            member.split('"').nth(1).unwrap()
        );
        let refusal = strict::<Message>(&json).unwrap_err();
        assert_eq!((refusal.path(), refusal.line()), (&*path, Some(1)));
        let decoded = lenient::<Message>(&json);
        assert_eq!(
            (kinds(&decoded), decoded.warnings[0].path()),
            (vec![kind], &*path)
        );
        assert_eq!(decoded.value.to_json().unwrap(), json);
    }
}

#[test]
fn a_header_needs_a_time_and_a_notification() {
    let timeless = format!(r#"{{"ietf-restconf:notification":{{{UPDATE}}}}}"#);
    for json in [timeless, envelope(r#""hostname":"pe1""#)] {
        assert_eq!(
            strict::<Message>(&json).unwrap_err().kind(),
            ErrorKind::Missing
        );
        let decoded = lenient::<Message>(&json);
        assert_eq!(kinds(&decoded), [WarningKind::Missing]);
        assert!(decoded.value.validate().is_err());
        assert_eq!(decoded.value.to_json().unwrap(), json);
    }
    for nothing in ["{}", "", "[]", r#"{"a":1}"#, "7"] {
        assert!(
            Message::decode(nothing.as_bytes(), &ReadOptions::lenient()).is_err(),
            "{nothing}"
        );
    }
}

#[test]
fn only_the_later_envelope_takes_a_time_without_an_offset() {
    let local = |style| update(style).to_json().unwrap().replace("05Z", "05");
    assert!(strict::<Message>(local(Style::ContentsEnvelope)).is_ok());
    assert!(
        strict::<Message>(local(Style::Envelope))
            .unwrap_err()
            .reason()
            .contains("offset")
    );
}

#[test]
fn a_second_notification_is_refused_or_kept() {
    let json = restconf(&format!(
        r#"{UPDATE},"ietf-yang-push:push-change-update":{{"id":8}}"#
    ));
    assert!(strict::<Message>(&json).is_err());
    let message = lenient::<Message>(&json).value;
    assert_eq!(message.notification, update(Style::Bare).notification);
    assert_eq!(
        message.header.extra.nodes()[0].name().name(),
        "push-change-update"
    );
}

#[test]
fn an_unknown_member_is_not_taken_for_a_known_notification() {
    let decoded = lenient::<Message>(restconf(&format!(r#""acme:site":{{"rack":4}},{UPDATE}"#)));
    assert_eq!(kinds(&decoded), [UnknownNode]);
    assert_eq!(decoded.value.notification, update(Style::Bare).notification);
}

#[test]
fn paths_start_at_the_notification_in_every_header() {
    let bad = r#""ietf-yang-push:push-update":{"id":"x"}"#;
    for json in [restconf(bad), envelope(&format!(r#""contents":{{{bad}}}"#))] {
        let refusal = strict::<Message>(&json).unwrap_err();
        assert_eq!(refusal.path(), "/ietf-yang-push:push-update/id");
        assert_eq!(refusal.offset(), json.find("\"x\""));
        assert_eq!(lenient::<Message>(&json).warnings[0].path(), refusal.path());
    }
}

#[test]
fn a_notification_without_its_plain_leaf_is_unknown_and_whole() {
    let bad = r#""ietf-subscribed-notifications:subscription-resumed":{"ID":1}"#;
    for json in [restconf(bad), envelope(&format!(r#""contents":{{{bad}}}"#))] {
        let decoded = lenient::<Message>(&json);
        assert_eq!(kinds(&decoded), [WarningKind::Missing]);
        assert!(matches!(
            decoded.value.notification,
            Notification::Unknown(_)
        ));
        assert_eq!(decoded.value.to_json().unwrap(), json);
    }
}

#[test]
fn a_vendor_notification_is_typed_by_its_own_set_or_a_further_schema() {
    let flapped = r#""acme-router:ports":{"port":[{"name":"a","flapped":{"times":2}}]}"#;
    let own: MessageOf<router::Notification> = strict(restconf(flapped)).unwrap();
    assert!(matches!(&own.notification, router::Notification::Flapped(it) if it.port_name == "a"));
    for bytes in all_encodings(&own) {
        assert_eq!(
            strict::<MessageOf<router::Notification>>(&bytes).unwrap(),
            own
        );
        assert_eq!(
            strict::<Message>(&bytes).unwrap_err().kind(),
            ErrorKind::UnknownNode
        );
        let options = ReadOptions::strict().schema(&router::SCHEMA);
        let Notification::Unknown(any) = Message::decode(&bytes, &options)
            .unwrap()
            .value
            .notification
        else {
            panic!();
        };
        assert_eq!(any.get(), Some(&own.notification));
    }
}

#[test]
fn a_forgotten_namespace_is_understood() {
    let decoded = lenient::<Message>(netconf("<push-update><id>7</id></push-update>"));
    assert!(
        kinds(&decoded)
            .iter()
            .all(|kind| *kind == WarningKind::WrongPrefix)
    );
    assert_eq!(decoded.value, update(Style::Netconf));
}

#[test]
fn sequencing_in_xml_is_understood() {
    let decoded = lenient::<Message>(netconf(
        r#"<sysName xmlns="urn:x">pe1</sysName><replayComplete/>"#,
    ));
    assert_eq!(kinds(&decoded), [Renamed, UnknownNode]);
    assert_eq!(decoded.value.header.hostname.as_deref(), Some("pe1"));
}

#[test]
fn the_sids_of_the_options_win() {
    let items = ["", "/event-time", "/contents"].iter().zip(70000..).map(|(item, sid)| {
        format!(r#"{{"sid":"{sid}","namespace":"data","identifier":"/ietf-yp-notification:envelope{item}"}}"#)
    });
    let items = items.collect::<Vec<_>>().join(",");
    let file = format!(
        r#"{{"ietf-sid-file:sid-file":{{"module-name":"ietf-yp-notification","item":[{items}]}}}}"#
    );
    let sids = SidTable::from_json(file).unwrap();
    let (message, mut out) = (update(Style::ContentsEnvelope), Vec::new());
    message
        .encode(&mut out, &WriteOptions::cbor_sid().sids(sids.clone()))
        .unwrap();
    assert_eq!(out[..8], [0xa1, 0x1a, 0, 1, 0x11, 0x70, 0xa2, 1]);
    assert_eq!(
        Message::decode(&out, &ReadOptions::strict().sids(sids))
            .unwrap()
            .value,
        message
    );
}

#[test]
fn a_message_is_a_document_like_any_other() {
    let message = numbered(Style::Envelope);
    message.validate().unwrap();
    let mut bad = message.clone();
    bad.header.hostname = Some("no host!".into());
    assert!(bad.validate().is_err() && bad.to_json().is_err());

    let any = AnyData::new(message.clone());
    assert_eq!(any, AnyData::from_json(message.to_json().unwrap()).unwrap());
    assert_ne!(any, AnyData::new(update(Style::Envelope)));
    assert_eq!(any.decode::<Envelope>().unwrap().sequence_number, Some(9));

    let holder = PushUpdate {
        datastore_contents: Some(any),
        ..Default::default()
    };
    let options = ReadOptions::strict().anydata::<Message>("datastore-contents");
    for bytes in all_encodings(&holder) {
        let read = PushUpdate::decode(&bytes, &options).unwrap().value;
        assert_eq!(read.datastore_contents.unwrap().get(), Some(&message));
    }

    let json = serde_json::to_string(&message).unwrap();
    assert_eq!(json, message.to_json().unwrap());
    assert_eq!(serde_json::from_str::<Message>(&json).unwrap(), message);
}

#[test]
fn defaults_are_filled_in_under_the_header() {
    let json =
        restconf(r#""ietf-subscribed-notifications:subscription-started":{"id":1,"stream":"a"}"#);
    let (message, mut out) = (strict::<Message>(json).unwrap(), Vec::new());
    message
        .encode(
            &mut out,
            &WriteOptions::json().defaults(Defaults::ReportAll),
        )
        .unwrap();
    let out = String::from_utf8(out).unwrap();
    assert!(
        out.contains("eventTime") && out.contains(r#""dscp":0"#),
        "{out}"
    );
}

#[test]
fn no_part_of_a_message_is_one() {
    for bytes in all_encodings(&numbered(Style::Envelope)) {
        for end in 0..bytes.len() {
            assert!(Message::decode(&bytes[..end], &ReadOptions::lenient()).is_err());
        }
    }
}

#[test]
fn annotations_beside_the_notification_are_written_back() {
    const NOTE: &str = r#""@":{"other:note":"v"}"#;
    for (contents, refusal) in [
        (NOTE.into(), ErrorKind::Unwritable),
        (format!("{NOTE},{UPDATE}"), ErrorKind::UnknownAnnotation),
        (
            format!(r#"{NOTE},"other:event":{{"a":1}}"#),
            ErrorKind::UnknownAnnotation,
        ),
    ] {
        let json = envelope(&format!(r#""contents":{{{contents}}}"#));
        let message = lenient::<Message>(&json).value;
        assert_eq!(message.to_json().unwrap(), json);
        let error = message.to_cbor().unwrap_err();
        assert_eq!(error.kind(), refusal, "{error}");
        assert!(error.reason().contains("other:note"), "{error}");
    }
}
