//! 3GPP's printed examples, and the corrected notification.

use serde_json::{Value, json};
use yang_models::moi::{self, Insert, MoiChange, NotifyMoiChanges, TypedChange};
use yang_moi_tests::{published, string_key};
use yang_runtime::{Document, ErrorKind, ReadOptions, WarningKind};
use yang_test_data::test_data;

use crate::support::tree;

const ELEMENT: &str = "/_3gpp-common-managed-element:ManagedElement=node3";

fn read(file: &str) -> Vec<u8> {
    std::fs::read(test_data(&format!("vectors/3gpp/{file}.json"))).unwrap()
}

fn printed(case: u8) -> MoiChange {
    serde_json::from_slice(&read(&format!("case-{case:02}"))).unwrap()
}

fn corrected() -> Vec<MoiChange> {
    let notification = NotifyMoiChanges::from_json(read("corrected"));
    notification.unwrap().moi_changes
}

fn value_of(change: &TypedChange) -> Option<Value> {
    Some(change.value.as_ref()?.to_json().unwrap().parse().unwrap())
}

fn element<T: Document>(mut members: Value) -> T {
    members["id"] = "node3".into();
    tree(&json!({"_3gpp-common-managed-element:ManagedElement": [members]}))
}

fn job(attributes: Value) -> published::Datastore {
    element(json!({"PerfMetricJob": [{"id": "job1", "attributes": attributes}]}))
}

fn monitor<T: Document>(threshold: Value) -> T {
    let attributes = json!({"thresholdInfoList": [threshold]});
    element(json!({"ThresholdMonitor": [{"id": "job1", "attributes": attributes}]}))
}

/// A tree before and after each item of the corrected notification.
fn states() -> [(published::Datastore, published::Datastore); 11] {
    let none = || element(json!({}));
    let created = || job(json!({"jobId": "9865", "fileReportingPeriod": 30}));
    let metrics = |names: &[&str]| job(json!({"performanceMetrics": names}));
    let three = || metrics(&["inOctets", "inPackets", "outPackets"]);
    let two = || metrics(&["inOctets", "outPackets"]);
    let limit = |direction, value| {
        monitor(json!({"idx": 1, "thresholdDirection": direction, "thresholdValue": value}))
    };
    let slack = |hysteresis| {
        monitor(json!({"idx": 1, "thresholdDirection": "UP", "hysteresis": hysteresis}))
    };
    let no_slack = || monitor(json!({"idx": 1, "thresholdDirection": "UP"}));
    [
        (none(), created()),
        (created(), none()),
        (metrics(&[]), three()),
        (three(), metrics(&[])),
        (metrics(&["errors"]), two()),
        (two(), metrics(&["inOctets", "outOctets", "outPackets"])),
        (two(), metrics(&["inOctets"])),
        (limit("DOWN", "1"), limit("UP", "4.5")),
        (no_slack(), slack("10")),
        (slack("10"), no_slack()),
        (slack("10"), slack("2.5")),
    ]
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_corrected_items_decode_strictly_and_apply() {
    let (items, options) = (corrected(), ReadOptions::strict());
    assert_eq!(items.len(), 11);
    for ((item, (mut mirror, new)), case) in items.into_iter().zip(states()).zip(1..) {
        let read = item.decode::<published::Datastore>(&options).unwrap();
        assert_eq!(read.warnings, []);
        assert_eq!(read.value.case.unwrap().number(), case);
        assert_eq!(value_of(&read.value), item.value);
        let named = read.value.point.as_ref().unwrap_or(&read.value.path);
        assert_eq!(named.to_resource().unwrap(), item.path);
        moi::apply(&mut mirror, &[item], &options).unwrap();
        assert_eq!(mirror.to_json().unwrap(), new.to_json().unwrap());
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_producer_writes_the_corrected_items() {
    let mut items = corrected();
    // The example leaves out a default, and gives a position in a leaf-list that has no order.
    items[0].value.as_mut().unwrap()["attributes"]["administrativeState"] = "UNLOCKED".into();
    items[5].path = items[5].path.replace("outPackets", "outOctets");
    items[5].insert = None;
    for (item, (old, new)) in items.into_iter().zip(states()) {
        let changes = moi::changes(&old, &new, item.notification_id).unwrap();
        assert_eq!(changes, [item]);
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn printed_cases_up_to_6_mean_what_the_corrected_ones_do() {
    use WarningKind::{WrongPrefix as Prefix, WrongShape as Shape, WrongValueKind as Number};
    for (case, expected) in [
        (1, &[Prefix, Prefix, Shape, Shape, Prefix, Number][..]),
        (2, &[Prefix, Prefix, Shape, Shape]),
        (3, &[Prefix, Prefix, Shape, Shape]),
        (4, &[Prefix, Prefix, Shape, Shape]),
        (6, &[Prefix, Prefix, Shape, Shape]),
    ] {
        let decode = |item: &MoiChange, options| item.decode::<published::Datastore>(&options);
        assert!(decode(&printed(case), ReadOptions::strict()).is_err());
        let read = decode(&printed(case), ReadOptions::lenient()).unwrap();
        let twin = &corrected()[usize::from(case) - 1];
        let twin = decode(twin, ReadOptions::strict()).unwrap();
        assert_eq!(read.value, twin.value);
        assert_eq!(read.value.insert, (case == 6).then_some(Insert::Before));
        let kinds: Vec<_> = read.warnings.iter().map(|warning| warning.kind()).collect();
        assert_eq!(kinds, expected, "{:#?}", read.warnings);
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn printed_cases_8_to_10_fail_on_their_key() {
    for case in 8..=10 {
        let read = printed(case).decode::<published::Datastore>(&ReadOptions::lenient());
        let error = read.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert!(error.reason().contains("\"idx\""), "{error}");
        assert!(error.reason().contains("thr1"), "{error}");
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn printed_cases_8_to_10_decode_where_the_key_is_a_string() {
    let entry = format!("{ELEMENT}/ThresholdMonitor=job1/attributes/thresholdInfoList=thr1");
    let plain = json!({"idx": "thr1", "thresholdDirection": "UP", "thresholdValue": "4.5"});
    let mut slack = plain.clone();
    slack["hysteresis"] = "10".into();
    let mut mirror: string_key::Datastore = monitor(json!({"idx": "thr1", "hysteresis": "1"}));
    for (case, below, value, after) in [
        (8, "", Some(plain.clone()), &plain),
        (9, "/hysteresis", Some(json!("10.0")), &slack),
        (10, "/hysteresis", None, &plain),
    ] {
        let (item, options) = (printed(case), ReadOptions::lenient());
        let read = item.decode::<string_key::Datastore>(&options).unwrap();
        assert_eq!(read.value.case.unwrap().number(), case);
        let path = read.value.path.to_resource().unwrap();
        assert_eq!(path, format!("{entry}{below}"));
        assert_eq!(value_of(&read.value), value);
        // The slash, two modules, `operation`, and in case 8 the array.
        assert_eq!(read.warnings.len(), if case == 8 { 5 } else { 4 });
        let warnings = moi::apply(&mut mirror, &[item], &options).unwrap();
        assert_eq!(warnings, read.warnings);
        assert_eq!(mirror, monitor::<string_key::Datastore>(after.clone()));
    }
}
