//! The terms that go with each message.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};
use yang_models::udp_notif::MediaType;

use crate::running::Running;
use crate::support::*;

fn state(name: &str, members: Value) -> String {
    envelope(
        "pe1",
        json!({format!("ietf-subscribed-notifications:subscription-{name}"): members}),
    )
}

fn filters(outcome: &Outcome) -> Vec<&str> {
    let filters = outcome
        .records
        .iter()
        .map(|record| record.terms()["xpath-filter"].as_str());
    filters.map(|filter| filter.unwrap_or("-")).collect()
}

#[test]
fn terms_hold_from_the_start_to_the_end_and_for_one_sender() {
    let modified = started(1, json!("/plant:b")).replace("-started", "-modified");
    let terminated = state(
        "terminated",
        json!({"id": 1, "reason": "no-such-subscription"}),
    );
    let mut traffic = Traffic::of([
        numbered(0),
        started(1, json!("/plant:a")),
        numbered(1),
        update(2, json!({})),
    ]);
    traffic.send("192.0.2.2:5000", MediaType::Json, numbered(2));
    // Another process of the router, and another router behind the same relay.
    traffic.publisher_id = 8;
    for message in [
        numbered(3),
        numbered(4).replace("pe1", "pe2"),
        modified,
        numbered(5),
        terminated,
        numbered(6),
    ] {
        traffic.send(ROUTER, MediaType::Json, message);
    }
    let [a, b] = ["/plant:a", "/plant:b"];
    assert_eq!(
        filters(&traffic.collect(&[])),
        ["-", a, a, "-", "-", a, "-", b, b, b, "-"]
    );
}

#[test]
fn terms_get_the_names_of_the_telemetry_message_and_unfit_ones_are_left_out() {
    let all = json!({
        "id": 1,
        "ietf-yang-push:datastore": "operational",
        "ietf-yang-push:datastore-subtree-filter": {"plant:plant": {"stream": "no term"}},
        "transport": "ietf-udp-notif-transport:udp-notif",
        "encoding": "encode-json",
        "purpose": "a \"test\"\n",
        "ietf-yang-push:on-change": {"dampening-period": "5", "sync-on-start": false},
        "ietf-yang-push-revision:module-version": [
            {"module-name": "plant", "revision": "2026-01-01", "revision-label": "1.2.3"},
            {"module-name": "other", "revision": "soon"},
            {"module-name": "no name"},
        ],
        "ietf-yang-push-revision:yang-library-content-id": "abc",
    });
    let expected = json!({
        "id": 1,
        "datastore": "ietf-datastores:operational",
        "subtree-filter": {"plant:plant": {"stream": "no term"}},
        "transport": "ietf-udp-notif-transport:udp-notif",
        "encoding": "ietf-subscribed-notifications:encode-json",
        "purpose": "a \"test\"\n",
        "on-change": {"dampening-period": 5, "sync-on-start": false},
        "module": [{"name": "other"}, {"name": "plant", "revision": "2026-01-01", "version": "1.2.3"}],
        "yang-library-content-id": "abc",
    });
    let unfit =
        json!({"id": 2, "stream": "NETCONF", "stream-xpath-filter": "/[", "transport": "pigeon"});
    let traffic = Traffic::of([state("started", all), numbered(1), state("started", unfit)]);
    for schema in [&[][..], &["-p", YANG]] {
        let records = traffic.collect(schema).records;
        assert_eq!([records[0].terms(), records[1].terms()], [&expected; 2]);
        assert_eq!(*records[2].terms(), json!({"id": 2, "stream": "NETCONF"}));
    }
}

#[test]
fn a_filter_in_xml_gets_the_names_of_its_modules() {
    let xml = r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">
      <eventTime>2026-01-01T00:00:00Z</eventTime>
      <subscription-started xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications"
          xmlns:yp="urn:ietf:params:xml:ns:yang:ietf-yang-push">
        <id>1</id>
        <yp:datastore xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores">ds:running</yp:datastore>
        <yp:datastore-xpath-filter xmlns:x="urn:plant">/x:plant</yp:datastore-xpath-filter>
        <yp:periodic><yp:period>500</yp:period></yp:periodic>
      </subscription-started></notification>"#;
    let mut traffic = Traffic::new();
    traffic.send(ROUTER, MediaType::Xml, xml);
    assert_eq!(filters(&traffic.collect(&["-p", YANG])), ["/plant:plant"]);
    assert_eq!(
        traffic.collect(&[]).records[0].terms()["periodic"]["period"],
        500
    );
}

#[test]
fn terms_survive_a_kill_and_a_line_that_was_cut() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    let arguments = ["--state", path.to_str().unwrap()];
    let mut first = Running::listening(&arguments);
    first.send([
        started(1, json!("/plant:a")),
        started(2, json!("/plant:b")),
        state("completed", json!({"id": 2})),
    ]);
    first.wait_for("records_delivered_total", 3);
    drop(first);
    fs::File::options()
        .append(true)
        .open(&path)
        .unwrap()
        .write_all(b"{\"address\":\"12")
        .unwrap();

    let mut second = Running::listening(&arguments);
    second.send([numbered(1), update(2, json!({}))]);
    assert_eq!(
        filters(&second.terminate().expect_status(0)),
        ["/plant:a", "-"]
    );
}

#[test]
fn an_edited_state_file_may_have_blank_lines_but_no_unfit_terms() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    let traffic = Traffic::of([numbered(1)]);
    let restart_with = |period: Value| {
        let terms = json!({"id": 1, "periodic": {"period": period}});
        let line = json!({"address": "192.0.2.1", "publisher-id": 7, "id": 1, "terms": terms});
        fs::write(&path, format!("\u{feff} \r\n{line}\r\n\n")).unwrap();
        collect(&["--pcap", traffic.path(), "--state", path.to_str().unwrap()])
    };
    let records = restart_with(json!(5)).expect_status(0).records;
    assert_eq!(records[0].terms()["periodic"]["period"], 5);
    restart_with(json!("n/a"))
        .expect_status(1)
        .expect_log("line 2 is not a subscription");
}

#[test]
fn a_sender_with_endless_subscriptions_loses_its_oldest_and_the_state_file_stays_small() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    let starts =
        (1..=2500).map(|id| state("started", json!({"id": id, "purpose": "x".repeat(1000)})));
    let traffic = Traffic::of(starts.chain([update(1, json!({})), update(2500, json!({}))]));
    let outcome = traffic
        .collect(&["--state", path.to_str().unwrap()])
        .expect_log("no room for the terms");
    assert_eq!(
        [2500, 2501].map(|index| outcome.records[index].terms().is_null()),
        [true, false]
    );
    assert!(fs::read_to_string(path).unwrap().lines().count() < 2000);
}
