//! The rules of RFC 7950 and RFC 6020, as small cases in `rules/*.txt`. A case is:
//!
//! ```text
//! # What it shows
//! ! a fragment of the error        or `?` for a warning; with neither, there must be no message
//! the body of the module m
//! --- lib                          the body of a module that m imports
//! --- m 1.0                        m or lib in YANG 1.0
//! --- name.yang                    a whole file
//! ```

use std::collections::BTreeMap;

use yang_schema::{Root, Settings, compile};

use crate::support::module;

pub fn sources(text: &str) -> Vec<(String, String)> {
    let mut files = BTreeMap::new();
    let import = if text.contains("--- lib") {
        "import lib { prefix lib; }"
    } else {
        ""
    };
    for section in format!("m\n{text}").split("\n--- ") {
        let (heading, body) = section.split_once('\n').unwrap_or((section, ""));
        let (file, mut source) = match heading.trim_end_matches(" 1.0") {
            "m" => ("m.yang", module("m", &format!("{import}\n{body}"))),
            "lib" => ("lib.yang", module("lib", body)),
            file => (file, body.to_owned()),
        };
        if heading.ends_with(" 1.0") {
            source = source.replace("yang-version 1.1;", "");
        }
        files.insert(file.to_owned(), source);
    }
    files.into_iter().collect()
}

/// What the compiler said, if that is not what the case expects.
fn surprise(case: &str) -> Option<String> {
    let (title, rest) = case.split_once('\n').unwrap();
    let (expected, text) = match rest.starts_with(['!', '?']) {
        true => rest.split_once('\n').unwrap(),
        false => ("", rest),
    };
    let settings = Settings {
        sources: sources(text),
        roots: vec![Root::Name("m".into())],
        ..Settings::default()
    };
    let (verdict, said) = match compile(&settings) {
        Err(error) => ("! ", error.to_string()),
        Ok(compiled) => match compiled.warnings.first() {
            Some(warning) => ("? ", warning.to_string()),
            None => ("", String::new()),
        },
    };
    let fits = expected
        .strip_prefix(verdict)
        .is_some_and(|fragment| said.contains(fragment));
    (!fits).then(|| format!("{title}: expected `{expected}`, got:\n{said}\n"))
}

fn run(cases: &str) {
    let surprises: Vec<String> = cases.split("\n# ").filter_map(surprise).collect();
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
fn rules_of_syntax_hold() {
    run(include_str!("rules/syntax.txt"));
}

#[test]
fn rules_of_modules_and_scopes_hold() {
    run(include_str!("rules/modules.txt"));
}

#[test]
fn rules_of_types_and_defaults_hold() {
    run(include_str!("rules/types.txt"));
}

#[test]
fn rules_of_nodes_and_paths_hold() {
    run(include_str!("rules/nodes.txt"));
}

#[test]
fn rules_of_augments_refines_and_deviations_hold() {
    run(include_str!("rules/changes.txt"));
}
