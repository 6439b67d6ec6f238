//! Enters us and the serde peers in a race, after checking that all read the same data.

use serde::de::IgnoredAny;
use yang_bench::{Race, Workload, envelope_options, payload};
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::ietf_yp_notification::Envelope;
use yang_runtime::{Document, ReadOptions, SidTable, WriteOptions};

use crate::by_hand::{Message, Status, XmlEnvelope};

pub fn typed(bytes: impl AsRef<[u8]>) -> Envelope {
    Envelope::decode(bytes.as_ref(), &envelope_options())
        .expect("we read it")
        .value
}

fn written(envelope: &Envelope, options: &WriteOptions) -> Vec<u8> {
    let mut out = Vec::new();
    envelope.encode(&mut out, options).expect("we write it");
    out
}

fn add_read(
    race: &mut Race<'_>,
    name: &str,
    bytes: impl Into<Vec<u8>>,
    options: ReadOptions,
    expected: &Envelope,
) {
    let bytes = bytes.into();
    assert_eq!(
        Envelope::decode(&bytes, &options).unwrap().value,
        *expected,
        "{name}"
    );
    race.add(format!("{name}: us"), move || {
        Envelope::decode(&bytes, &options).unwrap()
    });
}

/// Every writer, ours and the peers', appends to a buffer that it keeps.
fn add_write<'a>(
    race: &mut Race<'a>,
    name: &str,
    expected: &Envelope,
    mut write: impl FnMut(&mut Vec<u8>) + 'a,
) {
    let mut out = Vec::new();
    write(&mut out);
    assert_eq!(typed(&out), *expected, "{name}");
    race.add(name, move || {
        out.clear();
        write(&mut out);
        out.len()
    });
}

pub fn enter_us<'a>(race: &mut Race<'a>, load: &'a Workload, envelope: &'a Envelope) {
    let strict = envelope_options;
    for (name, bytes, options) in [
        ("JSON", load.json.as_bytes(), WriteOptions::json()),
        ("XML", load.xml.as_bytes(), WriteOptions::xml()),
        ("CBOR", &load.cbor, WriteOptions::cbor()),
    ] {
        add_read(race, &format!("read {name}"), bytes, strict(), envelope);
        if name != "CBOR" {
            let indented = written(envelope, &options.clone().indent(2));
            add_read(
                race,
                &format!("read {name}, indented"),
                indented,
                strict(),
                envelope,
            );
        }
        add_write(race, &format!("write {name}: us"), envelope, move |out| {
            envelope.encode(out, &options).unwrap()
        });
    }

    let shuffled = shuffled(ciborium::from_reader(&*load.cbor).unwrap(), &mut 1);
    let mut bytes = Vec::new();
    ciborium::into_writer(&shuffled, &mut bytes).unwrap();
    add_read(race, "read CBOR, shuffled", bytes, strict(), envelope);
    let shuffled = self::shuffled(serde_json::from_str(&load.json).unwrap(), &mut 1);
    add_read(
        race,
        "read JSON, shuffled",
        serde_json::to_vec(&shuffled).unwrap(),
        strict(),
        envelope,
    );

    let sids = payload_sids(&load.json);
    let (with_sids, mut out) = (WriteOptions::cbor_sid().sids(sids.clone()), Vec::new());
    add_read(
        race,
        "read CBOR, SIDs",
        written(envelope, &with_sids),
        strict().sids(sids),
        envelope,
    );
    race.add("write CBOR, SIDs: us", move || {
        out.clear();
        envelope.encode(&mut out, &with_sids).unwrap();
    });

    let raw_payload = ReadOptions::strict().anydata::<PushUpdate>("notification-contents");
    add_read(
        race,
        "read JSON, payload raw",
        load.json.as_str(),
        raw_payload,
        envelope,
    );
    let options = strict();
    let message = move || yang_models::Message::decode(load.json.as_bytes(), &options).unwrap();
    assert_eq!(typed(message().value.to_json().unwrap()), *envelope);
    race.add("read JSON, as a Message: us", message);
    let options = strict();
    race.add("read and validate JSON: us", move || {
        let envelope = Envelope::decode(load.json.as_bytes(), &options)
            .unwrap()
            .value;
        payload(&envelope).validate().unwrap();
        envelope
    });
}

pub fn enter_serde<'a>(race: &mut Race<'a>, load: &'a Workload, envelope: &Envelope) {
    let (json, cbor) = (load.json.as_bytes(), &*load.cbor);
    let serde_json = move || serde_json::from_slice::<Message<Status>>(json).unwrap();
    let sonic = move || sonic_rs::from_slice::<Message<Status>>(json).unwrap();
    let ciborium = move || ciborium::from_reader::<Message<u8>, _>(cbor).unwrap();
    let quick_xml = move || {
        quick_xml::de::from_str::<XmlEnvelope>(std::str::from_utf8(load.xml.as_bytes()).unwrap())
            .unwrap()
    };
    race.add("read JSON: serde_json", serde_json);
    race.add("read JSON: sonic-rs", sonic);
    race.add("read CBOR: ciborium", ciborium);
    race.add("read XML: quick-xml", quick_xml);
    race.add("read JSON, payload raw: serde_json skipping", move || {
        serde_json::from_slice::<IgnoredAny>(json).unwrap()
    });

    // Each writes what it read, so the check of its output checks its reading too.
    let message = serde_json();
    add_write(race, "write JSON: serde_json", envelope, move |out| {
        serde_json::to_writer(out, &message).unwrap()
    });
    let message = sonic();
    add_write(race, "write JSON: sonic-rs", envelope, move |out| {
        sonic_rs::to_writer(out, &message).unwrap()
    });
    let message = ciborium();
    add_write(race, "write CBOR: ciborium", envelope, move |out| {
        ciborium::into_writer(&message, out).unwrap()
    });
    let message = quick_xml();
    add_write(race, "write XML: quick-xml", envelope, move |out| {
        quick_xml::se::to_utf8_io_writer(out, &message).unwrap();
    });
}

/// The members of each map in an order of its own.
fn shuffled(value: ciborium::Value, seed: &mut u64) -> ciborium::Value {
    use ciborium::Value::{Array, Map};
    match value {
        Array(items) => Array(items.into_iter().map(|item| shuffled(item, seed)).collect()),
        Map(members) => {
            let mut members: Vec<_> = members
                .into_iter()
                .map(|(key, member)| (key, shuffled(member, seed)))
                .collect();
            members.sort_by_cached_key(|_| {
                *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                *seed >> 32
            });
            Map(members)
        }
        other => other,
    }
}

/// No SIDs are published for the payload's modules, so this numbers what the message has.
fn payload_sids(json: &str) -> SidTable {
    fn collect(value: &serde_json::Value, path: &str, items: &mut Vec<(&'static str, String)>) {
        let mut note = |namespace, item: String| {
            if !items.contains(&(namespace, item.clone())) {
                items.push((namespace, item));
            }
        };
        if !path.is_empty() && !path.starts_with("/ietf-yp-notification:") {
            note("data", path.into());
        }
        if let Some(identity) = value
            .as_str()
            .and_then(|text| text.strip_prefix("iana-if-type:"))
        {
            note("identity", identity.into());
        }
        let parent = if path.ends_with("-contents") {
            ""
        } else {
            path
        };
        for entry in value.as_array().into_iter().flatten() {
            collect(entry, path, items);
        }
        for (name, child) in value.as_object().into_iter().flatten() {
            collect(child, &format!("{parent}/{name}"), items);
        }
    }
    let mut items = Vec::new();
    collect(&serde_json::from_str(json).unwrap(), "", &mut items);
    let item = |((namespace, identifier), sid)| serde_json::json!({"namespace": namespace, "identifier": identifier, "sid": sid});
    let items: Vec<_> = items.into_iter().zip(60_000_u32..).map(item).collect();
    SidTable::from_json(
        serde_json::json!({"module-name": "iana-if-type", "item": items}).to_string(),
    )
    .unwrap()
}
