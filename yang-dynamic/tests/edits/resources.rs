//! Data in a wrapper, single nodes as bodies, and the paths that name them.

use serde_json::{Value, json};
use yang_dynamic::Datastore;
use yang_runtime::{Document, ErrorKind, Path, Resource, SidTable, WriteOptions};

use crate::{at, fault, json_of, lenient, mill, read, schema, strict};

fn sids() -> SidTable {
    let nodes = [
        "",
        "/name",
        "/door",
        "/door/code",
        "/hand",
        "/hand/id",
        "/hand/wage",
        "/drive/motor/volts",
    ];
    let item = |(sid, node)| json!({"namespace": "data", "identifier": format!("/mill:mill{node}"), "sid": sid});
    let items: Vec<_> = (1000..).zip(nodes).map(item).collect();
    SidTable::from_json(json!({"module-name": "mill", "item": items}).to_string()).unwrap()
}

#[test]
fn a_wrapper_is_taken_off() {
    let expected = mill(json!({"name": "x"}));
    let (xml, json) = (expected.to_xml().unwrap(), expected.to_json().unwrap());
    let (base, yang) = (
        "urn:ietf:params:xml:ns:netconf:base:1.0",
        "urn:ietf:params:xml:ns:yang",
    );
    for text in [
        format!("<data xmlns='{base}'>\n{xml}\n</data>"),
        format!("<nc:config xmlns:nc='{base}'>{xml}</nc:config>"),
        format!("<config>{xml}</config>"),
        format!("<data xmlns='{yang}:ietf-restconf'>{xml}</data>"),
        format!("<data xmlns='{yang}:ietf-netconf-nmda'>{xml}</data>"),
        format!(r#"{{"ietf-restconf:data": {json}}}"#),
    ] {
        assert_eq!(read(&text).unwrap(), expected, "{text}");
        let decoded = Datastore::decode(text.as_bytes(), &lenient()).unwrap();
        assert_eq!((&decoded.value, decoded.warnings.len()), (&expected, 0));
    }
    assert_eq!(
        json_of(&read(format!("<data xmlns='{base}'/>")).unwrap()),
        json!({})
    );
    assert_eq!(
        fault(read(
            r#"{"ietf-restconf:data": {"mill:mill": {"speed": 0}}}"#
        )),
        "invalid-value speed"
    );
    for text in [
        format!("<data xmlns='urn:other'>{xml}</data>"),
        format!("<data><data>{xml}</data></data>"),
        format!("<data/>{xml}"),
        format!("{xml}<data/>"),
        format!(r#"{{"data": {json}}}"#),
    ] {
        assert!(read(&text).is_err(), "{text}");
    }
}

#[test]
fn the_body_of_each_kind_of_node_reads_and_writes_in_each_encoding() {
    let data = mill(
        json!({"name": "x", "shift": [2, 1], "door": {"code": 1}, "volts": 9,
        "hand": [{"id": 1, "wage": 2}, {"id": 2}], "papers": {"mill:season": "winter"}}),
    );
    let encodings = [
        WriteOptions::json(),
        WriteOptions::xml(),
        WriteOptions::cbor(),
        WriteOptions::cbor_sid().sids(sids()),
    ];
    for (path, body) in [
        (at("name"), json!({"mill:name": "x"})),
        (at("volts"), json!({"mill:volts": 9})),
        (at("shift"), json!({"mill:shift": [2, 1]})),
        (at("shift=1"), json!({"mill:shift": [1]})),
        (at("door"), json!({"mill:door": {"code": 1}})),
        (at("hand=1"), json!({"mill:hand": [{"id": 1, "wage": 2}]})),
        (at("hand=1/wage"), json!({"mill:wage": 2})),
        (
            at("papers"),
            json!({"mill:papers": {"mill:season": "winter"}}),
        ),
        ("/mill:mill".parse().unwrap(), json_of(&data)),
        (Path::root(), json!({"ietf-restconf:data": json_of(&data)})),
    ] {
        let resource = Resource::new(&data, &path, &data.get_at(&path).unwrap().unwrap()).unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&resource.to_json().unwrap()).unwrap(),
            body
        );
        for options in &encodings {
            let mut bytes = Vec::new();
            resource.encode(&mut bytes, options).unwrap();
            let read = Resource::decode(schema(), &path, &bytes, &strict().sids(sids()));
            assert_eq!(read.unwrap().value.value(), resource.value(), "{path}");
        }
    }
}

#[test]
fn a_body_must_be_the_node_that_the_path_names() {
    let body = |path, text: &str| Resource::decode(schema(), &at(path), text.as_bytes(), &strict());
    assert_eq!(
        fault(body("name", r#"{"mill:speed": 2}"#)),
        "bad-element name"
    );
    assert_eq!(
        fault(body("hand=1", r#"{"mill:hand": [{"id": 2}]}"#)),
        "invalid-value hand[id='1']"
    );
    let error = body(
        "hand=1",
        "<hand xmlns='urn:test:mill'><id>1</id>\n<wage>x</wage></hand>",
    )
    .unwrap_err();
    assert_eq!(
        (error.path(), error.line()),
        ("/mill:mill/hand[id='1']/wage", Some(2))
    );
}

#[test]
fn a_sid_from_below_the_top_is_read_into_the_containers_around_it() {
    let subtree = |bytes: &[u8]| {
        Datastore::decode(bytes, &strict().sids(sids()))
            .map(|read| json_of(&read.value)["mill:mill"].take())
    };
    // 0x03e8 is 1000.
    assert_eq!(
        subtree(b"\xa1\x19\x03\xe9\x61x").unwrap(),
        json!({"name": "x"})
    );
    assert_eq!(
        subtree(b"\xa1\x19\x03\xea\xa1\x01\x07").unwrap(),
        json!({"door": {"code": 7}})
    );
    assert_eq!(
        subtree(b"\xa1\x19\x03\xec\x81\xa1\x01\x07").unwrap(),
        json!({"hand": [{"id": 7}]})
    );
    assert_eq!(
        subtree(b"\xa2\x19\x03\xeb\x07\xd8\x2f\x19\x03\xef\x09").unwrap(),
        json!({"door": {"code": 7}, "volts": 9})
    );
    assert_eq!(
        fault(subtree(b"\xa1\x19\x03\xeb\x61x")),
        "invalid-value door/code"
    );
    assert_eq!(
        fault(subtree(b"\xa2\x19\x03\xeb\x07\x19\x03\xeb\x08")),
        "bad-element door/code"
    );
    assert_eq!(
        fault(subtree(b"\xa1\x19\x03\xee\x07")),
        "missing-element hand"
    );
    assert_eq!(
        subtree(b"\xa1\x19\x04\x00\x07").unwrap_err().kind(),
        ErrorKind::UnknownNode
    );
}

#[test]
fn anyxml_converts_between_json_and_cbor_where_no_digit_is_lost() {
    let through_cbor = |value: &str| {
        let data = read(format!(r#"{{"mill:mill":{{"scrap":{value}}}}}"#)).unwrap();
        let json = read(data.to_cbor()?)?.to_json()?;
        Ok::<_, yang_runtime::Error>(json[22..json.len() - 2].to_owned())
    };
    for value in [
        "1.5",
        "[-0.25,4294967296,18446744073709551615]",
        r#"["1e5\"",{"a":[0.1]},51.248178375505404]"#,
    ] {
        assert_eq!(through_cbor(value).unwrap(), value);
    }
    assert!(through_cbor("[18446744073709551617]").is_err());
}

#[test]
fn gnmi_paths_have_an_origin_and_escapes() {
    for (text, expected) in [
        ("openconfig:/mill/name", "name"),
        ("mill:/mill:mill/stone[id=1/1]/gap", "stone=1%2F1/gap"),
        (r"/mill/stone[id=a\]b]/gap", "stone=a%5Db/gap"),
        (r"/mill/stone[id=a[1\]]", "stone=a%5B1%5D"),
        ("/mill/stone[id=a[1]]/gap", "stone=a%5B1%5D/gap"),
        ("/mill/stone[id=a[]/gap", "stone=a%5B/gap"),
        (r"/mill/stone[id=a\\]/gap", "stone=a%5C/gap"),
        (r"/mill/stone[id=a\]", "stone=a%5C"),
        (r"/mill/stone[id=a\b]", "stone=a%5Cb"),
        (r"/mill/stone[id='a\\b']", "stone=a%5C%5Cb"),
        ("/mill/stone[id=x:/y]", "stone=x%3A%2Fy"),
        ("/mill/bin[number=1][grain=mill:rye]", "bin=mill%3Arye,1"),
    ] {
        let bound = Path::parse_lenient(text).unwrap().bind(schema()).unwrap();
        assert_eq!(
            bound.to_resource().unwrap(),
            format!("/mill:mill/{expected}"),
            "{text}"
        );
    }
    assert_eq!(Path::parse_lenient("openconfig:/").unwrap(), Path::root());
    assert!(Path::parse_lenient("/mill/stone[id=a").is_err());
    assert!("openconfig:/mill".parse::<Path>().is_err());
}
