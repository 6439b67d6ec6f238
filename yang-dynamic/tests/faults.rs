//! All faults of an input at once, each with its place.

use yang_dynamic::{Datastore, Loader, Notification};
use yang_runtime::{Document, Error, ReadOptions};

const MODULE: &str = r#"module rack { yang-version 1.1; namespace "urn:rack"; prefix r;
  identity kind; identity axial { base kind; }
  container rack {
    list fan {
      key id;
      leaf id { type uint8; }
      leaf duty { type uint8 { range 0..100; } mandatory true; }
      leaf limit { type uint8; must "../duty <= ."; }
      leaf spare { type leafref { path "../../fan/id"; } }
    }
    list stock { key kind; leaf kind { type identityref { base kind; } } leaf count { type uint8; must ". > 0"; } }
    leaf-list uses { type leafref { path "../fan/id"; } }
  }
  notification stalled { leaf id { type uint8; mandatory true; } leaf rpm { type uint8; } }
}"#;

fn options(options: ReadOptions) -> ReadOptions {
    let loader = Loader::new()
        .sources([("rack.yang", MODULE)])
        .module("rack");
    options.schema(loader.load().unwrap())
}

fn error_of<T: Document + std::fmt::Debug>(text: &str) -> Error {
    let checked = options(ReadOptions::strict()).check(text.as_bytes(), T::decode, T::validate);
    checked.unwrap_err()
}

/// The line, path and tag of each fault.
fn faults<T: Document + std::fmt::Debug>(text: &str) -> Vec<String> {
    let shown = |fault: &Error| {
        let path = fault.path().trim_start_matches("/rack:rack/");
        format!("{} {path} {}", fault.line().unwrap(), fault.error_tag())
    };
    error_of::<T>(text).faults().map(shown).collect()
}

#[test]
fn faults_of_reading_and_of_validation_come_in_the_order_of_the_input() {
    let json = r#"{"rack:rack": {"fan": [
        {"spare": 9, "id": 1, "duty": 5},
        {"id": 2, "duty": 140, "limit": 50},
        {"id": 3, "duty": 60, "limit": 50,
         "colour": "red"},
        {"id": 4}],
        "uses": [1,
                 7]}}"#;
    let expected = [
        "2 fan[id='1']/spare data-missing",
        "3 fan[id='2']/duty invalid-value",
        "4 fan[id='3']/limit operation-failed",
        "5 fan[id='3']/colour unknown-element",
        "6 fan[id='4']/duty missing-element",
        "8 uses[.='7'] data-missing",
    ];
    assert_eq!(faults::<Datastore>(json), expected);
}

#[test]
fn an_entry_that_cannot_be_kept_shows_its_other_faults_too() {
    let xml = r#"<rack xmlns="urn:rack">
        <fan><id>x</id>
             <duty>200</duty></fan>
        <fan><duty>1</duty></fan>
        <fan><id>1</id><duty>1</duty></fan>
        <fan><id>1</id>
             <duty>101</duty></fan></rack>"#;
    let expected = [
        "2 fan[1]/id invalid-value",
        "3 fan[1]/duty invalid-value",
        "4 fan[2]/id missing-element",
        "6 fan[id='1'] bad-element",
        "7 fan[id='1']/duty invalid-value",
    ];
    assert_eq!(faults::<Datastore>(xml), expected);
}

#[test]
fn keys_are_found_however_they_are_spelled() {
    let xml = r#"<rack xmlns="urn:rack" xmlns:k="urn:rack">
        <fan><id>1</id><duty>1</duty></fan>
        <fan><id>+02</id><duty>1</duty>
             <spare>9</spare></fan>
        <stock><kind>k:axial</kind>
               <count>0</count></stock></rack>"#;
    let expected = [
        "4 fan[id='2']/spare data-missing",
        "6 stock[kind='rack:axial']/count operation-failed",
    ];
    assert_eq!(faults::<Datastore>(xml), expected);
}

#[test]
fn a_message_without_a_mandatory_leaf_shows_its_other_faults_too() {
    let json = "{\"rack:stalled\": {\n\"rpm\": 300}}";
    let expected = [
        "1 /rack:stalled/id missing-element",
        "2 /rack:stalled/rpm invalid-value",
    ];
    assert_eq!(faults::<Notification>(json), expected);
}

#[test]
fn warnings_have_positions() {
    let json = "{\"rack:rack\": {\"fan\": [\r\n {\"id\": \"1\", \"é\": 0, \"duty\": 300}]}}";
    let read = Datastore::decode(json.as_bytes(), &options(ReadOptions::lenient())).unwrap();
    let errors = read.warnings.iter().map(|warning| warning.as_error());
    let places = errors.map(|error| (error.line().unwrap(), error.column().unwrap()));
    assert_eq!(Vec::from_iter(places), [(2, 9), (2, 19), (2, 30)]);
}
