//! Writing through serde's formats.

use serde::Serialize;
use serde_json::{Value, json};
use yang_dynamic::Loader;
use yang_runtime::{Document, Extra, Module, ReadOptions, Yang};

use crate::arbitrary::datastore;
use crate::deserializing::assert_reads_back;
use crate::support::*;

/// MessagePack has each length before its members, so a wrong one spoils what follows.
#[track_caller]
fn assert_writes_its_json(data: &(impl Document + Serialize)) {
    let (json, mut packed) = (data.to_json().unwrap(), Vec::new());
    // Raw content keeps its white space in `json`. This tree keeps the order of members.
    let in_order: ciborium::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        serde_json::to_string(data).unwrap(),
        serde_json::to_string(&in_order).unwrap()
    );
    data.serialize(&mut rmp_serde::Serializer::new(&mut packed).with_human_readable())
        .unwrap();
    assert_eq!(
        rmp_serde::from_slice::<Value>(&packed).unwrap(),
        serde_json::from_str::<Value>(&json).unwrap()
    );
}

#[track_caller]
fn assert_writes_as_its_codecs(data: &(impl Document + Serialize)) {
    assert_writes_its_json(data);
    let mut cbor = Vec::new();
    ciborium::into_writer(data, &mut cbor).unwrap();
    assert_eq!(cbor, data.to_cbor().unwrap());
}

#[test]
fn the_shape_is_that_of_the_json_and_cbor_writers() {
    assert_writes_as_its_codecs(&sample());
    for_all(60, datastore(), |model| {
        assert_writes_as_its_codecs(&read(model.json().to_string()).unwrap())
    });
}

#[test]
fn a_container_or_list_that_became_empty_is_not_counted() {
    let mut data =
        read(r#"{"lab:values":{"u8":1},"lab:shapes":{"item":[{"name":"a"}],"set":["a"]}}"#)
            .unwrap();
    data.values.u8 = None;
    data.shapes.item.clear();
    assert_eq!(
        serde_json::to_value(&data).unwrap(),
        json!({"lab:shapes": {"set": ["a"]}})
    );
    assert_writes_as_its_codecs(&data);
}

#[test]
fn annotations_come_back_from_every_format() {
    for content in [
        r#""lamp":{"@":{"lab:weight":"7"}}"#,
        r#""outer":{"@":{"lab:note":""}}"#,
        r#""item":[{"@":{"lab:source":"lab-annex:tin"},"name":"a","@name":{"lab:note":"\"<\t\n"}}]"#,
        r#""set":["a","b"],"@set":[null,{"lab:note":"n"}]"#,
        r#""mains":[null],"@mains":{"lab:note":"n"}"#,
        r#""roof":"r","@roof":{"lab:note":"n"}"#,
        r#""markup":"m","@markup":{"lab:note":"n"}"#,
        r#""data":{"@":{"lab:note":"n"},"lab:values":{"u8":1}}"#,
    ] {
        let data = shapes(content).unwrap();
        assert_writes_its_json(&data);
        assert_reads_back(&data);
        data.shapes.item.iter().for_each(assert_reads_back);
    }
}

#[test]
fn what_a_lenient_read_kept_is_written_and_counted() {
    let json = r#"{"lab:values":{"u8":300,"u16":1,"odd":[1.5,{"a":null}]},"lab:shapes":{"item":[{"no":"key"}]}}"#;
    let data = Datastore::decode(json.as_bytes(), &ReadOptions::lenient())
        .unwrap()
        .value;
    assert_eq!(
        serde_json::to_value(&data).unwrap(),
        serde_json::from_str::<Value>(json).unwrap()
    );
    assert_writes_its_json(&data);
}

#[test]
fn our_error_has_its_path_and_the_formats_error_stays_its_own() {
    let mut data = shapes(r#""set":["a"]"#).unwrap();
    let full = serde_json::to_writer(&mut [0; 20][..], &data).unwrap_err();
    assert_eq!(full.io_error_kind(), Some(std::io::ErrorKind::WriteZero));
    data.shapes.set.push("\0".into());
    let ours = data.to_json().unwrap_err();
    assert_eq!(ours.path(), "/lab:shapes/set");
    assert_eq!(
        serde_json::to_string(&data).unwrap_err().to_string(),
        ours.to_string()
    );
}

#[test]
fn toml_takes_all_but_a_leaf_of_type_empty() {
    let data = values(r#""u8":1,"u64":"18446744073709551615""#).unwrap();
    assert_eq!(
        toml::from_str::<Datastore>(&toml::to_string(&data).unwrap()).unwrap(),
        data
    );
    assert!(toml::to_string(&shapes(r#""mains":[null]"#).unwrap()).is_err());
}

static WIDE: Module = Module::new("wide", "urn:wide");

macro_rules! wide {
    ($($field:ident $name:literal)*) => {
        #[derive(Clone, Yang)]
        #[yang(module = WIDE, container = "wide")]
        struct Wide {
            $(#[yang(leaf = $name)] $field: Option<u8>,)*
            #[yang(leaf = "last", mandatory)]
            last: Option<u8>,
            extra: Extra,
        }
        const LEAVES: &str = concat!($("leaf ", $name, " { type uint8; }",)*);
    };
}

wide! {
    f0 "f0" f1 "f1" f2 "f2" f3 "f3" f4 "f4" f5 "f5" f6 "f6" f7 "f7" f8 "f8" f9 "f9" f10 "f10"
    f11 "f11" f12 "f12" f13 "f13" f14 "f14" f15 "f15" f16 "f16" f17 "f17" f18 "f18" f19 "f19" f20 "f20" f21 "f21"
    f22 "f22" f23 "f23" f24 "f24" f25 "f25" f26 "f26" f27 "f27" f28 "f28" f29 "f29" f30 "f30" f31 "f31" f32 "f32"
    f33 "f33" f34 "f34" f35 "f35" f36 "f36" f37 "f37" f38 "f38" f39 "f39" f40 "f40" f41 "f41" f42 "f42" f43 "f43"
    f44 "f44" f45 "f45" f46 "f46" f47 "f47" f48 "f48" f49 "f49" f50 "f50" f51 "f51" f52 "f52" f53 "f53" f54 "f54"
    f55 "f55" f56 "f56" f57 "f57" f58 "f58" f59 "f59" f60 "f60" f61 "f61" f62 "f62" f63 "f63" f64 "f64" f65 "f65"
}

/// A struct has a bit for each of its first 64 fields, to say which are set.
#[test]
fn members_past_the_sixty_fourth_are_written_and_validated() {
    let module = format!(
        "module wide {{ namespace urn:wide; prefix w; container wide {{ {LEAVES} leaf last {{ type uint8; mandatory true; }} }} }}"
    );
    let schema = Loader::new()
        .sources([("wide.yang", module)])
        .module("wide")
        .load()
        .unwrap();
    for (members, is_valid) in [
        (r#""f0":0,"f63":3,"f64":4,"last":9"#, true),
        (r#""f65":5"#, false),
    ] {
        let json = format!(r#"{{"wide:wide":{{{members}}}}}"#);
        let generated = Wide::from_json(&json).unwrap();
        let loaded =
            yang_dynamic::Datastore::decode(json.as_bytes(), &ReadOptions::strict().schema(schema))
                .unwrap()
                .value;
        assert_eq!(
            [generated.to_json().unwrap(), loaded.to_json().unwrap()],
            [&*json; 2]
        );
        assert_eq!(
            [generated.validate().is_ok(), loaded.validate().is_ok()],
            [is_valid; 2]
        );
        assert_writes_as_its_codecs(&generated);
        assert_writes_as_its_codecs(&loaded);
    }
}
