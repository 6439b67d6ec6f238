//! What we write, against 3GPP's OpenAPI definition.

use boon::{Compiler, Draft, SchemaIndex, Schemas};
use serde_json::{Value, json};
use yaml_rust2::{Yaml, YamlLoader};
use yang_models::moi::{self, NotifyMoiChanges};
use yang_test_data::test_data;

use crate::frame::with_every_member;
use crate::random::state;
use crate::support::notification;

/// The validator gets every file by hand, and fetches nothing.
const BASE: &str = "file:///openapi";

fn to_json(yaml: &Yaml) -> Value {
    match yaml {
        Yaml::Hash(members) => {
            let name = |key| match to_json(key) {
                Value::String(name) => name,
                other => other.to_string(),
            };
            let members = members
                .iter()
                .map(|(key, value)| (name(key), to_json(value)));
            Value::Object(members.collect())
        }
        Yaml::Array(items) => items.iter().map(to_json).collect(),
        Yaml::String(text) => text.as_str().into(),
        Yaml::Integer(number) => (*number).into(),
        Yaml::Real(_) => yaml.as_f64().into(),
        Yaml::Boolean(flag) => (*flag).into(),
        Yaml::Null => Value::Null,
        other => panic!("{other:?} is not JSON"),
    }
}

fn schema() -> (Schemas, SchemaIndex) {
    let mut compiler = Compiler::new();
    // OpenAPI 3.0 builds on this draft.
    compiler.set_default_draft(Draft::V4);
    compiler.enable_format_assertions();
    let mut add = |file: &str, json: Value| {
        let url = format!("{BASE}/{file}.yaml");
        compiler.add_resource(&url, json).unwrap();
    };
    for file in ["TS28532_ProvMnS", "TS28623_ComDefs"] {
        let path = test_data(&format!("vectors/3gpp/openapi/{file}.yaml"));
        let yaml = YamlLoader::load_from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        add(file, to_json(&yaml[0]));
    }
    // The other services' notification types are not available. Here they match nothing.
    for (file, service) in [
        ("TS28532_FaultMnS", "Alarm"),
        ("TS28532_PerfMnS", "Perf"),
        ("TS28532_HeartbeatNtf", "Heartbeat"),
        ("TS28532_FileDataReportingMnS", "File"),
    ] {
        let name = format!("{service}NotificationTypes");
        add(
            file,
            json!({"components": {"schemas": {name: {"not": {}}}}}),
        );
    }
    let mut schemas = Schemas::new();
    let location = format!("{BASE}/TS28532_ProvMnS.yaml#/components/schemas/NotifyMoiChanges");
    let index = compiler.compile(&location, &mut schemas).unwrap();
    (schemas, index)
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn our_notifications_pass_the_schema() {
    let (schemas, index) = schema();
    let of_seed = |seed| notification(moi::changes(&state(seed, 0), &state(seed, 1), 8).unwrap());
    let full = NotifyMoiChanges::from_json(with_every_member().to_string()).unwrap();
    for written in (0..60).map(of_seed).chain([full]) {
        let json: Value = written.to_json().parse().unwrap();
        if let Err(error) = schemas.validate(&json, index) {
            panic!("{error:#}\n{json}");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_validator_refuses_what_the_schema_does() {
    let (schemas, index) = schema();
    let good = with_every_member().to_string();
    for (from, to) in [
        ("\"op\"", "\"operation\""),
        ("systemDN", "systemDn"),
        ("notifyMOIChanges", "notifyMoiChanges"),
        ("SON_OPERATION", "SonOperation"),
        ("+01:00", ""),
    ] {
        let bad: Value = good.replace(from, to).parse().unwrap();
        assert!(schemas.validate(&bad, index).is_err(), "{to}");
    }
}
