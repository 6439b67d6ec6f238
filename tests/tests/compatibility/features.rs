//! The Cargo features of each package. Add to this file; do not edit what is there.

use std::path::Path;

fn features(folder: &str) -> toml::Table {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(folder)
        .join("Cargo.toml");
    let mut manifest: toml::Table = std::fs::read_to_string(manifest).unwrap().parse().unwrap();
    manifest.remove("features").unwrap().try_into().unwrap()
}

#[test]
fn each_feature_is_there() {
    for (folder, feature) in [
        ("yang-codegen", "cli"),
        ("yang-collector", "kafka"),
        ("yang-models", "telemetry"),
        ("yang-models", "transports"),
        ("yang-models", "v2026"),
        ("yang-runtime", "jiff"),
    ] {
        assert!(features(folder).contains_key(feature), "{folder}/{feature}");
    }
    let defaults = &features("yang-runtime")["default"];
    assert!(defaults.as_array().unwrap().contains(&"jiff".into()));
}
