//! Messages, captures, and the telemetry messages that come of them.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value, json};
use tempfile::NamedTempFile;
use yang_collector::capture::{CaptureWriter, Datagram};
use yang_dynamic::{Loader, Structure};
use yang_models::udp_notif::{MediaType, Splitter};
use yang_runtime::{Document, ReadOptions};
use yang_test_data::test_data;

pub const YANG: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/collector/yang");
pub const ROUTER: &str = "192.0.2.1:5000";

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_yang-collector"));
    command.args(arguments);
    command
}

pub fn envelope(hostname: &str, notification: Value) -> String {
    let header = json!({"event-time": "2026-01-01T00:00:00Z", "hostname": hostname, "contents": notification});
    json!({"ietf-yp-notification:envelope": header}).to_string()
}

pub fn update(id: u32, data: Value) -> String {
    envelope(
        "pe1",
        json!({"ietf-yang-push:push-update": {"id": id, "datastore-contents": data}}),
    )
}

/// An update of the module `plant` with one fan.
pub fn fan(id: u32, leaves: Value) -> String {
    update(
        id,
        json!({"plant:plant": {"hall": [{"site": "a", "floor": 1, "fan": [leaves]}]}}),
    )
}

/// An update that [`Record::number`] tells from all others.
pub fn numbered(number: u64) -> String {
    fan(1, json!({"id": 1, "turns": number.to_string()}))
}

pub fn started(id: u32, filter: Value) -> String {
    let kind = if filter.is_string() {
        "xpath"
    } else {
        "subtree"
    };
    let terms = json!({
        "id": id,
        "ietf-yang-push:datastore": "ietf-datastores:operational",
        format!("ietf-yang-push:datastore-{kind}-filter"): filter,
        "ietf-yang-push:periodic": {"period": 500},
    });
    envelope(
        "pe1",
        json!({"ietf-subscribed-notifications:subscription-started": terms}),
    )
}

/// A capture in the making.
pub struct Traffic {
    pub file: NamedTempFile,
    writer: CaptureWriter<std::fs::File>,
    splitters: HashMap<(SocketAddr, u32), Splitter>,
    pub time: Duration,
    pub publisher_id: u32,
}

impl Traffic {
    pub fn new() -> Self {
        let file = NamedTempFile::new().unwrap();
        let writer = CaptureWriter::new(file.reopen().unwrap()).unwrap();
        Self {
            file,
            writer,
            splitters: HashMap::new(),
            time: Duration::from_secs(1_800_000_000),
            publisher_id: 7,
        }
    }

    pub fn of(messages: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut traffic = Self::new();
        messages
            .into_iter()
            .for_each(|message| traffic.send(ROUTER, MediaType::Json, message));
        traffic
    }

    pub fn datagram(&mut self, source: SocketAddr, payload: &[u8]) {
        let destination = if source.is_ipv4() {
            "192.0.2.100:10003"
        } else {
            "[2001:db8::100]:10003"
        };
        let datagram = Datagram {
            time: self.time,
            source,
            destination: destination.parse().unwrap(),
            payload,
        };
        self.writer.write(datagram).unwrap();
    }

    pub fn send(&mut self, source: &str, media_type: MediaType, payload: impl AsRef<[u8]>) {
        let (source, id) = (source.parse().unwrap(), self.publisher_id);
        let splitter = self
            .splitters
            .entry((source, id))
            .or_insert_with(|| Splitter::new(id, 100));
        for datagram in splitter.split(media_type, payload.as_ref()).unwrap() {
            self.datagram(source, &datagram);
        }
    }

    pub fn path(&self) -> &str {
        self.file.path().to_str().unwrap()
    }

    pub fn collect(&self, arguments: &[&str]) -> Outcome {
        collect(&[&["--pcap", self.path()], arguments].concat()).expect_status(0)
    }
}

pub struct Outcome {
    pub status: Option<i32>,
    pub records: Vec<Record>,
    pub log: String,
}

pub fn collect(arguments: &[&str]) -> Outcome {
    let output = command(arguments).output().unwrap();
    Outcome {
        status: output.status.code(),
        records: records(&String::from_utf8(output.stdout).unwrap()),
        log: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Outcome {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.log);
        self
    }

    #[track_caller]
    pub fn expect_log(self, text: &str) -> Self {
        assert!(self.log.contains(text), "no {text:?} in:\n{}", self.log);
        self
    }

    pub fn verdicts(&self) -> Vec<&str> {
        self.records.iter().map(Record::verdict).collect()
    }
}

/// The content of a telemetry message.
#[derive(Debug, PartialEq)]
pub struct Record(pub Value);

pub fn records(lines: &str) -> Vec<Record> {
    assert!(lines.is_empty() || lines.ends_with('\n'));
    lines.split_terminator('\n').map(Record::new).collect()
}

/// The published modules if the reference data is there, and else our statement of them.
static TELEMETRY: LazyLock<ReadOptions> = LazyLock::new(|| {
    let loader = match cfg!(test_data) {
        true => Loader::new()
            .search_path(test_data("yang/broker"))
            .search_path(test_data("yang/current")),
        false => Loader::new()
            .sources(yang_modules::TELEMETRY)
            .sources(yang_modules::TRANSPORTS),
    };
    let schema = loader
        .modules(yang_modules::TELEMETRY_MODULES)
        .module("ietf-udp-notif-transport")
        .load()
        .unwrap();
    ReadOptions::strict()
        .schema(schema)
        .schema(&yang_models::push::TRANSPORTS)
});

impl Record {
    /// Fails unless it is one line, and valid.
    pub fn new(line: &str) -> Self {
        assert!(
            !line.contains(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']),
            "{line}"
        );
        let valid =
            Structure::decode(line.as_bytes(), &TELEMETRY).and_then(|read| read.value.validate());
        valid.unwrap_or_else(|error| panic!("{error}\n{line}"));
        Self(serde_json::from_str::<Value>(line).unwrap()["ietf-telemetry-message:message"].take())
    }

    pub fn metadata(&self) -> &Value {
        &self.0["telemetry-message-metadata"]
    }

    pub fn terms(&self) -> &Value {
        &self.metadata()["ietf-yang-push-telemetry-message:yang-push-subscription"]
    }

    pub fn label(&self, name: &str) -> Option<&str> {
        let mut labels = self.0["network-operator-metadata"]["labels"]
            .as_array()?
            .iter();
        let label = labels.find(|label| label["name"] == name)?;
        label["string-value"]
            .as_str()
            .or(label["number-value"].as_str())
    }

    pub fn verdict(&self) -> &str {
        self.label("verdict").unwrap()
    }

    pub fn original(&self) -> Option<Vec<u8>> {
        Some(
            BASE64_STANDARD
                .decode(self.label("original-base64")?)
                .unwrap(),
        )
    }

    pub fn payload(&self) -> &Value {
        &self.0["payload"]
    }

    /// The first member of this name, at any depth of the payload.
    pub fn find(&self, name: &str) -> &Value {
        fn find<'v>(value: &'v Value, name: &str) -> Option<&'v Value> {
            match value {
                Value::Object(members) => members
                    .get(name)
                    .or_else(|| members.values().find_map(|inner| find(inner, name))),
                Value::Array(items) => items.iter().find_map(|inner| find(inner, name)),
                _ => None,
            }
        }
        find(self.payload(), name).unwrap_or(&Value::Null)
    }

    pub fn number(&self) -> u64 {
        self.find("turns").as_str().unwrap().parse().unwrap()
    }
}

pub fn numbers(records: &[Record]) -> Vec<u64> {
    records.iter().map(Record::number).collect()
}
