//! Sockets, signals, metrics, and the bounds on memory.

use std::io::{self, Read};
use std::net::{Ipv4Addr, SocketAddr, UdpSocket};
use std::process::Stdio;
use std::time::Duration;

use serde_json::json;
use yang_models::udp_notif::{MediaType, Splitter};

use crate::running::{Running, eventually};
use crate::support::*;

fn datagrams(id: u32, message: &str, size: u16) -> Vec<Vec<u8>> {
    let mut splitter = Splitter::new(7, id).max_segment_size(size);
    splitter
        .split(MediaType::Json, message.as_bytes())
        .unwrap()
        .collect()
}

fn local_socket() -> UdpSocket {
    UdpSocket::bind("127.0.0.1:0").unwrap()
}

#[test]
fn it_listens_on_both_ip_versions_and_only_to_those_that_are_allowed() {
    let Ok(ipv6) = UdpSocket::bind("[::1]:0") else {
        return eprintln!("this machine has no IPv6");
    };
    // The second is an IPv6 socket that gets IPv4 datagrams, as `[::]` does.
    let arguments = ["--listen", "[::1]:0", "--listen", "[::ffff:127.0.0.1]:0"];
    for (allowed, expected) in [
        ("::1,127.0.0.0/8", &["::1", "127.0.0.1"][..]),
        ("127.0.0.1", &["127.0.0.1"]),
    ] {
        let mut collector = Running::start(&[&arguments[..], &["--allow", allowed]].concat());
        let mapped = SocketAddr::from((Ipv4Addr::LOCALHOST, collector.address(1).port()));
        collector.send_from(
            &ipv6,
            collector.address(0),
            &datagrams(1, &numbered(1), 1400)[0],
        );
        collector.wait_for("datagrams_total", 1);
        collector.send_from(
            &local_socket(),
            mapped,
            &datagrams(1, &numbered(2), 1400)[0],
        );
        let mut records = collector.terminate().expect_status(0).records;
        records.sort_by_key(Record::number);
        assert_eq!(
            Vec::from_iter(
                records
                    .iter()
                    .map(|record| record.metadata()["export-address"].as_str().unwrap())
            ),
            expected
        );
    }
}

#[test]
fn the_metrics_show_what_is_incomplete_missing_and_malformed() {
    let mut collector = Running::listening(&["--join-timeout", "0.05"]);
    let (socket, target) = (local_socket(), collector.address(0));
    let whole = |id, text: &str| datagrams(id, text, 1400).remove(0);
    let part = datagrams(2, &numbered(2), 100).remove(0);
    for datagram in [
        whole(1, &numbered(1)),
        part,
        whole(5, "{"),
        b"<134>syslog".into(),
    ] {
        collector.send_from(&socket, target, &datagram);
    }
    let publisher = r#"{address="127.0.0.1",publisher_id="7"}"#;
    let expected = [
        ("datagrams_total".into(), 4),
        ("records_delivered_total".into(), 2),
        ("messages_missing_total".into(), 2),
        (r#"discards_total{reason="incomplete"}"#.into(), 1),
        (r#"discards_total{reason="malformed"}"#.into(), 1),
        (r#"verdicts_total{verdict="unreadable"}"#.into(), 1),
        (format!("publisher_missing_total{publisher}"), 2),
        (format!("publisher_discarded_total{publisher}"), 1),
        (format!("publisher_messages_total{publisher}"), 2),
        ("queue_messages".into(), 0),
        ("join_memory_bytes".into(), 0),
    ];
    for (name, value) in expected {
        collector.wait_for(&name, value);
        assert_eq!(collector.metric(&name), value, "{name}");
    }
    assert!(
        collector
            .get("/metrics")
            .contains("# TYPE yang_collector_queue_messages gauge\n")
    );
    assert!(collector.get("/").starts_with("HTTP/1.1 404"));
    collector
        .terminate()
        .expect_status(0)
        .expect_log("messages:  2 complete, 2 missing, 1 incomplete\n");
}

#[test]
fn receiving_goes_on_while_the_output_is_stuck_and_sigterm_flushes_the_queue() {
    let arguments = [
        "--listen",
        "127.0.0.1:0",
        "--threads",
        "1",
        "--sender-memory",
        "1M",
        "--flush-timeout",
        "240",
    ];
    let mut collector =
        Running::start_with(&arguments, |command| _ = command.stdout(Stdio::piped()));
    let padded = |number: u64| {
        fan(
            1,
            json!({"id": 1, "turns": number.to_string(), "pad": "x".repeat(1000)}),
        )
    };
    collector.send((0..3000).map(padded));
    collector.wait_for("messages_total", 3000);
    assert!(collector.metric("messages_dropped_total") > 1000);
    assert!(((1 << 19)..=(1 << 20)).contains(&collector.metric("queue_memory_bytes")));
    #[cfg(target_os = "linux")]
    {
        // One sender has not taken the room of the others.
        let other = UdpSocket::bind("127.0.0.2:0").unwrap();
        collector.send_from(
            &other,
            collector.address(0),
            &datagrams(1, &padded(9999), 1400)[0],
        );
        collector.wait_for("messages_total", 3001);
    }

    let (received, mut lines) = (collector.metric("messages_total") as usize, String::new());
    collector.signal("TERM");
    collector
        .process
        .stdout
        .take()
        .unwrap()
        .read_to_string(&mut lines)
        .unwrap();
    let arrived = numbers(&records(&lines));
    assert!(arrived.is_sorted() && (arrived.last() == Some(&9999) || !cfg!(target_os = "linux")));
    let summary = format!(
        "{received} complete, {} dropped at the full queue\n",
        received - arrived.len()
    );
    collector.wait().expect_status(0).expect_log(&summary);
}

#[test]
#[cfg(target_os = "linux")]
fn what_the_kernel_drops_is_counted_and_what_it_holds_at_sigterm_is_delivered() {
    let collector = Running::listening(&["--socket-buffer", "16K"]);
    let (socket, target) = (local_socket(), collector.address(0));
    collector.signal("STOP");
    let tasks = format!("/proc/{}/task", collector.process.id());
    let is_stopped = |task: io::Result<std::fs::DirEntry>| {
        std::fs::read_to_string(task.unwrap().path().join("status"))
            .is_ok_and(|status| status.contains("(stopped)"))
    };
    eventually(|| {
        std::fs::read_dir(&tasks)
            .unwrap()
            .all(is_stopped)
            .then_some(())
    })
    .unwrap();
    for number in 0..200 {
        socket
            .send_to(
                &datagrams(number, &numbered(number.into()), 1400)[0],
                target,
            )
            .unwrap();
    }
    collector.signal("TERM");
    collector.signal("CONT");
    let outcome = collector.wait().expect_status(0);
    let arrived = outcome.records.len();
    assert!((2..100).contains(&arrived));
    outcome.expect_log(&format!(
        "{arrived} received, {} dropped by the kernel\n",
        200 - arrived
    ));
}

#[test]
#[cfg(target_os = "linux")]
fn a_flood_of_messages_that_never_end_stays_inside_the_bound() {
    use yang_collector::capture::{CaptureWriter, Datagram};

    // 240 MB in large segments, and then many tiny ones, from 10,000 addresses.
    let mut collector = Running::start(&["--pcap", "-", "--join-memory", "8M"]);
    let mut capture =
        CaptureWriter::new(io::BufWriter::new(collector.process.stdin.take().unwrap())).unwrap();
    let mut send = |number: u32, payload: &[u8]| {
        let source = SocketAddr::from(((0x0a00_0000 + number % 10_000).to_be_bytes(), 5000));
        let datagram = Datagram {
            time: Duration::ZERO,
            source,
            destination: ROUTER.parse().unwrap(),
            payload,
        };
        capture.write(datagram).unwrap();
    };
    let text = "x".repeat(70_000);
    (0..4000).for_each(|number| send(number, &datagrams(number, &text, 60_000)[0]));
    (0..60_000).for_each(|number| send(number, &datagrams(number + 4000, &text[..9], 17)[1]));
    send(1, &datagrams(0, &numbered(1), 1400)[0]);
    let pipe = capture.into_inner().into_inner().unwrap();
    collector.wait_for("records_delivered_total", 1);
    assert!(((7 << 20)..=(8 << 20)).contains(&collector.metric("join_memory_bytes")));
    let peak_kibibytes: usize = collector.status("VmHWM").parse().unwrap();
    assert!(peak_kibibytes < 64 << 10, "{peak_kibibytes}");
    let (pending, evicted) = (
        collector.metric("segments_pending"),
        collector.metric(r#"discards_total{reason="out-of-memory"}"#),
    );
    assert_eq!(pending + evicted, 64_000);
    drop(pipe);
    collector.wait().expect_status(0).expect_log(&format!(
        "{pending} incomplete, {evicted} incomplete at the memory bound"
    ));
}

#[test]
fn a_thousand_senders_with_reordered_repeated_and_missing_segments_are_accounted_for() {
    let mut seed = 18_u64;
    let mut below = |limit: u64| {
        seed = seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) % limit
    };
    let (mut network, mut intact, mut repeats) = (Vec::new(), Vec::new(), 0);
    for number in 0..3000 {
        let source = SocketAddr::from(((0x0a00_0000 + number % 1000_u32).to_be_bytes(), 5000));
        let segments = datagrams(number / 1000, &numbered(number.into()), 80);
        let lost = below(5 * segments.len() as u64) as usize;
        intact.extend((lost >= segments.len()).then_some(u64::from(number)));
        for (_, segment) in segments
            .into_iter()
            .enumerate()
            .filter(|(index, _)| *index != lost)
        {
            let copies = 1 + u64::from(below(8) == 0);
            repeats += copies - 1;
            network.extend((0..copies).map(|_| (below(9000), source, segment.clone())));
        }
    }
    network.sort();
    let mut traffic = Traffic::new();
    for (millis, source, datagram) in &network {
        traffic.time = Duration::from_millis(*millis);
        traffic.datagram(*source, datagram);
    }
    let outcome = traffic.collect(&[]).expect_log(&format!(
        "datagrams: {} received, {repeats} duplicate\n",
        network.len()
    ));
    let mut arrived = numbers(&outcome.records);
    arrived.sort_unstable();
    assert_eq!(arrived, intact);
    outcome.expect_log(&format!(
        "{} complete, {} incomplete\n",
        intact.len(),
        3000 - intact.len()
    ));
}

#[test]
fn a_capture_goes_by_its_own_times_and_waits_where_a_socket_would_drop() {
    let mut traffic = Traffic::new();
    for (number, seconds) in [(1, 9), (2, 11)] {
        for datagram in datagrams(number, &numbered(number.into()), 200) {
            traffic.datagram(ROUTER.parse().unwrap(), &datagram);
            traffic.time += Duration::from_secs(seconds);
        }
    }
    assert_eq!(numbers(&traffic.collect(&[]).records), [1]);
    assert_eq!(
        numbers(&traffic.collect(&["--join-timeout", "12"]).records),
        [1, 2]
    );
    assert_eq!(
        Traffic::of((0..200).map(numbered))
            .collect(&["--queue-memory", "1K"])
            .records
            .len(),
        200
    );
}
