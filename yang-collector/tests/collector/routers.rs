//! The captures of real routers give the counts of their index, whichever way they come.

use std::collections::HashMap;
use std::fs::File;
use std::net::UdpSocket;
use std::process::Command;

use serde_json::Value;
use yang_collector::capture::Capture;
use yang_test_data::{test_data, test_index};

use crate::running::Running;
use crate::support::{Outcome, YANG, collect};

fn data_leaves(value: &Value, is_data: bool) -> usize {
    match value {
        Value::Object(members) => {
            let inner = |(name, value): (&String, _)| {
                data_leaves(value, is_data || name.ends_with("datastore-contents"))
            };
            members.iter().map(inner).sum()
        }
        Value::Array(items) => items.iter().map(|item| data_leaves(item, is_data)).sum(),
        _ => is_data.into(),
    }
}

/// Each sender of the capture gets a port of its own.
fn over_loopback(path: &str, schema: &[&str]) -> Outcome {
    let mut collector = Running::listening(&[schema, &["--flush-timeout", "240"]].concat());
    let (target, mut sockets) = (collector.address(0), HashMap::new());
    let mut capture = Capture::new(File::open(path).unwrap()).unwrap();
    while let Some(datagram) = capture.next_datagram().unwrap() {
        let socket = sockets
            .entry(datagram.source)
            .or_insert_with(|| UdpSocket::bind("127.0.0.1:0").unwrap());
        collector.send_from(socket, target, datagram.payload);
    }
    collector.terminate()
}

fn assert_counts(release: &str) {
    let folder = tempfile::tempdir().unwrap();
    if !release.is_empty() {
        let mut tar = Command::new("tar");
        tar.arg("-xf")
            .arg(test_data(&format!("releases/{release}.tar.xz")));
        assert!(tar.current_dir(&folder).status().unwrap().success());
    }
    let modules = if release.is_empty() {
        YANG
    } else {
        folder.path().to_str().unwrap()
    };
    let mut rows = test_index("captures/INDEX.tsv");
    rows.retain(|row| row["release"] == release);
    assert!(!rows.is_empty());
    for row in rows {
        let path = test_data(&format!("captures/{}", row["file"]));
        let path = path.to_str().unwrap();
        let expected = ["messages", "not_json", "data_leaves"]
            .map(|column| row[column].parse::<usize>().unwrap());
        for (schema, form) in [
            (&[][..], "as-sent"),
            (&["-p", modules, "--lenient-modules"], "typed"),
        ] {
            for outcome in [
                collect(&[&["--pcap", path], schema].concat()),
                over_loopback(path, schema),
            ] {
                let Outcome { records, log, .. } = outcome.expect_status(0);
                let (unreadable, read): (Vec<_>, Vec<_>) = records
                    .iter()
                    .partition(|record| record.verdict() == "unreadable");
                let leaves = read
                    .iter()
                    .map(|record| data_leaves(record.payload(), false))
                    .sum();
                assert_eq!(
                    [records.len(), unreadable.len(), leaves],
                    expected,
                    "{path} {form}\n{log}"
                );
                assert!(unreadable.iter().all(|record| record.original().is_some()));
                assert!(
                    read.iter()
                        .all(|record| record.label("payload-form") == Some(form)),
                    "{path}\n{log}"
                );
                // Nothing is lost in these, so no habit of counting may look like a loss.
                assert!(
                    log.contains(&format!("messages:  {} complete\n", records.len())),
                    "{path}\n{log}"
                );
                let lacking = read
                    .iter()
                    .filter(|record| record.verdict() == "unknown-modules");
                assert!(
                    release.is_empty() || lacking.count() * 10 <= read.len(),
                    "{path}\n{log}"
                );
            }
        }
    }
}

macro_rules! releases {
    ($($test:ident: $release:literal,)+) => {
        $(
            #[test]
            #[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
            fn $test() {
                assert_counts($release);
            }
        )+

        #[test]
        #[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
        fn no_capture_is_left_out() {
            assert!(test_index("captures/INDEX.tsv").iter().all(|row| [$($release),+].contains(&&*row["release"])));
        }
    };
}

releases! {
    of_6wind: "6wind",
    of_cisco: "cisco-xr",
    of_huawei_ma5800: "huawei-ma5800",
    of_huawei_vrp: "huawei-vrp",
    without_a_release: "",
}
