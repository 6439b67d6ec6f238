//! What the fuzzers found.

use yang_models::Message;
use yang_runtime::{
    AnyData, Binary, ConfigEdit, Document, ErrorKind, Path, ReadOptions, SidTable, WriteOptions,
};

use crate::lab_set::{Notification, SCHEMA};
use crate::support::*;

#[test]
fn a_sid_that_the_caller_gives_away_is_not_written_for_its_old_item() {
    // The set has this SID for lab:iron.
    let file =
        r#"{"module-name":"other","item":[{"namespace":"identity","identifier":"x","sid":60001}]}"#;
    let sids = SidTable::from_json(file).unwrap();
    let data = values(r#""metal":"lab:iron""#).unwrap();
    let bytes = write(&data, &WriteOptions::cbor_sid().sids(sids.clone())).unwrap();
    assert!(bytes.ends_with(b"lab:iron"));
    let read = Datastore::decode(&bytes, &ReadOptions::strict().sids(sids));
    assert_eq!(read.unwrap().value, data);
}

#[test]
fn text_after_an_unknown_message_is_broken_syntax() {
    let read = |text: &str| Notification::decode(text.as_bytes(), &ReadOptions::lenient());
    assert!(matches!(
        read("<a xmlns='urn:x'/> ").unwrap().value,
        Notification::Unknown(_)
    ));
    refusal(
        read("<a xmlns='urn:x'/>b"),
        ErrorKind::Syntax,
        "outside any element",
    );
}

#[test]
fn a_step_without_a_module_must_be_a_child_of_a_known_parent() {
    let bind = |text| Path::parse_lenient(text).unwrap().bind(&SCHEMA);
    assert_eq!(bind("values/d2").unwrap().to_string(), "/lab:values/d2");
    assert_eq!(
        bind("values/other:d").unwrap().to_string(),
        "/lab:values/other:d"
    );
    let error = bind("values/d").unwrap_err();
    assert_eq!(error.reason(), r#"the schema has no node "d" there"#);
}

#[test]
fn a_prefix_that_we_declare_gives_no_meaning_to_raw_text() {
    let read = |xml: &[u8]| {
        Datastore::decode(xml, &ReadOptions::lenient())
            .unwrap()
            .value
    };
    let data = read(b"<shapes><data><metal>l:steel</metal></data></shapes>");
    let xml = data.to_xml().unwrap();
    assert!(
        xml.contains("<l_:data ") && !xml.contains("xmlns:l="),
        "{xml}"
    );
    assert_eq!(read(xml.as_bytes()), data);
}

#[test]
fn raw_data_with_a_nan_equals_itself_in_another_spelling() {
    let any = |digits| AnyData::from_cbor(hex(digits)).unwrap();
    assert_eq!(any("81 f9 7e00"), any("9f f9 7e00 ff"));
    assert_ne!(any("81 f9 7e00"), any("81 f9 3c00"));
}

#[test]
fn keys_inside_keys_do_not_multiply_in_a_guess() {
    let bytes = [[0xa1; 60].as_slice(), &[0xf6; 61]].concat();
    let json = AnyData::from_cbor(&bytes)
        .unwrap()
        .to_json_value_lossy()
        .unwrap();
    let key = Binary::from(bytes[1..120].to_vec()).to_string();
    assert_eq!(json, serde_json::json!({key: null}));
}

#[test]
fn an_unknown_identity_shares_the_forgotten_namespace_of_its_element() {
    let read = |xml: &[u8]| {
        Datastore::decode(xml, &ReadOptions::lenient())
            .unwrap()
            .value
    };
    let data = read(b"<values><metal>wood</metal></values>");
    assert_eq!(
        data.to_json().unwrap(),
        r#"{"lab:values":{"metal":"lab:wood"}}"#
    );
    assert_eq!(read(data.to_xml().unwrap().as_bytes()), data);
}

#[test]
fn an_array_in_an_array_is_guessed_as_one_element_wherever_it_stands() {
    for (members, elements) in [
        (r#""odd":[[],[1,2]]"#, ["[]</odd>", "[1,2]</odd>"]),
        (r#""odd":{"in":[[],[1,2]]}"#, ["[]</in>", "[1,2]</in>"]),
        (r#""item":[[],[1,2]]"#, ["[]</item>", "[1,2]</item>"]),
    ] {
        let json = format!(r#"{{"lab:shapes":{{{members}}}}}"#);
        let read = Datastore::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
        let xml = write(&read.value, &WriteOptions::xml().lossy()).unwrap();
        let xml = String::from_utf8(xml).unwrap();
        assert!(
            elements.iter().all(|element| xml.contains(element)),
            "{xml}"
        );
        roxmltree::Document::parse(&xml).unwrap();
    }
}

#[test]
fn a_guess_never_declares_a_namespace_that_xml_reserves() {
    for namespace in [
        "http://www.w3.org/2000/xmlns/",
        "http://www.w3.org/XML/1998/namespace",
    ] {
        let json = format!(r#"{{"lab:shapes":{{"{namespace}:odd":1}}}}"#);
        let read = Datastore::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
        let written = write(&read.value, &WriteOptions::xml().lossy());
        refusal(written, ErrorKind::Unwritable, "XML reserves the namespace");
    }
}

#[test]
fn an_annotation_beside_anydata_moves_inside_only_if_it_is_known() {
    for (name, expected) in [
        ("lab:note", r#""data":{"@":{"lab:note":"n"}}"#),
        ("other:note", r#""data":{},"@data":{"other:note":"n"}"#),
    ] {
        let read = |json: &str| Datastore::decode(json.as_bytes(), &ReadOptions::lenient());
        let json = format!(r#"{{"lab:shapes":{{"data":{{}},"@data":{{"{name}":"n"}}}}}}"#);
        let data = read(&json).unwrap().value;
        let written = data.to_json().unwrap();
        assert_eq!(written, format!(r#"{{"lab:shapes":{{{expected}}}}}"#));
        assert_eq!(read(&written).unwrap().value, data);
    }
}

#[test]
fn a_prefix_that_we_declare_gives_no_meaning_to_a_key_in_a_path() {
    let path = r#"<path xmlns:lab="urn:other">/lab:list[lab:key='lab_:text']</path>"#;
    let data = read(inside("values", path)).unwrap();
    let xml = data.to_xml().unwrap();
    assert!(
        xml.contains("='lab_:text']") && !xml.contains("xmlns:lab_="),
        "{xml}"
    );
    assert_eq!(read(xml).unwrap(), data);
}

#[test]
fn the_prefix_xml_stays_in_paths_and_expressions() {
    for (leaf, text) in [
        ("path", "/o:list[o:key='xml:lang']"),
        ("path", "/o:list/xml:leaf"),
        ("xpath", "/o:list[@xml:lang = 'de']"),
    ] {
        let element = format!(r#"<{leaf} xmlns:o="urn:other">{text}</{leaf}>"#);
        let data = read(inside("values", &element)).unwrap();
        assert_eq!(data.to_xml().unwrap(), inside("values", &element));
    }
}

#[test]
fn a_control_character_does_not_hide_the_module_of_an_unknown_identity() {
    let json = inside("values", r#""metal":"la\rb:tin""#);
    let read = Datastore::decode(json.as_bytes(), &ReadOptions::lenient());
    let data = read.unwrap().value;
    assert_eq!(data.to_json().unwrap(), json);
    refusal(
        data.to_xml(),
        ErrorKind::Unwritable,
        "no known schema has the module",
    );
}

#[test]
fn a_second_notification_in_a_message_stays_the_second() {
    let update = |id| {
        format!(
            r#"<push-update xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push"><id>{id}</id></push-update>"#
        )
    };
    let (first, second, time) = (update(1), update(2), "2026-01-01T00:00:00Z");
    for xml in [
        format!("{first}{second}"),
        format!(
            "<notification xmlns='urn:ietf:params:xml:ns:netconf:notification:1.0'>\
             <eventTime>{time}</eventTime>{first}{second}</notification>"
        ),
        format!(
            "<envelope xmlns='urn:ietf:params:xml:ns:yang:ietf-yp-notification'>\
             <event-time>{time}</event-time><contents>{first}</contents><contents>{second}</contents></envelope>"
        ),
    ] {
        let read = |xml: &str| Message::decode(xml.as_bytes(), &ReadOptions::lenient()).unwrap();
        let message = read(&xml).value;
        assert_eq!(message.notification.to_xml().unwrap(), first);
        assert_eq!(read(&message.to_xml().unwrap()).value, message);
    }
}

#[test]
fn what_follows_a_header_without_a_notification_is_not_written_as_one() {
    let json = r#"{"ietf-restconf:notification": {"eventTime": "2026-01-01T00:00:00Z"},
        "ietf-yang-push:push-update": {"id": 1}}"#;
    let read = Message::decode(json.as_bytes(), &ReadOptions::lenient());
    refusal(
        read.unwrap().value.to_json(),
        ErrorKind::Unwritable,
        "has no notification",
    );
}

#[test]
fn anyxml_text_with_a_noncharacter_is_equal_from_either_side() {
    let xml = shapes("<markup>a\u{fdea}</markup>").unwrap();
    let json = read(xml.to_json().unwrap()).unwrap();
    assert_eq!(xml, json);
    assert_eq!(json, xml);
}

#[test]
fn anyxml_whose_keys_are_no_sids_reads_back_equal_under_a_sid() {
    let data = read(cbor_inside("shapes", "markup", &hex("a1 31 07"))).unwrap();
    let with_sids = data.to_cbor_sid().unwrap();
    assert!(with_sids.ends_with(&hex("a1 31 07")));
    assert_eq!(read(with_sids).unwrap(), data);
}

#[test]
fn contents_in_front_of_an_envelope_do_not_replace_its_own() {
    let json = r#"{"contents": {"ietf-yang-push:push-update": {"id": 2}},
        "ietf-yp-notification:envelope": {"event-time": "2026-01-01T00:00:00Z",
            "contents": {"ietf-yang-push:push-update": {"id": 1}}}}"#;
    let read = |json: &str| Message::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
    let again = read(&read(json).value.to_json().unwrap()).value;
    assert_eq!(
        again.notification.to_json().unwrap(),
        r#"{"ietf-yang-push:push-update":{"id":1}}"#
    );
}

#[test]
fn unknown_anydata_with_sids_and_bare_names_reads_back_equal_under_a_sid() {
    let with_key = |key: &str| {
        let content = hex(&format!("a2 {key} 25 62 6432 07"));
        read(cbor_inside("shapes", "data", &content)).unwrap()
    };
    let data = with_key("19 ea61");
    assert_eq!(read(data.to_cbor_sid().unwrap()).unwrap(), data);
    assert_eq!(with_key("d8 2f 19 ea61"), data);
    assert_ne!(with_key("19 ea62"), data);
}

#[test]
fn an_unknown_node_of_a_lenient_edit_is_refused_only_if_it_holds_an_operation() {
    let edit = |content: &str| {
        let xml = format!(
            r#"<shapes xmlns="urn:example:lab" xmlns:n="urn:ietf:params:xml:ns:netconf:base:1.0">
                <odd xmlns="urn:other" xmlns:o="urn:other">{content}</odd></shapes>"#
        );
        ConfigEdit::decode(&SCHEMA, xml.as_bytes(), &ReadOptions::lenient())
    };
    for harmless in ["", "n:operation", r#"<a o:operation="delete"/>"#] {
        let xml = edit(harmless).unwrap().value.to_xml().unwrap();
        assert!(xml.contains(&format!("{harmless}</odd>")), "{xml}");
    }
    for operation in [
        r#"<a/><b><c n:operation="delete"/></b>"#,
        r#"<a xmlns:y="&#117;rn:ietf:params:xml:ns:yang:1" y:insert="first"/>"#,
    ] {
        refusal(edit(operation), ErrorKind::UnknownNode, "odd");
    }
}

#[test]
fn a_faulty_notification_stays_in_front_of_what_followed_it() {
    let faulty = r#""ietf-subscribed-notifications:subscription-started":"r1""#;
    for rival in [
        r#""ietf-yang-push:push-update":{"id":1}"#,
        r#""ietf-yp-notification:envelope":{"contents":{"ietf-yang-push:push-update":{"id":1}}}"#,
    ] {
        let json = format!("{{{faulty},{rival}}}");
        let read = Message::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
        assert_eq!(read.value.to_json().unwrap(), json);
    }
}

#[test]
fn unknown_anydata_with_an_unassigned_simple_value_reads_back_equal_under_a_sid() {
    let with = |content: &str| read(cbor_inside("shapes", "data", &hex(content))).unwrap();
    let data = with("a1 61 78 a1 61 79 f0");
    assert_eq!(read(data.to_cbor_sid().unwrap()).unwrap(), data);
    assert_ne!(with("a1 61 78 a1 61 79 f1"), data);
    assert_ne!(with("a1 61 7a a1 61 79 f0"), data);
}
