//! What goes out for each kind of message.

use std::fs;

use serde_json::{Value, json};
use yang_dynamic::{Datastore, Loader, Notification};
use yang_models::MessageOf;
use yang_models::udp_notif::MediaType;
use yang_runtime::{Document, ReadOptions, WriteOptions};

use crate::support::*;

const XML: &str = r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">
  <eventTime>2026-01-01T00:00:00Z</eventTime>
  <push-update xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push"><id>1</id><datastore-contents>
    <plant xmlns="urn:plant"><hall><site>7</site><floor>+01</floor><fan>
      <id>1</id><turns>9</turns><load>1.50</load><kind xmlns:x="urn:plant-noise">x:silent</kind><spare/>
    </fan></hall></plant>
  </datastore-contents></push-update>
</notification>"#;

fn exact() -> Value {
    let fan = json!({"id": 1, "turns": "9", "load": "1.5", "kind": "plant-noise:silent", "spare": [null]});
    json!({"plant:plant": {"hall": [{"site": "7", "floor": 1, "fan": [fan]}]}})
}

fn cbor_with(loader: Loader, write: &WriteOptions) -> Vec<u8> {
    let loader = loader.search_path(YANG).sources(yang_modules::BASE);
    let schema = loader
        .modules(["plant", "plant-noise", "ietf-yang-push"])
        .load()
        .unwrap();
    let options = ReadOptions::strict()
        .schema(schema)
        .anydata::<Datastore>("datastore-contents");
    let (message, mut bytes) = (
        MessageOf::<Notification>::decode(XML.as_bytes(), &options),
        Vec::new(),
    );
    message.unwrap().value.encode(&mut bytes, write).unwrap();
    bytes
}

fn cbor() -> Vec<u8> {
    cbor_with(Loader::new(), &WriteOptions::cbor())
}

#[test]
fn cbor_with_sids_is_typed_with_the_sid_file() {
    let paths = [
        "",
        "/hall",
        "/hall/site",
        "/hall/floor",
        "/hall/fan",
        "/hall/fan/turns",
    ]
    .iter()
    .zip(60_001..);
    let items = paths.map(|(path, sid)| json!({"sid": sid.to_string(), "namespace": "data", "identifier": format!("/plant:plant{path}")}));
    let sids = json!({"ietf-sid-file:sid-file": {"module-name": "plant", "item": Value::from_iter(items)}});
    let file = tempfile::NamedTempFile::with_suffix(".sid").unwrap();
    fs::write(&file, sids.to_string()).unwrap();
    let sent = cbor_with(
        Loader::new().sid_file(file.path()),
        &WriteOptions::cbor_sid(),
    );
    assert!(!String::from_utf8_lossy(&sent).contains("turns"));
    let mut traffic = Traffic::new();
    traffic.send(ROUTER, MediaType::Cbor, &sent);
    let outcome = traffic.collect(&["-p", YANG, "--sid-file", file.path().to_str().unwrap()]);
    assert_eq!(outcome.verdicts(), ["valid"]);
    assert_eq!(*outcome.records[0].find("datastore-contents"), exact());
    assert_eq!(traffic.collect(&[]).records[0].original(), Some(sent));
}

#[test]
fn without_modules_a_message_goes_out_as_it_came() {
    let sent = "{\"ietf-restconf:notification\":\r\n {\"eventTime\": \"2026-01-01T01:00:00+01:00\", \"a:b\": {\"c\": 1.0e0}}}\n";
    let traffic = Traffic::of([sent]);
    let output = command(&["--pcap", traffic.path()]).output().unwrap();
    let line = String::from_utf8(output.stdout).unwrap();
    assert!(line.contains(&sent.trim().replace("\r\n", "  ")), "{line}");
    let [record] = &records(&line)[..] else {
        panic!("{line}")
    };
    let metadata = json!({
        "node-export-timestamp": "2026-01-01T01:00:00+01:00",
        "collection-timestamp": "2027-01-15T08:00:00Z",
        "notification-event": "log",
        "sequence-number": 1,
        "session-protocol": "yang-push",
        "export-address": "192.0.2.1",
        "export-port": 5000,
        "collection-address": "192.0.2.100",
        "collection-port": 10003,
    });
    assert_eq!(*record.metadata(), metadata);
    let names = [
        "verdict",
        "payload-form",
        "media-type",
        "publisher-id",
        "message-id",
        "original-base64",
    ];
    let labels = names.map(|name| record.label(name).unwrap_or("-"));
    assert_eq!(labels, ["unchecked", "as-sent", "json", "7", "100", "-"]);
}

#[test]
fn with_modules_each_encoding_becomes_the_same_exact_json() {
    let mut traffic = Traffic::of([update(1, exact()).replace("1.5", "+01.50")]);
    traffic.send(ROUTER, MediaType::Xml, XML);
    traffic.send(ROUTER, MediaType::Cbor, cbor());
    for schema in [
        &["-p", YANG][..],
        &["-p", YANG, "-m", "plant", "-m", "plant-noise"],
    ] {
        let outcome = traffic.collect(schema);
        assert_eq!(outcome.verdicts(), ["valid"; 3]);
        for record in outcome.records {
            assert_eq!(*record.find("datastore-contents"), exact());
            assert_eq!(
                (record.label("payload-form"), record.original()),
                (Some("typed"), None)
            );
        }
    }
}

#[test]
fn a_devices_list_of_modules_types_the_payload() {
    let folder = tempfile::tempdir().unwrap();
    let hello = folder.path().join("hello.xml");
    let capabilities = ["plant", "plant-noise"]
        .map(|name| format!("<capability>urn:{name}?module={name}</capability>"));
    let text = format!(
        r#"<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>{}</capabilities></hello>"#,
        capabilities.concat()
    );
    fs::write(&hello, text).unwrap();
    let mut traffic = Traffic::of([
        fan(1, json!({"id": 1, "duty": 101})),
        update(1, json!({"other:top": 1})),
    ]);
    traffic.send(ROUTER, MediaType::Xml, XML);
    let outcome = traffic.collect(&["-p", YANG, "--library", hello.to_str().unwrap()]);
    assert_eq!(outcome.verdicts(), ["invalid", "unknown-modules", "valid"]);
    assert_eq!(*outcome.records[2].find("datastore-contents"), exact());
}

#[test]
fn xml_and_cbor_without_their_modules_are_guessed_and_keep_their_bytes() {
    let (mut traffic, sent) = (Traffic::new(), [XML.into(), cbor()]);
    traffic.send(ROUTER, MediaType::Xml, &sent[0]);
    traffic.send(ROUTER, MediaType::Cbor, &sent[1]);
    for (schema, verdict) in [
        (&[][..], "unchecked"),
        (&["-m", "ietf-interfaces"], "unknown-modules"),
    ] {
        let outcome = traffic.collect(schema);
        assert_eq!(outcome.verdicts(), [verdict; 2], "{:?}", outcome.records);
        for (record, sent) in outcome.records.iter().zip(&sent) {
            assert_eq!(
                (record.label("payload-form"), record.original().as_ref()),
                (Some("guessed"), Some(sent))
            );
            assert!(!record.find("turns").is_null());
            assert_eq!(
                record.metadata()["node-export-timestamp"],
                "2026-01-01T00:00:00Z"
            );
        }
    }
}

#[test]
fn each_verdict_has_its_reason_and_nothing_is_dropped() {
    let edit = |target: &str, value: Value| {
        let patch = json!({"patch-id": "1", "edit": [{"edit-id": "1", "operation": "replace", "target": target, "value": value}]});
        envelope(
            "pe1",
            json!({"ietf-yang-push:push-change-update": {"id": 1, "datastore-changes": {"yang-patch": patch}}}),
        )
    };
    let event = |degrees: u8| envelope("pe1", json!({"plant:overheated": {"degrees": degrees}}));
    let duty = "/plant:plant/hall=a,1/fan=1/duty";
    let cases = [
        (fan(1, json!({"id": 1, "duty": 100})), "valid", ""),
        (fan(1, json!({"id": 1, "turns": 5})), "tolerated", "/turns"),
        (
            fan(1, json!({"id": 1, "turns": 5, "duty": 101})),
            "invalid",
            "/duty",
        ),
        (
            fan(1, json!({"id": 1, "colour": "red"})),
            "invalid",
            "colour",
        ),
        (
            fan(1, json!({"id": 1, "other:colour": "red"})),
            "unknown-modules",
            "other:colour",
        ),
        (
            fan(1, json!({"id": 1, "kind": "other:radial"})),
            "unknown-modules",
            "other:radial",
        ),
        (
            update(1, json!({"other:top": {"a": 1}})),
            "unknown-modules",
            "other:top",
        ),
        (edit(duty, json!({"plant:duty": 5})), "valid", ""),
        (edit(duty, json!({"plant:duty": 101})), "invalid", "101"),
        (
            edit("/other:top", json!({"other:top": {}})),
            "unknown-modules",
            "other",
        ),
        (event(60), "valid", ""),
        (event(40), "invalid", "degrees > 50"),
        (
            envelope("pe1", json!({"other:event": {"a": 1}})),
            "unknown-modules",
            "other:event",
        ),
        (r#"{"a": 1}"#.into(), "invalid", "notification"),
        (
            r#"{"ietf-yp-notification:envelope": {"#.into(),
            "unreadable",
            "ends",
        ),
        (String::new(), "unreadable", "only a header"),
    ];
    let outcome = Traffic::of(cases.iter().map(|case| &case.0)).collect(&["-p", YANG]);
    assert_eq!(outcome.records.len(), cases.len());
    for (record, (sent, verdict, reason)) in outcome.records.iter().zip(cases) {
        let warning = record.label("warning-1").unwrap_or_default();
        assert!(
            record.verdict() == verdict && warning.contains(reason),
            "{record:?}"
        );
        match verdict {
            "tolerated" => assert_eq!(
                (record.find("turns"), record.original()),
                (&json!("5"), None)
            ),
            "valid" => assert_eq!((warning, record.original()), ("", None)),
            _ => assert_eq!(record.original().unwrap(), sent.as_bytes()),
        }
        if !matches!(verdict, "tolerated") && !sent.contains("turns") {
            assert_eq!(
                *record.payload(),
                serde_json::from_str(&sent).unwrap_or(Value::Null)
            );
        }
    }
}

#[test]
fn a_later_message_of_the_same_shape_gets_the_further_modules_that_it_needs() {
    let noisy = update(
        1,
        json!({"plant:plant": {"hall": [{"site": "a", "floor": 1, "plant-noise:noise": {"decibels": 300}}]}}),
    );
    let radial = fan(1, json!({"id": 1, "kind": "plant-kinds:radial"}));
    let outcome =
        Traffic::of([numbered(1), radial.clone(), noisy]).collect(&["-p", YANG, "--threads", "1"]);
    assert_eq!(outcome.verdicts(), ["valid", "valid", "invalid"]);
    let limited = Traffic::of([numbered(1), radial, numbered(2)]).collect(&[
        "-p",
        YANG,
        "--threads",
        "1",
        "--max-schemas",
        "1",
    ]);
    assert_eq!(limited.verdicts(), ["valid", "unknown-modules", "valid"]);
}

#[test]
fn host_bits_that_the_canonical_form_clears_can_be_recovered() {
    let fan = json!({"site": "a", "floor": 1, "fan": [{"id": 1, "subnet": "192.0.2.1/24"}]});
    let contents = json!({"plant:plant": {"hall": [fan]}});
    let sent = envelope(
        "pe1",
        json!({"ietf-yang-push:push-update": {"id": 1, "datastore-contents": contents}}),
    );
    let mut traffic = Traffic::new();
    traffic.send(ROUTER, MediaType::Json, &sent);
    let outcome = traffic.collect(&["-p", YANG]);
    assert_eq!(outcome.verdicts(), ["tolerated"]);
    assert_eq!(outcome.records[0].find("subnet"), "192.0.2.0/24");
    assert_eq!(outcome.records[0].original().unwrap(), sent.as_bytes());
}

#[test]
fn a_media_type_that_is_private_or_wrong_loses_nothing() {
    let mut traffic = Traffic::new();
    traffic.send(ROUTER, MediaType::Private(12), b"\x00\xff\n");
    traffic.send(ROUTER, MediaType::Json, XML);
    let outcome = traffic.collect(&["-p", YANG]);
    assert_eq!(outcome.verdicts(), ["unreadable", "tolerated"]);
    assert_eq!(outcome.records[0].original().unwrap(), b"\x00\xff\n");
    assert_eq!(outcome.records[0].label("media-type"), Some("private-12"));
    assert_eq!(*outcome.records[1].find("datastore-contents"), exact());
}

#[test]
fn a_senders_text_breaks_no_line() {
    let text = "a\n\r\0\u{1b}[2J\u{85}\u{2028}\u{fffe}\"}}\\é";
    let deep = update(1, json!({"plant:plant": "x"}))
        .replace("\"x\"", &("[".repeat(200) + &"]".repeat(200)));
    let sent: Vec<Vec<u8>> = vec![
        update(
            1,
            json!({"plant:plant": {text: text, "hall": [{"site": text, "floor": text}]}}),
        )
        .into(),
        envelope(text, json!({text: {text: text}})).into(),
        started(1, json!(text))
            .replace("2026-01-01T00:00:00Z", "now\\\"")
            .into(),
        started(1, json!({text: {}}))
            .replace("00:00Z", "00:00")
            .into(),
        deep.into(),
        [b"\xef\xbb\xbf", numbered(1).as_bytes()].concat(),
        numbered(1)
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        numbered(1).replace("pe1", "\\ud800").into(),
        format!("{}\n{}", numbered(1), numbered(2)).into(),
        format!("[{}]", numbered(1)).into(),
        b"{\"a\xff\": 1}".into(),
        b"null".into(),
        XML.replace("<site>7", "<site>\u{1}&#10;").into(),
        b"\xa1\x63a:b\xa2\x01\xf9\x7e\x00\x41\xff\xc1\x00".into(),
    ];
    let traffic = Traffic::of(&sent);
    for schema in [&[][..], &["-p", YANG]] {
        let outcome = traffic.collect(schema);
        assert_eq!(outcome.records.len(), sent.len());
        assert_eq!(outcome.records[0].find(text), text);
        assert!(!outcome.log.contains(['\0', '\r', '\u{1b}']) && !outcome.log.contains("internal"));
        for (record, sent) in outcome.records.iter().zip(&sent) {
            assert!(
                record.payload().is_object() || record.original().as_ref() == Some(sent),
                "{record:?}"
            );
        }
    }
}

#[test]
fn many_threads_keep_the_order_and_repeated_faults_are_summed_up() {
    let messages = (0..3000).map(|number| {
        fan(
            1,
            json!({"id": 1, "duty": 101, "turns": number.to_string()}),
        )
    });
    let outcome = Traffic::of(messages)
        .collect(&["-p", YANG, "--threads", "4"])
        .expect_log("3000 invalid");
    assert_eq!(numbers(&outcome.records), Vec::from_iter(0..3000));
    assert!(
        outcome
            .records
            .iter()
            .all(|record| record.metadata()["sequence-number"] == record.number() + 1)
    );
    assert!(outcome.log.lines().count() < 15, "{}", outcome.log);
}

#[test]
fn each_sender_has_the_modules_of_its_narrowest_network() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("old")).unwrap();
    let old = fs::read_to_string(format!("{YANG}/plant.yang"))
        .unwrap()
        .replace("0..100", "0..10");
    fs::write(folder.path().join("old/plant.yang"), old).unwrap();
    let config = folder.path().join("collector.toml");
    let text = r#"
        allow = ["192.0.2.0/24", "2001:db8::/32"]
        [[senders]]
        addresses = ["192.0.2.0/25", "2001:db8::1"]
        paths = ["old"]
        modules = ["plant"]
        [[senders]]
        addresses = ["192.0.2.2"]
    "#;
    fs::write(&config, text).unwrap();
    let mut traffic = Traffic::new();
    for source in [
        "192.0.2.1:1",
        "192.0.2.2:1",
        "192.0.2.200:1",
        "[2001:db8::1]:1",
        "198.51.100.1:1",
        "203.0.113.1:1",
    ] {
        traffic.send(
            source,
            MediaType::Json,
            fan(1, json!({"id": 1, "duty": 50})),
        );
    }
    let outcome = traffic.collect(&[
        "-p",
        YANG,
        "--config",
        config.to_str().unwrap(),
        "--allow",
        "203.0.113.1",
    ]);
    assert_eq!(
        outcome.expect_log("1 not allowed").verdicts(),
        ["invalid", "unchecked", "valid", "invalid", "valid"]
    );
}
