//! `yang diff` and `yang apply`.

use crate::support::{Lab, NETCONF, json};

const NEW: &str = "<rack xmlns='urn:rack'><fan><id>1</id><duty>50</duty></fan><fan><id>2</id><mode>manual</mode></fan></rack>";

#[test]
fn a_difference_reads_as_text_and_is_a_success() {
    let lab = Lab::new();
    let expected = "\
delete /rack:rack/name: a
replace /rack:rack/fan[id='1']/duty: 40 -> 50
delete /rack:rack/fan[id='1']/rpm: 900
create /rack:rack/fan[id='2']
  + id: 2
  + mode: manual
";
    assert_eq!(
        lab.pipe("diff -p yang --to text data.json -", NEW).clean(),
        expected
    );
    assert_eq!(
        lab.run("diff -p yang --to text data.json data.json")
            .clean(),
        ""
    );
}

#[test]
fn a_difference_applies() {
    let lab = Lab::new();
    lab.write("new.xml", NEW);
    let new = lab.run("convert -p yang --to json new.xml").clean();
    for format in ["edit-config", "yang-patch"] {
        let edit = lab
            .run(&format!("diff -p yang --to {format} data.json new.xml"))
            .clean();
        assert_eq!(edit.contains("rpm"), format == "yang-patch");
        let edit = match format {
            "yang-patch" => lab.pipe("convert -p yang --to xml -", edit).clean(),
            _ => edit,
        };
        let edited = lab.pipe("apply -p yang data.json -", edit).clean();
        assert_eq!(
            lab.pipe("convert -p yang --config-only --to json -", edited)
                .clean(),
            new
        );
    }
}

#[test]
fn a_request_brings_its_default_operation() {
    let request = format!(
        "<rpc {NETCONF} message-id='1'><edit-config><target><running/></target>\
         <default-operation>replace</default-operation>\
         <config><rack xmlns='urn:rack'><name>b</name></rack></config></edit-config></rpc>"
    );
    let lab = Lab::new();
    lab.write("new.xml", NEW);
    let edited = lab
        .pipe("apply -p yang --to json new.xml -", &request)
        .clean();
    assert_eq!(json(&edited), json(r#"{"rack:rack":{"name":"b"}}"#));
    assert!(
        lab.pipe("apply -p yang new.xml -", &request)
            .clean()
            .starts_with("<rack")
    );
}

#[test]
fn a_refusal_names_its_tag_and_its_place_in_the_edit() {
    let lab = Lab::new();
    let config = "<rack xmlns='urn:rack' xmlns:nc='urn:ietf:params:xml:ns:netconf:base:1.0'><name>b</name>\n\
        <fan nc:operation='create'><id>1</id></fan></rack>";
    lab.pipe("apply -p yang data.json -", config)
        .fails(1, &["<stdin>:2:2", "data-exists"]);
    let patch = r#"{"ietf-yang-patch:yang-patch":{"patch-id":"p","edit":[
        {"edit-id":"a","operation":"delete","target":"/rack:rack/fan=1"},
        {"edit-id":"b","operation":"delete","target":"/rack:rack/fan=2"}]}}"#;
    lab.pipe("apply -p yang data.json -", patch)
        .fails(1, &["<stdin>:3:", "data-missing"]);
    lab.pipe("apply -p yang data.json -", r#"{"rack:stalled":{}}"#)
        .fails(1, &["not an edit"]);
}

#[test]
fn a_rule_that_the_edit_breaks_is_a_warning() {
    let edit = "<rack xmlns='urn:rack'><fan><id>1</id><duty>13</duty></fan></rack>";
    let outcome = Lab::new().pipe("apply -p yang data.json -", edit);
    assert!(
        outcome
            .says(&["warning", "bad luck"])
            .output()
            .contains("13")
    );
}
