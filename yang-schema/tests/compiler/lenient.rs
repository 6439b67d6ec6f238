//! Lenient modules, as small cases in `rules/lenient.txt`. They are written as in [`crate::rules`],
//! but start with:
//!
//! ```text
//! ~ a fragment of a warning        a strict compile must fail, and say what the switch would do
//! = /m:a /m:a/b                    if given, all nodes of the schema
//! ! a fragment of the error        for a fault that the switch does not forgive
//! ```

use yang_schema::{Root, Settings, compile};

use crate::rules::sources;
use crate::support::{assert_has, paths, refusal, settings};

const SWITCH: &str = "--lenient-modules";

fn lenient(settings: Settings) -> Settings {
    Settings {
        lenient_modules: true,
        ..settings
    }
}

fn check(case: &str) {
    let [title, expected, mut text] = case.splitn(3, '\n').collect::<Vec<_>>()[..] else {
        panic!("{case}");
    };
    let mut nodes = None;
    if let Some(rest) = text.strip_prefix('=') {
        let line;
        (line, text) = rest.split_once('\n').unwrap();
        nodes = Some(line.split_whitespace().collect::<Vec<_>>());
    }
    let strict = Settings {
        sources: sources(text),
        roots: vec![Root::Name("m".into())],
        ..Settings::default()
    };
    let errors = compile(&strict).expect_err(title);
    let is_forgiven = errors
        .diagnostics()
        .iter()
        .all(|error| error.to_string().contains(SWITCH));
    let outcome = compile(&Settings {
        all_warnings: true,
        ..lenient(strict)
    });
    assert_eq!(
        is_forgiven,
        outcome.is_ok(),
        "{title}: {errors:?} {:?}",
        outcome.err()
    );
    let said = match outcome {
        Err(error) => format!("! {error}"),
        Ok(compiled) => {
            if let Some(nodes) = nodes {
                assert_eq!(paths(&compiled.schema), nodes, "{title}");
            }
            let messages = compiled.warnings.iter().map(|warning| warning.message());
            format!("~ {}", messages.collect::<Vec<_>>().join("\n"))
        }
    };
    assert!(
        said[..2] == expected[..2] && said.contains(&expected[2..]),
        "{title}: {said}"
    );
}

#[test]
fn each_fault_gets_its_reading() {
    include_str!("rules/lenient.txt")
        .split("\n# ")
        .for_each(check);
}

#[test]
fn many_warnings_of_one_kind_are_summed_up() {
    let mut body: String = (0..40)
        .map(|n| format!("deviation /gone{n} {{ deviate not-supported; }}\n"))
        .collect();
    body.push_str("leaf x { type int8; default 999; }");
    let mut settings = lenient(settings(&["m"], &[("m", &body)]));
    let warnings = compile(&settings).unwrap().warnings;
    assert_eq!(warnings.len(), 3 + 1 + 1);
    assert_has(warnings[3].message(), "the default `999`");
    let summary = warnings[4].to_string();
    assert_has(&summary, "37 more like this: `deviation` names no node");
    assert_has(
        &summary,
        "m.yang:24:1: `deviation` names no node: the module `m` has no `gone22`",
    );
    assert_has(&summary, "and 17 others");

    settings.all_warnings = true;
    assert_eq!(compile(&settings).unwrap().warnings.len(), 41);
}

#[test]
fn an_error_points_at_the_deviation_that_causes_it() {
    let lib = "container state { leaf name { type string; } leaf other { type int8; } }
        leaf r { type leafref { path /state/name; } } leaf d { type int8; default 9; }";
    for (deviation, note) in [
        (
            "deviation /p:state { deviate add { config false; } }",
            "changes the container `state`",
        ),
        (
            "deviation /p:state { deviate not-supported; }",
            "removes the container `state`",
        ),
        (
            "deviation /p:d { deviate replace { type boolean; } }",
            "changes the leaf `d`",
        ),
        (
            "deviation /p:d { deviate add { mandatory true; } }",
            "changes the leaf `d`",
        ),
    ] {
        let main = format!(
            "import lib {{ prefix p; }}\n{deviation}\ndeviation /p:state/p:other {{ deviate add {{ units s; }} }}"
        );
        let error = refusal(&settings(&["m"], &[("m", &main), ("lib", lib)]));
        assert_has(&error, &format!("this deviation {note}\n --> m.yang:3:1"));
        assert!(!error.contains("m.yang:4"), "{error}");
    }
}

#[test]
fn a_rule_that_names_a_node_which_is_left_out_goes_with_it() {
    let body = "import x { prefix x; } leaf lost { type x:t; } leaf a { type int8; must ../lost; must '. > 1'; }";
    let compiled = compile(&lenient(settings(&["m"], &[("m", body)]))).unwrap();
    let musts = &crate::support::node(&compiled.schema, "/m:a").must;
    assert!(
        matches!(&musts[..], [must] if &*must.xpath.text == ". > 1"),
        "{musts:?}"
    );
    assert!(
        compiled
            .warnings
            .iter()
            .any(|warning| warning.message().contains("names the leaf `lost`"))
    );
}
