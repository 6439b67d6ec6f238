//! A byte or character that XML does not allow costs only its leaf.

use yang_dynamic::Datastore;
use yang_models::netconf::Reply;
use yang_runtime::{Document, ErrorKind, WriteOptions};

use crate::{PLANT, document, lenient, reply, strict, written};

const BAD: [&[u8]; 8] = [
    b"\x08",
    b"\0",
    b"&#8;",
    b"&#x1B;",
    b"&#xD800;",
    b"\xef\xbf\xbf",
    b"\xfc",
    b"<![CDATA[\x0c]]>",
];

/// A reply with `bad` in the place of each `?` of `content`.
fn with(content: &str, bad: &[u8]) -> Vec<u8> {
    let xml = reply(&format!(
        "<data><site {PLANT}>{content}<rpm>7</rpm></site></data>"
    ));
    xml.split('?')
        .map(str::as_bytes)
        .collect::<Vec<_>>()
        .join(bad)
}

#[test]
fn the_rest_of_a_reply_is_read_and_written_back() {
    let places = [
        "<label>a?b</label>",
        "<notes><a>?</a></notes>",
        "<unknown>?</unknown>",
        "<valve><id>?</id></valve>",
    ];
    for (bad, place) in BAD.iter().flat_map(|bad| places.map(|place| (bad, place))) {
        let bytes = with(place, bad);
        let error = Reply::<Datastore>::decode(&with(places[0], bad), &strict()).unwrap_err();
        assert_eq!(error.error_tag(), "malformed-message");

        let read = Reply::<Datastore>::decode(&bytes, &lenient()).unwrap();
        assert_ne!(read.warnings, []);
        let rpm = read
            .value
            .view()
            .find(&"/plant:site/rpm".parse().unwrap())
            .unwrap();
        assert_eq!(rpm.value().unwrap().to_string(), "7");

        let xml = read.value.to_xml().unwrap();
        yang_runtime::AnyData::from_xml(&xml).unwrap();
        assert_eq!(
            Reply::decode(xml.as_bytes(), &lenient()).unwrap().value,
            read.value
        );
        let lossy = written(&read.value, &WriteOptions::xml().lossy()).unwrap();
        assert!(lossy.contains('\u{fffd}'), "{lossy}");
        yang_runtime::AnyData::from_xml(lossy).unwrap();
        let json = written(&read.value.content.unwrap(), &WriteOptions::json().lossy()).unwrap();
        serde_json::from_str::<serde_json::Value>(&json).unwrap();
    }
}

#[test]
fn each_cause_has_one_warning_that_says_where() {
    for (place, bad, words) in [
        ("<label>?</label>", &b"\x08"[..], "U+0008"),
        ("<!-- ? -->", b"\x08", "U+0008 (line 1, column "),
        ("<notes><a>?</a></notes>", b"\xfc", "byte 0xFC"),
    ] {
        let warnings = Reply::<Datastore>::decode(&with(place, bad), &lenient())
            .unwrap()
            .warnings;
        assert!(
            matches!(&warnings[..], [only] if only.to_string().contains(words)),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_reference_is_none_in_cdata_or_a_comment() {
    let bytes = with("<notes><a><![CDATA[?]]><!-- ? --></a></notes>", b"&#8;");
    let read = Reply::<Datastore>::decode(&bytes, &lenient()).unwrap();
    assert_eq!(read.warnings, []);
    assert_eq!(
        document::<Reply<Datastore>>(&read.value.to_xml().unwrap()),
        read.value
    );
}

#[test]
fn a_tag_has_to_be_right() {
    let tags = ["<la?bel/>", "<label a='>?'/>", r#"<label xmlns:a="'?"/>"#];
    for (bad, tag) in BAD.iter().flat_map(|bad| tags.map(|tag| (bad, tag))) {
        let error = Reply::<Datastore>::decode(&with(tag, bad), &lenient()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
    }
}

#[test]
fn a_lossy_write_gives_a_value_that_any_reader_takes() {
    let read = Reply::<Datastore>::decode(&with("<label>a?</label>", b"\x08"), &lenient()).unwrap();
    assert_eq!(read.warnings[0].path(), "/plant:site/label");
    let data = read.value.content.unwrap();
    for options in [WriteOptions::xml(), WriteOptions::json()] {
        let again: Datastore = document(&written(&data, &options.lossy()).unwrap());
        assert_eq!(
            again,
            document(r#"{"plant:site":{"label":"a\ufffd","rpm":7}}"#)
        );
    }
}
