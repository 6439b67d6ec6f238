//! Every message that was captured from a router.

use yang_models::netconf::Reply;
use yang_models::{Message, MessageOf, Style, v2026};
use yang_runtime::{Document, Encoding, ReadOptions, WarningKind, WriteOptions};
use yang_test_data::test_index;

use crate::{generic, lenient, strict, vector};

type Row = std::collections::HashMap<String, String>;

fn rows(replies: bool) -> Vec<(Row, Vec<u8>)> {
    let all = test_index("vectors/routers/INDEX.tsv").into_iter();
    all.filter(|row| (row["header_style"] == "rpc-reply") == replies)
        .map(|row| (row.clone(), vector(&format!("routers/{}", row["file"]))))
        .collect()
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|present| present.to_string()).unwrap_or_default()
}

macro_rules! notifications_decode {
    ($test:ident, $notification:ty) => {
        #[test]
        #[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
        fn $test() {
            type N = $notification;
            let rows = rows(false);
            assert_eq!(rows.len(), 66);
            for (row, bytes) in rows {
                let file = &row["file"];
                let MessageOf {
                    header,
                    notification,
                } = lenient::<MessageOf<N>>(&bytes).value;
                assert_eq!(cell(header.event_time), row["event_time"], "{file}");
                assert_eq!(cell(header.hostname), row["hostname"], "{file}");
                assert_eq!(
                    cell(header.sequence_number),
                    row["sequence_number"],
                    "{file}"
                );
                let style = match &*row["header_style"] {
                    "envelope/notification-contents" => Style::Envelope,
                    "envelope/contents" => Style::ContentsEnvelope,
                    "xml-rfc5277" if row["hostname"].is_empty() => Style::Netconf,
                    "none" => Style::Bare,
                    _ => Style::Legacy,
                };
                assert_eq!(header.style, style, "{file}");
                let (kind, id) = match notification {
                    N::PushUpdate(it) => ("push-update", it.id),
                    N::PushChangeUpdate(it) => ("push-change-update", it.id),
                    N::SubscriptionStarted(it) => ("subscription-started", Some(it.id)),
                    N::SubscriptionModified(it) => ("subscription-modified", Some(it.id)),
                    N::SubscriptionTerminated(it) => ("subscription-terminated", Some(it.id)),
                    N::Unknown(_) if row["quirks"].contains("misspelt-module") => continue,
                    N::Unknown(_) if file.contains("netconf-config-change") => continue,
                    other => panic!("{file}: {other:?}"),
                };
                assert!(!row["quirks"].contains("misspelt-module"), "{file}");
                assert_eq!(kind, row["notification_kind"], "{file}");
                assert_eq!(cell(id), row["subscription_id"], "{file}");
            }
        }
    };
}

notifications_decode!(all_notifications_decode_as_base, yang_models::Notification);
notifications_decode!(all_notifications_decode_as_v2026, v2026::Notification);

/// The nodes that may come back under each other's names.
const SYNONYMS: &[&[&str]] = &[
    &["event-time", "eventTime"],
    &["hostname", "sysName"],
    &["sequence-number", "sequenceNumber"],
    &["name", "module-name"],
    &["version", "revision-label"],
    &[
        "timestamp",
        "observation-time",
        "state-changed-observation-time",
    ],
    &["message-publisher-id", "message-publisher-ids"],
];

/// The values, without the differences between one way to send a value and another.
fn meanings(bytes: &[u8]) -> Vec<(String, String)> {
    let meaning = |(name, value): (String, String)| {
        let known = SYNONYMS.iter().find(|all| all.contains(&&*name));
        let value = match (&*name, &*value) {
            ("point-in-time", "0") => "current-accounting",
            // An identity of the leaf's own module, or of the only one that has it, may be bare.
            ("encoding" | "reason" | "datastore" | "transport", _) => {
                let implied = [
                    "ietf-subscribed-notifications:",
                    "{urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications}",
                    "ietf-datastores:",
                ];
                implied
                    .iter()
                    .find_map(|start| value.strip_prefix(start))
                    .unwrap_or(&value)
            }
            _ => &value,
        };
        (known.map_or(&*name, |all| all[0]).into(), value.into())
    };
    let mut all: Vec<_> = generic::values(bytes).into_iter().map(meaning).collect();
    all.sort();
    all
}

fn assert_written_back<N: Document>() {
    for (row, bytes) in rows(false) {
        let file = &row["file"];
        let message = lenient::<MessageOf<N>>(&bytes).value;
        let mut written = Vec::new();
        let options = WriteOptions::new(Encoding::detect(&bytes));
        (message.encode(&mut written, &options)).unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(meanings(&written), meanings(&bytes), "{file}");

        let again = lenient::<MessageOf<N>>(&written).value;
        match message.header.style {
            Style::Legacy => assert!(again.header.style.is_envelope(), "{file}"),
            style => assert_eq!(again.header.style, style, "{file}"),
        }
        assert_eq!(again, message, "{file}");
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_is_written_back_with_every_value() {
    assert_written_back::<yang_models::Notification>();
    assert_written_back::<v2026::Notification>();
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_can_be_shown_in_any_encoding() {
    for (row, bytes) in rows(false) {
        let message = lenient::<Message>(&bytes).value;
        for encoding in [Encoding::Json, Encoding::Xml, Encoding::Cbor] {
            let mut written = Vec::new();
            let outcome = message.encode(&mut written, &WriteOptions::new(encoding).lossy());
            outcome.unwrap_or_else(|error| panic!("{} as {encoding}: {error}", row["file"]));
            let again = lenient::<Message>(&written).value.header;
            assert_eq!(
                again.event_time, message.header.event_time,
                "{}",
                row["file"]
            );
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_strict_read_refuses_exactly_those_that_warn() {
    let mut accepted = 0;
    for (row, bytes) in rows(false) {
        let warnings = lenient::<MessageOf<v2026::Notification>>(&bytes).warnings;
        let outcome = strict::<MessageOf<v2026::Notification>>(&bytes);
        assert_eq!(outcome.is_ok(), warnings.is_empty(), "{}", row["file"]);
        accepted += usize::from(outcome.is_ok());
    }
    assert!(accepted > 0);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn payloads_of_ietf_interfaces_are_typed() {
    let options = ReadOptions::lenient().anydata::<yang_models::Datastore>("datastore-contents");
    let mut typed = 0;
    for (row, bytes) in rows(false) {
        let text = String::from_utf8_lossy(&bytes);
        if row["notification_kind"] != "push-update" || !text.contains("ietf-interfaces") {
            continue;
        }
        let message = Message::decode(&bytes, &options).unwrap().value;
        let yang_models::Notification::PushUpdate(update) = &message.notification else {
            panic!("{}", row["file"]);
        };
        let contents = update.datastore_contents.as_ref().unwrap();
        let data = contents.get::<yang_models::Datastore>().unwrap();
        let names = generic::values(&bytes)
            .into_iter()
            .filter(|pair| pair.0 == "name");
        let (config, state) = (&data.interfaces, &data.interfaces_state);
        assert!(
            config.extra.is_empty() && state.extra.is_empty(),
            "{}",
            row["file"]
        );
        let count = config.interface.len() + state.interface.len();
        assert_eq!(count, names.count(), "{}", row["file"]);
        typed += 1;
    }
    assert_eq!(typed, 9);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn capability_replies_decode_to_typed_capabilities() {
    let rows = rows(true);
    assert_eq!(rows.len(), 4);
    for (row, bytes) in rows {
        let file = &row["file"];
        let reply = lenient::<Reply<v2026::Datastore>>(&bytes);
        // Neither set has the transports, or a vendor's own modules.
        for warning in &reply.warnings {
            let is_transport = warning.path().contains("transport-capabilities");
            assert!(
                warning.kind() == WarningKind::Renamed || is_transport,
                "{file}: {warning:?}"
            );
        }
        let written = reply.value.to_xml().unwrap();
        let count = |bytes| generic::values(bytes).len();
        assert_eq!(count(written.as_bytes()), count(&bytes), "{file}");

        let current = reply.value.content.unwrap().system_capabilities;
        let current = &current.subscription_capabilities;
        let draft = lenient::<Reply>(&bytes)
            .value
            .content
            .unwrap()
            .system_capabilities;
        let draft = &draft.subscription_capabilities;
        assert_eq!(
            draft.max_objects_per_update, current.max_nodes_per_update,
            "{file}"
        );
        let support = (
            cell(current.on_change_supported.as_ref()),
            cell(draft.on_change_supported),
        );
        let expected = match &*row["vendor"] {
            "cisco-iosxr" | "huawei-ma5800" => ("state-changes", "state"),
            _ => ("config-changes state-changes", "all"),
        };
        assert_eq!(support.0, expected.0, "{file}");
        assert_eq!(
            support.1,
            format!("notifications-for-{}-changes-supported", expected.1)
        );
        if row["quirks"].contains("cap-observation-supported") {
            assert_eq!(
                current.yang_push_observation_time_supported,
                Some(true),
                "{file}"
            );
        }
        if row["quirks"].contains("cap-notification-envelope") {
            assert_eq!(current.notification_metadata.envelope, Some(true), "{file}");
        }
    }
}

/// The whole UDP-notif messages (draft-ietf-netconf-udp-notif-22) in a capture over IPv4.
fn captured(pcap: &[u8]) -> Vec<Vec<u8>> {
    let number = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0, |sum, &byte| sum << 8 | usize::from(byte))
    };
    let link_header = if pcap[20] == 113 { 16 } else { 14 };
    let (mut rest, mut whole) = (&pcap[24..], Vec::new());
    let mut parts = std::collections::HashMap::<&[u8], Vec<u8>>::new();
    while let Some((record, after)) = rest.split_first_chunk::<16>() {
        let length = u32::from_le_bytes(*record[8..].first_chunk().unwrap());
        let (frame, after) = after.split_at(length as usize);
        rest = after;
        let ip = &frame[link_header..];
        let ip = if frame[link_header - 2] == 0x81 {
            &ip[4..]
        } else {
            ip
        };
        let udp = &ip[usize::from(ip[0] & 15) * 4..];
        let datagram = &udp[8..number(&udp[4..6])];
        if number(&datagram[2..4]) != datagram.len() {
            continue;
        }
        let (header, payload) = datagram.split_at(datagram[1].into());
        parts.entry(&header[4..12]).or_default().extend(payload);
        if header.len() == 12 || header[15] & 1 == 1 {
            whole.extend(parts.remove(&header[4..12]));
        }
    }
    whole
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_messages_in_the_packet_captures_decode_and_are_written_back() {
    for row in test_index("vectors/routers/pcap/INDEX.tsv") {
        let messages = captured(&vector(&format!("routers/pcap/{}", row["file"])));
        assert_eq!(messages.len().to_string(), row["complete_messages"]);
        for bytes in messages {
            let decoded = lenient::<MessageOf<v2026::Notification>>(&bytes);
            for warning in &decoded.warnings {
                use WarningKind::{Renamed, UnknownIdentity, WrongValueKind};
                let is_typed = matches!(warning.kind(), Renamed | UnknownIdentity | WrongValueKind);
                assert!(is_typed, "{}: {warning:?}", row["file"]);
            }
            let mut written = Vec::new();
            let options = WriteOptions::new(Encoding::detect(&bytes));
            decoded.value.encode(&mut written, &options).unwrap();
            assert_eq!(meanings(&written), meanings(&bytes));
        }
    }
}
