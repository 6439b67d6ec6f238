//! Other forms of the message with counters, and other ways to read it.

use yang_bench::{Workload, envelope_options};
use yang_models::Message;
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::ietf_yp_notification::Envelope;
use yang_runtime::{Document, ReadOptions, SidTable, WriteOptions};

use crate::contenders::{Entrants, written};
use crate::workloads::Dice;

/// Each form, and the plain task that it is compared with.
pub const ALL: [(&str, &str); 9] = [
    ("read JSON as a `Message`", "read JSON"),
    ("read JSON, payload kept raw", "read JSON"),
    ("read CBOR with SIDs", "read CBOR"),
    ("write CBOR with SIDs", "write CBOR"),
    ("read JSON, members sorted by name", "read JSON"),
    ("read JSON, members shuffled", "read JSON"),
    ("read CBOR, members shuffled", "read CBOR"),
    ("read JSON, indented", "read JSON"),
    ("read XML, indented", "read XML"),
];

pub fn enter(entrants: &mut Entrants<'_>, message: &Workload) {
    let (json, strict) = (&message.json, envelope_options);
    let typed = |bytes: &[u8]| Envelope::decode(bytes, &strict()).unwrap().value;
    let with_sids = || WriteOptions::cbor_sid().sids(payload_sids(json));
    let rewritten = |options: WriteOptions| written(&typed(json.as_bytes()), &options);
    let mut read = |task: &str, prepare: &dyn Fn() -> (Vec<u8>, ReadOptions)| {
        entrants.add(task, "generated", || {
            let (bytes, options) = prepare();
            let read = move || Envelope::decode(&bytes, &options).unwrap().value;
            assert!(read() == typed(json.as_bytes()), "{task}");
            read
        });
    };
    read("read JSON, indented", &|| {
        (rewritten(WriteOptions::json().indent(2)), strict())
    });
    read("read XML, indented", &|| {
        (rewritten(WriteOptions::xml().indent(2)), strict())
    });
    read("read CBOR with SIDs", &|| {
        (rewritten(with_sids()), strict().sids(payload_sids(json)))
    });
    read("read JSON, members sorted by name", &|| {
        let value: serde_json::Value = serde_json::from_str(json).unwrap();
        (serde_json::to_vec(&value).unwrap(), strict())
    });
    read("read JSON, members shuffled", &|| {
        let value = shuffled(serde_json::from_str(json).unwrap(), &mut Dice(1));
        (serde_json::to_vec(&value).unwrap(), strict())
    });
    read("read CBOR, members shuffled", &|| {
        let (value, mut bytes) = (ciborium::from_reader(&*message.cbor).unwrap(), Vec::new());
        ciborium::into_writer(&shuffled(value, &mut Dice(1)), &mut bytes).unwrap();
        (bytes, strict())
    });
    read("read JSON, payload kept raw", &|| {
        (
            json.clone().into(),
            ReadOptions::strict().anydata::<PushUpdate>("notification-contents"),
        )
    });
    entrants.add("read JSON as a `Message`", "generated", || {
        let (bytes, options) = (json.clone(), strict());
        let read = move || Message::decode(bytes.as_bytes(), &options).unwrap().value;
        assert!(typed(read().to_json().unwrap().as_bytes()) == typed(json.as_bytes()));
        read
    });
    entrants.add_writer(
        "write CBOR with SIDs",
        "generated",
        |_| (),
        || {
            let (envelope, options) = (typed(json.as_bytes()), with_sids());
            move |out: &mut Vec<u8>| envelope.encode(out, &options).unwrap()
        },
    );
}

/// The members of each map in an order of its own.
fn shuffled(value: ciborium::Value, dice: &mut Dice) -> ciborium::Value {
    use ciborium::Value::{Array, Map};
    match value {
        Array(items) => Array(items.into_iter().map(|item| shuffled(item, dice)).collect()),
        Map(members) => {
            let mut members: Vec<_> = members
                .into_iter()
                .map(|(key, member)| (key, shuffled(member, dice)))
                .collect();
            members.sort_by_cached_key(|_| dice.below(1 << 40));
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
