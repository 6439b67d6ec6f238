//! What the collector reads: messages, each after `\n--- `; or a state file, a record of the raw
//! topic, or a configuration.
#![no_main]

use std::net::SocketAddr;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use yang_collector::fuzzing::{
    Batch, Collector, Config, Output, Queue, Received, Router, Senders, Subscriptions, Workers,
    raw_record,
};
use yang_fuzz::{as_file, parts};
use yang_models::telemetry::ietf_telemetry_message::Message;
use yang_models::udp_notif::{JoinOptions, Joiner, MediaType};
use yang_runtime::{Document, Encoding, ReadOptions};

/// 192.0.2.1 has modules, and the others have none.
static SENDERS: LazyLock<Senders> = LazyLock::new(|| {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let config = format!(
        "[[senders]]\naddresses = ['192.0.2.1']
         paths = ['{root}/tests/yang/exact/lab', '{root}/yang-collector/tests/collector/yang']
         [[senders]]\naddresses = ['::']"
    );
    let mut config = Config::read(&as_file(config.as_bytes(), "config")).unwrap();
    let (_, others) = config.senders.pop().unwrap();
    Senders::new(config.senders, others, 256).unwrap()
});

#[derive(Default)]
struct Records(Vec<Vec<u8>>);

impl Output for Records {
    fn write(&mut self, batch: &Batch, _: &Collector) {
        let records = batch
            .routes
            .iter()
            .map(|(range, _)| &batch.lines[range.clone()]);
        self.0.extend(records.map(Vec::from));
    }
}

/// Each message becomes one line, which is a valid telemetry message.
fn collect(messages: Vec<Received>, subscriptions: Subscriptions) -> Vec<Vec<u8>> {
    let collector = Collector {
        joiner: Mutex::new(Joiner::new(JoinOptions::default())),
        queue: Queue::new(usize::MAX / 2, usize::MAX / 2),
        totals: Default::default(),
        log: Default::default(),
        progress: None,
        is_stopping: Default::default(),
        is_giving_up: false.into(),
        failure: Default::default(),
    };
    let router = Router {
        key: None,
        topic: None,
        topic_prefix: None,
        is_second_stage: false,
    };
    let (count, mut records) = (messages.len(), Records::default());
    for message in messages {
        assert!(collector.queue.offer(message));
    }
    collector.queue.close();
    let outlet = (&mut records as &mut dyn Output, Some(&router));
    Workers::new(&collector, &SENDERS, subscriptions, outlet, 1).work();
    assert_eq!(records.0.len(), count);
    for record in &records.0 {
        assert!(!record.contains(&b'\n'));
        let read = Message::decode(record, &ReadOptions::lenient());
        read.unwrap_or_else(|error| panic!("{error} in {}", record.escape_ascii()));
    }
    records.0
}

fn received(payload: &[u8], host: u8) -> Received {
    Received {
        time: Duration::ZERO,
        source: SocketAddr::from(([192, 0, 2, host], 1)),
        destination: None,
        publisher_id: 0,
        message_id: 0,
        media_type: match Encoding::detect(payload) {
            Encoding::Json => MediaType::Json,
            Encoding::Xml => MediaType::Xml,
            _ => MediaType::Cbor,
        },
        payload: payload.into(),
        terms: None,
    }
}

fn messages(payloads: &[&[u8]]) {
    let [typed, raw] = [1, 2].map(|host| {
        let messages = payloads.iter().map(|payload| received(payload, host));
        collect(messages.collect(), Subscriptions::default())
    });
    for record in typed.iter().chain(&raw) {
        // The telemetry message's modules lack the identity of this transport.
        let warnings = Message::decode(record, &ReadOptions::lenient())
            .unwrap()
            .warnings;
        let is_known = |reason: &str| reason.contains("ietf-udp-notif-transport");
        assert!(
            warnings.iter().all(|warning| is_known(warning.reason())),
            "{warnings:?}"
        );
    }
    // A second stage gets back what was sent, but for how JSON is spelt.
    for (record, &sent) in raw.iter().zip(payloads) {
        let value = |json: &[u8]| {
            let json = json.strip_prefix(b"\xef\xbb\xbf").unwrap_or(json);
            serde_json::from_slice::<serde_json::Value>(json.trim_ascii()).ok()
        };
        let payload = raw_record::read(record).payload;
        assert!(payload == sent || Encoding::detect(sent) == Encoding::Json);
        assert_eq!(value(&payload), value(sent));
    }
}

/// The file that the collector writes when it has read one is the same after a second start.
fn state(bytes: &[u8]) {
    let path = as_file(bytes, "state");
    let lines = || {
        let text = std::fs::read_to_string(&path).unwrap();
        std::collections::BTreeSet::from_iter(text.lines().map(String::from))
    };
    if Subscriptions::kept_in(&path).is_ok() {
        let first = lines();
        let subscriptions = Subscriptions::kept_in(&path).unwrap();
        assert_eq!(lines(), first);
        let update = br#"{"ietf-yang-push:push-update":{"id":1}}"#;
        collect(vec![received(update, 1)], subscriptions);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(br#"{"address""#) {
        state(bytes);
    } else if bytes.starts_with(br#"{"ietf-telemetry-message"#) {
        collect(vec![raw_record::read(bytes)], Subscriptions::default());
    } else if bytes.starts_with(b"#") {
        let _ = Config::read(&as_file(bytes, "config"));
    } else {
        messages(&parts(bytes));
    }
});

yang_fuzz::mutate_by_syntax!();
