//! The forms in which an edit comes, and what is refused on reading.

use serde_json::json;
use yang_dynamic::Datastore;
use yang_runtime::{AnyData, ConfigEdit, Document, ErrorKind, WarningKind};

use crate::{edit, edited, element, fault, lenient, mill, outcome, schema, strict};

#[test]
fn each_fault_has_its_tag_and_path() {
    for (content, expected) in [
        ("<speed>99</speed>", "invalid-value speed"),
        ("<speed nc:operation='replace'/>", "invalid-value speed"),
        ("<shift nc:operation='delete'/>", "invalid-value shift"),
        (
            "<hand><wage>x</wage><id>1</id></hand>",
            "invalid-value hand[id='1']/wage",
        ),
        (
            "<hand nc:operation='delete'><id/></hand>",
            "invalid-value hand/id",
        ),
        (
            "<bin nc:operation='remove'><grain>rye</grain></bin>",
            "missing-element bin/number",
        ),
        ("<wind/>", "unknown-element mill:wind"),
        (
            "<door><open>true</open></door>",
            "unknown-element door/open",
        ),
        ("<name>a</name><name>b</name>", "bad-element name"),
        (
            "<name nc:operation='shred'/>",
            "bad-attribute name/@operation",
        ),
        (
            "<name operation='delete'/>",
            "unknown-attribute name/@operation",
        ),
        (
            "<hand><id nc:operation='delete'>1</id></hand>",
            "bad-attribute hand[id='1']/id/@operation",
        ),
        (
            "<door nc:operation='delete'><code nc:operation='create'>1</code></door>",
            "bad-attribute door/code/@operation",
        ),
        (
            "<tag y:insert='first'>a</tag>",
            "unknown-attribute tag/@insert",
        ),
        (
            "<shift y:insert='after' y:key='1'>2</shift>",
            "unknown-attribute shift/@key",
        ),
        (
            "<shift y:insert='near'>1</shift>",
            "bad-attribute shift/@insert",
        ),
        (
            "<shift y:insert='after'>1</shift>",
            "missing-attribute shift/@value",
        ),
        (
            "<shift y:value='2'>1</shift>",
            "missing-attribute shift/@insert",
        ),
        (
            "<shift y:insert='after' y:value='x'>1</shift>",
            "bad-attribute shift/@value",
        ),
        (
            "<speed wd:default='yes'>25</speed>",
            "bad-attribute speed/@default",
        ),
    ] {
        assert_eq!(fault(edit(content)), expected, "{content}");
    }
    for key in [
        "a",
        "[id='a'",
        "[id='a']x",
        "[gap='1']",
        "[q:id='a']",
        "[nc:id='a']",
        "[1]",
        "",
    ] {
        let content = format!(r#"<stone y:insert="after" y:key="{key}"><id>b</id></stone>"#);
        assert_eq!(
            fault(edit(&content)),
            "bad-attribute stone[id='b']/@key",
            "{key}"
        );
    }
    assert_eq!(edit("\n<speed>99</speed>").unwrap_err().line(), Some(4));
}

#[test]
fn what_is_deleted_needs_no_good_value() {
    let content =
        "<speed nc:operation='delete'>fast</speed><door nc:operation='remove'><code/></door>";
    let before = json!({"name": "x", "speed": 3, "door": {"code": 1}});
    assert_eq!(edited(before, content).unwrap(), json!({"name": "x"}));
}

#[test]
fn an_edit_is_the_same_bare_in_config_and_as_anydata() {
    let bare = element("mill", "<speed nc:operation='delete'/><name>é</name>");
    let expected = ConfigEdit::from_xml(schema(), &bare)
        .unwrap()
        .to_xml()
        .unwrap();
    let mut forms = Vec::from(
        [
            "",
            "urn:ietf:params:xml:ns:netconf:base:1.0",
            "urn:ietf:params:xml:ns:yang:ietf-netconf-nmda",
        ]
        .map(|namespace| format!("<config xmlns='{namespace}'>{bare}</config>").into_bytes()),
    );
    forms.push(format!("\u{feff}<?xml version='1.0'?>\r\n<!-- x -->{bare}\r\n").into());
    forms.push(
        format!("\u{feff}{bare}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    );
    for form in forms {
        let read = ConfigEdit::decode(schema(), &form, &strict())
            .unwrap()
            .value;
        assert_eq!(read.to_xml().unwrap(), expected);
        let again = ConfigEdit::from_anydata(schema(), &read.to_anydata().unwrap(), &strict());
        assert_eq!(again.unwrap().value.to_xml().unwrap(), expected);
    }
    let any = ConfigEdit::from_anydata(schema(), &AnyData::from_xml(&bare).unwrap(), &strict());
    assert_eq!(any.unwrap().value.to_xml().unwrap(), expected);
    for empty in ["", "<config/>"] {
        assert!(ConfigEdit::from_xml(schema(), empty).unwrap().is_empty());
    }
    for beside in [format!("<config/>{bare}"), format!("{bare}<config/>")] {
        assert!(ConfigEdit::from_xml(schema(), beside).is_err());
    }
}

#[test]
fn data_in_json_or_typed_is_merged() {
    let new = mill(json!({"name": "x"}));
    for edit in [
        ConfigEdit::decode(schema(), new.to_json().unwrap().as_bytes(), &strict()),
        ConfigEdit::from_anydata(schema(), &AnyData::new(new.clone()), &strict()),
    ] {
        let after = outcome(&mill(json!({"speed": 3})), &edit.unwrap().value);
        assert_eq!(
            after.unwrap()["mill:mill"],
            json!({"name": "x", "speed": 3})
        );
    }
}

#[test]
fn a_lenient_read_keeps_an_unknown_node_unless_it_has_an_operation() {
    let read =
        |content| ConfigEdit::decode(schema(), element("mill", content).as_bytes(), &lenient());
    let kept = read("<wind>3</wind>").unwrap();
    assert_eq!(kept.warnings[0].kind(), WarningKind::UnknownNode);
    assert!(kept.value.to_xml().unwrap().contains(">3</wind>"));
    let mut tree = Datastore::new(schema()).unwrap();
    kept.value.apply(&mut tree).unwrap();
    assert!(tree.to_xml().unwrap().contains(">3</wind>"));

    assert_eq!(
        fault(read("<wind nc:operation='delete'/>")),
        "unknown-element mill:wind"
    );
    assert_eq!(fault(read("<speed>99</speed>")), "invalid-value speed");
    assert_eq!(
        fault(read("<name operation='delete'/>")),
        "unknown-attribute name/@operation"
    );
}

#[test]
fn the_limits_of_a_read_hold() {
    let xml = element("mill", "<door><code>1</code></door>");
    for options in [strict().max_depth(2), strict().max_size(20)] {
        let error = ConfigEdit::decode(schema(), xml.as_bytes(), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}
