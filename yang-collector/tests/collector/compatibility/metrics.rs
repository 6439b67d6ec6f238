//! The names, kinds and labels of the metrics.
//!
//! Add to this file; do not edit what is there.

use crate::running::Running;
use crate::support::numbered;

const COUNTERS: &str = "datagrams datagrams_refused kernel_drops segments segments_joined \
    messages messages_dropped messages_missing records_delivered records_diverted \
    records_undelivered subscriptions_unkept";
const GAUGES: &str = "segments_pending join_memory_bytes queue_memory_bytes queue_messages \
    records_in_flight subscriptions schemas";
const REASONS: &str = "malformed duplicate unsupported-option too-large incomplete out-of-memory";
const VERDICTS: &str = "unchecked valid tolerated unknown-modules invalid unreadable";

#[test]
fn each_series_is_served() {
    let mut collector = Running::listening(&[]);
    collector.send([numbered(1)]);
    collector.wait_for("records_delivered_total", 1);
    let page = collector.get("/metrics");
    let served = |name: &str, labels: &str, kind: &str| {
        let name = format!("yang_collector_{name}");
        assert!(
            page.contains(&format!("\n# TYPE {name} {kind}\n")),
            "{name}\n{page}"
        );
        assert!(
            page.contains(&format!("\n{name}{labels} ")),
            "{name}{labels}\n{page}"
        );
    };
    let counter = |name: &str, labels: &str| served(&format!("{name}_total"), labels, "counter");

    GAUGES.split(' ').for_each(|name| served(name, "", "gauge"));
    COUNTERS.split(' ').for_each(|name| counter(name, ""));
    for reason in REASONS.split(' ') {
        counter("discards", &format!(r#"{{reason="{reason}"}}"#));
        counter("segments_discarded", &format!(r#"{{reason="{reason}"}}"#));
    }
    for verdict in VERDICTS.split(' ') {
        counter("verdicts", &format!(r#"{{verdict="{verdict}"}}"#));
    }
    for name in [
        "publisher_messages",
        "publisher_discarded",
        "publisher_missing",
    ] {
        counter(name, r#"{address="127.0.0.1",publisher_id="7"}"#);
    }
}
