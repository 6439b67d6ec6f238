//! A loaded schema reads and writes any data as generated types do, damaged data too.

use std::sync::LazyLock;

use serde_json::json;
use yang_dynamic::Loader;
use yang_runtime::{Document, ErrorKind, NodeValue, Path, ReadOptions, Schema};
use yang_test_data::parity::{difference, outcome, outline};

use crate::arbitrary::datastore;
use crate::lab_set;
use crate::support::*;

pub static LAB: LazyLock<&Schema> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/yang/exact/lab");
    let loader = Loader::new()
        .search_path(folder)
        .sources(yang_modules::BASE);
    loader
        .modules(["lab", "lab-annex"])
        .sid_file(format!("{folder}/lab.sid"))
        .load()
        .unwrap()
});

pub fn assert_same(bytes: &[u8]) {
    for options in [ReadOptions::strict(), ReadOptions::lenient()] {
        let generated = outcome::<Datastore>(bytes, &options, &[]);
        let loaded = outcome::<yang_dynamic::Datastore>(bytes, &options, &[*LAB]);
        if let Some(difference) = difference(&generated, &loaded) {
            panic!("{}: {difference}", bytes.escape_ascii());
        }
    }
}

#[test]
fn the_nodes_are_the_same() {
    assert_eq!(difference(&outline(&lab_set::SCHEMA), &outline(*LAB)), None);
}

#[test]
fn arbitrary_data_gives_the_same() {
    for_all(40, datastore(), |model| {
        let data = read(model.json().to_string()).unwrap();
        for form in encodings() {
            assert_same(&write(&data, &form).unwrap());
        }
    });
}

#[test]
fn damaged_data_gives_the_same() {
    for form in encodings() {
        let original = write(&sample(), &form).unwrap();
        for_all(150, edits(), |edits| {
            assert_same(&edited(&original, &edits))
        });
    }
}

#[test]
fn a_subtree_converts_to_and_from_its_generated_type() {
    let strict = ReadOptions::strict();
    let loaded = yang_dynamic::Datastore::decode(SAMPLE.as_bytes(), &strict.clone().schema(*LAB));
    let (loaded, generated) = (loaded.unwrap().value, sample());
    let at: Path = "/lab:shapes".parse().unwrap();

    let shapes = loaded.get_at(&at).unwrap().unwrap();
    let typed: lab_set::lab::Shapes = shapes.decode(&strict).unwrap().value;
    assert_eq!(typed, *generated.shapes);
    let whole = loaded.get_at(&Path::root()).unwrap().unwrap();
    assert_eq!(whole.decode::<Datastore>(&strict).unwrap().value, generated);

    let mut rebuilt = loaded.clone();
    rebuilt.remove_at(&at).unwrap();
    assert_ne!(rebuilt, loaded);
    rebuilt.set_at(&at, NodeValue::node(typed)).unwrap();
    assert_eq!(rebuilt, loaded);

    refusal(
        shapes.decode::<lab_set::lab::Values>(&strict),
        ErrorKind::UnknownNode,
        "there is no node",
    );
    refusal(
        NodeValue::leaf(1_u8).decode::<Datastore>(&strict),
        ErrorKind::Shape,
        "a leaf",
    );
}

#[test]
fn serde_writes_the_same() {
    let loaded =
        yang_dynamic::Datastore::decode(SAMPLE.as_bytes(), &ReadOptions::strict().schema(*LAB));
    assert_eq!(json!(loaded.unwrap().value), json!(sample()));
}
