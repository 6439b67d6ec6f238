//! A lenient read takes each spelling that has one meaning, in every encoding alike.

use serde_json::Value;
use yang_runtime::WarningKind::{self, InvalidValue, NullValue, WrongSpelling, WrongValueKind};
use yang_runtime::{ConfigEdit, Decoded, Document, ReadOptions};

use crate::deserializing::case;
use crate::loaded::assert_same;
use crate::support::*;

/// In place of a meaning: the value is kept raw.
const RAW: &str = "raw";
/// In place of a meaning: the leaf is not set.
const ABSENT: &str = "absent";

/// A leaf, what it means as JSON, and spellings of that as JSON.
type Row = (&'static str, &'static str, &'static [&'static str]);

/// Each of these is read as JSON, as CBOR, through serde, and as XML if it is a string.
#[rustfmt::skip]
const EVERYWHERE: &[Row] = &[
    ("u8", "5", &["5.0", "5e0", "0.5E1", "[5]", r#"["5"]"#, r#""5""#, r#""+5""#, r#""005""#, r#"" 5\n""#]),
    ("u8", "5", &[r#""5.0""#, r#""5.""#, r#""50e-1""#, r#""0x05""#, r#"" 0X5 ""#]),
    ("u8", "0", &["-0.0", r#""-0""#, r#""-.0""#, r#""0e999""#]),
    // RFC 7950 section 9.2.1 has no octal numbers in data.
    ("u8", "10", &[r#""010""#]),
    ("u8", RAW, &["5.5", "256", "-1", "1e30", "true", "[]", "[5,6]", "[[5]]", "[null]", "{}"]),
    ("u8", RAW, &[r#""""#, r#"".""#, r#""e1""#, r#""0x""#, r#""0x+5""#, r#""0x100""#, r#""1f""#]),
    ("u8", RAW, &[r#""1,0""#, r#""1 0""#, r#""5%""#, r#""+-5""#, r#""NaN""#, r#""1e-999""#]),
    ("i8", "-128", &[r#""-0x80""#, r#""-1.28e2""#]),
    ("i8", RAW, &[r#""0xff""#]),
    ("ranged", RAW, &[r#""0x0b""#, "11.0"]),
    ("i64", r#""-1500""#, &["-1500", "-1500.0", "-1.5E3", r#""-1.5e+3""#]),
    ("u64", r#""18446744073709551615""#, &["18446744073709551615", r#""0xFFFFFFFFFFFFFFFF""#]),
    ("u64", r#""10000000000000000000""#, &[r#""1e19""#]),
    ("u64", RAW, &[r#""1e20""#, r#""0x10000000000000000""#]),
    ("d2", r#""0.5""#, &["0.5", "5e-1", r#"".5""#, r#""+.500""#, r#""5E-1""#, r#"" 0.5""#]),
    ("d2", r#""0.1""#, &["0.1"]),
    ("d2", r#""1.0""#, &["1", r#""1.""#]),
    ("d2", RAW, &["0.125", "2", "0.30000000000000004", r#""1e-3""#, r#""0,5""#]),
    ("d18", r#""0.0000001""#, &["1e-7"]),
    ("bool", "true", &["1", "[true]", r#""true""#, r#""True""#, r#""TRUE ""#, r#""1""#]),
    ("bool", "false", &["0", r#""False""#, r#""0""#]),
    ("bool", RAW, &["2", "-1", r#""""#, r#""t""#, r#""yes""#]),
    ("flag", "[null]", &["null", "[null]", "true", "[]", "{}", r#""""#, r#"[""]"#, r#""True""#]),
    ("flag", ABSENT, &["false", r#""false""#]),
    ("flag", RAW, &["0", r#""x""#, r#"{"a":1}"#, "[null,null]"]),
    ("text", r#""7""#, &["7", "[7]", r#"["7"]"#]),
    ("text", r#""true""#, &["true"]),
    ("text", ABSENT, &["null"]),
    ("text", RAW, &["[]", "{}", r#"["a","b"]"#]),
    ("word", r#""ab""#, &[r#"" ab ""#]),
    ("colour", r#""black""#, &["2147483647", r#""2147483647""#, r#""BLACK""#, r#""lab:black""#, r#""l:Black""#]),
    ("colour", RAW, &["2", r#""blac""#, r#""acme:black""#, r#"":black""#]),
    ("flags", r#""low far""#, &[r#"["far","low"]"#, r#""low,far""#, r#""far, LOW""#, r#""low|far""#, r#""low far low""#]),
    ("flags", r#""low""#, &[r#"["low"]"#]),
    ("flags", r#""""#, &["[]"]),
    ("flags", RAW, &["1", "[0]", r#"",""#, r#""low,near""#]),
    ("bytes", r#""+/8=""#, &["[251,255]", r#""+/8""#, r#""-_8=""#, r#""-_8""#, r#""+/\r\n8=\n""#, r#"["+/8="]"#]),
    ("bytes", r#""BQ==""#, &["[5]", r#""BQ""#]),
    ("bytes", RAW, &["1234", "[256]", "[-1]", r#""+_8=""#, r#""BR""#, r#""B""#, r#""BQ=""#, r#""0x00ff0""#, r#""00-11-22-3A""#]),
    ("pair", RAW, &["[1,2,3]"]),
    ("metal", r#""lab:steel""#, &[r#""steel""#, r#""l:steel""#, r#""STEEL""#, r#""lab:Steel""#, r#"["lab:steel"]"#]),
    // Two modules have a tin.
    ("metal", r#""lab:tin""#, &[r#""lab:TIN""#]),
    ("time", r#""2025-01-02T03:04:05Z""#, &[r#""2025-01-02 03:04:05Z""#, r#""2025-01-02t03:04:05z""#]),
    ("time", r#""2025-01-02T03:04:05Z""#, &[r#""2025-01-02 03:04:05 UTC""#, r#""20250102T030405Z""#]),
    ("time", r#""2025-01-02T03:04:05.5-01:00""#, &[r#""2025-01-02T03:04:05.5-0100""#, r#""2025-01-02 03:04:05,5 -01""#]),
    ("time", RAW, &["1735787045", r#""2025-01-02""#, r#""2025-01-02 03:04:05""#, r#""2025-01-02 03:04:05 CST""#]),
    ("time", RAW, &[r#""2025-02-30 03:04:05Z""#, r#""01/02/25 03:04:05Z""#, r#""2025-01-02 03:04:05é1""#]),
    ("address", r#""2001:db8::1""#, &[r#""2001:0DB8:0::1""#, r#""[2001:db8::1]""#]),
    ("address", RAW, &["3221225985", r#""192.0.2.010""#, r#""192.0.2""#, r#""192.0.2.1/32""#]),
    ("mac", r#""00:00:5e:00:53:af""#, &[r#""00-00-5E-00-53-AF""#, r#""0000.5e00.53af""#, r#""0000-5e00-53af""#]),
    ("mac", r#""00:00:5e:00:53:af""#, &[r#""00005E0053AF""#, r#""0:0:5e:0:53:af""#]),
    ("mac", RAW, &[r#""5e0053af""#, r#""0.0.94.0.83.17""#, r#""00-00:5e-00-53-af""#, r#""0000.5e00.53é""#]),
    ("mixed", r#""1000""#, &["1000", "1e3"]),
];

/// A leaf, what it means as JSON, and items of CBOR in hexadecimal.
#[rustfmt::skip]
const IN_CBOR: &[Row] = &[
    ("u8", "5", &["f9 4500", "fa 40a00000", "c2 42 0005", "c4 82 20 1832", "c4 82 20 c2 41 32"]),
    ("u8", RAW, &["f9 7e00", "f9 7c00", "f7", "41 35", "c1 05", "c2 51 01 00000000000000000000000000000005"]),
    ("i8", "-6", &["c3 41 05"]),
    // 2 to the power of 53 is also the float of the integer after it.
    ("u64", RAW, &["fb 4340000000000000"]),
    ("d2", r#""0.1""#, &["fa 3dcccccd"]),
    // 1234567.125 prints as 1234567.1 in single precision.
    ("d1", RAW, &["fa 4996b439"]),
    ("text", r#""é""#, &["42 c3a9", "d820 62 c3a9"]),
    ("text", RAW, &["41 ff", "41 00", "f9 3c00"]),
    ("bytes", r#""BQ==""#, &["d6 41 05"]),
    ("colour", r#""red""#, &["d82c 63 726564"]),
    ("metal", r#""lab:tin""#, &["d82d 67 6c61623a74696e"]),
    ("time", r#""1970-01-01T00:00:01.5Z""#, &["c1 f9 3e00"]),
    ("time", r#""1970-01-01T00:00:01Z""#, &["c1 01", "c0 74 313937302d30312d30315430303a30303a30315a"]),
    ("address", r#""192.0.2.1""#, &["d834 44 c0000201"]),
];

fn lenient(input: impl AsRef<[u8]>) -> Decoded<Datastore> {
    Datastore::decode(input.as_ref(), &ReadOptions::lenient()).unwrap()
}

fn kinds(read: &Decoded<Datastore>) -> Vec<WarningKind> {
    read.warnings.iter().map(|warning| warning.kind()).collect()
}

/// What is wrong with `read`, if it is not `meaning`, or warns where a strict read does not fail.
fn mismatch(read: Decoded<Datastore>, is_valid: bool, leaf: &str, meaning: &str) -> Option<String> {
    let kinds = kinds(&read);
    let is_right = match meaning {
        RAW => kinds == [InvalidValue] && read.value.values.extra.nodes().len() == 1,
        ABSENT => kinds == [NullValue] && read.value == Datastore::default(),
        _ => {
            let expected = values(&format!(r#""{leaf}":{meaning}"#)).unwrap();
            read.value.to_json() == expected.to_json()
        }
    };
    (!is_right || kinds.len() != usize::from(!is_valid)).then(|| format!("{read:?}"))
}

fn mismatch_of_bytes(input: &[u8], leaf: &str, meaning: &str) -> Option<String> {
    assert_same(input);
    mismatch(lenient(input), read(input).is_ok(), leaf, meaning)
}

fn each(rows: &[Row], check: impl Fn(&str, &str, &str) -> Vec<Option<String>>) {
    let mut wrong = Vec::new();
    for (leaf, meaning, spellings) in rows {
        for sent in *spellings {
            let found = check(leaf, meaning, sent).into_iter().flatten();
            wrong.extend(found.map(|found| format!("{leaf} {sent} is not {meaning}: {found}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_spelling_means_the_same_in_every_encoding() {
    each(EVERYWHERE, |leaf, meaning, sent| {
        let json = inside("values", &format!(r#""{leaf}":{sent}"#));
        let tree: Value = serde_json::from_str(&json).unwrap();
        let mut cbor = Vec::new();
        ciborium::into_writer(&tree, &mut cbor).unwrap();
        let text = serde_json::from_str::<String>(sent).ok();
        let xml = text.map(|text| inside("values", &format!("<{leaf}>{text}</{leaf}>")));
        let inputs = [json.into_bytes(), cbor]
            .into_iter()
            .chain(xml.map(String::into_bytes));
        let mut found =
            Vec::from_iter(inputs.map(|input| mismatch_of_bytes(&input, leaf, meaning)));

        let (yaml, packed) = (
            serde_norway::to_string(&tree).unwrap(),
            rmp_serde::to_vec(&tree).unwrap(),
        );
        let from_yaml = |options| {
            Datastore::deserialize_with(serde_norway::Deserializer::from_str(&yaml), &options)
        };
        let unpacked = |options| {
            Datastore::deserialize_with(&mut rmp_serde::Deserializer::new(&*packed), &options)
        };
        let (lenient, strict) = (ReadOptions::lenient, ReadOptions::strict);
        found.push(mismatch(
            from_yaml(lenient()).unwrap(),
            from_yaml(strict()).is_ok(),
            leaf,
            meaning,
        ));
        found.push(mismatch(
            unpacked(lenient()).unwrap(),
            unpacked(strict()).is_ok(),
            leaf,
            meaning,
        ));
        found
    });
}

#[test]
fn cbor_has_further_spellings() {
    each(IN_CBOR, |leaf, meaning, sent| {
        vec![mismatch_of_bytes(
            &cbor_inside("values", leaf, &hex(sent)),
            leaf,
            meaning,
        )]
    });
}

#[test]
fn what_two_names_or_members_could_mean_stays_raw() {
    const MODULE: &str = r#"module m { yang-version 1.1; namespace "urn:m"; prefix m;
      import ietf-yang-types { prefix yang; }
      leaf unit { type enumeration { enum mW; enum MW; enum dB-m; } }
      leaf rate { type enumeration { enum 10; enum 1; } }
      leaf hops { type union { type uint8 { range 1..9; } type enumeration { enum auto; } } }
      leaf mode { type union { type boolean; type enumeration { enum on; enum off; } } }
      leaf size { type union { type uint8; type decimal64 { fraction-digits 1; } type binary { length 1; } } }
      leaf id { type yang:uuid; }
    }"#;
    let twice = lenient(inside("values", r#""metal":"TIN""#));
    assert_eq!(kinds(&twice), [WarningKind::UnknownIdentity]);
    let loader = yang_dynamic::Loader::new().sources(yang_modules::BASE);
    let schema = loader.sources([("m.yang", MODULE)]).module("m").load();
    let options = ReadOptions::lenient().schema(schema.unwrap());
    #[rustfmt::skip]
    let rows: &[Row] = &[
        ("unit", RAW, &[r#""mw""#]),
        ("unit", r#""dB-m""#, &[r#""DB_M""#, "2"]),
        ("rate", r#""1""#, &["1"]),
        ("rate", RAW, &["0"]),
        ("hops", RAW, &["0", r#""0""#]),
        ("mode", RAW, &["0", r#""1""#]),
        ("mode", r#""off""#, &[r#""Off""#]),
        ("size", "16", &[r#""0x10""#]),
        ("size", RAW, &["[5]"]),
        ("id", r#""01234567-89ab-cdef-0123-456789abcdef""#, &[
            r#""0123456789ABCDEF0123456789ABCDEF""#,
            r#""{01234567-89ab-cdef-0123-456789abcdef}""#,
            r#""urn:uuid:01234567-89ab-cdef-0123-456789abcdef""#,
        ]),
    ];
    each(rows, |leaf, meaning, sent| {
        let json = |value| format!(r#"{{"m:{leaf}":{value}}}"#);
        let read = yang_dynamic::Datastore::decode(json(sent).as_bytes(), &options).unwrap();
        let is_right = match meaning {
            RAW => read.warnings[0].kind() == InvalidValue,
            _ => read.value.to_json().unwrap() == json(meaning),
        };
        vec![(!is_right).then(|| format!("{read:?}"))]
    });
}

#[test]
fn keys_leaf_lists_and_annotations_have_the_same_spellings() {
    for (sent, meant, warned) in [
        (
            r#""queue":["0x10",2.0,"3e0"]"#,
            r#""queue":[16,2,3]"#,
            &[WrongSpelling; 2][..],
        ),
        (
            r#""queue":"1.0""#,
            r#""queue":[1]"#,
            &[WrongSpelling, WarningKind::WrongShape],
        ),
        (
            r#""cell":[{"metal":"STEEL","size":5e-1}]"#,
            r#""cell":[{"metal":"lab:steel","size":"0.5"}]"#,
            &[WrongSpelling, WrongValueKind],
        ),
        (
            r#""panels":1,"@panels":{"lab:weight":1e3,"ietf-netconf-with-defaults:default":"true"}"#,
            r#""panels":1,"@panels":{"lab:weight":"1000","ietf-netconf-with-defaults:default":true}"#,
            &[WrongValueKind; 2],
        ),
        (
            r#"<panels xmlns:l="urn:example:lab" l:weight="0x10">1</panels>"#,
            r#""panels":1,"@panels":{"lab:weight":"16"}"#,
            &[WrongSpelling],
        ),
    ] {
        let input = inside("shapes", sent);
        let read = lenient(&input);
        assert_eq!(
            (&*kinds(&read), &read.value),
            (warned, &shapes(meant).unwrap()),
            "{sent}"
        );
        assert!(shapes(sent).is_err());
        assert_same(input.as_bytes());
    }
}

#[test]
fn null_is_an_absent_node_where_it_can_be_nothing_else() {
    let nulls = r#""cells":null,"panels":1,"roof":null,"pole":null,"set":null,"item":null,"outer":null,"data":null"#;
    let json = inside("shapes", nulls);
    let mut cbor = Vec::new();
    ciborium::into_writer(&serde_json::from_str::<Value>(&json).unwrap(), &mut cbor).unwrap();
    for input in [json.as_bytes(), &cbor] {
        let decoded = lenient(input);
        assert_eq!(kinds(&decoded), [NullValue; 7]);
        assert_eq!(decoded.value, shapes(r#""panels":1"#).unwrap());
        assert!(read(input).is_err());
        assert_same(input);
    }
    let other_case = lenient(inside("shapes", r#""pole":null,"roof":null,"cells":[1]"#));
    assert_eq!(other_case.value, shapes(r#""cells":[1]"#).unwrap());
    for kept in [
        r#""lamp":null"#,
        r#""set":["a",null]"#,
        r#""item":[{"name":null}]"#,
        r#""panels":1,"panels":null"#,
    ] {
        let input = inside("shapes", kept);
        assert_eq!(lenient(&input).value.to_json().unwrap(), input);
    }
    let edit = inside("values", r#""text":null"#);
    let edit = ConfigEdit::decode(
        &crate::lab_set::SCHEMA,
        edit.as_bytes(),
        &ReadOptions::lenient(),
    );
    assert_eq!(edit.unwrap_err().path(), "/lab:values/text");
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_reported_nulls_are_absent() {
    let (schema, input, expected) = case("null-values", "shelf", "input.json");
    let read = |options: ReadOptions| {
        yang_dynamic::Datastore::decode(input.as_bytes(), &options.schema(schema))
    };
    let Decoded {
        value, warnings, ..
    } = read(ReadOptions::lenient()).unwrap();
    let paths = Vec::from_iter(warnings.iter().map(|warning| warning.path()));
    assert_eq!(
        paths,
        ["/shelf:shelf/note", "/shelf:shelf/tag", "/shelf:shelf/box"]
    );
    value.validate().unwrap();
    assert_eq!(value.to_xml().unwrap(), expected.to_xml().unwrap());
    assert!(read(ReadOptions::strict()).is_err());
}
