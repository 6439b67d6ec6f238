//! Values by path, diff and apply, filters and YANG Patch.

mod yard {
    yang_runtime::include_modules!("changes-yard");
}

mod examples {
    yang_runtime::include_modules!("changes-examples");
}

mod applying;
mod diffing;
mod edits;
mod filters;
mod loaded;
mod patches;
mod paths;
mod properties;
mod published;
mod random;

use serde_json::{Value, json};
use yang_runtime::{Changes, Document, Path, ReadOptions};
use yard::Datastore;

fn path(text: &str) -> Path {
    text.parse().unwrap()
}

/// A path below the container `yard`.
fn at(below: &str) -> Path {
    path(&format!("/yard:yard/{below}"))
}

/// A datastore with this in the container `yard`.
fn tree(content: Value) -> Datastore {
    Datastore::from_json(json!({ "yard:yard": content }).to_string()).unwrap()
}

fn lenient_tree(content: Value) -> Datastore {
    let text = json!({ "yard:yard": content }).to_string();
    let read = Datastore::decode(text.as_bytes(), &ReadOptions::lenient());
    read.unwrap().value
}

/// What the container `yard` holds.
fn content(data: &Datastore) -> Value {
    let mut all: Value = serde_json::from_str(&data.to_json().unwrap()).unwrap();
    all["yard:yard"].take()
}

fn lines(changes: &Changes) -> Vec<String> {
    let line = |change: &yang_runtime::Change| change.to_string().replace("/yard:yard/", "");
    changes.iter().map(line).collect()
}
