//! Against librdkafka's mock cluster, read back with kcat.

use std::collections::BTreeSet;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};

use rdkafka::mocking::MockCluster;
use rdkafka::producer::DefaultProducerContext;
use rdkafka::types::{RDKafkaApiKey, RDKafkaRespErr};
use serde_json::{Value, json};
use yang_models::udp_notif::MediaType;

use crate::running::{Running, eventually};
use crate::support::*;

pub struct Cluster {
    mock: MockCluster<'static, DefaultProducerContext>,
    pub brokers: String,
}

pub struct Stored {
    pub key: String,
    pub headers: Value,
    pub record: Record,
}

impl Cluster {
    pub fn new() -> Self {
        let mock = MockCluster::new(1).unwrap();
        let brokers = mock.bootstrap_servers();
        assert!(brokers.starts_with("127.0.0.1:"));
        Self { mock, brokers }
    }

    pub fn kcat(&self, arguments: &[&str], input: &str) -> String {
        let mut kcat = Command::new("kcat");
        kcat.args(["-b", &self.brokers, "-m", "60"]).args(arguments);
        let mut kcat = kcat
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("kcat is installed");
        kcat.stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        let output = kcat.wait_with_output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    }

    fn topics(&self) -> BTreeSet<String> {
        let listing: Value = serde_json::from_str(&self.kcat(&["-L", "-J"], "")).unwrap();
        let topics = listing["topics"].as_array().unwrap().iter();
        topics
            .map(|topic| topic["topic"].as_str().unwrap().into())
            .collect()
    }

    /// Those of each partition are in their order.
    pub fn read(&self, topic: &str) -> Vec<Stored> {
        let lines = self.kcat(
            &[
                "-C",
                "-t",
                topic,
                "-e",
                "-q",
                "-J",
                "-X",
                "fetch.wait.max.ms=10",
            ],
            "",
        );
        let stored = lines.lines().map(|line| {
            let mut stored: Value = serde_json::from_str(line).unwrap();
            Stored {
                key: stored["key"].as_str().unwrap().into(),
                record: Record::new(stored["payload"].as_str().unwrap()),
                headers: stored["headers"].take(),
            }
        });
        stored.collect()
    }

    fn numbers(&self, topic: &str) -> Vec<u64> {
        self.read(topic)
            .iter()
            .map(|stored| stored.record.number())
            .collect()
    }

    /// The topic and key of each record, in the order of the messages.
    pub fn routes(&self) -> Vec<(String, String)> {
        let mut all = Vec::new();
        for topic in self.topics() {
            all.extend(self.read(&topic).into_iter().map(|stored| {
                (
                    stored.record.metadata()["sequence-number"].as_u64(),
                    topic.clone(),
                    stored.key,
                )
            }));
        }
        all.sort();
        all.into_iter()
            .map(|(_, topic, key)| (topic, key))
            .collect()
    }

    fn worker(&self, arguments: &[&str]) -> Running {
        let input = [
            "--from-kafka",
            &self.brokers,
            "-p",
            YANG,
            "--flush-timeout",
            "240",
        ];
        let quick = [
            "session.timeout.ms=6000",
            "heartbeat.interval.ms=500",
            "auto.commit.interval.ms=50",
        ];
        Running::start(
            &[
                &input,
                quick
                    .map(|setting| ["--from-setting", setting])
                    .as_flattened(),
                arguments,
            ]
            .concat(),
        )
    }
}

#[test]
fn raw_records_have_their_publishers_key_and_the_settings_change_them() {
    let traffic = Traffic::of([numbered(1), "{".into()]);
    for (arguments, topic, keys, content_type) in [
        (
            &[][..],
            "yang-push-raw",
            ["192.0.2.1/7"; 2],
            "application/yang-data+json",
        ),
        (
            &[
                "--topic",
                "Exact.name_1",
                "--key",
                "node",
                "--content-type",
                "a/b",
            ],
            "Exact.name_1",
            ["pe1", "192.0.2.1"],
            "a/b",
        ),
        (
            &["-p", YANG, "--topic-prefix", "lab"],
            "lab-yang-push",
            ["pe1\n1", "192.0.2.1"],
            "application/yang-data+json",
        ),
    ] {
        let cluster = Cluster::new();
        let outcome = traffic
            .collect(&[&["--kafka", &cluster.brokers], arguments].concat())
            .expect_log("2 delivered\n");
        assert!(outcome.records.is_empty());
        assert_eq!(
            cluster.routes(),
            keys.map(|key| (topic.to_owned(), key.to_owned()))
        );
        assert_eq!(
            cluster.read(topic)[0].headers,
            json!(["content-type", content_type])
        );
    }
}

#[test]
fn typed_records_have_the_key_and_topic_of_the_draft() {
    let data = json!({"plant:plant": {"clock": {"zone": "UTC"}, "hall": [
        {"site": "it's\n", "floor": 2, "fan": [{"id": 1}], "plant-noise:noise": {"decibels": 3}},
        {"site": "a", "floor": 1, "tag": ["x"], "fan": [{"id": 2, "duty": 5}, {"id": 10}]},
    ]}});
    let changes = |id: u32| {
        let edits = json!([
            {"edit-id": "1", "operation": "replace", "target": "/plant:plant/hall=a,1/fan=2/duty", "value": {"plant:duty": 6}},
            {"edit-id": "2", "operation": "delete", "target": "/plant:plant/hall=a,1/fan=10"},
            {"edit-id": "3", "operation": "create", "target": "/plant:plant/hall=b,3", "value": {"plant:hall": [{"site": "b", "floor": 3, "fan": [{"id": 4}]}]}},
        ]);
        envelope(
            "pe1",
            json!({"ietf-yang-push:push-change-update": {"id": id, "datastore-changes": {"yang-patch": {"patch-id": "1", "edit": edits}}}}),
        )
    };
    let (a, b, odd) = (
        "/plant:plant/hall[site='a'][floor='1']",
        "/plant:plant/hall[site='b'][floor='3']",
        r#"/plant:plant/hall[site="it's\n"][floor='2']"#,
    );
    let long = ["a", "b"].map(|start| format!("{start}-name-that-goes{}-on", "-on-and".repeat(14)));
    let long_path = format!("/plant:plant/{}/{}/the-end", long[0], long[1]);
    let long_topic = format!("pl-plant-{}-{}", long[0], long[1]);
    let cases = [
        (
            json!("/plant:plant/hall"),
            "pl-plant-hall",
            format!("{odd} | {a}"),
        ),
        (
            json!("/plant:plant/pl:hall[pl:site=\"a\" and floor=1]/fan[1]"),
            "pl-plant-hall-fan",
            format!("{a}/fan[id='10'] | {a}/fan[id='2']"),
        ),
        (
            json!("plant:plant/hall/tag | /plant:plant/clock"),
            "pl-plant-clock",
            format!("/plant:plant/clock | {a}/tag[.='x']"),
        ),
        (
            json!("/plant:plant/hall/plant-noise:noise"),
            "pl-plant-hall-pn-noise",
            format!("{odd}/plant-noise:noise"),
        ),
        (
            json!({"plant:plant": {"hall": [{"site": "a", "fan": [{"duty": {}}]}]}}),
            "pl-plant-hall-fan-duty",
            format!("{a}/fan[id='2']/duty"),
        ),
        (json!("//plant:fan"), "yang-push", String::new()),
        (
            json!(long_path),
            &long_topic[..long_topic[..241].rfind('-').unwrap()],
            long_path.clone(),
        ),
    ];
    let messages = cases
        .iter()
        .zip(1..)
        .flat_map(|((filter, ..), id)| [started(id, filter.clone()), update(id, data.clone())]);
    let cluster = Cluster::new();
    let traffic =
        Traffic::of(messages.chain([started(9, json!("/plant:plant/hall/fan")), changes(9)]));
    traffic.collect(&["-p", YANG, "--kafka", &cluster.brokers]);
    let routes = cluster.routes();
    assert_eq!(routes.len(), 2 * cases.len() + 2);
    for ((pair, (_, topic, paths)), id) in routes.chunks(2).zip(&cases).zip(1..) {
        let hash = pair[1]
            .0
            .strip_prefix(topic)
            .unwrap_or_else(|| panic!("{pair:?}"));
        assert_eq!(
            hash.len(),
            if *paths == long_path {
                "-12345678".len()
            } else {
                0
            },
            "{pair:?}"
        );
        assert_eq!(
            (&pair[0].0, &pair[0].1),
            (&pair[1].0, &format!("pe1\n{id}"))
        );
        assert_eq!(pair[1].1, format!("pe1\n{id}\n{paths}").trim_end());
    }
    assert_eq!(
        routes.last().unwrap().1,
        format!("pe1\n9\n{a}/fan[id='10'] | {a}/fan[id='2'] | {b}/fan[id='4']")
    );
}

#[test]
fn with_the_broker_down_for_a_while_every_message_arrives_once_and_in_order() {
    let cluster = Cluster::new();
    // The client's own queue is too small, so that ours has to hold the rest.
    let mut collector = Running::listening(&[
        "--kafka",
        &cluster.brokers,
        "-X",
        "queue.buffering.max.messages=50",
    ]);
    collector.send((0..100).map(numbered));
    collector.wait_for("records_delivered_total", 100);
    cluster.mock.broker_down(1).unwrap();
    collector.send((100..600).map(numbered));
    collector.wait_for("messages_total", 600);
    eventually(|| collector.log().contains("warning: Kafka").then_some(())).unwrap();
    assert_eq!(collector.metric("records_delivered_total"), 100);
    cluster.mock.request_errors(
        RDKafkaApiKey::Produce,
        &[RDKafkaRespErr::RD_KAFKA_RESP_ERR_NOT_ENOUGH_REPLICAS; 2],
    );
    cluster.mock.broker_up(1).unwrap();
    collector.wait_for("records_delivered_total", 600);
    collector
        .terminate()
        .expect_status(0)
        .expect_log("600 delivered\n");
    assert_eq!(cluster.numbers("yang-push-raw"), Vec::from_iter(0..600));
}

#[test]
fn what_kafka_does_not_take_goes_to_the_line_output() {
    let cluster = Cluster::new();
    let large = fan(1, json!({"id": 1, "turns": "2", "pad": "x".repeat(5000)}));
    let outcome = Traffic::of([numbered(1), large, numbered(3)]).collect(&[
        "--kafka",
        &cluster.brokers,
        "-X",
        "message.max.bytes=4000",
    ]);
    assert_eq!(
        (numbers(&outcome.records), cluster.numbers("yang-push-raw")),
        (vec![2], vec![1, 3])
    );

    cluster.mock.broker_down(1).unwrap();
    let mut collector = Running::listening(&[
        "--kafka",
        &cluster.brokers,
        "--flush-timeout",
        "0.2",
        "-X",
        "queue.buffering.max.messages=5",
    ]);
    collector.send((0..20).map(numbered));
    let mut diverted = numbers(
        &collector
            .terminate()
            .expect_status(1)
            .expect_log("0 delivered, 20 diverted")
            .records,
    );
    diverted.sort_unstable();
    assert_eq!(diverted, Vec::from_iter(0..20));
}

#[test]
fn a_worker_makes_of_raw_records_what_a_collector_with_modules_would() {
    let xml = r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2026-01-01T00:00:00Z</eventTime>
        <overheated xmlns="urn:plant"><degrees>60</degrees></overheated></notification>"#;
    let mut traffic = Traffic::of([
        started(1, json!("/plant:plant/hall")),
        numbered(1),
        fan(1, json!({"id": 300})),
        "{".into(),
        String::new(),
    ]);
    traffic.send(ROUTER, MediaType::Xml, xml);
    traffic.send(ROUTER, MediaType::Private(3), b"\xff");
    let cluster = Cluster::new();
    traffic.collect(&["--kafka", &cluster.brokers]);
    let worker = cluster.worker(&[]);
    worker.wait_for("records_delivered_total", 7);
    assert_eq!(
        worker.terminate().expect_status(0).records,
        traffic.collect(&["-p", YANG]).records
    );

    // The next worker goes on after what was committed, and has the terms although it saw no start.
    let state = tempfile::NamedTempFile::new().unwrap();
    let arguments = ["--state", state.path().to_str().unwrap()];
    traffic.collect(&arguments);
    Traffic::of([numbered(2)]).collect(&[&arguments[..], &["--kafka", &cluster.brokers]].concat());
    cluster.kcat(&["-P", "-t", "yang-push-raw"], "no telemetry message\n");
    let worker = cluster.worker(&["--kafka", &cluster.brokers]);
    worker.wait_for("records_delivered_total", 2);
    worker
        .terminate()
        .expect_status(0)
        .expect_log("2 delivered\n");
    assert_eq!(
        cluster.read("pl-plant-hall")[0].key,
        "pe1\n1\n/plant:plant/hall[site='a'][floor='1']"
    );
    assert_eq!(
        cluster.read("yang-push")[0].record.original().unwrap(),
        b"no telemetry message"
    );
}

#[test]
fn with_one_of_two_workers_killed_every_message_arrives() {
    let (cluster, unreachable) = (Cluster::new(), Cluster::new());
    unreachable.mock.broker_down(1).unwrap();
    let mut traffic = Traffic::new();
    for number in 0..400 {
        traffic.send(
            &format!("192.0.2.{}:5000", number % 40),
            MediaType::Json,
            numbered(number),
        );
    }
    traffic.collect(&["--kafka", &cluster.brokers]);

    // The first reads and types all, and delivers nothing. The second then gets half the partitions.
    let doomed = cluster.worker(&["--kafka", &unreachable.brokers, "--topic", "typed"]);
    doomed.wait_for("records_in_flight", 400);
    let survivor = cluster.worker(&["--kafka", &cluster.brokers, "--topic", "typed"]);
    survivor.wait_for("records_delivered_total", 1);
    doomed.signal("KILL");
    assert_eq!(doomed.wait().status, None);
    let all = BTreeSet::from_iter(0..400);
    survivor.wait_for("records_delivered_total", 400);
    assert!(
        eventually(|| (BTreeSet::from_iter(cluster.numbers("typed")) == all).then_some(()))
            .is_some()
    );
    survivor.terminate().expect_status(0);
    assert!(
        cluster
            .read("typed")
            .iter()
            .all(|stored| stored.record.verdict() == "valid")
    );
}

#[test]
fn the_settings_for_tls_and_sasl_reach_librdkafka() {
    let (server, mut config) = (
        TcpListener::bind("127.0.0.1:0").unwrap(),
        tempfile::NamedTempFile::new().unwrap(),
    );
    config.write_all(b"[kafka]\nsasl.mechanism = 'SCRAM-SHA-512'\nsasl.username = 'u'\n'sasl.password' = 'p'").unwrap();
    let brokers = server.local_addr().unwrap().to_string();
    let arguments = [
        "--kafka",
        &brokers,
        "--config",
        config.path().to_str().unwrap(),
        "-X",
    ];
    let collector = Running::listening(&[&arguments[..], &["security.protocol=sasl_ssl"]].concat());
    collector.address(0);
    server.set_nonblocking(true).unwrap();
    let (mut client, mut start) = (eventually(|| server.accept().ok()).unwrap().0, [0; 2]);
    client.set_nonblocking(false).unwrap();
    client.read_exact(&mut start).unwrap();
    assert_eq!(start, [0x16, 3], "a TLS handshake");

    let wrong = collect(
        &[
            &["--listen", "127.0.0.1:0"],
            &arguments[..],
            &["sasl.pasword=secret"],
        ]
        .concat(),
    );
    assert!(
        !wrong
            .expect_status(1)
            .expect_log("sasl.pasword")
            .log
            .contains("secret")
    );
}
