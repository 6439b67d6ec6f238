//! Reading through serde's formats.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed};
use serde_json::{Value, json};
use yang_dynamic::{Loader, Seed};
use yang_runtime::{Document, ReadOptions, Schema, WarningKind, WriteOptions};
use yang_test_data::test_data;

use crate::arbitrary::datastore;
use crate::lab_set::{Notification, lab};
use crate::support::*;

#[track_caller]
pub fn assert_reads_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(data: &T) {
    let json = serde_json::to_string(data).unwrap();
    assert_eq!(serde_json::from_str::<T>(&json).unwrap(), *data);
    // That has the members in another order.
    let tree = serde_json::to_value(data).unwrap();
    assert_eq!(serde_json::from_value::<T>(tree).unwrap(), *data);
    let yaml = serde_norway::to_string(data).unwrap();
    assert_eq!(serde_norway::from_str::<T>(&yaml).unwrap(), *data, "{yaml}");
    let packed = rmp_serde::to_vec(data).unwrap();
    assert_eq!(rmp_serde::from_slice::<T>(&packed).unwrap(), *data);
    let mut cbor = Vec::new();
    ciborium::into_writer(data, &mut cbor).unwrap();
    assert_eq!(ciborium::from_reader::<T, _>(&*cbor).unwrap(), *data);
}

#[test]
fn each_format_reads_back_what_it_wrote() {
    assert_reads_back(&sample());
    for_all(60, datastore(), |model| {
        let data = read(model.json().to_string()).unwrap();
        assert_reads_back(&data);
        assert_reads_back::<lab::Values>(&data.values);
        data.shapes.cell.iter().for_each(assert_reads_back);
        data.values.mixed.iter().for_each(assert_reads_back);
        data.values.flags.iter().for_each(assert_reads_back);
        data.values.d18.iter().for_each(assert_reads_back);
    });
    let worn = r#"{"lab:shapes":{"item":[{"name":"a","worn":{"level":3}}]}}"#;
    assert_reads_back(&Notification::from_json(worn).unwrap());
}

#[test]
fn cbor_may_have_sids() {
    let cbor = write(&sample(), &WriteOptions::cbor_sid()).unwrap();
    assert_eq!(
        ciborium::from_reader::<Datastore, _>(&*cbor).unwrap(),
        sample()
    );
}

#[test]
fn an_inner_struct_knows_the_annotations_of_its_set() {
    let entry = r#"{"@name":{"lab:weight":"7"},"name":"a","@":{"lab:source":"lab:tin"}}"#;
    let expected = &shapes(&format!(r#""item":[{entry}]"#)).unwrap().shapes.item[0];
    assert_eq!(
        serde_json::from_str::<lab::shapes::Item>(entry).unwrap(),
        *expected
    );
    let unknown = serde_json::from_str::<lab::shapes::Item>(&entry.replace("weight", "size"));
    assert!(
        unknown
            .unwrap_err()
            .to_string()
            .contains("no known schema has the annotation")
    );
}

#[track_caller]
fn assert_same_fault<T: Document + DeserializeOwned>(json: &str) {
    let expected = T::from_json(json).unwrap_err().to_string();
    let error = serde_json::from_str::<T>(json).unwrap_err();
    assert!(
        expected.starts_with(&format!("{error} (line 1")),
        "{error}\n{expected}"
    );
}

#[test]
fn a_fault_is_the_one_that_the_json_reader_finds() {
    for json in [
        inside("values", r#""u8":256"#),
        inside("values", r#""u8":"1""#),
        inside("values", r#""u8":[1]"#),
        inside("values", r#""u8":1.5"#),
        inside("values", r#""text":"\u0000""#),
        inside("values", r#""text":null"#),
        inside("values", r#""u8":1,"lab:u8":1"#),
        inside("values", r#""nothing":{"a":[1]}"#),
        inside("shapes", r#""lamp":[]"#),
        inside("shapes", r#""set":"a""#),
        inside("shapes", r#""set":["a",1,"b"]"#),
        inside("shapes", r#""set":["a","a"]"#),
        inside("shapes", r#""item":{"name":"a"}"#),
        inside("shapes", r#""item":[{"name":"a"},7]"#),
        inside("shapes", r#""item":[{"name":"a"},{"serial":1}]"#),
        inside(
            "shapes",
            r#""item":[{"name":"a"},{"name":"a"},{"name":"b"}]"#,
        ),
        inside(
            "shapes",
            r#""item":[{"serial":-1,"peer":{},"name":"late"}]"#,
        ),
        inside("shapes", r#""mains":[null],"panels":1"#),
        inside("shapes", r#""@set":[null]"#),
        "[]".into(),
    ] {
        assert_same_fault::<Datastore>(&json);
    }
    for json in [
        r#"{}"#,
        r#"{"lab:alarm":{}}"#,
        r#"{"lab:alarm":{"severity":1},"a":1}"#,
        r#"{"a":1}"#,
    ] {
        assert_same_fault::<lab::Alarm>(json);
    }
}

#[test]
fn damaged_json_gets_the_verdict_of_the_json_reader() {
    let original = sample().to_json().unwrap();
    for_all(1500, edits(), |edits| {
        let json = edited(original.as_bytes(), &edits);
        let through_serde = serde_json::from_slice::<Datastore>(&json).ok();
        assert_eq!(
            through_serde,
            Datastore::from_json(&json).ok(),
            "{}",
            json.escape_ascii()
        );
    });
}

#[test]
fn the_options_of_a_strict_read_hold() {
    let read = |json: &Value, options| Datastore::deserialize_with(json, &options).map(drop);
    let json = json!({"lab:shapes": {"outer": {"inner": {}}, "markup": [[[["deep and long"]]]]}});
    assert!(read(&json, ReadOptions::strict()).is_ok());
    for (options, limit) in [
        (ReadOptions::strict().max_depth(5), "max_depth"),
        (ReadOptions::strict().max_size(10), "max_size"),
    ] {
        assert!(
            read(&json, options)
                .unwrap_err()
                .to_string()
                .contains(limit)
        );
    }
    let json = json!({"lab:shapes": {"outer": {"inner": {}}}});
    let error = read(&json, ReadOptions::strict().max_depth(3)).unwrap_err();
    assert!(error.to_string().contains("max_depth"));
}

#[test]
fn a_lenient_read_takes_what_people_write() {
    let text = "['lab:values']\nd18 = 0.000001\nu64 = 7\ntime = 2026-02-03T04:05:06Z\nflag = true\nother = 1";
    let format = toml::Deserializer::parse(text).unwrap();
    let mut read = Datastore::deserialize_with(format, &ReadOptions::lenient()).unwrap();
    let kept = read
        .warnings
        .iter()
        .filter(|warning| warning.kind() != WarningKind::WrongValueKind);
    assert_eq!(
        Vec::from_iter(kept.map(|warning| warning.path())),
        ["/lab:values/other"]
    );
    read.value.values.extra.clear();
    let expected = r#""d18":"0.000001","u64":"7","time":"2026-02-03T04:05:06Z","flag":[null]"#;
    assert_eq!(read.value, values(expected).unwrap());

    let format = serde_norway::Deserializer::from_str("lab:shapes: {markup: {1: a, true: .5}}");
    let read = Datastore::deserialize_with(format, &ReadOptions::lenient()).unwrap();
    assert_eq!(
        read.value,
        shapes(r#""markup":{"1":"a","true":0.5}"#).unwrap()
    );
}

/// The schema of a reported case, one of its files, and the expected data.
pub fn case(
    name: &str,
    module: &str,
    file: &str,
) -> (&'static Schema, String, yang_dynamic::Datastore) {
    let folder = test_data(&format!("cases/reports/{name}"));
    let schema = Loader::new()
        .search_path(&folder)
        .module(module)
        .load()
        .unwrap();
    let text = |file| std::fs::read_to_string(folder.join(file)).unwrap();
    let options = ReadOptions::strict().schema(schema);
    let expected = Document::decode(text("expected.json").as_bytes(), &options);
    (schema, text(file), expected.unwrap().value)
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_decimal_comes_back_from_message_pack() {
    let (schema, input, expected) = case("serde-binary", "scale", "input.json");
    let seed = Seed::<yang_dynamic::Datastore>::new(schema);
    let data = seed.deserialize(&mut serde_json::Deserializer::from_str(&input));
    let packed = rmp_serde::to_vec(&data.unwrap()).unwrap();
    let read = seed.deserialize(&mut rmp_serde::Deserializer::new(&*packed));
    assert_eq!(read.unwrap(), expected);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn numbers_in_yaml_are_read_leniently() {
    let (schema, input, expected) = case("yaml-numbers", "meter", "input.yaml");
    let read = |options: ReadOptions| {
        let format = serde_norway::Deserializer::from_str(&input);
        yang_dynamic::Datastore::deserialize_with(format, &options.schema(schema))
    };
    let lenient = read(ReadOptions::lenient()).unwrap();
    assert_eq!((lenient.value, lenient.warnings.len()), (expected, 3));
    assert!(read(ReadOptions::strict()).is_err());
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn true_in_toml_is_an_empty_leaf() {
    let (schema, input, expected) = case("toml-empty-leaf", "hatch", "input.toml");
    let (format, options) = (
        toml::Deserializer::parse(&input).unwrap(),
        ReadOptions::lenient(),
    );
    let read = yang_dynamic::Datastore::deserialize_with(format, &options.schema(schema));
    assert_eq!(read.unwrap().value, expected);
}
