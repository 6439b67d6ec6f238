//! Edit-config, attributes, wrappers and inner resources, on a loaded schema.

mod applying;
mod attributes;
mod conditions;
mod reading;
mod resources;
mod writing;

use std::sync::LazyLock;

use serde_json::{Value, json};
use yang_dynamic::{Datastore, Loader};
use yang_runtime::{ConfigEdit, Document, Error, Path, ReadOptions, Result, Schema};

const METADATA: &str = r#"module ietf-yang-metadata {
  namespace "urn:ietf:params:xml:ns:yang:ietf-yang-metadata";
  prefix md;
  extension annotation { argument name; }
}"#;

const PREFIXES: &str = r#"xmlns="urn:test:mill" xmlns:m="urn:test:mill"
    xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" xmlns:y="urn:ietf:params:xml:ns:yang:1"
    xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0""#;

fn schema() -> &'static Schema {
    static SCHEMA: LazyLock<&Schema> = LazyLock::new(|| {
        let files = [
            ("mill.yang", include_str!("mill.yang")),
            ("ietf-yang-metadata.yang", METADATA),
        ];
        Loader::new().sources(files).module("mill").load().unwrap()
    });
    &SCHEMA
}

fn strict() -> ReadOptions {
    ReadOptions::strict().schema(schema())
}

fn lenient() -> ReadOptions {
    ReadOptions::lenient().schema(schema())
}

fn read(text: impl AsRef<[u8]>) -> Result<Datastore> {
    Ok(Datastore::decode(text.as_ref(), &strict())?.value)
}

fn data(all: Value) -> Datastore {
    read(all.to_string()).unwrap()
}

fn mill(content: Value) -> Datastore {
    data(json!({ "mill:mill": content }))
}

fn json_of(data: &Datastore) -> Value {
    serde_json::from_str(&data.to_json().unwrap()).unwrap()
}

/// A path below the container `mill`.
fn at(below: &str) -> Path {
    format!("/mill:mill/{below}").parse().unwrap()
}

/// A top-level element that declares all the prefixes of these tests.
fn element(name: &str, content: &str) -> String {
    format!("<{name} {PREFIXES}>{content}</{name}>")
}

fn edit(content: &str) -> Result<ConfigEdit> {
    ConfigEdit::from_xml(schema(), element("mill", content))
}

/// What `edit` makes of `before`. It must mean the same once it is written and read again, and
/// leave the tree alone if it fails.
fn outcome(before: &Datastore, edit: &ConfigEdit) -> Result<Value> {
    let again = ConfigEdit::from_xml(schema(), edit.to_xml().unwrap()).unwrap();
    let again = again.with_default_operation(edit.default_operation());
    let [first, second] = [edit, &again].map(|edit| {
        let mut tree = before.clone();
        let applied = edit.apply(&mut tree);
        assert!(
            applied.is_ok() || json_of(&tree) == json_of(before),
            "{tree:?}"
        );
        applied.map(|()| json_of(&tree))
    });
    assert_eq!(first, second, "{edit:?}");
    first
}

/// The content of `mill` after an edit of it.
fn edited(before: Value, content: &str) -> Result<Value> {
    Ok(outcome(&mill(before), &edit(content)?)?["mill:mill"].take())
}

/// The tag of an error, and its path below `mill`.
fn fault<T: std::fmt::Debug>(outcome: Result<T, Error>) -> String {
    let error = outcome.unwrap_err();
    format!(
        "{} {}",
        error.error_tag(),
        error.path().replace("/mill:mill/", "")
    )
}
