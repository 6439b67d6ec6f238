use crate::support::{assert_has, compile_body, error_of, refusal, settings};

#[test]
fn an_error_from_main_prints_as_a_compiler_would() {
    let error = compile_body("leaf x {\n  type strng;\n}").unwrap_err();
    let expected = "
error: no type `strng` in `m`
 --> m.yang:3:3
  |
3 |   type strng;
  |   ^^^^^^^^^^
  |
help: did you mean `string`?";
    assert_eq!(format!("{error:?}"), expected);
}

#[test]
fn faults_of_different_steps_come_together_in_line_order() {
    let body = "list l { leaf a { type string; } }
                leaf b { type int8; default 200; }
                leaf c { type nothing; }
                leaf b { type string; }
                leaf d { type leafref { path ../e; } }";
    let error = compile_body(body).unwrap_err();
    let lines: Vec<usize> = error
        .diagnostics()
        .iter()
        .map(|d| d.location().unwrap().line())
        .collect();
    assert_eq!(lines, [2, 3, 4, 5, 6], "{error}");
}

#[test]
fn what_follows_from_a_fault_is_not_reported() {
    let body = "typedef t { type nothing; } typedef u { type t; default 1; }
                leaf x { type u; default a; } leaf y { type leafref { path ../x; } default b; }";
    assert_eq!(compile_body(body).unwrap_err().diagnostics().len(), 1);
    let body = "list l { key k; uses missing; } augment /l/c { leaf x { type string; } }";
    assert_eq!(compile_body(body).unwrap_err().diagnostics().len(), 1);
}

#[test]
fn a_fault_in_a_grouping_shows_the_chain_that_led_there() {
    let body = "grouping inner { list l { leaf x { type string; } } }
grouping outer { uses inner; }
container c;
augment /c {
uses outer; }";
    let error = error_of(body);
    let places: Vec<&str> = error
        .lines()
        .filter_map(|line| line.trim().strip_prefix("--> "))
        .collect();
    assert_eq!(
        places,
        ["m.yang:2:18", "m.yang:3:18", "m.yang:6:1", "m.yang:5:1"]
    );
    assert_has(&error, "through this `augment`");
}

#[test]
fn a_fault_in_a_grouping_is_reported_once_for_all_uses() {
    let body = "grouping g { leaf x { type int8; default a; } } container a { uses g; } container b { uses g; }";
    assert_eq!(compile_body(body).unwrap_err().diagnostics().len(), 1);
}

#[test]
fn misspelt_names_get_a_suggestion() {
    for (body, right) in [
        ("contianer c;", "container"),
        ("leaf x { tpye string; }", "type"),
        (
            "typedef percent { type int8; } leaf x { type precent; }",
            "percent",
        ),
        ("container c { grouping address; uses adress; }", "address"),
        ("feature fast; container c { if-feature Fast; }", "fast"),
        ("container system; augment /sytem;", "system"),
    ] {
        assert_has(&error_of(body), &format!("did you mean `{right}`?"));
    }
    assert!(!error_of("leaf x { type quaternion; }").contains("did you mean"));
}

#[test]
fn a_forgotten_prefix_is_suggested() {
    let modules = [
        ("m", "import lib { prefix l; } leaf x { type t; }"),
        ("lib", "typedef t { type int8; }"),
    ];
    assert_has(&refusal(&settings(&["m"], &modules)), "did you mean `l:t`?");
}

#[test]
fn no_more_than_a_hundred_errors_are_printed() {
    let body: String = (0..150)
        .map(|n| format!("leaf x{n} {{ type t{n}; }}\n"))
        .collect();
    let error = compile_body(&body).unwrap_err();
    assert_eq!(error.diagnostics().len(), 101);
    assert_eq!(error.diagnostics()[100].message(), "50 more are not shown");
}

#[test]
fn a_very_long_line_keeps_its_column_and_is_not_printed_whole() {
    let error = error_of(&format!(
        "description \"{}\"; nonsense;",
        "é".repeat(100_000)
    ));
    assert_has(&error, "m.yang:2:100017");
    assert!(error.len() < 2000, "{error}");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let error = error_of("leaf \"a\u{1b}[2J\" { type string; }");
    assert!(!error.contains('\u{1b}'), "{error:?}");
}

#[test]
fn every_truncation_or_deletion_gives_a_schema_or_a_printable_error() {
    let body = r#"revision 2024-01-01; feature f; identity i; /* é */
        typedef t { type union { type decimal64 { fraction-digits 2; range "1.5..max"; } type bits { bit b; } } default b; }
        grouping g { list l { key k; unique "c/v"; leaf k { type t; } container c { leaf v { type string { pattern 'a' + "\\d
          é"; } } } } }
        container c { uses g { if-feature "not (f or f)"; refine l { min-elements 1; } } must "l[k = 'é']"; }
        leaf r { if-feature "not f"; type leafref { path "/m:c/l[k=current()/../r]/k"; } }
        deviation /c { deviate add { config false; } } rpc o; augment /o/input { anydata d; }"#;
    compile_body(body).unwrap();
    for (at, character) in body.char_indices() {
        for damaged in [
            body[..at].to_owned(),
            body[..at].to_owned() + &body[at + character.len_utf8()..],
        ] {
            if let Err(error) = compile_body(&damaged) {
                assert_has(&error.to_string(), "m.yang:");
            }
        }
    }
}
