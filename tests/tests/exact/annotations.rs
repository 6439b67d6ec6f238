//! RFC 7952.

use yang_runtime::ErrorKind::{
    Duplicate, InvalidValue, Shape, UnknownAnnotation, UnknownNode, Unwritable,
};
use yang_runtime::{Annotation, Document, WriteOptions};

use crate::lab_set::lab;
use crate::support::*;

const PREFIX: &str = r#"xmlns:p="urn:example:lab""#;

#[test]
fn each_kind_of_node_has_them_in_xml_and_json() {
    for (json, xml) in [
        (
            r#""lamp":{"@":{"lab:weight":"7"}}"#,
            r#"<lamp p:weight="7" P/>"#,
        ),
        (
            r#""outer":{"@":{"lab:note":""}}"#,
            r#"<outer p:note="" P/>"#,
        ),
        (
            r#""item":[{"@":{"lab:source":"lab-annex:tin"},"name":"a","@name":{"lab:note":"\"<\t\n"}}]"#,
            r#"<item p:source="q:tin" xmlns:q="urn:example:lab-annex?a=1&amp;b=2" P><name p:note='"&lt;&#9;&#10;'>a</name></item>"#,
        ),
        (
            r#""set":["a","b"],"@set":[null,{"lab:note":"n"}]"#,
            r#"<set>a</set><set p:note="n" P>b</set>"#,
        ),
        (
            r#""mains":[null],"@mains":{"lab:note":"n"}"#,
            r#"<mains p:note="n" P/>"#,
        ),
        (
            r#""roof":"r","@roof":{"lab:note":"n"}"#,
            r#"<roof p:note="n" P>r</roof>"#,
        ),
        (
            r#""markup":"m","@markup":{"lab:note":"n"}"#,
            r#"<markup p:note="n" P>m</markup>"#,
        ),
        (
            r#""data":{"@":{"lab:note":"n"},"lab:values":{"u8":1}}"#,
            r#"<data p:note="n" P><values><u8>1</u8></values></data>"#,
        ),
    ] {
        let from_xml = shapes(&xml.replace('P', PREFIX)).unwrap();
        assert_eq!(from_xml.to_json().unwrap(), inside("shapes", json));
        assert_eq!(shapes(json).unwrap(), from_xml);
        assert_survives(&from_xml, &[WriteOptions::xml(), WriteOptions::json()]);
    }
}

#[test]
fn those_of_anydata_are_no_part_of_its_content() {
    let data = shapes(r#""data":{ "x:a":"@" , "@":{"lab:weight":"7"}, "x:b":[] }"#).unwrap();
    assert_eq!(
        data.shapes.extra.annotations_of("data")[0]
            .value::<u64>()
            .unwrap(),
        7
    );
    let (_, content) = data.shapes.data.as_ref().unwrap().as_raw().unwrap();
    assert_eq!(
        serde_json::from_slice::<serde_json::Value>(content).unwrap(),
        serde_json::json!({"x:a": "@", "x:b": []})
    );

    let unknown = r#""data":{"x:a":1,"@":{"x:b":1}}"#;
    assert_eq!(
        shapes(unknown).unwrap().to_json().unwrap(),
        inside("shapes", unknown)
    );
}

#[test]
fn they_go_with_the_values_of_a_leaf_list() {
    let annotated =
        |values, notes| shapes(&format!(r#""set":[{values}],"@set":[{notes}]"#)).unwrap();
    let on_a = annotated(r#""a","b""#, r#"{"lab:note":"n"}"#);
    assert_eq!(on_a, annotated(r#""b","a""#, r#"null,{"lab:note":"n"}"#));
    assert_ne!(on_a, annotated(r#""b","a""#, r#"{"lab:note":"n"}"#));
}

#[test]
fn a_program_can_set_them_and_cbor_does_not_drop_them_unasked() {
    let mut data = values(r#""u8":1"#).unwrap();
    data.values
        .extra
        .annotate_member("u8", Annotation::new(&lab::MODULE, "weight", 7_u64));
    assert_eq!(data, values(r#""@u8":{"lab:weight":"7"},"u8":1"#).unwrap());
    refusal(data.to_cbor(), Unwritable, "lab:weight");
    let without = read(write(&data, &WriteOptions::cbor().lossy()).unwrap());
    assert_eq!(without.unwrap(), values(r#""u8":1"#).unwrap());
}

#[test]
fn a_program_can_remove_some_of_them() {
    let mut data = values(r#""@u8":{"lab:weight":"7","lab:note":"n"},"u8":1"#).unwrap();
    data.values
        .extra
        .retain_annotations(|annotation| annotation.name().name() == "note");
    assert_eq!(data, values(r#""@u8":{"lab:note":"n"},"u8":1"#).unwrap());
    data.values.extra.retain_annotations(|_| false);
    assert!(data.values.extra.is_empty());
}

#[test]
fn faulty_ones_are_refused() {
    for (given, kind, words) in [
        (r#""@":{"lab:weight":7}"#, InvalidValue, "@lab:weight"),
        (r#""@":{"note":"n"}"#, UnknownAnnotation, "note"),
        (r#"<lamp note="n"/>"#, UnknownAnnotation, "note"),
        (r#""@":{"lab:note":"a","lab:note":"b"}"#, Duplicate, "twice"),
        (r#""@roof":{"lab:note":"n"}"#, UnknownNode, "not there"),
        (r#""lamp":{},"@lamp":{"lab:note":"n"}"#, Shape, "inside it"),
        (r#""set":["a"],"@set":[null,null]"#, Shape, "no longer"),
    ] {
        refusal(shapes(given), kind, words);
    }
}
