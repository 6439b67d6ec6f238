//! The first line is an XSD pattern, and the others are matched against it.
#![no_main]

use yang_syntax::pattern::{Pattern, strip_anchors};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, values) = text.split_once('\n').unwrap_or((text, ""));
    let _ = strip_anchors(source);
    match Pattern::new(source) {
        Ok(pattern) => values.lines().for_each(|value| _ = pattern.is_match(value)),
        Err(error) => assert!(source.is_char_boundary(error.offset), "{error}"),
    }
});
