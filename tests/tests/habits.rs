//! What vendors' modules do that the RFCs leave open, or forbid though its meaning is clear.

use yang_runtime::{Defaults, Document, Encoding, WriteOptions};
use yang_tests::habits::Datastore;
use yang_tests::habits::wire::Port;
use yang_tests::habits::wire::port::{Speed, speed};

#[test]
fn a_path_without_prefixes_in_a_yang_1_0_typedef_leads_into_the_typedefs_module() {
    let faults = |template: u8, first: u8| {
        let data = Datastore::from_json(format!(
            r#"{{"wire-base:templates": {{"first": 1, "template": [{{"kind": "a", "id": 1}}, {{"kind": "b", "id": 2}}]}},
                "wire-base:wires": {{"kind": "a", "wire:template": {template}}},
                "wire:port": {{"first": {first}}}}}"#
        ));
        data.unwrap()
            .validate()
            .err()
            .map(|error| error.to_string())
    };
    assert_eq!(faults(1, 1), None);
    assert!(faults(2, 1).unwrap().contains("/wire:template"));
    assert!(faults(1, 2).unwrap().contains("/wire:port/first"));
}

#[test]
fn a_choice_may_have_the_name_of_a_node_or_choice_in_a_case() {
    for (member, expected) in [
        (r#""speed":10"#, Speed::Speed(10)),
        (r#""auto":[null]"#, Speed::Copper(speed::copper::Mode::Auto)),
        (r#""lanes":4"#, Speed::Fibre(speed::fibre::Mode::Lanes(4))),
    ] {
        let json = format!(r#"{{"wire:port":{{{member}}}}}"#);
        let port = Port::from_json(&json).unwrap();
        assert_eq!(port.speed, Some(expected));
        assert_eq!(port.to_json().unwrap(), json);
    }
    assert!(Port::from_json(r#"{"wire:port":{"auto":[null],"lanes":4}}"#).is_err());
}

#[test]
fn a_key_from_a_uses_with_an_if_feature_is_still_demanded() {
    let port = Port::from_json(r#"{"wire:port":{"peer":[{"name":"a"}]}}"#).unwrap();
    assert_eq!(port.peer[0].name, "a");
    assert!(Port::from_json(r#"{"wire:port":{"peer":[{}]}}"#).is_err());
}

#[test]
fn a_default_date_that_no_calendar_has_is_no_default() {
    let options = WriteOptions::new(Encoding::Json).defaults(Defaults::ReportAll);
    let mut json = Vec::new();
    Port::default().encode(&mut json, &options).unwrap();
    assert_eq!(
        String::from_utf8(json).unwrap(),
        r#"{"wire:port":{"last-down":"1970-01-01T00:00:00Z"}}"#
    );
}
