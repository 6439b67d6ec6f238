//! Attributes in data: their prefixes, those of no module, and RFC 6243's tag.

use serde_json::{Value, json};
use yang_dynamic::Datastore;
use yang_runtime::{Document, WriteOptions};

use crate::{element, fault, json_of, lenient, mill, read};

fn read_leniently(text: &str) -> Datastore {
    Datastore::decode(text.as_bytes(), &lenient())
        .unwrap()
        .value
}

fn lossy(data: &Datastore, options: WriteOptions) -> String {
    let mut out = Vec::new();
    data.encode(&mut out, &options.lossy()).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn each_prefix_in_the_value_of_an_attribute_stays_declared() {
    for (name, content) in [
        ("door", ""),
        ("name", "x"),
        ("shift", "1"),
        ("papers", "<a/>"),
        ("crop", "rye"),
    ] {
        // `n` and `mill` are the prefixes that the writer would choose by itself.
        let xml = format!(
            r#"<mill xmlns="urn:test:mill" xmlns:v="urn:v" xmlns:n="urn:n" xmlns:mill="urn:other" xmlns:idle="urn:idle">
               <{name} v:path="/n:a[mill:b='c']">{content}</{name}></mill>"#
        );
        let written = read_leniently(&xml).to_xml().unwrap();
        let tag = written.split('<').nth(2).unwrap();
        for part in [
            r#":path="/n:a[mill:b='c']""#,
            r#"xmlns:n="urn:n""#,
            r#"xmlns:mill="urn:other""#,
            r#"="urn:v""#,
        ] {
            assert!(tag.contains(part), "{part} in {written}");
        }
        assert!(!written.contains("urn:idle"), "{written}");
        assert_eq!(read_leniently(&written), read_leniently(&xml));
    }
}

#[test]
fn a_lossy_write_leaves_out_only_the_attributes_that_have_no_name() {
    let vendor = r#"xmlns:v="urn:vendor" v:age="1" inactive="yes""#;
    let content = format!(
        "<name {vendor} m:note='a'>x</name><speed {vendor}>2</speed><shift {vendor}>1</shift>\
         <lamp {vendor}/><hand {vendor}><id>1</id></hand><papers {vendor}/><scrap {vendor}>y</scrap>"
    );
    let data = read_leniently(&element("mill", &content));
    assert!(data.to_json().is_err());
    let written: Value = serde_json::from_str(&lossy(&data, WriteOptions::json())).unwrap();
    let expected = json!({"name": "x", "@name": {"mill:note": "a"}, "speed": 2, "shift": [1],
        "lamp": {}, "hand": [{"id": 1}], "papers": {}, "scrap": "y"});
    assert_eq!(written["mill:mill"], expected);

    let data = read_leniently(r#"{"mill:mill": {"name": "x", "@name": {"vendor:age": 1}}}"#);
    assert!(data.to_xml().is_err());
    assert_eq!(
        lossy(&data, WriteOptions::xml()),
        r#"<mill xmlns="urn:test:mill"><name>x</name></mill>"#
    );
    assert!(lossy(&data, WriteOptions::json()).contains("vendor:age"));
}

#[test]
fn the_default_tag_has_its_own_namespace_in_xml() {
    for (text, flag) in [("true", true), ("1", true), ("false", false), ("0", false)] {
        let from_xml = read(element(
            "mill",
            &format!("<speed wd:default='{text}'>25</speed>"),
        ))
        .unwrap();
        let content = json!({"speed": 25, "@speed": {"ietf-netconf-with-defaults:default": flag}});
        assert_eq!(json_of(&from_xml)["mill:mill"], content);
        let tag = format!(
            r#"<speed wd:default="{flag}" xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0">"#
        );
        let written = mill(content).to_xml().unwrap();
        assert!(written.contains(&tag), "{written}");
    }
    let expected = "invalid-value speed/@ietf-netconf-with-defaults:default";
    assert_eq!(
        fault(read(element("mill", "<speed wd:default='yes'>25</speed>"))),
        expected
    );
    let quoted = json!({"mill:mill": {"speed": 25, "@speed": {"ietf-netconf-with-defaults:default": "true"}}});
    assert_eq!(fault(read(quoted.to_string())), expected);
}
