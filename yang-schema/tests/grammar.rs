//! `src/parse/grammar.rs` is pest's parser for `yang.pest`. It is committed because `pest_derive`
//! would add four crates to every user's build. `YANG_REGENERATE=1` makes this test write it anew.

use std::{env, fs};

#[test]
fn the_committed_parser_is_that_of_the_grammar() {
    let input = r#"#[grammar = "parse/yang.pest"] struct Grammar;"#;
    let tokens = pest_generator::derive_parser(input.parse().unwrap(), false).to_string();
    let code = tokens.replace(" # [inline]", "\n# [inline]");
    let expected =
        format!("// @generated from yang.pest by tests/grammar.rs. Do not edit.\n{code}\n");
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/parse/grammar.rs");
    if env::var_os("YANG_REGENERATE").is_some() {
        fs::write(path, &expected).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap();
    assert!(
        committed.split_whitespace().eq(expected.split_whitespace()),
        "run `YANG_REGENERATE=1 cargo test -p yang-schema --test grammar`"
    );
}
