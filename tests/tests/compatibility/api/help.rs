//! What an error suggests, and the warnings about spellings.
//!
//! Add to this file; do not edit what is there.

use yang_runtime::{Error, WarningKind, Yang};

const _: fn(&Error) -> Option<String> = Error::help;
const _: fn(&Error) -> Option<&str> = Error::pattern;
const _: [WarningKind; 2] = [WarningKind::WrongSpelling, WarningKind::NullValue];

#[derive(Clone, Yang)]
#[yang(union, typedef = "level")]
enum Level {
    Number(u8),
    Flag(bool),
}

#[test]
fn a_union_has_a_name() {
    let error = "high".parse::<Level>().unwrap_err();
    assert!(error.reason().contains("level"), "{error}");
}
