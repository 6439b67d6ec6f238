//! The content of anydata as a document of its own.

use acme::{Overheated, Rack};
use yang_runtime::{AnyData, ConfigEdit, Document, ReadOptions, WriteOptions};

fn notes(content: &[u8]) -> AnyData {
    let open = br#"<rack xmlns="urn:acme" xmlns:o="urn:other"><notes>"#;
    let xml = [open, content, b"</notes></rack>"].concat();
    let rack = Rack::decode(&xml, &ReadOptions::lenient()).unwrap().value;
    rack.notes.unwrap()
}

/// A rack with the edit that makes `wanted` as its anydata, and that edit's own XML.
fn indented_edit(wanted: &Rack) -> (String, String) {
    let edit = ConfigEdit::between(&Rack::default(), wanted).unwrap();
    let config = edit.to_anydata().unwrap();
    let compact = String::from_utf8(config.as_raw().unwrap().1.to_vec()).unwrap();
    let mut out = Vec::new();
    let outer = with_notes(config);
    outer
        .encode(&mut out, &WriteOptions::xml().indent(1))
        .unwrap();
    (String::from_utf8(out).unwrap(), compact)
}

fn with_notes(notes: AnyData) -> Rack {
    Rack {
        notes: Some(notes),
        ..Rack::default()
    }
}

#[test]
fn raw_content_changes_its_encoding_by_the_schema_of_its_read() {
    let known = notes(b"<overheated><fan>2</fan></overheated>");
    let typed = Overheated::new(2);
    assert_eq!(known.to_xml().unwrap(), typed.to_xml().unwrap());
    assert_eq!(known.to_json().unwrap(), typed.to_json().unwrap());
    assert_eq!(known.to_cbor().unwrap(), typed.to_cbor().unwrap());

    let unknown = notes(b"<o:a>1</o:a>");
    assert!(unknown.to_xml().unwrap().contains(r#"xmlns:o="urn:other""#));
    let error = unknown.to_json().unwrap_err().to_string();
    assert!(error.contains("urn:other"), "{error}");
}

#[test]
fn content_that_is_no_nodes() {
    assert_eq!(AnyData::default().to_xml().unwrap(), "");
    assert_eq!(AnyData::default().to_json().unwrap(), "{}");
    let array = AnyData::from_json("[1, 2]").unwrap();
    assert_eq!(array.to_json().unwrap(), "[1, 2]");
    assert!(AnyData::from_xml("text").unwrap().to_xml().is_err());
}

#[test]
fn a_stray_byte_is_written_as_its_substitute() {
    let xml = notes(b"<o:a>\xff</o:a>").to_xml().unwrap();
    assert!(xml.ends_with(">\u{fdea}</o:a>"), "{xml}");
}

#[test]
fn an_edit_is_indented_with_the_document_around_it() {
    let mut wanted = Rack::default();
    wanted.tag.push(" <a> ".into());
    let (xml, _) = indented_edit(&wanted);
    assert!(xml.contains("\n   <tag"), "{xml}");
    assert!(
        xml.contains("> &lt;a&gt; </tag>\n  </rack>\n </notes>"),
        "{xml}"
    );
}

#[test]
fn an_edit_that_holds_raw_xml_is_not_indented() {
    let (xml, compact) = indented_edit(&with_notes(notes(b"<o:p><o:b/>a > b</o:p>")));
    assert!(xml.contains(&compact), "{xml}");
}
