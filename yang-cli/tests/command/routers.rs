//! Routers' messages, typed by their vendor's release. `--nocapture` prints the figures.

use std::fs;
use std::process::Command;

use serde_json::Value;
use yang_test_data::{test_data, test_index};

use crate::support::{Lab, json};

/// The leaves of `value`, apart from those whose path has one of the `undescribed` in it.
fn count_leaves(value: &Value, path: &str, undescribed: &[&str]) -> usize {
    match value {
        _ if undescribed.iter().any(|part| path.contains(part)) => 0,
        Value::Array(items) => items
            .iter()
            .map(|item| count_leaves(item, path, undescribed))
            .sum(),
        Value::Object(members) => {
            let members = members.iter().filter(|(name, _)| !name.starts_with('@'));
            members
                .map(|(name, member)| count_leaves(member, &format!("{path}/{name}"), undescribed))
                .sum()
        }
        _ => 1,
    }
}

/// `undescribed` are the nodes that the messages have and the release does not.
fn assert_typed(vendor: &str, release: &str, undescribed: &[&str]) {
    let lab = Lab::new();
    let mut tar = Command::new("tar");
    tar.arg("-xf")
        .arg(test_data(&format!("releases/{release}.tar.xz")));
    assert!(tar.current_dir(lab.path("")).status().unwrap().success());

    // Each run searches the whole release, so the messages in JSON go through as one file of lines.
    let (mut lines, mut files, mut sent) = (String::new(), Vec::new(), 0);
    let convert = |to: &str, bytes: &[u8]| {
        lab.pipe(
            &format!("convert -p {release} --lenient-modules --lenient --to {to} -"),
            bytes,
        )
        .output()
    };
    for row in test_index("vectors/routers/INDEX.tsv")
        .iter()
        .filter(|row| row["vendor"] == vendor)
    {
        let bytes = fs::read(test_data(&format!("vectors/routers/{}", row["file"]))).unwrap();
        let text = match &*row["encoding"] {
            "json" => {
                let line = String::from_utf8(bytes).unwrap().replace(['\n', '\r'], " ");
                lines.extend([&line, "\n"]);
                line
            }
            _ => {
                let guessed = convert("json --lossy", &bytes);
                files.push(bytes);
                guessed
            }
        };
        sent += count_leaves(&json(&text), "", undescribed);
    }
    assert_eq!(
        convert("json", lines.as_bytes()).lines().count(),
        lines.lines().count()
    );
    files.push(lines.into());
    let typed: usize = files
        .iter()
        .map(|bytes| convert("leaves", bytes).lines().count())
        .sum();
    println!("{vendor}: {typed} of {sent} leaves are typed");
    assert!(
        sent > 100 && typed <= sent && 100 * typed >= 98 * sent,
        "{typed} of {sent}"
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn of_6wind() {
    let undescribed = [
        "/vrouter-loopback:",
        "/ietf-hardware:",
        "/publisherId",
        ":security-protocol",
    ];
    assert_typed("6wind-vsr", "6wind", &undescribed);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn of_cisco() {
    let undescribed = [
        "/interface/interface-handle",
        "/target-defined-mode",
        "/sample-interval-set",
    ];
    assert_typed("cisco-iosxr", "cisco-xr", &undescribed);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn of_huawei_ma5800() {
    // The release has these statistics below `interfaces` alone.
    let moved = [
        "in-alignment-errors",
        "out-crc-errors",
        "out-oversized-pkts",
        "out-undersized-pkts",
        "in-fragment-pkts",
        "out-fragment-pkts",
        "in-jabber-pkts",
        "out-jabber-pkts",
        "traffic",
        "change-times",
    ];
    let moved = moved.map(|name| {
        format!("interfaces-state/interface/statistics/huawei-interface-statistics-mgt:{name}")
    });
    let undescribed = Vec::from_iter(moved.iter().map(String::as_str).chain(["/ietf-alarms:"]));
    assert_typed("huawei-ma5800", "huawei-ma5800", &undescribed);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn of_huawei_vrp() {
    assert_typed("huawei-vrp", "huawei-vrp", &[]);
}
