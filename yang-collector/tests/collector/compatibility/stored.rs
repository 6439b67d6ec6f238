//! Files that a release wrote or read, and the values that they stand for.
//!
//! Add to this file; do not edit what is there.

use serde_json::{Value, json};
use yang_models::telemetry::ietf_telemetry_message::Message;
use yang_models::udp_notif::MediaType;
use yang_runtime::{Document, ReadOptions};

use super::{assert_same, sample, text};
use crate::support::{Record, Traffic, collect, update};

/// Reads each line into the types of `yang-models`, and gives what those hold.
fn open(name: &str) -> Vec<Record> {
    let read = |line: &str| {
        let message = Message::decode(line.as_bytes(), &ReadOptions::strict())
            .expect(line)
            .value;
        // The types write each identity with its module, which the collector leaves out here.
        let json = message.to_json().unwrap();
        let record =
            Record::new(&json.replace(":\"ietf-telemetry-message:yang-push", ":\"yang-push"));
        assert_eq!(record, Record::new(line));
        record
    };
    text(name).lines().map(read).collect()
}

fn periodic_terms() -> Value {
    json!({
        "id": 1,
        "datastore": "ietf-datastores:operational",
        "xpath-filter": "/mill:mill/wheel",
        "encoding": "ietf-subscribed-notifications:encode-json",
        "periodic": {"period": 500},
    })
}

#[test]
fn a_typed_record_opens_with_all_its_values() {
    let expected = json!({
        "telemetry-message-metadata": {
            "node-export-timestamp": "2026-01-01T00:00:00Z",
            "collection-timestamp": "2026-01-01T00:00:03.002Z",
            "notification-event": "log",
            "sequence-number": 3,
            "session-protocol": "yang-push",
            "export-address": "192.0.2.1",
            "export-port": 5000,
            "collection-address": "192.0.2.100",
            "collection-port": 10003,
            "ietf-yang-push-telemetry-message:yang-push-subscription": periodic_terms(),
        },
        "data-collection-manifest": {"name": "yang-collector", "software-version": "0.1.0"},
        "network-operator-metadata": {"labels": [
            {"name": "verdict", "string-value": "valid"},
            {"name": "payload-form", "string-value": "typed"},
            {"name": "media-type", "string-value": "xml"},
            {"name": "publisher-id", "number-value": "7"},
            {"name": "message-id", "number-value": "3"},
        ]},
        "payload": {"ietf-restconf:notification": {
            "eventTime": "2026-01-01T00:00:00Z",
            "ietf-yang-push:push-update": {
                "id": 1,
                "datastore-contents": {"mill:mill": {"wheel": [{"id": 2, "turns": "20"}]}},
            },
        }},
    });
    assert_eq!(open("typed.jsonl")[2].0, expected);
}

#[test]
fn records_of_each_verdict_and_encoding_open() {
    let (raw, typed) = (open("raw.jsonl"), open("typed.jsonl"));
    let wheel = |leaves: Value| json!({"mill:mill": {"wheel": [leaves]}});
    let first = json!({"mill:mill": {
        "wheel": [{"id": 1, "turns": u64::MAX.to_string(), "grain": "rye"}],
        "mill-race:depth": 3,
    }});
    let guessed = json!({"urn:example:mill:mill": {"wheel": {"id": "2", "turns": "20"}}});
    for (record, labels, contents) in [
        (&raw[1], "unchecked as-sent json", first.clone()),
        (&raw[2], "unchecked guessed xml", guessed),
        (
            &raw[3],
            "unchecked guessed cbor",
            wheel(json!({"id": 3, "turns": 30})),
        ),
        (
            &raw[4],
            "unchecked guessed cbor",
            json!({"62000": {"1": [{"1": 4, "2": 40}]}}),
        ),
        (&typed[1], "valid typed json", first),
        (
            &typed[3],
            "valid typed cbor",
            wheel(json!({"id": 3, "turns": "30"})),
        ),
        (
            &typed[4],
            "valid typed cbor",
            wheel(json!({"id": 4, "turns": "40"})),
        ),
        (
            &typed[5],
            "tolerated typed json 1",
            wheel(json!({"id": 5, "turns": "50"})),
        ),
        (
            &typed[6],
            "invalid typed json 1",
            wheel(json!({"id": 6, "load": 140})),
        ),
        (
            &typed[9],
            "unknown-modules typed json 1",
            json!({"barn:barn": {"bales": 9}}),
        ),
    ] {
        let found =
            ["verdict", "payload-form", "media-type", "warnings"].map(|name| record.label(name));
        assert_eq!(
            Vec::from_iter(found.into_iter().flatten()).join(" "),
            labels
        );
        assert_eq!(*record.find("datastore-contents"), contents);
    }

    let unreadable: [(_, &[u8]); 4] = [
        ("json", b"{\"ietf-yp"),
        ("xml", b"<notification"),
        ("cbor", b"\xa1"),
        ("private-3", b"\xff\0"),
    ];
    for (record, (media_type, bytes)) in raw[10..].iter().zip(unreadable) {
        assert_eq!(
            (record.verdict(), record.label("media-type")),
            ("unreadable", Some(media_type))
        );
        assert_eq!(
            (record.payload(), record.original()),
            (&Value::Null, Some(bytes.into()))
        );
    }
}

/// Each key of the configuration file, but those for Kafka, decides at least one of the records.
#[test]
fn the_capture_and_the_configuration_give_the_records_that_they_gave() {
    let (capture, config) = (sample("routers.pcap"), sample("collector.toml"));
    assert_same(
        collect(&["--pcap", &capture]).expect_status(0).records,
        "raw.jsonl",
    );
    let typed = collect(&["--pcap", &capture, "--config", &config]);
    assert_same(typed.expect_status(0).records, "typed.jsonl");
}

#[test]
fn the_state_file_gives_the_terms_of_the_subscriptions_that_have_not_ended() {
    // The collector writes the file anew.
    let folder = tempfile::tempdir().unwrap();
    let state = folder.path().join("state");
    std::fs::write(&state, text("subscriptions.jsonl")).unwrap();

    let mut traffic = Traffic::of([1, 3].map(|id| update(id, json!({}))));
    traffic.send("[2001:db8::1]:5000", MediaType::Json, update(2, json!({})));
    let records = traffic
        .collect(&["--state", state.to_str().unwrap()])
        .records;
    let on_change = json!({
        "id": 2,
        "datastore": "ietf-datastores:running",
        "subtree-filter": {"mill:mill": {}},
        "on-change": {"dampening-period": 5},
    });
    assert_eq!(
        Vec::from_iter(records.iter().map(Record::terms)),
        [&periodic_terms(), &Value::Null, &on_change]
    );
}
