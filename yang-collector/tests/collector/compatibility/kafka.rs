//! Topics, keys and headers, and the raw records that a second collector reads.
//!
//! Add to this file; do not edit what is there.

use serde_json::json;

use super::{assert_same, sample, text};
use crate::kafka::Cluster;
use crate::running::Running;
use crate::support::collect;

#[test]
fn a_worker_types_stored_raw_records() {
    let cluster = Cluster::new();
    // The last is from a sender that the configuration does not allow.
    let raw = String::from_iter(text("raw.jsonl").split_inclusive('\n').take(19));
    cluster.kcat(&["-P", "-t", "yang-push-raw", "-p", "0"], &raw);
    let config = sample("collector.toml");
    let worker = Running::start(&["--from-kafka", &cluster.brokers, "--config", &config]);
    worker.wait_for("records_delivered_total", 19);
    assert_same(worker.terminate().expect_status(0).records, "typed.jsonl");
}

#[test]
fn records_keep_their_topics_keys_and_header() {
    let (capture, config) = (sample("routers.pcap"), sample("collector.toml"));
    let wheel = |id: u8| format!("pe1\n1\n/mill:mill/wheel[id='{id}']");
    let typed = |key: &str| ("m-mill-wheel".to_owned(), key.to_owned());
    for (flags, expected) in [
        (
            &[][..],
            vec![("yang-push-raw".into(), "192.0.2.1/7".into())],
        ),
        (
            &["--key", "node", "--topic", "all"],
            vec![("all".into(), "pe1".into())],
        ),
        (
            &["--key", "subscription", "--topic-prefix", "lab"],
            vec![("lab-yang-push-raw".into(), "pe1\n1".into())],
        ),
        (
            &["--config", &config],
            vec![
                typed("pe1\n1"),
                typed(&wheel(1)),
                typed(&wheel(3)),
                ("m-mill".into(), "pe1\n2".into()),
                ("yang-push".into(), "192.0.2.1".into()),
            ],
        ),
    ] {
        let cluster = Cluster::new();
        let fixed = ["--pcap", &capture, "--kafka", &cluster.brokers];
        collect(&[&fixed, flags].concat()).expect_status(0);
        let routes = cluster.routes();
        assert!(
            expected.iter().all(|route| routes.contains(route)),
            "{routes:?}"
        );
        let header = json!(["content-type", "application/yang-data+json"]);
        assert_eq!(cluster.read(&expected[0].0)[0].headers, header);
    }
}
