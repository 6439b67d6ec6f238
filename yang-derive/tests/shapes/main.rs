//! Hand-written types of every shape, used as a program would use them.

#![deny(warnings, missing_docs)]

mod choices;
mod documents;
pub mod hostile_names;
mod structs;
mod traits;
mod values;

use std::fmt::Debug;

use yang_runtime::{Document, Module};

static ACME: Module = Module::new("acme", "urn:acme").with_prefix("a");
static OTHER: Module = Module::new("other", "urn:other").with_prefix("o");

/// Reads `json`, and checks that it is written back as it is and survives XML and CBOR.
#[track_caller]
fn round_trip<T: Document + Debug>(json: &str) -> T {
    let value = T::from_json(json).unwrap();
    assert_eq!(value.to_json().unwrap(), json);
    let from_xml = T::from_xml(value.to_xml().unwrap()).unwrap();
    let from_cbor = T::from_cbor(value.to_cbor().unwrap()).unwrap();
    for copy in [from_xml, from_cbor, value.clone()] {
        assert_eq!(copy, value);
        assert_eq!(copy.to_json().unwrap(), json);
    }
    value
}

/// Checks that `json` is refused with an error that mentions `clue`.
#[track_caller]
fn refused<T: Document + Debug>(json: &str, clue: &str) {
    let error = T::from_json(json).unwrap_err().to_string();
    assert!(error.contains(clue), "{error}");
}
