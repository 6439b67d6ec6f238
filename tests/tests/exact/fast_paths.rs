//! The fast paths of the reader accept nothing that the general way refuses.

use yang_runtime::{Document, ErrorKind, ReadOptions, Rename};

use crate::lab_set::lab::MODULE;
use crate::support::*;

#[test]
fn a_renamed_element_must_end_with_the_name_that_it_started_with() {
    static RENAMES: &[Rename] = &[
        Rename::names(&[(&MODULE, "set"), (&MODULE, "bag")]),
        Rename::names(&[(&MODULE, "u8"), (&MODULE, "b8")]),
    ];
    let options = ReadOptions::lenient().renames(RENAMES);
    let read = |parent, xml| Datastore::decode(inside(parent, xml).as_bytes(), &options);
    assert_eq!(
        read("shapes", "<bag>a</bag>").unwrap().value.shapes.set,
        ["a"]
    );
    assert_eq!(
        read("values", "<b8>1</b8>").unwrap().value.values.u8,
        Some(1)
    );
    for (parent, xml) in [("shapes", "<bag>a</set>"), ("values", "<b8>1</u8>")] {
        assert_eq!(read(parent, xml).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn repeated_values_are_reported_in_schema_order() {
    let error = shapes(r#""queue":[1,1],"set":["a","a"]"#).unwrap_err();
    assert_eq!(error.path(), "/lab:shapes/set[.='a']");
}

#[test]
fn a_repeated_key_is_found_in_a_list_of_any_length() {
    let entry = |number: usize| format!(r#"{{"metal":"tin","size":"{number}"}}"#);
    for (count, repeated) in [
        (1, 0),
        (9, 3),
        (31, 30),
        (32, 0),
        (33, 32),
        (500, 7),
        (500, 499),
    ] {
        let entries = Vec::from_iter((0..count).map(entry)).join(",");
        let valid = shapes(&format!(r#""cell":[{entries}]"#)).unwrap();
        let size = repeated.to_string();
        assert_eq!(
            valid.shapes.cell.position(("lab:tin", &*size)),
            Some(repeated)
        );

        // The repeat comes before the other fault.
        let json = inside(
            "shapes",
            &format!(r#""cell":[{entries},{},{{}}]"#, entry(repeated)),
        );
        let error = refusal(read(&json), ErrorKind::Duplicate, "the same keys");
        let path = format!("/lab:shapes/cell[metal='lab:tin'][size='{repeated}.0']");
        assert_eq!(
            (error.path(), error.offset()),
            (&*path, json.rfind(&entry(repeated)))
        );
        let through_serde = serde_json::from_str::<Datastore>(&json).unwrap_err();
        assert!(through_serde.to_string().starts_with(&path));
        let lenient = Datastore::decode(json.as_bytes(), &ReadOptions::lenient()).unwrap();
        assert_eq!(lenient.value.shapes.cell, valid.shapes.cell);

        let xml = valid.to_xml().unwrap();
        let first = &xml[xml.find("<cell>").unwrap()..xml.find("</cell>").unwrap()];
        for between in ["", "<set>a</set>"] {
            let twice = xml.replace("</shapes>", &format!("{between}{first}</cell></shapes>"));
            refusal(read(twice), ErrorKind::Duplicate, "size='0.0'");
        }
    }
}

#[test]
fn a_character_counts_at_any_place_of_a_long_string() {
    for at in 0..70 {
        let with = |middle: &str| format!("é{}{middle}\\\\{}", "a".repeat(at), "b".repeat(70 - at));
        let json = |middle| values(&format!(r#""text":"{}""#, with(middle)));
        for (written, meant) in [(r#"\""#, "\""), (r"\ud83d\ude00", "😀"), ("，", "，")] {
            let data = json(written).unwrap();
            assert_eq!(data.values.text, Some(with(meant).replace(r"\\", r"\")));
            for options in encodings() {
                assert_eq!(read(write(&data, &options).unwrap()).unwrap(), data);
            }
        }
        for illegal in ["\u{fdd0}", "\u{1fffe}", r"\ufdd0", r"\b"] {
            refusal(json(illegal), ErrorKind::InvalidValue, "cannot hold");
        }
        for illegal in ["\u{fdd0}", "&#xfdd0;", "<![CDATA[\u{1fffe}]]>"] {
            let xml = format!("<text>{}</text>", with(illegal));
            refusal(values(&xml), ErrorKind::InvalidValue, "cannot hold");
        }
    }
}

#[test]
fn a_prefix_on_a_leaf_is_declared_by_the_rules_of_xml() {
    let metal = |prefix: &str, namespace: &str| {
        values(&format!(
            r#"<metal xmlns:{prefix}="{namespace}">{prefix}:tin</metal><u8>1</u8>"#
        ))
    };
    assert_eq!(
        metal("p", "urn:example:lab").unwrap(),
        values(r#""metal":"tin","u8":1"#).unwrap()
    );
    for (prefix, namespace) in [
        ("xml", "urn:a"),
        ("p", ""),
        ("p", "http://www.w3.org/2000/xmlns/"),
        ("1", "urn:a"),
    ] {
        assert_eq!(
            metal(prefix, namespace).unwrap_err().kind(),
            ErrorKind::Syntax
        );
    }
    let outside = r#"<metal xmlns:p="urn:example:lab">p:tin</metal><both>p:iron</both>"#;
    refusal(values(outside), ErrorKind::InvalidValue, "not declared");
}

#[test]
fn a_number_at_the_very_end_of_the_input_is_read_whole() {
    for (cbor, number) in [("17", 23), ("18 18", 24), ("1a 00010000", 65_536)] {
        let bytes = cbor_inside("values", "u64", &hex(cbor));
        assert_eq!(read(&bytes).unwrap().values.u64, Some(number));
        let cut = read(&bytes[..bytes.len() - 1]).unwrap_err();
        assert_eq!(cut.kind(), ErrorKind::Syntax);
    }
}
