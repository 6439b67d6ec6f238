//! What the releases have promised of the collector: its flags, metrics, labels and files.
//!
//! Add to these files, but do not edit or remove what is there, and never write a stored file
//! again. If one of them fails, operators' set-ups fail too: change the product.

mod flags;
#[cfg(feature = "kafka")]
mod kafka;
mod metrics;
mod stored;

use serde_json::Value;

use crate::support::{Record, records};

/// The path of a sample. `routers.pcap` gave `raw.jsonl` and `subscriptions.jsonl` without modules,
/// and `typed.jsonl` with `collector.toml`.
fn sample(name: &str) -> String {
    let package = env!("CARGO_MANIFEST_DIR");
    format!("{package}/tests/collector/compatibility/stored/mill/{name}")
}

fn text(name: &str) -> String {
    std::fs::read_to_string(sample(name)).expect(name)
}

/// Checks that the records are those of the stored file, but for the collector's version, the
/// wording of warnings, and the labels that later releases add.
#[track_caller]
fn assert_same(written: Vec<Record>, name: &str) {
    let stored = records(&text(name));
    assert_eq!(written.len(), stored.len(), "{name}");
    for (written, stored) in written.into_iter().zip(stored) {
        let promised = |mut message: Value| {
            message["data-collection-manifest"]["software-version"].take();
            let labels = message["network-operator-metadata"]["labels"]
                .as_array_mut()
                .unwrap();
            labels.retain(|label| stored.label(label["name"].as_str().unwrap()).is_some());
            for label in labels {
                if label["name"].as_str().unwrap().starts_with("warning-") {
                    label["string-value"].take();
                }
            }
            message
        };
        assert_eq!(promised(written.0), promised(stored.0.clone()), "{name}");
    }
}
