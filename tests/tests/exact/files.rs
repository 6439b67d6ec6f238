//! Files as people save them.

use yang_runtime::ErrorKind::{Syntax, UnknownNode};
use yang_runtime::{Document, WriteOptions};

use crate::support::*;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn sample_xml() -> String {
    String::from_utf8(write(&sample(), &WriteOptions::xml().indent(2)).unwrap()).unwrap()
}

#[test]
fn marks_utf16_and_line_ends_change_nothing() {
    let declared = format!("<?xml version='1.0' encoding='UTF-16'?>\n{}", sample_xml());
    for text in [SAMPLE, &sample_xml(), &declared] {
        let marked = format!("\u{feff}{text}");
        for saved in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n\t{text}\n\n").into_bytes(),
        ] {
            assert_eq!(read(saved).unwrap(), sample());
        }
    }
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    for (name, byte, text) in [
        ("ISO-8859-1", 0xfc, "ü"),
        ("latin1", 0x80, "\u{80}"),
        ("windows-1252", 0x80, "€"),
        ("koi8-r", 0xc1, "а"),
    ] {
        let head = format!("<?xml version=\"1.0\" encoding=\"{name}\"?><values {XMLNS}><text>");
        let data = read([head.as_bytes(), &[byte], b"</text></values>"].concat()).unwrap();
        assert_eq!(data.values.text.as_deref(), Some(text));
    }
}

#[test]
fn xml_may_be_spelt_in_any_way() {
    let clean = values(r#""u8":12,"text":"a<b","metal":"tin""#).unwrap();
    let spelt = r#"<!-- saved --><?editor x?>
        <p:values xmlns:p = 'urn:example:l&#97;b' xmlns="urn:unused" >
          <metal xmlns="urn:example:lab"> p:tin </metal>
          <p:text>a<![CDATA[<]]><!-- - -->&#x62;</p:text >
          <p:u8>1<!---->2</p:u8>
        </p:values><!-- end -->"#;
    assert_eq!(read(spelt).unwrap(), clean);
}

#[test]
fn json_may_be_spelt_in_any_way() {
    let spelt =
        r#"{ "lab:\u0076alues" : { "flag" : [ null ] , "text":"\/\ud83d\ude00", "lab:u8" : 1 } }"#;
    assert_eq!(
        read(spelt).unwrap(),
        values(r#""u8":1,"text":"/😀","flag":[null]"#).unwrap()
    );
}

#[test]
fn cbor_may_describe_itself() {
    assert_eq!(
        read([hex("d9d9f7"), sample().to_cbor().unwrap()].concat()).unwrap(),
        sample()
    );
}

#[test]
fn what_cannot_be_read_names_its_cause() {
    let utf32: Vec<_> = "\u{feff}{}"
        .chars()
        .flat_map(|character| u32::from(character).to_le_bytes())
        .collect();
    let saved: [(&[u8], &str); 9] = [
        (
            b"{\n\"lab:values\":{\"text\":\"\xfc\"}}",
            "not UTF-8 at the byte 0xFC; save it as UTF-8 (line 2",
        ),
        (&utf32, "UTF-32"),
        (
            b"<?xml version='1.0' encoding='ebcdic'?>",
            "\"ebcdic\" is unknown",
        ),
        (b"{ // note\n}", "no comments"),
        (b"{\"lab:values\":{},}", "member name"),
        (b"{'lab:values':{}}", "double quotes"),
        (b"{}{}", "the end of the JSON"),
        (b"<!DOCTYPE a [<!ENTITY b 'c'>]><a/>", "DOCTYPE"),
        (
            b"<values xmlns='urn:example:lab'><text>&nbsp;</text></values>",
            "`&` must start",
        ),
    ];
    for (bytes, words) in saved {
        refusal(read(bytes), Syntax, words);
    }
    refusal(Datastore::from_json(""), Syntax, "the JSON ends");
}

#[test]
fn a_read_in_the_wrong_encoding_names_the_right_one() {
    let (xml, json) = (sample_xml(), format!("\u{feff}\n{SAMPLE}"));
    let cbor = sample().to_cbor().unwrap();
    let outcomes = [
        (Datastore::from_json(&xml), "looks like XML, not JSON"),
        (Datastore::from_cbor(&xml), "looks like XML, not CBOR"),
        (Datastore::from_xml(&json), "looks like JSON, not XML"),
        (Datastore::from_cbor(SAMPLE), "looks like JSON, not CBOR"),
        (Datastore::from_xml(&cbor), "looks like CBOR, not XML"),
        (Datastore::from_json(&cbor), "looks like CBOR, not JSON"),
    ];
    for (outcome, words) in outcomes {
        refusal(outcome, Syntax, words);
    }
    for broken in ["{", "nonsense", ""] {
        let error = Datastore::from_json(broken).unwrap_err();
        assert!(!error.reason().contains("looks like"), "{error}");
    }
}

#[test]
fn the_end_mark_of_netconf_is_named() {
    refusal(read(sample_xml() + "\n]]>]]>"), Syntax, "NETCONF 1.0");
}

#[test]
fn a_node_of_another_module_is_not_said_to_be_ours() {
    let words = "the node values that is here belongs to the module lab";
    refusal(read(r#"{"other:values": {}}"#), UnknownNode, words);
}

#[test]
fn a_position_counts_lines_however_they_end() {
    for end in ["\n", "\r\n", "\r"] {
        let error = values(&format!("<u8>1</u8>{end}{end} <i8>é</i8>")).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(3), Some(2)));
    }
}
